#include "layout/stretches.hpp"

#include <algorithm>

#include "layout/sniff.hpp"
#include "layout/survey.hpp"

namespace voraz::layout {
namespace {

// Unknown data is sniffed in parts of this size, and in finer ones where the pattern changes.
constexpr std::size_t kSniffedBytes = 128 << 10;
constexpr std::size_t kFineBytes = 16 << 10;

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
  Planner(const entropy::Context& context, std::vector<entropy::Stretch>& stretches)
      : kernels_(*context.kernels), effort_(context.effort), stretches_(stretches) {}

  void add(std::size_t size, const entropy::Numbers& numbers, entropy::Record record = {}) {
    if (size > 0) stretches_.push_back({size, numbers, record});
  }

  void add_unknown(Bytes data) {
    struct Part {
      Bytes data;
      Pattern pattern;
    };
    Part parts[entropy::kMaxBlockSize / kSniffedBytes];
    std::size_t count = 0;
    for (; !data.empty(); ++count) {
      const Bytes part = data.first(next_part(data.size(), kSniffedBytes));
      parts[count] = {part, {}};
      data = data.subspan(part.size());
    }
    if (count == 0) return;
    // An array that is at both ends most likely fills the middle too.
    const Pattern first = parts[0].pattern = sniff(kernels_, parts[0].data);
    const Pattern last = parts[count - 1].pattern =
        count == 1 ? first : sniff(kernels_, parts[count - 1].data);
    const bool is_one_array = first.has_noise && first == last && effort_ == entropy::Effort::fast;
    for (std::size_t i = 1; i + 1 < std::min(count, std::size(parts)); ++i)
      parts[i].pattern = is_one_array ? first : sniff(kernels_, parts[i].data);

    for (std::size_t i = 0; i < count; ++i) {
      const Pattern pattern = parts[i].pattern;
      const Pattern before = parts[i == 0 ? i : i - 1].pattern;
      const Pattern after = parts[i + 1 == count ? i : i + 1].pattern;
      const bool near_noise = before.has_noise || pattern.has_noise || after.has_noise;
      if (!near_noise || (before == pattern && after == pattern)) {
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
    const bool continues = !stretches_.empty() && stretches_.back().record.empty() &&
                           stretches_.back().numbers.width == 1 &&
                           stretches_.back().numbers.element.type == ElementType::detect;
    if (!continues) stretches_.push_back({0});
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
    const unsigned width = pattern_.width;
    if (width == 1) {
      add_plain(pending_.size());
    } else {
      const bool big_endian = is_big_endian(pending_, pattern_);
      // The top byte starts an element instead of ending one.
      const std::size_t phase = big_endian ? (pattern_.phase + width - 1) % width : pattern_.phase;
      const std::size_t size = pending_.size() - phase;
      add_plain(phase);
      add(size - size % width, {width, {.order = big_endian ? ByteOrder::big : ByteOrder::little}});
      add_plain(size % width);
    }
    pending_ = {};
  }

  const kernels::Kernels& kernels_;
  entropy::Effort effort_;
  std::vector<entropy::Stretch>& stretches_;
  Bytes pending_;
  Pattern pattern_;
};

}  // namespace

void plan_stretches(entropy::Context& context, Bytes block, const Known& known,
                    std::vector<entropy::Stretch>& stretches) {
  stretches.clear();
  Planner planner(context, stretches);
  std::size_t planned = 0;
  for (const Region& region : known.regions) {
    planner.add_unknown(block.subspan(planned, region.offset - planned));
    planner.add(
        region.size,
        {region.record.empty() ? width_of(region.element.type) : 1, region.element, region.strides},
        region.record);
    planned = region.offset + region.size;
  }
  planner.add_unknown(block.subspan(planned));

  std::span<const Match> matches = known.matches;
  std::size_t start = 0;
  for (entropy::Stretch& stretch : stretches) {
    while (!matches.empty() && matches[0].offset + matches[0].size <= start)
      matches = matches.subspan(1);
    start += stretch.size;
    stretch.matches = {matches.begin(),
                       std::find_if(matches.begin(), matches.end(),
                                    [&](const Match& match) { return match.offset >= start; })};
  }
}

}  // namespace voraz::layout
