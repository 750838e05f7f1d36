"""Tables of distances as lazy Dask arrays."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from dask.array.core import Array, from_array
from dask.delayed import delayed
from numpy.typing import NDArray

from voraz.errors import InvalidArgumentError
from voraz.paths import Graph

__all__ = ["all_pairs", "distances"]

_BLOCK_BYTES = 64 << 20
# A row of a narrow table is small, but may still cost a whole search.
_TABLE_ROWS = 256


def _block(
    sources: NDArray[np.uint32],
    graph: Graph,
    targets: NDArray[np.uint32] | None,
    within: float | None,
    exact: bool,
) -> NDArray[Any]:
    return graph._matrix(sources, targets, within, exact, threads=1)


def _rows_that_fit(width: int) -> int:
    return max(1, _BLOCK_BYTES // (8 * max(1, width)))


def _in_blocks(
    graph: Graph,
    sources: NDArray[np.uint32],
    targets: NDArray[np.uint32] | None,
    block_rows: int,
    within: float | None,
    exact: bool,
) -> Array:
    if block_rows < 1:
        raise InvalidArgumentError("block_rows must be at least 1")
    blocks = from_array(sources, chunks=block_rows)
    # The graph is one key on which every block depends, so a worker fetches it once. Unlike
    # scattered data, it can be had again from the scheduler when workers die.
    matrix: Array = blocks.map_blocks(
        _block,
        delayed(graph, traverse=False),
        None if targets is None else delayed(targets, traverse=False),
        graph._limit(within),
        exact,
        new_axis=1,
        chunks=(blocks.chunks[0], (graph.vertex_count if targets is None else len(targets),)),
        meta=np.empty((0, 0), graph._distance_type(exact)),
    )
    return matrix


def all_pairs(
    graph: Graph,
    sources: Iterable[Hashable] | None = None,
    *,
    block_rows: int | None = None,
    within: float | None = None,
    exact: bool = False,
) -> Array:
    """Graph.all_pairs, with one task for each block of rows: by default, 64 MiB of them."""
    if block_rows is None:
        block_rows = _rows_that_fit(graph.vertex_count)
    return _in_blocks(graph, graph._indices(sources), None, block_rows, within, exact)


def distances(
    graph: Graph,
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    *,
    block_rows: int | None = None,
    within: float | None = None,
    exact: bool = False,
) -> Array:
    """Graph.distances, with one task for each block of rows: by default 256, or 64 MiB if less."""
    columns = graph._indices(targets)
    if block_rows is None:
        block_rows = min(_TABLE_ROWS, _rows_that_fit(len(columns)))
    return _in_blocks(graph, graph._indices(sources), columns, block_rows, within, exact)
