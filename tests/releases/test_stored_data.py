"""Data goes from release 1.0 to today's build and back. `run`, in this folder, builds both."""

import ctypes
import os
import runpy
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from safetensors.numpy import save

ROOT = Path(__file__).resolve().parents[2]
RELEASE = ROOT / "build-data/release-1.0"
OLD = RELEASE / "build"
NEW = Path(os.environ.get("VORAZ_BINARY", ROOT / "build-shared/bin/voraz")).resolve().parents[1]

WEIGHTS = np.random.default_rng(1).normal(0, 0.02, (700, 500)).astype("f4")
SAMPLES = runpy.run_path(ROOT / "tests/cpus/write_samples.py")["samples"]()
SAMPLES["model"] = save({"body": WEIGHTS, "head": WEIGHTS[:3].astype("f2")})


def voraz(build, *arguments, stdin=b"", status=0):
    done = subprocess.run([build / "bin/voraz", *arguments], input=stdin, capture_output=True)
    assert done.returncode == status, done.stderr
    return done.stderr if status else done.stdout


@pytest.mark.parametrize("name", SAMPLES)
def test_files_open_both_ways(name):
    data = SAMPLES[name]
    for form in "vrz", "gzip":
        assert voraz(NEW, "-d", stdin=voraz(OLD, "compress", "--format", form, stdin=data)) == data
    for options in ["vrz1", "-1"], ["vrz1"], ["vrz1", "-9"], ["gzip"]:
        packed = voraz(NEW, "compress", "--format", *options, stdin=data)
        assert voraz(OLD, "-d", stdin=packed) == data


@pytest.mark.parametrize(
    ("writer", "options", "reader"), [(OLD, [], NEW), (NEW, ["--format=vrz1"], OLD)]
)
def test_parts_open_both_ways(writer, options, reader, tmp_path):
    path = tmp_path / "model.vrz"
    path.write_bytes(voraz(writer, "compress", *options, stdin=SAMPLES["model"]))
    assert voraz(reader, "decompress", path, "--tensor", "body") == WEIGHTS.tobytes()
    assert (
        voraz(reader, "decompress", path, "--range", "500K:40K")
        == (SAMPLES["model"][500 << 10 : 540 << 10])
    )


def test_version_2_is_refused_as_newer(tmp_path):
    path = tmp_path / "model.vrz"
    path.write_bytes(voraz(NEW, stdin=SAMPLES["model"]))
    for command in ["verify"], ["list"], ["decompress", "-c"], ["decompress", "--range", "0:1"]:
        message = voraz(OLD, *command, path, status=1)
        assert b"format version 2: it was written by a newer" in message


class BareBlocks:
    """The calls of voraz/block.h in one build's library."""

    def __init__(self, build):
        self.library = ctypes.CDLL(build / "src/libvoraz_huffman.so")
        self.coder = self.create("coder_create", 512 << 10)

    def call(self, name, *arguments):
        sized = [ctypes.c_size_t(one) if isinstance(one, int) else one for one in arguments]
        assert getattr(self.library, f"voraz_{name}")(*sized) == 0

    def create(self, name, *arguments):
        handle = ctypes.c_void_p()
        self.call(name, *arguments, ctypes.byref(handle))
        return handle

    def write(self, name, *arguments):
        room, size = ctypes.create_string_buffer(512 << 10), ctypes.c_size_t()
        self.call(name, *arguments, room, len(room), ctypes.byref(size))
        return room[: size.value]

    def saved_table(self, data):
        counts = Counter(data)
        array = (ctypes.c_uint64 * 256)(*(counts[byte] for byte in range(256)))
        return self.write("table_save", self.create("table_create", array))

    def table(self, saved):
        return saved and self.create("table_load", saved, len(saved))

    def compress(self, data, saved):
        return self.write("block_compress", self.coder, self.table(saved), data, len(data))

    def decompress(self, block, size, saved):
        room = ctypes.create_string_buffer(size)
        self.call("block_decompress", self.coder, self.table(saved), block, len(block), room, size)
        return room.raw


@pytest.mark.parametrize("name", [name for name in SAMPLES if SAMPLES[name]])
def test_bare_blocks_open_both_ways(name):
    old, new = BareBlocks(OLD), BareBlocks(NEW)
    for writer, reader in (old, new), (new, old):
        for data in SAMPLES[name][:3000], SAMPLES[name][: 512 << 10]:
            for saved in None, writer.saved_table(data):
                assert reader.decompress(writer.compress(data, saved), len(data), saved) == data


ZARR_PROLOGUE = """
import numpy as np, voraz, voraz.numcodecs, voraz.zarr, zarr
assert (voraz.__version__ == "1.0.0") == {is_old}
grid = np.add.outer(np.arange(400.0), np.arange(300.0) ** 0.5).astype("f4")
def create(**options):
    codecs = {{2: voraz.numcodecs.Voraz(**options), 3: voraz.zarr.VorazCodec(**options)}}
    for form, codec in codecs.items():
        for order in "CF"[: 4 - form]:
            zarr.create_array(f"{{form}}{{order}}", data=grid, chunks=(200, 300), compressors=codec,
                              zarr_format=form, order=order if form == 2 else None)
def stores():
    return [zarr.open_array(name) for name in ("2C", "2F", "3C")]
def check(times):
    assert all(np.array_equal(store[:], np.tile(grid, (times, 1))) for store in stores())
"""


def in_python(build, folder, program):
    path = {"PYTHONPATH": str(RELEASE / "source/python")} if build == OLD else {}
    command = [sys.executable, "-c", ZARR_PROLOGUE.format(is_old=build == OLD) + program]
    done = subprocess.run(command, cwd=folder, env=os.environ | path, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


@pytest.mark.parametrize("options", ["", "dtype='f32'"])
def test_old_zarr_stores_open_and_stay_readable_when_added_to(options, tmp_path):
    in_python(OLD, tmp_path, f"create({options})")
    in_python(NEW, tmp_path, "check(1)\nfor store in stores(): store.append(grid)\ncheck(2)")
    in_python(OLD, tmp_path, "check(2)")


def test_zarr_stores_can_be_written_for_the_release(tmp_path):
    in_python(NEW, tmp_path, "create(format='vrz1', level=9)")
    in_python(OLD, tmp_path, "check(1)")
