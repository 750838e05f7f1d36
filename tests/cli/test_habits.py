"""Command lines that people bring from gzip, pigz and zstd."""

import gzip
import os
import shutil
import subprocess

import pytest
from codec_support import LONG, MIB, TEXT, flipped, names, write

PACKED = gzip.compress(TEXT)
FILES = {"a": TEXT, "b.gz": PACKED, "bad.gz": flipped(PACKED, len(PACKED) - 6), "c.x": PACKED}


def plain(content):
    return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content


SHARED = ["-1 a", "-9 a", "--fast a", "--best a", "-9c a", "-c1 a", "-q a", "-v a", "--stdout a"]
SHARED += ["-d b.gz", "--decompress b.gz", "-dc b.gz", "-d9 b.gz", "-dcf a b.gz", "-dc a"]
SHARED += ["-t b.gz", "--test b.gz", "-t bad.gz", "-t a", "missing a", "-dc b.gz b.gz"]
GZIP = ["-n a", "--no-name a", "-N a", "--name a", "-S .x a", "--suffix=.x a", "-dS .x c.x"]
GZIP += ["-d b", "--uncompress b.gz", "--to-stdout a", "--silent a", "--synchronous a", "-dt b.gz"]
GZIP += ["-td b.gz"]  # pigz obeys the last of the two
PIGZ = ["-p 2 a", "-p2 a", "--processes 2 a", "-Y a"]
ZSTD = ["-19 a", "--ultra -22 a", "-T0 a", "--threads=2 a", "--single-thread a"]
ZSTD += ["-z a", "--compress a", "-dz a", "-d --no-sparse b.gz", "-d --sparse b.gz", "a -o out"]


@pytest.mark.parametrize(
    ("peer", "line"),
    [("gzip", line) for line in SHARED + GZIP]
    + [("pigz", line) for line in SHARED + PIGZ]
    + [("zstd --format=gzip", line) for line in ZSTD],
)
def test_does_what_the_peer_does(binary, tmp_path, peer, line):
    if not shutil.which(peer.split()[0]):
        pytest.skip(f"{peer} is not installed")
    results = []
    for name, program in [("ours", [binary, "--format=gzip"]), ("theirs", peer.split())]:
        folder = tmp_path / name
        folder.mkdir()
        write(folder, FILES)
        run = subprocess.run([*program, "-k", *line.split()], cwd=folder, capture_output=True)
        made = {new: plain((folder / new).read_bytes()) for new in {*names(folder)} - {*FILES}}
        results.append((run.returncode == 0, plain(run.stdout), made))
    assert results[0] == results[1]


def test_levels_have_three_meanings(voraz):
    def packed(*options):
        return voraz(*options, stdin=LONG[:MIB]).stdout

    for same in [["--fast", "-1", "-3", "--fast=7"], ["-k", "-4", "-6"], ["--best", "-7", "-12"]]:
        [frame] = {packed(option) for option in same}
        assert voraz("-d", stdin=frame).stdout == LONG[:MIB]
    assert packed("-9", "-1") == packed("-1")
    assert len(packed("--best")) <= len(packed())


def test_format_of_the_first_release(voraz, tmp_path):
    write(tmp_path, {"a": TEXT})
    voraz("--format", "vrz1", "a")
    assert (tmp_path / "a.vrz").read_bytes()[:5] == b"\x89VRZ\x01"
    assert voraz("-dc", "a.vrz").stdout == TEXT


@pytest.mark.parametrize("flag", ["-0", "-L", "-D", "-K", "--zlib", "--rsyncable", "--long", "--r"])
def test_other_flags_are_refused_by_name(voraz, tmp_path, flag):
    write(tmp_path, {"a": TEXT, flag: TEXT})
    assert f"unknown option {flag}".encode() in voraz(flag, "a", status=2).stderr
    assert names(tmp_path) == [flag, "a"]


def test_test_and_list_write_nothing(voraz, tmp_path):
    write(tmp_path, {"a.vrz": voraz(stdin=TEXT).stdout})
    assert voraz("-tv", "a.vrz").stdout == voraz("verify", "a.vrz").stdout
    assert voraz("-dl", "a.vrz").stdout == voraz("list", "a.vrz").stdout
    voraz("-t", stdin=PACKED)
    voraz("-td", "--rm", "a.vrz", status=2)
    assert names(tmp_path) == ["a.vrz"]


def test_plain_data_passes_only_to_standard_output(voraz, tmp_path):
    write(tmp_path, {"a.vrz": flipped(voraz(stdin=TEXT).stdout, 1)})
    assert [voraz("-dcf", stdin=data).stdout for data in [b"", b"\x1f"]] == [b"", b"\x1f"]
    assert b"as it is" in voraz("-dcf", "a.vrz").stderr
    voraz("-df", "--rm", "a.vrz", status=1)
    assert names(tmp_path) == ["a.vrz"]


@pytest.mark.parametrize(
    ("word", "meant"), [("compres", "compress"), ("lsit", "list"), ("decomp", "decompress")]
)
def test_mistyped_command_is_no_missing_file(voraz, tmp_path, word, meant):
    write(tmp_path, {"a": TEXT})
    assert f"did you mean '{meant}'".encode() in voraz(word, "a", status=2).stderr
    assert names(tmp_path) == ["a"]


def test_conflict_names_both_options(voraz):
    assert b"--rm excludes --keep" in voraz("-k", "--rm", "a", status=2).stderr


def test_zeros_come_back_as_holes(voraz, tmp_path):
    with open(tmp_path / "a", "wb") as file:
        for offset in [5000, 3 * MIB - 1, 20 * MIB]:
            file.seek(offset)
            file.write(b"data")
        file.truncate(32 * MIB + 1)
    if (tmp_path / "a").stat().st_blocks * 512 > MIB:
        pytest.skip("this file system has no holes")
    os.utime(tmp_path / "a", (1, 2))
    voraz("a")
    voraz("-d", "a.vrz", "-o", "holes")
    voraz("-d", "--no-sparse", "a.vrz", "-o", "full")
    holes, full = (tmp_path / "holes").stat(), (tmp_path / "full").stat()
    assert holes.st_blocks <= (tmp_path / "a").stat().st_blocks < full.st_blocks
    assert holes.st_mtime == 2
    assert len({(tmp_path / name).read_bytes() for name in ["a", "holes", "full"]}) == 1
