#include "support/output_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "support/input_file.hpp"
#include "support/report.hpp"
#include "support/signals.hpp"
#include "support/standard_output.hpp"

namespace voraz::cli {
namespace {

// Not derived from the target's name, which may already be as long as names can be.
constexpr std::string_view kTemporaryName = ".voraz-XXXXXX";
constexpr std::size_t kPageSize = 4096;
constexpr std::string_view kExists = "already exists; use -f to overwrite it";

bool exists(const std::string& path) {
  struct stat status = {};
  if (::lstat(path.c_str(), &status) == 0) return true;
  if (errno != ENOENT || path.empty()) throw_system_error(path, "create");
  return false;
}

// Returns false if the name is taken.
bool rename_if_free(const std::string& from, const std::string& to) {
  if (::renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return true;
  // NFS lacks that flag but has hard links. With neither, a last look is the best there is.
  if (errno != EEXIST && ::link(from.c_str(), to.c_str()) == 0) {
    ::unlink(from.c_str());
    return true;
  }
  if (errno == EEXIST || exists(to)) return false;
  if (::rename(from.c_str(), to.c_str()) != 0) throw_system_error(to, "create");
  return true;
}

// Reading the mask changes it for a moment, so that is done before there are threads.
const mode_t kDefaultMode = [] {
  const mode_t mask = ::umask(0);
  ::umask(mask);
  return 0666 & ~mask;
}();

bool is_zero(std::span<const std::byte> bytes) {
  static constexpr std::array<std::byte, kPageSize> kZeros = {};
  return std::memcmp(bytes.data(), kZeros.data(), bytes.size()) == 0;
}

// Puts the name of `file` on the disk.
void sync_folder(const Descriptor& file) {
  const std::string folder = folder_of(file.name()) + ".";
  const int number = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY);
  if (number < 0 && errno == EACCES) {
    // A drop box can be written but not opened.
    if (::syncfs(file.number()) != 0) throw_system_error(file.name(), "sync");
    return;
  }
  Descriptor(number, folder).sync();
}

}  // namespace

OutputFile::OutputFile(std::string path, const OutputOptions& options)
    : path_(std::move(path)), options_(options), claim_(path_) {
  if (const auto number = path_ == "-" ? STDOUT_FILENO : named_descriptor(path_)) {
    flush_standard_output();
    const std::string name = path_ == "-" ? "standard output" : path_;
    file_ = Descriptor(::dup(*number), name);
    refuse_source(file_.status());
    file_.enlarge_pipe();
    return;
  }

  struct stat target = {};
  const bool resolves = ::stat(path_.c_str(), &target) == 0;
  if (S_ISDIR(target.st_mode)) throw FileError(path_, "is a directory; name a file to write");
  const bool keeps_nothing = S_ISCHR(target.st_mode) || S_ISFIFO(target.st_mode);
  if (!keeps_nothing && exists(path_) && !options_.overwrite) throw FileError(path_, kExists);

  if (resolves && !S_ISREG(target.st_mode)) {
    file_ = Descriptor(::open(path_.c_str(), O_WRONLY | O_NOCTTY), path_);
    file_.enlarge_pipe();
  } else {
    if (resolves) replaced_mode_ = target.st_mode & 0777;
    create_temporary();
  }
}

OutputFile::~OutputFile() {
  if (is_in_place() || committed_) return;
  const SignalBlock block;
  ::unlink(temporary_.c_str());
  keep_on_signal(temporary_.c_str());
}

void OutputFile::refuse_source(const struct stat& target) const {
  // One terminal or socket may well serve as both input and output.
  if (S_ISCHR(target.st_mode) || S_ISSOCK(target.st_mode)) return;
  if (options_.source != nullptr && file_id(options_.source->status()) == file_id(target)) {
    throw FileError(options_.source->name(), "input and output are the same file");
  }
}

void OutputFile::create_temporary() {
  temporary_ = folder_of(path_).append(kTemporaryName);
  const SignalBlock block;
  file_ = Descriptor(::mkstemp(temporary_.data()), path_, "create");
  delete_on_signal(temporary_.c_str());
}

// Failures pass in silence: many file systems have no owners or modes, and the file stays private.
void OutputFile::set_attributes() const {
  const int number = file_.number();
  if (!options_.copy_attributes || options_.source == nullptr ||
      !options_.source->is_named_file()) {
    ::fchmod(number, replaced_mode_.value_or(kDefaultMode));
    return;
  }
  const struct stat& source = options_.source->status();
  mode_t mode = source.st_mode & 0777;
  if (::fchown(number, source.st_uid, source.st_gid) != 0 &&
      ::fchown(number, static_cast<uid_t>(-1), source.st_gid) != 0) {
    // Under another group, grant only what both the old group and everyone else had.
    const mode_t common = mode & (mode >> 3) & 07;
    mode = (mode & 0700) | common << 3 | common;
  }
  ::fchmod(number, mode);
  const std::array times = {source.st_atim, source.st_mtim};
  ::futimens(number, times.data());
}

void OutputFile::write(std::span<const std::byte> bytes) {
  try {
    options_.sparse && !is_in_place() ? write_with_holes(bytes) : file_.write_all(bytes);
  } catch (const FileError&) {
    failed_ = true;
    throw;
  }
  size_ += bytes.size();
}

void OutputFile::write_with_holes(std::span<const std::byte> bytes) {
  std::size_t start = 0;  // of the data that is yet to be written
  const auto write_until = [&](std::size_t end) {
    if (end == start) return;
    if (hole_ > 0) file_.skip(std::exchange(hole_, 0));
    file_.write_all(bytes.subspan(start, end - start));
  };
  for (std::size_t at = 0, length = 0; at < bytes.size(); at += length) {
    length = std::min(bytes.size() - at, kPageSize - (size_ + at) % kPageSize);
    if (!is_zero(bytes.subspan(at, length))) continue;
    write_until(at);
    hole_ += length;
    start = at + length;
  }
  write_until(bytes.size());
}

void OutputFile::commit() {
  if (is_in_place()) {
    if (S_ISBLK(file_.status().st_mode)) file_.sync();
    file_.close();
    return;
  }
  if (hole_ > 0) file_.resize(size_);
  set_attributes();
  if (options_.durable) file_.sync();
  // Closing a duplicate brings out delayed write errors, and leaves the file open for syncing.
  Descriptor(::dup(file_.number()), path_).close();

  const bool replacing = !rename_if_free(temporary_, path_);
  if (replacing) {
    if (!options_.overwrite) throw FileError(path_, kExists);
    if (!options_.durable) file_.sync();
    sync_folder(file_);
    if (::rename(temporary_.c_str(), path_.c_str()) != 0) throw_system_error(path_, "replace");
  }
  {
    const SignalBlock block;
    keep_on_signal(temporary_.c_str());
  }
  committed_ = true;
  claim_.keep(file_.status());
  if (replacing || options_.durable) sync_folder(file_);
}

void write_file(const std::string& path, std::string_view text, const OutputOptions& options) {
  OutputFile file(path, options);
  file.write(text);
  file.commit();
}

void create_folder(const std::string& path, mode_t mode, bool durable) {
  if (path.size() > 1 && path.ends_with('/')) {
    return create_folder(path.substr(0, path.size() - 1), mode, durable);
  }
  struct stat status = {};
  if (path.empty() || (::stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode))) return;
  create_folder(folder_of(path), 0777, durable);
  if (::mkdir(path.c_str(), mode) != 0) throw_system_error(path, "create");
  if (durable) sync_folder(Descriptor(::open(path.c_str(), O_RDONLY | O_DIRECTORY), path));
}

bool is_temporary_name(std::string_view name) {
  return name.size() == kTemporaryName.size() &&
         name.starts_with(kTemporaryName.substr(0, kTemporaryName.find('X')));
}

}  // namespace voraz::cli
