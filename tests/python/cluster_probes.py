"""What the Dask tests run inside their workers, which import this module by name."""

import os
import signal

import voraz


class CountedGraph(voraz.Graph):
    arrivals = 0  # in this process

    def __setstate__(self, state):
        CountedGraph.arrivals += 1
        super().__setstate__(state)


def graph_arrivals():
    return CountedGraph.arrivals


def die_once_midway(block, marker, block_info=None):
    """Kills the worker that first gets the middle block, and notes its process id."""
    info = block_info[0]
    if info["chunk-location"][0] == info["num-chunks"][0] // 2 and not marker.exists():
        marker.write_text(str(os.getpid()))
        os.kill(os.getpid(), signal.SIGKILL)
    return block
