"""The shapes in which OWL 2 Mapping to RDF Graphs, section 2, writes triples."""

from collections.abc import Iterable, Sequence
from itertools import count, pairwise
from typing import NamedTuple, TypeAlias

from embedding.rdf.table import Blank, TableBuilder, Term, TripleTable, fresh_labels
from rif.vocabulary import OWL, RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE

Node: TypeAlias = Term | int  # an int is a blank node with no label
Triple: TypeAlias = tuple[Node, Node, Node]
Said: TypeAlias = tuple[Node, Node]  # a property and its value


class Annotation(NamedTuple):
    property: Node
    value: Node
    annotations: "Sequence[Annotation]"


class Triples:
    def __init__(self) -> None:
        self._builder = TableBuilder[Node]()
        self._numbers = count()
        self.labels: set[str] = set()  # of the anonymous individuals

    def table(self) -> TripleTable:
        fresh = fresh_labels(self.labels)
        return self._builder.build(lambda n: Blank(next(fresh)) if isinstance(n, int) else n)

    def add(self, subject: Node, *said: Said) -> Node:
        for key, value in said:
            self._builder.extend((subject, key, value))
        return subject

    def node(self, kind: str | None, *said: Said) -> Node:
        typed: list[Said] = [(RDF_TYPE, kind)] if kind else []
        return self.add(next(self._numbers), *typed, *said)

    def sequence(self, members: Sequence[Node], kind: str | None = None) -> Node:
        rest: Node = RDF_NIL
        for member in reversed(members):
            rest = self.node(kind, (RDF_FIRST, member), (RDF_REST, rest))
        return rest

    def state(self, triple: Triple, annotations: Sequence[Annotation]) -> None:
        """The main triple of an axiom, which is reified if it is annotated (2.3.1)."""
        self._builder.extend(triple)
        if annotations:
            self.annotate(self._reified(OWL + "Axiom", triple), annotations)

    def annotate(self, subject: Node, annotations: Sequence[Annotation]) -> None:
        """Table 2."""
        waiting = [(subject, annotations)]
        for subject, annotations in waiting:  # which grows
            for key, value, inner in annotations:
                self.add(subject, (key, value))
                if inner:
                    holder = self._reified(OWL + "Annotation", (subject, key, value))
                    waiting.append((holder, inner))

    def _reified(self, kind: str, triple: Triple) -> Node:
        keys = (OWL + "annotated" + name for name in ("Source", "Property", "Target"))
        return self.node(kind, *zip(keys, triple, strict=True))


def chained(key: str, members: Iterable[Node]) -> list[Triple]:
    return [(one, key, other) for one, other in pairwise(members)]
