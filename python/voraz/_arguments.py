"""Checks on the plain arguments that several functions share."""

import enum
import operator
from typing import TypeVar

from voraz.errors import InvalidArgumentError

_Choice = TypeVar("_Choice", bound=enum.Enum)


def unsigned(name: str, value: int, bits: int = 32) -> int:
    value = operator.index(value)
    if not 0 <= value < 1 << bits:
        raise InvalidArgumentError(f"{name} must be from 0 to 2**{bits} - 1, not {value}")
    return value


def choice(name: str, value: str, choices: type[_Choice]) -> _Choice:
    if value not in choices.__members__:
        names = ", ".join(choices.__members__)
        raise InvalidArgumentError(f"unknown {name} {value!r}; choose from {names}")
    return choices[value]
