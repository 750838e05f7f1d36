// The library's options borrow their shape, fields and base. These keep them alive.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "buffers.hpp"
#include "voraz/base.hpp"
#include "voraz/compress.hpp"

namespace voraz::python {

// Copy and destroy these with the GIL held.
struct HeldBase {
  std::shared_ptr<const Input> bytes;  // none for a file or folder
  Base base;
};

using OptionalBase = std::optional<HeldBase>;

inline const Base* pointer_to(const OptionalBase& held) { return held ? &held->base : nullptr; }

struct Compressing {
  Format format;
  Element element;
  std::vector<std::uint64_t> shape;
  std::vector<Element> fields;
  unsigned threads;
  int level;
  OptionalBase base;

  [[nodiscard]] CompressOptions options() const {
    CompressOptions result{format, element, threads, level};
    result.shape = shape;
    result.fields = fields;
    result.base = pointer_to(base);
    return result;
  }
};

struct Restoring {
  unsigned threads;
  std::uint64_t max_size;
  OptionalBase base;

  [[nodiscard]] DecompressOptions options() const { return {threads, max_size, pointer_to(base)}; }
};

}  // namespace voraz::python
