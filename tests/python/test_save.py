import os

import ml_dtypes
import numpy as np
import pytest
import safetensors
import voraz.numpy


def test_the_file_restores_to_one_that_safetensors_opens(tmp_path, weights):
    arrays = {
        "bool": np.array([True, False, True]),
        "año\n": weights,
        "strided": weights.T[::2],
        "big-endian": weights[0].astype(">f8"),
        "bf16": weights[1].astype(ml_dtypes.bfloat16),
        "scalar": np.float32(2),
        "empty": np.zeros((0, 3), "i2"),
    }
    voraz.numpy.save_file(arrays, tmp_path / "a.vrz", {"step": "9"})
    (tmp_path / "a").write_bytes(voraz.decompress((tmp_path / "a.vrz").read_bytes()))
    with safetensors.safe_open(tmp_path / "a", "np") as file:
        assert file.metadata() == {"step": "9"}
        for loaded in (file.get_tensors(), voraz.numpy.load_file(tmp_path / "a.vrz")):
            assert loaded.keys() == arrays.keys()
            for name, array in arrays.items():
                assert (loaded[name].dtype.name, loaded[name].shape) == (
                    array.dtype.name,
                    array.shape,
                )
                assert np.array_equal(loaded[name], array)


def test_no_tensors(tmp_path):
    voraz.numpy.save_file({}, tmp_path / "a")
    assert voraz.numpy.load_file(tmp_path / "a") == {}


@pytest.mark.parametrize(
    ("arrays", "options"),
    [
        ({"a": [1]}, {}),
        ({1: np.ones(1)}, {}),
        ({"a": np.array(["text"])}, {}),
        ({"a": np.ma.masked_all(1)}, {}),
        ({"__metadata__": np.ones(1)}, {}),
        ({}, {"metadata": {"step": 9}}),
        ({}, {"format": "gzip"}),
    ],
)
def test_what_safetensors_cannot_hold_is_refused(tmp_path, arrays, options):
    with pytest.raises((TypeError, voraz.InvalidArgumentError)):
        voraz.numpy.save_file(arrays, tmp_path / "a", **options)
    assert not any(tmp_path.iterdir())


def test_a_full_disk_leaves_the_old_file(tmp_path, fresh_python):
    (tmp_path / "a").write_bytes(b"old")
    program = """
import resource, numpy, voraz
resource.setrlimit(resource.RLIMIT_FSIZE, (99_999, 99_999))
try:
    voraz.numpy.save_file({"w": numpy.random.rand(999_999)}, "a")
except OSError as error:
    print(error.strerror)
"""
    assert fresh_python(program) == "File too large"
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": b"old"}


def test_replacing_keeps_permissions_and_spares_a_links_target(tmp_path):
    (tmp_path / "blob").write_bytes(b"old")
    (tmp_path / "blob").chmod(0o660)
    (tmp_path / "a").symlink_to("blob")
    voraz.numpy.save_file({}, tmp_path / "a")
    assert (tmp_path / "blob").read_bytes() == b"old"
    assert (tmp_path / "a").stat().st_mode & 0o777 == 0o660
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(voraz.InvalidArgumentError, match="regular"):
        voraz.numpy.save_file({}, tmp_path / "pipe")
