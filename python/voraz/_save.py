"""Writes tensors as a compressed safetensors file."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from voraz import _native
from voraz._base import base_for_output
from voraz._layout import Layout
from voraz._options import Format, compress_options
from voraz._replace import replacing
from voraz._tensor_types import DTYPES
from voraz._writer import Writer
from voraz.errors import InvalidArgumentError

if TYPE_CHECKING:
    from voraz._base import BaseLike

_METADATA = "__metadata__"
_TYPES = {dtype.name: type for type, dtype in DTYPES.items()}


class Pending(NamedTuple):
    """A tensor to save. `data` may copy it, and is called when its turn comes."""

    type: str
    shape: tuple[int, ...]
    size: int
    alignment: int
    data: Callable[[], Any]


def safetensors_type(tensor: str, dtype: str) -> str:
    if dtype not in _TYPES:
        raise InvalidArgumentError(f"{tensor!r} has the type {dtype}, which safetensors lacks")
    return _TYPES[dtype]


def _header(tensors: Mapping[str, Pending], metadata: Mapping[str, str] | None) -> bytes:
    fields: dict[str, Any] = {} if metadata is None else {_METADATA: dict(metadata)}
    end = 0
    for name, tensor in tensors.items():
        offsets = [end, end := end + tensor.size]
        fields[name] = {"dtype": tensor.type, "shape": tensor.shape, "data_offsets": offsets}
    text = json.dumps(fields, ensure_ascii=False, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 8)
    return len(text).to_bytes(8, "little") + text


def save(
    tensors: Mapping[str, Pending],
    filename: str | os.PathLike[str],
    metadata: Mapping[str, str] | None,
    format: Format,
    level: int,
    base: BaseLike | None,
    threads: int,
) -> None:
    for text in (*tensors, *(metadata or {}), *(metadata or {}).values()):
        if not isinstance(text, str):
            raise TypeError(f"names and metadata must be strings, and {text!r} is not")
    if _METADATA in tensors:
        raise InvalidArgumentError(f"safetensors reserves the name {_METADATA!r}")
    if format == "gzip":
        raise InvalidArgumentError("tensors cannot be read from gzip; use 'vrz' or 'vrz1'")
    path = os.fsdecode(filename)
    options = compress_options(format, Layout(), threads, level, base_for_output(base, path))
    # The widest types come first, which aligns every tensor without padding.
    ordered = dict(sorted(tensors.items(), key=lambda item: (-item[1].alignment, item[0])))
    header = _header(ordered, metadata)
    with replacing(path) as file, Writer(file, False, _native.Encoder(options)) as writer:
        writer.write(header)
        for name, tensor in ordered.items():
            if writer.write(tensor.data()) != tensor.size:
                raise InvalidArgumentError(f"{name!r} changed size while it was being saved")
