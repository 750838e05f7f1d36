#pragma once

#include <gtest/gtest.h>

#include "codec/kernel_sets.hpp"

namespace voraz::kernels {
inline void PrintTo(const KernelSet& set, std::ostream* out) { *out << set.kernels->name; }
}  // namespace voraz::kernels

namespace voraz::test {

// Runs a test once for each kernel set, and reports those that this CPU cannot run as skipped.
class EachKernelSet : public testing::TestWithParam<kernels::KernelSet> {
 protected:
  void SetUp() override {
    if (!GetParam().usable) GTEST_SKIP() << "this CPU cannot run the " << set().name << " kernels";
  }

  static const kernels::Kernels& set() { return *GetParam().kernels; }
  static const kernels::Kernels& scalar() { return kernels::choose("scalar"); }
};

}  // namespace voraz::test
