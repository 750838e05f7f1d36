#include "gzip/reader.hpp"

#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <exception>
#include <utility>

#include "gzip/crc32.hpp"
#include "gzip/input.hpp"
#include "gzip/member.hpp"

namespace voraz::gzip {
namespace {

// ISA-L counts in 32 bits, and a step this small is still in cache for its checksum.
constexpr std::size_t kMaxStep = std::size_t{512} << 10;

const char* describe(int status) {
  switch (status) {
    case ISAL_INVALID_BLOCK:
      return "a DEFLATE block before this point is invalid";
    case ISAL_INVALID_LOOKBACK:
      return "a match before this point reaches back past the start of the data";
    default:
      return "a DEFLATE code before this point is invalid";
  }
}

}  // namespace

class Reader::State {
 public:
  explicit State(Source source) : input_(std::move(source)) { isal_inflate_init(&inflater_); }

  std::size_t read(std::span<std::uint8_t> buffer) {
    std::size_t filled = 0;
    try {
      while (!failure_ && filled < buffer.size() && (in_member_ || start_member())) {
        filled += inflate(buffer.subspan(filled, std::min(buffer.size() - filled, kMaxStep)));
        if (status_ != ISAL_DECOMP_OK) fail_damaged(input_.offset(), describe(status_));
        if (inflater_.block_state == ISAL_BLOCK_FINISH) finish_member();
      }
    } catch (...) {
      failure_ = std::current_exception();
    }
    if (failure_ && filled == 0) std::rethrow_exception(failure_);
    return filled;
  }

  void restart() {
    input_.restart();
    in_member_ = false;
    failure_ = nullptr;
  }

  [[nodiscard]] std::uint64_t consumed() const { return input_.offset(); }

 private:
  bool start_member() {
    if (!read_member_header(input_)) return false;
    isal_inflate_reset(&inflater_);
    crc_ = 0;
    size_ = 0;
    in_member_ = true;
    return true;
  }

  std::size_t inflate(std::span<std::uint8_t> output) {
    const std::span<std::uint8_t> bytes = input_.peek();
    inflater_.next_in = bytes.data();
    inflater_.avail_in = static_cast<std::uint32_t>(bytes.size());
    inflater_.next_out = output.data();
    inflater_.avail_out = static_cast<std::uint32_t>(output.size());
    status_ = isal_inflate(&inflater_);
    input_.skip(bytes.size() - inflater_.avail_in);

    const std::size_t written = output.size() - inflater_.avail_out;
    if (status_ == ISAL_DECOMP_OK && bytes.empty() && written == 0 &&
        inflater_.block_state != ISAL_BLOCK_FINISH) {
      input_.fail_truncated("the compressed data");
    }
    crc_ = crc32(output.first(written), crc_);
    size_ += written;
    return written;
  }

  void finish_member() {
    // Whole bytes left in the inflater's bit buffer belong to the trailer.
    static_assert(sizeof(inflater_.read_in) <= Input::kMaxRewind);
    input_.rewind(std::max(inflater_.read_in_length, 0) / 8);
    read_member_trailer(input_, crc_, size_);
    in_member_ = false;
  }

  Input input_;
  inflate_state inflater_;
  int status_ = ISAL_DECOMP_OK;
  std::uint32_t crc_ = 0;
  std::uint64_t size_ = 0;
  bool in_member_ = false;
  std::exception_ptr failure_;
};

Reader::Reader(Source source) : state_(std::make_unique<State>(std::move(source))) {}
Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

std::size_t Reader::read(std::span<std::byte> buffer) {
  return state_->read({reinterpret_cast<std::uint8_t*>(buffer.data()), buffer.size()});
}

void Reader::restart() { state_->restart(); }

std::uint64_t Reader::consumed() const { return state_->consumed(); }

}  // namespace voraz::gzip
