// Results row by row, in any style, so that none has to be held in memory.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "paths/settings.hpp"

namespace voraz::cli {

// Exact for programs; for people, without the noise of rounding.
std::string format_distance(std::optional<std::uint64_t> distance, PathsStyle style);
std::string format_distance(std::optional<double> distance, PathsStyle style);

std::string format_name(std::string_view name, PathsStyle style);

enum class Cell { name, distance, path };

struct RowColumn {
  std::string_view heading;
  Cell cell = Cell::name;
};

// Immutable, so that threads can format rows at once.
class RowFormat {
 public:
  // A table's distances are right-aligned in `distance_width` characters.
  RowFormat(PathsStyle style, const VertexNames& names, std::vector<RowColumn> columns,
            std::size_t distance_width);

  // In JSON, the rows are an array that the caller has given a key.
  [[nodiscard]] std::string_view opening() const { return opening_; }
  [[nodiscard]] std::string_view closing() const;

  // Appends one row. Call a member for each column, in order, and then end().
  class Row {
   public:
    Row(const RowFormat& format, std::string& out, bool first);

    Row& name(std::optional<Vertex> vertex);
    Row& path(std::span<const Vertex> vertices);
    template <class Sum>
    Row& distance(std::optional<Sum> sum) {
      return number(format_distance(sum, format_.style_));
    }
    void end();

   private:
    Row& number(std::string_view text);
    void start_cell();

    const RowFormat& format_;
    std::string& out_;
    std::size_t column_ = 0;
  };

 private:
  [[nodiscard]] std::string_view formatted(Vertex vertex) const;
  void write_opening(std::size_t distance_width);

  PathsStyle style_;
  const VertexNames& names_;
  std::vector<RowColumn> columns_;
  std::vector<std::size_t> widths_;
  std::string formatted_names_;
  std::vector<std::size_t> name_starts_ = {0};
  std::size_t name_width_ = 0;
  std::string opening_;
};

}  // namespace voraz::cli
