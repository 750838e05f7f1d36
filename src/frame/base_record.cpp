#include "frame/base_record.hpp"

#include <utility>

#include "frame/checksum.hpp"

namespace voraz::frame {
namespace {

template <class Integer>
void append(std::vector<Byte>& output, Integer value) {
  output.resize(output.size() + sizeof value);
  store(&output[output.size() - sizeof value], value);
}

void append_name(std::vector<Byte>& output, std::string_view name) {
  output.push_back(static_cast<Byte>(name.size()));
  output.insert(output.end(), name.begin(), name.end());
}

template <class Integer>
bool take(Bytes& input, Integer& value) {
  if (input.size() < sizeof value) return false;
  value = load<Integer>(input.data());
  input = input.subspan(sizeof value);
  return true;
}

bool take_name(Bytes& input, std::string& name) {
  Byte size = 0;
  if (!take(input, size) || input.size() < size) return false;
  name.assign(input.begin(), input.begin() + size);
  input = input.subspan(size);
  return true;
}

}  // namespace

std::string_view BaseRecord::fit(std::string_view name) {
  if (name.size() <= kMaxNameSize) return name;
  name.remove_prefix(name.size() - kMaxNameSize);
  // Not from the middle of a UTF-8 character.
  while (!name.empty() && (name.front() & 0xC0) == 0x80) name.remove_prefix(1);
  return name;
}

bool BaseRecord::is_intact(const BlockHeader& header, Bytes rest) {
  const std::size_t size = header.payload_size;
  return header.size == kMarker && rest.size() == size + kClosingSize &&
         load<std::uint32_t>(&rest[size]) == size &&
         Checksum().add(rest.first(size)).value() == header.checksum;
}

std::optional<BaseRecord> BaseRecord::read(const BlockHeader& header, Bytes rest) {
  if (!is_intact(header, rest)) return std::nullopt;
  Bytes body = rest.first(header.payload_size);
  BaseRecord record;
  if (!take_name(body, record.name)) return std::nullopt;
  do {
    File& file = record.files.emplace_back();
    if (!take(body, file.size) || !take(body, file.fingerprint) || !take_name(body, file.name)) {
      return std::nullopt;
    }
  } while (!body.empty());
  return record;
}

void BaseRecord::append_to(std::vector<Byte>& output) const {
  const std::size_t start = output.size();
  output.resize(start + BlockHeader::kSize);
  append_name(output, name);
  for (const File& file : files) {
    append(output, file.size);
    append(output, file.fingerprint);
    append_name(output, file.name);
  }
  const Bytes body = Bytes(output).subspan(start + BlockHeader::kSize);
  const auto size = static_cast<std::uint32_t>(body.size());
  BlockHeader{kMarker, size, Checksum().add(body).value()}.write(&output[start]);
  append(output, size);
}

}  // namespace voraz::frame
