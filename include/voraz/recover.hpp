// Restores what is left of damaged data.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "voraz/archive.hpp"
#include "voraz/compress.hpp"
#include "voraz/export.h"

namespace voraz {

struct LostRange {
  std::uint64_t offset = 0;  // in the restored data
  std::uint64_t size = 0;    // of the zeros that stand in for it, which may be none
  // If not, the end of a frame is gone: more may be missing here, and what follows may belong at a
  // later offset.
  bool size_is_known = true;
  std::vector<std::string> tensors;  // that it touches, if their header survives
};

struct Recovery {
  std::uint64_t size = 0;             // written to the sink
  std::vector<LostRange> lost;        // ascending, and empty only if all was restored
  std::vector<std::string> warnings;  // what was wrong, whether or not it cost any data
};

// Gives the sink every intact block at its offset, with zeros in the gaps. gzip has no blocks, and
// is restored up to its first fault. Throws if the data is foreign or from a newer Voraz, or if it
// needs a base and no block can be restored with the one given.
VORAZ_API Recovery recover(const ReadAt& read_at, std::uint64_t compressed_size, const Sink& sink,
                           const DecompressOptions& options = {});

}  // namespace voraz
