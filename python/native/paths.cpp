// Graphs. Arrays cross as plain buffers, so the extension does not depend on NumPy.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "buffers.hpp"
#include "searcher.hpp"

namespace voraz::python {
namespace {

template <class Items>
nb::bytes to_bytes(const Items& items) {
  return nb::bytes(items.data(), items.size() * sizeof(items[0]));
}

template <class Weight>
void construct(Router<Weight>* self, std::size_t vertex_count, nb::handle arcs, bool directed,
               bool keep_ids) {
  const Borrowed<const Arc<Weight>> borrowed(arcs);
  const GilReleased released;
  new (self) Router<Weight>(Graph<Weight>(vertex_count, borrowed.span(),
                                          directed ? Direction::directed : Direction::undirected,
                                          keep_ids ? ArcIds::kept : ArcIds::dropped));
}

template <class Weight>
nb::bytes find_arc_ids(const Router<Weight>& self, nb::handle path) {
  return to_bytes(self.graph().arc_ids_along(Borrowed<const Vertex>(path).span()));
}

template <class Weight>
void find_tree(const Router<Weight>& self, nb::handle sources, Within<Weight> within,
               nb::handle distances, nb::handle predecessors, nb::handle origins, bool exact) {
  const Borrowed<const Vertex> roots(sources);
  const Borrowed<Distance<Weight>> row(distances);
  const Borrowed<Vertex> parents(predecessors);
  const Borrowed<Vertex> starts(origins);
  const GilReleased released;
  Searcher(self, exact).tree(roots.span(), within, row.span(), parents.span(), starts.span());
}

template <class Weight>
nb::tuple find_reached(const Router<Weight>& self, Vertex source, Within<Weight> within) {
  std::vector<Vertex> vertices;
  std::vector<Distance<Weight>> distances;
  const auto copy = [&](const Dijkstra<Weight>& search) {
    vertices = search.reached();
    for (const Vertex vertex : vertices) distances.push_back(search.distance(vertex).value_or(0));
  };
  without_gil([&] { self.nearest({&source, 1}, copy, within); });
  return nb::make_tuple(to_bytes(vertices), to_bytes(distances));
}

template <class Weight>
void find_rows(const Router<Weight>& self, nb::handle sources, Within<Weight> within,
               nb::handle distances, bool exact, unsigned threads) {
  const Borrowed<const Vertex> rows(sources);
  const Borrowed<Distance<Weight>> matrix(distances);
  const GilReleased released;
  Searcher(self, exact).rows(rows.span(), matrix.span(), {within, threads});
}

template <class Weight>
void find_table(const Router<Weight>& self, nb::handle sources, nb::handle targets,
                Within<Weight> within, nb::handle distances, bool exact, unsigned threads) {
  const Borrowed<const Vertex> rows(sources);
  const Borrowed<const Vertex> columns(targets);
  const Borrowed<Distance<Weight>> matrix(distances);
  const GilReleased released;
  Searcher(self, exact).table(rows.span(), columns.span(), matrix.span(), {within, threads});
}

template <class Weight>
nb::list to_list(const std::vector<Route<Weight>>& routes) {
  nb::list list;
  for (const auto& route : routes)
    list.append(nb::make_tuple(route.distance, to_bytes(route.path)));
  return list;
}

template <class Weight>
nb::list find_routes(const Router<Weight>& self, nb::handle pairs, Within<Weight> within,
                     unsigned threads) {
  const Borrowed<const VertexPair> queries(pairs);
  return to_list(without_gil([&] {
    return Searcher(self, true).routes(queries.span(), {within, threads});
  }));
}

template <class Weight>
Within<Weight> find_distance(const Router<Weight>& self, Vertex source, Vertex target,
                             Within<Weight> within) {
  return without_gil([&] { return self.distance(source, target, within); });
}

template <class Weight>
nb::tuple find_ties(const Router<Weight>& self, Vertex source, Vertex target, Within<Weight> within,
                    std::size_t most) {
  std::vector<Route<Weight>> routes;
  Interrupts interrupts;
  const auto keep = [&](const Route<Weight>& route) {
    routes.push_back(route);
    interrupts.check();
  };
  const TieCount count = without_gil([&] { return self.ties(source, target, most, keep, within); });
  return nb::make_tuple(to_list(routes), count.digits, count.exact);
}

template <class Weight>
Router<Weight> prepare(const Router<Weight>& self, unsigned threads, const nb::callable& progress) {
  Interrupts interrupts;
  const auto report = [&](std::size_t done) { interrupts.check([&] { progress(done); }); };
  return without_gil([&] { return self.prepare({threads, report}); });
}

template <class Weight>
nb::object describe_preparation(const Router<Weight>& self) {
  const std::optional<Preparation> made = self.preparation();
  if (!made) return nb::none();
  return nb::make_tuple(made->shortcuts, made->core_vertices, made->usable);
}

template <class Weight>
void bind_graph(nb::module_& module, const char* name, const char* weight_type) {
  using Self = Router<Weight>;
  const auto any = nb::arg();
  const auto within = nb::arg().none();
  nb::class_<Self>(module, name)
      .def("__init__", construct<Weight>)
      .def("vertex_count", [](const Self& self) { return self.graph().vertex_count(); })
      .def("arc_count", [](const Self& self) { return self.graph().arc_count(); })
      .def("directed",
           [](const Self& self) { return self.graph().direction() == Direction::directed; })
      .def("arcs", [](const Self& self) { return to_bytes(self.graph().arcs()); })
      .def("has_arc_ids", [](const Self& self) { return self.graph().has_arc_ids(); })
      .def("arc_ids", [](const Self& self) { return to_bytes(self.graph().arc_ids()); })
      .def("arc_ids_along", find_arc_ids<Weight>)
      .def("reversed",
           [](const Self& self) {
             return without_gil([&] { return Self(self.graph().reversed()); });
           })
      .def("tree", find_tree<Weight>, any, within, any, any, any, any)
      .def("reached", find_reached<Weight>, any, within)
      .def("rows", find_rows<Weight>, any, within, any, any, any)
      .def("table", find_table<Weight>, any, any, within, any, any, any)
      .def("routes", find_routes<Weight>, any, within, any)
      .def("distance", find_distance<Weight>, any, any, within)
      .def("ties", find_ties<Weight>, any, any, within, any)
      .def("prepare", prepare<Weight>)
      .def("preparation", describe_preparation<Weight>)
      .attr("weight_type") = weight_type;
}

}  // namespace

void bind_paths(nb::module_& module) {
  bind_graph<std::uint32_t>(module, "Graph32", "uint32");
  bind_graph<std::uint64_t>(module, "Graph64", "uint64");
  bind_graph<double>(module, "GraphReal", "float64");
  module.attr("MAX_VERTICES") = kMaxVertices;
  bind_graph_files(module);
}

}  // namespace voraz::python
