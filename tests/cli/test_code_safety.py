"""Inputs are not overwritten, and what is over a limit is refused before it is stored."""

import gzip
import json
import re
import resource
import shutil
import subprocess

import pytest

TABLE = "a,8\nb,4\nc,2\nd,1\n"
MIB = 1 << 20


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "t.csv"
    path.write_text(TABLE)
    return path


@pytest.mark.parametrize("option", ["--svg=", "--dot=", "--text="])
def test_an_empty_value_does_not_take_the_next_argument(voraz, table, option):
    assert voraz("code", option, "t.csv", status=2).stdout == b""
    assert table.read_text() == TABLE


def test_a_leading_zero_is_not_octal(voraz):
    halves = "".join(f"s{i},{2**i}\n" for i in range(14)).encode()
    result = voraz("code", "-", "--max-length", "010", "--json", stdin=halves)
    assert max(entry["length"] for entry in json.loads(result.stdout)["codes"]) == 10


def test_standard_input_is_not_drawn_over(binary, table):
    with table.open() as source:
        result = subprocess.run(
            [binary, "code", "-", "--svg", table], stdin=source, capture_output=True
        )
    assert result.returncode != 0
    assert table.read_text() == TABLE


def test_two_drawings_do_not_share_a_file(binary, table, tmp_path):
    command = [binary, "code", table, "--svg", "o", "--dot", "./o"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode != 0
    assert not (tmp_path / "o").exists()


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is absent")
@pytest.mark.parametrize("command", [["code", "-"], ["paths", "-", "--from", "b"]])
def test_graphviz_takes_a_very_long_name(voraz, command):
    name = "é&\\" * 9000
    text = f"{name},1\nb,2\n" if command[0] == "code" else f"b,{name},1\n"
    dot = voraz(*command, "--dot", "-", stdin=text.encode()).stdout
    drawn = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, check=True)
    assert drawn.stdout.decode().count("é") == 9000


@pytest.fixture
def refusal(voraz, binary):
    """The message for a command that may take so many MiB, and 20 seconds of processor time."""
    if re.search(rb"__[at]san_init", binary.read_bytes()):
        pytest.skip("sanitizers reserve more address space than the cap")

    def run(mebibytes, *arguments):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (mebibytes * MIB,) * 2)
            resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

        return voraz(*arguments, status=1, preexec_fn=cap).stderr.decode()

    return run


@pytest.mark.parametrize(
    ("arguments", "size"),
    [
        (["code", "big"], 1025 * MIB),
        (["code", "--codebook", "big"], 1025 * MIB),
        (["paths", "big", "--from", "a"], 17 * 1024 * MIB),
    ],
)
def test_a_large_file_is_refused_unread(refusal, tmp_path, arguments, size):
    with (tmp_path / "big").open("wb") as file:
        file.truncate(size)
    assert "larger than the limit" in refusal(64, *arguments)


def test_a_gzip_bomb_is_refused_by_its_size(refusal, tmp_path):
    (tmp_path / "big.gz").write_bytes(gzip.compress(b"a" * MIB) * 1025)
    assert "larger than the limit" in refusal(64, "code", "big.gz")


@pytest.mark.parametrize(
    ("start", "item", "end"), [("", "a,1\n", ""), ("", "a:1, ", ""), ("{", '"a":1,', '"b":1}')]
)
@pytest.mark.parametrize(("option", "most"), [("--steps", 2048), ("--svg=o", 16384)])
def test_too_many_symbols_to_show(refusal, tmp_path, start, item, end, option, most):
    (tmp_path / "big").write_text(start + item * (1 << 22) + end)
    assert f"at most {most} symbols" in refusal(96, "code", "big", option)


def test_symbols_of_zero_weight_are_not_shown(voraz):
    text = "".join(f"s{i},{int(i < 3)}\n" for i in range(5000))
    result = voraz("code", "-", "--steps", "--json", stdin=text.encode())
    assert len(json.loads(result.stdout)["steps"]) == 2


@pytest.mark.parametrize(
    ("row", "rows", "message"),
    [
        ("a,1\n", 2**24 + 1, "at most 16777216 symbols"),
        ("1," * 63 + "1\n", 2**20 + 1, "at most 67108868 cells"),
    ],
    ids=["symbols", "cells"],
)
def test_too_large_a_table(refusal, tmp_path, row, rows, message):
    (tmp_path / "big").write_text(row * rows)
    assert message in refusal(256, "code", "big")
