// All that the coding of a block depends on, besides its bytes. Each thread has its own.
#pragma once

#include <cstddef>
#include <cstdint>

#include "entropy/scratch.hpp"

namespace voraz::entropy {

inline constexpr unsigned kLatestVersion = 2;

enum class Effort : Byte { fast, normal, best };

// A position in a base, which is one file or several. The frame says which file has each number.
struct BasePlace {
  std::uint32_t file = 0;    // below 2^28
  std::uint64_t offset = 0;  // below 2^56

  friend bool operator==(const BasePlace&, const BasePlace&) = default;
};

inline constexpr std::size_t kMaxBaseFetch = std::size_t{128} << 10;

// Earlier data that runs may be coded against.
class BaseBytes {
 public:
  // Gives `size` bytes, at most kMaxBaseFetch, either where they lie or copied into `room`. They
  // stay valid until the next call. Null if the base has no such bytes; what it throws passes
  // through the coder.
  virtual const Byte* fetch(BasePlace place, std::size_t size, Byte* room) = 0;

 protected:
  ~BaseBytes() = default;
};

struct Context {
  const kernels::Kernels* kernels = &kernels::active();
  unsigned version = 1;  // the format to write, or that the payload claims
  Effort effort = Effort::normal;
  BaseBytes* base = nullptr;
  Scratch scratch = {};
};

}  // namespace voraz::entropy
