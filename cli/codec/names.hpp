// File name suffixes: .vrz, .gz and .tgz in either case, and the one chosen with -S. They name
// files and never choose the decoder, which goes by the content.
#pragma once

#include <optional>
#include <string>

#include "codec/settings.hpp"

namespace voraz::cli {

std::optional<Format> format_by_suffix(const std::string& path);

std::string compressed_name(const std::string& path, const Settings& settings);
// Whether the name is one that compressed_name() could have made.
bool has_output_suffix(const std::string& path, const Settings& settings);
// The same for any compressor's names, such as a.zst.
bool looks_compressed(const std::string& path, const Settings& settings);

// Empty unless the path has one of the suffixes, after a name.
std::optional<std::string> restored_name(const std::string& path, const Settings& settings);

// `path`, or if only that exists, `path` with a suffix: `voraz -d a` reads a.vrz, as gzip would.
std::string find_compressed(const std::string& path, const Settings& settings);

}  // namespace voraz::cli
