#include "frame/errors.hpp"

#include <algorithm>
#include <string>

#include "voraz/error.hpp"

namespace voraz::frame {
namespace {

using namespace std::string_view_literals;

struct OtherFormat {
  std::string_view magic;
  std::string_view description;
};

constexpr OtherFormat kOtherFormats[] = {
    {"\x1F\x8B"sv, "a gzip file, which has no index and can only be read from its start"},
    {"\x28\xB5\x2F\xFD"sv, "a zstd file; restore it with zstd -d"},
    {"\xFD"
     "7zXZ"sv,
     "an xz file; restore it with xz -d"},
    {"PK\x03\x04"sv, "a zip file; open it with unzip"},
    {"PK\x05\x06"sv, "a zip file; open it with unzip"},
    {"BZh"sv, "a bzip2 file; restore it with bzip2 -d"},
    {"\x04\x22\x4D\x18"sv, "an lz4 file; restore it with lz4 -d"},
    {"7z\xBC\xAF"sv, "a 7z file; open it with 7z"},
};

std::string_view as_text(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

[[noreturn]] void fail_foreign(Bytes start) {
  for (const OtherFormat& format : kOtherFormats) {
    if (as_text(start).starts_with(format.magic)) {
      throw Error(ErrorKind::foreign, "not .vrz data: the signature at byte 0 is that of " +
                                          std::string(format.description));
    }
  }
  throw Error(ErrorKind::foreign, "not .vrz or gzip data: there is no known signature at byte 0");
}

}  // namespace

void fail_damaged(std::string_view part, std::uint64_t offset, std::string_view fault) {
  throw Error(ErrorKind::damaged, "the data is damaged: " + std::string(part) + " at byte " +
                                      std::to_string(offset) + " " + std::string(fault));
}

void fail_truncated(std::string_view part, std::uint64_t end) {
  throw Error(ErrorKind::truncated, "the data is truncated: it ends at byte " +
                                        std::to_string(end) + ", short of " + std::string(part));
}

void fail_limit(std::uint64_t max_size) {
  throw Error(ErrorKind::limit,
              "the restored data exceeds the limit of " + std::to_string(max_size) + " bytes");
}

void fail_output_too_small(std::size_t capacity) {
  throw Error(ErrorKind::output_too_small,
              "the output buffer of " + std::to_string(capacity) + " bytes is too small");
}

bool is_gzip(Bytes start) { return as_text(start).starts_with(kOtherFormats[0].magic); }

void check_opening(Bytes start, std::uint64_t offset) {
  const Bytes magic = start.first(std::min(start.size(), kMagicSize));
  if (!std::equal(magic.begin(), magic.end(), kOpening.begin())) {
    if (offset == 0) fail_foreign(start);
    fail_damaged("junk", offset, "follows the last frame");
  }
  if (start.size() < kOpening.size()) fail_truncated("a whole frame header", offset + start.size());
  const Byte version = start[kMagicSize];
  if (version != kVersion) {
    throw Error(ErrorKind::unsupported, "the frame at byte " + std::to_string(offset) +
                                            " has format version " + std::to_string(version) +
                                            ": it was written by a newer Voraz, or is damaged");
  }
}

}  // namespace voraz::frame
