"""voraz.open."""

from __future__ import annotations

import builtins
import io
import os
from typing import IO, TYPE_CHECKING, Any, Literal, TypeAlias, overload

from voraz import _native
from voraz._buffers import element_named
from voraz._codec import Format, compress_options, decompress_options
from voraz._streams import BLOCK_SIZE, Reader, Writer
from voraz.errors import InvalidArgumentError

if TYPE_CHECKING:
    from typing import TypedDict, Unpack

    from voraz._buffers import DTypeLike

    File: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes] | IO[bytes]

    class _Options(TypedDict, total=False):
        dtype: DTypeLike
        format: Format
        threads: int
        max_size: int | None
        encoding: str | None
        errors: str | None
        newline: str | None


@overload
def open(
    file: File, mode: Literal["r", "rb"] = "rb", **options: Unpack[_Options]
) -> io.BufferedReader: ...
@overload
def open(
    file: File, mode: Literal["w", "wb", "a", "ab", "x", "xb"], **options: Unpack[_Options]
) -> io.BufferedIOBase: ...
@overload
def open(
    file: File, mode: Literal["rt", "wt", "at", "xt"], **options: Unpack[_Options]
) -> io.TextIOWrapper: ...
def open(
    file: File,
    mode: str = "rb",
    *,
    dtype: DTypeLike = "auto",
    format: Format = "vrz",
    threads: int = 1,
    max_size: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
) -> io.BufferedIOBase | io.TextIOWrapper:
    """Open a compressed file, by path or as a binary file object, as gzip.open does.

    `dtype`, `format` and `threads` apply to writing, and `max_size` to reading. Closing the
    result leaves a file object open.
    """
    action, kind = mode[:1], mode[1:]
    if action not in ("r", "w", "a", "x") or kind not in ("", "b", "t"):
        raise InvalidArgumentError(f"invalid mode {mode!r}; use r, w, a or x, then b or t")
    if kind != "t" and (encoding, errors, newline) != (None, None, None):
        raise InvalidArgumentError("encoding, errors and newline apply only in text mode")
    # Every argument is checked before "w" can empty the file.
    writing = compress_options(format, element_named(dtype), threads)
    reading = decompress_options(1, max_size)
    _native.instruction_set()  # fails if VORAZ_ISA names a set that cannot run
    if kind == "t":
        encoding = io.text_encoding(encoding)
        io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)

    if isinstance(file, str | bytes | os.PathLike):
        file, owned = builtins.open(file, action + "b"), True  # noqa: SIM115
    elif hasattr(file, "read" if action == "r" else "write"):
        owned = False
    else:
        raise TypeError(f"expected a path or a binary file object, not {type(file).__name__}")

    stream: Any
    if action == "r":
        stream = io.BufferedReader(Reader(file, owned, reading, max_size), BLOCK_SIZE)
    else:
        stream = Writer(file, owned, writing)
    return io.TextIOWrapper(stream, encoding, errors, newline) if kind == "t" else stream
