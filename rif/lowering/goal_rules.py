"""Turn a goal into rules, and ground atoms that those rules derive if the goal holds."""

from collections.abc import Iterator, Sequence

from rif.lowering.program import Atom, Auxiliary, Choice, Clause, Literal, Origin, Variable


def goal_rules(
    condition: Sequence[Literal | Choice], origin: Origin
) -> tuple[list[Clause], tuple[Atom, ...]]:
    """The clauses for a condition, and the atoms that all hold just if it does.

    Parts that share no variable are matched apart, so a large goal is no large join.
    """
    goal, clauses = [], []
    for component in _components(condition):
        if isinstance(component[0], Atom) and not component[0].variables:
            goal.append(component[0])
        else:
            goal.append(Atom(Auxiliary("goal"), args=()))
            clauses.append(Clause((goal[-1],), tuple(component), origin))
    return clauses, tuple(goal)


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
