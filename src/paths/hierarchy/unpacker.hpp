// From a path of links to the graph's own vertices. Each shortcut splits in two at its middle,
// whose lists hold both halves. The splits are made breadth first, so that their cache misses
// overlap, and the pieces are chained in the order of the path.
#pragma once

#include <optional>

#include "paths/hierarchy/hierarchy.hpp"

namespace voraz::paths {

template <class Sum>
class Unpacker {
 public:
  explicit Unpacker(const Hierarchy<Sum>& hierarchy) : hierarchy_(hierarchy) {}

  // Empty if the links stand for more arcs than any path has. Cycles of zeros can do that, and so
  // can a forged file, exponentially. Throws damaged if a shortcut's half is missing.
  std::optional<std::vector<Vertex>> unpack(std::span<const Rank> ranks) {
    pieces_.clear();
    shortcuts_.clear();
    for (std::uint32_t i = 0; i + 1 < ranks.size(); ++i) {
      pieces_.push_back({ranks[i], ranks[i + 1], kNoVertex, i + 2 < ranks.size() ? i + 1 : kEnd});
      look_up(i);
    }
    for (std::size_t next = 0; next < shortcuts_.size(); ++next) {
      if (pieces_.size() > hierarchy_.vertex_count()) return std::nullopt;
      if (next + kLookAhead < shortcuts_.size()) prefetch(shortcuts_[next + kLookAhead]);
      split(shortcuts_[next]);
    }
    return without_cycles(ranks.front());
  }

 private:
  static constexpr std::uint32_t kEnd = UINT32_MAX;
  static constexpr std::size_t kLookAhead = 6;

  struct Piece {
    Rank tail;
    Rank head;
    Rank middle;
    std::uint32_t next;
  };

  static const Link<Sum>& find(std::span<const Link<Sum>> links, Rank other) {
    // A binary search with no branch on the comparison, which could not be predicted.
    const Link<Sum>* link = links.data();
    for (std::size_t size = links.size(); size > 1; size -= size / 2) {
      link += size / 2 * (link[size / 2].other <= other);
    }
    if (links.empty() || link->other != other) {
      throw Error(ErrorKind::damaged, "the prepared graph is damaged: a shortcut lacks a half");
    }
    return *link;
  }

  // Learns whether a piece is a shortcut, and if so queues it.
  void look_up(std::uint32_t index) {
    const Piece& piece = pieces_[index];
    note(index, piece.tail < piece.head ? find(hierarchy_.forward().of(piece.tail), piece.head)
                                        : find(hierarchy_.backward().of(piece.head), piece.tail));
  }

  void note(std::uint32_t index, const Link<Sum>& link) {
    if (link.middle == kNoVertex) return;
    pieces_[index].middle = link.middle;
    shortcuts_.push_back(index);
    __builtin_prefetch(&hierarchy_.forward().first[link.middle]);
    __builtin_prefetch(&hierarchy_.backward().first[link.middle]);
    __builtin_prefetch(&hierarchy_.vertex_at[link.middle]);
  }

  [[gnu::always_inline]] void prefetch(std::uint32_t index) const {
    for (const Links<Sum>* links : {&hierarchy_.forward(), &hierarchy_.backward()}) {
      const std::span<const Link<Sum>> list = links->of(pieces_[index].middle);
      __builtin_prefetch(list.data());
      __builtin_prefetch(list.data() + list.size());
    }
  }

  void split(std::uint32_t index) {
    const Piece whole = pieces_[index];
    const auto second = static_cast<std::uint32_t>(pieces_.size());
    pieces_[index] = {whole.tail, whole.middle, kNoVertex, second};
    pieces_.push_back({whole.middle, whole.head, kNoVertex, whole.next});
    note(index, find(hierarchy_.backward().of(whole.middle), whole.tail));
    note(second, find(hierarchy_.forward().of(whole.middle), whole.head));
  }

  // Two links may pass through one vertex, if the cycle between weighs nothing.
  std::vector<Vertex> without_cycles(Rank start) {
    position_.resize(hierarchy_.vertex_count());
    std::vector<Vertex> path;
    path.reserve(pieces_.size() + 1);
    const auto visit = [&](Rank rank) {
      const Vertex vertex = hierarchy_.vertex_at[rank];
      std::uint32_t& position = position_[vertex];
      if (position < path.size() && path[position] == vertex) path.resize(position);
      position = static_cast<std::uint32_t>(path.size());
      path.push_back(vertex);
    };
    visit(start);
    for (std::uint32_t i = pieces_.empty() ? kEnd : 0; i != kEnd; i = pieces_[i].next) {
      visit(pieces_[i].head);
    }
    return path;
  }

  const Hierarchy<Sum>& hierarchy_;
  std::vector<Piece> pieces_;
  std::vector<std::uint32_t> shortcuts_;  // the pieces to split, as a queue
  std::vector<std::uint32_t> position_;   // in the path; never cleared, as the path confirms it
};

}  // namespace voraz::paths
