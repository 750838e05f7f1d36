#include "layout/stretches.hpp"

#include <algorithm>

#include "layout/sniff.hpp"
#include "layout/survey.hpp"

namespace voraz::layout {
namespace {

// A stretch, its planes and its output fit a 512 KiB cache together.
constexpr std::size_t kStretchBytes = 128 << 10;
// Where the pattern changes, it is sniffed again in steps of this size.
constexpr std::size_t kFineBytes = 16 << 10;
constexpr std::size_t kMinPlaneElements = 64;

// The size of the next of the fewest near-equal parts of at most `largest` bytes. All but the last
// are whole rounds of lanes in every plane.
std::size_t next_part(std::size_t remaining, std::size_t largest) {
  constexpr std::size_t kGranule =
      kernels::kMaxElementWidth * kernels::kMaxGroups * kernels::kStepBytes;
  const std::size_t parts = (remaining + largest - 1) / largest;
  return std::min(remaining, (remaining / parts + kGranule - 1) / kGranule * kGranule);
}

class Planner {
 public:
  Planner(const kernels::Kernels& kernels, std::vector<entropy::Stretch>& stretches)
      : kernels_(kernels), stretches_(stretches) {}

  void add_array(Bytes data, unsigned width, Element element) {
    while (width > 1 && data.size() >= width * kMinPlaneElements) {
      const Bytes part = data.first(next_part(data.size(), kStretchBytes) / width * width);
      stretches_.push_back({part.size(), arrange(kernels_, part, width, element)});
      data = data.subspan(part.size());
    }
    add_plain(data.size());
  }

  void add_unknown(Bytes data) {
    struct Part {
      Bytes data;
      Pattern pattern;
    };
    Part parts[entropy::kMaxBlockSize / kStretchBytes];
    std::size_t count = 0;
    for (; !data.empty(); ++count) {
      const Bytes part = data.first(next_part(data.size(), kStretchBytes));
      parts[count] = {part, sniff(kernels_, part)};
      data = data.subspan(part.size());
    }
    for (std::size_t i = 0; i < count; ++i) {
      const Pattern pattern = parts[i].pattern;
      if ((i == 0 || parts[i - 1].pattern == pattern) &&
          (i + 1 == count || parts[i + 1].pattern == pattern)) {
        extend(parts[i].data, pattern);
        continue;
      }
      for (Bytes rest = parts[i].data; !rest.empty();) {
        const Bytes fine = rest.first(next_part(rest.size(), kFineBytes));
        extend(fine, sniff(kernels_, fine));
        rest = rest.subspan(fine.size());
      }
    }
    flush();
  }

 private:
  void add_plain(std::size_t size) {
    if (size == 0) return;
    if (stretches_.empty() || stretches_.back().layout.width > 1) stretches_.push_back({0, {}});
    stretches_.back().size += size;
  }

  // Parts start at multiples of every width, so equal patterns continue one array.
  void extend(Bytes data, Pattern pattern) {
    if (pending_.empty() || pattern != pattern_) {
      flush();
      pending_ = data;
      pattern_ = pattern;
    } else {
      pending_ = {pending_.data(), pending_.size() + data.size()};
    }
  }

  void flush() {
    if (pending_.empty()) return;
    add_plain(pattern_.phase);
    add_array(pending_.subspan(pattern_.phase), pattern_.width, {});
    pending_ = {};
  }

  const kernels::Kernels& kernels_;
  std::vector<entropy::Stretch>& stretches_;
  Bytes pending_;
  Pattern pattern_;
};

}  // namespace

void plan_stretches(entropy::Context& context, Bytes block, const Known& known,
                    std::vector<entropy::Stretch>& stretches) {
  stretches.clear();
  Planner planner(*context.kernels, stretches);
  std::size_t planned = 0;
  for (const Region& region : known.regions) {
    planner.add_unknown(block.subspan(planned, region.offset - planned));
    planner.add_array(block.subspan(region.offset, region.size), width_of(region.element.type),
                      region.element);
    planned = region.offset + region.size;
  }
  planner.add_unknown(block.subspan(planned));
}

}  // namespace voraz::layout
