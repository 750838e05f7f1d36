"""What a graph's vertices are called, and how a name becomes an index."""

import operator
from collections.abc import Hashable, Iterable
from typing import Any

from voraz import _native
from voraz.errors import BadInputError, NotFoundError


def encode(name: Any) -> bytes:
    """As a file holds it."""
    return str(name).encode(errors="surrogateescape")


class Indices:
    """Vertices that are called by their numbers."""

    def __init__(self, count: int) -> None:
        self._count = count

    def index(self, vertex: Any) -> int:
        index = operator.index(vertex)
        if not 0 <= index < self._count:
            raise NotFoundError(f"there is no vertex {index} in a graph of {self._count} vertices")
        return index

    def name(self, index: int) -> Any:
        return index

    def as_table(self) -> _native.VertexNames:
        return _native.VertexNames.numbered(0, self._count)


class Labels:
    """Any hashable names."""

    def __init__(self, names: Iterable[Hashable]) -> None:
        self.names = list(names)
        self._indices = {name: index for index, name in enumerate(self.names)}
        if len(self._indices) != len(self.names):
            raise BadInputError("two vertices have the same name")

    def index(self, vertex: Any) -> int:
        if vertex not in self._indices:
            raise NotFoundError(f"there is no vertex {vertex!r}")
        return self._indices[vertex]

    def name(self, index: int) -> Any:
        return self.names[index]

    def as_table(self) -> _native.VertexNames:
        return _native.VertexNames.from_list([encode(name) for name in self.names])


class TextLabels(Labels):
    """A file's names after pickling. They are text, but 7 finds "7"."""

    def index(self, vertex: Any) -> int:
        return super().index(str(vertex))


class FileLabels:
    """A file's names, left in the library's compact table."""

    def __init__(self, table: _native.VertexNames, count: int) -> None:
        self._table = table
        self._count = count

    def index(self, vertex: Any) -> int:
        return self._table.index(encode(vertex))

    def name(self, index: int) -> Any:
        return self._table.name(index)

    def as_table(self) -> _native.VertexNames:
        return self._table

    def __reduce__(self) -> tuple[Any, ...]:
        return TextLabels, ([self.name(index) for index in range(self._count)],)


Names = Indices | Labels | FileLabels
