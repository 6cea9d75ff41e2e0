"""Rules as the engine runs them. An argument is an id, or if negative a variable."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import Any, NamedTuple, Self, TypeAlias

from rif.engine.rows import WHOLE, Ids, Row


class Special(Enum):
    """Predicates for heads that state no fact."""

    EQUAL = "="
    FALSE = "false"


def _show(args: Iterable[int]) -> str:
    return " ".join(f"?{~arg}" if arg < 0 else str(arg) for arg in args)


@dataclass(frozen=True)
class Atom:
    """A stored predicate applied to arguments.

    `partition` is one more argument, by whose value the predicate's rows are kept apart.
    """

    predicate: Hashable
    args: tuple[int, ...]
    partition: int = WHOLE

    @cached_property
    def variables(self) -> frozenset[int]:
        """The variables among the arguments and the partition."""
        return frozenset(arg for arg in (*self.args, self.partition) if arg < 0)

    @cached_property
    def pattern(self) -> tuple[int, ...] | None:
        """The arguments with -1 for each variable; None if all are."""
        return tuple(max(arg, -1) for arg in self.args) if max(self.args, default=-1) >= 0 else None

    def renamed(self, rename: Callable[[int], int]) -> Self:
        """The atom with `rename` applied to each argument."""
        partition = WHOLE if self.partition == WHOLE else rename(self.partition)
        return replace(self, args=tuple(map(rename, self.args)), partition=partition)

    def __str__(self) -> str:
        partition = "" if self.partition == WHOLE else f"[{_show([self.partition])}]"
        return f"{self.predicate}{partition}({_show(self.args)})"


@dataclass(frozen=True)
class Absent:
    """A negated atom, which holds where the atom has no match so far.

    Variables that occur only here match anything. If `deferred`, the rule waits until the others
    have done what they can.
    """

    atom: Atom
    deferred: bool = True

    @property
    def variables(self) -> frozenset[int]:
        """The variables of the atom."""
        return self.atom.variables

    def renamed(self, rename: Callable[[int], int]) -> Self:
        """The literal with `rename` applied to each argument."""
        return replace(self, atom=self.atom.renamed(rename))

    def __str__(self) -> str:
        return f"absent {self.atom}"


# Input rows by number, one for each solution, and a column for each argument that was not given.
Solutions: TypeAlias = tuple[Ids, Sequence[Ids]]


class Mode(NamedTuple):
    """One way to run a call: `solve(interpretation, the given columns, their length)`.

    It yields its solutions in pieces, often enough for budgets to be checked between them.
    `solve_row` does the same for one row, and gives rows of the other arguments. Without it, the
    rule is left to full rounds.
    """

    given: tuple[int, ...]
    solve: Callable[[Any, Sequence[Ids], int], Iterable[Solutions]]
    solve_row: Callable[[Any, Row], Iterable[Row]] | None = None


@dataclass(frozen=True)
class Call:
    """A relation that is computed. Of the modes that can run, the first is taken."""

    name: str
    args: tuple[int, ...]
    modes: tuple[Mode, ...]
    vectorised: bool = False
    volatile: bool = False  # it may gain solutions through an equality that leaves its ids alone
    optional: bool = False  # a test that only saves work

    @cached_property
    def variables(self) -> frozenset[int]:
        """The variables among the arguments."""
        return frozenset(arg for arg in self.args if arg < 0)

    def renamed(self, rename: Callable[[int], int]) -> Self:
        """The call with `rename` applied to each argument."""
        return replace(self, args=tuple(map(rename, self.args)))

    def __str__(self) -> str:
        return f"{self.name}({_show(self.args)})"


Literal: TypeAlias = Atom | Absent | Call


@dataclass(frozen=True, eq=False)
class Rule:
    """A Horn rule over ids.

    The body can bind every variable of the heads. `origin` is opaque to the engine.
    """

    heads: tuple[Atom, ...]
    body: tuple[Literal, ...]
    origin: Any = None

    @cached_property
    def head_variables(self) -> frozenset[int]:
        """The variables of all the heads."""
        return frozenset().union(*(head.variables for head in self.heads))

    @cached_property
    def deferred(self) -> bool:
        """Whether the rule waits until the others have done what they can."""
        return any(isinstance(literal, Absent) and literal.deferred for literal in self.body)

    @cached_property
    def atoms(self) -> dict[int, Atom]:
        """The atoms of the body, by their index in it."""
        return {index: atom for index, atom in enumerate(self.body) if isinstance(atom, Atom)}

    @cached_property
    def readers(self) -> dict[int, list[int]]:
        """By variable, the indices in the body that have it."""
        readers: dict[int, list[int]] = {}
        for index, literal in enumerate(self.body):
            for variable in literal.variables:
                readers.setdefault(variable, []).append(index)
        return readers

    @cached_property
    def constants(self) -> frozenset[int]:
        """The ids that occur in the rule."""
        parts = [p.atom if isinstance(p, Absent) else p for p in (*self.heads, *self.body)]
        partitions = (part.partition for part in parts if isinstance(part, Atom))
        args = (*partitions, *(arg for part in parts for arg in part.args))
        return frozenset(arg for arg in args if 0 <= arg < WHOLE)

    @cached_property
    def late_calls(self) -> frozenset[int]:
        """The indices in the body of calls that only compute something for the heads."""
        uses = Counter(v for literal in self.body for v in literal.variables)
        late = set()
        for index, call in reversed(list(enumerate(self.body))):
            if isinstance(call, Call):
                results = call.variables - {call.args[p] for p in call.modes[0].given}
                if results and all(uses[v] == 1 for v in results):
                    late.add(index)
                    uses.subtract(call.variables)
        return frozenset(late)

    def renamed(self, rename: Callable[[int], int]) -> "Rule":
        """The rule with `rename` applied to each argument."""
        heads = tuple(head.renamed(rename) for head in self.heads)
        return Rule(heads, tuple(literal.renamed(rename) for literal in self.body), self.origin)

    def __str__(self) -> str:
        return f"{', '.join(map(str, self.heads))} :- {', '.join(map(str, self.body))}"


def without_tautologies(rule: Rule) -> Rule:
    """Skip the matches in which the head is one of the body's own atoms.

    `?x[?q -> ?y] :- ?p[sub -> ?q], ?x[?p -> ?y]` would otherwise copy every partition onto itself.
    """
    if len(rule.heads) != 1:
        return rule
    head = rule.heads[0]
    tests = []
    for atom in rule.body:
        if isinstance(atom, Atom) and atom.predicate == head.predicate:
            pairs = zip((head.partition, *head.args), (atom.partition, *atom.args), strict=True)
            differences = [pair for pair in pairs if pair[0] != pair[1]]
            if len(differences) == 1 and max(differences[0]) < 0:
                tests.append(replace(differ(differences[0]), optional=True))
    return replace(rule, body=(*rule.body, *tests)) if tests else rule


def differ(pair: tuple[int, ...]) -> Call:
    """The call that holds where two arguments have different ids."""
    return Call("differ", pair, _DIFFER, vectorised=True)


def _differ(_: Any, columns: Sequence[Ids], __: int) -> Iterable[Solutions]:
    yield (columns[0] != columns[1]).nonzero()[0], ()


_DIFFER = (Mode((0, 1), _differ, lambda _, pair: [()] if pair[0] != pair[1] else []),)
