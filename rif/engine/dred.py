"""Removing facts from a fixpoint by DRed: delete all that they helped to give, and rederive."""

from collections.abc import Collection, Generator, Iterator
from typing import Any

import numpy as np

from rif.engine import rows
from rif.engine.bindings import Bindings
from rif.engine.chainer import Chainer, instances
from rif.engine.join import join
from rif.engine.plan import Plan
from rif.engine.rules import Absent, Atom, Rule, Special
from rif.engine.store import Store, View

_FEW = 1 << 12  # rows, which are always worth deleting
_SHARE = 4  # of more than one in so many, it is quicker to start again


class _MustRestart(Exception):
    """The removal cannot be done in place, or would take longer than starting again.

    A union cannot be undone, nor a blank node that was made for want of a match.
    """


def retract(chainer: Chainer[Any], gone: Store, given: Store) -> Generator[None, None, bool]:
    """Remove the facts in `gone`, which collects those that go with them. Those in `given` stay.

    What is rederived is left pending. False, with nothing changed, if the run must start again.
    """
    assert chainer.finished
    try:
        yield from _Deletion(chainer, gone, given).propagate()
    except _MustRestart:
        return False
    for address, run in gone.all_runs():
        chainer.store.remove(address, run.keys)
    chainer.after_removal()
    for rule in chainer.rules:
        for head in rule.heads:
            yield from _rederive(chainer, rule, head, gone)
    return True


class _Deletion:
    def __init__(self, chainer: Chainer[Any], gone: Store, given: Store) -> None:
        self._chainer, self._gone, self._given = chainer, gone, given
        self._plans: dict[tuple[Rule, int], Plan] = {}
        self._merged = rows.ids([*chainer.interpretation.classes.members_of_merged()])

    def propagate(self) -> Iterator[None]:
        chainer, gone = self._chainer, self._gone
        gone.advance()
        while gone.changed:
            if gone.size > max(_FEW, chainer.store.size // _SHARE):
                raise _MustRestart
            for predicate, partitions in gone.changed.items() if len(self._merged) else ():
                for partition in partitions:
                    (run,) = gone.runs(predicate, partition, View.RECENT)
                    self._refuse_merged([rows.ids([partition]), *run.columns()])
            if gone.recent > _FEW:
                self._plans.clear()
            view = chainer.store.with_recent_of(gone)
            for index, changed in chainer.rule_index.woken(view).items():
                yield from self._follow(view, chainer.rules[index], changed)
            gone.advance()

    def _follow(self, view: Store, rule: Rule, changed: Collection[int]) -> Iterator[None]:
        if not all(view.may_match(atom, View.ALL) for atom in rule.atoms.values()):
            return
        if rule.deferred:
            raise _MustRestart
        indices = [index for index, part in enumerate(rule.body) if not isinstance(part, Absent)]
        for entry in changed:
            if (plan := self._plans.get((rule, entry))) is None:
                plain = rule
                if len(indices) < len(rule.body):  # what was absent when it fired is there by now
                    plain = Rule(rule.heads, tuple(rule.body[index] for index in indices))
                views = [View.RECENT if index == entry else View.ALL for index in indices]
                plan = self._plans[rule, entry] = Plan(view, plain, views, (), rule.head_variables)
            for table in join(view, self._chainer.interpretation, plan):
                for head in rule.heads if table.length else ():
                    self._mark(head, table)
                yield

    def _mark(self, head: Atom, table: Bindings) -> None:
        for address, columns, length in instances(head, table):
            full = [rows.spread(column, length) for column in columns]
            if isinstance(head.predicate, Special):
                self._refuse_merged(full)
                continue
            keys = rows.distinct(full, length)
            keys = keys[self._chainer.store.contains(address, keys)]
            keys = keys[~self._given.contains(address, keys)]
            if len(keys):
                self._gone.add(address, rows.unpack(keys, len(full)), len(keys))

    def _refuse_merged(self, columns: Collection[rows.Ids]) -> None:
        if len(self._merged) and any(np.isin(column, self._merged).any() for column in columns):
            raise _MustRestart


def _rederive(chainer: Chainer[Any], rule: Rule, head: Atom, gone: Store) -> Iterator[None]:
    store = chainer.store
    if not gone.may_match(head, View.ALL):
        return
    if not all(store.may_match(atom, View.ALL) for atom in rule.atoms.values()):
        return
    lost = Rule((), (head,))
    # A variable that only calls bind is computed again, or they would be tried on any lost term.
    given = head.variables & {v for atom in rule.atoms.values() for v in atom.variables}
    for start in join(gone, None, Plan(gone, lost, [View.ALL], (), given)):
        for table in chainer.matches(rule, rule.head_variables, start) if start.length else ():
            for own in rule.heads if table.length else ():
                if not isinstance(own.predicate, Special):
                    chainer.add_facts(own, table)
            yield
