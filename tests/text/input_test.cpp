#include "text/input.hpp"

#include <gtest/gtest.h>
#include <isa-l/igzip_lib.h>

#include <memory>
#include <optional>

#include "text/escape.hpp"
#include "text/fold.hpp"
#include "voraz/text.hpp"

namespace voraz::text {
namespace {

using namespace std::string_literals;

constexpr std::uint64_t kAnySize = UINT64_MAX;

std::string to_text(std::string bytes) { return text::to_text(std::move(bytes), kAnySize); }

std::string gzip(std::string text) {
  std::string packed(text.size() * 2 + 1024, '\0');
  const auto stream = std::make_unique<isal_zstream>();
  isal_deflate_stateless_init(stream.get());
  stream->gzip_flag = IGZIP_GZIP;
  stream->end_of_stream = 1;
  stream->next_in = reinterpret_cast<std::uint8_t*>(text.data());
  stream->avail_in = text.size();
  stream->next_out = reinterpret_cast<std::uint8_t*>(packed.data());
  stream->avail_out = packed.size();
  EXPECT_EQ(isal_deflate_stateless(stream.get()), COMP_OK);
  return packed.substr(0, stream->total_out);
}

std::optional<ErrorKind> failure(const std::string& bytes, std::uint64_t limit = kAnySize) {
  try {
    text::to_text(bytes, limit);
  } catch (const Error& error) {
    return error.kind();
  }
  return std::nullopt;
}

std::string widen(std::u16string_view text, std::size_t width, bool big_endian) {
  std::string bytes;
  for (const char32_t unit : text) {
    for (std::size_t i = 0; i < width; ++i) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? width - 1 - i : i));
    }
  }
  return bytes;
}

TEST(Gunzip, JoinsMembersOfAnySize) {
  for (const std::size_t size : {0, 1, 7, 300, 1 << 18, 1'000'000}) {
    const std::string text(size, 'x');
    EXPECT_EQ(to_text(gzip(text) + gzip("a,1\n") + gzip(text) + "\0\0"s), (text + "a,1\n") += text);
  }
}

TEST(Gunzip, RefusesCutsDamageAndBombs) {
  const std::string packed = gzip("a,1\nb,2\n");
  for (std::size_t size = 2; size < packed.size(); ++size) {
    EXPECT_EQ(failure(packed.substr(0, size)), ErrorKind::truncated) << size;
  }
  std::string flipped = packed;
  flipped[packed.size() - 6] ^= 1;
  EXPECT_EQ(failure(flipped), ErrorKind::damaged);
  EXPECT_EQ(failure(packed + "x"), ErrorKind::damaged);
  EXPECT_EQ(failure(gzip(std::string(1 << 20, 'x')), 1 << 19), ErrorKind::limit);
}

TEST(Encoding, ReadsWideTextWithOrWithoutAMark) {
  for (const std::size_t width : {2, 4}) {
    for (const bool big_endian : {false, true}) {
      EXPECT_EQ(to_text(widen(u"ñ,1\n一,2\n", width, big_endian)), "ñ,1\n一,2\n");
      EXPECT_EQ(to_text(widen(u"\uFEFFñ,1\n", width, big_endian)), "ñ,1\n");
    }
  }
}

TEST(Encoding, ReadsUtf8AndWindows1252) {
  EXPECT_EQ(to_text("\xEF\xBB\xBFñ,1"), "ñ,1");
  EXPECT_EQ(to_text("\xF1,1\n\x80,2"), "ñ,1\n€,2");
  EXPECT_EQ(to_text(""), "");
}

TEST(Encoding, TellsOtherCodePagesFromWindows1252) {
  EXPECT_EQ(to_text("cora\xE7\xE3o,1\n\xE9\xE8\xEA,2"), "coração,1\néèê,2");
  EXPECT_THROW(to_text("\xCC\xEE\xF1\xEA\xE2\xE0,1"), Error);  // Москва in Windows-1251
  EXPECT_THROW(to_text("\xB1\xB1\xBE\xA9,1"), Error);          // 北京 in GBK
}

TEST(Encoding, RefusesWhatItWouldGarble) {
  EXPECT_EQ(failure("é,1\n\xF1,2"), ErrorKind::bad_input);
  EXPECT_EQ(failure("\xFF\xFEx\0y"s), ErrorKind::bad_input);
  EXPECT_EQ(failure("PK\3\4\0\0xl/workbook"s), ErrorKind::foreign);
}

TEST(Encoding, ObeysAnXmlDeclaration) {
  const std::string head = "<?xml version='1.0' encoding = 'ISO-8859-2'?>";
  EXPECT_EQ(to_text(head + "\xA3\xF3\x64\xBC"), head + "Łódź");
  EXPECT_EQ(to_text("\xEF\xBB\xBF" + head + "Łódź"), head + "Łódź");
  EXPECT_EQ(failure("<?xml version='1.0' encoding='no-such'?>"), ErrorKind::unsupported);
}

TEST(Fold, KeepsOnlyWhatTellsWordsApart) {
  EXPECT_EQ(fold("ÉVORA\u00A0Ｓe\u0301 Straße ΣΟΦΊΑ МОСКВА"), "evora se strasse σοφια москва");
  EXPECT_NE(fold("か"), fold("が"));
  EXPECT_EQ(fold("A\xFF"), "a\xFF");
}

TEST(Display, SpellsOutWhatCannotBeSeen) {
  EXPECT_EQ(visible(" "), "␣");
  EXPECT_EQ(visible(" New York "), "␣New York␣");
  EXPECT_EQ(visible("\n\t\x1B\xFF\u200B"), "\\n\\t\\x1B\\xFF\\u200B");
  EXPECT_EQ(visible("\u0301"), "\\u0301");
  EXPECT_EQ(display_width("a漢e\u0301"), 4U);
}

TEST(Escape, KeepsTextAsText) {
  EXPECT_EQ(escape_xml("<a&\">"), "&#60;a&#38;&#34;&#62;");
  EXPECT_EQ(dot_string("\"\\N&lt;"), R"("\"\\N&amp;lt;")");
  EXPECT_EQ(unescape_xml("&#233;&#x20AC;&quot;&amp;lt; &x; &#0; &"), "é€\"&lt; &x; &#0; &");
  std::string json;
  append_json_string(json, "\"\\\n\x01é\xFF");
  EXPECT_EQ(json, "\"\\\"\\\\\\n\\u0001é\uFFFD\"");
}

}  // namespace
}  // namespace voraz::text
