// JSON is read by events, because a parsed document would round numbers, hide repeated keys and
// take many times the memory of its text.
#pragma once

#include <cstddef>
#include <string_view>

namespace voraz::table {

inline constexpr std::size_t kMaxJsonDepth = 32;

struct JsonValue {
  enum class Kind { literal, number, string, array, object };

  Kind kind = Kind::literal;
  std::size_t depth = 0;  // 0 for the document
  std::size_t line = 0;
  std::string_view key;   // within an object
  std::string_view text;  // a number as written; empty for null and for containers

  [[nodiscard]] bool is_container() const { return kind >= Kind::array; }
};

// A value's texts last only for the call.
class JsonVisitor {
 public:
  // The members of a container follow it, and then its end.
  virtual void value(const JsonValue& value) = 0;
  virtual void end(std::size_t depth) = 0;

 protected:
  ~JsonVisitor() = default;
};

bool looks_like_json(std::string_view text);

void read_json(std::string_view text, JsonVisitor& visitor);

}  // namespace voraz::table
