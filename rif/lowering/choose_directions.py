"""Fix which arguments each call of a SWRL or N3 relation computes.

Such a relation compares by value, so `add(?z 7 8)` holds of 15 and of 15.0e0, but it computes only
15. If a join could run it either way, the result would depend on the join's order. So it computes
a variable that nothing else binds, and any other result goes to a new variable and is compared.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from operator import itemgetter

from rif.builtins import STANDARD
from rif.lowering.binding import bound_by
from rif.lowering.program import Call, Choice, Part, Test, Variable, variables_of


def choose_directions(
    body: Sequence[Part], fresh: Callable[[], Variable], given: Collection[Variable] = ()
) -> list[Part]:
    """The body with a direction for each call of a relation.

    `fresh` makes a new variable, and those in `given` are bound already.
    """
    waiting = [part for part in body if isinstance(part, Call) and _is_relation(part)]
    parts = [part for part in body if not _is_relation(part)]
    assumed = set(given)
    while waiting:
        bound = bound_by(parts, assumed)
        ready = ((call, way) for call in waiting for way in _ways(call, bound))
        if found := min(ready, key=itemgetter(1), default=None):
            waiting.remove(found[0])
            parts += _directed(*found, bound, fresh)
        else:
            assumed.update(_unbound_inputs(waiting, bound))
    for index, choice in enumerate(parts):
        if isinstance(choice, Choice) and _has_relation(choice):
            outer = bound_by([part for part in parts if part is not choice], assumed)
            branches = (choose_directions(branch, fresh, outer) for branch in choice.branches)
            parts[index] = Choice(tuple(map(tuple, branches)))
    return parts


def undirected(calls: Sequence[Call]) -> Iterator[tuple[Call, Call]]:
    """Pair each call with the form in which it was written, less the added comparisons.

    Those that compute come first.
    """
    added: dict[Call, Variable] = {}
    calls = sorted(calls, key=lambda call: not _is_relation(call))
    for call in calls:
        if isinstance(call.operator, Test) and call.operator.direction is not None:
            direction = call.operator.builtin.directions[call.operator.direction]
            results = [call.args[position] for position in direction.outputs(len(call.args))]
            for other in calls if direction.match else ():
                is_alike = other.operator == Test(STANDARD.require(direction.match or ""))
                if is_alike and isinstance(own := other.args[0], Variable) and not own.name:
                    added |= {other: own} if own in results else {}
    there = {own: comparison.args[1] for comparison, own in added.items()}
    return ((call, call.substituted(there)) for call in calls if call not in added)


def _is_relation(part: Part) -> bool:
    operator = part.operator if isinstance(part, Call) else None
    return isinstance(operator, Test) and bool(operator.builtin.directions)


def _has_relation(choice: Choice) -> bool:
    parts = (part for branch in choice.branches for part in branch)
    return any(_has_relation(p) if isinstance(p, Choice) else _is_relation(p) for p in parts)


def _inputs(call: Call) -> Iterator[tuple[int, set[Variable]]]:
    """For each direction that fits the number of arguments, the variables that it needs."""
    assert isinstance(call.operator, Test)
    for number, direction in enumerate(call.operator.builtin.directions):
        if outputs := direction.outputs(len(call.args)):
            inputs = (arg for position, arg in enumerate(call.args) if position not in outputs)
            yield number, {arg for arg in inputs if isinstance(arg, Variable)}


def _ways(call: Call, bound: set[Variable]) -> Iterator[int]:
    return (number for number, needed in _inputs(call) if needed <= bound)


def _unbound_inputs(calls: Sequence[Call], bound: set[Variable]) -> set[Variable]:
    """The inputs that must come from a goal or a disjunction, as no call can run without them."""
    needs = [next(_inputs(call))[1] for call in calls]
    computed = {v for call, own in zip(calls, needs, strict=True) for v in {*call.variables} - own}
    return set(variables_of(calls)) - computed - bound or needs[0]


def _directed(
    call: Call, number: int, bound: set[Variable], fresh: Callable[[], Variable]
) -> Iterator[Call]:
    assert isinstance(call.operator, Test)
    direction = call.operator.builtin.directions[number]
    args = list(call.args)
    for position in direction.outputs(len(args)):
        there = args[position]
        if direction.match and (not isinstance(there, Variable) or there in bound):
            args[position] = fresh()
            yield Call(Test(STANDARD.require(direction.match)), args=(args[position], there))
    yield Call(Test(call.operator.builtin, number), args=tuple(args))
