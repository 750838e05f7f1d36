#include "layout/survey.hpp"

#include <algorithm>
#include <limits>

#include "layout/sniff.hpp"

namespace voraz::layout {
namespace {

// Neighbours of one type share their tables, across the padding that aligns them. Whatever is then
// still small is left to be sniffed along with its surroundings.
std::vector<Region> coalesce(const std::vector<Region>& tensors) {
  constexpr std::uint64_t kMaxPadding = 256;
  std::vector<Region> regions;
  for (const Region& tensor : tensors) {
    if (tensor.element.type == ElementType::detect) continue;
    if (!regions.empty()) {
      Region& last = regions.back();
      const std::uint64_t padding = tensor.offset - (last.offset + last.size);
      if (last.element == tensor.element && padding <= kMaxPadding &&
          padding % width_of(tensor.element.type) == 0) {
        last.size += padding + tensor.size;
        continue;
      }
    }
    regions.push_back(tensor);
  }
  if (regions.size() > 1) {
    std::erase_if(regions, [](const Region& region) { return region.size < kMinSniffBytes / 4; });
  }
  return regions;
}

}  // namespace

unsigned width_of(ElementType type) {
  switch (type) {
    case ElementType::int16:
    case ElementType::bfloat16:
    case ElementType::float16:
      return 2;
    case ElementType::int32:
    case ElementType::float32:
      return 4;
    case ElementType::int64:
    case ElementType::float64:
      return 8;
    default:
      return 1;
  }
}

Survey::Survey(const Hints& hints, Matcher matcher)
    : matcher_(std::move(matcher)), wants_header_(hints.element.type == ElementType::detect) {
  if (!wants_header_)
    regions_.push_back({0, std::numeric_limits<std::uint64_t>::max(), hints.element});
}

// Blocks that end inside the header hold no tensors, so they need not wait for it.
void Survey::read_header(entropy::Bytes block) {
  std::span<const std::byte> seen = std::as_bytes(block);
  if (offset_ > 0) {
    prefix_.insert(prefix_.end(), seen.begin(), seen.end());
    seen = prefix_;
  }
  const Parsed parsed = parse_header(seen, Detail::regions);
  if (parsed.header) regions_ = coalesce(parsed.header->regions);
  wants_header_ = parsed.wanted > 0 && seen.size() < kMaxSurveyedHeader;
  if (!wants_header_) {
    prefix_ = std::vector<std::byte>();
  } else if (offset_ == 0) {
    prefix_.assign(seen.begin(), seen.end());
  }
}

void Survey::next(entropy::Bytes block, Known& known) {
  std::vector<Region>& regions = known.regions;
  if (wants_header_) read_header(block);
  regions.clear();
  const std::uint64_t block_end = offset_ + block.size();
  for (std::size_t i = first_unfinished_; i < regions_.size() && regions_[i].offset < block_end;
       ++i) {
    const Region& region = regions_[i];
    const unsigned width = width_of(region.element.type);
    const std::uint64_t region_end = region.offset + region.size;
    if (region_end <= block_end) first_unfinished_ = i + 1;
    const std::uint64_t passed = std::max(offset_, region.offset) - region.offset;
    const std::uint64_t start = region.offset + (passed + width - 1) / width * width;
    const std::uint64_t end = std::min(region_end, block_end);
    if (start + width <= end) {
      regions.push_back({start - offset_, (end - start) / width * width, region.element});
    }
  }
  offset_ = block_end;
}

}  // namespace voraz::layout
