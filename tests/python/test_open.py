import gzip
import io
import os
import pickle
import random
import tarfile
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import voraz

DATA = np.random.default_rng(1).geometric(0.1, 3_000_000).astype(np.uint8).tobytes()


class Pipe(io.RawIOBase):
    """Cannot seek, and moves only a few bytes at a time."""

    def __init__(self, data=b""):
        self.inner = io.BytesIO(data)

    def readinto(self, buffer):
        return self.inner.readinto(memoryview(buffer)[:9999])

    def write(self, data):
        return self.inner.write(data[:99_999])


class Counted(io.BytesIO):
    total = 0

    def read(self, size=-1):
        data = super().read(size)
        self.total += len(data)
        return data


@pytest.mark.parametrize("threads", [1, 2])
def test_pieces_give_the_same_frame_as_one_call(threads):
    pipe = Pipe()
    with voraz.open(pipe, "wb", threads=threads) as file:
        for start in range(0, len(DATA), 70_001):
            file.write(DATA[start : start + 70_001])
        assert file.tell() == len(DATA)
    assert not pipe.closed
    assert pipe.inner.getvalue() == voraz.compress(DATA)


def test_text_append_and_exclusive_modes(tmp_path):
    path = tmp_path / "notes.vrz"
    for mode, line in [("xt", "año\n"), ("at", "β\n")]:
        with voraz.open(path, mode, encoding="utf-8") as file:
            file.write(line)
    with voraz.open(str(path), "rt", encoding="utf-8") as file:
        assert list(file) == ["año\n", "β\n"]
        file.seek(0)
        assert file.readline() == "año\n"
    with pytest.raises(FileExistsError):
        voraz.open(path, "x")
    with pytest.raises(FileNotFoundError):
        voraz.open(tmp_path / "absent")


@pytest.mark.parametrize(
    ("mode", "options"),
    [
        ("w+", {}),
        ("wb", {"dtype": "f7"}),
        ("wb", {"level": 0}),
        ("wb", {"format": "gzip", "base": b"a"}),
        ("wb", {"encoding": "ascii"}),
        ("wt", {"encoding": "?"}),
    ],
)
def test_a_bad_argument_spares_the_file(tmp_path, mode, options):
    path = tmp_path / "precious"
    path.write_bytes(b"kept")
    with pytest.raises((ValueError, LookupError)):
        voraz.open(path, mode, **options)
    assert path.read_bytes() == b"kept"


@pytest.mark.parametrize("format", ["vrz", "gzip"])
def test_seeks_and_reads_agree_with_gzip_open(format):
    halves = [voraz.compress(half, format=format) for half in (DATA[:777_777], DATA[777_777:])]
    source = io.BytesIO(b"lead" + b"".join(halves))
    source.seek(4)
    generator = random.Random(1)
    with voraz.open(source) as ours, gzip.open(io.BytesIO(gzip.compress(DATA, 0))) as theirs:
        for _ in range(60):
            size = generator.choice([0, 1, 5000, 1_200_000])
            assert ours.read(size) == theirs.read(size)
            assert ours.readline() == theirs.readline()
            whence = generator.randrange(3)
            offset = generator.randrange(3_100_000) - (0, 1_500_000, 3_050_000)[whence]
            assert ours.seek(offset, whence) == theirs.seek(offset, whence)
        assert ours.read() == theirs.read()


def test_a_seek_reads_only_what_it_needs():
    source = Counted(voraz.compress(DATA))
    with voraz.open(source) as file:
        file.seek(2_000_000)
        assert file.read(10) == DATA[2_000_000:2_000_010]
    assert source.total < len(source.getvalue()) / 4


def test_a_pipe_seeks_only_forwards():
    with voraz.open(Pipe(voraz.compress(DATA))) as file:
        file.seek(2_000_000)
        assert file.read() == DATA[2_000_000:]
        with pytest.raises(io.UnsupportedOperation):
            file.seek(0)


def test_a_writer_seeks_forwards_with_zeros():
    target = io.BytesIO()
    with voraz.open(target, "w", format="gzip") as file:
        file.seek(3)
        file.write(b"a")
        with pytest.raises(io.UnsupportedOperation):
            file.seek(0)
    assert gzip.decompress(target.getvalue()) == b"\0\0\0a"
    with pytest.raises(ValueError, match="closed"):
        file.write(b"b")


