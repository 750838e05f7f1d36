// The files of a base, and what is known about them. Any number of threads may share them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "frame/base_record.hpp"
#include "frame/index.hpp"

namespace voraz::frame {

// A file or buffer, plain or .vrz. Each fact about it is worked out when it is first wanted, and
// the file is not kept open: a folder may have more files than a process may open.
class BaseFile {
 public:
  struct Form {
    std::uint64_t size = 0;      // restored
    std::optional<Index> index;  // if it is .vrz
  };

  BaseFile(std::filesystem::path file_path, std::string file_name, std::uint64_t size);
  explicit BaseFile(Bytes bytes);

  // Throws if it cannot serve as a base.
  [[nodiscard]] const Form& form() const;
  [[nodiscard]] bool is_usable() const;
  [[nodiscard]] std::uint32_t fingerprint() const;
  [[nodiscard]] const std::vector<Shard>& shards() const;

  // Reads the bytes as they are stored. It holds the file open.
  [[nodiscard]] ReadAt open() const;

  const std::filesystem::path path;  // empty for a buffer
  const std::string name;            // as in a BaseRecord
  const Bytes memory;
  const std::uint64_t stored_size;

 private:
  template <class Fact, class Compute>
  const Fact& remembered(std::optional<Fact>& fact, Compute compute) const;

  mutable std::recursive_mutex mutex_;
  mutable std::optional<Form> form_;
  mutable std::optional<std::uint32_t> fingerprint_;
  mutable std::optional<std::vector<Shard>> shards_;
};

struct BaseFiles {
  explicit BaseFiles(const std::filesystem::path& path);
  BaseFiles(Bytes memory, std::string buffer_name);

  // The likeliest file to be the one that was recorded, or null.
  [[nodiscard]] const BaseFile* find(const BaseRecord& record,
                                     const BaseRecord::File& wanted) const;

  [[nodiscard]] std::uint64_t stored_size() const;

  std::string name;
  bool is_folder = false;
  std::vector<std::unique_ptr<const BaseFile>> files;  // by name
};

// A file keeps its name in a base, whether or not it has been compressed.
std::string_view without_suffix(std::string_view path);

}  // namespace voraz::frame
