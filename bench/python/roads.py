"""One source to all vertices, with predecessors, against SciPy."""

import itertools

import numpy as np
import scipy
import voraz
from harness import DATA, Rival, race, row, table
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

SOURCES = 15


def race_scipy() -> None:
    graph = voraz.Graph.read(DATA / "graphs" / "USA-road-d.NY.reassembled.gr.gz")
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
    title = "One source to all vertices from Python, milliseconds"
    table(title, "Graph", f"SciPy {scipy.__version__}", "Voraz", "Times as fast")
    row("New York roads", 1e3 * theirs, 1e3 * ours, theirs / ours)
