// Compression of whole buffers and of streams. Failures throw voraz::Error.
//
// The bytes written depend only on the input and the options: never on the CPU, the number of
// threads or the way in which a stream is delivered.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "voraz/error.hpp"
#include "voraz/export.h"

namespace voraz {

class Base;  // voraz/base.hpp

// `vrz` is the newest version of the format, and `vrz1` the one that release 1.0 reads.
enum class Format { vrz, gzip, vrz1 };

// What the input is an array of. It affects the size and the speed, never the restored bytes.
// Signed and unsigned integers are alike, and `bytes` covers every one-byte type.
enum class ElementType { detect, bytes, int16, int32, int64, bfloat16, float16, float32, float64 };
enum class ByteOrder { little, big };

struct Element {
  ElementType type = ElementType::detect;
  ByteOrder order = ByteOrder::little;

  friend bool operator==(const Element&, const Element&) = default;
};

// Reads names such as "bf16", "float32", "u8", "i16be" and "auto". The error lists the choices.
VORAZ_API Element parse_element(std::string_view name);

// Levels 1 to 3 are fast, 4 to 6 the default, and 7 to 9 the smallest.
inline constexpr int kFastestLevel = 1;
inline constexpr int kDefaultLevel = 5;
inline constexpr int kBestLevel = 9;

// Options borrow their spans and base for the call that takes them, and constructors make copies.
// The tags keep these layouts apart from release 1.0's, which the shared library still accepts.
struct [[gnu::abi_tag("v2")]] CompressOptions {
  Format format = Format::vrz;
  Element element = {};  // ignored by gzip
  unsigned threads = 1;  // 0 means every usable core
  int level = kDefaultLevel;
  // Of the array of `element` that the input is, slowest axis first. Like `element`, it is a hint.
  std::span<const std::uint64_t> shape = {};
  // If the input is an array of packed records, their fields in order. Each byte of padding or text
  // is a field of type `bytes`. Also a hint.
  std::span<const Element> fields = {};
  const Base* base = nullptr;  // only for Format::vrz
};

struct [[gnu::abi_tag("v2")]] DecompressOptions {
  unsigned threads = 1;                                                // 0 means every usable core
  std::uint64_t max_size = std::numeric_limits<std::uint64_t>::max();  // of the restored data
  const Base* base = nullptr;  // ignored by data that needs none
};

// Such as "1.1.0".
VORAZ_API std::string_view version() noexcept;

// The kernel set in use: "scalar", "avx2", "avx512" or "neon". The environment variable VORAZ_ISA
// forces one; if this CPU lacks it, this and every codec call fail with ErrorKind::unsupported.
VORAZ_API std::string_view instruction_set();

// Buffers. Input and output must not overlap, and need no padding. Decompression reads .vrz and
// gzip alike, and any number of frames or members one after another, and then any zeros.

// A capacity with which compress() cannot run out of room. With a base, only the second will do.
VORAZ_API std::size_t compress_bound(std::size_t size, Format format = Format::vrz) noexcept;
VORAZ_API std::size_t compress_bound(std::size_t size, const CompressOptions& options) noexcept;

// Both return the bytes written, and may use the rest of `output` as scratch space.
VORAZ_API std::size_t compress(std::span<const std::byte> input, std::span<std::byte> output,
                               const CompressOptions& options = {});
VORAZ_API std::size_t decompress(std::span<const std::byte> input, std::span<std::byte> output,
                                 const DecompressOptions& options = {});

VORAZ_API std::vector<std::byte> compress(std::span<const std::byte> input,
                                          const CompressOptions& options = {});
VORAZ_API std::vector<std::byte> decompress(std::span<const std::byte> input,
                                            const DecompressOptions& options = {});

// The size of the restored data. For .vrz it is added up from the checked block headers; gzip does
// not record it, and is decoded to find out.
VORAZ_API std::uint64_t decompressed_size(std::span<const std::byte> input,
                                          const DecompressOptions& options = {});

// Streams, in memory that does not grow with their length. With more than one thread the callbacks
// run on any of them: one read at a time and one write at a time, each in order. What they throw
// reaches the caller.

// Fills some of the buffer and returns how much. Returns 0 only at the end.
using Source = std::function<std::size_t(std::span<std::byte>)>;
// Takes all of the bytes.
using Sink = std::function<void(std::span<const std::byte>)>;

struct Totals {
  std::uint64_t read = 0;
  std::uint64_t written = 0;
};

VORAZ_API Totals compress_stream(const Source& source, const Sink& sink,
                                 const CompressOptions& options = {});
// A .vrz block reaches the sink only after its checksum has passed. gzip has one checksum, at the
// end of each member. All that was decoded before a failure has reached the sink.
VORAZ_API Totals decompress_stream(const Source& source, const Sink& sink,
                                   const DecompressOptions& options = {});

// Compression for callers who produce the data piece by piece.
class VORAZ_API Compressor {
 public:
  explicit Compressor(Sink sink, const CompressOptions& options = {});
  Compressor(Compressor&&) noexcept;
  Compressor& operator=(Compressor&&) noexcept;
  ~Compressor();

  void write(std::span<const std::byte> data);
  // Ends the frame. Without this call the output is incomplete, and readers refuse it.
  Totals finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

// Decompression, on the calling thread, for callers who consume the data piece by piece.
class VORAZ_API Decompressor {
 public:
  explicit Decompressor(Source source, const DecompressOptions& options = {});
  Decompressor(Decompressor&&) noexcept;
  Decompressor& operator=(Decompressor&&) noexcept;
  ~Decompressor();

  // Fills `buffer`, unless the data ends first. Returns the bytes written. A short count never
  // hides a failure: that throws, even if part of the buffer has been filled.
  std::size_t read(std::span<std::byte> buffer);
  // Fills some of `buffer`, and returns 0 only at the end. It throws only after delivering all that
  // was decoded before the failure.
  std::size_t read_some(std::span<std::byte> buffer);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace voraz
