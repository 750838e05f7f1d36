#include "codec/measure.hpp"

#include <algorithm>
#include <cstring>
#include <deque>
#include <numeric>

#include "race.hpp"

namespace voraz::bench {
namespace {

// One codec's compressed copies of the inputs. The codecs take turns, so they share `restored`.
struct Entrant {
  Entrant(const Codec& codec, const std::vector<Input>& inputs, std::vector<Data>& restored)
      : codec(codec), inputs(inputs), restored(restored), sizes(inputs.size()) {
    for (const Input input : inputs) packed.emplace_back(input.size() + input.size() / 64 + 1024);
  }

  void compress() {
    for (std::size_t i = 0; i < inputs.size(); ++i) sizes[i] = codec.compress(inputs[i], packed[i]);
  }

  void decompress() {
    for (std::size_t i = 0; i < inputs.size(); ++i)
      codec.decompress({packed[i].data(), sizes[i]}, restored[i]);
  }

  // Spoils the output afterwards, so that the next codec has to write it again.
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
  std::vector<Data>& restored;
  std::vector<Data> packed;
  std::vector<std::size_t> sizes;
};

struct Schedule {
  int buffer_sets;
  int rounds;
  int repeats;
};

// Timings in cache depend on where the buffers happen to lie, so those races use several sets.
Schedule schedule_for(std::size_t size) {
  if (shrink() > 1) return {1, 1, 1};
  if (size > (192 << 20)) return {1, 3, 1};
  if (size > (8 << 20)) return {1, 5, 1};
  return {3, 5, static_cast<int>(std::max<std::size_t>(1, (1 << 20) / size))};
}

}  // namespace

std::vector<Result> measure_all(const std::vector<Codec>& codecs,
                                const std::vector<Input>& inputs) {
  std::size_t total = 0;
  for (const Input input : inputs) total += input.size();
  if (total == 0) throw std::runtime_error("an empty input has no speed");
  const Schedule schedule = schedule_for(total);

  // Every set stays allocated, so that the next one lies elsewhere.
  std::deque<std::vector<Data>> outputs;
  std::deque<Entrant> entrants;
  std::vector<std::vector<double>> seconds(2 * codecs.size());
  for (int set = 0; set < schedule.buffer_sets; ++set) {
    std::vector<Data>& restored = outputs.emplace_back();
    for (const Input input : inputs) restored.emplace_back(input.size());
    std::vector<Rival> rivals;
    for (const Codec& codec : codecs) {
      Entrant* const one = &entrants.emplace_back(codec, inputs, restored);
      // What is compressed in a round is checked by being restored in that round.
      rivals.push_back({[one] { one->compress(); }, [] { return true; }});
      rivals.push_back({[one] { one->decompress(); }, [one] { return one->restored_right(); }});
    }
    const std::vector<double> medians = race(rivals, schedule.rounds, schedule.repeats);
    for (std::size_t i = 0; i < medians.size(); ++i) seconds[i].push_back(medians[i]);
  }

  std::vector<Result> results;
  const auto bytes = static_cast<double>(total);
  for (std::size_t i = 0; i < codecs.size(); ++i) {
    const std::vector<std::size_t>& sizes = entrants[i].sizes;
    const auto size = static_cast<double>(std::reduce(sizes.begin(), sizes.end()));
    results.push_back({100 * size / bytes, bytes / 1e9 / median(seconds[2 * i]),
                       bytes / 1e9 / median(seconds[2 * i + 1])});
  }
  return results;
}

}  // namespace voraz::bench
