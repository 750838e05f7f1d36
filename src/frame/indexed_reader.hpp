// Restores any range of .vrz data through its index. Threads may share it.
#pragma once

#include <cstdint>

#include "frame/coder.hpp"
#include "frame/index.hpp"
#include "frame/shards.hpp"

namespace voraz::frame {

class IndexedReader {
 public:
  IndexedReader(ReadAt read_at, Index block_index, GivenBase base);

  // Fills `memory`, or else feeds the sink.
  void read(Crew& crew, std::uint64_t offset, std::uint64_t length, Byte* memory,
            const Sink& sink) const;

  [[nodiscard]] Shards find_shards(Overrun overrun) const;

  const Index index;

 private:
  ReadAt read_at_;
  GivenBase base_;
};

}  // namespace voraz::frame
