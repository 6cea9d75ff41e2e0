"""Bit matrices for dense binary relations, in which one look tells whether a pair is new."""

from collections.abc import Hashable, Sequence

import numpy as np

from rif.engine import rows
from rif.engine.rows import Ids, Keys
from rif.engine.sorted_runs import SortedRun

_CELLS_PER_ROW = 32
_CHEAP_CELLS = 1 << 24
_MOST_CELLS = 1 << 26


class BitMatrices:
    """A cache of the bit matrices of one store's dense relations.

    Any change that bypasses `admit` must drop the matrix.
    """

    def __init__(self, least: float) -> None:
        self._least = least
        self._matrices: dict[Hashable, _Matrix] = {}
        self._offered: dict[Hashable, int] = {}  # rows since a matrix was last considered

    def admit(
        self,
        address: Hashable,
        known: Sequence[SortedRun],
        columns: Sequence[Ids | int],
        length: int,
    ) -> Keys | None:
        """Mark the rows, and give the sorted keys of the new ones; None if there is no matrix."""
        if len(columns) != 2 or not known:
            return None
        matrix = self._matrices.get(address) or self._consider(address, known, length)
        if matrix is None:
            return None
        first, second = (rows.spread(column, length) for column in columns)
        new = matrix.lacking(first, second)
        keys = rows.distinct([first.take(new), second.take(new)], len(new))
        if len(keys) and not matrix.mark(*rows.unpack(keys, 2)):
            self.drop(address)
        return keys

    def drop(self, address: Hashable) -> None:
        """Forget the matrix of one relation."""
        self._matrices.pop(address, None)

    def clear(self) -> None:
        """Forget all the matrices."""
        self._matrices.clear()

    def _consider(
        self, address: Hashable, known: Sequence[SortedRun], length: int
    ) -> "_Matrix | None":
        """Build a matrix if the relation is dense enough.

        This reads all the rows, so it waits until half as many have been offered.
        """
        offered = self._offered[address] = self._offered.get(address, 0) + length
        if 2 * offered < self._least:
            return None
        if not self._least <= (size := sum(map(len, known))) <= 2 * offered:
            return None
        self._offered[address] = 0
        columns = rows.unpack(np.concatenate([run.keys for run in known]), 2)
        height, width = (2 + int(np.count_nonzero(np.bincount(c))) * 3 // 2 for c in columns)
        if height * width > min(max(_CELLS_PER_ROW * size, _CHEAP_CELLS), _MOST_CELLS):
            return None
        matrix = self._matrices[address] = _Matrix(height, width)
        matrix.mark(*columns)
        return matrix


class _Matrix:
    """A flag for each pair. Line 0 and column 0 stay empty, for the ids that have none."""

    def __init__(self, height: int, width: int) -> None:
        self._cells = np.zeros(height * width, dtype=np.bool_)
        self._lines, self._columns = _Axis(height, width), _Axis(width, 1)

    def lacking(self, first: Ids, second: Ids) -> Ids:
        """The indices of the pairs that are not marked."""
        return (~self._cells.take(self._lines.of(first) + self._columns.of(second))).nonzero()[0]

    def mark(self, first: Ids, second: Ids) -> bool:
        """Mark the pairs. False if there is no room."""
        lines, columns = self._lines.assigned(first), self._columns.assigned(second)
        if lines is None or columns is None:
            return False
        self._cells[lines + columns] = True
        return True


class _Axis:
    def __init__(self, size: int, stride: int) -> None:
        self._size, self._stride, self._used = size, stride, 1
        self._offsets = rows.ids([0])  # by id; the last is 0, and stands for all further ids

    def of(self, ids: Ids) -> Ids:
        return self._offsets.take(ids, mode="clip")

    def assigned(self, ids: Ids) -> Ids | None:
        offsets = self.of(ids)
        if offsets.all():
            return offsets
        unknown = ids[offsets == 0]
        is_many = len(unknown) > unknown.max()
        new = (
            np.bincount(unknown).nonzero()[0] if is_many else rows.distinct([unknown], len(unknown))
        )
        if self._used + len(new) > self._size:
            return None
        if (lacking := int(new[-1]) + 2 - len(self._offsets)) > 0:
            self._offsets = np.pad(self._offsets, (0, lacking + len(self._offsets) // 2))
        self._offsets[new] = np.arange(self._used, self._used + len(new)) * self._stride
        self._used += len(new)
        return self.of(ids)
