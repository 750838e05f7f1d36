// Optimal prefix codes: build them, check them, use them and draw them. Failures throw Error.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "voraz/error.hpp"
#include "voraz/export.h"

namespace voraz {

namespace code {
struct WeightAccess;
}

// A number that is not negative, held exactly: a decimal of up to 38 significant digits, or a
// fraction of two 64-bit numbers. A sum or cost that is neither is rounded to 38 digits when it
// becomes a Weight, but codes are always built and judged on the exact values.
class VORAZ_API Weight {
 public:
  Weight() = default;
  template <std::integral Integer>
  Weight(Integer value) : Weight(static_cast<std::uint64_t>(value), value < Integer{0}) {}
  // The shortest decimal that gives this double, so 0.1 is exactly one tenth.
  Weight(double value);
  // "45", "0.15", "1e-9", "15%" or "1/3".
  static Weight parse(std::string_view text);

  // Every digit, in a form that is also a JSON number. A fraction such as 1/3 gets 38 of them.
  [[nodiscard]] std::string to_string() const;
  // The same, but such a fraction stays "1/3".
  [[nodiscard]] std::string to_exact_string() const;
  [[nodiscard]] double to_double() const;
  bool operator==(const Weight&) const = default;

 private:
  friend struct code::WeightAccess;
  Weight(std::uint64_t value, bool negative);

  // (high_:low_) x 10^exponent_, with no trailing zero digit; or low_/high_.
  std::uint64_t low_ = 0;
  std::uint64_t high_ = 0;
  int exponent_ = 0;
};

// A symbol is any nonempty string: a character, a word or a single byte.
struct WeightedSymbol {
  std::string symbol;
  Weight weight;
};
using WeightTable = std::vector<WeightedSymbol>;

struct Codeword {
  std::string symbol;
  std::string bits;  // '0' and '1'; empty if the symbol has no code
};
using Codebook = std::vector<Codeword>;

struct SymbolLength {
  std::string symbol;
  unsigned length = 0;  // 0 if the symbol has no code
};
using LengthTable = std::vector<SymbolLength>;

inline constexpr std::size_t kMaxCodeSymbols = std::size_t{1} << 24;
inline constexpr std::size_t kMaxTableBytes = std::size_t{1} << 30;
inline constexpr std::size_t kMaxDrawnSymbols = std::size_t{1} << 14;  // in SVG
inline constexpr unsigned kMaxGivenLength = 255;

struct TableOptions {
  std::optional<bool> header;  // whether the first row is one
  // The weights, codes or lengths, by heading or by number from 1. If empty, they are looked for.
  std::string column;
  // A table with more symbols that need a code is refused as soon as that shows, and the message
  // says that `limited_by` "takes at most" so many.
  std::size_t max_symbols = kMaxCodeSymbols;
  std::string limited_by = "a code";
};

// How a table was read. The summary says all of it but the warnings, in one line.
struct TableReading {
  std::string summary;
  // By heading, or as "column 3". Empty for a list of pairs.
  std::string symbol_column;
  std::string value_column;
  std::size_t symbols = 0;
  std::vector<std::string> ignored;   // such as "column 'rank'" or "line 9 (the total)"
  std::vector<std::string> warnings;  // why the table may not be the one that was meant
};

template <class Rows>
struct LoadedTable {
  Rows rows;
  TableReading reading;
};

// From the bytes of a file, in any of the forms that docs/codes.md lists.
VORAZ_API LoadedTable<WeightTable> load_weights(std::string bytes,
                                                const TableOptions& options = {});
VORAZ_API LoadedTable<Codebook> load_codebook(std::string bytes, const TableOptions& options = {});
VORAZ_API LoadedTable<LengthTable> load_lengths(std::string bytes,
                                                const TableOptions& options = {});

// The rows alone.
VORAZ_API WeightTable read_weights(std::string bytes);
VORAZ_API Codebook read_codebook(std::string bytes);

// The code that DEFLATE assigns to these lengths. It need not be complete.
VORAZ_API Codebook canonical_codebook(const LengthTable& table);

// How often each Unicode character occurs in UTF-8 text, in order of code point.
VORAZ_API WeightTable count_characters(std::string_view text);

struct CodeOptions {
  unsigned max_length = 0;  // 0 for no limit
  bool canonical = false;   // assign codewords as DEFLATE does, in the table's order
};

struct CodeEntry {
  std::string symbol;
  Weight weight;
  std::string bits;  // empty if the symbol has no code
};

// A cost is the sum of weight times length. The last four fields depend on the weights alone.
struct CodeStatistics {
  Weight cost;
  double average_length = 0;
  Weight total_weight;
  double entropy = 0;
  Weight fixed_length_cost;
  Weight shannon_fano_cost;
};

// Symbols are given as indices into PrefixCode::entries().
struct CodeStructure {
  struct Clash {
    std::size_t prefix;  // its codeword begins, or equals, the other's
    std::size_t other;
  };
  std::optional<Clash> clash;  // empty if the code is prefix-free
  bool complete = false;       // the Kraft sum is exactly 1
  double kraft_sum = 0;
  std::string kraft_fraction;  // "15/16"; empty if a codeword is longer than 100 bits
};

struct CodeVerdict {
  struct Swap {
    std::size_t heavier;  // has the longer codeword now
    std::size_t lighter;
    Weight saving;
  };
  bool optimal = false;  // prefix-free, within the limit, and as cheap as can be
  Weight optimal_cost;
  std::optional<Weight> wasted;  // empty unless prefix-free and within the limit
  std::optional<Swap> swap;      // the exchange of two codewords that saves most, if any saves
};

// Immutable, cheap to copy, and safe to share among threads.
class VORAZ_API PrefixCode {
 public:
  // An optimal code. Ties: a symbol is merged before a subtree, and an earlier one before a later;
  // the first of a pair takes 0. A lone symbol gets "0", and one of zero weight gets no code.
  static PrefixCode build(const WeightTable& table, const CodeOptions& options = {});
  // A given code, which need not be prefix-free. Symbols that the table lacks weigh zero.
  static PrefixCode from_codebook(const Codebook& codebook, const WeightTable& table);
  static PrefixCode from_codebook(const Codebook& codebook);

