"""The queries for road networks, on a text file and on the same graph prepared."""

import csv
import io
import json
import os
import pty
import random
import shutil
import signal
import subprocess

import pytest

ROADS = """\
road,from,to,length
slow,A,B,5
fast,A,B,2
=bc,B,C,2
ad,A,D,3
dc,D,C,1
ce,C,E,0
ec,E,C,0
fa,F,A,1
"""


def lines(result):
    return result.stdout.decode().splitlines()


def grid(side):
    weights = random.Random(1)
    arcs = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    arcs += [(v, v + side) for v in range(side * side - side)]
    return "".join(f"{a},{b},{weights.randrange(1, 999)}\n" for a, b in arcs)


@pytest.fixture(params=["text", "prepared"])
def roads(request, voraz, tmp_path):
    """Runs a query, with the given options for reading, and returns its CSV."""
    (tmp_path / "roads.csv").write_text(ROADS)
    (tmp_path / "ad.csv").write_text("A\nD\n")
    (tmp_path / "efe.csv").write_text("E\nF\nE\n")

    def run(*query, reading=(), style="--csv"):
        graph = "roads.csv"
        if request.param == "prepared":
            voraz("paths", graph, *reading, "--prepare", graph := "roads.vrg", "-f")
        result = voraz("paths", graph, *reading, *query, style)
        return json.loads(result.stdout) if style == "--json" else lines(result)

    return run


def test_nearest(roads):
    assert roads("--nearest", "ad.csv") == [
        "vertex,distance,predecessor,source",
        *["A,0,,A", "B,2,A,A", "C,1,D,D", "D,0,,D", "E,1,C,D", "F,inf,,"],
    ]
    assert roads("--nearest", "ad.csv", "--reverse", "--within", 1, "--paths") == [
        "vertex,distance,next,target,path",
        *["A,0,,A,A", "D,0,,D,D", "F,1,A,A,F -> A"],
    ]


def test_a_table_keeps_the_order_and_repeats_of_its_files(roads):
    query = ["--sources", "ad.csv", "--targets", "efe.csv"]
    assert roads(*query) == [
        "source,target,distance",
        *["A,E,4", "A,F,inf", "A,E,4", "D,E,1", "D,F,inf", "D,E,1"],
    ]
    assert roads(*query, "--paths")[-1] == "D,E,1,D -> C -> E"
    routes = roads(*query, "--within", 3.9, style="--json")["routes"]
    assert routes == [{"source": "D", "target": "E", "distance": 1}] * 2


def test_within_leaves_out_rows_in_every_query(roads, tmp_path):
    assert roads("--from", "A", "--within", 2)[1:] == ["A,0,", "B,2,A"]
    assert roads("--to", "C", "--within", 0)[1:] == ["C,0,", "E,0,C"]
    assert len(roads("--from", "A", "--within", "inf")) == 1 + 5
    assert len(roads("--all-pairs", "--within", 0.5)) == 1 + 6 + 2
    assert roads("--from", "D", "--to", "E", "--within", 1)[1:] == ["D,E,1,D -> C -> E"]
    assert roads("--from", "A", "--to", "E", "--within", 3, style="--json")["routes"] == []
    assert roads("--from", "A", "--to", "E", "--within", 3, "--ties", 5)[1:] == []
    (tmp_path / "pairs.csv").write_text("A,E\nB,A\nF,B\n")
    assert roads("--pairs", "pairs.csv", "--within", "3e0")[1:] == ["F,B,3,F -> A -> B"]
    stepped = roads("--from", "A", "--within", 2, "--steps", style="--json")
    assert [step["settled"] for step in stepped["steps"]] == ["A", "B"]
    assert [row["vertex"] for row in stepped["vertices"]] == ["A", "B"]


def test_within_is_exact_past_the_integers_of_a_double(voraz):
    graph = f"A,B,{2**60 + 1}\n".encode()
    for limit, rows in [(2**60, 1), (2**60 + 1, 2), (2**70, 2)]:
        result = voraz("paths", "-", "--from", "A", "--within", limit, "--csv", stdin=graph)
        assert len(lines(result)) == 1 + rows


def test_ties(roads):
    query = ["--from", "A", "--to", "E", "--ties"]
    assert roads(*query, 9)[1:] == ["A,E,4,A -> B -> C -> E", "A,E,4,A -> D -> C -> E"]
    first = roads(*query, 1, style="--json")
    assert (len(first["routes"]), first["count"], first["count_is_exact"]) == (1, 2, True)
    assert roads(*query, 1, style="-q")[-1] == "2 shortest paths; 1 shown"
    assert roads("--from", "E", "--to", "A", "--ties", 1, style="--json")["count"] == 0


def test_paths_name_their_edges(roads):
    query, by_id = ["--from", "F", "--to", "B"], ["--edge-id", "road"]
    assert roads(*query, reading=by_id) == [
        "source,target,distance,path,edges",
        "F,B,3,F -> A -> B,fa -> fast",
    ]
    assert roads(*query, reading=["--edges"], style="--json")["routes"][0]["edges"] == ["8", "2"]
    assert roads("--from", "B", reading=by_id)[2:4] == ["B,0,,", 'C,2,B,"\'=bc"']
    assert roads("--to", "B", reading=by_id)[1] == "A,2,B,fast"
    assert roads("--from", "B", "--to", "F", reading=[*by_id, "--undirected"])[1].endswith(
        "fast -> fa"
    )


