#include "paths/reading.hpp"
#include "paths/refusal.hpp"

namespace voraz::test {
namespace {

constexpr std::string_view kOneWay = "A>B=3 B>C=4";
constexpr std::string_view kTwoWay = "A>B=3 B>A=3 B>C=4 C>B=4";
constexpr std::string_view kMixed = "A>B=3 B>A=3 B>C=4";

TEST(Direction, IsObeyedRowByRow) {
  expect_arcs(
      kMixed,
      {"Source,Target,Type,Id,Label,Weight\nA,B,Undirected,0,,3\nB,C,Directed,1,,4\n",
       "link_id,from_node_id,to_node_id,directed,length\n1,A,B,0,3\n2,B,C,TRUE,4\n",
       "u,v,oneway,length\nA,B,,3\nB,C,yes,4\n", "u,v,oneway,length\nA,B,no,3\nC,B,-1,4\n",
       "u,v,oneway,length\nA,B,B,3\nC,B,T,4\n", "u,v,oneway,length\nA,B,f,3\nB,C,t,4\n",
       "u,v,Oneway,length\nA,B,,3\nC,B,TF,4\nA,C,N,1\n", "from,to,km,two_way\nA,B,3,1\nB,C,4,0\n",
       "from,to,km,direction\nA,B,3,both\nB,C,4,forward\n", "A,B,3,undirected\nB,C,4,directed\n",
       "id,source,target,cost,reverse_cost\n1,A,B,3,3\n2,C,B,-1,4\n3,A,C,-1,-1\n",
       "source,target,cost,rcost\nA,B,3,3\nB,C,4,\n",
       "A B {'weight': 3, 'oneway': False}\nB C {'weight': 4, 'oneway': True}\n"});
  expect_arcs(kOneWay, {"from,to,type,km\nA,B,road,3\nB,C,rail,4\n",
                        "from,to,dir_flag,km\nA,B,1,3\nB,C,1,4\n"});
  expect_arcs(
      "A>B=3 B>A=5 B>C=4",
      {"u,v,oneway,reversed,length\nA,B,False,False,3\nB,A,False,True,5\nB,C,True,False,4\n",
       "source,target,cost,reverse_cost\nA,B,3,5\nB,C,4,-1\n"});
  LoadOptions by_length;
  by_length.weight = "length";
  expect_arcs(kMixed, {"source,target,length,cost,reverse_cost\nA,B,3,1,2\nB,C,4,1,-1\n"},
              by_length);
}

TEST(Direction, ShowsFarBelowTheFirstRows) {
  std::string text = "source,target,type\n";
  for (int i = 0; i < 300; ++i) text += "A,A,Directed\n";
  EXPECT_EQ(outcome(text + "A,B,Undirected\n"), "A>B=1 B>A=1");
  EXPECT_TRUE(outcome(text + "A,B,Maybe\n").starts_with("A>B=1 ! line 302: 'Maybe'"));
}

TEST(Direction, InDoubtIsWarnedOf) {
  expect_outcomes(
      {{"from,to,km,dir\nA,B,3,0\nB,C,4,1\n", kOneWay, "'dir' may give a direction"},
       {"from,to,km,oneway\nA,B,3,F\nB,C,4,T\n", kOneWay, "'oneway' may give"},
       {"from,to,km,car_backward\nA,B,3,Forbidden\nB,C,4,Trunk\n", kOneWay, "'car_backward'"},
       {"source,target,cost\nA,B,-1\n", "line 2: the weight '-1' is negative"}});
}

TEST(FirstColumn, MayNumberTheRows) {
  expect_arcs(
      kOneWay,
      {"0 A B 3\n1 B C 4\n", "e1,A,B,3\ne2,B,C,4\n", ",0,1,2\n0,A,B,3\n1,B,C,4\n",
       "0,1,2\nA,B,3\nB,C,4\n", "\"from\" \"to\" \"w\"\n\"1\" \"A\" \"B\" 3\n\"2\" \"B\" \"C\" 4\n",
       "  left right  km\n0    A     B   3\n1    B     C   4\n",
       "road,city1,city2,km\nN1,A,B,3\nN2,B,C,4\n", "A,3,B\nB,4,C\n", "A,B,road,3\nB,C,rail,4\n",
       "from,to,km\nA,B,3\nfrom,to,km\nB,C,4\n", "from  to  km\n----  --  --\nA  B  3\nB  C  4\n"});
  expect_arcs("5>6=1 6>7=1 7>5=1",
              {",0,1\n0,5,6\n1,6,7\n2,7,5\n", "id,p1,p2\n1,5,6\n2,6,7\n3,7,5\n"});
  expect_outcomes(
      {{"serial,p,q,cost\n1,5,6,3\n2,6,7,4\n", "1>5=3 2>6=4", "--source-column 2"},
       {"1 2 5 7\n1 3 6 8\n", "1>2=5 1>3=6", "--weight"},
       {"u,v\nw,x\n", "w>x=1", "--no-header"},
       {"source,target\nsource,a\na,target\n", "a>target=1 source>a=1 source>target=1", "--header"},
       {"A,B,road\nB,C,rail\n", "column 3 holds no weights"}});
}

TEST(FirstColumns, AreNotTakenForTheEndsAgainstTheEvidence) {
  expect_arcs(kMixed, {"A <-> B 3\nB -> C 4\n"});
  expect_arcs("5>6=3 6>7=4", {"   source  target  km\n0  5  6  3\n1  6  7  4\n"});
  expect_outcomes({{"New York Boston 3\nBoston New York 4\n", "line 1: the first three columns"},
                   {"4 2 1\n1 2\n2 3\n", "1>2=1 2>3=1"}});
}

TEST(Counts, AreTakenIfTheyAddUp) {
  expect_arcs("1>2=3 2>3=4", {"4 2\n1 2 3\n2 3 4\n", "4\n2\n1 2 3\n2 3 4\n", "4\n1 2 3\n2 3 4\n",
                              "4 2 1 3\n1 2 3\n2 3 4\n", "4 2\n1 2 3\n2 3 4\n1 3\n"});
  EXPECT_EQ(parse_graph("4 2\n1 2 3\n2 3 4\n").names.size(), 4U);
  expect_arcs("1>2=5 1>2=6 2>1=7", {"2 3 1\n1 2 5\n1 2 6\n2 1 7\n"});
  expect_arcs("1>2=5 2>3=1 3>2=7", {"3 2 7\n1 2 5\n2 3 1\n"});
  expect_outcomes({{"4 5\n1 2 3\n2 3 4\n", "line 1: this is not as wide", "2 rows follow, not 5"},
                   {"3 2\n1 2\n2 3\n", "1>2=1 2>3=1 3>2=1", "--header"}});
}

TEST(Matrix, NeedsNoNames) {
  expect_arcs("0>1=3 1>2=4", {"0.0e+00 3.0e+00 inf\ninf 0.0e+00 4.0e+00\ninf inf 0.0e+00\n",
                              "3\n0 3 inf\ninf 0 4\ninf inf 0\n", ",0,1,2\n0,0,3,\n1,,0,4\n2,,,0\n",
                              "0,1,2\n0.0,3.0,inf\ninf,0.0,4.0\ninf,inf,0.0\n"});
  expect_arcs(kOneWay, {"A,0,3,-\nB,-,0,4\nC,-,-,0\n", "A,B,C\n0,3,inf\ninf,0,4\ninf,inf,0\n",
                        ",a,b,c\nA,NA,3,\nB,,x,4\nC,,,NaN\n"});
  expect_arcs("1>2=3 2>1=4", {"\"\",\"V1\",\"V2\"\n\"1\",0,3\n\"2\",4,0\n"});
  expect_arcs("New York>Rome=3", {",New.York,Rome\nNew York,0,3\nRome,,0\n"});
  expect_outcomes({{",A,B\nA,0,NA\nB,2,0\n", "B>A=2", "'NA' is read as no arc"},
                   {",A,B,C\nA,0,,\nB,1,0,\nC,2,3,0\n", "B>A=1 C>A=2 C>B=3", "--undirected"},
                   {"0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", "0>1=1 0>2=0", "--zero-means-none"}});
  LoadOptions options;
  options.zero_means_none = true;
  options.unweighted = true;
  expect_arcs("A>B=1", {",A,B\nA,0,5\nB,0,0\n", "A,B,5\nB,A,0\n"}, options);
  options = {};
  options.format = GraphFormat::weight_matrix;
  expect_outcomes({{"0,1,2\n1,0,3\n", "the matrix has 3 columns but 2 rows"}}, options);
}

TEST(Matrix, IsNotNamedByItsOwnFirstRow) {
  expect_arcs("0>1=3 1>0=3 1>2=4 2>1=4",
              {"inf,3,inf\n3,inf,4\ninf,4,inf\n", "- 3 -\n3 - 4\n- 4 -\n"});
}

TEST(MatrixMarket, WarnsOfRepeatedEntries) {
  expect_outcomes({{"%%MatrixMarket matrix coordinate real general\n2 2 3\n1 2 3\n2 1 1\n1 2 4\n",
                    "1>2=3 1>2=4 2>1=1", "(1, 2)"}});
}

TEST(Dimacs, NeedsNoProblemLineForEdges) {
  expect_arcs("1>2=1 2>1=1 2>3=1 3>2=1", {"c a graph\ne 1 2\ne 2 3\n"});
  expect_arcs("c>1=3 e>1=2", {"e 1 2\nc 1 3\n"});
}

TEST(Formats, AllGiveTheSameGraph) {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): the longer files take several lines.
  expect_arcs(
      kOneWay,
      {"A B {'weight': 3, 'via': 'x, y: {z}'}\nB C {'weight': np.float64(4.0), 'at': (1, 2)}\n",
       "A,B,{'km': 3}\nB,C,{'km': 4}\n",
       "*Network roads\n*Vertices 3\n1 A 0.1 0.2\n2 \"B\"\n3 C\n*Arcs\n1 2 3 c Blue\n2 3 "
       "4\n*Partition p\n*Vertices 3\n1\n1\n2\n",
       "*vertices 3\n1 A\n2 B\n3 C\n*matrix\n0 3 0\n0 0 4\n0 0 0\n",
       "Creator \"x\"\ngraph [ directed 1 edge [ source 7 target 8 value 3 graphics [ w 9 ] ]\n# "
       "remark\n"
       "node [ id 7 label \"A\" ] node [ id 8 label \"&#66;\" ] node [ id 9 label \"C\" ] edge [ "
       "source 8 target 9 value 4 ] ]",
       R"({"directed": true, "nodes": [{"name": "A"}, {"name": "B"}, {"name": "C"}],
           "links": [{"source": 0, "target": 1, "value": 3}, {"source": 1, "target": 2, "value": 4}]})",
       R"([{"from": "A", "to": "B", "km": 3}, {"from": "B", "to": "C", "km": 4}])"});
  expect_arcs(
      kTwoWay,
      {R"({"edges": [{"source": "A", "target": "B", "weight": 3, "key": 0}, {"source": "B", "target": "C", "weight": 4}],
           "nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}], "graph": {"directed": true}, "directed": false})"});
  expect_arcs(kMixed, {"*Vertices 3\n1 A\n2 B\n3 C\n*Arcs\n2 3 4\n*Edges\n1 2 3\n"});
  expect_arcs("1>2=1 1>3=1 2>1=1 3>1=1",
              {"*Vertices 3\n*Edgeslist\n1 2 3\n", "*Vertices 3 1\n*Matrix\n1 1\n",
               "% a star\n4 2\n2 3\n1\n1\n\n"});
  expect_arcs("1>3=5 3>1=5", {"3 1 1\n3 5\n\n1 5\n", "3 1 011 2\n9 9 3 5\n9 9\n9 9 1 5\n"});
  expect_arcs(
      "(0, 0)>(0, 1)=1",
      {"(0, 0) (0, 1) {}\n",
       R"({"directed": true, "nodes": [{"id": [0, 0]}, {"id": [0, 1]}], "edges": [{"source": [0, 0], "target": [0, 1]}]})"});
  // NOLINTEND(bugprone-suspicious-missing-comma)
}

