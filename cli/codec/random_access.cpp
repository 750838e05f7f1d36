#include "codec/random_access.hpp"

#include <unistd.h>

#include <cstdlib>
#include <memory>
#include <string>

#include "codec/streams.hpp"
#include "support/descriptor.hpp"
#include "support/signals.hpp"

namespace voraz::cli {
namespace {

// A file without a name, which vanishes however the program ends.
class Spool {
 public:
  void append(std::span<const std::byte> bytes) {
    file_->write_all(bytes);
    size_ += bytes.size();
  }

  [[nodiscard]] Archive archive() const {
    return {[file = file_](std::uint64_t offset, std::span<std::byte> buffer) {
              file->read_at(offset, buffer);
            },
            size_};
  }

 private:
  static Descriptor create() {
    const char* chosen = std::getenv("TMPDIR");
    // /tmp is often held in memory.
    const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/var/tmp";
    const std::string name = "temporary copy in " + folder + " (set by TMPDIR)";
    std::string path = folder + "/voraz-XXXXXX";
    const SignalBlock block;
    Descriptor file(::mkstemp(path.data()), name, "create");
    ::unlink(path.c_str());
    return file;
  }

  std::shared_ptr<Descriptor> file_ = std::make_shared<Descriptor>(create());
  std::uint64_t size_ = 0;
};

// Only a hint, which spares a large .tar.gz the copy. The library reads the headers.
constexpr std::size_t kHintSize = 9;
bool may_hold_tensors(std::string_view start) {
  // safetensors opens with the length of its header, in 64 bits of which the top 32 are zero.
  const bool safetensors = start.size() == kHintSize &&
                           start.substr(4, 4) == std::string_view("\0\0\0\0", 4) &&
                           start.back() != '\0';
  return safetensors || start.starts_with("\x93NUMPY") || start.starts_with("GGUF");
}

OpenedInput copy_vrz(const Source& source, const DecompressOptions& options) {
  Spool spool;
  const auto copying = [&](std::span<std::byte> buffer) {
    const std::size_t count = source(buffer);
    spool.append(buffer.first(count));
    return count;
  };
  // Decoding on the way stops foreign or damaged data before it can fill the disk.
  const Totals totals = decompress_stream(copying, discard, options);
  return {Format::vrz, totals.read, totals.written, spool.archive()};
}

OpenedInput convert_gzip(const Source& source, const DecompressOptions& options) {
  OpenedInput opened = {Format::gzip, 0, 0, std::nullopt};
  Decompressor reader(
      [&](std::span<std::byte> buffer) {
        const std::size_t count = source(buffer);
        opened.compressed_size += count;
        return count;
      },
      options);

  std::vector<std::byte> buffer(std::size_t{1} << 18);
  std::size_t count = reader.read(buffer);
  const std::string_view start(reinterpret_cast<const char*>(buffer.data()), count);
  const auto copy_all = [&](const Sink& sink) {
    for (; count > 0; count = reader.read(buffer)) {
      sink(std::span(buffer).first(count));
      opened.size += count;
    }
  };
  if (!may_hold_tensors(start.substr(0, kHintSize))) {
    copy_all(discard);
    return opened;
  }
  Spool spool;
  Compressor writer([&](std::span<const std::byte> bytes) { spool.append(bytes); });
  copy_all([&](std::span<const std::byte> bytes) { writer.write(bytes); });
  writer.finish();
  opened.archive = spool.archive();
  return opened;
}

}  // namespace

bool has_index(InputFile& input) { return input.size() && !is_gzip(input); }

Archive open_archive(const InputFile& input) {
  return {[&input](std::uint64_t offset, std::span<std::byte> buffer) {
            input.read_at(offset, buffer);
          },
          input.size().value_or(0)};
}

OpenedInput open_for_tensors(InputFile& input, const Settings& settings) {
  if (has_index(input)) {
    Archive archive = open_archive(input);
    return {Format::vrz, archive.compressed_size(), archive.size(), std::move(archive)};
  }
  const auto copy = is_gzip(input) ? convert_gzip : copy_vrz;
  Progress progress = reading_progress(input, settings);
  return copy(source_of(input, progress), settings.decompress_options());
}

}  // namespace voraz::cli
