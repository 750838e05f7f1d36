#include "codec/plain_decoder.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <deque>
#include <map>

namespace voraz::plain {
namespace {

struct Refused {};

void require(bool rule) {
  if (!rule) throw Refused();
}

void append(Data& data, const Data& more) { data.insert(data.end(), more.begin(), more.end()); }

class Cursor {
 public:
  explicit Cursor(Data data = {}) : data_(std::move(data)) {}

  unsigned bit() {
    require(position_ < 8 * data_.size());
    const unsigned value = data_[position_ / 8] >> position_ % 8 & 1;
    ++position_;
    return value;
  }

  std::uint64_t field(std::size_t bits) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bits; ++i) value |= std::uint64_t{bit()} << i;
    return value;
  }

  std::uint8_t byte() { return static_cast<std::uint8_t>(field(8)); }

  std::size_t number() {
    std::size_t value = 0;
    for (int i = 0; i < 4; ++i) {
      value |= field(7) << 7 * i;
      if (bit() == 0) return value;
    }
    throw Refused();
  }

  std::size_t gamma() {
    std::size_t zeros = 0;
    while (bit() == 0) require(++zeros < 16);
    return (std::size_t{1} << zeros) + field(zeros);
  }

  void padding() {
    while (position_ % 8 != 0) require(bit() == 0);
  }

  Data bytes(std::size_t count) {
    require(count <= data_.size() - position_ / 8);
    const auto first = data_.begin() + static_cast<std::ptrdiff_t>(position_ / 8);
    position_ += 8 * count;
    return {first, first + static_cast<std::ptrdiff_t>(count)};
  }

  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] bool used_up() const { return position_ == 8 * data_.size(); }

 private:
  Data data_;
  std::size_t position_ = 0;
};

Data cut_off_end(Data& data, std::size_t count) {
  require(count <= data.size());
  Data end(data.end() - static_cast<std::ptrdiff_t>(count), data.end());
  data.resize(data.size() - count);
  return end;
}

// Tables

using Lengths = std::map<std::uint8_t, unsigned>;

Lengths read_table(Cursor& in, std::size_t length_bits, unsigned longest) {
  Lengths lengths;
  double kraft = 0;
  for (std::size_t value = 0; kraft < 1;) {
    value += in.gamma() - 1;
    for (std::size_t count = in.gamma(); count > 0; --count, ++value) {
      const auto length = static_cast<unsigned>(in.field(length_bits) + 1);
      require(value <= 255 && length <= longest);
      lengths[static_cast<std::uint8_t>(value)] = length;
      kraft += 1.0 / (1U << length);
    }
  }
  require(kraft == 1);
  in.padding();
  return lengths;
}

// Codewords are kept under a leading 1, which tells 0 from 00.
class Code {
 public:
  explicit Code(const Lengths& lengths) {
    unsigned next = 1;
    for (unsigned length = 1; length <= 12; ++length) {
      next *= 2;
      for (const auto& [symbol, own_length] : lengths) {
        if (own_length != length) continue;
        codewords[symbol] = next;
        symbols_.resize(next + 1, -1);
        symbols_[next++] = symbol;
      }
    }
  }

  template <class NextBit>
  [[nodiscard]] std::uint8_t read(NextBit next_bit) const {
    unsigned codeword = 1;
    while (symbols_[codeword] < 0) codeword = 2 * codeword + next_bit();
    return static_cast<std::uint8_t>(symbols_[codeword]);
  }

  std::map<std::uint8_t, unsigned> codewords;

 private:
  std::vector<int> symbols_;
};

// Bare blocks

struct Tier {
  Lengths lengths;
  std::uint8_t escape = 0;
};

std::vector<Tier> cut_tiers(Lengths lengths) {
  std::vector<Tier> tiers;
  while (true) {
    const Code code(lengths);
    const auto leading_ones = [&](std::uint8_t symbol) {
      return static_cast<unsigned>(
          std::countl_one(code.codewords.at(symbol) << (32 - lengths.at(symbol))));
    };
    unsigned prefix = 8;
    for (const auto& [symbol, length] : lengths) {
      if (length > 7) prefix = std::min({prefix, leading_ones(symbol), 7U});
    }
    if (prefix == 0) return {};
    if (prefix == 8) {
      tiers.push_back({lengths, 0});
      return tiers;
    }
    Tier tier;
    Lengths below;
    for (const auto& [symbol, length] : lengths) {
      if (leading_ones(symbol) >= prefix) {
        below[symbol] = length - prefix;
      } else {
        tier.lengths[symbol] = length;
      }
    }
    tier.escape = below.begin()->first;
    tier.lengths[tier.escape] = prefix;
    tiers.push_back(tier);
    lengths = below;
  }
}

