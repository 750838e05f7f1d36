#pragma once

#include <string_view>

namespace voraz::cli {

// Whether `typed` looks like an attempt at the lower-case `word`: its start, or the word with a
// slip or two of the keys.
bool is_nearly(std::string_view typed, std::string_view word);

}  // namespace voraz::cli
