"""Shortest paths in graphs with non-negative weights."""

import decimal
import io
import math
import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from voraz import _arcs, _importers, _native
from voraz._arguments import choice, unsigned
from voraz._names import FileLabels, Indices, Labels, Names, encode
from voraz._replace import replacing
from voraz.errors import BadInputError, InvalidArgumentError

__all__ = ["UNREACHABLE", "Graph", "Nearest", "Preparation", "Reading", "Route", "Ties", "Tree"]

# Stands for infinity among exact integer distances.
UNREACHABLE = 2**64 - 1


class Tree(NamedTuple):
    """One element for each vertex, by index."""

    distances: NDArray[Any]
    predecessors: NDArray[np.int32]  # -1 where there is none


class Nearest(NamedTuple):
    """One element for each vertex, by index."""

    distances: NDArray[Any]
    predecessors: NDArray[np.int32]  # -1 where there is none
    sources: NDArray[np.int32]  # the index of the nearest source, or -1


class Route(NamedTuple):
    distance: int | float  # math.inf if there is no path
    path: list[Any]  # names, both ends included; empty if there is no path


@dataclass(frozen=True)
class Ties:
    distance: int | float  # math.inf if there is no path
    paths: list[list[Any]]
    count: int  # of all the shortest paths, listed or not
    count_is_exact: bool  # False if cycles of zero weight cut it short, so that there are more


class Preparation(NamedTuple):
    shortcuts: int
    core_vertices: int  # left out of the hierarchy, and searched in the plain way
    usable: bool  # False if the weights are too large, so that queries gain nothing


class Reading(NamedTuple):
    """How a file was read. The summary says all of it but the warnings, in one line."""

    summary: str
    format: str
    source: str | None  # the column or attribute, where the format has a choice
    target: str | None
    weight: str | None
    direction: str  # "directed", "undirected" or "mixed"
    vertices: int
    edges: int
    ignored: list[str]
    warnings: list[str]


