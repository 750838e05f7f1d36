// Markdown tables. A figure that has a target is followed by it, and is bold if it misses it.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <utility>

namespace voraz::bench {

struct Cell {
  Cell(const char* words) : text(words) {}
  Cell(std::string words) : text(std::move(words)) {}
  Cell(double figure);

  std::string text;
};

using Target = std::optional<double>;

Cell at_least(double figure, Target target);
Cell at_most(double figure, Target target);

// The title is followed by the name of the kernel set.
void print_head(const std::string& title, std::initializer_list<Cell> headings);
void print_row(std::initializer_list<Cell> cells);

}  // namespace voraz::bench
