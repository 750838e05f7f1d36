// Blocks laid out as ggml lays them out must shrink to about the entropy of their parts.
#include <cmath>
#include <map>

#include "layout/ggml_types.hpp"
#include "runs/agreement.hpp"
#include "support/tensor_files.hpp"

namespace voraz::test {
namespace {

// Where a value's bits lie among the bytes of a field.
struct Place {
  std::size_t byte;
  std::size_t shift;
};

// Writes blocks part by part, and counts the values in each part.
class Blocks {
 public:
  Blocks& half() { return put(0x1800 + bell(11), 2); }
  Blocks& single() { return put(0x38000000 + bell(11) * 8192, 4); }

  // Bell-shaped values, as many to a byte as fit.
  Blocks& quants(std::size_t size, unsigned bits) {
    auto& counts = next_part();
    for (std::size_t i = 0; i < size; ++i) {
      unsigned byte = 0;
      for (unsigned shift = 0; shift < 8; shift += bits) byte |= bell(bits) << shift;
      ++counts[byte];
      data += static_cast<char>(byte);
    }
    return *this;
  }

  // Signs, or indices into a codebook.
  Blocks& noise(std::size_t size) { return quants(size, 1); }

  // Values whose low bits are in one field and whose high bits are in its neighbour.
  Blocks& split(std::size_t count, unsigned low_bits, unsigned high_bits, Place (*low)(std::size_t),
                Place (*high)(std::size_t), bool high_first = true) {
    auto& counts = next_part();
    Data lows(count * low_bits / 8);
    Data highs(count * high_bits / 8);
    for (std::size_t i = 0; i < count; ++i) {
      const unsigned value = bell(low_bits + high_bits);
      ++counts[value];
      lows[low(i).byte] |= value % (1U << low_bits) << low(i).shift;
      highs[high(i).byte] |= value >> low_bits << high(i).shift;
    }
    const Data both = high_first ? highs + lows : lows + highs;
    data.append(both.begin(), both.end());
    return *this;
  }

  void start_block() { part_ = 0; }

  [[nodiscard]] double entropy_percent() const {
    double bits = 0;
    for (const auto& [part, counts] : counts_) {
      double total = 0;
      for (const auto& [value, count] : counts) total += count;
      for (const auto& [value, count] : counts) bits += count * std::log2(total / count);
    }
    return 100 * bits / 8 / static_cast<double>(data.size());
  }

  std::string data;

 private:
  unsigned bell(unsigned bits) {
    const std::uint64_t draws = random_.next();
    std::uint64_t sum = 0;
    for (int i = 0; i < 4; ++i) sum += draws >> 16 * i & 0xFFFF;
    return static_cast<unsigned>(sum >> (18 - bits));
  }

  Blocks& put(unsigned value, std::size_t size) {
    for (const char byte : integer_bytes(value, size)) {
      ++next_part()[static_cast<std::uint8_t>(byte)];
      data += byte;
    }
    return *this;
  }

  std::map<unsigned, double>& next_part() { return counts_[part_++]; }

