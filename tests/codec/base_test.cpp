#include "voraz/base.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "codec/frames.hpp"
#include "layout/base_match.hpp"
#include "support/tensor_files.hpp"
#include "voraz/recover.hpp"

namespace voraz::test {
namespace {

namespace fs = std::filesystem;
using testing::IsSubstring;

NamedTensor weights(std::string name, std::uint64_t rows, std::uint64_t seed) {
  const Data data = sample("f32", rows * 400, seed);
  return {std::move(name), "F32", {rows, 100}, {data.begin(), data.end()}};
}

// With the lowest bits of every weight changed.
NamedTensor tuned(const std::string& prefix, NamedTensor tensor) {
  Random random(tensor.data.size());
  for (std::size_t i = 0; i < tensor.data.size(); i += 4)
    tensor.data[i] ^= static_cast<char>(random.below(8));
  tensor.name = prefix + tensor.name;
  return tensor;
}

Data model(const std::vector<NamedTensor>& tensors) { return to_data(safetensors_file(tensors)); }

class BaseTest : public testing::Test {
 protected:
  void TearDown() override { fs::remove_all(folder_); }

  fs::path save(const std::string& name, const Data& data) {
    const fs::path path = folder_ / name;
    fs::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary)
        .write(reinterpret_cast<const char*>(data.data()), std::ssize(data));
    return path;
  }

  // Per cent of the original.
  static double round_trip(const Data& data, const Base& base) {
    const Data packed = pack(data, {.base = &base});
    EXPECT_TRUE(unpack(packed, {.base = &base}) == data);
    return 100.0 * static_cast<double>(packed.size()) / static_cast<double>(data.size());
  }

