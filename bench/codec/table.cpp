#include "codec/table.hpp"

#include <fmt/core.h>

#include <cstdio>

#include "voraz/compress.hpp"

namespace voraz::bench {
namespace {

Cell judged(double figure, bool met, const char* relation, double target) {
  return fmt::format("{0}{1:.2f}{0} ({2} {3:.4g})", met ? "" : "**", figure, relation, target);
}

}  // namespace

Cell::Cell(double figure) : text(fmt::format("{:.2f}", figure)) {}

Cell at_least(double figure, Target target) {
  return target ? judged(figure, figure >= *target, "≥", *target) : figure;
}

Cell at_most(double figure, Target target) {
  return target ? judged(figure, figure <= *target, "≤", *target) : figure;
}

void print_head(const std::string& title, std::initializer_list<Cell> headings) {
  fmt::print("\n### {} ({})\n\n", title, instruction_set());
  print_row(headings);
  fmt::print("|---");
  for (std::size_t i = 1; i < headings.size(); ++i) fmt::print("|--:");
  fmt::print("|\n");
}

void print_row(std::initializer_list<Cell> cells) {
  for (const Cell& cell : cells) fmt::print("| {} ", cell.text);
  fmt::print("|\n");
  std::fflush(stdout);
}

}  // namespace voraz::bench
