import random
from itertools import product

import pytest

from rif.engine import rows
from rif.engine.chainer import Chainer
from rif.engine.rows import WHOLE
from rif.engine.rules import Atom, Rule, Special
from rif.engine.store import Store
from rif.support.union_find import UnionFind
from tests.tunings import ALL_OFF, ALL_ON

X, Y, Z, W = -1, -2, -3, -4
PATHS = [
    Rule((Atom("path", (X, Y)),), (Atom("edge", (X, Y)),)),
    Rule((Atom("path", (X, Z)),), (Atom("path", (X, Y)), Atom("path", (Y, Z)))),
]


class Names:
    """An interpretation in which any two ids may be equal."""

    def __init__(self, classes):
        self.classes = classes

    def fork(self):
        return Names(self.classes.fork())

    def equate(self, left, right, origin, in_round):
        if len(roots := sorted({self.classes.find(left), self.classes.find(right)})) == 2:
            self.classes.union(*roots)


def chainer_of(rules, tuning=None, **facts):
    chainer = Chainer(Names(UnionFind()), Store(tuning=tuning))
    extend(chainer, rules, **facts)
    return chainer


def extend(chainer, rules, **facts):
    for rule in rules:
        chainer.add_rule(rule)
    for predicate, table in facts.items():
        chainer.store.add((predicate, WHOLE), list(rows.ids(list(table)).T), len(table))


def derived(chainer, predicate):
    while not chainer.finished:
        list(chainer.round())
    runs = chainer.store.known((predicate, WHOLE))
    return {row for run in runs for row in zip(*(c.tolist() for c in run.columns()), strict=True)}


@pytest.mark.parametrize("tuning", [ALL_OFF, ALL_ON], ids=["plain", "shortcuts"])
@pytest.mark.parametrize("chunk", [5, 64, 1 << 17])
def test_joins_give_the_same_in_chunks_of_any_size(chunk, tuning, monkeypatch):
    for module in ("matching", "dense.bitset_join", "bindings"):
        monkeypatch.setattr(f"rif.engine.{module}.CHUNK", chunk)
    monkeypatch.setattr("rif.engine.index._SORT_PROBES", chunk // 2)
    rng = random.Random(chunk)
    edges = {(rng.randrange(20), rng.randrange(20)) for _ in range(30)}
    paths = set(edges)
    while new := {(a, d) for (a, b), (c, d) in product(paths, edges) if b == c} - paths:
        paths |= new
    square = Atom("edge", (X, Y)), Atom("path", (Y, Z)), Atom("edge", (Z, W)), Atom("path", (X, W))
    wide = Rule((Atom("wide", (W, X, 0, Y, Z)),), square)
    chainer = chainer_of([*PATHS, wide], tuning, edge=edges)
    assert derived(chainer, "path") == paths
    assert derived(chainer, "wide") == {
        (w, x, 0, y, z) for (x, y), (z, w) in product(edges, edges) if (y, z) in paths
    }


def test_forks_share_no_fact_rule_or_equality():
    chainer = chainer_of(PATHS, edge=[(1, 2), (2, 3), (4, 5)])
    list(chainer.round())
    fork = chainer.fork()
    extend(fork, [Rule((Atom(Special.EQUAL, (X, Y)),), (Atom("same", (X, Y)),))], same=[(3, 4)])
    extend(chainer, [], edge=[(0, 4)])
    assert derived(fork, "path") == {(a, b) for a, b in product([1, 2, 3, 5], repeat=2) if a < b}
    assert derived(chainer, "path") == {(1, 2), (2, 3), (1, 3), (4, 5), (0, 4), (0, 5)}
    assert (len(chainer.rules), len(chainer.interpretation.classes)) == (2, 0)


def test_an_equality_reaches_the_constants_and_partitions_of_rules():
    rules = [
        Rule((Atom("frame", (X, Y), partition=7),), (Atom("edge", (X, Y)),)),
        Rule((Atom("found", (X,)),), (Atom("frame", (X, 9), partition=8),)),
        Rule(
            (Atom(Special.EQUAL, (7, 8)), Atom(Special.EQUAL, (2, 9))), (Atom("frame", (X, Y), 7),)
        ),
    ]
    assert derived(chainer_of(rules, edge=[(1, 2), (3, 4)]), "found") == {(1,)}


def test_a_conflict_holds_a_match_of_its_rule():
    loop = Rule((Atom(Special.FALSE, ()),), (Atom("path", (X, X)),))
    chainer = chainer_of([*PATHS, loop], edge=[(1, 2), (2, 3), (3, 2)])
    derived(chainer, "path")
    assert chainer.conflict.bindings[X] in (2, 3)


@pytest.mark.parametrize("tuning", [ALL_OFF, ALL_ON, None], ids=["plain", "shortcuts", "default"])
def test_each_fact_carries_its_round_through_long_runs_of_small_rounds(tuning):
    """A hub on the way takes a round back to NumPy, and the relations outgrow being copied."""
    edges = [(n, n + 1) for n in range(150)] + [(70, 1000 + n) for n in range(600)]
    known = [(10_000 + n,) for n in range(5000)]
    chainer = Chainer(Names(UnionFind()), Store(keep_rounds=True, tuning=tuning))
    step = Rule((Atom("reached", (Y,)),), (Atom("reached", (X,)), Atom("edge", (X, Y))))
    extend(chainer, [step], edge=edges, reached=[(0,), *known])
    derived(chainer, "reached")
    runs = chainer.store.known(("reached", WHOLE))
    rounds = {k: n for run in runs for k, n in zip(run.keys.tolist(), run.rounds, strict=True)}
    expected = {n: n for n in range(151)} | {1000 + n: 71 for n in range(600)}
    assert rounds == expected | {n: 0 for (n,) in known}
    assert (chainer.store.size, chainer.activity[0].facts) == (len(edges) + len(rounds), 750)


@pytest.mark.parametrize("seed", range(4))
def test_cycles_through_hubs_and_dense_products(seed):
    rng = random.Random(seed)
    edges = {(int(90 * rng.random() ** 3), int(90 * rng.random() ** 3)) for _ in range(900)}
    walk = Atom("edge", (X, Y)), Atom("edge", (Y, Z))
    rules = [
        Rule((Atom("in-triangle", (X, Y)),), (*walk, Atom("edge", (Z, X)))),
        Rule((Atom("two-apart", (X, Z)),), walk),
    ]
    walks = [(x, y, z) for (x, y), (also, z) in product(edges, edges) if y == also]
    chainer = chainer_of(rules, ALL_ON, edge=edges)
    assert derived(chainer, "in-triangle") == {(x, y) for x, y, z in walks if (z, x) in edges}
    assert derived(chainer, "two-apart") == {(x, z) for x, _, z in walks}
