import itertools
import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
import voraz
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.sparse.csgraph import dijkstra
from voraz import Graph
from voraz.paths import UNREACHABLE


def random_matrix(dtype, scale=50):
    generator = np.random.default_rng(1)
    ends = generator.integers(200, size=(2, 500))
    return sparse.coo_array(((generator.random(500) * scale).astype(dtype), ends), (200, 200))


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize(("dtype", "scale"), [("i4", 9), ("i8", 2**40), ("f8", 1), ("f4", 1)])
def test_the_four_queries_agree_with_scipy(dtype, scale, directed):
    matrix = random_matrix(dtype, scale)
    expected = dijkstra(matrix.tocsr(), directed=directed)
    graph = Graph.from_scipy(matrix, directed=directed)
    assert_allclose(graph.all_pairs(threads=2), expected, rtol=1e-12)
    assert_allclose(graph.all_pairs([7, 3]), expected[[7, 3]], rtol=1e-12)
    assert_allclose(graph.paths_from(5).distances, expected[5], rtol=1e-12)
    assert_allclose(graph.paths_to(5).distances, expected[:, 5], rtol=1e-12)
    pairs = list(itertools.product(range(0, 200, 9), repeat=2))
    routes = graph.routes(pairs, threads=2)
    assert_allclose([r.distance for r in routes], [expected[p] for p in pairs], rtol=1e-12)
    assert routes == [graph.route(*pair) for pair in pairs]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_paths_agree_with_networkx(kind):
    theirs = kind()
    theirs.add_node("alone")
    for a, b, weight in np.random.default_rng(2).integers(30, size=(120, 3)).tolist():
        theirs.add_edge((a, "x"), (b, "x"), **({"weight": weight} if weight else {}))
    graph, source = Graph.from_networkx(theirs), (0, "x")
    expected = nx.single_source_dijkstra_path_length(theirs, source)
    distances, predecessors = graph.paths_from(source)
    assert dict(zip(graph.names, distances, strict=True)) == {"alone": math.inf, **expected}
    assert predecessors[graph.index(source)] == predecessors[graph.index("alone")] == -1
    assert graph.route(source, "alone") == (math.inf, [])
    for edge in theirs.edges(data=True):
        edge[2].setdefault("weight", 1)
    for target, distance in expected.items():
        path = [target]
        while path[0] != source:
            path.insert(0, graph.names[predecessors[graph.index(path[0])]])
        assert nx.path_weight(theirs, path, "weight") == distance
        assert nx.path_weight(theirs, graph.route(source, target).path, "weight") == distance


def test_large_integers_are_exact_or_refused():
    graph = Graph([0, 1], [1, 2], [2**63, 1], vertex_count=4)
    assert graph.route(0, 2).distance == 2**63 + 1
    exact = [0, 2**63, 2**63 + 1, UNREACHABLE]
    assert graph.paths_from(0, exact=True).distances.tolist() == exact
    assert graph.all_pairs(exact=True)[0].tolist() == exact
    with pytest.raises(voraz.SumOverflowError, match="exact=True"):
        graph.paths_from(0)
    with pytest.raises(OverflowError):
        Graph([0, 1], [1, 2], [2**63, 2**63]).route(0, 2)


def test_a_large_matrix():
    line = np.arange(3000)
    graph = Graph(line[:-1], line[1:], directed=False)
    assert_array_equal(graph.all_pairs(), abs(line - line[:, None]))


def test_empty_graphs_and_queries():
    assert Graph([], []).all_pairs().shape == (0, 0)
    graph = Graph([], [], [], vertex_count=2)
    assert graph.all_pairs([]).shape == (0, 2)
    assert graph.routes([]) == []
    assert graph.paths_from(1).distances.tolist() == [math.inf, 0]


@pytest.mark.parametrize(
    ("arguments", "options", "error"),
    [
        (([0], [1], [-1]), {}, voraz.BadInputError),
        (([0], [1], [-0.5]), {}, voraz.BadInputError),
        (([0], [1], [np.nan]), {}, voraz.BadInputError),
        (([0], [1], [None]), {}, voraz.BadInputError),
        (([0], [1], [2**64]), {}, voraz.LimitError),
        (([0], [1], [1j]), {}, TypeError),
        (([0], [1], ["1"]), {}, TypeError),
        (([-1], [1]), {}, voraz.BadInputError),
        (([0.5], [1]), {}, voraz.BadInputError),
        (([2**32], [1]), {"vertex_count": 2}, voraz.LimitError),
        ((["a"], ["b"]), {}, TypeError),
        (([0], [1, 2]), {}, voraz.InvalidArgumentError),
        (([0], [2]), {"vertex_count": 2}, voraz.BadInputError),
        (([0], [1]), {"vertex_count": 2**40}, voraz.LimitError),
        (([0], [1]), {"names": "aa"}, voraz.BadInputError),
    ],
)
def test_bad_graphs(arguments, options, error):
    with pytest.raises(error):
        Graph(*arguments, **options)


@pytest.mark.parametrize("vertex", [-1, 2, 2**32])
def test_unknown_vertices(vertex):
    graph = Graph([0], [1])
    for query in (graph.paths_from, graph.paths_to, lambda v: graph.all_pairs([v])):
        with pytest.raises(voraz.NotFoundError, match=str(vertex)):
            query(vertex)


def test_files_and_pickle(tmp_path):
    path = tmp_path / "roads.csv"
    path.write_text("from,to,km,hours\nCádiz,NAN,5,1\nNAN,7,2.5,1\n", encoding="utf-8")
    with pytest.warns(UserWarning, match="column 'from'"):
        graph = Graph.read(path, weight="km", undirected=True)
    for each in (graph, pickle.loads(pickle.dumps(graph))):
        assert each.names == ("Cádiz", "NAN", "7")
        assert (each.directed, each.arc_count) == (False, 4)
        assert each.route(7, "Cádiz") == (7.5, ["7", "NAN", "Cádiz"])
        with pytest.raises(voraz.NotFoundError, match="Cadiz"):
            each.index("Cadiz")
    path.write_text("from,to,weight\na,b,-1\n")
    with pytest.raises(voraz.BadInputError, match="line 2"):
        Graph.read(path)
    with pytest.raises(FileNotFoundError):
        Graph.read(tmp_path / "absent")


def test_real_roads_agree_with_scipy(data_folder):
    graph = Graph.read(data_folder / "graphs" / "rome99.gr")
    assert graph.route(1, 3353).distance == 30305
    distances = graph.paths_from(1).distances
    assert distances.sum() == 116006476
    cheapest = {}
    for tail, head, weight in zip(*graph.edges(), strict=True):
        cheapest[tail, head] = min(weight, cheapest.get((tail, head), weight))
    matrix = sparse.csr_array((list(cheapest.values()), np.array(list(cheapest), np.int32).T))
    assert_array_equal(distances, dijkstra(matrix, indices=graph.index(1)))


def test_threads_may_share_a_graph():
    graph = Graph.from_scipy(random_matrix("i4"))
    expected = graph.all_pairs()
    with ThreadPoolExecutor(4) as pool:
        columns = pool.map(lambda v: graph.paths_to(v).distances, range(200))
        row = pool.map(lambda v: graph.route(0, v).distance, range(200))
        assert_array_equal(np.stack(list(columns), axis=1), expected)
        assert_array_equal(list(row), expected[0])
