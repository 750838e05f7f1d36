#include "table/json.hpp"

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <streambuf>

#include "text/input.hpp"
#include "voraz/text.hpp"

namespace voraz::table {
namespace {

using Kind = JsonValue::Kind;

// The parser tells its place only with an error, so it reads through this.
class TextBuffer final : public std::streambuf {
 public:
  explicit TextBuffer(std::string_view text) {
    char* const start = const_cast<char*>(text.data());  // only ever read
    setg(start, start, start + text.size());
  }

  [[nodiscard]] std::size_t bytes_read() const { return gptr() - eback(); }
};

class Parser final : public nlohmann::json_sax<nlohmann::json> {
 public:
  Parser(std::string_view text, JsonVisitor& visitor)
      : buffer_(text), lines_(text), visitor_(visitor) {}

  void parse() {
    std::istream stream(&buffer_);
    nlohmann::json::sax_parse(stream, this, nlohmann::json::input_format_t::json, true, true);
  }

  bool null() override { return add(Kind::literal, {}); }
  bool boolean(bool value) override { return add(Kind::literal, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override {
    return add(Kind::number, std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return add(Kind::number, std::to_string(value));
  }
  bool number_float(number_float_t /*rounded*/, const string_t& written) override {
    std::string number = written;
    std::ranges::replace(number, ',', '.');  // the lexer writes the locale's decimal mark
    return add(Kind::number, number);
  }
  bool string(string_t& value) override { return add(Kind::string, value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool key(string_t& name) override {
    key_ = name;
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return open(Kind::object); }
  bool start_array(std::size_t /*size*/) override { return open(Kind::array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find(' ') + 1);
    throw text::error_at(line(), "bad JSON: " + visible(cause.substr(0, 160)));
  }

 private:
  // The lexer may be one character ahead.
  std::size_t line() { return lines_.line_at(std::max<std::size_t>(buffer_.bytes_read(), 1) - 1); }

  bool add(Kind kind, std::string_view text) {
    visitor_.value({kind, depth_, line(), key_, text});
    key_.clear();
    return true;
  }

  bool open(Kind kind) {
    if (depth_ == kMaxJsonDepth) {
      throw text::error_at(line(),
                           "JSON may nest at most " + std::to_string(kMaxJsonDepth) + " deep",
                           ErrorKind::limit);
    }
    add(kind, {});
    ++depth_;
    return true;
  }

  bool close() {
    visitor_.end(--depth_);
    return true;
  }

  TextBuffer buffer_;
  text::LineCounter lines_;
  JsonVisitor& visitor_;
  std::string key_;
  std::size_t depth_ = 0;
};

}  // namespace

bool looks_like_json(std::string_view text) {
  std::string start;
  for (std::size_t i = 0; i < text.size() && start.size() < 2; ++i) {
    if (static_cast<unsigned char>(text[i]) > ' ') start += text[i];
  }
  return start == "{\"" || start == "{}" || start == "[[" || start == "[{" || start == "[]";
}

void read_json(std::string_view text, JsonVisitor& visitor) { Parser(text, visitor).parse(); }

}  // namespace voraz::table
