"""The queries for road networks, prepared and not, against NetworkX and SciPy."""

import itertools
import math
import pickle
import signal
import warnings

import networkx as nx
import numpy as np
import pytest
import voraz
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.sparse.csgraph import dijkstra
from voraz import Graph
from voraz.paths import Ties

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def random_graph(kind, seed, size=14, edges=36, heaviest=3):
    """Full of ties, zeros, loops and parallel edges."""
    generator = np.random.default_rng(seed)
    graph = kind()
    graph.add_nodes_from(range(size))
    for a, b in generator.integers(size, size=(edges, 2)).tolist():
        graph.add_edge(a, b, weight=int(generator.integers(heaviest + 1)))
    return graph


@pytest.fixture(params=["plain", "prepared"])
def ready(request):
    return Graph.prepare if request.param == "prepared" else lambda graph: graph


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("dtype", ["i4", "f8"])
@pytest.mark.parametrize("limit", [None, 0, 61])
def test_tables_and_nearest_agree_with_scipy(ready, dtype, directed, limit):
    generator = np.random.default_rng(3)
    weights = (generator.random(900) * 50).astype(dtype)
    matrix = sparse.coo_array((weights, generator.integers(400, size=(2, 900)))).tocsr()
    matrix.resize(400, 400)
    graph = ready(Graph.from_scipy(matrix, directed=directed))
    options = {"directed": directed, "limit": np.inf if limit is None else limit}
    expected = dijkstra(matrix, **options)

    sources, targets = generator.integers(400, size=(2, 30))
    for columns in (targets, targets[:2], targets[:0]):
        table = graph.distances(sources, columns, within=limit, threads=2)
        assert_allclose(table, expected[np.ix_(sources, columns)], rtol=1e-13)
    assert_allclose(graph.all_pairs(within=limit), expected, rtol=1e-13)
    assert_allclose(graph.paths_to(7, within=limit).distances, expected[:, 7], rtol=1e-13)
    pairs = list(zip(sources, targets, strict=True))
    assert_allclose([graph.distance(*p, within=limit) for p in pairs], expected[sources, targets])
    routes = graph.routes(pairs, within=limit)
    assert_allclose([route.distance for route in routes], expected[sources, targets])

    for reverse, arcs, table in [(False, matrix, expected), (True, matrix.T, expected.T)]:
        least, _, origins = dijkstra(
            arcs, indices=sources, min_only=True, return_predecessors=True, **options
        )
        found = graph.nearest(sources, reverse=reverse, within=limit)
        assert_array_equal(found.distances, least)
        assert_array_equal(found.sources < 0, origins < 0)
        reached = np.flatnonzero(origins >= 0)
        assert_allclose(table[found.sources[reached], reached], least[reached], rtol=1e-13)


@pytest.mark.parametrize("kind", KINDS)
def test_ties_limits_and_keys_agree_with_networkx(ready, kind):
    for seed in range(15):
        theirs = random_graph(kind, seed)
        graph = ready(Graph.from_networkx(theirs, edge_id=True))
        assert graph.reachable(0, within=2.5) == nx.single_source_dijkstra_path_length(
            theirs, 0, 2.5
        )
        nearest = nx.multi_source_dijkstra_path_length(theirs, {1, 2})
        assert graph.nearest([1, 2]).distances.tolist() == [
            nearest.get(v, math.inf) for v in theirs
        ]
        for target in theirs:
            if not nx.has_path(theirs, 0, target):
                assert graph.ties(0, target) == Ties(math.inf, [], 0, True)
                continue
            found = nx.all_shortest_paths(theirs, 0, target, "weight")
            paths = [list(path) for path in sorted(set(map(tuple, found)))]
            distance = nx.path_weight(theirs, paths[0], "weight")
            assert graph.ties(0, target, 3) == Ties(distance, paths[:3], len(paths), True)
            path = graph.route(0, target).path
            assert path in paths
            if theirs.is_multigraph():
                steps = zip(path, path[1:], graph.edges_along(path), strict=False)
                assert sum(theirs.edges[step]["weight"] for step in steps) == distance


def test_a_count_of_thousands_of_digits():
    diamonds = 15_000
    start = 3 * np.arange(diamonds)
    graph = Graph(
        np.r_[start, start, start + 1, start + 2], np.r_[start + 1, start + 2, start + 3, start + 3]
    )
    assert graph.ties(0, 3 * diamonds, 1).count == 2**diamonds


@pytest.mark.parametrize("kind", KINDS)
def test_a_weight_function_is_called_as_networkx_calls_it(kind):
    theirs = random_graph(kind, 1, heaviest=9)

    def weigh(u, v, data):
        each = data.values() if theirs.is_multigraph() else [data]
        return None if (u + v) % 5 == 0 else min(edge["weight"] for edge in each) + 0.5

    def uphill(u, v, data):
        return weigh(u, v, data) if u < v else 7

    for function in (weigh, uphill):
        graph = Graph.from_networkx(theirs, function)
        assert graph.directed == (theirs.is_directed() or function is uphill)
        for source in theirs:
            expected = nx.single_source_dijkstra_path_length(theirs, source, weight=function)
            assert graph.reachable(source) == expected


def test_ids_from_a_multigraph():
    theirs = nx.MultiDiGraph(
        [("a", "b", "slow", {"m": 9, "osmid": 1}), ("a", "b", "fast", {"m": 2, "osmid": 2})]
    )
    for weight in ("m", lambda u, v, data: min(edge["m"] for edge in data.values())):
        assert Graph.from_networkx(theirs, weight, edge_id=True).edges_along(["a", "b"]) == ["fast"]
        assert Graph.from_networkx(theirs, weight, edge_id="osmid").edges_along(["a", "b"]) == [2]
    with pytest.raises(voraz.InvalidArgumentError, match="edge_id"):
        Graph.from_networkx(theirs, "m").edges_along(["a", "b"])


