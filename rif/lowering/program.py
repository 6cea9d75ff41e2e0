"""The flat program: Horn rules whose arguments are variables or ground terms.

It is plain data, and ids are left to whatever runs it.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple, Self, TypeAlias

from rif import model
from rif.builtins import STANDARD, Builtin
from rif.errors import Position
from rif.support.records import record
from rif.terms import Constant, Functor, Ground, Iri


@record
class Variable:
    """`number` tells apart variables of one name. Those that lowering adds have no name."""

    name: str
    number: int = 0

    def __repr__(self) -> str:
        return f"?{self.name}{self.number or ''}"


Argument: TypeAlias = Variable | Ground

AXIOM_SCOPE = -1  # of the local constants in axioms


class Fixed(StrEnum):
    """The predicates with a fixed meaning."""

    FRAME = "frame"  # property, object, value
    MEMBER = "#"
    SUBCLASS = "##"
    DOMAIN = "dom"  # every term that occurs in a fact, and the witnesses
    EQUAL = "="  # in heads only
    FALSE = "false"  # in heads only


@record
class Relation:
    """A predicate of the rules. `names` is empty, or the sorted names of the arguments."""

    symbol: Constant
    arity: int
    names: tuple[str, ...] = ()


@record(eq=False)
class Auxiliary:
    """A predicate that lowering adds, equal only to itself."""

    label: str
    is_read: bool = True  # by any rule
    is_partitioned: bool = False


NOTABLE = Auxiliary("notable")  # witnesses, the constants of rules and goals, and what is MERGED
MERGED = Auxiliary("merged")  # terms with several names


@record
class Demand:
    """Holds of the arguments, at the `given` positions, for which `predicate` is wanted.

    If `apart` has two positions, only facts that differ there are wanted.
    """

    predicate: "Predicate"
    given: tuple[int, ...]
    apart: tuple[int, ...] = ()


Predicate: TypeAlias = Fixed | Relation | Auxiliary | Demand


def is_partitioned(predicate: Predicate) -> bool:
    """Whether the first argument is a property, by which the facts are kept apart."""
    if isinstance(predicate, Demand):
        return predicate.predicate is Fixed.FRAME and 0 in predicate.given
    return (
        predicate.is_partitioned if isinstance(predicate, Auxiliary) else predicate is Fixed.FRAME
    )


@record
class Test:
    """A built-in predicate. With the number of one of its directions, it runs only in that."""

    builtin: Builtin
    direction: int | None = None

    @property
    def iri(self) -> str:
        """The IRI of the built-in."""
        return self.builtin.iri

    def __reduce__(self) -> tuple[object, ...]:
        """Pickles a standard built-in as its IRI, since it holds lambdas."""
        return _unpickled, (self.iri if STANDARD.get(self.iri) else self.builtin, self.direction)


def _unpickled(builtin: Builtin | str, direction: int | None) -> Test:
    return Test(STANDARD.require(builtin) if isinstance(builtin, str) else builtin, direction)


@record
class Same:
    """Equality in a condition."""


@record
class Apart:
    """Two terms are not known to be equal. Only axioms, which must stay sound with it, use this."""


@record
class Fresh:
    """Gives a new blank node, the last argument, for each tuple of the others."""

    name: str


@record
class _Applied:
    args: tuple[Argument, ...] = field(kw_only=True)

    @property
    def variables(self) -> list[Variable]:
        return [arg for arg in self.args if isinstance(arg, Variable)]

    def substituted(self, values: Mapping[Variable, Argument]) -> Self:
        args = (values.get(arg, arg) if isinstance(arg, Variable) else arg for arg in self.args)
        return replace(self, args=tuple(args))


@record
class Atom(_Applied):
    predicate: Predicate


@record
class Absent(_Applied):
    """Holds where the atom has no match yet. A variable that occurs only here matches anything.

    If `deferred`, the rule waits until the others have done what they can.
    """

    predicate: Predicate
    deferred: bool = True


@record
class Call(_Applied):
    """A relation that is computed. For a functor, the last argument is the result."""

    operator: Functor | Fresh | Test | Same | Apart


Literal: TypeAlias = Atom | Absent | Call


@record
class Choice:
    """A disjunction of conjunctions, which only `flatten` makes and `split_disjunctions` ends."""

    branches: tuple[tuple["Part", ...], ...]

    @property
    def variables(self) -> list[Variable]:
        literals: list[Literal] = []
        waiting: list[Part] = [self]
        while waiting:
            if isinstance(part := waiting.pop(), Choice):
                waiting += reversed([inner for branch in part.branches for inner in branch])
            else:
                literals.append(part)
        return variables_of(literals)


Part: TypeAlias = Literal | Choice  # of a body that may still hold disjunctions


def variables_of(parts: Iterable[Part]) -> list[Variable]:
    """Each once, in order of appearance."""
    return list({variable: None for part in parts for variable in part.variables})


@record(eq=False)
class Origin:
    """What a flat rule came from. An axiom goes by the name that its specification gives it."""

    node: model.Node | None
    name: str = ""
    is_axiom: bool = False

    @property
    def at(self) -> Position | None:
        return None if self.is_axiom or self.node is None else self.node.at


@dataclass(frozen=True)
class Rule:
    heads: tuple[Atom, ...]
    body: tuple[Literal, ...]
    origin: Origin
    before_unifying: "Rule | None" = field(default=None, compare=False, repr=False)

    @property
    def as_written(self) -> "Rule":
        """With all the variables of the rule that it came from."""
        return self.before_unifying or self

    @cached_property
    def variables(self) -> list[Variable]:
        return variables_of((*self.heads, *self.body))

    @property
    def arguments(self) -> list[Argument]:
        """The variables and ground terms, each once, in order of appearance."""
        return list({arg: None for literal in (*self.heads, *self.body) for arg in literal.args})

    @property
    def invents(self) -> bool:
        """Whether the rule, once guarded, can put new terms into facts."""
        return any(head.predicate is Fixed.DOMAIN for head in self.heads)

    def atoms(self) -> Iterator[Atom]:
        return (literal for literal in self.body if isinstance(literal, Atom))

    def calls(self) -> Iterator[Call]:
        return (literal for literal in self.body if isinstance(literal, Call))

    def idle_when_equal(self) -> Iterator[tuple[Argument, Argument]]:
        """The pairs whose equality makes the only head one of the body's atoms."""
        head, *more = self.heads
        for atom in () if more else self.atoms():
            if atom.predicate == head.predicate:
                pairs = [p for p in zip(head.args, atom.args, strict=True) if p[0] != p[1]]
                yield from pairs if len(pairs) == 1 else ()


