#include "api/container.hpp"

#include <string>
#include <string_view>

#include "frame/input.hpp"
#include "gzip/reader.hpp"

namespace voraz::api {
namespace {

using namespace std::string_view_literals;

struct OtherFormat {
  std::string_view magic;
  std::string_view description;
};

constexpr OtherFormat kOtherFormats[] = {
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

}  // namespace

Container identify(Bytes start) {
  if (frame::opens_like_a_frame(start)) return Container::vrz;
  if (gzip::is_gzip(std::as_bytes(start))) return Container::gzip;
  const std::string_view text(reinterpret_cast<const char*>(start.data()), start.size());
  for (const OtherFormat& format : kOtherFormats) {
    if (text.starts_with(format.magic)) {
      throw Error(ErrorKind::foreign, "not .vrz data: the signature at byte 0 is that of " +
                                          std::string(format.description));
    }
  }
  throw Error(ErrorKind::foreign, "not .vrz or gzip data: there is no known signature at byte 0");
}

Container identify(const ReadAt& read_at, std::uint64_t size) {
  frame::Buffer buffer;
  return identify(frame::Input(read_at, size).take(kSignatureSize, buffer));
}

void fail_output_too_small(std::size_t capacity) {
  throw Error(ErrorKind::output_too_small,
              "the output buffer of " + std::to_string(capacity) + " bytes is too small");
}

}  // namespace voraz::api
