#include <gtest/gtest.h>

#include "codec/fixtures.hpp"
#include "codec/frames.hpp"
#include "codec/plain_decoder.hpp"
#include "voraz/block.h"

namespace voraz::test {
namespace {

TEST(Fixtures, AlwaysDecodeAndCoverEveryKindOfRun) {
  std::set<int> kinds;
  for (const Fixture& fixture : frame_fixtures()) {
    SCOPED_TRACE(fixture.name);
    const Base base = fixture.open_base();
    EXPECT_TRUE(unpack(fixture.load(), {.base = &base}) == fixture.restored);
    EXPECT_TRUE(plain::decode_file(fixture.load(), &kinds, {fixture.base}) == fixture.restored);
  }
  for (const Fixture& fixture : bare_fixtures()) {
    const Data block = fixture.load(".block");
    const Data saved = fixture.load(".table");
    Data restored(fixture.restored.size());
    voraz_coder* coder = nullptr;
    voraz_table* table = nullptr;
    EXPECT_EQ(voraz_coder_create(restored.size(), &coder), VORAZ_OK);
    EXPECT_EQ(voraz_table_load(saved.data(), saved.size(), &table), VORAZ_OK);
    EXPECT_EQ(voraz_block_decompress(coder, table, block.data(), block.size(), restored.data(),
                                     restored.size()),
              VORAZ_OK);
    voraz_table_free(table);
    voraz_coder_free(coder);
    EXPECT_TRUE(restored == fixture.restored) << fixture.name;
    EXPECT_TRUE(plain::decode_bare(block, restored.size(), saved, &kinds) == fixture.restored);
  }
  EXPECT_EQ(kinds.size(), 16);
}

}  // namespace
}  // namespace voraz::test
