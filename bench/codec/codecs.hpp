// The compressors in the race, behind one interface.
#pragma once

#include <cstddef>
#include <functional>

#include "codec/inputs.hpp"

namespace voraz::bench {

struct Codec {
  std::function<std::size_t(Input, Output)> compress;
  std::function<void(Input, Output)> decompress;  // the output has the exact size
};

Codec voraz_codec();  // voraz_compress and voraz_decompress
Codec level_codec(int level);
Codec base_codec(Input base);  // borrows it
Codec bare_block_codec();

Codec release_codec();  // release 1.0's voraz_compress and voraz_decompress
Codec huff0_codec();
Codec zstd_codec(int level);
Codec memcpy_codec();

}  // namespace voraz::bench
