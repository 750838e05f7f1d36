// A C++ user of both installed libraries.
#include <cstdint>
#include <cstdio>
#include <vector>
#include <voraz/archive.hpp>
#include <voraz/compress.hpp>
#include <voraz/paths.hpp>

namespace {

bool codec_works() {
  std::vector<std::byte> data(100000);
  for (std::size_t i = 0; i < data.size(); ++i) data[i] = static_cast<std::byte>(i % 7);
  const std::vector<std::byte> packed = voraz::compress(data, {.threads = 2});
  return voraz::decompress(packed) == data && voraz::Archive(packed).size() == data.size();
}

bool errors_cross_the_boundary() {
  try {
    voraz::decompress(std::vector<std::byte>(100, std::byte{'x'}));
  } catch (const voraz::Error& error) {
    return error.kind() == voraz::ErrorKind::foreign;
  }
  return false;
}

bool paths_work() {
  const std::vector<voraz::Arc<std::uint32_t>> arcs = {{0, 1, 7}, {1, 2, 1}, {0, 2, 9}};
  const voraz::Graph<std::uint32_t> graph(4, arcs);
  voraz::Dijkstra search(graph);
  search.run(0);
  return search.distance(2) == 8U && !search.distance(3);
}

}  // namespace

int main() {
  if (codec_works() && errors_cross_the_boundary() && paths_work()) return 0;
  std::fputs("the installed libraries gave a wrong answer\n", stderr);
  return 1;
}