def test_tarfile_and_numpy_work_through_it(tmp_path, weights):
    with voraz.open(tmp_path / "w.npy.vrz", "wb") as file:
        np.save(file, weights)
    with voraz.open(tmp_path / "t.vrz", "wb") as file, tarfile.open(fileobj=file, mode="w") as tar:
        tar.add(tmp_path / "w.npy.vrz", "w")
    with (
        voraz.open(tmp_path / "t.vrz") as file,
        tarfile.open(fileobj=file) as tar,
        voraz.open(tar.extractfile("w")) as inner,
    ):
        np.testing.assert_array_equal(np.load(inner), weights)


def test_bad_data_raises():
    frame = voraz.compress(DATA)
    with voraz.open(io.BytesIO(frame[:-100_000])) as file:
        assert file.read(1000) == DATA[:1000]
        with pytest.raises(voraz.TruncatedError):
            file.read()
    with voraz.open(io.BytesIO(b"plain text")) as file, pytest.raises(voraz.ForeignError):
        file.read()
    for use in (lambda file: file.read(), lambda file: file.seek(5)):
        with voraz.open(io.BytesIO(frame), max_size=9) as file, pytest.raises(voraz.LimitError):
            use(file)


def test_a_failed_write_never_leaves_a_valid_file():
    class Full(io.BytesIO):
        full = False

        def write(self, data):
            if self.full:
                raise OSError("no space")
            return super().write(data)

    target = Full()
    with voraz.open(target, "wb") as file:
        file.write(DATA)
        target.full = True
        with pytest.raises(OSError, match="no space"):
            file.write(DATA)
        target.full = False
        with pytest.raises(voraz.FileError):
            file.write(DATA)
    with pytest.raises(voraz.TruncatedError):
        voraz.decompress(target.getvalue())


def test_threads_may_share_a_file(tmp_path):
    piece = DATA[:100_000]
    with ThreadPoolExecutor(4) as pool:
        with voraz.open(tmp_path / "shared", "wb") as file:
            list(pool.map(file.write, [piece] * 50))
        with voraz.open(tmp_path / "shared") as file:
            assert list(pool.map(file.read, [len(piece)] * 51)).count(piece) == 50


@pytest.mark.parametrize("name", ["a.gz", "a.tgz"])
@pytest.mark.parametrize("mode", ["wb", "xb", "ab"])
def test_a_new_file_named_as_gzip_is_gzip(tmp_path, name, mode):
    with voraz.open(tmp_path / name, mode) as file:
        file.write(b"text")
    assert gzip.decompress((tmp_path / name).read_bytes()) == b"text"
    with voraz.open(tmp_path / name, "wb", format="vrz") as file:
        file.write(b"text")
    assert (tmp_path / name).read_bytes() == voraz.compress(b"text")


@pytest.mark.parametrize("format", ["vrz", "vrz1", "gzip"])
@pytest.mark.parametrize("name", ["a.gz", "a.vrz"])
@pytest.mark.parametrize("through", [None, "ab", "r+b"])
def test_appending_keeps_the_files_format(tmp_path, format, name, through):
    path, frame = tmp_path / name, voraz.compress(b"one", format=format)
    path.write_bytes(frame)
    with path.open(through or "rb") as raw, voraz.open(raw if through else path, "ab") as file:
        file.write(b"one")
    assert path.read_bytes() == frame + frame


def test_appending_cuts_off_padding(tmp_path):
    (tmp_path / "a").write_bytes(voraz.compress(b"one") + bytes(999))
    with voraz.open(tmp_path / "a", "ab") as file:
        file.write(b"two")
    assert voraz.decompress((tmp_path / "a").read_bytes()) == b"onetwo"


@pytest.mark.parametrize(
    ("held", "format"),
    [
        (b"plain text", None),
        (b"\x1f", None),
        (gzip.compress(b"one"), "vrz"),
        (voraz.compress(b"one"), "gzip"),
        (gzip.compress(b"one")[:-1], None),
        (gzip.compress(b"one") + b"junk", None),
        (gzip.compress(b"one") + bytes(1), None),
        (gzip.compress(b"one") + bytes(512), None),
        (voraz.compress(b"one")[:-1], None),
        (voraz.compress(b"one") + b"junk", None),
    ],
    ids=range(10),
)
def test_nothing_is_appended_where_it_could_not_be_read(tmp_path, held, format):
    (tmp_path / "a.gz").write_bytes(held)
    with pytest.raises(voraz.Error, match=r"cannot append.*a\.gz"):
        voraz.open(tmp_path / "a.gz", "ab", format=format)
    assert (tmp_path / "a.gz").read_bytes() == held


