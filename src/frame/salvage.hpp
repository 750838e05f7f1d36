// Finds every intact block in damaged data, and where each belongs.
#pragma once

#include <cstdint>
#include <vector>

#include "frame/index.hpp"
#include "voraz/recover.hpp"

namespace voraz::frame {

struct Salvage {
  Index index;                  // its blocks leave gaps, and its warnings describe the damage
  std::vector<LostRange> lost;  // the gaps, ascending
};

// Finds no frames in data that is foreign, or from a newer Voraz. It needs no base.
Salvage salvage(const ReadAt& read_at, std::uint64_t compressed_size);

}  // namespace voraz::frame
