"""-r, and -o with a folder."""

import gzip
import os
import re
import signal
import stat

import pytest
from codec_support import LONG, PATIENCE, TEXT, names, started, tree, wait_until, write

TREE = {"a": TEXT, ".hidden": b"h", "empty": b"", "sub/b": b"b", "sub/deep/long": LONG}


def packed_names(files):
    return {name + ".vrz" for name in files}


def test_round_trip_in_place_with_one_total(voraz, tmp_path):
    write(tmp_path / "d", TREE)
    total = voraz("-r", "--rm", "d").stderr
    assert re.fullmatch(rb"5 files: 9.49 MB -> \S+ MB \(\S+%\), \S+ \w+/s\n", total)
    assert set(tree(tmp_path / "d")) == packed_names(TREE)
    assert voraz("verify", "-r", "d").stdout.count(b": OK") == 5
    assert voraz("list", "-r", "d").stdout.count(b"restores to") == 5
    assert voraz("-drv", "--rm", "d/").stderr.count(b"\n") == 6
    assert tree(tmp_path / "d") == TREE


def test_mirror_round_trip(voraz, tmp_path):
    write(tmp_path / "d", TREE)
    (tmp_path / "d/vacant").mkdir(mode=0o700)
    voraz("compress", "-r", "d", "-o", "new/out/")
    assert set(tree(tmp_path / "new/out")) == packed_names(TREE)
    voraz("decompress", "-r", "new/out", "-o", "back")
    assert tree(tmp_path / "d") == tree(tmp_path / "back") == TREE
    assert stat.S_IMODE((tmp_path / "back/vacant").stat().st_mode) == 0o700


@pytest.mark.parametrize(
    ("operands", "expected"),
    [
        ("d/x/a d/x/b", ["a", "b"]),
        ("d/x/a d/y/a", ["x/a", "y/a"]),
        ("-r d/x/ d/y", ["x/a", "x/b", "y/a"]),
        ("-r d/x/../y", ["a"]),
        ("-r d/x/a", ["a"]),
    ],
)
def test_mirror_starts_at_the_common_folder(voraz, tmp_path, operands, expected):
    write(tmp_path / "d", dict.fromkeys(["x/a", "x/b", "y/a"], b"data"))
    voraz("compress", *operands.split(), "-o", "out")
    assert set(tree(tmp_path / "out")) == packed_names(expected)


def test_mirror_inside_the_tree_is_not_walked(voraz, tmp_path):
    write(tmp_path, {"a": TEXT, "out/note": b"mine"})
    voraz("-r", ".", "-o", "out")
    assert set(tree(tmp_path)) == {"a", "out/note", "out/a.vrz"}


def test_what_is_left_out_of_a_mirror_is_named(voraz, tmp_path):
    skipped = {"b.gz": gzip.compress(b"b"), "c.ZST": b"c", ".voraz-123456": b"part"}
    write(tmp_path / "d", {"a": TEXT} | skipped)
    os.mkfifo(tmp_path / "d/pipe")
    messages = voraz("-rf", "--rm", "d", "-o", "out").stderr.decode()
    assert re.findall(r"d/(\S+): skipped", messages) == sorted([*skipped, "pipe"])
    assert messages.endswith("; 4 skipped\n")
    assert (tree(tmp_path / "d"), names(tmp_path / "out")) == (skipped, ["a.vrz"])


@pytest.mark.parametrize("output", [[], ["-o", "out"]])
def test_links_do_not_lead_out(voraz, tmp_path, output):
    write(tmp_path, {"d/a": TEXT, "away/secret": b"secret"})
    for name, target in {"folder": "../away", "file": "../away/secret", "loop": "."}.items():
        (tmp_path / "d" / name).symlink_to(target)
    assert voraz("-rf", "--rm", "d", *output).stderr.count(b"skipped, because") == 3
    assert [path.name for path in tmp_path.rglob("*.vrz")] == ["a.vrz"]
    voraz("-r", "--rm", "--follow-links", "d", *output)
    assert sorted(path.name for path in tmp_path.rglob("*.vrz")) == ["a.vrz", "file.vrz"]
    assert tree(tmp_path / "away") == {"secret": b"secret"}


def test_every_name_of_a_file_reaches_the_mirror(voraz, tmp_path):
    write(tmp_path / "d", {"a": TEXT})
    os.link(tmp_path / "d/a", tmp_path / "d/hard")
    (tmp_path / "d/soft").symlink_to("a")
    voraz("-rT4", "--rm", "d", "-o", "out")
    assert names(tmp_path / "d") == []
    assert voraz("-dcr", "out").stdout == TEXT * 3


def test_hugging_face_snapshot(voraz, tmp_path):
    blobs = {"1f": LONG, "2e": b"{}"}
    write(tmp_path / "blobs", blobs)
    snapshot = tmp_path / "snapshots/abc"
    (snapshot / "pool").mkdir(parents=True)
    (snapshot / "model.safetensors").symlink_to("../../blobs/1f")
    (snapshot / "pool/config.json").symlink_to("../../../blobs/2e")
    voraz("compress", "-r", snapshot, "-o", "out")
    voraz("decompress", "-r", "out", "-o", "back")
    assert tree(tmp_path / "back") == {"model.safetensors": LONG, "pool/config.json": b"{}"}
    assert tree(tmp_path / "blobs") == blobs


def test_many_files_keep_their_order_and_fail_alone(voraz, tmp_path):
    files = {f"{number:03}": TEXT[number : 9 * number] for number in range(200)}
    write(tmp_path / "d", files | {"100.vrz": b"taken"})
    lines = voraz("-rvT16", "d", status=1).stderr.decode().splitlines()
    assert re.findall(r"^(?:voraz: )?d/(\d+)", "\n".join(lines[1:]), re.M) == list(files)
    assert lines[-1].endswith("; 1 skipped; 1 failed")
    voraz("-drT16", "d", "-o", "back", status=1)
    del files["100"]
    assert tree(tmp_path / "back") == files


def test_signal_among_many_files_leaves_no_temporary(binary, tmp_path):
    write(tmp_path / "d", {str(number): TEXT for number in range(1000)} | {"last": b""})
    os.truncate(tmp_path / "d/last", 1 << 40)  # so that the command cannot finish first
    with started(binary, tmp_path, "-rT16", "--synchronous", "d") as process:
        wait_until((tmp_path / "d/0.vrz").exists)
        process.terminate()
        assert process.wait(PATIENCE) == -signal.SIGTERM
    assert not list(tmp_path.glob("d/.voraz-*"))


def test_verifying_nothing_is_no_success(voraz, tmp_path):
    write(tmp_path / "d", {"a": TEXT})
    assert b"no compressed file" in voraz("verify", "-r", "d", status=1).stderr
