"""A graph as the reader of rules walks it: by subject, noting which triples spell a rule."""

from collections import Counter
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from embedding.owl import model as owl
from embedding.owl.from_rdf.graph import term_of
from embedding.owl.from_rdf.patterns import STRUCTURE_PARTS, STRUCTURE_TYPES
from embedding.rdf import TripleTable
from rif.vocabulary import RDF_TYPE


class Graph:
    """A node is the number of a term. `number` is the graph's own among the premises."""

    def __init__(self, table: TripleTable, number: int) -> None:
        self.table = table
        self.spelling = np.zeros(len(table), np.bool_)
        self._number = number
        self._nodes: dict[str, int | None] = {}
        self._order = np.argsort(table.triples[0], kind="stable")
        self._subjects = table.triples[0, self._order]
        self._descriptions: dict[int, dict[owl.Element, dict[int, None]]] = {}

    def term(self, node: int) -> owl.Element:
        return term_of(self.table, self._number, node)

    def values(self, node: int, *properties: str) -> list[int]:
        if node not in self._descriptions:
            found = self._descriptions[node] = {}
            for key, value in self.table.triples[1:, self._rows_about(node)].T.tolist():
                found.setdefault(self.term(key), {})[value] = None
        described = self._descriptions[node]
        return [*{value: None for name in properties for value in described.get(name, ())}]

    def properties(self, node: int) -> list[str]:
        keys = map(self.term, self.table.triples[1, self._rows_about(node)].tolist())
        return [key for key in keys if isinstance(key, str)]

    def rows(self, properties: Collection[str], types: Collection[str] = ()) -> NDArray[np.bool_]:
        """Marks the triples that have one of these properties, or give one of these types."""
        _, keys, values = self.table.triples
        typings = np.isin(keys, self._known([RDF_TYPE])) & np.isin(values, self._known(types))
        marks: NDArray[np.bool_] = np.isin(keys, self._known(properties)) | typings
        return marks

    def subjects(self, rows: NDArray[np.bool_]) -> list[int]:
        """Each once, in the order written."""
        return list(dict.fromkeys(self.table.triples[0, rows].tolist()))

    def claim(self, node: int, only: Collection[str] | None = None) -> None:
        """Count what is said of the node as spelling: all of it, or that with these properties."""
        rows = self._rows_about(node)
        if only is not None:
            rows = rows[np.isin(self.table.triples[1, rows], self._known(only))]
        self.spelling[rows] = True

    def claim_expressions(self) -> None:
        """Count the OWL expressions that only the spelling refers to as part of it."""
        values, first_blank = self.table.triples[2], len(self.table.iris)
        waiting = values[self.spelling & (values >= first_blank)].tolist()
        uses = Counter(values[~self.spelling & (values >= first_blank)].tolist())
        while waiting:
            rows = self._rows_about(node := waiting.pop())
            rows = rows[~self.spelling[rows]]
            said = (map(self.term, column) for column in self.table.triples[1:, rows].tolist())
            if not uses[node] and all(map(_builds_expression, *said)):
                self.spelling[rows] = True
                inner = [value for value in values[rows].tolist() if value >= first_blank]
                uses.subtract(inner)
                waiting += inner

    def _known(self, iris: Collection[str]) -> list[int]:
        for iri in iris:
            if iri not in self._nodes:
                self._nodes[iri] = self.table.iris.index(iri) if iri in self.table.iris else None
        return [node for iri in iris if (node := self._nodes[iri]) is not None]

    def _rows_about(self, node: int) -> NDArray[np.intp]:
        start, end = np.searchsorted(self._subjects, np.array([node, node + 1], np.int32))
        return self._order[start:end]


def _builds_expression(key: owl.Element, value: owl.Element) -> bool:
    return key in STRUCTURE_PARTS or (key == RDF_TYPE and value in STRUCTURE_TYPES)