TEST(Tntp, HasNamedColumns) {
  constexpr std::string_view kText =
      "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n"
      "~ \tInit node \tTerm node \tCapacity \tLength \tFree Flow Time "
      "\t;\n\t70\t80\t900\t3\t0.5\t;\n\t80\t90\t900\t4\t1.5;\n";
  expect_arcs("70>80=3 80>90=4", {kText});
  LoadOptions options;
  options.weight = "free_flow_time";
  expect_arcs("70>80=0.5 80>90=1.5", {kText}, options);
}

TEST(Formats, RefuseWhatIsBroken) {
  expect_outcomes({{"graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]",
                    "line 3: the edge's target '2' is not a node"},
                   {"graph [ node [ id 1 ]", "line 1: a list is not closed"},
                   {"graph [ node [ id 1 ] node [ id 1 ] ]", "line 1: the node '1' is repeated"},
                   {"*Vertices 2\n*Arcs\n1 3\n", "line 3: the vertex 3 is outside 1 to 2"},
                   {"*Vertices 2\n*Matrix\n0 1\n", "line 2: the header declares 4 cells"},
                   {"*Vertices 900000000\n", "line 1: 900000000 vertices are too many"},
                   {"900000000 1\n1 2 3\n", "line 1: 900000000 vertices are too many"},
                   {"<NUMBER OF LINKS> 2\n1 2 9 3 ;\n", "line 1: the header declares 2 links"},
                   {"<NUMBER OF LINKS> 1\n<FIRST THRU NODE> 2\n1 2 9 3 ;\n", "1>2=3", "zones"},
                   {"A B {'weight': 3}\nB C {}\n", "line 2: the weight is missing"},
                   {"New York Rome {}\n", "line 1: it is unclear"},
                   {"A B {'toll': 3, 'lanes': 2}\n", "A>B=1", "--weight"},
                   {R"({"nodes": ["A", "B"], "links": [{"source": "A", "target": "B"}]})",
                    "A>B=1 B>A=1", "states no direction"},
                   {R"({"A": {"B": 3}})", "this JSON has no list"}});
  LoadOptions metis;
  metis.format = GraphFormat::metis;
  expect_outcomes({{"3 2\n2 3\n1\n", "line 1: the header declares 2 edges"},
                   {"2 1 1\n2 5\n1 6\n", "line 1: some edge is not listed"}},
                  metis);
}

