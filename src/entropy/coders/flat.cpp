// Flat codes, whose codewords all have one length. The few bytes without one, such as the line ends
// between DNA bases, are patched in afterwards.
#include <bit>
#include <functional>

#include "entropy/coders/few_symbols.hpp"
#include "entropy/coders/lane_run.hpp"
#include "entropy/decoder.hpp"
#include "entropy/run_encoder.hpp"

namespace voraz::entropy {

bool RunEncoder::flat(Bytes data, const FlatPlan& plan, Place place) {
  const Scratch::Scope scope(scratch_);
  const unsigned bits = plan.code.bits;
  Byte* const strays = scratch_.take(bytes_for_bits(data.size()));
  for (Bytes rest = data; !rest.empty();) {
    const std::size_t at = last_tile(rest.size(), kTileBytes);
    reach(rest.subspan(at), place);
    kernels_.pack_flat(plan.code, &rest[at], rest.size() - at, writer_.raw_end() + at * bits / 8,
                       strays + at / 8);
    rest = rest.first(at);
  }
  writer_.keep_raw(bytes_for_bits(data.size() * bits));

  const std::size_t tolerated = data.size() * (2 * plan.strays_per_1024 + 16) / 1024;
  Byte* const values = scratch_.take(tolerated);
  Byte* const gaps = scratch_.take(tolerated + data.size() / kLongGap);
  std::size_t value_count = 0;
  std::size_t gap_count = 0;
  for (std::size_t line = 0, passed = 0; line < data.size(); line += 64) {
    for (auto marks = load<std::uint64_t>(strays + line / 8); marks != 0; marks &= marks - 1) {
      if (value_count == tolerated) return false;
      const std::size_t at = line + static_cast<std::size_t>(std::countr_zero(marks));
      for (; at - passed >= kLongGap; passed += kLongGap) gaps[gap_count++] = kLongGap;
      gaps[gap_count++] = static_cast<Byte>(at - passed);
      values[value_count++] = data[at];
      passed = at + 1;
    }
  }

  DescriptorWriter descriptor = describe(RunKind::flat, data.size(), place).byte(bits);
  for (unsigned i = 0; i < 1U << bits; ++i) descriptor.byte(plan.code.symbols[i]);
  if (value_count > 0) {
    bytes({values, value_count}, place.inside());
    bytes({gaps, gap_count}, place.inside());
  }
  writer_.put(descriptor.number(gap_count).number(value_count));
  return true;
}

bool BlockDecoder::flat(Room output, unsigned depth) {
  kernels::FlatCode code = {.symbols = {}, .bits = descriptors_.byte()};
  if (code.bits > 4 || !std::has_single_bit(code.bits)) return false;
  const std::span<Byte> symbols(code.symbols, std::size_t{1} << code.bits);
  for (Byte& symbol : symbols) symbol = descriptors_.byte();
  const std::size_t gap_count = descriptors_.number();
  const std::size_t value_count = descriptors_.number();
  if (std::adjacent_find(symbols.begin(), symbols.end(), std::greater_equal()) != symbols.end() ||
      gap_count + value_count > output.size()) {
    return false;
  }
  const Byte* gap = nested(gap_count, depth);
  const Byte* value = gap != nullptr ? nested(value_count, depth) : nullptr;
  const Byte* const packed = take_raw(bytes_for_bits(output.size() * code.bits));
  if (value == nullptr || packed == nullptr) return false;

  const Byte* const gaps_end = gap + gap_count;
  const Byte* const values_end = value + value_count;
  Byte* const restored = output.data();
  for (std::size_t at = 0, passed = 0; at < output.size();) {
    const std::size_t end = std::min(output.size(), at + kTileBytes);
    if (!kernels_.unpack_flat(code, packed + at * code.bits / 8, restored + at, end - at))
      return false;
    for (; gap < gaps_end && passed + *gap < end; ++gap) {
      passed += *gap;
      if (*gap == kLongGap) continue;
      if (value == values_end || restored[passed] != symbols[0]) return false;
      restored[passed++] = *value++;
    }
    at = end;
    reach(restored + at, depth);
  }
  return gap == gaps_end && value == values_end;
}

}  // namespace voraz::entropy
