import array
import ctypes
import gzip
import mmap
import pickle
import random
import signal
import subprocess
import sys
import threading
import tracemalloc
from pathlib import Path

import ml_dtypes
import numpy as np
import pytest
import voraz

TEXT = b"a prefix code gives short words to common letters " * 30_000


@pytest.mark.parametrize("format", ["vrz", "vrz1", "gzip"])
@pytest.mark.parametrize("data", [b"", b"x", TEXT, bytes(9 << 20)], ids=len)
def test_round_trip(data, format):
    frame = voraz.compress(data, format=format)
    assert type(frame) is bytes
    assert voraz.decompress(frame) == data
    assert voraz.decompressed_size(frame) == len(data)
    assert voraz.compress(data, format=format, threads=2) == frame
    assert voraz.decompress(frame + frame, threads=0) == data + data


def test_gzip_both_ways():
    assert gzip.decompress(voraz.compress(TEXT, format="gzip")) == TEXT
    assert voraz.decompress(gzip.compress(TEXT)) == TEXT


def test_the_installed_command_writes_the_same_bytes():
    command = [Path(sys.prefix, "bin", "voraz"), "compress"]
    assert subprocess.check_output(command, input=TEXT) == voraz.compress(TEXT)


def test_the_installed_command_ends_quietly_when_its_reader_leaves(tmp_path):
    (tmp_path / "a.vrz").write_bytes(voraz.compress(TEXT))
    command = [Path(sys.prefix, "bin", "voraz"), "-dc", tmp_path / "a.vrz"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", -signal.SIGPIPE)


def test_the_codec_does_not_import_numpy(fresh_python):
    program = """
import io, sys, voraz
with voraz.open(io.BytesIO(voraz.compress(b"abc"))) as file:
    print(file.read(), voraz.decompress(voraz.compress(bytearray(1))), "numpy" in sys.modules)
"""
    assert fresh_python(program) == r"b'abc' b'\x00' False"


@pytest.mark.parametrize(
    ("dtype", "name"),
    [
        *[("<f2", "f16"), ("<f4", "f32"), (">f4", "f32be"), ("<f8", "f64"), (">c8", "f32be")],
        *[("<i2", "i16"), (">i2", "i16be"), ("<i4", "i32"), ("<i8", "i64"), ("i1", "u8")],
        *[(ml_dtypes.bfloat16, "bf16"), (ml_dtypes.float8_e4m3fn, "fp8")],
        *[(ml_dtypes.float8_e5m2, "fp8"), ("?", "u8")],
    ],
)
def test_the_element_type_comes_from_the_array(weights, dtype, name):
    values = (weights[:100] * 1000).astype(dtype)
    frame = voraz.compress(values)
    shape = (*values.shape, 2) if values.dtype.kind == "c" else values.shape
    assert frame == voraz.compress(values.tobytes(), dtype=name, shape=shape)
    assert frame == voraz.compress(values.tobytes(), dtype=values.dtype, shape=values.shape)
    restored = np.empty_like(values)
    assert voraz.decompress(frame, out=restored) == values.nbytes
    assert restored.tobytes() == values.tobytes()


def test_the_element_type_matters(weights):
    assert len(voraz.compress(weights)) < 0.95 * len(voraz.compress(weights, dtype="u8"))


GRID = np.arange(6000, dtype=np.int32).reshape(60, 100)


@pytest.mark.parametrize(
    "values",
    [
        *[GRID.T, GRID[::2, ::-3], GRID[:, 0], GRID[:0], np.broadcast_to(GRID[0], (3, 100))],
        *[
            np.array(1.5),
            np.float32(2),
            ml_dtypes.bfloat16(2),
            ml_dtypes.float8_e5m2(2),
            np.bytes_(b"ab"),
            GRID.astype("M8[s]"),
            GRID.astype("U4"),
        ],
        *[GRID.astype(ml_dtypes.bfloat16).T, np.ones(5, [("O", "i2"), ("b", "f8")])],
        *[memoryview(TEXT)[::3], memoryview(GRID.T), memoryview(GRID.astype(">i4"))],
        *[memoryview(GRID[:0]), array.array("d", range(99)), memoryview((ctypes.c_float * 9)(1))],
        memoryview(np.ones(5, [("O", "i2"), ("b", "f8")])),
    ],
    ids=lambda values: type(values).__name__,
)
def test_any_layout_is_taken_in_c_order(values):
    assert voraz.decompress(voraz.compress(values)) == values.tobytes()


@pytest.mark.parametrize(
    "value",
    [
        *["text", None, [1, 2], np.array([object()]), np.zeros(2, [("a", "O")])],
        *[memoryview(np.array([object()])), np.array(["a"], np.dtypes.StringDType())],
    ],
)
def test_what_is_not_plain_data_is_refused(value):
    with pytest.raises(TypeError):
        voraz.compress(value)
    if value is not None:
        with pytest.raises(TypeError):
            voraz.decompress(voraz.compress(bytes(8)), out=value)


def test_output_buffers():
    with mmap.mmap(-1, voraz.compress_bound(len(TEXT))) as room:
        size = voraz.compress(TEXT, out=room)
        assert room[:size] == voraz.compress(TEXT)
        with pytest.raises(voraz.OutputTooSmallError):
            voraz.decompress(room[:size], out=bytearray(len(TEXT) - 1))
        with pytest.raises(voraz.OutputTooSmallError):
            voraz.compress(TEXT, out=bytearray(100))


def test_unfit_outputs_are_refused_untouched(weights):
    frame = voraz.compress(bytes(100))
    memory = bytearray(frame + bytes(200))
    view = memoryview(memory)
    for out, cause in [
        (bytes(100), "read-only"),
        (weights, "read-only"),
        (np.empty((20, 20)).T, "contiguous"),
        (view[::2], "contiguous"),
        (view[len(frame) - 1 :], "overlaps"),
    ]:
        for convert in (voraz.compress, voraz.decompress):
            with pytest.raises(voraz.InvalidArgumentError, match=cause):
                convert(view[: len(frame)], out=out)
    assert memory == frame + bytes(200)
    assert voraz.decompress(view[: len(frame)], out=view[len(frame) :]) == 100


def test_nothing_is_copied_or_modified(weights):
    values = weights.astype(ml_dtypes.bfloat16)
    before = values.tobytes()
    tracemalloc.start()
    frame = voraz.compress(values)
    held, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 1.05 * len(frame)
    assert peak < 1.05 * values.nbytes
    assert values.tobytes() == before


def test_the_gil_is_released():
    ran, go = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: (go.wait(), ran.set()))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so the other thread runs only if a call gives way
    try:
        go.set()
        assert any(voraz.compress(TEXT) and ran.is_set() for _ in range(5000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_exit_while_a_daemon_thread_compresses(fresh_python):
    program = """
import threading, time, voraz
def work():
    while True:
        voraz.compress(bytes(range(200)) * 999)
threading.Thread(target=work, daemon=True).start()
time.sleep(0.1)
print("done")
"""
    assert fresh_python(program) == "done"


@pytest.mark.parametrize("format", ["vrz", "gzip"])
def test_max_size(format):
    frame = voraz.compress(TEXT, format=format)
    assert voraz.decompress(frame, max_size=len(TEXT)) == TEXT
    with pytest.raises(voraz.LimitError):
        voraz.decompress(frame, max_size=len(TEXT) - 1)


def test_each_failure_has_its_class():
    frame = voraz.compress(TEXT)
    for data, error, built_in in [
        (b"plain text", voraz.ForeignError, ValueError),
        (frame[:-1], voraz.TruncatedError, EOFError),
        (gzip.compress(TEXT)[:-9], voraz.TruncatedError, EOFError),
        (frame[:999] + bytes([frame[999] ^ 1]) + frame[1000:], voraz.DamagedError, ValueError),
        (frame[:4] + b"\x7f" + frame[5:], voraz.UnsupportedError, NotImplementedError),
    ]:
        with pytest.raises(error) as caught:
            voraz.decompress(data)
        assert isinstance(caught.value, built_in)
        assert isinstance(pickle.loads(pickle.dumps(caught.value)), voraz.Error)


@pytest.mark.parametrize(
    "option",
    [{"threads": -1}, {"threads": 2**40}, {"format": "zip"}, {"dtype": "f7"}, {"level": 10}],
)
def test_bad_options_are_named(option):
    with pytest.raises(voraz.InvalidArgumentError, match=str(*option.values())):
        voraz.compress(b"", **option)


def test_any_flipped_bit_raises():
    frame = voraz.compress(TEXT[:5000])
    generator = random.Random(1)
    for _ in range(500):
        damaged = bytearray(frame)
        damaged[generator.randrange(len(frame))] ^= 1 << generator.randrange(8)
        with pytest.raises(voraz.Error):
            voraz.decompress(damaged)


def test_a_pickle_buffer_is_taken_as_it_lies():
    values = np.asfortranarray(GRID)
    buffers = []
    recipe = pickle.dumps(values, 5, buffer_callback=buffers.append)
    restored = [voraz.decompress(voraz.compress(buffer)) for buffer in buffers]
    np.testing.assert_array_equal(pickle.loads(recipe, buffers=restored), values)
    assert voraz.decompress(voraz.compress(pickle.PickleBuffer(values))) == values.tobytes("F")


@pytest.mark.parametrize("format", ["vrz", "gzip"])
def test_recover_keeps_what_comes_before_junk(format):
    recovery = voraz.recover(voraz.compress(TEXT, format=format) + b"junk")
    assert recovery.data == TEXT
    assert recovery.warnings


def test_recover_fills_a_lost_block_with_zeros():
    frame = bytearray(voraz.compress(TEXT))
    assert voraz.recover(frame) == (TEXT, [], [])
    frame[len(frame) // 2] ^= 1
    data, lost, _ = voraz.recover(frame)
    block = 512 << 10
    assert lost == [(block, block, True, [])]
    assert data == TEXT[:block] + bytes(block) + TEXT[2 * block :]
