"""Buffers, arrays and tensors as flat bytes.

NumPy and PyTorch are used only if the caller has already imported them.
"""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from voraz._layout import Layout, layout_of, layout_of_torch, layout_of_view
from voraz.errors import InvalidArgumentError

if TYPE_CHECKING:
    import numpy as np
    from typing_extensions import Buffer as _Buffer

    class _Tensor(Protocol):
        def data_ptr(self) -> int: ...

    # Before Python 3.12, NumPy's stubs do not say that an array is a buffer.
    Buffer: TypeAlias = _Buffer | np.ndarray[Any, Any] | np.generic | _Tensor

_OBJECTS = "an array of Python objects holds pointers, not data; convert it with astype() first"


def _is_a(data: object, module: str, name: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


class _TensorMemory:
    """Lends NumPy a tensor of any type. Tensor.numpy() would also forbid resizing it for good."""

    def __init__(self, tensor: Any) -> None:
        if tensor.device.type != "cpu":
            raise InvalidArgumentError(f"the tensor is on {tensor.device}; move it with cpu()")
        if tensor.layout != sys.modules["torch"].strided or tensor.is_nested:
            raise InvalidArgumentError("the tensor is not dense; convert it with to_dense()")
        size = tensor.element_size()
        steps = zip(tensor.shape, tensor.stride(), strict=True)
        end = size * (tensor.storage_offset() + sum((n - 1) * step for n, step in steps) + 1)
        if tensor.numel() and (not tensor.data_ptr() or end > tensor.untyped_storage().nbytes()):
            raise InvalidArgumentError("the tensor does not hold its elements in plain memory")
        self._tensor = tensor
        self.__array_interface__ = {
            "version": 3,
            "data": (tensor.data_ptr(), False),
            "typestr": f"=u{size}" if size <= 8 else f"=c{size}",
            "shape": tuple(tensor.shape),
            "strides": tuple(size * step for step in tensor.stride()),
        }


def _tensor_as_array(tensor: Any) -> np.ndarray[Any, Any]:
    import numpy

    memory = _TensorMemory(tensor)
    return numpy.asarray(memory) if tensor.numel() else numpy.empty(0)


def _as_array(data: object) -> np.ndarray[Any, Any]:
    array: np.ndarray[Any, Any] = sys.modules["numpy"].asarray(data)
    if array.dtype.hasobject:
        raise TypeError(_OBJECTS)
    return array


def _as_view(data: Any) -> memoryview:
    view = memoryview(data)
    # Field names, which may hold any letter, stand between colons.
    if "O" in "".join(view.format.split(":")[::2]):
        raise TypeError(_OBJECTS)
    # Unpickling puts the bytes back as they lay.
    if _is_a(data, "_pickle", "PickleBuffer") and view.f_contiguous and not view.c_contiguous:
        return memoryview(data.raw())
    return view


def _flat_array(array: np.ndarray[Any, Any]) -> memoryview:
    # The buffer protocol has no word for bfloat16, fp8 or dates, so go by way of uint8.
    return array.ravel().view("uint8").data if array.nbytes else memoryview(bytearray())


def _flat_view(view: memoryview) -> memoryview:
    return view.cast("B") if view.nbytes else memoryview(bytearray())


def readable(data: Any) -> tuple[memoryview, Layout]:
    """The bytes in C order, copied only if they do not lie that way, and what they hold."""
    if _is_a(data, "torch", "Tensor"):
        # Conjugation and negation may be pending, with the memory as yet unchanged.
        array = _tensor_as_array(data.resolve_conj().resolve_neg())
        return _flat_array(array), layout_of_torch(data.dtype, tuple(data.shape))
    is_scalar = _is_a(data, "numpy", "generic") and not isinstance(data, bytes | str)
    if is_scalar or _is_a(data, "numpy", "ndarray"):
        array = _as_array(data)
        return _flat_array(array), layout_of(array.dtype, array.shape)
    view = _as_view(data)
    flat = _flat_view(view) if view.c_contiguous else memoryview(view.tobytes())
    return flat, layout_of_view(view)


def writable(out: Any) -> memoryview:
    if _is_a(out, "torch", "Tensor"):
        array = _tensor_as_array(out)
        _check_output(out.is_conj() or out.is_neg(), array.flags.c_contiguous)
        if not out.is_inference():
            sys.modules["torch"].autograd.graph.increment_version(out)
        return _flat_array(array)
    if _is_a(out, "numpy", "ndarray"):
        array = _as_array(out)
        _check_output(not array.flags.writeable, array.flags.c_contiguous)
        return _flat_array(array)
    view = _as_view(out)
    _check_output(view.readonly, view.c_contiguous)
    return _flat_view(view)


def _check_output(read_only: bool, contiguous: bool) -> None:
    if read_only:
        raise InvalidArgumentError("the output is read-only")
    if not contiguous:
        raise InvalidArgumentError("the output must be contiguous, in C order")
