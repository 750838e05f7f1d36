#include "paths/read/name_table.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <chrono>
#include <numeric>
#include <utility>

#include "text/escape.hpp"
#include "text/fold.hpp"
#include "voraz/graph_file.hpp"

namespace voraz {
namespace paths {
namespace {

constexpr std::size_t kSuggestions = 3;
constexpr std::size_t kLongestCompared = 200;

// Insertions, deletions, changes and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

// Lower is more alike; empty if the names are not alike at all.
std::optional<std::size_t> unlikeness(std::string_view wanted, std::string_view name) {
  const std::size_t tolerance = std::min<std::size_t>((wanted.size() + 2) / 4, 3);
  if (name.size() + tolerance >= wanted.size() && name.size() <= wanted.size() + tolerance) {
    if (const std::size_t edits = edit_distance(wanted, name); edits <= tolerance) return edits;
  }
  if (wanted.size() >= 3 && name.find(wanted) != std::string_view::npos) return tolerance + 1;
  return std::nullopt;
}

}  // namespace

NameTable::NameTable() : seed_(std::chrono::steady_clock::now().time_since_epoch().count()) {
  resize(64);
}

NameTable NameTable::numbered(Vertex first, std::size_t count) {
  NameTable table;
  table.first_number_ = first;
  table.count_ = count;
  return table;
}

std::string NameTable::name(Vertex vertex) const {
  return first_number_ ? std::to_string(*first_number_ + vertex) : std::string(stored(vertex));
}

std::optional<Vertex> NameTable::find(std::string_view name) const {
  Vertex vertex = kNoVertex;
  if (first_number_) {
    std::from_chars(name.data(), name.data() + name.size(), vertex);
    vertex = std::to_string(vertex) == name ? vertex - *first_number_ : kNoVertex;
  } else {
    vertex = slots_[probe(key(name), name)].vertex;
  }
  if (vertex < count_) return vertex;
  return aliases_ ? aliases_->find(name) : std::nullopt;
}

std::string NameTable::suggest(std::string_view wanted) const {
  if (count_ == 0) return "the graph has no vertices";
  if (first_number_) {
    return "the vertices are " + name(0) + " to " + name(static_cast<Vertex>(count_ - 1));
  }
  const std::string folded = text::fold(wanted.substr(0, kLongestCompared));
  std::vector<std::pair<std::size_t, Vertex>> best;
  for (Vertex vertex = 0; vertex < count_; ++vertex) {
    if (const auto score = unlikeness(folded, text::fold(stored(vertex)))) {
      best.emplace_back(*score, vertex);
    }
  }
  const bool found = !best.empty();
  for (Vertex vertex = 0; !found && vertex < std::min(count_, kSuggestions); ++vertex) {
    best.emplace_back(0, vertex);
  }
  std::sort(best.begin(), best.end());
  best.resize(std::min(best.size(), kSuggestions));
  std::string names;
  for (const auto& [score, vertex] : best) {
    names += (names.empty() ? "" : found ? " or " : ", ") + text::quote(stored(vertex));
  }
  // The two spellings of é look the same. U+0300 to U+033F, the usual accents, start with 0xCC.
  const auto is_decomposed = [](std::string_view text) { return text.find('\xCC') != text.npos; };
  if (found && best[0].first == 0 &&
      is_decomposed(wanted) != is_decomposed(stored(best[0].second))) {
    names += " (whose accents are encoded differently)";
  }
  return found ? "did you mean " + names + "?" : "the vertices include " + names;
}

std::optional<VertexPair> NameTable::find_look_alikes() const {
  NameTable seen;
  for (Vertex vertex = 0; vertex < count_; ++vertex) {
    std::string folded = text::fold(stored(vertex));
    if (folded.ends_with(".0")) folded.pop_back();
    if (folded.ends_with('.')) folded.pop_back();
    if (const Vertex earlier = seen.intern(folded); earlier != vertex) return {{earlier, vertex}};
  }
  return std::nullopt;
}

std::uint64_t NameTable::hash(std::string_view long_name) const {
  std::uint64_t state = long_name.size();
  for (std::size_t at = 0; at < long_name.size(); at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, long_name.data() + std::min(at, long_name.size() - 8), 8);
    state = std::rotl(mix(state), 32) ^ word;
  }
  return mix(state);
}

Vertex NameTable::insert(Slot& slot, std::uint64_t key, std::string_view long_name) {
  if (count_ == kMaxVertices) {
    throw Error(ErrorKind::limit,
                "a graph has at most " + std::to_string(kMaxVertices) + " vertices");
  }
  if (key >= kLongName) {
    text_ += long_name;
  } else {
    for (std::size_t i = 0; i < key >> 56; ++i) text_ += static_cast<char>(key >> (8 * i));
  }
  starts_.push_back(text_.size());
  const auto vertex = static_cast<Vertex>(count_++);
  slot = {key, vertex};
  if (count_ * 2 > slots_.size()) resize(slots_.size() * 2);
  return vertex;
}

void NameTable::resize(std::size_t slot_count) {
  const BigArray<Slot> old = std::exchange(slots_, BigArray<Slot>(slot_count));
  std::fill_n(slots_.data(), slot_count, Slot{});
  home_shift_ = 64 - std::countr_zero(slot_count);
  for (const Slot& slot : std::span(old.data(), old.size())) {
    if (slot.vertex == kNoVertex) continue;
    std::size_t index = home(slot.key);
    while (slots_[index].vertex != kNoVertex) index = (index + 1) & (slot_count - 1);
    slots_[index] = slot;
  }
}

}  // namespace paths

VertexNames::VertexNames(std::shared_ptr<const paths::NameTable> table)
    : table_(std::move(table)) {}

VertexNames VertexNames::from_list(std::span<const std::string_view> names) {
  auto table = std::make_shared<paths::NameTable>();
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (table->intern(names[i]) != i) {
      throw Error(ErrorKind::bad_input, "the name " + text::quote(names[i]) + " is repeated");
    }
  }
  return VertexNames(std::move(table));
}

VertexNames VertexNames::numbered(Vertex first, std::size_t count) {
  if (count > kMaxVertices || first > kMaxVertices) {
    throw Error(ErrorKind::limit,
                "a graph has at most " + std::to_string(kMaxVertices) + " vertices");
  }
  return VertexNames(std::make_shared<paths::NameTable>(paths::NameTable::numbered(first, count)));
}

std::optional<Vertex> VertexNames::first_number() const noexcept { return table_->first_number(); }

std::size_t VertexNames::size() const noexcept { return table_->size(); }

std::string VertexNames::name(Vertex vertex) const {
  if (vertex >= size()) {
    throw Error(ErrorKind::not_found, "there is no vertex number " + std::to_string(vertex));
  }
  return table_->name(vertex);
}

std::optional<Vertex> VertexNames::find(std::string_view name) const { return table_->find(name); }

Vertex VertexNames::at(std::string_view name) const {
  if (const std::optional<Vertex> vertex = find(name)) return *vertex;
  throw Error(ErrorKind::not_found,
              "unknown vertex " + text::quote(name) + "; " + table_->suggest(name));
}

}  // namespace voraz
