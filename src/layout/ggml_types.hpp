// The tensor types of ggml. Each stores a row as whole blocks of a fixed number of values.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "entropy/stretch.hpp"

namespace voraz::layout {

// Blocks as the encoder splits them. Neighbouring fields with the same statistics count as one.
namespace ggml {

using entropy::Field;

inline constexpr Field kHalf = {2, {2, {ElementType::float16}}};

constexpr Field bytes(std::uint32_t size) { return {size}; }
constexpr Field bits(std::uint32_t size, Byte each, Byte span) { return {size, {}, {each, span}}; }

template <std::uint32_t kQuants>
inline constexpr Field kScaled[] = {kHalf, bytes(kQuants)};
template <std::uint32_t kQuants>
inline constexpr Field kTwiceScaled[] = {kHalf, kHalf, bytes(kQuants)};

inline constexpr Field kQ50[] = {kHalf, bits(4, 1, 1), bits(16, 4, 16)};
inline constexpr Field kQ51[] = {kHalf, kHalf, bits(4, 1, 1), bits(16, 4, 16)};
// The K types' twelve bytes of 6-bit scales fall into groups of like bytes.
inline constexpr Field kQ2K[] = {bytes(16), bytes(64), kHalf, kHalf};
inline constexpr Field kQ3K[] = {bits(32, 1, 32), bits(64, 2, 32), bytes(8), bytes(4), kHalf};
inline constexpr Field kQ4K[] = {kHalf, kHalf, bytes(4), bytes(4), bytes(4), bytes(128)};
inline constexpr Field kQ5K[] = {kHalf,    kHalf,           bytes(4),        bytes(4),
                                 bytes(4), bits(32, 1, 32), bits(128, 4, 32)};
inline constexpr Field kQ6K[] = {bits(128, 4, 64), bits(64, 2, 32), bytes(16), kHalf};
inline constexpr Field kQ8K[] = {
    {4, {4, {ElementType::float32}}}, bytes(256), {32, {2, {ElementType::int16}}}};
inline constexpr Field kIq2Xs[] = {kHalf, {64, {2, {ElementType::int16}}}, bytes(8)};
inline constexpr Field kIq2S[] = {kHalf, bytes(32), bytes(32), bytes(8), bytes(8)};
inline constexpr Field kIq3Xxs[] = {kHalf, bytes(64), {32, {4, {ElementType::int32}}}};
inline constexpr Field kIq3S[] = {kHalf, bytes(64), bytes(8), bytes(32), bytes(4)};
inline constexpr Field kIq1S[] = {kHalf, bytes(32), {16, {2, {ElementType::int16}}}};
inline constexpr Field kIq1M[] = {bytes(32), bytes(16), {8, {2, {ElementType::int16}}}};
inline constexpr Field kIq4Xs[] = {kHalf, bytes(2), bytes(4), bytes(128)};
inline constexpr Field kTq1[] = {bytes(48), bytes(4), kHalf};
inline constexpr Field kTq2[] = {bytes(64), kHalf};
inline constexpr Field kMxFp4[] = {bytes(1), bytes(16)};
inline constexpr Field kNvFp4[] = {bytes(4), bytes(32)};

}  // namespace ggml

struct GgmlType {
  std::uint32_t id;
  std::string_view name;
  std::uint32_t block_values;
  std::uint32_t block_bytes;
  ElementType element = ElementType::detect;
  entropy::Record record = {};
};

// The missing ids were withdrawn. Q8_1 has ggml's size: the gguf Python package still counts its
// two scales as 32-bit floats.
inline constexpr GgmlType kGgmlTypes[] = {
    {0, "F32", 1, 4, ElementType::float32},
    {1, "F16", 1, 2, ElementType::float16},
    {2, "Q4_0", 32, 18, {}, ggml::kScaled<16>},
    {3, "Q4_1", 32, 20, {}, ggml::kTwiceScaled<16>},
    {6, "Q5_0", 32, 22, {}, ggml::kQ50},
    {7, "Q5_1", 32, 24, {}, ggml::kQ51},
    {8, "Q8_0", 32, 34, {}, ggml::kScaled<32>},
    {9, "Q8_1", 32, 36, {}, ggml::kTwiceScaled<32>},
    {10, "Q2_K", 256, 84, {}, ggml::kQ2K},
    {11, "Q3_K", 256, 110, {}, ggml::kQ3K},
    {12, "Q4_K", 256, 144, {}, ggml::kQ4K},
    {13, "Q5_K", 256, 176, {}, ggml::kQ5K},
    {14, "Q6_K", 256, 210, {}, ggml::kQ6K},
    {15, "Q8_K", 256, 292, {}, ggml::kQ8K},
    {16, "IQ2_XXS", 256, 66, {}, ggml::kScaled<64>},
    {17, "IQ2_XS", 256, 74, {}, ggml::kIq2Xs},
    {18, "IQ3_XXS", 256, 98, {}, ggml::kIq3Xxs},
    {19, "IQ1_S", 256, 50, {}, ggml::kIq1S},
    {20, "IQ4_NL", 32, 18, {}, ggml::kScaled<16>},
    {21, "IQ3_S", 256, 110, {}, ggml::kIq3S},
    {22, "IQ2_S", 256, 82, {}, ggml::kIq2S},
    {23, "IQ4_XS", 256, 136, {}, ggml::kIq4Xs},
    {24, "I8", 1, 1, ElementType::bytes},
    {25, "I16", 1, 2, ElementType::int16},
    {26, "I32", 1, 4, ElementType::int32},
    {27, "I64", 1, 8, ElementType::int64},
    {28, "F64", 1, 8, ElementType::float64},
    {29, "IQ1_M", 256, 56, {}, ggml::kIq1M},
    {30, "BF16", 1, 2, ElementType::bfloat16},
    {34, "TQ1_0", 256, 54, {}, ggml::kTq1},
    {35, "TQ2_0", 256, 66, {}, ggml::kTq2},
    {39, "MXFP4", 32, 17, {}, ggml::kMxFp4},
    {40, "NVFP4", 64, 36, {}, ggml::kNvFp4},
    {41, "Q1_0", 128, 18, {}, ggml::kScaled<16>},
    {42, "Q2_0", 64, 18, {}, ggml::kScaled<16>},
};

static_assert(std::ranges::all_of(kGgmlTypes, [](const GgmlType& type) {
  return type.block_values == 1 || size_of(type.record) == type.block_bytes;
}));

}  // namespace voraz::layout
