#include "voraz/recover.hpp"

#include <gtest/gtest.h>

#include "codec/frames.hpp"
#include "support/tensor_files.hpp"

namespace voraz::test {
namespace {

// A frame, and where its parts lie.
struct Frame {
  explicit Frame(Data content, Format format = Format::vrz)
      : data(std::move(content)), packed(pack(data, {format})), starts(block_starts(packed)) {}

  [[nodiscard]] Data without(std::initializer_list<std::size_t> blocks) const {
    Data result = data;
    for (const std::size_t block : blocks) zero(result, block * kBlock, (block + 1) * kBlock);
    return result;
  }

  static void zero(Data& bytes, std::size_t from, std::size_t to) {
    std::fill(bytes.begin() + from, bytes.begin() + std::min(to, bytes.size()), 0);
  }

  Data data;
  Data packed;
  std::vector<std::size_t> starts;  // of each block, and then of the index
};

// Blocks that differ, and compress to little, so that a search through them is quick.
Data blocks_of(std::size_t size, std::uint64_t seed = 1) {
  Data data(size, static_cast<std::uint8_t>(seed));
  Random random(seed);
  for (std::size_t i = 0; i < size; i += 1 + random.below(4000)) data[i] = random.byte();
  return data;
}

struct Recovered : Recovery {
  explicit Recovered(const Data& packed, const DecompressOptions& options = {}) {
    static_cast<Recovery&>(*this) =
        recover(reader_of(packed), packed.size(), append_to(data), options);
    EXPECT_EQ(size, data.size());
  }

  // Such as "1-3 5-5?", in blocks.
  [[nodiscard]] std::string losses() const {
    std::string text;
    for (const LostRange& range : lost) {
      text += (text.empty() ? "" : " ") + std::to_string(range.offset / kBlock) + "-" +
              std::to_string((range.offset + range.size + kBlock - 1) / kBlock) +
              (range.size_is_known ? "" : "?");
    }
    return text;
  }

