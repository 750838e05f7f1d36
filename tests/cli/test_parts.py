"""--range, --tensor and list, on files, pipes and gzip."""

import gzip
import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from codec_support import LONG, MIB, TEXT, finish, flipped, names, npy, safetensors, started, write

TENSORS = {
    "embed.weight": ("BF16", [2048, 1024], LONG[: 4 * MIB]),
    "tiny": ("U8", [3], b"abc"),
    "scalar": ("F32", [], b"\0\0\x80\x3f"),
    "nothing": ("F16", [0, 4], b""),
    'odd\n\x1b[31m"é': ("I64", [2], TEXT[:16]),
    "head.weight": ("F32", [1024, 1024], LONG[-4 * MIB :]),
}
MODEL = safetensors(TENSORS, {"format": "pt"})


@pytest.fixture(params=["vrz file", "vrz pipe", "gzip file", "gzip pipe"])
def reading(request, voraz, tmp_path):
    """Compresses the content, and returns a function that runs a command on it."""
    form, delivery = request.param.split()

    def prepare(content):
        packed = gzip.compress(content, 0) if form == "gzip" else voraz(stdin=content).stdout
        write(tmp_path, {"m.vrz": packed})
        path, stdin = ("-", packed) if delivery == "pipe" else ("m.vrz", b"")
        environment = os.environ | {"TMPDIR": str(tmp_path)}
        return lambda *arguments, status=0: voraz(
            *arguments, path, stdin=stdin, status=status, env=environment
        )

    return prepare


def test_range(reading, tmp_path):
    run = reading(LONG)
    size = len(LONG)
    for offset, length in [(0, 0), (0, 1), (MIB - 1, 3 * MIB), (size - 1, 1), (size, 0), (0, size)]:
        result = run("decompress", "--range", f"{offset}:{length}")
        assert result.stdout == LONG[offset : offset + length]
    assert names(tmp_path) == ["m.vrz"]  # a part never takes the whole file's name
    run("decompress", "--range", "1MiB:2kB", "-o", "part")
    assert (tmp_path / "part").read_bytes() == LONG[MIB : MIB + 2000]


@pytest.mark.parametrize("text", ["49999:2", "50001:0", f"2:{2**64 - 1}", f"{2**64 - 1}:2"])
def test_range_past_the_end(reading, tmp_path, text):
    result = reading(TEXT)("decompress", "--range", text, "-o", "part", status=1)
    assert b"50000" in result.stderr
    assert names(tmp_path) == ["m.vrz"]


def test_tensor(reading, tmp_path):
    run = reading(MODEL)
    for name, (_, _, content) in TENSORS.items():
        assert run("decompress", "--tensor", name).stdout == content
    assert b"absent" in run("decompress", "--tensor", "absent", "-o", "t", status=1).stderr
    run("decompress", "--tensor", "", status=1)
    run("decompress", "--tensor", "head.weight", "--max-size", "1M", status=1)
    assert names(tmp_path) == ["m.vrz"]


def test_npy(reading):
    run = reading(npy("<f8", (25, 250), TEXT))
    assert run("decompress", "--tensor", "array").stdout == TEXT
    [listed] = json.loads(run("list", "--json").stdout)
    assert listed["layout"] == "npy"
    assert listed["tensors"] == [
        {"name": "array", "type": "<f8", "shape": [25, 250], "offset": 128, "size": 50000}
    ]


@pytest.mark.parametrize("content", [b"", TEXT, MODEL[:50]], ids=["empty", "text", "cut header"])
def test_data_without_tensors(reading, content):
    run = reading(content)
    assert b"tensor" in run("decompress", "--tensor", "t", status=1).stderr
    [listed] = json.loads(run("list", "--json").stdout)
    assert (listed["size"], listed["layout"], listed["tensors"]) == (len(content), None, [])
    assert run("list").stdout.count(b"\n") == 1


