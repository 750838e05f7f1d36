"""Files written by each format's reference package, and read back tensor by tensor."""

import json
import math
import random

import pytest

np = pytest.importorskip("numpy")

NUMBERS = ["?", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "c8"]


def random_array(dtype, shape):
    dtype = np.dtype(dtype)
    content = random.Random(f"{dtype}{shape}").randbytes(dtype.itemsize * math.prod(shape))
    return np.frombuffer(content, dtype).reshape(shape)


@pytest.fixture
def check(voraz):
    """Compresses a file, and compares it and its tensors: {name: (type, shape, bytes)}."""

    def run(path, expected):
        voraz("compress", path, "-o", "packed.vrz")
        assert voraz("decompress", "packed.vrz", "-c").stdout == path.read_bytes()
        (listing,) = json.loads(voraz("list", "packed.vrz", "--json").stdout)
        assert {tensor["name"] for tensor in listing["tensors"]} == expected.keys()
        for tensor in listing["tensors"]:
            content = voraz("decompress", "packed.vrz", "--tensor", tensor["name"], "-c").stdout
            assert (tensor["type"], tensor["shape"], content) == expected[tensor["name"]]
        return listing

    return run


def test_safetensors(check, tmp_path):
    safetensors = pytest.importorskip("safetensors")
    save_file = pytest.importorskip("safetensors.numpy").save_file
    bfloat16 = pytest.importorskip("ml_dtypes").bfloat16
    arrays = {f"layer.{dtype}": random_array(dtype, (3, 7)) for dtype in NUMBERS}
    arrays["large"] = np.random.default_rng(1).normal(size=(700, 901)).astype(bfloat16)
    arrays['scalar "é"'] = random_array("f4", ())
    arrays["empty"] = random_array("f4", (0, 4))
    path = tmp_path / "model.safetensors"
    save_file(arrays, path, metadata={"format": "np"})

    expected = {
        name: (tensor["dtype"], tensor["shape"], bytes(tensor["data"]))
        for name, tensor in safetensors.deserialize(path.read_bytes())
    }
    assert check(path, expected)["metadata"] == {"format": "np"}


ARRAYS = {
    **{dtype: random_array(dtype, (5, 3)) for dtype in NUMBERS},
    **{dtype: random_array(dtype, (9,)) for dtype in (">f4", ">c16", "g", "M8[ns]", "m8[25s]")},
    "large": np.linspace(0, 1, 200_001),
    "unicode": np.array(["é", "longer"]),
    "bytes": np.array([b"a", b"longer"]),
    "scalar": random_array("f8", ()),
    "empty": random_array("f4", (2, 0)),
    "fortran": np.asfortranarray(random_array("i2", (4, 6))),
    "nested": random_array([("é", "<i2", (2, 3)), (("title", "it's"), [("x", ">f8")], 2)], (4,)),
    "padded": np.zeros(3, np.dtype([("a", "u1"), ("b", "f8"), ("c", "u2")], align=True)),
}


@pytest.mark.parametrize("version", [1, 2, 3])
@pytest.mark.parametrize("array", ARRAYS.values(), ids=ARRAYS.keys())
def test_npy(check, tmp_path, array, version):
    path = tmp_path / "array.npy"
    with path.open("wb") as file:
        np.lib.format.write_array(file, array, version=(version, 0))
    descr = np.lib.format.dtype_to_descr(array.dtype)
    check(path, {"array": (str(descr), list(array.shape), array.tobytes(order="A"))})


def test_pickled_npy_is_plain_data(check, tmp_path):
    path = tmp_path / "objects.npy"
    np.save(path, np.array([{"a": 1}, None]))
    assert check(path, {})["layout"] is None


@pytest.mark.parametrize(("order", "alignment"), [("LITTLE", None), ("LITTLE", 256), ("BIG", 8)])
def test_gguf(check, tmp_path, order, alignment):
    gguf = pytest.importorskip("gguf")
    path = tmp_path / "model.gguf"
    writer = gguf.GGUFWriter(path, "llama", endianess=gguf.GGUFEndian[order])
    if alignment:
        writer.add_custom_alignment(alignment)
    writer.add_token_list([f"token {i}" for i in range(20_000)])
    writer.add_array("nested", [[1, 2], [3]])
    for kind, (_, block_bytes) in gguf.GGML_QUANT_SIZES.items():
        if kind.name != "Q8_1":  # the package's size for it differs from ggml's
            writer.add_tensor(kind.name, random_array("u1", (3, 2 * block_bytes)), raw_dtype=kind)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()

    expected = {
        tensor.name: (tensor.tensor_type.name, tensor.shape.tolist()[::-1], tensor.data.tobytes())
        for tensor in gguf.GGUFReader(path).tensors
    }
    check(path, expected)
