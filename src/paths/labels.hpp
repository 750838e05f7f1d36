// What a search knows of each vertex. Sum is the type that distances are kept in.
#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "paths/big_array.hpp"
#include "voraz/paths.hpp"

namespace voraz::paths {

// False if the sum does not fit.
template <class Sum>
bool checked_add(Sum a, Sum b, Sum& sum) {
  if constexpr (std::is_floating_point_v<Sum>) {
    sum = a + b;
    return sum <= std::numeric_limits<Sum>::max();
  } else {
    return !__builtin_add_overflow(a, b, &sum);
  }
}

template <class Sum>
inline constexpr Sum kNoLimit = std::numeric_limits<Sum>::max();

// The greatest distance that a search in Sum need label.
template <class Sum, class Wide>
Sum limit_of(const std::optional<Wide>& within) {
  if constexpr (std::is_floating_point_v<Wide>) {
    if (within && !(*within >= 0)) {
      throw Error(ErrorKind::invalid_argument, "a limit on distance cannot be negative or NaN");
    }
  }
  return within && *within < kNoLimit<Sum> ? static_cast<Sum>(*within) : kNoLimit<Sum>;
}

template <class Sum>
Error overflow_error() {
  return {ErrorKind::overflow, std::string("a shortest distance does not fit in ") +
                                   (std::is_floating_point_v<Sum> ? "a double" : "64 bits") +
                                   "; scale the weights down"};
}

// A vertex waiting in a queue.
template <class Sum>
struct Entry {
  Sum distance;
  Vertex vertex;
};

// The top bit of a label's link records that the bucket search has scanned the vertex.
inline constexpr Vertex kScanned = Vertex{1} << 31;
inline constexpr Vertex kUnreached = kScanned - 1;
static_assert(kMaxVertices < kUnreached);

template <class Sum>
struct Label {
  Sum distance = std::numeric_limits<Sum>::max();
  Vertex link = kUnreached;  // the source links to itself

  [[nodiscard]] bool reached() const { return link != kUnreached; }
  [[nodiscard]] Vertex parent() const { return link & ~kScanned; }
};

// Lists the vertices that a query reaches, so that the next one need not clear the others.
template <class Sum>
class Labels {
 public:
  explicit Labels(std::size_t vertex_count) : labels_(vertex_count), reached_(vertex_count + 1) {
    std::fill_n(labels_.data(), vertex_count, Label<Sum>{});
  }

  void clear() {
    if (reached_count_ > labels_.size() / kSweepShare) {
      std::fill_n(labels_.data(), labels_.size(), Label<Sum>{});
    } else {
      for (const Vertex vertex : reached()) labels_[vertex] = {};
    }
    reached_count_ = 0;
  }

  void start(std::span<const Vertex> sources) {
    clear();
    for (const Vertex source : sources) improve(source, 0, source);
  }
  void start(Vertex source) { start({&source, 1}); }

  void improve(Vertex vertex, Sum distance, Vertex parent) {
    Label<Sum>& label = labels_[vertex];
    reached_[reached_count_] = vertex;
    reached_count_ += !label.reached();
    label = {distance, parent | (label.link & kScanned)};
  }

  const Label<Sum>& operator[](Vertex vertex) const { return labels_[vertex]; }
  [[nodiscard]] Label<Sum>* data() { return labels_.data(); }
  [[nodiscard]] std::span<const Vertex> reached() const {
    return {reached_.data(), reached_count_};
  }

  // Of a search that has settled every distance up to `radius`: drops the leading targets that are
  // settled. Repeated calls thus look at each target about once.
  void drop_settled(std::span<const Vertex>& targets, Sum radius) const {
    while (!targets.empty() && labels_[targets[0]].reached() &&
           labels_[targets[0]].distance <= radius) {
      targets = targets.subspan(1);
    }
  }

  // False once a shorter path has made the entry stale.
  [[nodiscard]] bool is_current(const Entry<Sum>& entry) const {
    return labels_[entry.vertex].distance == entry.distance;
  }

  // Appends the ancestors of a reached vertex, the source last.
  void append_ancestors(Vertex vertex, std::vector<Vertex>& path) const {
    while (labels_[vertex].parent() != vertex) {
      vertex = labels_[vertex].parent();
      path.push_back(vertex);
    }
  }

  [[nodiscard]] std::vector<Vertex> path(Vertex target) const {
    if (!labels_[target].reached()) return {};
    std::vector<Vertex> vertices = {target};
    append_ancestors(target, vertices);
    std::reverse(vertices.begin(), vertices.end());
    return vertices;
  }

 private:
  // A sweep clears about this many labels in the time of one scattered store.
  static constexpr std::size_t kSweepShare = 8;

  BigArray<Label<Sum>> labels_;
  BigArray<Vertex> reached_;  // one spare element lets improve() store without a branch
  std::size_t reached_count_ = 0;
};

}  // namespace voraz::paths
