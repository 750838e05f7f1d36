#include "output/json.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <utility>

#include "voraz/text.hpp"

namespace voraz::cli {

JsonWriter JsonWriter::continued_in(std::string& out, bool first) const {
  JsonWriter writer = *this;
  writer.out_ = &out;
  writer.first_ = first;
  return writer;
}

JsonWriter& JsonWriter::open(bool object, Layout layout) {
  raw(object ? "{" : "[");
  objects_ = objects_ << 1 | (object ? 1 : 0);
  on_lines_ = on_lines_ << 1 | (layout == Layout::lines ? 1 : 0);
  ++depth_;
  first_ = true;
  return *this;
}

JsonWriter& JsonWriter::close() {
  const bool had_lines = (on_lines_ & 1) != 0;
  on_lines_ >>= 1;
  if (had_lines) start_line();
  *out_ += (objects_ & 1) != 0 ? '}' : ']';
  objects_ >>= 1;
  first_ = false;
  if (--depth_ == 0) *out_ += '\n';
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  string(name);
  *out_ += ": ";
  after_key_ = true;
  return *this;
}

JsonWriter& JsonWriter::string(std::string_view text) {
  start_item();
  append_json_string(*out_, text);
  return *this;
}

JsonWriter& JsonWriter::number(double value) {
  return std::isfinite(value) ? raw(fmt::format("{}", value)) : null();
}

JsonWriter& JsonWriter::raw(std::string_view json) {
  start_item();
  *out_ += json;
  return *this;
}

void JsonWriter::start_item() {
  if (std::exchange(after_key_, false)) return;
  const bool on_lines = (on_lines_ & 1) != 0;
  if (!std::exchange(first_, false)) *out_ += on_lines ? "," : ", ";
  if (on_lines) start_line();
}

void JsonWriter::start_line() {
  *out_ += '\n';
  out_->append(2 * std::popcount(on_lines_), ' ');
}

}  // namespace voraz::cli
