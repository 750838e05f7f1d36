#include "codec/sizes.hpp"

#include <cctype>
#include <charconv>

namespace voraz::cli {
namespace {

std::optional<std::uint64_t> parse_unit(std::string_view unit) {
  if (unit.empty() || unit == "B") return 1;
  const auto letter = static_cast<char>(std::toupper(static_cast<unsigned char>(unit.front())));
  const std::size_t rank = std::string_view("KMGT").find(letter);
  unit.remove_prefix(1);
  if (rank == std::string_view::npos || !(unit.empty() || unit == "iB" || unit == "B")) {
    return std::nullopt;
  }
  std::uint64_t bytes = 1;
  for (std::size_t step = 0; step <= rank; ++step) bytes *= unit == "B" ? 1000 : 1024;
  return bytes;
}

}  // namespace

std::optional<std::uint64_t> parse_size(std::string_view text) {
  std::uint64_t count = 0;
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  const auto unit = parse_unit(text.substr(rest - text.data()));
  if (error != std::errc() || !unit || __builtin_mul_overflow(count, *unit, &count)) {
    return std::nullopt;
  }
  return count;
}

std::optional<ByteRange> parse_range(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const auto offset = parse_size(text.substr(0, colon));
  const auto length = parse_size(text.substr(colon + 1));
  if (!offset || !length) return std::nullopt;
  return ByteRange{*offset, *length};
}

}  // namespace voraz::cli
