// Counting and what the planner computes from counts.
#pragma once

#include "kernels/generic/vector.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// Counting is bound by stores, which vectors cannot help. Neighbouring bytes go to different
// tables, so that a run of one value does not wait on one counter.
class Counter {
 public:
  VORAZ_INLINE void add(Byte value) { ++tables_[0][value]; }

  VORAZ_INLINE void add_window(const Byte* window) {
    std::uint64_t words[kSampleWindow / 8];
    unroll<kSampleWindow / 8>([&](auto i) { words[i] = load<std::uint64_t>(window + 8 * i); });
    unroll<kSampleWindow>(
        [&](auto i) { ++tables_[i % kTables][static_cast<Byte>(words[i / 8] >> i % 8 * 8)]; });
  }

  VORAZ_INLINE void total(std::uint32_t* counts) const {
    for (std::size_t value = 0; value < 256; value += kVectorInts) {
      U32s sum = {};
      for (const auto& table : tables_) sum += load<U32s>(table + value);
      store(counts + value, sum);
    }
  }

 private:
  static constexpr std::size_t kTables = 4;
  alignas(64) std::uint32_t tables_[kTables][256] = {};
};

[[gnu::flatten]] inline void histogram(const Byte* data, std::size_t size, std::uint32_t* counts) {
  Counter counter;
  std::size_t at = 0;
  for (; at + kSampleWindow <= size; at += kSampleWindow) counter.add_window(data + at);
  for (; at < size; ++at) counter.add(data[at]);
  counter.total(counts);
}

[[gnu::flatten]] inline void sample(const Byte* data, std::size_t windows, std::size_t stride,
                                    std::uint32_t* counts) {
  Counter counter;
  for (std::size_t window = 0; window < windows; ++window) {
    counter.add_window(data + window * stride);
  }
  counter.total(counts);
}

inline std::uint64_t sum_count_log(const std::uint32_t* counts, std::size_t size) {
  U32s wholes = {};
  U32s fractions = {};
  const auto add = [&](U32s count) {
    const auto bits = as<U32s>(__builtin_convertvector(as<I32s>(count), F32s));
    wholes += count * ((bits >> 23) - 127);
    fractions += count * log_fraction(bits);
  };
  std::size_t at = 0;
  for (; at + 16 <= size; at += 16) {
    // Most alphabets leave most counts at zero.
    const Line line = Line::load(reinterpret_cast<const Byte*>(counts + at));
    if (~line.marks_equal(Line::splat(0)) == 0) continue;
    unroll<16 / kVectorInts>([&](auto i) { add(load<U32s>(counts + at + i * kVectorInts)); });
  }
  for (; at < size; at += kVectorInts) {
    U32s last = {};
    for (std::size_t i = 0; i < kVectorInts && at + i < size; ++i) last[i] = counts[at + i];
    add(last);
  }
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < kVectorInts; ++i) {
    sum += (std::uint64_t{wholes[i]} << kLogFractionBits) + fractions[i];
  }
  return sum;
}

inline std::uint32_t count_nonzero(const std::uint32_t* counts) {
  I32s zeros = {};
  for (std::size_t at = 0; at < 256; at += kVectorInts) zeros -= load<I32s>(counts + at) == 0;
  std::int32_t nonzero = 256;
  for (std::size_t i = 0; i < kVectorInts; ++i) nonzero -= zeros[i];
  return static_cast<std::uint32_t>(nonzero);
}

// A key's place is the number of smaller keys. That is quadratic, but for an alphabet it beats a
// comparison sort, which mispredicts every other branch.
[[gnu::flatten]] inline void sort_keys(const std::uint32_t* keys, std::size_t size,
                                       std::uint32_t* sorted) {
  constexpr std::size_t kVectors = kVectorBytes == 64 ? 2 : 4;
  constexpr std::size_t kBatch = kVectors * kVectorInts;
  static_assert(kMaxSortKeys % kBatch == 0);
  alignas(64) std::int32_t padded[kMaxSortKeys + kBatch];
  alignas(64) std::int32_t places[kMaxSortKeys];
  std::memcpy(padded, keys, size * sizeof *keys);
  std::memset(padded + size, 0, kBatch * sizeof *padded);
  for (std::size_t first = 0; first < size; first += kBatch) {
    I32s batch[kVectors];
    I32s smaller[kVectors] = {};
    unroll<kVectors>([&](auto v) { batch[v] = load<I32s>(padded + first + v * kVectorInts); });
    for (std::size_t other = 0; other < size; ++other) {
      unroll<kVectors>([&](auto v) { smaller[v] -= batch[v] > padded[other]; });
    }
    unroll<kVectors>([&](auto v) { store(places + first + v * kVectorInts, smaller[v]); });
  }
  for (std::size_t i = 0; i < size; ++i) sorted[places[i]] = keys[i];
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
