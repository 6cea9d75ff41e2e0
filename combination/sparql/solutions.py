"""Multisets of solutions as columns of term numbers, and the joins between them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from rif.engine import rows
from rif.engine.rows import CHUNK, Ids, Mask
from rif.gaps import Gap
from rif.support.records import record

UNBOUND = -1

Identity: TypeAlias = Callable[[Ids], Ids]  # one number for all the lexical forms of a value


@record(eq=False)
class Rows:
    """A multiset of solutions, by column.

    Every row is a true solution. With `gaps` there may be others.
    """

    columns: Mapping[str, Ids]
    length: int
    gaps: tuple[Gap, ...] = ()

    def __getitem__(self, name: str) -> Ids:
        return self.columns[name] if name in self.columns else rows.spread(UNBOUND, self.length)

    def take(self, indexes: Ids) -> "Rows":
        """The rows at these indexes."""
        columns = {name: column[indexes] for name, column in self.columns.items()}
        return Rows(columns, len(indexes), self.gaps)

    def where(self, mask: Mask) -> "Rows":
        """The rows that the mask selects."""
        return self if mask.all() else self.take(mask.nonzero()[0])

    def only(self, names: Iterable[str]) -> "Rows":
        """The projection on these variables. One that has no column is unbound."""
        return replace(self, columns={name: self[name] for name in names})

    def plus(self, name: str, column: Ids) -> "Rows":
        """The rows with this column added or replaced."""
        return replace(self, columns={**self.columns, name: column})

    def lacking(self, gaps: Iterable[Gap]) -> "Rows":
        """The rows with further reasons why some may be missing."""
        return replace(self, gaps=tuple(dict.fromkeys((*self.gaps, *gaps))))


UNIT = Rows({}, 1)
EMPTY = Rows({}, 0)


def union(parts: Sequence[Rows]) -> Rows:
    """The multiset union, with the gaps of all the parts."""
    names = dict.fromkeys(name for part in parts for name in part.columns)
    columns = {name: np.concatenate([part[name] for part in parts]) for name in names}
    whole = Rows(columns, sum(part.length for part in parts))
    return whole.lacking(gap for part in parts for gap in part.gaps)


def classes(columns: Sequence[Ids], length: int) -> tuple[Ids, Ids]:
    """One index for each distinct row, and the number of each row's. A column may be unbound."""
    return rows.group([column - UNBOUND for column in columns], length)


def distinct(table: Rows, identity: Identity) -> Rows:
    """The first of each kind of row, in their order."""
    _, kinds = classes([*map(identity, table.columns.values())], table.length)
    order = rows.sort_order(kinds)
    return table.take(np.sort(order[rows.firsts(kinds[order])]))


class Joiner:
    """Joins of solutions by value.

    Two rows are compatible if they agree wherever both are bound. `check` may stop the work.
    """

    def __init__(self, identity: Identity, check: Callable[[], None]) -> None:
        self.identity = identity
        self.check = check

    def join(self, left: Rows, right: Rows) -> Rows:
        """The merge of each pair of compatible rows."""
        if left is UNIT or right is UNIT:
            return right if left is UNIT else left
        return self.origins_and_join(left, right)[1]

    def origins_and_join(self, left: Rows, right: Rows) -> tuple[Ids, Rows]:
        """The index in `left` of each row of the join, and the join."""
        origins = [rows.ids([])]
        parts = [_merged(left, origins[0], right, origins[0])]
        shared = [name for name in left.columns if name in right.columns]
        for ours, theirs, our_keys, their_keys, _ in self._blocks(left, right, shared):
            theirs = theirs[rows.sort_order(their_keys)]
            counts = np.bincount(their_keys, minlength=int(our_keys.max()) + 1)
            starts = counts.cumsum() - counts
            for indexes, others in rows.expand(starts[our_keys], counts[our_keys], CHUNK):
                self.check()
                origins.append(ours[indexes])
                parts.append(_merged(left, origins[-1], right, theirs[others]))
        return np.concatenate(origins), union(parts).lacking((*left.gaps, *right.gaps))

    def matched(self, left: Rows, right: Rows, among: Sequence[str] | None = None) -> Mask:
        """The rows of `left` that one of `right` is compatible with.

        With `among`, the two must also both bind one of these variables, as in MINUS.
        """
        found = np.zeros(left.length, np.bool_)
        shared = [name for name in left.columns if name in right.columns]
        for ours, _, our_keys, their_keys, bound in self._blocks(left, right, shared):
            if among is None or any(name in among for name in bound):
                found[ours] |= np.isin(our_keys, their_keys)
        return found

    def _blocks(
        self, left: Rows, right: Rows, shared: Sequence[str]
    ) -> Iterator[tuple[Ids, Ids, Ids, Ids, list[str]]]:
        """Places on each side that bind the same variables, their keys, and those variables."""
        right_blocks = [*_by_domain(right, shared)]
        for our_names, ours in _by_domain(left, shared):
            for their_names, theirs in right_blocks:
                self.check()
                bound = [name for name in our_names if name in their_names]
                both = (np.concatenate([left[name][ours], right[name][theirs]]) for name in bound)
                _, keys = rows.group([*map(self.identity, both)], len(ours) + len(theirs))
                yield ours, theirs, keys[: len(ours)], keys[len(ours) :], bound


def _merged(left: Rows, ours: Ids, right: Rows, theirs: Ids) -> Rows:
    columns = {name: column[ours] for name, column in left.columns.items()}
    for name, column in right.columns.items():
        own = columns.get(name)
        columns[name] = column[theirs] if own is None else np.where(own < 0, column[theirs], own)
    return Rows(columns, len(ours))


def _by_domain(table: Rows, names: Sequence[str]) -> Iterator[tuple[list[str], Ids]]:
    if table.length:
        bound = ((table[name] >= 0).astype(np.int64) for name in names if table[name].min() < 0)
        _, domains = classes([*bound], table.length)
        for _, some in rows.split(domains):
            indexes = np.arange(table.length)[some]
            yield [name for name in names if table[name][indexes[0]] >= 0], indexes
