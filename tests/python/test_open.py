import gzip
import io
import random
import tarfile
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
    [("w+", {}), ("wb", {"dtype": "f7"}), ("wb", {"encoding": "ascii"}), ("wt", {"encoding": "?"})],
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
