// Every reader of frames agrees with the plain decoder. Each input is tried as it is, and again
// with its checksums and index made right, so that mutations get past them.
#include "codec/frames.hpp"
#include "codec/plain_decoder.hpp"
#include "codecs.hpp"
#include "frame/checksum.hpp"
#include "frame/errors.hpp"
#include "gzip/reader.hpp"
#include "voraz/archive.hpp"
#include "voraz/base.hpp"
#include "voraz/recover.hpp"

namespace voraz::fuzz {
namespace {

using frame::BlockHeader;

// Any base will do to reach the runs that use one.
const Base& base() {
  static const Data bytes = test::sample("f32", 4000);
  static const Base base(test::bytes(bytes));
  return base;
}

constexpr std::uint64_t kMaxSize = 2 * frame::kBlockSize;
// The plain decoder is too slow for more.
constexpr std::size_t kMaxPlainSize = 20000;

Data with_right_checksums(const Data& file) {
  const Byte version = file.size() > 4 && file[4] == 1 ? 1 : 2;
  Data repaired(frame::kMagic.begin(), frame::kMagic.end());
  repaired.push_back(version);
  Data index;
  std::uint64_t total = 0;
  for (std::uint64_t number = 0; number < 2 && repaired.size() + BlockHeader::kSize <= file.size();
       ++number) {
    const std::size_t at = repaired.size();
    BlockHeader header = BlockHeader::read(&file[at]);
    const auto rest = std::span(file).subspan(at + BlockHeader::kSize);
    if (header.size > frame::kBlockSize || header.payload_size > rest.size()) break;
    const Data payload = test::to_data(rest.first(header.payload_size));
    entropy::Context context = {.version = version};
    Data restored(header.size);
    if (header.is_possible(false)) {
      entropy::BlockDecoder decoder(context, payload, restored);
      while (!decoder.next().empty()) {
      }
    }
    header.checksum = frame::Checksum()
                          .add(restored)
                          .add(entropy::framing_of(payload, header.size))
                          .add(number)
                          .add({&file[at], BlockHeader::kSizesSize})
                          .add({&version, version > 1 ? 1U : 0U})
                          .value();
    repaired.resize(at + BlockHeader::kSize);
    header.write(&repaired[at]);
    repaired.insert(repaired.end(), payload.begin(), payload.end());
    if (header.size > 0) plain::append(index, header.index_entry(), 8);
    total += header.size;
    if (header.size < frame::kBlockSize) break;
  }
  plain::append(index, total, 8);
  plain::append(index, plain::crc32c(index), 4);
  repaired.insert(repaired.end(), index.begin(), index.end());
  return repaired;
}

template <class Read>
std::optional<Data> attempt(Read&& read) {
  Data restored;
  return test::error_of([&] { read(restored); }) ? std::nullopt : std::optional(restored);
}

void compare_readers(const Data& file) {
  const DecompressOptions capped = {.max_size = kMaxSize, .base = &base()};
  const auto whole = attempt([&](Data& out) { out = test::unpack(file, capped); });
  require(whole == attempt([&](Data& out) {
            decompress_stream(test::dribble(file, 999), test::append_to(out), capped);
          }));
  require(whole == attempt([&](Data& out) {
            const Archive archive(test::bytes(file), &base());
            if (!archive.warnings().empty()) throw Error(ErrorKind::damaged, "its index is bad");
            if (archive.size() > kMaxSize) frame::fail_limit(kMaxSize);
            archive.read(0, archive.size(), test::append_to(out));
            for (const Tensor& tensor : archive.contents().tensors)
              require(tensor.offset + tensor.size <= out.size());
          }));
  // Recovery restores sound data as it is, and never passes over damage in silence.
  Recovery recovery;
  const auto recovered = attempt([&](Data& out) {
    recovery = recover(test::reader_of(file), file.size(), test::append_to(out), capped);
  });
  const bool is_clean = recovered && recovery.lost.empty() && recovery.warnings.empty();
  require(whole ? is_clean && recovered == whole : !is_clean);
  const bool is_small = file.size() >= 15 && BlockHeader::read(&file[5]).size <= kMaxPlainSize;
  // The plain decoder takes only the base that is recorded.
  const bool has_base = whole && !Archive(test::bytes(file)).base_name().empty();
  if (is_small && !has_base &&
      test::kind_of([&] { test::unpack(file, capped); }) != ErrorKind::limit) {
    require(whole == plain::decode_file(file));
  }
}

}  // namespace
}  // namespace voraz::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const voraz::fuzz::Data file(data, data + size);
  if (voraz::gzip::is_gzip(voraz::test::bytes(file))) return 0;
  voraz::fuzz::compare_readers(file);
  voraz::fuzz::compare_readers(voraz::fuzz::with_right_checksums(file));
  return 0;
}
