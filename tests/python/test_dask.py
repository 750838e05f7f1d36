import os

import dask.array as da
import numpy as np
import pytest
import voraz
import zarr
from cluster_probes import CountedGraph, die_once_midway, graph_arrivals
from distributed import Client, LocalCluster
from numpy.testing import assert_array_equal
from voraz.dask import all_pairs, distances
from voraz.zarr import VorazCodec

TIMEOUT = 120  # seconds


@pytest.fixture(scope="module")
def cluster():
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            # Even with no dashboard the scheduler serves HTTP, by default on a fixed port.
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as local,
        Client(local, timeout=TIMEOUT) as client,
    ):
        yield client


@pytest.fixture
def client(cluster):
    cluster.wait_for_workers(2, timeout=TIMEOUT)
    return cluster


@pytest.fixture(scope="module")
def arcs():
    return np.random.default_rng(1).integers(20_000, size=(3, 80_000))


def compute(client, lazy):
    return client.compute(lazy).result(timeout=TIMEOUT)


def with_a_death(array, marker):
    return array.map_blocks(die_once_midway, marker, meta=array._meta)


def worker_ids(client):
    return set(client.run(os.getpid).values())


def test_all_pairs_is_lazy_and_in_blocks():
    graph = voraz.Graph([0, 1], [1, 2], [2**60, 1], names="abc")
    lazy = all_pairs(graph, block_rows=2, exact=True)
    assert (lazy.chunks, lazy.dtype) == (((2, 1), (3,)), np.uint64)
    assert_array_equal(lazy.compute(scheduler="threads"), graph.all_pairs(exact=True))
    assert all_pairs(graph, []).compute(scheduler="threads").shape == (0, 3)
    with pytest.raises(voraz.NotFoundError):
        all_pairs(graph, ["d"])


def test_a_prepared_table_is_split_among_the_workers(client):
    line = np.arange(3000)
    ready = voraz.Graph(line[:-1], line[1:], directed=False).prepare()
    lazy = distances(ready, line[::5], line[::100], within=2000)
    assert lazy.chunks == ((256, 256, 88), (30,))
    apart = abs(line[::5, None] - line[::100])
    assert_array_equal(compute(client, lazy), np.where(apart <= 2000, apart, np.inf))


def test_the_graph_goes_to_each_worker_once(client, arcs):
    graph = CountedGraph(*arcs)
    lazy = all_pairs(graph, range(400), block_rows=5)
    assert_array_equal(compute(client, lazy[:, ::50]), graph.all_pairs(range(400))[:, ::50])
    assert list(client.run(graph_arrivals).values()) == [1, 1]


def test_distances_survive_a_killed_worker(client, arcs, tmp_path):
    graph, before = voraz.Graph(*arcs), worker_ids(client)
    lazy = with_a_death(all_pairs(graph, range(100), block_rows=5), tmp_path / "died")
    assert_array_equal(compute(client, lazy), graph.all_pairs(range(100)))
    assert int((tmp_path / "died").read_text()) in before


@pytest.mark.parametrize("kill", [False, True])
def test_zarr_write_and_read(client, tmp_path, weights, kill):
    path, chunks = tmp_path / "array", (30, 1000)
    target = zarr.create_array(
        path, shape=weights.shape, dtype=weights.dtype, chunks=chunks, compressors=VorazCodec()
    )

    def perhaps_dying(array, marker):
        return with_a_death(array, tmp_path / marker) if kill else array

    source = perhaps_dying(da.from_array(weights, chunks), "writing")
    compute(client, da.store(source, target, lock=False, compute=False))
    assert voraz.decompress((path / "c/0/0").read_bytes()) == weights[:30].tobytes()
    assert_array_equal(compute(client, perhaps_dying(da.from_zarr(path), "reading")), weights)
    assert (tmp_path / "writing").exists() == (tmp_path / "reading").exists() == kill
