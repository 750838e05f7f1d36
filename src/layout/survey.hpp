// Follows an input block by block, and says which parts of each hold elements of a known type.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "entropy/census.hpp"
#include "layout/arrays.hpp"
#include "layout/header.hpp"

namespace voraz::layout {

// The compressor holds no more of a header than this. Past it, the data is sniffed.
inline constexpr std::size_t kMaxSurveyedHeader = std::size_t{16} << 20;

// What the caller says about the whole input. A type or fields override a header.
struct Hints {
  Element element = {};
  std::span<const std::uint64_t> shape = {};  // outermost first; its product need not be the size
  std::span<const Element> fields = {};       // if the input is an array of packed records
};

using entropy::Match;

// Lists ascending, disjoint matches, which may pass the end of the input. `contents` is null at
// first, and the call is repeated if a header is found later. The list must last until then.
using Matcher = std::function<std::span<const Match>(const Contents* contents)>;

// What is known about one block, by offsets within it.
struct Known {
  std::vector<Region> regions;  // of whole elements or records
  std::vector<Match> matches;
};

class Survey {
 public:
  explicit Survey(const Hints& hints, Matcher matcher = {}) { reset(hints, std::move(matcher)); }

  // Starts on another input, and keeps its memory.
  void reset(const Hints& hints, Matcher matcher = {});

  // Takes the next block. The regions' records stay valid until this is reset or destroyed.
  void next(entropy::Bytes block, Known& known);

  // Whether the input so far is the start of a header.
  [[nodiscard]] bool wants_header() const { return wants_header_; }

  // So that no later input without a header needs memory.
  void reserve() { regions_.reserve(1); }

 private:
  void read_header(entropy::Bytes block);
  void parse(std::span<const std::byte> seen);

  Matcher matcher_;
  std::span<const Match> matches_;
  bool wants_header_ = false;
  std::vector<std::byte> prefix_;
  std::vector<Region> regions_;
  std::vector<entropy::Field> fields_;
  std::uint64_t offset_ = 0;
  // Checkpoints of one model share their header, which is then parsed only once.
  Parsed parsed_;
  Detail parsed_detail_ = Detail::regions;
  std::vector<std::byte> parsed_bytes_;
};

}  // namespace voraz::layout
