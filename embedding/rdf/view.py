"""A graph read by subject and property, and the one walk along an RDF list."""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from enum import Enum, auto
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from embedding.rdf.table import Term, TripleTable, term_at
from rif.vocabulary import RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE

_Node = TypeVar("_Node", bound=Hashable)


class ListDefect(Enum):
    """What is wrong with a cell of an RDF list."""

    CYCLIC = auto()  # it comes twice
    BROKEN = auto()  # it lacks rdf:first or rdf:rest
    FORKED = auto()  # it has several of either


class MalformedList(Exception):
    """A list that is not well formed. The arguments are the `ListDefect` and the cell."""


def list_cells(head: _Node, values: Callable[[_Node, str], Sequence[_Node]]) -> Iterator[_Node]:
    """The cells of an RDF list, given a node's `values` for a property. Raises `MalformedList`.

    A cell is checked after it is yielded, so that a reader can mark a bad one or stop at it.
    """
    cell, seen = head, set()
    while cell != RDF_NIL:
        if cell in seen:
            raise MalformedList(ListDefect.CYCLIC, cell)
        seen.add(cell)
        yield cell
        firsts, rests = values(cell, RDF_FIRST), values(cell, RDF_REST)
        if len(firsts) != 1 or len(rests) != 1:
            raise MalformedList(ListDefect.FORKED if firsts and rests else ListDefect.BROKEN, cell)
        cell = rests[0]


class GraphView:
    """A table's triples, looked up by their terms. Results come in the order of the document.

    A subject must be an IRI or a term that the view gave. Only the terms asked for are decoded.
    """

    def __init__(self, table: TripleTable) -> None:
        self.table = table
        self._numbers: dict[Term, int] = {}
        self._descriptions: dict[Term, dict[Term, dict[Term, None]]] = {}

    def term(self, number: int) -> Term:
        """The term that has this number in the table."""
        self._numbers[term := term_at(self.table, number)] = number
        return term

    def rows(self, properties: Collection[str], types: Collection[str] = ()) -> NDArray[np.bool_]:
        """A mask of the triples that have one of these properties, or give one of these types."""
        found = self._among(1, properties)
        if types and (typings := self._among(2, types)).any():
            found |= typings & self._among(1, [RDF_TYPE])
        return found

    def rows_about(self, subject: Term) -> NDArray[np.intp]:
        """The indexes of the triples with this subject."""
        (order, subjects), number = self._by_subject, self._number(subject)
        start, end = np.searchsorted(subjects, np.array([number, number + 1], np.int32))
        return order[start:end]

    def triples(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> list[tuple[Term, ...]]:
        """The triples that a mask or some indexes select."""
        return [tuple(map(self.term, row)) for row in self.table.triples[:, rows].T.tolist()]

    def subjects(self, rows: NDArray[np.bool_]) -> list[Term]:
        """The distinct subjects of the triples that a mask selects."""
        return [*map(self.term, dict.fromkeys(self.table.triples[0, rows].tolist()))]

    def properties(self, subject: Term) -> list[str]:
        """The IRIs of the properties that the subject has."""
        return [key for key in self._description(subject) if isinstance(key, str)]

    def values(self, subject: Term, *properties: str) -> list[Term]:
        """The subject's distinct values for any of these properties."""
        described = self._description(subject)
        return [*{value: None for name in properties for value in described.get(name, ())}]

    def one(self, subject: Term, *properties: str, error: Callable[[str], Exception]) -> Term:
        """The only such value. Raises `error` of how many there are instead, such as "no"."""
        if len(values := self.values(subject, *properties)) != 1:
            raise error(str(len(values) or "no"))
        return values[0]

    def members(self, head: Term) -> dict[Term, Term]:
        """The members of an RDF list in order, by their cells. Raises `MalformedList`."""
        return {cell: self.values(cell, RDF_FIRST)[0] for cell in [*list_cells(head, self.values)]}

    def _description(self, subject: Term) -> dict[Term, dict[Term, None]]:
        if subject not in self._descriptions:
            found = self._descriptions[subject] = {}
            for _, key, value in self.triples(self.rows_about(subject)):
                found.setdefault(key, {})[value] = None
        return self._descriptions[subject]

    @cached_property
    def _by_subject(self) -> tuple[NDArray[np.intp], NDArray[np.int32]]:
        order = np.argsort(self.table.triples[0], kind="stable")
        return order, self.table.triples[0, order]

    def _number(self, term: Term) -> int:
        """-1 for an IRI that the table lacks."""
        if term not in self._numbers:
            self._numbers[term] = self.table.iris.index(term) if term in self.table.iris else -1
        return self._numbers[term]

    def _among(self, position: int, iris: Collection[str]) -> NDArray[np.bool_]:
        found = np.zeros(len(self.table), np.bool_)
        for number in {*map(self._number, iris)} - {-1}:
            found |= self.table.triples[position] == number
        return found
