#include "entropy/transforms/sample.hpp"

#include "entropy/transforms/arrangement.hpp"

namespace voraz::entropy {
namespace {

constexpr std::size_t kFillerOneIn = 32;
constexpr std::size_t kMinFillers = 4;

// The encoder stores a plane that would cost more than this.
constexpr Cost kNoiseCost = kBit * 765 / 100;

}  // namespace

Sample::Sample(Bytes data, const Numbers& numbers, std::size_t wanted) : numbers_(numbers) {
  const Elements elements(data, numbers);
  elements.sample(wanted, [&](std::size_t i) { add(elements.raw(i)); });
}

// Values are counted by their hash. The one that wins its bucket's vote is then counted exactly.
std::optional<std::uint64_t> Sample::filler() const {
  if (numbers_.width == 1) return std::nullopt;  // the byte coders have a mask of their own
  const Elements elements(bytes(), numbers_);
  constexpr unsigned kHashBits = 9;
  std::uint16_t counts[1U << kHashBits] = {};
  const auto bucket = [](std::uint64_t value) {
    return value * 0x9E3779B97F4A7C15 >> (64 - kHashBits);
  };
  std::uint32_t fullest = 0;
  for (std::size_t i = 0; i < size_; ++i) {
    const std::uint64_t at = bucket(elements.raw(i));
    fullest = std::max(fullest, static_cast<std::uint32_t>(++counts[at] << kHashBits | at));
  }
  const std::size_t needed = std::max(size_ / kFillerOneIn, kMinFillers);
  if (fullest >> kHashBits < needed) return std::nullopt;

  std::uint64_t leader = 0;
  for (std::size_t i = 0, lead = 0; i < size_; ++i) {
    if (bucket(elements.raw(i)) != (fullest & low_bits(kHashBits))) continue;
    if (lead == 0) leader = elements.raw(i);
    lead = elements.raw(i) == leader ? lead + 1 : lead - 1;
  }
  std::size_t count = 0;
  for (std::size_t i = 0; i < size_; ++i) count += elements.raw(i) == leader ? 1 : 0;
  return count >= needed ? std::optional(leader) : std::nullopt;
}

Sample Sample::without(std::uint64_t filler) const {
  const Elements elements(bytes(), numbers_);
  Sample others(numbers_);
  for (std::size_t i = 0; i < size_; ++i) {
    if (elements.raw(i) != filler) others.add(elements.raw(i));
  }
  return others;
}

Cost Sample::cost_in_planes(const kernels::Kernels& kernels) const {
  if (size_ == 0) return 0;
  const std::size_t width = numbers_.width;
  alignas(64) Byte split[kernels::kMaxElementWidth][kCapacity];
  Byte* planes[kernels::kMaxElementWidth];
  for (std::size_t p = 0; p < width; ++p) planes[p] = split[p];
  if (width > 1) kernels.split_planes(arrange(kernels, bytes(), numbers_), bytes_, size_, planes);
  Cost total = 0;
  for (std::size_t p = 0; p < width; ++p) {
    Census census;
    census.count(kernels, width > 1 ? Bytes(planes[p], size_) : bytes());
    // Values that were seen only once hint at others that were not seen at all.
    const auto singles = std::count(census.counts, census.counts + 256, 1U);
    const Cost cost =
        (census.entropy + kSamplingBias * (census.distinct - 1 + singles / 2)) / census.total;
    total += cost >= kNoiseCost ? kByte : cost;
  }
  return total;
}

Cost Sample::cost(const kernels::Kernels& kernels) const {
  const Cost plain = cost_in_planes(kernels);
  const std::optional<std::uint64_t> common = filler();
  if (!common) return plain;
  const Sample others = without(*common);
  return std::min(plain, mask_cost(others.size_, size_) + others.cost_in_planes(kernels) *
                                                              static_cast<Cost>(others.size_) /
                                                              static_cast<Cost>(size_));
}

Cost mask_cost(std::size_t set, std::size_t total) {
  const auto logs = [](std::size_t count) {
    return static_cast<Cost>(count_log(static_cast<std::uint32_t>(count)));
  };
  return (logs(total) - logs(set) - logs(total - set)) / static_cast<Cost>(total);
}

}  // namespace voraz::entropy
