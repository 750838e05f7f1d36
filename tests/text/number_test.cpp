#include "text/number.hpp"

#include <gtest/gtest.h>

#include <random>

#include "voraz/error.hpp"

namespace voraz::text {
namespace {

constexpr Number kNoNumber{-999, std::nullopt};

Number read(std::string_view field, std::string_view column = {}, char delimiter = '\t') {
  return NumberReader(column, {delimiter}).read(field, 1).value_or(kNoNumber);
}

TEST(Number, ReadsTheUsualSpellings) {
  const std::vector<std::pair<std::string_view, double>> cases = {{"45", 45},
                                                                  {"+45", 45},
                                                                  {"−2.5", -2.5},
                                                                  {".5", 0.5},
                                                                  {"0,15", 0.15},
                                                                  {"0,125", 0.125},
                                                                  {"15%", 0.15},
                                                                  {"12,5 %", 0.125},
                                                                  {"1e-9", 1e-9},
                                                                  {"1,5E+3", 1500},
                                                                  {"1,234,567", 1234567},
                                                                  {"1.234,5", 1234.5},
                                                                  {"1,234.5", 1234.5},
                                                                  {"1\u202F234", 1234},
                                                                  {"1'234", 1234},
                                                                  {"12,34,567", 1234567},
                                                                  {"1234,567", 1234.567}};
  for (const auto& [field, value] : cases) EXPECT_EQ(read(field).value, value) << field;
}

TEST(Number, KnowsWhatIsNoNumber) {
  for (const char* field :
       {"", "-", "%", "1,", "1e", "1.2.3", "1 2", "0x10", "inf", "NaN", "5 kg"}) {
    EXPECT_FALSE(is_number(field)) << field;
    EXPECT_EQ(read(field).value, kNoNumber.value) << field;
  }
  EXPECT_TRUE(is_infinity("+Inf") && is_infinity("∞") && is_nan("-NaN"));
  EXPECT_FALSE(is_infinity("-inf") || is_nan("nano"));
}

TEST(Number, KeepsWholeNumbersExact) {
  EXPECT_EQ(read("18446744073709551615").whole, UINT64_MAX);
  EXPECT_EQ(read("9007199254740993.0").whole, 9007199254740993U);
  EXPECT_EQ(read("7e3").whole, 7000U);
  EXPECT_EQ(read("-0.0").whole, 0U);
  for (const char* field : {"18446744073709551616", "2e19", "0.5", "-1"}) {
    EXPECT_FALSE(read(field).whole) << field;
  }
  EXPECT_THROW(read("1e999"), Error);
}

TEST(Number, RoundsAsStrtodDoes) {
  std::mt19937_64 random(1);
  const auto digits = [&] { return std::to_string(random() >> random() % 64); };
  for (int round = 0; round < 20'000; ++round) {
    const std::string field = digits() + '.' + std::string(random() % 3, '0') + digits();
    ASSERT_EQ(read(field).value, std::stod(field)) << field;
  }
}

TEST(Number, SettlesThreeDigitsByTheirColumn) {
  EXPECT_EQ(read("1,234", "1,234\n0,5").value, 1.234);
  EXPECT_EQ(read("1,234", "1,234\n2,000,000").value, 1234);
  EXPECT_EQ(read("1.234", "1.234\n0,5", ';').value, 1234);
  EXPECT_EQ(read("1.234", "1.234\n7").value, 1.234);
  EXPECT_THROW(read("1,234", "1,234\n7"), Error);
  EXPECT_THROW(read("1.234", "1.234\n7", ';'), Error);
}

}  // namespace
}  // namespace voraz::text
