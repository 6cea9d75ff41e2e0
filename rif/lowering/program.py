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
from rif.vocabulary import DTLIT


@record
class Variable:
    """A variable of a flat rule.

    `number` tells apart variables of one name. Those that lowering adds have no name.
    """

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
    """A magic predicate: it holds of the arguments for which `predicate` is wanted.

    Those are the arguments at the `given` positions. If `apart` has two positions, only facts that
    differ there are wanted.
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
    """The operator of a built-in predicate. With a direction's number, it runs only in that."""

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
    """The operator of equality in a condition."""


@record
class Apart:
    """The operator that tests that two terms are not known to be equal.

    Only axioms, which must stay sound with it, use this.
    """


@record
class Fresh:
    """A Skolem function, which gives a new blank node for each tuple of arguments.

    The node is the call's last argument.
    """

    name: str


@record
class _Applied:
    """What all literals have: arguments."""

    args: tuple[Argument, ...] = field(kw_only=True)

    @property
    def variables(self) -> list[Variable]:
        return [arg for arg in self.args if isinstance(arg, Variable)]

    def substituted(self, values: Mapping[Variable, Argument]) -> Self:
        args = (values.get(arg, arg) if isinstance(arg, Variable) else arg for arg in self.args)
        return replace(self, args=tuple(args))


@record
class Atom(_Applied):
    """A stored predicate applied to arguments."""

    predicate: Predicate


@record
class Absent(_Applied):
    """A negated atom, which holds where the atom has no match yet.

    A variable that occurs only here matches anything. If `deferred`, the rule waits until the
    others have done what they can.
    """

    predicate: Predicate
    deferred: bool = True


@record
class Call(_Applied):
    """A literal that is computed, not looked up. For a functor, the last argument is the result."""

    operator: Functor | Fresh | Test | Same | Apart

    @property
    def reads_form(self) -> bool:
        """Whether it is `log:dtlit` run backwards, which tells the forms of one value apart."""
        test = self.operator
        return isinstance(test, Test) and bool(test.direction) and test.iri == DTLIT


Literal: TypeAlias = Atom | Absent | Call


@record
class Choice:
    """A disjunction of conjunctions, which only `flatten` makes and `split_disjunctions` ends."""

    branches: tuple[tuple["Part", ...], ...]

    @property
    def variables(self) -> list[Variable]:
        """The variables of all the branches, each once."""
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
    """The variables of these parts, each once, in order of appearance."""
    return list({variable: None for part in parts for variable in part.variables})


@record(eq=False)
class Origin:
    """The rule or goal that a flat rule came from. An axiom has its specification's name."""

    node: model.Node | None
    name: str = ""
    is_axiom: bool = False

    @property
    def at(self) -> Position | None:
        """Where the user wrote it; None for an axiom."""
        return None if self.is_axiom or self.node is None else self.node.at


@dataclass(frozen=True)
class Rule:
    """A flat Horn rule. All its heads hold wherever all of its body does."""

    heads: tuple[Atom, ...]
    body: tuple[Literal, ...]
    origin: Origin
    before_unifying: "Rule | None" = field(default=None, compare=False, repr=False)

    @property
    def as_written(self) -> "Rule":
        """The rule before `unify_variables`, with all the variables that its author gave it."""
        return self.before_unifying or self

    @cached_property
    def variables(self) -> list[Variable]:
        """The variables, each once, in order of appearance."""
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
        """The atoms of the body."""
        return (literal for literal in self.body if isinstance(literal, Atom))

    def calls(self) -> Iterator[Call]:
        """The calls of the body."""
        return (literal for literal in self.body if isinstance(literal, Call))

    def idle_when_equal(self) -> Iterator[tuple[Argument, Argument]]:
        """The pairs of arguments whose equality makes the only head one of the body's atoms."""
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
    """Flat facts and rules."""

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
    """The atom for `owner[key -> value]`."""
    return Atom(Fixed.FRAME, args=(key, owner, value))