def test_zipfile_and_savez_write_into_it(tmp_path, weights):
    with voraz.open(tmp_path / "a", "wb") as file:
        file.seek(0)
        np.savez(file, w=weights)
    with voraz.open(tmp_path / "a") as file:
        np.testing.assert_array_equal(np.load(file)["w"], weights)
    with voraz.open(tmp_path / "b", "wb") as file, zipfile.ZipFile(file, "w") as archive:
        archive.writestr("one", "1")
        archive.writestr("two", DATA)
    with voraz.open(tmp_path / "b") as file, zipfile.ZipFile(file) as archive:
        assert [archive.read(name) for name in archive.namelist()] == [b"1", DATA]


def test_mode_and_fileno(tmp_path, weights):
    path = tmp_path / "a"
    with voraz.open(path, "wb") as file:
        assert file.mode == "wb"
        assert os.path.samestat(os.fstat(file.fileno()), path.stat())
        np.save(file, weights)
    with voraz.open(path) as file:
        assert file.mode == "rb"
        assert os.path.samestat(os.fstat(file.fileno()), path.stat())
        np.testing.assert_array_equal(np.load(file), weights)
    with voraz.open(path, "rt") as file:
        assert file.mode == "rt"


def test_a_write_that_bypasses_the_compressor_is_noticed(tmp_path, weights):
    with pytest.raises(voraz.FileError, match="fileno"), voraz.open(tmp_path / "a", "wb") as file:
        weights.tofile(file)


def test_a_fortran_pickle_buffer_is_written_as_it_lies():
    values = np.asfortranarray(np.arange(60_000).reshape(200, 300))
    target = io.BytesIO()
    with voraz.open(target, "wb") as file:
        pickle.dump([values, pickle.PickleBuffer(values)], file, 5)
    array, raw = pickle.loads(voraz.decompress(target.getvalue()))
    np.testing.assert_array_equal(array, values)
    assert raw == values.tobytes("F")


def read_into(file):
    room = bytearray(70_001)
    return room[: file.readinto(room)]


@pytest.mark.parametrize("format", ["vrz", "gzip"])
@pytest.mark.parametrize(
    "read", [lambda f: f.read(70_001), lambda f: f.read1(), lambda f: f.readline(), read_into]
)
def test_all_that_precedes_an_error_is_delivered(format, read):
    data = DATA[:600_000]
    with voraz.open(io.BytesIO(voraz.compress(data, format=format) + b"junk")) as file:
        pieces = []
        with pytest.raises(voraz.DamagedError):
            pieces.extend(iter(lambda: read(file), b""))
    assert b"".join(pieces) == data


def test_a_short_read_never_hides_an_error():
    junked = gzip.compress(b"intact") + b"junk"
    with voraz.open(io.BytesIO(junked)) as file, pytest.raises(voraz.DamagedError) as caught:
        file.read()
    assert caught.value.partial == b"intact"
    file = voraz.open(io.BytesIO(junked))
    assert file.read(99) == b"intact"
    with pytest.raises(voraz.DamagedError):
        file.close()
    assert file.closed


def test_after_a_seek_reading_stops_exactly_at_the_damage():
    second = bytearray(voraz.compress(DATA[:9999]))
    second[999] ^= 1
    with voraz.open(io.BytesIO(voraz.compress(DATA[:77_777]) + second)) as file:
        file.seek(5)
        assert file.read(99_999) == DATA[5:77_777]
        with pytest.raises(voraz.DamagedError):
            file.read(1)


def test_a_seek_works_around_a_cut_index_and_warns():
    with voraz.open(io.BytesIO(voraz.compress(DATA)[:-1])) as file:
        with pytest.warns(voraz.DamageWarning) as caught:
            file.seek(2_000_000)
        assert caught[0].filename == __file__
        assert file.read() == DATA[2_000_000:]


def test_a_reader_has_a_raw_stream_as_in_release_1_0():
    frame = voraz.compress(DATA)
    with voraz.open(io.BytesIO(frame)) as reader:
        assert reader.raw.read(10) == DATA[:10]
        assert reader.detach().readall() == DATA[10:]
    with pytest.raises(voraz.TruncatedError):
        voraz.open(io.BytesIO(frame[:-5])).raw.readall()
