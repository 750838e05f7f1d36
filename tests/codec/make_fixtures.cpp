// Writes the fixtures that do not exist yet.
#include <iostream>

#include "codec/blocks.hpp"
#include "codec/fixtures.hpp"
#include "codec/frames.hpp"
#include "codec/plain_decoder.hpp"
#include "codec/whimsical_encoder.hpp"

namespace voraz::test {
namespace {

void write_new(const std::filesystem::path& path, const Data& data) {
  if (std::filesystem::exists(path)) return;
  std::ofstream(path, std::ios::binary)
      .write(reinterpret_cast<const char*>(data.data()), static_cast<std::streamsize>(data.size()));
  std::cout << "wrote " << path.filename() << '\n';
}

Data frame_around(const Data& payload, const Data& restored, std::uint8_t version) {
  Data sizes;
  plain::append(sizes, restored.size() | payload.size() << 24, 6);
  const std::uint64_t checksum =
      plain::crc32c(restored + to_data(entropy::framing_of(payload, restored.size())) + Data(8) +
                    sizes + Data(version - 1, version));
  Data frame = Data{0x89, 'V', 'R', 'Z', version} + sizes;
  plain::append(frame, checksum, 4);
  Data index;
  plain::append(index, payload.size() | checksum << 32, 8);
  plain::append(index, restored.size(), 8);
  plain::append(index, plain::crc32c(index), 4);
  return frame + payload + index;
}

void make_fixtures() {
  const kernels::Kernels& set = kernels::choose("scalar");
  for (const Fixture& fixture : frame_fixtures()) {
    const std::uint8_t version = fixture.name.starts_with("v1") ? 1 : 2;
    if (fixture.name.find("whimsical") == std::string::npos) {
      const Base base = fixture.open_base();
      write_new(fixture.path(),
                pack(fixture.restored, {.format = version == 1 ? Format::vrz1 : Format::vrz,
                                        .element = fixture.element,
                                        .base = fixture.base.empty() ? nullptr : &base}));
      continue;
    }
    Whims whims = {std::stoul(fixture.name.substr(fixture.name.rfind('-') + 1)), version};
    if (version == 2) {
      whims.outermost = static_cast<entropy::RunKind>(whims.seed % 100);
      whims.padding = kFixturePadding;
    }
    const Data payload = encode_whimsically(set, fixture.restored, whims);
    write_new(fixture.path(), frame_around(payload, fixture.restored, version));
  }
  for (const Fixture& fixture : bare_fixtures()) {
    const entropy::SharedCode shared(code_for(fixture.restored));
    write_new(fixture.path(".table"), saved(shared.code));
    write_new(fixture.path(".block"),
              encode(set, fixture.restored, Edge::end, {.shared = &shared}));
  }
}

}  // namespace
}  // namespace voraz::test

int main() {
  try {
    voraz::test::make_fixtures();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
