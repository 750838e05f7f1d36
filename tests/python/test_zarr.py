import json
import pickle

import numcodecs
import numpy as np
import pytest
import voraz
import zarr
from numpy.testing import assert_array_equal
from voraz.numcodecs import Voraz
from voraz.zarr import VorazCodec


@pytest.mark.parametrize(("dtype", "name"), [("f2", "f16"), ("f4", "f32"), (">f8", "f64")])
def test_a_chunk_is_a_frame_of_the_arrays_type(tmp_path, weights, dtype, name):
    values = weights[:100].astype(dtype)
    zarr.create_array(tmp_path, data=values, chunks=values.shape, compressors=VorazCodec())
    little = values.astype(values.dtype.newbyteorder("<")).tobytes()
    assert (tmp_path / "c/0/0").read_bytes() == voraz.compress(
        little, dtype=name, shape=values.shape
    )
    assert_array_equal(zarr.open_array(tmp_path)[:], values)


def test_shards_partial_writes_and_an_override(tmp_path, weights):
    codec = VorazCodec(dtype="bf16")
    values = (weights.view("u4") >> 16).astype("u2")
    array = zarr.create_array(
        tmp_path, data=values, chunks=(128, 256), shards=(256, 512), compressors=codec
    )
    array[100:300, 7] = values[100:300, 7] = 1
    reopened = zarr.open_array(tmp_path)
    assert reopened.compressors == (codec,)
    assert_array_equal(reopened[:], values)


def test_strings():
    array = zarr.create_array({}, shape=(3,), dtype=str, compressors=VorazCodec())
    array[:] = ["a", "", "año"]
    assert array[:].tolist() == ["a", "", "año"]


@pytest.mark.parametrize(
    "options",
    [
        {"compressors": {"name": "voraz"}},
        {"compressors": {"id": "voraz"}, "zarr_format": 2},
        {"compressors": Voraz(), "zarr_format": 2, "order": "F"},
    ],
)
def test_a_fresh_process_needs_no_import(tmp_path, weights, fresh_python, options):
    zarr.create_array(tmp_path / "a", data=weights, chunks=(256, 300), **options)
    program = "import numpy, zarr; numpy.save('read', zarr.open_array('a')[:])"
    fresh_python(program)
    assert_array_equal(np.load(tmp_path / "read.npy"), weights)


def test_a_damaged_chunk_raises(tmp_path, weights):
    array = zarr.create_array(tmp_path, data=weights, chunks=(99, 99), compressors=VorazCodec())
    chunk = bytearray((tmp_path / "c/0/0").read_bytes())
    chunk[999] ^= 1
    (tmp_path / "c/0/0").write_bytes(chunk)
    with pytest.raises(voraz.DamagedError):
        array[:]


@pytest.mark.parametrize("order", "CF")
def test_the_numcodecs_contract(weights, order):
    codec = numcodecs.get_codec(Voraz().get_config())
    values = np.array(weights, order=order)
    frame = codec.encode(values)
    assert codec.decode(frame) == values.tobytes("A")
    out = np.empty_like(values)
    assert codec.decode(frame, out) is out
    assert_array_equal(out, values)
    with pytest.raises(voraz.InvalidArgumentError):
        codec.decode(frame, bytearray(values.nbytes + 1))


@pytest.mark.parametrize("codec", [Voraz, VorazCodec])
def test_an_unknown_type_is_refused_at_once(codec):
    with pytest.raises(voraz.InvalidArgumentError, match="f7"):
        codec(dtype="f7")


@pytest.mark.parametrize("wrap", [memoryview, pickle.PickleBuffer])
def test_any_fortran_buffer_keeps_its_order_as_with_zlib(weights, wrap):
    values = np.asfortranarray(weights[:9])
    frame = Voraz().encode(wrap(values))
    assert Voraz().decode(frame) == numcodecs.Zlib().decode(numcodecs.Zlib().encode(wrap(values)))
    out = np.empty_like(values)
    Voraz().decode(frame, wrap(out))
    assert_array_equal(out, values)


@pytest.mark.parametrize(("codec", "version"), [(VorazCodec, 3), (Voraz, 2)])
@pytest.mark.parametrize("settings", [{"format": "vrz1"}, {"level": 1}, {"base": "base"}])
def test_settings_survive_reopening(tmp_path, monkeypatch, weights, codec, version, settings):
    monkeypatch.chdir(tmp_path)
    values = weights[:200]
    values.tofile("base")
    compressors = pickle.loads(pickle.dumps(codec(**settings)))
    zarr.create_array(
        "a",
        shape=(200, 1000),
        chunks=(200, 1000),
        dtype="f4",
        compressors=compressors,
        zarr_format=version,
    )
    zarr.open_array("a")[:] = values
    chunk = tmp_path / "a" / {3: "c/0/0", 2: "0.0"}[version]
    assert chunk.read_bytes() == voraz.compress(values, **settings)
    assert_array_equal(zarr.open_array("a")[:], values)


def test_the_old_format_is_recorded_as_release_1_0_did():
    for codec, record in [
        (VorazCodec(format="vrz1").to_dict(), '{"name": "voraz", "configuration": {}}'),
        (Voraz(format="vrz1").get_config(), '{"id": "voraz", "dtype": null}'),
    ]:
        assert codec == json.loads(record)
    assert VorazCodec.from_dict({"name": "voraz"}).format == "vrz"
    assert numcodecs.get_codec({"id": "voraz"}).format == "vrz"


@pytest.mark.filterwarnings("ignore:The data type")
def test_a_chunk_of_records_is_coded_by_its_fields():
    values = np.zeros(9999, "i8,f4")
    values["f0"] = np.arange(9999)
    store = {}
    zarr.create_array(store, data=values, chunks=values.shape, compressors=VorazCodec())
    assert store["c/0"].to_bytes() == voraz.compress(values)
