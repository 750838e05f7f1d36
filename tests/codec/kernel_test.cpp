#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <queue>

#include "codec/each_kernel_set.hpp"
#include "codec/guarded.hpp"
#include "entropy/code_lengths.hpp"
#include "voraz/code.hpp"
#include "voraz/error.hpp"

namespace voraz::test {
namespace {

using Kernel = EachKernelSet;
using Counts = std::vector<std::uint32_t>;

TEST_P(Kernel, HistogramCountsEveryByte) {
  for (std::size_t size = 0; size < 3000; size += 1 + size / 8) {
    const Guarded data(sample("broad", size), Edge::end);
    Counts expected(256);
    for (const Byte byte : data.span) ++expected[byte];
    Counts counts(256, 9);
    set().histogram(data.span.data(), size, counts.data());
    ASSERT_EQ(counts, expected);
  }
}

TEST_P(Kernel, LogarithmsAreCloseAndIdenticalEverywhere) {
  for (std::uint32_t count = 1; count <= 1U << 20; count += 1 + count / 64) {
    const std::uint64_t sum = set().sum_count_log(&count, 1);
    ASSERT_EQ(sum, scalar().sum_count_log(&count, 1));
    ASSERT_NEAR(std::ldexp(sum, -int{kernels::kLogFractionBits}) / count, std::log2(count), 0.0015);
  }
}

TEST_P(Kernel, SortsEveryNumberOfKeys) {
  Random random(3);
  for (std::uint32_t size = 1; size <= kernels::kMaxSortKeys; ++size) {
    Counts keys(size);
    for (std::uint32_t i = 0; i < size; ++i)
      keys[i] = static_cast<std::uint32_t>(random.below(1 << 22) << 9 | i);
    Counts sorted(size);
    set().sort_keys(keys.data(), size, sorted.data());
    std::sort(keys.begin(), keys.end());
    ASSERT_EQ(sorted, keys);
  }
}

TEST_P(Kernel, PlanesStayWithinTheirBuffers) {
  for (const Byte width : {2, 4, 8}) {
    for (std::size_t count = 1; count < 200; ++count) {
      const kernels::PlaneLayout layout = {width, count % 3 == 0, static_cast<Byte>(count % 8),
                                           static_cast<Byte>(count)};
      const Guarded input(sample("noise", count * width), Edge::end);
      const Guarded joined(count * width, Edge::end);
      std::deque<Guarded> planes;
      std::vector<Byte*> starts(width);
      for (Byte*& start : starts) start = planes.emplace_back(count, Edge::end).span.data();
      set().split_planes(layout, input.span.data(), count, starts.data());
      set().join_planes(layout, starts.data(), count, joined.span.data());
      ASSERT_EQ(to_data(joined.span), to_data(input.span));
    }
  }
}

TEST_P(Kernel, RotationBringsTheExponentIntoOneByte) {
  const Byte minus_three[] = {0x40, 0xC0};  // bf16: sign 1, exponent 128, mantissa 0x40
  Byte exponent = 0;
  Byte rest = 0;
  Byte* const planes[] = {&exponent, &rest};
  set().split_planes({.width = 2, .rotation = 1}, minus_three, 1, planes);
  EXPECT_EQ(exponent, 128);
  EXPECT_EQ(rest, 0x81);
}

TEST_P(Kernel, CodeLengthsCostWhatHuffmansDo) {
  Random random(4);
  for (std::size_t size = 2; size <= kernels::kMaxSortKeys; size += 5) {
    Counts counts(size);
    for (std::uint32_t& count : counts) count = static_cast<std::uint32_t>(20 + random.below(1000));
    std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> queue(
        counts.begin(), counts.end());
    std::uint64_t optimal = 0;
    while (queue.size() > 1) {
      std::uint64_t sum = 0;
      for (int i = 0; i < 2; ++i, queue.pop()) sum += queue.top();
      queue.push(sum);
      optimal += sum;
    }
    Data lengths(size);
    entropy::code_lengths(set(), counts, 15, lengths.data());
    ASSERT_EQ(std::inner_product(counts.begin(), counts.end(), lengths.begin(), std::uint64_t{0}),
              optimal);
  }
}

TEST_P(Kernel, LimitedLengthsAreCompleteAndNearlyOptimal) {
  Random random(4);
  for (const unsigned limit : {8, 11, 12, 14}) {
    for (std::size_t size = 2; size <= 256; size += 1 + size / 8) {
      Counts counts(size);
      for (std::uint32_t& count : counts)
        count = static_cast<std::uint32_t>(1 + (random.below(30000) >> random.below(16)));
      Data lengths(size);
      entropy::code_lengths(set(), counts, limit, lengths.data());
      std::size_t filled = 0;
      for (const unsigned length : lengths) {
        ASSERT_TRUE(length >= 1 && length <= limit);
        filled += std::size_t{1} << (limit - length);
      }
      EXPECT_EQ(filled, std::size_t{1} << limit);
      const auto best =
          code_lengths(std::vector<std::uint64_t>(counts.begin(), counts.end()), limit);
      const auto cost = [&](const auto& of) {
        return std::inner_product(counts.begin(), counts.end(), of.begin(), 0.0);
      };
      EXPECT_LE(cost(lengths), cost(best) * (limit <= entropy::kMaxOptimalLimit ? 1 : 1.005));
    }
  }
}

TEST_P(Kernel, PacksCodewordsOfEveryLengthAfterAnyPendingBits) {
  Random random(5);
  for (unsigned round = 0; round < 1000; ++round) {
    const auto longest = 1 + random.below(kernels::kMaxPackedCodeBits);
    const auto shortest = 1 + random.below(longest);
    kernels::PackingTable table = {};
    table.mean_bits = 1 + round % 9;
    Counts codewords(256);
    for (std::size_t byte = 0; byte < 256; ++byte) {
      const auto length = static_cast<unsigned>(shortest + random.below(longest - shortest + 1));
      codewords[byte] = static_cast<std::uint32_t>(random.below(1U << length));
      table.set(byte, codewords[byte], length);
    }

    Data expected;
    std::size_t bits = 0;
    const auto append = [&](std::uint64_t codeword, std::size_t length) {
      for (std::size_t i = 0; i < length; ++i, ++bits) {
        if (bits % 8 == 0) expected.push_back(0);
        expected.back() |= static_cast<Byte>((codeword >> i & 1) << bits % 8);
      }
    };
    const std::size_t pending_count = round % 8;
    const std::uint64_t pending = random.below(1U << pending_count);
    append(pending, pending_count);
    const Guarded input(1 + round / 3, Edge::end);
    for (Byte& byte : input.span) {
      byte = static_cast<Byte>(random.below(256));
      append(codewords[byte], table.length(byte));
    }

    const Guarded output(bits / 8 + kernels::kSlack, Edge::end);
    kernels::BitCursor cursor = {output.span.data(), pending, pending_count};
    set().pack_codes(table, input.span.data(), input.span.size(), cursor);
    ASSERT_EQ(to_data(output.span.first(expected.size())), expected) << round;
    ASSERT_EQ(cursor.next, output.span.data() + bits / 8);
    ASSERT_EQ(cursor.pending_count, bits % 8);
    ASSERT_EQ(cursor.pending, bits % 8 == 0 ? 0U : expected.back());
  }
}

INSTANTIATE_TEST_SUITE_P(Sets, Kernel, testing::ValuesIn(all_kernel_sets()),
                         testing::PrintToStringParamName());

TEST(Dispatch, RefusesWhatCannotRun) {
  EXPECT_THROW(kernels::choose("sse9"), Error);
  for (const kernels::KernelSet& set : kernels::kernel_sets()) {
    if (set.usable) {
      EXPECT_EQ(&kernels::choose(set.kernels->name), set.kernels);
    } else {
      EXPECT_THROW(kernels::choose(set.kernels->name), Error);
    }
  }
}

}  // namespace
}  // namespace voraz::test
