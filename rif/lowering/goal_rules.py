"""Turn a goal into rules, and ground atoms that those rules derive if the goal holds."""

from collections.abc import Sequence

from rif.lowering.program import Atom, Auxiliary, Clause, Origin, Part
from rif.support.components import components


def goal_rules(condition: Sequence[Part], origin: Origin) -> tuple[list[Clause], tuple[Atom, ...]]:
    """The clauses for a condition, and the atoms that all hold just if it does.

    Parts that share no variable are matched apart, so a large goal is no large join.
    """
    goal, clauses = [], []
    for indices in components([part.variables for part in condition]):
        component = [condition[index] for index in indices]
        if isinstance(component[0], Atom) and not component[0].variables:
            goal.append(component[0])
        else:
            goal.append(Atom(Auxiliary("goal"), args=()))
            clauses.append(Clause((goal[-1],), tuple(component), origin))
    return clauses, tuple(goal)
