"""After each `add` and `remove`, a combination answers as a new one does."""

import os
import random
from collections import Counter

import pytest
from rdflib import OWL, RDF, RDFS, BNode, Graph, Literal, Namespace

from combination import Combination, Incomplete, InputError, Unsatisfiable
from rif.reasoning.evaluation import Evaluation
from tests.support import EX, PREFIXES, document, turtle, write
from tests.tunings import TUNINGS, tune

pytestmark = pytest.mark.filterwarnings("ignore::rif.errors.RifWarning")

ex = Namespace(EX)
SEQUENCES = int(os.environ.get("UPDATES", 3))
B = BNode("b")
THINGS = [*(ex[f"t{n}"] for n in range(5)), B]
VALUES = [
    Literal("s"),
    Literal(1),
    Literal("01", datatype=PREFIXES["xsd"] + "integer", normalize=False),
    Literal(2),
]
SCHEMA = [
    (ex.A, RDFS.subClassOf, ex.B),
    (ex.B, RDFS.subClassOf, ex.C),
    (ex.q, RDFS.subPropertyOf, ex.p),
    (ex.p, RDFS.domain, ex.A),
    (ex.r, RDFS.range, ex.B),
    (ex.p, RDF.type, OWL.TransitiveProperty),
    (ex.r, RDF.type, OWL.InverseFunctionalProperty),
    (ex.q, OWL.inverseOf, ex.r),
    (ex.t0, OWL.sameAs, ex.t1),
    (ex.t0, Namespace(str(RDF))._1, ex.t1),
    (ex.C, OWL.disjointWith, ex.D),
]
RULES = [
    "Forall ?x (?x # ex:Any)",
    "ex:t0[ex:p -> ex:t1]",
    "ex:A ## ex:D",
    "Forall ?x ?y ?z (?x[ex:p -> ?z] :- And(?x[ex:p -> ?y] ?y[ex:p -> ?z]))",
    "Forall ?x ?y (?y[ex:p -> ?x] :- And(?x[ex:p -> ?y] ?x # ex:A))",
    "Forall ?x ?y (?x = ?y :- And(?x[ex:r -> ?y] ?y # ex:D))",
    "ex:t2 = ex:t3 :- Exists ?x (?x # ex:D)",
    "ex:t4 # ex:A :- Exists ?x (?x[ex:q -> ?x])",
    """Forall ?x ?n (?x[ex:next -> External(func:numeric-add(?n 1))] :-
        And(?x[ex:q -> ?n] External(pred:is-literal-integer(?n))))""",
    "Forall ?x ?y (ex:made(ex:f(?x) List(?y)) :- ?x[ex:r -> ?y])",
    "ex:made(ex:f(ex:t0) List(ex:t1))",
]
QUERIES = ["?x # ?c", "Exists ?x ?y (And(ex:made(ex:f(?z) List(?x)) ?x[ex:p -> ?y]))"]


def assertion(rng):
    if rng.random() < 0.3:
        return rng.choice(THINGS), RDF.type, rng.choice([ex.A, ex.B, ex.A, ex.D])
    return rng.choice(THINGS), rng.choice([ex.p, ex.q, ex.r]), rng.choice(THINGS * 2 + VALUES)


def tally(rows):
    """Each combination has its own labels for the blank nodes that stand for function terms."""
    made = (tuple(None if isinstance(t, BNode) and t != B else t for t in row) for row in rows)
    return Counter(made)


def state(combination):
    def found(ask, *args, **options):
        try:
            return tally(ask(*args, **options))
        except Incomplete as incomplete:
            return "at least", tally(incomplete.partial)
        except Unsatisfiable:
            return "unsatisfiable"

    closures = found(combination.closure, all=True), found(combination.closure, new=True)
    return *closures, *(found(combination.query, query) for query in QUERIES)


@pytest.mark.parametrize("seed", range(SEQUENCES))
@pytest.mark.parametrize("profile", ["simple", "rdfs", "owl-rl"])
def test_random_sequences_equal_a_fresh_run(profile, seed, monkeypatch):
    rng = random.Random(f"{profile} {seed}")
    tune(monkeypatch, rng.choice(TUNINGS))
    documents = [document(" ".join(rng.sample(RULES, 2)))]
    triples = [*rng.sample(SCHEMA, 4), *(assertion(rng) for _ in range(6))]
    live = Combination(*documents, triples, profile=profile)
    for _ in range(9):
        if rng.random() < 0.8:
            assert state(live) == state(Combination(*documents, triples, profile=profile))
        if (choice := rng.random()) < 0.45:
            gone = [*rng.sample(triples[-8:], min(2, len(triples))), assertion(rng)]
            triples = [triple for triple in triples if triple not in gone]
            live.remove(gone)
        elif choice < 0.9:
            more = [rng.choice(SCHEMA)] if choice > 0.8 else [assertion(rng) for _ in range(3)]
            triples += more
            live.add(more)
        else:
            documents.append(document(rng.choice(RULES)))
            live.add(documents[-1])
    assert state(live) == state(Combination(*documents, triples, profile=profile))


