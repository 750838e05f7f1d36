// Reading graph files of either kind, and writing prepared ones.
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/variant.h>

#include "bindings.hpp"
#include "gil.hpp"
#include "voraz/named_graph.hpp"

namespace voraz::python {
namespace {

// Messages are for showing, so bytes that are not UTF-8 are spelled out. Names keep theirs.
constexpr const char* kMessage = "backslashreplace";
constexpr const char* kName = "surrogateescape";

nb::list to_list(const std::vector<std::string>& texts, const char* errors) {
  nb::list list;
  for (const std::string& text : texts) list.append(to_str(text, errors));
  return list;
}

std::vector<std::string> to_strings(const nb::list& encoded) {
  std::vector<std::string> texts;
  for (const nb::handle item : encoded) texts.emplace_back(to_view(nb::cast<nb::bytes>(item)));
  return texts;
}

nb::tuple describe_reading(const NamedGraph& graph) {
  const GraphReading& reading = graph.reading;
  return nb::make_tuple(to_str(reading.summary, kMessage), graph.format, to_str(reading.source),
                        to_str(reading.target), to_str(reading.weight), reading.direction,
                        reading.edges, to_list(reading.ignored, kMessage),
                        to_list(reading.warnings, kMessage));
}

template <class Weight>
void write_graph(const Router<Weight>& router, const VertexNames& names, const nb::list& edge_ids,
                 bool weighted, const nb::list& read_with, const nb::callable& write) {
  const NamedGraph graph{.router = router,
                         .names = names,
                         .edge_ids = to_strings(edge_ids),
                         .weighted = weighted,
                         .read_with = to_strings(read_with)};
  write_prepared(graph, [&](std::span<const std::byte> bytes) {
    write(nb::bytes(bytes.data(), bytes.size()));
  });
}

void bind_names(nb::module_& module) {
  nb::class_<VertexNames>(module, "VertexNames")
      .def_static("numbered", VertexNames::numbered)
      .def_static("from_list",
                  [](const nb::list& encoded) {
                    const std::vector<std::string> names = to_strings(encoded);
                    return VertexNames::from_list(
                        std::vector<std::string_view>(names.begin(), names.end()));
                  })
      .def("index",
           [](const VertexNames& names, const nb::bytes& name) { return names.at(to_view(name)); })
      .def("name", [](const VertexNames& names, Vertex v) { return to_str(names.name(v)); });
}

void bind_options(nb::module_& module) {
  nb::enum_<GraphFormat>(module, "GraphFormat")
      .value("edge_list", GraphFormat::edge_list)
      .value("weight_matrix", GraphFormat::weight_matrix)
      .value("dimacs", GraphFormat::dimacs)
      .value("matrix_market", GraphFormat::matrix_market)
      .value("graphml", GraphFormat::graphml)
      .value("gml", GraphFormat::gml)
      .value("pajek", GraphFormat::pajek)
      .value("tntp", GraphFormat::tntp)
      .value("metis", GraphFormat::metis)
      .value("node_link", GraphFormat::node_link);
  nb::class_<LoadOptions>(module, "LoadOptions")
      .def(nb::init<>())
      .def_rw("format", &LoadOptions::format, nb::arg().none())
      .def_rw("undirected", &LoadOptions::undirected)
      .def_rw("unweighted", &LoadOptions::unweighted)
      .def_rw("source_column", &LoadOptions::source_column)
      .def_rw("target_column", &LoadOptions::target_column)
      .def_rw("weight", &LoadOptions::weight)
      .def_rw("header", &LoadOptions::header, nb::arg().none())
      .def_rw("zero_means_none", &LoadOptions::zero_means_none)
      .def_rw("keep_edge_ids", &LoadOptions::keep_edge_ids)
      .def_rw("edge_id", &LoadOptions::edge_id);
}

}  // namespace

void bind_graph_files(nb::module_& module) {
  bind_names(module);
  bind_options(module);
  // Copies, so that the rest need not be kept.
  nb::class_<NamedGraph>(module, "NamedGraph")
      .def("router", [](const NamedGraph& graph) { return graph.router; })
      .def("names", [](const NamedGraph& graph) { return graph.names; })
      .def("edge_ids", [](const NamedGraph& graph) { return to_list(graph.edge_ids, kName); })
      .def("weighted", [](const NamedGraph& graph) { return graph.weighted; })
      .def("reading", describe_reading)
      .def("notes", [](const NamedGraph& graph) { return to_list(graph.notes, kMessage); })
      .def("read_with", [](const NamedGraph& graph) { return to_list(graph.read_with, kName); });
  module.def("open_graph_file", [](const std::filesystem::path& path, const LoadOptions& options) {
    return without_gil([&] { return open_graph_file(path, options); });
  });
  module.def("open_graph", [](const nb::bytes& bytes) {
    const std::string_view view = to_view(bytes);
    return without_gil([view] { return open_graph(std::string(view)); });
  });
  module.def("write_prepared", write_graph<std::uint32_t>);
  module.def("write_prepared", write_graph<std::uint64_t>);
  module.def("write_prepared", write_graph<double>);
}

}  // namespace voraz::python
