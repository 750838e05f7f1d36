"""Round trips, names and bad input."""

import gzip
import os
import re
import subprocess

import pytest
from codec_support import LONG, TEXT, flipped, names, write


@pytest.mark.parametrize(
    "content",
    [b"", b"x", b"x" * 100_000, bytes(range(256)) * 9, TEXT, LONG],
    ids=["empty", "one byte", "one symbol", "flat", "text", "long"],
)
@pytest.mark.parametrize(("form", "name"), [("vrz", "a.vrz"), ("gzip", "a.gz")])
def test_round_trip(voraz, tmp_path, content, form, name):
    write(tmp_path, {"a": content})
    voraz("compress", "--format", form, "a")
    assert names(tmp_path) == ["a", name]
    (tmp_path / "a").unlink()
    voraz("decompress", name)
    assert names(tmp_path) == ["a", name]
    assert (tmp_path / "a").read_bytes() == content


def test_real_files_round_trip(voraz, data):
    files = [*data.glob("canterbury/*"), *data.glob("weights/*"), *data.glob("arrays/*")]
    assert files
    for path in files:
        packed = voraz("compress", "-c", path).stdout
        assert voraz("-d", stdin=packed).stdout == path.read_bytes(), path.name


def test_bytes_depend_on_neither_threads_nor_delivery(voraz, tmp_path):
    write(tmp_path, {"a": LONG})
    packed = voraz("compress", "-c", "-T1", "a").stdout
    assert len(packed) < 0.6 * len(LONG)
    assert voraz("compress", "-c", "-T", 5, "a").stdout == packed
    assert voraz("compress", "-", stdin=LONG).stdout == packed
    assert voraz(stdin=LONG).stdout == packed
    assert voraz("decompress", "-T5", stdin=packed).stdout == LONG


def test_dtype_changes_the_coding_but_not_the_data(voraz):
    numbers = b"".join(bytes([letter, 255 - letter]) for letter in TEXT)
    packed = {name: voraz("--dtype", name, stdin=numbers).stdout for name in ["u8", "i16"]}
    assert len(packed["i16"]) < len(packed["u8"])
    assert [voraz("-d", stdin=frame).stdout for frame in packed.values()] == [numbers] * 2


def test_summary_is_one_line_on_standard_error(voraz, tmp_path):
    write(tmp_path, {"a": TEXT})
    result = voraz("compress", "a")
    share = 100 * (tmp_path / "a.vrz").stat().st_size / len(TEXT)
    assert result.stdout == b""
    assert re.fullmatch(
        rf"a -> a.vrz: 50.0 kB -> \S+ kB \({share:.1f}%\), \S+ \w+/s\n", result.stderr.decode()
    )
    assert voraz("compress", "-qf", "a").stderr == b""
    assert voraz("compress", "-c", "a").stderr == b""
    assert b"50.0 kB" in voraz("compress", "-cv", "a").stderr


def test_gzip_style_command_lines(voraz, tmp_path):
    write(tmp_path, {"a": TEXT, "b": b"more"})
    voraz("-k", "a", "b")
    assert voraz("-dc", "a.vrz", "b.vrz").stdout == TEXT + b"more"
    assert voraz("-d", stdin=voraz("-c", "a", "b").stdout).stdout == TEXT + b"more"
    assert voraz("-dqT2", "-o", "-", "b.vrz").stdout == b"more"


@pytest.mark.parametrize("name", ["-x", "--rm", "list", "[a,b]", "a b", "é\n.txt", "++", ".a"])
def test_any_name_follows_two_dashes(voraz, tmp_path, name):
    write(tmp_path, {"first": b"1", name: TEXT})
    assert voraz("compress", "--rm", "first", "--", name).stderr.count(b"\n") == 2
    voraz("decompress", "--rm", "--", name + ".vrz", "first.vrz")
    assert names(tmp_path) == sorted(["first", name])
    assert (tmp_path / name).read_bytes() == TEXT


@pytest.mark.parametrize(
    ("name", "restored"),
    [("a.tar.gz", "a.tar"), ("a.tgz", "a.tar"), ("A.GZ", "A"), ("a.vrz", "a"), ("-.gz", "-")],
)
def test_suffix_names_the_output_and_content_picks_the_decoder(voraz, tmp_path, name, restored):
    write(tmp_path, {name: gzip.compress(TEXT)})
    voraz("decompress", "--", name)
    assert (tmp_path / restored).read_bytes() == TEXT


