"""The file object with which voraz.open reads."""

from __future__ import annotations

import contextlib
import io
from typing import IO, TYPE_CHECKING, TypeVar

from voraz import _native
from voraz._archives import archive_in, warn_of_damage
from voraz._buffers import writable
from voraz._callers import BYPASSERS, refuse
from voraz._options import decompress_options
from voraz.errors import DamagedError, Error, ForeignError, InvalidArgumentError, LimitError

if TYPE_CHECKING:
    from voraz._buffers import Buffer

# That of the .vrz format. Reads that keep to its multiples decode no block twice.
BLOCK_SIZE = 512 << 10
_END = 2**63

_Result = TypeVar("_Result", bytes, int)


class _Restored(io.RawIOBase):
    """Decodes in order until the first seek, and from then on by the index, if there is one.

    A read that fails sets `failure` and looks like the end of the data. If it raised, the buffered
    reader above it would drop what it had gathered.
    """

    def __init__(self, file: IO[bytes], max_size: int | None, base: _native.Base | None) -> None:
        self.failure: Error | None = None
        self._file = file
        self._max_size = max_size
        self._base = base
        self._position = 0
        self._start: int | None = None
        with contextlib.suppress(AttributeError, OSError):
            self._start = file.tell() if file.seekable() else None
        self._decoder = self._new_decoder()
        self._archive: _native.Archive | None = None
        self._may_have_index = self._start is not None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def readinto(self, buffer: Buffer, /) -> int:
        try:
            with writable(buffer) as room:
                size = self._read_some(room)
        except Error as error:
            self.failure = error
            return 0
        self.failure = None
        return size

    def readall(self) -> bytes:
        return b"".join(iter(lambda: self.read(BLOCK_SIZE), b""))

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        if whence not in (io.SEEK_SET, io.SEEK_CUR, io.SEEK_END):
            raise InvalidArgumentError(f"invalid whence {whence}")
        if whence == io.SEEK_CUR:
            offset += self._position
        elif whence == io.SEEK_END:
            self._move_to(_END)
            offset += self._position
        self._move_to(max(offset, 0))
        return self._position

    def _new_decoder(self) -> _native.Decoder:
        return _native.Decoder(self._file.read, decompress_options(1, self._max_size, self._base))

    def _read_some(self, room: memoryview) -> int:
        # Stop at a block's end, so that the next read starts on a block.
        end = self._position + len(room)
        whole = end - end % BLOCK_SIZE - self._position
        size = whole if whole > 0 else len(room)
        if self._archive is None:
            size = self._decoder.read_into(room[:size])
        else:
            size = min(size, self._archive.size() - self._position)
            size = self._read_by_index(self._archive, room[:size])
        self._position += size
        return size

    def _read_by_index(self, archive: _native.Archive, room: memoryview) -> int:
        """Asks for less and less, until the range stops short of any damage."""
        try:
            archive.read_into(self._position, room, 1)
        except DamagedError:
            if len(room) <= 1:
                raise
        else:
            return len(room)
        return self._read_by_index(archive, room[: len(room) // 2])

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
            self._decoder = self._new_decoder()
            self._position = 0
        skipped = memoryview(bytearray(BLOCK_SIZE))
        while self._position < target and self._read_some(skipped[: target - self._position]):
            pass

    def _read_index(self) -> None:
        resume = self._file.tell()
        try:
            archive = archive_in(self._file, self._start or 0, self._base)
        except ForeignError:  # gzip, or else the decoder will say what it is
            pass
        else:
            if self._max_size is not None and archive.size() > self._max_size:
                raise LimitError(f"the restored data exceeds the limit of {self._max_size} bytes")
            warn_of_damage(archive, getattr(self._file, "name", "the file"))
            self._archive = archive
        finally:
            self._file.seek(resume)
        self._may_have_index = False


class _Unbuffered(io.RawIOBase):
    """A reader as its `raw` and detach() give it."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def readinto(self, buffer: Buffer, /) -> int:
        return self._reader.readinto1(buffer)

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        return self._reader.seek(offset, whence)

    def close(self) -> None:
        super().close()
        self._reader.close()

    def __del__(self) -> None:
        """Leaves the reader open, as it may have other users."""


class Reader(io.BufferedIOBase):
    """Delivers all that was decoded before a failure, and raises on the next call, close included.

    It is no io.BufferedReader, because NumPy would read one of those through its fileno().
    """

    mode = "rb"

    def __init__(
        self, file: IO[bytes], owned: bool, max_size: int | None, base: _native.Base | None
    ) -> None:
        self._file = file
        self._owned = owned
        self._restored = _Restored(file, max_size, base)
        self._buffer = io.BufferedReader(self._restored, BLOCK_SIZE)
        self._raised: Error | None = None

    @property
    def raw(self) -> io.RawIOBase:
        return _Unbuffered(self)

    @property
    def name(self) -> object:
        return self._file.name

    def detach(self) -> io.RawIOBase:
        return _Unbuffered(self)

    def fileno(self) -> int:
        """The descriptor of the compressed file."""
        refuse(BYPASSERS, "fileno")
        return self._file.fileno()

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._buffer.tell()

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        self._forget_failure()
        return self._buffer.seek(offset, whence)

    def read(self, size: int | None = -1, /) -> bytes:
        data = self._buffer.read(size)
        if not data or size is None or size < 0:
            self._raise_failure(data)
        return data

    def read1(self, size: int = -1, /) -> bytes:
        return self._checked(self._buffer.read1(size))

    def peek(self, size: int = 0, /) -> bytes:
        return self._checked(self._buffer.peek(size))

    def readline(self, size: int | None = -1, /) -> bytes:
        return self._buffer.readline(size) or self._checked(b"")

    def readinto(self, buffer: Buffer, /) -> int:
        with writable(buffer) as room:
            return self._checked(self._buffer.readinto(room))

    def readinto1(self, buffer: Buffer, /) -> int:
        with writable(buffer) as room:
            return self._checked(self._buffer.readinto1(room))

    def close(self) -> None:
        with contextlib.ExitStack() as cleanup:
            if self._owned:
                cleanup.callback(self._file.close)
            cleanup.callback(super().close)
            self._buffer.close()
            self._forget_failure()

    def _checked(self, result: _Result) -> _Result:
        if not result:
            self._raise_failure()
        return result

    def _raise_failure(self, partial: bytes = b"") -> None:
        failure = self._restored.failure
        if failure is not None:
            self._raised = failure
            failure.partial = partial
            raise failure

    def _forget_failure(self) -> None:
        """Raises it first, if the caller has had no more than a short read."""
        failure, self._restored.failure = self._restored.failure, None
        if failure is not None and failure is not self._raised:
            raise failure
