// Writes one .vrz frame or one gzip member.
#pragma once

#include <cstdint>
#include <vector>

#include "entropy/context.hpp"
#include "frame/buffer.hpp"
#include "layout/survey.hpp"
#include "voraz/compress.hpp"

namespace voraz::frame {

class Writer {
 public:
  // Borrows the sink.
  Writer(const Sink& sink, const CompressOptions& options);
  // Writes to memory. With one thread, blocks are coded in place.
  Writer(std::span<Byte> output, const CompressOptions& options);

  // Takes whole blocks only.
  void write(Bytes blocks);
  // Both take all the rest of the input.
  Totals finish(Bytes rest);
  Totals finish(const Source& source);

 private:
  struct Job {
    Bytes input;
    Bytes next_input;  // if it is in memory, and this thread will get it
    std::uint64_t number = 0;
    layout::Known known;
    Bytes output;
    std::uint32_t gzip_crc = 0;
    Buffer input_buffer;
    Buffer output_buffer;
  };

  void write_blocks(Bytes data, bool ends_input);
  // `fetch` sets a job's input, and says whether more follows.
  template <class Fetch>
  void run(Fetch fetch);
  void encode(Job& job, entropy::Context& context);
  void commit(const Job& job);
  void emit(Bytes bytes);
  Totals close();

  const Sink* sink_ = nullptr;
  std::span<Byte> memory_;
  CompressOptions options_;
  layout::Survey survey_;
  Totals totals_;
  std::vector<std::uint64_t> index_;
  std::uint32_t gzip_crc_ = 0;
};

}  // namespace voraz::frame
