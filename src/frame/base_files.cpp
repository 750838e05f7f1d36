#include "frame/base_files.hpp"

#include <algorithm>
#include <system_error>
#include <tuple>
#include <utility>

#include "frame/base_reader.hpp"
#include "frame/checksum.hpp"
#include "frame/read_at.hpp"
#include "frame/shards.hpp"

namespace voraz::frame {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t kFingerprintPiece = 4096;

BaseFile::Form read_form(const BaseFile& file) {
  const ReadAt read_at = file.open();
  Buffer buffer;
  if (file.stored_size < kSmallestFrame ||
      !opens_like_a_frame(buffer.fill(read_at, 0, kMagic.size()))) {
    return {file.stored_size, std::nullopt};
  }
  Index index = read_index(read_at, file.stored_size);
  for (const IndexedFrame& frame : index.frames) {
    if (!frame.opening.base) continue;
    throw Error(ErrorKind::wrong_base, "it was itself compressed against the base '" +
                                           frame.opening.base->name + "', so restore it first");
  }
  return {index.size, std::move(index)};
}

// Links to files are followed, as in a Hugging Face snapshot, but not links to folders.
std::vector<std::unique_ptr<const BaseFile>> list_folder(const fs::path& folder) {
  std::vector<std::unique_ptr<const BaseFile>> files;
  for (fs::recursive_directory_iterator entry(folder,
                                              fs::directory_options::skip_permission_denied);
       entry != fs::recursive_directory_iterator(); ++entry) {
    std::error_code is_gone;
    if (entry->path().filename().native().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file(is_gone)) {
      const std::string relative = entry->path().lexically_relative(folder);
      files.push_back(std::make_unique<BaseFile>(
          entry->path(), std::string(BaseRecord::fit(without_suffix(relative))),
          entry->file_size()));
    }
  }
  std::sort(files.begin(), files.end(), [](const auto& a, const auto& b) {
    return std::tie(a->name, a->path) < std::tie(b->name, b->path);
  });
  return files;
}

bool is_copy(const BaseFile& file, const BaseRecord::File& wanted) {
  try {
    return file.form().size == wanted.size && file.fingerprint() == wanted.fingerprint;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

BaseFile::BaseFile(fs::path file_path, std::string file_name, std::uint64_t size)
    : path(std::move(file_path)), name(std::move(file_name)), stored_size(size) {}

BaseFile::BaseFile(Bytes bytes) : memory(bytes), stored_size(bytes.size()) {}

template <class Fact, class Compute>
const Fact& BaseFile::remembered(std::optional<Fact>& fact, Compute compute) const {
  const std::lock_guard lock(mutex_);
  if (!fact) fact = compute();
  return *fact;
}

const BaseFile::Form& BaseFile::form() const {
  return remembered(form_, [&] {
    try {
      return read_form(*this);
    } catch (const Error& error) {
      fail_unusable_base(*this, error);
    }
  });
}

bool BaseFile::is_usable() const {
  try {
    return form().size > 0;
  } catch (const Error&) {
    return false;
  }
}

std::uint32_t BaseFile::fingerprint() const {
  return remembered(fingerprint_, [&] {
    const std::uint64_t size = form().size;
    const std::size_t piece = std::min(size, kFingerprintPiece);
    BaseFileReader reader;
    Byte room[kFingerprintPiece];
    Checksum sum;
    for (const std::uint64_t offset : {std::uint64_t{0}, (size - piece) / 2, size - piece}) {
      sum.add({reader.fetch(*this, offset, piece, room), piece});
    }
    return sum.value();
  });
}

const std::vector<Shard>& BaseFile::shards() const {
  return remembered(shards_, [&] {
    const Form& whole = form();
    BaseFileReader reader;
    Buffer room;
    const Peek peek = [&](std::uint64_t offset) {
      const std::size_t size = std::min<std::uint64_t>(whole.size - offset, std::size_t{16} << 10);
      return Bytes(reader.fetch(*this, offset, size, room.sized(size).data()), size);
    };
    const auto starts = whole.index ? whole.index->frame_starts() : std::vector<std::uint64_t>();
    Shards found = find_shards(peek, whole.size, starts);
    if (found.failure) std::rethrow_exception(found.failure);
    return std::move(found.found);
  });
}

ReadAt BaseFile::open() const {
  return path.empty() ? read_from(memory) : read_from(std::make_shared<const file::Reader>(path));
}

BaseFiles::BaseFiles(const fs::path& path) : name(BaseRecord::fit(path.native())) {
  const auto refuse = [&](ErrorKind kind, const std::string& cause) {
    return Error(kind, "cannot use " + path.string() + " as a base: " + cause);
  };
  try {
    // The process may change its folder later.
    const fs::path whole = fs::absolute(path);
    is_folder = fs::is_directory(whole);
    if (is_folder) {
      files = list_folder(whole);
    } else if (fs::is_other(whole)) {
      throw refuse(ErrorKind::io, "a base is read out of order, so it must be a file or a folder");
    } else {
      files.push_back(std::make_unique<BaseFile>(whole, "", fs::file_size(whole)));
    }
  } catch (const fs::filesystem_error& error) {
    throw refuse(ErrorKind::io, error.code().message());
  }
  if (files.empty()) throw refuse(ErrorKind::wrong_base, "the folder has no files");
  if (!is_folder) std::ignore = files.front()->form();
}

BaseFiles::BaseFiles(Bytes memory, std::string buffer_name) : name(std::move(buffer_name)) {
  name = std::string(BaseRecord::fit(name));
  files.push_back(std::make_unique<BaseFile>(memory));
  std::ignore = files.front()->form();
}

const BaseFile* BaseFiles::find(const BaseRecord& record, const BaseRecord::File& wanted) const {
  if (files.size() == 1 && record.files.size() == 1) return files.front().get();
  // A base that was one file may now be given as its folder.
  const std::string_view path = without_suffix(record.name);
  const std::string_view file_name =
      wanted.name.empty() ? path.substr(path.rfind('/') + 1) : wanted.name;
  const auto namesakes = std::ranges::equal_range(
      files, file_name, {}, [](const auto& file) -> std::string_view { return file->name; });
  for (const auto& file : namesakes) {
    if (is_copy(*file, wanted)) return file.get();
  }
  for (const auto& file : files) {
    if (is_copy(*file, wanted)) return file.get();
  }
  // A file that has changed may still restore most blocks.
  return namesakes.empty() ? nullptr : namesakes.front().get();
}

std::uint64_t BaseFiles::stored_size() const {
  std::uint64_t size = 0;
  for (const auto& file : files) size += file->stored_size;
  return size;
}

std::string_view without_suffix(std::string_view path) {
  constexpr std::string_view kSuffix = ".vrz";
  if (path.ends_with(kSuffix)) path.remove_suffix(kSuffix.size());
  return path;
}

}  // namespace voraz::frame
