"""Single tensors from a compressed safetensors, .npy or GGUF file."""

import ast
import math
import os
from typing import Any, NamedTuple, Self

import ml_dtypes
import numpy as np
from numpy.lib.format import descr_to_dtype
from numpy.typing import NDArray

from voraz import _native
from voraz._arguments import unsigned
from voraz._buffers import writable
from voraz.errors import ForeignError, InvalidArgumentError, NotFoundError

__all__ = ["TensorSlice", "safe_open"]

# safetensors and GGUF use the same names.
_DTYPES: dict[str, Any] = {
    "BOOL": "?",
    "C64": "<c8",
    "BF16": ml_dtypes.bfloat16,
    "F8_E4M3": ml_dtypes.float8_e4m3fn,
    "F8_E4M3FNUZ": ml_dtypes.float8_e4m3fnuz,
    "F8_E5M2": ml_dtypes.float8_e5m2,
    "F8_E5M2FNUZ": ml_dtypes.float8_e5m2fnuz,
    "F8_E8M0": ml_dtypes.float8_e8m0fnu,
    **{f"F{8 * size}": f"<f{size}" for size in (2, 4, 8)},
    **{f"{kind}{8 * size}": f"<{kind.lower()}{size}" for kind in "IU" for size in (1, 2, 4, 8)},
}


class _Entry(NamedTuple):
    type: str
    shape: tuple[int, ...]
    offset: int
    size: int


class safe_open:
    """Like safetensors.safe_open, on a .vrz file. Decodes only the blocks that a read touches."""

    def __init__(
        self,
        filename: str | os.PathLike[str],
        framework: str = "numpy",
        device: str = "cpu",
        *,
        threads: int = 1,
    ) -> None:
        if framework not in ("np", "numpy") or device != "cpu":
            raise InvalidArgumentError("tensors come as NumPy arrays: use 'numpy' and 'cpu'")
        self._threads = unsigned("threads", threads)
        open(filename, "rb").close()  # raises FileNotFoundError and its kin, with the name
        self._archive: _native.Archive | None = _native.Archive(filename)
        self._format, tensors, self._metadata = self._archive.contents()
        if not self._format:
            raise ForeignError(f"{filename} holds no valid safetensors, .npy or GGUF header")
        self._entries = {tensor[0]: _Entry(*tensor[1:]) for tensor in tensors}
        self._column_major = self._format == "npy" and self._metadata.get("fortran_order") == "True"
        # GGUF shows its byte order in its version, a small 32-bit number after the magic.
        self._swapped = self._format == "gguf" and self._read(4, (1,), np.dtype("u1"))[0] == 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._archive = None

    def keys(self) -> list[str]:
        """The tensors' names, sorted."""
        return sorted(self._entries)

    def offset_keys(self) -> list[str]:
        """The tensors' names, in the file's order."""
        return list(self._entries)

    def metadata(self) -> dict[str, str] | None:
        return dict(self._metadata) or None

    def get_tensor(self, name: str) -> NDArray[Any]:
        """A new array. A packed type that NumPy lacks, such as Q4_K, comes as flat uint8."""
        entry = self._entry(name)
        dtype = self._dtype(entry)
        if dtype is None:
            return self._read(entry.offset, (entry.size,), np.dtype("u1"))
        if self._column_major:
            return self._read(entry.offset, entry.shape[::-1], dtype).T
        return self._read(entry.offset, entry.shape, dtype)

    def get_slice(self, name: str) -> "TensorSlice":
        return TensorSlice(self, name)

    def _entry(self, name: str) -> _Entry:
        if name not in self._entries:
            raise NotFoundError(f"there is no tensor named {name!r}")
        return self._entries[name]

    def _dtype(self, entry: _Entry) -> np.dtype[Any] | None:
        if self._format == "npy":
            if entry.type.startswith("["):  # the fields of a record
                return descr_to_dtype(ast.literal_eval(entry.type))
            return np.dtype(entry.type)
        if entry.type not in _DTYPES:
            return None
        dtype: np.dtype[Any] = np.dtype(_DTYPES[entry.type])
        return dtype.newbyteorder() if self._swapped else dtype

    def _read(self, offset: int, shape: tuple[int, ...], dtype: np.dtype[Any]) -> NDArray[Any]:
        archive = self._archive
        if archive is None:
            raise InvalidArgumentError("the file is closed")
        array = np.empty(shape, dtype)
        archive.read_into(offset, writable(array), self._threads)
        return array

    def _select(self, name: str, key: tuple[Any, ...]) -> Any:
        entry = self._entry(name)
        dtype = self._dtype(entry)
        by_rows = key and (type(key[0]) is int or isinstance(key[0], slice))
        if dtype is None or self._column_major or not entry.shape or not by_rows:
            return self.get_tensor(name)[key]
        rows = range(entry.shape[0])[key[0]]
        within: int | slice = 0
        if isinstance(rows, int):
            first, count = rows, 1
        else:
            first, count = (min(rows[0], rows[-1]), abs(rows[-1] - rows[0]) + 1) if rows else (0, 0)
            within = slice(None, None, rows.step)
        offset = entry.offset + first * math.prod(entry.shape[1:]) * dtype.itemsize
        return self._read(offset, (count, *entry.shape[1:]), dtype)[(within, *key[1:])]


class TensorSlice:
    """A tensor not yet read. Indexing it decodes only the span of rows that is asked for."""

    def __init__(self, file: safe_open, name: str) -> None:
        self._file = file
        self._name = name
        self._entry = file._entry(name)

    def get_shape(self) -> list[int]:
        return list(self._entry.shape)

    def get_dtype(self) -> str:
        return self._entry.type

    def __getitem__(self, key: Any) -> Any:
        return self._file._select(self._name, key if isinstance(key, tuple) else (key,))
