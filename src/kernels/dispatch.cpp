#include <array>
#include <cstdlib>
#include <string>

#include "kernels/kernels.hpp"
#include "voraz/error.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace voraz::kernels {

namespace scalar {
extern const Kernels kKernels;
}
namespace avx2 {
extern const Kernels kKernels;
}
namespace avx512 {
extern const Kernels kKernels;
}
namespace neon {
extern const Kernels kKernels;
}

namespace {

#if defined(__x86_64__)

struct CpuidLeaf {
  explicit CpuidLeaf(unsigned leaf) { __get_cpuid_count(leaf, 0, &eax, &ebx, &ecx, &edx); }
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;  // stay zero if the CPU lacks the leaf
};

bool has_all(unsigned features, unsigned wanted) { return (features & wanted) == wanted; }

// XCR0: the registers that the operating system saves when it switches threads.
bool system_saves(unsigned registers) {
  if (!has_all(CpuidLeaf(1).ecx, bit_OSXSAVE)) return false;
  unsigned low = 0;
  unsigned high = 0;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return has_all(low, registers);
}

// These two mirror the compiler flags in CMakeLists.txt, and all that those flags imply.
bool can_run_avx2() {
  constexpr unsigned kXmmYmm = 0x06;
  return has_all(CpuidLeaf(1).ecx,
                 bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_AVX) &&
         has_all(CpuidLeaf(7).ebx, bit_AVX2 | bit_BMI | bit_BMI2) &&
         has_all(CpuidLeaf(0x80000001).ecx, bit_LZCNT) && system_saves(kXmmYmm);
}

bool can_run_avx512() {
  constexpr unsigned kMasksZmm = 0xE0;
  const CpuidLeaf extended(7);
  return can_run_avx2() && has_all(CpuidLeaf(1).ecx, bit_FMA | bit_F16C) &&
         has_all(extended.ebx, bit_AVX512F | bit_AVX512BW | bit_AVX512VL) &&
         has_all(extended.ecx, bit_AVX512VBMI | bit_AVX512VBMI2) && system_saves(kMasksZmm);
}

auto detect() {
  return std::array{KernelSet{&scalar::kKernels, true}, KernelSet{&avx2::kKernels, can_run_avx2()},
                    KernelSet{&avx512::kKernels, can_run_avx512()}};
}

#elif defined(__aarch64__)

// NEON is part of every 64-bit Arm CPU that runs a general-purpose system.
auto detect() {
  return std::array{KernelSet{&scalar::kKernels, true}, KernelSet{&neon::kKernels, true}};
}

#else

auto detect() { return std::array{KernelSet{&scalar::kKernels, true}}; }

#endif

}  // namespace

std::span<const KernelSet> kernel_sets() {
  static const auto sets = detect();
  return sets;
}

const Kernels& choose(std::string_view name) {
  const Kernels* chosen = nullptr;
  for (const KernelSet& set : kernel_sets()) {
    if (set.usable && (name.empty() || name == set.kernels->name)) chosen = set.kernels;
  }
  if (chosen != nullptr) return *chosen;

  const bool known = name == "avx2" || name == "avx512" || name == "neon";
  std::string message = "VORAZ_ISA=" + std::string(name) +
                        (known ? ": this CPU lacks that instruction set" : ": no such kernel set") +
                        "; unset it or choose one of:";
  for (const KernelSet& set : kernel_sets()) {
    if (set.usable) message.append(" ").append(set.kernels->name);
  }
  throw Error(ErrorKind::unsupported, message);
}

const Kernels& active() {
  static const Kernels* const chosen = [] {
    const char* forced = std::getenv("VORAZ_ISA");
    return &choose(forced != nullptr ? forced : "");
  }();
  return *chosen;
}

}  // namespace voraz::kernels
