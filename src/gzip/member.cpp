#include "gzip/member.hpp"

#include <algorithm>
#include <string_view>

#include "gzip/crc32.hpp"

namespace voraz::gzip {
namespace {

constexpr unsigned kDeflate = 8;
constexpr unsigned kHasHeaderCrc = 0x02;
constexpr unsigned kHasExtra = 0x04;
constexpr unsigned kHasName = 0x08;
constexpr unsigned kHasComment = 0x10;
constexpr unsigned kReservedFlags = 0xE0;

// Reads fields wherever the input's buffer happens to end, and keeps their CRC.
class Fields {
 public:
  Fields(Input& input, std::string_view part) : input_(input), part_(part) {}

  std::uint32_t integer(unsigned size) {
    std::uint32_t value = 0;
    for (unsigned i = 0; i < size; ++i) value |= std::uint32_t{take(1)[0]} << (8 * i);
    return value;
  }

  void skip(std::size_t size) {
    while (size > 0) size -= take(size).size();
  }

  void skip_string() {
    for (bool ended = false; !ended;) {
      const std::span<const std::uint8_t> bytes = input_.require(part_);
      ended = take(std::find(bytes.begin(), bytes.end(), 0) - bytes.begin() + 1).back() == 0;
    }
  }

  [[nodiscard]] std::uint32_t crc() const { return crc_; }

 private:
  std::span<const std::uint8_t> take(std::size_t at_most) {
    std::span<const std::uint8_t> bytes = input_.require(part_);
    bytes = bytes.first(std::min(at_most, bytes.size()));
    input_.skip(bytes.size());
    crc_ = crc32(bytes, crc_);
    return bytes;
  }

  Input& input_;
  std::string_view part_;
  std::uint32_t crc_ = 0;
};

[[noreturn]] void fail_not_a_member(std::uint64_t offset) {
  if (offset == 0)
    throw Error(ErrorKind::foreign, "not gzip data: there is no gzip header at byte 0");
  throw Error(ErrorKind::damaged, "the data at byte " + std::to_string(offset) +
                                      " is not gzip; the members before it are intact");
}

// Tape and block devices pad a file with zeros. gzip ignores whatever follows them, which would
// lose data, so here they must run to the end.
void skip_padding(Input& input) {
  for (auto bytes = input.peek(); !bytes.empty(); bytes = input.peek()) {
    const auto junk = std::find_if(bytes.begin(), bytes.end(), [](auto byte) { return byte != 0; });
    input.skip(junk - bytes.begin());
    if (junk != bytes.end()) {
      fail_damaged(input.offset(), "more data follows the zeros after the last member");
    }
  }
}

}  // namespace

void fail_damaged(std::uint64_t offset, const std::string& cause) {
  throw Error(ErrorKind::damaged,
              "the gzip data is damaged at byte " + std::to_string(offset) + ": " + cause);
}

bool read_member_header(Input& input) {
  const std::uint64_t start = input.offset();
  if (start != 0 && (input.peek().empty() || input.peek().front() == 0)) {
    skip_padding(input);
    return false;
  }

  Fields fields(input, "a member's header");
  if (fields.integer(1) != 0x1F || fields.integer(1) != 0x8B) fail_not_a_member(start);
  if (fields.integer(1) != kDeflate) fail_damaged(start + 2, "the method is not DEFLATE");
  const unsigned flags = fields.integer(1);
  if ((flags & kReservedFlags) != 0) fail_damaged(start + 3, "a reserved flag is set");
  fields.skip(6);  // time, extra flags, operating system
  if ((flags & kHasExtra) != 0) fields.skip(fields.integer(2));
  if ((flags & kHasName) != 0) fields.skip_string();
  if ((flags & kHasComment) != 0) fields.skip_string();
  if ((flags & kHasHeaderCrc) != 0) {
    const std::uint32_t expected = fields.crc() & 0xFFFF;
    if (fields.integer(2) != expected) {
      fail_damaged(input.offset() - 2, "the header's checksum does not match");
    }
  }
  return true;
}

void read_member_trailer(Input& input, std::uint32_t crc, std::uint64_t size) {
  const std::uint64_t start = input.offset();
  Fields fields(input, "a member's trailer");
  const std::uint32_t stored_crc = fields.integer(4);
  const std::uint32_t stored_size = fields.integer(4);
  if (stored_crc != crc)
    fail_damaged(start, "the CRC-32 checksum does not match the restored data");
  if (stored_size != static_cast<std::uint32_t>(size)) {
    fail_damaged(start + 4, "the stored length does not match the " + std::to_string(size) +
                                " bytes restored");
  }
}

}  // namespace voraz::gzip
