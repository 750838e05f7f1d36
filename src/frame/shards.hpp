// Finds the headers in data that may be several tensor files, one after another.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <span>
#include <vector>

#include "frame/format.hpp"
#include "voraz/archive.hpp"

namespace voraz::frame {

// Gives at least one byte from an offset, valid until the next call.
using Peek = std::function<Bytes(std::uint64_t offset)>;

struct Shards {
  std::vector<Shard> found;
  std::exception_ptr failure;  // the first header that could not be read
};

enum class Overrun { refuse, allow };  // for tensors that pass the end of the data

// A shard may begin at any of the ascending `starts`, or right after the last tensor of another.
Shards find_shards(const Peek& peek, std::uint64_t size, std::span<const std::uint64_t> starts,
                   Overrun overrun = Overrun::refuse);

}  // namespace voraz::frame
