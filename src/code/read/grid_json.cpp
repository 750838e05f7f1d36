// Tables in JSON: an object of symbols, or an array of pairs or of records, perhaps in a wrapper.
#include <algorithm>
#include <array>
#include <utility>

#include "code/read/grid.hpp"
#include "table/json.hpp"
#include "text/input.hpp"

namespace voraz::code {
namespace {

using table::JsonValue;
using Kind = JsonValue::Kind;

constexpr std::size_t kMaxKeys = 64;

// Checks the limits in a pass that stores nothing. Any container may turn out to be the table.
class SizeCheck final : public table::JsonVisitor {
 public:
  explicit SizeCheck(const TableOptions& options) : options_(options) {}

  void value(const JsonValue& value) override {
    check_cell_count(++values_, value.line);
    if (value.is_container()) {
      open_[value.depth + 1] = {};
    } else {
      const bool coded = needs_code(value.text);
      open_[value.depth].has_zero |= value.kind == Kind::number && !coded;
      count(value.depth, coded);
    }
  }

  void end(std::size_t depth) override {
    count(depth, !open_[depth + 1].has_zero && open_[depth + 1].coded > 0);
  }

 private:
  struct Container {
    std::size_t members = 0;
    std::size_t coded = 0;
    bool has_zero = false;
  };

  void count(std::size_t depth, bool coded) {
    Container& parent = open_[depth];
    check_symbol_count(++parent.members, parent.coded += coded ? 1 : 0, options_);
  }

  const TableOptions& options_;
  std::array<Container, table::kMaxJsonDepth + 2> open_{};
  std::size_t values_ = 0;
};

struct Value {
  Kind kind = Kind::array;
  std::size_t line = 0;
  std::string_view key;
  std::string_view text;
  std::vector<Value> members;

  [[nodiscard]] bool is_container() const { return kind >= Kind::array; }
};

class Builder final : public table::JsonVisitor {
 public:
  explicit Builder(Grid& grid) : grid_(grid) {}

  void value(const JsonValue& value) override {
    std::string text(value.text);
    // A last zero settles what 1.234 means.
    const std::size_t point = value.kind == Kind::number ? text.find('.') : std::string::npos;
    if (point != std::string::npos && std::min(text.find_first_of("eE"), text.size()) == point + 4)
      text.insert(point + 4, "0");
    Value made{value.kind, value.line, keep(std::string(value.key)), keep(std::move(text)), {}};
    (value.is_container() ? open_ : open_.back().members).push_back(std::move(made));
  }

  void end(std::size_t /*depth*/) override {
    Value closed = std::move(open_.back());
    open_.pop_back();
    open_.back().members.push_back(std::move(closed));
  }

  [[nodiscard]] const Value& document() const { return open_.front().members.front(); }

 private:
  std::string_view keep(std::string text) {
    return text.empty() ? "" : grid_.keep(std::move(text));
  }

  Grid& grid_;
  std::vector<Value> open_ = std::vector<Value>(1);
};

// Looks inside wrappers such as {"weights": {...}} and our own {"codes": [...], ...}.
const Value& unwrap(const Value& value, table::Account& account) {
  if (value.kind != Kind::object) return value;
  for (const Value& member : value.members) {
    const bool wraps = value.members.size() == 1 || member.key == "codes";
    if (!wraps || !member.is_container()) continue;
    if (value.members.size() > 1) account.ignore("all but the member 'codes'");
    return unwrap(member, account);
  }
  return value;
}

std::string_view scalar(const Value& value) {
  if (!value.is_container()) return value.text;
  throw text::error_at(value.line, R"(expected a table such as {"a": 45, "b": 13})");
}

// The first record's keys are the header.
void read_records(const std::vector<Value>& records, Grid& grid, table::Account& account) {
  std::vector<std::string_view> keys;
  for (const Value& field : records[0].members) {
    if (keys.size() < kMaxKeys) keys.push_back(field.key);
  }
  check_cell_count(records.size() * keys.size(), records[0].line);
  grid.rows.push_back(grid.make_row(records[0].line, keys));
  grid.has_header = true;
  bool has_other_keys = false;
  for (const Value& record : records) {
    if (record.kind != Kind::object)
      throw text::error_at(record.line, "this is no object, as the first in the array is");
    std::vector<std::string_view> cells(keys.size());
    for (const Value& field : record.members) {
      const std::size_t column = std::ranges::find(keys, field.key) - keys.begin();
      if (column < keys.size()) cells[column] = scalar(field);
      has_other_keys |= column == keys.size();
    }
    grid.rows.push_back(grid.make_row(record.line, cells));
  }
  if (has_other_keys) account.ignore("keys that the first object lacks");
}

}  // namespace

Grid read_json_grid(std::string_view text, const TableOptions& options, table::Account& account) {
  if (text.size() > 2 * options.max_symbols) {
    SizeCheck check(options);
    table::read_json(text, check);
  }
  Grid grid;
  Builder builder(grid);
  table::read_json(text, builder);
  const Value& table = unwrap(builder.document(), account);
  if (table.kind == Kind::array && !table.members.empty() &&
      table.members[0].kind == Kind::object) {
    read_records(table.members, grid, account);
    return grid;
  }
  grid.pairs = true;
  for (const Value& member : table.members) {
    if (table.kind == Kind::object) {
      grid.add_pair(member.line, member.key, scalar(member));
    } else if (member.kind == Kind::array && member.members.size() == 2) {
      grid.add_pair(member.line, scalar(member.members[0]), scalar(member.members[1]));
    } else {
      throw text::error_at(member.line, "a JSON array must hold [symbol, value] pairs, or objects");
    }
  }
  return grid;
}

}  // namespace voraz::code
