"""The numcodecs codec "voraz", which also serves Zarr v2 arrays. Found by its entry point."""

from typing import Any

import numpy as np
from numcodecs.abc import Codec

from voraz._buffers import writable
from voraz._codec import compress, compress_options, decompress
from voraz.errors import InvalidArgumentError

__all__ = ["Voraz"]


def _in_memory_order(buffer: Any) -> Any:
    """numcodecs takes a Fortran-order array as it lies."""
    array = buffer if isinstance(buffer, np.ndarray) else None
    return array.T if array is not None and array.flags.f_contiguous else buffer


class Voraz(Codec):  # type: ignore[misc]
    """The element type is that of each array, unless `dtype` names one, such as "bf16"."""

    codec_id = "voraz"

    def __init__(self, dtype: str | None = None) -> None:
        if dtype is not None:
            compress_options("vrz", dtype, 1)  # refuses an unknown name
        self.dtype = dtype

    def encode(self, buf: Any) -> bytes:
        return compress(_in_memory_order(buf), dtype=self.dtype)

    def decode(self, buf: Any, out: Any = None) -> Any:
        if out is None:
            return decompress(buf)
        with writable(_in_memory_order(out)) as room:
            size = decompress(buf, out=room)
            if size != len(room):
                raise InvalidArgumentError(f"the data has {size} bytes, but out has {len(room)}")
        return out
