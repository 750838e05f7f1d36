"""What an array's type and shape tell the library. They affect only size and speed."""

from __future__ import annotations

import math
import sys
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import DTypeLike as DTypeLike

_BYTE_ORDERS = {"<": "little", ">": "big", "!": "big"}
# A longer record is an array in its own right, and is left to be recognised by content.
_MAX_RECORD_SIZE = 4096


class Layout(NamedTuple):
    """Types go by the library's names. Records have `fields`, which cover their every byte."""

    element: str = "auto"
    shape: tuple[int, ...] = ()
    fields: tuple[str, ...] = ()


def _element(kind: str, size: int, order: str) -> str:
    """The library's name for a type, given NumPy's letter for its kind."""
    if size == 1:
        return "u8"
    if size not in (2, 4, 8) or kind not in ("bf", "f", "i", "u", "m", "M"):
        return "auto"
    prefix = kind if kind in ("bf", "f") else "i"
    suffix = "be" if _BYTE_ORDERS.get(order, sys.byteorder) == "big" else ""
    return f"{prefix}{8 * size}{suffix}"


def layout_of_numbers(kind: str, size: int, order: str, shape: tuple[int, ...]) -> Layout:
    """The parts of a complex number, and the characters of a string, are one more axis."""
    if kind == "c":
        return Layout(_element("f", size // 2, order), (*shape, 2))
    if kind == "U":
        return Layout(_element("i", 4, order), (*shape, size // 4))
    # A row of bytes may be a whole file, whose contents are better recognised than assumed.
    if kind == "u" and size == 1 and len(shape) == 1:
        return Layout()
    element = _element(kind, size, order)
    return Layout() if element == "auto" else Layout(element, shape)


def _fields(dtype: np.dtype[Any]) -> list[str]:
    if dtype.subdtype is not None:
        return _fields(dtype.base) * math.prod(dtype.shape)
    if dtype.fields is None:
        element, parts, _ = layout_of(dtype, ())
        return ["u8"] * dtype.itemsize if element == "auto" else [element] * math.prod(parts)
    fields: list[str] = []
    end = 0
    for field, offset, *_ in sorted(dtype.fields.values(), key=lambda value: value[1]):
        if offset >= end:  # fields may overlap, and one with a title is listed twice
            fields += ["u8"] * (offset - end) + _fields(field)
            end = offset + field.itemsize
    return fields + ["u8"] * (dtype.itemsize - end)


def layout_of(dtype: np.dtype[Any], shape: tuple[int, ...]) -> Layout:
    if dtype.names is None:
        kind = "bf" if dtype.type.__name__ == "bfloat16" else dtype.kind
        return layout_of_numbers(kind, dtype.itemsize, dtype.byteorder, shape)
    fields = _fields(dtype) if dtype.itemsize <= _MAX_RECORD_SIZE else []
    if len(set(fields)) == 1:
        return Layout(fields[0], (*shape, len(fields)))
    return Layout(fields=tuple(fields))


def layout_of_view(view: memoryview) -> Layout:
    letter = view.format.lstrip("@=<>!")
    if letter in ("e", "f", "d"):
        kind = "f"
    elif letter.lower() in tuple("hilqn") or (letter in ("b", "B") and view.ndim > 1):
        kind = "i"
    else:
        return Layout()
    return layout_of_numbers(kind, view.itemsize, view.format[0], view.shape or ())


def overridden(layout: Layout, dtype: DTypeLike | None, shape: tuple[int, ...] | None) -> Layout:
    """A string is the library's own name for a type, in which "u8" is 8 bits."""
    if dtype is None or isinstance(dtype, str):
        layout = layout if dtype is None else Layout(dtype, layout.shape)
        return layout if shape is None else layout._replace(shape=tuple(shape))
    torch = sys.modules.get("torch")
    if torch is not None and isinstance(dtype, torch.dtype):
        named = layout_of_torch(dtype, tuple(shape or ()))
    else:
        import numpy

        named = layout_of(numpy.dtype(dtype), tuple(shape or ()))
    return named._replace(shape=layout.shape) if shape is None else named


def layout_of_torch(dtype: Any, shape: tuple[int, ...]) -> Layout:
    kind = "c" if dtype.is_complex else "f" if dtype.is_floating_point else "i"
    kind = {"torch.bfloat16": "bf", "torch.uint8": "u"}.get(str(dtype), kind)
    return layout_of_numbers(kind, dtype.itemsize, "=", shape)
