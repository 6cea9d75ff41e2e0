"""All the rules as one chain of joins, which a shorter rule enters later.

A row on the left names its rule's step and an index, and one on the right is a fact under that
index. Broadcast templates make both, so the number of Spark's stages does not grow with the rules.
"""

from collections.abc import Iterable, Sequence
from math import inf
from typing import NamedTuple

from pyspark.sql import DataFrame

from combination.spark.batches import columns
from combination.spark.counts import FactCounts
from combination.spark.dataframes import is_small, rewrite, sized, union
from combination.spark.patterns import Instance, Pattern, Templates, first_columns, substituted


class Facts(NamedTuple):
    """A table of facts with its counts."""

    frame: DataFrame
    counts: FactCounts


class Start(NamedTuple):
    """A rule instance in a semi-naive round.

    The atom at `first` is matched against the recent facts, or with None all against all.
    """

    instance: Instance
    first: int | None


def starts(
    instances: Iterable[Instance], known: FactCounts, recent: FactCounts | None
) -> list[Start]:
    """The starts that can have a match. With `recent`, one for each atom a recent fact can be."""
    live = [one for one in instances if all(map(known.estimate, one.body))]
    if recent is None:
        return [Start(instance, None) for instance in live]
    return [Start(one, n) for one in live for n, a in enumerate(one.body) if recent.estimate(a)]


def matches(some: Sequence[Start], known: Facts, recent: Facts, width: int) -> list[DataFrame]:
    """A table of this width with the head of each match, if there can be any."""
    return [_Chain(some, known, recent).frame(width)] if some else []


class _Chain:
    """Left rows are a step, an index, keys and other values; right rows an index, keys, values."""

    def __init__(self, some: Sequence[Start], known: Facts, recent: Facts) -> None:
        self._sources = known, recent
        bodies = [start.instance.body for start in some]
        self._keys = max(len(first_columns(atom)) for body in bodies for atom in body)
        self._left = 2 + self._keys + max(len(_variables(body)) for body in bodies)
        joins = max(map(len, bodies)) - 1
        # Before each join and after the last, by source.
        self._entries: list[tuple[Templates, Templates]] = [({}, {}) for _ in range(joins + 1)]
        self._indexes: list[Templates] = [{} for _ in range(joins)]
        self._exits: list[Templates] = [{} for _ in range(joins)]
        self._numbers: dict[object, int] = {}  # of the indexes
        for step, start in enumerate(some):
            self._add(str(step), start)

    def frame(self, width: int) -> DataFrame:
        widths = [*(self._left for _ in self._indexes), width]
        known, keys = self._sources[0], self._keys
        names = [*columns(2 + keys)[1:], *columns(self._left + keys)[self._left :]]
        left = union(self._entering(0, widths[0]))
        sources = zip(self._sources, self._entries[0], strict=True)
        rows: float = sum(_rows(own, facts.counts) for facts, own in sources)
        for join, (index, leaving) in enumerate(zip(self._indexes, self._exits, strict=True), 1):
            right = rewrite(known.frame, index, len(names)).drop("closed").toDF(*names)
            if is_small(rows):
                left = sized(left, rows)
            else:
                right = sized(right, _rows(index, known.counts))
            joined = left.join(right, names[: 1 + keys]).select(*columns(self._left + keys))
            going_on = rewrite(joined, leaving, widths[join])
            left, rows = union([going_on, *self._entering(join, widths[join])]), inf
        return left.drop("closed")

    def _entering(self, join: int, width: int) -> list[DataFrame]:
        sources = zip(self._sources, self._entries[join], strict=True)
        return [rewrite(facts.frame, own, width) for facts, own in sources if own]

    def _add(self, step: str, start: Start) -> None:
        first, *rest = self._in_order(start)
        positions, entry = first_columns(first), len(self._indexes) - len(rest)
        table = self._entries[entry][start.first is not None].setdefault(
            substituted(first, positions), {}
        )
        for join, atom in enumerate(rest, entry):
            own = first_columns(atom)
            needed = _variables([*rest[join - entry + 1 :], start.instance.head])
            keys = [variable for variable in own if variable in positions]
            carried = [v for v in positions if v in needed and v not in own]
            fresh = [v for v in own if v in needed and v not in positions]
            padding = [""] * (self._keys - len(keys))
            pattern, cells = substituted(atom, own), substituted((*keys, *padding, *fresh), own)
            index = str(self._numbers.setdefault((pattern, cells), len(self._numbers)))
            self._indexes[join].setdefault(pattern, {})[index, *cells] = False
            table[substituted((step, index, *keys, *padding, *carried), positions)] = False
            table = self._exits[join].setdefault((step,), {})
            groups = (keys, 2), (carried, 2 + self._keys), (fresh, self._left)
            positions = {v: n for group, at in groups for n, v in enumerate(group, at)}
        table[substituted(start.instance.head, positions)] = False

    def _in_order(self, start: Start) -> list[Pattern]:
        """Next comes the smallest of the atoms that share the most variables with those before."""
        waiting, counts = list(start.instance.body), self._sources[0].counts
        order = [] if start.first is None else [waiting.pop(start.first)]
        while waiting:
            bound = _variables(order)
            ranks = [(-len(bound.intersection(atom)), counts.estimate(atom)) for atom in waiting]
            order.append(waiting.pop(ranks.index(min(ranks))))
        return order


def _variables(atoms: Iterable[Pattern]) -> set[int]:
    return {cell for atom in atoms for cell in atom if isinstance(cell, int)}


def _rows(templates: Templates, counts: FactCounts) -> int:
    return sum(counts.estimate(pattern) * len(own) for pattern, own in templates.items())
