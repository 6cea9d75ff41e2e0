"""Binding analysis: which variables a body binds, given the ways in which its calls can run."""

from collections.abc import Collection, Iterable, Sequence

from rif.lowering.program import (
    Apart,
    Argument,
    Atom,
    Call,
    Choice,
    Fresh,
    Literal,
    Part,
    Same,
    Test,
    Variable,
)
from rif.terms import External


def is_guard(call: Call) -> bool:
    """Whether the call only tests a datatype, as `pred:is-literal-integer` does."""
    return isinstance(call.operator, Test) and bool(call.operator.builtin.guard)


def modes(call: Call) -> list[tuple[int, ...]]:
    """The call's binding patterns: for each way to run it, the positions that must be bound.

    The first runs forwards.
    """
    everything = tuple(range(len(call.args)))
    match call.operator:
        case Same():
            return [(0,), (1,)]
        case Test(builtin, int(number)):
            outputs = builtin.directions[number].outputs(len(everything))
            return [tuple(p for p in everything if p not in outputs)]
        case Test(builtin):
            solved = (tuple(p for p in everything if p != free) for free in builtin.solvers)
            return [everything, *solved]
        case Apart():
            return [everything]
        case External() | Fresh():
            return [everything[:-1]]
        case _:
            return [everything[:-1], everything[-1:]]


def results(call: Call) -> list[Argument]:
    """The arguments that the call computes when it runs forwards."""
    if isinstance(call.operator, Same | Fresh):
        return []
    inputs = modes(call)[0]
    return [arg for position, arg in enumerate(call.args) if position not in inputs]


def can_run(call: Call, bound: Collection[Variable]) -> bool:
    """Whether the call has a binding pattern that these bound variables satisfy."""
    known = [not isinstance(arg, Variable) or arg in bound for arg in call.args]
    return any(all(known[position] for position in mode) for mode in modes(call))


def bound_by(body: Sequence[Part], given: Iterable[Variable] = ()) -> set[Variable]:
    """The variables that a body binds. A disjunction binds what each of its branches binds."""
    bound = {*given, *(v for part in body if isinstance(part, Atom) for v in part.variables)}
    waiting = [part for part in body if isinstance(part, Call | Choice)]
    while waiting:
        before = len(bound)
        for part in waiting:
            if isinstance(part, Choice):
                bound.update(_bound_by_every_branch(part, bound))
            elif can_run(part, bound):
                bound.update(part.variables)
        if len(bound) == before:
            break
        waiting = [part for part in waiting if isinstance(part, Call)]
        waiting = [part for part in waiting if not bound.issuperset(part.variables)]
    return bound


def _bound_by_every_branch(choice: Choice, given: set[Variable]) -> set[Variable]:
    each = [bound_by(branch, given) for branch in choice.branches]
    return set.intersection(*each) if each else set()


def evaluable(body: Sequence[Literal]) -> list[Literal]:
    """The part of the body that can run with nothing given."""
    bound = bound_by(body)
    return [literal for literal in body if bound.issuperset(literal.variables)]
