"""Data that both the writer and the reader have."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, TypeAlias

from voraz import _native
from voraz._buffers import readable
from voraz.errors import InvalidArgumentError

if TYPE_CHECKING:
    from voraz._buffers import Buffer

    BaseLike: TypeAlias = "Base | str | os.PathLike[str] | Buffer"


class Base:
    """A file, folder or buffer, plain or .vrz, from which only the differences are stored.

    `base=` takes any of those directly. A Base saves reading their headers again for each call.
    """

    def __init__(self, source: str | os.PathLike[str] | Buffer) -> None:
        self._source: str | memoryview
        if isinstance(source, str | os.PathLike):
            os.stat(source)  # raises FileNotFoundError and its kin, with the name
            self._source = os.path.abspath(source)
            self._native = _native.Base.from_path(os.fsdecode(source))
        else:
            self._source = readable(source)[0]
            self._native = _native.Base.from_buffer(self._source)

    def __reduce__(self) -> tuple[Any, ...]:
        source = self._source
        return Base, (source if isinstance(source, str) else source.tobytes(),)


def as_base(base: BaseLike | None) -> Base | None:
    return base if base is None or isinstance(base, Base) else Base(base)


def native_base(base: BaseLike | None) -> _native.Base | None:
    opened = as_base(base)
    return None if opened is None else opened._native


def base_for_output(base: BaseLike | None, path: str | None) -> _native.Base | None:
    """The base with which to write a file. The file must not be a part of it."""
    native = native_base(base)
    if native is None or path is None:
        return native
    if os.path.exists(path) and any(os.path.samefile(path, file) for file in native.files()):
        raise InvalidArgumentError(f"{path} is part of the base, which must stay as it is")
    return native.for_input(path.removesuffix(".vrz"))
