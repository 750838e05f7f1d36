// The format of the DIMACS challenges: "c" comments, "p sp VERTICES ARCS", and "a TAIL HEAD WEIGHT"
// for an arc or "e U V" for an edge. Files in the wild also number from 0, or lack the "p" line.
#include <algorithm>

#include "paths/read/formats.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"
#include "text/rows.hpp"

namespace voraz::paths {
namespace {

constexpr text::Dialect kDialect = {' ', "c#%"};
constexpr std::size_t kShortestArcLine = 8;

struct Problem {
  std::uint64_t vertices = 0;
  std::uint64_t arcs = 0;
  std::size_t line = 0;
};

class DimacsReader {
 public:
  DimacsReader(std::string_view text, Draft& draft)
      : text_size_(text.size()), rows_(text, kDialect), draft_(draft) {}

  void read() {
    while (rows_.next()) {
      const std::string_view kind = rows_[0];
      if (kind == "a" || kind == "e") {
        read_arc(kind[0]);
      } else if (kind == "p") {
        read_problem();
      } else if (kind == "n" || kind == "v") {
        draft_.account.ignore_line(rows_.line(), "data of vertices");
      } else {
        throw text::error_at(rows_.line(),
                             "a DIMACS line starts with c, p, a or e, not " + text::quote(kind));
      }
    }
    // Some files count an edge once in each direction.
    if (problem_ && (kind_ != 'e' || problem_->arcs != 2 * arc_count_)) {
      check_declared(problem_->arcs, arc_count_, "arcs", problem_->line);
    }
    const Vertex first = uses_zero_ ? 0 : 1;
    draft_.names = NameTable::numbered(first, problem_ ? problem_->vertices : highest_ + 1 - first);
    if (first == 1) draft_.arcs.renumber_from_zero();
    if (kind_ == 'e') draft_.direction = Direction::undirected;
  }

 private:
  void read_problem() {
    const std::size_t line = rows_.line();
    if (problem_ || arc_count_ > 0) {
      throw text::error_at(line, "the p line must come once, before the arcs");
    }
    const Problem problem = {read_whole(rows_[2], line, "the vertex count"),
                             read_whole(rows_[3], line, "the arc count"), line};
    check_vertex_count(problem.vertices, text_size_, line);
    draft_.arcs.reserve(std::min<std::uint64_t>(problem.arcs, text_size_ / kShortestArcLine));
    problem_ = problem;
  }

  void read_arc(char kind) {
    const std::size_t line = rows_.line();
    if (arc_count_++ == 0) {
      kind_ = kind;
      first_line_ = line;
      reads_weights_ = rows_.size() > 3 && draft_.reads_weights();
      draft_.weighted &= reads_weights_;
    }
    if (kind != kind_) throw text::error_at(line, "arcs (a) and edges (e) cannot be mixed");
    if (rows_.size() > 4) throw text::error_at(line, "an arc has two vertices and one weight");
    if (rows_.size() == 4 && !reads_weights_ && draft_.reads_weights()) {
      throw text::error_at(
          first_line_, "the weight is missing, though line " + std::to_string(line) + " has one");
    }
    const Vertex tail = read_vertex(rows_[1]);
    const Vertex head = read_vertex(rows_[2]);
    draft_.add(tail, head, reads_weights_ ? read_weight(numbers_, rows_[3], line) : kHop);
  }

  Vertex read_vertex(std::string_view field) {
    const std::uint64_t number = read_whole(field, rows_.line(), "the vertex");
    uses_zero_ |= number == 0;
    highest_ = std::max(highest_, number);
    if (!problem_) {
      check_vertex_count(highest_, text_size_, rows_.line());
    } else if (highest_ > problem_->vertices || (uses_zero_ && highest_ == problem_->vertices)) {
      throw text::error_at(rows_.line(), "vertex " + std::to_string(number) +
                                             " is out of range: the p line declares " +
                                             std::to_string(problem_->vertices) + " vertices");
    }
    return static_cast<Vertex>(number);
  }

  std::size_t text_size_;
  text::Rows rows_;
  Draft& draft_;
  text::NumberReader numbers_;
  std::optional<Problem> problem_;
  char kind_ = 'a';
  std::size_t first_line_ = 0;
  std::uint64_t arc_count_ = 0;
  std::uint64_t highest_ = 0;
  bool reads_weights_ = false;
  bool uses_zero_ = false;
};

bool has_problem_line(const text::Rows& rows) {
  return rows[0] == "p" && rows.size() == 4 &&
         (rows[1] == "sp" ||
          (rows[1].size() > 1 && text::is_digits(rows[2]) && text::is_digits(rows[3])));
}

}  // namespace

// An edge list may have vertices called a, c, e and p, but its rows have three fields, and many of
// them would not all leave the one vertex e.
bool is_dimacs(std::string_view text) {
  constexpr std::size_t kRowsToAgree = 16;
  constexpr std::size_t kMostRows = 1 << 12;
  std::size_t arcs = 0;
  bool arc_from_c = false;
  bool three_fields = false;
  text::Rows rows(text, {' ', "#%"});
  for (std::size_t row = 0; arcs < kRowsToAgree && rows.next();) {
    if (rows[0].starts_with('c')) {
      arc_from_c |= rows.size() == 3 && text::is_number(rows[2]);
      if (rows[0] != "c" && ++row == kMostRows) return false;
      continue;
    }
    if (has_problem_line(rows)) return true;
    if ((rows[0] != "a" && rows[0] != "e") || !text::is_digits(rows[1]) ||
        !text::is_digits(rows[2]))
      return false;
    if (arcs++ == 0 && rows.size() != 4 && (rows[0] == "a" || rows.size() != 3)) return false;
    three_fields = rows.size() == 3;
  }
  return arcs > 0 && !(three_fields && arc_from_c);
}

void read_dimacs(std::string_view text, Draft& draft) { DimacsReader(text, draft).read(); }

}  // namespace voraz::paths
