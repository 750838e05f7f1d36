#pragma once

#include <optional>
#include <string>

#include "output/json.hpp"
#include "voraz/code.hpp"

namespace voraz::cli {

struct CodeReport {
  PrefixCode code;
  bool given = false;  // from a codebook, so it is to be checked
  unsigned max_length = 0;
  std::optional<std::uint64_t> input_bytes;  // of a text or file
  std::optional<TableReading> table_reading;
  std::optional<TableReading> codebook_reading;
};

std::string format_text(const CodeReport& report);
// Adds its members to the object that is open.
void write_json(JsonWriter& json, const CodeReport& report);
std::string format_csv(const CodeReport& report);

// The symbol as JSON and CSV give it: itself, or \xNN for a byte that text cannot hold.
std::string portable_symbol(const std::string& symbol);
void write_weight(JsonWriter& json, std::string_view key, const std::optional<Weight>& weight);

}  // namespace voraz::cli
