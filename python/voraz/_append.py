"""What a file already holds, so that whatever is appended to it can be read back."""

import contextlib
import io
import os
from typing import IO, NamedTuple

from voraz import _native
from voraz._archives import archive_in, naming
from voraz._codec import compress
from voraz._options import Format, decompress_options
from voraz._reader import BLOCK_SIZE
from voraz.errors import DamagedError

_GZIP_MAGIC = b"\x1f\x8b"
# One more than ends an empty gzip member, which has the most.
_GZIP_PADDING = bytes(10)


class Existing(NamedTuple):
    format: Format
    end: int  # of the last frame or member
    padding: int  # the zeros after it, which would hide a further one


def _gzip(file: IO[bytes], size: int) -> Existing:
    """Only decoding shows whether gzip data is whole. An empty member stands in for the new one."""
    following = io.BytesIO(compress(b"", format="gzip"))
    file.seek(max(size - len(_GZIP_PADDING), 0))
    if file.read() == _GZIP_PADDING:
        raise DamagedError("the file ends in zeros, after which gzip would read nothing")
    file.seek(0)
    decoder = _native.Decoder(
        lambda count: file.read(count) or following.read(count), decompress_options(1, None, None)
    )
    room = bytearray(BLOCK_SIZE)
    while decoder.read_into(room):
        pass
    return Existing("gzip", size, 0)


def _examine(file: IO[bytes]) -> Existing | None:
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    if size == 0:
        return None
    if file.read(len(_GZIP_MAGIC)) == _GZIP_MAGIC:
        return _gzip(file, size)
    archive = archive_in(file, 0, None)
    if archive.warnings():
        raise DamagedError(archive.warnings()[0])
    format: Format = "vrz1" if archive.format_version() == 1 else "vrz"
    return Existing(format, size - archive.padding(), archive.padding())


def _can_examine(file: IO[bytes]) -> bool:
    with contextlib.suppress(AttributeError, OSError):
        return file.readable() and file.seekable()
    return False


def existing_data(file: IO[bytes] | None, path: str | None) -> Existing | None:
    """None for a new or empty file, and for a pipe. Raises unless the data is ours and whole."""
    with naming(f"cannot append to {path or 'the file'}"):
        if file is not None and _can_examine(file):
            try:
                return _examine(file)
            finally:
                file.seek(0, io.SEEK_END)
        if path is None or not os.path.isfile(path):
            return None
        if isinstance(file, io.IOBase):
            file.flush()
        with open(path, "rb") as readable:
            return _examine(readable)
