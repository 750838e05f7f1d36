"""Buffers and arrays as flat bytes. NumPy is used only if the caller has already imported it."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any, TypeAlias

from voraz.errors import InvalidArgumentError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import DTypeLike as DTypeLike
    from typing_extensions import Buffer as _Buffer

    # Before Python 3.12, NumPy's stubs do not say that an array is a buffer.
    Buffer: TypeAlias = _Buffer | np.ndarray[Any, Any]

_OBJECTS = "an array of Python objects holds pointers, not data; convert it with astype() first"
_BYTE_ORDERS = {"<": "little", ">": "big", "!": "big"}


def _element(kind: str, size: int, order: str) -> str:
    """The library's name for a type, given NumPy's letter for its kind."""
    if kind == "c":
        kind, size = "f", size // 2
    if size == 1:
        return "u8"
    if size not in (2, 4, 8) or kind not in ("bf", "f", "i", "u", "m", "M"):
        return "auto"
    prefix = kind if kind in ("bf", "f") else "i"
    suffix = "be" if _BYTE_ORDERS.get(order, sys.byteorder) == "big" else ""
    return f"{prefix}{8 * size}{suffix}"


def element_of(dtype: np.dtype[Any]) -> str:
    if dtype.kind == "U":
        return _element("i", 4, dtype.byteorder)
    kind = "bf" if dtype.type.__name__ == "bfloat16" else dtype.kind
    return _element(kind, dtype.itemsize, dtype.byteorder)


def element_named(dtype: DTypeLike) -> str:
    """A string is the library's own name, in which "u8" is 8 bits. Anything else is NumPy's."""
    if isinstance(dtype, str):
        return dtype
    import numpy

    return element_of(numpy.dtype(dtype))


def _as_array(data: Buffer) -> np.ndarray[Any, Any] | None:
    numpy = sys.modules.get("numpy")
    if numpy is None or not isinstance(data, numpy.ndarray):
        return None
    array: np.ndarray[Any, Any] = numpy.asarray(data)
    if array.dtype.hasobject:
        raise TypeError(_OBJECTS)
    return array


def _as_view(data: Any) -> memoryview:
    view = memoryview(data)
    # Field names, which may hold any letter, stand between colons.
    if "O" in "".join(view.format.split(":")[::2]):
        raise TypeError(_OBJECTS)
    return view


def _flat_array(array: np.ndarray[Any, Any]) -> memoryview:
    # The buffer protocol has no word for bfloat16, fp8 or dates, so go by way of uint8.
    return array.ravel().view("uint8").data if array.nbytes else memoryview(bytearray())


def _flat_view(view: memoryview) -> memoryview:
    return view.cast("B") if view.nbytes else memoryview(bytearray())


def readable(data: Buffer) -> tuple[memoryview, str]:
    """The bytes in C order, copied only if they do not lie that way, and their element type."""
    array = _as_array(data)
    if array is not None:
        # Bytes may be a whole file, whose contents are better recognised than assumed.
        return _flat_array(array), "auto" if array.dtype == "uint8" else element_of(array.dtype)
    view = _as_view(data)
    letter = view.format.lstrip("@=<>!")
    kind = "f" if letter in ("e", "f", "d") else "i" if letter.lower() in tuple("hilqn") else ""
    element = _element(kind, view.itemsize, view.format[0]) if kind else "auto"
    return _flat_view(view) if view.c_contiguous else memoryview(view.tobytes()), element


def writable(out: Buffer) -> memoryview:
    array = _as_array(out)
    if array is not None:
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
