"""An index over sorted keys, which finds many prefixes at once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rif.engine import rows
from rif.engine.rows import Ids, Keys, Mask

_SORT_PROBES = 1 << 10  # from this many rows on, sorting them repays itself in cache hits
_SEARCH_COST = 12  # of one binary search, in entries of a table that could be made instead
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio


class Index:
    """An index of rows by their leading columns. `keys` is sorted, not empty, and has no repeats.

    It begins with binary search, and makes each of its tables once the searches have cost as much.
    """

    __slots__ = ("_bloom_filter", "_directory", "_searches", "keys", "width")

    def __init__(self, keys: Keys, width: int) -> None:
        self.keys = keys
        self.width = width
        self._searches = 0
        self._directory: NDArray[np.int32] | None = None  # by id, how many keys start lower
        self._bloom_filter: Mask | None = None  # by hash, whether any key has it

    def column(self, indices: Ids, position: int) -> Ids:
        """The ids at one position of the rows at these indices."""
        return rows.column(self.keys.take(indices), self.width, position)

    def ranges(
        self, prefix: Sequence[Ids | int], length: int, tables_from: float = float("inf")
    ) -> tuple[Ids, Ids]:
        """For each prefix, where the keys that begin with it start and stop."""
        if len(prefix) == 1 and isinstance(ids := prefix[0], np.ndarray):
            if self._directory is None and self._repays(length, tables_from, self._last_id()):
                counts = np.bincount(rows.column(self.keys, self.width, 0) + 1)
                self._directory = counts.cumsum(dtype=np.int32)
            if (directory := self._directory) is not None:
                starts = directory.take(ids, mode="clip")
                return rows.ids(starts), rows.ids(directory[1:].take(ids, mode="clip"))
        if (order := self._search_order(prefix)) is None:
            return rows.ranges(self.keys, self.width, prefix, length)
        bounds = np.empty(length, dtype=np.int64), np.empty(length, dtype=np.int64)
        found = rows.ranges(self.keys, self.width, _at(prefix, order), length)
        bounds[0][order], bounds[1][order] = found
        return bounds

    def matching(self, prefix: Sequence[Ids | int], length: int, tables_from: float) -> Ids:
        """The indices of the prefixes with which some key begins, in any order."""
        if len(prefix) < self.width or self.width == 1:
            starts, stops = self.ranges(prefix, length, tables_from)
            return (stops > starts).nonzero()[0]
        wanted = rows.pack(prefix, length)
        if self._bloom_filter is None and self.width == 2 and self._repays(length, tables_from, 0):
            self._bloom_filter = np.zeros(8 << len(self.keys).bit_length(), dtype=np.bool_)
            self._bloom_filter[_hashes(self.keys, len(self._bloom_filter))] = True
        if self._bloom_filter is None:
            indices = np.arange(length)
        else:
            indices = self._bloom_filter.take(_hashes(wanted, len(self._bloom_filter))).nonzero()[0]
            prefix = _at(prefix, indices)
        if (order := self._search_order(prefix)) is not None:
            indices = indices[order]
        return indices[rows.locate(self.keys, wanted[indices])[1]]

    def _last_id(self) -> int:
        return int(rows.column(self.keys[-1:], self.width, 0)[0])

    def _repays(self, searches: int, least: float, entries: int) -> bool:
        self._searches += searches
        cost = len(self.keys) + entries / 4
        return self._searches >= least and self._searches * _SEARCH_COST >= cost

    def _search_order(self, prefix: Sequence[Ids | int]) -> Ids | None:
        first = next((column for column in prefix if isinstance(column, np.ndarray)), None)
        if first is None or min(len(first), len(self.keys)) < _SORT_PROBES:
            return None
        return None if (first[1:] >= first[:-1]).all() else rows.sort_order(first)


def _at(prefix: Sequence[Ids | int], indices: Ids) -> list[Ids | int]:
    return [column[indices] if isinstance(column, np.ndarray) else column for column in prefix]


def _hashes(keys: Keys, size: int) -> Ids:
    """A hash of each key that is below `size`, which is a power of two."""
    mixed = keys.view(np.uint64) * _MIXER
    mixed >>= np.uint64(65 - size.bit_length())
    return mixed.view(np.int64)
