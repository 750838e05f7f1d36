// Chooses the files of a base that one input is compressed against, and numbers them.
#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "frame/base_files.hpp"
#include "layout/survey.hpp"

namespace voraz::frame {

// A base, as the caller hands it over.
struct BaseChoice {
  std::shared_ptr<const BaseFiles> files;
  std::filesystem::path input;  // of the data to compress, if known
};

class BaseMatcher {
 public:
  // Keeps a record well within the size that its header can state.
  static constexpr std::size_t kMaxFiles = 4096;

  explicit BaseMatcher(const BaseChoice& base);

  // As a layout::Matcher.
  std::vector<layout::Match> match(const Contents* contents);

  // Fixes the numbers after the first block, since the record precedes it. If the input's header
  // is yet to end, every file with tensors is listed. Null if the base is of no use.
  std::shared_ptr<const BaseRecord> seal(bool header_may_follow);

 private:
  std::vector<layout::Match> match_by_offset();
  std::optional<std::uint32_t> number_of(const BaseFile* file);

  std::shared_ptr<const BaseFiles> base_;
  std::vector<const BaseFile*> ranked_;  // the likeliest counterpart of the input first
  std::vector<const BaseFile*> numbered_;
  bool sealed_ = false;
};

}  // namespace voraz::frame
