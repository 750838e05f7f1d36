"""The exceptions. Each is a voraz.Error, and also the built-in that fits it."""


class Error(Exception):
    """Any failure that Voraz reports."""


class InvalidArgumentError(Error, ValueError):
    """The call makes no sense, whatever the data."""


class BadInputError(Error, ValueError):
    """A table, code, message or graph breaks a rule, or is ambiguous."""


class DamagedError(Error, ValueError):
    """Compressed data fails a check."""


class TruncatedError(Error, EOFError):
    """Compressed data ends too soon."""


class ForeignError(Error, ValueError):
    """The data is in no format that Voraz reads."""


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
