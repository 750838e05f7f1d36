// Whatever the bytes, parse_header keeps the promises that its callers rely on.
#include <cstddef>
#include <cstdint>
#include <span>

#include "layout/header.hpp"
#include "require.hpp"

namespace {

using voraz::fuzz::require;
using voraz::layout::Detail;
using voraz::layout::Parsed;

// The encoder cuts a region into whole records, and each field into whole elements.
void check_record(voraz::entropy::Record record, std::uint64_t size) {
  if (record.empty()) return;
  require(record.size() <= voraz::entropy::kMaxFields);
  for (const voraz::entropy::Field& field : record) {
    require(field.size > 0 && field.size % field.numbers.width == 0);
  }
  require(size % size_of(record) == 0);
}

Parsed checked_parse(std::span<const std::byte> prefix, Detail detail) {
  Parsed parsed = voraz::layout::parse_header(prefix, detail);
  require(parsed.wanted == 0 || (!parsed.header && parsed.wanted > prefix.size()));
  if (parsed.header) {
    std::uint64_t end = 0;
    for (const voraz::layout::Region& region : parsed.header->regions) {
      require(region.offset >= end && region.offset + region.size > region.offset);
      end = region.offset + region.size;
      check_record(region.record, region.size);
      check_record(parsed.header->fields, region.size);
      for (const std::uint32_t stride : region.strides)
        require(stride < voraz::entropy::kMaxBlockSize);
    }
  }
  return parsed;
}

bool same_regions(const Parsed& a, const Parsed& b) {
  return a.header && b.header ? a.header->regions == b.header->regions : !a.header && !b.header;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto file = std::as_bytes(std::span(data, size));
  const Parsed regions = checked_parse(file, Detail::regions);
  const Parsed everything = checked_parse(file, Detail::everything);
  require(!everything.header || same_regions(everything, regions));
  const Parsed half = checked_parse(file.first(size / 2), Detail::regions);
  require(half.wanted != 0 || (regions.wanted == 0 && same_regions(half, regions)));
  return 0;
}