  // In the table's order, followed by the symbols that only the codebook has.
  [[nodiscard]] const std::vector<CodeEntry>& entries() const;
  // False for a codebook without a table, which has no statistics and no verdict.
  [[nodiscard]] bool has_weights() const;

  [[nodiscard]] CodeStatistics statistics() const;
  [[nodiscard]] const CodeStructure& structure() const;
  // Compares the cost with that of the best code within `max_length`, which is 0 for no limit.
  [[nodiscard]] CodeVerdict check(unsigned max_length = 0) const;

  // The rest need a prefix-free code.

  // Takes the longest symbol at each point. Where some symbols are words, spaces may part them.
  [[nodiscard]] std::string encode(std::string_view message) const;
  [[nodiscard]] std::string encode_symbols(std::span<const std::string> symbols) const;
  // White space among the bits is ignored. Words come out parted by spaces.
  [[nodiscard]] std::string decode(std::string_view bits) const;
  [[nodiscard]] std::vector<std::string> decode_symbols(std::string_view bits) const;

  [[nodiscard]] std::string to_svg() const;
  [[nodiscard]] std::string to_dot() const;

 private:
  struct State;
  explicit PrefixCode(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

// One step of Huffman's algorithm. With n rows in the table, nodes 0 to n - 1 are its symbols, and
// step i makes node n + i. The queue is always in the order in which the steps take its nodes.
struct HuffmanMerge {
  std::size_t zero;
  std::size_t one;
  Weight weight;
};
VORAZ_API std::vector<HuffmanMerge> huffman_merges(const WeightTable& table);

// The lengths that PrefixCode::build would give, in linear time and without strings. Takes up to
// 2^31 weights whose total fits 64 bits. A weight of zero gets length 0.
VORAZ_API std::vector<std::uint8_t> code_lengths(std::span<const std::uint64_t> weights,
                                                 unsigned max_length = 0);

}  // namespace voraz
