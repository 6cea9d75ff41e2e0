"""Facts and rules as rows of text.

A fact is the name of its relation and the keys of its arguments. In a pattern, a variable is the
number of the column where it first stands. A template makes a new row from one that matches a
pattern: a number in it stands for that column of the match.
"""

import json
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

from combination.spark.keys import key_of
from embedding.regimes.semantics import TYPE, Semantics
from rif.lowering.program import Fixed, Relation
from rif.terms import Constant

Fact: TypeAlias = tuple[str, ...]
Pattern: TypeAlias = tuple[str | int, ...]
# With each template, whether its rows are closed: the one-atom rules can add nothing to them.
Templates: TypeAlias = dict[Pattern, dict[Pattern, bool]]

FRAME = Fixed.FRAME.value  # property, subject, object
DOMAIN = Fixed.DOMAIN.value
EQUATION = "="  # begins the name of the relation of a rule's equations
STATED_EQUATION = "=!"  # and this, if the rule is no axiom
NOTE = "note"  # a message from an executor, in JSON
TYPE_KEY = key_of(TYPE)


class Instance(NamedTuple):
    """A rule with schema terms filled in. Its variables are any numbers."""

    body: tuple[Pattern, ...]
    head: Pattern


class Mask(NamedTuple):
    """The columns in which a pattern has constants, and the pairs that must agree."""

    fixed: tuple[int, ...]
    equal: tuple[tuple[int, int], ...]


def mask_of(pattern: Pattern) -> Mask:
    """The constant columns and repeated variables of a pattern."""
    fixed = tuple(index for index, cell in enumerate(pattern) if isinstance(cell, str))
    cells = enumerate(pattern)
    return Mask(fixed, tuple((c, index) for index, c in cells if isinstance(c, int) and c != index))


def first_columns(atom: Pattern) -> dict[int, int]:
    """The first column of each variable."""
    return {cell: atom.index(cell) for cell in atom if isinstance(cell, int)}


def substituted(atom: Pattern, indexes: Mapping[int, str | int]) -> Pattern:
    """The pattern with each variable replaced by the mapping."""
    return tuple(indexes[cell] if isinstance(cell, int) else cell for cell in atom)


def name_of(relation: Relation) -> str:
    """The name of a relation in the first column of its facts."""
    return json.dumps([key_of(relation.symbol), relation.arity, *relation.names])


def facts_about(term: Constant, semantics: Semantics) -> Iterator[Fact]:
    """The facts that the semantics states of a single term."""
    for fact in semantics.facts_about(term):
        assert isinstance(fact.predicate, Relation)
        yield name_of(fact.predicate), key_of(term)


def note(kind: str, *parts: object) -> Fact:
    """A row that carries a message from an executor to the driver."""
    return NOTE, json.dumps([kind, *parts])
