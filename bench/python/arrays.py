"""Measured arrays through Voraz, Blosc2 and pcodec, each on one thread and told the type and shape.

public_arrays.py gathers the arrays, and requirements/peers.txt names the peers.
"""

import statistics
from collections.abc import Callable
from functools import partial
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

Figures = tuple[list[float], list[float], list[float]]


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


def voraz_coder(level: int) -> Coder:
    return Coder(
        partial(voraz.compress, level=level), lambda frame, out: voraz.decompress(frame, out=out)
    )


CODERS = {
    "Voraz": voraz_coder(5),
    "Blosc2": Coder(blosc_encode, lambda frame, out: blosc2.decompress2(frame, out, nthreads=1)),
    "pcodec": Coder(
        pcodec_encode,
        lambda frame, out: pcodec.standalone.simple_decompress_into(frame, out.ravel()),
    ),
    "Voraz --fast": voraz_coder(1),
    "Voraz --best": voraz_coder(9),
}


def measure(array: NDArray[Any]) -> Figures:
    """For each coder: sizes in per cent, and GB/s to encode and to decode."""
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

    frames = {coder: coder.encode(array) for coder in CODERS.values()}
    seconds = race([rival for pair in frames.items() for rival in rivals(*pair)], ROUNDS)
    speeds = [array.nbytes / time / 1e9 for time in seconds]
    return [100 * len(frame) / array.nbytes for frame in frames.values()], speeds[::2], speeds[1::2]


def race_each(title: str, arrays: dict[str, NDArray[Any]]) -> list[Figures]:
    sizes = "Voraz %", "Blosc2 %", "pcodec %"
    speeds = "Encode GB/s", "÷ Blosc2", "÷ pcodec", "Decode GB/s", "÷ Blosc2", "÷ pcodec"
    table(title, "Array", "Type", *sizes, *speeds)
    results = []
    for name, array in arrays.items():
        results.append(measure(array))
        percents, *directions = (figures[:3] for figures in results[-1])
        ratios = [x for ours, *peers in directions for x in (ours, *(ours / p for p in peers))]
        row(name, f"{array.dtype}, {' x '.join(map(str, array.shape))}", *percents, *ratios)
    return results


def race_arrays() -> None:
    if not any(ARRAYS.glob("*.npy")):
        public_arrays.fetch(ARRAYS)
    arrays = {path.stem: np.load(path) for path in sorted(ARRAYS.glob("*.npy"))}
    title = f"Measured arrays: Blosc2 {blosc2.__version__} with shuffle, bytedelta and zstd 1"
    percents, *directions = zip(*race_each(title, arrays), strict=True)
    table(f"Means over {len(arrays)} arrays, GB/s", "Coder", "Size %", "Compress", "Decompress")
    for index, name in enumerate(CODERS):
        speeds = (statistics.geometric_mean(one[index] for one in way) for way in directions)
        row(name, statistics.mean(one[index] for one in percents), *speeds)
    if DATA.is_dir():
        speech = np.fromfile(DATA / "arrays/speech_16k_s16.wav", "<i2", offset=WAV_HEADER_SIZE)
        heat = np.load(DATA / "arrays/heat_90.f64.npy").T  # as it lies, in Fortran order
        race_each("Further arrays", {"speech": speech, "heat": heat})


if __name__ == "__main__":
    harness.main({"arrays": race_arrays})
