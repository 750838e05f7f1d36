// Which bytes of a base correspond to each tensor of an input.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "layout/survey.hpp"

namespace voraz::layout {

struct BaseShard {
  std::uint32_t file = 0;
  const Shard* shard = nullptr;
};

// A tensor's counterpart has its type and its shape, except that it may have more or fewer rows,
// as when a vocabulary has grown. Among those it is the one whose name ends in the most of the same
// dotted parts, and then the one in the earliest of `base`. A poor match costs only time, since the
// encoder tries each before it uses it.
std::vector<Match> match_tensors(const Contents& input, std::span<const BaseShard> base);

// The number of characters with which both end.
std::size_t common_ending(std::string_view a, std::string_view b);

}  // namespace voraz::layout
