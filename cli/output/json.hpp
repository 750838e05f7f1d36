// The one writer of JSON. It appends to the caller's string, which may be printed and cleared
// between any two calls:
//
//   json.open_object().key("shape").open_array().number(3).number(4).close().close();
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace voraz::cli {

class JsonWriter {
 public:
  // Whether the items of an array or object share a line, or each have their own.
  enum class Layout { line, lines };

  explicit JsonWriter(std::string& out) : out_(&out) {}

  // Writes further items of the array or object that is open here into another string, as threads
  // do with rows. `first` says that no item will come before them.
  [[nodiscard]] JsonWriter continued_in(std::string& out, bool first) const;

  // At most 64 can be open at once.
  JsonWriter& open_object(Layout layout = Layout::line) { return open(true, layout); }
  JsonWriter& open_array(Layout layout = Layout::line) { return open(false, layout); }
  // Closing the outermost one also ends the line.
  JsonWriter& close();

  JsonWriter& key(std::string_view name);

  JsonWriter& string(std::string_view text);
  JsonWriter& boolean(bool value) { return raw(value ? "true" : "false"); }
  JsonWriter& null() { return raw("null"); }
  // The shortest text that reads back as the same value, or null if it is not finite.
  JsonWriter& number(double value);
  template <std::integral Integer>
  JsonWriter& number(Integer value) {
    return raw(std::to_string(value));
  }
  template <class Number>
  JsonWriter& number(const std::optional<Number>& value) {
    return value ? number(*value) : null();
  }
  // A value that is JSON already, such as an exact decimal or a name that was quoted beforehand.
  JsonWriter& raw(std::string_view json);

 private:
  JsonWriter& open(bool object, Layout layout);
  void start_item();
  void start_line();

  std::string* out_;
  // A bit for each open array or object, the innermost lowest.
  std::uint64_t objects_ = 0;
  std::uint64_t on_lines_ = 0;
  unsigned depth_ = 0;
  bool first_ = true;
  bool after_key_ = false;
};

}  // namespace voraz::cli
