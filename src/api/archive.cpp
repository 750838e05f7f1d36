#include "api/archive.hpp"

#include <algorithm>
#include <set>
#include <string_view>

#include "api/base.hpp"
#include "api/container.hpp"
#include "frame/read_at.hpp"

namespace voraz {
namespace api {
namespace {

frame::Index index_of(const ReadAt& read_at, std::uint64_t size) {
  if (identify(read_at, size) == Container::gzip) {
    throw Error(ErrorKind::foreign,
                "not .vrz data: the signature at byte 0 is that of a gzip file, which has no index "
                "and can only be read from its start");
  }
  return frame::read_index(read_at, size);
}

}  // namespace

OpenArchive::OpenArchive(const ReadAt& read_at, std::uint64_t size, const Base* base)
    : IndexedReader(read_at, index_of(read_at, size), files_of(base)), compressed_size(size) {
  std::set<std::string_view> names;
  for (const frame::IndexedFrame& frame : index.frames) {
    format_version = std::max(format_version, frame.opening.version);
    if (frame.opening.base && names.insert(frame.opening.base->name).second) {
      base_name += (base_name.empty() ? "" : ", ") + frame.opening.base->name;
    }
  }
}

OpenArchive::OpenArchive(const std::filesystem::path& path, const Base* base)
    : OpenArchive(std::make_shared<const file::Reader>(path), base) {}

OpenArchive::OpenArchive(const std::shared_ptr<const file::Reader>& file, const Base* base)
    : OpenArchive(frame::read_from(file), file->seek_to_end(), base) {}

OpenArchive::OpenArchive(frame::Bytes compressed, const Base* base)
    : OpenArchive(frame::read_from(compressed), compressed.size(), base) {}

const Catalogue& OpenArchive::catalogue() const {
  const std::lock_guard lock(mutex_);
  return catalogue_ ? *catalogue_ : catalogue_.emplace(find_shards(frame::Overrun::refuse));
}

}  // namespace api

class Archive::State : public api::OpenArchive {
 public:
  using OpenArchive::OpenArchive;
};

Archive::Archive(const std::filesystem::path& path) : Archive(path, nullptr) {}
Archive::Archive(std::span<const std::byte> compressed) : Archive(compressed, nullptr) {}
Archive::Archive(ReadAt read_at, std::uint64_t compressed_size)
    : Archive(std::move(read_at), compressed_size, nullptr) {}

Archive::Archive(const std::filesystem::path& path, const Base* base)
    : state_(std::make_unique<State>(path, base)) {}
Archive::Archive(std::span<const std::byte> compressed, const Base* base)
    : state_(std::make_unique<State>(frame::as_octets(compressed), base)) {}
Archive::Archive(ReadAt read_at, std::uint64_t compressed_size, const Base* base)
    // A callback with state must not be copied once it has been called.
    : state_(std::make_unique<State>(
          [shared = std::make_shared<ReadAt>(std::move(read_at))](
              std::uint64_t offset, std::span<std::byte> buffer) { (*shared)(offset, buffer); },
          compressed_size, base)) {}

Archive::Archive(Archive&&) noexcept = default;
Archive& Archive::operator=(Archive&&) noexcept = default;
Archive::~Archive() = default;

std::uint64_t Archive::size() const noexcept { return state_->index.size; }
std::uint64_t Archive::compressed_size() const noexcept { return state_->compressed_size; }
std::uint64_t Archive::frame_count() const noexcept { return state_->index.frames.size(); }
std::uint64_t Archive::block_count() const noexcept { return state_->index.blocks.size(); }
std::uint64_t Archive::padding() const noexcept { return state_->index.padding; }
unsigned Archive::format_version() const noexcept { return state_->format_version; }
const std::string& Archive::base_name() const noexcept { return state_->base_name; }
const std::vector<std::string>& Archive::warnings() const noexcept {
  return state_->index.warnings;
}

void Archive::read(std::uint64_t offset, std::span<std::byte> output, unsigned threads) const {
  frame::Crew crew(threads);
  state_->read(crew, offset, output.size(), frame::as_writable_octets(output).data(), {});
}

void Archive::read(std::uint64_t offset, std::uint64_t length, const Sink& sink,
                   unsigned threads) const {
  frame::Crew crew(threads);
  state_->read(crew, offset, length, nullptr, sink);
}

const std::vector<Shard>& Archive::shards() const { return state_->catalogue().shards(); }

const Contents& Archive::contents() const { return state_->catalogue().contents(); }

const Tensor& Archive::tensor(std::string_view name) const {
  return state_->catalogue().tensor(name);
}

}  // namespace voraz