@pytest.mark.parametrize("name", ["a.bin", ".vrz"])
def test_unknown_suffix_needs_an_output_name(voraz, tmp_path, name):
    write(tmp_path, {name: voraz(stdin=TEXT).stdout})
    assert b"-o" in voraz("decompress", name, status=1).stderr
    assert names(tmp_path) == [name]


def test_foreign_file_is_named_for_what_it_is(voraz, tmp_path):
    write(tmp_path, {"a.zst": b"\x28\xb5\x2f\xfd" + TEXT})
    assert b"zstd" in voraz("decompress", "a.zst", status=1).stderr


def test_compressing_twice_needs_force(voraz, tmp_path):
    write(tmp_path, {"a.vrz": TEXT})
    assert b"-f" in voraz("compress", "a.vrz", status=1).stderr
    voraz("compress", "-f", "a.vrz")
    assert names(tmp_path) == ["a.vrz", "a.vrz.vrz"]


def test_output_named_gz_is_gzip(voraz, tmp_path):
    voraz("compress", "-o", "a.gz", stdin=TEXT)
    assert gzip.decompress((tmp_path / "a.gz").read_bytes()) == TEXT


def test_name_stored_in_gzip_is_ignored(voraz, tmp_path):
    with open(tmp_path / "a.gz", "wb") as file, gzip.GzipFile("other", "wb", fileobj=file) as out:
        out.write(TEXT)
    voraz("decompress", "a.gz")
    assert names(tmp_path) == ["a", "a.gz"]


SPOILERS = {
    "flipped": lambda frame: flipped(frame, len(frame) // 2),
    "cut": lambda frame: frame[: len(frame) // 2],
    "last byte missing": lambda frame: frame[:-1],
    "junk after": lambda frame: frame + b"junk at the end",
    "foreign": lambda frame: TEXT,
    "empty": lambda frame: b"",
}


@pytest.mark.parametrize("kind", SPOILERS)
@pytest.mark.parametrize("command", ["decompress", "verify"])
def test_bad_input_names_file_and_offset(voraz, tmp_path, command, kind):
    write(tmp_path, {"bad.vrz": SPOILERS[kind](voraz(stdin=LONG).stdout)})
    result = voraz(command, "bad.vrz", status=1)
    assert result.stdout == b""
    assert re.fullmatch(rb"voraz: bad.vrz: .*((byte|offset) \d+|empty).*\n", result.stderr)
    assert names(tmp_path) == ["bad.vrz"]


def test_verify_reports_each_file(voraz, tmp_path):
    frame = voraz(stdin=TEXT).stdout
    write(tmp_path, {"bad": frame[:-1], "good": frame})
    result = voraz("verify", "bad", "good", "-", stdin=frame, status=1)
    assert result.stdout.splitlines() == [
        b"good: OK, 50000 bytes restored",
        b"standard input: OK, 50000 bytes restored",
    ]
    assert voraz("verify", "-q", "good").stdout == b""


@pytest.mark.parametrize("command", ["decompress", "verify"])
def test_max_size(voraz, tmp_path, command):
    write(tmp_path, {"a.vrz": voraz(stdin=TEXT).stdout})
    for size in ["49999", "48K"]:
        voraz(command, "--max-size", size, "a.vrz", status=1)
    assert names(tmp_path) == ["a.vrz"]
    voraz(command, "--max-size", "50kB", "a.vrz")


@pytest.mark.parametrize("program", ["voraz", "voraz -T2", "voraz --format gzip"])
def test_tar(binary, tmp_path, program):
    (tmp_path / "in").mkdir()
    (tmp_path / "out").mkdir()
    files = {"long": LONG, "empty": b""}
    write(tmp_path / "in", files)
    environment = os.environ | {"PATH": f"{binary.parent}:{os.environ['PATH']}"}
    for step in [["-C", "in", "-cf", "t", "."], ["-C", "out", "-xf", "t"]]:
        result = subprocess.run(
            ["tar", "-I", program, *step], cwd=tmp_path, env=environment, capture_output=True
        )
        assert (result.returncode, result.stderr) == (0, b"")
    assert (tmp_path / "t").stat().st_size < 0.6 * len(LONG)
    assert {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()} == files
