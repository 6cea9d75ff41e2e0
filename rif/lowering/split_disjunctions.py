"""Remove `Or` with one rule for each disjunct, where a normal form would need exponentially many.

The last disjunction of a body is multiplied out. Each other one becomes an auxiliary predicate.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from rif.lowering.binding import bound_by, evaluable
from rif.lowering.program import Atom, Auxiliary, Choice, Clause, Literal, Rule, Variable


def split_disjunctions(clause: Clause) -> Iterator[Rule]:
    """Horn rules that together say what the clause does."""
    waiting = [clause]
    while waiting:
        heads, body, origin = waiting.pop()
        literals = [part for part in body if not isinstance(part, Choice)]
        choices = [part for part in body if isinstance(part, Choice)]
        if not choices:
            yield Rule(heads, tuple(literals), origin)
            continue
        uses = Counter(v for part in (*heads, *body) for v in set(part.variables))
        while len(choices) > 1:
            index, context = _next_choice(choices, literals, uses)
            choice = choices.pop(index)
            name = Atom(Auxiliary("or"), args=tuple(_shared(choice, uses)))
            waiting.append(Clause((name,), (*context, choice), origin))
            literals.append(name)
        for branch in reversed(choices[0].branches):
            waiting.append(Clause(heads, (*literals, *branch), origin))


def _shared(choice: Choice, uses: Counter[Variable]) -> list[Variable]:
    return [variable for variable in choice.variables if uses[variable] > 1]


def _next_choice(
    choices: Sequence[Choice], literals: Sequence[Literal], uses: Counter[Variable]
) -> tuple[int, list[Literal]]:
    """A choice that binds its shared variables: on its own, or else after the literals given."""
    for index, choice in enumerate(choices):
        if bound_by([choice]).issuperset(_shared(choice, uses)):
            return index, _narrowing(choice, literals, uses)
    context = evaluable(literals)
    for index, choice in enumerate(choices):
        if bound_by([*context, choice]).issuperset(_shared(choice, uses)):
            return index, context
    return 0, context


def _narrowing(
    choice: Choice, literals: Sequence[Literal], uses: Counter[Variable]
) -> list[Literal]:
    """A few atoms that bind its shared variables, lest a branch that joins be stored whole."""
    open_ones, chosen = set(_shared(choice, uses)), list[Literal]()
    if any(len(branch) > 1 for branch in choice.branches):
        atoms = [a for a in literals if isinstance(a, Atom) and open_ones.intersection(a.variables)]
        for atom in sorted(atoms, key=lambda atom: -len(open_ones.intersection(atom.variables))):
            if open_ones.intersection(atom.variables):
                open_ones.difference_update(atom.variables)
                chosen.append(atom)
    return chosen
