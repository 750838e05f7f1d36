#pragma once

#include <string_view>

namespace voraz::text {

struct Dialect {
  // One of , ; tab = : or else ' ' for runs of spaces and tabs, or '|' for Markdown tables.
  char delimiter = ' ';
  // A line that starts with one of these characters is skipped. The view must outlive its readers.
  std::string_view comment_marks{};
  // Leaves a field that is nothing but one blank character untrimmed, as it may be a symbol.
  bool keep_lone_blank = false;
};

// Decides from the first rows, or from Excel's "sep=;" line. Titles do not mislead it, nor do
// decimal commas. Text that nothing splits gets ' '.
Dialect detect_dialect(std::string_view text, std::string_view comment_marks = {});

}  // namespace voraz::text
