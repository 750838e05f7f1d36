#include "codec/plain/payload.hpp"

namespace voraz::plain {

Payload::Payload(Data payload, Setting setting) : setting_(std::move(setting)) {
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

Data Payload::decode(std::size_t size) {
  Data restored = sequence(size, 0);
  require(descriptors_.used_up() && raw_.empty() && words_.used_up());
  for (const Lane& lane : lanes_) require(lane == Lane(16, 0));
  return restored;
}

Data Payload::sequence(std::size_t size, std::size_t depth) {
  require(depth <= (setting_.version == 1 ? 6 : 8));
  Data out;
  while (out.size() < size) {
    const auto kind = static_cast<int>(descriptors_.field(7));
    std::size_t n = size - out.size();
    if (descriptors_.bit() != 0) {
      const std::size_t given = descriptors_.number();
      require(given > 0 && given < n);
      n = given;
    }
    if (setting_.kinds != nullptr) setting_.kinds->insert(kind);
    append(out, run(kind, n, depth));
  }
  return out;
}

Data Payload::run(int kind, std::size_t n, std::size_t depth) {
  require(kind < 9 || setting_.version == 2);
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
      return masked(1, n, depth);
    case 5:
      return planes(n, depth);
    case 6:
      return peeled(n, depth);
    case 7:
      require(!setting_.shared.empty());
      return streams(setting_.shared, n);
    case 8: {
      require(!setting_.shared.empty());
      const std::vector<Tier> tiers = cut_tiers(setting_.shared);
      require(depth < tiers.size());
      return lanes(tiers[depth], descriptors_.number(), n, depth);
    }
    case 9:
      return short_lanes(n, depth);
    case 10:
      return flat(n, depth);
    case 11:
      return floats(n, depth);
    case 12: {
      const std::size_t width = descriptors_.byte();
      require(width == 2 || width == 4 || width == 8);
      return masked(width, n, depth);
    }
    case 13:
      return predicted(n, depth);
    case 14:
      return based(n, depth);
    case 15:
      return records(n, depth);
    default:
      throw Refused();
  }
}

}  // namespace voraz::plain
