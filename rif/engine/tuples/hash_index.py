"""Hash indexes over the store, for rounds that are too small for NumPy.

Here a row begins with its partition.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import repeat
from operator import itemgetter
from typing import Any

from rif.engine import rows
from rif.engine.rows import Row
from rif.engine.sorted_runs import SortedRun
from rif.engine.store import Store

MOST_MATCHES = 512
_FETCH_COST = 100  # of one key, in rows that could be converted instead
_MOST_CONVERTED = 1 << 20


class TooWide(Exception):
    """A round has work that is better left to NumPy."""


def getter(indices: Sequence[int]) -> Callable[[Row], Any]:
    """The function that gives a row's key: the id itself for one index, else a tuple."""
    return itemgetter(*indices) if indices else lambda _: ()


def rows_of(partition: int, columns: Sequence[rows.Ids], length: int) -> Iterator[Row]:
    """The rows of the columns as tuples, each with the partition in front."""
    return zip(repeat(partition, length), *(column.tolist() for column in columns), strict=True)


class HashIndex(dict[Any, list[Row]]):
    """The rows of one partition, or with None of all, by their ids at the `given` indices.

    A key is fetched from the store when first asked for, until that has cost as much as fetching
    all. The caller adds the rows that are new.
    """

    def __init__(
        self, store: Store, predicate: Hashable, partition: int | None, given: tuple[int, ...]
    ) -> None:
        self.key_of = getter(given)
        self._store, self._predicate, self._partition = store, predicate, partition
        self._given = given
        size = sum(len(run) for _, run in self._runs(partition))
        self._credit = size if size <= _MOST_CONVERTED else float("inf")

    def __missing__(self, key: Any) -> Sequence[Row]:
        if not self._credit:
            return ()
        if self._credit > _FETCH_COST:
            self._credit -= _FETCH_COST
            self[key] = [*self._fetch((key,) if len(self._given) == 1 else key)]
        else:
            self._credit = 0
            self._fetch_all()
        return self[key]

    def add(self, row: Row) -> None:
        """Add a row that the store does not have yet."""
        if found := self[key := self.key_of(row)]:
            found.append(row)
        else:
            self[key] = [row]

    def _runs(self, partition: int | None) -> Iterator[tuple[int, SortedRun]]:
        store, predicate = self._store, self._predicate
        partitions = store.partitions(predicate) if partition is None else [partition]
        return ((p, run) for p in partitions for run in store.runs(predicate, p))

    def _fetch(self, ids: Row) -> Iterator[Row]:
        values = dict(zip(self._given, ids, strict=True))
        for partition, run in self._runs(values.pop(0, self._partition)):
            order = (*(index - 1 for index in values),)
            order += tuple(p for p in range(run.arity) if p not in order)
            keys = run.index(order).keys
            found = rows.starting_with(keys, run.arity, [*values.values()], MOST_MATCHES)
            if found is None:
                raise TooWide
            for row in found:
                yield partition, *(row[order.index(position)] for position in range(run.arity))

    def _fetch_all(self) -> None:
        fetched, key_of, entry = dict(self), self.key_of, self.setdefault
        for partition, run in self._runs(self._partition):
            for row in rows_of(partition, run.columns(), len(run)):
                entry(key_of(row), []).append(row)
        self.update((key, [*dict.fromkeys(found)]) for key, found in fetched.items())
