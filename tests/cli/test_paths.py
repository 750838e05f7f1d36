import csv
import gzip
import io
import json
import resource
import shutil
import subprocess

import pytest


def rows(result):
    return list(csv.reader(io.StringIO(result.stdout.decode(), newline="")))


@pytest.fixture
def six(examples):
    return examples / "six-vertices.csv"


@pytest.fixture
def paths(voraz):
    """Runs `voraz paths` on a graph given as text."""

    def run(text, *arguments, **options):
        return voraz("paths", "-", *arguments, stdin=text.encode(), **options)

    return run


def test_single_source(voraz, six):
    assert voraz("paths", six, "--from", 0, "--csv").stdout.decode().split() == [
        "vertex,distance,predecessor",
        *["0,0,", "1,2,0", "2,3,1", "3,2,0", "4,3,1", "5,4,4"],
    ]


def test_single_destination(voraz, six):
    assert voraz("paths", six, "--to", 4, "--csv", "--paths").stdout.decode().splitlines() == [
        "vertex,distance,next,path",
        *["0,3,1,0 -> 1 -> 4", "1,1,4,1 -> 4", "2,inf,,", "3,inf,,", "4,0,,4", "5,inf,,"],
    ]


def test_single_pair(voraz, six):
    query = ["paths", six, "--from", 0, "--to", 5]
    assert voraz(*query).stdout.decode().splitlines() == [
        "source  target  distance  path",
        "0       5              4  0 -> 1 -> 4 -> 5",
    ]
    assert json.loads(voraz(*query, "--json").stdout)["routes"] == [
        {"source": "0", "target": "5", "distance": 4, "path": ["0", "1", "4", "5"]}
    ]


def test_steps(voraz, six):
    expected = [
        "settled 0 1 2 3 4 5",
        "0 0 2 5 2 ∞ ∞",
        "1 0 2 3 2 3 ∞",
        "3 0 2 3 2 3 8",
        "2 0 2 3 2 3 5",
        "4 0 2 3 2 3 4",
        "5 0 2 3 2 3 4",
    ]
    query = ["paths", six, "--from", 0, "--steps"]
    lines = voraz(*query).stdout.decode().splitlines()
    assert [" ".join(line.split()) for line in lines[:4]] == [
        "settled 0 1 2 3 4 5",
        "0 0 2 (0)* 5 (0)* 2 (0)* ∞ ∞",
        "1 0 2 (0) 3 (1)* 2 (0) 3 (1)* ∞",
        "3 0 2 (0) 3 (1) 2 (0) 3 (1) 8 (3)*",
    ]
    assert rows(voraz(*query, "--csv")) == [row.replace("∞", "inf").split() for row in expected]
    steps = json.loads(voraz(*query, "--to", 3, "--json").stdout)["steps"]
    assert [step["settled"] for step in steps] == ["0", "1", "3"]
    assert list(steps[0]["distances"].values()) == [0, 2, 5, 2, None, None]
    assert list(steps[1]["predecessors"].values()) == [None, "0", "1", "0", "1", None]
    assert [step["changed"] for step in steps] == [["1", "2", "3"], ["2", "4"], ["5"]]


def test_pairs_keep_their_order_and_report_the_unreachable(voraz, six, tmp_path):
    (tmp_path / "pairs.csv").write_text("source,target\n5,0\n0,2\n3,3\n")
    assert rows(voraz("paths", six, "--pairs", "pairs.csv", "--csv")) == [
        ["source", "target", "distance", "path"],
        ["5", "0", "inf", ""],
        ["0", "2", "3", "0 -> 1 -> 2"],
        ["3", "3", "0", "3"],
    ]
    assert b"unreachable" in voraz("paths", six, "--pairs", "pairs.csv").stdout
    (tmp_path / "pairs.csv").write_text("0,2\n0,9\n")
    result = voraz("paths", six, "--pairs", "pairs.csv", status=1)
    assert b"pairs.csv: line 2: unknown vertex '9'" in result.stderr
    assert result.stdout == b""


def test_all_pairs_are_the_same_on_any_number_of_threads(paths):
    ring = "".join(f"{v},{(v + step) % 200},{step}\n" for step in (1, 2) for v in range(200))
    alone = paths(ring, "--all-pairs", "--csv", "-T", 1)
    assert rows(alone) == [["source", "target", "distance"]] + [
        [str(a), str(b), str((b - a) % 200)] for a in range(200) for b in range(200)
    ]
    query = [ring, "--all-pairs", "--paths", "--json", "-T"]
    several = paths(*query, 5).stdout
    assert several == paths(*query, 1).stdout
    assert len(json.loads(several)["routes"]) == 200 * 200


@pytest.mark.parametrize(
    ("graph", "distance"),
    [
        ("A,B,0\nB,A,0\nB,C,0\n", "0"),
        ("A,B,0\nB,C,1e-9\n", "1e-09"),
        ("A,B,1\nB,C,inf\n", "inf"),
        ("A,C,9\nA,C,2\nA,C,5\n", "2"),
        ("A,B,3000000000\nB,C,3000000000\n", "6000000000"),
        (f"A,B,{2**64 - 2}\nB,C,1\nB,A,5\n", str(2**64 - 1)),
        (",A,B,C\nA,,2,∞\nB,,,3\nC,inf,,\n", "5"),
    ],
)
def test_weights(paths, graph, distance):
    assert rows(paths(graph, "--from", "A", "--to", "C", "--csv"))[1][2] == distance
    assert rows(paths(graph, "--from", "A", "--csv"))[-1][:2] == ["C", distance]


