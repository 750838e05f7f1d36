#include <gtest/gtest.h>

#include <filesystem>

#include "layout/parsing.hpp"
#include "support/data.hpp"
#include "support/tensor_files.hpp"

namespace voraz::test {
namespace {

std::vector<std::string> samples() {
  return {safetensors_file({{"a", "F16", {2}, "1122"}, {"b", "U8", {3}, "123"}}),
          npy_file("[('a', '<i4', (2,))]", "(1,)", "11112222", 2),
          GgufBuilder().alignment(8).tensor("a", GgufBuilder::kBf16, {2}, "1122").file()};
}

TEST(Header, EveryPrefixAsksForMoreOrGivesTheWholeAnswer) {
  for (const std::string& file : samples()) {
    const layout::Header whole = header_of(file);
    for (std::size_t size = 0; size <= file.size(); ++size) {
      const layout::Parsed parsed = parse(file.substr(0, size), layout::Detail::regions);
      if (parsed.header) {
        EXPECT_EQ(parsed.header->regions, whole.regions);
        EXPECT_TRUE(parsed.header->contents.tensors.empty());
      } else {
        EXPECT_GT(parsed.wanted, size);
        EXPECT_LT(size, whole.regions.at(0).offset);
      }
    }
  }
}

TEST(Header, AnyChangedByteLeavesRegionsInOrder) {
  for (const std::string& file : samples()) {
    for (std::size_t change = 0; change < file.size() * 256; ++change) {
      std::string changed = file;
      changed[change / 256] = static_cast<char>(change);
      const layout::Parsed parsed = parse(changed);
      if (!parsed.header) continue;
      std::uint64_t end = 0;
      for (const layout::Region& region : parsed.header->regions) {
        ASSERT_GE(region.offset, end);
        end = region.offset + region.size;
        ASSERT_GT(end, region.offset);
      }
    }
  }
}

TEST(Header, ShapesGiveTheStridesOfTheOuterAxes) {
  const std::string fortran = "{'descr': '<f4', 'fortran_order': True, 'shape': (30, 40, 50)}";
  for (const auto& [file, strides] : std::vector<std::pair<std::string, entropy::Strides>>{
           {npy_file("'<f4'", "(30,)"), {}},
           {npy_file("'|u1'", "(30, 40, 3)"), {3, 120}},
           {npy_file("'<i2'", "(30, 1, 40, 1)"), {40}},
           {npy_file("'<i2'", "(2, 3, 4, 5, 6)"), {6, 30, 120}},
           {npy_file("'<c8'", "(30, 40)"), {80}},
           {npy_file("'<f4'", "(9, 1000, 1000)"), {1000}},
           {npy_from_dictionary(fortran), {30, 1200}},
           {safetensors_file({{"a", "F16", {2, 3}, "112233445566"}}), {3}},
           {GgufBuilder().tensor("a", GgufBuilder::kI8, {2, 5}, "1234567890").file(), {5}},
       }) {
    EXPECT_EQ(header_of(file).regions.at(0).strides, strides) << file;
  }
}

TEST(Header, OrdinaryDataIsRefusedAtOnce) {
  EXPECT_TRUE(refused("Plain text, at some length."));
  EXPECT_TRUE(refused(std::string(16, '\0')));
  EXPECT_TRUE(refused("GGUF is a file format."));
  EXPECT_TRUE(refused(integer_bytes(5'000'000, 8) + integer_bytes('{', 8)));
}

TEST(Header, CoversRealFilesToTheirLastByte) {
  if (!have_data()) GTEST_SKIP() << "the real data is absent";
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(data_folder())) {
    if (entry.path().extension() != ".safetensors" && entry.path().extension() != ".npy") continue;
    const layout::Region last = header_of(read_file(entry.path())).regions.back();
    EXPECT_EQ(last.offset + last.size, entry.file_size()) << entry.path();
    ++files;
  }
  EXPECT_GT(files, 0);
}

TEST(Element, ReadsCommonSpellings) {
  EXPECT_EQ(parse_element("auto"), Element{});
  EXPECT_EQ(parse_element("BF16"), Element{ElementType::bfloat16});
  EXPECT_EQ(parse_element("float32le"), Element{ElementType::float32});
  EXPECT_EQ(parse_element("double"), Element{ElementType::float64});
  EXPECT_EQ(parse_element("u8"), Element{ElementType::bytes});
  EXPECT_EQ(parse_element("i16be"), (Element{ElementType::int16, ByteOrder::big}));
}

TEST(Element, ListsTheChoicesForAnyOtherName) {
  for (const char* name : {"", "be", "f8", "i24", "i16 u16", "autobe"}) {
    try {
      parse_element(name);
      ADD_FAILURE() << name;
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::invalid_argument);
      EXPECT_NE(std::string(error.what()).find("bf16, f16"), std::string::npos);
    }
  }
}

}  // namespace
}  // namespace voraz::test
