"""Turns the NumPy arrays that are read into what the caller asked for."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from voraz._tensor_types import TORCH_F4
from voraz.errors import InvalidArgumentError, UnsupportedError


class NumPy:
    stays_in_memory = True

    def __init__(self, device: Any) -> None:
        if str(device) != "cpu":
            raise InvalidArgumentError(f"NumPy arrays cannot be on the device {device!r}")

    def wrap(self, array: NDArray[Any]) -> Any:
        return array

    def wrap_packed(self, rows: NDArray[np.uint8], type: str) -> Any:
        return rows.ravel()

    def place(self, tensor: Any) -> Any:
        return tensor


class PyTorch:
    """Tensors share the arrays' memory until they are placed on another device."""

    def __init__(self, device: Any) -> None:
        import torch

        try:
            self._device = torch.device(f"cuda:{device}" if isinstance(device, int) else device)
        except RuntimeError as error:
            raise InvalidArgumentError(f"invalid device {device!r}: {error}") from None
        self.stays_in_memory = self._device.type == "cpu"

    def wrap(self, array: NDArray[Any]) -> Any:
        return self._tensor(array, array.dtype.name)

    def wrap_packed(self, rows: NDArray[np.uint8], type: str) -> Any:
        return self._tensor(rows, TORCH_F4) if type == "F4" else self.wrap(rows.ravel())

    def place(self, tensor: Any) -> Any:
        return tensor.to(self._device)

    @staticmethod
    def _tensor(array: NDArray[Any], name: str) -> Any:
        import torch

        dtype = getattr(torch, name, None)
        if not isinstance(dtype, torch.dtype):
            raise UnsupportedError(f"PyTorch has no type {name}; use framework='numpy'")
        if not array.dtype.isnative or min(array.strides, default=0) < 0:
            array = array.astype(array.dtype.newbyteorder("="))
        if array.dtype.kind != "c":  # from_numpy knows neither bfloat16 nor fp8
            array = array.view(f"i{array.itemsize}")
        return torch.from_numpy(array).view(dtype)


Framework = NumPy | PyTorch


def framework_named(name: str, device: Any) -> Framework:
    if name in ("np", "numpy"):
        return NumPy(device)
    if name in ("pt", "torch", "pytorch"):
        return PyTorch(device)
    raise InvalidArgumentError(f"unknown framework {name!r}; use 'numpy' for NumPy or 'pt'")
