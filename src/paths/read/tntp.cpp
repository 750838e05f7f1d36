// The network files of the Transportation Networks for Research collection: lines of metadata such
// as "<NUMBER OF LINKS> 76", a header in a comment that starts with ~, and one-way links that each
// end with a semicolon. Vertices are names, as some networks do not number them from 1.
#include <algorithm>
#include <array>

#include "paths/read/attributes.hpp"
#include "paths/read/formats.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

constexpr auto kStandardHeadings =
    std::to_array<std::string_view>({"init_node", "term_node", "capacity", "length",
                                     "free_flow_time", "b", "power", "speed", "toll", "link_type"});

struct Stated {
  std::uint64_t value = 0;
  std::size_t line = 0;  // 0 if it is not stated
};

struct Preamble {
  Stated nodes;
  Stated links;
  Stated first_through_node;
  std::string_view header;
  std::size_t first_line = SIZE_MAX;  // of the links
};

// The key of "<NUMBER OF NODES> 24", or nothing.
std::string tag_of(std::string_view line) {
  const std::size_t close = line.find('>');
  return line.starts_with('<') && close != line.npos ? table::key_of(line.substr(1, close - 1))
                                                     : "";
}

Preamble read_preamble(std::string_view text) {
  Preamble preamble;
  for (text::Lines lines(text); lines.next();) {
    const std::string_view line = text::trim(lines.text());
    if (line.starts_with('~')) preamble.header = line.substr(1);
    if (line.empty() || line.starts_with('~')) continue;
    if (!line.starts_with('<')) {
      preamble.first_line = lines.number();
      break;
    }
    const std::string tag = tag_of(line);
    if (tag == "totalodflow")
      throw text::error_at(lines.number(),
                           "this TNTP file holds trips; the network is in the one named _net");
    Stated* const stated = tag == "numberofnodes"   ? &preamble.nodes
                           : tag == "numberoflinks" ? &preamble.links
                           : tag == "firstthrunode" ? &preamble.first_through_node
                                                    : nullptr;
    std::string_view rest = line.substr(line.find('>') + 1);
    if (stated != nullptr)
      *stated = {read_whole(text::take_word(rest), lines.number(), "the number"), lines.number()};
  }
  return preamble;
}

void split_link(std::string_view line, std::vector<std::string_view>& cells) {
  cells.clear();
  line = text::trim(line.substr(0, std::min(line.find(';'), line.find('~'))));
  while (!line.empty()) cells.push_back(text::take_word(line));
}

// The file's own, if they can be told apart. "Free Flow Time" needs tabs for that.
std::vector<std::string> find_headings(std::string_view header, std::size_t width) {
  header = header.substr(0, header.find(';'));
  std::vector<std::string> headings;
  for (const char delimiter : {'\t', ' '}) {
    text::Rows rows(header, {delimiter});
    if (rows.next()) headings.assign(rows.fields().begin(), rows.fields().end());
    std::erase(headings, "");
    if (headings.size() == width) return headings;
  }
  headings.assign(kStandardHeadings.begin(), kStandardHeadings.end());
  while (headings.size() < width) headings.push_back(table::column_name({}, headings.size()));
  headings.resize(width);
  return headings;
}

std::uint64_t walk_links(std::string_view text, const Preamble& preamble, EdgeSink& sink) {
  std::vector<std::string_view> cells;
  std::vector<std::size_t> attributes;
  std::uint64_t count = 0;
  for (text::Lines lines(text); lines.next();) {
    if (lines.number() < preamble.first_line) continue;
    split_link(lines.text(), cells);
    if (cells.empty()) continue;
    if (count++ == 0) {
      const std::vector<std::string> headings =
          find_headings(preamble.header, std::min(cells.size(), kMaxAttributes));
      for (std::size_t i = 2; i < headings.size(); ++i)
        attributes.push_back(sink.attribute(headings[i]));
    }
    if (cells.size() != attributes.size() + 2) {
      throw text::error_at(lines.number(), "the link has " +
                                               table::count_of(cells.size(), "field") + ", not " +
                                               std::to_string(attributes.size() + 2));
    }
    for (const std::string_view end : {cells[0], cells[1]})
      read_whole(end, lines.number(), "the node");
    for (std::size_t i = 0; i < attributes.size(); ++i) sink.set(attributes[i], cells[i + 2]);
    sink.add(cells[0], cells[1], lines.number());
  }
  return count;
}

}  // namespace

bool is_tntp(std::string_view text) {
  for (text::Lines lines(text.substr(0, 1 << 16)); lines.next();) {
    const std::string_view line = text::trim(lines.text());
    if (line.empty() || line.starts_with('~')) continue;
    const std::string tag = tag_of(line);
    return tag.starts_with("numberof") || tag == "firstthrunode" || tag == "originalheader";
  }
  return false;
}

void read_tntp(std::string_view text, Draft& draft) {
  const Preamble preamble = read_preamble(text);
  EdgeSink::read(draft, EdgeSink::Ends::implied, [&](EdgeSink& sink) {
    const std::uint64_t count = walk_links(text, preamble, sink);
    if (preamble.links.line != 0)
      check_declared(preamble.links.value, count, "links", preamble.links.line);
  });
  draft.add_isolated_vertices(preamble.nodes.value, text.size(), preamble.nodes.line);
  if (const auto [first, line] = preamble.first_through_node; first > 1) {
    draft.account.warn(line,
                       "the nodes below " + std::to_string(first) +
                           " are zones that traffic may not pass through, but paths here may");
  }
}

}  // namespace voraz::paths
