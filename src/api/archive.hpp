// What the C++ and C archives have in common.
#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <string>

#include "api/catalogue.hpp"
#include "frame/indexed_reader.hpp"
#include "system/file.hpp"
#include "voraz/archive.hpp"

namespace voraz::api {

class OpenArchive : public frame::IndexedReader {
 public:
  OpenArchive(const ReadAt& read_at, std::uint64_t size, const Base* base);
  OpenArchive(const std::filesystem::path& path, const Base* base);
  OpenArchive(frame::Bytes compressed, const Base* base);

  // Decodes the headers on first use.
  [[nodiscard]] const Catalogue& catalogue() const;

  const std::uint64_t compressed_size;
  unsigned format_version = 0;
  std::string base_name;

 private:
  OpenArchive(const std::shared_ptr<const file::Reader>& file, const Base* base);

  mutable std::mutex mutex_;
  mutable std::optional<Catalogue> catalogue_;
};

}  // namespace voraz::api
