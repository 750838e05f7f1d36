// Flat codes. A batch of 8 / bits lines is packed into one line, each into its own bits of every
// byte, so nothing moves sideways. Needs the kernel set's Line and pick().
#pragma once

#include "kernels/generic/vector.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

inline constexpr std::size_t kLineVectors = kStepBytes / kVectorBytes;

// Finds a byte's codeword in the row of 16 values that it lies in.
template <std::size_t kRows>
class FlatRows {
 public:
  FlatRows(const FlatCode& code, const Byte* uppers) : symbols_(repeated_table(code.symbols)) {
    for (std::size_t row = 0; row < kRows; ++row) {
      Byte codewords[16] = {};
      for (unsigned i = 0; i < 1U << code.bits; ++i) {
        if ((code.symbols[i] & 0xF0) == uppers[row]) {
          codewords[code.symbols[i] % 16] = static_cast<Byte>(i);
        }
      }
      rows_[row] = repeated_table(codewords);
      uppers_[row] = U8s{} + uppers[row];
    }
  }

  // Returns the strays.
  VORAZ_INLINE std::uint64_t code_line(const Byte* line, U8s (&codewords)[kLineVectors]) const {
    Byte restored[kStepBytes];
    unroll<kLineVectors>([&](auto v) {
      const auto bytes = load<U8s>(line + v * kVectorBytes);
      codewords[v] = U8s{};
      unroll<kRows>([&](auto row) {
        codewords[v] |= pick(rows_[row], bytes & 0x0F) & as<U8s>((bytes & 0xF0) == uppers_[row]);
      });
      store(restored + v * kVectorBytes, pick(symbols_, codewords[v]));
    });
    return ~Line::load(line).marks_equal(Line::load(restored));
  }

 private:
  U8s symbols_;
  U8s rows_[kRows];
  U8s uppers_[kRows];
};

template <unsigned kBits, std::size_t kRows>
[[gnu::flatten]] void pack_flat_with(const FlatCode& code, const Byte* uppers, const Byte* input,
                                     std::size_t size, Byte* packed, Byte* strays) {
  constexpr std::size_t kLines = 8 / kBits;
  const FlatRows<kRows> rows(code, uppers);
  for (; size >= kLines * kStepBytes; size -= kLines * kStepBytes, packed += kStepBytes) {
    U16s merged[kLineVectors] = {};
    unroll<kLines>([&](auto line) {
      U8s codewords[kLineVectors];
      store(strays, rows.code_line(input, codewords));
      unroll<kLineVectors>(
          [&](auto v) { merged[v] |= as<U16s>(codewords[v]) << int{line * kBits}; });
      input += kStepBytes;
      strays += 8;
    });
    unroll<kLineVectors>([&](auto v) { store(packed + v * kVectorBytes, merged[v]); });
  }

  // The lines of a last, partial batch are only as long as they need to be.
  Byte last[kLines * kStepBytes];
  std::memset(last, code.symbols[0], sizeof last);
  std::memcpy(last, input, size);
  for (std::size_t at = 0; at < size; at += kStepBytes) {
    U8s codewords[kLineVectors];
    store(strays + at / 8, rows.code_line(last + at, codewords));
    std::memcpy(last + at, codewords, kStepBytes);
  }
  const std::size_t length = (size + kLines - 1) / kLines;
  std::memset(packed, 0, length);
  for (std::size_t at = 0, shift = 0; at < size; shift += kBits) {
    for (std::size_t i = 0; i < length && at < size; ++i) {
      packed[i] = static_cast<Byte>(packed[i] | last[at++] << shift);
    }
  }
}

inline void pack_flat(const FlatCode& code, const Byte* input, std::size_t size, Byte* packed,
                      Byte* strays) {
  unsigned used = 0;
  for (unsigned i = 0; i < 1U << code.bits; ++i) used |= 1U << code.symbols[i] / 16;
  Byte uppers[FlatCode::kMaxRows] = {1, 1, 1, 1};  // which is no byte's upper half
  std::size_t count = 0;
  for (; used != 0 && count < FlatCode::kMaxRows; used &= used - 1) {
    uppers[count++] = static_cast<Byte>(16 * __builtin_ctz(used));
  }
  with_at_least<1, 2, 4>(code.bits, [&](auto bits) {
    with_at_least<2, FlatCode::kMaxRows>(count, [&](auto rows) {
      pack_flat_with<decltype(bits)::value, rows>(code, uppers, input, size, packed, strays);
    });
  });
}

template <unsigned kBits>
[[gnu::flatten]] bool unpack_flat_with(const FlatCode& code, const Byte* packed, Byte* output,
                                       std::size_t size) {
  constexpr std::size_t kLines = 8 / kBits;
  constexpr auto kMask = static_cast<Byte>(low_bits(kBits));
  const U8s symbols = repeated_table(code.symbols);
  for (; size >= kLines * kStepBytes; size -= kLines * kStepBytes, packed += kStepBytes) {
    U16s merged[kLineVectors];
    unroll<kLineVectors>([&](auto v) { merged[v] = load<U16s>(packed + v * kVectorBytes); });
    unroll<kLines>([&](auto line) {
      unroll<kLineVectors>([&](auto v) {
        store(output, pick(symbols, as<U8s>(merged[v] >> int{line * kBits}) & kMask));
        output += kVectorBytes;
      });
    });
  }

  const std::size_t length = (size + kLines - 1) / kLines;
  unsigned unused = 0;
  for (std::size_t at = 0, shift = 0; shift < 8; shift += kBits) {
    for (std::size_t i = 0; i < length; ++i, ++at) {
      const unsigned codeword = packed[i] >> shift & kMask;
      if (at < size) {
        output[at] = code.symbols[codeword];
      } else {
        unused |= codeword;
      }
    }
  }
  return unused == 0;
}

inline bool unpack_flat(const FlatCode& code, const Byte* packed, Byte* output, std::size_t size) {
  return with_at_least<1, 2, 4>(
      code.bits, [&](auto bits) { return unpack_flat_with<bits>(code, packed, output, size); });
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
