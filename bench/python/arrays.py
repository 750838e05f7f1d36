"""Measured arrays through Voraz, Blosc2 and pcodec, each on one thread and told the type and shape.

public_arrays.py gathers the arrays, and requirements/peers.txt names the peers.
"""

import statistics
from collections.abc import Callable
from typing import Any, NamedTuple

import blosc2
import harness
import numpy as np
import pcodec
import public_arrays
import voraz
from harness import ARRAYS, DATA, Rival, race, row, table
from numpy.typing import NDArray

ROUNDS = 7
WAV_HEADER_SIZE = 44


class Coder(NamedTuple):
    """`encode` returns new bytes, and `decode` fills an array that is already there."""

    encode: Callable[[NDArray[Any]], bytes]
    decode: Callable[[bytes, NDArray[Any]], object]


def blosc_encode(array: NDArray[Any]) -> bytes:
    frame: bytes = blosc2.compress2(
        array,
        codec=blosc2.Codec.ZSTD,
        clevel=1,
        typesize=array.itemsize,
        filters=[blosc2.Filter.SHUFFLE, blosc2.Filter.BYTEDELTA],
        filters_meta=[0, array.itemsize],
        nthreads=1,
    )
    return frame


def pcodec_encode(array: NDArray[Any]) -> bytes:
    config = pcodec.ChunkConfig(enable_8_bit=True)
    frame: bytes = pcodec.standalone.simple_compress(array.ravel(), config)
    return frame


VORAZ = Coder(voraz.compress, lambda frame, out: voraz.decompress(frame, out=out))
BLOSC = Coder(blosc_encode, lambda frame, out: blosc2.decompress2(frame, dst=out, nthreads=1))
PCODEC = Coder(
    pcodec_encode, lambda frame, out: pcodec.standalone.simple_decompress_into(frame, out.ravel())
)


def measure(array: NDArray[Any]) -> tuple[list[float], list[float], list[float]]:
    """For Voraz, Blosc2 and pcodec: sizes in per cent, and GB/s to encode and to decode."""
    out = np.empty_like(array)
    original = array.tobytes()

    def rivals(coder: Coder, frame: bytes) -> list[Rival]:
        return [
            Rival(lambda: coder.encode(array), frame.__eq__),
            Rival(
                lambda: coder.decode(frame, out),
                lambda _: out.tobytes() == original,
                lambda: out.fill(0),
            ),
        ]

    frames = {coder: coder.encode(array) for coder in (VORAZ, BLOSC, PCODEC)}
    seconds = race([rival for pair in frames.items() for rival in rivals(*pair)], ROUNDS)
    speeds = [array.nbytes / time / 1e9 for time in seconds]
    return [100 * len(frame) / array.nbytes for frame in frames.values()], speeds[::2], speeds[1::2]


def race_arrays() -> None:
    if not any(ARRAYS.glob("*.npy")):
        public_arrays.fetch(ARRAYS)
    arrays = {path.stem: np.load(path) for path in sorted(ARRAYS.glob("*.npy"))}
    arrays["speech"] = np.fromfile(
        DATA / "arrays/speech_16k_s16.wav", "<i2", offset=WAV_HEADER_SIZE
    )
    arrays["heat"] = np.load(DATA / "arrays/heat_90.f64.npy").T  # as it lies, in Fortran order

    title = f"Measured arrays: Blosc2 {blosc2.__version__} with shuffle, bytedelta and zstd 1"
    sizes = "Voraz %", "Blosc2 %", "pcodec %"
    speeds = "Encode GB/s", "÷ Blosc2", "÷ pcodec", "Decode GB/s", "÷ Blosc2", "÷ pcodec"
    table(title, "Array", "Type", *sizes, *speeds)
    rows = []
    for name, array in arrays.items():
        percents, *directions = measure(array)
        figures = [x for ours, *peers in directions for x in (ours, *(ours / p for p in peers))]
        rows.append([*percents, *figures])
        row(name, f"{array.dtype}, {' x '.join(map(str, array.shape))}", *rows[-1])
    columns = list(zip(*rows, strict=True))
    means = [*map(statistics.mean, columns[:3]), *map(statistics.geometric_mean, columns[3:])]
    row("Mean (geometric for speeds)", "", *means)


if __name__ == "__main__":
    harness.main({"arrays": race_arrays})
