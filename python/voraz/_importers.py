"""Other libraries' graphs as lists of edges. None of those libraries is imported."""

import warnings
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from voraz.errors import BadInputError, NotFoundError

WeightFunction = Callable[[Any, Any, Any], float | None]


class Edges(NamedTuple):
    tails: list[int]
    heads: list[int]
    weights: Any
    directed: bool
    names: dict[Hashable, int]
    ids: list[Any] | None


class _Edge(NamedTuple):
    tail: Hashable
    head: Hashable
    key: Hashable
    data: dict[Any, Any]
    weight: Any


def _by_attribute(graph: Any, weight: Hashable) -> list[_Edge]:
    if graph.is_multigraph():
        edges = list(graph.edges(keys=True, data=True))
    else:
        edges = [(tail, head, None, data) for tail, head, data in graph.edges(data=True)]
    if weight is None:
        return [_Edge(tail, head, key, data, 1) for tail, head, key, data in edges]
    if edges and not any(weight in data for *_, data in edges):
        others = ", ".join(sorted({repr(name) for *_, data in edges for name in data}))
        advice = f"the edges have {others}" if others else "pass weight=None if that is meant"
        message = f"no edge has the attribute {weight!r}, so distances count hops; {advice}"
        warnings.warn(message, stacklevel=4)
    return [_Edge(tail, head, key, data, data.get(weight, 1)) for tail, head, key, data in edges]


def _by_function(graph: Any, weigh: WeightFunction, with_keys: bool) -> list[_Edge]:
    """An arc for each direction, as the function may tell them apart."""
    arcs = []
    for tail, neighbours in graph.adjacency():
        for head, data in neighbours.items():
            # In a multigraph the function sees all the parallel edges at once, by key.
            weight = weigh(tail, head, data)
            key = next(iter(data)) if graph.is_multigraph() else None
            if key is not None and with_keys and weight is not None and len(data) > 1:
                key = next((k for k in data if weigh(tail, head, {k: data[k]}) == weight), key)
            arcs.append(_Edge(tail, head, key, data if key is None else data[key], weight))
    return arcs


def _edge_id(edge: _Edge, edge_id: str | bool) -> Any:
    if edge_id is True:
        return (edge.tail, edge.head) if edge.key is None else edge.key
    if edge_id not in edge.data:
        raise NotFoundError(f"the edge {edge.tail, edge.head} has no attribute {edge_id!r}")
    return edge.data[edge_id]


def from_networkx(graph: Any, weight: Hashable | WeightFunction, edge_id: str | bool) -> Edges:
    names = {node: index for index, node in enumerate(graph)}
    directed = graph.is_directed()
    if not callable(weight):
        edges = _by_attribute(graph, weight)
    else:
        edges = _by_function(graph, weight, bool(edge_id))
        cost = {(edge.tail, edge.head): (edge.weight, edge.key) for edge in edges}
        directed = directed or any(cost[head, tail] != it for (tail, head), it in cost.items())
        if not directed:
            edges = [edge for edge in edges if names[edge.tail] <= names[edge.head]]
    edges = [edge for edge in edges if edge.weight is not None]
    return Edges(
        [names[edge.tail] for edge in edges],
        [names[edge.head] for edge in edges],
        None if weight is None else [edge.weight for edge in edges],
        directed,
        names,
        [_edge_id(edge, edge_id) for edge in edges] if edge_id else None,
    )


def _column(frame: Any, name: Hashable, complete: bool = True) -> list[Any]:
    if (count := list(frame.columns).count(name)) != 1:
        headings = ", ".join(map(repr, frame.columns))
        error = BadInputError if count else NotFoundError
        raise error(f"the frame has {count} columns called {name!r}; it has {headings}")
    missing = frame[name].isna().to_numpy()
    if complete and missing.any():
        raise BadInputError(f"row {frame.index[missing.argmax()]}: {name!r} is missing")
    values: list[Any] = frame[name].tolist()
    return values


def from_pandas(
    frame: Any,
    source: Hashable,
    target: Hashable,
    weight: Hashable,
    directed: bool,
    edge_id: Hashable,
) -> Edges:
    if not hasattr(frame, "columns") or not hasattr(frame, "index"):
        raise TypeError(f"expected a pandas DataFrame, not {type(frame).__name__}")
    names: dict[Hashable, int] = {}
    tails, heads = [], []
    for tail, head in zip(_column(frame, source), _column(frame, target), strict=True):
        tails.append(names.setdefault(tail, len(names)))
        heads.append(names.setdefault(head, len(names)))
    if weight == "weight" and len(frame.columns) == 2:
        weight = None  # there is no column that it could have meant
    ids = None
    if edge_id is not False:
        ids = frame.index.tolist() if edge_id is True else _column(frame, edge_id, complete=False)
    weights = None if weight is None else _column(frame, weight)
    return Edges(tails, heads, weights, directed, names, ids)
