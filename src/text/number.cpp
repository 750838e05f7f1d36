#include "text/number.hpp"

#include <algorithm>
#include <initializer_list>

#include "text/escape.hpp"
#include "text/fold.hpp"
#include "text/input.hpp"
#include "text/rows.hpp"

namespace voraz::text {
namespace {

// The exact expansion of the smallest double is shorter than this.
constexpr std::size_t kMaxNumberBytes = 2048;
constexpr int kMaxExponent = 1'000'000;
constexpr auto npos = std::string_view::npos;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool take(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (text.starts_with(prefix)) {
      text.remove_prefix(prefix.size());
      return true;
    }
  }
  return false;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::find_if_not(text.begin(), text.end(), is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

bool take_minus(std::string_view& text) {
  return !take(text, {"+"}) && take(text, {"-", "−", "–"});
}

// Reads the field on the assumption that `decimal` is the decimal mark.
bool parse_with(std::string_view rest, char decimal, ExactNumber& number) {
  if (rest.size() > kMaxNumberBytes) return false;
  number.negative = take_minus(rest);
  number.digits = take_digits(rest);

  // Groups are of three digits, or in India of two before the last.
  const bool may_group =
      !number.digits.empty() && number.digits.size() <= 3 && number.digits[0] != '0';
  std::size_t last_group = 3;
  while (may_group && !rest.empty() && rest[0] != decimal) {
    std::string_view ahead = rest;
    if (!take(ahead, {decimal == '.' ? "," : ".", " ", "'", "’", "\u00A0", "\u202F", "\u2009"})) {
      break;
    }
    const std::string_view group = take_digits(ahead);
    if (group.size() != 2 && group.size() != 3) break;
    last_group = group.size();
    number.digits += group;
    rest = ahead;
  }
  if (last_group != 3) return false;

  number.exponent = 0;
  if (rest.starts_with(decimal)) {
    rest.remove_prefix(1);
    const std::string_view fraction = take_digits(rest);
    if (fraction.empty() && decimal == ',') return false;
    number.digits += fraction;
    number.exponent = -static_cast<int>(fraction.size());
  }
  if (number.digits.empty()) return false;
  if (!rest.empty() && take(rest, {"e", "E"})) {
    const bool negative = take_minus(rest);
    const std::string_view digits = take_digits(rest);
    if (digits.empty()) return false;
    int power = 0;
    for (const char digit : digits) power = std::min(power * 10 + (digit - '0'), kMaxExponent);
    number.exponent += negative ? -power : power;
  }
  if (!rest.empty()) {
    take(rest, {" ", "\u00A0", "\u202F"});
    if (rest != "%") return false;
    number.exponent -= 2;
  }

  for (; number.digits.ends_with('0'); ++number.exponent) number.digits.pop_back();
  number.digits.erase(0, number.digits.find_first_not_of('0'));
  if (number.digits.empty()) number = {};
  return true;
}

bool parse(std::string_view field, DecimalMark mark, ExactNumber& number) {
  const bool comma = mark == DecimalMark::comma;
  return parse_with(field, comma ? ',' : '.', number) ||
         parse_with(field, comma ? '.' : ',', number);
}

// Whether the field ends its digits as 1,234 does. A quick test before parsing twice.
bool may_be_ambiguous(std::string_view field) {
  const std::size_t mark = field.find_last_of(".,");
  if (mark == npos) return false;
  field.remove_prefix(mark + 1);
  return take_digits(field).size() == 3;
}

bool is_ambiguous(std::string_view field, ExactNumber& scratch) {
  return may_be_ambiguous(field) && parse_with(field, ',', scratch) &&
         parse_with(field, '.', scratch);
}

// Digits, one mark and more digits: nearly every decimal in a large file.
struct PlainDecimal {
  Number number;
  char mark;
  bool ambiguous;
};

std::optional<PlainDecimal> parse_plain(std::string_view field) {
  constexpr std::size_t kMaxBytes = 20;  // 19 digits fit 64 bits
  if (field.size() > kMaxBytes) return std::nullopt;
  std::uint64_t digits = 0;
  std::size_t at = 0;
  for (; at < field.size() && is_digit(field[at]); ++at) digits = digits * 10 + (field[at] - '0');
  const std::size_t mark = at++;
  if (at >= field.size() || (field[mark] != '.' && field[mark] != ',')) return std::nullopt;
  const std::uint64_t whole = digits;
  std::uint64_t scale = 1;
  for (; at < field.size(); ++at, scale *= 10) {
    if (!is_digit(field[at])) return std::nullopt;
    digits = digits * 10 + (field[at] - '0');
  }

  // Up to 2^53 both operands are exact, so the quotient is rounded once, and correctly.
  Number number{static_cast<double>(digits) / static_cast<double>(scale), std::nullopt};
  if (digits == whole * scale) {
    number = {static_cast<double>(whole), whole};
  } else if (digits >> 53 != 0) {
    if (field[mark] != '.') return std::nullopt;
    std::from_chars(field.data(), field.data() + field.size(), number.value);
  }
  const bool ambiguous = scale == 1000 && mark >= 1 && mark <= 3 && field[0] != '0';
  return PlainDecimal{number, field[mark], ambiguous};
}

bool equals_lowercase(std::string_view text, std::string_view letters) {
  return std::equal(text.begin(), text.end(), letters.begin(), letters.end(),
                    [](char a, char b) { return (a | 0x20) == b; });
}

std::optional<std::uint64_t> to_whole(const ExactNumber& number) {
  if (number.negative || number.exponent < 0) return std::nullopt;
  std::uint64_t whole = 0;
  const char* first = number.digits.data();
  if (std::from_chars(first, first + number.digits.size(), whole).ec != std::errc()) return {};
  for (int i = 0; i < number.exponent; ++i) {
    if (__builtin_mul_overflow(whole, 10U, &whole)) return std::nullopt;
  }
  return whole;
}

}  // namespace

bool is_number(std::string_view field) {
  if (field.empty() || (field[0] >= 'A' && field[0] <= 'z')) return false;
  if (parse_digits(field)) return true;
  return parse_exact(field, DecimalMark::point).has_value();
}

bool is_infinity(std::string_view field) {
  take(field, {"+"});
  return field == "∞" || equals_lowercase(field, "inf") || equals_lowercase(field, "infinity");
}

bool is_nan(std::string_view field) {
  take_minus(field);
  return equals_lowercase(field, "nan");
}

bool is_placeholder(std::string_view field) {
  if (field.empty() || field.size() > 4 || is_digit(field.back())) return false;
  const std::string word = fold(field);
  const auto known = {"na",   "n/a", "#n/a", "<na>", "n.a.", "null",
                      "none", "?",   "-",    "--",   "–",    "—"};
  return is_nan(field) || std::find(known.begin(), known.end(), word) != known.end();
}

std::optional<ExactNumber> parse_exact(std::string_view field, DecimalMark mark) {
  ExactNumber number;
  if (!parse(field, mark, number)) return std::nullopt;
  return number;
}

DecimalMark NumberReader::find_mark() const {
  // Without a comma in any field, nothing can speak against the point.
  if (dialect_.delimiter != ';' && text_.find(dialect_.delimiter == ',' ? '"' : ',') == npos) {
    return DecimalMark::unknown;
  }
  bool point = false;
  bool comma = false;
  ExactNumber scratch;
  for (Rows rows(text_, dialect_); rows.next();) {
    for (std::size_t column = 0; column < rows.size(); ++column) {
      if (column != column_ && column_ != kAnyColumn) continue;
      if (const std::optional<PlainDecimal> plain = parse_plain(rows[column])) {
        (plain->mark == '.' ? point : comma) |= !plain->ambiguous;
        continue;
      }
      const bool by_point = parse_with(rows[column], '.', scratch);
      const bool by_comma = parse_with(rows[column], ',', scratch);
      point |= by_point && !by_comma;
      comma |= by_comma && !by_point;
    }
  }
  if (point == comma) return DecimalMark::unknown;
  return point ? DecimalMark::point : DecimalMark::comma;
}

DecimalMark NumberReader::settled_mark(char written) {
  if (!mark_) mark_ = find_mark();
  const DecimalMark found = *mark_;
  const bool point_by_default = written == '.' && dialect_.delimiter != ';';
  return found == DecimalMark::unknown && point_by_default ? DecimalMark::point : found;
}

const ExactNumber* NumberReader::read_exact(std::string_view field, std::size_t line) {
  DecimalMark mark = DecimalMark::point;
  if (is_ambiguous(field, exact_)) {
    const bool has_comma = field.find(',') != npos;
    mark = settled_mark(has_comma ? ',' : '.');
    if (mark == DecimalMark::unknown) {
      throw error_at(line, quote(field) + " is ambiguous: its " + (has_comma ? "comma" : "point") +
                               " may mark decimals or thousands; write thousands without it, or "
                               "add a 0 after the decimals");
    }
  }
  return parse(field, mark, exact_) ? &exact_ : nullptr;
}

std::optional<Number> NumberReader::read_general(std::string_view field, std::size_t line) {
  if (const std::optional<PlainDecimal> plain = parse_plain(field)) {
    const DecimalMark shown = plain->mark == '.' ? DecimalMark::point : DecimalMark::comma;
    if (!plain->ambiguous || settled_mark(plain->mark) == shown) return plain->number;
  }

  const ExactNumber* number = read_exact(field, line);
  if (number == nullptr) return std::nullopt;
  if (number->digits.empty()) return Number{0, 0};
  double value = 0;
  plain_.assign(number->digits).append(1, 'e').append(std::to_string(number->exponent));
  if (std::from_chars(plain_.data(), plain_.data() + plain_.size(), value).ec != std::errc()) {
    throw error_at(line, quote(field) + " is beyond the range of a double", ErrorKind::overflow);
  }
  return Number{number->negative ? -value : value, to_whole(*number)};
}

}  // namespace voraz::text
