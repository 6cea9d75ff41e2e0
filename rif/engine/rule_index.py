"""The index that says which atoms of which rules a new fact can match."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple, TypeAlias

from rif.engine import rows
from rif.engine.rows import Row
from rif.engine.rules import Rule
from rif.engine.sorted_runs import SortedRun
from rif.engine.store import Store, View

_ANY = -1  # for a partition, or for the position of a constant in an atom that has none


class Reader(NamedTuple):
    """One atom in the body of one rule."""

    rule: int  # its index in the chainer
    atom: int  # its index in the body


_ByConstant: TypeAlias = dict[int, tuple[Reader, ...]]


class RuleIndex:
    """An index of the atoms of rule bodies, by predicate, partition and last constant."""

    def __init__(self) -> None:
        self._readers: dict[tuple[Hashable, int], dict[int, _ByConstant]] = {}

    def fork(self) -> "RuleIndex":
        """An independent copy."""
        fork = RuleIndex()
        fork._readers = {
            address: {position: dict(readers) for position, readers in by_position.items()}
            for address, by_position in self._readers.items()
        }
        return fork

    def add(self, index: int, rule: Rule) -> None:
        """Add the body atoms of the rule that has this index in the chainer."""
        for number, atom in rule.atoms.items():
            constants = [pair for pair in enumerate(atom.args) if pair[1] >= 0]
            position, constant = constants[-1] if constants else (_ANY, _ANY)
            by_position = self._readers.setdefault((atom.predicate, max(atom.partition, _ANY)), {})
            readers = by_position.setdefault(position, {})
            readers[constant] = (*readers.get(constant, ()), Reader(index, number))

    def woken(self, store: Store) -> dict[int, set[int]]:
        """By rule, the atoms that may match a recent fact."""
        woken: dict[int, set[int]] = {}
        for predicate, partitions in store.changed.items():
            for partition in partitions:
                for position, readers in self._entries(predicate, partition):
                    for run in store.runs(predicate, partition, View.RECENT):
                        for constant in _present(run, position, readers):
                            for rule, atom in readers[constant]:
                                woken.setdefault(rule, set()).add(atom)
        return woken

    def of_row(self, predicate: Hashable, row: Row) -> list[Reader]:
        """The atoms that may match one fact, whose row begins with its partition."""
        return [
            reader
            for position, readers in self._entries(predicate, row[0])
            for reader in readers.get(_ANY if position == _ANY else row[position + 1], ())
        ]

    def key_indices(self, predicate: Hashable, partition: int) -> list[int]:
        """The indices in a row on which `of_row` depends, besides the partition."""
        entries = self._entries(predicate, partition)
        return sorted({position + 1 for position, _ in entries if position != _ANY})

    def _entries(self, predicate: Hashable, partition: int) -> Iterator[tuple[int, _ByConstant]]:
        for key in (partition, _ANY):
            if by_position := self._readers.get((predicate, key)):
                yield from by_position.items()


def _present(run: SortedRun, position: int, readers: _ByConstant) -> list[int]:
    if position == _ANY:
        return [_ANY]
    if len(run) < len(readers):
        return [*readers.keys() & rows.column(run.keys, run.arity, position).tolist()]
    constants = rows.ids([*readers])
    index = run.index((position, *(p for p in range(run.arity) if p != position)))
    starts, stops = index.ranges([constants], len(constants))
    present: list[int] = constants[stops > starts].tolist()
    return present
