"""The exceptions. Each is a voraz.Error, and also the built-in that fits it."""


class Error(Exception):
    """Any failure that Voraz reports."""

    partial = b""
    """What read() had decoded, if it failed on the way to the end of a file."""


class InvalidArgumentError(Error, ValueError):
    """The call makes no sense, whatever the data."""


class SharedTensorsError(InvalidArgumentError, RuntimeError):
    """Tensors to be saved share memory, and would be loaded as separate copies."""


class BadInputError(Error, ValueError):
    """A table, code, message or graph breaks a rule, or is ambiguous."""


class DamagedError(Error, ValueError):
    """Compressed data fails a check."""


class TruncatedError(Error, EOFError):
    """Compressed data ends too soon."""


class ForeignError(Error, ValueError):
    """The data is in no format that Voraz reads."""


class WrongBaseError(Error, ValueError):
    """The data was compressed against a base, and none or another was given."""


class UnsupportedError(Error, NotImplementedError):
    """A newer Voraz wrote the data, or this CPU lacks the forced instruction set."""


class OutputTooSmallError(Error, ValueError):
    """The caller's buffer cannot hold the result."""


class LimitError(Error, ValueError):
    """A documented limit, or one that the caller set, is exceeded."""


class NotFoundError(Error, KeyError):
    """There is no such tensor, vertex, column or byte range."""

    # KeyError would put the message in quotes.
    __str__ = Exception.__str__


class SumOverflowError(Error, OverflowError):
    """An exact sum does not fit."""


class FileError(Error, OSError):
    """A file cannot be read or written."""


class DamageWarning(UserWarning):
    """Damage was worked around. The data that is returned has passed its checks."""
