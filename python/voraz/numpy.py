"""Compressed safetensors files of NumPy arrays. Follows safetensors.numpy."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from voraz._options import DEFAULT_LEVEL, Format
from voraz._save import Pending, safetensors_type, save
from voraz.tensors import safe_open

if TYPE_CHECKING:
    from voraz._base import BaseLike

__all__ = ["load_file", "save_file"]


def _pending(name: str, value: object) -> Pending:
    if not isinstance(value, np.ndarray | np.generic) or isinstance(value, np.ma.MaskedArray):
        raise TypeError(f"{name!r} must be a plain NumPy array, not {type(value).__name__}")
    array = np.asarray(value)
    return Pending(
        safetensors_type(name, array.dtype.name),
        array.shape,
        array.nbytes,
        array.itemsize,
        lambda: array.astype(array.dtype.newbyteorder("<"), copy=False),
    )


def save_file(
    tensor_dict: Mapping[str, NDArray[Any]],
    filename: str | os.PathLike[str],
    metadata: Mapping[str, str] | None = None,
    *,
    format: Format = "vrz",
    level: int = DEFAULT_LEVEL,
    base: BaseLike | None = None,
    threads: int = 0,
) -> None:
    """Write a .vrz file that restores to a safetensors file. A failure leaves the old file."""
    pending = {name: _pending(name, array) for name, array in tensor_dict.items()}
    save(pending, filename, metadata, format, level, base, threads)


def load_file(
    filename: str | os.PathLike[str], *, base: BaseLike | None = None, threads: int = 0
) -> dict[str, NDArray[Any]]:
    """Every array of a compressed safetensors, .npy or GGUF file, decoded on all cores."""
    with safe_open(filename, base=base, threads=threads) as file:
        return file.get_tensors()
