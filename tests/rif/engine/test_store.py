"""The store against a dictionary from each row to the round that first added it."""

import random

import pytest

from rif.engine import rows
from rif.engine.rows import WHOLE
from rif.engine.store import Store, View
from rif.support.union_find import UnionFind

P = ("p", WHOLE)


def add(store, address, table):
    return store.add(address, list(rows.ids(table).T), len(table))


def rows_of(runs):
    return [row for run in runs for row in zip(*(c.tolist() for c in run.columns()), strict=True)]


def rounds_of(store):
    found = [
        ((address[1], *row), int(number))
        for address in store.addresses()
        for run in store.known(address)
        for row, number in zip(rows_of([run]), run.rounds, strict=True)
    ]
    assert len(found) == len(dict(found)) == store.size
    return dict(found)


def test_a_row_is_pending_then_recent_then_stable():
    store = Store()
    assert add(store, P, [(1, 2), (1, 2)]) == 1
    ages = []
    for _ in range(3):
        assert add(store, P, [(1, 2)]) == 0
        ages.append([len(rows_of(store.runs(*P, view))) for view in (View.RECENT, View.STABLE)])
        store.advance()
    assert ages == [[0, 0], [1, 0], [0, 1]]
    assert store.settled


def test_a_relation_has_logarithmically_many_runs():
    store = Store()
    for number in range(200):
        store.add(P, [rows.ids(range(400)), number], 400)
        store.advance()
        assert len(store.runs(*P)) <= 10


@pytest.mark.parametrize("arity", [1, 2, 4])
def test_rounds_survive_merges_and_rewrites_and_forks_see_neither(arity):
    rng = random.Random(arity)
    store, classes, expected, forks = Store(keep_rounds=True), UnionFind(), {}, []
    top = round(20_000 ** (1 / max(arity, 2)))
    for number in range(24):
        partition = classes.find(rng.randrange(4))
        table = [[classes.find(rng.randrange(top)) for _ in range(arity)] for _ in range(300)]
        add(store, ("frame", partition), table)
        expected = {(partition, *row): number for row in table} | expected
        forks.append((store.fork(), expected))
        root, other = (classes.find(rng.randrange(8)) for _ in range(2))
        if number % 4 == 3 and root != other:
            classes.union(root, other)
            store.rewrite(classes.find_all)
            latest_first = sorted(expected.items(), key=lambda item: -item[1])
            expected = {tuple(map(classes.find, row)): first for row, first in latest_first}
        store.advance()
        assert rounds_of(store) == expected
    assert len(classes) > 2
    for fork, then in forks:
        assert rounds_of(fork) == then
        add(fork, ("frame", 0), [[top] * arity])
        fork.advance()
    assert rounds_of(store) == expected


def test_a_rewritten_row_is_recent_again():
    store, classes = Store(), UnionFind()
    add(store, P, [(1, 2), (3, 4), (5, 6), (5, 7)])
    store.advance()
    store.advance()
    classes.union(0, 1)
    classes.union(6, 7)
    store.rewrite(classes.find_all)
    store.advance()
    assert rows_of(store.runs(*P, View.RECENT)) == [(0, 2)]
    assert rows_of(store.runs(*P, View.STABLE)) == [(3, 4), (5, 6)]
