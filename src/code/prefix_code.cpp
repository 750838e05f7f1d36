#include <algorithm>
#include <map>
#include <mutex>
#include <unordered_map>

#include "code/analysis.hpp"
#include "code/build.hpp"
#include "code/drawing.hpp"
#include "code/message.hpp"
#include "text/encoding.hpp"
#include "text/escape.hpp"
#include "voraz/code.hpp"
#include "voraz/text.hpp"

namespace voraz {
namespace {

using SymbolIndex = std::unordered_map<std::string_view, std::size_t>;

// Refuses empty and repeated symbols.
template <class Row>
SymbolIndex index_symbols(const std::vector<Row>& rows) {
  if (rows.size() > kMaxCodeSymbols) {
    throw Error(ErrorKind::limit,
                "a code may have at most " + std::to_string(kMaxCodeSymbols) + " symbols");
  }
  SymbolIndex index(rows.size());
  for (const Row& row : rows) {
    if (row.symbol.empty()) throw Error(ErrorKind::bad_input, "a symbol cannot be empty");
    if (!index.emplace(row.symbol, index.size()).second) {
      throw Error(ErrorKind::bad_input, "the symbol " + text::quote(row.symbol) + " is repeated");
    }
  }
  return index;
}

code::ScaledWeights scale_table(const WeightTable& table) {
  if (table.empty()) throw Error(ErrorKind::bad_input, "there are no symbols: the input is empty");
  index_symbols(table);
  code::ScaledWeights weights = code::scale(table);
  if (code::is_all_zero(weights)) throw Error(ErrorKind::bad_input, "every weight is zero");
  return weights;
}

void check_codewords(const Codebook& codebook) {
  bool any = false;
  for (const Codeword& word : codebook) {
    any |= !word.bits.empty();
    if (word.bits.find_first_not_of("01") == std::string::npos) continue;
    throw Error(ErrorKind::bad_input,
                "the code of " + text::quote(word.symbol) + " is not made of 0 and 1");
  }
  if (!any) throw Error(ErrorKind::bad_input, "the codebook is empty");
}

// Made on first use, by whichever thread comes first.
template <class Value>
class Lazy {
 public:
  template <class Make>
  const Value& get(const Make& make) const {
    const std::lock_guard lock(mutex_);
    if (!value_) value_ = std::make_unique<Value>(make());
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::unique_ptr<Value> value_;
};

}  // namespace

struct PrefixCode::State {
  std::vector<CodeEntry> entries;
  code::ScaledWeights weights;
  Lazy<CodeStructure> lazy_structure;
  Lazy<code::MessageCoder> lazy_coder;

  const CodeStructure& structure() const {
    return lazy_structure.get([&] { return code::find_structure(entries); });
  }

  const code::MessageCoder& coder() const {
    if (const auto& clash = structure().clash) {
      const auto describe = [&](std::size_t i) {
        return text::quote(entries[i].symbol) + " = " + text::quote(entries[i].bits);
      };
      throw Error(ErrorKind::bad_input, "the code is not prefix-free: " + describe(clash->prefix) +
                                            " begins " + describe(clash->other));
    }
    return lazy_coder.get([&] { return code::MessageCoder(entries); });
  }

