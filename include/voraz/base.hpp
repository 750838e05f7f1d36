// A base is data that both the writer and the reader have, such as the model that a fine-tune was
// trained from. Only the differences from it are stored.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "voraz/export.h"

namespace voraz {

namespace api {
struct BaseAccess;
}

// Tensors are matched by name, type and shape, and data without a header by offset. A base may be
// plain or .vrz, and is only ever read. Copies share their state, and threads may share a Base.
class VORAZ_API Base {
 public:
  // A file, or a folder with all the files in and below it but the hidden ones.
  explicit Base(const std::filesystem::path& path);
  // Borrows the bytes, for as long as any copy is in use.
  explicit Base(std::span<const std::byte> bytes, std::string name = "a buffer");

  // The same base, for compressing the file at `input`. Where several files of a folder would do,
  // it takes the one whose path ends most like `input`. Restoring needs no such hint.
  [[nodiscard]] Base for_input(const std::filesystem::path& input) const;

  // What the compressed data records, so that errors can name it: the path as it was given.
  [[nodiscard]] const std::string& name() const noexcept;
  // Every file that may be read. None for a buffer.
  [[nodiscard]] std::vector<std::filesystem::path> files() const;

 private:
  friend struct api::BaseAccess;
  class State;
  std::shared_ptr<const State> state_;
};

}  // namespace voraz
