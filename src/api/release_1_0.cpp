// The symbols of release 1.0 that take options, for programs that were linked to its shared
// library. The options have grown since, and no declaration can name their old types, so these
// functions are given 1.0's mangled names by hand. A constructor is a function whose first argument
// is `this`.
#include <new>
#include <utility>

#include "voraz/compress.hpp"

namespace voraz::release_1_0 {

using Input = std::span<const std::byte>;
using Output = std::span<std::byte>;

struct Compress {
  Format format;
  Element element;
  unsigned threads;

  [[nodiscard]] CompressOptions options() const { return {format, element, threads}; }
};

struct Decompress {
  unsigned threads;
  std::uint64_t max_size;

  [[nodiscard]] DecompressOptions options() const { return {threads, max_size}; }
};

// clang-format off
VORAZ_API std::size_t compress_into(Input input, Output output, const Compress& old) __asm__("_ZN5voraz8compressESt4spanIKSt4byteLm18446744073709551615EES0_IS1_Lm18446744073709551615EERKNS_15CompressOptionsE");
VORAZ_API std::vector<std::byte> compress_new(Input input, const Compress& old) __asm__("_ZN5voraz8compressESt4spanIKSt4byteLm18446744073709551615EERKNS_15CompressOptionsE");
VORAZ_API Totals compress_source(const Source& source, const Sink& sink, const Compress& old) __asm__("_ZN5voraz15compress_streamERKSt8functionIFmSt4spanISt4byteLm18446744073709551615EEEERKS0_IFvS1_IKS2_Lm18446744073709551615EEEERKNS_15CompressOptionsE");
VORAZ_API void make_compressor(void* self, Sink sink, const Compress& old) __asm__("_ZN5voraz10CompressorC1ESt8functionIFvSt4spanIKSt4byteLm18446744073709551615EEEERKNS_15CompressOptionsE");
VORAZ_API void make_compressor_as_base(void* self, Sink sink, const Compress& old) __asm__("_ZN5voraz10CompressorC2ESt8functionIFvSt4spanIKSt4byteLm18446744073709551615EEEERKNS_15CompressOptionsE");
VORAZ_API std::size_t decompress_into(Input input, Output output, const Decompress& old) __asm__("_ZN5voraz10decompressESt4spanIKSt4byteLm18446744073709551615EES0_IS1_Lm18446744073709551615EERKNS_17DecompressOptionsE");
VORAZ_API std::vector<std::byte> decompress_new(Input input, const Decompress& old) __asm__("_ZN5voraz10decompressESt4spanIKSt4byteLm18446744073709551615EERKNS_17DecompressOptionsE");
VORAZ_API std::uint64_t size_of(Input input, const Decompress& old) __asm__("_ZN5voraz17decompressed_sizeESt4spanIKSt4byteLm18446744073709551615EERKNS_17DecompressOptionsE");
VORAZ_API Totals decompress_source(const Source& source, const Sink& sink, const Decompress& old) __asm__("_ZN5voraz17decompress_streamERKSt8functionIFmSt4spanISt4byteLm18446744073709551615EEEERKS0_IFvS1_IKS2_Lm18446744073709551615EEEERKNS_17DecompressOptionsE");
VORAZ_API void make_decompressor(void* self, Source source, const Decompress& old) __asm__("_ZN5voraz12DecompressorC1ESt8functionIFmSt4spanISt4byteLm18446744073709551615EEEERKNS_17DecompressOptionsE");
VORAZ_API void make_decompressor_as_base(void* self, Source source, const Decompress& old) __asm__("_ZN5voraz12DecompressorC2ESt8functionIFmSt4spanISt4byteLm18446744073709551615EEEERKNS_17DecompressOptionsE");
// clang-format on

std::size_t compress_into(Input input, Output output, const Compress& old) {
  return compress(input, output, old.options());
}

std::vector<std::byte> compress_new(Input input, const Compress& old) {
  return compress(input, old.options());
}

Totals compress_source(const Source& source, const Sink& sink, const Compress& old) {
  return compress_stream(source, sink, old.options());
}

void make_compressor(void* self, Sink sink, const Compress& old) {
  new (self) Compressor(std::move(sink), old.options());
}

void make_compressor_as_base(void* self, Sink sink, const Compress& old) {
  make_compressor(self, std::move(sink), old);
}

std::size_t decompress_into(Input input, Output output, const Decompress& old) {
  return decompress(input, output, old.options());
}

std::vector<std::byte> decompress_new(Input input, const Decompress& old) {
  return decompress(input, old.options());
}

std::uint64_t size_of(Input input, const Decompress& old) {
  return decompressed_size(input, old.options());
}

Totals decompress_source(const Source& source, const Sink& sink, const Decompress& old) {
  return decompress_stream(source, sink, old.options());
}

void make_decompressor(void* self, Source source, const Decompress& old) {
  new (self) Decompressor(std::move(source), old.options());
}

void make_decompressor_as_base(void* self, Source source, const Decompress& old) {
  make_decompressor(self, std::move(source), old);
}

}  // namespace voraz::release_1_0
