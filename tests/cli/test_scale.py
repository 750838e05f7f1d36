"""Long streams, which go through pipes. Only a base touches the disk."""

import re
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from codec_support import LONG, MIB, PATIENCE, started, write


def peak_memory(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return 1024 * int(re.search(r"VmHWM:\s*(\d+) kB", status)[1])


def round_trip(binary, folder, size, *options, base=()):
    """Pipes `size` bytes through both directions, and returns the peak memory of each."""

    def feed(packer, unpacker):
        checksum = 0
        with packer.stdin as pipe:
            for offset in range(0, size, len(LONG)):
                piece = memoryview(LONG)[: size - offset]
                pipe.write(piece)
                checksum = zlib.crc32(piece, checksum)
            return checksum, [peak_memory(packer), peak_memory(unpacker)]

    with (
        ThreadPoolExecutor() as pool,
        started(binary, folder, "-T2", *options, *base) as packer,
        started(binary, folder, "-T2", "-d", *base, stdin=packer.stdout) as unpacker,
    ):
        packer.stdout.close()
        feeding = pool.submit(feed, packer, unpacker)
        restored, checksum = 0, 0
        while piece := unpacker.stdout.read(MIB):
            restored += len(piece)
            checksum = zlib.crc32(piece, checksum)
        assert (unpacker.wait(PATIENCE), packer.wait(PATIENCE)) == (0, 0)
        expected, peaks = feeding.result()
    assert (restored, checksum) == (size, expected)
    return peaks


@pytest.fixture
def lean_binary(binary):
    if re.search(rb"__[at]san_init", binary.read_bytes()):
        pytest.skip("sanitizers use memory of their own")
    return binary


@pytest.mark.slow
@pytest.mark.parametrize("form", ["vrz", "gzip", "vrz with a base"])
def test_memory_does_not_grow_with_the_input(lean_binary, tmp_path, form):
    def peaks(size):
        if form != "vrz with a base":
            return round_trip(lean_binary, tmp_path, size, "--format", form)
        with (tmp_path / "base").open("wb") as file:
            file.writelines(LONG for _ in range(0, size, len(LONG)))
        return round_trip(lean_binary, tmp_path, size, base=("--base", "base"))

    usual, tenfold = peaks(64 * MIB), peaks(640 * MIB)
    (tmp_path / "base").unlink(missing_ok=True)
    for before, after in zip(usual, tenfold, strict=True):
        assert after < min(before + 4 * MIB, 64 * MIB)


@pytest.mark.slow
def test_five_gibibytes(lean_binary, tmp_path):
    assert max(round_trip(lean_binary, tmp_path, 5 * 1024 * MIB + 1)) < 64 * MIB


def test_little_memory_means_fewer_threads(lean_binary, shell, tmp_path):
    write(tmp_path, {"big": LONG * 4} | {f"d/{number}": LONG[:MIB] for number in range(20)})
    shell("ulimit -v 300000; voraz -T8 -c big | voraz -dT8 | cmp - big && voraz -rT8 d")


@pytest.mark.parametrize("line", ["code huge.csv", "paths huge.csv --from a"])
def test_running_out_of_memory_names_the_file(lean_binary, shell, line):
    result = shell(f"truncate -s 900M huge.csv; ulimit -v 200000; voraz {line}", status=1)
    assert result.stderr.startswith(b"voraz: huge.csv: ")