  const code::ScaledWeights& known_weights() const {
    if (code::is_all_zero(weights))
      throw Error(ErrorKind::invalid_argument, "the code has no weights");
    return weights;
  }
};

PrefixCode PrefixCode::build(const WeightTable& table, const CodeOptions& options) {
  const auto state = std::make_shared<State>();
  state->weights = scale_table(table);
  std::vector<std::string> codewords = code::optimal_codewords(state->weights, options);
  state->entries.reserve(table.size());
  for (std::size_t i = 0; i < table.size(); ++i) {
    state->entries.push_back({table[i].symbol, table[i].weight, std::move(codewords[i])});
  }
  return PrefixCode(state);
}

PrefixCode PrefixCode::from_codebook(const Codebook& codebook) {
  check_codewords(codebook);
  index_symbols(codebook);
  const auto state = std::make_shared<State>();
  for (const Codeword& word : codebook) state->entries.push_back({word.symbol, {}, word.bits});
  return PrefixCode(state);
}

PrefixCode PrefixCode::from_codebook(const Codebook& codebook, const WeightTable& table) {
  check_codewords(codebook);
  SymbolIndex unused = index_symbols(codebook);
  const auto take_bits = [&](std::string_view symbol) {
    const auto found = unused.extract(symbol);
    return found.empty() ? std::string() : codebook[found.mapped()].bits;
  };
  const auto state = std::make_shared<State>();
  state->weights = scale_table(table);
  for (const auto& [symbol, weight] : table) {
    state->entries.push_back({symbol, weight, take_bits(symbol)});
  }
  for (CodeEntry& entry : state->entries) {
    // A codebook may spell a symbol as our tables show it, such as ␣ or \n.
    if (entry.bits.empty()) entry.bits = take_bits(visible(entry.symbol));
    if (entry.bits.empty() && entry.weight != Weight()) {
      throw Error(ErrorKind::bad_input,
                  "the codebook has no code for " + text::quote(entry.symbol));
    }
  }
  for (const Codeword& word : codebook) {
    if (unused.contains(word.symbol)) state->entries.push_back({word.symbol, {}, word.bits});
  }
  std::visit([&](auto& scaled) { scaled.units.resize(state->entries.size()); }, state->weights);
  return PrefixCode(state);
}

const std::vector<CodeEntry>& PrefixCode::entries() const { return state_->entries; }

bool PrefixCode::has_weights() const { return !code::is_all_zero(state_->weights); }

CodeStatistics PrefixCode::statistics() const {
  return code::measure(entries(), state_->known_weights());
}

const CodeStructure& PrefixCode::structure() const { return state_->structure(); }

CodeVerdict PrefixCode::check(unsigned max_length) const {
  return code::judge(entries(), state_->known_weights(), !structure().clash, max_length);
}

std::string PrefixCode::encode(std::string_view message) const {
  return state_->coder().encode(message);
}

std::string PrefixCode::encode_symbols(std::span<const std::string> symbols) const {
  return state_->coder().encode(symbols);
}

std::string PrefixCode::decode(std::string_view bits) const {
  const code::MessageCoder& coder = state_->coder();
  std::string message;
  for (const std::uint32_t entry : coder.decode(bits)) {
    if (coder.spaced() && !message.empty()) message += ' ';
    message += entries()[entry].symbol;
  }
  return message;
}

std::vector<std::string> PrefixCode::decode_symbols(std::string_view bits) const {
  std::vector<std::string> symbols;
  for (const std::uint32_t entry : state_->coder().decode(bits)) {
    symbols.push_back(entries()[entry].symbol);
  }
  return symbols;
}

std::string PrefixCode::to_svg() const {
  return code::draw_svg(state_->coder().tree(), entries(), state_->weights);
}

std::string PrefixCode::to_dot() const {
  return code::draw_dot(state_->coder().tree(), entries(), state_->weights);
}

Codebook canonical_codebook(const LengthTable& table) {
  std::vector<unsigned> lengths;
  lengths.reserve(table.size());
  for (const auto& [symbol, length] : table) {
    if (length > kMaxGivenLength) {
      throw Error(ErrorKind::limit, "the length of " + text::quote(symbol) +
                                        " is over the limit of " + std::to_string(kMaxGivenLength));
    }
    lengths.push_back(length);
  }
  std::vector<std::string> codewords = code::canonical_codewords(lengths);
  Codebook codebook;
  codebook.reserve(table.size());
  for (std::size_t i = 0; i < table.size(); ++i)
    codebook.push_back({table[i].symbol, std::move(codewords[i])});
  return codebook;
}

WeightTable count_characters(std::string_view text) {
  // UTF-8 sorts as its code points do.
  std::map<std::string_view, std::uint64_t> counts;
  for (std::size_t at = 0; at < text.size();) {
    const text::Character character = text::first_character(text.substr(at));
    if (!character.valid) {
      throw Error(ErrorKind::bad_input,
                  "byte " + std::to_string(at + 1) + " of the text is not UTF-8");
    }
    ++counts[text.substr(at, character.size)];
    at += character.size;
  }
  WeightTable table;
  for (const auto& [symbol, count] : counts) table.push_back({std::string(symbol), count});
  return table;
}

std::vector<HuffmanMerge> huffman_merges(const WeightTable& table) {
  return code::list_merges(scale_table(table));
}

}  // namespace voraz
