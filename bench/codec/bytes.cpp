// Races on data of any kind.
#include <algorithm>
#include <iterator>
#include <random>
#include <string>
#include <string_view>

#include "codec/measure.hpp"
#include "codec/sections.hpp"
#include "codec/table.hpp"
#include "race.hpp"
#include "support/data.hpp"
#include "voraz/compress.hpp"

namespace voraz::bench {
namespace {

constexpr std::size_t kStartSize = 512 << 10;

Paths headline_files() {
  const Path files = public_files();
  return {files / "corpus/plrabn12.txt", files / "corpus/lcet10.txt", files / "corpus/mapsdatazrh",
          files / "illumina.qual"};
}

Data random_bytes(std::size_t size) {
  Data noise(size);
  std::generate(noise.begin(), noise.end(),
                [random = std::mt19937(1)]() mutable { return static_cast<std::byte>(random()); });
  return noise;
}

Data as_hex(const Data& bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  Data hex;
  for (const std::byte byte : bytes) {
    for (const std::byte digit : {byte >> 4, byte & std::byte{15}})
      hex.push_back(static_cast<std::byte>(kDigits[std::to_integer<std::size_t>(digit)]));
  }
  return hex;
}

// Without the title line and the line ends.
Data bases_of(const Data& fasta) {
  Data bases(std::find(fasta.begin(), fasta.end(), std::byte{'\n'}), fasta.end());
  std::erase(bases, std::byte{'\n'});
  return bases;
}

}  // namespace

void race_starts_of(const Paths& paths) {
  print_head("The first 512 KiB, GB/s",
             {"File", "Size %", "huff0 %", "zstd -1 %", "Encode", "huff0", "Ratio", "zstd -1",
              "Decode", "huff0", "Ratio", "zstd -1", "memcpy"});
  using Results = std::array<Result, 4>;
  const auto print = [](const std::string& name, const Results& results) {
    const auto [ours, huff0, zstd, copy] = results;
    print_row({name, ours.percent, huff0.percent, zstd.percent, ours.encode, huff0.encode,
               ours.encode / huff0.encode, zstd.encode, ours.decode, huff0.decode,
               ours.decode / huff0.decode, zstd.decode, copy.decode});
  };
  std::vector<Results> rows;
  for (const Path& path : paths) {
    const Data data = load_start(path, kStartSize);
    rows.push_back(measure({data}, voraz_codec(), huff0_codec(), zstd_codec(1), memcpy_codec()));
    print(path.filename(), rows.back());
  }
  Results means = {};
  for (std::size_t codec = 0; codec < means.size(); ++codec) {
    for (const auto figure : {&Result::percent, &Result::encode, &Result::decode}) {
      std::vector<double> column(rows.size());
      for (std::size_t row = 0; row < rows.size(); ++row) column[row] = rows[row][codec].*figure;
      means[codec].*figure = geometric_mean(column);
    }
  }
  print("Geometric mean", means);
}

void race_bytes() { race_starts_of(headline_files()); }

void race_text() {
  const Path books = public_files() / "corpus";
  const Data fasta = load(public_files() / "e_coli.fasta");
  print_head("Text, DNA and hex against release 1.0: the first 512 KiB, GB/s",
             {"Data", "Size %", "1.0 %", "huff0 %", "Encode", "÷ 1.0", "÷ huff0", "÷ memcpy",
              "Decode", "÷ 1.0", "÷ huff0", "÷ memcpy"});
  const auto row = [](const char* name, Input data, Target encode, Target decode) {
    const auto [ours, old, huff0, copy] =
        measure({data.first(std::min(data.size(), kStartSize))}, voraz_codec(), release_codec(),
                huff0_codec(), memcpy_codec());
    print_row({name, ours.percent, old.percent, huff0.percent, ours.encode,
               at_least(ours.encode / old.encode, encode), ours.encode / huff0.encode,
               ours.encode / copy.encode, ours.decode, at_least(ours.decode / old.decode, decode),
               ours.decode / huff0.decode, ours.decode / copy.decode});
  };
  for (const char* name : {"alice29.txt", "asyoulik.txt", "lcet10.txt", "plrabn12.txt"})
    row(name, load(books / name), 1.1, 1.1);
  row("E. coli's bases", bases_of(fasta), 1.5, 2);
  row("The same as FASTA, with line ends", fasta, {}, {});
  row("Random bytes in hex", as_hex(random_bytes(kStartSize)), {}, {});
}

void race_programs() {
  const Paths paths = files_below(public_files() / "system");
  print_head("Programs, libraries and archives of mixed files, GB/s",
             {"File", "MB", "Size %", "1.0 %", "huff0 %", "Encode", "÷ 1.0", "÷ huff0", "Decode",
              "÷ 1.0", "÷ huff0"});
  for (const Path& path : paths) {
    const Data data = load(path);
    const auto [ours, old, huff0] = measure({data}, voraz_codec(), release_codec(), huff0_codec());
    print_row({path.filename().string(), static_cast<double>(data.size()) / 1e6, ours.percent,
               old.percent, huff0.percent, ours.encode, ours.encode / old.encode,
               at_least(ours.encode / huff0.encode, 1), ours.decode, ours.decode / old.decode,
               at_least(ours.decode / huff0.decode, 1)});
  }
}

// Every call gets different bytes, so that the branch predictor cannot learn one table.
void race_small_inputs() {
  Paths paths = headline_files();
  paths.push_back(public_files() / "system/bash");
  if (test::have_data()) paths.push_back(real_data() / "canterbury/kennedy.xls");
  print_head("Small inputs, with speeds as ratios to huff0",
             {"File", "KiB", "huff0 %", "Frame %", "Encode", "Decode", "Bare block %", "Encode",
              "Decode"});
  constexpr std::size_t kTotal = 256 << 10;
  for (const Path& path : paths) {
    const Data data = load(path);
    for (const std::size_t kib : {1, 2, 4, 8, 16}) {
      const std::size_t count = kTotal / (kib << 10);
      std::vector<Input> pieces(count);
      for (std::size_t i = 0; i < count; ++i)
        pieces[i] = Input(data).subspan(i * (data.size() / count), kib << 10);
      const auto [huff0, frame, bare] =
          measure(pieces, huff0_codec(), voraz_codec(), bare_block_codec());
      print_row({path.filename().string(), std::to_string(kib), huff0.percent, frame.percent,
                 at_least(frame.encode / huff0.encode, 1), at_least(frame.decode / huff0.decode, 1),
                 bare.percent, at_least(bare.encode / huff0.encode, 1),
                 at_least(bare.decode / huff0.decode, 1)});
    }
  }
}

// No file may grow, and one that gains nothing may not be noticeably slower.
void race_every_file() {
  constexpr double kTolerance = 0.1;  // percentage points
  const Paths paths = files_below(real_data());
  print_head("Every file against release 1.0, GB/s",
             {"File", "1.0 %", "Size %", "Encode", "÷ 1.0", "Decode", "÷ 1.0"});
  for (const Path& path : paths) {
    const Data data = load(path);
    const auto [ours, old] = measure({data}, voraz_codec(), release_codec());
    const Target speed = ours.percent > old.percent - kTolerance ? Target(0.95) : std::nullopt;
    print_row({path.filename().string(), old.percent,
               at_most(ours.percent, old.percent + kTolerance), ours.encode,
               at_least(ours.encode / old.encode, speed), ours.decode,
               at_least(ours.decode / old.decode, speed)});
  }
}

void race_levels() {
  Paths paths = headline_files();
  for (const char* name : {"e_coli.fasta", "system/git", "quantised/Q4_0.gguf"})
    paths.push_back(public_files() / name);
  paths.push_back(public_arrays() / "geoid.npy");
  if (test::have_data()) std::ranges::copy(files_below(real_data()), std::back_inserter(paths));
  print_head(
      "Levels, with speeds as ratios to the default level",
      {"File", "Default %", "`--fast` %", "Encode", "Decode", "`--best` %", "Encode", "Decode"});
  for (const Path& path : paths) {
    const Data data = load(path);
    const auto [usual, fast, best] =
        measure({data}, voraz_codec(), level_codec(kFastestLevel), level_codec(kBestLevel));
    print_row({path.filename().string(), usual.percent, at_most(fast.percent, usual.percent + 1.2),
               fast.encode / usual.encode, fast.decode / usual.decode,
               at_most(best.percent, usual.percent), best.encode / usual.encode,
               best.decode / usual.decode});
  }
}

void compare_sizes() {
  std::vector<Data> corpus;
  for (const Path& path : files_below(public_files() / "corpus")) corpus.push_back(load(path));
  print_head("Sizes in bytes",
             {"Input", "Original", "Voraz", "Release 1.0", "Voraz as gzip", "huff0", "zstd -1"});
  const auto row = [](const char* name, const std::vector<Data>& inputs) {
    const auto total = [&inputs](const auto& pack) {
      std::size_t size = 0;
      for (const Data& data : inputs) {
        Data packed(2 * data.size() + 1024);
        size += pack(data, packed);
      }
      return std::to_string(size);
    };
    print_row({name, total([](Input in, Output) { return in.size(); }),
               total(voraz_codec().compress), total(release_codec().compress),
               total([](Input in, Output out) { return compress(in, out, {Format::gzip}); }),
               total(huff0_codec().compress), total(zstd_codec(1).compress)});
  };
  row("Four books and the map data", corpus);
  row("Random bytes", {random_bytes(10'000'000)});
  row("Zeros", {Data(10'000'000)});
  row("Empty", {Data()});
}

}  // namespace voraz::bench
