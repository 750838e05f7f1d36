#include "codec/names.hpp"

#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace voraz::cli {
namespace {

struct Suffix {
  const char* compressed;
  const char* restored;
  Format format;
};

constexpr std::array<Suffix, 3> kSuffixes = {
    {{".vrz", "", Format::vrz}, {".gz", "", Format::gzip}, {".tgz", ".tar", Format::gzip}}};

constexpr std::array kOtherSuffixes = {".7z",   ".br",  ".bz2",  ".lz", ".lz4", ".lzma", ".rar",
                                       ".tbz2", ".txz", ".tzst", ".xz", ".zip", ".zst"};

// There must be a name before it.
bool ends_in(const std::string& path, const std::string& suffix) {
  if (suffix.empty() || path.size() <= suffix.size()) return false;
  const std::size_t start = path.size() - suffix.size();
  return path[start - 1] != '/' && ::strcasecmp(&path[start], suffix.c_str()) == 0;
}

const Suffix* find_suffix(const std::string& path) {
  const auto* found = std::ranges::find_if(
      kSuffixes, [&](const Suffix& suffix) { return ends_in(path, suffix.compressed); });
  return found != kSuffixes.end() ? found : nullptr;
}

bool exists(const std::string& path) { return path == "-" || ::access(path.c_str(), F_OK) == 0; }

}  // namespace

std::optional<Format> format_by_suffix(const std::string& path) {
  const Suffix* suffix = find_suffix(path);
  return suffix != nullptr ? std::optional(suffix->format) : std::nullopt;
}

std::string compressed_name(const std::string& path, const Settings& settings) {
  if (!settings.suffix.empty()) return path + settings.suffix;
  return path + (settings.format == Format::gzip ? ".gz" : ".vrz");
}

bool has_output_suffix(const std::string& path, const Settings& settings) {
  if (!settings.suffix.empty()) return ends_in(path, settings.suffix);
  return format_by_suffix(path) == (settings.format == Format::gzip ? Format::gzip : Format::vrz);
}

bool looks_compressed(const std::string& path, const Settings& settings) {
  return restored_name(path, settings) ||
         std::ranges::any_of(kOtherSuffixes,
                             [&](const char* suffix) { return ends_in(path, suffix); });
}

std::optional<std::string> restored_name(const std::string& path, const Settings& settings) {
  Suffix suffix = {settings.suffix.c_str(), "", Format::vrz};
  if (!ends_in(path, settings.suffix)) {
    const Suffix* known = find_suffix(path);
    if (known == nullptr) return std::nullopt;
    suffix = *known;
  }
  const std::string name =
      path.substr(0, path.size() - std::strlen(suffix.compressed)) + suffix.restored;
  return name == "-" ? "./-" : name;  // a file, not standard output
}

std::string find_compressed(const std::string& path, const Settings& settings) {
  if (path.empty()) return path;
  for (const char* suffix : {"", settings.suffix.c_str(), ".vrz", ".gz"}) {
    if (exists(path + suffix)) return path + suffix;
  }
  return path;
}

}  // namespace voraz::cli
