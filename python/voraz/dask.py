"""All-pairs distances as a lazy Dask array."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from dask.array.core import Array, from_array
from dask.delayed import delayed
from numpy.typing import NDArray

from voraz.errors import InvalidArgumentError
from voraz.paths import Graph

__all__ = ["all_pairs"]

_BLOCK_BYTES = 64 << 20


def _distances(sources: NDArray[np.uint32], graph: Graph, exact: bool) -> NDArray[Any]:
    return graph._rows(sources, exact, threads=1)


def all_pairs(
    graph: Graph,
    sources: Iterable[Hashable] | None = None,
    *,
    block_rows: int | None = None,
    exact: bool = False,
) -> Array:
    """Graph.all_pairs, with one task for each block of rows: by default, 64 MiB of them."""
    if block_rows is None:
        block_rows = max(1, _BLOCK_BYTES // (8 * max(1, graph.vertex_count)))
    if block_rows < 1:
        raise InvalidArgumentError("block_rows must be at least 1")
    blocks = from_array(graph._indices(sources), chunks=block_rows)
    # The graph is one key on which every block depends, so a worker fetches it once. Unlike
    # scattered data, it can be had again from the scheduler when workers die.
    shared = delayed(graph, traverse=False)
    distances: Array = blocks.map_blocks(
        _distances,
        shared,
        exact,
        new_axis=1,
        chunks=(blocks.chunks[0], (graph.vertex_count,)),
        meta=np.empty((0, 0), graph._distance_type(exact)),
    )
    return distances
