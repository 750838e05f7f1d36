#include "gzip/block.hpp"

#include <algorithm>
#include <cstddef>

#include "code/canonical.hpp"
#include "entropy/code_lengths.hpp"

namespace voraz::gzip {
namespace {

// BFINAL and BTYPE.
constexpr unsigned kTypeBits = 3;
constexpr unsigned kStoredType = 0b000;
constexpr unsigned kDynamicType = 0b100;

constexpr std::size_t kMaxStoredSize = 0xFFFF;
constexpr unsigned kStoredSizeBits = 32;  // the size and its complement

constexpr std::size_t kEndOfBlock = 256;
constexpr std::size_t kLiteralSymbols = 257;
// No distance is ever used, but Windows refuses an empty or incomplete distance code.
constexpr std::size_t kDistanceSymbols = 2;

// A table of pairs is built for a block that is long enough to repay it.
constexpr std::size_t kBytesPerPairEntry = 3;

// An optimal code, with its codewords reversed because DEFLATE sends them highest bit first.
template <std::size_t kSymbols, unsigned kLimit>
struct Code {
  Code(const kernels::Kernels& kernels, const std::array<std::uint32_t, kSymbols>& counts) {
    entropy::code_lengths(kernels, counts, kLimit, lengths.data());
    for (std::size_t i = 0; i < kSymbols; ++i) total_bits += counts[i] * lengths[i];
    std::array<std::uint32_t, kLimit + 1> next{};
    code::assign_canonical<std::uint32_t, Byte>(
        lengths, next, [&](std::size_t symbol, std::uint32_t word) {
          words[symbol] = static_cast<std::uint16_t>(code::first_bit_lowest(word, lengths[symbol]));
        });
  }

  std::array<Byte, kSymbols> lengths;
  std::array<std::uint16_t, kSymbols> words{};
  std::uint32_t total_bits = 0;
};

using LiteralCode = Code<kLiteralSymbols, kernels::kMaxPackedCodeBits>;

// A block's code lengths, in the alphabet of the lengths 0 to 15 and three kinds of run.
class LengthTokens {
 public:
  static constexpr std::size_t kSymbols = 19;
  struct Token {
    Byte symbol;
    Byte extra;
    Byte extra_bits;
  };

  explicit LengthTokens(const std::array<Byte, kLiteralSymbols>& lengths) {
    for (std::size_t at = 0; at < lengths.size();) {
      const Byte length = lengths[at];
      std::size_t run = 1;
      while (at + run < lengths.size() && lengths[at + run] == length) ++run;
      at += run;
      if (length == 0) {
        run = add_runs(kFewZeros, add_runs(kManyZeros, run));
      } else {
        add({length, 0, 0});
        run = add_runs(kRepeats, run - 1);
      }
      for (; run > 0; --run) add({length, 0, 0});
    }
    for (std::size_t i = 0; i < kDistanceSymbols; ++i) add({1, 0, 0});
  }

  [[nodiscard]] std::span<const Token> tokens() const { return {tokens_.data(), size_}; }
  [[nodiscard]] const std::array<std::uint32_t, kSymbols>& counts() const { return counts_; }
  [[nodiscard]] std::size_t extra_bits() const { return extra_bits_; }

 private:
  struct Run {
    Byte symbol;
    Byte shortest;
    Byte extra_bits;
  };
  static constexpr Run kRepeats = {16, 3, 2};
  static constexpr Run kFewZeros = {17, 3, 3};
  static constexpr Run kManyZeros = {18, 11, 7};

  void add(Token token) {
    tokens_[size_++] = token;
    ++counts_[token.symbol];
  }

  // Returns what is left, which is too short for this kind of run.
  std::size_t add_runs(Run kind, std::size_t run) {
    while (run >= kind.shortest) {
      const auto extra = static_cast<Byte>(
          std::min<std::uint64_t>(run - kind.shortest, low_bits(kind.extra_bits)));
      add({kind.symbol, extra, kind.extra_bits});
      extra_bits_ += kind.extra_bits;
      run -= kind.shortest + extra;
    }
    return run;
  }

