// The sections of a prepared file, found as docs/prepared-format.md says and without the reader's
// code. Tests and the fuzzer use it to forge files that pass their checksums.
#pragma once

#include <cstdint>
#include <cstring>
#include <map>
#include <string>

#include "voraz/named_graph.hpp"

namespace voraz::test {

inline std::string to_bytes(const NamedGraph& graph) {
  std::string bytes;
  write_prepared(graph, [&](std::span<const std::byte> piece) {
    bytes.append(reinterpret_cast<const char*>(piece.data()), piece.size());
  });
  return bytes;
}

inline std::uint32_t load32(const std::string& file, std::size_t offset) {
  std::uint32_t value = 0;
  std::memcpy(&value, file.data() + offset, sizeof value);
  return value;
}

inline void store32(std::string& file, std::size_t offset, std::uint32_t value) {
  std::memcpy(file.data() + offset, &value, sizeof value);
}

struct Section {
  std::size_t offset;
  std::size_t size;  // without the checksum
};

// By name, as far as the file reaches.
inline std::map<std::string, Section> sections_of(const std::string& file) {
  std::map<std::string, Section> found;
  std::uint64_t offset = 0;
  const auto add = [&](const std::string& name, std::uint64_t size) {
    const bool fits = offset + size + 4 <= file.size();
    if (fits) found[name] = {offset, size};
    offset = fits ? offset + size + 4 : file.size();
    return fits;
  };
  const auto add_texts = [&](const std::string& name, std::uint64_t count) {
    const std::uint64_t lengths = offset;
    if (!add(name + " lengths", 4 * count)) return;
    std::uint64_t total = 0;
    for (std::uint64_t i = 0; i < count; ++i) total += load32(file, lengths + 4 * i);
    add(name, total);
  };
  if (!add("header", 44)) return found;
  const auto count = [&](std::size_t at) -> std::uint64_t { return load32(file, at); };
  const char flags = file[11];
  add("arc starts", 4 * (count(12) + 1));
  add("arcs", (file[10] == 0 ? 8 : 16) * count(16));
  if ((flags & 8) != 0) add("arc ids", 4 * count(16));
  add("order", 4 * count(12));
  add("leaving starts", 4 * (count(12) + 1));
  add("leaving", 16 * count(24));
  if ((flags & 4) == 0) {
    add("entering starts", 4 * (count(12) + 1));
    add("entering", 16 * count(28));
  }
  if ((flags & 16) == 0) add_texts("names", count(12));
  add_texts("edge ids", count(36));
  add_texts("options", count(40));
  return found;
}

// Gives every section its right checksum.
inline std::string sealed(std::string file) {
  for (const auto& [name, section] : sections_of(file)) {
    std::uint32_t crc = 0xFFFFFFFF;
    for (std::size_t i = 0; i < section.size; ++i) {
      crc ^= static_cast<unsigned char>(file[section.offset + i]);
      for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1) * 0x82F63B78;
    }
    store32(file, section.offset + section.size, ~crc);
  }
  return file;
}

// Asks every kind of question, and only lets voraz::Error end one.
template <class Weight>
void ask_everything(const Router<Weight>& router) {
  const auto attempt = [](const auto& query) {
    try {
      query();
    } catch (const Error&) {
      // A refusal is a right answer.
    }
  };
  const auto size = static_cast<Vertex>(router.graph().vertex_count());
  if (size == 0) return;
  std::vector<Vertex> some;
  for (Vertex v = 0; v < size; v += size / 4 + 1) some.push_back(v);
  for (const Vertex source : some) {
    for (const Vertex target : some) {
      attempt([&] { (void)router.graph().arc_ids_along(router.route(source, target).path); });
    }
    attempt([&] { router.ties(source, size - 1, 3, [](const auto&) {}); });
  }
  const std::vector<Vertex> many(256 / size + 1, 0);  // enough rows for buckets to be chosen
  const auto ignore = [](std::size_t, const auto&) { return InOrder(); };
  attempt([&] { router.distances(many, {&some.back(), 1}, ignore, {.threads = 1}); });
  attempt([&] { router.distances(some, some, ignore, {.threads = 1}); });
  std::vector<Vertex> sources(size);
  attempt([&] { router.nearest(some, [&](const auto& search) { search.copy_sources(sources); }); });
}

}  // namespace voraz::test
