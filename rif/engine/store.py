"""All the facts, by predicate and partition, in the three ages of semi-naive evaluation."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from enum import IntEnum
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from rif.engine import rows
from rif.engine.dense.bit_matrix import BitMatrices
from rif.engine.rows import WHOLE, Ids, Keys, Mask
from rif.engine.rules import Atom
from rif.engine.sorted_runs import SortedRun, absorb, merge, run_of
from rif.engine.tuning import Tuning
from rif.support.threads import map_ahead

_MOST_THREADED_PARTS = 256  # of more, each is too small to repay a thread

Address: TypeAlias = tuple[Hashable, int]  # a predicate and one of its partitions


class View(IntEnum):
    """The facts that an atom is matched against, by their age."""

    STABLE = 0  # facts that every rule has seen
    RECENT = 1  # facts that are new in this round
    ALL = 2


class _Relation(NamedTuple):
    """The runs of one partition, indexed by `View`. No row is in two runs."""

    stable: tuple[SortedRun, ...] = ()
    recent: tuple[SortedRun, ...] = ()
    all: tuple[SortedRun, ...] = ()


_EMPTY = _Relation()


class Store:
    """The facts, as sorted runs for each predicate and partition.

    What a round adds is pending, and invisible to joins, until `advance` makes it recent.
    """

    def __init__(self, *, keep_rounds: bool = False, tuning: Tuning | None = None) -> None:
        self.keep_rounds = keep_rounds
        self.tuning = tuning or Tuning()
        self.round = 0
        self.size = 0  # pending rows included
        self.changed: dict[Hashable, list[int]] = {}  # the partitions with recent rows
        self.recent = 0  # how many rows are
        self._bit_matrices = BitMatrices(self.tuning.bit_matrix)
        self._relations: dict[Hashable, dict[int, _Relation]] = {}
        self._pending: dict[Address, tuple[SortedRun, ...]] = {}

    def fork_with_rounds(self) -> "Store":
        """A fork that keeps the round in which each row is derived. No round may have run yet."""
        assert not self.round
        fork = self.fork()
        fork.keep_rounds = True
        for address, pending in self._pending.items():
            fork._pending[address] = tuple(
                SortedRun(run.keys, run.arity, np.zeros(len(run), np.int32)) for run in pending
            )
        return fork

    def fork(self) -> "Store":
        """An independent copy, which shares the runs."""
        fork = Store(keep_rounds=self.keep_rounds, tuning=self.tuning)
        fork.round, fork.size = self.round, self.size
        fork.changed, fork.recent = self.changed, self.recent
        fork._relations = {predicate: dict(parts) for predicate, parts in self._relations.items()}
        fork._pending = dict(self._pending)
        return fork

    @property
    def settled(self) -> bool:
        """Whether no row is pending or recent."""
        return not self._pending and not self.changed

    def runs(
        self, predicate: Hashable, partition: int, view: View = View.ALL
    ) -> tuple[SortedRun, ...]:
        """The runs of one partition in this view."""
        parts = self._relations.get(predicate)
        return parts.get(partition, _EMPTY)[view] if parts else ()

    def partitions(self, predicate: Hashable, view: View = View.ALL) -> Iterable[int]:
        """The predicate's partitions that have rows in this view, and perhaps others."""
        if view is View.RECENT:
            return self.changed.get(predicate, ())
        return self._relations.get(predicate, ())

    def may_match(self, atom: Atom, view: View) -> bool:
        """False if the atom surely has no match in this view."""
        if atom.partition < 0:
            return bool(self.partitions(atom.predicate, view))
        runs, pattern = self.runs(atom.predicate, atom.partition, view), atom.pattern
        return any(run.count(pattern) for run in runs) if pattern else bool(runs)

    def with_recent_of(self, other: "Store") -> "Store":
        """A copy for reading, whose recent facts are those that are recent in the other store."""
        view = self.fork()
        view.changed = other.changed
        for predicate, partitions in other.changed.items():
            parts = view._relations.setdefault(predicate, {})
            for partition in partitions:
                recent = other.runs(predicate, partition, View.RECENT)
                parts[partition] = parts.get(partition, _EMPTY)._replace(recent=recent)
        return view

    def known(self, address: Address) -> tuple[SortedRun, ...]:
        """All the runs at an address, pending ones included."""
        return self.runs(*address) + self._pending.get(address, ())

    def addresses(self) -> Iterable[Address]:
        """The addresses that have rows, pending ones included, and perhaps others."""
        stored = ((p, part) for p, parts in self._relations.items() for part in parts)
        return dict.fromkeys([*stored, *self._pending])

    def all_runs(self) -> Iterator[tuple[Address, SortedRun]]:
        """Every run with its address, pending ones included."""
        return ((address, run) for address in self.addresses() for run in self.known(address))

    def contains(self, address: Address, keys: Keys) -> Mask:
        """Which of the rows are known, pending ones included."""
        known = np.zeros(len(keys), dtype=np.bool_)
        for run in self.known(address):
            known |= rows.among(run.keys, keys)
        return known

    def add(self, address: Address, columns: Sequence[Ids | int], length: int) -> int:
        """Add rows, and count those that are new."""
        keys = self._bit_matrices.admit(address, self.known(address), columns, length)
        if keys is None:
            return self._add_keys(address, rows.distinct(columns, length), len(columns))
        return self._add_new(address, keys, len(columns))

    def _add_keys(self, address: Address, keys: Keys, arity: int) -> int:
        """Add rows whose keys are sorted and distinct, and count those that are new."""
        self._bit_matrices.drop(address)
        known = self.known(address)
        if known and len(keys) >= self.tuning.threads:
            keys = np.concatenate([*map_ahead(partial(_lacking, known), np.array_split(keys, 2))])
        else:
            keys = _lacking(known, keys)
        return self._add_new(address, keys, arity)

    def _add_new(self, address: Address, keys: Keys, arity: int) -> int:
        if len(keys):
            rounds = np.full(len(keys), self.round, np.int32) if self.keep_rounds else None
            self._hold(address, SortedRun(keys, arity, rounds))
        return len(keys)

    def add_partitioned(self, predicate: Hashable, columns: Sequence[Ids]) -> None:
        """Add rows whose first column has the partition of each."""
        total, arity = len(columns[0]), len(columns) - 1

        def keys_of(part: tuple[int, Ids | slice]) -> tuple[int, Keys]:
            partition, indices = part
            length = total if isinstance(indices, slice) else len(indices)
            return partition, rows.distinct([column[indices] for column in columns[1:]], length)

        parts = [*rows.split(columns[0])] if total else []
        is_heavy = total >= self.tuning.threads and 1 < len(parts) <= _MOST_THREADED_PARTS
        for partition, keys in map_ahead(keys_of, parts) if is_heavy else map(keys_of, parts):
            self._add_keys((predicate, partition), keys, arity)

    def add_stable(self, address: Address, run: SortedRun) -> None:
        """Add new rows of which every rule has taken note already."""
        predicate, partition = address
        parts = self._relations.setdefault(predicate, {})
        stable, recent, _ = parts.get(partition, _EMPTY)
        stable = absorb(stable, run)
        parts[partition] = _Relation(stable, recent, stable + recent)
        self.size += len(run)
        self._bit_matrices.drop(address)

    def remove(self, address: Address, keys: Keys) -> None:
        """Remove those of the rows that are there."""
        self.size -= int(self.contains(address, keys).sum())
        self._replace_runs(address, lambda run: run.without(keys))
        self._bit_matrices.drop(address)

    def advance(self) -> None:
        """Start a round: recent rows become stable, and pending ones recent."""
        for predicate, partitions in self.changed.items():
            parts = self._relations[predicate]
            for partition in partitions:
                stable, recent, _ = parts[partition]
                for run in recent:
                    stable = absorb(stable, run)
                parts[partition] = _Relation(stable, (), stable)
        self.changed, self.recent = {}, 0
        if not self._pending:
            self._bit_matrices.clear()
        for (predicate, partition), pending in self._pending.items():
            parts = self._relations.setdefault(predicate, {})
            stable, recent = parts.get(partition, _EMPTY).stable, (merge(pending),)
            parts[partition] = _Relation(stable, recent, stable + recent)
            self.changed.setdefault(predicate, []).append(partition)
            self.recent += len(recent[0])
        self._pending = {}
        self.round += 1

    def rewrite(self, find: Callable[[Ids], Ids]) -> None:
        """Replace each id by its representative. Rows that change are pending again."""
        self._bit_matrices.clear()
        moved: list[tuple[Address, SortedRun]] = []
        for address in self.addresses():
            predicate, partition = address
            target = partition if partition == WHOLE else int(find(rows.ids([partition]))[0])
            taken = self._take_stale(address, find, everything=target != partition)
            moved += [((predicate, target), run) for run in taken]
        for address, run in moved:
            self.size -= len(run)
            self._restore(address, run_of([find(c) for c in run.columns()], len(run), run.rounds))

    def _take_stale(
        self, address: Address, find: Callable[[Ids], Ids], *, everything: bool
    ) -> list[SortedRun]:
        taken: list[SortedRun] = []

        def sift(run: SortedRun) -> SortedRun | None:
            stale = np.full(len(run), everything)
            for column in run.columns():
                stale |= find(column) != column
            if (part := run.where(stale)) is None:
                return run
            taken.append(part)
            return run.where(~stale)

        self._replace_runs(address, sift)
        return taken

    def _restore(self, address: Address, run: SortedRun) -> None:
        if self.keep_rounds:
            self._replace_runs(address, lambda known: known.dated_by(run))
        if new := run.where(~self.contains(address, run.keys)):
            self._hold(address, new)

    def _replace_runs(
        self, address: Address, replace: Callable[[SortedRun], SortedRun | None]
    ) -> None:
        def each(runs: tuple[SortedRun, ...]) -> tuple[SortedRun, ...]:
            return tuple(filter(None, map(replace, runs)))

        predicate, partition = address
        if relation := self._relations.get(predicate, {}).get(partition):
            stable, recent = each(relation.stable), each(relation.recent)
            self._relations[predicate][partition] = _Relation(stable, recent, stable + recent)
        if pending := each(self._pending.pop(address, ())):
            self._pending[address] = pending

    def _hold(self, address: Address, run: SortedRun) -> None:
        self._pending[address] = absorb(self._pending.get(address, ()), run)
        self.size += len(run)


def _lacking(runs: Sequence[SortedRun], keys: Keys) -> Keys:
    for run in runs:
        if len(keys) and (found := rows.among(run.keys, keys)).any():
            keys = keys[~found]
    return keys
