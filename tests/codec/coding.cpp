#include "codec/coding.hpp"

#include <stdexcept>

#include "layout/stretches.hpp"

namespace voraz::test {
namespace {

// Gives bytes where they lie and by copy in turn, as the coder must take either.
class FilesInMemory final : public entropy::BaseBytes {
 public:
  explicit FilesInMemory(const std::vector<Data>& files) : files_(files) {}

  const Byte* fetch(entropy::BasePlace place, std::size_t size, Byte* room) override {
    if (place.file >= files_.size() || place.offset + size > files_[place.file].size()) {
      return nullptr;
    }
    const Byte* const bytes = files_[place.file].data() + place.offset;
    copies_ = !copies_;
    return copies_ ? std::copy_n(bytes, size, room) - size : bytes;
  }

 private:
  const std::vector<Data>& files_;
  bool copies_ = false;
};

void check(entropy::BlockChecksum& piecewise, entropy::Bytes block) {
  if (piecewise.finish() != entropy::BlockChecksum(block).finish()) {
    throw std::logic_error("the checksum does not cover the block");
  }
}

}  // namespace

std::size_t encode_into(const kernels::Kernels& set, entropy::Bytes input, Byte* output,
                        const Coding& coding) {
  FilesInMemory base(coding.base);
  entropy::Context context = {&set, coding.version, coding.effort, &base};
  if (coding.shared != nullptr) return encode_block(context, input, *coding.shared, output);

  layout::Known known;
  layout::Survey survey(coding.hints);
  survey.next(input, known);
  if (!coding.base.empty())
    known.matches = {{0, std::min(input.size(), coding.base[0].size()), {}}};
  std::vector<entropy::Stretch> stretches;
  layout::plan_stretches(context, input, known, stretches);
  entropy::BlockChecksum checksum(input);
  const std::size_t size = encode_block(context, input, stretches, output, &checksum);
  check(checksum, input);
  return size;
}

std::optional<Data> decode_into(const kernels::Kernels& set, entropy::Bytes payload,
                                std::span<Byte> output, const Coding& coding) {
  FilesInMemory base(coding.base);
  entropy::Context context = {.kernels = &set, .version = coding.version, .base = &base};
  entropy::BlockChecksum checksum(output);
  entropy::BlockDecoder decoder(context, payload, output, coding.shared, &checksum);
  while (!decoder.next().empty()) {
  }
  if (!decoder.succeeded()) return std::nullopt;
  check(checksum, output);
  return to_data(output);
}

}  // namespace voraz::test
