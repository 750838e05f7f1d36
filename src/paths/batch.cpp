// Batches for callers that have a graph and no router.
#include "voraz/router.hpp"

namespace voraz {

template <class Weight>
void search_sources(const Graph<Weight>& graph, std::span<const Vertex> sources,
                    const std::type_identity_t<TreeVisitor<Weight>>& visit, unsigned threads) {
  Router(graph).trees(sources, {}, visit, {.threads = threads});
}

template <class Weight>
void search_pairs(const Graph<Weight>& graph, std::span<const VertexPair> pairs,
                  const std::type_identity_t<RouteVisitor<Weight>>& visit, unsigned threads) {
  Router(graph).routes(pairs, visit, {.threads = threads});
}

template void search_sources(const Graph<std::uint32_t>&, std::span<const Vertex>,
                             const TreeVisitor<std::uint32_t>&, unsigned);
template void search_sources(const Graph<std::uint64_t>&, std::span<const Vertex>,
                             const TreeVisitor<std::uint64_t>&, unsigned);
template void search_sources(const Graph<double>&, std::span<const Vertex>,
                             const TreeVisitor<double>&, unsigned);
template void search_pairs(const Graph<std::uint32_t>&, std::span<const VertexPair>,
                           const RouteVisitor<std::uint32_t>&, unsigned);
template void search_pairs(const Graph<std::uint64_t>&, std::span<const VertexPair>,
                           const RouteVisitor<std::uint64_t>&, unsigned);
template void search_pairs(const Graph<double>&, std::span<const VertexPair>,
                           const RouteVisitor<double>&, unsigned);

}  // namespace voraz
