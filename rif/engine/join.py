"""Matching a rule's body: depth first over chunks, so that memory stays bounded."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rif.engine import rows
from rif.engine.bindings import PAUSE, UNIT, Bindings, batched
from rif.engine.matching import count, match
from rif.engine.plan import Plan, Step
from rif.engine.rules import Absent, Atom, Call, Mode
from rif.engine.store import Store, View

_WORTH_A_PAUSE = 1 << 11  # rows


def join(
    store: Store, interpretation: Any, plan: Plan, start: Bindings = UNIT
) -> Iterator[Bindings]:
    """Run a plan, and yield the bindings of the variables that it wants.

    Rows may repeat. An empty table is a pause, at which the caller may stop.
    """
    stack: list[tuple[int, Iterator[Bindings]]] = [(0, iter([start]))]
    while stack:
        depth, tables = stack[-1]
        table = next(tables, None)
        if table is None:
            stack.pop()
            continue
        if table.length and not table.columns:
            stack.clear()  # what came before matters only by having had a match
            table = UNIT
        if not table.length or (step := plan.step(depth)) is None:
            yield table
            continue
        if depth and (earlier := plan.step(depth - 1)) and earlier.drops:
            table = table.distinct()
        stack.append((depth + 1, batched(_apply(store, interpretation, step, table))))
        if table.length >= _WORTH_A_PAUSE:
            yield PAUSE


def _apply(store: Store, interpretation: Any, step: Step, table: Bindings) -> Iterator[Bindings]:
    literal = step.literal
    if isinstance(literal, Call):
        assert step.mode
        return _call(interpretation, literal, step.mode, table, step.keep)
    if isinstance(literal, Absent):
        return _absent(store, literal.atom, table, step.keep)
    if step.alternative_atoms:
        return _by_the_narrowest(store, literal, step, table)
    return match(store, literal, step.view, table, step.keep)


def _call(
    interpretation: Any, call: Call, mode: Mode, table: Bindings, keep: frozenset[int]
) -> Iterator[Bindings]:
    given = [rows.spread(table.of(call.args[p]), table.length) for p in mode.given]
    results = [arg for p, arg in enumerate(call.args) if p not in mode.given]
    for indices, columns in mode.solve(interpretation, given, table.length):
        if len(indices):
            yield table.extend(indices, zip(results, columns, strict=True), keep)
        yield PAUSE


def _absent(store: Store, atom: Atom, table: Bindings, keep: frozenset[int]) -> Iterator[Bindings]:
    number = min([*table.columns, *atom.variables], default=0) - 1  # an unused variable
    numbered = Bindings({**table.columns, number: np.arange(table.length)}, table.length)
    missing = np.ones(table.length, dtype=np.bool_)
    for found in match(store, atom, View.ALL, numbered, [number]):
        if found.length:
            missing[found.columns[number]] = False
    yield table.take(missing.nonzero()[0], keep)


def _by_the_narrowest(store: Store, atom: Atom, step: Step, table: Bindings) -> Iterator[Bindings]:
    """Each row is extended by the atom that has the fewest matches for it, as in a generic join.

    So a cyclic body does not walk every path through a hub.
    """
    own = count(store, atom, step.view, table)
    least = store.tuning.alternative_atoms
    if own.sum() < max(least, min(least, 2) * table.length):
        yield from match(store, atom, step.view, table, step.keep)
        return
    others = (count(store, *other, table) for other in step.alternative_atoms)
    choices = np.argmin([own, *others], axis=0)
    for choice, indices in rows.split(choices):
        parts: Iterator[Bindings] = iter([table.take(indices, table.columns)])
        if choice:
            wider = {*step.keep, *atom.variables}
            parts = batched(match(store, *step.alternative_atoms[choice - 1], next(parts), wider))
        for part in parts:
            yield from match(store, atom, step.view, part, step.keep) if part.length else [PAUSE]