  Data data;
};

TEST(Recover, SoundDataHasNothingToReport) {
  const Data data = blocks_of(2 * kBlock);
  const Recovered recovered(pack(data) + pack({}) + pack(data, {Format::vrz1}) + Data(9000), {3});
  EXPECT_TRUE(recovered.data == data + data);
  EXPECT_TRUE(recovered.lost.empty() && recovered.warnings.empty());
}

TEST(Recover, AFlippedByteCostsAtMostItsBlock) {
  const Data before = sample("text", 200);
  const Data after = sample("dna", 300);
  for (const Format format : {Format::vrz, Format::vrz1}) {
    const Frame frame(sample("steep", 150), format);
    for (std::size_t at = 0; at < frame.packed.size(); ++at) {
      Data damaged = frame.packed;
      damaged[at] ^= 3;
      const Recovered recovered(pack(before) + damaged + pack(after));
      const bool is_in_block = at >= frame.starts[0] && at < frame.starts[1];
      ASSERT_TRUE(recovered.data ==
                  before + (is_in_block ? frame.without({0}) : frame.data) + after)
          << at;
      ASSERT_EQ(recovered.lost.size(), is_in_block ? 1 : 0) << at;
      ASSERT_FALSE(recovered.warnings.empty()) << at;
      if (!is_in_block) continue;
      EXPECT_EQ(recovered.lost[0].offset, before.size());
      EXPECT_EQ(recovered.lost[0].size, frame.data.size());
    }
  }
}

TEST(Recover, PlacesBlocksWithoutHeadersOrIndex) {
  const Frame frame(blocks_of(5 * kBlock + 1000));
  for (const std::size_t cut : {0, 13}) {
    Data damaged = part(frame.packed, 0, frame.packed.size() - cut);
    Frame::zero(damaged, 0, 20);
    Frame::zero(damaged, frame.starts[3] - 5, frame.starts[4] + 8);
    const Recovered recovered(damaged, {2});
    EXPECT_TRUE(recovered.data == frame.without({0, 2, 3, 4}));
    EXPECT_EQ(recovered.losses(), "0-1 2-5");
  }
}

TEST(Recover, PlacesBlocksWhenBytesAreDroppedAddedOrMoved) {
  const Frame frame(blocks_of(4 * kBlock + 1000));
  const auto span = [&](std::size_t from, std::size_t to) { return part(frame.packed, from, to); };
  const std::vector<std::size_t>& at = frame.starts;
  const std::size_t end = frame.packed.size();

  const Recovered dropped(span(0, at[1] + 40) + span(at[2] + 40, end));
  EXPECT_TRUE(dropped.data == frame.without({1, 2}));
  EXPECT_EQ(dropped.losses(), "1-3");
  for (const Data& complete :
       {span(0, at[2]) + sample("noise", 5000) + span(at[2], end),
        span(0, at[3]) + span(at[1], end),
        span(0, at[1]) + span(at[2], at[3]) + span(at[1], at[2]) + span(at[3], end)}) {
    const Recovered recovered(complete);
    EXPECT_TRUE(recovered.data == frame.data);
    EXPECT_EQ(recovered.losses(), "");
    EXPECT_FALSE(recovered.warnings.empty());
  }
}

TEST(Recover, WarnsOfMissingPartsThatHeldNoData) {
  const Frame frame(Data(kBlock, 'x'));
  const std::size_t end = frame.packed.size();
  for (const Data& damaged :
       {part(frame.packed, 5, end),
        part(frame.packed, 0, frame.starts[1]) + part(frame.packed, frame.starts[2], end)}) {
    const Recovered recovered(damaged);
    EXPECT_TRUE(recovered.data == frame.data && recovered.lost.empty());
    EXPECT_EQ(recovered.warnings.size(), 1);
  }
}

TEST(Recover, FindsABlockFarFromTheLast) {
  const Frame frame(Data(40 * kBlock + 9, 'x'));
  const Recovered recovered(part(frame.packed, 0, frame.starts[1]) +
                            part(frame.packed, frame.starts[38], frame.starts[41]));
  EXPECT_EQ(recovered.losses(), "1-38");
  EXPECT_EQ(recovered.size, frame.data.size());
}

TEST(Recover, SaysWhenTheSizeOfALossIsUnknown) {
  const Frame first(blocks_of(2 * kBlock + 1000));
  const Frame second(blocks_of(3 * kBlock + 50, 2));
  const Data cut = part(first.packed, 0, first.starts[1] + 30);
  const Data start = part(first.data, 0, kBlock);

  const Recovered truncated(cut);
  EXPECT_TRUE(truncated.data == start);
  EXPECT_EQ(truncated.losses(), "1-1?");

  const Recovered resumed(cut + second.packed);
  EXPECT_TRUE(resumed.data == start + second.data);
  EXPECT_EQ(resumed.losses(), "1-1?");

  // The second frame's blocks could pass for the first's, until its index disowns those.
  const Recovered merged(cut + part(second.packed, second.starts[2] - 9, second.packed.size()));
  EXPECT_TRUE(merged.data == start + second.without({0, 1}));
  EXPECT_EQ(merged.losses(), "1-3?");

  EXPECT_EQ(Recovered(first.packed + Data(500) + second.packed).lost.size(), 1);
  EXPECT_EQ(Recovered(first.packed + part(second.packed, 0, 3)).lost.size(), 1);
  EXPECT_EQ(Recovered(first.packed + Data{'\n'}).lost.size(), 0);
}

TEST(Recover, PassesOverFramesThatAreStoredInside) {
  const Frame frame(sample("noise", 1000) + pack(sample("text", 99)) + sample("noise", kBlock));
  for (const auto& [flipped, cut] : {std::pair{6, 0}, {100, 1}}) {
    Data damaged = part(frame.packed, 0, frame.packed.size() - cut);
    damaged[flipped] ^= 0xFF;
    EXPECT_TRUE(Recovered(damaged).data == frame.without({0}));
  }
}

TEST(Recover, NamesTheTensorsThatAreTouched) {
  const auto file = [](const std::string& prefix) {
    const std::string half(kBlock / 2, 'w');
    std::vector<NamedTensor> tensors;
    for (const char* name : {"a", "b", "c", "d", "e", "f"}) {
      tensors.push_back({prefix + name, "U8", {half.size()}, half});
    }
    return to_data(safetensors_file(tensors));
  };
  const Frame first(file("1"));
  const Frame second(file("2"));
  Data damaged = first.packed + part(second.packed, 0, second.starts[2] + 3);
  damaged[first.starts[1] + 7] ^= 1;
  const Recovered recovered(damaged);
  ASSERT_EQ(recovered.lost.size(), 2);
  EXPECT_EQ(recovered.lost[0].tensors, (std::vector<std::string>{"1b", "1c", "1d"}));
  EXPECT_EQ(recovered.lost[1].tensors, (std::vector<std::string>{"2d", "2e", "2f"}));
}

TEST(Recover, ReadsAroundBadSectors) {
  const Frame frame(sample("noise", 2 * kBlock + 9000));
  const ReadAt disk = [&](std::uint64_t offset, std::span<std::byte> buffer) {
    if (offset <= 600'000 && offset + buffer.size() > 600'000)
      throw Error(ErrorKind::io, "bad sector");
    reader_of(frame.packed)(offset, buffer);
  };
  Data data;
  EXPECT_EQ(recover(disk, frame.packed.size(), append_to(data)).warnings.front(), "bad sector");
  EXPECT_TRUE(data == frame.without({1}));
}

TEST(Recover, GivesGzipUpToItsFault) {
  const Data data = sample("text", 5000);
  const Data member = pack(data, {Format::gzip});
  EXPECT_EQ(Recovered(member).losses(), "");
  const Recovered recovered(member + part(member, 0, 8));
  EXPECT_TRUE(recovered.data == data);
  EXPECT_EQ(recovered.losses(), "0-1?");
}

TEST(Recover, RefusesWhatItCannotKnow) {
  const Data packed = pack(Data(2 * kBlock));
  EXPECT_EQ(kind_of([] { Recovered(sample("text", 5000)); }), ErrorKind::foreign);
  EXPECT_EQ(kind_of([&] { Recovered(part(packed, 0, 4) + Data(50, 3)); }), ErrorKind::unsupported);
  EXPECT_EQ(kind_of([&] { Recovered(packed, {.max_size = kBlock}); }), ErrorKind::limit);
}

// Whatever the damage, each block of a lone frame comes back right or is reported as lost.
TEST(Recover, NeverGivesWrongBytesForRight) {
  const Frame frame(blocks_of(3 * kBlock + 70'000));
  Random random(7);
  for (int round = 0; round < 25; ++round) {
    Data damaged = frame.packed;
    std::vector<bool> is_hit(4);
    for (std::size_t burst = 1 + random.below(2); burst > 0; --burst) {
      const std::size_t from = frame.starts[random.below(5)] + random.below(30) - 5;
      for (std::size_t at = from; at < std::min(from + 1 + random.below(40), damaged.size());
           ++at) {
        damaged[at] = static_cast<std::uint8_t>(~frame.packed[at]);
        for (std::size_t i = 0; i < 4; ++i)
          is_hit[i] = is_hit[i] || (at >= frame.starts[i] && at < frame.starts[i + 1]);
      }
    }
    Data expected = frame.data;
    for (std::size_t i = 0; i < 4; ++i) {
      if (is_hit[i]) Frame::zero(expected, i * kBlock, (i + 1) * kBlock);
    }
    Recovered recovered(damaged);
    if (!recovered.lost.empty() && !recovered.lost.back().size_is_known)
      recovered.data.resize(expected.size());
    ASSERT_TRUE(recovered.data == expected) << round << ": " << recovered.losses();
    ASSERT_EQ(recovered.lost.empty(), expected == frame.data) << round;
  }
}

}  // namespace
}  // namespace voraz::test
