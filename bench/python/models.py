"""Whole models from file to file, on all cores, beside cp. Arguments choose models.

Nobody waits for the disk, so this times the page cache. cp, zstd and Voraz run as commands, while
lmz and ZipNN are called in this process, which spares them Python's start.
"""

import filecmp
import os
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import harness
import lmz
from harness import BINARY, FILES, SHRINK, Rival, race, row, table
from zipnn_package import zipnn

ROUNDS = 5 if SHRINK == 1 else 1


class Model(NamedTuple):
    title: str
    file: str
    zipnn_type: str | None  # it has none for quantised weights
    base: str | None = None


class Coder(NamedTuple):
    compress: Callable[[Path, Path], object]
    decompress: Callable[[Path, Path], object]


MODELS = {
    "bf16": Model(
        "DistilBERT SST-2, bf16", "sst2.bf16.safetensors", "bfloat16", "distilbert.bf16.safetensors"
    ),
    "f32": Model(
        "DistilBERT SST-2, f32", "sst2.f32.safetensors", "float32", "distilbert.f32.safetensors"
    ),
    "t5": Model("Flan-T5 small, bf16", "flan-t5-small.bf16.safetensors", "bfloat16"),
    "gguf": Model("SmolLM2 135M, Q4_1", "SmolLM2-135M-Instruct.Q4_1.gguf", None),
}


def command(*words: str | Path, output_flag: str = "-o") -> Callable[[Path, Path], object]:
    return lambda source, target: subprocess.run([*words, source, output_flag, target], check=True)


def voraz_coder(*level: str, base: tuple[str | Path, ...] = ()) -> Coder:
    return Coder(
        command(BINARY, "compress", "-q", *level, *base), command(BINARY, "decompress", "-q", *base)
    )


def zipnn_coder(dtype: str) -> Coder:
    def compress(source: Path, target: Path) -> None:
        target.write_bytes(zipnn.ZipNN(bytearray_dtype=dtype).compress(source.read_bytes()))

    def decompress(source: Path, target: Path) -> None:
        target.write_bytes(zipnn.ZipNN().decompress(source.read_bytes()))

    return Coder(compress, decompress)


def coders_for(model: Model) -> dict[str, Coder]:
    copy = command("cp", "--reflink=never", output_flag="-T")
    coders = {
        "cp": Coder(copy, copy),
        "zstd -1": Coder(command("zstd", "-q1", "-T0"), command("zstd", "-qd")),
        "lmz": Coder(
            lambda source, target: lmz.compress(str(source), str(target)),
            lambda source, target: lmz.decompress(str(source), str(target)),
        ),
    }
    if model.zipnn_type:
        coders["ZipNN"] = zipnn_coder(model.zipnn_type)
    coders["Voraz"] = voraz_coder()
    coders |= {f"Voraz {level}": voraz_coder(level) for level in ("--fast", "--best")}
    if model.base:
        coders["Voraz --base"] = voraz_coder(base=("--base", FILES / model.base))
    return coders


def race_model(model: Model, folder: Path) -> None:
    path, packed, restored = FILES / model.file, folder / "packed", folder / "restored"
    size = path.stat().st_size
    percents = {}

    def is_model(_: object) -> bool:
        filecmp.clear_cache()
        return filecmp.cmp(path, restored, shallow=False)

    def both_ways(name: str, coder: Coder) -> list[Rival]:
        def note_size(_: object) -> bool:  # the content is checked by being restored
            percents[name] = 100 * packed.stat().st_size / size
            return True

        return [
            Rival(partial(coder.compress, path, packed), note_size, partial(packed.unlink, True)),
            Rival(
                partial(coder.decompress, packed, restored),
                is_model,
                partial(restored.unlink, True),
            ),
        ]

    coders = coders_for(model)
    seconds = race([rival for pair in coders.items() for rival in both_ways(*pair)], ROUNDS)
    copy = (seconds[0] + seconds[1]) / 2
    title = f"{model.title}, {size / 1e6:.0f} MB, on {len(os.sched_getaffinity(0))} cores, GB/s"
    table(title, "Coder", "Size %", "Compress", "÷ cp", "Decompress", "÷ cp")
    for name, there, back in zip(coders, seconds[::2], seconds[1::2], strict=True):
        row(name, percents[name], size / there / 1e9, copy / there, size / back / 1e9, copy / back)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="voraz-bench-") as scratch:
        harness.main({name: partial(race_model, MODELS[name], Path(scratch)) for name in MODELS})
