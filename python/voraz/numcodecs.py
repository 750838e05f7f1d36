"""The numcodecs codec "voraz", which also serves Zarr v2 arrays. Found by its entry point."""

import os
from typing import Any, Self

import numpy as np
from numcodecs.abc import Codec

from voraz._base import Base
from voraz._buffers import writable
from voraz._chunk_settings import base_path, checked_base, from_record, to_record
from voraz._codec import compress, decompress
from voraz._options import DEFAULT_LEVEL, Format
from voraz.errors import InvalidArgumentError

__all__ = ["Voraz"]


def _in_memory_order(buffer: Any) -> Any:
    """numcodecs takes any Fortran-order buffer as it lies."""
    if isinstance(buffer, np.ndarray):
        return buffer if buffer.flags.c_contiguous or not buffer.flags.f_contiguous else buffer.T
    try:
        view = memoryview(buffer)
    except (TypeError, ValueError):  # a tensor, say, which compress() takes or refuses
        return buffer
    return buffer if view.c_contiguous or not view.f_contiguous else np.asarray(view).T


class Voraz(Codec):  # type: ignore[misc]
    """The element type is that of each array, unless `dtype` names one, such as "bf16".

    `base` is the path of a file against which every chunk is coded.
    """

    codec_id = "voraz"
    # For a codec that release 1.0 pickled.
    format: Format = "vrz1"
    level = DEFAULT_LEVEL
    base: str | None = None
    _opened_base: Base | None = None

    def __init__(
        self,
        dtype: str | None = None,
        *,
        format: Format = "vrz",
        level: int = DEFAULT_LEVEL,
        base: str | os.PathLike[str] | None = None,
    ) -> None:
        self.dtype = dtype
        self.format = format
        self.level = level
        self.base = base_path(base)
        self._opened_base = checked_base(dtype, format, level, self.base)

    def get_config(self) -> dict[str, Any]:
        record = to_record(self.format, self.level, self.base)
        return {"id": self.codec_id, "dtype": self.dtype, **record}

    @classmethod
    def from_config(cls, config: dict[str, Any]) -> Self:
        # Every record has "dtype", so an empty one is a person's, who wants the defaults.
        return cls(**from_record(config)) if config else cls()

    def encode(self, buf: Any) -> bytes:
        return compress(
            _in_memory_order(buf),
            dtype=self.dtype,
            format=self.format,
            level=self.level,
            base=self._opened_base,
        )

    def decode(self, buf: Any, out: Any = None) -> Any:
        if out is None:
            return decompress(buf, base=self._opened_base)
        with writable(_in_memory_order(out)) as room:
            size = decompress(buf, out=room, base=self._opened_base)
            if size != len(room):
                raise InvalidArgumentError(f"the data has {size} bytes, but out has {len(room)}")
        return out
