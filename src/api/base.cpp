#include "api/base.hpp"

#include <array>
#include <utility>

#include "gzip/reader.hpp"

namespace voraz {
namespace {

// Its compressed bytes would match nothing. An array may start with any two bytes, though.
void refuse_gzip(const frame::BaseFile& file) {
  std::array<std::byte, 4> start;
  if (file.stored_size < start.size()) return;
  file.open()(0, start);
  if (gzip::is_gzip(start) && (file.path.extension() == ".gz" || file.path.extension() == ".tgz")) {
    throw Error(ErrorKind::wrong_base, "cannot use " + file.path.string() +
                                           " as a base: gzip has no index, so restore it first");
  }
}

}  // namespace

Base::Base(const std::filesystem::path& path)
    : state_(std::make_shared<State>(std::make_shared<const frame::BaseFiles>(path))) {
  if (!state_->files->is_folder) refuse_gzip(*state_->files->files.front());
}

Base::Base(std::span<const std::byte> bytes, std::string name)
    : state_(std::make_shared<State>(std::make_shared<const frame::BaseFiles>(
          frame::as_octets(bytes), name.empty() ? "unnamed" : std::move(name)))) {}

Base Base::for_input(const std::filesystem::path& input) const {
  Base copy = *this;
  copy.state_ = std::make_shared<State>(state_->files, input);
  return copy;
}

const std::string& Base::name() const noexcept { return state_->files->name; }

std::vector<std::filesystem::path> Base::files() const {
  std::vector<std::filesystem::path> paths;
  for (const auto& file : state_->files->files) {
    if (!file->path.empty()) paths.push_back(file->path);
  }
  return paths;
}

}  // namespace voraz
