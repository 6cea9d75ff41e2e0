"""Taking facts back from a fixpoint: delete all that they helped to give, and rederive."""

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


class _TooDeep(Exception):
    """A union cannot be undone, nor a blank node that was made for want of a match."""


def retract(chainer: Chainer[Any], gone: Store, firm: Store) -> Generator[None, None, bool]:
    """Remove the facts in `gone`, which collects those that go with them. Those in `firm` stay.

    What is rederived is left pending. False, with nothing changed, if the run must start again.
    """
    assert chainer.finished
    try:
        yield from _Deletion(chainer, gone, firm).spread()
    except _TooDeep:
        return False
    for address, run in gone.all_runs():
        chainer.store.remove(address, run.keys)
    chainer.revive()
    for rule in chainer.rules:
        for head in rule.heads:
            yield from _rederive(chainer, rule, head, gone)
    return True


class _Deletion:
    def __init__(self, chainer: Chainer[Any], gone: Store, firm: Store) -> None:
        self._chainer, self._gone, self._firm = chainer, gone, firm
        self._plans: dict[tuple[Rule, int], Plan] = {}
        self._merged = rows.ids([*chainer.interpretation.classes.members_of_merged()])

    def spread(self) -> Iterator[None]:
        chainer, gone = self._chainer, self._gone
        gone.advance()
        while gone.changed:
            if gone.size > max(_FEW, chainer.store.size // _SHARE):
                raise _TooDeep
            for predicate, partitions in gone.changed.items() if len(self._merged) else ():
                for partition in partitions:
                    (run,) = gone.runs(predicate, partition, View.RECENT)
                    self._refuse_merged([rows.ids([partition]), *run.columns()])
            if gone.recent > _FEW:
                self._plans.clear()
            view = chainer.store.with_recent_of(gone)
            for place, changed in chainer.rule_index.woken(view).items():
                yield from self._follow(view, chainer.rules[place], changed)
            gone.advance()

    def _follow(self, view: Store, rule: Rule, changed: Collection[int]) -> Iterator[None]:
        if not all(view.may_match(atom, View.ALL) for atom in rule.atoms.values()):
            return
        if rule.deferred:
            raise _TooDeep
        places = [place for place, part in enumerate(rule.body) if not isinstance(part, Absent)]
        for entry in changed:
            if (plan := self._plans.get((rule, entry))) is None:
                plain = rule
                if len(places) < len(rule.body):  # what was absent when it fired is there by now
                    plain = Rule(rule.heads, tuple(rule.body[place] for place in places))
                views = [View.RECENT if place == entry else View.ALL for place in places]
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
            keys = keys[~self._firm.contains(address, keys)]
            if len(keys):
                self._gone.add(address, rows.unpack(keys, len(full)), len(keys))

    def _refuse_merged(self, columns: Collection[rows.Ids]) -> None:
        if len(self._merged) and any(np.isin(column, self._merged).any() for column in columns):
            raise _TooDeep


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
