// Follows an input block by block, and says which parts of each hold elements of a known type.
#pragma once

#include <cstdint>
#include <vector>

#include "entropy/census.hpp"
#include "layout/header.hpp"

namespace voraz::layout {

// The compressor holds no more of a header than this. Past it, the data is sniffed.
inline constexpr std::size_t kMaxSurveyedHeader = std::size_t{16} << 20;

class Survey {
 public:
  // Any type but `detect` overrides what a header says.
  explicit Survey(Element element);

  // Takes the next block, and gives its regions of whole elements, by offsets within the block.
  void next(entropy::Bytes block, std::vector<Region>& regions);

 private:
  void read_header(entropy::Bytes block);

  bool wants_header_;
  std::vector<std::byte> prefix_;
  std::vector<Region> regions_;
  std::size_t first_unfinished_ = 0;
  std::uint64_t offset_ = 0;
};

// 1 for `bytes` and `detect`.
unsigned width_of(ElementType type);

}  // namespace voraz::layout
