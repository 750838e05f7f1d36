#include "frame/base_matcher.hpp"

#include <algorithm>
#include <string>
#include <system_error>
#include <utility>

#include "layout/base_match.hpp"

namespace voraz::frame {
namespace {

namespace fs = std::filesystem;

// Two links to one file are not the same entry: either outlives the other.
bool is_same_entry(const fs::path& a, const fs::path& b) {
  std::error_code failed;
  return a.filename() == b.filename() &&
         fs::equivalent(fs::absolute(a, failed).parent_path(), b.parent_path(), failed);
}

}  // namespace

BaseMatcher::BaseMatcher(const BaseChoice& base) : base_(base.files) {
  const std::string input = "/" + base.input.string();
  std::vector<std::pair<std::size_t, const BaseFile*>> scored;
  for (const auto& file : base_->files) {
    // An input in the base's folder would match itself, and then be needed to restore itself.
    if (base_->is_folder && is_same_entry(base.input, file->path)) continue;
    scored.emplace_back(layout::common_ending(input, "/" + file->name), file.get());
  }
  std::stable_sort(scored.begin(), scored.end(), [](const auto& a, const auto& b) {
    return std::pair(a.first, a.second->stored_size) > std::pair(b.first, b.second->stored_size);
  });
  for (const auto& [score, file] : scored) ranked_.push_back(file);
}

std::vector<layout::Match> BaseMatcher::match(const Contents* contents) {
  if (!sealed_) numbered_.clear();
  if (contents == nullptr) return match_by_offset();
  std::vector<layout::BaseShard> shards;
  for (std::uint32_t rank = 0; rank < ranked_.size(); ++rank) {
    if (!ranked_[rank]->is_usable()) continue;
    for (const Shard& shard : ranked_[rank]->shards()) shards.push_back({rank, &shard});
  }
  if (shards.empty()) return match_by_offset();

  std::vector<layout::Match> matches;
  for (layout::Match match : layout::match_tensors(*contents, shards)) {
    const std::optional<std::uint32_t> number = number_of(ranked_[match.place.file]);
    if (!number) continue;
    match.place.file = *number;
    matches.push_back(match);
  }
  return matches;
}

std::vector<layout::Match> BaseMatcher::match_by_offset() {
  const auto file = std::find_if(ranked_.begin(), ranked_.end(),
                                 [](const BaseFile* candidate) { return candidate->is_usable(); });
  const auto number = file != ranked_.end() ? number_of(*file) : std::nullopt;
  if (!number) return {};
  return {{0, (*file)->form().size, {*number, 0}}};
}

std::optional<std::uint32_t> BaseMatcher::number_of(const BaseFile* file) {
  const auto number = static_cast<std::uint32_t>(
      std::find(numbered_.begin(), numbered_.end(), file) - numbered_.begin());
  if (number == numbered_.size()) {
    if (sealed_ || number == kMaxFiles) return std::nullopt;
    numbered_.push_back(file);
  }
  return number;
}

std::shared_ptr<const BaseRecord> BaseMatcher::seal(bool header_may_follow) {
  for (const BaseFile* file : ranked_) {
    if (header_may_follow && file->is_usable() && !file->shards().empty()) number_of(file);
  }
  sealed_ = true;
  if (numbered_.empty()) return nullptr;
  auto record = std::make_shared<BaseRecord>();
  record->name = base_->name;
  for (const BaseFile* file : numbered_) {
    record->files.push_back({file->form().size, file->fingerprint(), file->name});
  }
  return record;
}

}  // namespace voraz::frame
