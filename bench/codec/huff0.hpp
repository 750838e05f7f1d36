// huff0, the Huffman coder inside zstd. libzstd.a exports it, though no header declares it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace voraz::bench {

// Blocks of 128 KiB, huff0's largest, each with its own table and three bytes of framing.
// There is no checksum.
std::size_t huff0_compress(std::span<const std::byte> input, std::span<std::byte> output);
void huff0_decompress(std::span<const std::byte> input, std::span<std::byte> output);

}  // namespace voraz::bench
