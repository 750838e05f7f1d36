"""The file object with which voraz.open writes."""

from __future__ import annotations

import contextlib
import io
import os
import stat
import threading
from typing import IO, TYPE_CHECKING

from voraz import _native
from voraz._buffers import readable
from voraz._callers import BYPASSERS, REWINDERS, refuse
from voraz._reader import BLOCK_SIZE
from voraz.errors import FileError

if TYPE_CHECKING:
    from voraz._buffers import Buffer

# Bounds the compressed output that a large write holds in memory.
_WRITE_STEP = 16 * BLOCK_SIZE


class Writer(io.BufferedIOBase):
    """Writes one frame, which is complete only once it is closed."""

    mode = "wb"

    def __init__(self, file: IO[bytes], owned: bool, encoder: _native.Encoder) -> None:
        self._file = file
        self._owned = owned
        self._encoder = encoder
        self._lock = threading.RLock()
        self._position = 0
        self._intact = True
        self._watched_size: int | None = None

    @property
    def name(self) -> object:
        return self._file.name

    def fileno(self) -> int:
        """The descriptor of the compressed file, which is not for writing to."""
        refuse(BYPASSERS, "fileno")
        with self._lock:
            descriptor = self._file.fileno()
            # ndarray.tofile and its like do write to it. From here on, that is noticed.
            if self._watched_size is None and stat.S_ISREG(os.fstat(descriptor).st_mode):
                self._watched_size = self._file_size()
            return descriptor

    def writable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        self._check_open()
        return self._position

    def write(self, buffer: Buffer, /) -> int:
        with self._lock, readable(buffer)[0] as data:
            self._check_open()
            if not self._intact:
                raise FileError("an earlier write failed, so the file cannot be completed")
            self._intact = False
            for start in range(0, len(data), _WRITE_STEP):
                self._put(self._encoder.write(data[start : start + _WRITE_STEP]))
            self._intact = True
            self._position += len(data)
            return len(data)

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        """Move forward by writing zeros."""
        refuse(REWINDERS, "seek")
        with self._lock:
            target = offset + (self._position if whence == io.SEEK_CUR else 0)
            if whence not in (io.SEEK_SET, io.SEEK_CUR) or target < self._position:
                raise io.UnsupportedOperation("a file that is being written seeks only forwards")
            while self._position < target:
                self.write(bytes(min(target - self._position, BLOCK_SIZE)))
            return self.tell()

    def flush(self) -> None:
        """Flush the finished blocks. The last, partial one waits for close()."""
        self._check_open()
        if hasattr(self._file, "flush"):
            self._file.flush()

    def close(self) -> None:
        with self._lock, contextlib.ExitStack() as cleanup:
            if self.closed:
                return
            if self._owned:
                cleanup.callback(self._file.close)
            cleanup.callback(super().close)
            # A frame with a piece missing is left unfinished, so that readers refuse it.
            if self._intact:
                self._put(self._encoder.finish())

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")

    def _file_size(self) -> int:
        self.flush()
        return os.fstat(self._file.fileno()).st_size

    def _put(self, output: bytes) -> None:
        if self._watched_size is None:
            self._write_all(output)
        elif self._watched_size == self._file_size():
            self._write_all(output)
            self._watched_size = self._file_size()
        else:
            raise FileError("something wrote to fileno() and spoilt the file; use write() instead")

    def _write_all(self, output: bytes) -> None:
        while output:
            written: int | None = self._file.write(output)
            if written is None and not isinstance(self._file, io.RawIOBase):
                return  # a simple file object, which takes everything and reports nothing
            if not written:
                raise FileError("the file accepts no more bytes")
            output = output[written:]
