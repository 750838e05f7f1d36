#include "gzip/writer.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <utility>
#include <vector>

#include "gzip/block_walker.hpp"
#include "gzip/streams.hpp"
#include "support/data.hpp"

namespace voraz::test {
namespace {

using gzip::kMaxChunkSize;
using gzip::kPieceSize;

std::string encoded(std::string_view chunk, const kernels::Kernels& kernels = kernels::active()) {
  const std::size_t bound = gzip::chunk_room(chunk.size());
  const std::string guard(128, 'G');
  std::string output = std::string(bound, '\xFF') + guard;
  const std::size_t size =
      gzip::encode_chunk(as_u8(chunk), reinterpret_cast<std::uint8_t*>(output.data()), kernels);
  EXPECT_EQ(output.substr(bound), guard);
  return output.substr(0, size);
}

std::string member(std::string_view data) {
  std::string file(gzip::kHeader.begin(), gzip::kHeader.end());
  std::uint32_t crc = 0;
  for (std::size_t at = 0; at < data.size(); at += kMaxChunkSize) {
    const std::string_view chunk = data.substr(at, kMaxChunkSize);
    file += encoded(chunk);
    crc = gzip::crc32_combine(crc, gzip::crc32(as_u8(chunk)), chunk.size());
  }
  const auto ending = gzip::ending(crc, data.size());
  return file.append(ending.begin(), ending.end());
}

std::vector<DeflateBlock> blocks_of(std::string_view chunk) {
  const std::string data = encoded(chunk);
  return BlockWalker(data).blocks();
}

// Counts that grow like Fibonacci's numbers, for which Huffman's code is far too deep.
std::string deep_code() {
  std::string data;
  std::size_t count = 1;
  std::size_t next = 2;
  for (char symbol = 0; symbol < 22; ++symbol, count = std::exchange(next, count + next)) {
    data.append(count, symbol);
  }
  std::shuffle(data.begin(), data.end(), std::mt19937(1));
  return data;
}

std::vector<std::string> sample_chunks() {
  std::vector<std::string> chunks = {deep_code(), noise(kMaxChunkSize),
                                     std::string(kMaxChunkSize, '\xFF')};
  for (std::size_t size = 1; size < 70; ++size) chunks.push_back(noise(size, 1 + size % 3));
  for (unsigned symbols = 1; symbols <= 256; ++symbols) chunks.push_back(noise(1500, symbols));
  for (const std::size_t size : {8191, 8192, 8193, 65'535, 65'536}) {
    chunks.push_back(noise(size));
    chunks.push_back(noise(size, 40, 100));
  }
  std::mt19937 random(7);
  for (int i = 0; i < 6; ++i) {
    std::string& mixed = chunks.emplace_back();
    while (mixed.size() < kMaxChunkSize) {
      const unsigned symbols = 1U << random() % 9;
      mixed += noise(random() % 30'000, symbols, i);
    }
    mixed.resize(kMaxChunkSize - i);
  }
  return chunks;
}

TEST(GzipWriter, ZlibAndTheReaderRestoreEverySample) {
  std::vector<std::string> samples = sample_chunks();
  samples.emplace_back();
  samples.push_back(noise(3 * kMaxChunkSize + 1, 11));
  for (const std::string& data : samples) {
    const std::string file = member(data);
    ASSERT_TRUE(zlib_gunzip(file, data.size()) == data) << data.size();
    ASSERT_TRUE(gunzip(file) == data) << data.size();
  }
}

TEST(GzipWriter, ChunksAreWholeBytesOfPortableBlocks) {
  for (const std::string& chunk : sample_chunks()) {
    const std::vector<DeflateBlock> blocks = blocks_of(chunk);
    std::size_t total = 0;
    for (const DeflateBlock& block : blocks) {
      total += block.size;
      ASSERT_FALSE(block.final);
      ASSERT_TRUE(block.stored || block.distance_lengths == std::vector<unsigned>(2, 1));
      const bool aligns_the_end = &block == &blocks.back() && block.first_bit % 8 != 0;
      ASSERT_TRUE(block.size != 0 || aligns_the_end);
    }
    ASSERT_EQ(total, chunk.size());
  }
}

TEST(GzipWriter, LimitsCodeLengths) {
  const std::vector<unsigned> lengths = blocks_of(deep_code()).at(0).literal_lengths;
  const unsigned longest = *std::max_element(lengths.begin(), lengths.end());
  EXPECT_LE(longest, kernels::kMaxPackedCodeBits);
  EXPECT_GE(longest, kernels::kMaxPackedCodeBits - 1);
}

TEST(GzipWriter, SplitsWhereTheStatisticsChangeAndStoresNoise) {
  const std::vector<DeflateBlock> blocks =
      blocks_of(noise(5 * kPieceSize, 20) + noise(9 * kPieceSize, 20, 50) + noise(3 * kPieceSize));
  ASSERT_EQ(blocks.size(), 3);
  EXPECT_EQ(blocks[0].size, 5 * kPieceSize);
  EXPECT_EQ(blocks[1].size, 9 * kPieceSize);
  EXPECT_FALSE(blocks[1].stored);
  EXPECT_TRUE(blocks[2].stored);
}

// Four byte values fill the counted start and all that is sampled, and noise the rest.
TEST(GzipWriter, MisleadingSamplesCostNoMoreThanStoring) {
  constexpr std::size_t kStride = 4 * kPieceSize;
  std::string chunk = noise(kMaxChunkSize, 4);
  const std::string hidden = noise(kMaxChunkSize);
  for (std::size_t i = kStride; i < chunk.size(); ++i) {
    if ((i % kStride + 255 - 111) % 255 >= kernels::kSampleWindow) chunk[i] = hidden[i];
  }
  EXPECT_TRUE(blocks_of(chunk).at(0).stored);
  EXPECT_LE(encoded(chunk).size(), chunk.size() + gzip::chunk_overhead(chunk.size()));
  EXPECT_TRUE(zlib_gunzip(member(chunk), chunk.size()) == chunk);
}

TEST(GzipWriter, EveryKernelSetWritesTheSameBytes) {
  for (const std::string& chunk : sample_chunks()) {
    const std::string expected = encoded(chunk, kernels::choose("scalar"));
    for (const kernels::KernelSet& set : kernels::kernel_sets()) {
      ASSERT_TRUE(!set.usable || encoded(chunk, *set.kernels) == expected) << set.kernels->name;
    }
  }
}

TEST(GzipWriter, CombinesChecksumsAsZlibDoes) {
  for (const std::int64_t size : {0LL, 1LL, 262'144LL, 0x1'2345'6789LL, 0x7FFF'FFFF'FFFF'FFFFLL}) {
    EXPECT_EQ(gzip::crc32_combine(0xDEADBEEF, 0x12345678, size),
              ::crc32_combine(0xDEADBEEF, 0x12345678, size));
  }
}

TEST(GzipWriter, CanterburyIsNoLargerThanUnderZlib) {
  if (!have_data()) GTEST_SKIP() << "the real data is absent";
  std::size_t ours = 0;
  std::size_t zlibs = 0;
  for (const auto& entry : std::filesystem::directory_iterator(data_folder() / "canterbury")) {
    const std::string data = read_file(entry.path());
    const std::string file = member(data);
    ASSERT_TRUE(zlib_gunzip(file, data.size()) == data) << entry.path();
    ours += file.size();
    zlibs += zlib_gzip(data, 6, nullptr, Z_HUFFMAN_ONLY).size();
  }
  EXPECT_GT(ours, 0);
  EXPECT_LE(ours, zlibs);
}

}  // namespace
}  // namespace voraz::test