@pytest.mark.parametrize("query", [["--from", "A"], ["--from", "A", "--to", "C"], ["--all-pairs"]])
def test_a_sum_past_64_bits_is_an_error(paths, query):
    assert b"64 bits" in paths(f"A,B,{2**63}\nB,C,{2**63}\n", *query, status=1).stderr


@pytest.mark.parametrize("weight", ["-1", "NaN", ""])
def test_a_bad_weight_names_its_file_and_line(voraz, tmp_path, weight):
    (tmp_path / "g.csv").write_text(f"from,to,weight\nA,B,1\nB,C,{weight}\n")
    assert b"g.csv: line 3: the weight" in voraz("paths", "g.csv", "--from", "A", status=1).stderr


def test_no_weights_count_hops_and_say_so(paths):
    result = paths("A B\nB C\n", "--from", "C", "--to", "A", "--undirected", "--csv")
    assert rows(result)[1][2] == "2"
    assert b"hops" in result.stderr


def test_an_unknown_vertex_suggests_near_names(paths):
    graph = "Lisboa,Porto,313\nPorto,São Paulo,8000\n"
    for typed, meant in [("Lisbao", "Lisboa"), ("sao paulo", "São Paulo")]:
        result = paths(graph, "--from", typed, "--to", typed, status=1)
        assert f"unknown vertex '{typed}'; did you mean '{meant}'?" in result.stderr.decode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_gzip(voraz, encoding):
    graph = gzip.compress("de;para;custo\r\nÉvora;Faro;2,5\r\n".encode(encoding))
    result = voraz("paths", "-", "--to", "Faro", "--csv", stdin=graph)
    assert rows(result)[1] == ["Évora", "2.5", "Faro"]


def test_names_stay_text(paths):
    names = ["=1+1", 'say "hi", <b>', "back\\N", "\x1b[31m", "007"]
    text = io.StringIO()
    csv.writer(text).writerows(
        [["from", "to", "weight"]] + [[a, b, 1] for a, b in zip(names, names[1:], strict=False)]
    )
    query = [text.getvalue(), "--from", names[0], "--to", names[-1]]
    assert json.loads(paths(*query, "--json").stdout)["routes"][0]["path"] == names
    assert rows(paths(*query, "--csv"))[1] == ["'=1+1", "007", "4", "'" + " -> ".join(names)]
    assert b"\x1b" not in paths(*query).stdout
    dot = paths(*query, "--dot", "-").stdout
    assert rb'label="say \"hi\", <b>"' in dot
    if shutil.which("dot"):
        svg = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, check=True).stdout
        assert b">back\\N<" in svg


def test_dot_marks_the_cheapest_arcs_and_spares_files(voraz, tmp_path):
    graph = tmp_path / "g.csv"
    graph.write_text("A,B,7\nA,B,1\nB,C,1\nA,C,5\n")
    voraz("paths", graph, "--to", "C", "--dot", "g.dot")
    lines = (tmp_path / "g.dot").read_text().splitlines()
    marked = [line.split(",")[0].strip() for line in lines if "->" in line and "penwidth" in line]
    assert marked == ['v0 -> v1 [label="1"', 'v1 -> v2 [label="1"']
    voraz("paths", graph, "--to", "C", "--dot", graph, "-f", status=1)
    assert graph.read_text().startswith("A,B,7")


@pytest.mark.parametrize(
    "graph",
    [
        "p sp 4000000000 1\na 1 2 1\n",
        "p sp 900000000 1\na 1 2 1\n",
        "p sp 99999999999999999999999 1\na 1 2 1\n",
        "p sp 2 4000000000\na 1 2 1\n",
        "a 1 900000000 1\n",
        "%%MatrixMarket matrix coordinate real general\n3000000000 3000000000 1\n1 2 1\n",
        "%%MatrixMarket matrix coordinate real general\n2 2 3000000000\n1 2 1\n",
        "%%MatrixMarket matrix array real general\n4000000 4000000\n1\n",
    ],
)
def test_lying_headers_are_refused_under_a_memory_cap(paths, binary, graph):
    if any(mark in binary.read_bytes() for mark in (b"__asan_init", b"__tsan_init")):
        pytest.skip("sanitizers reserve more address space than the cap")

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (128 << 20, 128 << 20))

    assert b": line " in paths(graph, "--from", 1, status=1, preexec_fn=cap).stderr


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["--from", 0, "--all-pairs"],
        ["--all-pairs", "--steps"],
        ["--from", 0, "--csv", "--json"],
        ["--all-pairs", "-T", "-1"],
        ["--from", 0, "--format", "yaml"],
        ["--sources", "a"],
        ["--from", 0, "--targets", "a"],
        ["--from", 0, "--reverse"],
        ["--from", 0, "--ties", 2],
        ["--from", 0, "--to", 1, "--ties", 0],
        ["--from", 0, "--to", 1, "--ties", 2, "--steps"],
        ["--from", 0, "--nearest", "a"],
        ["--from", 0, "--prepare", "a"],
        ["--prepare", "-", "--json"],
        *(["--from", 0, f"--within={limit}"] for limit in ["-1", "nan", "", "5km", "1,5"]),
    ],
)
def test_wrong_usage(voraz, six, arguments):
    assert voraz("paths", six, *arguments, status=2).stdout == b""
