// Differences between elements, and the sums that undo them. Each lag is one pass, and the folding
// of signs rides along with the pass next to it.
#pragma once

#include "kernels/generic/vector.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

template <std::size_t kWidth>
class Differences {
 public:
  using One = Unsigned<kWidth>;
  using Many = VectorOf<One>;
  static constexpr std::size_t kLanes = kVectorBytes / kWidth;

  explicit Differences(DifferenceLayout layout)
      : swaps_(kWidth > 1 && layout.big_endian),
        sign_(static_cast<One>(One{1} << layout.kept_bits)),
        upper_(static_cast<One>(0 - sign_)) {}

  [[gnu::flatten]] void subtract_base(const Byte* input, const Byte* base, std::size_t count,
                                      Byte* output) const {
    const Differences self = *this;  // a copy, which the stores cannot alias
    forwards(0, count, [&]<class T>(T, std::size_t at) {
      store(output + at, self.fold(static_cast<T>(self.template native<T>(input + at) -
                                                  self.template native<T>(base + at))));
    });
  }

  [[gnu::flatten]] void add_base(const Byte* base, std::size_t count, Byte* data) const {
    const Differences self = *this;
    forwards(0, count, [&]<class T>(T, std::size_t at) {
      const auto sum =
          static_cast<T>(self.unfold(load<T>(data + at)) + self.template native<T>(base + at));
      store(data + at, self.swaps_ ? swapped(sum) : sum);
    });
  }

  void subtract_lags(const Lags& lags, const Byte* input, std::size_t count, Byte* output) const {
    if (swaps_) input = swap_all(input, count, output);
    for (unsigned i = 0; i + 1 < lags.count; ++i, input = output) {
      subtract_lag<false>(lags.of[i], input, count, output);
    }
    subtract_lag<true>(lags.of[lags.count - 1], input, count, output);
  }

  void add_lags(const Lags& lags, std::size_t count, Byte* data) const {
    add_lag<true>(lags.of[0], count, data);
    for (unsigned i = 1; i < lags.count; ++i) add_lag<false>(lags.of[i], count, data);
    if (swaps_) swap_all(data, count, data);
  }

 private:
  // Calls body(Many or One, byte offset) to cover a range of elements.
  template <class Body>
  VORAZ_INLINE static void forwards(std::size_t from, std::size_t end, Body&& body) {
    for (; from + kLanes <= end; from += kLanes) body(Many{}, from * kWidth);
#pragma GCC unroll 1
    for (; from < end; ++from) body(One{}, from * kWidth);
  }

  static constexpr std::size_t other_end(std::size_t i, std::size_t /*n*/) {
    return i ^ (kWidth - 1);
  }

  VORAZ_INLINE static Many swapped(Many values) {
    return as<Many>(shuffle<other_end>(as<U8s>(values), U8s{}));
  }

  VORAZ_INLINE static One swapped(One value) {
    return static_cast<One>(__builtin_bswap64(value) >> (64 - 8 * kWidth));
  }

  template <class T>
  VORAZ_INLINE T native(const Byte* from) const {
    return swaps_ ? swapped(load<T>(from)) : load<T>(from);
  }

  [[gnu::flatten]] static Byte* swap_all(const Byte* input, std::size_t count, Byte* output) {
    forwards(0, count,
             [&]<class T>(T, std::size_t at) { store(output + at, swapped(load<T>(input + at))); });
    return output;
  }

  VORAZ_INLINE static One all_if(bool condition) {
    return static_cast<One>(condition ? ~One{0} : 0);
  }

  template <class Comparison>
  requires(sizeof(Comparison) == kVectorBytes) VORAZ_INLINE static Many
      all_if(Comparison comparison) {
    return as<Many>(comparison);
  }

  template <class T>
  [[nodiscard]] VORAZ_INLINE T fold(T difference) const {
    using Signed = std::make_signed_t<One>;
    using Signs = std::conditional_t<std::is_same_v<T, One>, Signed, VectorOf<Signed>>;
    const T negative = all_if(as<Signs>(difference) < 0);
    return static_cast<T>((difference + (difference & upper_)) ^ (negative & upper_));
  }

