// Calls the library as a program that was compiled against release 1.0 does. These are 1.0's
// declarations, so this file must not include today's.
#include <gtest/gtest.h>

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "voraz/error.hpp"

namespace voraz {

enum class Format { vrz, gzip };
enum class ElementType { detect, bytes, int16, int32, int64, bfloat16, float16, float32, float64 };
enum class ByteOrder { little, big };

struct Element {
  ElementType type = ElementType::detect;
  ByteOrder order = ByteOrder::little;
};

struct CompressOptions {
  Format format = Format::vrz;
  Element element = {};
  unsigned threads = 1;
};

struct DecompressOptions {
  unsigned threads = 1;
  std::uint64_t max_size = UINT64_MAX;
};

struct Totals {
  std::uint64_t read = 0;
  std::uint64_t written = 0;
};

using Input = std::span<const std::byte>;
using Source = std::function<std::size_t(std::span<std::byte>)>;
using Sink = std::function<void(Input)>;

std::size_t compress(Input, std::span<std::byte>, const CompressOptions&);
std::size_t decompress(Input, std::span<std::byte>, const DecompressOptions&);
std::vector<std::byte> compress(Input, const CompressOptions&);
std::vector<std::byte> decompress(Input, const DecompressOptions&);
std::uint64_t decompressed_size(Input, const DecompressOptions&);
Totals compress_stream(const Source&, const Sink&, const CompressOptions&);
Totals decompress_stream(const Source&, const Sink&, const DecompressOptions&);

class Compressor {
 public:
  Compressor(Sink, const CompressOptions&);
  ~Compressor();
  void write(Input);
  Totals finish();

 private:
  [[maybe_unused]] void* state_;
};

class Decompressor {
 public:
  Decompressor(Source, const DecompressOptions&);
  ~Decompressor();
  std::size_t read(std::span<std::byte>);

 private:
  [[maybe_unused]] void* state_;
};

namespace {

Source source_of(Input input) {
  return [input](std::span<std::byte> buffer) mutable {
    const std::size_t size = std::min(input.size(), buffer.size());
    std::copy_n(input.begin(), size, buffer.begin());
    input = input.subspan(size);
    return size;
  };
}

TEST(Release10, ItsSymbolsStillWork) {
  const std::vector<std::byte> data(5000, std::byte{7});
  const CompressOptions gzip = {.format = Format::gzip};
  const std::vector<std::byte> packed = compress(data, gzip);
  EXPECT_EQ(packed[0], std::byte{0x1F});
  std::vector<std::byte> room(9000);
  EXPECT_EQ(compress(data, room, gzip), packed.size());
  EXPECT_EQ(compress_stream(
                source_of(data), [](Input) {}, gzip)
                .written,
            packed.size());
  Compressor compressor([](Input) {}, gzip);
  compressor.write(data);
  EXPECT_EQ(compressor.finish().written, packed.size());

  EXPECT_EQ(decompress(packed, DecompressOptions()), data);
  EXPECT_EQ(decompress(packed, room, {}), data.size());
  EXPECT_EQ(decompress_stream(source_of(packed), [](Input) {}, {}).written, data.size());
  EXPECT_EQ(Decompressor(source_of(packed), {}).read(room), data.size());
  EXPECT_THROW(decompressed_size(packed, {.max_size = 4999}), Error);
}

}  // namespace
}  // namespace voraz
