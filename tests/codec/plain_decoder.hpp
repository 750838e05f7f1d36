// A second decoder, written from docs/format.md alone. It shares no code with the library, and
// works a bit at a time.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

namespace voraz::plain {

using Data = std::vector<std::uint8_t>;

// Each gives nothing if the input breaks a rule. `kinds` collects the kinds of run that were met.
// `base` has the base's files, restored, in any order.
std::optional<Data> decode_file(const Data& file, std::set<int>* kinds = nullptr,
                                const std::vector<Data>& base = {});
// Here the base's files are in the order of their numbers.
std::optional<Data> decode_payload(const Data& payload, std::size_t size, unsigned version,
                                   const std::vector<Data>& base = {},
                                   std::set<int>* kinds = nullptr);
// `saved_table` is empty if there is no shared code.
std::optional<Data> decode_bare(const Data& payload, std::size_t size, const Data& saved_table = {},
                                std::set<int>* kinds = nullptr);

std::uint32_t crc32c(const Data& data);
void append(Data& data, std::uint64_t value, int bytes);

}  // namespace voraz::plain
