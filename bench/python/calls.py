"""What Python adds to a call: the package against the C API of the build at VORAZ_BINARY."""

import ctypes
import mmap
import os
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import voraz
from harness import BINARY, SHRINK, Rival, race, repeat_to, require, row, table, tensor_bytes, text

SIZE = (64 << 20) // SHRINK
ROUNDS = 15


def load_library(scratch: Path) -> ctypes.CDLL:
    """A static build's own objects are linked into a shared library, which ctypes can call."""
    built = BINARY.parents[1] / "src"
    library = built / "libvoraz_huffman.so"
    if not library.exists():
        library = scratch / library.name
        wanted = ["-Wl,-u,voraz_compress", built / "libvoraz_huffman.a", "-lisal", "-pthread"]
        link = [os.environ.get("CXX", "c++"), "-shared", "-o", library, *wanted]
        subprocess.run([str(word) for word in link], check=True)
    return ctypes.CDLL(str(library))


def huge_pages(size: int) -> mmap.mmap:
    """Fresh memory, as fast as a careful C caller can have it."""
    memory = mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)
    memory.madvise(mmap.MADV_HUGEPAGE)
    return memory


def race_call(
    label: str, ours: Callable[..., Any], native: Any, data: bytes, expected: bytes
) -> None:
    capacity = voraz.compress_bound(SIZE)
    room = huge_pages(capacity)

    def call_native(out: mmap.mmap) -> memoryview:
        written = ctypes.c_size_t()
        target = ctypes.byref(ctypes.c_char.from_buffer(out))
        sizes = ctypes.c_size_t(len(data)), ctypes.c_size_t(capacity)
        require(native(data, sizes[0], target, sizes[1], ctypes.byref(written)) == 0, "C")
        return memoryview(out)[: written.value]

    def clear() -> None:
        ctypes.memset(ctypes.byref(ctypes.c_char.from_buffer(room)), 0, capacity)

    def is_right(result: bytes | memoryview) -> bool:
        return len(result) == len(expected) and expected.startswith(result)

    seconds = race(
        [
            Rival(lambda: call_native(room), is_right, clear),
            Rival(lambda: memoryview(room)[: ours(data, out=room)], is_right, clear),
            Rival(lambda: call_native(huge_pages(capacity)), is_right, clear),
            Rival(lambda: ours(data), is_right, clear),
        ],
        ROUNDS,
    )
    for output, (c, python) in [("allocated", seconds[:2]), ("fresh", seconds[2:])]:
        row(label, output, SIZE / c / 1e9, SIZE / python / 1e9, python / c)


def race_calls() -> None:
    title = f"Python against C on {SIZE >> 20} MiB, GB/s ({voraz.instruction_set()})"
    table(title, "Call", "Output", "C", "Python", "Python's time ÷ C's")
    with tempfile.TemporaryDirectory() as scratch:
        library = load_library(Path(scratch))
    for name, part in [("bf16 weights", tensor_bytes("bf16")), ("text", text())]:
        data = repeat_to(part, SIZE)
        frame = voraz.compress(data)
        race_call(f"compress {name}", voraz.compress, library.voraz_compress, data, frame)
        race_call(f"decompress {name}", voraz.decompress, library.voraz_decompress, frame, data)
