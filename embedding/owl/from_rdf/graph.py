"""A graph that is being read as OWL: the sorts of its terms, and its schema triples."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from embedding.owl import vocabulary as v
from embedding.owl.from_rdf import patterns
from embedding.owl.model import Anonymous, Element
from embedding.rdf import TripleTable
from embedding.rdf.table import Blank, Term, term_at
from rif.support.string_table import starting_with
from rif.vocabulary import RDF_TYPE

SHARED = -1  # the graph of the blank nodes of all tables that no file gave


class Triple(NamedTuple):
    """A schema triple, with its terms as the OWL model has them."""

    subject: Element
    property: str
    value: Element


class Sort(IntEnum):
    """The sort of a subject or a value, as far as the role of a triple depends on it."""

    NAME = 0
    DATATYPE = 1
    CLASS_AND_DATATYPE = 2
    RESERVED = 3
    BUILT_IN_CLASS = 4
    NAMED_INDIVIDUAL = 5
    SWRL = 6
    ANONYMOUS = 7
    STRUCTURE = 8  # the blank node of an expression or a list
    AXIOM = 9  # the blank node of an axiom
    LITERAL = 10


_SORTS = {
    v.THING: Sort.BUILT_IN_CLASS,
    v.NOTHING: Sort.BUILT_IN_CLASS,
    v.NAMED_INDIVIDUAL: Sort.NAMED_INDIVIDUAL,
}


def element_of(term: Term, table: TripleTable, graph: int) -> Element:
    """A term of the table as the OWL model has it, where a blank node bears its graph's number."""
    if isinstance(term, Blank):
        return Anonymous(SHARED if table.source is None else graph, term.label)
    return term


def term_of(table: TripleTable, graph: int, number: int) -> Element:
    """The element for the term that has this number in the table."""
    return element_of(term_at(table, number), table, graph)


class Graph:
    """A table with the `Sort` of each term.

    `triples` are the table's, and after them any that only a reification gives.
    """

    def __init__(self, table: TripleTable, number: int) -> None:
        self.table = table
        self.number = number
        self.triples = table.triples
        self.first_blank = len(table.iris)
        self.first_literal = self.first_blank + len(table.blanks)
        self.sorts = np.zeros(
            self.first_literal + len(table.strings) + len(table.literals), np.uint8
        )
        self.sorts[self.first_blank :] = Sort.ANONYMOUS
        self.sorts[self.first_literal :] = Sort.LITERAL
        self.vocabulary = _vocabulary(table)
        for iri, term in self.vocabulary.items():
            self.sorts[term] = _SORTS.get(iri, Sort.RESERVED) if v.is_reserved(iri) else Sort.SWRL

    def term(self, number: int) -> Element:
        """The element for the term with this number."""
        return term_of(self.table, self.number, number)

    def having(self, iri: str) -> NDArray[np.intp]:
        """The rows with this reserved property."""
        if iri not in self.vocabulary:
            return np.empty(0, np.intp)
        return np.flatnonzero(self.triples[1] == self.vocabulary[iri])

    def schema(self) -> tuple[NDArray[np.intp], list[Triple], dict[Element, int]]:
        """The rows of the schema, their triples, and the numbers of their terms."""
        subjects, properties, values = self.triples
        is_schema = self._among(patterns.SCHEMA_PROPERTIES)[properties]
        is_type = self._among(patterns.SCHEMA_TYPES)
        is_type[self.first_blank : self.first_literal] = True
        typings = self.having(RDF_TYPE)
        is_schema[typings] = is_type[values[typings]]
        rows = np.flatnonzero(is_schema)
        rows = rows[subjects[rows] < self.first_literal]
        cells = self.triples[:, rows]
        terms = {number: self.term(number) for number in set(cells.ravel().tolist())}
        iris = self.table.iris
        triples = [Triple(terms[s], iris[p], terms[o]) for s, p, o in cells.T.tolist()]
        return rows, triples, {term: number for number, term in terms.items()}

    def _among(self, iris: set[str]) -> NDArray[np.bool_]:
        found = np.zeros(len(self.sorts), np.bool_)
        found[[number for iri, number in self.vocabulary.items() if iri in iris]] = True
        return found


def _vocabulary(table: TripleTable) -> dict[str, int]:
    """The numbers of the reserved IRIs and of SWRL's."""
    candidates = starting_with(table.iris, "http://www.w3.org/").items()
    return {iri: n for iri, n in candidates if v.is_reserved(iri) or iri.startswith(v.SWRL)}
