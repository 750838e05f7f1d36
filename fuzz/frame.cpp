// Every reader of frames agrees with the plain decoder. Each input is tried as it is, and again
// with its checksums and index made right, so that mutations get past them.
#include "codec/frames.hpp"
#include "codec/plain_decoder.hpp"
#include "codecs.hpp"
#include "frame/checksum.hpp"
#include "frame/errors.hpp"
#include "gzip/reader.hpp"
#include "layout/header.hpp"
#include "voraz/archive.hpp"
#include "voraz/base.hpp"
#include "voraz/recover.hpp"

namespace voraz::fuzz {
namespace {

using frame::BlockHeader;

// That of the fixture with a base, which is among the seeds.
const Base& base() {
  static const Data bytes = test::sample("bf16", 3000);
  static const Base base(test::bytes(bytes));
  return base;
}

constexpr std::uint64_t kMaxSize = 2 * frame::kBlockSize;
// The plain decoder is too slow for more.
constexpr std::size_t kMaxPlainSize = 20000;

// Its blocks are left as they are: the block fuzzer has those.
Data with_right_base_record(Data file) {
  constexpr std::size_t kBodyStart = 15;
  const std::size_t size = load<std::uint32_t>(&file[7]) >> 8;
  if (kBodyStart + size + 4 > file.size()) return file;
  store(&file[11], plain::crc32c(test::part(file, kBodyStart, kBodyStart + size)));
  store(&file[kBodyStart + size], static_cast<std::uint32_t>(size));
  return file;
}

Data with_right_checksums(const Data& file) {
  if (file.size() > 15 && load<std::uint32_t>(&file[4]) == 0xFFFFFF02)
    return with_right_base_record(file);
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

// Parts of the data are what they are in the whole, and the tensors are those of its header.
void check_parts(const Archive& archive, const Data& whole) {
  const std::size_t offset = archive.compressed_size() * 7 % (whole.size() + 1);
  Data part(archive.compressed_size() % (whole.size() - offset + 1));
  archive.read(offset, std::as_writable_bytes(std::span(part)));
  require(part == test::part(whole, offset, offset + part.size()));

  const auto header = layout::parse_header(test::bytes(whole), layout::Detail::everything).header;
  const auto fits = [&](const Tensor& tensor) {
    return tensor.offset + tensor.size <= whole.size();
  };
  const std::vector<Shard>& shards = archive.shards();
  const bool is_listed = !shards.empty() && shards[0].offset == 0;
  require(is_listed == (header && std::ranges::all_of(header->contents.tensors, fits)));
  const auto same = [](const Tensor& a, const Tensor& b) {
    return a.name == b.name && a.offset == b.offset && a.size == b.size;
  };
  require(!is_listed ||
          std::ranges::equal(shards[0].contents.tensors, header->contents.tensors, same));
}

// With one byte spoilt in the first of two copies, the damage is reported and the second survives.
void check_recovery(const Data& sound, const Data& whole) {
  Data file = sound;
  file.resize(sound.size() - Archive(test::bytes(sound)).padding());
  const std::size_t frames_size = file.size();
  file.insert(file.end(), sound.begin(), sound.end());
  constexpr std::size_t kStart = frame::kMagic.size() + 1;
  file[kStart + plain::crc32c(sound) % (frames_size - kStart)] ^= 0x10;
  Data restored;
  const Recovery recovery =
      recover(test::reader_of(file), file.size(), test::append_to(restored), {.base = &base()});
  require(!recovery.warnings.empty() && restored.size() >= whole.size());
  require(std::equal(whole.rbegin(), whole.rend(), restored.rbegin()));
  require(!recovery.lost.empty() || (restored.size() == 2 * whole.size() &&
                                     std::equal(whole.begin(), whole.end(), restored.begin())));
}

void compare_readers(const Data& file) {
  const DecompressOptions capped = {.max_size = kMaxSize, .base = &base()};
  std::optional<Data> whole;
  const auto failure = test::kind_of([&] { whole = test::unpack(file, capped); });
  require(whole == attempt([&](Data& out) {
            decompress_stream(test::dribble(file, 999), test::append_to(out), capped);
          }));
  std::optional<Archive> archive;
  require(whole == attempt([&](Data& out) {
            archive.emplace(test::bytes(file), &base());
            if (!archive->warnings().empty()) throw Error(ErrorKind::damaged, "its index is bad");
            if (archive->size() > kMaxSize) frame::fail_limit(kMaxSize);
            archive->read(0, archive->size(), test::append_to(out));
          }));
  // Recovery restores sound data as it is, and never passes over damage in silence.
  Recovery recovery;
  const auto recovered = attempt([&](Data& out) {
    recovery = recover(test::reader_of(file), file.size(), test::append_to(out), capped);
  });
  const bool is_clean = recovered && recovery.lost.empty() && recovery.warnings.empty();
  require(whole ? is_clean && recovered == whole : !is_clean);
  if (whole) {
    check_parts(*archive, *whole);
    check_recovery(file, *whole);
  }
  const bool is_small = file.size() >= 15 && BlockHeader::read(&file[5]).size <= kMaxPlainSize;
  // The plain decoder takes only the base that is recorded.
  const bool has_base = whole && !archive->base_name().empty();
  if (is_small && !has_base && failure != ErrorKind::limit) {
    require(whole == plain::decode_file(file));
  }
}

}  // namespace
}  // namespace voraz::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const voraz::fuzz::Data file(data, data + size);
  if (voraz::gzip::is_gzip(voraz::test::bytes(file))) return 0;
  voraz::fuzz::compare_readers(file);
  const voraz::fuzz::Data repaired = voraz::fuzz::with_right_checksums(file);
  if (repaired != file) voraz::fuzz::compare_readers(repaired);
  return 0;
}
