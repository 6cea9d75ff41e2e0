"""Sets of frames by id, for callers that keep triples beside an evaluation."""

from collections.abc import Iterable, Iterator

from rif.engine import rows
from rif.engine.rows import Row, Table
from rif.engine.store import Store
from rif.lowering.program import Fixed


class FrameSet:
    """A set of frames, made from tables with the columns property, subject and value.

    It goes on from the frames in `store`, if one is given.
    """

    def __init__(self, tables: Iterable[Table] = (), store: Store | None = None) -> None:
        self.store = store or Store()
        for columns, _ in tables:
            self.store.add_partitioned(Fixed.FRAME, columns)

    def __contains__(self, row: Row) -> bool:
        return bool(self.store.contains((Fixed.FRAME, row[0]), rows.pack(row[1:], 1))[0])

    def union(self, tables: Iterable[Table]) -> "FrameSet":
        """A new set with these frames too."""
        return FrameSet(tables, self.store.fork())

    def difference(self, other: "FrameSet") -> "FrameSet":
        """A new set without the other's frames."""
        store = self.store.fork()
        for address, run in other.store.all_runs():
            store.remove(address, run.keys)
        return FrameSet(store=store)

    def lacking(self, key: int, pairs: Table) -> Table:
        """Those pairs of a subject and a value that it does not hold for the property `key`."""
        if not self.store.known((Fixed.FRAME, key)):
            return pairs
        return rows.where(pairs, ~self.store.contains((Fixed.FRAME, key), rows.pack(*pairs)))

    def by_property(self) -> Iterator[tuple[int, Table]]:
        """Its frames, as properties with tables of subjects and values. A property may repeat."""
        for (predicate, key), run in self.store.all_runs():
            if predicate is Fixed.FRAME:
                yield key, (run.columns(), len(run))
