// One thread's access to the bytes of a base, in memory that does not grow with it.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "entropy/context.hpp"
#include "frame/base_files.hpp"

namespace voraz::frame {

// Reads any of a base's files as restored. The files must outlive it.
class BaseFileReader {
 public:
  // The bytes, which the file must have, either where they lie or copied into `room`. They stay
  // valid until the next call.
  const Byte* fetch(const BaseFile& file, std::uint64_t offset, std::size_t size, Byte* room);

 private:
  struct Decoded {
    const IndexedBlock* block = nullptr;
    Buffer buffer;
  };

  const Byte* decoded(const Index& index, const IndexedBlock& block);

  const BaseFile* file_ = nullptr;
  const Index* index_ = nullptr;
  ReadAt read_at_;
  entropy::Context context_;
  Buffer stored_;
  // The most recently used comes first. A block of input overlaps two blocks of a .vrz base, and
  // small tensors beside a large one may come from elsewhere.
  std::array<Decoded, 4> recent_;
};

// Finds the files that a frame's runs name by number.
class BaseReader final : public entropy::BaseBytes {
 public:
  // Starts a block. `given` is null if the caller has no base.
  void bind(const std::shared_ptr<const BaseRecord>& record,
            const std::shared_ptr<const BaseFiles>& given);

  const Byte* fetch(entropy::BasePlace place, std::size_t size, Byte* room) override;

  [[nodiscard]] bool was_used() const { return last_file_.has_value(); }
  // For a block that is as it was written, and has been restored wrongly.
  [[noreturn]] void fail_wrong_base() const;

 private:
  [[noreturn]] void fail(const std::string& fault) const;

  std::shared_ptr<const BaseRecord> record_;
  std::shared_ptr<const BaseFiles> given_;
  std::vector<const BaseFile*> found_;  // by number, and null until wanted
  std::optional<std::uint32_t> last_file_;
  std::optional<BaseFileReader> reader_;
};

// Says that the fault lies with the base, and not with the data that needs it.
[[noreturn]] void fail_unusable_base(const BaseFile& file, const Error& cause);

}  // namespace voraz::frame
