#include "layout/header.hpp"

#include "layout/formats.hpp"

namespace voraz::layout {

Parsed parse_header(std::span<const std::byte> prefix, Detail detail) {
  const std::string_view bytes(reinterpret_cast<const char*>(prefix.data()), prefix.size());
  if (bytes.size() < kShortestHeader) return want(kShortestHeader);
  // safetensors has no magic, but either of these would be a length beyond its limit.
  if (bytes.starts_with(kGgufMagic)) return parse_gguf(bytes, detail);
  if (bytes.starts_with(kNpyMagic)) return parse_npy(bytes, detail);
  return parse_safetensors(bytes, detail);
}

}  // namespace voraz::layout
