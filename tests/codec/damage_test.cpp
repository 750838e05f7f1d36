#include <gtest/gtest.h>

#include "codec/fixtures.hpp"
#include "codec/frames.hpp"
#include "codec/plain_decoder.hpp"
#include "support/memory_limit.hpp"
#include "voraz/archive.hpp"

namespace voraz::test {
namespace {

using testing::IsSubstring;

Data read_whole_archive(const Data& packed, const Base* base = nullptr) {
  const Archive archive(bytes(packed), base);
  Data restored;
  archive.read(0, archive.size(), append_to(restored));
  return restored;
}

bool restores_with_a_warning(const Data& packed, const Data& expected, const Base* base = nullptr) {
  return Archive(bytes(packed)).warnings().size() == 1 &&
         read_whole_archive(packed, base) == expected;
}

// A frame of three full blocks and a short one, in pieces.
struct Pieces {
  Pieces() {
    const std::vector<std::size_t> starts = block_starts(packed);
    for (std::size_t i = 0; i < 4; ++i) blocks[i] = part(packed, starts[i], starts[i + 1]);
  }

  // With an index that agrees with the given blocks, so that only their own checksums can object.
  [[nodiscard]] Data join(const std::vector<int>& order) const {
    Data frame = part(packed, 0, 5);
    Data index;
    std::uint64_t size = 0;
    for (const int i : order) {
      frame = frame + blocks[i];
      index = index + part(blocks[i], 3, 6) + Data(1) + part(blocks[i], 6, 10);
      size += i < 3 ? kBlock : 1000;
    }
    plain::append(index, size, 8);
    plain::append(index, plain::crc32c(index), 4);
    return frame + index;
  }

