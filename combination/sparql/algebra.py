"""A query in the algebra of SPARQL 1.1, section 18. IRIs are absolute, and literals as written.

A blank node is a variable whose name begins with `_:`, which keeps it out of `SELECT *`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any, Literal, TypeAlias

from embedding.rdf import RdfLiteral
from rif.errors import Position
from rif.input.source import Source
from rif.model import Var
from rif.support.records import record

HIDDEN = "_:"

Constant: TypeAlias = str | RdfLiteral  # a str is an IRI
Slot: TypeAlias = Constant | Var
Triple: TypeAlias = tuple[Slot, Slot, Slot]


@record
class Inverse:
    """The inverse path `^path`."""

    path: Path


@record
class Chain:
    """The sequence path `a/b`."""

    steps: tuple[Path, ...]


@record
class Alternative:
    """The alternative path `a|b`."""

    ways: tuple[Path, ...]


@record
class Repeated:
    """A path that is optional or repeated."""

    path: Path
    modifier: str  # `?`, `*` or `+`


@record
class AllBut:
    """A negated property set: any one property but these."""

    properties: tuple[str, ...]


Path: TypeAlias = str | Inverse | Chain | Alternative | Repeated | AllBut


@record
class Call:
    """An operator or function call.

    `name` is an operator, a keyword in capitals, or the IRI of a function.
    """

    name: str
    args: tuple[Expression, ...]


@record
class Exists:
    """The expression EXISTS: whether the pattern has a match."""

    pattern: Pattern


Expression: TypeAlias = Slot | Call | Exists


@record
class Aggregate:
    """A set function whose result is bound to `variable`. With no argument it is COUNT(*)."""

    variable: Var
    name: str
    argument: Expression | None
    is_distinct: bool = False
    separator: str = " "


@record
class Basic:
    """A basic graph pattern."""

    triples: tuple[Triple, ...] = ()


@record
class Route:
    """A path pattern that is no mere sequence of triples."""

    subject: Slot
    path: Path
    object: Slot


@record
class Values:
    """Inline data. None stands for UNDEF."""

    variables: tuple[Var, ...]
    rows: tuple[tuple[Constant | None, ...], ...]


@record
class Join:
    """The merges of compatible solutions of two patterns."""

    left: Pattern
    right: Pattern


@record
class LeftJoin:
    """OPTIONAL: the left solutions, extended by the right ones that meet the condition."""

    left: Pattern
    right: Pattern
    condition: Expression | None


@record
class Minus:
    """The left solutions but those compatible with a right one that shares a variable."""

    left: Pattern
    right: Pattern


@record
class Union:
    """The solutions of both patterns."""

    left: Pattern
    right: Pattern


@record
class Filter:
    """The solutions for which the condition is true."""

    pattern: Pattern
    condition: Expression


@record
class Extend:
    """BIND: each solution with the variable bound to the expression's value."""

    pattern: Pattern
    variable: Var
    expression: Expression


@record
class Graph:
    """A pattern that is matched in a named graph."""

    pattern: Pattern
    name: str | Var


@record
class Service:
    """A pattern that a remote endpoint answers. `text` is the query to send."""

    pattern: Pattern
    endpoint: str | Var
    is_silent: bool
    text: str
    at: Position


@record
class Group:
    """A row for each group, with the keys and the aggregates. With no keys there is just one."""

    pattern: Pattern
    keys: tuple[Var, ...]
    aggregates: tuple[Aggregate, ...]


@record
class Order:
    """The solutions sorted by ORDER BY."""

    pattern: Pattern
    keys: tuple[tuple[Expression, bool], ...]  # each with whether it descends


@record
class Project:
    """The solutions restricted to these variables."""

    pattern: Pattern
    variables: tuple[Var, ...]


@record
class Distinct:
    """The solutions without duplicates."""

    pattern: Pattern


@record
class Slice:
    """The solutions that OFFSET and LIMIT select."""

    pattern: Pattern
    start: int
    length: int | None


@record
class Subquery:
    """A nested SELECT. No binding from outside reaches into it."""

    pattern: Pattern


Pattern: TypeAlias = (
    Basic
    | Route
    | Values
    | Join
    | LeftJoin
    | Minus
    | Union
    | Filter
    | Extend
    | Graph
    | Service
    | Group
    | Order
    | Project
    | Distinct
    | Slice
    | Subquery
)
Form: TypeAlias = Literal["SELECT", "ASK", "CONSTRUCT", "DESCRIBE"]


@record(kw_only=True)
class Query:
    """A parsed query.

    `graphs` and `named_graphs` are those of FROM and FROM NAMED, with their positions.
    """

    form: Form
    pattern: Pattern
    template: tuple[Triple, ...]
    described: tuple[str | Var, ...]
    graphs: Mapping[str, Position]
    named_graphs: Mapping[str, Position]
    source: Source
    base: str
    prefixes: Mapping[str, str]

    @property
    def gives_graph(self) -> bool:
        """Whether the answer is an RDF graph."""
        return self.form in ("CONSTRUCT", "DESCRIBE")


def in_scope(pattern: Pattern) -> list[Var]:
    """The variables that its solutions may bind (section 18.2.1)."""
    found: list[Any]
    match pattern:
        case Basic(triples):
            found = [slot for triple in triples for slot in triple]
        case Route(subject, _, value):
            found = [subject, value]
        case Values(variables) | Project(_, variables):
            found = [*variables]
        case Join(left, right) | LeftJoin(left, right) | Union(left, right):
            found = [*in_scope(left), *in_scope(right)]
        case Minus(left):
            return in_scope(left)
        case Extend(inner, more) | Graph(inner, more):
            found = [*in_scope(inner), more]
        case Group(_, keys, aggregates):
            found = [*keys, *(aggregate.variable for aggregate in aggregates)]
        case _:
            return in_scope(pattern.pattern)
    return list(dict.fromkeys(slot for slot in found if isinstance(slot, Var)))


def is_ordered(pattern: Pattern) -> bool:
    """Whether ORDER BY fixes the order of the pattern's solutions."""
    while isinstance(pattern, Project | Distinct | Slice | Subquery):
        pattern = pattern.pattern
    return isinstance(pattern, Order)


def walk(tree: object) -> Iterator[Any]:
    """The tree and all the nodes in it."""
    waiting: list[Any] = [tree]
    while waiting:
        if type(part := waiting.pop()) is tuple:
            waiting += part
        elif is_dataclass(part):
            yield part
            if not isinstance(part, Var):
                waiting += (getattr(part, field.name) for field in fields(part))


def mentioned(tree: object) -> set[str]:
    """The names of all variables in the tree, in scope or not."""
    return {node.name for node in walk(tree) if isinstance(node, Var)}
