#include "codec/whimsical_encoder.hpp"

#include <algorithm>
#include <numeric>

#include "codec/plain/splits.hpp"
#include "entropy/block_writer.hpp"
#include "entropy/code_lengths.hpp"

namespace voraz::test {
namespace {

using entropy::BlockWriter;
using entropy::Bytes;
using entropy::DescriptorWriter;
using entropy::RunKind;

bool is_constant(Bytes data) { return std::equal(data.begin() + 1, data.end(), data.begin()); }

struct Field {
  std::size_t size;
  unsigned bits = 0;
  std::size_t span = 0;
};

// What must be chosen before a run's size, which depends on it.
struct Choice {
  RunKind kind;
  std::size_t unit = 1;  // the size of an element or a record
  std::vector<Field> fields = {};
};

class Whim {
 public:
  Whim(const kernels::Kernels& set, entropy::Scratch& scratch, BlockWriter& writer,
       const Whims& whims)
      : set_(set), scratch_(scratch), writer_(writer), whims_(whims), random_(whims.seed) {}

  void sequence(Bytes data, unsigned depth, bool last = true) {
    for (; !data.empty(); last = false) {
      std::size_t size = random_.below(4) == 0 ? 1 + random_.below(data.size()) : data.size();
      Choice choice = choose(data.last(size), depth);
      if (choice.kind == RunKind::based) size = std::min(size, entropy::kMaxBaseFetch);
      if (size < choice.unit) choice = {RunKind::stored};
      size -= size % choice.unit;
      run(data.last(size), choice, depth, last);
      data = data.first(data.size() - size);
    }
  }

  void run(Bytes data, const Choice& choice, unsigned depth, bool last) {
    const entropy::Scratch::Scope scope(scratch_);
    const RunKind kind = choice.kind;
    DescriptorWriter descriptor = BlockWriter::describe(kind, data.size(), last);
    if (kind == RunKind::stored) writer_.put_raw(data);
    if (kind == RunKind::constant) descriptor.byte(data[0]);
    if (kind == RunKind::streams) streams(data, descriptor);
    if (kind == RunKind::lanes) lanes<kernels::TierEncoding>(data, depth, descriptor);
    if (kind == RunKind::short_lanes) lanes<kernels::ShortEncoding>(data, depth, descriptor);
    if (kind == RunKind::sparse) sparse(data, depth, descriptor);
    if (kind == RunKind::planes) planes(data, static_cast<Byte>(choice.unit), depth, descriptor);
    if (kind == RunKind::peeled) peeled(data, depth);
    if (kind == RunKind::flat && !flat(data, depth, descriptor)) {
      return run(data, {RunKind::short_lanes}, depth, last);
    }
    if (kind == RunKind::floats) floats(data, choice.unit, depth, descriptor);
    if (kind == RunKind::masked) masked(data, choice.unit, depth, descriptor);
    if (kind == RunKind::predicted || kind == RunKind::based) {
      differences(data, choice, depth, descriptor);
    }
    if (kind == RunKind::records) records(data, choice, descriptor);
    writer_.put(descriptor);
  }

 private:
  Choice choose(Bytes data, unsigned depth) {
    const RunKind kind = choose_kind(data, depth);
    switch (kind) {
      case RunKind::floats:
        return {kind, std::size_t{2} << random_.below(2)};
      case RunKind::planes:
      case RunKind::masked:
        return {kind, std::size_t{2} << random_.below(3)};
      case RunKind::predicted:
      case RunKind::based:
        return {kind, std::size_t{1} << random_.below(4)};
      case RunKind::records:
        return choose_record(data.size());
      default:
        return {kind};
    }
  }

  RunKind choose_kind(Bytes data, unsigned depth) {
    using enum RunKind;
    // Those of version 1 come first, and last those that must have depth 0.
    constexpr RunKind kKinds[] = {stored,  streams, sparse, sparse, planes,      peeled,
                                  lanes,   lanes,   lanes,  lanes,  short_lanes, short_lanes,
                                  flat,    flat,    floats, masked, predicted,   predicted,
                                  records, records, based,  based};
    const std::size_t choices = whims_.version == 1 ? 10 : (depth > 0 ? 18 : 22);
    RunKind kind = kKinds[random_.below(choices)];
    if (depth == 0 && whims_.outermost) {
      kind = *whims_.outermost;
    } else if (random_.below(12) != 0 && is_constant(data)) {
      return constant;
    } else if (data.size() < 100 && random_.below(4) != 0) {
      return stored;
    }
    const unsigned levels_left = entropy::max_depth(whims_.version) - depth;
    if (levels_left < (kind == floats ? 2 : 1)) return streams;
    return kind == based && whims_.base.empty() ? predicted : kind;
  }