  Random random_{1};
  std::map<int, std::map<unsigned, double>> counts_;
  int part_ = 0;
};

// The places are those that ggml's dequantisers read value i from.
Blocks& five_bits(Blocks& b) {
  return b.split(
      32, 4, 1,
      [](std::size_t i) {
        return Place{i % 16, i / 16 * 4};
      },
      [](std::size_t i) {
        return Place{i / 8, i % 8};
      });
}
Place k_bit(std::size_t i) { return {i % 32, i / 32}; }
Place k_two_bits(std::size_t i) { return {i / 128 * 32 + i % 32, i / 32 % 4 * 2}; }
Place q5k_nibble(std::size_t i) { return {i / 64 * 32 + i % 32, i / 32 % 2 * 4}; }
Place q6k_nibble(std::size_t i) { return {i / 128 * 64 + i % 64, i / 64 % 2 * 4}; }

struct Quantised {
  const char* name;
  void (*add_block)(Blocks& b);
};

void PrintTo(const Quantised& type, std::ostream* out) { *out << type.name; }

constexpr Quantised kTypes[] = {
    {"Q4_0", [](Blocks& b) { b.half().quants(16, 4); }},
    {"Q4_1", [](Blocks& b) { b.half().half().quants(16, 4); }},
    {"Q5_0", [](Blocks& b) { five_bits(b.half()); }},
    {"Q5_1", [](Blocks& b) { five_bits(b.half().half()); }},
    {"Q8_0", [](Blocks& b) { b.half().quants(32, 8); }},
    {"Q8_1", [](Blocks& b) { b.half().half().quants(32, 8); }},
    {"Q2_K", [](Blocks& b) { b.quants(16, 4).quants(64, 2).half().half(); }},
    {"Q3_K", [](Blocks& b) { b.split(256, 2, 1, k_two_bits, k_bit).noise(8).quants(4, 2).half(); }},
    {"Q4_K", [](Blocks& b) { b.half().half().quants(8, 8).noise(4).quants(128, 4); }},
    {"Q5_K",
     [](Blocks& b) { b.half().half().quants(8, 8).noise(4).split(256, 4, 1, q5k_nibble, k_bit); }},
    {"Q6_K",
     [](Blocks& b) { b.split(256, 4, 2, q6k_nibble, k_two_bits, false).quants(16, 8).half(); }},
    {"Q8_K", [](Blocks& b) { b.single().quants(256, 8).noise(32); }},
    {"IQ2_XXS", [](Blocks& b) { b.half().noise(64); }},
    {"IQ2_XS", [](Blocks& b) { b.half().noise(64).quants(8, 4); }},
    {"IQ3_XXS", [](Blocks& b) { b.half().quants(64, 8).noise(32); }},
    {"IQ1_S", [](Blocks& b) { b.half().noise(48); }},
    {"IQ4_NL", [](Blocks& b) { b.half().quants(16, 4); }},
    {"IQ3_S", [](Blocks& b) { b.half().quants(64, 8).noise(40).quants(4, 4); }},
    {"IQ2_S", [](Blocks& b) { b.half().quants(32, 8).noise(32).quants(8, 2).quants(8, 4); }},
    {"IQ4_XS", [](Blocks& b) { b.half().quants(2, 2).noise(4).quants(128, 4); }},
    {"IQ1_M", [](Blocks& b) { b.noise(32).quants(16, 4).noise(8); }},
    {"TQ1_0", [](Blocks& b) { b.quants(48, 8).quants(4, 4).half(); }},
    {"TQ2_0", [](Blocks& b) { b.quants(64, 2).half(); }},
    {"MXFP4", [](Blocks& b) { b.quants(1, 2).quants(16, 4); }},
    {"NVFP4", [](Blocks& b) { b.quants(4, 8).quants(32, 4); }},
    {"Q1_0", [](Blocks& b) { b.half().noise(16); }},
    {"Q2_0", [](Blocks& b) { b.half().quants(16, 2); }},
};

using Ggml = testing::TestWithParam<Quantised>;

TEST_P(Ggml, BlocksShrinkToTheEntropyOfTheirParts) {
  const auto* const type = std::ranges::find(layout::kGgmlTypes, std::string_view(GetParam().name),
                                             &layout::GgmlType::name);
  ASSERT_NE(type, std::end(layout::kGgmlTypes));
  const std::size_t count = (90'000 / type->block_bytes) | 1;
  Blocks blocks;
  for (std::size_t i = 0; i < count; ++i) {
    blocks.start_block();
    GetParam().add_block(blocks);
  }
  ASSERT_EQ(blocks.data.size(), count * type->block_bytes);
  const Data file =
      to_data(GgufBuilder().tensor("t", type->id, {count, type->block_values}, blocks.data).file());
  const Outcome outcome = round_trip(file, {.version = 2});
  EXPECT_TRUE(outcome.has(RunKind::records));
  // A Huffman code loses most on the 3-bit values of Q3_K.
  EXPECT_LT(outcome.percent, blocks.entropy_percent() + 2.5);
}

INSTANTIATE_TEST_SUITE_P(Sets, Ggml, testing::ValuesIn(kTypes), testing::PrintToStringParamName());

TEST(GgmlTypes, AllThatAreQuantisedAreTested) {
  EXPECT_EQ(
      std::ranges::count_if(layout::kGgmlTypes,
                            [](const layout::GgmlType& type) { return type.block_values > 1; }),
      std::size(kTypes));
}

}  // namespace
}  // namespace voraz::test
