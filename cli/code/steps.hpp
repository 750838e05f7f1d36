// Huffman's algorithm as a course shows it: the queue before each merge, and the pair chosen.
#pragma once

#include <string>

#include "voraz/code.hpp"

namespace voraz::cli {

// Says so if `max_length` forces another code than the steps lead to.
std::string format_steps_text(const WeightTable& table, unsigned max_length);
std::string format_steps_json(const WeightTable& table);

}  // namespace voraz::cli
