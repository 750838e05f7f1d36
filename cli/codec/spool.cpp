#include "codec/spool.hpp"

#include <unistd.h>

#include <cstdlib>
#include <string>
#include <vector>

#include "support/signals.hpp"

namespace voraz::cli {

Spool::Spool() {
  const char* chosen = std::getenv("TMPDIR");
  // /tmp is often held in memory.
  const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/var/tmp";
  const std::string name = "temporary copy in " + folder + " (set by TMPDIR)";
  std::string path = folder + "/voraz-XXXXXX";
  const SignalBlock block;
  Descriptor file(::mkstemp(path.data()), name, "create");
  ::unlink(path.c_str());
  file_ = std::make_shared<Descriptor>(std::move(file));
}

Sink Spool::sink() {
  return [this](std::span<const std::byte> bytes) {
    file_->write_all(bytes);
    size_ += bytes.size();
  };
}

ReadAt Spool::reader() const {
  return [file = file_](std::uint64_t offset, std::span<std::byte> buffer) {
    file->read_at(offset, buffer);
  };
}

void copy_all(const Source& source, const Sink& sink) {
  std::vector<std::byte> buffer(std::size_t{1} << 18);
  while (const std::size_t count = source(buffer)) sink(std::span(buffer).first(count));
}

}  // namespace voraz::cli
