"""Races whole commands on cached files. Arguments choose sections.

They write to /dev/null. That leaves no output to check, so each is also run once into a checksum.
"""

import json
import shutil
import subprocess
import tempfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import harness
from harness import (
    BINARY,
    FILES,
    SHRINK,
    Rival,
    at_least,
    race,
    repeat_to,
    require,
    row,
    table,
    tensor_bytes,
    text,
)

ZSTD_SIZE = (256 << 20) // SHRINK
GZIP_SIZE = (64 << 20) // SHRINK
MODEL_SIZE = (2 << 30) // SHRINK
ROUNDS = 3 if SHRINK == 1 else 1

Command = Sequence[str | Path]
scratch = tempfile.TemporaryDirectory(prefix="voraz-bench-")
FOLDER = Path(scratch.name)


def run_into(command: Command, path: Path) -> Path:
    with path.open("wb") as file:
        subprocess.run(command, stdout=file, check=True)
    return path


def checksum(command: Command) -> int:
    crc = 0
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        while piece := process.stdout.read(1 << 20):
            crc = zlib.crc32(piece, crc)
    require(process.returncode == 0, str(command[0]))
    return crc


def race_commands(*commands: Command) -> list[float]:
    def rival(command: Command) -> Rival:
        return Rival(
            lambda: subprocess.call(command, stdout=subprocess.DEVNULL), lambda status: status == 0
        )

    return race([rival(command) for command in commands], ROUNDS)


def peak_mib(command: Command) -> float:
    """By way of GNU time, because a child of this process would inherit its peak."""
    report = FOLDER / "peak"
    timed = ["time", "--format=%M", f"--output={report}", *command]
    subprocess.run([str(word) for word in timed], stdout=subprocess.DEVNULL, check=True)
    return int(report.read_text()) / 1024


def skipped(*tools: str) -> bool:
    missing = [tool for tool in tools if not shutil.which(tool)]
    if missing:
        print(f"\nSkipped a section, which needs {', '.join(missing)}.")
    return bool(missing)


def repeated(parts: Mapping[str, bytes], size: int) -> Iterator[tuple[str, Path, int]]:
    """Names, files and checksums. The data repeats further apart than any rival's window."""
    path = FOLDER / "input"
    for name, part in parts.items():
        data = repeat_to(part, size)
        path.write_bytes(data)
        yield name, path, zlib.crc32(data)
        path.unlink()


def text_and_weights() -> dict[str, bytes]:
    return {"text": text(), "bf16 weights": tensor_bytes("bf16")}


def race_zstd() -> None:
    if skipped("zstd", "time"):
        return
    title = f"The command against `zstd -1 -T0` and `zstd -d` on {ZSTD_SIZE >> 20} MiB, GB/s"
    headings = "zstd %", "Voraz %", "zstd", "Voraz", "Times as fast", "Peak MiB, 2 threads"
    table(title, "Command", *headings)
    for name, path, crc in repeated(text_and_weights(), ZSTD_SIZE):
        packers: list[Command] = [
            ["zstd", "-1", "-T0", "-qc", path],
            [BINARY, "compress", "-c", path],
        ]
        zst, vrz = run_into(packers[0], FOLDER / "a.zst"), run_into(packers[1], FOLDER / "a.vrz")
        unpackers: list[Command] = [["zstd", "-dqc", zst], [BINARY, "decompress", "-c", vrz]]
        for command in unpackers:
            require(checksum(command) == crc, str(command[0]))
        sizes = [100 * file.stat().st_size / ZSTD_SIZE for file in (zst, vrz)]
        for verb, commands in [("compress", packers), ("decompress", unpackers)]:
            theirs, ours = race_commands(*commands)
            speeds = ZSTD_SIZE / theirs / 1e9, ZSTD_SIZE / ours / 1e9, theirs / ours
            row(f"{verb} {name}", *sizes, *speeds, peak_mib([*commands[1], "-T", "2"]))
        zst.unlink()
        vrz.unlink()


def gzip_percent(command: Command, crc: int) -> float:
    output = run_into(command, FOLDER / "a.gz")
    require(checksum(["igzip", "-dc", output]) == crc, str(command[0]))
    percent = 100 * output.stat().st_size / GZIP_SIZE
    output.unlink()
    return percent


def race_gzip() -> None:
    if skipped("pigz", "igzip"):
        return
    parts = text_and_weights()
    parts["DNA, as FASTA"] = (FILES / "e_coli.fasta").read_bytes()
    parts["cc1plus, a program"] = (FILES / "system/cc1plus").read_bytes()
    sizes = "Voraz %", "`pigz -H` %", "`igzip -1` %"
    title = f"Writing gzip from {GZIP_SIZE >> 20} MiB"
    table(title, "Data", "Threads", *sizes, "GB/s", "÷ pigz", "÷ igzip")
    for name, path, crc in repeated(parts, GZIP_SIZE):
        for threads in "12":
            commands: list[Command] = [
                [BINARY, "compress", "--format", "gzip", "-T", threads, "-c", path],
                ["pigz", "-H", "-p", threads, "-c", path],
                ["igzip", "-1", "-T", threads, "-c", path],
            ]
            percents = [gzip_percent(command, crc) for command in commands]
            ours, pigz, igzip = race_commands(*commands)
            speeds = GZIP_SIZE / ours / 1e9, at_least(pigz / ours, 10), igzip / ours
            row(name, threads, *percents, *speeds)


def write_model(path: Path) -> tuple[int, bytes]:
    """Compresses a safetensors file of real bf16 weights. Returns its checksum and "small"."""
    layer = tensor_bytes("bf16")
    count = MODEL_SIZE // len(layer) + 1
    small = layer[-4096:]
    tensors = [(f"layer.{i}", layer) for i in range(count)]
    tensors.insert(count // 2, ("small", small))
    header, offset = {}, 0
    for name, data in tensors:
        span = [offset, offset := offset + len(data)]
        header[name] = {"dtype": "BF16", "shape": [len(data) // 2], "data_offsets": span}
    encoded = json.dumps(header).encode()
    encoded += b" " * (-len(encoded) % 8)
    crc = 0
    with subprocess.Popen([BINARY, "compress", "-qo", path], stdin=subprocess.PIPE) as process:
        assert process.stdin is not None
        for piece in [len(encoded).to_bytes(8, "little"), encoded, *dict(tensors).values()]:
            process.stdin.write(piece)
            crc = zlib.crc32(piece, crc)
    require(process.returncode == 0, "voraz compress")
    return crc, small


def race_tensor() -> None:
    path = FOLDER / "model.safetensors.vrz"
    crc, small = write_model(path)
    whole: Command = [BINARY, "decompress", "-c", path]
    part: Command = [*whole, "--tensor", "small"]
    require(checksum(whole) == crc and checksum(part) == zlib.crc32(small), "voraz decompress")
    title = f"One tensor of 4 KiB from a safetensors file of {MODEL_SIZE >> 20} MiB, milliseconds"
    table(title, "Threads", "Whole file", "--tensor", "% of the whole")
    for threads in "12":
        everything, one = race_commands([*whole, "-T", threads], [*part, "-T", threads])
        row(threads, 1e3 * everything, 1e3 * one, 100 * one / everything)
    path.unlink()


if __name__ == "__main__":
    with scratch:
        harness.main({"zstd": race_zstd, "gzip": race_gzip, "tensor": race_tensor})
