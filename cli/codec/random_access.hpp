#pragma once

#include <cstdint>
#include <optional>

#include "codec/job.hpp"
#include "voraz/archive.hpp"

namespace voraz::cli {

// Whether the input is .vrz in a regular file, so that its index can be reached.
bool has_index(InputFile& input);

// Reads in place, and warns of a damaged index. The input must have one, and outlive the archive.
Archive open_archive(const Job& job);

struct OpenedInput {
  Format format = Format::vrz;
  std::uint64_t compressed_size = 0;
  std::uint64_t size = 0;
  std::optional<Archive> archive;  // absent only for gzip data that cannot hold tensors
};

// Reaches the tensors of any input. A pipe or a gzip file is read to its end and spooled as .vrz.
OpenedInput open_for_tensors(const Job& job);

}  // namespace voraz::cli
