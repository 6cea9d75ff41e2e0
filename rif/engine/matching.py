"""Matching one atom against a table of bindings."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from rif.engine import rows
from rif.engine.bindings import Bindings
from rif.engine.dense.bitset_join import bitset_join
from rif.engine.rows import CHUNK, Ids
from rif.engine.rules import Atom
from rif.engine.sorted_runs import SortedRun
from rif.engine.store import Store, View
from rif.engine.tuning import Tuning


def match(
    store: Store, atom: Atom, view: View, table: Bindings, keep: Collection[int]
) -> Iterator[Bindings]:
    """The table's rows, each extended by its matches and cut down to `keep`."""
    for runs, _, part in _visits(store, atom, view, table):
        yield from _probe(runs, atom.args, part, keep, store.tuning)


def count(store: Store, atom: Atom, view: View, table: Bindings) -> Ids:
    """For each row, how many facts `match` would read."""
    counts = np.zeros(table.length, dtype=np.int64)
    for runs, indices, part in _visits(store, atom, view, table):
        given, free = _positions(atom.args, part)
        prefix = [part.of(atom.args[p]) for p in given]
        for run in runs:
            index = run.index(given + free)
            starts, stops = index.ranges(prefix, part.length, store.tuning.directory)
            counts[indices] += stops - starts
    return counts


def _visits(
    store: Store, atom: Atom, view: View, table: Bindings
) -> Iterator[tuple[Sequence[SortedRun], Ids | slice, Bindings]]:
    """The partitions that the table names, or else all; each with the rows that concern it."""
    predicate, variable = atom.predicate, atom.partition
    if variable >= 0:
        if runs := store.runs(predicate, variable, view):
            yield runs, slice(None), table
    elif variable in table.columns:
        for partition, indices in rows.split(table.columns[variable]):
            if runs := store.runs(predicate, partition, view):
                yield runs, indices, table.take(indices, table.columns)
    else:
        for partition in store.partitions(predicate, view):
            if runs := store.runs(predicate, partition, view):
                columns = {**table.columns, variable: rows.spread(partition, table.length)}
                yield runs, slice(None), Bindings(columns, table.length)


def _positions(args: tuple[int, ...], table: Bindings) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Those whose arguments have values, and the others."""
    given = tuple([p for p, arg in enumerate(args) if arg >= 0 or arg in table.columns])
    return given, tuple([p for p in range(len(args)) if p not in given])


def _probe(
    runs: Sequence[SortedRun],
    args: tuple[int, ...],
    table: Bindings,
    keep: Collection[int],
    tuning: Tuning,
) -> Iterator[Bindings]:
    given, free = _positions(args, table)
    read = tuple([p for p in free if args[p] in keep or args.count(args[p]) > 1])
    prefix = [table.of(args[p]) for p in given]
    if not read:
        found = np.zeros(table.length, dtype=np.bool_)
        for run in runs:
            found[run.index(given + free).matching(prefix, table.length, tuning.directory)] = True
        yield table.take(found.nonzero()[0], keep)
        return
    carried = [column for variable, column in table.columns.items() if variable in keep]
    may_repeat = len(read) == 1 and len(carried) < len(table.columns)
    variables = [args[p] for p in read]
    for run in runs:
        index = run.index(given + read)
        if not table.columns and not given:
            yield from _scan(index.keys, variables, keep)
            continue
        starts, stops = index.ranges(prefix, table.length, tuning.directory)
        counts = stops - starts
        is_wide = may_repeat and counts.sum() >= tuning.bitset_join
        if is_wide and (pairs := bitset_join(index, starts, counts, carried, tuning.bitset_join)):
            yield from (
                table.extend(indices, [(variables[0], ids)], keep) for indices, ids in pairs
            )
            continue
        for indices, matches in rows.expand(starts, counts, CHUNK):
            columns = [index.column(matches, p) for p in range(len(given), index.width)]
            yield table.extend(indices, zip(variables, columns, strict=True), keep)


def _scan(keys: rows.Keys, variables: Sequence[int], keep: Collection[int]) -> Iterator[Bindings]:
    for start in range(0, len(keys), CHUNK):
        columns = rows.unpack(keys[start : start + CHUNK], len(variables))
        yield Bindings.from_columns(variables, columns, keep)
