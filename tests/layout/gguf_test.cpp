#include <gtest/gtest.h>

#include <map>

#include "layout/parsing.hpp"
#include "support/tensor_files.hpp"

namespace voraz::test {
namespace {

using Gguf = GgufBuilder;

TEST(Gguf, ReadsEitherVersionInEitherByteOrder) {
  for (const ByteOrder order : {ByteOrder::little, ByteOrder::big}) {
    for (const std::uint32_t version : {2, 3}) {
      Gguf gguf(order, version);
      const std::string words = gguf.array(Gguf::kString, 2, gguf.string("a") + gguf.string(""));
      gguf.pair("nested", Gguf::kArray,
                gguf.array(Gguf::kArray, 2, words + gguf.array(Gguf::kUint16, 2, "1122")));
      gguf.tensor("half", Gguf::kF16, {2, 3}, "aabbccddeeff");
      gguf.tensor("quantised", Gguf::kQ4K, {2, 256}, std::string(288, 'q'));
      const std::string file = gguf.file();

      const layout::Header header = header_of(file);
      EXPECT_EQ(header.contents.format, "gguf");
      ASSERT_EQ(header.contents.tensors.size(), 2);
      EXPECT_EQ(header.contents.tensors[0].shape, (Shape{2, 3}));
      EXPECT_EQ(bytes_of(header.contents.tensors[0], file), "aabbccddeeff");
      EXPECT_EQ(header.regions[0].element, (Element{ElementType::float16, order}));
      EXPECT_EQ(header.contents.tensors[1].type, "Q4_K");
      EXPECT_EQ(header.regions[1], (layout::Region{file.size() - 288, 288, {}}));
    }
  }
}

TEST(Gguf, FollowsTheDeclaredAlignment) {
  for (const std::uint32_t alignment : {1, 8, 24, 4096}) {
    const std::string file = Gguf()
                                 .alignment(alignment)
                                 .tensor("a", Gguf::kI8, {3}, "abc")
                                 .tensor("b", Gguf::kF32, {}, "wxyz")
                                 .file();
    EXPECT_EQ(bytes_of(header_of(file).contents.tensors.at(1), file), "wxyz") << alignment;
  }
}

TEST(Gguf, SizesQ20AndGivesItsFields) {
  const layout::Header header =
      header_of(Gguf().tensor("t", 42, {3, 128}, std::string(108, 'q')).file());
  EXPECT_EQ(header.contents.tensors.at(0).type, "Q2_0");
  const layout::Region& region = header.regions.at(0);
  EXPECT_EQ(region.size, 108);
  ASSERT_EQ(region.record.size(), 2);
  EXPECT_EQ(region.record[0].numbers.element, Element{ElementType::float16});
  EXPECT_EQ(region.record[1].size, 16);
}

TEST(Gguf, ATensorOfAnUnknownTypeEndsWhereTheNextStarts) {
  const std::string file = Gguf()
                               .alignment(4)
                               .tensor("new", 999, {7, 5}, "abcdefg")
                               .tensor("empty", 999, {0}, "")
                               .tensor("known", Gguf::kF32, {1}, "wxyz")
                               .tensor("last", 4, {32}, "1234")
                               .file();
  const Contents contents = header_of(file).contents;
  std::map<std::string, std::string> found;
  for (const Tensor& tensor : contents.tensors) found[tensor.name] = bytes_of(tensor, file);
  const std::map<std::string, std::string> expected = {
      {"new", std::string("abcdefg\0", 8)}, {"empty", ""}, {"known", "wxyz"}};
  EXPECT_EQ(found, expected);
  EXPECT_EQ(contents.tensors.at(0).type, "TYPE_999");
  EXPECT_EQ(contents.tensors.at(0).shape, (Shape{7, 5}));
  EXPECT_EQ(contents.metadata.at("tensor_of_unknown_size"), "last");
}

TEST(Gguf, ReachesTheEndOfALongHeaderInFewSteps) {
  Gguf gguf;
  std::string tokens;
  for (int i = 0; i < 200'000; ++i) tokens += gguf.string("token");
  const std::string file =
      gguf.pair("tokens", Gguf::kArray, gguf.array(Gguf::kString, 200'000, tokens)).file();
  int steps = 0;
  layout::Parsed parsed = parse("");
  for (; parsed.wanted != 0 && steps < 10; ++steps) parsed = parse(file.substr(0, parsed.wanted));
  EXPECT_TRUE(parsed.header);
}

TEST(Gguf, RefusesMalformedHeaders) {
  const Gguf plain;
  std::string nested = plain.array(Gguf::kUint16, 0, "");
  for (std::size_t i = 0; i < layout::kMaxDepth; ++i) nested = plain.array(Gguf::kArray, 1, nested);
  const std::uint64_t huge = std::uint64_t{1} << 63;
  int index = 0;
  for (const Gguf& gguf : {
           Gguf(ByteOrder::little, 1),
           Gguf(ByteOrder::big, 4),
           Gguf()
               .pair("general.alignment", Gguf::kUint32, plain.u32(0))
               .tensor("a", Gguf::kI8, {1}, "a"),
           Gguf().pair("general.alignment", Gguf::kString, plain.string("32")),
           Gguf().pair("unknown type", 13, ""),
           Gguf().pair("long", Gguf::kString, plain.u64(huge)),
           Gguf().pair("many", Gguf::kArray, plain.array(Gguf::kUint16, huge, "")),
           Gguf().pair("deep", Gguf::kArray, nested),
           Gguf().tensor("part of a block", Gguf::kQ4K, {2, 128}, ""),
           Gguf().tensor("overflow", Gguf::kF32, {huge}, ""),
           Gguf().tensor("rank", Gguf::kI8, Shape(layout::kMaxRank + 1, 1), "a"),
           Gguf().tensor("overlaps", Gguf::kI8, {33}, "a").tensor("b", Gguf::kI8, {1}, "b"),
       }) {
    EXPECT_TRUE(refused(gguf.file())) << "case " << index;
    ++index;
  }
}

}  // namespace
}  // namespace voraz::test
