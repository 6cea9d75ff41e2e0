"""A run looked at backwards: when a fact came, and by which match.

Equalities rewrite the store, so the run is kept as it was before each round of them. Within such
an epoch ids stand still, and a fact has a match among the facts of earlier rounds.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from rif.datatypes import region_of
from rif.engine import rows, rules
from rif.engine.bindings import Bindings
from rif.engine.join import join
from rif.engine.plan import Plan
from rif.engine.rows import WHOLE, Ids, Row
from rif.engine.rules import Solutions
from rif.engine.store import Address, Store, View
from rif.lowering.pipeline import for_engine
from rif.lowering.program import (
    Absent,
    Atom,
    Auxiliary,
    Fixed,
    Origin,
    Predicate,
    Rule,
    Variable,
    is_partitioned,
)
from rif.reasoning.evaluation import Evaluation
from rif.terms import Witness

_NEVER = 1 << 31
_SEED = Auxiliary("seed")
_UNNAMED_COST = 1 << 20
_PLAIN_WITNESSES = (Witness(), Witness(region_of(1)))  # which read best

# By the indexes at which a head has ground terms, and by their ids.
_Heads: TypeAlias = dict[tuple[int, ...], dict[Row, list[tuple[Rule, Atom]]]]


class Fact(NamedTuple):
    """A fact as it was derived, with the ids of that epoch."""

    epoch: int
    predicate: Predicate
    row: Row
    round: int


class Match(NamedTuple):
    """A rule instance that derives a fact.

    `facts` has the row of each atom of the body. Matches with a low `cost` have short proofs.
    """

    epoch: int
    rule: Rule
    head: Atom
    values: dict[Variable, int]
    facts: dict[Atom, Row]
    cost: int = 0


class _Search(NamedTuple):
    """A body with one more variable, `limit`, below which the rounds of its facts must be."""

    flat: Rule
    head: tuple[int, ...]
    atoms: dict[Atom, rules.Atom]
    variables: frozenset[int]
    plan: Plan
    limit: int


class Derivations:
    """A finder of the rule instances that derived a run's facts.

    `flat_rules` are the rules as they were written, whatever shortcuts the run has taken.
    """

    def __init__(self, run: Evaluation, flat_rules: Iterable[Rule]) -> None:
        self.epochs = run.epochs()
        for epoch in self.epochs:  # a search may make terms, whose ids must mean the same in all
            epoch.congruence.dictionary = self.epochs[-1].congruence.dictionary
        self._ends = [epoch.chainer.store.round for epoch in self.epochs]
        self._searches: dict[tuple[int, int, Atom], _Search] = {}
        self._deriving: dict[Predicate, list[tuple[Rule, Atom]]] = {}
        self._heads: dict[tuple[int, Predicate], _Heads] = {}
        chainer = run.chainer
        fired: set[Origin] = {chainer.rules[index].origin.origin for index in chainer.activity}
        fired.update([chainer.conflict.rule.origin.origin] if chainer.conflict else [])
        for rule in flat_rules:
            for head in rule.heads if rule.origin in fired or not rule.body else ():
                self._deriving.setdefault(head.predicate, []).append((rule, head))

    def epoch_of(self, number: int) -> int:
        """The epoch in which the rules of this round fired."""
        return bisect_left(self._ends, number)

    def first(self, epoch: int, predicate: Predicate, row: Row) -> Fact:
        """The earliest fact that has become this one."""
        run = self.epochs[epoch]
        address, args = _address(predicate, row)
        number = int(_rounds(run.chainer.store, address, [*map(rows.ids, zip(args))], 1)[0])
        is_merged = any(term in run.congruence.classes.merged for term in row)
        for earlier in range(self.epoch_of(number), epoch):
            if found := self._in_epoch(earlier, run, predicate, row, number, is_merged):
                return found
        return Fact(epoch, predicate, row, number)

    def _in_epoch(
        self,
        epoch: int,
        later: Evaluation,
        predicate: Predicate,
        row: Row,
        number: int,
        is_merged: bool,
    ) -> Fact | None:
        store, classes = self.epochs[epoch].chainer.store, later.congruence.classes
        (_, partition), args = _address(predicate, row)
        if not is_merged:
            found = _rounds(store, (predicate, partition), [*map(rows.ids, zip(args))], 1)
            return Fact(epoch, predicate, row, number) if found[0] == number else None
        for own in classes.members(partition):
            for run in store.known((predicate, own)):
                same, columns = np.asarray(run.rounds == number), run.columns()
                for column, arg in zip(columns, args, strict=True):
                    same &= classes.find_all(column) == arg
                for index in same.nonzero()[0]:
                    ids = (*[own][: own != WHOLE], *(int(column[index]) for column in columns))
                    return Fact(epoch, predicate, ids, number)
        return None

    def derivation(self, fact: Fact) -> Match | None:
        """The cheapest match that derives a fact, equality or clash. None if no rule gave it."""
        candidates = (
            candidate
            for indexes, by_terms in self._heads_for(fact.epoch, fact.predicate).items()
            for candidate in by_terms.get(tuple(fact.row[index] for index in indexes), ())
        )
        found = filter(None, (self._match(fact, rule, head) for rule, head in candidates))
        return min(found, key=lambda match: match.cost, default=None)

    def _heads_for(self, epoch: int, predicate: Predicate) -> _Heads:
        if (epoch, predicate) not in self._heads:
            heads = self._heads[epoch, predicate] = {}
            intern = self.epochs[epoch].congruence.intern
            for rule, head in self._deriving.get(predicate, ()):
                terms = {
                    index: intern(arg, rule.origin)
                    for index, arg in enumerate(head.args)
                    if not isinstance(arg, Variable)
                }
                by_terms = heads.setdefault(tuple(terms), {})
                by_terms.setdefault(tuple(terms.values()), []).append((rule, head))
        return self._heads[epoch, predicate]

    def _match(self, fact: Fact, rule: Rule, head: Atom) -> Match | None:
        run, search = self.epochs[fact.epoch], self._search(fact.epoch, rule, head)
        variables = search.variables
        given = [rows.ids([number]) for number in (*fact.row, fact.round)]
        start = Bindings.from_columns((*search.head, search.limit), given, variables)
        tables = join(run.chainer.store, run.congruence, search.plan, start) if start.length else ()
        for table in tables:
            if table.length:
                costs = _costs(run, search, table)
                best = table.take(rows.ids([costs.argmin()]), variables)
                ids = {variable: int(column[0]) for variable, column in best.columns.items()}
                values = {v: ids[~n] for n, v in enumerate(search.flat.variables) if ~n in ids}
                facts = {
                    flat: tuple(ids.get(arg, arg) for arg in _args(atom))
                    for flat, atom in search.atoms.items()
                }
                return Match(fact.epoch, rule, head, values, facts, int(costs.min()))
        return None

    def _search(self, epoch: int, rule: Rule, head: Atom) -> _Search:
        if (search := self._searches.get((epoch, id(rule), head))) is None:
            run = self.epochs[epoch]
            parts = (part for part in rule.body if not isinstance(part, Absent))
            (flat,) = for_engine([Rule((), (Atom(_SEED, args=head.args), *parts), rule.origin)])
            seed, *body = run.compile(flat, set()).body
            assert isinstance(seed, rules.Atom)
            atoms = {
                own: atom
                for own, atom in zip(flat.body[1:], body, strict=True)
                if isinstance(own, Atom) and isinstance(atom, rules.Atom)
                if own.predicate is not Fixed.DOMAIN
            }
            limit = ~len(flat.variables)
            body += (_earlier(run.chainer.store, atom, limit) for atom in atoms.values())
            variables, given = frozenset(range(limit, 0)), {limit, *seed.variables}
            views = [View.ALL] * len(body)
            plan = Plan(run.chainer.store, rules.Rule((), tuple(body)), views, given, variables)
            search = _Search(flat, seed.args, atoms, variables, plan, limit)
            self._searches[epoch, id(rule), head] = search
        return search


def _costs(run: Evaluation, search: _Search, table: Bindings) -> Ids:
    costs = np.zeros(table.length, dtype=np.int64)
    for atom in search.atoms.values():
        columns = [rows.spread(table.of(arg), table.length) for arg in _args(atom)]
        costs += 1 + 2 * _rounds_of(run.chainer.store, atom, columns, table.length)
    dictionary = run.dictionary
    for variable, column in table.columns.items():
        if variable != search.limit and (is_unnamed := dictionary.are(column, Witness)).any():
            is_plain = np.isin(column, [*map(dictionary.add, _PLAIN_WITNESSES)])
            costs += is_unnamed * (_UNNAMED_COST + ~is_plain)
    return costs


def _earlier(store: Store, atom: rules.Atom, limit: int) -> rules.Call:
    args = (*_args(atom), limit)
    mode = rules.Mode(tuple(range(len(args))), partial(_are_earlier, store, atom))
    return rules.Call("earlier", args, (mode,), vectorised=True)


def _are_earlier(
    store: Store, atom: rules.Atom, _: Any, columns: Sequence[Ids], length: int
) -> Iterator[Solutions]:
    yield (_rounds_of(store, atom, columns[:-1], length) < columns[-1]).nonzero()[0], ()


def _rounds_of(store: Store, atom: rules.Atom, columns: Sequence[Ids], length: int) -> Ids:
    if atom.partition == WHOLE:
        return _rounds(store, (atom.predicate, WHOLE), columns, length)
    found = np.empty(length, dtype=np.int64)
    for partition, indexes in rows.split(columns[0]):
        part = [column[indexes] for column in columns]
        found[indexes] = _rounds(store, (atom.predicate, partition), part[1:], len(part[0]))
    return found


def _rounds(store: Store, address: Address, columns: Sequence[Ids], length: int) -> Ids:
    keys, found = rows.pack(columns, length), np.full(length, _NEVER)
    for run in store.known(address):
        assert run.rounds is not None
        indexes, is_there = rows.locate(run.keys, keys)
        found[is_there] = run.rounds[indexes[is_there]]
    return found


def _address(predicate: Predicate, row: Row) -> tuple[Address, Row]:
    if is_partitioned(predicate):
        return (predicate, row[0]), row[1:]
    return (predicate, WHOLE), row


def _args(atom: rules.Atom) -> Row:
    return atom.args if atom.partition == WHOLE else (atom.partition, *atom.args)
