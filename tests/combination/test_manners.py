"""The library beside a user's own code: their graphs, threads, warnings and notebook."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest
from lxml import html
from rdflib import RDF, RDFS, BNode, ConjunctiveGraph, Dataset, Graph, Literal, Namespace
from rdflib.graph import ReadOnlyGraphAggregate

import combination
from combination import Combination, Incomplete, Progress, RifError, RifWarning, Unsatisfiable
from embedding.regimes.profiles import PROFILES
from rif.vocabulary import XS
from tests.support import EX, ROOT, document, turtle

ex = Namespace(EX)
COPY = document("Forall ?x ?y (?x[ex:q -> ?y] :- ?x[ex:p -> ?y])")
CHAIN = [(ex[f"n{n}"], ex.p, ex[f"n{n + 1}"]) for n in range(30)]
PATHS = document("Forall ?x ?y ?z (?x[ex:p -> ?z] :- And(?x[ex:p -> ?y] ?y[ex:p -> ?z]))")

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")  # rdflib's own, in Dataset


@pytest.fixture
def dataset():
    dataset = Dataset()
    dataset.add((ex.a, ex.p, ex.zero))
    for name in (ex.one, ex.two):
        dataset.graph(name).add((BNode("shared"), ex.p, name))
    return dataset


def copied(*premises):
    return {tuple(row) for row in Combination(COPY, *premises).query("?x[ex:q -> ?y]")}


def test_all_the_graphs_of_a_dataset_or_chosen_ones(dataset):
    chosen = [dataset.graph(ex.one), dataset.graph(ex.two)]
    named = {(BNode("shared"), ex.one), (BNode("shared"), ex.two)}
    assert copied(dataset) == {(ex.a, ex.zero), *named}
    assert copied(*chosen) == copied(ReadOnlyGraphAggregate(chosen)) == named
    assert Combination(COPY, *chosen).entails("Exists ?x (?x[ex:p -> ex:one  ex:p -> ex:two])")


@pytest.mark.parametrize("profile", PROFILES)
def test_results_hold_the_callers_own_terms(profile):
    node, other = BNode(), BNode()
    values = [
        Literal("01", datatype=XS + "int", normalize=False),
        Literal("a", datatype=XS + "string"),
        Literal("b"),
        Literal("c", "en-GB"),
    ]
    given = {(node, ex.p, value) for value in values} | {(node, ex.r, other), (other, ex.r, ex.a)}
    c = Combination(COPY, given, profile=profile)
    assert set(c.closure()) >= given | {(node, ex.q, value) for value in values}
    assert not given & set(c.closure(new=True))
    rows = c.query("?x[ex:q -> ?y]")
    assert {(x, y.n3()) for x, y in rows} == {(node, value.n3()) for value in values}


@pytest.mark.parametrize("profile", ["owl-rl", "owl-full", "owl-dl"])
def test_blank_nodes_of_axioms_and_of_facts_stay_the_callers(profile):
    text = """:p a owl:ObjectProperty . [] :p [ a :C ] .
        [ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :C ] rdfs:subClassOf :D ."""
    graph = Graph().parse(data=turtle(text), format="turtle")
    c = Combination(graph, profile=profile)
    assert [row.x for row in c.query("?x # ex:D")] == list(graph.subjects(ex.p))
    closure = c.closure()
    assert set(graph) <= set(closure)
    assert {n for n in closure.all_nodes() if isinstance(n, BNode)} <= graph.all_nodes()


def test_inferences_go_into_a_named_graph(dataset):
    target = dataset.graph(ex.inferred)
    assert Combination(COPY, dataset).closure(new=True, into=target) is target
    assert {name for *_, name in dataset.quads((None, ex.q, None, None))} == {ex.inferred}
    assert len(target) == 3


@pytest.mark.parametrize("kind", [Graph, Dataset, ConjunctiveGraph])
def test_inferences_go_into_the_premise_itself(kind):
    graph = kind().add((ex.a, ex.p, ex.b))
    Combination(COPY, graph).closure(into=graph)
    assert set(graph.triples((None, None, None))) == {(ex.a, ex.p, ex.b), (ex.a, ex.q, ex.b)}


def test_a_target_gets_all_or_nothing():
    class Interrupted(Graph):
        def add(self, triple):
            super().add(triple)
            if len(self) == 50:
                raise KeyboardInterrupt
            return self

    target = Interrupted().add(CHAIN[0])
    with pytest.raises(KeyboardInterrupt):
        Combination(PATHS, CHAIN).closure(into=target)
    with pytest.raises(Incomplete):
        Combination(PATHS, CHAIN, max_facts=5).closure(into=target)
    with pytest.raises(Unsatisfiable):
        Combination(document("1 = 2"), CHAIN).closure(into=target)
    with pytest.raises(TypeError, match=r"dataset\.graph\(name\)"):
        Combination(CHAIN).closure(into=ex.name)
    assert list(target) == [CHAIN[0]]


def test_progress_tells_each_phase():
    reports = []
    Combination(PATHS, CHAIN, progress=reports.append).closure()
    assert all(isinstance(report, Progress) for report in reports)
    phases = list(dict.fromkeys(report.phase for report in reports))
    assert phases == ["read", "embed", "lower", "reason", "write"]
    assert reports[-1].facts >= 30 * 31 // 2
    assert reports[-1].rounds > 1


def test_an_interruption_at_any_report_spoils_nothing(monkeypatch):
    monkeypatch.setattr("rif.reasoning.monitor._SECONDS_BETWEEN_REPORTS", 0)
    monkeypatch.setattr("rif.reasoning.strategies._TURN", 0)
    expected, left = set(Combination(PATHS, CHAIN[:6]).closure()), [-1]

    def report(_):
        left[0] -= 1
        if left[0] == 0:
            raise KeyboardInterrupt

    for reports in count(1):
        left[0] = -1
        c = Combination(PATHS, CHAIN[:6], progress=report)
        left[0] = reports
        try:
            c.closure()
        except KeyboardInterrupt:
            assert set(c.closure()) == expected
        else:
            break
    assert reports > 8


def test_combinations_work_in_separate_threads():
    def types(profile):
        chain = [(s, RDFS.subClassOf, o) for s, _, o in CHAIN]
        c = Combination(COPY, [*chain, (ex.a, RDF.type, ex.n0)], profile=profile)
        return set(c.closure(new=True).objects(ex.a, RDF.type))

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(types, ["rdfs", "owl-rl", "pd-star", "d"] * 2))
    assert found == [{o for *_, o in CHAIN}] * 8


def test_a_warning_is_the_callers_and_no_filter_is_touched():
    with pytest.warns(RifWarning) as caught:  # noqa: PT031
        before = list(warnings.filters)
        Combination(document('ex:p(External(func:numeric-add("a" 1)))')).satisfiable()
        assert warnings.filters == before
    assert [warning.filename for warning in caught] == [__file__]


def test_every_exception_has_one_root():
    exported = [getattr(combination, name) for name in combination.__all__]
    errors = [kind for kind in exported if issubclass(kind, Exception) and kind is not RifWarning]
    assert len(errors) > 4
    assert all(issubclass(kind, RifError) for kind in errors)


def test_a_notebook_shows_answers_as_a_table():
    odd = Literal("x", datatype=XS + "int")
    given = [(BNode("b"), ex.p, Literal("<b>")), (ex.a, ex.p, odd)]
    rows = Combination(document("ex:c[ex:p -> List(1)]"), given).query("?x[ex:p -> ?y]")
    table = html.fromstring(rows._repr_html_())
    assert [[cell.text for cell in row] for row in table.iter("tr")] == [
        ["?x", "?y"],
        ["_:b", '"<b>"'],
        ["ex:a", odd.n3()],
        ["ex:c", "List(1)"],
    ]
    many = Combination(PATHS, CHAIN).query("?x[ex:p -> ?y]")._repr_html_()
    assert (many.count("<tr>"), "the first 100 of 465 answers" in many) == (101, True)


def test_a_notebook_shows_a_verdict_with_its_reason():
    endless = Combination(ROOT / "examples/counting.rifps", max_facts=10)
    clashing = Combination(document('"<a>" = 1'))
    for verdict in (endless.entails("ex:number(-1)"), clashing.satisfiable()):
        shown = html.fromstring(verdict._repr_html_()).text_content()
        assert shown == verdict.answer + verdict.reason
