// The runs that hold codewords.
#include <array>

#include "codec/plain/payload.hpp"

namespace voraz::plain {
namespace {

void replace_escapes(Data& data, std::uint8_t escape, const Data& escaped) {
  Cursor next(escaped);
  for (std::uint8_t& byte : data) {
    if (!escaped.empty() && byte == escape) byte = next.byte();
  }
  require(next.used_up());
}

}  // namespace

Data spread(const Data& bytes, unsigned bits) {
  Data values;
  for (unsigned shift = 0; shift < 8; shift += bits) {
    for (const std::uint8_t byte : bytes) values.push_back((byte >> shift) % (1U << bits));
  }
  return values;
}

Data Payload::streams(const Lengths& lengths, std::size_t n) {
  std::array<std::size_t, 6> ends = {};
  std::size_t total = 0;
  for (std::size_t& end : ends) end = total += descriptors_.number();
  Cursor bits(cut_off_end(raw_, (total + 7) / 8));
  const Code code(lengths);
  Data out;
  for (std::size_t stream = 0; stream < 6; ++stream) {
    const std::size_t count = stream < 5 ? 4 * (n / 24) : n - out.size();
    for (std::size_t i = 0; i < count; ++i) out.push_back(code.read([&] { return bits.bit(); }));
    require(bits.position() == ends[stream]);
  }
  bits.padding();
  return out;
}

void Payload::push(Lane& lane, std::uint64_t value, int bits) {
  while (bits-- > 0) lane.push_back(value >> bits & 1);
}

Data Payload::read_lanes(const Lengths& lengths, std::size_t n, std::size_t together) {
  require(!lanes_.empty());
  const Code code(lengths);
  Data out;
  for (std::size_t turn = 0; out.size() < n; ++turn) {
    Lane& lane = lanes_[turn % lanes_.size()];
    const auto next_bit = [&] {
      const unsigned bit = lane.front();
      lane.pop_front();
      return bit;
    };
    for (std::size_t i = 0; i < together && out.size() < n; ++i) out.push_back(code.read(next_bit));
    if (lane.size() < 16) push(lane, words_.field(16), 16);
  }
  return out;
}

Data Payload::lanes(const Tier& tier, std::size_t e, std::size_t n, std::size_t depth) {
  require(e <= n);
  const Data escaped = sequence(e, depth + 1);
  Data out = read_lanes(tier.lengths, n, 2);
  replace_escapes(out, tier.escape, escaped);
  return out;
}

Data Payload::short_lanes(std::size_t n, std::size_t depth) {
  const Lengths lengths = read_table(descriptors_, 2, 4);
  const std::size_t t = n % 128;
  const std::size_t e = descriptors_.number();
  require(t <= e && e <= n);
  const std::uint8_t escape = e > t ? descriptors_.byte() : 0;
  Data escaped = sequence(e, depth + 1);
  const Data tail = cut_off_end(escaped, t);
  Data out = read_lanes(lengths, n - t, 4);
  replace_escapes(out, escape, escaped);
  append(out, tail);
  return out;
}

Data Payload::flat(std::size_t n, std::size_t depth) {
  const unsigned bits = descriptors_.byte();
  require(bits == 1 || bits == 2 || bits == 4);
  const Data symbols = descriptors_.bytes(std::size_t{1} << bits);
  for (std::size_t i = 1; i < symbols.size(); ++i) require(symbols[i - 1] < symbols[i]);
  const std::size_t g = descriptors_.number();
  const std::size_t p = descriptors_.number();
  require(g + p <= n);
  const Data gaps = sequence(g, depth + 1);
  Cursor patches(sequence(p, depth + 1));

  const std::size_t k = 8 / bits;
  const Data packed = cut_off_end(raw_, (n + k - 1) / k);
  Data out;
  for (std::size_t at = 0; at < packed.size(); at += 64) {
    append(out, spread(slice(packed, at, std::min<std::size_t>(64, packed.size() - at)), bits));
  }
  for (const std::uint8_t past_the_end : cut_off_end(out, out.size() - n))
    require(past_the_end == 0);
  for (std::uint8_t& byte : out) byte = symbols[byte];

  std::size_t position = 0;
  for (const std::uint8_t gap : gaps) {
    position += gap;
    require(position < n);
    if (gap == 255) continue;
    require(out[position] == symbols[0]);
    out[position++] = patches.byte();
  }
  require(patches.used_up());
  return out;
}

}  // namespace voraz::plain
