"""SWRL rules, the same for both syntaxes. Classes and data ranges are those of the OWL model."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import field, replace
from itertools import count
from typing import TypeAlias

from embedding.owl import model as owl
from rif.errors import Position
from rif.support.records import record


@record
class Variable:
    """A variable of a rule. Its name has no question mark."""

    name: str

    def __str__(self) -> str:
        return f"?{self.name}"


@record
class List:
    """A list of terms, as an argument of a built-in."""

    items: tuple[Term, ...]


@record
class Membership:
    """A class atom or a data range atom. Only SWRL Full has a variable for the class."""

    expression: owl.Expression | Variable
    term: Term


@record
class Link:
    """A property atom. `is_data` is None where the syntax does not tell."""

    property: str | Variable
    subject: Term
    value: Term
    is_data: bool | None = field(default=None, compare=False)


@record
class Identity:
    """A sameAs or differentFrom atom."""

    left: Term
    right: Term
    is_same: bool


@record
class Call:
    """A built-in atom: the built-in's IRI and its arguments."""

    builtin: str
    args: tuple[Term, ...]


Term: TypeAlias = Variable | owl.Element | List
Atom: TypeAlias = Membership | Link | Identity | Call


@record
class Rule:
    """A SWRL rule. An empty body is true, and an empty head false.

    `iri` and `label` are its names, if it has any.
    """

    body: tuple[Atom, ...]
    head: tuple[Atom, ...]
    iri: str | None = None
    label: str | None = None
    at: Position | None = field(default=None, compare=False)
    prefixes: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    text: str = field(default="", compare=False, repr=False)  # if it was read from one


def terms_of(atom: Atom) -> tuple[Term, ...]:
    """The arguments of an atom, after a variable that stands for its class or property."""
    match atom:
        case Membership(predicate, term):
            return (predicate, term) if isinstance(predicate, Variable) else (term,)
        case Link(key, subject, value):
            return (key, subject, value) if isinstance(key, Variable) else (subject, value)
        case Identity(left, right):
            return left, right
    return atom.args


def variables_of(atoms: Iterable[Atom]) -> list[Variable]:
    """The distinct variables of the atoms, in the order written."""

    def within(terms: Iterable[Term]) -> Iterator[Variable]:
        for term in terms:
            if isinstance(term, Variable):
                yield term
            elif isinstance(term, List):
                yield from within(term.items)

    return list(dict.fromkeys(variable for atom in atoms for variable in within(terms_of(atom))))


def predicate_of(atom: Atom) -> str | None:
    """The IRI of the atom's class or property, if it has one."""
    match atom:
        case Membership(owl.Class(iri)) | Link(str(iri)):
            return iri
    return None


def individuals_of(atom: Atom) -> tuple[Term, ...]:
    """The arguments of an atom that cannot be data values."""
    match atom:
        case Membership(expression, term) if not owl.is_data_range(expression):
            return (term,)
        case Link(_, subject, value, is_data):
            return (subject, value) if is_data is False else (subject,)
        case Identity(left, right):
            return left, right
    return ()


def local_name(iri: str) -> str:
    """The IRI without its namespace."""
    return iri[max(map(iri.rfind, "#/:")) + 1 :]


def unused_variable(stem: str, taken: Collection[str]) -> Variable:
    """A variable named `stem`, with a number if that name is taken."""
    names = (f"{stem}{n if n > 1 else ''}" for n in count(1))
    return Variable(next(name for name in names if name not in taken))


def substituted(rule: Rule, terms: Mapping[Term, Term]) -> Rule:
    """The rule with some of its arguments replaced."""

    def term(old: Term) -> Term:
        return List(tuple(map(term, old.items))) if isinstance(old, List) else terms.get(old, old)

    def atom(old: Atom) -> Atom:
        match old:
            case Membership():
                return replace(old, term=term(old.term))
            case Link():
                return replace(old, subject=term(old.subject), value=term(old.value))
            case Identity():
                return replace(old, left=term(old.left), right=term(old.right))
        return replace(old, args=tuple(map(term, old.args)))

    return replace(rule, body=tuple(map(atom, rule.body)), head=tuple(map(atom, rule.head)))
