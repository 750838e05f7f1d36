// What a frame says about the base that it was compressed against.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frame/format.hpp"

namespace voraz::frame {

struct BaseRecord {
  // Enough to pick a file among those that the reader is given. The blocks' checksums decide
  // whether it is the right one.
  struct File {
    std::uint64_t size = 0;
    std::uint32_t fingerprint = 0;
    std::string name;  // within the folder, and empty if the base is one file
  };

  // The record starts like a block header of this size, whose payload is the body. It ends with
  // the body's size again, so that a reader coming from the end can step back over it.
  static constexpr std::uint32_t kMarker = 0xFFFFFF;
  static constexpr std::size_t kClosingSize = 4;
  static constexpr std::size_t kMaxNameSize = 255;
  static constexpr std::size_t kMaxFileSize = 8 + 4 + 1 + kMaxNameSize;
  // The most that a record of so many files can take.
  static constexpr std::size_t bound(std::size_t files) {
    return BlockHeader::kSize + 1 + kMaxNameSize + files * kMaxFileSize + kClosingSize;
  }

  // The end of a name that is too long to record.
  static std::string_view fit(std::string_view name);

  // `rest` is all of the record after its header.
  static bool is_intact(const BlockHeader& header, Bytes rest);
  static std::optional<BaseRecord> read(const BlockHeader& header, Bytes rest);
  void append_to(std::vector<Byte>& output) const;

  std::string name;
  std::vector<File> files;  // numbered as in the runs
};

}  // namespace voraz::frame
