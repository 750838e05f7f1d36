#include "text/rows.hpp"

#include <gtest/gtest.h>

#include <random>

#include "voraz/text.hpp"

namespace voraz::text {
namespace {

// "LINE:[field][field] LINE:..."
std::string describe(std::string_view text, std::string_view comment_marks = {}) {
  std::string out;
  for (Rows rows(text, detect_dialect(text, comment_marks)); rows.next();) {
    out += (out.empty() ? "" : " ") + std::to_string(rows.line()) + ':';
    for (const std::string_view field : rows.fields()) out.append("[").append(field) += ']';
  }
  return out;
}

TEST(Dialect, IsNotMisledByTitlesNamesOrDecimalCommas) {
  const std::vector<std::pair<std::string_view, char>> cases = {
      {"a,1\nb,2", ','},
      {"1,2,5\n2,3,7", ','},
      {"My long title\nsecond line\n\na, 1\nb, 2", ','},
      {"New York,Los Angeles\nSan Jose,El Paso", ','},
      {"name,weight\nRoute 1,15\nRoute 2,30", ','},
      {"1,2,5,2020-01-01 10:00:00\n2,3,5,2020-01-01 10:00:00", ','},
      {"aa:01,bb:02,5\naa:03,bb:04,6", ','},
      {"a;0,5\nb;0,25", ';'},
      {"Paris, FR;Lyon, FR;4\nNice, FR;Metz, FR;7", ';'},
      {"New York\t1,5\nEl Paso\t2,5", '\t'},
      {"A = 0,15\nB = 0,3", '='},
      {"a:45\nb:13", ':'},
      {"Letters, by share\nA 0,15\nB 0,3", ' '},
      {"; 1\n, 2\na 3\nb 4", ' '},
      {"fe80::1 fe80::2 5\nfe80::2 fe80::3 7", ' '},
      {"gi|1|a,gi|2|b,5\ngi|2|b,gi|3|c,6", ','},
      {"http://a.org/x http://b.org/y\nhttp://b.org/y http://c.org/z", ' '},
      {"| a | 1 |\n|---|---|\n| b | 2 |", '|'},
      {"sep=;\na,b;1", ';'},
  };
  for (const auto& [text, delimiter] : cases) {
    EXPECT_EQ(detect_dialect(text).delimiter, delimiter) << text;
  }
}

TEST(Rows, CountsLinesOfEveryKind) {
  EXPECT_EQ(describe("a,1\r\n\r\n,\rb , 2\n\"c\nd\",3\ne,"),
            "1:[a][1] 4:[b][2] 5:[c\nd][3] 7:[e][]");
  EXPECT_EQ(describe("# note\n 1 \t 2  \n% note\n3 4", "#%"), "2:[1][2] 4:[3][4]");
  EXPECT_EQ(describe("sep=;\na;1"), "2:[a][1]");
}

TEST(Rows, TakesAStrayQuoteAsText) {
  EXPECT_EQ(describe("\"a,\"\"b\" ,1\n\",2\n5\"x,3"), "1:[a,\"b][1] 2:[\"][2] 3:[5\"x][3]");
}

TEST(Rows, ReadsMarkdown) {
  EXPECT_EQ(describe("| s | w |\n|:--|--:|\n| `a` | **1** |\n| \\| | 2 |\n| - | 3 |"),
            "1:[s][w] 3:[a][1] 4:[|][2] 5:[-][3]");
}

TEST(Rows, ReadsBackWhateverTheCsvWriterWrites) {
  constexpr std::string_view kAlphabet = "ab1 \t\r\n,;|\"'=+-@#:\\";
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string name;
    for (std::size_t size = 1 + random() % 4; size > 0; --size) {
      name += kAlphabet[random() % kAlphabet.size()];
    }
    std::string csv = "name,weight\n";
    append_csv_field(csv, name);
    csv += ",1\n";
    Rows rows(csv, detect_dialect(csv, "#"));
    ASSERT_TRUE(rows.next() && rows.next()) << csv;
    ASSERT_EQ(rows[0], name) << csv;
    ASSERT_EQ(rows[1], "1") << csv;
  }
}

}  // namespace
}  // namespace voraz::text