TEST(Graphml, ReadsXmlAsItIsMeant) {
  const auto graph = [](const std::string& edges) {
    return "<graphml xmlns:y='y'><key id='w' for='edge' attr.name='weight'/><graph edgedefault=' "
           "directed '>"
           "<node id=' A '/><node id='B'/><y:node id='B'/>" +
           edges + "</graph></graphml>";
  };
  const std::string edge = "<edge source='A' target=' B'>";
  expect_arcs("A>B=15",
              {graph(edge + "<data key='w'>1<!-- -->5</data></edge>"),
               graph(edge + "<data key=' w'>\n1<![CDATA[5]]> </data></edge>"),
               graph(edge + "<y:data key='w'>2</y:data><data key='w'>&#49;5</data></edge><y:edge "
                            "source='B' target='A'/><edge xmlns='z' source='B' target='A'/>")});
  expect_outcomes({{"<!DOCTYPE g [<!ENTITY a 'b'>]>" + graph(""), "line 1: entities"}});
}

TEST(Graphml, FindsAttributesThatOnlyLateEdgesHave) {
  std::string text =
      "<graphml><key id='l' attr.name='length'/><key id='o' attr.name='directed'/><graph><node "
      "id='A'/><node id='B'/>";
  for (int i = 0; i < 1100; ++i)
    text += "<edge source='A' target='A'><data key='l'>1</data></edge>";
  text += "<edge source='A' target='B'><data key='l'>2</data><data key='o'>false</data></edge>";
  EXPECT_EQ(outcome(text + "</graph></graphml>"), "A>B=2 B>A=2");
}

