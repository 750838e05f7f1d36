#pragma once

#include <memory>

#include "paths/adjacency.hpp"

namespace voraz::paths {

// Labels with 32-bit distances take half the cache, so integer graphs use them until a query comes
// near their limit. A narrow search that ends has done exactly what a wide one would have done.
template <template <class Weight, class Sum> class Search, class Weight>
class Widening {
 public:
  using Wide = Search<Weight, Distance<Weight>>;
  using Narrow =
      std::conditional_t<std::is_integral_v<Weight>, Search<Weight, std::uint32_t>, Wide>;

  // A Search is made from one or more adjacencies, which must outlive this.
  template <class... More>
  explicit Widening(const Adjacency<Weight>& graph, const More&... more)
      : make_wide_([&graph, &more...] { return std::make_unique<Wide>(graph, more...); }) {
    if (std::is_integral_v<Weight> && graph.max_weight < Weight{1U << 31}) {
      narrow_ = std::make_unique<Narrow>(graph, more...);
    } else {
      widen();
    }
  }

  Wide& widen() {
    if (!wide_) wide_ = make_wide_();
    narrow_.reset();
    return *wide_;
  }

  // Calls run(search), and once more with the wide search if the narrow one returns false.
  template <class Run>
  bool attempt(const Run& run) {
    return (narrow_ && run(*narrow_)) || run(widen());
  }

  template <class Read>
  auto read(const Read& from_search) const {
    return narrow_ ? from_search(*narrow_) : from_search(*wide_);
  }

 private:
  std::function<std::unique_ptr<Wide>()> make_wide_;
  std::unique_ptr<Narrow> narrow_;
  std::unique_ptr<Wide> wide_;
};

}  // namespace voraz::paths
