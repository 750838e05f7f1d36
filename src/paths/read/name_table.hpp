#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "paths/big_array.hpp"
#include "voraz/paths.hpp"

namespace voraz::paths {

// Numbers names in order of first appearance, by open addressing. A short name is its own key, so
// looking it up touches one cache line; a longer one is keyed by its hash.
class NameTable {
 public:
  static constexpr std::size_t kShortName = 7;

  NameTable();

  // Vertices named by consecutive numbers, which need no table.
  static NameTable numbered(Vertex first, std::size_t count);

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] std::optional<Vertex> first_number() const { return first_number_; }
  [[nodiscard]] std::string name(Vertex vertex) const;
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;

  // Other names for the same vertices, which find() tries second.
  void set_aliases(NameTable aliases) {
    aliases_ = std::make_unique<NameTable>(std::move(aliases));
  }

  // The end of a message about an unknown name: similar names, or some that exist.
  [[nodiscard]] std::string suggest(std::string_view wanted) const;

  // Two names that differ only in case, accents, the kind of space, or a final "." or ".0".
  [[nodiscard]] std::optional<VertexPair> find_look_alikes() const;

  [[nodiscard]] std::uint64_t key(std::string_view name) const {
    const std::size_t size = name.size();
    if (size > kShortName) return hash(name) | kLongName;
    const auto part = [&](std::size_t at, std::size_t bytes) {
      std::uint64_t value = 0;
      for (std::size_t i = 0; i < bytes; ++i) {
        value |= std::uint64_t{static_cast<unsigned char>(name[at + i])} << (8 * i);
      }
      return value << (8 * at);
    };
    const std::uint64_t bytes = size >= 4 ? part(0, 4) | part(size - 4, 4) : part(0, size);
    return bytes | std::uint64_t{size} << 56;
  }

  // A long name is confirmed against its stored text, which lies two more misses past its slot: ask
  // for each place once the one before has arrived. GCC drops calls that only prefetch, unless they
  // are inlined.
  [[gnu::always_inline]] void prefetch_slot(std::uint64_t key) const {
    __builtin_prefetch(&slots_[home(key)]);
  }
  [[nodiscard]] Vertex prefetch_start(std::uint64_t key) const {
    const Vertex vertex = likely(key);
    if (vertex != kNoVertex) __builtin_prefetch(&starts_[vertex]);
    return vertex;
  }
  [[gnu::always_inline]] void prefetch_text(Vertex vertex) const {
    if (vertex == kNoVertex) return;
    constexpr std::size_t kReach = 31;  // memcmp loads a whole vector
    __builtin_prefetch(text_.data() + starts_[vertex]);
    __builtin_prefetch(text_.data() + std::min(starts_[vertex] + kReach, text_.size()));
  }

  // `long_name` is read only if the name is longer than kShortName.
  Vertex intern(std::uint64_t key, std::string_view long_name) {
    Slot& slot = slots_[probe(key, long_name)];
    return slot.vertex != kNoVertex ? slot.vertex : insert(slot, key, long_name);
  }

  Vertex intern(std::string_view name) { return intern(key(name), name); }

 private:
  static constexpr std::uint64_t kLongName = std::uint64_t{1} << 63;

  struct Slot {
    std::uint64_t key = 0;
    Vertex vertex = kNoVertex;
  };

  [[nodiscard]] std::uint64_t mix(std::uint64_t value) const {
    value = (value ^ seed_) * 0x9E3779B97F4A7C15;
    return (value ^ value >> 32) * 0xD6E8FEB86659FD93;
  }

  [[nodiscard]] std::size_t home(std::uint64_t key) const { return mix(key) >> home_shift_; }

  [[nodiscard]] std::string_view stored(Vertex vertex) const {
    return {text_.data() + starts_[vertex], text_.data() + starts_[vertex + 1]};
  }

  // The first vertex with this key, if the key is a long name's.
  [[nodiscard]] Vertex likely(std::uint64_t key) const {
    if (key < kLongName) return kNoVertex;
    std::size_t index = home(key);
    while (slots_[index].key != key && slots_[index].vertex != kNoVertex) {
      index = (index + 1) & (slots_.size() - 1);
    }
    return slots_[index].vertex;
  }

  // The slot that holds the name, or the empty one where it belongs.
  [[nodiscard]] std::size_t probe(std::uint64_t key, std::string_view long_name) const {
    for (std::size_t index = home(key);; index = (index + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[index];
      if (slot.vertex == kNoVertex ||
          (slot.key == key && (key < kLongName || stored(slot.vertex) == long_name))) {
        return index;
      }
    }
  }

  [[nodiscard]] std::uint64_t hash(std::string_view long_name) const;
  Vertex insert(Slot& slot, std::uint64_t key, std::string_view long_name);
  void resize(std::size_t slot_count);

  std::uint64_t seed_;  // differs between runs, so that no file collides every time
  BigArray<Slot> slots_;
  int home_shift_ = 0;
  std::size_t count_ = 0;
  std::string text_;
  std::vector<std::size_t> starts_ = {0};
  std::optional<Vertex> first_number_;
  std::unique_ptr<NameTable> aliases_;
};

}  // namespace voraz::paths
