// Chooses the files of a base that one input is compressed against, and numbers them.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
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

  // Starts on another input, unless it has another base. What the last one worked out is kept.
  [[nodiscard]] bool restart(const BaseChoice& base);

  // As a layout::Matcher.
  std::span<const layout::Match> match(const Contents* contents);

  // Fixes the numbers after the first block, since the record precedes it. If the input's header
  // is yet to end, every file with tensors is listed. Null if the base is of no use.
  std::shared_ptr<const BaseRecord> seal(bool header_may_follow);

 private:
  std::span<const layout::Match> match_by_offset();
  void match_by_name(const Contents& contents);
  std::optional<std::uint32_t> number_of(const BaseFile* file);

  BaseChoice base_;
  std::vector<const BaseFile*> ranked_;  // the likeliest counterpart of the input first
  std::vector<const BaseFile*> numbered_;
  bool sealed_ = false;

  layout::Match by_offset_;
  std::vector<layout::Match> by_name_;
  // What by_name_ was worked out for and has numbered, if that was before sealing.
  std::optional<std::vector<Tensor>> matched_tensors_;
  std::vector<const BaseFile*> matched_files_;
  std::shared_ptr<const BaseRecord> record_;
  std::vector<const BaseFile*> recorded_files_;
};

}  // namespace voraz::frame
