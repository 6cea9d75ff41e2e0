"""The dictionary encoding of terms. Ids count from 0 in order of arrival."""

from collections.abc import Hashable, Sequence
from enum import Enum
from itertools import compress, count, repeat
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rif.datatypes import REGIONS, VALUE_TYPES, region_of
from rif.engine.rows import Ids
from rif.support.string_table import StringTable
from rif.terms import Blank, Constant, Functor, Iri, Local, Nil, Opaque, Symbol, Witness


class Cell(Enum):
    """The functor of a closed list: its first item, and the closed list of the others."""

    CELL = "cell"


class Node(NamedTuple):
    """A compound term over ids, all lower than its own."""

    functor: Functor | Cell
    args: tuple[int, ...]


Entry: TypeAlias = Constant | Node
Codes: TypeAlias = NDArray[np.uint8]

KINDS: tuple[type, ...] = (*VALUE_TYPES, Iri, Symbol, Blank, Local, Opaque, Witness, Nil, Node)
NO_REGION = len(REGIONS)

_KIND_CODES = {kind: code for code, kind in enumerate(KINDS)}
_NOT_YET = 255
_MAX_LAYERS = 6
_AT_A_TIME = 1 << 16


class _Layer(NamedTuple):
    """The ids from `start` on. An IRI is held as its text, which saves an object for each.

    An entry is None while its text is only in a column.
    """

    start: int
    entries: list[Any]
    iris: dict[Any, int]
    others: dict[Hashable, int]


class _Column(NamedTuple):
    """The IRIs or the strings of large graphs, and the id of each."""

    texts: StringTable
    ids: NDArray[np.int32]


