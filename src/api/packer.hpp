// Writes a .vrz frame or a gzip member, and can be used again for the next.
#pragma once

#include <cstdint>
#include <span>

#include "api/container.hpp"
#include "frame/coder.hpp"
#include "frame/writer.hpp"
#include "voraz/compress.hpp"

namespace voraz::api {

// Threads and memory that suit both formats.
class Crew : public frame::Crew {
 public:
  explicit Crew(unsigned threads);
};

// Throws ErrorKind::invalid_argument if they make no sense.
void check(const CompressOptions& options);

class Packer {
 public:
  explicit Packer(Crew& crew) : crew_(crew) {}

  // These borrow the sink or the output, and keep what they need of the options. The threads are
  // the crew's.
  void start(const CompressOptions& options, const Sink& sink);
  // With one thread, blocks are coded in place.
  void start(const CompressOptions& options, std::span<Byte> output);

  // Takes any amount, and holds back what does not fill a batch of blocks.
  void write(Bytes data);
  Totals finish(Bytes rest = {});
  Totals finish(const Source& source);

  // Takes now what write() and the index would.
  void reserve();

 private:
  using Job = frame::Job;

  void begin_call();
  [[nodiscard]] std::size_t batch_size() const;
  void hold(Bytes data);
  void write_blocks(Bytes data, bool ends_input);
  // `fetch` sets a job's input, and says whether more follows.
  template <class Fetch>
  void run(Fetch fetch);
  void encode(Job& job, frame::Coder& coder) const;
  void commit(const Job& job);
  void emit(Bytes bytes);
  Totals close();

  Crew& crew_;
  const Sink* sink_ = nullptr;
  std::span<Byte> memory_;
  bool is_gzip_ = false;
  bool usable_ = false;
  frame::Writer frame_;
  std::uint32_t gzip_crc_ = 0;
  Totals totals_;
  frame::Buffer batch_;
  std::size_t held_ = 0;
};

}  // namespace voraz::api
