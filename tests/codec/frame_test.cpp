#include <gtest/gtest.h>

#include "codec/frames.hpp"
#include "codec/plain_decoder.hpp"
#include "support/memory_limit.hpp"

namespace voraz::test {
namespace {

Data mixture() {
  return sample("text", 600001) + sample("bf16", 700000) + sample("zeros", kBlock) +
         sample("noise", 300000) + sample("f32", 500000);
}

TEST(Frame, MatchesTheSpecificationAroundTheBlockSize) {
  for (const std::size_t size : {std::size_t{0}, std::size_t{1}, kBlock - 1, kBlock, kBlock + 1}) {
    const Data data = sample("steep", size);
    const Data packed = pack(data);
    EXPECT_TRUE(plain::decode_file(packed) == data) << size;
    EXPECT_TRUE(plain::decode_file(pack(data, {Format::vrz1})) == data) << size;
    EXPECT_TRUE(unpack(packed) == data) << size;
    EXPECT_EQ(decompressed_size(bytes(packed)), size);
  }
}

TEST(Frame, ChecksumIsCrc32c) {
  EXPECT_EQ(plain::crc32c(to_data(std::string("123456789"))), 0xE3069283);
}

TEST(Frame, OverheadIsSmall) {
  EXPECT_LE(pack({}).size(), 32);
  EXPECT_LT(pack(Data(10'000'000)).size(), 1000);
  EXPECT_LT(pack(sample("noise", 4'000'000)).size(), 4'000'800);
}

TEST(Frame, BytesDoNotDependOnThreadsOrDelivery) {
  for (const Data& data : {mixture(), sample("dna", 2 * kBlock), Data()}) {
    for (const Format format : {Format::vrz, Format::gzip}) {
      const Data expected = pack(data, {.format = format});
      for (const unsigned threads : {1, 2, 5}) {
        const CompressOptions options = {.format = format, .threads = threads};
        Data in_memory(compress_bound(data.size(), format));
        in_memory.resize(
            compress(bytes(data), std::as_writable_bytes(std::span(in_memory)), options));
        EXPECT_TRUE(in_memory == expected);

        Data streamed;
        const Totals totals = compress_stream(dribble(data, 70000), append_to(streamed), options);
        EXPECT_TRUE(streamed == expected);
        EXPECT_EQ(totals.read, data.size());
        EXPECT_EQ(totals.written, expected.size());

        Data pushed;
        Compressor compressor(append_to(pushed), options);
        Random random(threads);
        for (auto rest = bytes(data); !rest.empty();) {
          const std::size_t size = std::min(rest.size(), random.below(3 * kBlock));
          compressor.write(rest.first(size));
          rest = rest.subspan(size);
        }
        compressor.finish();
        EXPECT_TRUE(pushed == expected);
      }
    }
  }
}

TEST(Frame, EveryReaderRestoresJoinedFrames) {
  const Data first = mixture();
  const Data second = sample("text", 999);
  const Data data = first + second;
  for (const Format format : {Format::vrz, Format::gzip}) {
    const Data packed = pack(first, {format}) + pack({}, {format}) + pack(second, {format});
    EXPECT_EQ(decompressed_size(bytes(packed)), data.size());
    for (const unsigned threads : {1, 3}) {
      EXPECT_TRUE(unpack(packed, {threads}) == data);
      Data exact(data.size());
      EXPECT_EQ(decompress(bytes(packed), std::as_writable_bytes(std::span(exact)), {threads}),
                data.size());
      EXPECT_TRUE(exact == data);
      Data streamed;
      EXPECT_EQ(decompress_stream(dribble(packed, 9000), append_to(streamed), {threads}).read,
                packed.size());
      EXPECT_TRUE(streamed == data);
    }
    Decompressor reader(dribble(packed, 50000));
    Data pulled;
    std::vector<std::byte> buffer(77777);
    while (const std::size_t size = reader.read(buffer)) append_to(pulled)({buffer.data(), size});
    EXPECT_TRUE(pulled == data);
    EXPECT_EQ(reader.read(buffer), 0);
  }
}

TEST(Frame, EveryReaderAcceptsZerosAtTheEndOnly) {
  // Among so many frames, some end in a zero of their own.
  for (std::size_t size = 0; size < 700; ++size) {
    const Data data(size, 'x');
    const std::size_t zeros = size == 0 ? 2 * kBlock + 5 : size % 14;
    const Data packed = pack(data) + Data(zeros);
    ASSERT_EQ(unpack(packed), data);
    Data streamed;
    ASSERT_EQ(decompress_stream(dribble(packed, 9999), append_to(streamed)).read, packed.size());
    const Archive archive(bytes(packed));
    ASSERT_TRUE(archive.size() == size && archive.padding() == zeros && archive.warnings().empty());
  }
  const Data split = pack({}) + Data(40) + pack({});
  EXPECT_EQ(kind_of([&] { unpack(split); }), ErrorKind::damaged);
  EXPECT_EQ(kind_of([&] { return Archive(bytes(split)); }), ErrorKind::damaged);
}

TEST(Frame, SaysItsVersionAndChecksIt) {
  for (const auto& [format, version] : {std::pair{Format::vrz1, 1U}, {Format::vrz, 2U}}) {
    Data packed = pack(sample("text", 999), {format});
    EXPECT_EQ(packed[4], version);
    EXPECT_EQ(Archive(bytes(packed)).format_version(), version);
    packed[4] ^= 3;
    EXPECT_EQ(kind_of([&] { unpack(packed); }), ErrorKind::damaged);
  }
  for (const int level : {0, 10}) {
    EXPECT_EQ(kind_of([&] { pack({}, {.level = level}); }), ErrorKind::invalid_argument);
  }
}

TEST(Frame, UsesFewerThreadsWhenMemoryIsShort) {
  const Data data(24 * kBlock, 'x');
  const MemoryLimit limit(90 << 20);
  if (!limit.applies()) GTEST_SKIP() << "memory cannot be limited here";
  EXPECT_TRUE(unpack(pack(data, {.threads = 24}), {.threads = 24}) == data);
}

TEST(Frame, CallersCanCapTheSize) {
  const Data data(3 * kBlock);
  for (const Format format : {Format::vrz, Format::gzip}) {
    const Data packed = pack(data, {format});
    EXPECT_TRUE(unpack(packed, {.max_size = data.size()}) == data);
    const DecompressOptions capped = {.max_size = data.size() - 1};
    Data out;
    EXPECT_EQ(kind_of([&] { unpack(packed, capped); }), ErrorKind::limit);
    EXPECT_EQ(kind_of([&] { decompressed_size(bytes(packed), capped); }), ErrorKind::limit);
    EXPECT_EQ(kind_of([&] { decompress_stream(dribble(packed, 999), append_to(out), capped); }),
              ErrorKind::limit);
    EXPECT_LT(out.size(), data.size());
  }
}

TEST(Frame, CallbackFailuresReachTheCaller) {
  const Data data = mixture();
  for (const unsigned threads : {1, 4}) {
    int calls = 0;
    const Sink failing_sink = [&](std::span<const std::byte>) {
      if (++calls == 3) throw std::domain_error("disk full");
    };
    EXPECT_THROW(compress_stream(dribble(data, kBlock), failing_sink, {.threads = threads}),
                 std::domain_error);
    EXPECT_EQ(calls, 3);

    const Source failing_source = [&, source = dribble(data, kBlock)](std::span<std::byte> buffer) {
      if (++calls == 12) throw std::domain_error("unplugged");
      return source(buffer);
    };
    Data out;
    EXPECT_THROW(compress_stream(failing_source, append_to(out), {.threads = threads}),
                 std::domain_error);
    EXPECT_EQ(kind_of([&] { unpack(out); }), ErrorKind::truncated);
  }
}

TEST(Frame, CompressorCannotGoOnAfterAFailureOrItsEnd) {
  Compressor failed([](std::span<const std::byte>) { throw std::domain_error("disk full"); });
  EXPECT_THROW(failed.write(bytes(Data(kBlock))), std::domain_error);
  EXPECT_EQ(kind_of([&] { failed.finish(); }), ErrorKind::invalid_argument);

  Data out;
  Compressor finished(append_to(out));
  finished.finish();
  EXPECT_EQ(kind_of([&] { finished.write(bytes(Data(1))); }), ErrorKind::invalid_argument);
}

}  // namespace
}  // namespace voraz::test
