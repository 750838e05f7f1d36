"""A whole model from a file into PyTorch tensors, with every page of them touched.

Each loader has all the cores. VORAZ_MODEL names a safetensors file to use instead of DistilBERT.
"""

import ctypes
import json
import mmap
import os
import re
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import downloads
import harness
import lmz
import numpy as np
import safetensors.torch
import torch
import voraz.torch
from harness import ROOT, Rival, race, row, table
from zipnn_package import util_safetensors, zipnn

ROUNDS = 5
CORES = len(os.sched_getaffinity(0))
TYPES = {"BF16": torch.bfloat16, "F32": torch.float32}

Tensors = dict[str, Any]


def save_zipnn(tensors: Tensors, path: Path) -> None:
    """As its own script for safetensors does. Its compressor overwrites what it is given."""
    packed, described = {}, {}
    for name, tensor in tensors.items():
        coder = zipnn.ZipNN(input_format="torch", method=util_safetensors.COMPRESSION_METHOD)
        packed[name] = torch.frombuffer(
            bytearray(coder.compress(tensor.clone())), dtype=torch.uint8
        )
        described[name] = util_safetensors.build_compressed_tensor_info(tensor)
    metadata = {"format": "pt"}
    util_safetensors.set_compressed_tensors_metadata(described, metadata)
    safetensors.torch.save_file(packed, path, metadata)


def load_zipnn(path: Path) -> Tensors:
    with zipnn.SafeOpen(path, "pt") as file:
        return {name: file.get_tensor(name) for name in list(file.keys())}


def load_lmz(path: Path) -> Tensors:
    """lmz has no loader for PyTorch. This decodes its chunks in parallel, into huge pages."""
    index = lmz.ArchiveIndex(str(path))
    memory = np.empty(index.original_size, np.uint8)

    def decode(chunk: Any) -> None:
        payload = os.pread(file.fileno(), chunk.clen, chunk.off)
        room = memory[chunk.dst : chunk.dst + chunk.rlen]
        restored = np.frombuffer(index.decode(chunk, payload, out=room.data), np.uint8)
        if not np.may_share_memory(restored, room):
            room[:] = restored

    with path.open("rb") as file, ThreadPoolExecutor(CORES) as pool:
        list(pool.map(decode, index.chunks()))
    start = 8 + int(memory[:8].view("<u8")[0])
    data = torch.from_numpy(memory[start:])
    return {
        name: data[slice(*info["data_offsets"])].view(TYPES[info["dtype"]]).view(info["shape"])
        for name, info in json.loads(memory[8:start].tobytes()).items()
    }


def touched(load: Callable[[Path], Tensors], path: Path) -> Tensors:
    tensors = load(path)
    for tensor in tensors.values():
        tensor.view(-1).view(torch.uint8).numpy()[:: mmap.PAGESIZE].sum()
    return tensors


def drop_from_cache(path: Path) -> None:
    with path.open("rb") as file:
        os.fsync(file.fileno())
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def peak_bytes(run: Callable[[], object]) -> int:
    """How far the resident memory rises, mapped files included."""

    def peak() -> int:
        status = Path("/proc/self/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) << 10

    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = peak()
    run()
    return peak() - before


def race_model(label: str, tensors: Tensors, folder: Path) -> None:
    plain, znn, packed, ours = (folder / name for name in ("m.safetensors", "znn", "lmz", "vrz"))
    safetensors.torch.save_file(tensors, plain)
    save_zipnn(tensors, znn)
    lmz.compress(str(plain), str(packed))
    voraz.torch.save_file(tensors, ours)
    loaders: dict[str, tuple[Callable[[Path], Tensors], Path]] = {
        "safetensors": (safetensors.torch.load_file, plain),
        "ZipNN": (load_zipnn, znn),
        "lmz": (load_lmz, packed),
        "Voraz": (voraz.torch.load_file, ours),
    }

    def is_right(loaded: Tensors) -> bool:
        return all(torch.equal(loaded[name], tensor) for name, tensor in tensors.items())

    runs = {partial(touched, *loader): loader[1] for loader in loaders.values()}
    warm = race([Rival(run, is_right) for run in runs], ROUNDS)
    cold = race([Rival(run, is_right, partial(drop_from_cache, runs[run])) for run in runs], ROUNDS)
    size = sum(tensor.nbytes for tensor in tensors.values())
    for number, (name, (run, path)) in enumerate(zip(loaders, runs.items(), strict=True)):
        speeds = [
            figure
            for seconds in (warm, cold)
            for figure in (size / seconds[number] / 1e9, min(seconds[1:3]) / seconds[number])
        ]
        row(label, name, 100 * path.stat().st_size / size, *speeds, peak_bytes(run) / size)


def race_type(name: str) -> None:
    model = os.environ.get("VORAZ_MODEL") or downloads.hugging_face(
        "distilbert/distilbert-base-uncased"
    )
    title = f"load_file on {CORES} cores, GB/s; the ratios are to the faster of ZipNN and lmz"
    table(title, "Type", "Loader", "Size %", "Warm", "Ratio", "Cold", "Ratio", "Peak ÷ model")
    weights = safetensors.torch.load_file(model)
    tensors = {key: weights[key].to(TYPES[name], copy=True) for key in weights}
    # /tmp may be memory, from which nothing can be dropped.
    with tempfile.TemporaryDirectory(prefix="build-", dir=ROOT) as folder:
        race_model(name.lower(), tensors, Path(folder))


if __name__ == "__main__":
    harness.main({name.lower(): partial(race_type, name) for name in TYPES})
