#include <gtest/gtest.h>

#include <memory>

#include "codec/frames.hpp"
#include "codec/guarded.hpp"
#include "voraz/block.h"
#include "voraz/voraz.h"

namespace voraz::test {
namespace {

TEST(CApi, BuffersOfExactSizeSuffice) {
  for (const DataShape& shape : shapes()) {
    for (const std::size_t size :
         {std::size_t{0}, std::size_t{1}, std::size_t{9000}, kBlock + 77}) {
      const Data data = shape(size);
      const Data expected = pack(data);
      ASSERT_LE(expected.size(), voraz_compress_bound(size));
      const Guarded input(data, Edge::end);
      const Guarded packed(expected.size(), Edge::end);
      const Guarded restored(size, Edge::end);
      std::size_t written = 1;
      ASSERT_EQ(voraz_compress(input.span.data(), size, packed.span.data() + 1, expected.size() - 1,
                               &written),
                VORAZ_OUTPUT_TOO_SMALL);
      ASSERT_EQ(written, 0);
      ASSERT_EQ(
          voraz_compress(input.span.data(), size, packed.span.data(), expected.size(), &written),
          VORAZ_OK);
      ASSERT_TRUE(to_data(packed.span.first(written)) == expected);
      if (size > 0) {
        ASSERT_EQ(voraz_decompress(packed.span.data(), expected.size(), restored.span.data() + 1,
                                   size - 1, &written),
                  VORAZ_OUTPUT_TOO_SMALL);
      }
      ASSERT_EQ(voraz_decompress(packed.span.data(), expected.size(), restored.span.data(), size,
                                 &written),
                VORAZ_OK);
      ASSERT_TRUE(to_data(restored.span.first(written)) == data);
    }
  }
}

TEST(CApi, StatusesNameTheFailure) {
  Data packed(voraz_compress_bound(0));
  std::size_t written = 0;
  std::uint64_t size = 1;
  ASSERT_EQ(voraz_compress(nullptr, 0, packed.data(), packed.size(), &written), VORAZ_OK);
  packed.resize(written);
  EXPECT_EQ(voraz_decompressed_size(packed.data(), packed.size(), &size), VORAZ_OK);
  EXPECT_EQ(size, 0);
  const auto status = [&](const Data& input) {
    return voraz_decompress(input.data(), input.size(), nullptr, 0, &written);
  };
  EXPECT_EQ(status(packed), VORAZ_OK);
  EXPECT_EQ(status({}), VORAZ_TRUNCATED);
  EXPECT_EQ(status(packed + Data(1)), VORAZ_OK);
  EXPECT_EQ(status(packed + Data{1}), VORAZ_DAMAGED);
  EXPECT_EQ(status(Data(40)), VORAZ_FOREIGN);
  packed[4] = 3;
  EXPECT_EQ(status(packed), VORAZ_UNSUPPORTED);
  EXPECT_EQ(voraz_compress(nullptr, 1, packed.data(), packed.size(), &written),
            VORAZ_INVALID_ARGUMENT);
  EXPECT_EQ(voraz_compress("", 0, packed.data(), packed.size(), nullptr), VORAZ_INVALID_ARGUMENT);
  EXPECT_EQ(voraz_compress_bound(SIZE_MAX - 5), SIZE_MAX);
}

class BareBlock : public testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(voraz_coder_create(50000, &coder_), VORAZ_OK); }

  void TearDown() override {
    voraz_coder_free(coder_);
    voraz_table_free(table_);
  }

  std::size_t round_trip(const Data& data, const voraz_table* table) {
    Data packed(data.size());
    Data restored(data.size());
    std::size_t size = 0;
    EXPECT_EQ(voraz_block_compress(coder_, table, data.data(), data.size(), packed.data(),
                                   packed.size(), &size),
              VORAZ_OK);
    EXPECT_EQ(voraz_block_decompress(coder_, table, packed.data(), size, restored.data(),
                                     restored.size()),
              VORAZ_OK);
    EXPECT_TRUE(restored == data);
    return size;
  }

  voraz_coder* coder_ = nullptr;
  voraz_table* table_ = nullptr;
};

TEST_F(BareBlock, NeverGrows) {
  EXPECT_EQ(round_trip({}, nullptr), 0);
  EXPECT_EQ(round_trip(sample("noise", 50000), nullptr), 50000);
  EXPECT_LT(round_trip(sample("dna", 50000), nullptr), 12500 + 250);
}

TEST_F(BareBlock, SavedTableServesManyBlocks) {
  std::uint64_t counts[256] = {};
  for (const std::uint8_t byte : sample("text", 200000)) counts[byte] += std::uint64_t{1} << 40;
  ASSERT_EQ(voraz_table_create(counts, &table_), VORAZ_OK);
  std::uint8_t saved[VORAZ_TABLE_MAX_SAVED_SIZE];
  std::size_t size = 0;
  EXPECT_EQ(voraz_table_save(table_, saved, 3, &size), VORAZ_OUTPUT_TOO_SMALL);
  ASSERT_EQ(voraz_table_save(table_, saved, sizeof saved, &size), VORAZ_OK);
  voraz_table_free(table_);
  EXPECT_EQ(voraz_table_load(saved, size - 1, &table_), VORAZ_DAMAGED);
  ASSERT_EQ(voraz_table_load(saved, size, &table_), VORAZ_OK);

  EXPECT_LT(round_trip(sample("text", 300), table_) + 10, round_trip(sample("text", 300), nullptr));
  EXPECT_LT(round_trip(sample("text", 50000), table_), 31000);
  EXPECT_EQ(round_trip(sample("broad", 50000), table_),
            round_trip(sample("broad", 50000), nullptr));
}

TEST_F(BareBlock, RefusesMisuse) {
  Data data(50001);
  Data out(50001);
  std::size_t size = 0;
  const std::uint64_t no_counts[256] = {};
  voraz_coder* too_large = nullptr;
  EXPECT_EQ(voraz_coder_create(VORAZ_BLOCK_MAX_SIZE + 1, &too_large), VORAZ_INVALID_ARGUMENT);
  EXPECT_EQ(voraz_table_create(no_counts, &table_), VORAZ_INVALID_ARGUMENT);
  EXPECT_EQ(voraz_block_compress(coder_, nullptr, data.data(), 50001, out.data(), 50001, &size),
            VORAZ_INVALID_ARGUMENT);
  EXPECT_EQ(voraz_block_compress(coder_, nullptr, data.data(), 100, out.data(), 99, &size),
            VORAZ_OUTPUT_TOO_SMALL);
  EXPECT_EQ(voraz_block_decompress(coder_, nullptr, data.data(), 101, out.data(), 100),
            VORAZ_DAMAGED);
}

}  // namespace
}  // namespace voraz::test
