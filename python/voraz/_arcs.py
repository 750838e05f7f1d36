"""Edge arrays, checked and packed as the library takes them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from voraz import _native
from voraz.errors import BadInputError, InvalidArgumentError, LimitError

_GRAPHS = {
    graph.weight_type: graph for graph in (_native.Graph32, _native.Graph64, _native.GraphReal)
}


def _arc_type(weight_type: str) -> np.dtype[np.void]:
    return np.dtype([("tail", np.uint32), ("head", np.uint32), ("weight", weight_type)])


def _refuse_any(wrong: NDArray[np.bool_], cause: str) -> None:
    if wrong.any():
        raise BadInputError(f"arc {wrong.argmax()}: {cause}")


def _vertices(values: ArrayLike) -> NDArray[Any]:
    array = np.asarray(values)
    if array.ndim != 1:
        raise InvalidArgumentError("tails and heads must be one-dimensional")
    if array.dtype.kind == "f":  # as np.loadtxt gives them
        _refuse_any(array != np.floor(array), "a vertex is not a whole number")
        array = array.astype(np.float64)
    elif array.dtype.kind not in "iu":
        raise TypeError(f"vertices must be integers, not {array.dtype}")
    _refuse_any(array < 0, "a vertex is negative")
    if array.size and array.max().item() >= _native.MAX_VERTICES:
        raise LimitError(f"a graph has at most {_native.MAX_VERTICES} vertices")
    return array


def _weights(values: ArrayLike) -> tuple[NDArray[Any], str]:
    array = np.asarray(values)
    # NumPy turns a list into floats or objects if an integer in it is past int64.
    if (
        array.dtype.kind in "fO"
        and isinstance(values, list | tuple)
        and all(isinstance(value, int | np.integer) for value in values)
    ):
        array = np.array([int(value) for value in values], object)
    elif array.dtype.kind not in "biu":
        if array.dtype.kind != "O" and not np.can_cast(array.dtype, np.float64):
            raise TypeError(f"weights must be integers or floats, not {array.dtype}")
        return array.astype(np.float64, copy=False), "float64"
    _refuse_any(array < 0, "the weight is negative")
    heaviest = int(array.max(initial=0))
    if heaviest >= 2**64:
        raise LimitError("an integer weight must be below 2**64")
    return array, "uint32" if heaviest < 2**32 else "uint64"


def build(
    tails: ArrayLike,
    heads: ArrayLike,
    weights: ArrayLike | None,
    vertex_count: int | None,
    directed: bool,
    id_count: int | None,
) -> "_native.AnyGraph":
    tails, heads = _vertices(tails), _vertices(heads)
    weights, weight_type = _weights(np.ones(len(tails), np.uint8) if weights is None else weights)
    if not tails.shape == heads.shape == weights.shape:
        raise InvalidArgumentError("tails, heads and weights must have the same length")
    if id_count not in (None, len(tails)):
        raise InvalidArgumentError("there must be one id for each edge")
    if vertex_count is None:
        vertex_count = int(max(tails.max(), heads.max())) + 1 if len(tails) else 0
    arcs = np.empty(len(tails), _arc_type(weight_type))
    arcs["tail"], arcs["head"], arcs["weight"] = tails, heads, weights
    return from_records(vertex_count, arcs, directed, id_count is not None)


def from_records(
    vertex_count: int, arcs: NDArray[np.void], directed: bool, keep_ids: bool
) -> "_native.AnyGraph":
    return _GRAPHS[arcs["weight"].dtype.name](vertex_count, arcs, directed, keep_ids)


def to_records(graph: "_native.AnyGraph") -> tuple[NDArray[np.void], NDArray[np.uint32]]:
    """The arcs, and their ids if the graph keeps them. Each undirected edge appears once."""
    arcs = np.frombuffer(graph.arcs(), _arc_type(graph.weight_type))
    ids = np.frombuffer(graph.arc_ids(), np.uint32)
    if graph.directed():
        return arcs, ids
    once = arcs["tail"] < arcs["head"]
    return arcs[once], ids[once] if len(ids) else ids
