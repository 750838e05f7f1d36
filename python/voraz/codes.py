"""Optimal prefix codes: build them, check them, use them and draw them."""

import os
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, Self, TypeVar

from voraz import _native
from voraz._arguments import unsigned
from voraz.errors import Error, InvalidArgumentError

__all__ = ["PrefixCode", "Statistics", "TableReading", "Verdict"]

Symbol = TypeVar("Symbol", bound=Hashable)
Symbol_co = TypeVar("Symbol_co", bound=Hashable, covariant=True)
Value_co = TypeVar("Value_co", covariant=True)
Weight = int | float | Decimal | Fraction | str
Cost = int | Decimal | Fraction


class Table(Protocol[Symbol_co, Value_co]):
    """A mapping, or a pandas Series."""

    def items(self) -> Iterable[tuple[Symbol_co, Value_co]]: ...


@dataclass(frozen=True)
class TableReading:
    """How a file was read. The summary says all of it but the warnings, in one line."""

    summary: str
    symbol_column: str | None
    value_column: str | None
    symbols: int
    ignored: tuple[str, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Statistics:
    """A cost is the sum of weight times length, and is exact to at least 38 digits."""

    cost: Cost
    fixed_length_cost: Cost
    shannon_fano_cost: Cost
    average_length: float
    entropy: float


@dataclass(frozen=True)
class Verdict:
    """The last three fields are None for a code without weights."""

    prefix_free: bool
    clash: tuple[Any, Any] | None  # the first symbol's codeword begins the second's
    complete: bool
    kraft_sum: float
    optimal: bool | None = None
    optimal_cost: Cost | None = None
    swap: tuple[Any, Any] | None = None  # the exchange of two codewords that saves most


def _label(symbol: Hashable) -> str:
    """The library's symbols are text. Others go by how they print."""
    return str(symbol)


def _weight_text(weight: Weight) -> str:
    too_long = isinstance(weight, Fraction) and max(weight.as_integer_ratio()) >= 2**64
    return str(float(weight) if too_long else weight)


def _rows(weights: Table[Symbol, Weight]) -> list[tuple[str, str]]:
    return [(_label(symbol), _weight_text(weight)) for symbol, weight in weights.items()]


def _symbols(table: Table[Symbol, object]) -> list[Symbol]:
    """Iterating over a Series would give its values."""
    return [symbol for symbol, _ in table.items()]


def _number(text: str) -> Cost:
    if "/" in text:
        return Fraction(text)
    number = Decimal(text)
    return int(number) if number == number.to_integral_value() else number


def _limit(max_length: int | None) -> int:
    if max_length is not None and max_length < 1:
        raise InvalidArgumentError("max_length must be at least 1, or None for no limit")
    return unsigned("max_length", max_length or 0)


class PrefixCode(Mapping[Symbol, str]):
    """An immutable mapping from symbols to codewords, which are strings of 0 and 1."""

    reading: TableReading | None = None  # for a code that read() made

    def __init__(
        self,
        weights: Table[Symbol, Weight],
        *,
        max_length: int | None = None,
        canonical: bool = False,
    ) -> None:
        """Build an optimal code. A symbol of zero weight gets no codeword."""
        rows = _rows(weights)
        code = _native.PrefixCode.build(rows, _limit(max_length), bool(canonical))
        self._adopt(code, _symbols(weights))
        self._weights: list[tuple[str, str]] | None = rows

    @staticmethod
    def from_text(
        text: str, *, max_length: int | None = None, canonical: bool = False
    ) -> "PrefixCode[str]":
        """An optimal code for the characters of a text."""
        counts = dict(sorted(Counter(text).items()))
        return PrefixCode(counts, max_length=max_length, canonical=canonical)

    @staticmethod
    def read(
        path: str | os.PathLike[str],
        *,
        weight: str | int = "",
        header: bool | None = None,
        max_length: int | None = None,
        canonical: bool = False,
    ) -> "PrefixCode[str]":
        """An optimal code for a table file, as `voraz code` reads it. Doubts become warnings."""
        os.stat(path)  # raises FileNotFoundError, with the name
        rows, summary, symbols, values, ignored, doubts = _native.read_weights(
            os.fspath(path), str(weight), header
        )
        # A byte that text cannot hold goes by the \xNN that stood for it.
        weights = {symbol.decode(errors="backslashreplace"): value for symbol, value in rows}
        code = PrefixCode(weights, max_length=max_length, canonical=canonical)
        code.reading = TableReading(
            summary, symbols or None, values or None, len(rows), tuple(ignored), tuple(doubts)
        )
        for doubt in doubts:
            warnings.warn(f"{path}: {doubt}", stacklevel=2)
        return code

    @classmethod
    def from_lengths(cls, lengths: Table[Symbol, int]) -> Self:
        """The canonical code with these lengths. A symbol of length 0 gets no codeword."""
        rows = [(_label(symbol), unsigned("a length", size)) for symbol, size in lengths.items()]
        self = cls.__new__(cls)
        self._weights = None
        self._adopt(_native.PrefixCode.from_lengths(rows), _symbols(lengths))
        return self

    @classmethod
    def from_codebook(
        cls, codebook: Table[Symbol, str], weights: Table[Symbol, Weight] | None = None
    ) -> Self:
        """A given code, which need not be prefix-free or optimal: see check()."""
        if not all(isinstance(bits, str) for _, bits in codebook.items()):
            raise TypeError("a codeword is a string of 0 and 1")
        self = cls.__new__(cls)
        self._weights = None if weights is None else _rows(weights)
        words = [(_label(symbol), bits) for symbol, bits in codebook.items()]
        symbols = _symbols(codebook) + ([] if weights is None else _symbols(weights))
        self._adopt(_native.PrefixCode.from_codebook(words, self._weights), symbols)
        return self

    def _adopt(self, code: _native.PrefixCode, symbols: Iterable[Symbol]) -> None:
        self._code = code
        by_label = {_label(symbol): symbol for symbol in symbols}
        words = code.codewords()
        self._symbols = {label: by_label[label] for label, _ in words}
        self._codewords = {by_label[label]: bits for label, bits in words if bits}

    def __getitem__(self, symbol: Symbol) -> str:
        return self._codewords[symbol]

    def __iter__(self) -> Iterator[Symbol]:
        return iter(self._codewords)

    def __len__(self) -> int:
        return len(self._codewords)

    def __repr__(self) -> str:
        return f"PrefixCode.from_codebook({self._codewords!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        rows = self._weights
        weights = rows and {self._symbols[label]: weight for label, weight in rows}
        return type(self).from_codebook, (self._codewords, weights)

    def statistics(self) -> Statistics:
        cost, fixed_length, shannon_fano, average_length, entropy = self._code.statistics()
        return Statistics(
            _number(cost), _number(fixed_length), _number(shannon_fano), average_length, entropy
        )

    def check(self, max_length: int | None = None) -> Verdict:
        """Judge the code, against the best one within `max_length`."""
        symbols = list(self._symbols.values())

        def pair(indices: tuple[int, int] | None) -> tuple[Symbol, Symbol] | None:
            return indices and (symbols[indices[0]], symbols[indices[1]])

        clash, complete, kraft_sum = self._code.structure()
        structure = (clash is None, pair(clash), complete, kraft_sum)
        if not self._code.has_weights():
            return Verdict(*structure)
        optimal, optimal_cost, swap = self._code.verdict(_limit(max_length))
        return Verdict(*structure, optimal, _number(optimal_cost), pair(swap))

    def encode(self, message: str | Iterable[Symbol]) -> str:
        """The bits of a sequence of symbols, or of a text, taking the longest symbol each time."""
        if isinstance(message, str):
            return self._code.encode(message)
        return self._code.encode_symbols([_label(symbol) for symbol in message])

    def decode(self, bits: str) -> str:
        """The message as text. Symbols that are words come out parted by spaces."""
        return self._code.decode(bits)

    def decode_symbols(self, bits: str) -> list[Symbol]:
        return [self._symbols[label] for label in self._code.decode_symbols(bits)]

    def to_svg(self) -> str:
        return self._code.to_svg()

    def to_dot(self) -> str:
        return self._code.to_dot()

    def _repr_svg_(self) -> str | None:
        """Notebooks show the tree, or fall back to the text if there is none to draw."""
        try:
            return self.to_svg()
        except Error:
            return None
