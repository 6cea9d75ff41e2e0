"""A graph that holds SWRL, with a mask of the triples that belong to its rules."""

from collections import Counter
from collections.abc import Collection

import numpy as np

from embedding.owl import model as owl
from embedding.owl.from_rdf.graph import element_of
from embedding.owl.from_rdf.patterns import STRUCTURE_PARTS, STRUCTURE_TYPES
from embedding.rdf.table import Term, TripleTable
from embedding.rdf.view import GraphView
from rif.vocabulary import RDF_TYPE


class RuleGraph(GraphView):
    """A view whose `rule_triples` the reader marks. `number` is the graph's among the premises."""

    def __init__(self, table: TripleTable, number: int) -> None:
        super().__init__(table)
        self.rule_triples = np.zeros(len(table), np.bool_)
        self._graph_number = number

    def element(self, term: Term) -> owl.Element:
        """The term as the OWL model has it, distinct from the blank nodes of other graphs."""
        return element_of(term, self.table, self._graph_number)

    def claim(self, node: Term, only: Collection[str] | None = None) -> None:
        """Mark the triples about the node: all of them, or those with these properties."""
        rows = self.rows_about(node)
        if only is not None:
            rows = rows[[key in only for _, key, _ in self.triples(rows)]]
        self.rule_triples[rows] = True

    def claim_expressions(self) -> None:
        """Mark the triples of the OWL expressions to which only the rules refer."""
        values, first_blank = self.table.triples[2], len(self.table.iris)
        waiting = values[self.rule_triples & (values >= first_blank)].tolist()
        uses = Counter(values[~self.rule_triples & (values >= first_blank)].tolist())
        while waiting:
            rows = self.rows_about(self.term(node := waiting.pop()))
            rows = rows[~self.rule_triples[rows]]
            if not uses[node] and all(_builds_expression(*t[1:]) for t in self.triples(rows)):
                self.rule_triples[rows] = True
                inner = [value for value in values[rows].tolist() if value >= first_blank]
                uses.subtract(inner)
                waiting += inner


def _builds_expression(key: Term, value: Term) -> bool:
    return key in STRUCTURE_PARTS or (key == RDF_TYPE and value in STRUCTURE_TYPES)