  Choice choose_record(std::size_t size) {
    Choice choice = {RunKind::records, 0};
    const std::size_t wanted = random_.below(8) == 0 ? 64 : 1 + random_.below(5);
    while (choice.fields.size() < wanted) {
      const bool has_room =
          choice.fields.size() + 2 <= wanted && size <= entropy::kMaxBlockSize / 4;
      if (!has_room || random_.below(wanted) > 1) {
        choice.fields.push_back({1 + random_.below(random_.below(2) == 0 ? 8 : 150 / wanted)});
        continue;
      }
      const std::size_t values = 128 * (1 + random_.below(4));
      for (int i = 0; i < 2; ++i) {
        Field field = {0, 1U << random_.below(3)};
        field.size = values * field.bits / 8;
        field.span = 16 * std::gcd(field.size / 16, 1 + random_.below(15));
        if (field.bits == 1 && random_.below(2) == 0) field.span = 1;
        choice.fields.push_back(field);
      }
    }
    for (const Field& field : choice.fields) choice.unit += field.size;
    return choice;
  }

  // Codes the first `most` values that occur, with roughly the right weights, and two more.
  entropy::PrefixCode code_for(Bytes data, std::size_t most, unsigned limit, Byte& spare) {
    std::uint32_t counts[256] = {};
    for (const Byte byte : data) {
      if (counts[byte] == 0 && most == 0) continue;
      most -= counts[byte] == 0 ? 1 : 0;
      counts[byte] += 1 + byte % 3;
    }
    for (int added = 0; added < 2 && std::count(counts, counts + 256, 0) > 0; ++added) {
      for (spare = random_.byte(); counts[spare] != 0;) ++spare;
      counts[spare] = 1 + static_cast<std::uint32_t>(random_.below(data.size()));
    }
    Byte lengths[256];
    entropy::code_lengths(set_, counts, limit, lengths);
    entropy::PrefixCode code;
    for (unsigned byte = 0; byte < 256; ++byte) {
      if (lengths[byte] != 0) code.add(static_cast<Byte>(byte), lengths[byte]);
    }
    return code;
  }

  void streams(Bytes data, DescriptorWriter& descriptor) {
    Byte spare = 0;
    const entropy::PrefixCode code = code_for(data, 256, kernels::kStreamCodeBits, spare);
    kernels::PackingTable table;
    prepare(code, table);
    writer_.put_streams(table, data, descriptor.table(code, entropy::kStreamLengthBits));
  }

  template <class Encoding>
  void lanes(Bytes data, unsigned depth, DescriptorWriter& descriptor) {
    constexpr bool kShort = std::is_same_v<Encoding, kernels::ShortEncoding>;
    constexpr unsigned kLongest = kShort ? 4 : 7;
    Byte escape = 0;
    const std::size_t most = 1 + random_.below((1U << kLongest) - 2);
    const entropy::PrefixCode code = code_for(data, most, kLongest, escape);
    Encoding tier;
    prepare(code, escape, static_cast<unsigned>(random_.below(100)), tier);
    Byte* const end = scratch_.take(data.size()) + data.size();
    const Bytes escapes(end - writer_.put_lanes(tier, data, end), end);
    descriptor.table(code, kShort ? 2 : 3).number(escapes.size());
    if (escapes.size() > (kShort ? data.size() % 128 : 0)) descriptor.byte(escape);
    sequence(escapes, depth + 1);
  }

  void sparse(Bytes data, unsigned depth, DescriptorWriter& descriptor) {
    const Byte filler = data[random_.below(data.size())];
    const std::size_t mask_size = entropy::bytes_for_bits(data.size());
    Byte* const mask = scratch_.take(mask_size);
    Byte* const end = scratch_.take(data.size()) + data.size();
    const std::size_t others = set_.split_sparse(data.data(), data.size(), 1, filler, mask, end);
    sequence({end - others, others}, depth + 1);
    sequence({mask, mask_size}, depth + 1);
    descriptor.byte(filler).number(others);
  }

