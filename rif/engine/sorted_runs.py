"""Sorted runs, of which a relation has a few, so that a small delta never re-sorts a large one."""

from collections.abc import Sequence
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rif.engine import rows
from rif.engine.index import Index
from rif.engine.rows import Ids, Keys, Mask

Rounds: TypeAlias = NDArray[np.int32]

_ALWAYS_MERGE = 512
_SAMPLE = 1024


class SortedRun:
    """A non-empty set of rows: `keys` is sorted and has no repeats.

    `rounds`, if kept, says for each row in which round it was first derived. A run never changes,
    so forks of a store share it together with whatever it has cached.
    """

    __slots__ = ("_counts", "_fanouts", "_indexes", "arity", "keys", "rounds")

    def __init__(self, keys: Keys, arity: int, rounds: Rounds | None = None) -> None:
        self.keys = keys
        self.arity = arity
        self.rounds = rounds
        self._indexes: dict[tuple[int, ...], Index] = {}
        self._fanouts: dict[int, float] = {}
        self._counts: dict[tuple[int, ...], int] = {}

    def __len__(self) -> int:
        return len(self.keys)

    def columns(self) -> list[Ids]:
        """The rows as columns of ids."""
        return rows.unpack(self.keys, self.arity)

    def index(self, positions: tuple[int, ...]) -> Index:
        """An index of the rows, cut down to these positions in this order."""
        if (index := self._indexes.get(positions)) is None:
            keys = self.keys
            if positions != tuple(range(self.arity)):
                columns = [rows.column(keys, self.arity, p) for p in positions]
                keys = rows.distinct(columns, len(keys))
            index = self._indexes[positions] = Index(keys, len(positions))
        return index

    def count(self, pattern: tuple[int, ...]) -> int:
        """How many rows have the pattern's ids. Where it has -1, they may have any."""
        if (count := self._counts.get(pattern)) is None:
            order = tuple(sorted(range(self.arity), key=lambda position: pattern[position] < 0))
            starts, stops = self.index(order).ranges([arg for arg in pattern if arg >= 0], 1)
            count = self._counts[pattern] = int(stops[0] - starts[0])
        return count

    def fanout(self, position: int) -> float:
        """An estimate of how many rows share a typical row's id at this position."""
        if (fanout := self._fanouts.get(position)) is None:
            sample = self.keys
            if len(self) > _SAMPLE:
                indices = (_sample_points() * len(self)).astype(np.int64)
                sample = sample[rows.distinct([indices], _SAMPLE)]
            column = rows.column(sample, self.arity, position)
            counts = np.bincount(rows.group([column], len(column))[1])
            collisions = int((counts * (counts - 1)).sum())
            pairs = max(1, len(sample) * (len(sample) - 1))
            fanout = self._fanouts[position] = 1 + collisions * (len(self) - 1) / pairs
        return fanout

    def where(self, mask: Mask) -> "SortedRun | None":
        """The run of the rows that the mask marks; None if there are none."""
        keys = self.keys[mask]
        if len(keys) == len(self):
            return self
        if not len(keys):
            return None
        return SortedRun(keys, self.arity, None if self.rounds is None else self.rounds[mask])

    def without(self, keys: Keys) -> "SortedRun | None":
        """The run without these keys; None if no row is left.

        The indexes that hold whole rows are kept, as removing a few is quicker than sorting.
        """
        indices, is_there = rows.locate(self.keys, keys)
        kept = np.ones(len(self), dtype=np.bool_)
        kept[indices[is_there]] = False
        run = self.where(kept) if is_there.any() else self
        if run is not None and run is not self:
            columns = rows.unpack(keys[is_there], self.arity)
            run._fanouts = dict(self._fanouts)
            for order, index in self._indexes.items():
                if len(order) == self.arity and index.keys is not self.keys:
                    lost = rows.pack([columns[position] for position in order], len(columns[0]))
                    left = np.delete(index.keys, index.keys.searchsorted(lost))
                    run._indexes[order] = Index(left, self.arity)
        return run

    def dated_by(self, other: "SortedRun") -> "SortedRun":
        """This run, with the earlier of the two rounds for each row that both have."""
        if self.rounds is None or other.rounds is None:
            return self
        indices, shared = rows.locate(self.keys, other.keys)
        rounds = self.rounds.copy()
        np.minimum.at(rounds, indices[shared], other.rounds[shared])
        return SortedRun(self.keys, self.arity, rounds)


def run_of(columns: Sequence[Ids], length: int, rounds: Rounds | None) -> SortedRun:
    """A run of these rows. A row that repeats keeps its earliest round."""
    if rounds is None:
        return SortedRun(rows.distinct(columns, length), len(columns))
    keys = rows.pack(columns, length)
    order = np.lexsort((rounds, keys))
    order = order[rows.firsts(keys[order])]
    return SortedRun(keys[order], len(columns), rounds[order])


def merge(runs: Sequence[SortedRun]) -> SortedRun:
    """One run for several that share no row."""
    if len(runs) == 1:
        return runs[0]
    keys = np.concatenate([run.keys for run in runs])
    rounds = [run.rounds for run in runs if run.rounds is not None]
    if not rounds:
        keys.sort(kind="stable")  # timsort, which only merges what is already in runs
        return SortedRun(keys, runs[0].arity)
    order = keys.argsort(kind="stable")
    return SortedRun(keys[order], runs[0].arity, np.concatenate(rounds)[order])


def absorb(runs: tuple[SortedRun, ...], new: SortedRun) -> tuple[SortedRun, ...]:
    """Add a run, merging those of like size so that there are only logarithmically many."""
    kept, size = len(runs), len(new)
    while kept and len(runs[kept - 1]) <= max(2 * size, _ALWAYS_MERGE):
        kept -= 1
        size += len(runs[kept])
    return (*runs[:kept], merge([*runs[kept:], new]))


@cache
def _sample_points() -> NDArray[np.float64]:
    """Scattered points in [0, 1). Evenly spaced ones would miss the repeats in sorted data."""
    return np.modf(np.arange(1.0, _SAMPLE + 1) ** 2 * 0.6180339887498949)[0]
