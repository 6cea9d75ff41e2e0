"""Builds a graph from descriptions of nodes, with new blank nodes and lists."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count
from typing import TypeAlias

from embedding.rdf.table import Blank, TableBuilder, Term, TripleTable, fresh_labels, terms_of
from rif.vocabulary import RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE

Node: TypeAlias = Term | int  # an int is a blank node with no label
Triple: TypeAlias = tuple[Node, Node, Node]
Said: TypeAlias = tuple[Node, Node]  # a property and its value


class TripleBuilder(TableBuilder[Node]):
    """A graph under construction, which begins with the triples of `start` if it is given."""

    def __init__(self, start: TripleTable | None = None) -> None:
        super().__init__()
        self.labels = set(start.blanks if start else ())  # which no new blank node may take
        self.new_blank = count().__next__
        if start is not None:
            terms = list(terms_of(start))
            self.extend(map(terms.__getitem__, start.triples.T.ravel().tolist()))

    def table(self, prefixes: Mapping[str, str]) -> TripleTable:
        """The graph so far, with a label for each new blank node."""
        fresh = fresh_labels(self.labels)
        table = self.build(lambda n: Blank(next(fresh)) if isinstance(n, int) else n)
        return replace(table, prefixes=prefixes)

    def add(self, subject: Node, *said: Said) -> Node:
        """Add a triple for each property and value, and give the subject back."""
        for key, value in said:
            self.extend((subject, key, value))
        return subject

    def node(self, kind: str | None, *said: Said) -> Node:
        """A new blank node, of the type `kind` if any, with these properties and values."""
        typed: list[Said] = [(RDF_TYPE, kind)] if kind else []
        return self.add(self.new_blank(), *typed, *said)

    def sequence(self, members: Iterable[Node], kind: str | None = None) -> Node:
        """A new RDF list, whose cells have the type `kind` if any."""
        rest: Node = RDF_NIL
        for member in reversed([*members]):
            rest = self.node(kind, (RDF_FIRST, member), (RDF_REST, rest))
        return rest