  std::array<Token, kLiteralSymbols + kDistanceSymbols> tokens_;
  std::array<std::uint32_t, kSymbols> counts_{};
  std::size_t size_ = 0;
  std::size_t extra_bits_ = 0;
};

// Everything in a dynamic block that comes before its data.
class DynamicHeader {
 public:
  DynamicHeader(const kernels::Kernels& kernels, const LiteralCode& literals)
      : lengths_(literals.lengths), code_(kernels, lengths_.counts()) {
    while (code_.lengths[kOrder[listed_ - 1]] == 0) --listed_;
  }

  [[nodiscard]] std::size_t bits() const {
    return kTypeBits + 5 + 5 + 4 + 3 * listed_ + code_.total_bits + lengths_.extra_bits();
  }

  void write(BitWriter& out) const {
    out.put(kDynamicType, kTypeBits);
    out.put(kLiteralSymbols - 257, 5);  // HLIT
    out.put(kDistanceSymbols - 1, 5);   // HDIST
    out.put(listed_ - 4, 4);            // HCLEN
    for (std::size_t i = 0; i < listed_; ++i) out.put(code_.lengths[kOrder[i]], 3);
    for (const LengthTokens::Token token : lengths_.tokens()) {
      const unsigned length = code_.lengths[token.symbol];
      out.put(code_.words[token.symbol] | token.extra << length, length + token.extra_bits);
    }
  }

 private:
  static constexpr std::array<Byte, LengthTokens::kSymbols> kOrder = {
      16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};

  LengthTokens lengths_;
  Code<LengthTokens::kSymbols, 7> code_;
  std::size_t listed_ = kOrder.size();
};

// Give or take the padding.
std::size_t stored_bits(std::size_t size) {
  return 8 * size + (size + kMaxStoredSize - 1) / kMaxStoredSize * (8 + kStoredSizeBits);
}

}  // namespace

void write_stored(std::span<const Byte> bytes, BitWriter& out) {
  do {
    const std::size_t size = std::min(bytes.size(), kMaxStoredSize);
    out.put(kStoredType, kTypeBits);
    out.pad_to_byte();
    out.put(size | (size ^ 0xFFFF) << 16, kStoredSizeBits);
    out.put_bytes(bytes.first(size));
    bytes = bytes.subspan(size);
  } while (!bytes.empty());
}

void write_coded_or_stored(const kernels::Kernels& kernels, std::span<const Byte> bytes,
                           const Counts& counts, kernels::PairTable& pairs, BitWriter& out) {
  std::array<std::uint32_t, kLiteralSymbols> symbol_counts;
  std::copy(counts.begin(), counts.end(), symbol_counts.begin());
  symbol_counts[kEndOfBlock] = 1;
  const LiteralCode literals(kernels, symbol_counts);
  const DynamicHeader header(kernels, literals);
  if (header.bits() + literals.total_bits >= stored_bits(bytes.size())) {
    write_stored(bytes, out);
    return;
  }

  kernels::PackingTable table;
  std::size_t counted = 0;
  for (std::size_t byte = 0; byte < kEndOfBlock; ++byte) {
    table.set(byte, literals.words[byte], literals.lengths[byte]);
    counted += counts[byte];
  }
  table.mean_bits = static_cast<unsigned>(literals.total_bits / counted) + 1;
  unsigned alphabet = kEndOfBlock;
  while (table.length(alphabet - 1) == 0) --alphabet;
  const bool in_pairs =
      kernels.pack_pairs != nullptr && bytes.size() >= kBytesPerPairEntry * alphabet * alphabet;
  if (in_pairs) kernels.pair_codes(table, alphabet, pairs);

  const BitWriter start = out;
  const Byte* const limit = start.position() + stored_bits(bytes.size()) / 8;
  header.write(out);
  for (std::size_t at = 0; at < bytes.size() && out.position() <= limit; at += kGuardedBytes) {
    const auto part = bytes.subspan(at, std::min(kGuardedBytes, bytes.size() - at));
    const std::size_t paired = in_pairs ? part.size() / 2 * 2 : 0;
    if (in_pairs) out.put_pairs(kernels, pairs, part.first(paired));
    out.put_codes(kernels, table, part.subspan(paired));
  }
  out.put(literals.words[kEndOfBlock], literals.lengths[kEndOfBlock]);
  if (out.position() > limit) {
    out = start;
    write_stored(bytes, out);
  }
}

}  // namespace voraz::gzip
