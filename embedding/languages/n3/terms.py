"""What N3 says, with every abbreviation expanded: triples of terms, some of which are formulas."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from embedding.rdf import RdfLiteral
from rif.vocabulary import RDF_FIRST, RDF_NIL, RDF_REST


@dataclass(frozen=True, slots=True, eq=False)
class Variable:
    """A variable, equal only to itself. A blank node is an existential one."""

    lexeme: str  # `?x`, `_:b`, the name after a quantifier, or empty for an anonymous node
    is_universal: bool
    depth: int  # of the formula that binds it; the document's is 0


@dataclass(frozen=True, slots=True, eq=False)
class Formula:
    """The triples of a quoted graph, `{ ... }`, or of the document."""

    triples: list["Triple"] = field(default_factory=list)


@dataclass(frozen=True, slots=True, eq=False)
class Collection:
    """A list, `( ... )`, inside a formula. `depth` is how deeply lists nest in it, from 1."""

    items: tuple["Placed", ...]
    depth: int


Term: TypeAlias = str | RdfLiteral | Variable | Formula | Collection  # a str is an IRI
Placed: TypeAlias = tuple[Term, int]  # with its offset in the text
Triple: TypeAlias = tuple[Placed, Placed, Placed]


def leaves(terms: Iterable[Placed]) -> Iterator[Placed]:
    """The terms, with each collection replaced by its items at any depth."""
    for placed in terms:
        if isinstance(placed[0], Collection):
            yield from leaves(placed[0].items)
        else:
            yield placed


def as_triples(
    items: Sequence[Placed], offset: int, fresh: Callable[[int], Placed]
) -> tuple[Placed, list[Triple]]:
    """A collection as RDF has it: its first cell, and the triples of all."""
    cells = [*(fresh(offset) for _ in items), (RDF_NIL, offset)]
    first, rest = (RDF_FIRST, offset), (RDF_REST, offset)
    triples: list[Triple] = []
    for cell, item, following in zip(cells, items, cells[1:], strict=False):
        triples += [(cell, first, item), (cell, rest, following)]
    return cells[0], triples
