"""The zipnn package on real bf16 weights. Both sides return fresh buffers.

Its Python class imports PyTorch, so this calls its compiled core, with the arguments that the class
passes for bfloat16. That spares it the class's extra copy of the input.
"""

import importlib.metadata
from typing import Any

import voraz
from harness import SHRINK, Rival, race, repeat_to, row, table, tensor_bytes

SIZE = (64 << 20) // SHRINK
ROUNDS = 7

HEADER_SIZE = 32
BF16_LAYOUT = 2, 1, 10  # planes, bit order, byte order
CHUNK_SIZE = 256 << 10
KEEP_BELOW, JUDGE_AFTER_PERCENT = 0.95, 10


def race_threads(core: Any, data: bytes, threads: int) -> None:
    scratch = bytearray(len(data))

    def refill() -> None:  # its compressor reorders the input's bits in place
        scratch[:] = data

    def pack() -> Any:
        limits = CHUNK_SIZE, KEEP_BELOW, JUDGE_AFTER_PERCENT
        return core.zipnn_core(bytearray(HEADER_SIZE), scratch, *BF16_LAYOUT, 0, *limits, threads)

    def unpack(packed: Any) -> Any:
        body = memoryview(packed)[HEADER_SIZE:]
        return core.combine_dtype(body, *BF16_LAYOUT, CHUNK_SIZE, len(data), threads)

    def is_data(restored: Any) -> bool:
        return bytes(restored) == data

    refill()
    packed, frame = bytes(pack()), voraz.compress(data, dtype="bf16")
    seconds = race(
        [
            Rival(pack, lambda result: bytes(result) == packed, refill),
            Rival(
                lambda: voraz.compress(scratch, dtype="bf16", threads=threads), frame.__eq__, refill
            ),
            Rival(lambda: unpack(packed), is_data),
            Rival(lambda: voraz.decompress(frame, threads=threads), is_data),
        ],
        ROUNDS,
    )
    sizes = 100 * len(packed) / SIZE, 100 * len(frame) / SIZE
    for direction, (theirs, ours) in [("compress", seconds[:2]), ("decompress", seconds[2:])]:
        row(direction, str(threads), *sizes, SIZE / theirs / 1e9, SIZE / ours / 1e9, theirs / ours)


def race_zipnn() -> None:
    headings = "Direction", "Threads", "ZipNN %", "Voraz %", "ZipNN", "Voraz", "Times as fast"
    try:
        core = importlib.import_module("zipnn_core")
    except ImportError:
        table("The zipnn package", *headings)
        row("skipped: pip install --no-deps -r requirements/zipnn.txt", *[""] * 6)
        return
    version = importlib.metadata.version("zipnn")
    table(f"zipnn {version}'s compiled core on {SIZE >> 20} MiB of bf16 weights, GB/s", *headings)
    data = repeat_to(tensor_bytes("BF16"), SIZE)
    for threads in (1, 2):
        race_threads(core, data, threads)
