"""Whole buffers."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, overload

from voraz import _native
from voraz._arguments import unsigned
from voraz._base import native_base
from voraz._buffers import readable, writable
from voraz._layout import Layout, overridden
from voraz._options import DEFAULT_LEVEL, Format, compress_options, decompress_options

if TYPE_CHECKING:
    from typing import TypedDict, Unpack

    from voraz._base import BaseLike
    from voraz._buffers import Buffer
    from voraz._layout import DTypeLike

    class _Compressing(TypedDict, total=False):
        dtype: DTypeLike | None
        shape: tuple[int, ...] | None
        format: Format
        level: int
        base: BaseLike | None
        threads: int

    class _Restoring(TypedDict, total=False):
        base: BaseLike | None
        max_size: int | None
        threads: int


@overload
def compress(buffer: Buffer, *, out: None = None, **options: Unpack[_Compressing]) -> bytes: ...
@overload
def compress(buffer: Buffer, *, out: Buffer, **options: Unpack[_Compressing]) -> int: ...
def compress(
    buffer: Buffer,
    *,
    out: Buffer | None = None,
    dtype: DTypeLike | None = None,
    shape: tuple[int, ...] | None = None,
    format: Format = "vrz",
    level: int = DEFAULT_LEVEL,
    base: BaseLike | None = None,
    threads: int = 1,
) -> bytes | int:
    """Compress the bytes of a buffer, NumPy array or PyTorch tensor, taken in C order.

    With `out`, write there and return the size. `dtype` and `shape` override the array's own, and
    affect only size and speed. `level` runs from 1, the fastest, to 9. With `base`, only the
    differences from it are stored, and restoring needs it too. `threads=0` uses every core.
    """
    data, layout = readable(buffer)
    with data:
        layout = overridden(layout, dtype, shape)
        options = compress_options(format, layout, threads, level, native_base(base))
        if out is None:
            return _native.compress(data, options)
        with writable(out) as room:
            return _native.compress_into(data, room, options)


@overload
def decompress(buffer: Buffer, *, out: None = None, **options: Unpack[_Restoring]) -> bytes: ...
@overload
def decompress(buffer: Buffer, *, out: Buffer, **options: Unpack[_Restoring]) -> int: ...
def decompress(
    buffer: Buffer,
    *,
    out: Buffer | None = None,
    base: BaseLike | None = None,
    max_size: int | None = None,
    threads: int = 1,
) -> bytes | int:
    """Restore .vrz or gzip data.

    With `out`, write there and return the size. Raises LimitError rather than restore more than
    `max_size` bytes. `threads=0` uses every core.
    """
    options = decompress_options(threads, max_size, native_base(base))
    with readable(buffer)[0] as data:
        if out is None:
            return _native.decompress(data, options)
        with writable(out) as room:
            return _native.decompress_into(data, room, options)


def compress_bound(size: int, *, format: Format = "vrz", base: BaseLike | None = None) -> int:
    """A size of `out` with which compressing `size` bytes cannot run out of room."""
    options = compress_options(format, Layout(), 1, DEFAULT_LEVEL, native_base(base))
    return _native.compress_bound(unsigned("size", size, 63), options)


def decompressed_size(buffer: Buffer, *, max_size: int | None = None) -> int:
    """The size of the restored data. gzip does not record it, and is decoded to find out."""
    with readable(buffer)[0] as data:
        return _native.decompressed_size(data, decompress_options(1, max_size, None))


class LostRange(NamedTuple):
    """Zeros stand in for these bytes. Unless `size_is_known`, more may be missing here."""

    offset: int
    size: int
    size_is_known: bool
    tensors: list[str]


class Recovery(NamedTuple):
    """`lost` is empty only if `data` is complete. `warnings` says what was wrong."""

    data: bytes
    lost: list[LostRange]
    warnings: list[str]


def recover(
    buffer: Buffer, *, base: BaseLike | None = None, max_size: int | None = None, threads: int = 1
) -> Recovery:
    """Restore every intact block of damaged data at its offset, and gzip up to its first fault."""
    options = decompress_options(threads, max_size, native_base(base))
    with readable(buffer)[0] as data:
        restored, lost, warnings = _native.recover(data, options)
    return Recovery(restored, [LostRange(*each) for each in lost], warnings)
