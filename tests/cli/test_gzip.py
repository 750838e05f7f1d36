"""gzip in both directions, against other implementations."""

import gzip
import io
import lzma
import random
import shutil
import subprocess
import zipfile
import zlib

import pytest

TEXT = bytes(random.Random(1).choices(b"eeeetttaaoinshr \n", k=700_000))
NOISE = random.Random(2).randbytes(300_000)
SAMPLES = {
    "empty": b"",
    "one-byte": b"x",
    "one-symbol": b"\xff" * 600_000,
    "text": TEXT,
    "noise": NOISE,
    "mixed": TEXT[:50_001] + NOISE + bytes(70_000) + TEXT,
}
each_sample = pytest.mark.parametrize("original", SAMPLES.values(), ids=SAMPLES.keys())


def installed(command):
    words = command.split()
    if shutil.which(words[0]) is None:
        pytest.skip(f"{words[0]} is not installed")
    return words


def through(command, stdin):
    result = subprocess.run(installed(command), input=stdin, capture_output=True, check=True)
    assert result.stderr == b""
    return result.stdout


def voraz_gzip(voraz, original, *options):
    return voraz("compress", "--format", "gzip", "-c", *options, "-", stdin=original).stdout


@each_sample
@pytest.mark.parametrize("reader", ["gzip -dc", "libdeflate-gunzip -c"])
def test_other_programs_restore_our_output(voraz, original, reader):
    assert through(reader, voraz_gzip(voraz, original)) == original


@each_sample
def test_python_restores_our_output_as_one_member(voraz, original):
    packed = voraz_gzip(voraz, original)
    assert gzip.decompress(packed) == original
    member = zlib.decompressobj(16 + zlib.MAX_WBITS)
    assert member.decompress(packed) == original
    assert member.eof
    assert member.unused_data == b""


def test_output_depends_on_the_content_alone(voraz, tmp_path):
    (tmp_path / "named").write_bytes(SAMPLES["mixed"])
    voraz("compress", "--format", "gzip", "-T", 4, "named")
    assert (tmp_path / "named.gz").read_bytes() == voraz_gzip(voraz, SAMPLES["mixed"], "-T", 1)


@pytest.mark.slow
def test_a_member_past_4_gib_through_pipes(binary, tmp_path):
    readers = [installed("gzip -t"), [binary, "verify", "-"]]
    piece = bytes(15 << 20) + TEXT + NOISE
    repeats = (1 << 32) // len(piece) + 1
    (tmp_path / "piece").write_bytes(piece)
    pipe = subprocess.PIPE
    source = subprocess.Popen(["cat", *["piece"] * repeats], stdout=pipe, cwd=tmp_path)
    compress = [binary, "compress", "--format", "gzip", "-c", "-"]
    with source, subprocess.Popen(compress, stdin=source.stdout, stdout=pipe) as writer:
        source.stdout.close()
        checkers = [subprocess.Popen(reader, stdin=pipe) for reader in readers]
        tail = b""
        while packed := writer.stdout.read(1 << 20):
            tail = (tail + packed[-8:])[-8:]
            for checker in checkers:
                checker.stdin.write(packed)
    for checker in checkers:
        checker.communicate()
    assert [process.returncode for process in (source, writer, *checkers)] == [0] * 4

    # The readers have compared the data with the trailer. This ties the trailer to the original.
    crc = 0
    for _ in range(repeats):
        crc = zlib.crc32(piece, crc)
    size = len(piece) * repeats - (1 << 32)
    assert tail == crc.to_bytes(4, "little") + size.to_bytes(4, "little")


@each_sample
@pytest.mark.parametrize("writer", ["gzip -c", "libdeflate-gzip -c", "pigz -Hc", "bgzip -c"])
def test_we_restore_other_programs_output(voraz, tmp_path, original, writer):
    (tmp_path / "file.gz").write_bytes(through(writer, original))
    voraz("verify", "file.gz")
    voraz("decompress", "file.gz")
    assert (tmp_path / "file").read_bytes() == original


def test_members_concatenate_and_zeros_may_follow(voraz):
    packed = gzip.compress(TEXT) + gzip.compress(b"") + voraz_gzip(voraz, NOISE) + bytes(10_240)
    assert voraz("decompress", "-c", "-", stdin=packed).stdout == TEXT + NOISE


@pytest.mark.parametrize("stored_name", [b"other", b"../other"])
def test_a_stored_name_never_decides_the_output(voraz, tmp_path, stored_name):
    plain = gzip.compress(b"data")
    folder = tmp_path / "folder"
    folder.mkdir()
    has_name = b"\x08"
    packed = plain[:3] + has_name + plain[4:10] + stored_name + b"\0" + plain[10:]
    (folder / "file.gz").write_bytes(packed)
    voraz("decompress", "folder/file.gz")
    assert (folder / "file").read_bytes() == b"data"
    assert {path.name for path in tmp_path.rglob("*")} == {"folder", "file", "file.gz"}


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda packed: packed[:5000], b"truncated"),
        (lambda packed: packed[:-1], b"truncated"),
        (lambda packed: packed[:-8] + bytes(4) + packed[-4:], b"CRC-32"),
        (lambda packed: packed[:-4] + bytes(4), b"length"),
        (lambda packed: packed + b"junk", b"not gzip"),
    ],
    ids=["cut", "cut-trailer", "checksum", "length", "junk"],
)
def test_damage_is_named_and_leaves_no_output(voraz, tmp_path, spoil, words):
    (tmp_path / "file.gz").write_bytes(spoil(gzip.compress(TEXT, 1)))
    for command in (["verify"], ["decompress", "--rm"]):
        message = voraz(*command, "file.gz", status=1).stderr
        assert b"file.gz" in message
        assert b"byte " in message
        assert words in message
    assert [path.name for path in tmp_path.iterdir()] == ["file.gz"]


def zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("file", content)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("name", "pack"),
    [
        ("zstd", lambda content: through("zstd -qc", content)),
        ("xz", lzma.compress),
        ("zip", zipped),
    ],
)
def test_other_formats_are_named(voraz, tmp_path, name, pack):
    (tmp_path / "file.gz").write_bytes(pack(b"data" * 100))
    for command in ("verify", "decompress"):
        message = voraz(command, "file.gz", status=1).stderr.decode()
        assert name in message.replace("gzip", "")
