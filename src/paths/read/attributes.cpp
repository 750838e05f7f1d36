#include "paths/read/attributes.hpp"

#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::paths {

void EdgeSink::read(Draft& draft, Ends ends, const Walk& walk) {
  EdgeSink sink(draft, ends);
  walk(sink);
  sink.choose_columns();
  walk(sink);
}

std::size_t EdgeSink::attribute(std::string_view name) {
  if (const auto known = numbers_.find(name); known != numbers_.end()) return known->second;
  if (attributes_.size() == kMaxAttributes) {
    throw Error(ErrorKind::limit, "the edges may have at most " + std::to_string(kMaxAttributes) +
                                      " different attributes");
  }
  headings_.emplace_back(attributes_.emplace_back(Attribute{std::string(name), {}, {}}).name);
  table_.columns.emplace_back();
  return numbers_[headings_.back()] = attributes_.size() - 1;
}

void EdgeSink::set_default(std::size_t attribute, std::string_view value) {
  if (columns_) return;
  attributes_[attribute].fallback = value;
  table_.columns[attribute].profile.add(value);
}

void EdgeSink::set(std::size_t attribute, std::string_view value) {
  if (columns_) {
    if (columns_->uses(attribute)) attributes_[attribute].value = value;
  } else if (!value.empty() && attributes_[attribute].uses++ < table::kSampleRows) {
    table_.columns[attribute].profile.add(value);
  }
}

bool EdgeSink::stop_if_settled() {
  constexpr std::size_t kEnoughEdges = 1000;
  if (columns_ || edge_count_ != kEnoughEdges) return false;
  const LoadOptions& options = draft_.options;
  const auto weight = options.weight.empty() ? find_weight_heading(headings_)
                                             : table::find_heading(headings_, options.weight);
  if (!weight || table_.columns[*weight].profile.numbers == 0 || !options.edge_id.empty())
    return false;
  const table::Profile unknown = {1, 0, {}, true};
  for (std::size_t i = 0; i < attributes_.size(); ++i) {
    if (attributes_[i].uses == 0 &&
        (hints_at_direction(headings_[i], unknown) || headings_[i] == "rcost" ||
         table::key_of(headings_[i]) == "type"))
      return false;
  }
  for (EdgeTable::Column& column : table_.columns) {
    if (column.profile.filled == 0) column.profile = unknown;
  }
  return true;
}

void EdgeSink::choose_columns() {
  table_.headings = headings_;
  table_.of_attributes = true;
  for (std::size_t i = 0; i < attributes_.size(); ++i) {
    table_.columns[i].partial =
        attributes_[i].uses < edge_count_ && attributes_[i].fallback.empty();
  }
  const EdgeColumns& columns = columns_.emplace(table_, draft_);
  for (std::size_t i = 0; i < attributes_.size(); ++i) {
    if (columns.uses(i)) used_.push_back(i);
  }
  cells_.resize(attributes_.size());
  draft_.arcs.reserve(edge_count_);
}

Vertex EdgeSink::find_end(std::string_view name, std::string_view role, std::size_t line) {
  if (name.empty()) throw text::error_at(line, "the edge has no " + std::string(role));
  if (ends_ == Ends::implied) return draft_.names.intern(name);
  if (const std::optional<Vertex> vertex = draft_.names.find(name)) return *vertex;
  throw text::error_at(
      line, "the edge's " + std::string(role) + " " + text::quote(name) + " is not a node");
}

void EdgeSink::add(std::string_view source, std::string_view target, std::size_t line,
                   bool two_way) {
  if (!columns_) {
    ++edge_count_;
    return;
  }
  const Vertex tail = find_end(source, "source", line);
  const Vertex head = find_end(target, "target", line);
  for (const std::size_t i : used_) {
    cells_[i] = attributes_[i].value.empty() ? attributes_[i].fallback : attributes_[i].value;
  }
  const auto [forward, backward] = columns_->read(cells_, line);
  draft_.add(tail, head, forward, two_way && !is_arc(backward) ? forward : backward);
  for (const std::size_t i : used_) attributes_[i].value.clear();
}

void declare_vertex(Draft& draft, std::string_view id, std::size_t line) {
  if (id.empty()) throw text::error_at(line, "the node has no id");
  const std::size_t next = draft.names.size();
  if (draft.names.intern(id) != next)
    throw text::error_at(line, "the node " + text::quote(id) + " is repeated");
}

}  // namespace voraz::paths
