// Each rule of version 2, by a few bytes that keep it and a few that break it alone.
#include "runs/agreement.hpp"

namespace voraz::test {
namespace {

// The tags of runs that end their sequence.
enum Tag : std::uint8_t {
  kStored,
  kConstant,
  kStreams,
  kLanes,
  kSparse,
  kPlanes,
  kPeeled,
  kShort = 9,
  kFlat,
  kFloats,
  kMasked,
  kPredicted,
  kBased,
  kRecords
};
constexpr std::uint8_t kSized = 0x80;
// Gives the bytes 0 and 1 a codeword of one bit each. A lanes table takes a further zero byte.
constexpr std::uint8_t kTable = 0x05;

Data number(std::size_t value) {
  Data bytes;
  for (; value >= 128; value /= 128) bytes.push_back(static_cast<std::uint8_t>(value | 128));
  return bytes + Data{static_cast<std::uint8_t>(value)};
}

Data times(std::size_t count, const Data& data) {
  Data all;
  while (count-- > 0) all.insert(all.end(), data.begin(), data.end());
  return all;
}

struct Runs {
  std::size_t size;
  Data descriptors;
  Data raw = {};
  std::uint16_t lane_state = 0;     // the value A of all 32 lanes, or 0 for none
  std::size_t zeros_before = 1000;  // which make the block longer than its payload
};

std::optional<Data> restored(const Runs& runs, unsigned version = 2) {
  Data descriptors = runs.lane_state == 0 ? Data{0} : Data{1, 0};
  if (runs.zeros_before > 0) {
    descriptors = descriptors + Data{kConstant | kSized} + number(runs.zeros_before) + Data{0};
  }
  descriptors = descriptors + runs.descriptors;
  Data payload = runs.raw;
  for (int i = 0; runs.lane_state != 0 && i < 64; ++i) {
    plain::append(payload, i < 32 ? runs.lane_state : 0, 2);
  }
  payload = payload + descriptors;
  plain::append(payload, descriptors.size(), 2);

  const Coding coding = {.version = version, .base = {{1, 2, 3, 4, 5}, Data(140000, 7)}};
  const std::optional<Data> all =
      verdict_on(payload, runs.zeros_before + runs.size, coding).restored;
  if (!all) return std::nullopt;
  return to_data(std::span(*all).last(runs.size));
}

using Cases = std::vector<std::pair<const char*, Runs>>;

void expect_refused(const Cases& cases) {
  for (const auto& [fault, runs] : cases) {
    SCOPED_TRACE(fault);
    EXPECT_FALSE(restored(runs));
  }
}

void expect_only_in_version_2(const Runs& runs, const Data& expected) {
  EXPECT_EQ(restored(runs), expected);
  EXPECT_FALSE(restored(runs, 1));
}

TEST(Handmade, ShortLanes) {
  // Each lane holds the codewords 0, 0, 1 and 0.
  constexpr std::uint16_t kState = 0b1'0010;
  expect_only_in_version_2({128, {kShort, kTable, 0}, {}, kState}, times(32, {0, 0, 1, 0}));
  EXPECT_EQ(
      restored({130, {kShort, kTable, 34, 1, kConstant | kSized, 33, 7, kConstant, 8}, {}, kState}),
      times(32, {0, 0, 7, 0}) + Data({7, 8}));
  EXPECT_EQ(restored({2, {kShort, kTable, 2, kStored}, {5, 6}, 1}), Data({5, 6}));
  expect_refused({
      {"no lanes", {2, {kShort, kTable, 2, kStored}, {5, 6}}},
      {"fewer escaped bytes than the tail", {130, {kShort, kTable, 1, kConstant, 7}, {}, kState}},
      {"more escaped bytes than bytes", {2, {kShort, kTable, 3, 1, kConstant, 7}, {}, 1}},
      {"an escaped byte too few", {130, {kShort, kTable, 33, 1, kConstant, 7}, {}, kState}},
      {"an escaped byte too many", {130, {kShort, kTable, 35, 1, kConstant, 7}, {}, kState}},
      {"no words", {256, {kShort, kTable, 0}, {}, kState}},
      {"bits left over", {128, {kShort, kTable, 0}, {}, 2 * kState}},
      {"three codewords of one bit", {128, {kShort, 0x0D, 0, 0}, {}, kState}},
  });
}

TEST(Handmade, Flat) {
  const auto flat = [](const Data& rest) { return Data{kFlat, 1, 'a', 'b'} + rest; };
  expect_only_in_version_2({3, flat({0, 0}), {0b110}}, {'a', 'b', 'b'});
  EXPECT_EQ(restored({7, {kFlat, 2, 'a', 'b', 'c', 'd', 0, 0}, {0b11'10'01'00, 0b00'01'10'11}}),
            Data({'a', 'd', 'b', 'c', 'c', 'b', 'd'}));
  EXPECT_EQ(restored({4, flat({2, 2, kConstant, 1, kStored}), {0b0001, 'x', 'y'}}),
            Data({'b', 'x', 'a', 'y'}));
  EXPECT_EQ(restored({256, flat({2, 1, kStored, kConstant, 'x'}), Data(32) + Data{255, 0}}),
            Data(255, 'a') + Data{'x'});
  EXPECT_EQ(restored({256, flat({1, 0, kConstant, 255}), Data(32)}), Data(256, 'a'));
  expect_refused({
      {"0 bits", {3, {kFlat, 0, 'a', 0, 0}}},
      {"3 bits", {2, {kFlat, 3, 0, 1, 2, 3, 4, 5, 6, 7, 0, 0}, {0}}},
      {"8 bits", {1, Data{kFlat, 8} + Data(258), {0}}},
      {"equal symbols", {3, {kFlat, 1, 'a', 'a', 0, 0}, {0}}},
      {"descending symbols", {3, {kFlat, 1, 'b', 'a', 0, 0}, {0}}},
      {"a codeword past the end", {3, flat({0, 0}), {0b1000}}},
      {"too few raw bytes", {9, flat({0, 0}), {0}}},
      {"gaps and patches above the size", {3, flat({2, 2, kConstant, 0, kConstant, 'x'}), {0}}},
      {"a patch past the end", {3, flat({1, 1, kConstant, 3, kConstant, 'x'}), {0}}},
      {"a long gap to the end", {255, flat({1, 0, kConstant, 255}), Data(32)}},
      {"a patch on the second symbol", {3, flat({1, 1, kConstant, 1, kConstant, 'x'}), {0b010}}},
      {"a patch too few", {8, flat({2, 1, kConstant, 1, kConstant, 'x'}), {0}}},
      {"a patch too many", {8, flat({1, 2, kConstant, 1, kConstant, 'x'}), {0}}},
  });
}

TEST(Handmade, Floats) {
  const Data upper = {kShort, kTable, 1, kConstant, 0x80};
  expect_only_in_version_2({2, Data{kFloats, 2, 0} + upper, {0x81}, 1}, {0x40, 0xC0});
  EXPECT_EQ(restored({4, Data{kFloats, 20, 1} + upper, {0x06, 7, 8}, 1}), Data({7, 8, 0x01, 0xA1}));
  EXPECT_EQ(restored({4, Data{kFloats, 52, 1} + upper, {0x06, 7, 8}, 1}), Data({7, 8, 0x41, 0x21}));
  EXPECT_EQ(restored({128, {kFloats, 2, 0, kLanes, kTable, 0, 0}, Data(64, 2), 0b1'01}),
            times(32, {0x01, 0, 0x81, 0}));
  expect_refused({
      {"width 1", {1, Data{kFloats, 1, 0} + upper, {}, 1}},
      {"width 8", {8, Data{kFloats, 8, 0} + upper, Data(7), 1}},
      {"coded signs of floats that are not narrow", {2, Data{kFloats, 34, 0} + upper, {0}, 1}},
      {"an unknown flag", {2, Data{kFloats, 66, 0} + upper, {0}, 1}},
      {"half an element", {3, Data{kFloats, 2, 0} + upper, {0}, 1}},
      {"too few raw bytes", {4, Data{kFloats, 4, 0} + upper, {0, 0}, 1}},
      {"no lanes run", {2, {kFloats, 2, 0, kConstant, 1}, {0}, 1}},
      {"two runs",
       {4, Data{kFloats, 2, 0, kShort | kSized, 1, kTable, 1, kConstant, 1} + upper, {0, 0}, 1}},
      {"an escaped byte too many",
       {128, {kFloats, 2, 0, kLanes, kTable, 0, 33, 1, kConstant, 9}, Data(64), 0b1'01}},
  });
}

TEST(Handmade, Masked) {
  expect_only_in_version_2({6, {kMasked, 2, 8, 9, 1, kConstant, 0b010, kStored}, {1, 2}},
                           {8, 9, 1, 2, 8, 9});
  expect_refused({
      {"width 0", {6, {kMasked, 0, 0, kConstant, 0}}},
      {"width 1", {6, {kMasked, 1, 8, 0, kConstant, 0}}},
      {"width 3", {6, {kMasked, 3, 8, 8, 8, 0, kConstant, 0}}},
      {"width 16", {16, Data{kMasked, 16} + Data(16) + Data{0, kConstant, 0}}},
      {"half an element", {5, {kMasked, 2, 8, 9, 0, kConstant, 0}}},
      {"more others than elements", {6, {kMasked, 2, 8, 9, 4, kConstant, 0b1111, kConstant, 1}}},
      {"a bit too many", {6, {kMasked, 2, 8, 9, 1, kConstant, 0b011, kConstant, 1}}},
      {"a bit too few", {6, {kMasked, 2, 8, 9, 2, kConstant, 0b001, kConstant, 1}}},
      {"a bit past the end", {6, {kMasked, 2, 8, 9, 1, kConstant, 0b1000, kConstant, 1}}},
  });
}

TEST(Handmade, Predicted) {
  expect_only_in_version_2({4, {kPredicted, 1, 0, 1, 1, kStored}, {10, 1, 4, 13}}, {5, 4, 6, 255});
  EXPECT_EQ(restored({4, {kPredicted, 1, 0, 3, 1, 1, 9, kConstant, 2}}), Data({1, 3, 6, 10}));
  EXPECT_EQ(restored({4, {kPredicted, 18, 4, 1, 1, kStored}, {0x23, 0, 0x31, 0}}),
            Data({0, 0x13, 0xFF, 0xF4}));
  EXPECT_EQ(restored({8, {kPredicted, 8, 63, 1, 1, kConstant, 0xFF}}), Data(8, 0xFF));
  expect_refused({
      {"width 0", {4, {kPredicted, 0, 0, 1, 1, kConstant, 0}}},
      {"width 3", {6, {kPredicted, 3, 0, 1, 1, kConstant, 0}}},
      {"only the flag", {16, {kPredicted, 16, 0, 1, 1, kConstant, 0}}},
      {"an unknown flag", {4, {kPredicted, 33, 0, 1, 1, kConstant, 0}}},
      {"half an element", {3, {kPredicted, 2, 0, 1, 1, kConstant, 0}}},
      {"all bits kept", {4, {kPredicted, 2, 16, 1, 1, kConstant, 0}}},
      {"no lag", {4, {kPredicted, 1, 0, 0, kConstant, 0}}},
      {"four lags", {4, {kPredicted, 1, 0, 4, 1, 1, 1, 1, kConstant, 0}}},
      {"a lag of 0", {4, {kPredicted, 1, 0, 2, 1, 0, kConstant, 0}}},
  });
}

TEST(Handmade, Based) {
  expect_only_in_version_2({4, {kBased, 1, 0, 0, 1, 0, kConstant, 2}}, {3, 4, 5, 6});
  EXPECT_EQ(restored({2, {kBased, 18, 0, 0, 0, 0, kStored}, {5, 0}}), Data({0, 255}));
  EXPECT_TRUE(restored({131072, {kBased, 1, 0, 1, 0, 0, kConstant, 0}}) == Data(131072, 7));
  expect_refused({
      {"too long", {131073, {kBased, 1, 0, 1, 0, 0, kConstant, 0}}},
      {"past the file's end", {4, {kBased, 1, 0, 0, 2, 0, kConstant, 2}}},
      {"a high offset", {4, {kBased, 1, 0, 0, 0, 16, kConstant, 2}}},
      {"no such file", {4, {kBased, 1, 0, 2, 0, 0, kConstant, 2}}},
      {"half an element", {3, {kBased, 2, 0, 0, 0, 0, kConstant, 2}}},
      {"all bits kept", {4, {kBased, 1, 8, 0, 0, 0, kConstant, 2}}},
      {"depth 1", {4, {kPredicted, 1, 0, 1, 1, kBased, 1, 0, 0, 0, 0, kConstant, 2}}},
  });
}

TEST(Handmade, Records) {
  expect_only_in_version_2({6, {kRecords, 2, 1, 0, 2, 0, kConstant, 9, kStored}, {1, 2, 3, 4}},
                           {9, 1, 2, 9, 3, 4});
  EXPECT_EQ(restored({2, {kRecords, 2, 1, 1, 1, 1, 1, 1, kStored}, {1, 2, 3, 0, 0, 0, 0, 2}}),
            Data({0b0000'0101, 0b1000'0110}));
  EXPECT_EQ(restored({20, {kRecords, 2, 4, 1, 1, 16, 4, 16, kConstant, 0b1001'1}}),
            Data(4, 0xFF) + Data(16, 0x99));
  const auto of_bytes = [](std::uint8_t count) {
    return Runs{count, Data{kRecords, count} + times(count, {1, 0}) + times(count, {kConstant, 3})};
  };
  EXPECT_EQ(restored(of_bytes(64)), Data(64, 3));
  const Data single_bits = {kRecords, 2, 1, 1, 1, 1, 1, 1, kConstant, 3};
  EXPECT_TRUE(restored({131072, single_bits}) == Data(131072, 0xFF));
  expect_refused({
      {"65 fields", of_bytes(65)},
      {"no field", {4, {kRecords, 0}}},
      {"an empty field", {4, {kRecords, 2, 0, 0, 1, 0, kConstant, 0}}},
      {"half a record", {3, {kRecords, 1, 2, 0, kConstant, 0}}},
      {"depth 1", {4, {kPredicted, 1, 0, 1, 1, kRecords, 1, 1, 0, kConstant, 0}}},
      {"a packed field last", {1, {kRecords, 1, 1, 1, 1, kConstant, 0}}},
      {"a packed field alone", {9, {kRecords, 2, 1, 1, 1, 8, 0, kConstant, 0}}},
      {"unequal numbers of values", {3, {kRecords, 2, 1, 1, 1, 2, 1, 1, kConstant, 0}}},
      {"3 bits", {64, {kRecords, 2, 16, 1, 16, 48, 3, 16, kConstant, 0}}},
      {"8 bits", {18, {kRecords, 2, 2, 1, 1, 16, 8, 16, kConstant, 0}}},
      {"span 0", {2, {kRecords, 2, 1, 1, 0, 1, 1, 1, kConstant, 0}}},
      {"span 8", {16, {kRecords, 2, 8, 1, 8, 8, 1, 1, kConstant, 0}}},
      {"span 1 with 2 bits", {3, {kRecords, 2, 1, 1, 1, 2, 2, 1, kConstant, 0}}},
      {"a span that does not divide", {48, {kRecords, 2, 24, 1, 16, 24, 1, 1, kConstant, 0}}},
      {"a bit that no field takes", {2, {kRecords, 2, 1, 1, 1, 1, 1, 1, kConstant, 4}}},
      {"too many values", {131074, single_bits}},
  });
}

TEST(Handmade, NoKindFollowsRecords) { EXPECT_FALSE(restored({4, {kRecords + 1, kConstant, 0}})); }

TEST(Handmade, NestingIsBounded) {
  const auto at_depth = [](std::size_t depth, Runs runs) {
    runs.descriptors = times(depth, {kPredicted, 1, 0, 1, 99}) + runs.descriptors;
    return restored(runs).has_value();
  };
  // Each with the levels that it needs below itself.
  for (const auto& [levels, runs] : std::vector<std::pair<std::size_t, Runs>>{
           {0, {2, {kConstant, 1}}},
           {1, {64, {kLanes, kTable, 0, 0}, {}, 0b1'01}},
           {1, {128, {kShort, kTable, 0}, {}, 0b1'0010}},
           {1, {2, {kFlat, 1, 'a', 'b', 0, 0}, {0}}},
           {1, {2, {kMasked, 2, 8, 9, 0, kStored}, {0}}},
           {1, {2, {kPlanes, 2, 0, 0, kConstant, 1, kConstant, 2}}},
           {2, {128, {kFloats, 2, 0, kLanes, kTable, 0, 0}, Data(64), 0b1'01}},
       }) {
    SCOPED_TRACE(int{runs.descriptors[0]});
    EXPECT_TRUE(at_depth(8 - levels, runs));
    EXPECT_FALSE(at_depth(9 - levels, runs));
  }
}

// Single bits make a sequence of four times the block's size, and each sparse run below it holds
// a mask and all of those bytes. Assertions and the sanitizer watch the scratch memory.
TEST(Handmade, TheHungriestPayloadFitsTheScratchMemory) {
  for (const std::size_t size : {128, 1024, 131072}) {
    const Data sparse = Data{kSparse, 9} + number(4 * size) + Data{kConstant, 0xFF};
    const Data descriptors =
        Data{kRecords, 2, 1, 1, 1, 1, 1, 1} + times(7, sparse) + Data{kConstant, 1};
    EXPECT_TRUE(restored({size, descriptors, {}, 0, 0}) == times(size / 2, {0xFF, 0})) << size;
  }
  constexpr std::size_t kSize = entropy::kMaxBlockSize;
  const Data sparse = Data{kSparse, 9} + number(kSize) + Data{kConstant, 0xFF};
  EXPECT_TRUE(restored({kSize, times(8, sparse) + Data{kConstant, 1}, {}, 0, 0}) == Data(kSize, 1));
}

}  // namespace
}  // namespace voraz::test
