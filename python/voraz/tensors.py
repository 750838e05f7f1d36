"""Tensors from a compressed safetensors, .npy or GGUF file."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Self

from voraz._arguments import unsigned
from voraz._base import as_base
from voraz._frameworks import framework_named
from voraz._tensor_file import TensorFile
from voraz.errors import InvalidArgumentError

if TYPE_CHECKING:
    from voraz._base import BaseLike

__all__ = ["TensorSlice", "safe_open"]


class safe_open:
    """Like safetensors.safe_open, on a .vrz file. Decodes only the blocks that a read touches.

    `framework` is "numpy" or "pt". Threads may share a handle, and it is pickled by its path.
    """

    def __init__(
        self,
        filename: str | os.PathLike[str],
        framework: str = "numpy",
        device: Any = "cpu",
        *,
        base: BaseLike | None = None,
        threads: int = 1,
    ) -> None:
        file = TensorFile(
            os.fsdecode(filename),
            framework_named(framework, device),
            unsigned("threads", threads),
            as_base(base),
        )
        self._file: TensorFile | None = file
        self._names = list(file.entries)
        self._metadata = file.metadata

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Slices stay usable, and the file stays open for as long as there are any."""
        self._file = None

    def keys(self) -> list[str]:
        """The tensors' names, sorted."""
        return sorted(self._names)

    def offset_keys(self) -> list[str]:
        """The tensors' names, in the file's order."""
        return list(self._names)

    def metadata(self) -> dict[str, str] | None:
        return dict(self._metadata) or None

    def get_tensor(self, name: str) -> Any:
        """A new array or tensor. A packed type such as Q4_K comes as flat uint8."""
        file = self._open_file()
        return file.tensor(file.entry(name))

    def get_tensors(self) -> dict[str, Any]:
        """Every tensor, in the file's order. Quicker than get_tensor() for each."""
        return self._open_file().tensors()

    def get_slice(self, name: str) -> TensorSlice:
        return TensorSlice(self, name)

    def _open_file(self) -> TensorFile:
        file = self._file
        if file is None:
            raise InvalidArgumentError("the file is closed")
        return file


class TensorSlice:
    """A tensor not yet read. Indexing it decodes only the span of rows that is asked for."""

    def __init__(self, file: safe_open, name: str) -> None:
        self._file = file._open_file()
        self._name = self._file.entry(name).name

    def get_shape(self) -> list[int]:
        return list(self._file.entry(self._name).shape)

    def get_dtype(self) -> str:
        return self._file.entry(self._name).type

    def __getitem__(self, key: Any) -> Any:
        entry = self._file.entry(self._name)
        return self._file.select(entry, key if isinstance(key, tuple) else (key,))
