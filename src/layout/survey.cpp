#include "layout/survey.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

#include "layout/sniff.hpp"

namespace voraz::layout {
namespace {

constexpr std::uint64_t kMaxPadding = 256;
// A tensor this large keeps its own shape.
constexpr std::uint64_t kLargeTensor = 64 << 10;

std::uint64_t unit_of(const Region& region) {
  return region.record.empty() ? width_of(region.element.type) : size_of(region.record);
}

bool may_join(const Region& last, const Region& next) {
  const std::uint64_t padding = next.offset - (last.offset + last.size);
  return last.element == next.element && last.record.data() == next.record.data() &&
         padding <= kMaxPadding && padding % unit_of(next) == 0 &&
         (last.strides == next.strides || std::min(last.size, next.size) < kLargeTensor);
}

// Neighbours of one type share their tables, across the padding that aligns them. Whatever is then
// still small is left to be sniffed along with its surroundings.
void coalesce(const std::vector<Region>& tensors, std::vector<Region>& regions) {
  for (const Region& tensor : tensors) {
    if (tensor.element.type == ElementType::detect && tensor.record.empty()) continue;
    if (regions.empty() || !may_join(regions.back(), tensor)) {
      regions.push_back(tensor);
      continue;
    }
    Region& last = regions.back();
    if (tensor.size > last.size) last.strides = tensor.strides;
    last.size = tensor.offset + tensor.size - last.offset;
  }
  if (regions.size() > 1) {
    std::erase_if(regions, [](const Region& region) { return region.size < kMinSniffBytes / 4; });
  }
}

// Those of the ascending ranges that overlap the bytes from `start` to `end`.
template <class Range>
std::span<const Range> overlapping(std::span<const Range> ranges, std::uint64_t start,
                                   std::uint64_t end) {
  const auto first = std::partition_point(ranges.begin(), ranges.end(), [&](const Range& range) {
    return range.offset + range.size <= start;
  });
  return {first, std::partition_point(first, ranges.end(),
                                      [&](const Range& range) { return range.offset < end; })};
}

}  // namespace

void Survey::reset(const Hints& hints, Matcher matcher) {
  matcher_ = std::move(matcher);
  matches_ = matcher_ ? matcher_(nullptr) : std::span<const Match>();
  prefix_.clear();
  regions_.clear();
  fields_.clear();
  offset_ = 0;

  // Strings and padding come as single bytes, which must not use up the fields.
  const bool joins_alike = hints.fields.size() > entropy::kMaxFields;
  for (std::size_t i = 0, first = 0; i < hints.fields.size(); ++i) {
    const Element element = hints.fields[i];
    if (joins_alike && i + 1 < hints.fields.size() && hints.fields[i + 1] == element) continue;
    add_field(fields_, element, static_cast<std::uint32_t>(i + 1 - first) * width_of(element.type));
    first = i + 1;
  }
  wants_header_ = hints.element.type == ElementType::detect && fields_.empty();
  if (!wants_header_) {
    regions_.push_back({0, std::numeric_limits<std::uint64_t>::max(), hints.element,
                        strides_of(hints.shape), fields_});
  }
}

// Blocks that end inside the header hold no tensors, so they need not wait for it.
void Survey::read_header(entropy::Bytes block) {
  std::span<const std::byte> seen = std::as_bytes(block);
  if (offset_ > 0) {
    prefix_.insert(prefix_.end(), seen.begin(), seen.end());
    seen = prefix_;
  }
  parse(seen);
  if (parsed_.header) {
    if (!parsed_.header->fields.empty()) {
      fields_ = parsed_.header->fields;
      for (Region& region : parsed_.header->regions) region.record = fields_;
    }
    coalesce(parsed_.header->regions, regions_);
    if (matcher_) matches_ = matcher_(&parsed_.header->contents);
  }
  // Only a whole block has another after it.
  wants_header_ = parsed_.wanted > 0 && seen.size() < kMaxSurveyedHeader &&
                  block.size() == entropy::kMaxBlockSize;
  if (!wants_header_) {
    prefix_ = std::vector<std::byte>();
  } else if (offset_ == 0) {
    prefix_.assign(seen.begin(), seen.end());
  }
}

void Survey::parse(std::span<const std::byte> seen) {
  const Detail detail = matcher_ ? Detail::everything : Detail::regions;
  if (!parsed_bytes_.empty() && detail == parsed_detail_ && seen.size() >= parsed_bytes_.size() &&
      std::memcmp(seen.data(), parsed_bytes_.data(), parsed_bytes_.size()) == 0) {
    return;
  }
  parsed_bytes_.clear();
  parsed_ = parse_header(seen, detail);
  parsed_detail_ = detail;
  if (!parsed_.header || parsed_.header->regions.empty()) return;
  const std::uint64_t size = parsed_.header->regions.front().offset;
  if (offset_ == 0 && size <= seen.size()) parsed_bytes_.assign(seen.begin(), seen.begin() + size);
}

void Survey::next(entropy::Bytes block, Known& known) {
  if (wants_header_) read_header(block);
  const std::uint64_t block_end = offset_ + block.size();
  known.regions.clear();
  for (Region region : overlapping<Region>(regions_, offset_, block_end)) {
    const std::uint64_t unit = unit_of(region);
    const std::uint64_t passed = std::max(offset_, region.offset) - region.offset;
    const std::uint64_t start = region.offset + (passed + unit - 1) / unit * unit;
    const std::uint64_t end = std::min(region.offset + region.size, block_end);
    if (start + unit > end) continue;
    region.offset = start - offset_;
    region.size = (end - start) / unit * unit;
    known.regions.push_back(region);
  }
  known.matches.clear();
  for (const Match& match : overlapping(matches_, offset_, block_end)) {
    const std::uint64_t start = std::max(offset_, match.offset);
    known.matches.push_back({start - offset_,
                             std::min(match.offset + match.size, block_end) - start,
                             {match.place.file, match.place.offset + (start - match.offset)}});
  }
  offset_ = block_end;
}

}  // namespace voraz::layout
