"""A condition as rules, and the atoms that those rules derive if it holds."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rif.lowering.pipeline import lower_clauses
from rif.lowering.program import Atom, Auxiliary, Choice, Clause, Literal, Origin, Program, Variable


class Question(NamedTuple):
    """It is settled when all of `goal` holds. Otherwise it asks for all that matches `select`."""

    program: Program = Program()
    goal: tuple[Atom, ...] | None = None  # ground
    select: Atom | None = None  # of distinct variables
    brief: bool = False  # whether it can do without the frames of trivial axioms

    @property
    def wanted(self) -> tuple[Atom, ...]:
        return (self.select,) if self.select else self.goal or ()


def boolean_query(
    condition: Sequence[Literal | Choice], origin: Origin, assuming: Sequence[Clause] = ()
) -> Question:
    """Parts that share no variable are matched apart, so a large goal is no large join."""
    goal, clauses = [], list(assuming)
    for component in _components(condition):
        if isinstance(component[0], Atom) and not component[0].variables:
            goal.append(component[0])
        else:
            goal.append(Atom(Auxiliary("goal"), args=()))
            clauses.append(Clause((goal[-1],), tuple(component), origin))
    return Question(lower_clauses(clauses), goal=tuple(goal))


def select_query(
    variables: Sequence[Variable],
    condition: Sequence[Literal | Choice],
    origin: Origin,
    assuming: Sequence[Clause] = (),
) -> Question:
    answer = Atom(Auxiliary("answer", is_read=False), args=tuple(variables))
    clauses = [*assuming, Clause((answer,), tuple(condition), origin)]
    return Question(lower_clauses(clauses), select=answer)


def _components(parts: Sequence[Literal | Choice]) -> Iterator[list[Literal | Choice]]:
    users: dict[Variable, list[int]] = {}
    for place, part in enumerate(parts):
        for variable in part.variables:
            users.setdefault(variable, []).append(place)
    seen: set[int] = set()
    for first in range(len(parts)):
        component, waiting = [], [first]
        while waiting:
            if (place := waiting.pop()) not in seen:
                seen.add(place)
                component.append(parts[place])
                for variable in parts[place].variables:
                    waiting += users.pop(variable, ())
        if component:
            yield component
