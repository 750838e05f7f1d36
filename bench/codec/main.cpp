// bench_codec [SECTION... | FILE...]: the library against huff0, zstd and memcpy, on one thread.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <random>

#include "codec/codecs.hpp"
#include "race.hpp"
#include "support/data.hpp"
#include "voraz/archive.hpp"

namespace voraz::bench {
namespace {

namespace fs = std::filesystem;
using Paths = std::vector<fs::path>;

Paths target_files() {
  const fs::path data = test::data_folder();
  return {data / "canterbury/plrabn12.txt", data / "canterbury/lcet10.txt",
          data / "canterbury/kennedy.xls", data / "arrays/illumina.qual"};
}

Paths files_in(const char* folder) {
  Paths paths(fs::directory_iterator(test::data_folder() / folder), {});
  std::sort(paths.begin(), paths.end());
  return paths;
}

Data load_start(const fs::path& path) {
  Data data = load(path);
  data.resize(std::min<std::size_t>(data.size(), 512 << 10));
  return data;
}

Data repeat_to(const Data& part, std::size_t size) {
  Data data;
  while (data.size() < size) data.insert(data.end(), part.begin(), part.end());
  data.resize(size);
  return data;
}

double percent(double size, const Data& of) { return 100 * size / static_cast<double>(of.size()); }

void race_files(const Paths& paths) {
  fmt::print("\n### The first 512 KiB, GB/s ({})\n\n", instruction_set());
  fmt::print(
      "| File | Size ÷ huff0 | Encode | huff0 | Ratio | zstd -1 | Decode | huff0 | Ratio | zstd -1 "
      "| memcpy |\n");
  fmt::print("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n");
  constexpr std::size_t kColumns = 10;
  const auto print = [](const std::string& name, const std::vector<double>& row) {
    fmt::print("| {} | {:.3f} | {:.2f} |\n", name, row[0],
               fmt::join(row.begin() + 1, row.end(), " | "));
  };
  std::vector<std::vector<double>> columns(kColumns);
  for (const fs::path& path : paths) {
    const Data data = load_start(path);
    const auto r = measure({voraz_codec(), huff0_codec(), zstd_codec(1), memcpy_codec()}, {data});
    const std::vector<double> row = {
        r[0].size / r[1].size, r[0].encode, r[1].encode, r[0].encode / r[1].encode,
        r[2].encode,           r[0].decode, r[1].decode, r[0].decode / r[1].decode,
        r[2].decode,           r[3].decode};
    print(path.filename().string(), row);
    for (std::size_t c = 0; c < kColumns; ++c) columns[c].push_back(row[c]);
  }
  std::vector<double> means(kColumns);
  std::transform(columns.begin(), columns.end(), means.begin(), geometric_mean);
  print("Geometric mean", means);
}

// Every call gets different bytes, so that the branch predictor cannot learn one table.
void race_small_inputs() {
  fmt::print("\n### Small inputs, as ratios to huff0 ({})\n\n", instruction_set());
  fmt::print(
      "| File | KiB | Frame: size | encode | decode | Bare block: size | encode | decode |\n");
  fmt::print("|---|--:|--:|--:|--:|--:|--:|--:|\n");
  for (const fs::path& path : target_files()) {
    const Data data = load(path);
    for (const std::size_t kib : {1, 2, 4, 8, 16}) {
      std::vector<Input> pieces;
      for (std::size_t at = 0; at < (256 << 10); at += kib << 10)
        pieces.push_back(Input(data).subspan(at, kib << 10));
      const auto r = measure({huff0_codec(), voraz_codec(), bare_block_codec()}, pieces);
      fmt::print("| {} | {} |", path.filename().string(), kib);
      for (const Result& ours : {r[1], r[2]}) {
        fmt::print(" {:.3f} | {:.2f} | {:.2f} |", ours.size / r[0].size, ours.encode / r[0].encode,
                   ours.decode / r[0].decode);
      }
      fmt::print("\n");
    }
  }
}

void compare_sizes() {
  fmt::print(
      "\n### Sizes in bytes\n\n| Input | Original | Voraz | Voraz as gzip | huff0 | zstd -1 "
      "|\n|---|--:|--:|--:|--:|--:|\n");
  const auto print = [](const char* name, const std::vector<Data>& inputs) {
    std::size_t sizes[5] = {};
    for (const Data& data : inputs) {
      Data packed(2 * data.size() + 1024);
      sizes[0] += data.size();
      sizes[1] += voraz_codec().compress(data, packed);
      sizes[2] += compress(data, packed, {.format = Format::gzip});
      sizes[3] += huff0_codec().compress(data, packed);
      sizes[4] += zstd_codec(1).compress(data, packed);
    }
    fmt::print("| {} | {} |\n", name, fmt::join(sizes, " | "));
  };
  std::vector<Data> corpus;
  for (const fs::path& path : files_in("canterbury")) corpus.push_back(load(path));
  print("Canterbury, 8 files", corpus);
  Data noise(10'000'000);
  std::generate(noise.begin(), noise.end(),
                [random = std::mt19937(1)]() mutable { return static_cast<std::byte>(random()); });
  print("Random bytes", {noise});
  print("Zeros", {Data(10'000'000)});
  print("Empty", {Data()});
}

void race_arrays() {
  fmt::print("\n### Weights and arrays with no flags, GB/s ({})\n\n", instruction_set());
  fmt::print(
      "| File | Size % | zstd -3 | Encode | zstd -3 | Decode | zstd -3 "
      "|\n|---|--:|--:|--:|--:|--:|--:|\n");
  for (const char* folder : {"weights", "arrays"}) {
    for (const fs::path& path : files_in(folder)) {
      const Data data = load(path);
      const auto r = measure({voraz_codec(), zstd_codec(3)}, {data});
      fmt::print("| {} | {:.2f} | {:.2f} | {:.2f} | {:.2f} | {:.2f} | {:.2f} |\n",
                 path.filename().string(), percent(r[0].size, data), percent(r[1].size, data),
                 r[0].encode, r[1].encode, r[0].decode, r[1].decode);
    }
  }
}

// The tensors of the bf16 files, without their headers.
Data bf16_weights() {
  Data weights;
  for (const fs::path& path : files_in("weights")) {
    const Data file = load(path);
    const Data packed = compress(file);
    const Archive archive(packed);
    for (const Tensor& tensor : archive.contents().tensors) {
      const Input bytes = Input(file).subspan(tensor.offset, tensor.size);
      if (tensor.type == "BF16") weights.insert(weights.end(), bytes.begin(), bytes.end());
    }
  }
  return weights;
}

void race_large_buffers() {
  fmt::print("\n### Buffers of 256 MiB, GB/s ({})\n\n", instruction_set());
  fmt::print(
      "| Data | Size % | memcpy | Encode | ÷ memcpy | ÷ huff0 | Decode | ÷ memcpy | ÷ huff0 "
      "|\n|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
  const auto row = [](const char* name, const Data& part) {
    const Data data = repeat_to(part, 256 << 20);
    const auto r = measure({voraz_codec(), huff0_codec(), memcpy_codec()}, {data});
    fmt::print("| {} | {:.2f} | {:.2f} | {:.2f} | {:.2f} | {:.2f} | {:.2f} | {:.2f} | {:.2f} |\n",
               name, percent(r[0].size, data), r[2].decode, r[0].encode, r[0].encode / r[2].encode,
               r[0].encode / r[1].encode, r[0].decode, r[0].decode / r[2].decode,
               r[0].decode / r[1].decode);
  };
  row("bf16 weights", bf16_weights());
  row("plrabn12.txt", load(target_files()[0]));
}

void run(std::vector<std::string> arguments) {
  const std::map<std::string, std::function<void()>> sections = {
      {"bytes", [] { race_files(target_files()); }},
      {"small", race_small_inputs},
      {"sizes", compare_sizes},
      {"arrays", race_arrays},
      {"large", race_large_buffers}};
  if (arguments.empty()) arguments = {"bytes", "small", "sizes", "arrays", "large"};
  if (!sections.contains(arguments[0])) return race_files({arguments.begin(), arguments.end()});
  for (const std::string& name : arguments) sections.at(name)();
}

}  // namespace
}  // namespace voraz::bench

int main(int argc, char** argv) {
  try {
    voraz::bench::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bench_codec: %s\n", error.what());
    return 1;
  }
}
