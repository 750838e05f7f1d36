"""The tensors in a .vrz file: where they lie, and reading them whole or by rows."""

import math
import os
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from voraz import _native
from voraz._archives import naming, warn_of_damage
from voraz._base import Base, native_base
from voraz._buffers import writable
from voraz._frameworks import Framework
from voraz._slab import Slab
from voraz._tensor_types import DTYPES, npy_dtype
from voraz.errors import BadInputError, ForeignError, InvalidArgumentError, NotFoundError

_BYTE = np.dtype(np.uint8)
# Tensors bound for another device pass through memory about this many bytes at a time.
_STAGING_SIZE = 256 << 20


class Entry(NamedTuple):
    name: str
    type: str
    shape: tuple[int, ...]
    offset: int
    size: int
    dtype: np.dtype[Any] | None  # None for a packed type, such as Q4_K
    column_major: bool

    def stored_shape(self) -> tuple[int, ...]:
        """For a packed type, the leading axes that start on whole bytes, and then the bytes."""
        if self.dtype is not None:
            return self.shape[::-1] if self.column_major else self.shape
        outer = self.shape[:-1]
        while self.size % max(math.prod(outer), 1):
            outer = outer[:-1]
        return (*outer, self.size // max(math.prod(outer), 1))


def _without_whole_axes(key: tuple[Any, ...]) -> tuple[Any, ...]:
    while key and (key[-1] is ... or (isinstance(key[-1], slice) and key[-1] == slice(None))):
        key = key[:-1]
    return key


class TensorFile:
    """Is pickled by its path, and opens the file again."""

    def __init__(self, name: str, framework: Framework, threads: int, base: Base | None) -> None:
        open(name, "rb").close()  # raises FileNotFoundError and its kin, with the name
        self._name = name
        self._path = os.path.realpath(name)
        self._framework = framework
        self._threads = threads
        self._base = base
        self.entries: dict[str, Entry] = {}  # in the file's order
        self.metadata: dict[str, str] = {}
        self._ambiguous: set[str] = set()
        with naming(name):
            self.archive = _native.Archive(name, native_base(base))
            shards = self.archive.shards()
            if not shards:
                raise ForeignError("the data has no valid safetensors, .npy or GGUF header")
            for shard in shards:
                self._add_shard(*shard)
        warn_of_damage(self.archive, name)

    def __reduce__(self) -> tuple[Any, ...]:
        return TensorFile, (self._path, self._framework, self._threads, self._base)

    def entry(self, name: str) -> Entry:
        if name not in self.entries:
            raise NotFoundError(f"there is no tensor named {name!r}")
        if name in self._ambiguous:
            raise BadInputError(f"{self._name}: several shards have a tensor named {name!r}")
        return self.entries[name]

    def tensor(self, entry: Entry) -> Any:
        return self._finish(entry, self._read(entry.offset, entry.stored_shape(), entry.dtype))

    def tensors(self) -> dict[str, Any]:
        """Neighbours are read together, so that no block is decoded twice."""
        tensors = {}
        for group in self._groups():
            start, size = group[0].offset, group[-1].offset + group[-1].size - group[0].offset
            slab = Slab(size, self._threads)
            with naming(self._name):
                self.archive.read_into(start, memoryview(slab.memory)[:size], self._threads)
            slab.filled()
            for entry in group:
                dtype = _BYTE if entry.dtype is None else entry.dtype
                part = slab.part(entry.offset - start, entry.size)
                array = np.ndarray(entry.stored_shape(), dtype, part)
                tensors[entry.name] = self._finish(entry, array)
        return tensors

    def select(self, entry: Entry, key: tuple[Any, ...]) -> Any:
        if entry.dtype is not None:
            if entry.column_major:
                array = self._read(entry.offset, entry.stored_shape(), entry.dtype).T
            else:
                array, key = self._rows(entry, key)
            return self._framework.place(self._framework.wrap(array)[key])
        key = _without_whole_axes(key)
        axes = len(entry.stored_shape()) - 1
        if any(part is ... for part in key) or sum(part is not None for part in key) > axes:
            raise InvalidArgumentError(
                f"{entry.name!r} has the packed type {entry.type}, so only its first {axes} of "
                f"{len(entry.shape)} axes can be indexed"
            )
        array, key = self._rows(entry, key)
        return self._finish(entry, array[key])

    def _add_shard(
        self, offset: int, format: str, tensors: list[Any], metadata: dict[str, str]
    ) -> None:
        self.metadata = metadata | self.metadata
        column_major = format == "npy" and metadata.get("fortran_order") == "True"
        # GGUF shows its byte order in its version, a small 32-bit number after the magic.
        swapped = format == "gguf" and self._read(offset + 4, (1,), _BYTE)[0] == 0
        for name, type, shape, start, size in tensors:
            dtype = npy_dtype(type) if format == "npy" else DTYPES.get(type)
            if dtype is not None and swapped:
                dtype = dtype.newbyteorder()
            entry = Entry(name, type, shape, start, size, dtype, column_major)
            if dtype is not None and math.prod(shape) * dtype.itemsize != entry.size:
                raise BadInputError(f"the size of {name!r} does not fit its type, {dtype}")
            if self.entries.setdefault(name, entry) is not entry:
                self._ambiguous.add(name)

    def _groups(self) -> Iterator[list[Entry]]:
        """Runs of tensors that are apart, and aligned if the first one is."""
        limit = math.inf if self._framework.stays_in_memory else _STAGING_SIZE
        group: list[Entry] = []
        for entry in map(self.entry, self.entries):
            if group:
                place = entry.offset - group[0].offset
                misaligned = entry.dtype is not None and place % min(entry.dtype.itemsize or 1, 16)
                if misaligned or place > limit or entry.offset < group[-1].offset + group[-1].size:
                    yield group
                    group = []
            group.append(entry)
        if group:
            yield group

    def _finish(self, entry: Entry, array: NDArray[Any]) -> Any:
        if entry.dtype is None:
            return self._framework.place(self._framework.wrap_packed(array, entry.type))
        return self._framework.place(self._framework.wrap(array.T if entry.column_major else array))

    def _read(
        self, offset: int, shape: tuple[int, ...], dtype: np.dtype[Any] | None
    ) -> NDArray[Any]:
        array = np.empty(shape, _BYTE if dtype is None else dtype)
        with naming(self._name):
            self.archive.read_into(offset, writable(array), self._threads)
        return array

    def _rows(self, entry: Entry, key: tuple[Any, ...]) -> tuple[NDArray[Any], tuple[Any, ...]]:
        """Reads the span of rows that a key touches. Returns them, and the key to apply to them."""
        shape = entry.stored_shape()
        first = key[0] if key and shape else None
        if not isinstance(first, int | np.integer | slice) or isinstance(first, bool):
            return self._read(entry.offset, shape, entry.dtype), key
        rows = range(shape[0])[first]
        within: int | slice = slice(None)
        if isinstance(rows, int):
            rows, within = range(rows, rows + 1), 0
        start, count = (min(rows[0], rows[-1]), abs(rows[-1] - rows[0]) + 1) if rows else (0, 0)
        offset = entry.offset + start * (entry.size // max(shape[0], 1))
        array = self._read(offset, (count, *shape[1:]), entry.dtype)
        return array[:: rows.step], (within, *key[1:])
