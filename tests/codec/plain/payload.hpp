#pragma once

#include <deque>

#include "codec/plain/tables.hpp"

namespace voraz::plain {

// The sections of a payload that is shorter than its block, and the runs in them.
class Payload {
 public:
  struct Setting {
    unsigned version = 1;
    Lengths shared = {};
    std::vector<const Data*> base = {};  // by number; null for a file that was not given
    std::set<int>* kinds = nullptr;
  };

  Payload(Data payload, Setting setting);

  Data decode(std::size_t size);

  Data framing;  // the descriptors and the footer

 private:
  using Lane = std::deque<std::uint8_t>;

  Data sequence(std::size_t size, std::size_t depth);
  Data run(int kind, std::size_t n, std::size_t depth);

  // codes.cpp
  Data streams(const Lengths& lengths, std::size_t n);
  Data read_lanes(const Lengths& lengths, std::size_t n, std::size_t together);
  Data lanes(const Tier& tier, std::size_t e, std::size_t n, std::size_t depth);
  Data short_lanes(std::size_t n, std::size_t depth);
  Data flat(std::size_t n, std::size_t depth);
  static void push(Lane& lane, std::uint64_t value, int bits);

  // transforms.cpp
  Data masked(std::size_t width, std::size_t n, std::size_t depth);
  Data planes(std::size_t n, std::size_t depth);
  Data peeled(std::size_t n, std::size_t depth);
  Data floats(std::size_t n, std::size_t depth);
  Data predicted(std::size_t n, std::size_t depth);
  Data based(std::size_t n, std::size_t depth);
  Data records(std::size_t n, std::size_t depth);

  Setting setting_;
  Cursor descriptors_;
  Cursor words_;
  Data raw_;
  std::vector<Lane> lanes_;
};

// Value j * size + i is the j-th field of byte i.
Data spread(const Data& bytes, unsigned bits);

inline constexpr std::size_t kFullBlock = 524288;

}  // namespace voraz::plain
