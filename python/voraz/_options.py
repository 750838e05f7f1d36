"""Checked options in the library's form."""

import operator
from typing import Literal

from voraz import _native
from voraz._arguments import choice, unsigned
from voraz._layout import Layout
from voraz.errors import InvalidArgumentError

Format = Literal["vrz", "vrz1", "gzip"]
DEFAULT_LEVEL = _native.DEFAULT_LEVEL
_NO_LIMIT = 2**64 - 1


def compress_options(
    format: Format, layout: Layout, threads: int, level: int, base: _native.Base | None
) -> _native.CompressOptions:
    chosen = choice("format", format, _native.Format)
    level = operator.index(level)
    if not 1 <= level <= 9:
        raise InvalidArgumentError(f"level must be from 1 to 9, not {level}")
    if base is not None and format != "vrz":
        raise InvalidArgumentError(f"the format {format!r} cannot have a base")
    shape = [unsigned("an extent of shape", extent, 63) for extent in layout.shape]
    return _native.CompressOptions(
        chosen, layout.element, shape, layout.fields, unsigned("threads", threads), level, base
    )


def decompress_options(
    threads: int, max_size: int | None, base: _native.Base | None
) -> _native.DecompressOptions:
    limit = _NO_LIMIT if max_size is None else unsigned("max_size", max_size, 64)
    return _native.DecompressOptions(unsigned("threads", threads), limit, base)