def test_a_weight_that_no_edge_has_is_a_warning():
    theirs = nx.Graph([(0, 1, {"length": 5})])
    with pytest.warns(UserWarning, match="'weight'.*'length'") as caught:
        assert Graph.from_networkx(theirs).distance(0, 1) == 1
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        Graph.from_networkx(theirs, "length")
        Graph.from_networkx(theirs, None)


def test_from_pandas():
    pandas = pytest.importorskip("pandas")
    columns = {"source": ["a", "a", "b"], "target": ["b", "b", "c"], "km": [9, 2, 2**60]}
    frame = pandas.DataFrame(columns, index=[10, 20, 30])
    for each in (frame, frame.convert_dtypes(), frame.astype({"source": "category"})):
        graph = Graph.from_pandas(each, weight="km", directed=False, edge_id=True)
        assert graph.route("c", "a") == (2**60 + 2, ["c", "b", "a"])
        assert graph.edges_along(["c", "b", "a"]) == [30, 20]
    assert Graph.from_pandas(frame[["source", "target"]]).distance("a", "c") == 2
    with pytest.raises(voraz.NotFoundError, match="'km'"):
        Graph.from_pandas(frame)
    with pytest.raises(voraz.BadInputError, match="row 20: 'target' is missing"):
        Graph.from_pandas(frame.assign(target=["b", None, "c"]), weight=None)


def test_pickles_keep_ids_and_the_preparation(ready):
    graph = ready(
        Graph(
            [1, 0, 2, 1],
            [1, 1, 1, 0],
            [1, 5, 1, 2],
            directed=False,
            names=[(0,), 1.5, "c"],
            edge_ids="wxyz",
        )
    )
    copy = pickle.loads(pickle.dumps(graph))
    assert copy.preparation == graph.preparation
    assert copy.edges_along(copy.route((0,), "c").path) == ["z", "y"]


def test_the_state_that_release_1_0_pickled_still_loads():
    arcs = np.array([(0, 1, 7)], [("tail", "u4"), ("head", "u4"), ("weight", "u4")])
    graph = Graph.__new__(Graph)
    graph.__setstate__((2, arcs, True, voraz._names.Indices(2)))
    assert graph.route(0, 1) == (7, [0, 1])


def test_a_prepared_graph_is_saved_with_names_and_ids(tmp_path):
    graph, path = (
        Graph([0, 1], [1, 2], [0.5, 2], names=["é", 7, "c"], edge_ids=[40, 41]),
        tmp_path / "g",
    )
    with pytest.raises(voraz.InvalidArgumentError, match="prepared"):
        graph.save(path)
    assert list(tmp_path.iterdir()) == []
    graph.prepare().save(path)
    opened = Graph.read(path)
    assert (opened.reading.format, opened.preparation.core_vertices) == ("prepared", 0)
    assert opened.route("é", "c") == (2.5, ["é", "7", "c"])
    assert opened.edges_along(["é", 7]) == ["40"]
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(voraz.TruncatedError, match=path.name):
        Graph.read(path)


def test_preparing_reports_progress_and_a_core():
    calls = []
    with pytest.warns(UserWarning, match="core of 260"):
        Graph(*np.triu_indices(260, 1), directed=False).prepare(progress=lambda *n: calls.append(n))
    assert calls[-1] == (260, 260)


def test_a_signal_ends_the_preparation():
    vertices = np.arange(500 * 499)
    graph = Graph(np.r_[vertices, vertices], np.r_[vertices + 1, vertices + 500], directed=False)
    seen = []

    def interrupt(done, total):
        seen.append(done / total)
        signal.raise_signal(signal.SIGALRM)

    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            graph.prepare(threads=2, progress=interrupt)
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert len(seen) == 1
    assert seen[0] < 1


@pytest.mark.parametrize("within", [-1, math.nan])
def test_a_bad_limit(within):
    with pytest.raises(voraz.InvalidArgumentError, match="within"):
        Graph([0], [1]).paths_from(0, within=within)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("name", "source", "target", "distance"),
    [
        ("bremen_time.gr", 0, 40000, 767566),
        ("rome99.gr", 1, 3353, 30305),
        ("piedmont.graphml", 53017091, 9656853494, 4066.525),
    ],
)
def test_real_roads_prepared(data_folder, name, source, target, distance):
    graph = Graph.read(data_folder / "graphs" / name)
    prepared = graph.prepare()
    assert prepared.preparation.core_vertices == 0
    assert prepared.distance(source, target) == pytest.approx(distance, rel=1e-12)
    some = graph.names[:: graph.vertex_count // 40]
    expected = graph.all_pairs(some)[:, [graph.index(name) for name in some]]
    assert_allclose(prepared.distances(some, some), expected, rtol=1e-13)
    routes = prepared.routes(itertools.product(some, some))
    assert_allclose([route.distance for route in routes], expected.flat, rtol=1e-13)
    assert all(len(set(route.path)) == len(route.path) for route in routes)


def test_a_file_says_how_it_was_read_and_gives_its_ids(tmp_path):
    path = tmp_path / "roads.csv"
    path.write_text("road,source,target,weight\nfree,a,b,0\nslow,a,b,5\nfast,a,b,2\n")
    graph = Graph.read(path, edge_id="road", zero_means_none=True)
    assert (graph.distance("a", "b"), graph.edges_along(["a", "b"])) == (2, ["fast"])
    assert graph.reading[1:7] == ("edge_list", "source", "target", "weight", "directed", 2)
    assert pickle.loads(pickle.dumps(graph)).reading == graph.reading
    assert Graph.read(path, edge_id=True).edges_along(["a", "b"]) == ["1"]
