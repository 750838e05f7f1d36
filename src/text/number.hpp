// Numbers as people write them: 1234.5, 1e-9, 0,15, 15 %, 1,234,567, 1.234,5, 1 234 and 1'234.
//
// Only a lone mark before exactly three digits, as in 1,234, can be read in two ways. The other
// numbers of its column settle that. Failing them, a point is decimal unless the file is split by
// semicolons, and anything else is an error that names the ambiguity.
//
// Infinities and NaN are not numbers here, since they may be names: see is_infinity and is_nan.
#pragma once

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "text/dialect.hpp"

namespace voraz::text {

struct Number {
  double value = 0;  // the nearest double
  // Set, exactly, for whole numbers from 0 to 2^64 - 1, be they written 7, 7.0 or 7e3.
  std::optional<std::uint64_t> whole;
};

// A number as written, without loss: digits x 10^exponent. Zero has no digits and no sign.
struct ExactNumber {
  bool negative = false;
  std::string digits;  // no zeros at either end
  int exponent = 0;
};

enum class DecimalMark { unknown, point, comma };

// Whether the field is a number under either decimal mark.
bool is_number(std::string_view field);

inline bool is_digits(std::string_view field) {
  return !field.empty() && field.find_first_not_of("0123456789") == std::string_view::npos;
}

// The value of a field of nothing but digits, if it fits.
inline std::optional<std::uint64_t> parse_digits(std::string_view field) {
  std::uint64_t value = 0;
  const char* const end = field.data() + field.size();
  const auto [stop, error] = std::from_chars(field.data(), end, value);
  return stop == end && error == std::errc() ? std::optional(value) : std::nullopt;
}

// inf, Infinity, ∞ and +inf, in any case.
bool is_infinity(std::string_view field);
bool is_nan(std::string_view field);

// What programs and people write for a value that they lack: NaN, NA, #N/A, null, None, ? and
// dashes.
bool is_placeholder(std::string_view field);

// With a known mark for 1,234 and 1.234. Empty if the field is no number.
std::optional<ExactNumber> parse_exact(std::string_view field, DecimalMark mark);

class NumberReader {
 public:
  static constexpr std::size_t kAnyColumn = SIZE_MAX;

  // For formats whose specification makes the point decimal.
  NumberReader() : mark_(DecimalMark::point) {}
  // The text is scanned, once, only if an ambiguous number turns up. It must outlive the reader.
  NumberReader(std::string_view text, const Dialect& dialect, std::size_t column = kAnyColumn)
      : text_(text), dialect_(dialect), column_(column) {}

  // Empty if the field is no number. Throws, giving the line, if it is ambiguous or beyond the
  // range of a double.
  std::optional<Number> read(std::string_view field, std::size_t line) {
    if (const auto whole = parse_digits(field)) return Number{static_cast<double>(*whole), whole};
    return read_general(field, line);
  }

  // The same without rounding. The result lasts until the next call; null if there is no number.
  const ExactNumber* read_exact(std::string_view field, std::size_t line);

 private:
  std::optional<Number> read_general(std::string_view field, std::size_t line);
  [[nodiscard]] DecimalMark find_mark() const;
  DecimalMark settled_mark(char written);

  std::string_view text_;
  Dialect dialect_;
  std::size_t column_ = kAnyColumn;
  std::optional<DecimalMark> mark_;
  ExactNumber exact_;
  std::string plain_;
};

}  // namespace voraz::text