@pytest.mark.parametrize("profile", ["d", "pd-star", "erdfs", "owl-full", "owl-dl"])
def test_every_profile_follows_updates(profile):
    schema = [(ex.A, RDF.type, OWL.Class), (ex.B, RDF.type, OWL.Class), SCHEMA[0]]
    live, goal = Combination(schema, profile=profile), [(ex.a, RDF.type, ex.B)]
    assert not live.entails(goal)
    live.add([(ex.a, RDF.type, ex.A)])
    assert live.entails(goal)
    assert "given in graph 2" in str(live.explain(goal))
    live.remove([SCHEMA[0]])
    assert not live.entails(goal)


def test_updates_do_not_start_again(monkeypatch):
    chain = [(ex[f"n{n}"], ex.p, ex[f"n{n + 1}"]) for n in range(40)]
    live = Combination(document(), chain, SCHEMA[:6], profile="owl-rl")
    live.closure()
    monkeypatch.setattr(Evaluation, "begin", None)
    live.add([(ex.n40, ex.q, ex.end)], [(ex.C, RDFS.subClassOf, ex.D)])
    live.add(document("Forall ?x (?x # ex:Before :- And(?x # ex:D ?x[ex:p -> ex:end]))"))
    assert len(live.query("?x # ex:Before")) == 41
    live.remove([chain[29]])
    assert {row.x for row in live.query("?x # ex:Before")} == {ex[f"n{n}"] for n in range(30, 41)}


def test_a_failed_update_changes_nothing():
    live = Combination(document("ex:p(1)"), [(ex.a, ex.p, ex.b)], profile="rdfs")
    before = state(live)
    for bad in (document("ex:q(?x)"), [(ex.c, ex.p, "no term")]):
        with pytest.raises(InputError):
            live.add([(ex.c, ex.p, ex.d)], bad)
    assert state(live) == before


@pytest.mark.parametrize(
    "place", ["rif.engine.dred._rederive", "embedding.reasoning.loading.assert_graph"]
)
def test_an_interrupted_update_changes_nothing(place, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    live = Combination(document(RULES[3]), [(ex.a, ex.p, ex.b), (ex.b, ex.p, ex.c)], profile="rdfs")
    before = state(live)
    update = live.add if "assert_graph" in place else live.remove
    with monkeypatch.context() as patch:
        patch.setattr(place, interrupt)
        with pytest.raises(KeyboardInterrupt):
            update([(ex.a, ex.p, ex.b), (ex.c, ex.p, ex.d)])
    assert state(live) == before


@pytest.mark.usefixtures("scratch")
def test_the_triples_of_a_file_can_be_removed_and_the_file_read_again():
    name = write("data.ttl", turtle(":a :p [ :q 01 ] . :p rdfs:domain :A ."))
    live = Combination(name, profile="rdfs")
    (triple,) = live.closure().triples((ex.a, ex.p, None))
    with pytest.raises(InputError, match="foreign-blank-node"):
        live.add([(triple[2], ex.q, ex.b)])
    live.remove([triple])
    assert not live.entails("<http://example.org/a> # <http://example.org/A>")
    live.add(name)
    assert live.entails("<http://example.org/a> # <http://example.org/A>")


@pytest.mark.usefixtures("scratch")
def test_a_large_file_loses_the_terms_of_removed_triples():
    lines = (f'<{EX}s{n}> <{EX}p> "v{n}" .\n' for n in range(30_000))
    live = Combination(write("data.nt", "".join(lines)), document(), profile="rdfs")
    assert len(live.query("ex:s7 # ?c")) == 1
    for n in (7, 8, 7):
        live.remove([(ex[f"s{n}"], ex.p, Literal(f"v{n}"))])
    live.add([(ex.p, RDFS.domain, ex.A)])
    live.remove([(ex.p, RDFS.domain, ex.A)])
    assert [len(live.query(f"ex:s{n}[ex:p -> ?v]")) for n in (6, 7, 8, 9)] == [1, 0, 0, 1]
    assert len(live.query("?x # rdfs:Literal")) == 29_998


def test_the_callers_graph_is_left_alone():
    graph = Graph().add((ex.a, ex.p, ex.b))
    live = Combination(graph)
    live.remove(graph)
    assert (len(graph), len(live.closure())) == (1, 0)


@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize("late", range(5))
def test_a_collection_may_be_spread_over_the_callers_graphs(late):
    ex, first, second = Namespace(EX), BNode(), BNode()
    triples = [(ex.a, ex.items, first), (first, RDF.first, Literal(2)), (first, RDF.rest, second)]
    triples += [(second, RDF.first, Literal(3)), (second, RDF.rest, RDF.nil)]
    rule = "{ ?x :items ?l . ?l <http://www.w3.org/2000/10/swap/math#sum> ?n } => { ?x :sum ?n } ."
    added = triples.pop(late)
    c = Combination(write("sum.n3", turtle(rule)), triples)
    assert not c.entails("ex:a[ex:sum -> 5]")
    c.add([added])
    assert c.entails("ex:a[ex:sum -> 5]")


def test_dl_safe_rules_see_an_added_literal_of_any_datatype():
    ex = Namespace(EX)
    rules = document("Forall ?x ?p (?x # ex:Placed :- ?x[ex:place -> ?p])")
    c = Combination(rules, [(ex.a, ex.place, BNode())], dl_safe=True)
    assert not c.entails("ex:a # ex:Placed")
    c.add([(ex.a, ex.place, Literal("POINT(1 2)", datatype=ex.wkt))])
    assert c.entails("ex:a # ex:Placed")
