// Races on weights and arrays. No codec is told what its input holds.
#include <cstdint>
#include <cstring>
#include <string>

#include "codec/measure.hpp"
#include "codec/sections.hpp"
#include "codec/table.hpp"
#include "support/data.hpp"
#include "voraz/compress.hpp"

namespace voraz::bench {
namespace {

Data load_model(const std::string& name, const std::string& type) {
  return load(public_files() / (name + "." + type + ".safetensors"));
}

// What follows the header, whose length is in the first eight bytes.
Input tensors_of(Input safetensors) {
  std::uint64_t header_size = 0;
  std::memcpy(&header_size, safetensors.data(), sizeof header_size);
  return safetensors.subspan(sizeof header_size + header_size);
}

}  // namespace

void race_arrays() {
  const Path data_folder = real_data();
  print_head("Weights and arrays against zstd, GB/s",
             {"File", "Size %", "zstd -3 %", "Encode", "zstd -3", "Decode", "zstd -3"});
  for (const char* folder : {"weights", "arrays"}) {
    for (const Path& path : files_below(data_folder / folder)) {
      const Data data = load(path);
      const auto [ours, zstd] = measure({data}, voraz_codec(), zstd_codec(3));
      print_row({path.filename().string(), ours.percent, zstd.percent, ours.encode, zstd.encode,
                 ours.decode, zstd.decode});
    }
  }
}

void race_bf16() {
  const Data model = load_model("distilbert", "bf16");
  print_head("bf16 weights against release 1.0, GB/s",
             {"Data", "Level", "1.0 %", "Size %", "Encode", "÷ 1.0", "÷ memcpy", "Decode", "÷ 1.0",
              "÷ memcpy"});
  const auto rows = [](const char* name, Input data) {
    const auto results =
        measure({data}, release_codec(), memcpy_codec(), level_codec(kFastestLevel), voraz_codec(),
                level_codec(kBestLevel));
    const auto row = [&](const char* level, Result ours, Target size, Target encode,
                         Target decode) {
      const Result& old = results[0];
      const Result& copy = results[1];
      print_row({name, level, old.percent, at_most(ours.percent, size), ours.encode,
                 at_least(ours.encode / old.encode, encode), ours.encode / copy.encode, ours.decode,
                 at_least(ours.decode / old.decode, decode), ours.decode / copy.decode});
    };
    const auto [old, copy, fast, usual, best] = results;
    row("`--fast`", fast, usual.percent + 1.2, 1.8, 1.35);
    row("default", usual, old.percent + 0.1, 1.3, 1.15);
    row("`--best`", best, usual.percent, {}, {});
  };
  rows("1 MiB of DistilBERT, no header", tensors_of(model).subspan(64 << 20, 1 << 20));
  rows("DistilBERT, 134 MB", model);
  rows("Flan-T5 small, 154 MB", load_model("flan-t5-small", "bf16"));
  if (!test::have_data()) return;
  rows("Magika, 1.6 MB", load(real_data() / "weights/magika_v3_3.CONVERTED.bf16.safetensors"));
  rows("RETSim, 1.1 MB", load(real_data() / "weights/retsim.CONVERTED.bf16.safetensors"));
}

void race_large_buffers() {
  const std::size_t size = (256 << 20) / shrink();
  const Data book = load(public_files() / "corpus/plrabn12.txt");
  const Data model = load_model("distilbert", "bf16");
  print_head("Buffers of " + std::to_string(size >> 20) + " MiB, GB/s",
             {"Data", "Coder", "Size %", "memcpy", "Encode", "÷ memcpy", "Decode", "÷ memcpy"});
  const auto row = [](const char* name, const char* coder, Result result, Result copy,
                      Target share = {}) {
    // Both of memcpy's directions do the same work.
    const double speed = (copy.encode + copy.decode) / 2;
    print_row({name, coder, result.percent, speed, result.encode,
               at_least(result.encode / speed, share), result.decode,
               at_least(result.decode / speed, share)});
  };
  {
    const Input tensors = tensors_of(model);
    const Data data = repeat_to({tensors.begin(), tensors.end()}, size);
    const auto [copy, fast, usual, best, old, huff0] =
        measure({data}, memcpy_codec(), level_codec(kFastestLevel), voraz_codec(),
                level_codec(kBestLevel), release_codec(), huff0_codec());
    row("bf16 weights", "`--fast`", fast, copy, 0.5);
    row("bf16 weights", "default", usual, copy);
    row("bf16 weights", "`--best`", best, copy);
    row("bf16 weights", "release 1.0", old, copy);
    row("bf16 weights", "huff0", huff0, copy);
  }
  const Data data = repeat_to(book, size);
  const auto [copy, usual, old, huff0] =
      measure({data}, memcpy_codec(), voraz_codec(), release_codec(), huff0_codec());
  row("plrabn12.txt", "default", usual, copy);
  row("plrabn12.txt", "release 1.0", old, copy);
  row("plrabn12.txt", "huff0", huff0, copy);
}

void race_transforms() {
  const Path arrays = public_arrays();
  const Path files = public_files();
  print_head("Measured arrays, and pruned and quantised models, GB/s",
             {"Data", "1.0 %", "Size %", "Encode", "÷ 1.0", "Decode", "÷ 1.0"});
  const auto row = [](const std::string& name, const Path& path, Target size) {
    const Data data = load(path);
    const auto [ours, old] = measure({data}, voraz_codec(), release_codec());
    print_row({name, old.percent, at_most(ours.percent, size), ours.encode,
               ours.encode / old.encode, ours.decode, ours.decode / old.decode});
  };
  if (test::have_data()) row("Speech, i16 in WAV", real_data() / "arrays/speech_16k_s16.wav", 60.5);
  row("Geoid, f32 in .npy", arrays / "geoid.npy", 58);
  row("Elevation, i16 in .npy", arrays / "elevation.npy", 33);
  row("DistilBERT in bf16, the smaller half zeroed", files / "pruned.bf16.safetensors", 36);
  row("SmolLM2 135M, Q4_1", files / "SmolLM2-135M-Instruct.Q4_1.gguf", 88.6);
  for (const Path& path : files_below(files / "quantised"))
    row("A layer of DistilBERT, " + path.stem().string(), path, {});
}

void race_bases() {
  public_files();  // so that a skipped section prints no table
  print_head("DistilBERT SST-2 against a base in memory, GB/s",
             {"Type", "Base", "Size %", "Encode", "÷ no base", "Decode", "÷ no base"});
  const auto rows = [](const char* type, double fine_tune_size) {
    const Data model = load_model("sst2", type);
    const Data copy = load_model("sst2", type);  // as its own base, it would be read only once
    const Data parent = load_model("distilbert", type);
    const Data nudged = load_model("sst2-nudged", type);
    const Data stranger = load_model("unrelated", type);
    const auto [old, alone, fine_tune, identical, changed, unrelated] =
        measure({model}, release_codec(), voraz_codec(), base_codec(parent), base_codec(copy),
                base_codec(nudged), base_codec(stranger));
    const auto row = [type, alone = alone](const char* base, Result ours, Target size) {
      const Target speed = size ? Target(0.6) : std::nullopt;
      print_row({type, base, at_most(ours.percent, size), ours.encode,
                 at_least(ours.encode / alone.encode, speed), ours.decode,
                 at_least(ours.decode / alone.decode, speed)});
    };
    row("None, release 1.0", old, {});
    row("None", alone, {});
    row("DistilBERT", fine_tune, fine_tune_size);
    row("An identical file", identical, 0.1);
    row("The file with 1% of its weights changed", changed, 1);
    row("Unrelated values under the same names", unrelated, alone.percent + 0.1);
  };
  rows("f32", 57.5);
  rows("bf16", 34.2);
}

}  // namespace voraz::bench
