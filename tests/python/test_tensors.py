import gc
import io
import json
import mmap
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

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
        everything = ours.get_tensors()
        assert list(everything) == ours.offset_keys()
        for name in names:
            assert_same(everything[name], theirs.get_tensor(name))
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
        with pytest.raises(voraz.DamagedError, match="model.vrz"):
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
        assert_same(file.get_tensors()["array"], values)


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
        assert_same(file.get_tensors()["packed"], packed.ravel())
        assert_same(file.get_slice("packed")[1:2], packed[1])


def test_threads_may_share_a_file(model, weights):
    with voraz.safe_open(model, threads=2) as file, ThreadPoolExecutor(4) as pool:
        for tensor in pool.map(file.get_tensor, "b" * 12):
            assert_same(tensor, weights)


def test_failures(model, tmp_path):
    with voraz.safe_open(model) as file, pytest.raises(voraz.NotFoundError, match="'c'"):
        file.get_tensor("c")
    with pytest.raises(voraz.InvalidArgumentError, match="closed"):
        file.get_tensor("a")
    for arguments in [("tf",), ("np", "cuda")]:
        with pytest.raises(voraz.InvalidArgumentError, match="NumPy"):
            voraz.safe_open(model, *arguments)
    with pytest.raises(FileNotFoundError):
        voraz.safe_open(tmp_path / "absent")
    model.write_bytes(voraz.compress(b"no tensors"))
    for path in (model, tmp_path / "model"):
        with pytest.raises(voraz.ForeignError):
            voraz.safe_open(path)


def by_hand(path, tensors):
    """A safetensors file of (type, shape, bytes), in the given order and with no padding."""
    header, data = {}, b""
    for name, (dtype, shape, raw) in tensors.items():
        header[name] = {
            "dtype": dtype,
            "shape": shape,
            "data_offsets": [len(data), len(data + raw)],
        }
        data += raw
    text = json.dumps(header).encode()
    path.write_bytes(voraz.compress(len(text).to_bytes(8, "little") + text + data))
    return path


@pytest.mark.parametrize(("dtype", "row_size"), [("F4", 4), ("F6_E2M3", 6), ("F6_E3M2", 6)])
def test_a_slice_of_a_packed_type_is_whole_rows_or_an_error(tmp_path, dtype, row_size):
    rows = np.arange(6 * row_size, dtype="u1").reshape(3, 2, row_size)
    odd = bytes(3 * row_size)
    tensors = {"w": (dtype, [3, 2, 8], rows.tobytes()), "odd": (dtype, [8, 3], odd)}
    with voraz.safe_open(by_hand(tmp_path / "a", tensors)) as file:
        for key in np.s_[1:2, 1, ::-2, :, ..., (1, 1), (slice(1, 3), ...), [2, 0], 1:1]:
            assert_same(file.get_slice("w")[key], rows[key].ravel())
        for name, key in [("w", (0, 0, 1)), ("w", (..., 1)), ("odd", slice(1, 2))]:
            with pytest.raises(voraz.InvalidArgumentError, match=dtype):
                file.get_slice(name)[key]


def test_tensors_are_aligned_even_if_the_file_is_not(tmp_path):
    tensors = {"a": ("U8", [3], b"abc"), "b": ("F64", [2], np.array([1.5, 2]).tobytes())}
    loaded = voraz.numpy.load_file(by_hand(tmp_path / "a", tensors))
    assert (loaded["a"].tobytes(), loaded["b"].tolist()) == (b"abc", [1.5, 2])
    assert loaded["b"].flags.aligned


def test_a_tensor_outlives_its_neighbours_and_frees_their_memory(tmp_path):
    def resident():
        return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE

    sizes = {"a": 9_999, "b": 32 << 20, "c": 9_999}
    voraz.numpy.save_file({name: np.ones(sizes[name], "u1") for name in sizes}, tmp_path / "a")
    loaded = voraz.numpy.load_file(tmp_path / "a")
    views = [loaded["a"][1:].view("i1"), loaded["c"].reshape(99, 101).T]
    before = resident()
    del loaded
    gc.collect()
    assert resident() < before - 0.9 * sizes["b"]
    assert all(view.all() for view in views)


def test_slices_outlive_the_block_and_handles_are_pickled_by_path(model, weights, monkeypatch):
    monkeypatch.chdir(model.parent)
    with voraz.safe_open(model.name) as file:
        piece = file.get_slice("b")
        monkeypatch.chdir("/")
        pickled = pickle.dumps((file, piece))
    assert_same(piece[7], weights[7])
    assert len(pickled) < 1000
    file, piece = pickle.loads(pickled)
    assert_same(file.get_tensor("a"), weights[:3])
    assert_same(piece[7], weights[7])


@pytest.mark.filterwarnings("ignore:Reading `.npy`")
@pytest.mark.parametrize(
    "descr",
    [
        *["'float32'", "'?'", "'d'", "'=i2'", "'<M8[ns]'", "'U2'"],
        *["[('a', '<f4', (1L,)), ('2L', '?')]", "[(u'año', 'float64')]"],
    ],
)
def test_npy_headers_that_numpy_loads(tmp_path, descr):
    text = f"{{'descr': {descr}, 'fortran_order': False, 'shape': (2L,), }}\n".encode("latin-1")
    plain = b"\x93NUMPY\x01\x00" + len(text).to_bytes(2, "little") + text + b"\1\0\0\0" * 4
    (tmp_path / "a").write_bytes(voraz.compress(plain))
    with voraz.safe_open(tmp_path / "a") as file:
        assert_same(file.get_tensor("array"), np.load(io.BytesIO(plain)))


def test_joined_shards(model, tmp_path, weights):
    voraz.numpy.save_file({"a": weights[1], "c": weights[2]}, tmp_path / "second")
    model.write_bytes(model.read_bytes() + (tmp_path / "second").read_bytes())
    with voraz.safe_open(model) as file:
        assert file.keys() == ["a", "b", "c"]
        assert_same(file.get_tensor("c"), weights[2])
        for read in (lambda: file.get_tensor("a"), file.get_tensors):
            with pytest.raises(voraz.BadInputError, match="several shards"):
                read()


def test_a_cut_index_is_a_warning(model, weights):
    model.write_bytes(model.read_bytes()[:-1])
    with pytest.warns(voraz.DamageWarning, match="model.vrz"):
        assert_same(voraz.numpy.load_file(model)["b"], weights)
