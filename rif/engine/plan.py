"""Join order: greedily the literal that should multiply the rows least, by current sizes."""

import heapq
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from rif.engine.rules import Absent, Atom, Call, Literal, Mode, Rule
from rif.engine.store import Store, View

# Costs are expected rows out for each row in. These stand in where there is nothing to count.
_VECTORISED_TEST = 0.1
_LOOKUP = 0.2
_ABSENCE = 0.5
_PYTHON_TEST = 0.9
_COMPUTATION = 2.0
_LAST = float("inf")


class Step(NamedTuple):
    """One literal of a join plan, with how it is matched and which variables outlive it."""

    literal: Literal
    view: View
    mode: Mode | None  # for a call
    keep: frozenset[int]  # the variables that later steps or the result need
    drops: bool  # whether rows can become equal here
    alternative_atoms: tuple[tuple[Atom, View], ...]  # later ones that bind the same variables

    def __str__(self) -> str:
        age = "" if self.view is View.ALL else f"{self.view.name.lower()} "
        return f"{age}{self.literal} -> {' '.join(f'?{~v}' for v in sorted(self.keep)[::-1])}"


class Plan:
    """The steps of a join, each chosen only when first asked for, as most joins run dry early."""

    def __init__(
        self,
        store: Store,
        rule: Rule,
        views: Sequence[View],
        given: Collection[int],
        wanted: frozenset[int],
    ) -> None:
        self._chosen: list[Step | None] = []
        self._further = _steps(store, rule, views, given, wanted)

    def step(self, depth: int) -> Step | None:
        """The step at this depth; None after the last."""
        if depth == len(self._chosen):
            self._chosen.append(next(self._further, None))
        return self._chosen[depth]


def _steps(
    store: Store, rule: Rule, views: Sequence[View], given: Collection[int], wanted: frozenset[int]
) -> Iterator[Step]:
    body = rule.body
    readers, atoms_left = rule.readers, len(rule.atoms)
    uses = {variable: len(indices) for variable, indices in readers.items()}
    bound, live = set(given), set(given)
    waiting = set(range(len(body)))
    queue: list[tuple[float, int]] = []

    def offer(index: int) -> None:
        literal = body[index]
        needed = any(v not in bound and (uses[v] > 1 or v in wanted) for v in literal.variables)
        cost: float | None
        if isinstance(literal, Call):
            cost = _call_cost(literal, bound, late=index in rule.late_calls)
        elif isinstance(literal, Absent):
            cost = None if any(uses[v] > 1 for v in literal.variables - bound) else _ABSENCE
        elif not needed:
            cost = _LOOKUP
        else:
            cost = _fanout(store, literal, views[index], bound) if len(waiting) > 1 else 1
        if cost is not None:
            heapq.heappush(queue, (cost, index))

    for index in range(len(body)):
        offer(index)
    while waiting:
        index = heapq.heappop(queue)[1]  # binding more never raises a cost, so the least is current
        if index not in waiting:
            continue
        waiting.remove(index)
        literal = body[index]
        mode = _runnable_mode(literal, bound) if isinstance(literal, Call) else None
        new = literal.variables - bound
        done = [literal]
        atoms_left -= isinstance(literal, Atom)
        if isinstance(literal, Atom) and not atoms_left:  # so a test can save no more work
            idle = [p for p in waiting if isinstance(call := body[p], Call) and call.optional]
            waiting.difference_update(idle)
            done += map(body.__getitem__, idle)
        for variable in (v for part in done for v in part.variables):
            uses[variable] -= 1
        dead = {v for part in done for v in part.variables if not uses[v] and v not in wanted}
        drops = not dead.isdisjoint(live)
        affected = sorted({r for variable in new for r in readers[variable]} & waiting)
        alternative_atoms = tuple(
            (other, views[reader])
            for reader in affected
            if isinstance(other := body[reader], Atom)
            and new < other.variables
            and new == other.variables - bound
        )
        bound |= new
        live = (live | new) - dead
        yield Step(literal, views[index], mode, frozenset(live), drops, alternative_atoms)
        for reader in affected:
            offer(reader)


def _runnable_mode(call: Call, bound: Collection[int]) -> Mode | None:
    for mode in call.modes:
        if all(call.args[p] >= 0 or call.args[p] in bound for p in mode.given):
            return mode
    return None


def _call_cost(call: Call, bound: set[int], *, late: bool) -> float | None:
    if _runnable_mode(call, bound) is None:
        return None
    if call.variables <= bound:
        return _VECTORISED_TEST if call.vectorised else _PYTHON_TEST
    return _LAST if late else _COMPUTATION


def _fanout(store: Store, atom: Atom, view: View, bound: Collection[int]) -> float:
    joined = [p for p, arg in enumerate(atom.args) if arg in bound]
    if atom.partition < 0:
        partitions = store.partitions(atom.predicate, view)
        sizes = [sum(map(len, store.runs(atom.predicate, p, view))) for p in partitions]
        size = max(sizes, default=0) if atom.partition in bound else sum(sizes)
        return float(size ** (0.25 if joined or atom.pattern else 1))
    runs = store.runs(atom.predicate, atom.partition, view)
    size = sum(run.count(atom.pattern) if atom.pattern else len(run) for run in runs)
    if not joined or not size:
        return size
    return min(size, *(max(runs, key=len).fanout(p) for p in joined))
