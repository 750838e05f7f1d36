// Any bytes, read as weights, as a codebook and as lengths, give an Error or a code that works.
#include <cstdlib>
#include <optional>

#include "voraz/code.hpp"
#include "voraz/text.hpp"

namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

template <class Make>
auto unless_refused(const Make& make) -> std::optional<decltype(make())> {
  try {
    return make();
  } catch (const voraz::Error& error) {
    require(*error.what() != '\0');
    return std::nullopt;
  }
}

// A prefix-free code must bring back each of its symbols.
void exercise(const voraz::PrefixCode& code) {
  std::vector<std::string> symbols;
  for (const voraz::CodeEntry& entry : code.entries()) {
    if (!entry.bits.empty()) symbols.push_back(entry.symbol);
  }
  require(code.decode_symbols(code.encode_symbols(symbols)) == symbols);
  require(code.to_dot().ends_with("}\n"));
}

// Written plainly, the table must read back whole, however odd its symbols are.
void check_rewritten(const voraz::WeightTable& table) {
  std::string json;
  for (const auto& [symbol, weight] : table) {
    if (symbol != voraz::visible(symbol) || symbol.starts_with("\\x")) return;
    json += json.empty() ? "[[" : ",[";
    voraz::append_json_string(json, symbol);
    const std::string value = weight.to_exact_string();
    json += value.find('/') == std::string::npos ? ',' + value + ']' : ",\"" + value + "\"]";
  }
  const auto again = unless_refused([&] { return voraz::read_weights(json + ']'); });
  // A weight such as 1000e400 is written with an exponent past the limit.
  if (!again)
    return require(json.find("e4") != std::string::npos || json.find("e-4") != std::string::npos);
  require(again->size() == table.size());
  for (std::size_t i = 0; i < table.size(); ++i) {
    require((*again)[i].symbol == table[i].symbol && (*again)[i].weight == table[i].weight);
  }
}

void try_table(const std::string& bytes, const voraz::TableOptions& reading) {
  const auto table = unless_refused([&] { return voraz::load_weights(bytes, reading); });
  if (!table) return;
  require(table->reading.symbols == table->rows.size());
  check_rewritten(table->rows);
  const voraz::CodeOptions options{static_cast<unsigned>(bytes.size() % 8), bytes.size() % 3 == 0};
  const auto code = unless_refused([&] { return voraz::PrefixCode::build(table->rows, options); });
  if (!code) return;
  const voraz::CodeVerdict verdict = code->check(options.max_length);
  require(verdict.optimal && !verdict.swap && verdict.optimal_cost == code->statistics().cost);
  require(!code->structure().clash && code->to_svg().ends_with("</svg>\n"));
  exercise(*code);
}

void try_codebook(const std::string& bytes, const voraz::TableOptions& reading) {
  const auto code = unless_refused(
      [&] { return voraz::PrefixCode::from_codebook(voraz::load_codebook(bytes, reading).rows); });
  if (!code || code->structure().clash) return;
  require(code->structure().kraft_sum <= 1 + 1e-9);
  exercise(*code);
}

void try_lengths(const std::string& bytes, const voraz::TableOptions& reading) {
  const auto table = unless_refused([&] { return voraz::load_lengths(bytes, reading).rows; });
  if (!table) return;
  const auto code = unless_refused(
      [&] { return voraz::PrefixCode::from_codebook(voraz::canonical_codebook(*table)); });
  if (!code) return;
  require(!code->structure().clash);
  for (std::size_t i = 0; i < table->size(); ++i)
    require(code->entries()[i].bits.size() == (*table)[i].length);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  // The length picks the options, so that ordinary files serve as seeds.
  voraz::TableOptions reading;
  if (size % 7 < 2) reading.header = size % 7 == 0;
  if (size % 11 == 0) reading.column = "2";
  if (size % 13 == 0) reading.max_symbols = 4;
  for (const auto attempt : {try_table, try_codebook, try_lengths}) attempt(bytes, reading);
  return 0;
}
