// A program of its own, because it replaces operator new in order to count allocations.
#include "voraz/context.h"

#include <gtest/gtest.h>

#include <atomic>
#include <cstdlib>
#include <cstring>
#include <new>

#include "codec/frames.hpp"
#include "support/tensor_files.hpp"
#include "voraz/base.hpp"

namespace {

std::atomic<std::size_t> allocations = 0;

void* allocate(std::size_t size, std::align_val_t alignment) {
  ++allocations;
  void* memory = nullptr;
  if (posix_memalign(&memory, static_cast<std::size_t>(alignment), size) != 0)
    throw std::bad_alloc();
  return memory;
}

constexpr std::align_val_t kUsual{__STDCPP_DEFAULT_NEW_ALIGNMENT__};

}  // namespace

// Not inlined, lest the compiler take free() for a mismatch.
[[gnu::noinline]] void* operator new(std::size_t size) { return allocate(size, kUsual); }
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
  return allocate(size, alignment);
}
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  ++allocations;
  return std::malloc(size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t, std::align_val_t) noexcept {
  std::free(memory);
}

namespace voraz::test {
namespace {

using testing::IsSubstring;

// Both ends of a stream, in memory that is already there.
struct Pipe {
  static int read(void* user, void* buffer, std::size_t capacity, std::size_t* size) {
    auto& unread = static_cast<Pipe*>(user)->unread;
    *size = std::min({capacity, unread.size(), std::size_t{70'001}});
    std::copy_n(unread.begin(), *size, static_cast<std::uint8_t*>(buffer));
    unread = unread.subspan(*size);
    return 0;
  }

  static int write(void* user, const void* data, std::size_t size) {
    Pipe& pipe = *static_cast<Pipe*>(user);
    if (size > pipe.room.size() - pipe.written) return 28;
    std::memcpy(&pipe.room[pipe.written], data, size);
    pipe.written += size;
    return 0;
  }

  std::span<const std::uint8_t> unread;
  std::span<std::uint8_t> room;
  std::size_t written = 0;
};

class Context : public testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(voraz_context_create(&context_), VORAZ_OK); }

  void TearDown() override {
    voraz_context_free(context_);
    voraz_archive_free(archive_);
  }

  void set(int option, std::uint64_t value) {
    ASSERT_EQ(voraz_context_set(context_, option, value), VORAZ_OK);
  }

  Data packed_by_context(const Data& data) {
    EXPECT_EQ(voraz_context_compress(context_, data.data(), data.size(), packed_.data(),
                                     voraz_context_compress_bound(context_, data.size()), &size_),
              VORAZ_OK);
    return part(packed_, 0, size_);
  }

  voraz_status restore(std::span<const std::uint8_t> packed) {
    return voraz_context_decompress(context_, packed.data(), packed.size(), restored_.data(),
                                    restored_.size(), &size_);
  }

  [[nodiscard]] bool has_restored(const Data& data, std::size_t size) const {
    return size == data.size() && std::equal(data.begin(), data.end(), restored_.begin());
  }

  // Through every call that codes, without an allocation of its own.
  void round_trips(const Data& data) {
    ASSERT_EQ(voraz_context_compress(context_, data.data(), data.size(), packed_.data(),
                                     packed_.size(), &size_),
              VORAZ_OK);
    const std::span<const std::uint8_t> packed(packed_.data(), size_);
    std::uint64_t stated = 0;
    ASSERT_EQ(voraz_context_decompressed_size(context_, packed.data(), packed.size(), &stated),
              VORAZ_OK);
    ASSERT_EQ(restore(packed), VORAZ_OK);
    ASSERT_TRUE(has_restored(data, size_) && stated == size_);

    Pipe pushed = {{}, restored_};
    ASSERT_EQ(voraz_compress_begin(context_, Pipe::write, &pushed), VORAZ_OK);
    for (std::size_t at = 0; at < data.size(); at += 300'000) {
      ASSERT_EQ(voraz_compress_write(context_, &data[at],
                                     std::min<std::size_t>(300'000, data.size() - at)),
                VORAZ_OK);
    }
    ASSERT_EQ(voraz_compress_finish(context_), VORAZ_OK);
    ASSERT_TRUE(std::ranges::equal(pushed.room.first(pushed.written), packed));
    Pipe streamed = {data, restored_};
    ASSERT_EQ(voraz_compress_stream(context_, Pipe::read, Pipe::write, &streamed), VORAZ_OK);
    ASSERT_TRUE(std::ranges::equal(streamed.room.first(streamed.written), packed));

    Pipe pulled = {packed, {}};
    ASSERT_EQ(voraz_decompress_begin(context_, Pipe::read, &pulled), VORAZ_OK);
    std::size_t filled = 0;
    do {
      ASSERT_EQ(voraz_decompress_read(context_, &restored_[filled], 99'999, &size_), VORAZ_OK);
      filled += size_;
    } while (size_ > 0);
    ASSERT_TRUE(has_restored(data, filled));
    Pipe drained = {packed, restored_};
    ASSERT_EQ(voraz_decompress_stream(context_, Pipe::read, Pipe::write, &drained), VORAZ_OK);
    ASSERT_TRUE(has_restored(data, drained.written));
  }

  voraz_context* context_ = nullptr;
  voraz_archive* archive_ = nullptr;
  Data packed_ = Data(4 * kBlock);
  Data restored_ = Data(4 * kBlock);
  std::size_t size_ = 0;
};

TEST_F(Context, AllocatesNothingAfterItsFirstCall) {
  const Data inputs[] = {
      {},
      sample("text", 900),
      sample("text", 200'001) + sample("bf16", 600'000) + sample("very_sparse", 300'000)};
  const Data packed = pack(inputs[2]);
  ASSERT_EQ(voraz_archive_open_memory(context_, packed.data(), packed.size(), &archive_), VORAZ_OK);
  const std::uint64_t shape[] = {100, 1000};
  for (const unsigned threads : {1, 3}) {
    set(VORAZ_OPTION_THREADS, threads);
    const std::size_t at_first = allocations;
    packed_by_context({});
    const std::size_t before = allocations;
    ASSERT_GT(before, at_first + 3);
    for (const int format : {VORAZ_FORMAT_VRZ, VORAZ_FORMAT_GZIP, VORAZ_FORMAT_VRZ1}) {
      set(VORAZ_OPTION_FORMAT, format);
      for (const Data& data : inputs) round_trips(data);
    }
    set(VORAZ_OPTION_FORMAT, VORAZ_FORMAT_VRZ);
    set(VORAZ_OPTION_LEVEL, threads == 1 ? 9 : 1);
    set(VORAZ_OPTION_ELEMENT, VORAZ_ELEMENT_INT16);
    ASSERT_EQ(voraz_context_set_shape(context_, shape, 2), VORAZ_OK);
    round_trips(inputs[2]);
    set(VORAZ_OPTION_ELEMENT, VORAZ_ELEMENT_DETECT);
    ASSERT_EQ(voraz_archive_read(context_, archive_, 5, restored_.data(), 2 * kBlock), VORAZ_OK);
    EXPECT_EQ(allocations, before) << threads;
  }
}

TEST_F(Context, AllocatesNothingForTheNextCheckpoint) {
  const auto checkpoint = [](std::uint64_t seed) {
    const Data data = sample("f32", 600'000, seed);
    return to_data(safetensors_file(
        {{"a.tensor.with.a.long.name", "F32", {1500, 100}, {data.begin(), data.end()}}}));
  };
  const Data first = checkpoint(1);
  const Data second = checkpoint(2);
  for (const bool has_base : {false, true}) {
    ASSERT_EQ(voraz_context_set_base(context_, has_base ? second.data() : nullptr,
                                     has_base ? second.size() : 0),
              VORAZ_OK);
    round_trips(first);
    const std::size_t before = allocations;
    round_trips(second);
    EXPECT_EQ(allocations, before) << has_base;
  }
  const Base base(bytes(second));
  const Data other = to_data(safetensors_file(
      {{"name", "F32", {1400, 100}, {second.end() - 600'000, second.end() - 40'000}}}));
  EXPECT_TRUE(packed_by_context(other) == pack(other, {.base = &base}));
}

TEST_F(Context, WritesWhatTheSameOptionsWriteInCpp) {
  const Data data = sample("f32", 80'000);
  const Data other = sample("f32", 90'000);
  const Base base(bytes(other));
  const std::uint64_t shape[] = {100, 200};
  EXPECT_TRUE(packed_by_context(data) == pack(data));
  set(VORAZ_OPTION_LEVEL, 2);
  set(VORAZ_OPTION_ELEMENT, VORAZ_ELEMENT_FLOAT32);
  set(VORAZ_OPTION_BIG_ENDIAN, 1);
  ASSERT_EQ(voraz_context_set_shape(context_, shape, 2), VORAZ_OK);
  CompressOptions options = {
      .element = {ElementType::float32, ByteOrder::big}, .level = 2, .shape = shape};
  EXPECT_TRUE(packed_by_context(data) == pack(data, options));

  ASSERT_EQ(voraz_context_set_base(context_, other.data(), other.size()), VORAZ_OK);
  options.base = &base;
  const Data packed = packed_by_context(data);
  EXPECT_TRUE(packed == pack(data, options));
  round_trips(data);
  ASSERT_EQ(voraz_context_set_base_path(context_, nullptr), VORAZ_OK);
  EXPECT_EQ(restore(packed), VORAZ_WRONG_BASE);
  EXPECT_PRED_FORMAT2(IsSubstring, "the base 'a buffer'", voraz_context_error(context_));
}

TEST_F(Context, SaysWhyACallFailedAndGoesOn) {
  const Data data = sample("text", kBlock + 1000);
  const Data packed = pack(data);
  const auto fails = [&](voraz_status status, voraz_status expected, const char* words) {
    EXPECT_EQ(status, expected);
    EXPECT_PRED_FORMAT2(IsSubstring, words, voraz_context_error(context_));
  };
  set(VORAZ_OPTION_THREADS, 2);
  fails(voraz_context_set(context_, VORAZ_OPTION_LEVEL, 10), VORAZ_INVALID_ARGUMENT, "1 to 9");
  fails(voraz_context_set(context_, 99, 0), VORAZ_UNSUPPORTED, "no option 99");
  fails(voraz_context_set_base_path(context_, "no/such/base"), VORAZ_IO, "no/such/base");
  fails(voraz_compress_finish(context_), VORAZ_INVALID_ARGUMENT, "stream");
  fails(restore(std::span(packed).first(50)), VORAZ_TRUNCATED, "byte 50");
  fails(voraz_context_compress(context_, nullptr, 1, nullptr, 0, &size_), VORAZ_INVALID_ARGUMENT,
        "null");
  Pipe full = {data, std::span(restored_).first(1000)};
  fails(voraz_compress_stream(context_, Pipe::read, Pipe::write, &full), VORAZ_IO, "returning 28");
  set(VORAZ_OPTION_MAX_SIZE, kBlock);
  fails(restore(packed), VORAZ_LIMIT, "524288 bytes");

  // What precedes the fault is delivered.
  Pipe pulled = {packed, {}};
  ASSERT_EQ(voraz_decompress_begin(context_, Pipe::read, &pulled), VORAZ_OK);
  EXPECT_EQ(voraz_decompress_read(context_, restored_.data(), restored_.size(), &size_), VORAZ_OK);
  EXPECT_EQ(size_, kBlock);
  fails(voraz_decompress_read(context_, restored_.data(), 1, &size_), VORAZ_LIMIT, "limit");

  set(VORAZ_OPTION_MAX_SIZE, UINT64_MAX);
  round_trips(data);
  EXPECT_STREQ(voraz_context_error(context_), "");
  EXPECT_EQ(voraz_compress_finish(nullptr), VORAZ_INVALID_ARGUMENT);
}

TEST_F(Context, ReadsTensorsFromAnArchive) {
  const Data shard = pack(to_data(safetensors_file({{"both", "U8", {2}, "ab"}})));
  Data packed =
      shard +
      pack(to_data(safetensors_file({{"both", "U8", {1}, "c"}, {"w", "F16", {1, 2}, "wxyz"}})));
  packed.pop_back();
  const auto read_at = [](void* user, std::uint64_t offset, void* buffer, std::size_t size) {
    std::memcpy(buffer, static_cast<Data*>(user)->data() + offset, size);
    return 0;
  };
  ASSERT_EQ(voraz_archive_open_callback(context_, read_at, &packed, packed.size(), &archive_),
            VORAZ_OK);
  EXPECT_PRED_FORMAT2(IsSubstring, "truncated", voraz_archive_warning(archive_, 0));
  EXPECT_EQ(voraz_archive_warning(archive_, 1), nullptr);
  EXPECT_STREQ(voraz_archive_base_name(archive_), "");

  const voraz_tensor* tensor = nullptr;
  ASSERT_EQ(voraz_archive_tensor_count(context_, archive_, &size_), VORAZ_OK);
  EXPECT_EQ(size_, 3);
  EXPECT_EQ(voraz_archive_tensor(context_, archive_, 3, &tensor), VORAZ_NOT_FOUND);
  EXPECT_EQ(voraz_archive_find_tensor(context_, archive_, "both", &tensor), VORAZ_AMBIGUOUS);
  ASSERT_EQ(voraz_archive_tensor(context_, archive_, 0, &tensor), VORAZ_OK);
  EXPECT_STREQ(voraz_tensor_name(tensor), "both");
  ASSERT_EQ(voraz_archive_find_tensor(context_, archive_, "w", &tensor), VORAZ_OK);
  EXPECT_STREQ(voraz_tensor_type(tensor), "F16");
  ASSERT_EQ(voraz_tensor_rank(tensor), 2);
  EXPECT_EQ(voraz_tensor_shape(tensor)[1], 2);
  char text[5] = {};
  ASSERT_EQ(voraz_archive_read(context_, archive_, voraz_tensor_offset(tensor), text,
                               voraz_tensor_size(tensor)),
            VORAZ_OK);
  EXPECT_STREQ(text, "wxyz");
  EXPECT_EQ(voraz_archive_read(context_, archive_, voraz_archive_size(archive_), text, 1),
            VORAZ_NOT_FOUND);
  voraz_archive* absent = archive_;
  EXPECT_EQ(voraz_archive_open(context_, "no/such/file", &absent), VORAZ_IO);
  EXPECT_EQ(absent, nullptr);
}

}  // namespace
}  // namespace voraz::test
