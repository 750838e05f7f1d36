// One parser for each format. Each is given at least kShortestHeader bytes, and its magic if any.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "layout/header.hpp"

namespace voraz::layout {

inline constexpr std::size_t kShortestHeader = 10;  // a safetensors file that holds "{}"
inline constexpr std::string_view kGgufMagic = "GGUF";
inline constexpr std::string_view kNpyMagic = "\x93NUMPY";

Parsed parse_gguf(std::string_view prefix, Detail detail);
Parsed parse_npy(std::string_view prefix, Detail detail);
Parsed parse_safetensors(std::string_view prefix, Detail detail);

inline Parsed want(std::size_t size) { return {std::nullopt, size}; }

inline std::uint64_t to_integer(std::string_view bytes, ByteOrder order = ByteOrder::little) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const std::size_t place = order == ByteOrder::little ? i : bytes.size() - 1 - i;
    value |= std::uint64_t{static_cast<std::uint8_t>(bytes[i])} << (8 * place);
  }
  return value;
}

}  // namespace voraz::layout
