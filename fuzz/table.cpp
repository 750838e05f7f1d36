// Any bytes, read as weights, as a codebook and as lengths, give an Error or a code that works.
#include <algorithm>
#include <cmath>
#include <optional>
#include <pugixml.hpp>
#include <set>

#include "require.hpp"
#include "voraz/code.hpp"
#include "voraz/text.hpp"

namespace {

using voraz::fuzz::require;

template <class Make>
auto unless_refused(const Make& make) -> std::optional<decltype(make())> {
  try {
    return make();
  } catch (const voraz::Error& error) {
    require(*error.what() != '\0');
    return std::nullopt;
  }
}

// However odd the symbols are, they stay inside their quotes, and leave an edge for each prefix.
void check_dot(const voraz::PrefixCode& code) {
  std::set<std::string_view> prefixes;
  for (const voraz::CodeEntry& entry : code.entries()) {
    for (std::size_t size = 1; size <= entry.bits.size(); ++size)
      prefixes.emplace(entry.bits.data(), size);
  }
  const std::string dot = code.to_dot();
  std::size_t edges = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < dot.size(); ++at) {
    if (quoted && dot[at] == '\\') {
      ++at;
    } else if (dot[at] == '"') {
      quoted = !quoted;
    } else if (!quoted && dot[at] == '>') {
      ++edges;
    }
  }
  require(!quoted && edges == prefixes.size());
}

// An XML parser finds each symbol, as text, in the leaf of its codeword.
void check_svg(const voraz::PrefixCode& code) {
  using Leaves = std::set<std::pair<std::string, std::string>>;
  Leaves expected;
  for (const voraz::CodeEntry& entry : code.entries()) {
    if (!entry.bits.empty()) expected.emplace(entry.bits, voraz::visible(entry.symbol));
  }
  pugi::xml_document document;
  require(document.load_string(code.to_svg().c_str(), pugi::parse_default | pugi::parse_ws_pcdata));
  Leaves drawn;
  for (const pugi::xml_node leaf : document.child("svg").children("g"))
    drawn.emplace(leaf.child_value("title"), leaf.child_value("text"));
  require(drawn == expected);
}

// A prefix-free code must bring back each of its symbols.
void exercise(const voraz::PrefixCode& code) {
  std::vector<std::string> symbols;
  for (const voraz::CodeEntry& entry : code.entries()) {
    if (!entry.bits.empty()) symbols.push_back(entry.symbol);
  }
  require(code.decode_symbols(code.encode_symbols(symbols)) == symbols);
  check_dot(code);
}

// A table has a code unless it lacks weights or room, or its exact sums grow too long.
std::optional<voraz::PrefixCode> build(const voraz::WeightTable& table,
                                       const voraz::CodeOptions& options) {
  const auto coded =
      std::ranges::count_if(table, [](const auto& row) { return row.weight != voraz::Weight(); });
  const bool has_code = coded > 0 && (options.max_length == 0 || coded <= 1 << options.max_length);
  try {
    voraz::PrefixCode code = voraz::PrefixCode::build(table, options);
    require(has_code);
    return code;
  } catch (const voraz::Error& error) {
    require(!has_code || error.kind() == voraz::ErrorKind::overflow);
    return std::nullopt;
  }
}

// Written plainly, the table must read back whole, however odd its symbols are.
void check_rewritten(const voraz::WeightTable& table) {
  std::string json;
  for (const auto& [symbol, weight] : table) {
    if (symbol != voraz::visible(symbol) || symbol.starts_with("\\x")) return;
    json += json.empty() ? "[[" : ",[";
    voraz::append_json_string(json, symbol);
    const std::string value = weight.to_exact_string();
    const bool is_number = value.find('/') == std::string::npos && !std::isinf(weight.to_double());
    json += is_number ? ',' + value + ']' : ",\"" + value + "\"]";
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
  const auto code = build(table->rows, options);
  if (!code) return;
  const voraz::CodeVerdict verdict = code->check(options.max_length);
  require(verdict.optimal && !verdict.swap && verdict.optimal_cost == code->statistics().cost);
  require(!code->structure().clash);
  check_svg(*code);
  exercise(*code);
}

void try_codebook(const std::string& bytes, const voraz::TableOptions& reading) {
  const auto table = unless_refused([&] { return voraz::load_codebook(bytes, reading).rows; });
  if (!table || std::ranges::all_of(*table, [](const auto& row) { return row.bits.empty(); }))
    return;
  const auto code = voraz::PrefixCode::from_codebook(*table);
  if (code.structure().clash) return;
  require(code.structure().kraft_sum <= 1 + 1e-9);
  exercise(code);
}

void try_lengths(const std::string& bytes, const voraz::TableOptions& reading) {
  const auto table = unless_refused([&] { return voraz::load_lengths(bytes, reading).rows; });
  if (!table) return;
  double kraft_sum = 0;
  for (const auto& [symbol, length] : *table)
    kraft_sum += length == 0 ? 0 : std::ldexp(1.0, -static_cast<int>(length));
  const auto code = unless_refused(
      [&] { return voraz::PrefixCode::from_codebook(voraz::canonical_codebook(*table)); });
  // Rounding can hide a small excess.
  if (!code) return require(kraft_sum == 0 || kraft_sum > 1 - 1e-9);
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
