#pragma once

#include <cstdint>
#include <memory>

#include "support/descriptor.hpp"
#include "voraz/archive.hpp"

namespace voraz::cli {

// A copy of a stream, to be read in any order. It is a file without a name under $TMPDIR, which
// vanishes however the program ends.
class Spool {
 public:
  Spool();

  // Appends, for as long as the spool exists.
  [[nodiscard]] Sink sink();
  // Keeps the file open.
  [[nodiscard]] ReadAt reader() const;
  [[nodiscard]] std::uint64_t size() const noexcept { return size_; }

 private:
  std::shared_ptr<Descriptor> file_;
  std::uint64_t size_ = 0;
};

void copy_all(const Source& source, const Sink& sink);

}  // namespace voraz::cli
