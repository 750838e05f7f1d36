#include <gtest/gtest.h>

#include "paths/families.hpp"
#include "paths/prepared_layout.hpp"
#include "paths/refusal.hpp"
#include "paths/router_access.hpp"

namespace voraz::test {
namespace {

// A one-way ring with chords, which needs shortcuts, and has names and ids.
template <class Weight>
NamedGraph ring() {
  constexpr Vertex kSize = 12;
  std::vector<Arc<Weight>> arcs;
  std::vector<std::string> names;
  std::vector<std::string> roads;
  for (Vertex v = 0; v < kSize; ++v) {
    arcs.push_back({v, (v + 1) % kSize, static_cast<Weight>(v % 3)});
    arcs.push_back({v, (v + 5) % kSize, 7});
    names.push_back("São " + std::to_string(v));
    roads.insert(roads.end(), {"ring " + std::to_string(v), ""});
  }
  const std::vector<std::string_view> views(names.begin(), names.end());
  const Graph<Weight> graph(kSize, arcs, Direction::directed, ArcIds::kept);
  return {.router = Router(graph).prepare(),
          .names = VertexNames::from_list(views),
          .edge_ids = roads,
          .read_with = {"--edge-id road"}};
}

std::optional<ErrorKind> refusal(const std::string& file, const LoadOptions& options = {}) {
  return kind_thrown([&] { open_graph(file, options); });
}

template <class Weight>
void check_round_trip() {
  const NamedGraph original = ring<Weight>();
  const std::string file = to_bytes(original);
  EXPECT_EQ(sealed(file), file);
  const Section last = sections_of(file).at("options");
  EXPECT_EQ(last.offset + last.size + 4, file.size());

  const NamedGraph opened = open_graph(file);
  EXPECT_EQ(to_bytes(opened), file);
  const auto& router = std::get<Router<Weight>>(opened.router);
  const Route<Weight> route = router.route(opened.names.at("São 11"), opened.names.at("São 3"));
  EXPECT_EQ(route.distance, 5);
  EXPECT_EQ(route.path, (std::vector<Vertex>{11, 0, 1, 2, 3}));
  EXPECT_EQ(opened.edge_ids[router.graph().arc_id(11, 0)], "ring 11");
}

TEST(PreparedFile, KeepsEverythingAndFollowsTheSpecification) {
  check_round_trip<std::uint32_t>();
  check_round_trip<std::uint64_t>();
  check_round_trip<double>();
}

TEST(PreparedFile, MayBeEmpty) {
  const Router empty = Router(Graph<double>(0, std::vector<Arc<double>>())).prepare();
  EXPECT_EQ(open_graph(to_bytes({empty, VertexNames::numbered(0, 0)})).names.size(), 0U);
}

TEST(PreparedFile, IsTheSameOnAnyNumberOfThreads) {
  for (const Network& network : {road_like(40), scale_free("core", 400, uniform(9))}) {
    const Router plain(Graph<std::uint32_t>(network.vertex_count, network.arcs));
    const VertexNames names = VertexNames::numbered(1, network.vertex_count);
    EXPECT_TRUE(to_bytes({plain.prepare({.threads = 1}), names}) ==
                to_bytes({plain.prepare({.threads = 5}), names}));
  }
}

TEST(PreparedFile, EveryDamagedByteAndEveryCutIsRefused) {
  const std::string file = to_bytes(ring<double>());
  for (std::size_t at = 4; at < file.size(); ++at) {
    std::string damaged = file;
    damaged[at] ^= static_cast<char>(1 << at % 8);
    EXPECT_EQ(refusal(damaged), ErrorKind::damaged) << at;
    EXPECT_EQ(refusal(file.substr(0, at)), ErrorKind::truncated) << at;
  }
  EXPECT_EQ(refusal(file + '\0'), ErrorKind::damaged);
}

TEST(PreparedFile, EachBrokenRuleIsRefused) {
  const std::string file = to_bytes(ring<double>());
  const auto sections = sections_of(file);
  const auto forged = [&](const std::string& section, std::size_t offset, std::uint32_t value) {
    std::string changed = file;
    store32(changed, sections.at(section).offset + offset, value);
    return refusal(sealed(changed));
  };
  const std::uint32_t kinds = load32(file, 8);
  EXPECT_EQ(forged("header", 8, kinds + 1), ErrorKind::unsupported);
  EXPECT_EQ(forged("header", 8, kinds | 3 << 16), ErrorKind::damaged);
  EXPECT_EQ(forged("header", 8, kinds | 32 << 24), ErrorKind::damaged);
  EXPECT_EQ(forged("header", 12, 1'000'000'000), ErrorKind::truncated);
  EXPECT_EQ(forged("header", 20, 13), ErrorKind::damaged);
  EXPECT_EQ(forged("arc starts", 4, 99), ErrorKind::damaged);
  EXPECT_EQ(forged("arcs", 0, 12), ErrorKind::damaged);
  EXPECT_EQ(forged("arcs", 12, 0xBFF00000), ErrorKind::damaged);  // a weight of -1
  EXPECT_EQ(forged("arcs", 12, 0x7FF80000), ErrorKind::damaged);  // NaN
  EXPECT_EQ(forged("arc ids", 0, 24), ErrorKind::damaged);
  EXPECT_EQ(forged("order", 0, load32(file, sections.at("order").offset + 4)), ErrorKind::damaged);
  for (const char* links : {"leaving", "entering"}) {
    EXPECT_EQ(forged(links, 4, 0x7FF00000), ErrorKind::damaged);  // infinity
    EXPECT_EQ(forged(links, 8, 0), ErrorKind::damaged);           // a link that does not rise
    EXPECT_EQ(forged(links, 8, 12), ErrorKind::damaged);
    EXPECT_EQ(forged(links, 12, 0), ErrorKind::damaged);  // a middle that is not lower
  }
  EXPECT_EQ(forged("names", 2, load32(file, sections.at("names").offset + 8)), ErrorKind::damaged);
  EXPECT_EQ(forged("names lengths", 0, UINT32_MAX), ErrorKind::truncated);
}

TEST(PreparedFile, ForgeriesThatOpenStillAnswer) {
  const std::string file = to_bytes(ring<std::uint64_t>());
  Random random(1);
  int opened = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::string forged = file;
    forged[8 + random() % (file.size() - 8)] =
        static_cast<char>(random() % 2 ? random() % 12 : 255);
    opened += !kind_thrown([&] {
      std::visit([](const auto& router) { ask_everything(router); },
                 open_graph(sealed(forged)).router);
    });
  }
  EXPECT_GT(opened, 100);
}

// Every link passes through the rank just below it, so the top one stands for 2^62 arcs.
TEST(PreparedFile, ShortcutsThatNestExponentiallyDoNotHang) {
  constexpr Vertex kSize = 64;
  paths::Hierarchy<std::uint64_t> forged;
  forged.vertex_at = paths::BigArray<Vertex>(kSize);
  forged.rank_of = paths::BigArray<Vertex>(kSize);
  forged.core_start = kSize;
  forged.symmetric = true;
  forged.leaving = {paths::BigArray<std::uint32_t>(kSize + 1),
                    paths::BigArray<paths::Link<std::uint64_t>>(kSize * (kSize - 1) / 2)};
  std::uint32_t count = forged.leaving.first[0] = 0;
  for (Vertex v = 0; v < kSize; ++v) {
    forged.vertex_at[v] = forged.rank_of[v] = v;
    for (Vertex other = v + 1; other < kSize; ++other)
      forged.leaving.all[count++] = {0, other, v - 1};
    forged.leaving.first[v + 1] = count;
  }
  const std::vector<Arc<std::uint32_t>> arcs = {{62, 63, 0}};
  const NamedGraph opened = open_graph(
      to_bytes({paths::RouterAccess::prepared(Graph<std::uint32_t>(kSize, arcs), std::move(forged)),
                VertexNames::numbered(0, kSize)}));
  EXPECT_EQ(std::get<0>(opened.router).route(62, 63).path, (std::vector<Vertex>{62, 63}));
}

TEST(PreparedFile, TakesOnlyTheOptionsThatItWasReadWith) {
  const std::string file = to_bytes(ring<std::uint32_t>());
  LoadOptions options;
  options.edge_id = "road";
  EXPECT_EQ(refusal(file, options), std::nullopt);
  options.edge_id = "other";
  EXPECT_EQ(refusal(file, options), ErrorKind::invalid_argument);
  options = {};
  options.undirected = true;
  EXPECT_EQ(refusal(file, options), ErrorKind::invalid_argument);
}

}  // namespace
}  // namespace voraz::test
