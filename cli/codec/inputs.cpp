#include "codec/inputs.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <filesystem>

#include "codec/names.hpp"
#include "support/guard.hpp"
#include "support/output_file.hpp"
#include "support/report.hpp"

namespace voraz::cli {
namespace {

namespace fs = std::filesystem;

// Without ".", ".." or a last slash. Links are not resolved: files keep the names they were given.
fs::path tidy_path(const std::string& path) {
  return (fs::absolute(path.empty() ? "." : path) / "").lexically_normal().parent_path();
}

bool lies_within(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first ==
         folder.end();
}

// A Hugging Face snapshot holds only links, to the files in a folder of this name beside it.
bool is_snapshot_link(const fs::path& link) {
  std::error_code error;
  const fs::path target = fs::read_symlink(link, error);
  return target.parent_path().filename() == "blobs";
}

class Finder {
 public:
  explicit Finder(const Settings& settings)
      : settings_(settings), mirrors_(settings.destination == Destination::folder) {}

  Inputs run() && {
    if (mirrors_) find_top();
    for (const std::string& operand : settings_.files) {
      const std::string path =
          settings_.mode == Mode::compress ? operand : find_compressed(operand, settings_);
      const fs::path place = mirrors_ ? mirror_of(tidy_path(path)) : fs::path(path);
      if (is_walked(path)) {
        std::error_code error;
        root_ = fs::canonical(path, error);
        walk(path, place);
      } else {
        add(path, place);
      }
    }
    // A link is read while its target is still there.
    if (settings_.remove_source && settings_.destination != Destination::stream) {
      std::ranges::stable_partition(found_.files, &Input::is_link);
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool is_walked(const std::string& path) const {
    std::error_code error;
    return settings_.recursive && path != "-" && fs::is_directory(path, error);
  }

  // The output folder stands for the deepest folder that holds all the operands.
  void find_top() {
    for (const std::string& path : settings_.files) {
      const fs::path folder = is_walked(path) ? tidy_path(path) : tidy_path(path).parent_path();
      if (top_.empty()) top_ = folder;
      while (!lies_within(folder, top_)) top_ = top_.parent_path();
    }
  }

  // Also asks for the folders that lead to it.
  fs::path mirror_of(const fs::path& path) {
    if (path == top_) return *settings_.output;
    const fs::path parent = mirror_of(path.parent_path());
    add_folder(path.parent_path(), parent);
    return parent / path.filename();
  }

  void add_folder(const fs::path& source, const fs::path& place) {
    struct stat status = {};
    if (!mirrors_ || ::stat(source.c_str(), &status) != 0) return;
    found_.folders.push_back({place, (status.st_mode & 0777) | S_IRWXU});
  }

  void add(const std::string& path, const fs::path& place) {
    Input& input = found_.files.emplace_back(Input{path, place, std::nullopt});
    struct stat status = {};
    input.is_link = path != "-" && ::lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode);
    const int result = path == "-" ? ::fstat(0, &status) : ::stat(path.c_str(), &status);
    if (result == 0 && S_ISREG(status.st_mode)) input.size = status.st_size;
    // Removing one name of a file changes the file, as its other names see it.
    input.alone =
        path == "-" || (settings_.remove_source && (input.is_link || status.st_nlink > 1));
  }

  void walk(const fs::path& folder, const fs::path& place) {
    add_folder(folder, place);
    std::error_code error;
    std::vector<fs::directory_entry> entries;
    for (fs::directory_iterator at(folder, error); !error && at != end(at); at.increment(error)) {
      entries.push_back(*at);
    }
    if (error) {
      report(fmt::format("{}: cannot read: {}", folder.native(), error.message()));
      found_.incomplete = true;
    }
    std::sort(entries.begin(), entries.end());
    for (const fs::directory_entry& entry : entries) visit(entry, place / entry.path().filename());
  }

  void visit(const fs::directory_entry& entry, const fs::path& place) {
    const fs::path& path = entry.path();
    std::error_code error;
    const bool is_link = entry.is_symlink(error);
    if (!is_link && entry.is_directory(error)) {
      if (!mirrors_ || !fs::equivalent(path, *settings_.output, error)) walk(path, place);
    } else if (const char* reason = wrong_name(path)) {
      // In place this is routine. In a mirror, the file will be missing.
      skip(path, reason, mirrors_ || settings_.verbose);
    } else if (const char* fault = is_link ? wrong_link(entry) : nullptr) {
      skip(path, fault);
    } else if (!entry.is_regular_file(error) && !error) {
      skip(path, "it is not a regular file");
    } else if (settings_.writes_files() && is_base(path)) {
      skip(path, "it belongs to the base");
    } else {
      add(path, place);
    }
  }

  [[nodiscard]] const char* wrong_name(const fs::path& path) const {
    if (is_temporary_name(path.filename().native())) return "it is an unfinished output";
    if (settings_.mode == Mode::compress) {
      return looks_compressed(path, settings_) ? "it is already compressed" : nullptr;
    }
    return restored_name(path, settings_) ? nullptr : "it has no suffix that Voraz restores";
  }

  [[nodiscard]] const char* wrong_link(const fs::directory_entry& link) const {
    std::error_code error;
    if (!link.is_regular_file(error)) return "it is a link, and not to a file";
    if (settings_.follow_links) return nullptr;
    if (!lies_within(fs::canonical(link, error), root_)) {
      return is_snapshot_link(link) ? nullptr : "it links out of the folder; see --follow-links";
    }
    // Left alone, it works again once its target is restored.
    const bool in_place = settings_.writes_files() && settings_.destination == Destination::beside;
    return in_place ? "it is a link; see --follow-links" : nullptr;
  }

  void skip(const fs::path& path, const char* reason, bool noteworthy = true) {
    ++found_.skipped;
    if (noteworthy && !settings_.quiet) {
      report(fmt::format("{}: skipped, because {}", path.native(), reason));
    }
  }

  const Settings& settings_;
  bool mirrors_;
  fs::path top_;
  fs::path root_;  // the operand being walked, with links resolved
  Inputs found_;
};

}  // namespace

Inputs find_inputs(const Settings& settings) { return Finder(settings).run(); }

}  // namespace voraz::cli
