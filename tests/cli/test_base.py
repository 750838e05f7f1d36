"""--base."""

import json
import random

import pytest
from codec_support import MIB, flipped, names, safetensors, tree, write

WEIGHTS = random.Random(3).randbytes(2 * MIB)
CHANGED = flipped(WEIGHTS, MIB)


def model(name, weights):
    return safetensors({name: ("F32", [len(weights) // 4], weights)})


BASE = model("layer.weight", WEIGHTS)
TUNED = model("net.layer.weight", CHANGED)


@pytest.fixture
def packed(voraz, tmp_path):
    write(tmp_path, {"base": BASE, "tuned": TUNED, "other": model("layer.weight", WEIGHTS[::-1])})
    voraz("compress", "--rm", "--base", "base", "tuned")
    return (tmp_path / "tuned.vrz").read_bytes()


def test_every_way_of_reading(voraz, packed):
    assert len(packed) < len(TUNED) / 100
    for path, stdin in [("tuned.vrz", b""), ("-", packed)]:
        for options, expected in [
            ([], TUNED),
            (["--recover"], TUNED),
            (["--range", "1M:99"], TUNED[MIB : MIB + 99]),
            (["--tensor", "net.layer.weight"], CHANGED),
        ]:
            assert voraz("-dc", "--base", "base", *options, path, stdin=stdin).stdout == expected
        voraz("verify", "--base", "base", path, stdin=stdin)
        assert b"needs the base base" in voraz("list", path, stdin=stdin).stdout
        assert json.loads(voraz("list", "--json", path, stdin=stdin).stdout)[0]["base"] == "base"


@pytest.mark.parametrize("given", [[], ["--base", "other"]])
@pytest.mark.parametrize("command", ["decompress --rm", "decompress --recover", "verify"])
def test_missing_or_wrong_base_is_not_damage(voraz, packed, tmp_path, command, given):
    message = voraz(*command.split(), *given, "tuned.vrz", status=1).stderr
    assert b"base" in message
    assert b"damaged" not in message
    assert names(tmp_path) == ["base", "other", "tuned.vrz"]


def test_warns_once(voraz, tmp_path):
    write(tmp_path, {"base": BASE, "a": TUNED, "b": TUNED})
    assert voraz("--base", "base", "a", "b").stderr.count(b"cannot be restored without") == 1


@pytest.mark.parametrize("options", ["--format gzip", "--format vrz1", "-o a.gz"])
def test_formats_that_cannot_have_one(voraz, tmp_path, options):
    write(tmp_path, {"base": BASE, "a": TUNED})
    voraz("--base", "base", *options.split(), "a", status=2)
    assert names(tmp_path) == ["a", "base"]


@pytest.mark.parametrize("base", ["d/base", "d/base/model", "link"])
def test_base_inside_the_tree_is_left_alone(voraz, tmp_path, base):
    files = {"base/model": BASE, "tuned/model": TUNED}
    write(tmp_path / "d", files)
    (tmp_path / "link").symlink_to("d/base/model")
    voraz("compress", "-rf", "--rm", "--base", base, "d")
    assert set(tree(tmp_path / "d")) == {"base/model", "tuned/model.vrz"}
    voraz("decompress", "-rf", "--rm", "--base", base, "d")
    assert tree(tmp_path / "d") == files


def test_base_named_as_an_input_is_kept(voraz, tmp_path):
    write(tmp_path, {"base": BASE, "folder/a": TUNED})
    assert b"kept" in voraz("--rm", "--base", "base", "base").stderr
    assert b"lies in the base" in voraz("--rm", "--base", "folder", "folder/a", status=1).stderr
    voraz("-df", "--base", "base", "base.vrz", status=1)
    assert set(tree(tmp_path)) == {"base", "base.vrz", "folder/a"}
