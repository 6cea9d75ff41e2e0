"""A goal that is entailed by a clash comes with a warning, which names what the clash rests on."""

import pickle
import warnings
from dataclasses import astuple

import pytest
from rdflib import Literal, Namespace

from combination import Combination, RifWarning
from tests.support import EX, premises, rif

pytestmark = pytest.mark.usefixtures("scratch")

ex = Namespace(EX)
GOAL = "<urn:any> # <urn:Thing>"
MISTYPED = """:years rdfs:subPropertyOf :age . :age rdfs:range xsd:integer .
    :ann :years "nine" . :bob :years 7 ."""
ONE_AGE = "Forall ?x ?m ?n (?m = ?n :- And(?x[ex:age -> ?m] ?x[ex:age -> ?n]))"


def warned(ask, *args):
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert ask(*args)
    (message,) = (w.message for w in caught if w.message.fault.code == "entailed-by-clash")
    return message.fault.message.replace("ex:", ":")


@pytest.mark.parametrize("method", ["entails", "explain"])
@pytest.mark.parametrize("profile", ["d", "owl-rl", "owl-full", "owl-dl"])
def test_the_given_triple_is_named_and_no_other(profile, method):
    combination = Combination(*premises(data=MISTYPED), profile=profile)
    said = warned(getattr(combination, method), GOAL)
    assert ':ann[:years -> "nine"]  (given in data.ttl)' in said
    assert ":bob" not in said
    assert ":ann[:age" not in said


@pytest.mark.parametrize(
    ("rules", "data", "options", "named"),
    [
        (
            None,
            ':a :n "x"^^xsd:integer . :b :n 1 .',
            {"profile": "d", "rdf_version": "1.1"},
            ':a[:n -> "x"^^xsd:integer]  (given in data.ttl)',
        ),
        (
            "ex:p(1) Forall ?x (ex:q(?x) :- ex:p(?x)) Forall ?x (?x = 2 :- ex:q(?x))",
            None,
            {},
            ":p(1)  (stated at rules.rifps:2:1)",
        ),
        (ONE_AGE + " ex:a = ex:b", ":a :age 1 . :b :age 2 .", {}, ":b[:age -> 2]  (given in"),
        (
            None,
            ":A owl:disjointWith :B . :C rdfs:subClassOf :A . :x a :B, :C .",
            {"profile": "owl-dl"},
            "SubClassOf(:C :A)  (an axiom of the ontology)",
        ),
        (
            None,
            """:A rdfs:subClassOf [ owl:unionOf (:B :C) ] . :D owl:disjointWith :B, :C .
            :p rdfs:domain :A . :x a :D ; :p :y .""",
            {"profile": "owl-dl"},
            ":x[:p -> :y]  (given in data.ttl)",
        ),
    ],
    ids=["ill-typed", "rules alone", "equality", "axioms", "prover"],
)
def test_each_kind_of_clash_is_traced(rules, data, options, named):
    assert named in warned(Combination(*premises(rules, data), **options).entails, GOAL)


def test_it_is_given_each_time_under_the_default_filter():
    combination = Combination(*premises(data=MISTYPED), profile="d")
    with warnings.catch_warnings(record=True, action="default") as caught:
        for _ in range(3):
            assert combination.entails(GOAL)
    assert [(w.category, w.filename) for w in caught] == [(RifWarning, __file__)] * 3
    with warnings.catch_warnings(action="error"), pytest.raises(RifWarning):
        combination.entails(GOAL)


def test_it_comes_and_goes_with_the_triple():
    combination, slip = Combination(*premises(ONE_AGE, ":a :age 1 .")), [(ex.a, ex.age, Literal(2))]
    with warnings.catch_warnings(action="error"):
        assert combination.entails("ex:a[ex:age -> 1]")
        combination.add(slip)
        assert "  given ex:a[ex:age -> 2]" in combination.satisfiable().reason
        assert not combination.explain()
        assert ":a[:age -> 2]  (given in graph 2)" in warned(combination.entails, GOAL)
        combination.remove(slip)
        assert combination.satisfiable()


@pytest.mark.parametrize(
    ("rules", "data", "options", "lines"),
    [
        (
            None,
            ":A owl:disjointWith :B . :C rdfs:subClassOf :A . :x a :B, :C .",
            ["--profile", "owl-rl"],
            ["  derived :x[rdf:type -> :A]", "  given :x[rdf:type -> :B]"],
        ),
        (
            "ex:p(1) ex:r() ex:q(2) :- ex:r()"
            " Forall ?x ?y (?x = ?y :- And(ex:p(?x) ex:q(?y) ex:r()))",
            None,
            [],
            ["  given :p(1)", "  derived :q(2)", "  given :r()"],
        ),
        (
            ONE_AGE + " ex:a[ex:age -> 1] ex:a[ex:age -> 2] :- ex:a[ex:age -> 1]",
            None,
            [],
            ["  given :a[:age -> 1]", "  derived :a[:age -> 2]"],
        ),
        (
            "1 = 2 :- rdf:type # rdf:Property",
            "",
            ["--profile", "rdf"],
            ["  derived rdf:type[rdf:type -> rdf:Property]"],
        ),
    ],
)
def test_no_derived_fact_is_called_given(rules, data, options, lines):
    said = rif("satisfiable", *premises(rules, data), *options).out.replace("ex:", ":")
    assert set(lines) <= set(said.splitlines())


def test_a_clash_that_was_pickled_without_given_is_read(monkeypatch):
    clash = Combination(*premises(data=MISTYPED), profile="d").satisfiable().clash
    assert pickle.loads(pickle.dumps(clash)).given == clash.given
    monkeypatch.setattr(type(clash), "__getstate__", lambda own: list(astuple(own)[:5]))
    read = pickle.loads(pickle.dumps(clash))
    assert (read, read.given) == (clash, None)
