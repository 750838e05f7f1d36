#include "codec/names.hpp"

#include <strings.h>

#include <array>
#include <filesystem>

namespace voraz::cli {
namespace {

struct Suffix {
  const char* compressed;
  const char* restored;
  Format format;
};

constexpr std::array<Suffix, 3> kSuffixes = {
    {{".vrz", "", Format::vrz}, {".gz", "", Format::gzip}, {".tgz", ".tar", Format::gzip}}};

const Suffix* find_suffix(const std::filesystem::path& path) {
  for (const Suffix& suffix : kSuffixes) {
    if (::strcasecmp(path.extension().c_str(), suffix.compressed) == 0) return &suffix;
  }
  return nullptr;
}

}  // namespace

std::optional<Format> format_by_suffix(const std::string& path) {
  const Suffix* suffix = find_suffix(path);
  return suffix != nullptr ? std::optional(suffix->format) : std::nullopt;
}

std::string compressed_name(const std::string& path, Format format) {
  return path + (format == Format::gzip ? ".gz" : ".vrz");
}

std::optional<std::string> restored_name(const std::string& path) {
  const Suffix* suffix = find_suffix(path);
  if (suffix == nullptr) return std::nullopt;
  const std::string name = std::filesystem::path(path).replace_extension(suffix->restored);
  return name == "-" ? "./-" : name;  // a file, not standard output
}

}  // namespace voraz::cli
