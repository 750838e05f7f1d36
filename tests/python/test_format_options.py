"""Levels, bases, and what an array's shape and fields gain."""

import pickle

import numpy as np
import pytest
import voraz


@pytest.fixture(scope="module")
def tuned(weights):
    return weights * np.random.default_rng(2).normal(1, 1e-5, weights.shape).astype("f4")


def test_levels(weights):
    frames = [voraz.compress(weights, level=level) for level in (1, 5, 9)]
    assert all(voraz.decompress(frame) == weights.tobytes() for frame in frames)
    assert frames[1] == voraz.compress(weights)
    assert len(frames[0]) > len(frames[1]) >= len(frames[2])


def test_the_old_format_has_version_1(weights):
    assert [voraz.compress(weights, format=format)[4] for format in ("vrz1", "vrz")] == [1, 2]


def test_the_shape_lets_a_row_predict_the_next():
    generator = np.random.default_rng(1)
    grid = (generator.integers(0, 9999, 500) + generator.integers(0, 4, (400, 500))).astype("i2")
    flat = len(voraz.compress(grid.ravel()))
    assert len(voraz.compress(grid)) < 0.5 * flat
    assert len(voraz.compress(memoryview(grid))) < 0.5 * flat


@pytest.mark.parametrize("align", [False, True])
def test_records_are_split_into_their_fields(align):
    generator = np.random.default_rng(1)
    records = np.zeros(50_000, np.dtype([("k", "S1"), ("t", "i8"), ("v", "f2", 2)], align=align))
    records["t"] = generator.integers(0, 200, len(records)) + 0x0102030405060700
    records["v"] = generator.normal(size=(len(records), 2))
    frame = voraz.compress(records)
    assert voraz.decompress(frame) == records.tobytes()
    assert len(frame) < 5.2 * len(records)


@pytest.mark.parametrize("kind", ["array", "bytes", "frame", "path", "pickled"])
def test_a_base_of_any_kind(tmp_path, weights, tuned, kind):
    weights.tofile(tmp_path / "base")
    base = {
        "array": weights,
        "bytes": weights.tobytes(),
        "frame": voraz.compress(weights),
        "path": tmp_path / "base",
        "pickled": pickle.loads(pickle.dumps(voraz.Base(weights))),
    }[kind]
    room = bytearray(voraz.compress_bound(tuned.nbytes, base=base))
    frame = room[: voraz.compress(tuned, base=base, out=room)]
    assert len(frame) < 0.5 * len(voraz.compress(tuned))
    assert voraz.decompress(frame, base=base) == tuned.tobytes()
    assert voraz.recover(frame, base=base).data == tuned.tobytes()


def test_a_missing_or_wrong_base_is_an_error(weights, tuned):
    frame = voraz.compress(tuned, base=weights)
    for base in (None, -weights):
        with pytest.raises(voraz.WrongBaseError):
            voraz.decompress(frame, base=base)
    with pytest.raises(FileNotFoundError):
        voraz.decompress(frame, base="absent")


def test_files_and_tensors_with_a_base(tmp_path, weights, tuned):
    base, path = tmp_path / "base.vrz", tmp_path / "tuned.vrz"
    voraz.numpy.save_file({"w": weights}, base)
    voraz.numpy.save_file({"head": tuned[0], "model.w": tuned}, path, base=base)
    assert path.stat().st_size < 0.5 * base.stat().st_size
    with voraz.safe_open(path, base=base) as file:
        assert np.array_equal(pickle.loads(pickle.dumps(file)).get_tensor("model.w"), tuned)
    with pytest.raises(voraz.WrongBaseError, match=r"base\.vrz"):
        voraz.numpy.load_file(path)

    # The file objects keep a base alive that nobody else holds.
    with voraz.open(path, "wb", dtype="f32", base=weights.copy()) as file:
        file.write(tuned)
    assert path.stat().st_size < 0.5 * base.stat().st_size
    with voraz.open(path, base=weights.copy()) as file:
        assert file.read(4000) == tuned[0].tobytes()
        file.seek(-4000, 2)
        assert file.read() == tuned[-1].tobytes()


def test_a_base_is_never_written_to(tmp_path, weights, tuned):
    path = tmp_path / "base"
    weights.tofile(path)
    copy = weights.copy()
    for write in (
        lambda: voraz.open(path, "wb", base=path),
        lambda: voraz.numpy.save_file({}, path, base=tmp_path),
        lambda: voraz.decompress(voraz.compress(tuned, base=copy), base=copy, out=copy),
    ):
        with pytest.raises(voraz.InvalidArgumentError, match="base"):
            write()
    assert path.read_bytes() == copy.tobytes() == weights.tobytes()
