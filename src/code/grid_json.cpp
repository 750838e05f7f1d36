// JSON is read by events, because a parsed document would round numbers and hide repeated keys.
#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "code/grid.hpp"
#include "text/input.hpp"
#include "voraz/text.hpp"

namespace voraz::code {
namespace {

constexpr std::size_t kMaxDepth = 32;

struct Value {
  enum class Kind { scalar, array, object };
  Kind kind = Kind::scalar;
  std::size_t line = 0;
  std::string_view key;
  std::string_view text;
  std::vector<Value> members;

  [[nodiscard]] bool is_container() const { return kind != Kind::scalar; }
};

class Parser final : public nlohmann::json_sax<nlohmann::json> {
 public:
  Parser(std::string_view text, Grid& grid)
      : text_(text), stream_(std::string(text)), grid_(grid) {}

  Value parse() {
    nlohmann::json::sax_parse(stream_, this, nlohmann::json::input_format_t::json, true, true);
    return std::move(open_.front().members.front());
  }

  bool null() override { return add(""); }
  bool boolean(bool value) override { return add(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add(std::to_string(value)); }
  bool number_float(number_float_t /*rounded*/, const string_t& written) override {
    // The lexer writes the locale's decimal mark. A last zero settles what 1.234 means.
    std::string number = written;
    std::replace(number.begin(), number.end(), ',', '.');
    const std::size_t point = number.find('.');
    if (point != std::string::npos &&
        std::min(number.find_first_of("eE"), number.size()) == point + 4) {
      number.insert(point + 4, "0");
    }
    return add(std::move(number));
  }
  bool string(string_t& value) override { return add(value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool key(string_t& name) override {
    key_ = grid_.keep(name);
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return open(Value::Kind::object); }
  bool start_array(std::size_t /*size*/) override { return open(Value::Kind::array); }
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
  std::size_t line() {
    const std::streamoff read = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    const std::size_t offset = std::max<std::size_t>(read, counted_ + 1) - 1;
    line_ += text::line_of(text_.substr(counted_), offset - counted_) - 1;
    counted_ = offset;
    return line_;
  }

  Value make(Value::Kind kind, std::string_view text) {
    check_cell_count(++values_, line());
    return {kind, line_, std::exchange(key_, {}), text, {}};
  }

  bool add(std::string text) {
    open_.back().members.push_back(make(Value::Kind::scalar, grid_.keep(std::move(text))));
    return true;
  }

  bool open(Value::Kind kind) {
    if (open_.size() > kMaxDepth) {
      throw text::error_at(line(), "JSON may nest at most 32 deep", ErrorKind::limit);
    }
    open_.push_back(make(kind, {}));
    return true;
  }

  bool close() {
    Value closed = std::move(open_.back());
    open_.pop_back();
    open_.back().members.push_back(std::move(closed));
    return true;
  }

  std::string_view text_;
  std::istringstream stream_;
  Grid& grid_;
  std::vector<Value> open_ = std::vector<Value>(1);
  std::string_view key_;
  std::size_t values_ = 0;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
};

// Looks inside wrappers such as {"weights": {...}} and our own {"codes": [...], ...}.
const Value& unwrap(const Value& value) {
  if (value.kind != Value::Kind::object) return value;
  for (const Value& member : value.members) {
    const bool wraps = value.members.size() == 1 || member.key == "codes";
    if (wraps && member.is_container()) return unwrap(member);
  }
  return value;
}

std::string_view scalar(const Value& value) {
  if (!value.is_container()) return value.text;
  throw text::error_at(value.line, R"(expected a table such as {"a": 45, "b": 13})");
}

// The record's values under the header's keys.
GridRow record_row(const Value& record, const GridRow& header) {
  GridRow row{record.line, std::vector<std::string_view>(header.size())};
  for (const Value& member : record.members) {
    const auto column = std::find(header.cells.begin(), header.cells.end(), member.key);
    if (column != header.cells.end()) row.cells[column - header.cells.begin()] = scalar(member);
  }
  return row;
}

}  // namespace

bool looks_like_json(std::string_view text) {
  std::string start;
  for (std::size_t i = 0; i < text.size() && start.size() < 2; ++i) {
    if (static_cast<unsigned char>(text[i]) > ' ') start += text[i];
  }
  return start == "{\"" || start == "{}" || start == "[[" || start == "[{" || start == "[]";
}

Grid read_json_grid(std::string_view text) {
  constexpr std::size_t kMaxKeys = 64;
  Grid grid;
  const Value document = Parser(text, grid).parse();
  const Value& table = unwrap(document);
  grid.pairs = true;
  for (const Value& member : table.members) {
    if (table.kind == Value::Kind::object) {
      grid.rows.push_back({member.line, {member.key, scalar(member)}});
    } else if (grid.pairs && member.kind == Value::Kind::array && member.members.size() == 2) {
      grid.rows.push_back({member.line, {scalar(member.members[0]), scalar(member.members[1])}});
    } else if (member.kind == Value::Kind::object && (grid.rows.empty() || !grid.pairs)) {
      if (std::exchange(grid.pairs, false)) {
        GridRow& header = grid.rows.emplace_back(GridRow{member.line, {}});
        for (const Value& field : member.members) {
          if (header.size() < kMaxKeys) header.cells.push_back(field.key);
        }
      }
      check_cell_count(grid.rows.size() * grid.rows.front().size(), member.line);
      grid.rows.push_back(record_row(member, grid.rows.front()));
    } else {
      throw text::error_at(member.line, "a JSON array must hold [symbol, value] pairs, or objects");
    }
  }
  return grid;
}

}  // namespace voraz::code
