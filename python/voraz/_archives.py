"""Opening the index of .vrz data, and saying which file is at fault."""

import contextlib
import io
import sys
import warnings
from collections.abc import Iterator
from typing import IO

from voraz import _native
from voraz.errors import DamageWarning, Error


def archive_in(file: IO[bytes], start: int, base: _native.Base | None) -> _native.Archive:
    """The data from `start` to the end of the file. Using it moves the file's position."""

    def read_at(offset: int, size: int) -> bytes:
        file.seek(start + offset)
        return file.read(size)

    file.seek(0, io.SEEK_END)
    return _native.Archive(read_at, file.tell() - start, base)


def warn_of_damage(archive: _native.Archive, name: object) -> None:
    """The warnings point at the first caller outside the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == "voraz":
        level, frame = level + 1, frame.f_back
    for warning in archive.warnings():
        warnings.warn(f"{name}: {warning}", DamageWarning, stacklevel=level)


@contextlib.contextmanager
def naming(name: object) -> Iterator[None]:
    """Puts a file's name before the message of any error that lacks it."""
    try:
        yield
    except Error as error:
        if not str(error).startswith(f"{name}: "):
            error.args = (f"{name}: {error}",)
        raise
