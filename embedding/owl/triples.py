"""A builder of the blank nodes, lists and annotations of OWL 2 Mapping to RDF Graphs, section 2."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple, TypeAlias

from embedding.owl import vocabulary as v
from embedding.rdf.table import (
    Blank,
    TableBuilder,
    Term,
    TripleTable,
    fresh_labels,
    terms_of,
)
from rif.vocabulary import RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE

Node: TypeAlias = Term | int  # an int is a blank node with no label
Triple: TypeAlias = tuple[Node, Node, Node]
Said: TypeAlias = tuple[Node, Node]  # a property and its value


class Annotation(NamedTuple):
    """An annotation, with those that annotate it in turn."""

    property: Node
    value: Node
    annotations: "Sequence[Annotation]"


class TripleBuilder:
    """A graph under construction, which begins with the triples of `start` if it is given."""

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
        """Add a triple for each property and value, and give the subject back."""
        for key, value in said:
            self._builder.extend((subject, key, value))
        return subject

    def node(self, kind: str | None, *said: Said) -> Node:
        """A new blank node, of the type `kind` if any, with these properties and values."""
        typed: list[Said] = [(RDF_TYPE, kind)] if kind else []
        return self.add(next(self._numbers), *typed, *said)

    def sequence(self, members: Iterable[Node], kind: str | None = None) -> Node:
        """A new RDF list, whose cells have the type `kind` if any."""
        rest: Node = RDF_NIL
        for member in reversed([*members]):
            rest = self.node(kind, (RDF_FIRST, member), (RDF_REST, rest))
        return rest

    def state(self, triple: Triple, annotations: Sequence[Annotation]) -> None:
        """Add the main triple of an axiom, and reify it if it is annotated (2.3.1)."""
        self._builder.extend(triple)
        if annotations:
            self.annotate(self._reified(v.AXIOM, triple), annotations)

    def annotate(self, subject: Node, annotations: Sequence[Annotation]) -> None:
        """Add annotations of the subject, and their own at any depth (table 2)."""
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
