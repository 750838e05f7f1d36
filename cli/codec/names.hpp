// File name suffixes: .vrz, .gz and .tgz, in either case. They name files and never choose the
// decoder, which goes by the content.
#pragma once

#include <optional>
#include <string>

#include "voraz/compress.hpp"

namespace voraz::cli {

std::optional<Format> format_by_suffix(const std::string& path);

std::string compressed_name(const std::string& path, Format format);

// Empty unless the path has one of the suffixes, after a name.
std::optional<std::string> restored_name(const std::string& path);

}  // namespace voraz::cli
