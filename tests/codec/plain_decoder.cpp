// Frames, blocks and base records. The runs are in plain/.
#include "codec/plain_decoder.hpp"

#include "codec/plain/payload.hpp"

namespace voraz::plain {
namespace {

std::uint32_t fingerprint(const Data& file) {
  const std::size_t p = std::min<std::size_t>(file.size(), 4096);
  Data pieces = slice(file, 0, p);
  append(pieces, slice(file, (file.size() - p) / 2, p));
  append(pieces, slice(file, file.size() - p, p));
  return crc32c(pieces);
}

// What follows the marker. Gives each listed file, or null if it is not among those given.
std::vector<const Data*> base_record(Cursor& in, const std::vector<Data>& given) {
  const std::size_t body_size = in.field(24);
  const std::uint64_t checksum = in.field(32);
  const Data bytes = in.bytes(body_size);
  require(crc32c(bytes) == checksum && in.field(32) == body_size);
  Cursor body(bytes);
  body.bytes(body.byte());
  std::vector<const Data*> files;
  while (files.empty() || !body.used_up()) {
    const std::uint64_t size = body.field(64);
    const std::uint64_t wanted = body.field(32);
    body.bytes(body.byte());
    const auto found = std::find_if(given.begin(), given.end(), [&](const Data& file) {
      return file.size() == size && fingerprint(file) == wanted;
    });
    files.push_back(found == given.end() ? nullptr : &*found);
  }
  return files;
}

// Adds the block's entry to the index.
Data block(Cursor& in, std::uint64_t number, const Payload::Setting& setting, Data& index) {
  const Data header = in.bytes(10);
  Cursor fields(header);
  const std::size_t size = fields.field(24);
  const std::size_t payload_size = fields.field(24);
  const std::uint64_t checksum = fields.field(32);
  Data restored = in.bytes(payload_size);
  if (!setting.base.empty() && size > 0) {
    const std::uint64_t stored_checksum = Cursor(cut_off_end(restored, 4)).field(32);
    Data covered = restored;
    append(covered, header);
    append(covered, number, 8);
    require(crc32c(covered) == stored_checksum);
  }
  require(size <= kFullBlock && restored.size() <= size);
  Data framing;
  if (restored.size() < size) {
    Payload payload(restored, setting);
    restored = payload.decode(size);
    framing = payload.framing;
  }
  Data covered = restored;
  append(covered, framing);
  append(covered, number, 8);
  append(covered, size, 3);
  append(covered, payload_size, 3);
  if (setting.version == 2) covered.push_back(2);
  require(crc32c(covered) == checksum);
  if (size > 0) append(index, payload_size | checksum << 32, 8);
  return restored;
}

Data frame(Cursor& in, const std::vector<Data>& base, std::set<int>* kinds) {
  require(in.bytes(4) == Data{0x89, 0x56, 0x52, 0x5A});
  Payload::Setting setting = {.version = in.byte(), .kinds = kinds};
  require(setting.version == 1 || setting.version == 2);
  if (setting.version == 2 && Cursor(in).field(24) == 0xFFFFFF) {
    in.field(24);
    setting.base = base_record(in, base);
  }
  Data out;
  Data index;
  for (std::uint64_t number = 0; out.size() == number * kFullBlock; ++number) {
    append(out, block(in, number, setting, index));
  }
  append(index, out.size(), 8);
  require(in.bytes(index.size()) == index);
  require(in.field(32) == crc32c(index));
  return out;
}

template <class Decode>
std::optional<Data> unless_refused(Decode decode) {
  try {
    return decode();
  } catch (const Refused&) {
    return std::nullopt;
  }
}

Data payload_alone(const Data& payload, std::size_t size, const Payload::Setting& setting) {
  require(payload.size() <= size);
  return payload.size() == size ? payload : Payload(payload, setting).decode(size);
}

}  // namespace

std::optional<Data> decode_file(const Data& file, std::set<int>* kinds,
                                const std::vector<Data>& base) {
  return unless_refused([&] {
    Cursor in(file);
    Data out = frame(in, base, kinds);
    while (!in.used_up() && file[in.position() / 8] != 0) append(out, frame(in, base, kinds));
    while (!in.used_up()) require(in.byte() == 0);
    return out;
  });
}

std::optional<Data> decode_payload(const Data& payload, std::size_t size, unsigned version,
                                   const std::vector<Data>& base, std::set<int>* kinds) {
  Payload::Setting setting = {.version = version, .kinds = kinds};
  for (const Data& file : base) setting.base.push_back(&file);
  return unless_refused([&] { return payload_alone(payload, size, setting); });
}

std::optional<Data> decode_bare(const Data& payload, std::size_t size, const Data& saved_table,
                                std::set<int>* kinds) {
  return unless_refused([&] {
    Cursor table(saved_table);
    const Lengths shared = saved_table.empty() ? Lengths() : read_table(table, 4, 12);
    return payload_alone(payload, size, {.shared = shared, .kinds = kinds});
  });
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
