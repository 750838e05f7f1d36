"""Whole buffers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, overload

from voraz import _native
from voraz._arguments import choice, unsigned
from voraz._buffers import element_named, readable, writable

if TYPE_CHECKING:
    from voraz._buffers import Buffer, DTypeLike

Format = Literal["vrz", "gzip"]
_NO_LIMIT = 2**64 - 1


def compress_options(format: Format, element: str, threads: int) -> _native.CompressOptions:
    return _native.CompressOptions(
        choice("format", format, _native.Format), element, unsigned("threads", threads)
    )


def decompress_options(threads: int, max_size: int | None) -> _native.DecompressOptions:
    limit = _NO_LIMIT if max_size is None else unsigned("max_size", max_size, 64)
    return _native.DecompressOptions(unsigned("threads", threads), limit)


@overload
def compress(
    buffer: Buffer,
    *,
    out: None = None,
    dtype: DTypeLike | None = None,
    format: Format = "vrz",
    threads: int = 1,
) -> bytes: ...
@overload
def compress(
    buffer: Buffer,
    *,
    out: Buffer,
    dtype: DTypeLike | None = None,
    format: Format = "vrz",
    threads: int = 1,
) -> int: ...
def compress(
    buffer: Buffer,
    *,
    out: Buffer | None = None,
    dtype: DTypeLike | None = None,
    format: Format = "vrz",
    threads: int = 1,
) -> bytes | int:
    """Compress the bytes of a buffer or NumPy array, taken in C order.

    With `out`, write there and return the size. `dtype` overrides the element type, which
    affects only size and speed. `threads=0` uses every core.
    """
    data, element = readable(buffer)
    with data:
        element = element if dtype is None else element_named(dtype)
        options = compress_options(format, element, threads)
        if out is None:
            return _native.compress(data, options)
        with writable(out) as room:
            return _native.compress_into(data, room, options)


@overload
def decompress(
    buffer: Buffer, *, out: None = None, max_size: int | None = None, threads: int = 1
) -> bytes: ...
@overload
def decompress(
    buffer: Buffer, *, out: Buffer, max_size: int | None = None, threads: int = 1
) -> int: ...
def decompress(
    buffer: Buffer, *, out: Buffer | None = None, max_size: int | None = None, threads: int = 1
) -> bytes | int:
    """Restore .vrz or gzip data.

    With `out`, write there and return the size. Raises LimitError rather than restore more than
    `max_size` bytes. `threads=0` uses every core.
    """
    options = decompress_options(threads, max_size)
    with readable(buffer)[0] as data:
        if out is None:
            return _native.decompress(data, options)
        with writable(out) as room:
            return _native.decompress_into(data, room, options)


def compress_bound(size: int, *, format: Format = "vrz") -> int:
    """A size of `out` with which compressing `size` bytes cannot run out of room."""
    return _native.compress_bound(
        unsigned("size", size, 63), choice("format", format, _native.Format)
    )


def decompressed_size(buffer: Buffer, *, max_size: int | None = None) -> int:
    """The size of the restored data. gzip does not record it, and is decoded to find out."""
    with readable(buffer)[0] as data:
        return _native.decompressed_size(data, decompress_options(1, max_size))
