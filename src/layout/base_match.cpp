#include "layout/base_match.hpp"

#include <algorithm>
#include <string>

#include <unordered_map>
#include <utility>

namespace voraz::layout {
namespace {

// Matches that line up are joined across this much, which covers the padding that aligns tensors.
constexpr std::uint64_t kMaxPadding = 256;
// A header under this share of its file is not matched. It could save next to nothing, and the
// tensors can then be listed without the base.
constexpr std::uint64_t kHeaderShare = 1024;
// Longer names are compared by their ends, so that the endings of a name take bounded memory.
constexpr std::size_t kMaxParts = 16;

struct Candidate {
  const BaseShard* shard = nullptr;
  const Tensor* tensor = nullptr;
};

// Calls `visit` with a key for each ending of the name, longest first, until it returns true.
// Tensors share a key if they share that ending, their type, and all of their shape but the rows.
template <class Visit>
void for_each_key(const Tensor& tensor, Visit visit) {
  std::string kind = tensor.type + '\0' + std::to_string(tensor.shape.size());
  for (std::size_t axis = 1; axis < tensor.shape.size(); ++axis) {
    kind += ',' + std::to_string(tensor.shape[axis]);
  }
  kind += '\0';
  std::string_view ending = tensor.name;
  for (auto parts = std::ranges::count(ending, '.') + 1; parts > 0; --parts) {
    if (std::cmp_less_equal(parts, kMaxParts) && visit(kind + std::string(ending))) return;
    ending.remove_prefix(ending.find('.') + 1);
  }
}

class Catalogue {
 public:
  explicit Catalogue(std::span<const BaseShard> base) {
    for (const BaseShard& shard : base) {
      for (const Tensor& tensor : shard.shard->contents.tensors) {
        if (tensor.size > 0) add({&shard, &tensor});
      }
    }
  }

  [[nodiscard]] Candidate find(const Tensor& tensor) const {
    Candidate found;
    for_each_key(tensor, [&](const std::string& key) {
      for (const std::string& variant : {with_size(key, tensor), key}) {
        const auto entry = best_.find(std::hash<std::string>()(variant));
        if (entry == best_.end()) continue;
        found = entry->second;
        return true;
      }
      return false;
    });
    return found;
  }

 private:
  // Among tensors with one ending, one with the same number of rows is preferred.
  static std::string with_size(const std::string& key, const Tensor& tensor) {
    return std::to_string(tensor.size) + '\0' + key;
  }

  // The name with the fewest further parts wins, and so an exact one does.
  void add(const Candidate& candidate) {
    const auto parts = [](const Candidate& one) {
      return std::ranges::count(one.tensor->name, '.');
    };
    for_each_key(*candidate.tensor, [&](const std::string& key) {
      for (const std::string& variant : {with_size(key, *candidate.tensor), key}) {
        Candidate& best = best_[std::hash<std::string>()(variant)];
        if (best.tensor == nullptr || parts(candidate) < parts(best)) best = candidate;
      }
      return false;
    });
  }

  // By the hash of the key alone: a collision would only make a poor match.
  std::unordered_map<std::size_t, Candidate> best_;
};

void append(std::vector<Match>& matches, const Match& match) {
  if (!matches.empty()) {
    Match& last = matches.back();
    const std::uint64_t step = match.offset - last.offset;
    if (match.place.file == last.place.file && match.place.offset == last.place.offset + step &&
        step - last.size <= kMaxPadding) {
      last.size = step + match.size;
      return;
    }
  }
  matches.push_back(match);
}

std::uint64_t header_size(const Shard& shard) {
  return shard.contents.tensors.front().offset - shard.offset;
}

}  // namespace

std::vector<Match> match_tensors(const Contents& input, std::span<const BaseShard> base) {
  const Catalogue catalogue(base);
  std::vector<Match> matches;
  for (const Tensor& tensor : input.tensors) {
    const Candidate found = tensor.size > 0 ? catalogue.find(tensor) : Candidate();
    if (found.tensor == nullptr) continue;
    const std::uint32_t file = found.shard->file;
    const std::uint64_t header = input.tensors.front().offset;
    const Tensor& last = input.tensors.back();
    if (matches.empty() && header > (last.offset + last.size) / kHeaderShare) {
      const Shard& shard = *found.shard->shard;
      matches.push_back({0, std::min(header, header_size(shard)), {file, shard.offset}});
    }
    append(
        matches,
        {tensor.offset, std::min(tensor.size, found.tensor->size), {file, found.tensor->offset}});
  }
  return matches;
}

std::size_t common_ending(std::string_view a, std::string_view b) {
  return static_cast<std::size_t>(std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first -
                                  a.rbegin());
}

}  // namespace voraz::layout
