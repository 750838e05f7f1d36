// Random access to .vrz data. A read decodes and verifies only the blocks that it touches.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "voraz/compress.hpp"
#include "voraz/export.h"

namespace voraz {

struct Tensor {
  std::string name;  // as the file has it, control characters included; "array" for .npy
  std::string type;  // in its format's own words: "BF16", "<f8", "Q4_K"
  std::vector<std::uint64_t> shape;  // as NumPy would give it
  std::uint64_t offset = 0;          // in the restored data
  std::uint64_t size = 0;            // in bytes
};

// What the header of a safetensors, .npy or GGUF file declares.
struct Contents {
  std::string format;           // "safetensors", "npy", "gguf", or empty for any other data
  std::vector<Tensor> tensors;  // by ascending offset
  // The __metadata__ of a safetensors file. A column-major .npy has "fortran_order": "True".
  std::map<std::string, std::string> metadata;
};

// One file with a header, among those whose joined bytes are the restored data.
struct Shard {
  std::uint64_t offset = 0;  // of its header
  Contents contents;         // whose offsets count from the start of all the restored data
};

// Fills the whole buffer from the given offset, or throws.
using ReadAt = std::function<void(std::uint64_t offset, std::span<std::byte> buffer)>;

// Any number of threads may share an Archive, provided that its ReadAt allows it.
class VORAZ_API Archive {
 public:
  // Each reads and checks the index. Data that is not .vrz, gzip included, is ErrorKind::foreign.
  // If an index is damaged or cut short, the blocks are found one by one, with a warning.
  explicit Archive(const std::filesystem::path& path);
  explicit Archive(std::span<const std::byte> compressed);  // borrows the bytes
  Archive(ReadAt read_at, std::uint64_t compressed_size);
  // The same for data that may need a base. `base` may be null, and is copied.
  Archive(const std::filesystem::path& path, const Base* base);
  Archive(std::span<const std::byte> compressed, const Base* base);
  Archive(ReadAt read_at, std::uint64_t compressed_size, const Base* base);
  Archive(Archive&&) noexcept;
  Archive& operator=(Archive&&) noexcept;
  ~Archive();

  [[nodiscard]] std::uint64_t size() const noexcept;  // of the restored data
  [[nodiscard]] std::uint64_t compressed_size() const noexcept;
  [[nodiscard]] std::uint64_t frame_count() const noexcept;
  [[nodiscard]] std::uint64_t block_count() const noexcept;
  [[nodiscard]] std::uint64_t padding() const noexcept;    // the zeros after the last frame
  [[nodiscard]] unsigned format_version() const noexcept;  // the highest among the frames
  // Of the base that the data was compressed against, or empty. Several are joined by ", ".
  [[nodiscard]] const std::string& base_name() const noexcept;
  // Damage that was worked around on opening.
  [[nodiscard]] const std::vector<std::string>& warnings() const noexcept;

  // A range that passes the end is ErrorKind::not_found. `threads` = 0 means every usable core.
  void read(std::uint64_t offset, std::span<std::byte> output, unsigned threads = 1) const;
  void read(std::uint64_t offset, std::uint64_t length, const Sink& sink,
            unsigned threads = 1) const;

  // These decode the headers in the restored data on first use. They need the base only if a
  // header was itself stored as a difference.
  [[nodiscard]] const std::vector<Shard>& shards() const;
  // The tensors and metadata of all shards, in the format of the first.
  [[nodiscard]] const Contents& contents() const;
  // An unknown name is ErrorKind::not_found, and one in several shards ErrorKind::bad_input.
  [[nodiscard]] const Tensor& tensor(std::string_view name) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace voraz
