#pragma once

#include <cassert>
#include <cstddef>
#include <memory>

#include "entropy/format.hpp"

namespace voraz::entropy {

// Working memory for one block at a time, handed out as a stack. It is sized for the deepest
// nesting that the format allows, but ordinary blocks touch only the first pages.
class Scratch {
 public:
  // Gives back everything taken during its life.
  class Scope {
   public:
    explicit Scope(Scratch& scratch) : scratch_(scratch), used_(scratch.used_) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { scratch_.used_ = used_; }

   private:
    Scratch& scratch_;
    std::size_t used_;
  };

  // Allocates only if no earlier block needed as much.
  void reserve(std::size_t block_size, unsigned version = 1) {
    const std::size_t longest = longest_sequence(block_size, version);
    // Each depth holds a run's bytes, and a mask or a sample. Once in a block there are also the
    // encoder's words (twice the longest sequence), its descriptors, bit streams (twice), and the
    // bytes of a base or of a record's field.
    const std::size_t per_depth = longest + longest / 4 + 2 * kernels::kMaxElementWidth * kGap;
    const std::size_t needed = max_depth(version) * per_depth + (4 + version) * longest + 16 * kGap;
    if (needed <= capacity_) return;
    memory_ = std::make_unique_for_overwrite<Byte[]>(needed);
    capacity_ = needed;
  }

  // Starts on a cache line. Kernels may stray kSlack bytes to either side.
  Byte* take(std::size_t size) {
    const auto base = reinterpret_cast<std::uintptr_t>(memory_.get());
    const std::size_t start = ((base + used_ + kGap) & ~(kLine - 1)) - base;
    used_ = start + size;
    assert(used_ + kernels::kSlack <= capacity_);
    return memory_.get() + start;
  }

 private:
  static constexpr std::size_t kLine = 64;
  static constexpr std::size_t kGap = kernels::kSlack + kLine;

  std::unique_ptr<Byte[]> memory_;
  std::size_t capacity_ = 0;
  std::size_t used_ = 0;
};

}  // namespace voraz::entropy
