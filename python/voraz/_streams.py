"""The file objects behind voraz.open."""

from __future__ import annotations

import contextlib
import io
import threading
from typing import IO, TYPE_CHECKING

from voraz import _native
from voraz._buffers import readable, writable
from voraz.errors import FileError, ForeignError, InvalidArgumentError, LimitError

if TYPE_CHECKING:
    from voraz._buffers import Buffer

# That of the .vrz format. Reads that keep to its multiples decode no block twice.
BLOCK_SIZE = 512 << 10
# Bounds the compressed output that a large write holds in memory.
_WRITE_STEP = 16 * BLOCK_SIZE
_END = 2**63


class _Stream(io.IOBase):
    """A position in the restored data, over a file of compressed data."""

    def __init__(self, file: IO[bytes], owned: bool) -> None:
        self._file = file
        self._owned = owned
        self._position = 0

    @property
    def name(self) -> object:
        return self._file.name

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        self._check_open()
        return self._position

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")


class Reader(_Stream, io.RawIOBase):
    """Decodes in order until the first seek, and from then on by the index, if there is one."""

    def __init__(
        self, file: IO[bytes], owned: bool, options: _native.DecompressOptions, max_size: int | None
    ) -> None:
        super().__init__(file, owned)
        self._options = options
        self._max_size = max_size
        self._start: int | None = None
        with contextlib.suppress(AttributeError, OSError):
            self._start = file.tell() if file.seekable() else None
        self._decoder = _native.Decoder(file.read, options)
        self._archive: _native.Archive | None = None
        self._may_have_index = self._start is not None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Buffer, /) -> int:
        self._check_open()
        with writable(buffer) as room:
            # Stop at a block's end, so that the next read starts on a block.
            end = self._position + len(room)
            whole = end - end % BLOCK_SIZE - self._position
            size = whole if whole > 0 else len(room)
            if self._archive is None:
                size = self._decoder.read_into(room[:size])
            else:
                size = min(size, self._archive.size() - self._position)
                self._archive.read_into(self._position, room[:size], 1)
        self._position += size
        return size

    def readall(self) -> bytes:
        return b"".join(iter(lambda: self.read(BLOCK_SIZE), b""))

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        self._check_open()
        if whence not in (io.SEEK_SET, io.SEEK_CUR, io.SEEK_END):
            raise InvalidArgumentError(f"invalid whence {whence}")
        if whence == io.SEEK_CUR:
            offset += self._position
        elif whence == io.SEEK_END:
            self._move_to(_END)
            offset += self._position
        self._move_to(max(offset, 0))
        return self._position

    def close(self) -> None:
        super().close()
        if self._owned:
            self._file.close()

    def _move_to(self, target: int) -> None:
        if target == self._position:
            return
        if self._may_have_index:
            self._read_index()
        if self._archive is not None:
            self._position = min(target, self._archive.size())
            return
        if target < self._position:
            if self._start is None:
                raise io.UnsupportedOperation("cannot seek backwards in a pipe")
            self._file.seek(self._start)
            self._decoder = _native.Decoder(self._file.read, self._options)
            self._position = 0
        while self._position < target and self.read(min(target - self._position, BLOCK_SIZE)):
            pass

    def _read_index(self) -> None:
        file, start = self._file, self._start or 0

        def read_at(offset: int, size: int) -> bytes:
            file.seek(start + offset)
            return file.read(size)

        resume = file.tell()
        try:
            file.seek(0, io.SEEK_END)
            archive = _native.Archive(read_at, file.tell() - start)
        except ForeignError:  # gzip, or else the decoder will say what it is
            pass
        else:
            if self._max_size is not None and archive.size() > self._max_size:
                raise LimitError(f"the restored data exceeds the limit of {self._max_size} bytes")
            self._archive = archive
        finally:
            file.seek(resume)
        self._may_have_index = False


class Writer(_Stream, io.BufferedIOBase):
    """Writes one frame, which is complete only once it is closed."""

    def __init__(self, file: IO[bytes], owned: bool, options: _native.CompressOptions) -> None:
        super().__init__(file, owned)
        self._lock = threading.RLock()
        self._intact = False
        self._encoder = _native.Encoder(options)
        self._intact = True

    def writable(self) -> bool:
        return True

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

    def _put(self, output: bytes) -> None:
        while output:
            written: int | None = self._file.write(output)
            if written is None and not isinstance(self._file, io.RawIOBase):
                return  # a simple file object, which takes everything and reports nothing
            if not written:
                raise FileError("the file accepts no more bytes")
            output = output[written:]
