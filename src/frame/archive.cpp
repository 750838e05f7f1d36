#include "voraz/archive.hpp"

#include <algorithm>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <utility>

#include "frame/block.hpp"
#include "frame/buffer.hpp"
#include "frame/errors.hpp"
#include "frame/index.hpp"
#include "frame/pipeline.hpp"
#include "layout/header.hpp"
#include "system/file.hpp"

namespace voraz {

using frame::BlockHeader;
using frame::Bytes;
using frame::IndexedBlock;
using frame::Read;

class Archive::State {
 public:
  State(ReadAt read_at, std::uint64_t size)
      : compressed_size(size),
        index(frame::read_index(read_at, size)),
        read_at_(std::move(read_at)) {}

  // Blocks that lie wholly in the range are decoded straight into `memory`, if there is any.
  void read(std::uint64_t offset, std::uint64_t length, Byte* memory, const Sink& sink,
            unsigned threads) const {
    if (offset > index.size || length > index.size - offset) {
      throw Error(ErrorKind::not_found, "the range of " + std::to_string(length) +
                                            " bytes from byte " + std::to_string(offset) +
                                            " passes the end of the data, at byte " +
                                            std::to_string(index.size));
    }
    if (length == 0) return;
    const std::uint64_t end = offset + length;
    auto next =
        std::partition_point(index.blocks.begin(), index.blocks.end(),
                             [&](const IndexedBlock& block) { return end_of(block) <= offset; });
    const auto fetch = [&](Job& job) {
      job.indexed = &*next++;
      job.block = load_block(*job.indexed, job.input_buffer);
      return end_of(*job.indexed) < end ? Read::job : Read::last_job;
    };
    const auto decode = [&](Job& job, entropy::Context& context) {
      const std::uint64_t start = job.indexed->restored_offset;
      const std::uint64_t from = std::max(start, offset);
      const std::size_t size = std::min(end_of(*job.indexed), end) - from;
      if (memory != nullptr && size == job.block.header.size) {
        return frame::decode_block(job.block, context, memory + (from - offset));
      }
      const std::span<Byte> whole = job.output_buffer.sized(job.block.header.size);
      frame::decode_block(job.block, context, whole.data());
      job.wanted = whole.subspan(from - start, size);
      if (memory != nullptr) std::memcpy(memory + (from - offset), job.wanted.data(), size);
    };
    frame::run_pipeline<Job>(threads, fetch, decode, [&](const Job& job) {
      if (memory == nullptr) sink(std::as_bytes(job.wanted));
    });
  }

  const Contents& contents() {
    const std::lock_guard lock(contents_mutex_);
    if (!contents_) {
      contents_ = read_contents();
      for (const Tensor& tensor : contents_->tensors) by_name_.emplace(tensor.name, &tensor);
    }
    return *contents_;
  }

  const Tensor& tensor(std::string_view name) {
    const bool has_header = !contents().format.empty();
    const auto found = by_name_.find(name);
    if (found != by_name_.end()) return *found->second;
    throw Error(ErrorKind::not_found,
                "there is no tensor named '" + std::string(name) + "'" +
                    (has_header ? "" : ": the data has no valid safetensors, .npy or GGUF header"));
  }

  const std::uint64_t compressed_size;
  const frame::Index index;

 private:
  struct Job {
    const IndexedBlock* indexed = nullptr;
    frame::Block block;
    Bytes wanted;
    frame::Buffer input_buffer;
    frame::Buffer output_buffer;
  };

  static std::uint64_t end_of(const IndexedBlock& block) {
    return block.restored_offset + block.header.size;
  }

  frame::Block load_block(const IndexedBlock& indexed, frame::Buffer& buffer) const {
    const std::span<Byte> bytes = buffer.sized(BlockHeader::kSize + indexed.header.payload_size);
    read_at_(indexed.offset, std::as_writable_bytes(bytes));
    if (BlockHeader::read(bytes.data()) != indexed.header) {
      frame::fail_damaged("the block", indexed.offset, "does not match the index");
    }
    return {indexed.header, bytes.subspan(BlockHeader::kSize), indexed.number, indexed.offset};
  }

  [[nodiscard]] Contents read_contents() const {
    std::vector<std::byte> prefix;
    const Sink append = [&](std::span<const std::byte> bytes) {
      prefix.insert(prefix.end(), bytes.begin(), bytes.end());
    };
    layout::Parsed parsed = {.header = std::nullopt, .wanted = frame::kBlockSize};
    while (parsed.wanted > 0 && prefix.size() < index.size) {
      read(prefix.size(), std::min<std::uint64_t>(parsed.wanted, index.size) - prefix.size(),
           nullptr, append, 1);
      parsed = layout::parse_header(prefix, layout::Detail::everything);
    }
    if (!parsed.header) return {};
    const std::vector<Tensor>& tensors = parsed.header->contents.tensors;
    const bool fits = std::all_of(tensors.begin(), tensors.end(), [&](const Tensor& tensor) {
      return tensor.offset + tensor.size <= index.size;
    });
    return fits ? std::move(parsed.header->contents) : Contents();
  }

  ReadAt read_at_;
  std::mutex contents_mutex_;
  std::optional<Contents> contents_;
  std::unordered_map<std::string_view, const Tensor*> by_name_;
};

Archive::Archive(const std::filesystem::path& path) {
  const auto file = std::make_shared<const file::Reader>(path);
  state_ = std::make_unique<State>(
      [file](std::uint64_t offset, std::span<std::byte> buffer) { file->read_at(offset, buffer); },
      file->seek_to_end());
}

Archive::Archive(std::span<const std::byte> compressed)
    : Archive(
          [compressed](std::uint64_t offset, std::span<std::byte> buffer) {
            std::copy_n(compressed.subspan(offset).begin(), buffer.size(), buffer.begin());
          },
          compressed.size()) {}

Archive::Archive(ReadAt read_at, std::uint64_t compressed_size)
    : state_(std::make_unique<State>(std::move(read_at), compressed_size)) {}

Archive::Archive(Archive&&) noexcept = default;
Archive& Archive::operator=(Archive&&) noexcept = default;
Archive::~Archive() = default;

std::uint64_t Archive::size() const noexcept { return state_->index.size; }
std::uint64_t Archive::compressed_size() const noexcept { return state_->compressed_size; }
std::uint64_t Archive::frame_count() const noexcept { return state_->index.frame_count; }
std::uint64_t Archive::block_count() const noexcept { return state_->index.blocks.size(); }

void Archive::read(std::uint64_t offset, std::span<std::byte> output, unsigned threads) const {
  state_->read(offset, output.size(), frame::as_writable_octets(output).data(), {}, threads);
}

void Archive::read(std::uint64_t offset, std::uint64_t length, const Sink& sink,
                   unsigned threads) const {
  state_->read(offset, length, nullptr, sink, threads);
}

const Contents& Archive::contents() const { return state_->contents(); }

const Tensor& Archive::tensor(std::string_view name) const { return state_->tensor(name); }

}  // namespace voraz
