// An input that starts like a prepared file is opened as one, with its checksums put right. Any
// other is a small graph, whose hierarchy must agree with the plain search, followed by changes to
// make to its file. Whatever opens must answer queries without a crash or a hang.
#include <fuzzer/FuzzedDataProvider.h>

#include "../tests/paths/prepared_layout.hpp"
#include "require.hpp"

namespace {

using namespace voraz;
using fuzz::require;

void open_and_ask(const std::string& file) {
  std::optional<NamedGraph> graph;
  try {
    graph = open_graph(test::sealed(file));
  } catch (const Error&) {
    return;
  }
  std::visit([](const auto& router) { test::ask_everything(router); }, graph->router);
}

// Weights are small multiples of the unit, so that doubles too add up exactly.
template <class Weight>
std::string prepare_and_compare(FuzzedDataProvider& input, Weight unit) {
  const auto size = input.ConsumeIntegralInRange<Vertex>(1, 24);
  const auto vertex = [&] { return input.ConsumeIntegralInRange<Vertex>(0, size - 1); };
  std::vector<Arc<Weight>> arcs(input.ConsumeIntegralInRange(0, 100));
  for (Arc<Weight>& arc : arcs)
    arc = {vertex(), vertex(), unit * input.ConsumeIntegralInRange(0, 7)};
  const Direction direction = input.ConsumeBool() ? Direction::directed : Direction::undirected;
  const Graph<Weight> graph(size, arcs, direction, ArcIds::kept);
  const Router ready = Router(graph).prepare({.threads = 1});

  Dijkstra plain(graph);
  PairSearch pair(graph);
  const Vertex source = vertex();
  plain.run(source);
  for (Vertex target = 0; target < size; ++target) {
    require(pair.run(source, target).distance == plain.distance(target));
    const Route<Weight> route = ready.route(source, target);
    require(route.distance == plain.distance(target));
    Distance<Weight> length = 0;
    for (const ArcId id : graph.arc_ids_along(route.path)) length += arcs[id].weight;
    require(length == route.distance.value_or(0));
  }
  std::string file = test::to_bytes({ready, VertexNames::numbered(0, size)});
  require(test::to_bytes(open_graph(file)) == file);
  return file;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (const std::string bytes(data, data + size); is_prepared(bytes)) {
    open_and_ask(bytes);
    return 0;
  }
  FuzzedDataProvider input(data, size);
  const int type = input.ConsumeIntegralInRange(0, 2);
  std::string file = type == 0   ? prepare_and_compare<std::uint32_t>(input, 1)
                     : type == 1 ? prepare_and_compare<std::uint64_t>(input, std::uint64_t{1} << 56)
                                 : prepare_and_compare<double>(input, 0.25);
  for (int change = 0; change < 8 && input.remaining_bytes() > 0; ++change) {
    const auto offset = input.ConsumeIntegralInRange<std::size_t>(8, file.size() - 1);
    file[offset] = input.ConsumeIntegral<char>();
  }
  open_and_ask(file);
  return 0;
}
