"""Compressed models in PyTorch. Follows safetensors.torch."""

from __future__ import annotations

import itertools
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import torch

from voraz._options import DEFAULT_LEVEL, Format
from voraz._pretrained import from_pretrained
from voraz._save import Pending, safetensors_type, save
from voraz._tensor_types import TORCH_F4
from voraz.errors import BadInputError, InvalidArgumentError, SharedTensorsError
from voraz.tensors import safe_open

if TYPE_CHECKING:
    from voraz._base import BaseLike

__all__ = ["from_pretrained", "load_file", "load_model", "save_file", "save_model"]


def _pending(name: str, tensor: object) -> Pending:
    if not isinstance(tensor, torch.Tensor):
        raise TypeError(f"{name!r} must be a tensor, not {type(tensor).__name__}")
    if tensor.layout != torch.strided or tensor.is_nested:
        raise InvalidArgumentError(f"{name!r} is not dense; convert it with to_dense()")
    if tensor.is_meta:
        raise InvalidArgumentError(f"{name!r} is on the meta device, and has no values")
    dtype, shape = str(tensor.dtype).removeprefix("torch."), tuple(tensor.shape)
    if dtype == TORCH_F4 and shape:
        stored, shape = "F4", (*shape[:-1], 2 * shape[-1])
    else:
        stored = safetensors_type(name, dtype)
    return Pending(stored, shape, tensor.nbytes, tensor.element_size(), tensor.detach().cpu)


def _refuse_shared(tensors: Mapping[str, torch.Tensor]) -> None:
    """A tensor that is not contiguous is saved as a copy, and so shares nothing."""
    spans = sorted(
        (str(tensor.device), tensor.data_ptr(), tensor.nbytes, name)
        for name, tensor in tensors.items()
        if tensor.numel() and tensor.is_contiguous()
    )
    for (device, start, size, name), following in itertools.pairwise(spans):
        if following[0] == device and following[1] < start + size:
            raise SharedTensorsError(
                f"{name!r} and {following[3]!r} share memory, and would be loaded as separate "
                "copies; use save_model() for tied weights, or clone() one of them"
            )


def _ties(tensors: Mapping[str, torch.Tensor]) -> list[list[str]]:
    """The names of each distinct tensor."""
    names: dict[object, list[str]] = {}
    for name, tensor in tensors.items():
        key: object = name
        if (
            isinstance(tensor, torch.Tensor)
            and tensor.layout == torch.strided
            and tensor.data_ptr()
        ):
            key = tensor.device, tensor.data_ptr(), tensor.dtype, tensor.shape, tensor.stride()
        names.setdefault(key, []).append(name)
    return list(names.values())


def save_file(
    tensors: Mapping[str, torch.Tensor],
    filename: str | os.PathLike[str],
    metadata: Mapping[str, str] | None = None,
    *,
    format: Format = "vrz",
    level: int = DEFAULT_LEVEL,
    base: BaseLike | None = None,
    threads: int = 0,
) -> None:
    """Write a .vrz file that restores to a safetensors file. A failure leaves the old file.

    As in safetensors, tensors that share memory are refused: save_model() is for those.
    """
    pending = {name: _pending(name, tensor) for name, tensor in tensors.items()}
    _refuse_shared(tensors)
    save(pending, filename, metadata, format, level, base, threads)


def load_file(
    filename: str | os.PathLike[str],
    device: str | int | torch.device = "cpu",
    *,
    base: BaseLike | None = None,
    threads: int = 0,
) -> dict[str, torch.Tensor]:
    """Every tensor of a compressed safetensors, .npy or GGUF file, decoded on all cores."""
    with safe_open(filename, "pt", device, base=base, threads=threads) as file:
        return file.get_tensors()


def save_model(
    model: torch.nn.Module,
    filename: str | os.PathLike[str],
    metadata: Mapping[str, str] | None = None,
    **options: Any,
) -> None:
    """Like save_file(), but stores tied weights once. The metadata maps their other names to it."""
    tensors = model.state_dict()
    ties = _ties(tensors)
    aliases = {alias: names[0] for names in ties for alias in names[1:]}
    kept = {names[0]: tensors[names[0]] for names in ties}
    save_file(kept, filename, {**aliases, **(metadata or {})} or None, **options)


def load_model(
    model: torch.nn.Module,
    filename: str | os.PathLike[str],
    strict: bool = True,
    device: str | int | torch.device = "cpu",
    **options: Any,
) -> tuple[list[str], list[str]]:
    """Fill a model, in which one name is enough for tied weights.

    Returns the names that are missing and those that are unexpected. If `strict`, either is an
    error, and the model is left as it was.
    """
    tensors = load_file(filename, device, **options)
    wanted = model.state_dict()
    missing = [name for names in _ties(wanted) if not tensors.keys() & names for name in names]
    unexpected = [name for name in tensors if name not in wanted]
    if strict and (missing or unexpected):
        raise BadInputError(f"{filename} lacks {missing}, and the model lacks {unexpected}")
    model.load_state_dict(tensors, strict=False)
    return missing, unexpected
