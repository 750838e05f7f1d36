"""What can still be had from damaged, padded and joined files."""

import gzip
import json
import re

import pytest
from codec_support import LONG, MIB, TEXT, flipped, names, safetensors, write

BLOCK = MIB // 2
MODEL = safetensors({name: ("U8", [MIB], LONG[i * MIB :][:MIB]) for i, name in enumerate("xyz")})


@pytest.fixture(params=["file", "pipe"])
def on(request, voraz, tmp_path):
    """Runs a command on the given bytes."""

    def run(packed, *arguments, status=0):
        if request.param == "pipe":
            return voraz(*arguments, "-", stdin=packed, status=status)
        write(tmp_path, {"m.vrz": packed})
        return voraz(*arguments, "m.vrz", status=status)

    return run


@pytest.mark.parametrize("form", ["vrz", "gzip"])
def test_all_before_the_fault_is_delivered(voraz, on, form):
    packed = voraz("--format", form, stdin=TEXT).stdout + b"junk\n"
    assert on(packed, "-dc", status=1).stdout == TEXT


def test_padding_is_accepted_everywhere(voraz, on):
    packed = voraz(stdin=MODEL).stdout + bytes(9000)
    assert on(packed, "-dc").stdout == MODEL
    assert on(packed, "-d", "--range", "9:9").stdout == MODEL[9:18]
    assert on(packed, "-d", "--tensor", "z").stdout == MODEL[-MIB:]
    assert [on(packed, command).stderr for command in ["list", "verify"]] == [b"", b""]


def test_tar_through_a_pipe(shell, tmp_path):
    write(tmp_path, {"a": TEXT})
    shell("tar -I 'voraz -9' -cf /dev/stdout a | cat >x.vrz")
    assert shell("tar -I 'voraz -9' -xOf x.vrz").stdout == TEXT


@pytest.mark.parametrize("harm", [lambda m: m[:-1], lambda m: flipped(m, len(m) - 20)])
def test_parts_outlive_the_index(voraz, on, harm):
    packed = harm(voraz(stdin=MODEL).stdout)
    assert on(packed, "-d", "--range", f"{len(MODEL) - 9}:9").stdout == MODEL[-9:]
    tensor = on(packed, "-d", "--tensor", "z")
    assert (tensor.stdout, b"index" in tensor.stderr) == (MODEL[-MIB:], True)
    assert b"3 tensors" in on(packed, "list").stdout
    assert on(packed, "-dc", "--recover").stdout == MODEL
    assert b"--recover" in on(packed, "verify", status=1).stderr


def test_recover_fills_gaps_and_names_them(voraz, on, tmp_path):
    frame = voraz(stdin=MODEL).stdout
    packed = flipped(frame, len(frame) * 5 // 12) + voraz(stdin=TEXT).stdout
    messages = on(packed, "decompress", "-q", "--recover", "-o", "out", status=1).stderr.decode()
    assert re.fullmatch(
        rf"voraz: .*: lost {BLOCK} bytes at offset {MIB}, in the tensors x, y\n", messages
    )
    expected = MODEL[:MIB] + bytes(BLOCK) + MODEL[MIB + BLOCK :] + TEXT
    assert (tmp_path / "out").read_bytes() == expected


def test_recover_of_a_cut_file_admits_what_it_cannot_know(voraz, on):
    for packed in [voraz(stdin=MODEL).stdout, gzip.compress(MODEL, 1)]:
        result = on(packed[: len(packed) * 3 // 4], "-dc", "--recover", status=1)
        assert result.stdout[: 2 * MIB] == MODEL[: 2 * MIB]
        assert re.search(rb"unknown number|perhaps more", result.stderr)


def test_recover_never_removes_its_source(voraz, tmp_path):
    write(tmp_path, {"a.vrz": voraz(stdin=TEXT).stdout, "foreign.vrz": TEXT})
    assert b"kept" in voraz("decompress", "--recover", "--rm", "a.vrz").stderr
    voraz("decompress", "--recover", "foreign.vrz", status=1)
    assert names(tmp_path) == ["a", "a.vrz", "foreign.vrz"]


def test_joined_shards(voraz, on, tmp_path):
    second = safetensors({"w": ("U8", [3], b"abc"), "x": ("U8", [1], b"x")})
    write(tmp_path, {"one": MODEL, "two": second})
    packed = voraz("-c", "one", "two").stdout
    [listed] = json.loads(on(packed, "list", "--json").stdout)
    assert [tensor["name"] for tensor in listed["tensors"]] == [*"xyzwx"]
    assert on(packed, "-d", "--tensor", "w").stdout == b"abc"
    assert b"ambiguous" in on(packed, "-d", "--tensor", "x", status=1).stderr
