#include "frame/errors.hpp"

#include "voraz/error.hpp"

namespace voraz::frame {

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

unsigned check_opening(Bytes start, std::uint64_t offset) {
  if (!opens_like_a_frame(start)) {
    if (offset == 0) throw Error(ErrorKind::foreign, "not .vrz data: there is no frame at byte 0");
    fail_damaged("junk", offset, "follows the last frame");
  }
  if (start.size() < kOpeningSize) fail_truncated("a whole frame header", offset + start.size());
  const unsigned version = start[kMagic.size()];
  if (!is_known_version(version)) {
    throw Error(ErrorKind::unsupported, "the frame at byte " + std::to_string(offset) +
                                            " has format version " + std::to_string(version) +
                                            ": it was written by a newer Voraz, or is damaged");
  }
  return version;
}

}  // namespace voraz::frame
