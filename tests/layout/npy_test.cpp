#include <gtest/gtest.h>

#include "layout/parsing.hpp"
#include "support/tensor_files.hpp"

namespace voraz::test {
namespace {

TEST(Npy, ReadsEveryVersion) {
  for (const int version : {1, 2, 3}) {
    const std::string file = npy_file("'<i2'", "(2, 3)", "aabbccddeeff", version);
    const Contents contents = header_of(file).contents;
    EXPECT_EQ(contents.format, "npy");
    EXPECT_TRUE(contents.metadata.empty());
    ASSERT_EQ(contents.tensors.size(), 1);
    EXPECT_EQ(contents.tensors[0].name, "array");
    EXPECT_EQ(contents.tensors[0].type, "<i2");
    EXPECT_EQ(contents.tensors[0].shape, (Shape{2, 3}));
    EXPECT_EQ(bytes_of(contents.tensors[0], file), "aabbccddeeff");
  }
  EXPECT_TRUE(refused(npy_file("'<i2'", "(1,)", "aa", 4)));
}

TEST(Npy, SizesEveryKindOfType) {
  struct Case {
    std::string descr;
    std::uint64_t size;
    Element element;
  };
  for (const Case& test : std::vector<Case>{
           {"'|b1'", 1, {ElementType::bytes}},
           {"'>u1'", 1, {ElementType::bytes}},
           {"'<f2'", 2, {ElementType::float16}},
           {"'>f8'", 8, {ElementType::float64, ByteOrder::big}},
           {"'<f16'", 16, {}},
           {"'<c8'", 8, {ElementType::float32}},
           {"'<M8[ns]'", 8, {ElementType::int64}},
           {"'>m8'", 8, {ElementType::int64, ByteOrder::big}},
           {"'<U5'", 20, {ElementType::int32}},
           {"'|S7'", 7, {ElementType::bytes}},
           {"'<V2'", 2, {}},
           {"[('a', '<i4'), ('', '|V4'), ('b', '<f8', (2, 3))]", 56, {}},
           {R"([(('title', "it's"), [('\'])', '|u1')], (3,))])", 3, {}},
           {"[('a', ('<i2', (2,)), (3,))]", 12, {}},
           {"[('a', '<i2', 3)]", 6, {}},
           {"('<f4', (2, 3))", 24, {ElementType::float32}},
           {"'<f'", 4, {ElementType::float32}},
           {"'>d'", 8, {ElementType::float64, ByteOrder::big}},
           {"'float16'", 2, {ElementType::float16}},
           {"'uint32'", 4, {ElementType::int32}},
           {"'?'", 1, {ElementType::bytes}},
           {"'D'", 16, {ElementType::float64}},
           {"'datetime64[ms]'", 8, {ElementType::int64}},
           {"'|a5'", 5, {ElementType::bytes}},
       }) {
    const std::string file = npy_file(test.descr, "()");
    EXPECT_EQ(header_of(file).regions.at(0), (layout::Region{file.size(), test.size, test.element}))
        << test.descr;
  }
}

// The size and the element width of each field.
using Fields = std::vector<std::pair<std::uint32_t, unsigned>>;

Fields fields_of(const std::string& descr) {
  const layout::Header header = header_of(npy_file(descr, "(9,)"));
  Fields fields;
  for (const entropy::Field& field : header.fields) {
    fields.emplace_back(field.size, field.numbers.width);
  }
  return fields;
}

TEST(Npy, GivesTheFieldsOfARecord) {
  EXPECT_EQ(fields_of("'<f4'"), Fields());
  EXPECT_EQ(fields_of("[('t', '<M8[s]'), ('', '|V3'), ('none', '<i4', (0,)), ('v', '>f4', (3,))]"),
            (Fields{{8, 8}, {3, 1}, {12, 4}}));
  EXPECT_EQ(fields_of("[('a', [('x', '<i2'), ('y', '<f8')]), ('b', '|S5')]"),
            (Fields{{2, 2}, {8, 8}, {5, 1}}));
  EXPECT_EQ(fields_of("[('a', [('x', '<i2'), ('y', '<f8')], (2,))]"), (Fields{{20, 1}}));
  EXPECT_EQ(fields_of("[('a', '<i2'), ('b', '|u1', (600000,)), ('c', '<i2')]"), Fields());
}

TEST(Npy, FieldsPastTheLimitJoinTheLast) {
  std::string descr = "[";
  for (int i = 0; i < 70; ++i) descr += "('f" + std::to_string(i) + "', '<i4'), ";
  Fields expected(63, {4, 4});
  expected.emplace_back(28, 1);
  EXPECT_EQ(fields_of(descr + "]"), expected);
}

TEST(Npy, ReadsOtherWritersDictionaries) {
  const Contents contents =
      header_of(npy_from_dictionary(R"({"shape":(2L,3L),u'fortran_order':True,"descr":"<f4"})"))
          .contents;
  EXPECT_EQ(contents.tensors.at(0).shape, (Shape{2, 3}));
  EXPECT_EQ(contents.metadata.at("fortran_order"), "True");
}

TEST(Npy, GivesFieldNamesAsUtf8) {
  const std::string utf8 = "[('é', '<i4')]";
  EXPECT_EQ(header_of(npy_file("[('\xE9', '<i4')]", "()")).contents.tensors.at(0).type, utf8);
  EXPECT_EQ(header_of(npy_file(utf8, "()", "", 3)).contents.tensors.at(0).type, utf8);
}

TEST(Npy, AnEmptyArrayHasNoRegion) {
  const layout::Header header = header_of(npy_file("'<f4'", "(0, 5)"));
  EXPECT_TRUE(header.regions.empty());
  EXPECT_EQ(header.contents.tensors.size(), 1);
}

TEST(Npy, RefusesMalformedHeaders) {
  for (const char* descr : {"'|O'", "''", "'<z'", "'<f4x'", "'<f4[ns]'", "'int8 byte'",
                            "('<f4', -1)", "'<f4", "[('a', '|O')]", "[('a')]", "4"}) {
    EXPECT_TRUE(refused(npy_file(descr, "(1,)"))) << descr;
  }
  for (const char* shape : {"(-1,)", "(1 2)", "(1.5,)", "3", "(4294967296, 4294967296)"}) {
    EXPECT_TRUE(refused(npy_file("'<f4'", shape))) << shape;
  }
  EXPECT_TRUE(refused(npy_from_dictionary("{'descr': '<f4', 'shape': ()}")));
  std::string records;
  for (int i = 0; i < 100'000; ++i) records += "[('a', ";
  EXPECT_TRUE(refused(npy_file(records, "()", "", 2)));
  EXPECT_TRUE(refused(npy_file("[('a', " + std::string(1'000'000, '('), "()", "", 2)));
}

}  // namespace
}  // namespace voraz::test
