"""Tables of variable bindings, which flow through a join in chunks."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rif.engine import rows
from rif.engine.rows import CHUNK, Ids


class Bindings(NamedTuple):
    """A table of values for variables, with a row for each match."""

    columns: dict[int, Ids]  # by variable
    length: int

    @staticmethod
    def from_columns(
        args: Sequence[int], columns: Sequence[Ids], keep: Collection[int]
    ) -> "Bindings":
        """The rows of the columns that match the arguments."""
        pairs = dict(zip(args, columns, strict=True))
        if len(pairs) == len(args) and max(args) < 0:
            return Bindings({v: pairs[v] for v in args if v in keep}, len(columns[0]))
        indices = np.zeros(len(columns[0]), dtype=np.int64)
        return UNIT.extend(indices, zip(args, columns, strict=True), keep)

    def of(self, arg: int) -> Ids | int:
        """The column of a variable, or a constant itself."""
        return self.columns[arg] if arg < 0 else arg

    def take(self, indices: Ids | slice, keep: Collection[int]) -> "Bindings":
        """The rows at these indices, with only the variables in `keep`."""
        columns = {v: column[indices] for v, column in self.columns.items() if v in keep}
        length = len(range(self.length)[indices]) if isinstance(indices, slice) else len(indices)
        return Bindings(columns, length)

    def extend(
        self, indices: Ids, found: Iterable[tuple[int, Ids]], keep: Collection[int]
    ) -> "Bindings":
        """The rows at `indices`, with a column found for each argument.

        An argument that already has a value keeps only the rows that agree with it.
        """
        new: dict[int, Ids] = {}
        tests = []
        for arg, column in found:
            if arg >= 0:
                tests.append(column == arg)
            elif arg in self.columns:
                tests.append(column == self.columns[arg][indices])
            elif arg in new:
                tests.append(column == new[arg])
            else:
                new[arg] = column
        if tests:
            agreeing = np.logical_and.reduce(tests).nonzero()[0]
            indices, new = indices[agreeing], {v: column[agreeing] for v, column in new.items()}
        result = self.take(indices, keep)
        result.columns.update((v, column) for v, column in new.items() if v in keep)
        return result

    def distinct(self) -> "Bindings":
        """The table without repeated rows."""
        if self.length <= 1:
            return self
        keys = rows.distinct(list(self.columns.values()), self.length)
        columns = rows.unpack(keys, len(self.columns))
        return Bindings(dict(zip(self.columns, columns, strict=True)), len(keys))


UNIT = Bindings({}, 1)  # where a join starts
PAUSE = Bindings({}, 0)  # no rows, only a chance for the caller to stop


def batched(tables: Iterable[Bindings]) -> Iterator[Bindings]:
    """Join small tables into chunks, so that the next step's overhead is paid once."""
    held: list[Bindings] = []
    length = 0
    for table in tables:
        if not table.length:
            yield PAUSE
            continue
        held.append(table)
        length += table.length
        if length >= CHUNK // 2:
            yield _concatenate(held, length)
            held, length = [], 0
        elif len(held) % 16 == 0:
            yield PAUSE
    if held:
        yield _concatenate(held, length)


def _concatenate(tables: Sequence[Bindings], length: int) -> Bindings:
    if len(tables) == 1:
        return tables[0]
    columns = {v: np.concatenate([t.columns[v] for t in tables]) for v in tables[0].columns}
    return Bindings(columns, length)
