"""voraz.open."""

from __future__ import annotations

import builtins
import contextlib
import io
import os
from typing import IO, TYPE_CHECKING, Any, Literal, TypeAlias, overload

from voraz import _native
from voraz._append import Existing, existing_data
from voraz._base import base_for_output, native_base
from voraz._layout import Layout, overridden
from voraz._options import DEFAULT_LEVEL, Format, compress_options, decompress_options
from voraz._reader import Reader
from voraz._writer import Writer
from voraz.errors import InvalidArgumentError

if TYPE_CHECKING:
    from typing import TypedDict, Unpack

    from voraz._base import BaseLike
    from voraz._layout import DTypeLike

    File: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes] | IO[bytes]

    class _Options(TypedDict, total=False):
        dtype: DTypeLike
        shape: tuple[int, ...] | None
        format: Format | None
        level: int
        base: BaseLike | None
        threads: int
        max_size: int | None
        encoding: str | None
        errors: str | None
        newline: str | None


def _path_of(file: IO[bytes]) -> str | None:
    """A file object's name counts only if it leads to that very file."""
    with contextlib.suppress(AttributeError, OSError, TypeError, ValueError):
        path = os.fsdecode(file.name)
        if os.path.samestat(os.stat(path), os.fstat(file.fileno())):
            return path
    return None


def _format_to_write(
    asked: Format | None, path: str | None, existing: Existing | None, has_base: bool
) -> Format:
    if existing is None:
        return asked or ("gzip" if path and path.endswith((".gz", ".tgz")) else "vrz")
    if asked is None:
        return "vrz" if has_base and existing.format == "vrz1" else existing.format
    if (asked == "gzip") != (existing.format == "gzip"):
        raise InvalidArgumentError(
            f"cannot append {asked} data to {path or 'the file'}, which holds {existing.format}"
        )
    return asked


@overload
def open(file: File, mode: Literal["r", "rb"] = "rb", **options: Unpack[_Options]) -> Reader: ...
@overload
def open(
    file: File, mode: Literal["w", "wb", "a", "ab", "x", "xb"], **options: Unpack[_Options]
) -> Writer: ...
@overload
def open(
    file: File, mode: Literal["rt", "wt", "at", "xt"], **options: Unpack[_Options]
) -> io.TextIOWrapper: ...
def open(
    file: File,
    mode: str = "rb",
    *,
    dtype: DTypeLike = "auto",
    shape: tuple[int, ...] | None = None,
    format: Format | None = None,
    level: int = DEFAULT_LEVEL,
    base: BaseLike | None = None,
    threads: int = 1,
    max_size: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
) -> io.BufferedIOBase | io.TextIOWrapper:
    """Open a compressed file, by path or as a binary file object, as gzip.open does.

    `base` applies both ways, `max_size` to reading, and the other options of compress() to writing.
    The format is by default that of the data appended to, or else gzip for a name in .gz or .tgz.
    Closing the result leaves a file object open.
    """
    action, kind = mode[:1], mode[1:]
    if action not in ("r", "w", "a", "x") or kind not in ("", "b", "t"):
        raise InvalidArgumentError(f"invalid mode {mode!r}; use r, w, a or x, then b or t")
    if kind != "t" and (encoding, errors, newline) != (None, None, None):
        raise InvalidArgumentError("encoding, errors and newline apply only in text mode")
    # Every argument is checked before "w" can empty the file.
    layout = overridden(Layout(), dtype, shape)
    compress_options("vrz" if format is None else format, layout, threads, level, None)
    decompress_options(1, max_size, None)
    _native.instruction_set()  # fails if VORAZ_ISA names a set that cannot run
    if kind == "t":
        encoding = io.text_encoding(encoding)
        io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)

    path: str | None
    if isinstance(file, str | bytes | os.PathLike):
        given, path = None, os.fsdecode(file)
    elif hasattr(file, "read" if action == "r" else "write"):
        given, path = file, _path_of(file)
    else:
        raise TypeError(f"expected a path or a binary file object, not {type(file).__name__}")

    def opened() -> Any:
        return builtins.open(file, action + "b") if given is None else given  # type: ignore[arg-type]

    stream: Any
    if action == "r":
        native = native_base(base)
        stream = Reader(opened(), given is None, max_size, native)
    else:
        native = base_for_output(base, path)
        existing = existing_data(given, path) if action == "a" else None
        format = _format_to_write(format, path, existing, base is not None)
        encoder = _native.Encoder(compress_options(format, layout, threads, level, native))
        target = opened()
        if existing is not None and existing.padding:
            target.truncate(existing.end)
            target.seek(existing.end)
        stream = Writer(target, given is None, encoder)
    if kind != "t":
        return stream  # type: ignore[no-any-return]
    text = io.TextIOWrapper(stream, encoding, errors, newline)
    vars(text)["mode"] = mode
    return text
