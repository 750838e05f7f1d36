#include "frame/indexed_reader.hpp"

#include <algorithm>
#include <cstring>
#include <string>
#include <utility>

namespace voraz::frame {

IndexedReader::IndexedReader(ReadAt read_at, Index block_index, GivenBase base)
    : index(std::move(block_index)), read_at_(std::move(read_at)), base_(std::move(base)) {}

void IndexedReader::read(Crew& crew, std::uint64_t offset, std::uint64_t length, Byte* memory,
                         const Sink& sink) const {
  if (offset > index.size || length > index.size - offset) {
    throw Error(ErrorKind::not_found, "the range of " + std::to_string(length) +
                                          " bytes from byte " + std::to_string(offset) +
                                          " passes the end of the data, at byte " +
                                          std::to_string(index.size));
  }
  if (length == 0) return;
  const std::uint64_t end = offset + length;
  auto next = index.find(offset);
  const auto fetch = [&](Job& job) {
    const IndexedBlock& indexed = *next++;
    job.restored_offset = indexed.restored_offset;
    job.block = index.load(indexed, read_at_, job.stored_buffer);
    return indexed.restored_end() < end ? Read::job : Read::last_job;
  };
  // Blocks that lie wholly in the range are decoded straight into the memory.
  const auto decode = [&](Job& job, Coder& coder) {
    const std::size_t block_size = job.block.header.size;
    const std::uint64_t from = std::max(job.restored_offset, offset);
    const std::size_t size = std::min(job.restored_offset + block_size, end) - from;
    if (memory != nullptr && size == block_size) {
      return coder.decode(job.block, base_, memory + (from - offset));
    }
    const std::span<Byte> whole = job.plain_buffer.sized(block_size);
    coder.decode(job.block, base_, whole.data());
    job.plain = whole.subspan(from - job.restored_offset, size);
    if (memory != nullptr) std::memcpy(memory + (from - offset), job.plain.data(), size);
  };
  crew.run(fetch, decode, [&](const Job& job) {
    if (memory == nullptr) sink(std::as_bytes(job.plain));
  });
}

Shards IndexedReader::find_shards(Overrun overrun) const {
  Coder coder;
  Job job;
  const Peek peek = [&](std::uint64_t offset) {
    if (offset - job.restored_offset >= job.plain.size()) {
      const auto block = index.find(offset);
      if (block == index.blocks.end() || block->restored_offset > offset) {
        throw Error(ErrorKind::damaged, "byte " + std::to_string(offset) + " is lost");
      }
      job.plain = {};
      job.restored_offset = block->restored_offset;
      job.plain = coder.decode_start(index.load(*block, read_at_, job.stored_buffer), base_,
                                     job.plain_buffer.sized(block->header.size).data(),
                                     offset - job.restored_offset + 1);
    }
    return job.plain.subspan(offset - job.restored_offset);
  };
  return frame::find_shards(peek, index.size, index.frame_starts(), overrun);
}

}  // namespace voraz::frame
