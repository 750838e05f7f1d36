"""Huffman compression, prefix codes and shortest paths."""

import importlib
from typing import TYPE_CHECKING

from voraz import _native
from voraz._base import Base
from voraz._codec import compress, compress_bound, decompress, decompressed_size, recover
from voraz._files import open
from voraz._native import instruction_set
from voraz.errors import (
    BadInputError,
    DamagedError,
    DamageWarning,
    Error,
    FileError,
    ForeignError,
    InvalidArgumentError,
    LimitError,
    NotFoundError,
    OutputTooSmallError,
    SharedTensorsError,
    SumOverflowError,
    TruncatedError,
    UnsupportedError,
    WrongBaseError,
)

__version__ = _native.version()

__all__ = [
    "BadInputError",
    "Base",
    "DamageWarning",
    "DamagedError",
    "Error",
    "FileError",
    "ForeignError",
    "Graph",
    "InvalidArgumentError",
    "LimitError",
    "NotFoundError",
    "OutputTooSmallError",
    "PrefixCode",
    "SharedTensorsError",
    "SumOverflowError",
    "TruncatedError",
    "UnsupportedError",
    "WrongBaseError",
    "compress",
    "compress_bound",
    "decompress",
    "decompressed_size",
    "instruction_set",
    "open",
    "recover",
    "safe_open",
]

if TYPE_CHECKING:
    from voraz import numpy as numpy
    from voraz import torch as torch
    from voraz.codes import PrefixCode
    from voraz.paths import Graph
    from voraz.tensors import safe_open
else:
    # Loaded on first use, so that a program that only compresses does not wait for NumPy.
    _LAZY = {"Graph": "paths", "PrefixCode": "codes", "safe_open": "tensors"}

    def __getattr__(name: str) -> object:
        if name in ("numpy", "torch"):
            return importlib.import_module(f"voraz.{name}")
        if name not in _LAZY:
            raise AttributeError(f"module 'voraz' has no attribute {name!r}")
        return getattr(importlib.import_module(f"voraz.{_LAZY[name]}"), name)

    def __dir__() -> list[str]:
        return sorted([*globals(), *_LAZY])
