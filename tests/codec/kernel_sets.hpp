#pragma once

#include <vector>

#include "kernels/kernels.hpp"

namespace voraz::kernels::avx512_model {
extern const Kernels kKernels;
}

namespace voraz::test {

// The sets in this build, scalar first, and the AVX-512 kernels over a model of their instructions.
inline std::vector<kernels::KernelSet> all_kernel_sets() {
  std::vector<kernels::KernelSet> sets(kernels::kernel_sets().begin(),
                                       kernels::kernel_sets().end());
  sets.push_back({&kernels::avx512_model::kKernels, true});
  return sets;
}

}  // namespace voraz::test
