#!/usr/bin/env python3
"""tidy.py BUILD_FOLDER [FILE...]: runs clang-tidy on these sources, or on all of them.

The folder need only be configured. A source that has passed is not checked again until the tool,
its settings, the flags or any file that the source includes has changed.
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PASSES = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "voraz/tidy")
# Older versions spend two thirds of their time in system headers, and report nothing from there.
LLVM = os.environ.get("LLVM_VERSION", "22")
TIDY, CLANG = f"clang-tidy-{LLVM}", f"clang-{LLVM}"


def run(*command: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")


@cache
def python_includes() -> list[str]:
    script = "import nanobind as n, sysconfig as s; print(n.include_dir(), s.get_path('include'))"
    python = os.environ.get("VORAZ_PYTHON", str(ROOT / ".venv/bin/python"))
    return [f"-isystem{folder}" for folder in run(python, "-c", script).stdout.split()]


def flags_in_build(build: Path) -> dict[str, list[str]]:
    """Each source's flags, with paths from the root, so that checkouts share their passes."""
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        kept = words[1 : words.index("-o")]
        flags[os.path.relpath(entry["file"], ROOT)] = [w.replace(str(ROOT), ".") for w in kept]
    return flags


def flags_outside_build(source: str) -> list[str]:
    if source.endswith(".c"):
        return ["-std=c99", "-Iinclude"]
    flags = ["-std=c++20", "-Iinclude", "-Isrc", "-Itests", "-Ibench", '-DVORAZ_SOURCE_DIR="."']
    if source.startswith("src/kernels/neon/"):
        flags += ["--target=aarch64-linux-gnu", "-DVORAZ_KERNEL_SET=neon"]
    return flags + python_includes() if source.startswith("python/") else flags


@cache
def digest(path: str) -> str:
    return hashlib.sha256((ROOT / path).read_bytes()).hexdigest()


@cache
def tool() -> list[str]:
    settings = run("git", "ls-files", "-co", "--exclude-standard", "*.clang-tidy").stdout.split()
    return [run(TIDY, "--version").stdout, *settings, *map(digest, settings)]


def record_of(source: str, flags: list[str]) -> Path | None:
    """The file that stands for a pass. The includes are sought anew, as one may shadow another."""
    scan = run(CLANG, *flags, "-D__clang_analyzer__", "-M", source)
    if scan.returncode != 0:
        return None
    paths = shlex.split(scan.stdout.replace("\\\n", " "))[1:]
    inputs = json.dumps([tool(), flags, paths, [digest(path) for path in paths]])
    return PASSES / hashlib.sha256(inputs.encode()).hexdigest()


def check(source: str, flags: list[str]) -> bool:
    # The flags are GCC's. For the second, see cmake/Warnings.cmake.
    flags = [*flags, "-Wno-unknown-warning-option", "-Wno-deprecated-declarations"]
    record = record_of(source, flags)
    if record and record.exists():
        return True
    result = run(TIDY, "--quiet", source, "--", *flags)
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
    elif record:
        record.touch()
    return result.returncode == 0


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    known = flags_in_build(Path(sys.argv[1]))
    sources = [os.path.relpath(Path(name).resolve(), ROOT) for name in sys.argv[2:]]
    sources = sources or run("git", "ls-files", "*.c", "*.cpp").stdout.splitlines()
    PASSES.mkdir(parents=True, exist_ok=True)
    jobs = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or len(os.sched_getaffinity(0)))
    with ThreadPoolExecutor(jobs) as pool:
        passed = list(pool.map(lambda s: check(s, known.get(s) or flags_outside_build(s)), sources))
    print(f"clang-tidy: {passed.count(False)} of {len(sources)} sources have findings")
    return 0 if sources and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
