// Graphs. Arrays cross as plain buffers, so the extension does not depend on NumPy.
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "buffers.hpp"
#include "gil.hpp"
#include "searcher.hpp"
#include "voraz/graph_file.hpp"

namespace voraz::python {
namespace {

template <class T>
nb::bytes to_bytes(const std::vector<T>& items) {
  return nb::bytes(items.data(), items.size() * sizeof(T));
}

template <class Weight>
nb::object wrap(const Graph<Weight>& graph) {
  return nb::cast(new Searcher<Weight>(graph), nb::rv_policy::take_ownership);
}

template <class Weight>
void construct(Searcher<Weight>* self, std::size_t vertex_count, nb::handle arcs, bool directed) {
  const Borrowed<const Arc<Weight>> borrowed(arcs);
  const GilReleased released;
  new (self) Searcher<Weight>(Graph<Weight>(
      vertex_count, borrowed.span(), directed ? Direction::directed : Direction::undirected));
}

template <class Weight>
void find_tree(Searcher<Weight>& self, Vertex source, nb::handle distances, nb::handle predecessors,
               bool exact) {
  const Borrowed<Distance<Weight>> row(distances);
  const Borrowed<Vertex> parents(predecessors);
  without_gil([&] { self.tree(source, row.span(), parents.span(), exact); });
}

template <class Weight>
void find_rows(const Searcher<Weight>& self, nb::handle sources, nb::handle distances, bool exact,
               unsigned threads) {
  const Borrowed<const Vertex> vertices(sources);
  const Borrowed<Distance<Weight>> matrix(distances);
  without_gil([&] { self.rows(vertices.span(), matrix.span(), exact, threads); });
}

template <class Weight>
nb::list find_routes(Searcher<Weight>& self, nb::handle pairs, unsigned threads) {
  const Borrowed<const VertexPair> queries(pairs);
  nb::list routes;
  for (const auto& route : without_gil([&] { return self.routes(queries.span(), threads); })) {
    routes.append(nb::make_tuple(route.distance, to_bytes(route.path)));
  }
  return routes;
}

template <class Weight>
void bind_graph(nb::module_& module, const char* name, const char* weight_type) {
  using Self = Searcher<Weight>;
  nb::class_<Self>(module, name)
      .def("__init__", construct<Weight>)
      .def("vertex_count", [](const Self& self) { return self.graph().vertex_count(); })
      .def("arc_count", [](const Self& self) { return self.graph().arc_count(); })
      .def("directed",
           [](const Self& self) { return self.graph().direction() == Direction::directed; })
      .def("arcs", [](const Self& self) { return to_bytes(self.graph().arcs()); })
      .def("reversed",
           [](const Self& self) {
             return wrap(without_gil([&] { return self.graph().reversed(); }));
           })
      .def("tree", find_tree<Weight>)
      .def("rows", find_rows<Weight>)
      .def("routes", find_routes<Weight>)
      .attr("weight_type") = weight_type;
}

nb::tuple read_file(const std::filesystem::path& path, const GraphOptions& options) {
  const GraphFile file = without_gil([&] { return read_graph(path, options); });
  nb::list notes;
  for (const std::string& note : file.notes) notes.append(to_str(note, "backslashreplace"));
  return nb::make_tuple(std::visit([](const auto& graph) { return wrap(graph); }, file.graph),
                        VertexNames(file.names), notes);
}

}  // namespace

void bind_paths(nb::module_& module) {
  bind_graph<std::uint32_t>(module, "Graph32", "uint32");
  bind_graph<std::uint64_t>(module, "Graph64", "uint64");
  bind_graph<double>(module, "GraphReal", "float64");
  module.attr("MAX_VERTICES") = kMaxVertices;

  nb::class_<VertexNames>(module, "VertexNames")
      .def("index",
           [](const VertexNames& names, const nb::bytes& name) { return names.at(to_view(name)); })
      .def("name", [](const VertexNames& names, Vertex v) { return to_str(names.name(v)); });

  nb::enum_<GraphFormat>(module, "GraphFormat")
      .value("edge_list", GraphFormat::edge_list)
      .value("weight_matrix", GraphFormat::weight_matrix)
      .value("dimacs", GraphFormat::dimacs)
      .value("matrix_market", GraphFormat::matrix_market)
      .value("graphml", GraphFormat::graphml);
  nb::class_<GraphOptions>(module, "GraphOptions")
      .def(nb::init<>())
      .def_rw("format", &GraphOptions::format, nb::arg().none())
      .def_rw("undirected", &GraphOptions::undirected)
      .def_rw("unweighted", &GraphOptions::unweighted)
      .def_rw("source_column", &GraphOptions::source_column)
      .def_rw("target_column", &GraphOptions::target_column)
      .def_rw("weight", &GraphOptions::weight)
      .def_rw("header", &GraphOptions::header, nb::arg().none());
  module.def("read_graph", read_file);
}

}  // namespace voraz::python