class Graph:
    """An immutable graph, which threads may share.

    Queries take vertices by name. Arrays go by index: see `names` and index(). A query given
    `within` stops at that distance, and whatever lies further counts as unreachable.
    """

    _graph: "_native.AnyGraph"
    _names: Names
    _edge_ids: Sequence[Any] | None = None
    _weighted = True
    _read_with: Sequence[str] = ()
    reading: Reading | None = None

    def __init__(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        vertex_count: int | None = None,
        directed: bool = True,
        names: Iterable[Hashable] | None = None,
        edge_ids: Iterable[Any] | None = None,
    ) -> None:
        """An arc from each tail to its head, by index. Without weights, each arc weighs 1."""
        labels = None if names is None else Labels(names)
        if vertex_count is not None:
            vertex_count = unsigned("vertex_count", vertex_count, 64)
        if labels is not None:
            if vertex_count not in (None, len(labels.names)):
                raise InvalidArgumentError("there must be one name for each vertex")
            vertex_count = len(labels.names)
        self._edge_ids = None if edge_ids is None else list(edge_ids)
        id_count = None if self._edge_ids is None else len(self._edge_ids)
        self._graph = _arcs.build(tails, heads, weights, vertex_count, bool(directed), id_count)
        self._weighted = weights is not None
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
        zero_means_none: bool = False,
        edge_id: str | int | bool = False,
    ) -> Self:
        """Read a graph file or a prepared one, as `voraz paths` does. `reading` then says how.

        Doubtful choices become warnings. `edge_id` names the column that edges_along() gives, or
        is True for the rows' numbers.
        """
        options = _native.LoadOptions()
        options.format = None if format is None else choice("format", format, _native.GraphFormat)
        options.undirected, options.unweighted = bool(undirected), bool(unweighted)
        options.source_column, options.target_column = str(source_column), str(target_column)
        options.weight, options.header = str(weight), header
        options.zero_means_none = bool(zero_means_none)
        options.keep_edge_ids = bool(edge_id)
        options.edge_id = str(edge_id) if edge_id and edge_id is not True else ""
        os.stat(path)  # raises FileNotFoundError, with the name
        self = cls.__new__(cls)
        self._adopt(file := _native.open_graph_file(path, options))
        for note in file.notes():
            warnings.warn(f"{path}: {note}", stacklevel=2)
        return self

    def _adopt(self, file: _native.NamedGraph) -> None:
        self._graph = file.router()
        self._names = FileLabels(file.names(), self.vertex_count)
        if self._graph.has_arc_ids():
            self._edge_ids = file.edge_ids() or range(2**32)
        self._weighted, self._read_with = file.weighted(), file.read_with()
        summary, format, source, target, weight, direction, edges, ignored, doubts = file.reading()
        self.reading = Reading(
            summary,
            "prepared" if format is None else format.name,
            source or None,
            target or None,
            weight or None,
            direction,
            self.vertex_count,
            edges,
            ignored,
            doubts,
        )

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
    def from_networkx(
        cls,
        graph: Any,
        weight: str | _importers.WeightFunction | None = "weight",
        *,
        edge_id: str | bool = False,
    ) -> Self:
        """The nodes become the names.

        As in NetworkX, an edge without the attribute weighs 1, and `weight` may be a function of
        (u, v, data), which hides an edge by returning None. `edge_id` names the attribute that
        edges_along() gives, or is True for a multigraph's keys.
        """
        return cls._from_edges(_importers.from_networkx(graph, weight, edge_id))

    @classmethod
    def from_pandas(
        cls,
        frame: Any,
        source: Hashable = "source",
        target: Hashable = "target",
        weight: Hashable = "weight",
        *,
        directed: bool = True,
        edge_id: Hashable = False,
    ) -> Self:
        """An arc for each row, from the columns named. `weight=None` counts hops.

        `edge_id` names the column that edges_along() gives, or is True for the frame's index.
        """
        return cls._from_edges(
            _importers.from_pandas(frame, source, target, weight, directed, edge_id)
        )

    @classmethod
    def _from_edges(cls, edges: _importers.Edges) -> Self:
        return cls(
            edges.tails,
            edges.heads,
            edges.weights,
            directed=edges.directed,
            names=edges.names,
            edge_ids=edges.ids,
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
        arcs, _ = _arcs.to_records(self._graph)
        return arcs["tail"].copy(), arcs["head"].copy(), arcs["weight"].copy()

    def edges_along(self, path: Iterable[Hashable]) -> list[Any]:
        """The id of each edge on a path: of parallel ones, the cheapest, and of those the first."""
        if self._edge_ids is None:
            raise InvalidArgumentError(
                "the graph has no ids for its edges; make it with edge_id or edge_ids"
            )
        found = self._graph.arc_ids_along(self._indices(path))
        return [self._edge_ids[index] for index in memoryview(found).cast("I")]

    def paths_from(
        self, source: Hashable, *, within: float | None = None, exact: bool = False
    ) -> Tree:
        """The distance to every vertex, and the vertex before it on the way.

        Distances are float64, with inf where there is no path. With `exact`, integer weights give
        uint64 instead, with UNREACHABLE.
        """
        return self._tree(self._graph, [source], within, exact, np.empty(0, np.int32))

    def paths_to(
        self, target: Hashable, *, within: float | None = None, exact: bool = False
    ) -> Tree:
        """The distance from every vertex, and, as its predecessor, the next vertex on the way."""
        return self._tree(self._reversed, [target], within, exact, np.empty(0, np.int32))

    def nearest(
        self,
        sources: Iterable[Hashable],
        *,
        reverse: bool = False,
        within: float | None = None,
        exact: bool = False,
    ) -> Nearest:
        """Each vertex's path from the nearest of the sources or, with `reverse`, to it."""
        origins = np.empty(self.vertex_count, np.int32)
        tree = self._tree(
            self._reversed if reverse else self._graph, sources, within, exact, origins
        )
        return Nearest(tree.distances, tree.predecessors, origins)

    def reachable(
        self, source: Hashable, *, within: float | None = None, reverse: bool = False
    ) -> dict[Any, int | float]:
        """Distances by name. It fills no array, so its cost follows what it reaches."""
        graph = self._reversed if reverse else self._graph
        vertices, distances = graph.reached(self.index(source), self._limit(within))
        values = np.frombuffer(distances, self._distance_type(exact=True)).tolist()
        return dict(zip(self._path(vertices), values, strict=True))

    def distance(
        self, source: Hashable, target: Hashable, *, within: float | None = None
    ) -> int | float:
        """The length of a shortest path, or math.inf."""
        found = self._graph.distance(self.index(source), self.index(target), self._limit(within))
        return math.inf if found is None else found

    def route(self, source: Hashable, target: Hashable, *, within: float | None = None) -> Route:
        """One shortest path, searched from both ends."""
        return self.routes([(source, target)], within=within)[0]

    def routes(
        self,
        pairs: Iterable[tuple[Hashable, Hashable]],
        *,
        within: float | None = None,
        threads: int = 1,
    ) -> list[Route]:
        """A route for each (source, target). `threads=0` uses every core."""
        queries = np.array([(self.index(a), self.index(b)) for a, b in pairs], np.uint32)
        found = self._graph.routes(queries, self._limit(within), unsigned("threads", threads))
        return [
            Route(math.inf if distance is None else distance, self._path(path))
            for distance, path in found
        ]

    def ties(
        self, source: Hashable, target: Hashable, limit: int = 100, *, within: float | None = None
    ) -> Ties:
        """Up to `limit` equally short paths, in dictionary order of their indices."""
        if unsigned("limit", limit, 64) == 0:
            raise InvalidArgumentError("limit must be at least 1")
        ends = self.index(source), self.index(target)
        routes, digits, exact = self._graph.ties(*ends, self._limit(within), limit)
        distance = routes[0][0] if routes else None
        return Ties(
            math.inf if distance is None else distance,
            [self._path(path) for _, path in routes],
            int(decimal.Decimal(digits)),  # int() alone refuses thousands of digits
            exact,
        )

    def distances(
        self,
        sources: Iterable[Hashable],
        targets: Iterable[Hashable],
        *,
        within: float | None = None,
        exact: bool = False,
        threads: int = 1,
    ) -> NDArray[Any]:
        """A row for each source and a column for each target. `threads=0` uses every core."""
        return self._matrix(self._indices(sources), self._indices(targets), within, exact, threads)

    def all_pairs(
        self,
        sources: Iterable[Hashable] | None = None,
        *,
        within: float | None = None,
        exact: bool = False,
        threads: int = 1,
    ) -> NDArray[Any]:
        """The distance matrix, or its rows for some sources. `threads=0` uses every core."""
        return self._matrix(self._indices(sources), None, within, exact, threads)

    def prepare(
        self, *, threads: int = 0, progress: Callable[[int, int], object] | None = None
    ) -> Self:
        """The same graph with a contraction hierarchy, which makes routes and tables far faster.

        `progress(done, total)` is called now and then with counts of vertices.
        """

        def report(done: int) -> None:
            if progress is not None:
                progress(done, self.vertex_count)

        ready = type(self).__new__(type(self))
        vars(ready).update(vars(self))
        ready._graph = self._graph.prepare(unsigned("threads", threads), report)
        report(self.vertex_count)
        made = ready.preparation
        if made is not None and not made.usable:
            warnings.warn(
                "the weights are too large for shortcuts, so preparing gains nothing", stacklevel=2
            )
        elif made is not None and 2 * made.core_vertices > self.vertex_count:
            core = f"a core of {made.core_vertices} of the {self.vertex_count} vertices"
            warnings.warn(f"preparing stopped at {core}, so it gains little", stacklevel=2)
        return ready

    @property
    def preparation(self) -> Preparation | None:
        """None unless the graph is prepared."""
        made = self._graph.preparation()
        return None if made is None else Preparation(*made)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a prepared graph, for read() and `voraz paths`. Names and ids become text."""
        ids = [] if isinstance(self._edge_ids, range | None) else list(map(encode, self._edge_ids))
        names, flags = self._names.as_table(), list(map(encode, self._read_with))
        with replacing(os.fspath(path)) as file:
            _native.write_prepared(self._graph, names, ids, self._weighted, flags, file.write)

    def _indices(self, vertices: Iterable[Hashable] | None) -> NDArray[np.uint32]:
        if vertices is None:
            return np.arange(self.vertex_count, dtype=np.uint32)
        if isinstance(vertices, str):
            raise TypeError("expected a sequence of names, not one name")
        return np.fromiter(map(self.index, vertices), np.uint32)

    def _path(self, indices: bytes) -> list[Any]:
        return list(map(self._names.name, memoryview(indices).cast("I")))

    def _limit(self, within: float | None) -> float | None:
        if within is None:
            return None
        if not within >= 0:
            raise InvalidArgumentError(f"within cannot be negative or NaN, as {within} is")
        if self._graph.weight_type == "float64":
            return float(within)
        return UNREACHABLE if within == math.inf else min(int(within), UNREACHABLE)

    def _distance_type(self, exact: bool) -> str:
        return "uint64" if exact and self._graph.weight_type != "float64" else "float64"

    def _matrix(
        self,
        sources: NDArray[np.uint32],
        targets: NDArray[np.uint32] | None,
        within: float | None,
        exact: bool,
        threads: int,
    ) -> NDArray[Any]:
        width = self.vertex_count if targets is None else len(targets)
        matrix = np.empty((len(sources), width), self._distance_type(exact))
        sources = np.require(sources, np.uint32, ["C", "A"])
        how = self._limit(within), matrix, bool(exact), unsigned("threads", threads)
        if targets is None:
            self._graph.rows(sources, *how)
        else:
            self._graph.table(sources, np.require(targets, np.uint32, ["C", "A"]), *how)
        return matrix

    def _tree(
        self,
        graph: "_native.AnyGraph",
        roots: Iterable[Hashable],
        within: float | None,
        exact: bool,
        origins: NDArray[np.int32],
    ) -> Tree:
        count = self.vertex_count
        tree = Tree(np.empty(count, self._distance_type(exact)), np.empty(count, np.int32))
        graph.tree(
            self._indices(roots),
            self._limit(within),
            tree.distances,
            tree.predecessors,
            origins,
            bool(exact),
        )
        return tree

    @cached_property
    def _reversed(self) -> "_native.AnyGraph":
        return self._graph.reversed()

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        kind += ", prepared" if self.preparation else ""
        return f"<voraz.Graph: {kind}, {self.vertex_count} vertices, {self.arc_count} arcs>"

    def __sizeof__(self) -> int:
        """Dask weighs this when it decides where to run a task."""
        arc_size = 4 + np.dtype(self._graph.weight_type).itemsize
        size = 4 * self.vertex_count + arc_size * self.arc_count
        if made := self.preparation:
            size += 16 * (self.vertex_count + self.arc_count + made.shortcuts)
        return size

    def __getstate__(self) -> tuple[Any, ...]:
        extras = {
            name: getattr(self, name)
            for name in ("_edge_ids", "_weighted", "_read_with", "reading")
        }
        if self.preparation:
            file = io.BytesIO()
            names = Indices(self.vertex_count).as_table()
            _native.write_prepared(self._graph, names, [], True, [], file.write)
            return self.vertex_count, file.getvalue(), self.directed, self._names, extras
        arcs, ids = _arcs.to_records(self._graph)
        if self._edge_ids is not None:
            extras["_edge_ids"] = [self._edge_ids[index] for index in ids.tolist()]
        return self.vertex_count, arcs, self.directed, self._names, extras

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vertex_count, arcs, directed, self._names, *extras = state  # release 1.0 had no extras
        vars(self).update(*extras)
        if isinstance(arcs, bytes):
            self._graph = _native.open_graph(arcs).router()
        else:
            # A copy is aligned, wherever in a message the arcs arrived.
            keep_ids = self._edge_ids is not None
            self._graph = _arcs.from_records(vertex_count, arcs.copy(), directed, keep_ids)
