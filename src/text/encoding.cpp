#include "text/encoding.hpp"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <memory>

#include "text/fold.hpp"
#include "text/input.hpp"

namespace voraz::text {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr std::size_t kSampleBytes = 4096;

// Without a mark, wide text gives itself away by the zero bytes of its digits and delimiters.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";

  const std::size_t sample = std::min(bytes.size(), kSampleBytes);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 4] += bytes[i] == '\0' ? 1 : 0;
  if (const std::size_t units = sample / 4; units > 0 && bytes.size() % 4 == 0) {
    if (zeros[3] == units && zeros[2] * 2 > units && zeros[0] * 2 < units) return "UTF-32LE";
    if (zeros[0] == units && zeros[1] * 2 > units && zeros[3] * 2 < units) return "UTF-32BE";
  }
  const std::size_t even = zeros[0] + zeros[2];
  const std::size_t odd = zeros[1] + zeros[3];
  if (odd > 1 && odd * 16 > sample && odd > 2 * even) return "UTF-16LE";
  if (even > 1 && even * 16 > sample && even > 2 * odd) return "UTF-16BE";
  return nullptr;
}

// What <?xml ... encoding="NAME"?> names. Empty also for Unicode and ASCII, which the bytes show
// more reliably: editors save a file anew and leave its declaration as it was.
std::string declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return {};
  const std::string head = fold(bytes.substr(0, std::min(bytes.find("?>"), kSampleBytes)));
  const std::size_t quote = head.find_first_of("\"'", head.find("encoding"));
  if (quote == std::string::npos) return {};
  const std::size_t end =
      head.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_.", quote + 1);
  std::string name = head.substr(quote + 1, end - quote - 1);
  if (name.starts_with("utf") || name.starts_with("ucs") || name.ends_with("ascii")) return {};
  return name;
}

std::string convert(std::string& bytes, const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw Error(ErrorKind::unsupported, "this system cannot decode " + encoding + "; use UTF-8");
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::array<char, 1 << 14> chunk{};
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    const bool failed = iconv(opened, &in, &in_left, &out, &out_left) == SIZE_MAX && errno != E2BIG;
    text.append(chunk.data(), out);
    if (failed) {
      throw error_at(line_of(text, text.size()),
                     "this is not valid " + encoding + "; save the file as UTF-8");
    }
  }
  return text;
}

// Accented Windows-1252 now and then looks like UTF-8 by chance, but never most of the time.
bool is_mostly_utf8(std::string_view bytes) {
  std::ptrdiff_t balance = 0;
  while (!bytes.empty()) {
    const Character character = first_character(bytes);
    if (character.size > 1) ++balance;
    if (!character.valid) --balance;
    bytes.remove_prefix(character.size);
  }
  return balance >= 0;
}

// Western words have an accent or two. Cyrillic, Greek and East Asian code pages spell whole words
// in high bytes. Returns the first such word if they hold most of the high bytes, or npos.
std::size_t find_other_code_page(std::string_view bytes) {
  constexpr std::ptrdiff_t kLongRun = 4;
  const auto is_high = [](char c) { return static_cast<unsigned char>(c) >= 0x80; };
  std::size_t first = std::string_view::npos;
  std::ptrdiff_t balance = 0;
  for (const char* end = bytes.begin(); end != bytes.end();) {
    const char* const start = std::find_if(end, bytes.end(), is_high);
    end = std::find_if_not(start, bytes.end(), is_high);
    const std::ptrdiff_t run = end - start;
    balance += run >= kLongRun ? run : -run;
    if (run >= kLongRun) first = std::min<std::size_t>(first, start - bytes.begin());
  }
  return balance > 0 ? first : std::string_view::npos;
}

void refuse_binary(std::string_view bytes) {
  const std::size_t zero = bytes.find('\0');
  if (zero == std::string_view::npos) return;
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw Error(ErrorKind::foreign,
                "this is a spreadsheet or an archive, not text; save it as CSV or unpack it");
  }
  throw error_at(line_of(bytes, zero), "a zero byte: this is binary data, not text",
                 ErrorKind::foreign);
}

}  // namespace

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1, true};
  const Character invalid{lead, 1, false};
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return invalid;
  char32_t point = lead & (0x7FU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    if ((text[i] & 0xC0) != 0x80) return invalid;
    point = point << 6 | (text[i] & 0x3FU);
  }
  constexpr std::array<char32_t, 5> kSmallest = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = point >= 0xD800 && point <= 0xDFFF;
  if (point < kSmallest[size] || point > 0x10FFFF || surrogate) return invalid;
  return {point, size, true};
}

void append_utf8(std::string& out, char32_t code_point) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code_point), bytes.data());
  out.append(bytes.begin(), bytes.begin() + size);
}

std::size_t find_invalid_utf8(std::string_view text) {
  for (std::size_t i = 0; i < text.size();) {
    if (std::uint64_t word = 0; i + sizeof word <= text.size()) {
      std::memcpy(&word, &text[i], sizeof word);
      if ((word & 0x8080808080808080) == 0) {
        i += sizeof word;
        continue;
      }
    }
    const Character character = first_character(text.substr(i));
    if (!character.valid) return i;
    i += character.size;
  }
  return std::string_view::npos;
}

std::string to_utf8(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) {
    bytes = convert(bytes, encoding);
  } else if (const std::string declared = declared_encoding(bytes); !declared.empty()) {
    bytes = convert(bytes, declared);
  }
  refuse_binary(bytes);
  if (const std::size_t invalid = find_invalid_utf8(bytes); invalid != std::string_view::npos) {
    if (is_mostly_utf8(bytes)) {
      throw error_at(line_of(bytes, invalid),
                     "the file mixes UTF-8 with another encoding; save it as UTF-8");
    }
    if (const std::size_t word = find_other_code_page(bytes); word != std::string_view::npos) {
      throw error_at(line_of(bytes, word),
                     "the text is in a code page other than Windows-1252; save the file as UTF-8");
    }
    bytes = convert(bytes, "WINDOWS-1252");
  }
  std::size_t marks = 0;
  while (std::string_view(bytes).substr(marks).starts_with(kUtf8Mark)) marks += kUtf8Mark.size();
  bytes.erase(0, marks);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // DOS's end-of-file mark
  return bytes;
}

}  // namespace voraz::text
