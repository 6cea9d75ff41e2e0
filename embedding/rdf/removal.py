"""Removes triples from a table, and with them the terms that only they had."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, count
from typing import Any, NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from embedding.rdf.table import TripleTable
from rif.support.string_table import Indices, StringTable

_Term = TypeVar("_Term")


class Removal(NamedTuple):
    """A smaller table, with masks of the old one's `rows` that went and terms that are `kept`."""

    table: TripleTable
    rows: NDArray[np.bool_]
    kept: NDArray[np.bool_]


def without(table: TripleTable, unwanted: TripleTable) -> Removal | None:
    """The table less the unwanted triples, or None if it has none of them.

    Literals match by their lexical forms, and blank nodes by their labels.
    """
    sorts, numbers, size = _sorts(table), list[int](), 0
    for terms, wanted in zip(sorts, _sorts(unwanted), strict=True):
        numbers += (index if index < 0 else size + index for index in _indexes(terms, wanted))
        size += len(terms)
    triples = {*map(tuple, np.array(numbers, np.int64)[unwanted.triples].T.tolist())}
    is_subject = np.zeros(size + 1, np.bool_)  # the last is for -1
    is_subject[[subject for subject, _, _ in triples]] = True
    rows = is_subject.take(table.triples[0])
    rows[rows] = [tuple(row) in triples for row in table.triples[:, rows].T.tolist()]
    if not rows.any():
        return None
    left = table.triples.compress(~rows, axis=1)
    kept = np.zeros(size, np.bool_)
    kept[left] = True
    if kept.all():
        return Removal(replace(table, triples=left), rows, kept)
    masks = np.split(kept, np.cumsum([len(terms) for terms in sorts[:-1]]))
    iris, blanks, strings, literals = map(_where, sorts, masks)
    renumbered = (kept.cumsum(dtype=np.int32) - 1).take(left)
    smaller = TripleTable(renumbered, iris, blanks, strings, literals, table.prefixes, table.source)
    return Removal(smaller, rows, kept)


def _sorts(table: TripleTable) -> tuple[Sequence[Any], ...]:
    return table.iris, table.blanks, table.strings, table.literals


def _indexes(terms: Sequence[_Term], wanted: Sequence[_Term]) -> list[int]:
    if isinstance(terms, StringTable | _Some):
        return [terms.index(term) if term in terms else -1 for term in wanted]
    indexes = dict.fromkeys(wanted, -1)
    for index in compress(count(), map(indexes.__contains__, terms if wanted else ())):
        indexes[terms[index]] = index
    return [*indexes.values()]


def _where(terms: Sequence[Any], kept: NDArray[np.bool_]) -> Sequence[Any]:
    if kept.all():
        return terms
    if isinstance(terms, _Some):
        return _Some(terms.texts, terms.indexes[kept])
    if isinstance(terms, StringTable):
        return _Some(terms, kept.nonzero()[0])
    return [*compress(terms, kept.tolist())]


class _Some(Sequence[str]):
    """The texts at some ascending indexes, which spares copying them and their hash table."""

    def __init__(self, texts: StringTable, indexes: Indices) -> None:
        self.texts, self.indexes = texts, indexes

    def __len__(self) -> int:
        return len(self.indexes)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return self.texts.take(self.indexes[index])
        return self.texts[int(self.indexes[index])]

    def __iter__(self) -> Iterator[str]:
        return iter(self[:])

    def __contains__(self, text: object) -> bool:
        return self._find(text) is not None

    def index(self, text: Any, start: int = 0, stop: int | None = None) -> int:
        index = self._find(text)
        if index is None or index not in range(len(self))[start:stop]:
            raise ValueError(f"{text!r} is not among the texts")
        return index

    def _find(self, text: object) -> int | None:
        if not isinstance(text, str) or (own := self.texts.find(text)) is None:
            return None
        index = int(self.indexes.searchsorted(own))
        return index if index < len(self) and self.indexes[index] == own else None
