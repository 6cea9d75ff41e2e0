"""A union-find structure for classes of equal ids."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray


class UnionFind:
    """A partition of ids into classes.

    Every id points straight at the root of its class. Only merged ids take up room.
    """

    def __init__(self) -> None:
        self._roots: dict[int, int] = {}  # no root is a key
        self._members: dict[int, list[int]] = {}  # by root, the root first
        self._table = np.empty(0, np.int64)  # `_roots` as an array, but for the ids in `_moved`
        self._moved: list[int] = []

    def fork(self) -> "UnionFind":
        """An independent copy."""
        fork = UnionFind()
        fork._roots = dict(self._roots)
        fork._members = {root: list(members) for root, members in self._members.items()}
        fork._table, fork._moved = self._table.copy(), list(self._moved)
        return fork

    def __len__(self) -> int:
        """The number of unions so far."""
        return len(self._roots)

    @property
    def merged(self) -> Collection[int]:
        """The roots of the classes with more than one member."""
        return self._members.keys()

    def members_of_merged(self) -> list[int]:
        """All the ids in classes with more than one member."""
        return [*self._members, *self._roots]

    def find(self, member: int) -> int:
        """The root of the id's class."""
        return self._roots.get(member, member)

    def find_all(self, members: NDArray[np.int64]) -> NDArray[np.int64]:
        """The root for each id of an array."""
        if not self._roots or not len(members):
            return members
        needed = max(int(members.max()), max(self._moved, default=0)) + 1
        if needed > (length := len(self._table)):
            self._table = np.concatenate([self._table, np.arange(length, needed + length // 2)])
        if self._moved:
            self._table[self._moved] = [*map(self._roots.__getitem__, self._moved)]
            self._moved = []
        return self._table.take(members)

    def members(self, root: int) -> Sequence[int]:
        """The ids in the class of this root, the root first."""
        return self._members.get(root) or (root,)

    def union_by_size(self, one: int, other: int) -> None:
        """Merge the classes of two roots. The root of the larger stays, or else the lower."""
        lead = len(self._members.get(one, ())) - len(self._members.get(other, ()))
        self.union(*((one, other) if (lead or other - one) > 0 else (other, one)))

    def union(self, root: int, other: int) -> None:
        """Put the class of the root `other` under `root`."""
        moved = self._members.pop(other, None) or [other]
        self._roots.update(dict.fromkeys(moved, root))
        self._members.setdefault(root, [root]).extend(moved)
        self._moved += moved
