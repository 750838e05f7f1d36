#include "voraz/recover.hpp"

#include <algorithm>
#include <atomic>
#include <exception>

#include <tuple>
#include <utility>

#include "api/base.hpp"
#include "api/container.hpp"
#include "frame/errors.hpp"
#include "frame/indexed_reader.hpp"
#include "frame/salvage.hpp"
#include "gzip/reader.hpp"

namespace voraz {
namespace {

using frame::Job;

// A failing disk refuses whole sectors. They read as zeros here, which then fail their checksums.
class PatientReader {
 public:
  explicit PatientReader(const ReadAt& read_at) : read_at_(read_at) {}

  void operator()(std::uint64_t offset, std::span<std::byte> buffer) {
    if (attempt(offset, buffer)) return;
    while (!buffer.empty()) {
      const auto part =
          buffer.first(std::min<std::uint64_t>(buffer.size(), kSector - offset % kSector));
      if (!attempt(offset, part)) std::fill(part.begin(), part.end(), std::byte{0});
      offset += part.size();
      buffer = buffer.subspan(part.size());
    }
  }

  [[nodiscard]] const std::string& first_failure() const { return first_failure_; }

 private:
  static constexpr std::size_t kSector = 4096;

  bool attempt(std::uint64_t offset, std::span<std::byte> buffer) {
    try {
      read_at_(offset, buffer);
      return true;
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::io) throw;
      if (first_failure_.empty()) first_failure_ = error.what();
      return false;
    }
  }

  const ReadAt& read_at_;
  std::string first_failure_;
};

Recovery recover_gzip(const ReadAt& read_at, std::uint64_t compressed_size, const Sink& sink,
                      const DecompressOptions& options) {
  std::uint64_t offset = 0;
  const Source source = [&](std::span<std::byte> buffer) {
    buffer = buffer.first(std::min<std::uint64_t>(buffer.size(), compressed_size - offset));
    if (!buffer.empty()) read_at(std::exchange(offset, offset + buffer.size()), buffer);
    return buffer.size();
  };
  Decompressor reader(source, options);
  std::vector<std::byte> buffer(frame::kBlockSize);
  for (Recovery recovery;;) {
    std::size_t size = 0;
    try {
      size = reader.read_some(buffer);
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::damaged && error.kind() != ErrorKind::truncated) throw;
      recovery.warnings = {
          error.what(), "gzip checks only whole members, so bytes before the fault may be wrong"};
      recovery.lost.push_back({recovery.size, 0, false, {}});
    }
    if (size == 0) return recovery;
    sink(std::span(buffer).first(size));
    recovery.size += size;
  }
}

// Writes the blocks, and zeros between them. Blocks that the base fails are added to those lost.
class Restorer {
 public:
  Restorer(const Sink& sink, Recovery& recovery) : sink_(sink), recovery_(recovery) {}

  void run(const frame::Index& index, const ReadAt& read_at, const DecompressOptions& options) {
    const frame::GivenBase base = api::files_of(options.base);
    auto next = index.blocks.begin();
    const auto fetch = [&](Job& job) {
      if (next == index.blocks.end()) return Read::nothing;
      job.restored_offset = next->restored_offset;
      job.block = index.load(*next++, read_at, job.stored_buffer);
      return Read::job;
    };
    frame::Crew(options.threads)
        .run(
            fetch, [&](Job& job, frame::Coder& coder) { decode(job, coder, base); },
            [&](const Job& job) { write(job); });
    if (base_failure_ && !base_helped_) std::rethrow_exception(base_failure_);
    fill_up_to(index.size);
  }

 private:
  void decode(Job& job, frame::Coder& coder, const frame::GivenBase& base) {
    const std::span<Byte> output = job.plain_buffer.sized(job.block.header.size);
    job.plain = output;
    job.failure = nullptr;
    try {
      coder.decode(job.block, base, output.data());
      if (coder.used_base()) base_helped_ = true;
    } catch (const Error& error) {
      const bool is_loss =
          error.kind() == ErrorKind::damaged || (base && error.kind() == ErrorKind::wrong_base);
      if (!is_loss) throw;
      job.failure = std::current_exception();
    }
  }

