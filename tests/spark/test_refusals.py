"""What is refused before Spark starts."""

import pytest

from combination import Combination, InputError
from tests.spark.comparing import ntriples
from tests.support import EX, document, premises, rif, turtle, write


@pytest.fixture(autouse=True)
def _no_session(scratch, monkeypatch):
    monkeypatch.setattr("combination.spark.session.session", lambda _: pytest.fail("it started"))


def refusal(*args):
    return rif("closure", ntriples(":a :p 1 ."), *args, "--spark", "local").refusal


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        ("Forall ?x (?x[ex:q -> ex:f(?x)] :- ?x[ex:p -> 1])", "it has a function term"),
        ("ex:a[ex:q -> List(1 2)]", "it has a list"),
        ("ex:a[ex:q -> External(func:make-list(1))]", "it has a list"),
        (
            """Forall ?x ?y ?s (?x = ?y :- And(?x[ex:q -> ?s]
            External(pred:iri-string(?y ?s)) External(pred:iri-string(?y "ex:b"))))""",
            "one built-in needs all the names of what another computes",
        ),
    ],
)
def test_a_rule_is_named(rule, reason):
    text = refusal(*premises(rule), "--count")
    assert text.startswith("rules.rifps:2:1: error: Spark cannot run the rule ")
    assert f"{reason} [not-on-spark]" in text


def test_a_rule_that_makes_blank_nodes():
    rules = write("rules.n3", f"@prefix : <{EX}> .\n{{ ?x :p ?y }} => {{ ?x :q [] }} .")
    text = refusal(rules, "--count")
    assert text.startswith("rules.n3:2:")
    assert text.count("it makes new blank nodes") == 1


def test_a_rule_that_reads_the_form_of_a_literal():
    rule = "{ ?x :p ?v . (?s ?t) <http://www.w3.org/2000/10/swap/log#dtlit> ?v } => { ?x :q ?t } ."
    rules = write("rules.n3", turtle(rule + " { ?x :r ?y } => { ?x :p 007 } ."))
    assert "in which a literal was written" in refusal(rules, "--count")


def test_a_built_in_of_the_callers():
    rules = document("Forall ?x ?y (?x[ex:q -> External(ex:f(?y))] :- ?x[ex:p -> ?y])")
    with pytest.raises(InputError, match="a function of the caller's"):
        Combination(rules, functions={EX + "f": lambda value: value}).spark_closure(None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--count --profile owl-dl", "cannot run the profile owl-dl"),
        ("--count --generalized", "generalized triples"),
        ("--count --max-memory 1G", "spark.executor.memory"),
        ("--count --format turtle", "writes N-Triples, not turtle"),
        ("--count date.nt", "did you mean data.nt?"),
        ("", "name the folder with -o"),
        ("-o -", "name the folder with -o"),
        ("-o data.nt", "data.nt exists"),
    ],
)
def test_options(options, message):
    assert message in refusal(*options.split())