  template <class T>
  [[nodiscard]] VORAZ_INLINE T unfold(T folded) const {
    const T negative = all_if((folded & sign_) == sign_);
    return static_cast<T>(folded ^ ((folded ^ (folded >> 1) ^ negative) & upper_));
  }

  // Goes backwards, so that it can work in place.
  template <bool kFolds>
  [[gnu::flatten]] void subtract_lag(std::size_t lag, const Byte* input, std::size_t count,
                                     Byte* output) const {
    const Differences self = *this;
    const auto put = [&](std::size_t at, auto difference) {
      store(output + at, kFolds ? self.fold(difference) : difference);
    };
    const auto subtract = [&]<class T>(T, std::size_t at) {
      put(at, static_cast<T>(load<T>(input + at) - load<T>(input + at - lag * kWidth)));
    };
    while (count >= lag + kLanes) subtract(Many{}, (count -= kLanes) * kWidth);
#pragma GCC unroll 1
    while (count > lag) subtract(One{}, --count * kWidth);
    forwards(0, count, [&]<class T>(T, std::size_t at) { put(at, load<T>(input + at)); });
  }

  template <std::size_t kBy>
  static constexpr std::size_t moved_up(std::size_t i, std::size_t n) {
    return n + i - kBy;
  }

  // The element of the vector before that each one continues.
  template <std::size_t kLag>
  static constexpr std::size_t continued(std::size_t i, std::size_t n) {
    return n - kLag + i % kLag;
  }

  template <std::size_t kBy>
  VORAZ_INLINE static Many prefix_sums(Many values) {
    if constexpr (kBy < kLanes) {
      return prefix_sums<2 * kBy>(values + shuffle<moved_up<kBy>>(Many{}, values));
    }
    return values;
  }

  template <bool kUnfolds>
  [[gnu::flatten]] void add_lag(std::size_t lag, std::size_t count, Byte* data) const {
    const Differences self = *this;
    const auto get = [&]<class T>(T, std::size_t at) {
      return kUnfolds ? self.unfold(load<T>(data + at)) : load<T>(data + at);
    };
    const auto add = [&]<class T>(T type, std::size_t at) {
      store(data + at, static_cast<T>(get(type, at) + load<T>(data + at - lag * kWidth)));
    };
    std::size_t done = 0;
    // A short lag reaches into the same vector, which makes it a prefix sum.
    unroll<4>([&](auto i) {
      constexpr std::size_t kLag = i + 1;
      if constexpr (kLag < kLanes) {
        if (lag != kLag) return;
        for (Many sums = {}; done + kLanes <= count; done += kLanes) {
          sums =
              prefix_sums<kLag>(get(Many{}, done * kWidth)) + shuffle<continued<kLag>>(sums, sums);
          store(data + done * kWidth, sums);
        }
      }
    });
    if (done == 0) {
      done = lag < count ? lag : count;
      forwards(0, done, [&](auto type, std::size_t at) { store(data + at, get(type, at)); });
    }
    if (lag >= kLanes) return forwards(done, count, add);
#pragma GCC unroll 1
    for (; done < count; ++done) add(One{}, done * kWidth);
  }

  bool swaps_;
  One sign_;   // the bit that a folded difference has its sign in
  One upper_;  // that bit and all above it
};

template <class Body>
VORAZ_INLINE void with_differences(DifferenceLayout layout, Body&& body) {
  with_at_least<1, 2, 4, 8>(layout.width, [&](auto width) { body(Differences<width>(layout)); });
}

inline void subtract_base(DifferenceLayout layout, const Byte* input, const Byte* base,
                          std::size_t count, Byte* differences) {
  with_differences(layout,
                   [&](const auto& kind) { kind.subtract_base(input, base, count, differences); });
}

inline void add_base(DifferenceLayout layout, const Byte* base, std::size_t count, Byte* data) {
  with_differences(layout, [&](const auto& kind) { kind.add_base(base, count, data); });
}

inline void subtract_lags(DifferenceLayout layout, const Lags& lags, const Byte* input,
                          std::size_t count, Byte* differences) {
  with_differences(layout,
                   [&](const auto& kind) { kind.subtract_lags(lags, input, count, differences); });
}

inline void add_lags(DifferenceLayout layout, const Lags& lags, std::size_t count, Byte* data) {
  with_differences(layout, [&](const auto& kind) { kind.add_lags(lags, count, data); });
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