TEST(Labels, LeaveTheIdsUsableUnlessTheyClash) {
  EXPECT_EQ(parse_graph("*Vertices 2\n1 A\n2 B\n").names.find("2"), 1U);
  const VertexNames shifted =
      parse_graph("graph [ node [ id 0 label \"1\" ] node [ id 1 label \"2\" ] ]").names;
  EXPECT_EQ(shifted.find("1"), 0U);
  EXPECT_EQ(shifted.find("0"), std::nullopt);
}

TEST(Reading, AccountsForEveryRowAndColumn) {
  const GraphReading reading =
      load_graph("Roads\nname,from,to,km,oneway\nN1,A,B,3,no\nN2,B,C,4,yes\nN3,A,C,inf,no\n")
          .reading;
  EXPECT_EQ(reading.summary,
            "edge list of 3 vertices and 2 edges, one-way and two-way; from column 'from' to "
            "column 'to'; "
            "weights from column 'km'; direction from column 'oneway'; ignored line 1 (a title), "
            "column 'name', 1 edge marked as no arc");
  EXPECT_EQ(reading.direction, "mixed");
  EXPECT_EQ(reading.weight, "km");
}

TEST(Reading, GivesEachArcItsEdge) {
  const std::string text = "name,from,to,km,oneway\nN1,A,B,3,no\nN2,A,C,inf,no\nN3,B,C,4,yes\n";
  LoadOptions options;
  EXPECT_TRUE(load_graph(text, options).edge_ids.empty());
  options.keep_edge_ids = true;
  EXPECT_EQ(load_graph(text, options).edge_ids, (std::vector<std::string>{"1", "3", "1"}));
  options.edge_id = "name";
  const LoadedGraph file = load_graph(text, options);
  EXPECT_EQ(file.edge_ids[std::get<0>(file.graph).arc_id(1, 0)], "N1");
  EXPECT_EQ(file.edge_ids[std::get<0>(file.graph).arc_id(1, 2)], "N3");
}

TEST(Vertices, ComeOneToARow) {
  const VertexNames names = parse_graph("A,New York,1\n\"Paris, TX\",\"#7\",1\n").names;
  for (const char* text :
       {"New York\nParis, TX\n#7\n", "# depots\nvertex\n\"New York\"\n\"Paris, TX\"\n\"#7\"",
        "beds,node\n5,New York\n6,\"Paris, TX\"\n7,#7\n"}) {
    EXPECT_EQ(parse_vertices(text, names), (std::vector<Vertex>{1, 2, 3})) << text;
  }
  EXPECT_EQ(kind_thrown([&] { parse_vertices("Rome\nA\n", names); }), ErrorKind::not_found);
  EXPECT_EQ(kind_thrown([&] { parse_vertices("A,New York\n", names); }), ErrorKind::bad_input);
}

}  // namespace
}  // namespace voraz::test
