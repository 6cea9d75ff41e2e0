"""The syntax tree of RIF-BLD, the same for both syntaxes.

Nodes are frozen. Two trees are equal when they say the same with the same annotations: positions,
the base and the prefixes take no part, since every IRI in a tree is absolute.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import field, fields
from functools import cache
from operator import attrgetter
from typing import Any, TypeAlias

from rif.errors import Position
from rif.support.records import record


@record(kw_only=True)
class Node:
    """The base class of terms, formulas, rules and documents.

    `annotation` and `at`, the position in the source text, are optional keyword arguments.
    """

    annotation: Annotation | None = field(default=None, repr=False)
    at: Position | None = field(default=None, compare=False, repr=False)


@record(eager=True)
class Annotation:
    """The metadata of a node, `(* id meta *)`.

    It has no logical meaning. An `And` here holds only frames.
    """

    id: Const | None = None
    meta: Frame | And | None = None


@record(eager=True)
class Const(Node):
    """A constant, `"lexical"^^symspace`: an IRI, a local name or a literal.

    `symspace` is the IRI of its symbol space. Shorthands are expanded; the lexical form is
    otherwise kept as written.
    """

    lexical: str
    symspace: str


@record(eager=True)
class Var(Node):
    """A variable, `?name`. `name` is without the question mark."""

    name: str


@record
class Expr(Node):
    """A function term. `names` is empty, or names each argument, in the order written."""

    op: Const
    args: tuple[Term, ...] = ()
    names: tuple[str, ...] = ()


@record(eager=True)
class List(Node):
    """A list term: closed, `List(items)`, or with `rest` open, `List(items | rest)`."""

    items: tuple[Term, ...] = ()
    rest: Term | None = None


@record
class ExternalExpr(Node):
    """A call of a built-in function."""

    content: Expr


@record(eager=True)
class Atom(Node):
    """An atomic formula, `op(args)`: a predicate with its arguments. `names` is as in `Expr`."""

    op: Const
    args: tuple[Term, ...] = ()
    names: tuple[str, ...] = ()


@record(eager=True)
class ExternalAtom(Node):
    """A call of a built-in predicate."""

    content: Atom


@record(eager=True)
class Equal(Node):
    """An equality formula, `left = right`."""

    left: Term
    right: Term


@record(eager=True)
class Member(Node):
    """A class membership formula, `instance # cls`."""

    instance: Term
    cls: Term


@record(eager=True)
class Subclass(Node):
    """A subclass formula, `sub ## super`."""

    sub: Term
    super: Term


@record(eager=True)
class Frame(Node):
    """A frame formula, `object[key -> value ...]`. Each slot is a pair of a key and a value."""

    object: Term
    slots: tuple[tuple[Term, Term], ...] = ()


@record(eager=True)
class And(Node):
    """A conjunction. With no formulas it is true."""

    formulas: tuple[Formula, ...] = ()


@record(eager=True)
class Or(Node):
    """A disjunction. With no formulas it is false."""

    formulas: tuple[Formula, ...] = ()


@record
class Exists(Node):
    """An existentially quantified formula, `Exists ?x ... (formula)`."""

    variables: tuple[Var, ...]
    formula: Formula


@record(eager=True)
class Implies(Node):
    """An implication, `head :- body`. An `And` in the head holds only atomic formulas.

    RIF-BLD has no `Exists` around a head. It is for rules of N3 that make blank nodes.
    """

    head: Atomic | And | Exists
    body: Formula
    written: Written | None = field(default=None, compare=False, repr=False, kw_only=True)


@record
class Written:
    """What the author wrote, where a rule was made from something else.

    `rule` is the RIF rule before it was rewritten. `spell` gives the text in another language, for
    some prefixes. That is an `axiom` of an ontology, or else a rule.
    """

    rule: Rule | None = None
    spell: Callable[[Mapping[str, str]], str] | None = None
    axiom: bool = False


@record(eager=True)
class Forall(Node):
    """A universally quantified rule or fact, `Forall ?x ... (clause)`."""

    variables: tuple[Var, ...]
    clause: Clause


@record
class Group(Node):
    """A group of rules, facts and further groups. Grouping has no logical meaning."""

    sentences: tuple[Rule | Group, ...] = ()


@record
class Import(Node):
    """An `Import` directive: of a graph if it has a profile, and else of a rule document."""

    location: str
    profile: str | None = None


@record
class Document(Node):
    """A RIF document: its imports and its group of rules.

    `base` and `prefixes` are those that the document declares.
    """

    imports: tuple[Import, ...] = ()
    group: Group | None = None
    base: str | None = field(default=None, compare=False)
    prefixes: Mapping[str, str] = field(default_factory=dict, compare=False)


Term: TypeAlias = Const | Var | Expr | List | ExternalExpr
Atomic: TypeAlias = Atom | Equal | Member | Subclass | Frame
Formula: TypeAlias = Atomic | And | Or | Exists | ExternalAtom
Clause: TypeAlias = Implies | Atomic
Rule: TypeAlias = Forall | Clause


@cache
def _parts_last_first(kind: type) -> Callable[[Node], tuple[object, ...]]:
    names = [f.name for f in reversed(fields(kind)) if not f.kw_only]
    get = attrgetter(*names)
    return get if len(names) > 1 else lambda node: (get(node),)


def walk(root: Node) -> Iterator[Node]:
    """The node and all below it, in the order written. Annotations are not entered."""
    stack: list[Any] = [root]
    while stack:
        item = stack.pop()
        kind: type = type(item)
        if kind is Const or kind is Var:
            yield item
        elif isinstance(item, tuple):
            stack += item[::-1]
        elif isinstance(item, Node):
            yield item
            stack += _parts_last_first(kind)(item)


def rules(document: Document) -> Iterator[Rule]:
    """The rules and facts of all the document's groups, in the order written."""
    stack: list[Rule | Group] = [document.group] if document.group else []
    while stack:
        sentence = stack.pop()
        if isinstance(sentence, Group):
            stack.extend(reversed(sentence.sentences))
        else:
            yield sentence


def conjuncts(formula: Formula) -> Iterator[Formula]:
    """The parts of a conjunction, with a frame for each slot."""
    waiting = [formula]
    while waiting:
        match part := waiting.pop():
            case And(formulas):
                waiting += reversed(formulas)
            case Frame(owner, slots):
                yield from (Frame(owner, (slot,), at=part.at) for slot in slots)
            case _:
                yield part


def free_variables(formula: Formula) -> list[str]:
    """The names of the variables that no Exists binds, in order of appearance."""
    names: dict[str, None] = {}
    stack: list[tuple[Formula, frozenset[str]]] = [(formula, frozenset())]
    while stack:
        part, bound = stack.pop()
        if isinstance(part, Exists):
            stack.append((part.formula, bound.union(v.name for v in part.variables)))
        elif isinstance(part, And | Or):
            stack.extend((inner, bound) for inner in reversed(part.formulas))
        else:
            found = (node.name for node in walk(part) if isinstance(node, Var))
            names.update((name, None) for name in found if name not in bound)
    return list(names)
