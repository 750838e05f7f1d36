#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "support/descriptor.hpp"
#include "support/guard.hpp"

namespace voraz::cli {

class InputFile;

struct OutputOptions {
  bool overwrite = false;  // an existing file may be replaced
  bool durable = false;    // sync even if nothing is replaced, because the source is to be removed
  const InputFile* source = nullptr;  // what the output is made from
  bool copy_attributes = true;        // give the output the source's mode, owner and times
  bool sparse = false;  // leave holes for pages of zeros, unless it is written in place
};

// An output that appears whole or not at all. The bytes go to a private temporary file beside the
// target, which commit() renames, and which an exception or a fatal signal deletes. A symbolic link
// at the target is replaced, not followed.
//
// What cannot be renamed is written in place: "-" (standard output), names of open descriptors such
// as /dev/stdout, devices and FIFOs.
//
// Writes are not buffered, and failures throw FileError.
class OutputFile {
 public:
  explicit OutputFile(std::string path, const OutputOptions& options = {});
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  // For messages: the path, or "standard output".
  [[nodiscard]] const std::string& name() const noexcept { return file_.name(); }
  [[nodiscard]] bool is_terminal() const noexcept { return file_.is_terminal(); }
  [[nodiscard]] bool is_in_place() const noexcept { return temporary_.empty(); }

  void write(std::span<const std::byte> bytes);
  void write(std::string_view text) { write(std::as_bytes(std::span(text))); }
  // The bytes written so far, and whether a write has failed.
  [[nodiscard]] std::uint64_t size() const noexcept { return size_; }
  [[nodiscard]] bool has_failed() const noexcept { return failed_; }

  // Gives the file its name. If that replaces a file, or `durable` is set, the new file and its
  // folder are on the disk when this returns.
  void commit();

 private:
  void refuse_source(const struct stat& target) const;
  void create_temporary();
  void write_with_holes(std::span<const std::byte> bytes);
  void set_attributes() const;

  std::string path_;
  OutputOptions options_;
  OutputClaim claim_;
  std::optional<mode_t> replaced_mode_;
  std::string temporary_;
  Descriptor file_;
  std::uint64_t size_ = 0;
  std::uint64_t hole_ = 0;  // the zeros at the end, which the file does not have yet
  bool failed_ = false;
  bool committed_ = false;
};

// Writes a whole file through OutputFile, or standard output for "-".
void write_file(const std::string& path, std::string_view text, const OutputOptions& options = {});

// Creates the folder and any that lead to it, unless it exists. `durable` syncs their names.
void create_folder(const std::string& path, mode_t mode, bool durable);

// Whether the name is that of an output which is unfinished, or was when its program was killed.
bool is_temporary_name(std::string_view name);

}  // namespace voraz::cli