class Dictionary:
    """A two-way map between terms and their ids.

    Only the last layer gains entries, and forks share the others and the columns.
    """

    def __init__(self) -> None:
        self._layers = [_Layer(0, [], {}, {})]
        self._kinds = bytearray()
        self._regions = bytearray()  # filled in when asked for
        self._columns: dict[type, _Column] = {}
        self._indices = np.empty(0, np.int32)  # by id, in the column of its kind; else -1
        self._own: set[type] = set()  # the kinds whose texts nothing else holds

    def fork(self) -> "Dictionary":
        """A copy whose further entries are its own."""
        if self._layers[-1].entries:
            if len(self._layers) > _MAX_LAYERS:
                self._layers[-2:] = [_joined(*self._layers[-2:])]
            self._layers.append(_Layer(len(self), [], {}, {}))
        fork = Dictionary()
        fork._layers = [*self._layers[:-1], _Layer(len(self), [], {}, {})]
        fork._kinds, fork._regions = self._kinds.copy(), self._regions.copy()
        fork._columns, fork._indices = self._columns.copy(), self._indices
        self._own = set()
        return fork

    def __len__(self) -> int:
        return len(self._kinds)

    def __getitem__(self, number: int) -> Entry:
        entry: Entry = self._stored(number)
        return Iri(entry) if isinstance(entry, str) and self.kind(number) is Iri else entry

    def kind(self, number: int) -> type:
        """The Python type of the term with this id."""
        return KINDS[self._kinds[number]]

    def is_value(self, number: int) -> bool:
        """Whether the term with this id is a data value."""
        return self._kinds[number] < len(VALUE_TYPES)

    def get(self, entry: Entry) -> int | None:
        """The id of a term, or None if it has none."""
        for layer in self._layers:
            found = layer.iris.get(entry.text) if type(entry) is Iri else layer.others.get(entry)
            if found is not None:
                return found
        if not self._columns:
            return None
        if type(entry) is Iri:
            return self._in_column(entry.text, Iri)
        return self._in_column(entry, str) if type(entry) is str else None

    def add(self, entry: Entry) -> int:
        """The id of a term, which gets one if it is new."""
        number = self.get(entry)
        if number is None:
            number, top = len(self), self._layers[-1]
            index, key = (top.iris, entry.text) if type(entry) is Iri else (top.others, entry)
            index[key] = number
            top.entries.append(key)
            self._kinds.append(_KIND_CODES[type(entry)])
        return number

    def add_texts(self, texts: Sequence[str], kind: type[Iri | str]) -> Ids:
        """The ids of many IRIs or strings, none of them repeated."""
        if isinstance(texts, StringTable) and texts:
            return self._add_column(texts, kind)
        return self.add_values(texts, kind)

    def add_values(self, values: Sequence[Any], kind: type) -> Ids:
        """The ids of many values of one kind, none of them repeated."""
        numbers = np.full(len(values), -1)
        for layer in self._layers:
            if known := layer.iris if kind is Iri else layer.others:
                found = np.fromiter(map(known.get, values, repeat(-1)), np.int64, len(values))
                numbers = np.maximum(numbers, found)
        for index in np.flatnonzero(numbers < 0).tolist() if kind in self._columns else ():
            if (number := self._in_column(values[index], kind)) is not None:
                numbers[index] = number
        missing = numbers < 0
        new = values if missing.all() else list(compress(values, missing.tolist()))
        numbers[missing] = np.arange(len(self), len(self) + len(new))
        top = self._layers[-1]
        (top.iris if kind is Iri else top.others).update(zip(new, count(len(self))))
        top.entries.extend(new)
        self._kinds += bytes([_KIND_CODES[kind]]) * len(new)
        return numbers

    def _add_column(self, texts: StringTable, kind: type[Iri | str]) -> Ids:
        """The first texts of a kind become its column as they are, and are copied if more come."""
        if kind in self._columns:
            held, ids = self._columns[kind]
            held = held if kind in self._own else held.copy()
            self._own.add(kind)
            indices = held.merge(texts)
        else:
            held, ids, indices = texts, np.empty(0, np.int32), np.arange(len(texts))
        ids = _extended(ids, len(held))
        for layer in self._layers:
            for key, number in (layer.iris if kind is Iri else layer.others).items():
                if isinstance(key, str) and (index := held.find(key)) is not None:
                    ids[index] = number
        new, first = np.flatnonzero(ids < 0), len(self)
        ids[new] = np.arange(first, first + len(new))
        self._columns[kind] = _Column(held, ids)
        self._indices = _extended(self._indices, first + len(new))
        self._indices[first:] = new
        self._layers[-1].entries.extend(repeat(None, len(new)))
        self._kinds += bytes([_KIND_CODES[kind]]) * len(new)
        return ids[indices].astype(np.int64)

    def _in_column(self, text: str, kind: type) -> int | None:
        column, top = self._columns.get(kind), self._layers[-1]
        if column is None or (index := column.texts.find(text)) is None:
            return None
        number = int(column.ids[index])
        (top.iris if kind is Iri else top.others)[text] = number  # which is quicker to find again
        return number

    def texts(self, numbers: Ids, kind: type[Iri | str]) -> list[str]:
        """The texts of these IRIs, or of these strings."""
        indices, old = np.full(len(numbers), -1), numbers < len(self._indices)
        indices[old] = self._indices[numbers[old]]
        found = np.empty(len(numbers), object)
        found[indices < 0] = list(map(self._stored, numbers[indices < 0].tolist()))
        if kind in self._columns:
            found[indices >= 0] = self._columns[kind].texts.take(indices[indices >= 0])
        return found.tolist()

    def values(self, numbers: Ids) -> list[Any]:
        """The values other than strings that have these ids, which are in ascending order."""
        cuts = numbers.searchsorted([layer.start for layer in self._layers[1:]])
        found: list[Any] = []
        for layer, part in zip(self._layers, np.split(numbers, cuts), strict=True):
            found += map(layer.entries.__getitem__, (part - layer.start).tolist())
        return found

    def iris_starting_with(self, prefix: str) -> list[Iri]:
        """The IRIs with this prefix, in the order of their ids."""
        found = {n for layer in self._layers for t, n in layer.iris.items() if t.startswith(prefix)}
        if column := self._columns.get(Iri):
            found.update(column.ids[column.texts.starting_with(prefix)].tolist())
        return [Iri(self._stored(number)) for number in sorted(found)]

    def kinds(self, numbers: Ids) -> Codes:
        """For each id, the index of its type in `KINDS`."""
        return np.frombuffer(self._kinds, np.uint8)[numbers]

    def are(self, numbers: Ids, *kinds: type) -> NDArray[np.bool_]:
        """Which of the ids are of terms of these types."""
        return np.array([kind in kinds for kind in KINDS])[self.kinds(numbers)]

    def regions(self, numbers: Ids) -> Codes:
        """For each id of a value or its witness, the index in `REGIONS`; else NO_REGION."""
        self._regions += bytes([_NOT_YET]) * (len(self) - len(self._regions))
        unknown = numbers[np.frombuffer(self._regions, np.uint8)[numbers] == _NOT_YET]
        if len(unknown) and str in self._columns:
            is_string = self.are(unknown, str)
            strings, unknown = np.bincount(unknown[is_string]).nonzero()[0], unknown[~is_string]
            for some in np.array_split(strings, len(strings) // _AT_A_TIME + 1):
                found = [region_of(text).index for text in self.texts(some, str)]
                np.frombuffer(self._regions, np.uint8)[some] = found
        for number in set(unknown.tolist()):
            entry = self._stored(number)
            if self.is_value(number):
                self._regions[number] = region_of(entry).index
            else:
                region = entry.region if isinstance(entry, Witness) else None
                self._regions[number] = region.index if region else NO_REGION
        return np.frombuffer(self._regions, np.uint8)[numbers]

    def _stored(self, number: int) -> Any:
        for layer in reversed(self._layers):
            if number >= layer.start:
                entry = layer.entries[number - layer.start]
                if entry is None:
                    entry = self._columns[self.kind(number)].texts[self._indices.item(number)]
                    layer.entries[number - layer.start] = entry
                return entry
        raise IndexError(number)


def _extended(numbers: NDArray[np.int32], length: int) -> NDArray[np.int32]:
    """A copy, with -1 in the further indices."""
    return np.concatenate((numbers, np.full(length - len(numbers), -1, np.int32)))


def _joined(lower: _Layer, upper: _Layer) -> _Layer:
    entries = lower.entries + upper.entries
    return _Layer(lower.start, entries, lower.iris | upper.iris, lower.others | upper.others)
