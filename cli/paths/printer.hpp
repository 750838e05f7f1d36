// What surrounds a query's rows on standard output: a heading, or a JSON object.
#pragma once

#include "paths/rows.hpp"

namespace voraz::cli {

class Printer {
 public:
  // Nothing is printed before the first rows, or finish(), so an early failure leaves no output.
  Printer(const PathsSettings& settings, const NamedGraph& graph);
  Printer(const Printer&) = delete;
  Printer& operator=(const Printer&) = delete;

  // For further members of the JSON object. In the other styles they are dropped.
  [[nodiscard]] JsonWriter& json() { return json_; }

  // Whether a row that need not have a path gets one.
  [[nodiscard]] bool whole_paths() const;

  // The rows are a JSON array called `key`. The result stays valid as long as the printer.
  const RowFormat& begin_rows(std::string_view key, RowShape shape);
  void print_rows(std::string_view rows);
  void end_rows();

  void finish();

 private:
  void flush();

  const PathsSettings& settings_;
  const NamedGraph& graph_;
  std::string json_text_;
  JsonWriter json_{json_text_};
  std::string heading_;
  std::optional<RowFormat> format_;
  bool any_rows_ = false;
};

}  // namespace voraz::cli
