"""The prover as users meet it: its limits, its explanations, and its absence."""

import json
import signal
import threading
from pathlib import Path

import pytest
import z3

from tests import clock
from tests.support import ask, premises, question, rif, spawn

pytestmark = pytest.mark.usefixtures("scratch")

DL = ("--profile", "owl-dl")
RULES = """Forall ?x (?x # ex:A :- ?x # ex:B)
Forall ?x (?x # ex:D :- ?x # ex:A)"""
DATA = ":C rdfs:subClassOf :A . :U rdfs:subClassOf [ owl:unionOf (:B :C) ] . :a a :U . :b a :C ."
ENDLESS = """:next a owl:ObjectProperty, owl:InverseFunctionalProperty .
owl:Thing rdfs:subClassOf [ owl:onProperty :next ; owl:someValuesFrom owl:Thing ] .
:zero a [ owl:onProperty [ owl:inverseOf :next ] ; owl:allValuesFrom owl:Nothing ] ."""


def explain(goal, *options, data=DATA):
    return rif("explain", *premises(RULES, data), *question(goal), *DL, *options)


def gaps(result):
    return {gap["code"]: gap for gap in json.loads(result.out)["gaps"]}


@pytest.mark.usefixtures("without_prover")
def test_without_z3_the_answer_is_unknown_and_says_how_to_get_it():
    for result in (
        ask("ex:a # ex:A", *DL, rules=RULES, data=DATA),
        ask(":a :p :b .", "--profile", "d", data=":a :p true, false . :b a xsd:boolean ."),
    ):
        assert result.answer == "unknown"
        assert "its extra 'prover'" in result.out


def test_a_run_that_the_rules_decide_does_not_import_it():
    args = [*premises(RULES, DATA), *DL, "--ask", "ex:b # ex:D"]
    result = spawn("entails", *args, PYTHONPROFILEIMPORTTIME="1")
    assert result.answer == "entailed"
    assert "embedding.reasoning.knowledge_base" in result.err
    assert "z3" not in result.err
    assert "embedding.prover" not in result.err


def test_a_query_lists_only_what_the_rules_derive_and_says_so():
    result = rif("query", *premises(RULES, DATA), *DL, "--ask", "?x # ex:A")
    assert result.lines == ["?x", "ex:b"]
    assert "more may be entailed than is listed" in result.err


def test_the_core_is_minimal():
    core = json.loads(explain("ex:a # ex:A", "--json").out)["core"]
    assert core["minimal"]
    assert [(premise["kind"], premise["text"]) for premise in core["premises"]] == [
        ("rule", "Forall ?x (?x # ex:A :- ?x # ex:B)"),
        ("axiom", "SubClassOf(ex:C ex:A)"),
        ("axiom", "SubClassOf(ex:U ObjectUnionOf(ex:B ex:C))"),
        ("triple", "ex:a # ex:U"),
    ]
    assert core["premises"][0]["line"] == 2


def test_the_countermodel_takes_the_other_case():
    result = explain("ex:a # ex:B", "--json")
    facts = json.loads(result.out)["model"]["facts"]
    assert result.code == 1
    assert {"ex:a # ex:U", "ex:a # ex:C", "ex:a # ex:D"} <= set(facts)
    assert "ex:a # ex:B" not in facts


def test_both_are_shown_as_text_and_as_a_page():
    assert "the goal follows from these" in explain("ex:a # ex:A").out
    assert "ex:a # ex:C" in explain("ex:a # ex:B").out.partition("a countermodel")[2]
    explain("ex:a # ex:A", "--html", "page.html")
    assert "ObjectUnionOf(ex:B ex:C)" in Path("page.html").read_text("utf-8")


def test_a_clash_by_cases_lists_what_it_needs():
    data = f"{DATA} :U owl:disjointWith :B, :C ."
    result = ask("ex:b # ex:Stranger", *DL, data=data)
    assert result.answer == "entailed"
    assert "the premises have no model" in result.out
    assert result.out.count("given") == 4


@pytest.mark.parametrize(
    ("option", "value", "limit"),
    [("--timeout", "0.3", "time limit of 0.3 s"), ("--max-memory", "1M", "memory limit")],
)
def test_a_search_with_no_end_keeps_to_the_budget(option, value, limit):
    result = rif("satisfiable", *premises(data=ENDLESS), *DL, option, value, "--json")
    assert result.code == 3
    assert limit in gaps(result)["budget"]["message"]


def test_the_solver_itself_is_given_the_time_that_is_left():
    started = clock.now()
    assert rif("satisfiable", *premises(data=ENDLESS), *DL, "--timeout", "0.1").code == 3
    assert 0.1 < clock.now() - started < 0.11


def test_an_interrupt_ends_the_search(monkeypatch):
    """It comes while Z3 is at work, with no limit in sight."""
    check = z3.Solver.check

    def interrupted(solver, *assumptions):
        solver.set(rlimit=0)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        return check(solver, *assumptions)

    monkeypatch.setattr(z3.Solver, "check", interrupted)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert rif("satisfiable", *premises(data=ENDLESS), *DL, "--timeout", "100").code == 130
    finally:
        signal.signal(signal.SIGINT, previous)


def test_with_no_budget_it_stops_by_itself(monkeypatch):
    monkeypatch.setattr("embedding.prover.budget.DEFAULT_STEPS", 300_000)
    result = rif("satisfiable", *premises(data=ENDLESS), *DL, "--json")
    assert "default effort" in gaps(result)["budget"]["message"]


def crowd(size):
    people = (
        f':i{n} a :Person ; :name "{n}" ; :knows :i{(7 * n + 1) % size} .' for n in range(size)
    )
    return "\n".join(
        [
            ":Person rdfs:subClassOf [ owl:unionOf (:Adult :Child) ] . :knows rdfs:range :Person .",
            ":Adult rdfs:subClassOf :Human . :Child rdfs:subClassOf :Human .",
            *people,
        ]
    )


@pytest.mark.parametrize(
    ("goal", "answer"), [(":i2500 a :Human .", "entailed"), (":i2500 a :Adult .", "not entailed")]
)
def test_a_large_graph_with_one_union(goal, answer):
    assert ask(goal, *DL, data=crowd(5000)).answer == answer


def test_a_countermodel_must_satisfy_the_facts_that_the_solver_never_saw():
    """The contradiction is far from the goal."""
    data = f"{crowd(500)} :Robot owl:disjointWith :Adult, :Child . :far a :Person, :Robot ."
    assert "no model" in ask(":i1 a :Adult .", *DL, data=data).out


def test_the_rules_carry_a_result_further_than_the_solver_looks():
    chain = "\n".join(f":n{n} :next :n{n + 1} ." for n in range(400))
    data = (
        f"{chain} :n0 a :U . :U rdfs:subClassOf [ owl:onProperty :next ; owl:allValuesFrom :U ] ."
    )
    result = explain("ex:n400 # ex:A", "--json", data=f"{DATA} {data}")
    premises = json.loads(result.out)["core"]["premises"]
    assert "derived" in {premise["kind"] for premise in premises}
