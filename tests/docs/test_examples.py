"""Runs the examples in the README and in docs/, a page at a time and in order.

`sh` blocks must succeed, `console` blocks must print what they show, and `c` and `cpp` blocks are
compiled and run. `shell` blocks build or install, which CI does itself. The Python package's tests
run the `python` blocks.
"""

import gzip
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from safetensors.numpy import save_file

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("VORAZ_BINARY", ROOT / "build/bin/voraz")).resolve().parents[1]
LIBRARIES = [f"-L{BUILD}/src", f"-Wl,-rpath,{BUILD}/src", "-lvoraz_huffman", "-lvoraz_paths"]
LIBRARIES += ["-lisal", "-lpugixml", "-lutf8proc", "-lstdc++", "-lm", "-pthread"]
HEADERS = [f"voraz/{path.name}" for path in (ROOT / "include/voraz").glob("*.hpp")]
HEADERS += ["algorithm", "cassert", "fstream", "iostream"]


def examples_in(page):
    return re.findall(r"^```(sh|console|c|cpp)\n(.*?)^```$", page.read_text(), re.M | re.S)


PAGES = [page for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")] if examples_in(page)]


@pytest.fixture
def run(tmp_path):
    """Runs commands in a folder that holds the files which the pages speak of."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    weights = np.random.default_rng(1).normal(size=(600, 500)).astype("f4")
    save_file({"body.weight": weights, "head.weight": weights[:2]}, tmp_path / "model.safetensors")
    (tmp_path / "data.bin").write_bytes(weights.tobytes())
    (tmp_path / "reads.fastq.gz").write_bytes(gzip.compress(b"@read\nACGT\n+\nIIII\n"))
    environment = {**os.environ, "PATH": f"{BUILD}/bin:{os.environ['PATH']}"}

    def run(*command):
        result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        assert result.returncode == 0, (command, result.stderr.decode())
        return result.stdout

    return run


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_examples(page, run, tmp_path):
    def compile_and_run(compiler, standard, name, code):
        (tmp_path / name).write_text(code)
        run(compiler, standard, f"-I{ROOT}/include", name, "-o", "example", *LIBRARIES)
        run("./example")

    statements = ""  # a page's C++ blocks continue each other
    for language, code in examples_in(page):
        if language == "sh":
            run("bash", "-euo", "pipefail", "-c", code)
        elif language == "console":
            for exchange in re.split(r"^\$ ", code, flags=re.M)[1:]:
                command, _, shown = exchange.partition("\n")
                assert run("bash", "-o", "pipefail", "-c", command).decode() == shown
        elif language == "c":
            compile_and_run("cc", "-std=c99", "example.c", code)
        else:
            statements += re.sub(r"^#include.*", "", code, flags=re.M)
    if statements:
        includes = "".join(f"#include <{header}>\n" for header in HEADERS)
        compile_and_run(
            "c++", "-std=c++20", "example.cpp", f"{includes}int main() {{{statements}}}"
        )