// Sequences and runs

class Payload {
 public:
  Payload(Data payload, Lengths shared, std::set<int>* kinds)
      : shared_(std::move(shared)), kinds_(kinds) {
    const std::size_t descriptor_size = Cursor(cut_off_end(payload, 2)).field(16);
    framing = cut_off_end(payload, descriptor_size);
    descriptors_ = Cursor(framing);
    plain::append(framing, descriptor_size, 2);

    const std::size_t groups = descriptors_.byte();
    require(groups == 0 || groups == 1 || groups == 2 || groups == 4);
    const std::size_t word_count = groups > 0 ? descriptors_.number() : 0;
    Cursor states(cut_off_end(payload, 128 * groups));
    words_ = Cursor(cut_off_end(payload, 2 * word_count));
    raw_ = payload;

    lanes_.resize(32 * groups);
    for (std::size_t group = 0; group < groups; ++group) {
      for (std::size_t lane = 32 * group; lane < 32 * (group + 1); ++lane) {
        const std::uint64_t a = states.field(16);
        require(a != 0);
        push(lanes_[lane], a, static_cast<int>(std::bit_width(a)) - 1);
      }
      for (std::size_t lane = 32 * group; lane < 32 * (group + 1); ++lane) {
        push(lanes_[lane], states.field(16), 16);
      }
    }
  }

  Data decode(std::size_t size) {
    Data restored = sequence(size, 0);
    require(descriptors_.used_up() && raw_.empty() && words_.used_up());
    for (const Lane& lane : lanes_) require(lane == Lane(16, 0));
    return restored;
  }

  Data framing;

 private:
  using Lane = std::deque<std::uint8_t>;

  static void push(Lane& lane, std::uint64_t value, int bits) {
    while (bits-- > 0) lane.push_back(value >> bits & 1);
  }

  Data sequence(std::size_t size, std::size_t depth) {
    require(depth <= 6);
    Data out;
    while (out.size() < size) {
      const auto kind = static_cast<int>(descriptors_.field(7));
      std::size_t n = size - out.size();
      if (descriptors_.bit() != 0) {
        const std::size_t given = descriptors_.number();
        require(given > 0 && given < n);
        n = given;
      }
      if (kinds_ != nullptr) kinds_->insert(kind);
      append(out, run(kind, n, depth));
    }
    return out;
  }

  Data run(int kind, std::size_t n, std::size_t depth) {
    switch (kind) {
      case 0:
        return cut_off_end(raw_, n);
      case 1: {
        Data repeated(n, descriptors_.byte());
        return repeated;
      }
      case 2:
        return streams(read_table(descriptors_, 4, 12), n);
      case 3: {
        const Lengths lengths = read_table(descriptors_, 3, 7);
        const std::size_t e = descriptors_.number();
        return lanes({lengths, e > 0 ? descriptors_.byte() : std::uint8_t{0}}, e, n, depth);
      }
      case 4:
        return sparse(n, depth);
      case 5:
        return planes(n, depth);
      case 6:
        return peeled(n, depth);
      case 7:
        require(!shared_.empty());
        return streams(shared_, n);
      case 8: {
        require(!shared_.empty());
        const std::vector<Tier> tiers = cut_tiers(shared_);
        require(depth < tiers.size());
        return lanes(tiers[depth], descriptors_.number(), n, depth);
      }
      default:
        throw Refused();
    }
  }

