"""Shortest paths in graphs with non-negative weights."""

import math
import os
import warnings
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from voraz import _arcs, _native
from voraz._arguments import choice, unsigned
from voraz._names import FileLabels, Indices, Labels, Names
from voraz.errors import BadInputError, InvalidArgumentError

__all__ = ["UNREACHABLE", "Graph", "Route", "Tree"]

# Stands for infinity among exact integer distances.
UNREACHABLE = 2**64 - 1
# A thread's share of a matrix between returns to Python, which is when Ctrl-C is noticed.
_CELLS_PER_CALL = 1 << 23


class Tree(NamedTuple):
    """One element for each vertex, by index."""

    distances: NDArray[Any]
    predecessors: NDArray[np.int32]  # -1 where there is none


class Route(NamedTuple):
    distance: int | float  # math.inf if there is no path
    path: list[Any]  # names, both ends included; empty if there is no path


class Graph:
    """An immutable graph, which threads may share.

    Queries take vertices by name. Arrays go by index: see `names` and index().
    """

    _graph: "_native.AnyGraph"
    _names: Names

    def __init__(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        vertex_count: int | None = None,
        directed: bool = True,
        names: Iterable[Hashable] | None = None,
    ) -> None:
        """An arc from each tail to its head, by index. Without weights, each arc weighs 1."""
        labels = None if names is None else Labels(names)
        if vertex_count is not None:
            vertex_count = unsigned("vertex_count", vertex_count, 64)
        if labels is not None:
            if vertex_count not in (None, len(labels.names)):
                raise InvalidArgumentError("there must be one name for each vertex")
            vertex_count = len(labels.names)
        self._graph = _arcs.build(tails, heads, weights, vertex_count, bool(directed))
        self._names = labels or Indices(self.vertex_count)

    @classmethod
    def read(
        cls,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        undirected: bool = False,
        unweighted: bool = False,
        weight: str | int = "",
        source_column: str | int = "",
        target_column: str | int = "",
        header: bool | None = None,
    ) -> Self:
        """Read a graph file, as `voraz paths` does. Choices made in reading become warnings."""
        options = _native.GraphOptions()
        options.format = None if format is None else choice("format", format, _native.GraphFormat)
        options.undirected, options.unweighted = bool(undirected), bool(unweighted)
        options.source_column, options.target_column = str(source_column), str(target_column)
        options.weight, options.header = str(weight), header
        os.stat(path)  # raises FileNotFoundError, with the name
        self = cls.__new__(cls)
        self._graph, names, notes = _native.read_graph(path, options)
        self._names = FileLabels(names, self.vertex_count)
        for note in notes:
            warnings.warn(f"{path}: {note}", stacklevel=2)
        return self

    @classmethod
    def from_scipy(cls, matrix: Any, *, directed: bool = True) -> Self:
        """From a square sparse matrix. A stored zero is an arc, and repeated entries add up."""
        if not hasattr(matrix, "tocsr"):
            raise TypeError(f"expected a SciPy sparse matrix, not {type(matrix).__name__}")
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise BadInputError(f"the matrix must be square, not {matrix.shape}")
        arcs = matrix.tocsr(copy=True)
        arcs.sum_duplicates()
        arcs = arcs.tocoo(copy=False)
        return cls(arcs.row, arcs.col, arcs.data, vertex_count=matrix.shape[0], directed=directed)

    @classmethod
    def from_networkx(cls, graph: Any, weight: str | None = "weight") -> Self:
        """The nodes become the names. As in NetworkX, an edge without the attribute weighs 1."""
        index = {node: i for i, node in enumerate(graph)}
        edges = list(graph.edges(data=True))
        return cls(
            [index[tail] for tail, _, _ in edges],
            [index[head] for _, head, _ in edges],
            None if weight is None else [data.get(weight, 1) for _, _, data in edges],
            directed=graph.is_directed(),
            names=index,
        )

    @property
    def vertex_count(self) -> int:
        return self._graph.vertex_count()

    @property
    def arc_count(self) -> int:
        """An undirected edge counts twice. Loops and infinite weights are left out."""
        return self._graph.arc_count()

    @property
    def directed(self) -> bool:
        return self._graph.directed()

    @cached_property
    def names(self) -> tuple[Any, ...]:
        """The name of each vertex, by index."""
        return tuple(map(self._names.name, range(self.vertex_count)))

    def index(self, vertex: Hashable) -> int:
        return self._names.index(vertex)

    def edges(self) -> tuple[NDArray[np.uint32], NDArray[np.uint32], NDArray[Any]]:
        """Tails, heads and weights, as the constructor takes them."""
        arcs = _arcs.to_records(self._graph)
        return arcs["tail"].copy(), arcs["head"].copy(), arcs["weight"].copy()

    def paths_from(self, source: Hashable, *, exact: bool = False) -> Tree:
        """The distance to every vertex, and the vertex before it on the way.

        Distances are float64, with inf where there is no path. With `exact`, integer weights give
        uint64 instead, with UNREACHABLE.
        """
        return self._tree(self._graph, source, exact)

    def paths_to(self, target: Hashable, *, exact: bool = False) -> Tree:
        """The distance from every vertex, and, as its predecessor, the next vertex on the way."""
        return self._tree(self._reversed, target, exact)

    def route(self, source: Hashable, target: Hashable) -> Route:
        """One shortest path, searched from both ends."""
        return self.routes([(source, target)])[0]

    def routes(
        self, pairs: Iterable[tuple[Hashable, Hashable]], *, threads: int = 1
    ) -> list[Route]:
        """A route for each (source, target). `threads=0` uses every core."""
        queries = np.array([(self.index(a), self.index(b)) for a, b in pairs], np.uint32)
        return [
            Route(
                math.inf if distance is None else distance,
                [self._names.name(index) for index in memoryview(path).cast("I")],
            )
            for distance, path in self._graph.routes(queries, unsigned("threads", threads))
        ]

    def all_pairs(
        self, sources: Iterable[Hashable] | None = None, *, exact: bool = False, threads: int = 1
    ) -> NDArray[Any]:
        """The distance matrix, or its rows for some sources. `threads=0` uses every core."""
        return self._rows(self._indices(sources), exact, threads)

    def _indices(self, vertices: Iterable[Hashable] | None) -> NDArray[np.uint32]:
        if vertices is None:
            return np.arange(self.vertex_count, dtype=np.uint32)
        if isinstance(vertices, str):
            raise TypeError("sources must be a sequence of names, not one name")
        return np.fromiter(map(self.index, vertices), np.uint32)

    def _distance_type(self, exact: bool) -> str:
        return "uint64" if exact and self._graph.weight_type != "float64" else "float64"

    def _rows(self, sources: NDArray[np.uint32], exact: bool, threads: int) -> NDArray[Any]:
        matrix = np.empty((len(sources), self.vertex_count), self._distance_type(exact))
        sources = np.require(sources, np.uint32, ["C", "A"])
        threads = unsigned("threads", threads)
        rows_per_thread = max(16, _CELLS_PER_CALL // max(1, self.vertex_count))
        step = rows_per_thread * (threads or os.cpu_count() or 1)
        for start in range(0, len(sources), step):
            part = slice(start, start + step)
            self._graph.rows(sources[part], matrix[part], bool(exact), threads)
        return matrix

    def _tree(self, graph: "_native.AnyGraph", root: Hashable, exact: bool) -> Tree:
        count = self.vertex_count
        tree = Tree(np.empty(count, self._distance_type(exact)), np.empty(count, np.int32))
        graph.tree(self.index(root), tree.distances, tree.predecessors, bool(exact))
        return tree

    @cached_property
    def _reversed(self) -> "_native.AnyGraph":
        return self._graph.reversed()

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return f"<voraz.Graph: {kind}, {self.vertex_count} vertices, {self.arc_count} arcs>"

    def __sizeof__(self) -> int:
        """Dask weighs this when it decides where to run a task."""
        arc_size = 4 + np.dtype(self._graph.weight_type).itemsize
        return 4 * self.vertex_count + arc_size * self.arc_count

    def __getstate__(self) -> tuple[Any, ...]:
        return self.vertex_count, _arcs.to_records(self._graph), self.directed, self._names

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vertex_count, arcs, directed, self._names = state
        # A copy is aligned, wherever in a message the arcs arrived.
        self._graph = _arcs.from_records(vertex_count, arcs.copy(), directed)