  void planes(Bytes data, Byte width, unsigned depth, DescriptorWriter& descriptor) {
    const auto arrangement = static_cast<Byte>(random_.below(16));
    const Byte bias = random_.byte();
    const std::size_t count = data.size() / width;
    Byte* planes[8];
    for (std::size_t p = 0; p < width; ++p) planes[p] = scratch_.take(count);
    set_.split_planes({width, arrangement >= 8, static_cast<Byte>(arrangement % 8), bias},
                      data.data(), count, planes);
    for (std::size_t p = width; p-- > 0;) sequence({planes[p], count}, depth + 1);
    descriptor.byte(width).byte(arrangement).byte(bias);
  }

  void peeled(Bytes data, unsigned depth) {
    const std::size_t slice = data.size() / 8;
    Byte* const low = scratch_.take(slice);
    Byte* const rest = scratch_.take(data.size() - slice);
    set_.peel_low_bits(data.data(), slice, low, rest);
    std::copy_n(data.data() + 8 * slice, data.size() % 8, rest + 7 * slice);
    sequence({rest, data.size() - slice}, depth + 1);
    sequence({low, slice}, depth + 1);
  }

  // False if too many bytes would need a patch.
  bool flat(Bytes data, unsigned depth, DescriptorWriter& descriptor) {
    const unsigned bits = 1U << random_.below(3);
    std::set<Byte> chosen;
    for (int i = 0; chosen.size() < 1U << bits; ++i) {
      chosen.insert(i < 200 ? data[random_.below(data.size())] : random_.byte());
    }
    const Data symbols(chosen.begin(), chosen.end());
    Data codewords(data.size());
    Data gaps;
    Data patches;
    std::size_t passed = 0;
    for (std::size_t at = 0; at < data.size(); ++at) {
      if (chosen.contains(data[at])) {
        codewords[at] = static_cast<Byte>(std::ranges::find(symbols, data[at]) - symbols.begin());
        continue;
      }
      for (; at - passed >= 255; passed += 255) gaps.push_back(255);
      gaps.push_back(static_cast<Byte>(at - passed));
      patches.push_back(data[at]);
      passed = at + 1;
    }
    if (passed + 255 < data.size() && random_.below(4) == 0) gaps.push_back(255);
    if (gaps.size() + patches.size() > data.size()) return false;
    writer_.put_raw(plain::pack_lines(codewords, bits));
    sequence(patches, depth + 1);
    sequence(gaps, depth + 1);
    descriptor.byte(bits);
    for (const Byte symbol : symbols) descriptor.byte(symbol);
    descriptor.number(gaps.size()).number(patches.size());
    return true;
  }

  void floats(Bytes data, std::size_t width, unsigned depth, DescriptorWriter& descriptor) {
    std::optional<plain::SplitFloats> split;
    unsigned flags = 0;
    Byte bias = 0;
    for (int tries = random_.below(3) == 0 ? 0 : 8; !split; --tries) {
      bias = random_.byte();
      flags = tries <= 0 ? 0 : bias % 2 == 0 ? 16 : 48;
      split = plain::split_floats(data, width, flags > 0, flags == 48, bias);
    }
    writer_.put_raw(split->raw);
    run(split->upper, {random_.below(2) == 0 ? RunKind::lanes : RunKind::short_lanes}, depth + 1,
        true);
    descriptor.byte(static_cast<unsigned>(width) + flags).byte(bias);
  }

  void masked(Bytes data, std::size_t width, unsigned depth, DescriptorWriter& descriptor) {
    const std::size_t count = data.size() / width;
    const Bytes filler = data.subspan(random_.below(count) * width, width);
    Data mask((count + 7) / 8);
    Data others;
    for (std::size_t i = 0; i < count; ++i) {
      const Bytes element = data.subspan(i * width, width);
      if (std::ranges::equal(element, filler)) continue;
      mask[i / 8] |= 1U << i % 8;
      others.insert(others.end(), element.begin(), element.end());
    }
    sequence(others, depth + 1);
    sequence(mask, depth + 1);
    descriptor.byte(static_cast<unsigned>(width));
    for (const Byte byte : filler) descriptor.byte(byte);
    descriptor.number(others.size() / width);
  }

