"""The element types of safetensors, GGUF and .npy files, as NumPy and PyTorch know them."""

import ast
import re
from typing import Any

import ml_dtypes
import numpy as np
from numpy.lib.format import descr_to_dtype

from voraz.errors import BadInputError

# safetensors and GGUF use the same names. NumPy and PyTorch agree too, on each dtype's `name`.
DTYPES: dict[str, np.dtype[Any]] = {
    name: np.dtype(dtype)
    for name, dtype in {
        "BOOL": "?",
        "C64": "<c8",
        "BF16": ml_dtypes.bfloat16,
        "F8_E4M3": ml_dtypes.float8_e4m3fn,
        "F8_E4M3FNUZ": ml_dtypes.float8_e4m3fnuz,
        "F8_E5M2": ml_dtypes.float8_e5m2,
        "F8_E5M2FNUZ": ml_dtypes.float8_e5m2fnuz,
        "F8_E8M0": ml_dtypes.float8_e8m0fnu,
        **{f"F{8 * size}": f"<f{size}" for size in (2, 4, 8)},
        **{f"{kind}{8 * n}": f"<{kind.lower()}{n}" for kind in "IU" for n in (1, 2, 4, 8)},
    }.items()
}
# PyTorch's name for safetensors' F4, two to a byte. Its last axis counts the bytes.
TORCH_F4 = "float4_e2m1fn_x2"

_STRING_OR_LONG = re.compile(r"""('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")|(?<=\d)L""")


def npy_dtype(descr: str) -> np.dtype[Any]:
    """`descr` is as the header spells it: a type's name, or the literal for a record."""
    try:
        if not descr.startswith(("[", "(")):
            return np.dtype(descr)
        # Python 2 wrote long integers as 1L.
        return descr_to_dtype(ast.literal_eval(_STRING_OR_LONG.sub(r"\1", descr)))
    except (SyntaxError, TypeError, ValueError) as error:
        raise BadInputError(f"NumPy does not know the type {descr!r}: {error}") from None