class Clause(NamedTuple):
    """A rule whose body may still hold disjunctions."""

    heads: tuple[Atom, ...]
    body: tuple[Part, ...]
    origin: Origin


class Program(NamedTuple):
    facts: tuple[Atom, ...] = ()  # ground, and neither EQUAL nor FALSE
    rules: tuple[Rule, ...] = ()


class Goal(NamedTuple):
    """A flat condition to prove or to answer, with the clauses that hold for its sake only."""

    condition: Sequence[Part]
    origin: Origin
    assuming: Sequence[Clause] = ()
    symbols: Iterable[Iri] = ()  # of the predicates and functions that it applies


class Question(NamedTuple):
    """A goal as rules, and the atoms that are wanted from them.

    It is proved when all of `goal` holds. Otherwise it asks for all that matches `select`.
    """

    program: Program = Program()
    goal: tuple[Atom, ...] | None = None  # ground
    select: Atom | None = None  # of distinct variables
    brief: bool = False  # whether it can do without the frames of trivial axioms

    @property
    def wanted(self) -> tuple[Atom, ...]:
        """The atoms from which goal direction starts."""
        return (self.select,) if self.select else self.goal or ()


def frame(owner: Argument, key: Argument, value: Argument) -> Atom:
    return Atom(Fixed.FRAME, args=(key, owner, value))
