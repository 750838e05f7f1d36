#include "frame/base_matcher.hpp"

#include <algorithm>
#include <iterator>
#include <string>
#include <system_error>
#include <tuple>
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

bool is_same(const Tensor& a, const Tensor& b) {
  return std::tie(a.name, a.type, a.shape, a.offset, a.size) ==
         std::tie(b.name, b.type, b.shape, b.offset, b.size);
}

}  // namespace

BaseMatcher::BaseMatcher(const BaseChoice& base) : base_(base) {
  const std::string input = "/" + base.input.string();
  std::vector<std::tuple<std::size_t, std::uint64_t, const BaseFile*>> scored;
  for (const auto& file : base.files->files) {
    // An input in the base's folder would match itself, and then be needed to restore itself.
    if (base.files->is_folder && is_same_entry(base.input, file->path)) continue;
    scored.emplace_back(layout::common_ending(input, "/" + file->name), file->stored_size,
                        file.get());
  }
  std::sort(scored.begin(), scored.end(), [](const auto& a, const auto& b) {
    const auto& [a_likeness, a_size, a_file] = a;
    const auto& [b_likeness, b_size, b_file] = b;
    return std::tie(b_likeness, b_size, a_file->path) < std::tie(a_likeness, a_size, b_file->path);
  });
  for (const auto& [likeness, size, file] : scored) ranked_.push_back(file);
}

bool BaseMatcher::restart(const BaseChoice& base) {
  sealed_ = false;
  return base.files == base_.files && base.input == base_.input;
}

std::span<const layout::Match> BaseMatcher::match(const Contents* contents) {
  if (!sealed_) numbered_.clear();
  if (contents == nullptr) return match_by_offset();
  if (!sealed_ && matched_tensors_ &&
      std::ranges::equal(contents->tensors, *matched_tensors_, is_same)) {
    numbered_ = matched_files_;
    return by_name_;
  }
  matched_tensors_.reset();
  match_by_name(*contents);
  if (!sealed_) {
    matched_files_ = numbered_;
    matched_tensors_ = contents->tensors;
  }
  return by_name_;
}

void BaseMatcher::match_by_name(const Contents& contents) {
  std::vector<layout::BaseShard> shards;
  for (std::uint32_t rank = 0; rank < ranked_.size(); ++rank) {
    if (!ranked_[rank]->is_usable()) continue;
    for (const Shard& shard : ranked_[rank]->shards()) shards.push_back({rank, &shard});
  }
  by_name_.clear();
  if (shards.empty()) std::ranges::copy(match_by_offset(), std::back_inserter(by_name_));
  for (layout::Match match : layout::match_tensors(contents, shards)) {
    const std::optional<std::uint32_t> number = number_of(ranked_[match.place.file]);
    if (!number) continue;
    match.place.file = *number;
    by_name_.push_back(match);
  }
}

std::span<const layout::Match> BaseMatcher::match_by_offset() {
  const auto file = std::find_if(ranked_.begin(), ranked_.end(),
                                 [](const BaseFile* candidate) { return candidate->is_usable(); });
  const auto number = file != ranked_.end() ? number_of(*file) : std::nullopt;
  if (!number) return {};
  by_offset_ = {0, (*file)->form().size, {*number, 0}};
  return {&by_offset_, 1};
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
  if (record_ && numbered_ == recorded_files_) return record_;
  auto record = std::make_shared<BaseRecord>();
  record->name = base_.files->name;
  for (const BaseFile* file : numbered_) {
    record->files.push_back({file->form().size, file->fingerprint(), file->name});
  }
  recorded_files_ = numbered_;
  return record_ = std::move(record);
}

}  // namespace voraz::frame
