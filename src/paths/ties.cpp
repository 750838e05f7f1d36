#include "paths/ties.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace voraz::paths {
namespace {

// Counting paths through cycles is #P-hard (Valiant, 1979), so it gets this much work and no more.
constexpr std::uint64_t kCycleAllowance = std::uint64_t{1} << 25;

// A whole number of any size, which can only be added to.
class Count {
 public:
  Count() = default;
  explicit Count(std::uint64_t small) : limbs_{small} {}

  [[nodiscard]] std::size_t size() const { return limbs_.size(); }

  void operator+=(const Count& other) {
    limbs_.resize(std::max(size(), other.size()));
    std::uint64_t carry = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      limbs_[i] += carry + (i < other.size() ? other.limbs_[i] : 0);
      carry = limbs_[i] >= kBase;
      limbs_[i] -= carry * kBase;
    }
    if (carry != 0) limbs_.push_back(carry);
  }

  [[nodiscard]] std::string digits() const {
    std::string text;
    for (std::size_t i = size(); i-- > 0;) {
      text +=
          text.empty() ? std::to_string(limbs_[i]) : std::to_string(kBase + limbs_[i]).substr(1);
    }
    return text.empty() ? "0" : text;
  }

 private:
  static constexpr std::uint64_t kBase = 1'000'000'000'000'000'000;

  std::vector<std::uint64_t> limbs_;  // the lowest first
};

}  // namespace

TightGraph::TightGraph(std::vector<VertexPair> arcs, VertexPair ends)
    : vertices_{ends.source, ends.target} {
  const auto key = [](VertexPair arc) { return std::pair(arc.source, arc.target); };
  std::erase_if(arcs,
                [&](auto arc) { return arc.target == ends.source || arc.source == ends.target; });
  std::sort(arcs.begin(), arcs.end(), [&](auto a, auto b) { return key(a) < key(b); });
  arcs.erase(
      std::unique(arcs.begin(), arcs.end(), [&](auto a, auto b) { return key(a) == key(b); }),
      arcs.end());
  for (const VertexPair arc : arcs) vertices_.insert(vertices_.end(), {arc.source, arc.target});
  std::sort(vertices_.begin(), vertices_.end());
  vertices_.erase(std::unique(vertices_.begin(), vertices_.end()), vertices_.end());

  const auto renumber = [this](Vertex old) {
    return static_cast<Vertex>(std::lower_bound(vertices_.begin(), vertices_.end(), old) -
                               vertices_.begin());
  };
  first_.resize(vertices_.size() + 1);
  for (const VertexPair arc : arcs) {
    ++first_[renumber(arc.source) + 1];
    heads_.push_back(renumber(arc.target));
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  source_ = renumber(ends.source);
  target_ = renumber(ends.target);
}

// Depth first. Among cycles of zeros the path itself can block the way on. As in Johnson's search
// for circuits (1975), a vertex that proved a dead end stays blocked until the path gives up a
// vertex that did lead somewhere, so the time between two paths is polynomial.
std::size_t TightGraph::list_paths(std::size_t most,
                                   const std::function<void(std::vector<Vertex>)>& visit) const {
  struct Step : Frame {
    std::size_t blocked_before;
    std::size_t found_before;
  };
  std::vector<Step> path;
  std::vector<Vertex> blocked;
  std::vector<bool> is_blocked(vertices_.size());
  std::size_t found = 0;
  const auto enter = [&](Vertex vertex) {
    path.push_back({{vertex, first_[vertex]}, blocked.size(), found});
    blocked.push_back(vertex);
    is_blocked[vertex] = true;
    if (vertex != target_) return;
    std::vector<Vertex> vertices(path.size());
    for (std::size_t i = 0; i < path.size(); ++i) vertices[i] = vertices_[path[i].vertex];
    ++found;
    visit(std::move(vertices));
  };
  if (most > 0) enter(source_);
  while (!path.empty() && found < most) {
    Step& step = path.back();
    if (has_next(step)) {
      if (const Vertex head = heads_[step.next_arc++]; !is_blocked[head]) enter(head);
      continue;
    }
    for (; found > step.found_before && blocked.size() > step.blocked_before; blocked.pop_back()) {
      is_blocked[blocked.back()] = false;
    }
    path.pop_back();
  }
  return found;
}

// The strongly connected components that the source reaches, each before all that it leads to
// (Tarjan, 1972). One of several vertices is held together by arcs of zero weight.
std::vector<std::vector<Vertex>> TightGraph::components() const {
  constexpr std::size_t kUnseen = 0;
  constexpr std::size_t kDone = SIZE_MAX;
  struct Step : Frame {
    std::size_t depth;  // in `open`, from 1
  };
  std::vector<std::vector<Vertex>> found;
  std::vector<std::size_t> low(vertices_.size(), kUnseen);
  std::vector<Vertex> open;
  std::vector<Step> path;
  const auto enter = [&](Vertex vertex) {
    open.push_back(vertex);
    low[vertex] = open.size();
    path.push_back({{vertex, first_[vertex]}, open.size()});
  };
  for (enter(source_); !path.empty();) {
    Step& step = path.back();
    if (has_next(step)) {
      const Vertex head = heads_[step.next_arc];
      if (low[head] == kUnseen) {
        enter(head);
      } else {
        low[step.vertex] = std::min(low[step.vertex], low[head]);
        ++step.next_arc;
      }
      continue;
    }
    if (low[step.vertex] == step.depth) {
      found.emplace_back(open.begin() + step.depth - 1, open.end());
      open.resize(step.depth - 1);
      for (const Vertex vertex : found.back()) low[vertex] = kDone;
    }
    path.pop_back();
  }
  std::reverse(found.begin(), found.end());
  return found;
}

// Component by component, from the source on. A path never returns to a component, so each way
// into one combines with each walk inside it that repeats no vertex.
TieCount TightGraph::count_paths() const {
  std::vector<Count> ways_in(vertices_.size());
  std::vector<bool> inside(vertices_.size());
  std::vector<bool> on_walk(vertices_.size());
  std::vector<Frame> walk;
  std::uint64_t cycle_work = 0;
  ways_in[source_] = Count(1);
  for (const std::vector<Vertex>& component : components()) {
    for (const Vertex vertex : component) inside[vertex] = true;
    for (const Vertex entrance : component) {
      if (entrance == target_ || ways_in[entrance].size() == 0 || on_walk[entrance]) continue;
      const Count ways = std::move(ways_in[entrance]);
      walk.push_back({entrance, first_[entrance]});
      on_walk[entrance] = true;
      while (!walk.empty()) {
        if (!has_next(walk.back())) {
          // Past the allowance no vertex is walked to twice, which leaves a lower bound.
          on_walk[walk.back().vertex] = cycle_work > kCycleAllowance;
          walk.pop_back();
          continue;
        }
        const Vertex head = heads_[walk.back().next_arc++];
        if (component.size() > 1) cycle_work += inside[head] ? 1 : ways.size();
        if (!inside[head]) {
          ways_in[head] += ways;
        } else if (!on_walk[head]) {
          walk.push_back({head, first_[head]});
          on_walk[head] = true;
        }
      }
    }
    for (const Vertex vertex : component) inside[vertex] = false;
  }
  return {ways_in[target_].digits(), cycle_work <= kCycleAllowance};
}

}  // namespace voraz::paths