def test_how_the_file_was_read_is_said_unless_quiet(voraz):
    matrix = b",A,B,C\nA,0,2,0\nB,2,0,3\nC,0,3,0\n"
    query = ["paths", "-", "--from", "A", "--to", "C", "--json"]
    result = voraz(*query, "--zero-means-none", stdin=matrix)
    found = json.loads(result.stdout)
    assert found["routes"][0]["distance"] == 5
    assert (found["reading"]["format"], found["reading"]["vertices"]) == ("matrix", 3)
    assert result.stderr.decode() == f"voraz: standard input: {found['reading']['summary']}\n"
    assert voraz(*query, "--zero-means-none", "-q", stdin=matrix).stderr == b""
    warned = voraz(*query, "-q", stdin=matrix)
    (warning,) = json.loads(warned.stdout)["reading"]["warnings"]
    assert warned.stderr.decode() == f"voraz: standard input: warning: {warning}\n"


def test_a_prepared_graph_goes_through_pipes_and_refuses_other_options(voraz, tmp_path):
    prepared = voraz("paths", "-", "--prepare", "-", stdin=ROADS.encode()).stdout
    query = ["paths", "-", "--from", "A", "--to", "C", "--json"]
    found = json.loads(voraz(*query, stdin=prepared).stdout)
    assert (found["reading"]["format"], found["routes"][0]["distance"]) == ("prepared", 4)
    for option in ["--undirected", "--unweighted", "--edges", "--weight=time"]:
        assert b"prepared without" in voraz(*query, option, stdin=prepared, status=1).stderr
    for name, spoiled in [
        ("damaged", prepared.replace(b"ABC", b"ABX")),
        ("cut short", prepared[:-9]),
    ]:
        (tmp_path / "g.vrg").write_bytes(spoiled)
        result = voraz("paths", "g.vrg", "--from", "A", status=1)
        assert f"g.vrg: the prepared graph is {name}" in result.stderr.decode()


def test_prepare_spares_files(voraz, tmp_path):
    (tmp_path / "g.csv").write_text(ROADS)
    (tmp_path / "old").write_text("kept")
    voraz("paths", "g.csv", "--prepare", "old", status=1)
    voraz("paths", "g.csv", "--prepare", "./g.csv", "-f", status=1)
    voraz("paths", "missing.csv", "--prepare", "old", "-f", status=1)
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"g.csv": ROADS, "old": "kept"}


def test_prepare_says_where_it_stopped_at_a_core(voraz):
    clique = "".join(f"{a},{b},1\n" for a in range(260) for b in range(a)).encode()
    result = voraz("paths", "-", "--undirected", "--prepare", "g.vrg", "--json", stdin=clique)
    assert b"core of 260 of the 260 vertices" in result.stderr
    assert json.loads(result.stdout)["preparation"]["core_vertices"] == 260


def test_prepare_shows_progress_and_an_interrupt_leaves_nothing(binary, tmp_path):
    (tmp_path / "g.csv").write_text(grid(500))
    screen, terminal = pty.openpty()
    command = [binary, "paths", "g.csv", "--undirected", "--prepare", "g.vrg", "-T1"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"Preparing" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
    os.close(screen)
    assert process.returncode == -signal.SIGINT
    assert [path.name for path in tmp_path.iterdir()] == ["g.csv"]


def test_tables_agree_prepared_or_not_and_on_any_threads(voraz, tmp_path):
    (tmp_path / "g.csv").write_text(grid(30))
    (tmp_path / "some.csv").write_text("".join(f"{v}\n" for v in range(0, 900, 13)))
    voraz("paths", "g.csv", "--prepare", "g.vrg")
    query = ["--sources", "some.csv", "--targets", "some.csv", "--csv", "-T"]
    expected = voraz("paths", "g.csv", *query, 1).stdout
    assert len(list(csv.reader(io.StringIO(expected.decode())))) == 1 + 70 * 70
    for graph in ["g.csv", "g.vrg"]:
        assert voraz("paths", graph, *query, 3).stdout == expected


@pytest.mark.parametrize("arguments", [["big", "--from", 0], ["g.csv", "--nearest", "big"]])
def test_a_file_past_the_limit_is_refused_unread(voraz, tmp_path, arguments):
    (tmp_path / "g.csv").write_text(ROADS)
    with (tmp_path / "big").open("wb") as big:
        big.truncate(17 << 30)
    assert b"big: the input is larger than the limit" in voraz("paths", *arguments, status=1).stderr


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_reads_a_very_long_name(voraz):
    graph = f"A,{'é' * 20_000},1\n".encode()
    drawing = voraz("paths", "-", "--from", "A", "--dot", "-", stdin=graph).stdout
    parsed = subprocess.run(["dot", "-Tcanon"], input=drawing, capture_output=True, check=True)
    assert parsed.stderr == b""


def test_an_empty_list_of_vertices_is_refused(voraz, examples):
    graph = examples / "six-vertices.csv"
    result = voraz("paths", graph, "--nearest", "-", stdin=b"vertex\n", status=1)
    assert b"lists no vertex" in result.stderr
