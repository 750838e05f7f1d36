"""Trees, the nearest facility and a table on real roads, against SciPy."""

import functools
import itertools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy
import voraz
from harness import DATA, FILES, Rival, race, row, table
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

SOURCES = 15
TABLE_SIDE = 30


def race_queries(graph: voraz.Graph, matrix: "csr_array[np.float64]") -> None:
    sources, targets = np.random.default_rng(2).integers(graph.vertex_count, size=(2, TABLE_SIDE))
    rows, columns = ([graph.names[v] for v in vertices] for vertices in (sources, targets))
    ready = graph.prepare()

    def compare(name: str, theirs: Callable[[], Any], ours: Callable[[], Any]) -> None:
        is_right = functools.partial(np.array_equal, theirs())
        slow, fast = race([Rival(theirs, is_right), Rival(ours, is_right)], 3)
        row(name, 1e3 * slow, 1e3 * fast, slow / fast)

    def their_table() -> Any:
        return dijkstra(matrix, indices=sources)[:, targets]

    compare(
        f"Nearest of {TABLE_SIDE}",
        lambda: dijkstra(matrix, indices=sources, min_only=True),
        lambda: graph.nearest(rows).distances,
    )
    shape = f"{TABLE_SIDE} x {TABLE_SIDE} table"
    compare(shape, their_table, lambda: graph.distances(rows, columns))
    compare(f"{shape}, prepared beforehand", their_table, lambda: ready.distances(rows, columns))


def race_roads(name: str, path: Path) -> None:
    graph = voraz.Graph.read(path)
    tails, heads, weights = graph.edges()
    # SciPy would add parallel arcs up, so it gets only the cheapest, in the types that it works in.
    by_weight = np.argsort(weights)
    ends = tails.astype(np.int64) * graph.vertex_count + heads
    kept = by_weight[np.unique(ends[by_weight], return_index=True)[1]]
    arcs = weights[kept].astype(float), (tails[kept].astype("i4"), heads[kept].astype("i4"))
    matrix = csr_array(arcs, shape=(graph.vertex_count, graph.vertex_count))

    sources = np.random.default_rng(1).integers(graph.vertex_count, size=SOURCES).tolist()
    expected = dijkstra(matrix, indices=sources)
    names = iter([graph.names[source] for source in sources])
    indices = iter(sources)
    answers = itertools.chain.from_iterable(zip(expected, expected, strict=True))

    def is_right(tree: tuple[np.ndarray, np.ndarray]) -> bool:
        return np.array_equal(tree[0], next(answers))

    theirs, ours = race(
        [
            Rival(
                lambda: dijkstra(matrix, indices=next(indices), return_predecessors=True), is_right
            ),
            Rival(lambda: graph.paths_from(next(names)), is_right),
        ],
        SOURCES,
    )
    title = f"{name} roads from Python, milliseconds"
    table(title, "Query", f"SciPy {scipy.__version__}", "Voraz", "Times as fast")
    row("One source to all vertices", 1e3 * theirs, 1e3 * ours, theirs / ours)
    race_queries(graph, matrix)


def race_scipy() -> None:
    race_roads("Coquimbo", FILES / "coquimbo.gr")
    if DATA.is_dir():
        race_roads("New York", DATA / "graphs" / "USA-road-d.NY.reassembled.gr.gz")
