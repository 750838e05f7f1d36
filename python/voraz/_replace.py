"""Writes a file all or nothing."""

import contextlib
import os
import secrets
import stat
from collections.abc import Iterator
from typing import IO

from voraz.errors import InvalidArgumentError


def _sync_folder(folder: str) -> None:
    with contextlib.suppress(OSError):  # some file systems cannot
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextlib.contextmanager
def replacing(path: str) -> Iterator[IO[bytes]]:
    """A new file that takes the name, and the old file's permissions, once it is on the disk."""
    old = os.stat(path) if os.path.exists(path) else None
    if old is not None and not stat.S_ISREG(old.st_mode):
        raise InvalidArgumentError(f"{path} is not a regular file")
    folder = os.path.dirname(path) or "."
    temporary = os.path.join(folder, f".voraz-{secrets.token_hex(8)}")
    mode = 0o666 if old is None else old.st_mode & 0o777
    try:
        descriptor = os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    try:
        with open(descriptor, "wb") as file:
            if old is not None:
                with contextlib.suppress(OSError):  # the umask has narrowed them
                    os.fchmod(descriptor, mode)
            yield file
            file.flush()
            os.fsync(descriptor)
        os.replace(temporary, path)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(temporary)
        raise
    _sync_folder(folder)
