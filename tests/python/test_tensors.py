import io
from concurrent.futures import ThreadPoolExecutor

import gguf
import ml_dtypes
import numpy as np
import pytest
import safetensors
import voraz
from safetensors.numpy import save_file


def compressed(path, folder):
    target = folder / (path.name + ".vrz")
    target.write_bytes(voraz.compress(path.read_bytes()))
    return target


def assert_same(ours, theirs):
    assert (ours.dtype, ours.shape) == (theirs.dtype, theirs.shape)
    assert ours.tobytes() == theirs.tobytes()


def assert_agrees_with_safetensors(path, folder):
    with (
        voraz.safe_open(compressed(path, folder), framework="np") as ours,
        safetensors.safe_open(path, framework="np") as theirs,
    ):
        names = theirs.keys()
        assert ours.keys() == names
        assert ours.metadata() == theirs.metadata()
        for name in names:
            assert_same(ours.get_tensor(name), theirs.get_tensor(name))
            assert ours.get_slice(name).get_shape() == theirs.get_slice(name).get_shape()
            assert ours.get_slice(name).get_dtype() == theirs.get_slice(name).get_dtype()


@pytest.fixture
def model(tmp_path, weights):
    save_file({"a": weights[:3], "b": weights}, tmp_path / "model")
    return compressed(tmp_path / "model", tmp_path)


@pytest.mark.parametrize("metadata", [None, {"año": "é", "fortran_order": "True"}])
def test_agrees_with_safetensors(tmp_path, weights, metadata):
    types = [
        ml_dtypes.bfloat16,
        *["f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "?", "c8"],
    ]
    tensors = {f"t\n{i}": abs(weights[:9] * 99).astype(dtype) for i, dtype in enumerate(types)}
    tensors |= {"scalar": np.array(1.5), "empty": np.zeros((0, 3))}
    save_file(tensors, tmp_path / "model", metadata)
    assert_agrees_with_safetensors(tmp_path / "model", tmp_path)


def test_agrees_with_safetensors_on_real_files(tmp_path, data_folder):
    paths = list(data_folder.glob("weights/*.safetensors"))
    assert paths
    for path in paths:
        assert_agrees_with_safetensors(path, tmp_path)


def test_fp8(tmp_path, weights):
    values = (weights[:2] * 99).astype(ml_dtypes.float8_e4m3fn)
    save_file({"w": values}, tmp_path / "model")
    with voraz.safe_open(compressed(tmp_path / "model", tmp_path)) as file:
        assert_same(file.get_tensor("w"), values)


def test_slices_index_as_numpy_does(model, weights):
    keys = np.s_[5, -1, 10:20, 500:9:-7, 3:99:5, 7:7, :, ..., [4, 2], (3, 4), (slice(9), 2), ()]
    with voraz.safe_open(model) as file:
        for key in keys:
            assert_same(file.get_slice("b")[key], weights[key])


def test_only_what_is_asked_for_is_decoded(model, weights):
    frame = bytearray(model.read_bytes())
    frame[len(frame) // 2] ^= 1
    model.write_bytes(frame)
    with voraz.safe_open(model) as file:
        assert_same(file.get_tensor("a"), weights[:3])
        assert_same(file.get_slice("b")[-2:], weights[-2:])
        with pytest.raises(voraz.DamagedError):
            file.get_tensor("b")


GRID = np.arange(24).reshape(2, 3, 4)


@pytest.mark.parametrize(
    "values", [GRID, np.asfortranarray(GRID), GRID.astype(">f4"), GRID.astype("i2,f8")]
)
def test_npy(tmp_path, values):
    plain = io.BytesIO()
    np.save(plain, values)
    (tmp_path / "a.vrz").write_bytes(voraz.compress(plain.getbuffer()))
    with voraz.safe_open(tmp_path / "a.vrz") as file:
        assert_same(file.get_tensor("array"), values)
        assert_same(file.get_slice("array")[1:], values[1:])


@pytest.mark.parametrize("order", list(gguf.GGUFEndian))
def test_gguf(tmp_path, weights, order):
    writer = gguf.GGUFWriter(tmp_path / "model", "test", endianess=order)
    packed = gguf.quantize(weights[:4, :64].copy(), gguf.GGMLQuantizationType.Q8_0)
    writer.add_tensor("plain", weights[:4].copy())
    writer.add_tensor("packed", packed, raw_dtype=gguf.GGMLQuantizationType.Q8_0)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()
    with voraz.safe_open(compressed(tmp_path / "model", tmp_path)) as file:
        assert file.offset_keys() == ["plain", "packed"]
        np.testing.assert_array_equal(file.get_tensor("plain"), weights[:4])
        assert_same(file.get_tensor("packed"), packed.ravel())


def test_threads_may_share_a_file(model, weights):
    with voraz.safe_open(model, threads=2) as file, ThreadPoolExecutor(4) as pool:
        for tensor in pool.map(file.get_tensor, "b" * 12):
            assert_same(tensor, weights)


def test_failures(model, tmp_path):
    with voraz.safe_open(model) as file, pytest.raises(voraz.NotFoundError, match="'c'"):
        file.get_tensor("c")
    with pytest.raises(voraz.InvalidArgumentError, match="closed"):
        file.get_tensor("a")
    with pytest.raises(voraz.InvalidArgumentError, match="NumPy"):
        voraz.safe_open(model, "pt")
    with pytest.raises(FileNotFoundError):
        voraz.safe_open(tmp_path / "absent")
    model.write_bytes(voraz.compress(b"no tensors"))
    for path in (model, tmp_path / "model"):
        with pytest.raises(voraz.ForeignError):
            voraz.safe_open(path)
