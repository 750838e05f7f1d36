"""DistilBERT's weights through Zarr, with each codec."""

from typing import Any

import numpy as np
import zarr
from harness import SHRINK, Rival, race, repeat_to, row, table, tensor_bytes
from numpy.typing import NDArray
from voraz.zarr import VorazCodec
from zarr.codecs import BloscCodec

SIZE = (64 << 20) // SHRINK
CHUNK_BYTES = 2 << 20
ROUNDS = 5


def race_array(name: str, values: NDArray[Any], ours: VorazCodec) -> None:
    codecs: dict[str, Any] = {
        "zstd (default)": "auto",
        "Blosc zstd, shuffle": BloscCodec(cname="zstd", shuffle="shuffle"),
        "Blosc lz4, shuffle": BloscCodec(cname="lz4", shuffle="shuffle"),
        "Voraz": ours,
        "No codec": None,  # what Zarr itself costs
    }
    chunks = (CHUNK_BYTES // values.itemsize,)
    stores: list[dict[str, Any]] = [{} for _ in codecs]
    bits = values.view("u1")

    def rivals(store: dict[str, Any], codec: Any) -> list[Rival]:
        array = zarr.create_array(
            store, shape=values.shape, dtype=values.dtype, chunks=chunks, compressors=codec
        )

        def erase() -> None:
            for key in [key for key in store if key.startswith("c/")]:
                del store[key]

        # The read that follows each write checks it.
        return [
            Rival(lambda: array.__setitem__(..., values), lambda _: "c/0" in store, erase),
            Rival(lambda: array[...], lambda read: np.array_equal(read.view("u1"), bits)),
        ]

    pairs = zip(stores, codecs.values(), strict=True)
    seconds = race([rival for store, codec in pairs for rival in rivals(store, codec)], ROUNDS)
    for label, store, write, read in zip(codecs, stores, seconds[::2], seconds[1::2], strict=True):
        percent = 100 * sum(map(len, store.values())) / SIZE
        speeds = SIZE / write / 1e9, seconds[0] / write, SIZE / read / 1e9, seconds[1] / read
        row(name, label, percent, *speeds)


def race_zarr() -> None:
    title = f"Zarr {zarr.__version__}: {SIZE >> 20} MiB in memory, in chunks of 2 MiB, GB/s"
    table(title, "Weights", "Codec", "Size %", "Write", "÷ zstd", "Read", "÷ zstd")
    halves = np.frombuffer(tensor_bytes("f32"), "f4").astype("f2").tobytes()
    for name, part, dtype, codec in [
        ("f32", tensor_bytes("f32"), "f4", VorazCodec()),
        ("f16", halves, "f2", VorazCodec()),
        ("bf16, as uint16", tensor_bytes("bf16"), "u2", VorazCodec(dtype="bf16")),
    ]:
        race_array(name, np.frombuffer(repeat_to(part, SIZE), dtype), codec)
