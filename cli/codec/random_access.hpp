#pragma once

#include <cstdint>
#include <optional>

#include "codec/settings.hpp"
#include "support/input_file.hpp"
#include "voraz/archive.hpp"

namespace voraz::cli {

// Whether the input is .vrz in a regular file, so that its index can be reached.
bool has_index(InputFile& input);

// Reads in place. The input must have an index, and outlive the archive.
Archive open_archive(const InputFile& input);

struct OpenedInput {
  Format format = Format::vrz;
  std::uint64_t compressed_size = 0;
  std::uint64_t size = 0;
  std::optional<Archive> archive;  // absent only for gzip data that cannot hold tensors
};

// Reaches the tensors of any input. A pipe or a gzip file is read to its end, checked, and kept as
// .vrz in a nameless file under $TMPDIR.
OpenedInput open_for_tensors(InputFile& input, const Settings& settings);

}  // namespace voraz::cli
