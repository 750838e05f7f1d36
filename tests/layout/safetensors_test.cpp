#include <gtest/gtest.h>

#include "layout/parsing.hpp"
#include "support/tensor_files.hpp"

namespace voraz::test {
namespace {

std::string entry(const std::string& name, const std::string& type, const std::string& shape,
                  const std::string& offsets) {
  return '"' + name + R"(":{"dtype":")" + type + R"(","shape":[)" + shape +
         R"(],"data_offsets":[)" + offsets + "]}";
}

std::string file_of(const std::string& entries) {
  return safetensors_from_json('{' + entries + '}');
}

TEST(Safetensors, ListsTensorsByOffset) {
  const std::string file = safetensors_from_json(
      '{' + entry("a\\n\\u00e9", "BF16", "1,2", "5,9") + R"(,"__metadata__":{"shape":"pt"},)" +
          entry("empty", "F64", "3,0", "5,5") + ',' + entry("scalar", "F32", "", "1,5") + ',' +
          entry("z", "F8_E4M3", "1", "0,1") + "}   ",
      "zSSSSaaaa");
  const layout::Header header = header_of(file);
  const std::uint64_t start = file.size() - 9;
  EXPECT_EQ(header.contents.format, "safetensors");
  EXPECT_EQ(header.contents.metadata.at("shape"), "pt");
  EXPECT_EQ(header.regions, (std::vector<layout::Region>{{start, 1, {ElementType::bytes}},
                                                         {start + 1, 4, {ElementType::float32}},
                                                         {start + 5, 4, {ElementType::bfloat16}}}));
  ASSERT_EQ(header.contents.tensors.size(), 4);
  const Tensor& last = header.contents.tensors.back();
  EXPECT_EQ(last.name, "a\né");
  EXPECT_EQ(last.type, "BF16");
  EXPECT_EQ(last.shape, (Shape{1, 2}));
  EXPECT_EQ(bytes_of(last, file), "aaaa");
}

TEST(Safetensors, KnowsPackedComplexAndFutureTypes) {
  const auto type_of = [](const std::string& type, const std::string& offsets) {
    return header_of(file_of(entry("t", type, "4", offsets))).regions.at(0).element.type;
  };
  EXPECT_EQ(type_of("F4", "0,2"), ElementType::detect);
  EXPECT_EQ(type_of("F6_E2M3", "0,3"), ElementType::detect);
  EXPECT_EQ(type_of("C64", "0,32"), ElementType::float32);
  EXPECT_EQ(type_of("F128", "0,64"), ElementType::detect);
}

TEST(Safetensors, AcceptsWhatTheReferenceReaderDoes) {
  EXPECT_TRUE(header_of(file_of("")).regions.empty());
  EXPECT_TRUE(header_of(safetensors_from_json(R"( { "__metadata__": null })")).regions.empty());
  const std::string extra_field =
      R"("t":{"x":[{"shape":-1.5},null],"dtype":"U8","shape":[1],"data_offsets":[0,1]})";
  EXPECT_EQ(header_of(file_of(extra_field)).regions.size(), 1);
}

TEST(Safetensors, RefusesMalformedHeaders) {
  const std::string deep =
      std::string(layout::kMaxDepth, '[') + std::string(layout::kMaxDepth, ']');
  for (const std::string& entries : std::vector<std::string>{
           entry("a", "U8", "2", "0,2") + ',' + entry("b", "U8", "2", "1,3"),
           entry("a", "U8", "2", "0,2") + ',' + entry("a", "U8", "2", "2,4"),
           entry("a", "F32", "2", "0,4"),
           entry("a", "F4", "3", "0,1"),
           entry("a", "U8", "2", "2,0"),
           entry("a", "U8", "2", "0,1,2"),
           entry("a", "U8", "-2", "0,2"),
           entry("a", "U8", "2.0", "0,2"),
           entry("a", "U8", "[2]", "0,2"),
           entry("a", "U8", "4294967296,4294967296", "0,0"),
           entry("a", "U8", "1", "18446744073709551614,18446744073709551615"),
           entry("\xFF", "U8", "1", "0,1"),
           R"("a":{"dtype":"U8","shape":[1]})",
           R"("a":{"dtype":"U8","shape":1,"data_offsets":[0,1]})",
           R"("a":{"dtype":"U8","shape":[1],"data_offsets":[0,1],"x":)" + deep + '}',
           R"("a":1)",
           R"("__metadata__":{"a":1})",
           "}{",
           std::string("}\0", 2),
       }) {
    EXPECT_TRUE(refused(file_of(entries))) << entries;
  }
}

TEST(Safetensors, AsksForTheWholeHeaderUpToTheLimit) {
  EXPECT_EQ(parse(integer_bytes(layout::kMaxHeaderSize, 8) + "{\"").wanted,
            layout::kMaxHeaderSize + 8);
  EXPECT_TRUE(refused(integer_bytes(layout::kMaxHeaderSize + 1, 8) + "{\""));
}

}  // namespace
}  // namespace voraz::test
