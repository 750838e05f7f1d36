// Huffman's algorithm as a course shows it: the queue before each merge, and the pair chosen.
#pragma once

#include <string>

#include "output/json.hpp"
#include "voraz/code.hpp"

namespace voraz::cli {

// The queues together grow with the square of the symbols.
inline constexpr std::size_t kMaxStepSymbols = 2048;

// Says so if `max_length` forces another code than the steps lead to.
std::string format_steps_text(const WeightTable& table, unsigned max_length);
void write_steps_json(JsonWriter& json, const WeightTable& table);

}  // namespace voraz::cli
