// What the planner must achieve, on made-up arrays and on the public data.
#include <gtest/gtest.h>

#include "codec/frames.hpp"
#include "support/data.hpp"
#include "support/tensor_files.hpp"

namespace voraz::test {
namespace {

double percent_with(const Data& data, const CompressOptions& options) {
  const Data packed = pack(data, options);
  EXPECT_TRUE(unpack(packed) == data);
  return 100.0 * static_cast<double>(packed.size()) / static_cast<double>(data.size());
}

double percent(const Data& data, Element element = {}) {
  return percent_with(data, {.element = element});
}

std::string text(const Data& data) { return {data.begin(), data.end()}; }

constexpr std::size_t kSize = 1'200'000;

TEST(Size, SniffingMatchesTheStatedTypeAtAnyOffset) {
  for (const char* type : {"bf16", "f16", "f32", "f64", "i32"}) {
    const Data array = sample(type, kSize);
    const double told = percent(array, parse_element(type));
    EXPECT_LT(told + 2, percent(array, parse_element("u8"))) << type;
    for (int offset = 0; offset < 8; ++offset) {
      const Data shifted(array.begin() + offset, array.end());
      EXPECT_LT(percent(shifted), told + 0.15) << type << " at " << offset;
    }
  }
}

TEST(Size, BigEndianMatchesLittleEndian) {
  const Data little = sample("f32", kSize);
  const Data big = swapped(little, 4);
  EXPECT_NEAR(percent(big, parse_element("f32be")), percent(little), 0.05);
  EXPECT_NEAR(percent(to_data(npy_file("'>f4'", "(300000,)", text(big)))), percent(little), 0.05);
  // Sniffing cannot tell the byte order of noise, so only the exponent's top bits are found.
  EXPECT_NEAR(percent(big), percent(little), 0.9);
  EXPECT_LT(pack(big).size(), pack(big, {Format::vrz1}).size() + kSize * 3 / 1000);
}

TEST(Size, UnlabelledMixtureIsCloseToItsParts) {
  Data mixture;
  double parts = 0;
  for (const char* shape : {"bf16", "text", "f32", "f16", "bf16", "dna", "f64"}) {
    const Data part = sample(shape, 300001);
    parts += percent(part) / 7;
    mixture = mixture + part;
  }
  EXPECT_LT(percent(mixture), parts + 1.2);
}

TEST(Size, ThousandsOfTinyTensorsShareTheirTables) {
  const Data array = sample("bf16", kSize);
  std::vector<NamedTensor> tensors;
  for (std::size_t at = 0; at < kSize; at += 100) {
    tensors.push_back(
        {"t" + std::to_string(at), "BF16", {50}, text(to_data(std::span(array).subspan(at, 100)))});
  }
  const Data file = to_data(safetensors_file(tensors));
  const Data header = to_data(std::span(file).first(file.size() - kSize));
  ASSERT_GT(header.size(), kBlock);
  EXPECT_LT(pack(file).size(), pack(header).size() + pack(array).size() + 1500);
  EXPECT_TRUE(unpack(pack(file)) == file);
}

TEST(Size, NearlyConstantDataGoesBelowOneBit) {
  EXPECT_LT(percent(sample("very_sparse", kSize)), 0.3);
}

TEST(Size, Canterbury) {
  if (!have_data()) GTEST_SKIP() << "the real data is absent";
  std::size_t total = 0;
  for (const auto& file : std::filesystem::directory_iterator(data_folder() / "canterbury")) {
    const Data data = to_data(read_file(file));
    const Data packed = pack(data);
    EXPECT_TRUE(unpack(packed) == data) << file;
    total += packed.size();
  }
  EXPECT_LT(total, 1'227'507);  // zlib's Huffman-only mode
}

TEST(Size, RealDataAtEveryLevelBesideVersion1) {
  if (!have_data()) GTEST_SKIP() << "the real data is absent";
  for (const char* folder : {"arrays", "canterbury", "weights"}) {
    for (const auto& file : std::filesystem::directory_iterator(data_folder() / folder)) {
      SCOPED_TRACE(file.path());
      const Data data = to_data(read_file(file));
      const double usual = percent(data);
      EXPECT_LT(usual, percent_with(data, {Format::vrz1}) + 0.3);
      EXPECT_LE(percent_with(data, {.level = kBestLevel}), usual);
      EXPECT_LT(percent_with(data, {.level = kFastestLevel}), usual + 1.2);
    }
  }
}

TEST(Size, SpeechIsPredictedWithoutAHint) {
  if (!have_data()) GTEST_SKIP() << "the real data is absent";
  EXPECT_LT(percent(to_data(read_file(data_folder() / "arrays/speech_16k_s16.wav"))), 60.5);
}

TEST(Size, WeightsBeatTheMethodOfZipNN) {
  if (!have_data()) GTEST_SKIP() << "the real data is absent";
  for (const auto& [name, zipnn] : {std::pair("weights/magika_v3_3.f32.bin", 83.24),
                                    {"weights/magika_v3_3.CONVERTED.bf16.safetensors", 66.48},
                                    {"weights/retsim.f32.safetensors", 84.10},
                                    {"weights/retsim.CONVERTED.bf16.safetensors", 68.66},
                                    {"weights/silero_vad_16k.f32.safetensors", 84.46},
                                    {"weights/sd15_lora.f32.safetensors", 86.30},
                                    {"weights/blazepose-lite.f16.bin", 91.26},
                                    {"weights/handdetect.f16.bin", 87.26},
                                    {"weights/handlandmark-lite.f16.bin", 84.01},
                                    {"arrays/vibevoice_kvcache.bf16.pt", 69.11}}) {
    EXPECT_LT(percent(to_data(read_file(data_folder() / name))), zipnn + 0.2) << name;
  }
}

}  // namespace
}  // namespace voraz::test
