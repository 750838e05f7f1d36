// GGUF: magic, version, two counts, typed key-value pairs, a record for each tensor, then aligned
// data. Nothing gives the header's size, and only the version's bytes give the byte order.
#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "layout/formats.hpp"
#include "layout/ggml_types.hpp"
#include "layout/tensor_list.hpp"

namespace voraz::layout {
namespace {

constexpr std::uint64_t kDefaultAlignment = 32;
constexpr std::size_t kFirstRequest = std::size_t{64} << 10;

constexpr std::uint64_t kUint32 = 4;
constexpr std::uint64_t kString = 8;
constexpr std::uint64_t kArray = 9;
// By value type. Strings and arrays have no fixed size.
constexpr std::array<std::uint8_t, 13> kValueSizes = {1, 1, 2, 2, 4, 4, 4, 1, 0, 0, 8, 8, 8};

// The first failure sticks, and every read after it gives zeros.
class Cursor {
 public:
  Cursor(std::string_view prefix, ByteOrder order) : prefix_(prefix), order_(order) {}

  std::string_view bytes(std::uint64_t count) {
    require(count <= kMaxHeaderSize - position_);
    if (ok_ && count > prefix_.size() - position_) {
      ok_ = false;
      // Doubling keeps the total work of parsing again and again linear.
      const std::size_t needed = position_ + count;
      wanted_ = std::min(std::max({needed, 2 * prefix_.size(), kFirstRequest}), kMaxHeaderSize);
    }
    if (!ok_) return {};
    return prefix_.substr(std::exchange(position_, position_ + count), count);
  }

  std::uint64_t u32() { return to_integer(bytes(4), order_); }
  std::uint64_t u64() { return to_integer(bytes(8), order_); }
  std::string_view string() { return bytes(u64()); }

  // A number of items, each of which takes at least a byte.
  std::uint64_t count() {
    const std::uint64_t value = u64();
    return require(value <= kMaxHeaderSize) ? value : 0;
  }

  bool require(bool condition) { return ok_ = ok_ && condition; }

  [[nodiscard]] bool ok() const { return ok_; }
  [[nodiscard]] ByteOrder order() const { return order_; }
  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] std::size_t wanted() const { return wanted_; }

 private:
  std::string_view prefix_;
  ByteOrder order_;
  std::size_t position_ = 0;
  std::size_t wanted_ = 0;
  bool ok_ = true;
};

void skip_values(Cursor& cursor, std::uint64_t type, std::uint64_t count, std::size_t depth) {
  if (!cursor.require(type < kValueSizes.size() && depth <= kMaxDepth)) return;
  if (type == kString) {
    for (; count > 0 && cursor.ok(); --count) cursor.string();
  } else if (type == kArray) {
    for (; count > 0 && cursor.ok(); --count) {
      const std::uint64_t item_type = cursor.u32();
      skip_values(cursor, item_type, cursor.count(), depth + 1);
    }
  } else {
    cursor.bytes(count * kValueSizes[type]);
  }
}

// Passes over the key-value pairs, of which only this one bears on the layout.
std::uint64_t read_alignment(Cursor& cursor, std::uint64_t pair_count) {
  std::uint64_t alignment = kDefaultAlignment;
  for (; pair_count > 0 && cursor.ok(); --pair_count) {
    const std::string_view key = cursor.string();
    const std::uint64_t type = cursor.u32();
    if (key == "general.alignment") {
      cursor.require(type == kUint32);
      alignment = cursor.u32();
      // The specification asks for a multiple of 8, and ggml for a power of two.
      cursor.require(alignment != 0 && (alignment % 8 == 0 || std::has_single_bit(alignment)));
    } else {
      skip_values(cursor, type, 1, 0);
    }
  }
  return alignment;
}

// A tensor of a type that is newer than our table. Only its neighbour shows where it ends.
struct Stranger {
  std::string_view name;
  std::uint64_t type;
  std::vector<std::uint64_t> shape;
  std::uint64_t offset;
};

struct Offsets {
  std::vector<std::uint64_t> all;
  std::vector<Stranger> strangers;
};

// Each takes the bytes up to the next tensor, padding included. One at the very end has no known
// size, so it is only named.
void add_strangers(Offsets& offsets, TensorList& tensors) {
  if (!offsets.strangers.empty()) std::sort(offsets.all.begin(), offsets.all.end());
  for (const Stranger& stranger : offsets.strangers) {
    const auto next = std::upper_bound(offsets.all.begin(), offsets.all.end(), stranger.offset);
    if (next == offsets.all.end()) {
      tensors.add_metadata("tensor_of_unknown_size", stranger.name);
      continue;
    }
    const std::uint64_t size = product(1, stranger.shape) == 0 ? 0 : *next - stranger.offset;
    tensors.add(stranger.name, "TYPE_" + std::to_string(stranger.type), stranger.shape,
                {stranger.offset, size, {}});
  }
}

void read_tensor(Cursor& cursor, std::uint64_t alignment, Offsets& offsets, TensorList& tensors) {
  const std::string_view name = cursor.string();
  const std::uint64_t rank = cursor.u32();
  if (!cursor.require(rank <= kMaxRank)) return;
  std::array<std::uint64_t, kMaxRank> dimensions;  // the file has the innermost first
  for (std::size_t i = rank; i-- > 0;) dimensions[i] = cursor.u64();
  const std::span<const std::uint64_t> shape(dimensions.data(), rank);
  const std::uint64_t id = cursor.u32();
  const std::uint64_t offset = cursor.u64();

  const GgmlType* type = std::find_if(std::begin(kGgmlTypes), std::end(kGgmlTypes),
                                      [&](const GgmlType& known) { return known.id == id; });
  if (!cursor.require(offset % alignment == 0)) return;
  offsets.all.push_back(offset);
  if (type == std::end(kGgmlTypes)) {
    offsets.strangers.push_back({name, id, {shape.begin(), shape.end()}, offset});
    return;
  }
  const std::uint64_t row = shape.empty() ? 1 : shape.back();
  const std::optional<std::uint64_t> values = product(1, shape);
  std::uint64_t size = 0;
  if (cursor.require(
          values && row % type->block_values == 0 &&
          !__builtin_mul_overflow(*values / type->block_values, type->block_bytes, &size))) {
    tensors.add(name, type->name, shape,
                {offset, size, {type->element, cursor.order()}, {}, type->record});
  }
}

}  // namespace

Parsed parse_gguf(std::string_view prefix, Detail detail) {
  Cursor cursor(prefix, prefix[kGgufMagic.size()] == 0 ? ByteOrder::big : ByteOrder::little);
  cursor.bytes(kGgufMagic.size());
  const std::uint64_t version = cursor.u32();
  cursor.require(version == 2 || version == 3);
  const std::uint64_t tensor_count = cursor.count();
  const std::uint64_t alignment = read_alignment(cursor, cursor.count());
  TensorList tensors(detail);
  Offsets offsets;
  for (std::uint64_t i = 0; i < tensor_count && cursor.ok(); ++i) {
    read_tensor(cursor, alignment, offsets, tensors);
  }
  if (!cursor.ok()) return want(cursor.wanted());
  add_strangers(offsets, tensors);
  const std::uint64_t data_offset = (cursor.position() + alignment - 1) / alignment * alignment;
  return std::move(tensors).finish("gguf", data_offset);
}

}  // namespace voraz::layout
