#include "support/guard.hpp"

#include <unistd.h>

#include <filesystem>
#include <map>
#include <mutex>
#include <set>

#include "support/input_file.hpp"
#include "support/report.hpp"

namespace voraz::cli {
namespace {

// A folder and a name in it. It identifies an output that does not exist yet.
using Place = std::pair<FileId, std::string>;

std::optional<int> descriptor_of(const std::string& path, int dash) {
  return path == "-" ? dash : named_descriptor(path);
}

std::optional<struct stat> examine(const std::string& path, int dash) {
  struct stat status = {};
  const auto number = descriptor_of(path, dash);
  if ((number ? ::fstat(*number, &status) : ::stat(path.c_str(), &status)) != 0) return {};
  return status;
}

// Standard output, if it is a file that was empty at the start.
std::optional<FileId> emptied_output() {
  const auto status = examine("-", STDOUT_FILENO);
  if (!status || !S_ISREG(status->st_mode) || status->st_size > 0) return {};
  return file_id(*status);
}

struct Files {
  const std::optional<FileId> emptied = emptied_output();
  std::mutex mutex;
  std::map<FileId, std::string> inputs;  // with their names
  std::set<FileId> base;                 // files and links
  std::set<FileId> written;
  std::set<Place> claimed;
};

Files& files() {
  static Files instance;
  return instance;
}

// Empty for what is written in place, and so can take one output after another.
std::optional<Place> place_of(const std::string& path, const std::optional<struct stat>& target) {
  if (descriptor_of(path, STDOUT_FILENO) || (target && !S_ISREG(target->st_mode))) return {};
  const std::string folder = folder_of(path);
  struct stat status = {};
  if (::stat((folder + ".").c_str(), &status) != 0) return {};
  return Place(file_id(status), path.substr(folder.size()));
}

}  // namespace

void protect_input(const std::string& path) {
  const auto status = examine(path, STDIN_FILENO);
  if (!status) return;
  // In `voraz -c * > all`, the shell has emptied `all`. OutputFile refuses only that input.
  if (files().emptied == file_id(*status)) return;
  // One terminal or socket may well serve as both input and output.
  if (S_ISCHR(status->st_mode) || S_ISSOCK(status->st_mode) || S_ISDIR(status->st_mode)) return;
  const std::lock_guard lock(files().mutex);
  files().inputs.emplace(file_id(*status), input_name(path));
}

void protect_base(const std::string& path) {
  protect_input(path);
  const std::lock_guard lock(files().mutex);
  std::filesystem::path step = path;
  struct stat status = {};
  while (::lstat(step.c_str(), &status) == 0 && files().base.insert(file_id(status)).second &&
         S_ISLNK(status.st_mode)) {
    step = step.parent_path() / std::filesystem::read_symlink(step);
  }
}

bool is_base(const std::string& path) {
  const std::lock_guard lock(files().mutex);
  struct stat status = {};
  return !files().base.empty() && ::lstat(path.c_str(), &status) == 0 &&
         files().base.contains(file_id(status));
}

void refuse_input_as_output(const struct stat& status) {
  const std::lock_guard lock(files().mutex);
  if (const auto input = files().inputs.find(file_id(status)); input != files().inputs.end()) {
    throw FileError(input->second, "input and output are the same file");
  }
}

OutputClaim::OutputClaim(const std::string& path) {
  const auto target = examine(path, STDOUT_FILENO);
  if (target) refuse_input_as_output(*target);
  auto place = place_of(path, target);
  if (!place) return;
  const std::lock_guard lock(files().mutex);
  if ((target && files().written.contains(file_id(*target))) ||
      !files().claimed.insert(*place).second) {
    throw FileError(path, "is already an output of this command");
  }
  place_ = std::move(place);
}

OutputClaim::~OutputClaim() {
  if (!place_) return;
  const std::lock_guard lock(files().mutex);
  files().claimed.erase(*place_);
}

void OutputClaim::keep(const struct stat& written) {
  const std::lock_guard lock(files().mutex);
  files().written.insert(file_id(written));
  place_.reset();
}

std::optional<std::string> find_shared_output(const std::vector<std::string>& paths) {
  const auto printed = examine("-", STDOUT_FILENO);
  std::set<Place> places;
  for (const std::string& path : paths) {
    const auto target = examine(path, STDOUT_FILENO);
    if (target) refuse_input_as_output(*target);
    const auto place = place_of(path, target);
    if (!place) continue;
    const bool takes_printing = target && printed && file_id(*target) == file_id(*printed);
    if (takes_printing || !places.insert(*place).second) return path;
  }
  return std::nullopt;
}

}  // namespace voraz::cli
