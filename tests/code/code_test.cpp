#include "voraz/code.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace voraz {
namespace {

using Strings = std::vector<std::string>;

Strings codewords(const PrefixCode& code) {
  Strings bits;
  for (const CodeEntry& entry : code.entries()) bits.push_back(entry.bits);
  return bits;
}

TEST(Weight, IsExactFromEverySource) {
  EXPECT_EQ(Weight(0.1), Weight::parse("10%"));
  EXPECT_EQ(Weight(1500), Weight(1.5e3));
  EXPECT_EQ(Weight(1.234).to_string(), "1.234");
  EXPECT_EQ(Weight(UINT64_MAX).to_string(), "18446744073709551615");
  EXPECT_EQ(Weight::parse("1e-9").to_string(), "0.000000001");
  EXPECT_EQ(Weight(2.5e-300).to_double(), 2.5e-300);
  EXPECT_THROW(Weight{-1}, Error);
  EXPECT_THROW(Weight{-0.5}, Error);
  EXPECT_THROW(Weight{std::nan("")}, Error);
}

TEST(Build, TiesOneTenthPlusTwoTenthsWithThreeTenths) {
  // In doubles 0.1 + 0.7 falls short of 0.8, and the subtree would go before the symbol.
  EXPECT_EQ(codewords(PrefixCode::build({{"a", 0.1}, {"b", 0.7}, {"c", 0.8}})),
            (Strings{"10", "11", "0"}));
  EXPECT_EQ(huffman_merges({{"a", 0.1}, {"b", 0.2}, {"c", 0.3}})[0].weight, Weight(0.3));
}

TEST(Build, GivesTheAnswersInTheManual) {
  const WeightTable table = {{"a", 0.5}, {"b", 0.3}, {"c", 0.2}};
  const auto code = PrefixCode::build(table, {.max_length = 15});
  EXPECT_EQ(code.encode("abc"), "01110");
  EXPECT_EQ(code.statistics().cost.to_string(), "1.5");
  const auto mine = PrefixCode::from_codebook({{"a", "10"}, {"b", "0"}, {"c", "11"}}, table);
  EXPECT_EQ(mine.check().wasted, Weight(0.2));
  EXPECT_EQ(code_lengths(std::vector<std::uint64_t>{45, 13, 12, 16, 9, 5}),
            (std::vector<std::uint8_t>{1, 3, 3, 3, 4, 4}));
}

TEST(Build, RefusesWhatHasNoCode) {
  EXPECT_THROW(PrefixCode::build({}), Error);
  EXPECT_THROW(PrefixCode::build({{"a", 0}}), Error);
  EXPECT_THROW(PrefixCode::build({{"", 1}}), Error);
  EXPECT_THROW(PrefixCode::build({{"a", 1}, {"a", 2}}), Error);
  WeightTable harmonic;  // the common denominator of 1, 1/2, 1/3... outgrows the limit
  for (int k = 1; k < 3000; ++k) {
    harmonic.push_back({std::to_string(k), Weight::parse("1/" + std::to_string(k))});
  }
  EXPECT_THROW(PrefixCode::build(harmonic), Error);
  EXPECT_THROW(code_lengths(std::vector<std::uint64_t>{UINT64_MAX, 1}), Error);
}

TEST(Build, AssignsTheCanonicalCodeOfRfc1951) {
  const WeightTable table = {{"A", 2}, {"B", 2}, {"C", 2}, {"D", 2},
                             {"E", 2}, {"F", 4}, {"G", 1}, {"H", 1}};
  EXPECT_EQ(codewords(PrefixCode::build(table, {.canonical = true})),
            (Strings{"010", "011", "100", "101", "110", "00", "1110", "1111"}));
}

TEST(Build, MakesCodewordsLongerThanAMachineWord) {
  WeightTable table;
  for (int i = 0; i < 100; ++i) {
    table.push_back({"s" + std::to_string(i), Weight::parse(std::to_string(std::ldexp(1, i)))});
  }
  for (const CodeOptions options : {CodeOptions{}, {0, true}, {70, false}}) {
    const PrefixCode code = PrefixCode::build(table, options);
    EXPECT_EQ(code.entries()[0].bits.size(), options.max_length == 0 ? 99U : 70U);
    EXPECT_TRUE(code.structure().complete && code.check(options.max_length).optimal);
    EXPECT_EQ(code.decode(code.encode("s0 s99 s10")), "s0 s99 s10");
  }
}

TEST(Check, TellsANearlyCompleteCodeFromACompleteOne) {
  Codebook codebook;
  for (std::size_t i = 0; i < 200; ++i) {
    codebook.push_back({std::to_string(i), std::string(i, '1') + '0'});
  }
  EXPECT_FALSE(PrefixCode::from_codebook(codebook).structure().complete);
  codebook.push_back({"last", std::string(200, '1')});
  EXPECT_TRUE(PrefixCode::from_codebook(codebook).structure().complete);
}

TEST(Check, NeedsWeights) {
  const PrefixCode code = PrefixCode::from_codebook({{"a", "0"}, {"b", "1"}});
  EXPECT_EQ(code.decode("0 1"), "ab");
  EXPECT_THROW((void)code.check(), Error);
}

TEST(Statistics, ShannonFanoCanLoseToHuffman) {
  const CodeStatistics statistics =
      PrefixCode::build({{"A", 15}, {"B", 7}, {"C", 6}, {"D", 6}, {"E", 5}}).statistics();
  EXPECT_EQ(statistics.cost, Weight(15 * 1 + (7 + 6 + 6 + 5) * 3));
  EXPECT_EQ(statistics.shannon_fano_cost, Weight((15 + 7 + 6) * 2 + (6 + 5) * 3));
}

}  // namespace
}  // namespace voraz
