"""The shapes in which OWL 2 Mapping to RDF Graphs, section 2, writes triples."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count, pairwise
from typing import NamedTuple, TypeAlias

from embedding.owl import vocabulary as v
from embedding.rdf.table import (
    Blank,
    RdfLiteral,
    TableBuilder,
    Term,
    TripleTable,
    fresh_labels,
    terms_of,
)
from rif.vocabulary import OWL, RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE, RDFS, XS

Node: TypeAlias = Term | int  # an int is a blank node with no label
Triple: TypeAlias = tuple[Node, Node, Node]
Said: TypeAlias = tuple[Node, Node]  # a property and its value


class Annotation(NamedTuple):
    property: Node
    value: Node
    annotations: "Sequence[Annotation]"


class TripleBuilder:
    """A graph that grows by the shapes of the mapping, from the triples of `start` if any."""

    def __init__(self, start: TripleTable | None = None) -> None:
        self.labels = set(start.blanks if start else ())  # which no new blank node may take
        self._builder = TableBuilder[Node]()
        self._numbers = count()
        if start is not None:
            terms = list(terms_of(start))
            self._builder.extend(map(terms.__getitem__, start.triples.T.ravel().tolist()))

    def table(self, prefixes: Mapping[str, str]) -> TripleTable:
        """The graph so far, with a label for each new blank node."""
        fresh = fresh_labels(self.labels)
        table = self._builder.build(lambda n: Blank(next(fresh)) if isinstance(n, int) else n)
        return replace(table, prefixes=prefixes)

    def add(self, subject: Node, *said: Said) -> Node:
        for key, value in said:
            self._builder.extend((subject, key, value))
        return subject

    def node(self, kind: str | None, *said: Said) -> Node:
        typed: list[Said] = [(RDF_TYPE, kind)] if kind else []
        return self.add(next(self._numbers), *typed, *said)

    def sequence(self, members: Iterable[Node], kind: str | None = None) -> Node:
        rest: Node = RDF_NIL
        for member in reversed([*members]):
            rest = self.node(kind, (RDF_FIRST, member), (RDF_REST, rest))
        return rest

    def restriction(self, on: Node, *said: Said) -> Node:
        """A new owl:Restriction on a property."""
        return self.node(v.RESTRICTION, (v.ON_PROPERTY, on), *said)

    def has_self(self, on: Node) -> Node:
        """A new self-restriction."""
        return self.restriction(on, (v.HAS_SELF, RdfLiteral("true", XS + "boolean")))

    def cardinality(self, on: Node, bound: str, digits: str, *qualifier: Said) -> Node:
        """A new cardinality restriction. `bound` is "min", "max", or empty for an exact one."""
        key = bound + "Qualified" * bool(qualifier) + "Cardinality"
        limit = OWL + key[0].lower() + key[1:], RdfLiteral(digits, XS + "nonNegativeInteger")
        return self.restriction(on, limit, *qualifier)

    def datatype_restriction(self, datatype: Node, facets: Iterable[Said]) -> Node:
        """A new datatype that restricts another by facets."""
        limits = self.sequence(self.node(None, facet) for facet in facets)
        said = (v.ON_DATATYPE, datatype), (v.WITH_RESTRICTIONS, limits)
        return self.node(RDFS + "Datatype", *said)

    def negative_assertion(self, on: Node, subject: Node, value: Node) -> Node:
        """A new owl:NegativePropertyAssertion."""
        target = v.TARGET_VALUE if isinstance(value, RdfLiteral) else v.TARGET_INDIVIDUAL
        said = (v.SOURCE_INDIVIDUAL, subject), (v.ASSERTION_PROPERTY, on), (target, value)
        return self.node(v.NEGATIVE_PROPERTY_ASSERTION, *said)

    def state(self, triple: Triple, annotations: Sequence[Annotation]) -> None:
        """The main triple of an axiom, which is reified if it is annotated (2.3.1)."""
        self._builder.extend(triple)
        if annotations:
            self.annotate(self._reified(v.AXIOM, triple), annotations)

    def annotate(self, subject: Node, annotations: Sequence[Annotation]) -> None:
        """Table 2."""
        waiting = [(subject, annotations)]
        for subject, annotations in waiting:  # which grows
            for key, value, inner in annotations:
                self.add(subject, (key, value))
                if inner:
                    holder = self._reified(v.ANNOTATION, (subject, key, value))
                    waiting.append((holder, inner))

    def _reified(self, kind: str, triple: Triple) -> Node:
        keys = v.ANNOTATED_SOURCE, v.ANNOTATED_PROPERTY, v.ANNOTATED_TARGET
        return self.node(kind, *zip(keys, triple, strict=True))


def chained(key: str, members: Iterable[Node]) -> list[Triple]:
    return [(one, key, other) for one, other in pairwise(members)]