  void differences(Bytes data, const Choice& choice, unsigned depth, DescriptorWriter& descriptor) {
    const std::size_t width = choice.unit;
    const bool big_endian = random_.below(2) == 0;
    const auto kept = static_cast<unsigned>(random_.below(2) == 0 ? 0 : random_.below(8 * width));
    descriptor.byte(static_cast<unsigned>(width) + (big_endian ? 16 : 0)).byte(kept);
    std::vector<std::uint64_t> elements = plain::elements_of(data, width, big_endian);
    if (choice.kind == RunKind::based) {
      const std::size_t file = random_.below(whims_.base.size());
      const std::size_t spare = whims_.base[file].size() - data.size();
      const std::size_t offset = random_.below(2) == 0 ? spare : random_.below(spare + 1);
      const auto earlier = plain::elements_of(Bytes(whims_.base[file]).subspan(offset, data.size()),
                                              width, big_endian);
      for (std::size_t i = 0; i < elements.size(); ++i) elements[i] -= earlier[i];
      descriptor.number(file).number(offset).number(0);
    } else {
      const auto count = static_cast<unsigned>(1 + random_.below(3));
      descriptor.byte(count);
      for (unsigned i = 0; i < count; ++i) {
        // Within a vector, around one, up to past the run's end, and the largest.
        const std::size_t limits[] = {4, 4, 9, 70, 70, elements.size() + 9, (1U << 28) - 1};
        const std::size_t lag = 1 + random_.below(limits[random_.below(std::size(limits))]);
        for (std::size_t at = elements.size(); at-- > lag;) elements[at] -= elements[at - lag];
        descriptor.number(lag);
      }
    }
    sequence(plain::folded(elements, width, kept), depth + 1);
  }

  void records(Bytes data, const Choice& choice, DescriptorWriter& descriptor) {
    std::size_t offset = choice.unit;
    const auto previous_column = [&](const Field& field) {
      offset -= field.size;
      Data column;
      for (std::size_t at = offset; at < data.size(); at += choice.unit) {
        column.insert(column.end(), &data[at], &data[at] + field.size);
      }
      return field.bits == 0 ? column : plain::unpack_pieces(column, field.bits, field.span);
    };
    for (auto field = choice.fields.rbegin(); field != choice.fields.rend(); ++field) {
      Data values = previous_column(*field);
      if (field->bits != 0) {
        const Data lowest = previous_column(*++field);
        for (std::size_t i = 0; i < values.size(); ++i) {
          values[i] = static_cast<Byte>(values[i] << field->bits | lowest[i]);
        }
      }
      sequence(values, 1);
    }
    descriptor.byte(static_cast<unsigned>(choice.fields.size()));
    for (const Field& field : choice.fields) {
      descriptor.number(field.size).byte(field.bits);
      if (field.bits != 0) descriptor.byte(static_cast<unsigned>(field.span));
    }
  }

  const kernels::Kernels& set_;
  entropy::Scratch& scratch_;
  BlockWriter& writer_;
  const Whims& whims_;
  Random random_;
};

}  // namespace

Data encode_whimsically(const kernels::Kernels& set, const Data& data, const Whims& whims) {
  // Bad choices can grow the data many times over, and the writer picks its lanes by its room.
  constexpr std::size_t kRooms[] = {31 << 10, 64 << 10, 256 << 10};
  const std::size_t size = data.size() - whims.padding;
  Data payload(std::max({kRooms[whims.seed % 3], 8 * size, data.size()}));
  entropy::Context context = {.kernels = &set, .version = whims.version};
  context.scratch.reserve(payload.size(), whims.version);
  BlockWriter writer(context, payload);
  Whim whim(set, context.scratch, writer, whims);
  const Bytes all = data;
  if (whims.padding == 0) {
    whim.sequence(all, 0);
  } else if (is_constant(all.first(whims.padding))) {
    whim.sequence(all.last(size), 0);
    whim.run(all.first(whims.padding), {RunKind::constant}, 0, false);
  } else {
    whim.run(all.last(whims.padding), {RunKind::constant}, 0, true);
    whim.sequence(all.first(size), 0, false);
  }
  payload.resize(writer.finish(data));
  return payload;
}

}  // namespace voraz::test
