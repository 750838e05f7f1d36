#include "codec/huff0.hpp"

#include <zstd.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

// Both functions took their present `flags` argument in this version.
static_assert(ZSTD_VERSION_NUMBER >= 10504);

extern "C" {
std::size_t HUF_compress4X_repeat(void* dst, std::size_t capacity, const void* src,
                                  std::size_t size, unsigned max_symbol, unsigned table_log,
                                  void* workspace, std::size_t workspace_size,
                                  std::size_t* old_table, int* repeat, int flags);
std::size_t HUF_decompress4X_hufOnly_wksp(std::uint32_t* table, void* dst, std::size_t size,
                                          const void* src, std::size_t src_size, void* workspace,
                                          std::size_t workspace_size, int flags);
}

namespace voraz::bench {
namespace {

constexpr std::size_t kBlock = 128 << 10;
constexpr std::size_t kFraming = 3;
constexpr unsigned kDefaultTableLog = 11;
constexpr unsigned kMaxTableLog = 12;

// HUF_flags_bmi2, without which the assembly decoder does not run.
int flags() {
#ifdef __x86_64__
  static const int bmi2 = __builtin_cpu_supports("bmi2") ? 1 : 0;
  return bmi2;
#else
  return 0;
#endif
}

std::size_t checked(std::size_t result) {
  if (ZSTD_isError(result) != 0) throw std::runtime_error(ZSTD_getErrorName(result));
  return result;
}

}  // namespace

std::size_t huff0_compress(std::span<const std::byte> input, std::span<std::byte> output) {
  std::uint64_t workspace[2048];
  std::size_t written = 0;
  for (std::size_t at = 0; at < input.size(); at += kBlock) {
    const std::size_t size = std::min(kBlock, input.size() - at);
    const std::span<std::byte> body = output.subspan(written + kFraming);
    std::size_t coded = checked(HUF_compress4X_repeat(body.data(), body.size(), &input[at], size,
                                                      255, kDefaultTableLog, workspace,
                                                      sizeof workspace, nullptr, nullptr, flags()));
    if (coded == 0) std::memcpy(body.data(), &input[at], coded = size);
    std::memcpy(&output[written], &coded, kFraming);
    written += kFraming + coded;
  }
  return written;
}

void huff0_decompress(std::span<const std::byte> input, std::span<std::byte> output) {
  std::uint32_t workspace[1024];
  std::uint32_t table[1 + (1 << kMaxTableLog)];
  for (std::size_t at = 0; at < output.size(); at += kBlock) {
    const std::size_t size = std::min(kBlock, output.size() - at);
    std::size_t coded = 0;
    std::memcpy(&coded, input.data(), kFraming);
    const std::byte* const body = &input[kFraming];
    if (coded == size) {
      std::memcpy(&output[at], body, size);
    } else if (coded == 1) {
      std::fill_n(&output[at], size, *body);
    } else {
      table[0] = kMaxTableLog * 0x01000001;
      checked(HUF_decompress4X_hufOnly_wksp(table, &output[at], size, body, coded, workspace,
                                            sizeof workspace, flags()));
    }
    input = input.subspan(kFraming + coded);
  }
}

}  // namespace voraz::bench
