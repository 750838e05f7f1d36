#include "voraz/archive.hpp"

#include <gtest/gtest.h>

#include "codec/frames.hpp"
#include "support/tensor_files.hpp"

namespace voraz::test {
namespace {

std::string text(const Data& data) { return {data.begin(), data.end()}; }

TEST(Archive, ReadsAnyRangeAcrossFrames) {
  const Data first = sample("drifting", 2 * kBlock);
  const Data second = sample("f32", kBlock + 12345);
  const Data data = first + second;
  const Data packed = pack(first) + pack({}) + pack(second);
  const Archive archive(bytes(packed));
  EXPECT_EQ(archive.size(), data.size());
  EXPECT_EQ(archive.frame_count(), 3);
  EXPECT_EQ(archive.block_count(), 4);

  const std::size_t cuts[] = {0, 1, kBlock - 1, kBlock, 2 * kBlock, 2 * kBlock + 7, data.size()};
  for (const std::size_t from : cuts) {
    for (const std::size_t to : cuts) {
      if (to < from) continue;
      const Data expected = to_data(std::span(data).subspan(from, to - from));
      Data in_memory(to - from);
      archive.read(from, std::as_writable_bytes(std::span(in_memory)), 1 + to % 3);
      Data streamed;
      archive.read(from, to - from, append_to(streamed), 1 + from % 3);
      ASSERT_TRUE(in_memory == expected && streamed == expected) << from << " " << to;
    }
  }
  Data unused;
  EXPECT_EQ(kind_of([&] { archive.read(data.size(), 1, append_to(unused)); }),
            ErrorKind::not_found);
  EXPECT_EQ(kind_of([&] { archive.read(2, UINT64_MAX, append_to(unused)); }), ErrorKind::not_found);
}

TEST(Archive, ReadsOnlyTheBlocksOfATensor) {
  const Data small = sample("f32", 400);
  const Data packed =
      pack(to_data(safetensors_file({{"a", "BF16", {4 * kBlock}, text(sample("bf16", 8 * kBlock))},
                                     {"b", "F32", {10, 10}, text(small)}})));
  std::size_t touched = 0;
  const Archive archive(
      [&](std::uint64_t offset, std::span<std::byte> buffer) {
        std::copy_n(bytes(packed).subspan(offset).begin(), buffer.size(), buffer.begin());
        touched += buffer.size();
      },
      packed.size());
  const Tensor& tensor = archive.tensor("b");
  EXPECT_EQ(tensor.shape, (std::vector<std::uint64_t>{10, 10}));
  Data restored;
  archive.read(tensor.offset, tensor.size, append_to(restored));
  EXPECT_EQ(restored, small);
  EXPECT_LT(touched, kBlock);
  EXPECT_EQ(kind_of([&] { return archive.tensor("c"); }), ErrorKind::not_found);
}

TEST(Archive, ListsTheTensorsOfEveryShard) {
  const Data first = to_data(safetensors_file({{"a", "U8", {3}, "abc"}, {"both", "U8", {1}, "1"}}));
  const Data second = to_data(safetensors_file({{"both", "U8", {1}, "2"}, {"b", "U8", {2}, "de"}}));
  const Data notes = sample("text", 99);
  // A shard may share its frame, or span several.
  for (const Data& packed :
       {pack(first) + pack(second), pack(first + second),
        pack(notes) + pack(part(first, 0, 20)) + pack(part(first, 20, first.size())) + pack(notes) +
            pack(second)}) {
    const Archive archive(bytes(packed));
    EXPECT_EQ(archive.shards().size(), 2);
    EXPECT_EQ(archive.contents().tensors.size(), 4);
    Data restored;
    for (const char* name : {"a", "b"}) {
      archive.read(archive.tensor(name).offset, archive.tensor(name).size, append_to(restored));
    }
    EXPECT_EQ(text(restored), "abcde");
    EXPECT_EQ(kind_of([&] { return archive.tensor("both"); }), ErrorKind::bad_input);
  }

  // A damaged header withholds nothing from another shard, but the list would be short.
  Data damaged = pack(first) + pack(second);
  damaged[pack(first).size() + 20] ^= 1;
  const Archive archive(bytes(damaged));
  EXPECT_EQ(archive.tensor("a").size, 3);
  EXPECT_EQ(kind_of([&] { return archive.tensor("b"); }), ErrorKind::damaged);
  EXPECT_EQ(kind_of([&] { return archive.contents(); }), ErrorKind::damaged);
}

TEST(Archive, HeaderThatLiesIsPlainData) {
  std::string file = safetensors_file({{"a", "F32", {50000}, text(sample("text", 200000))}});
  file.resize(150001);
  const Data packed = pack(to_data(file));
  EXPECT_TRUE(unpack(packed) == to_data(file));
  EXPECT_TRUE(Archive(bytes(packed)).contents().tensors.empty());
}

TEST(Archive, RefusesWhatHasNoIndex) {
  const Data gzip = pack(Data(9), {Format::gzip});
  EXPECT_EQ(kind_of([&] { return Archive(bytes(gzip)); }), ErrorKind::foreign);
  EXPECT_EQ(kind_of([] { return Archive(std::filesystem::path("no/such/file")); }), ErrorKind::io);
}

}  // namespace
}  // namespace voraz::test
