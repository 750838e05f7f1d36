"""A Hugging Face model's folder, in which any file may be compressed."""

import errno
import io
import json
import os
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from voraz._archives import naming
from voraz._base import Base
from voraz._files import open as open_compressed
from voraz._frameworks import PyTorch
from voraz._tensor_file import TensorFile
from voraz.errors import BadInputError, DamagedError

_SUFFIXES = ("", ".vrz", ".gz")
# In the order in which transformers prefers them.
_WEIGHTS = (
    "model{}.safetensors",
    "model.safetensors.index{}.json",
    "pytorch_model{}.bin",
    "pytorch_model.bin.index{}.json",
)


class ModelFolder:
    """Files go by their plain names. Where a plain file lies beside a compressed one, it counts."""

    def __init__(self, path: Path, base: Base | None, threads: int) -> None:
        os.scandir(path).close()  # raises FileNotFoundError and its kin, with the name
        self.path = path
        self._base = base
        self._threads = threads

    def has(self, name: str) -> bool:
        return any((self.path / (name + suffix)).is_file() for suffix in _SUFFIXES)

    def names(self, pattern: str) -> set[str]:
        paths = (path.relative_to(self.path) for path in self.path.glob(pattern) if path.is_file())
        return {str(path.with_suffix("") if path.suffix in _SUFFIXES else path) for path in paths}

    def restore(self, names: Iterable[str], target: Path) -> None:
        for name in names:
            (target / name).parent.mkdir(exist_ok=True)
            with (
                naming(self.require(name)),
                self._open(name) as file,
                (target / name).open("wb") as to,
            ):
                shutil.copyfileobj(file, to)

    def weights(self, variant: str | None, named: str | None) -> dict[str, Any]:
        """`named` is the file that the model's configuration asks for, if any."""
        infix = "" if variant is None else f".{variant}"
        choices = [named] if named else [pattern.format(infix) for pattern in _WEIGHTS]
        name = next(filter(self.has, choices), None)
        if name is None:
            message = f"Found none of {', '.join(choices)}, plain or compressed"
            raise FileNotFoundError(errno.ENOENT, message, str(self.path))
        return self._sharded(name) if name.endswith(".json") else self.tensors(name)

    def tensors(self, name: str) -> dict[str, Any]:
        path = self.require(name)
        if path.name.endswith(".safetensors.vrz"):
            file = TensorFile(str(path), PyTorch("cpu"), self._threads, self._base)
            if file.archive.warnings():
                raise DamagedError(
                    f"{path}: {file.archive.warnings()[0]}; try decompress --recover"
                )
            return file.tensors()
        import safetensors.torch
        import torch

        is_plain = path == self.path / name
        data = b"" if is_plain else self._read(name)
        tensors: dict[str, Any]
        try:
            if not name.endswith(".safetensors"):
                source = path if is_plain else io.BytesIO(data)
                tensors = torch.load(source, map_location="cpu", weights_only=True)
            elif is_plain:
                tensors = safetensors.torch.load_file(path)
            else:
                tensors = safetensors.torch.load(data)
        except (MemoryError, PermissionError):
            raise
        except Exception as error:  # both libraries raise many kinds, and name no file
            raise DamagedError(f"{path}: {error}") from error
        return tensors

    def _sharded(self, index: str) -> dict[str, Any]:
        text = self._read(index)
        try:
            shard_of: dict[str, str] = json.loads(text)["weight_map"]
            shards = sorted(set(shard_of.values()))
        except (ValueError, LookupError, TypeError, AttributeError):
            shards = []
        if not shards:
            raise BadInputError(f"{self.require(index)}: the index has no valid weight_map")
        paths = [self.require(shard) for shard in shards]  # before any time is spent on decoding
        tensors: dict[str, Any] = {}
        for shard, path in zip(shards, paths, strict=True):
            found = self.tensors(shard)
            lacking = [
                name for name, home in shard_of.items() if home == shard and name not in found
            ]
            if lacking:
                raise BadInputError(f"{path}: lacks {lacking[0]!r}, which the index puts there")
            tensors |= found
        return tensors

    def require(self, name: str) -> Path:
        for suffix in _SUFFIXES:
            if (path := self.path / (name + suffix)).is_file():
                return path
        message = "No such file, plain or compressed"
        raise FileNotFoundError(errno.ENOENT, message, f"{self.path / name}.vrz")

    def _open(self, name: str) -> io.BufferedIOBase:
        path = self.require(name)
        return (
            path.open("rb") if path == self.path / name else open_compressed(path, base=self._base)
        )

    def _read(self, name: str) -> bytes:
        with naming(self.require(name)), self._open(name) as file:
            return file.read()