def test_list_json(reading, tmp_path):
    [listed] = json.loads(reading(MODEL)("list", "--json").stdout)
    assert listed["compressed_size"] == (tmp_path / "m.vrz").stat().st_size
    assert (listed["size"], listed["layout"]) == (len(MODEL), "safetensors")
    assert listed["metadata"] == {"format": "pt"}
    assert {
        t["name"]: (t["type"], t["shape"], MODEL[t["offset"] : t["offset"] + t["size"]])
        for t in listed["tensors"]
    } == TENSORS


def test_list_shows_control_characters(reading):
    lines = reading(MODEL)("list").stdout.decode().strip().split("\n")
    assert f"restores to {len(MODEL)}" in lines[0]
    assert lines[0].endswith("safetensors, 6 tensors")
    assert lines[1].split() == ["name", "type", "shape", "offset", "bytes"]
    start = MODEL.index(LONG[:100])
    assert lines[2].split() == ["embed.weight", "BF16", "[2048,", "1024]", str(start), "4194304"]
    assert lines[6].startswith(r'odd\n\x1B[31m"é  I64')
    assert len(lines) == 8


def test_list_json_stays_valid_when_a_file_fails(voraz, tmp_path):
    frame = voraz(stdin=TEXT).stdout
    write(tmp_path, {"one": frame, "cut": frame[:99], "plain": TEXT, "two": frame * 2})
    result = voraz("list", "--json", "one", "cut", "plain", "two", status=1)
    listed = [
        (entry["file"], entry["frames"], entry["size"]) for entry in json.loads(result.stdout)
    ]
    assert listed == [("one", 1, 50_000), ("two", 2, 100_000)]
    assert result.stderr.count(b"\n") == 2


def test_only_the_blocks_touched_are_decoded(voraz, tmp_path):
    frame = voraz(stdin=MODEL).stdout
    write(tmp_path, {"m.vrz": flipped(frame, len(frame) * 9 // 10)})
    assert voraz("decompress", "--tensor", "tiny", "m.vrz").stdout == b"abc"
    assert voraz("decompress", "--range", "0:100", "m.vrz").stdout == MODEL[:100]
    voraz("decompress", "--tensor", "head.weight", "m.vrz", status=1)
    voraz("verify", "m.vrz", status=1)


def test_range_of_gzip_waits_for_its_checksum(voraz, tmp_path):
    write(tmp_path, {"a.gz": flipped(gzip.compress(LONG, 0), 100)})
    voraz("decompress", "--range", "0:200", "a.gz", "-o", "part", status=1)
    assert names(tmp_path) == ["a.gz"]


def test_empty_range_of_foreign_data_is_refused(voraz):
    voraz("decompress", "--range", "0:0", stdin=TEXT, status=1)


def test_standard_input_that_is_partly_read(voraz, binary, tmp_path):
    write(tmp_path, {"a": b"preamble" + voraz(stdin=TEXT).stdout})
    with open(tmp_path / "a", "rb", buffering=0) as file:
        file.seek(8)
        with started(binary, tmp_path, "-dqo", "part", "--range", "5:9", stdin=file) as process:
            assert finish(process) == (0, b"")
    assert (tmp_path / "part").read_bytes() == TEXT[5:14]


def test_missing_temporary_folder_is_named(voraz):
    environment = os.environ | {"TMPDIR": "missing"}
    result = voraz("list", "-", stdin=voraz(stdin=TEXT).stdout, status=1, env=environment)
    assert b"TMPDIR" in result.stderr


def test_examples_in_the_docs(binary, tmp_path):
    page = (Path(__file__).resolve().parents[2] / "docs/command.md").read_text()
    [script] = re.findall(r"```sh\n(.*?)```", page, re.S)
    write(tmp_path, {"model.safetensors": MODEL})
    environment = os.environ | {"PATH": f"{binary.parent}:{os.environ['PATH']}"}
    subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "copy.safetensors").read_bytes() == MODEL
    assert (tmp_path / "head.bin").read_bytes() == TENSORS["head.weight"][2]
    assert (tmp_path / "part.bin").read_bytes() == MODEL[MIB : MIB + 4096]
