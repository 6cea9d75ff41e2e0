"""Counts of facts by relation, property and class, from which the driver estimates matches."""

from collections import Counter
from zlib import crc32

from combination.spark.patterns import FRAME, TYPE_KEY, Pattern

BUCKETS = 1 << 16  # classes are counted by a hash, since there may be millions


class FactCounts:
    """The number of facts of each relation, property and class."""

    def __init__(self, type: str = TYPE_KEY) -> None:
        self._type = type
        self._counts = Counter[tuple[str | int, ...]]()

    def __len__(self) -> int:
        return self._counts[()]

    @property
    def relations(self) -> set[str]:
        """The names of the relations that have facts."""
        return {str(key[0]) for key in self._counts if key}

    def add(self, count: int, *group: str | int) -> None:
        """Count more facts of a group.

        The group is a relation, with the property of a frame and the bucket of a class.
        """
        for length in range(len(group) + 1):
            self._counts[group[:length]] += count

    def update(self, other: "FactCounts") -> None:
        """Add the counts of another table."""
        self._counts.update(other._counts)

    def estimate(self, pattern: Pattern) -> int:
        """An upper bound on the number of facts that match the pattern."""
        if pattern[0] != FRAME or isinstance(pattern[1], int):
            return self._counts[pattern[:1]]
        if pattern[1] != self._type or isinstance(pattern[3], int):
            return self._counts[pattern[:2]]
        return self._counts[FRAME, self._type, crc32(pattern[3].encode()) % BUCKETS]
