"""Rounds with a handful of new facts, on Python tuples. NumPy would cost fifty times their work."""

from collections.abc import Callable, Hashable, Sequence
from itertools import chain
from time import monotonic
from typing import Any, TypeAlias

import numpy as np

from rif.engine import rows
from rif.engine.rows import Row
from rif.engine.rule_index import Reader, RuleIndex
from rif.engine.rules import Rule
from rif.engine.sorted_runs import run_of
from rif.engine.store import Store, View
from rif.engine.tuples.hash_index import HashIndex, TooWide, getter, rows_of
from rif.engine.tuples.pipeline import Pipeline, Stage

MOST_ROWS = 48  # new in a round
_MOST_COPIED = 1 << 12  # rows of a partition
_SECONDS = 0.02  # between chances to check the goal and the budgets


class _Part:
    """One partition, with the lookups that hold its rows and the rules that they wake."""

    __slots__ = ("key_of", "known", "lookups", "predicate", "readers", "stored")

    def __init__(self, store: Store, predicate: Hashable, row: Row, indices: Sequence[int]) -> None:
        self.predicate = predicate
        self.key_of = getter(indices) if indices else len
        self.lookups: list[HashIndex] = []
        self.readers: dict[Any, list[_Entry]] = {}  # by what `key_of` gives
        self.known: set[Row] = set()  # all the rows, but for some that `stored` has
        self.stored: HashIndex | None = None
        runs = store.runs(predicate, row[0])
        if sum(map(len, runs)) > _MOST_COPIED:
            self.stored = HashIndex(store, predicate, row[0], tuple(range(len(row))))
        else:
            self.known.update(*(rows_of(row[0], run.columns(), len(run)) for run in runs))


_Head: TypeAlias = tuple[Hashable, Callable[[Row], Row], dict[int, _Part]]
_Entry: TypeAlias = tuple[int, Row, list[Stage], list[_Head]]  # a rule, as `Pipeline` has it
Facts: TypeAlias = list[tuple[Row, _Part, int]]  # each with the rule that derived it


class TupleEvaluator:
    """A semi-naive evaluator on Python tuples, for rounds that add few facts.

    It stays valid while the rules do not change, and it runs every round to its end.
    """

    def __init__(
        self, store: Store, interpretation: Any, rules: Sequence[Rule], rule_index: RuleIndex
    ) -> None:
        self.is_valid = True
        self.deferred: set[int] = set()  # the rules that wait, and whose inputs may have changed
        self._store, self._interpretation, self._rules, self._rule_index = (
            store,
            interpretation,
            rules,
            rule_index,
        )
        self._parts: dict[Hashable, dict[int, _Part]] = {}
        self._lookups: dict[tuple[Hashable, int | None], dict[tuple[int, ...], HashIndex]] = {}
        self._entries: dict[Reader, _Entry] = {}
        self._derived: list[Facts] = []  # by round; the store has yet to get them

    def run(self, most_rounds: int) -> list[Facts]:
        """Run the round that has begun, and perhaps more. Gives what each derived.

        A round that proves too large leaves no trace, so the result may be empty.
        """
        store, until = self._store, monotonic() + _SECONDS
        derived = self._derived = []
        recent = [
            (row, self._part(predicate, row), -1)
            for predicate, partitions in store.changed.items()
            for partition in partitions
            for run in store.runs(predicate, partition, View.RECENT)
            for row in rows_of(partition, run.columns(), len(run))
        ]
        for row, part, _ in recent:
            part.known.add(row)
        try:
            while 0 < len(recent) <= MOST_ROWS and len(derived) < most_rounds:
                derived.append(recent := self._round(recent))
                if monotonic() > until:
                    break
        except TooWide:
            self.is_valid = False
        self._derived = []
        if derived:
            self._write_back(derived)
        return derived

    def _round(self, recent: Facts) -> Facts:
        for row, part, _ in recent:
            for lookup in part.lookups:
                lookup.add(row)
        new: Facts = []
        for row, part, _ in recent:
            readers = part.readers.get(part.key_of(row))
            for rule, start, stages, heads in self._wake(part, row) if readers is None else readers:
                matches = [start + row]
                for stage in stages:
                    if not (matches := stage(matches)):
                        break
                else:
                    for predicate, row_of, parts in heads:
                        for match in matches:
                            head = row_of(match)
                            own = parts.get(head[0]) or self._part(predicate, head)
                            if head not in own.known:
                                own.known.add(head)
                                if own.stored is None or not own.stored[head]:
                                    new.append((head, own, rule))
        return new

    def _wake(self, part: _Part, row: Row) -> list[_Entry]:
        entries = part.readers[part.key_of(row)] = []
        for reader in self._rule_index.of_row(part.predicate, row):
            if self._rules[reader.rule].deferred:
                self.deferred.add(reader.rule)
            else:
                entries.append(self._entries.get(reader) or self._compile(reader))
        return entries

    def _compile(self, reader: Reader) -> _Entry:
        rule = self._rules[reader.rule]
        made = Pipeline(self._store, self._interpretation, rule, reader.atom, self._lookup)
        heads = [(p, row_of, self._parts.setdefault(p, {})) for p, row_of in made.heads]
        entry = self._entries[reader] = reader.rule, made.constants, made.stages, heads
        return entry

    def _part(self, predicate: Hashable, row: Row) -> _Part:
        parts, partition = self._parts.setdefault(predicate, {}), row[0]
        if partition not in parts:
            part = _Part(
                self._store, predicate, row, self._rule_index.key_indices(predicate, partition)
            )
            for key in (partition, None):
                part.lookups += self._lookups.get((predicate, key), {}).values()
            parts[partition] = part
        return parts[partition]

    def _lookup(
        self, predicate: Hashable, partition: int | None, given: tuple[int, ...]
    ) -> HashIndex:
        lookups = self._lookups.setdefault((predicate, partition), {})
        if given not in lookups:
            lookup = lookups[given] = HashIndex(self._store, predicate, partition, given)
            parts = self._parts.get(predicate, {})
            held = {part for key, part in parts.items() if partition in (key, None)}
            for part in held:
                part.lookups.append(lookup)
            for row, part, _ in chain.from_iterable(self._derived) if held else ():
                if part in held:
                    lookup.add(row)
        return lookups[given]

    def _write_back(self, derived: Sequence[Facts]) -> None:
        """Put the derived facts in the store. Only the last round's are new to the rules."""
        store = self._store
        seen: dict[_Part, list[Row]] = {}
        rounds: dict[_Part, list[int]] = {}
        for number, facts in enumerate(derived[:-1], store.round):
            for row, part, _ in facts:
                seen.setdefault(part, []).append(row)
                if store.keep_rounds:
                    rounds.setdefault(part, []).append(number)
        for part, table in seen.items():
            dates = np.array(rounds[part], np.int32) if rounds else None
            run = run_of(_columns(table), len(table), dates)
            store.add_stable((part.predicate, table[0][0]), run)
        store.round += len(derived) - 1
        last: dict[_Part, list[Row]] = {}
        for row, part, _ in derived[-1]:
            last.setdefault(part, []).append(row)
        for part, table in last.items():
            store.add((part.predicate, table[0][0]), _columns(table), len(table))


def _columns(table: Sequence[Row]) -> list[rows.Ids]:
    ids = np.fromiter(chain.from_iterable(table), np.int64, len(table) * len(table[0]))
    return [*ids.reshape(len(table), -1).T[1:]]
