#include "codec/codecs.hpp"

#include <zstd.h>

#include <algorithm>
#include <cstring>
#include <memory>

#include "codec/huff0.hpp"
#include "race.hpp"
#include "support/data.hpp"
#include "voraz/block.h"
#include "voraz/voraz.h"

namespace voraz::bench {
namespace {

void check(voraz_status status) {
  if (status != VORAZ_OK) throw std::runtime_error(voraz_status_message(status));
}

// One codec's buffers for all the inputs.
struct Lane {
  Lane(const Codec& codec, const std::vector<Input>& inputs) : codec(codec), inputs(inputs) {
    for (const Input input : inputs) {
      packed.emplace_back(input.size() + input.size() / 64 + 1024);
      restored.emplace_back(input.size());
    }
    sizes.resize(inputs.size());
  }

  void compress() {
    for (std::size_t i = 0; i < inputs.size(); ++i) sizes[i] = codec.compress(inputs[i], packed[i]);
  }

  void decompress() {
    for (std::size_t i = 0; i < inputs.size(); ++i)
      codec.decompress({packed[i].data(), sizes[i]}, restored[i]);
  }

  // Spoils the output afterwards, so that the next round has to write it again.
  bool restored_right() {
    bool right = true;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      right = right && std::memcmp(inputs[i].data(), restored[i].data(), inputs[i].size()) == 0;
      std::fill(restored[i].begin(), restored[i].end(), std::byte{0x5A});
    }
    return right;
  }

  const Codec& codec;
  const std::vector<Input>& inputs;
  std::vector<Data> packed;
  std::vector<Data> restored;
  std::vector<std::size_t> sizes;
};

}  // namespace

Codec voraz_codec() {
  return {[](Input in, Output out) {
            std::size_t size = 0;
            check(voraz_compress(in.data(), in.size(), out.data(), out.size(), &size));
            return size;
          },
          [](Input in, Output out) {
            std::size_t size = 0;
            check(voraz_decompress(in.data(), in.size(), out.data(), out.size(), &size));
          }};
}

Codec bare_block_codec() {
  voraz_coder* created = nullptr;
  check(voraz_coder_create(VORAZ_BLOCK_MAX_SIZE, &created));
  const std::shared_ptr<voraz_coder> coder(created, voraz_coder_free);
  return {[=](Input in, Output out) {
            std::size_t size = 0;
            check(voraz_block_compress(coder.get(), nullptr, in.data(), in.size(), out.data(),
                                       out.size(), &size));
            return size;
          },
          [=](Input in, Output out) {
            check(voraz_block_decompress(coder.get(), nullptr, in.data(), in.size(), out.data(),
                                         out.size()));
          }};
}

Codec huff0_codec() { return {huff0_compress, huff0_decompress}; }

Codec zstd_codec(int level) {
  const std::shared_ptr<ZSTD_CCtx> compressor(ZSTD_createCCtx(), ZSTD_freeCCtx);
  const std::shared_ptr<ZSTD_DCtx> decompressor(ZSTD_createDCtx(), ZSTD_freeDCtx);
  return {[=](Input in, Output out) {
            return ZSTD_compressCCtx(compressor.get(), out.data(), out.size(), in.data(), in.size(),
                                     level);
          },
          [=](Input in, Output out) {
            ZSTD_decompressDCtx(decompressor.get(), out.data(), out.size(), in.data(), in.size());
          }};
}

Codec memcpy_codec() {
  const auto copy = [](Input in, Output out) {
    std::memcpy(out.data(), in.data(), in.size());
    return in.size();
  };
  return {copy, copy};
}

// Timings in cache depend on where the buffers happen to lie, so the race is run on several sets.
std::vector<Result> measure(const std::vector<Codec>& codecs, const std::vector<Input>& inputs) {
  std::size_t total = 0;
  for (const Input input : inputs) total += input.size();
  const bool in_cache = total < (16 << 20);
  const int repeats = static_cast<int>(std::max<std::size_t>(1, (2 << 20) / total));

  std::vector<std::vector<double>> seconds(2 * codecs.size());
  std::vector<std::unique_ptr<Lane>> lanes;
  for (int set = 0; set < (in_cache ? 3 : 1); ++set) {
    std::vector<Rival> rivals;
    for (const Codec& codec : codecs) {
      Lane* const lane = lanes.emplace_back(std::make_unique<Lane>(codec, inputs)).get();
      // What is compressed in a round is checked by being restored in that round.
      rivals.push_back({[lane] { lane->compress(); }, [] { return true; }});
      rivals.push_back({[lane] { lane->decompress(); }, [lane] { return lane->restored_right(); }});
    }
    const std::vector<double> medians = race(rivals, 7, repeats);
    for (std::size_t i = 0; i < medians.size(); ++i) seconds[i].push_back(medians[i]);
  }

  std::vector<Result> results;
  const double gigabytes = static_cast<double>(total) / 1e9;
  for (std::size_t i = 0; i < codecs.size(); ++i) {
    double size = 0;
    for (const std::size_t part : lanes[i]->sizes) size += static_cast<double>(part);
    results.push_back(
        {size, gigabytes / median(seconds[2 * i]), gigabytes / median(seconds[2 * i + 1])});
  }
  return results;
}

Data load(const std::filesystem::path& path) {
  const std::string text = test::read_file(path);
  const Input bytes = std::as_bytes(std::span(text));
  return {bytes.begin(), bytes.end()};
}

}  // namespace voraz::bench
