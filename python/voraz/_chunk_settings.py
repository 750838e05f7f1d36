"""The settings that the Zarr and numcodecs codecs share, and how a store records them.

Release 1.0 refuses any key but "dtype". So the format "vrz1" is recorded just as 1.0 would, and
such a record means "vrz1": a store that 1.0 can read stays one, whoever writes to it next.
"""

import os
from typing import Any

from voraz._base import Base
from voraz._layout import Layout
from voraz._options import DEFAULT_LEVEL, Format, compress_options
from voraz.errors import InvalidArgumentError


def checked_base(dtype: str | None, format: Format, level: int, base: str | None) -> Base | None:
    """Refuses settings that the first chunk would fail on, and opens the base."""
    opened = None if base is None else Base(base)
    native = None if opened is None else opened._native
    compress_options(format, Layout("auto" if dtype is None else dtype), 1, level, native)
    return opened


def base_path(base: str | os.PathLike[str] | None) -> str | None:
    if base is not None and not isinstance(base, str | os.PathLike):
        raise InvalidArgumentError("a codec's base must be a path, which the store can record")
    return None if base is None else os.fspath(base)


def to_record(format: Format, level: int, base: str | None) -> dict[str, Any]:
    """All but "dtype"."""
    if format == "vrz1":
        return {}
    record: dict[str, Any] = {"format": format}
    if level != DEFAULT_LEVEL:
        record["level"] = int(level)
    if base is not None:
        record["base"] = base
    return record


def from_record(record: dict[str, Any]) -> dict[str, Any]:
    """The codec's arguments."""
    return record if record.keys() - {"dtype"} else {**record, "format": "vrz1"}