  Data packed = pack(sample("very_sparse", 3 * kBlock + 1000));
  Data blocks[4];
};

TEST(Damage, EveryFlippedBitAndEveryCutIsRefused) {
  // Sanitizers are too slow for every bit. This step still reaches every byte.
  constexpr std::size_t kStep = kSanitized ? 7 : 1;
  for (const Fixture& fixture : frame_fixtures()) {
    SCOPED_TRACE(fixture.name);
    Data packed = fixture.load();
    const Base base = fixture.open_base();
    std::vector<std::byte> room(fixture.restored.size());
    for (std::size_t bit = 0; bit < 8 * packed.size(); bit += kStep) {
      packed[bit / 8] ^= 1U << bit % 8;
      const auto kind = kind_of([&] { decompress(bytes(packed), room, {.base = &base}); });
      ASSERT_TRUE(kind.has_value() && kind != ErrorKind::output_too_small &&
                  kind != ErrorKind::wrong_base)
          << bit;
      packed[bit / 8] ^= 1U << bit % 8;
    }
    for (std::size_t size = 0; size < packed.size(); ++size) {
      const Data cut = part(packed, 0, size);
      ASSERT_EQ(kind_of([&] { unpack(cut, {.base = &base}); }), ErrorKind::truncated) << size;
      if (size + 12 + 8 * ((room.size() + kBlock - 1) / kBlock) >= packed.size()) {
        ASSERT_TRUE(restores_with_a_warning(cut, fixture.restored, &base)) << size;
      } else {
        ASSERT_EQ(kind_of([&] { read_whole_archive(cut, &base); }), ErrorKind::truncated) << size;
      }
    }
  }
}

TEST(Damage, RangeReadsRefuseEveryFlippedBitOutsideAnIndex) {
  const Data data = sample("text", 300) + Data(kBlock);
  Data packed;
  std::vector<bool> is_index;
  for (const Data& content : {sample("text", 300), Data(kBlock), Data()}) {
    packed = packed + pack(content);
    is_index.resize(packed.size() - (content.empty() ? 12 : 20), false);
    is_index.resize(packed.size(), true);
  }
  for (std::size_t bit = 0; bit < 8 * packed.size(); ++bit) {
    packed[bit / 8] ^= 1U << bit % 8;
    ASSERT_TRUE(is_index[bit / 8] ? restores_with_a_warning(packed, data)
                                  : error_of([&] { read_whole_archive(packed); }).has_value())
        << bit;
    packed[bit / 8] ^= 1U << bit % 8;
  }
}

TEST(Damage, DroppedRepeatedAndSwappedBlocksAreRefused) {
  const Pieces pieces;
  ASSERT_TRUE(pieces.join({0, 1, 2, 3}) == pieces.packed);
  for (const std::vector<int>& order : {std::vector{0, 2, 3},
                                        {1, 2, 3},
                                        {0, 1, 3},
                                        {0, 1, 1, 2, 3},
                                        {1, 0, 2, 3},
                                        {0, 1, 3, 2},
                                        {0, 1, 2}}) {
    const Data frame = pieces.join(order);
    EXPECT_TRUE(error_of([&] { unpack(frame); }));
    EXPECT_TRUE(error_of([&] { read_whole_archive(frame); }));
    EXPECT_FALSE(plain::decode_file(frame));
  }
}

TEST(Damage, BlockFromAnotherFileIsRefused) {
  const Data ours = pack(Data(kBlock + 9, 'a'));
  const Data theirs = pack(Data(kBlock + 9, 'b'));
  const std::size_t first_block_end = 5 + 10 + ours[8];
  const Data spliced = part(theirs, 0, first_block_end) + part(ours, first_block_end, ours.size());
  EXPECT_PRED_FORMAT2(IsSubstring, "does not match the blocks",
                      message_of([&] { unpack(spliced); }));
  EXPECT_PRED_FORMAT2(IsSubstring, "does not match the index",
                      message_of([&] { read_whole_archive(spliced); }));
}

TEST(Damage, LyingIndexWithAGoodChecksumIsNotBelieved) {
  const Pieces pieces;
  const Data data = unpack(pieces.packed);
  const std::size_t start = pieces.packed.size() - 4 * 8 - 12;
  for (std::size_t bit = 0; bit < 8 * (4 * 8 + 8); ++bit) {
    Data index = part(pieces.packed, start, pieces.packed.size() - 4);
    index[bit / 8] ^= 1U << bit % 8;
    plain::append(index, plain::crc32c(index), 4);
    const Data frame = part(pieces.packed, 0, start) + index;
    ASSERT_EQ(kind_of([&] { unpack(frame); }), ErrorKind::damaged) << bit;
    ASSERT_TRUE(kind_of([&] { read_whole_archive(frame); }) == ErrorKind::damaged ||
                restores_with_a_warning(frame, data))
        << bit;
  }
}

TEST(Damage, ClaimedSizeIsNotBelievedWithoutTheData) {
  Data frame = part(pack({}), 0, 5);
  Data index;
  for (int i = 0; i < 100'000; ++i) {
    plain::append(frame, kBlock, 6);
    plain::append(frame, 0, 4);
    plain::append(index, 0, 8);
  }
  plain::append(index, 100'000 * kBlock, 8);
  plain::append(index, plain::crc32c(index), 4);
  frame = frame + Data(10) + index;
  EXPECT_EQ(kind_of([&] { decompressed_size(bytes(frame)); }), ErrorKind::damaged);
  EXPECT_EQ(kind_of([&] { unpack(frame); }), ErrorKind::damaged);
}

TEST(Damage, MessagesNameTheCauseAndTheOffset) {
  const Data packed = pack(sample("noise", 100));
  const auto message = [](const Data& input) { return message_of([&] { unpack(input); }); };
  const auto changed = [&](std::size_t at, std::uint8_t value) {
    Data copy = packed;
    copy[at] = value;
    return copy;
  };
  EXPECT_EQ(message(changed(50, ~packed[50])),
            "the data is damaged: the block at byte 5 fails its checksum");
  EXPECT_EQ(message(changed(7, 9)),
            "the data is damaged: the block at byte 5 declares impossible sizes");
  EXPECT_EQ(message(part(packed, 0, 60)),
            "the data is truncated: it ends at byte 60, short of a whole block");
  EXPECT_EQ(message(packed + Data{0, 0, 1}),
            "the data is damaged: junk at byte 135 follows the last frame");
  EXPECT_PRED_FORMAT2(IsSubstring, "written by a newer Voraz", message(changed(4, 3)));
  EXPECT_PRED_FORMAT2(IsSubstring, "a zstd file", message({0x28, 0xB5, 0x2F, 0xFD, 0, 0}));
  EXPECT_PRED_FORMAT2(IsSubstring, "an xz file", message({0xFD, '7', 'z', 'X', 'Z', 0}));
  EXPECT_PRED_FORMAT2(IsSubstring, "a zip file", message({'P', 'K', 3, 4, 0, 0}));
  EXPECT_EQ(kind_of([] { unpack({'h', 'i'}); }), ErrorKind::foreign);
}

TEST(Damage, AllBeforeAFaultIsDelivered) {
  const Data data = sample("text", kBlock + 5000);
  for (const Format format : {Format::vrz, Format::gzip}) {
    const Data whole = pack(data, {format});
    for (const Data& damaged : {whole + Data(9, 'j'), part(whole, 0, whole.size() - 1)}) {
      Data streamed;
      EXPECT_TRUE(
          error_of([&] { decompress_stream(dribble(damaged, 9999), append_to(streamed), {3}); }));
      EXPECT_TRUE(streamed == data);

      Data pulled;
      std::vector<std::byte> buffer(2 * kBlock);
      Decompressor reader(dribble(damaged, 9999));
      EXPECT_TRUE(error_of([&] {
        while (const std::size_t size = reader.read_some(buffer))
          append_to(pulled)({buffer.data(), size});
      }));
      EXPECT_TRUE(pulled == data);
      // A short count from read() means a sound end.
      EXPECT_TRUE(error_of([&] { Decompressor(dribble(damaged, 9999)).read(buffer); }));
    }
  }
}

TEST(Damage, NothingFromOrAfterABadBlockIsDelivered) {
  const Pieces pieces;
  Data frame = pieces.packed;
  frame[5 + pieces.blocks[0].size() + 6] ^= 1;
  for (const unsigned threads : {1, 4}) {
    Data out;
    EXPECT_EQ(kind_of([&] { decompress_stream(dribble(frame, 99), append_to(out), {threads}); }),
              ErrorKind::damaged);
    EXPECT_EQ(out.size(), kBlock);
  }
  Decompressor reader(dribble(frame, 99));
  std::vector<std::byte> buffer(kBlock);
  EXPECT_EQ(reader.read(buffer), kBlock);
  EXPECT_EQ(kind_of([&] { reader.read(buffer); }), ErrorKind::damaged);
  EXPECT_EQ(kind_of([&] { reader.read(buffer); }), ErrorKind::damaged);
}

}  // namespace
}  // namespace voraz::test
