// Every kernel set writes the same bytes, and accepts and refuses what the plain decoder does.
#include "codec/blocks.hpp"
#include "codec/each_kernel_set.hpp"
#include "codec/plain_decoder.hpp"
#include "codec/whimsical_encoder.hpp"

namespace voraz::test {
namespace {

class Block : public EachKernelSet {
 protected:
  static Data round_trip(const Data& data, const entropy::SharedCode* shared = nullptr) {
    Data payload = encode(scalar(), data, Edge::end, {.shared = shared});
    for (const Edge edge : {Edge::start, Edge::end}) {
      EXPECT_TRUE(encode(set(), data, edge, {.shared = shared}) == payload) << data.size();
      EXPECT_TRUE(decode(set(), payload, data.size(), edge, {.shared = shared}) == data)
          << data.size();
    }
    return payload;
  }
};

TEST_P(Block, EveryShortLength) {
  for (const char* shape : {"text", "steep", "two"}) {
    for (std::size_t size = 0; size <= 300; ++size) round_trip(sample(shape, size, size));
  }
}

TEST_P(Block, EveryLengthOfTheLastRound) {
  for (const auto& [shape, start, round] : {std::tuple("text", 8190, 68),
                                            {"sparse", 9000, 68},
                                            {"bf16", 20000, 132},
                                            {"f64", 5000, 68},
                                            {"scattered", 32766, 132},
                                            {"steep", 98302, 260}}) {
    SCOPED_TRACE(shape);
    Data data = sample(shape, start + round);
    for (int i = 0; i < round; ++i, data.pop_back()) round_trip(data);
  }
}

TEST_P(Block, EveryShapeMatchesTheSpecification) {
  for (const DataShape& shape : shapes()) {
    SCOPED_TRACE(shape.name);
    for (const std::size_t size : {1000, 5001, 17000, 140003}) {
      const Data data = shape(size);
      EXPECT_TRUE(plain::decode_bare(round_trip(data), size) == data) << size;
    }
  }
}

TEST_P(Block, LargestSize) {
  for (const char* shape : {"drifting", "f32", "very_sparse", "noise"}) {
    round_trip(sample(shape, entropy::kMaxBlockSize));
    round_trip(sample(shape, entropy::kMaxBlockSize - 1));
  }
}

TEST_P(Block, SharedCodes) {
  std::set<int> kinds;
  for (const DataShape& shape : shapes()) {
    SCOPED_TRACE(shape.name);
    const entropy::SharedCode shared(code_for(shape(60000)));
    for (const Data& data :
         {shape(700), shape(40001), sample("broad", 700), sample("broad", 9000)}) {
      EXPECT_TRUE(plain::decode_bare(round_trip(data, &shared), data.size(), saved(shared.code),
                                     &kinds) == data);
    }
  }
  EXPECT_TRUE(kinds.contains(7) && kinds.contains(8));
}

TEST_P(Block, AnyLegalPayloadDecodes) {
  std::set<int> kinds;
  std::size_t coded = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const Data data = Data(2000) + shapes()[seed / 3 % shapes().size()](1 + seed * 7 % 1800, seed);
    const Data payload = encode_whimsically(set(), data, {seed});
    ASSERT_TRUE(payload == encode_whimsically(scalar(), data, {seed}));
    ASSERT_TRUE(plain::decode_bare(payload, data.size(), {}, &kinds) == data);
    ASSERT_TRUE(decode(set(), payload, data.size()) == data);
    coded += payload.size() < data.size() ? 1 : 0;
  }
  EXPECT_EQ(kinds.size(), 7);
  EXPECT_GT(coded, 400);
}

TEST_P(Block, DamageIsJudgedAsThePlainDecoderJudgesIt) {
  Random random(5);
  std::size_t verdicts[2] = {};
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Data data = Data(1500) + shapes()[seed % shapes().size()](1500, seed);
    const Data payload = encode_whimsically(scalar(), data, {seed});
    for (int trial = 0; trial < 12; ++trial) {
      Data damaged = payload;
      // Half of the flips go to the descriptors, at the end.
      const std::size_t reach =
          trial % 2 == 0 ? damaged.size() : std::min<std::size_t>(damaged.size(), 80);
      const std::size_t at = damaged.size() - 1 - random.below(reach);
      damaged[at] ^= 1U << random.below(8);
      const std::optional<Data> expected = plain::decode_bare(damaged, data.size());
      ASSERT_TRUE(decode(set(), damaged, data.size()) == expected) << seed << " " << trial;
      ++verdicts[expected.has_value() ? 1 : 0];
    }
  }
  EXPECT_GT(std::min(verdicts[0], verdicts[1]), 100);
}

// Four byte values fill all that the planner samples, and text the rest.
TEST_P(Block, MisleadingSampleCostsLittle) {
  Data data = sample("dna", 30000);
  const std::size_t stride = (data.size() / 128 - 1) | 1;
  const Data hidden = sample("text", data.size());
  for (std::size_t i = 0; i < data.size(); ++i) {
    if ((i + stride - (stride - 32) / 2) % stride >= 32) data[i] = hidden[i];
  }
  EXPECT_LT(round_trip(data).size(), data.size() * 66 / 100);
}

INSTANTIATE_TEST_SUITE_P(Sets, Block, testing::ValuesIn(all_kernel_sets()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace voraz::test
