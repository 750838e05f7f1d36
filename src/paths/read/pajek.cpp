// Pajek's .net: "*Vertices N" and their labels, then sections of *Arcs, which are one-way, and
// *Edges, which are two-way. Each may also be given as lists of neighbours, and arcs as a *Matrix.
#include <algorithm>

#include "paths/read/formats.hpp"
#include "text/escape.hpp"
#include "text/fold.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

constexpr text::Dialect kDialect = {' ', "%#"};

class PajekReader {
 public:
  PajekReader(std::string_view text, Draft& draft)
      : text_size_(text.size()), rows_(text, kDialect), draft_(draft) {}

  void read() {
    while (rows_.next()) {
      if (rows_[0].starts_with('*') && !rows_.quoted(0)) {
        start_section();
      } else {
        read_row();
      }
    }
    end_section();
    if (!size_line_)
      throw Error(ErrorKind::bad_input, "a Pajek file has a line such as '*Vertices 9'");
    draft_.weighted &= has_weights_;
    draft_.names = NameTable::numbered(1, size_);
    if (labels_.empty()) return;
    labels_.resize(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      if (labels_[i].empty()) labels_[i] = std::to_string(i + 1);
    }
    draft_.label(labels_, "the labels", true);
  }

 private:
  enum class Section { none, vertices, pairs, lists, matrix, other };

  [[noreturn]] void refuse(const std::string& cause) const {
    throw text::error_at(rows_.line(), cause);
  }

  void start_section() {
    end_section();
    const std::string name = text::fold(rows_[0].substr(1));
    if (name == "network" && !size_line_) return;
    if (name == "network") refuse("the file holds more than one network");
    if (name == "vertices") {
      // A project's partitions and vectors each count the vertices again.
      if (section_ != Section::other) return read_size();
    } else if (name == "arcs" || name == "edges" || name == "arcslist" || name == "edgeslist" ||
               name == "matrix") {
      if (!size_line_) refuse("*Vertices must come before the arcs");
      section_ = name == "matrix"         ? Section::matrix
                 : name.ends_with("list") ? Section::lists
                                          : Section::pairs;
      two_way_ = name.starts_with("edges") || (section_ == Section::matrix && first_mode_ != 0);
      section_line_ = rows_.line();
      cells_ = 0;
      if (rows_[1].starts_with(':') && relations_++ == 1) {
        draft_.account.warn(rows_.line(),
                            "the network has several relations, and a path may mix them");
      }
      return;
    } else if (name != "partition" && name != "vector" && name != "permutation" &&
               name != "cluster" && name != "hierarchy" && name != "end") {
      refuse("Pajek has no section " + text::quote(rows_[0]));
    } else {
      section_ = Section::other;
    }
    draft_.account.ignore_line(rows_.line(), "data of vertices");
  }

  void read_size() {
    if (size_line_) refuse("the file holds more than one network");
    size_line_ = rows_.line();
    size_ = read_whole(rows_[1], rows_.line(), "the vertex count");
    check_vertex_count(size_, text_size_, rows_.line());
    first_mode_ = text::parse_digits(rows_[2]).value_or(0);
    if (first_mode_ > size_) refuse("the first mode has more vertices than the network");
    if (first_mode_ == size_) first_mode_ = 0;
    section_ = Section::vertices;
  }

  // A two-mode matrix has the first kind of vertex down the side, and the second along the top.
  [[nodiscard]] std::uint64_t matrix_rows() const { return first_mode_ != 0 ? first_mode_ : size_; }
  [[nodiscard]] std::uint64_t matrix_columns() const { return size_ - first_mode_; }

  void end_section() const {
    if (section_ == Section::matrix)
      check_declared(matrix_rows() * matrix_columns(), cells_, "cells", section_line_);
  }

  [[nodiscard]] Vertex vertex(std::size_t column) const {
    return read_index(rows_[column], size_, rows_.line(), "the vertex");
  }

  void add(Vertex tail, Vertex head, const text::Number& weight) {
    draft_.add(tail, head, weight, two_way_ ? weight : kNoArc);
  }

  void read_row() {
    switch (section_) {
      case Section::none:
        refuse("a Pajek file starts with a line such as '*Vertices 9'");
      case Section::vertices:
        return read_label();
      case Section::pairs:
        return read_pair();
      case Section::lists:
        for (std::size_t column = 1; column < rows_.size(); ++column)
          add(vertex(0), vertex(column), kHop);
        return;
      case Section::matrix:
        return read_cells();
      case Section::other:
        return draft_.account.ignore_line(rows_.line(), "data of vertices");
    }
  }

  void read_label() {
    const Vertex index = vertex(0);
    if (rows_.size() < 2) return;
    labels_.resize(std::max<std::size_t>(labels_.size(), index + 1));
    if (!labels_[index].empty()) refuse("the vertex " + text::quote(rows_[0]) + " is repeated");
    labels_[index] = text::unescape_xml(rows_[1]);
  }

  // The weight is 1 unless it is given. How to draw the arc may follow, as in "c Blue".
  void read_pair() {
    const std::string_view third = rows_[2];
    const bool is_style = rows_.size() > 3 && third >= "A" && !table::looks_numeric(third);
    const bool has_weight = !third.empty() && !is_style && draft_.reads_weights();
    has_weights_ |= has_weight;
    const Vertex tail = vertex(0);
    add(tail, vertex(1), has_weight ? read_weight(numbers_, third, rows_.line()) : kHop);
  }

  // Here 0 is no arc by definition.
  void read_cells() {
    has_weights_ = true;
    for (const std::string_view cell : rows_.fields()) {
      if (cells_ == matrix_rows() * matrix_columns())
        refuse("the matrix has more cells than its vertices allow");
      const auto tail = static_cast<Vertex>(cells_ / matrix_columns());
      const auto head = static_cast<Vertex>(first_mode_ + cells_++ % matrix_columns());
      const text::Number weight = read_weight(numbers_, cell, rows_.line());
      if (weight.value != 0) add(tail, head, weight);
    }
  }

  std::size_t text_size_;
  text::Rows rows_;
  Draft& draft_;
  text::NumberReader numbers_;
  std::optional<std::size_t> size_line_;
  std::uint64_t size_ = 0;
  std::uint64_t first_mode_ = 0;
  std::vector<std::string> labels_;
  Section section_ = Section::none;
  std::size_t section_line_ = 0;
  bool two_way_ = false;
  bool has_weights_ = false;
  std::uint64_t cells_ = 0;
  std::size_t relations_ = 0;
};

}  // namespace

bool is_pajek(std::string_view text) {
  text::Rows rows(text.substr(0, 1 << 16), kDialect);
  if (!rows.next()) return false;
  const std::string word = text::fold(rows[0]);
  return word == "*vertices" || word == "*network";
}

void read_pajek(std::string_view text, Draft& draft) { PajekReader(text, draft).read(); }

}  // namespace voraz::paths
