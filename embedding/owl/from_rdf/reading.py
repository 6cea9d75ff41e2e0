"""The steps of the mapping, in order."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from embedding.owl import vocabulary as v
from embedding.owl.from_rdf.axioms import read_axioms
from embedding.owl.from_rdf.causes import Cause
from embedding.owl.from_rdf.facts import Facts, assertions
from embedding.owl.from_rdf.faults import describe
from embedding.owl.from_rdf.graph import SHARED, Graph
from embedding.owl.from_rdf.kinds import Kinds
from embedding.owl.from_rdf.reification import Reifications
from embedding.owl.from_rdf.schema import Schema
from embedding.owl.model import Anonymous, Kind, Ontology, Role
from embedding.rdf import TripleTable
from rif.errors import Fault
from rif.vocabulary import RDF_TYPE


def read_ontology(
    tables: Sequence[TripleTable],
    *,
    known: Mapping[str, frozenset[Kind]] = {},
    is_direct: bool = False,
) -> Ontology:
    """The ontology that the union of the graphs maps to.

    `known` counts as declared: for a goal, the kinds of its premises. Nothing is refused. What OWL
    2 cannot express is UNREAD, with a fault for each cause and graph. Only for the Direct Semantics
    does an owl:Axiom assert the triple that it reifies.
    """
    parts = [_Part(Graph(table, number), is_direct) for number, table in enumerate(tables)]
    schema = Schema(chain.from_iterable(part.triples for part in parts))
    shares_blanks = sum(table.source is None for table in tables) > 1
    facts = [part.facts(schema, shares_blanks) for part in parts]
    kinds = Kinds(schema, chain.from_iterable(own.uses() for own in facts), known)
    axioms, names = read_axioms(schema, kinds), kinds.by_name()
    roles, faults = [], list[tuple[int, Fault]]()
    for number, (table, part, own) in enumerate(zip(tables, parts, facts, strict=True)):
        marks = own.marks(kinds)
        marks[part.rows] = [schema.marks[triple] for triple in part.triples]
        part.reifications.mark(marks)
        reified = replace(table, triples=part.graph.triples[:, len(table) :])
        axioms += assertions(reified, marks[len(table) :], number, names)
        roles.append(np.minimum(marks[: len(table)], np.uint8(Role.UNREAD)))
        faults += ((number, fault) for fault in part.faults(marks, schema, own))
    return Ontology(list(dict.fromkeys(axioms)), roles, names, faults, kinds.unsure)


class _Part:
    """A graph, and its share of the schema."""

    def __init__(self, graph: Graph, is_direct: bool) -> None:
        self.graph = graph
        self.reifications = Reifications(graph, asserts=is_direct)
        self.rows, self.triples, self._numbers = graph.schema()

    def facts(self, schema: Schema, shares_blanks: bool) -> Facts:
        graph, numbers = self.graph, self._numbers
        if shares_blanks and graph.table.source is None and schema.syntax:
            labels = enumerate(graph.table.blanks, graph.first_blank)
            numbers |= {Anonymous(SHARED, label): number for number, label in labels}
        for term, number in numbers.items():
            if isinstance(term, Anonymous) and term in schema.syntax:
                graph.sorts[number] = schema.syntax[term]
        headers = [t.subject for t in self.triples if t[1:] == (RDF_TYPE, v.ONTOLOGY)]
        return Facts(graph, [numbers[header] for header in headers])

    def faults(self, marks: NDArray[np.uint8], schema: Schema, facts: Facts) -> Iterator[Fault]:
        given = marks[: len(self.graph.table)]
        counts = np.bincount(given[given >= Role.UNREAD])
        for cause in map(Cause, np.flatnonzero(counts).tolist()):
            has_cause = marks == cause
            indexes = np.flatnonzero(has_cause[self.rows]).tolist()
            has_cause[self.rows] = False
            if has_cause.any():
                row = int(has_cause.argmax())
                culprit = facts.culprit(row)
            else:
                index = min(indexes, key=lambda index: schema.blamed(self.triples[index]).rank)
                row, culprit = int(self.rows[index]), schema.blamed(self.triples[index]).culprit
            yield describe(self.graph, cause, row, culprit, int(counts[cause]))
