"""Annotated axioms and annotations, which repeat their main triple in three others (Table 17)."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from embedding.owl import vocabulary as v
from embedding.owl.from_rdf import patterns
from embedding.owl.from_rdf.graph import Graph
from embedding.owl.model import Role
from rif.vocabulary import RDF_TYPE


class Reifications:
    """The reified triples of a graph.

    With `asserts`, each main triple that an owl:Axiom repeats is added to the graph if missing.
    """

    def __init__(self, graph: Graph, *, asserts: bool) -> None:
        self._whole: list[int] = []  # the rows of all that have each part once
        self._only: dict[tuple[int, ...], list[int]] = {}  # by the main triple that is missing
        if v.ANNOTATED_SOURCE not in graph.vocabulary:
            return
        subjects, _, values = graph.triples
        rows_of: defaultdict[int, list[int]] = defaultdict(list)

        def gather(rows: NDArray[np.intp]) -> defaultdict[int, set[int]]:
            found: defaultdict[int, set[int]] = defaultdict(set)
            for row, node, value in np.stack([rows, subjects[rows], values[rows]], 1).tolist():
                rows_of[node].append(row)
                found[node].add(value)
            return found

        axiom, annotation = (graph.vocabulary.get(iri, -1) for iri in (v.AXIOM, v.ANNOTATION))
        typings = graph.having(RDF_TYPE)
        types = gather(typings[np.isin(values[typings], (axiom, annotation))])
        parts = [gather(graph.having(iri)) for iri in patterns.REIFICATION_PARTS]
        for node, own in types.items():
            if node < graph.first_literal and all(len(part[node]) == 1 for part in parts):
                self._whole += rows_of[node]
                if asserts and axiom in own:
                    main = tuple(min(part[node]) for part in parts)
                    self._only.setdefault(main, []).extend(rows_of[node])
        if self._only:
            self._add_missing(graph)

    def _add_missing(self, graph: Graph) -> None:
        def ends(triples: NDArray[np.int32]) -> NDArray[np.int64]:
            return triples[0, :].astype(np.int64) << 32 | triples[2, :]

        alike = np.isin(ends(graph.triples), ends(np.array([*self._only], np.int32).T))
        for triple in graph.triples[:, alike].T.tolist():
            self._only.pop(tuple(triple), None)
        if self._only:
            graph.triples = np.hstack([graph.triples, np.array([*self._only], np.int32).T])

    def mark(self, marks: NDArray[np.uint8]) -> None:
        """Set the marks of the reifications: inert, unless one stands in for its triple."""
        marks[self._whole] = Role.INERT
        for main, rows in enumerate(self._only.values(), len(marks) - len(self._only)):
            if marks[main] >= Role.UNREAD:
                marks[rows] = marks[main]
            elif marks[main] not in (Role.ANNOTATION, Role.INERT, Role.INDIVIDUAL):
                marks[rows] = Role.AXIOM