  Data streams(const Lengths& lengths, std::size_t n) {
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

  Data lanes(const Tier& tier, std::size_t e, std::size_t n, std::size_t depth) {
    require(!lanes_.empty() && e <= n);
    Cursor escaped(sequence(e, depth + 1));
    const Code code(tier.lengths);
    Data out;
    for (std::size_t pair = 0; out.size() < n; ++pair) {
      Lane& lane = lanes_[pair % lanes_.size()];
      const auto next_bit = [&] {
        const unsigned bit = lane.front();
        lane.pop_front();
        return bit;
      };
      out.push_back(code.read(next_bit));
      if (out.size() < n) out.push_back(code.read(next_bit));
      if (lane.size() < 16) push(lane, words_.field(16), 16);
    }
    for (std::uint8_t& byte : out) {
      if (e > 0 && byte == tier.escape) byte = escaped.byte();
    }
    require(escaped.used_up());
    return out;
  }

  Data sparse(std::size_t n, std::size_t depth) {
    const std::uint8_t filler = descriptors_.byte();
    const std::size_t m = descriptors_.number();
    require(m <= n);
    Cursor mask(sequence((n + 7) / 8, depth + 1));
    Cursor others(sequence(m, depth + 1));
    Data out(n);
    for (std::uint8_t& byte : out) byte = mask.bit() != 0 ? others.byte() : filler;
    mask.padding();
    require(others.used_up());
    return out;
  }

  Data planes(std::size_t n, std::size_t depth) {
    const std::size_t width = descriptors_.byte();
    const unsigned arrangement = descriptors_.byte();
    const unsigned bias = descriptors_.byte();
    require((width == 2 || width == 4 || width == 8) && n % width == 0 && arrangement < 16);
    std::vector<Data> plane(width);
    for (Data& bytes : plane) bytes = sequence(n / width, depth + 1);
    Data out;
    for (std::size_t i = 0; i < n / width; ++i) {
      const auto pair = static_cast<std::uint16_t>(plane[0][i] << 8 | plane[1][i]);
      const unsigned top = std::rotr(pair, static_cast<int>(arrangement % 8)) + 256 * bias;
      Data element = {static_cast<std::uint8_t>(top >> 8), static_cast<std::uint8_t>(top)};
      for (std::size_t p = 2; p < width; ++p) element.push_back(plane[p][i]);
      if (arrangement < 8) std::reverse(element.begin(), element.end());
      append(out, element);
    }
    return out;
  }

  Data peeled(std::size_t n, std::size_t depth) {
    const std::size_t s = n / 8;
    const Data low = sequence(s, depth + 1);
    Data rest = sequence(n - s, depth + 1);
    Data out(8 * s);
    for (std::size_t i = 0; i < s; ++i) {
      out[7 * s + i] = low[i] & 1;
      for (std::size_t k = 0; k < 7; ++k) {
        out[k * s + i] = (rest[k * s + i] & 0xFE) | (low[i] >> (k + 1) & 1);
        out[7 * s + i] |= (rest[k * s + i] & 1) << (k + 1);
      }
    }
    append(out, cut_off_end(rest, n % 8));
    return out;
  }

  Lengths shared_;
  std::set<int>* kinds_;
  Cursor descriptors_;
  Cursor words_;
  Data raw_;
  std::vector<Lane> lanes_;
};

// Frames and blocks

constexpr std::size_t kFullBlock = 524288;

Data frame(Cursor& in, std::set<int>* kinds) {
  require(in.bytes(5) == Data{0x89, 0x56, 0x52, 0x5A, 1});
  Data out;
  Data index;
  std::size_t size = kFullBlock;
  for (std::uint64_t number = 0; size == kFullBlock; ++number) {
    size = in.field(24);
    const std::size_t payload_size = in.field(24);
    const std::uint64_t checksum = in.field(32);
    require(size <= kFullBlock && payload_size <= size);
    Data restored = in.bytes(payload_size);
    Data framing;
    if (payload_size < size) {
      Payload payload(restored, {}, kinds);
      restored = payload.decode(size);
      framing = payload.framing;
    }
    Data covered = restored;
    append(covered, framing);
    plain::append(covered, number, 8);
    plain::append(covered, size, 3);
    plain::append(covered, payload_size, 3);
    require(crc32c(covered) == checksum);
    append(out, restored);
    if (size > 0) plain::append(index, payload_size | checksum << 32, 8);
  }
  plain::append(index, out.size(), 8);
  require(in.bytes(index.size()) == index);
  require(in.field(32) == crc32c(index));
  return out;
}

}  // namespace

std::optional<Data> decode_file(const Data& file, std::set<int>* kinds) {
  try {
    Cursor in(file);
    Data out = frame(in, kinds);
    while (!in.used_up()) append(out, frame(in, kinds));
    return out;
  } catch (const Refused&) {
    return std::nullopt;
  }
}

std::optional<Data> decode_bare(const Data& payload, std::size_t size, const Data& saved_table,
                                std::set<int>* kinds) {
  try {
    require(payload.size() <= size);
    if (payload.size() == size) return payload;
    Cursor table(saved_table);
    return Payload(payload, saved_table.empty() ? Lengths() : read_table(table, 4, 12), kinds)
        .decode(size);
  } catch (const Refused&) {
    return std::nullopt;
  }
}

std::uint32_t crc32c(const Data& data) {
  constexpr std::uint32_t kReflectedPolynomial = 0x82F63B78;
  std::uint32_t crc = 0xFFFFFFFF;
  for (const std::uint8_t byte : data) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1) * kReflectedPolynomial;
  }
  return ~crc;
}

void append(Data& data, std::uint64_t value, int bytes) {
  for (int i = 0; i < bytes; ++i) data.push_back(static_cast<std::uint8_t>(value >> 8 * i));
}

}  // namespace voraz::plain