  void write(const Job& job) {
    if (job.failure) return note_failure(job);
    fill_up_to(job.restored_offset);
    sink_(std::as_bytes(job.plain));
    recovery_.size += job.plain.size();
  }

  void note_failure(const Job& job) {
    recovery_.lost.push_back({job.restored_offset, job.plain.size(), true, {}});
    try {
      std::rethrow_exception(job.failure);
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::wrong_base && std::exchange(base_failure_, job.failure))
        return;
      recovery_.warnings.emplace_back(error.what());
    }
  }

  void fill_up_to(std::uint64_t end) {
    while (recovery_.size < end) {
      zeros_.resize(frame::kBlockSize);
      const std::size_t size = std::min<std::uint64_t>(end - recovery_.size, zeros_.size());
      sink_(std::span(zeros_).first(size));
      recovery_.size += size;
    }
  }

  const Sink& sink_;
  Recovery& recovery_;
  std::vector<std::byte> zeros_;
  std::exception_ptr base_failure_;
  std::atomic<bool> base_helped_ = false;
};

std::vector<LostRange> joined(std::vector<LostRange> ranges) {
  std::sort(ranges.begin(), ranges.end(), [](const LostRange& a, const LostRange& b) {
    return std::tie(a.offset, a.size) < std::tie(b.offset, b.size);
  });
  std::vector<LostRange> result;
  for (LostRange& range : ranges) {
    if (result.empty() || result.back().offset + result.back().size < range.offset) {
      result.push_back(std::move(range));
    } else {
      result.back().size += range.size;
      result.back().size_is_known &= range.size_is_known;
    }
  }
  return result;
}

// Where the size of a loss is unknown, the rest of that shard is missing or out of place.
void name_tensors(const std::vector<Shard>& shards, std::vector<LostRange>& lost) {
  for (LostRange& range : lost) {
    for (const Shard& shard : shards) {
      const bool is_cut = !range.size_is_known && shard.offset < range.offset + range.size;
      for (const Tensor& tensor : shard.contents.tensors) {
        if (tensor.size > 0 && tensor.offset + tensor.size > range.offset &&
            (is_cut || tensor.offset < range.offset + range.size)) {
          range.tensors.push_back(tensor.name);
        }
      }
    }
  }
}

}  // namespace

Recovery recover(const ReadAt& read_at, std::uint64_t compressed_size, const Sink& sink,
                 const DecompressOptions& options) {
  PatientReader patient(read_at);
  const ReadAt input = std::ref(patient);
  frame::Buffer buffer;
  const frame::Bytes start =
      buffer.fill(input, 0, std::min<std::uint64_t>(compressed_size, api::kSignatureSize));
  if (gzip::is_gzip(std::as_bytes(start)))
    return recover_gzip(read_at, compressed_size, sink, options);

  frame::Salvage salvage = frame::salvage(input, compressed_size);
  if (salvage.index.blocks.empty()) {
    if (!patient.first_failure().empty()) throw Error(ErrorKind::io, patient.first_failure());
    api::identify(start);
    frame::check_opening(start, 0);
  }
  if (salvage.index.size > options.max_size) frame::fail_limit(options.max_size);

  Recovery recovery = {0, std::move(salvage.lost), std::move(salvage.index.warnings)};
  Restorer(sink, recovery).run(salvage.index, input, options);
  recovery.lost = joined(std::move(recovery.lost));
  if (!recovery.lost.empty()) {
    const frame::IndexedReader reader(input, std::move(salvage.index), api::files_of(options.base));
    name_tensors(reader.find_shards(frame::Overrun::allow).found, recovery.lost);
  }
  if (!patient.first_failure().empty()) {
    recovery.warnings.insert(recovery.warnings.begin(), patient.first_failure());
  }
  return recovery;
}

}  // namespace voraz
