// The real encoder finds the run that suits each kind of data.
#include "codec/frames.hpp"
#include "runs/agreement.hpp"
#include "support/tensor_files.hpp"
#include "voraz/base.hpp"
#include "voraz/block.h"

namespace voraz::test {
namespace {

constexpr std::size_t kSize = 144'000;

Data npy(const std::string& type, const std::string& shape, const Data& data) {
  return to_data(npy_file(type, shape, {data.begin(), data.end()}));
}

struct Expectation {
  const char* name;
  const char* shape;
  const char* type;  // the caller's hint
  std::optional<RunKind> kind;
  double at_most;  // per cent
};

void PrintTo(const Expectation& expectation, std::ostream* out) { *out << expectation.name; }

using Choice = testing::TestWithParam<Expectation>;

TEST_P(Choice, SuitsTheDataAtEveryLevel) {
  const Expectation& expected = GetParam();
  const Element element = parse_element(expected.type);
  Data data = sample(expected.shape, kSize);
  if (element.order == ByteOrder::big) data = swapped(data, layout::width_of(element.type));
  const std::uint64_t rows[] = {1, kGridWidth};
  const Outcome outcome = round_trip_at_each_level(data, {.version = 2, .hints = {element, rows}});
  EXPECT_TRUE(!expected.kind || outcome.has(*expected.kind));
  EXPECT_LT(outcome.percent, expected.at_most);
}

// Each bound is a little above the entropy of the differences, or of the symbols.
constexpr Expectation kExpectations[] = {
    {"Dna", "dna", "auto", RunKind::flat, 25.1},
    {"DnaWithLineEnds", "fasta", "auto", RunKind::flat, 25.2},
    {"DnaWithStrays", "dna_with_strays", "auto", RunKind::flat, 25.3},
    {"Hex", "hex", "auto", RunKind::flat, 50.1},
    {"TwoValues", "two", "auto", RunKind::flat, 12.6},
    {"FewValues", "few", "auto", RunKind::short_lanes, 37},
    {"Bf16", "bf16", "auto", RunKind::floats, 66.5},
    {"Bf16WithOutliers", "bf16_outliers", "bf16", {}, 66.5},
    {"F16", "f16", "f16", RunKind::floats, 84.8},
    {"F32", "f32", "auto", RunKind::floats, 83.3},
    {"F32WithOutliers", "f32_outliers", "f32", {}, 83.5},
    {"Pruned", "bf16_pruned", "bf16", RunKind::masked, 40},
    {"PrunedWithoutAHint", "bf16_pruned", "auto", RunKind::masked, 40},
    {"Stereo", "stereo", "auto", RunKind::predicted, 36},
    {"Rgb", "rgb", "auto", RunKind::predicted, 38},
    {"TimeStamps", "time_stamps", "i64", RunKind::predicted, 14},
    {"TimeStampsWithoutAHint", "time_stamps", "auto", RunKind::predicted, 14},
    {"Grid", "grid", "i16", RunKind::predicted, 23},
    {"GridBigEndian", "grid", "i16be", RunKind::predicted, 23},
    {"Ocean", "ocean", "f32", RunKind::masked, 16},
    {"OceanBigEndian", "ocean", "f32be", RunKind::masked, 16},
};

INSTANTIATE_TEST_SUITE_P(Sets, Choice, testing::ValuesIn(kExpectations),
                         testing::PrintToStringParamName());

TEST(Choices, LopsidedSignsAreCodedWithTheExponent) {
  for (const auto& [type, width, at_most] : {std::tuple("bf16", 2, 64.0), {"f32", 4, 82.0}}) {
    Data data = sample(type, kSize);
    for (std::size_t i = 0; i < kSize / width; ++i) {
      if (i % 4 != 0) data[(i + 1) * width - 1] |= 0x80;  // now seven in eight are negative
    }
    const Outcome outcome =
        round_trip_at_each_level(data, {.version = 2, .hints = {parse_element(type)}});
    EXPECT_TRUE(outcome.has(RunKind::floats) && !outcome.has(RunKind::planes));
    EXPECT_LT(outcome.percent, at_most);
  }
}

// The sample misses the one outlier, and so its bias is wrong.
TEST(Choices, OneOutlierKeepsTheFloatsRun) {
  for (const auto& [scale, outlier] : {std::pair(0, 0x45), {2, 0}}) {
    Data data = sample("bf16", kSize);
    for (std::size_t top = 1; top < kSize; top += 2) data[top] += scale;
    data[kSize / 2 + 203] = static_cast<std::uint8_t>(outlier);
    const Outcome outcome = round_trip(data, {.version = 2, .hints = {parse_element("bf16")}});
    EXPECT_TRUE(outcome.has(RunKind::floats) && !outcome.has(RunKind::planes));
    EXPECT_LT(outcome.percent, 66.5);
  }
}

TEST(Choices, SizesAroundATileAndAroundTheLargestBlock) {
  for (const char* shape :
       {"fasta", "hex", "few", "bf16_outliers", "f32", "bf16_pruned", "stereo"}) {
    SCOPED_TRACE(shape);
    for (const std::size_t size : {257, 8191, 8193, 16383, 16386, 32771, 33790}) {
      SCOPED_TRACE(size);
      round_trip(sample(shape, size, size), {.version = 2});
    }
  }
  Data mixture;
  for (const DataShape& shape : shapes()) mixture = mixture + shape(19001);
  mixture.resize(kBlock);
  round_trip_at_each_level(mixture, {});
}

TEST(Choices, RowsComeFromTheHeader) {
  const Data file = npy("'>i2'", "(240, 300)", swapped(sample("grid", kSize), 2));
  EXPECT_LT(round_trip(file, {.version = 2}).percent, 23);
}

TEST(Choices, StructuredArraysAreSplitIntoTheirFields) {
  constexpr std::size_t kCount = 12000;
  const Data columns[] = {sample("time_stamps", 8 * kCount), sample("dna", kCount),
                          sample("f32", 4 * kCount)};
  const Element fields[] = {{ElementType::int64}, {ElementType::bytes}, {ElementType::float32}};
  Data table;
  for (std::size_t row = 0; row < kCount; ++row) {
    for (const Data& column : columns) {
      const std::size_t width = column.size() / kCount;
      table.insert(table.end(), &column[row * width], &column[row * width] + width);
    }
  }
  double apart = 0;
  for (std::size_t i = 0; i < std::size(columns); ++i) {
    apart += 100.0 * static_cast<double>(pack(columns[i], {.element = fields[i]}).size()) /
             static_cast<double>(table.size());
  }
  const Data file =
      npy("[('when', '<M8[ns]'), ('base', '|S1'), ('value', '<f4')]", "(12000,)", table);
  for (const Outcome& outcome : {round_trip_at_each_level(file, {.version = 2}),
                                 round_trip(table, {.version = 2, .hints = {.fields = fields}})}) {
    EXPECT_TRUE(outcome.has(RunKind::records));
    EXPECT_LT(outcome.percent, apart + 0.3);
  }
}

TEST(Choices, ABaseIsUsedWhereItHelps) {
  for (const auto& [shape, width] : {std::pair("bf16", 2), {"f32", 4}, {"text", 1}}) {
    SCOPED_TRACE(shape);
    const Data data = sample(shape, kSize + 4);
    const auto against = [&](const Data& base) {
      return round_trip_at_each_level(data, {.version = 2, .base = {base}});
    };
    EXPECT_LT(against(data).percent, 0.1);
    const Outcome changed = against(nudged(data, width, 100));
    EXPECT_TRUE(changed.has(RunKind::based));
    EXPECT_LT(changed.percent, width == 1 ? 2 : 1);
    const double alone = round_trip(data, {.version = 2}).percent;
    EXPECT_LT(against(sample(shape, kSize, 2)).percent, alone + 0.1);
    EXPECT_LT(against(sample(shape, kSize / 2 + 1)).percent, alone / 2 + 0.5);
  }
}

TEST(Choices, FramesWithABaseMatchTheSpecification) {
  const Data earlier = sample("bf16", kBlock + 3000);
  const Base base(bytes(earlier));
  for (const Data& data : {nudged(earlier, 2, 100), sample("noise", 100), Data()}) {
    const Data packed = pack(data, {.base = &base}) + pack({1, 2, 3}) + Data(5);
    const Data expected = data + Data{1, 2, 3};
    EXPECT_TRUE(plain::decode_file(packed, nullptr, {earlier}) == expected) << data.size();
    EXPECT_TRUE(unpack(packed, {.base = &base}) == expected);
    EXPECT_FALSE(plain::decode_file(packed + Data{1}, nullptr, {earlier}));
  }
}

// The plain decoder refuses the newer kinds in both.
TEST(Choices, Version1AndBareBlocksKeepToTheFirstKinds) {
  constexpr std::size_t kEnough = 40'000;
  voraz_coder* coder = nullptr;
  ASSERT_EQ(voraz_coder_create(kEnough, &coder), VORAZ_OK);
  const Element fields[] = {{ElementType::int16}, {ElementType::bytes}};
  for (const DataShape& shape : shapes()) {
    SCOPED_TRACE(shape.name);
    const Data data = shape(kEnough);
    for (const CompressOptions& options :
         {CompressOptions{.format = Format::vrz1, .level = kFastestLevel},
          {.format = Format::vrz1, .level = kBestLevel},
          {.format = Format::vrz1, .fields = fields}}) {
      const Data packed = pack(data, options);
      EXPECT_EQ(packed[4], 1);
      EXPECT_TRUE(plain::decode_file(packed) == data);
    }
    Data block(kEnough);
    std::size_t size = 0;
    EXPECT_EQ(
        voraz_block_compress(coder, nullptr, data.data(), kEnough, block.data(), kEnough, &size),
        VORAZ_OK);
    block.resize(size);
    EXPECT_TRUE(plain::decode_bare(block, kEnough) == data);
  }
  voraz_coder_free(coder);
}

}  // namespace
}  // namespace voraz::test
