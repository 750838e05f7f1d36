#include <gtest/gtest.h>

#include <sstream>

#include "paths/refusal.hpp"
#include "voraz/graph_file.hpp"

namespace voraz::test {
namespace {

// "A>B=1 B>C=2", or the message with which the text is refused.
std::string read(const std::string& text, const GraphOptions& options = {}) {
  try {
    const GraphFile file = parse_graph(text, options);
    std::ostringstream out;
    std::visit(
        [&](const auto& graph) {
          for (const auto& [tail, head, weight] : graph.arcs()) {
            out << ' ' << file.names.name(tail) << '>' << file.names.name(head) << '=' << weight;
          }
        },
        file.graph);
    return out.str().erase(0, 1);
  } catch (const Error& error) {
    return error.what();
  }
}

void expect_all(std::initializer_list<std::string> texts, const std::string& arcs) {
  for (const std::string& text : texts) EXPECT_EQ(read(text), arcs) << text;
}

void expect_refusals(std::initializer_list<std::pair<std::string, std::string>> cases) {
  for (const auto& [text, message] : cases) {
    EXPECT_EQ(read(text).substr(0, message.size()), message) << text;
  }
}

std::string graphml(const std::string& keys, const std::string& edges) {
  return "<graphml>" + keys + "<graph edgedefault='directed'><node id='A'/><node id='B'/>\n" +
         edges + "</graph></graphml>";
}

TEST(EdgeList, ReadsEveryUsualLayout) {
  expect_all({"A,B,1.5\nB,C,2", "from,to,weight\nA,B,1.5\nB,C,2\n", "A B 1.5\r\nB\tC  2\r\n",
              "\xEF\xBB\xBFOrigem;Destino;Distância (km)\nA;B;1,5\nB;C;2\n",
              "cost,target,source\n1.5,B,A\n2,C,B\n", "откуда,куда,вес\nA,B,1.5\nB,C,2\n",
              "Roads, 2024\n\nfrom,to,km\nA,B,1.5\n,,\nB,C,2\n", "Roads\nA,B,1.5\nB,C,2\n",
              "```csv\nA,B,1.5\nB,C,2\n```\n", "Roads from Porto to Faro in 2024\nA B 1.5\nB C 2\n",
              ",u,v,key,length\n0,A,B,0,1.5\n1,B,C,0,2\n", "# to from w\nB A 1.5\nC B 2 # new\n",
              "| from | to | weight |\n|--|--|--|\n| A | B | 1.5 |\n| B | C | 2 |\n",
              "source_city,source_id,dest_city,dest_id,km\nA,1,B,2,1.5\nB,2,C,3,2\n",
              "id,left,right,toll\n7,A,B,1.5\n8,B,C,2\n", "A,B,1.5\nA,C,inf\nB,C,2\nC,A,∞\n"},
             "A>B=1.5 B>C=2");
}

TEST(EdgeList, NamesAreText) {
  EXPECT_EQ(read("100,7,1\n7,007,2\n"), "100>7=1 7>007=2");
  EXPECT_EQ(read("NAN,INF,1\nINF,NUL,2\n"), "NAN>INF=1 INF>NUL=2");
  EXPECT_EQ(read("a c 1\nc p 2\np a 3\n"), "a>c=1 c>p=2 p>a=3");
  EXPECT_EQ(read("u v\nv w\n"), "u>v=1 v>w=1");
  EXPECT_EQ(read("start,end,4\nend,x,1\n"), "start>end=4 end>x=1");
  EXPECT_EQ(read("#cats,#dogs,3\n#dogs,me,1\n"), "#cats>#dogs=3 #dogs>me=1");
  EXPECT_EQ(read("c1:5 c2:7 3\nc2:7 c3:1 4\n"), "c1:5>c2:7=3 c2:7>c3:1=4");
  EXPECT_EQ(read("0,1,2\n1,2,5\n2,0,3\n"), "0>1=2 1>2=5 2>0=3");
  EXPECT_EQ(read("New York,\"Paris, TX\",3\n"), "New York>Paris, TX=3");
}

TEST(EdgeList, KeepsManyNamesOfEveryLengthApart) {
  const auto name = [](Vertex v) { return std::string(v % 19, 'x') + std::to_string(v); };
  std::string text;
  for (Vertex v = 0; v < 20'000; ++v) text += name(v) + ',' + name(v + 1) + ",1\n";
  const VertexNames names = parse_graph(text).names;
  ASSERT_EQ(names.size(), 20'001U);
  for (Vertex v = 0; v < names.size(); ++v) {
    ASSERT_EQ(names.name(v), name(v));
    ASSERT_EQ(names.find(name(v)), v);
  }
}

TEST(EdgeList, ChoosesTheNarrowestExactType) {
  EXPECT_EQ(parse_graph("A,B,4294967295\nB,C,2.0\nC,D,inf").graph.index(), 0U);
  EXPECT_EQ(read("A,B,1\nB,C,18446744073709551615"), "A>B=1 B>C=18446744073709551615");
  EXPECT_EQ(read("A,B,5000000000\nB,C,1e-9\nC,D,1"), "A>B=5e+09 B>C=1e-09 C>D=1");
}

TEST(EdgeList, RefusesBadRowsWithTheirLine) {
  expect_refusals({{"A,B,1\n\nB,C,-2\n", "line 3: the weight '-2' is negative"},
                   {"A,B,-inf\nB,C,2\n", "line 1: the weight '-inf' is negative"},
                   {"A,B,NaN\nC,D,2\n", "line 1: the weight 'NaN' is NaN"},
                   {"A,B,1\nB,C\nC,D,1\n", "line 2: the weight is missing"},
                   {"A,B,\nC,D,1\nD,E,1\n", "line 1: the weight is missing"},
                   {"A B\nC D 1\nD E 1\n", "line 1: the weight is missing"},
                   {"A,B,far\nB,C,1\n", "line 1: the weight 'far' is not a number"},
                   {"A,B,1\nB,C,1,5\nC,D,1\n", "line 2: the row has more than"},
                   {"A,B,1\nB,,1\n", "line 2: an arc needs a source and a target"},
                   {"A,B,18446744073709551616\n", "line 1: the weight '18446744073709551616' does"},
                   {"from,to,toll,lanes\nA,B,1,2\n", "line 1: any of 'toll', 'lanes' may be"},
                   {"from,distance\nA,5\nB,6\n", "line 1: an edge list needs a source column"},
                   {"", "the file has no arcs"},
                   {"from,to,weight\n", "the file has no arcs"}});
  std::string late;
  for (int i = 0; i < 500; ++i) late += "A B\n";
  expect_refusals({{late + "B C 4\n", "line 1: the weight is missing, though line 501 has one"}});
}

TEST(EdgeList, ObeysOptions) {
  const std::string text = "x,y,km,time\nA,B,5,7\n";
  GraphOptions options;
  options.weight = "Time";
  EXPECT_EQ(read(text, options), "A>B=7");
  options.source_column = "y";
  options.target_column = "1";
  options.undirected = true;
  EXPECT_EQ(read(text, options), "B>A=7 A>B=7");
  options.weight = "toll";
  EXPECT_EQ(read(text, options),
            "there is no column 'toll'; the columns are 'x', 'y', 'km', 'time'");
  options = {};
  options.header = true;
  EXPECT_EQ(read("x,y\nA,B\n", options), "A>B=1");
  options.header = false;
  options.unweighted = true;
  EXPECT_EQ(read("from,to,w\nA,B,-1\n", options), "from>to=1 A>B=1");
}

TEST(EdgeList, NotesWhatMayBeASlip) {
  const auto notes = [](const char* text) { return parse_graph(text).notes; };
  EXPECT_TRUE(notes("# roads\nA,B,1\n# closed,for,2\nB,C,1\n").empty());
  for (const char* text : {"A,Faro,1\nFARO,B,1", "A,Faro,1\nFaro.,B,1", "0,1,1\n1.0,2,1",
                           "A,é,1\ne\u0301,B,1", "A,a b,1\na\u00A0b,B,1"}) {
    ASSERT_EQ(notes(text).size(), 1U) << text;
    EXPECT_TRUE(notes(text)[0].ends_with("are different vertices"));
  }
  ASSERT_EQ(notes("1,2,5\n2,3,4\nTotal,5,9\n").size(), 1U);
  EXPECT_TRUE(notes("1,2,5\n2,3,4\nTotal,5,9\n")[0].ends_with("if so, remove its row"));
  for (const char* text : {"#N/A,B,1\nB,C,1\n", "A,B,1\n#N/A,B,1"}) {
    ASSERT_EQ(notes(text).size(), 1U) << text;
    EXPECT_TRUE(notes(text)[0].starts_with("rows that start with #"));
  }
}

TEST(EdgeList, ReadsSnap) {
  EXPECT_EQ(read("# Undirected graph: x\n# FromNodeId\tToNodeId\n5\t3\n"), "5>3=1 3>5=1");
}

TEST(WeightMatrix, ReadsEveryUsualLayout) {
  expect_all({",A,B,C\nA,,0,\nB,inf,0,2.5\nC,∞,,\n", "A B C\nA 0 0 inf\nB - 0 2.5\nC ∞ ∞ 0\n",
              "Roads\nfrom/to;A;B;C\nB;;;2,5\nA;;0;\nC;;;\n"},
             "A>B=0 B>C=2.5");
  EXPECT_EQ(read(",1,2\n1,,4\n2,3,\n"), "1>2=4 2>1=3");
  expect_refusals({{",A,B\nA,,1\nX,1,\n", "line 3: the row 'X' has no column"},
                   {",A,B\nA,,1\n", "line 1: the column 'B' has no row"},
                   {",A,B\nA,,1\nA,,2\n", "line 3: the row 'A' is repeated"},
                   {",A,B\nA,,1,4\nB,,\n", "line 2: the row has more cells"},
                   {",A,B\nA,,-1\nB,,\n", "line 2: the weight '-1' is negative"}});
}

TEST(Dimacs, ReadsAndChecksTheProblemLine) {
  EXPECT_EQ(read("c roads\np sp 3 2\na 1 2 5\na 2 3 0\n"), "1>2=5 2>3=0");
  expect_all({"a 0 1 5\n", "p sp 2 1\na 0 1 5\n"}, "0>1=5");
  EXPECT_EQ(read("p edge 2 1\ne 1 2\n"), "1>2=1 2>1=1");
  EXPECT_EQ(parse_graph("p sp 9 0\n").names.size(), 9U);
  expect_refusals({{"p sp 2 2\na 1 2 5\n", "line 1: the header declares 2 arcs"},
                   {"p sp 2 1\na 1 3 5\n", "line 2: vertex 3 is out of range"},
                   {"p sp 2 2\na 1 2 5\na 2 1\n", "line 3: the weight is missing"},
                   {"p sp 4000000000 1\na 1 2 5\n", "line 1: 4000000000 vertices are too many"}});
}

TEST(MatrixMarket, ReadsAndChecksTheBanner) {
  const std::string banner = "%%MatrixMarket matrix ";
  expect_all({banner + "coordinate real symmetric\n% note\n2 2 1\n2 1 .5\n",
              banner + "array real symmetric\n2 2\n0\n0.5\n0\n"},
             "1>2=0.5 2>1=0.5");
  expect_all({banner + "coordinate pattern general\n2 2 1\n2 1\n",
              banner + "array real general\n2 2\n0\n1\ninf\n0\n"},
             "2>1=1");
  expect_refusals({{banner + "coordinate complex general\n", "line 1: the banner says 'complex'"},
                   {banner + "coordinate real general\n2 3 0\n", "line 2: the matrix of a graph"},
                   {banner + "coordinate real general\n2 2 1\n0 1 1\n", "line 3: the index 0"},
                   {banner + "coordinate real general\n2 2 2\n2 1 1\n", "line 2: the header"}});
}

TEST(Graphml, ReadsWeightsDefaultsAndDirections) {
  const std::string key = "<key id='w' for='edge' attr.name='length' attr.type='string'";
  const std::string edge = "<edge source='A' target='B'";
  const std::string weighted = edge + "><data key='w'> 1.250 </data></edge>";
  EXPECT_EQ(read(graphml(key + "/>", weighted)), "A>B=1.25");
  EXPECT_EQ(read(graphml(key + "><default>4</default></key>", edge + "/>")), "A>B=4");
  EXPECT_EQ(read(graphml("", edge + " directed='false'/>")), "A>B=1 B>A=1");
  expect_refusals(
      {{graphml(key + "/>", weighted + "\n" + edge + "/>"), "line 3: the weight is miss"},
       {graphml("", "<edge source='A' target='Z'/>"), "line 2: the edge's target 'Z'"},
       {graphml("", edge), "line 2: bad XML"}});
}

TEST(Graphml, SurvivesDeepNesting) {
  std::string nested;
  for (int i = 0; i < 200'000; ++i) nested += "<x>";
  for (int i = 0; i < 200'000; ++i) nested += "</x>";
  EXPECT_EQ(read(graphml("", nested + "<edge source='A' target='B'/>")), "A>B=1");
}

TEST(Pairs, ReadsWithOrWithoutAHeader) {
  const VertexNames names = parse_graph("A,B,1\nB,C,1\n").names;
  for (const char* text :
       {"A,C\n", "A C", "Trips\nsource;target\nA;C\n", "to,from,why\nC,A,work"}) {
    const std::vector<VertexPair> pairs = parse_pairs(text, names);
    ASSERT_EQ(pairs.size(), 1U) << text;
    EXPECT_EQ(pairs[0].source, 0U);
    EXPECT_EQ(pairs[0].target, 2U);
  }
  EXPECT_EQ(kind_thrown([&] { parse_pairs("X,Y\nA,B\n", names); }), ErrorKind::not_found);
  EXPECT_EQ(kind_thrown([&] { parse_pairs("A,B\nC\n", names); }), ErrorKind::bad_input);
}

TEST(VertexList, KeepsNamesThatLookLikeDecoration) {
  const VertexNames others = parse_graph("A,B,1\n").names;
  for (const std::string name : {"---", "===", "```", ",", "|"}) {
    const VertexNames names = parse_graph("from,to\nA,\"" + name + "\"\n").names;
    const std::string line = name + '\n';
    std::string list = line + "A\n";
    list += line;
    EXPECT_EQ(parse_vertices(list, names), (std::vector<Vertex>{1, 0, 1})) << name;
    EXPECT_EQ(parse_vertices(name, names), std::vector<Vertex>{1}) << name;
  }
  EXPECT_EQ(parse_vertices("```\nvertex\n---\nB\n```\n", others), std::vector<Vertex>{1});
}

TEST(Pairs, ASpreadsheetErrorIsNoComment) {
  const VertexNames names = parse_graph("A,B,1\nB,C,1\n").names;
  EXPECT_EQ(kind_thrown([&] { parse_pairs("A,B\n#N/A,C\n", names); }), ErrorKind::not_found);
  EXPECT_EQ(kind_thrown([&] { parse_vertices("A\n#DIV/0!\n", names); }), ErrorKind::not_found);
  EXPECT_EQ(parse_pairs("A,B\n# and back\nB,A\n", names).size(), 2U);
}

}  // namespace
}  // namespace voraz::test
