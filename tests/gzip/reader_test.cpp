#include <gtest/gtest.h>

#include <optional>

#include "gzip/streams.hpp"

namespace voraz::test {
namespace {

std::optional<Error> failure_of(std::string_view file, std::size_t step = SIZE_MAX) {
  try {
    gunzip(file, step, 4096);
  } catch (const Error& error) {
    return error;
  }
  return std::nullopt;
}

testing::AssertionResult fails(std::string_view file, ErrorKind kind, const std::string& words) {
  for (const std::size_t step : {std::size_t{1}, SIZE_MAX}) {
    const std::optional<Error> error = failure_of(file, step);
    if (!error) return testing::AssertionFailure() << "accepted";
    if (error->kind() != kind || std::string(error->what()).find(words) == std::string::npos) {
      return testing::AssertionFailure() << error->what();
    }
  }
  return testing::AssertionSuccess();
}

std::string with_every_field(std::string_view data, std::size_t field_size) {
  std::string extra = noise(std::min<std::size_t>(field_size, 0xFFFF));
  std::string text(field_size, 'n');
  gz_header header{};
  header.extra = reinterpret_cast<Bytef*>(extra.data());
  header.extra_len = extra.size();
  header.name = header.comment = reinterpret_cast<Bytef*>(text.data());
  header.hcrc = 1;
  return zlib_gzip(data, 6, &header);
}

std::string flipped(std::string file, std::size_t byte, unsigned bit = 0) {
  file.at(byte) = static_cast<char>(file[byte] ^ 1 << bit);
  return file;
}

TEST(GzipReader, RestoresZlibsOutputHoweverItIsDelivered) {
  const std::string data = noise(90'000, 5) + noise(70'000) + std::string(100'000, 'x');
  for (const int level : {0, 1, 9}) {
    const std::string file = zlib_gzip(data, level);
    for (const std::size_t input_step : {1, 7, 4096, 1 << 20}) {
      for (const std::size_t output_step : {1, 333, 260'000, 1 << 20}) {
        ASSERT_TRUE(gunzip(file, input_step, output_step) == data)
            << level << ' ' << input_step << ' ' << output_step;
      }
    }
  }
}

TEST(GzipReader, FindsEachMemberWhereverAReadEnds) {
  std::string data;
  std::string file;
  for (std::size_t size = 0; size < 120; ++size) {
    const std::string part = noise(size, 4);
    for (int member = 0; member < 4; ++member) data += part;
    file += zlib_gzip(part, 0) + zlib_gzip(part, 6, nullptr, Z_FIXED) + zlib_gzip(part) +
            with_every_field(part, size % 5);
  }
  for (std::size_t step = 1; step < 70; ++step) {
    ASSERT_EQ(gunzip(file, step), data) << step;
    ASSERT_EQ(gunzip(file, SIZE_MAX, step), data) << step;
  }
}

TEST(GzipReader, PassesOverFieldsLongerThanItsBuffer) {
  EXPECT_EQ(gunzip(with_every_field("data", 300'000)), "data");
}

TEST(GzipReader, ConsumesZeroPadding) {
  for (const std::size_t zeros : {0, 1, 512, 300'000}) {
    const std::string file = zlib_gzip("data") + std::string(zeros, '\0');
    gzip::Reader reader(source_of(file));
    EXPECT_EQ(read_all(reader), "data");
    EXPECT_EQ(read_all(reader), "");
    EXPECT_EQ(reader.consumed(), file.size());
  }
}

TEST(GzipReader, RefusesEveryCut) {
  for (const std::string& file :
       {with_every_field(noise(600, 9), 3), zlib_gzip("stored", 0), zlib_gzip("fixed")}) {
    for (std::size_t size = 0; size < file.size(); ++size) {
      ASSERT_TRUE(
          fails(file.substr(0, size), ErrorKind::truncated, "byte " + std::to_string(size) + ','));
    }
    EXPECT_TRUE(fails(file + file[0], ErrorKind::truncated, "header"));
  }
}

TEST(GzipReader, NoFlippedBitChangesTheDataUnnoticed) {
  const std::string data = noise(600, 9);
  const std::string file = with_every_field(data, 3);
  for (std::size_t bit = 0; bit < 8 * file.size(); ++bit) {
    const std::string changed = flipped(file, bit / 8, bit % 8);
    ASSERT_TRUE(failure_of(changed) || gunzip(changed) == data) << bit;
  }
}

TEST(GzipReader, NamesTheCauseAndTheByte) {
  const std::string file = zlib_gzip("data");
  const std::size_t end = file.size();
  const auto byte = [](std::size_t offset) { return "byte " + std::to_string(offset); };
  EXPECT_TRUE(fails("plain text", ErrorKind::foreign, "not gzip"));
  EXPECT_TRUE(fails(flipped(file, 2), ErrorKind::damaged, "byte 2: the method"));
  EXPECT_TRUE(fails(flipped(file, 3, 7), ErrorKind::damaged, "byte 3: a reserved flag"));
  EXPECT_TRUE(fails(flipped(file, 10, 2), ErrorKind::damaged, "DEFLATE block"));
  EXPECT_TRUE(
      fails(flipped(with_every_field("", 0), 4), ErrorKind::damaged, "byte 14: the header's"));
  EXPECT_TRUE(fails(flipped(file, end - 8), ErrorKind::damaged, byte(end - 8) + ": the CRC-32"));
  EXPECT_TRUE(
      fails(flipped(file, end - 1), ErrorKind::damaged, byte(end - 4) + ": the stored length"));
  EXPECT_TRUE(fails(file + "junk", ErrorKind::damaged, byte(end) + " is not gzip"));
  EXPECT_TRUE(fails(file + '\0' + file, ErrorKind::damaged, byte(end + 1) + ": more data"));
}

TEST(GzipReader, AMatchCannotReachIntoTheMemberBefore) {
  // A fixed block whose first symbol copies three bytes from distance 1.
  const std::string second = zlib_gzip("").substr(0, 10) + std::string("\x03\x02\x00", 3);
  const std::string aaa = zlib_gzip("aaa");
  EXPECT_TRUE(fails(aaa + second + aaa.substr(aaa.size() - 8), ErrorKind::damaged, "reaches back"));
}

TEST(GzipReader, DeliversAllThatPrecedesAFault) {
  const std::string data = noise(200'000, 9);
  const std::string file = zlib_gzip(data, 0);
  // A stored block that is not the last, and then one of the reserved type.
  const std::string bad_block =
      file.substr(0, 10) + std::string("\x00\x04\x00\xFB\xFF", 5) + "data\x07" + noise(20);
  const std::pair<std::string, std::string> cases[] = {
      {file + "junk", data},
      {flipped(file, file.size() - 8), data},
      {file.substr(0, file.size() - 9), data.substr(0, data.size() - 1)},
      {bad_block, "data"}};
  for (const auto& [damaged, intact] : cases) {
    gzip::Reader reader(source_of(damaged));
    std::string buffer(300'000, '\0');
    const std::span<std::byte> room = std::as_writable_bytes(std::span(buffer));
    const std::size_t size = reader.read(room);
    EXPECT_EQ(size, intact.size());
    EXPECT_TRUE(buffer.starts_with(intact));
    EXPECT_THROW(reader.read(room), Error);
  }
}

TEST(GzipReader, KeepsFailingAfterAFailure) {
  const std::string file = zlib_gzip("data") + 'x';
  gzip::Reader reader(source_of(file));
  EXPECT_THROW(read_all(reader), Error);
  EXPECT_THROW(read_all(reader), Error);
}

}  // namespace
}  // namespace voraz::test
