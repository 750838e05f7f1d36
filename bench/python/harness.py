"""Rivals take turns, so that a slow spell falls on all of them, and each gets its median round."""

import os
import statistics
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
# Further data, which cannot be fetched by name. The rows that need it are left out without it.
DATA = Path(os.environ.get("VORAZ_DATA", ROOT.parent / "shared" / "data"))
BINARY = Path(os.environ.get("VORAZ_BINARY", ROOT / "build" / "bin" / "voraz")).resolve()
FILES = ROOT / "build-data" / "files"  # saved by public_files.py
ARRAYS = Path(os.environ.get("VORAZ_ARRAYS", ROOT / "build-data" / "arrays"))
# Divides every size, to try a benchmark out. The figures then mean nothing.
SHRINK = int(os.environ.get("VORAZ_BENCH_SHRINK", "1"))


@dataclass(frozen=True)
class Rival:
    """Only `run` is timed. `is_right` gets its result after every round."""

    run: Callable[[], Any]
    is_right: Callable[[Any], object]
    prepare: Callable[[], object] = lambda: None


def race(rivals: Sequence[Rival], rounds: int) -> list[float]:
    """Seconds for each rival."""
    seconds: list[list[float]] = [[] for _ in rivals]
    for _ in range(rounds):
        for index, rival in enumerate(rivals):
            rival.prepare()
            start = time.perf_counter()
            result = rival.run()
            seconds[index].append(time.perf_counter() - start)
            require(rival.is_right(result), f"rival {index}")
            del result
    return [statistics.median(times) for times in seconds]


def require(right: object, who: str) -> None:
    if not right:
        raise RuntimeError(f"{who} gave a wrong result")


def table(title: str, *headings: str) -> None:
    print(f"\n### {title}\n")
    row(*headings)
    print("|---" + "|--:" * (len(headings) - 1) + "|")


def row(*cells: str | float) -> None:
    texts = [cell if isinstance(cell, str) else f"{cell:.2f}" for cell in cells]
    print("| " + " | ".join(texts) + " |", flush=True)


def tensor_bytes(dtype: str) -> bytes:
    """DistilBERT's weights as "bf16" or "f32", without their header."""
    model = (FILES / f"distilbert.{dtype}.safetensors").read_bytes()
    return model[8 + int.from_bytes(model[:8], "little") :]


def text() -> bytes:
    return b"".join(path.read_bytes() for path in sorted(FILES.glob("corpus/*.txt")))


def at_least(figure: float, target: float) -> str:
    """As bench_codec shows it: bold is a miss."""
    mark = "" if figure >= target else "**"
    return f"{mark}{figure:.2f}{mark} (≥ {target:g})"


def repeat_to(part: bytes, size: int) -> bytes:
    return (part * (size // len(part) + 1))[:size]


def main(sections: Mapping[str, Callable[[], None]]) -> None:
    names = sys.argv[1:] or list(sections)
    if not set(names) <= set(sections):
        sys.exit(f"usage: {sys.argv[0]} " + " ".join(f"[{name}]" for name in sections))
    for name in names:
        sections[name]()
