#include "voraz/detail/file.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <thread>

namespace voraz::test {
namespace {

TEST(File, WaitsOnANonBlockingPipe) {
  int ends[2];
  ASSERT_EQ(pipe(ends), 0);
  ASSERT_EQ(fcntl(ends[0], F_SETFL, O_NONBLOCK), 0);
  const std::string sent(700'000, 'x');
  std::thread writer([&] {
    EXPECT_EQ(write(ends[1], sent.data(), sent.size()), std::ssize(sent));
    close(ends[1]);
  });
  EXPECT_TRUE(file::read_all([&](auto buffer) { return file::read_some(ends[0], buffer); }) ==
              sent);
  writer.join();
  close(ends[0]);
}

TEST(File, ReadsAllWhateverSizeWasExpected) {
  for (const std::uint64_t expected : {0, 1, 999, 1000, 1001, 1'000'000}) {
    std::size_t left = 1000;
    const auto source = [&](std::span<std::byte> buffer) {
      const std::size_t count = std::min({buffer.size(), left, std::size_t{300}});
      std::fill_n(buffer.begin(), count, std::byte{'a'});
      left -= count;
      return count;
    };
    EXPECT_EQ(file::read_all(source, expected), std::string(1000, 'a'));
  }
  EXPECT_TRUE(file::read_all("/proc/self/status").starts_with("Name:"));
}

TEST(File, RefusesTooMuchAsSoonAsItIsKnown) {
  const auto unread = [](std::span<std::byte>) -> std::size_t { throw std::logic_error("read"); };
  EXPECT_THROW(file::read_all(unread, 11, 10), Error);
  EXPECT_THROW(file::read_all("/dev/zero", 1'000'000), Error);
}

TEST(File, NamesWhatItCannotRead) {
  for (const std::string path : {VORAZ_SOURCE_DIR "/src", VORAZ_SOURCE_DIR "/absent"}) {
    try {
      file::read_all(path);
      ADD_FAILURE();
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::io);
      EXPECT_NE(std::string(error.what()).find(path + ": "), std::string::npos);
    }
  }
}

}  // namespace
}  // namespace voraz::test
