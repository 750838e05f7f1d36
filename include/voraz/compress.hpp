// Compression of whole buffers and of streams. Failures throw voraz::Error.
//
// The bytes written depend only on the input, the format and the element type: never on the CPU,
// the number of threads or the way in which a stream is delivered.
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

enum class Format { vrz, gzip };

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

struct CompressOptions {
  Format format = Format::vrz;
  Element element = {};  // ignored by gzip
  unsigned threads = 1;  // 0 means every usable core
};

struct DecompressOptions {
  unsigned threads = 1;                                                // 0 means every usable core
  std::uint64_t max_size = std::numeric_limits<std::uint64_t>::max();  // of the restored data
};

// "1.0.0"
VORAZ_API std::string_view version() noexcept;

// The kernel set in use: "scalar", "avx2", "avx512" or "neon". The environment variable VORAZ_ISA
// forces one; if this CPU lacks it, this and every codec call fail with ErrorKind::unsupported.
VORAZ_API std::string_view instruction_set();

// Buffers. Input and output must not overlap, and need no padding. Decompression reads .vrz and
// gzip alike, and any number of frames or members one after another.

// A capacity with which compress() cannot run out of room.
VORAZ_API std::size_t compress_bound(std::size_t size, Format format = Format::vrz) noexcept;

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
// end of each member.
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

  // Fills `buffer`, unless the data ends first. Returns the bytes written.
  std::size_t read(std::span<std::byte> buffer);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace voraz