  const fs::path folder_ = fs::temp_directory_path() / ("voraz-base-" + std::to_string(getpid()));
  const NamedTensor a_ = weights("layer.0.weight", 1500, 1);
  const NamedTensor b_ = weights("layer.1.weight", 1500, 2);
  const NamedTensor c_ = weights("embeddings.weight", 300, 3);
  const Data original_ = model({a_, b_, c_});
  const Data fine_tune_ =
      model({tuned("bert.", c_), tuned("bert.", b_), weights("head", 3, 4), tuned("bert.", a_)});
  const Base base_{bytes(original_), "the original"};
};

TEST_F(BaseTest, EveryReaderAndWriterAgrees) {
  const Data packed = pack(fine_tune_, {.base = &base_});
  EXPECT_LT(packed.size(), fine_tune_.size() / 4);
  Data streamed;
  compress_stream(dribble(fine_tune_, 90'000), append_to(streamed), {.threads = 3, .base = &base_});
  EXPECT_TRUE(streamed == packed);

  const Data joined = packed + pack(Data(5, 'x')) + packed + Data(100);
  const Data expected = fine_tune_ + Data(5, 'x') + fine_tune_;
  const DecompressOptions options = {.threads = 3, .base = &base_};
  EXPECT_EQ(decompressed_size(bytes(joined), options), expected.size());
  Data piped;
  decompress_stream(dribble(joined, 9000), append_to(piped), options);
  EXPECT_TRUE(piped == expected);
  Data pulled(expected.size() + 1);
  pulled.resize(
      Decompressor(dribble(joined, 9000), options).read(std::as_writable_bytes(std::span(pulled))));
  EXPECT_TRUE(pulled == expected);

  for (const std::size_t cut : {0, 1}) {
    const Archive archive(bytes(packed).first(packed.size() - cut), &base_);
    const Tensor& tensor = archive.tensor("bert.layer.1.weight");
    Data read;
    archive.read(tensor.offset, tensor.size, append_to(read), 2);
    EXPECT_TRUE(read == to_data(tuned("", b_).data));
    EXPECT_EQ(archive.base_name(), "the original");
  }
}

TEST_F(BaseTest, MayBeAFileOrShardsPlainOrCompressed) {
  const Base file(save("one/model.safetensors", original_));
  const Data from_file = pack(fine_tune_, {.base = &file});
  save("two/model.safetensors.vrz", pack(original_));
  for (const char* other : {"one", "two", "two/model.safetensors.vrz"}) {
    const Base same(folder_ / other);
    EXPECT_TRUE(unpack(from_file, {.threads = 2, .base = &same}) == fine_tune_) << other;
  }

  save("shards/config.json", sample("text", 300));
  save("shards/.cache/stale.safetensors", model({weights(a_.name, 1500, 9)}));
  save("shards/1.safetensors.vrz", pack(model({b_})));
  save("shards/2.safetensors", model({c_, a_}));
  const Base shards(folder_ / "shards");
  EXPECT_EQ(shards.files().size(), 3);
  const Data packed = pack(fine_tune_, {.base = &shards});
  EXPECT_LT(packed.size(), from_file.size() + 200);

  fs::rename(folder_ / "shards/2.safetensors", folder_ / "shards/renamed");
  const Base renamed(folder_ / "shards");
  EXPECT_TRUE(unpack(packed, {.base = &renamed}) == fine_tune_);
  fs::remove(folder_ / "shards/renamed");
  const Base incomplete(folder_ / "shards");
  EXPECT_PRED_FORMAT2(IsSubstring, "its file '2.safetensors' is missing",
                      message_of([&] { unpack(packed, {.base = &incomplete}); }));
}

TEST_F(BaseTest, CostsLittleWhetherIdenticalOrUnrelated) {
  EXPECT_LT(round_trip(original_, base_), 0.1);
  const Data other = model({weights(a_.name, 1500, 5), weights(b_.name, 1500, 6)});
  EXPECT_LT(round_trip(other, base_), 100.0 * pack(other).size() / other.size() + 0.1);

  // Here the header is much of the file, and ends only in the second block.
  GgufBuilder builder;
  const Data words = sample("text", kBlock + 999);
  builder.pair("words", GgufBuilder::kString, builder.string({words.begin(), words.end()}));
  const Data gguf = to_data(builder.tensor("w", GgufBuilder::kF32, a_.shape, a_.data).file());
  save("gguf/a.safetensors", model({c_}));
  save("gguf/b.gguf", gguf);
  EXPECT_LT(round_trip(gguf, Base(folder_ / "gguf")), 0.1);
}

TEST_F(BaseTest, DataWithoutAHeaderIsMatchedByOffset) {
  const Data before = to_data(a_.data);
  const Data after = to_data(tuned("", a_).data);
  const Base base(bytes(before));
  EXPECT_LT(round_trip(after + sample("f32", 4001), base), 25);
  EXPECT_LT(round_trip(part(after, 0, 100'001), base), 25);
  EXPECT_TRUE(unpack(pack({}, {.base = &base})).empty());

  // In a folder, the file of the same name is taken, but never the input itself.
  save("old/unet/weights.bin", before);
  save("old/vae/weights.bin", to_data(b_.data + c_.data));
  EXPECT_LT(round_trip(after, Base(folder_ / "old").for_input("new/unet/weights.bin")), 25);
  const fs::path inside = save("old/new.bin", sample("f32", 100'000, 8));
  EXPECT_GT(round_trip(sample("f32", 100'000, 8), Base(folder_ / "old").for_input(inside)), 50);
}

TEST_F(BaseTest, AMissingOrWrongBaseIsNamed) {
  const Data packed = pack(fine_tune_, {.base = &base_});
  Data changed = original_;
  changed[changed.size() / 2] ^= 1;
  const Data shorter = model({c_});
  const Base wrong[] = {Base(bytes(changed), "another"), Base(bytes(shorter), "another")};
  for (const Base* base : {static_cast<const Base*>(nullptr), &wrong[0], &wrong[1]}) {
    const auto error = error_of([&] { unpack(packed, {.base = base}); });
    ASSERT_TRUE(error && error->kind() == ErrorKind::wrong_base);
    EXPECT_PRED_FORMAT2(IsSubstring, "'the original'", error->what());
    EXPECT_PRED_FORMAT2(IsSubstring, base ? "'another' is the wrong base" : "none was given",
                        error->what());
  }
  const Archive without(bytes(packed));
  EXPECT_EQ(without.contents().tensors.size(), 4);
  EXPECT_EQ(kind_of([&] { without.read(0, 9999, [](auto) {}); }), ErrorKind::wrong_base);

  Data damaged_base = pack(original_);
  damaged_base[1000] ^= 1;
  const Base damaged(bytes(damaged_base));
  EXPECT_EQ(kind_of([&] { unpack(packed, {.base = &damaged}); }), ErrorKind::wrong_base);
}

TEST_F(BaseTest, DamageIsNeverBlamedOnTheBase) {
  const Data before = sample("f32", 20'000);
  Data after = before;
  after[400] ^= 1;
  const Base base(bytes(before));
  Data packed = pack(after, {.base = &base});
  ASSERT_LT(packed.size(), 500);
  const std::size_t block = block_starts(packed).front();
  for (std::size_t bit = 0; bit < 8 * packed.size(); ++bit) {
    packed[bit / 8] ^= 1U << bit % 8;
    const auto kind = kind_of([&] { unpack(packed, {.base = &base}); });
    ASSERT_TRUE(kind && kind != ErrorKind::wrong_base) << bit;
    // Even without its record, a frame is recovered from the one file that is given.
    if (bit % 8 == 0 && bit / 8 < block) {
      Data recovered;
      EXPECT_TRUE(recover(reader_of(packed), packed.size(), append_to(recovered), {.base = &base})
                      .lost.empty())
          << bit;
      ASSERT_TRUE(recovered == after) << bit;
    }
    packed[bit / 8] ^= 1U << bit % 8;
  }
}

TEST_F(BaseTest, RecoveryLosesOnlyWhatEitherFileSpoils) {
  Data packed = pack(fine_tune_, {.base = &base_});
  packed[block_starts(packed)[1] + 2] ^= 0x40;
  packed.pop_back();
  Data changed = original_;
  changed[a_.data.size() - 9000] ^= 1;
  const Base base(bytes(changed));
  Data data;
  const Recovery recovery =
      recover(reader_of(packed), packed.size(), append_to(data), {.base = &base});
  ASSERT_EQ(recovery.lost.size(), 1);
  EXPECT_EQ(recovery.lost[0].offset, kBlock);
  EXPECT_TRUE(data == part(fine_tune_, 0, kBlock) + Data(fine_tune_.size() - kBlock));
  EXPECT_PRED_FORMAT2(IsSubstring, "wrong base", recovery.warnings.back());
  EXPECT_EQ(kind_of([&] { recover(reader_of(packed), packed.size(), append_to(data)); }),
            ErrorKind::wrong_base);
}

TEST_F(BaseTest, RefusesWhatCannotServe) {
  EXPECT_EQ(kind_of([&] { return Base(folder_ / "absent"); }), ErrorKind::io);
  EXPECT_EQ(kind_of([&] { return Base("/dev/null"); }), ErrorKind::io);
  EXPECT_EQ(kind_of([&] { return Base(save("a.gz", pack(Data(9), {Format::gzip}))); }),
            ErrorKind::wrong_base);
  EXPECT_PRED_FORMAT2(
      IsSubstring, "itself compressed against the base 'the original'",
      message_of([&] { return Base(save("a.vrz", pack(original_, {.base = &base_}))); }));
  for (const Format format : {Format::gzip, Format::vrz1}) {
    EXPECT_EQ(kind_of([&] { pack({}, {.format = format, .base = &base_}); }),
              ErrorKind::invalid_argument);
  }
}

TEST_F(BaseTest, TheBoundCoversTheRecord) {
  const Data noise = sample("noise", kBlock + 1);
  const Base base(bytes(original_), std::string(999, 'n'));
  EXPECT_LE(pack(noise, {.base = &base}).size(), compress_bound(noise.size(), {.base = &base}));
}

// The offset in the base that the tensor is matched to, or -1.
int counterpart(const Tensor& tensor, std::vector<Tensor> tensors) {
  for (std::size_t i = 0; i < tensors.size(); ++i) tensors[i].offset = i;
  const Shard shard = {0, {"safetensors", std::move(tensors), {}}};
  const layout::BaseShard base[] = {{0, &shard}};
  const auto matches = layout::match_tensors({"safetensors", {tensor}, {}}, base);
  return matches.empty() ? -1 : static_cast<int>(matches[0].place.offset);
}

TEST(BaseMatch, GoesByTheEndOfTheNameTheTypeAndTheShape) {
  const auto named = [](const char* name, std::uint64_t rows = 4, std::uint64_t columns = 2,
                        const char* type = "U8") {
    return Tensor{name, type, {rows, columns}, 0, rows * columns};
  };
  EXPECT_EQ(counterpart(named("h.1.w"), {named("h.11.w"), named("x.h.1.w"), named("h.1.w")}), 2);
  EXPECT_EQ(counterpart(named("bert.h.1.w"), {named("roberta.h.0.w"), named("roberta.h.1.w")}), 1);
  EXPECT_EQ(counterpart(named("bert.e.w"), {named("position.e.w"), named("e.w")}), 1);
  EXPECT_EQ(counterpart(named("e.w", 5), {named("a.e.w", 4), named("b.e.w", 5)}), 1);
  EXPECT_EQ(counterpart(named("e.w", 5), {named("e.w", 4)}), 0);
  EXPECT_EQ(counterpart(named("w"), {named("w", 2, 4), named("w", 4, 2, "I8"), named("aw")}), -1);
}

}  // namespace
}  // namespace voraz::test
