"""An individual that only the rules or the goal name is an owl:Thing, however that is asked."""

import pytest

from combination import Combination
from tests.support import EX, premises, turtle

pytestmark = [pytest.mark.usefixtures("scratch"), pytest.mark.filterwarnings("ignore::UserWarning")]

RULES = "ex:route(ex:depot ex:hub ex:shop) ex:stops(List(ex:first) ex:f(ex:inner) 1)"
HORN = """:Known a owl:Class . owl:Thing rdfs:subClassOf :Known . :Other a owl:Class .
    :near a owl:ReflexiveProperty, owl:ObjectProperty . :noted rdfs:label "only annotated" ."""
BY_CASES = "owl:Thing rdfs:subClassOf [ owl:unionOf (:A :B) ] . :Other a owl:Class ."
BY_CASES += " :A rdfs:subClassOf :Known . :B rdfs:subClassOf :Known ."
NAMES = ["stranger", "depot", "first", "inner", "noted", "Other", "route"]


@pytest.mark.parametrize("profile", ["owl-dl", "owl-dl-annotation", "owl-full"])
def test_each_form_of_a_goal_gets_one_verdict(profile):
    combination = Combination(*premises(RULES, HORN), profile=profile)
    for name in NAMES:
        for triple, condition, holds in [
            (f":{name} a :Known", f"ex:{name} # ex:Known", True),
            (f":{name} a owl:Thing", f"ex:{name} # owl:Thing", True),
            (f":{name} :near :{name}", f"ex:{name}[ex:near -> ex:{name}]", True),
            (f":{name} a :Other", f"ex:{name} # ex:Other", False),
        ]:
            goals = turtle(f"{triple} ."), condition
            answers = {combination.entails(goal).answer for goal in goals}
            assert len(answers) == 1, triple
            assert (answers == {"entailed"}) == holds, triple
            assert bool(combination.query(condition)) == holds, triple
            if holds:
                assert combination.sparql(f"PREFIX : <{EX}> ASK {{ {triple} }}"), triple
                assert combination.explain(condition), triple


@pytest.mark.parametrize("name", ["stranger", "depot"])
def test_the_prover_knows_them_too(name):
    combination = Combination(
        *premises("ex:route(ex:depot ex:hub ex:shop)", BY_CASES), profile="owl-dl"
    )
    assert combination.entails(turtle(f":{name} a :Known ."))
    assert combination.entails(f"ex:{name} # ex:Known")
    assert not combination.entails(f"ex:{name} # ex:Other")


def test_rules_match_them_and_a_question_leaves_no_trace():
    combination = Combination(*premises(RULES, HORN), profile="owl-dl")
    assert combination.entails("ex:stranger # ex:Known")
    found = {str(row[0]).removeprefix(EX) for row in combination.query("?x # ex:Known")}
    assert found == {"depot", "hub", "shop", "first", "inner"}


@pytest.mark.parametrize(
    "rules",
    [
        "ex:v = 3",
        "ex:a[ex:size -> ex:v]",
        "ex:v # xsd:integer",
        "ex:t(ex:a ex:v 1) Forall ?x ?y (?x[ex:size -> ?y] :- ex:t(?x ?y 1))",
        "ex:t(ex:v 3 1) Forall ?x ?y (?x = ?y :- ex:t(?x ?y 1))",
        "ex:v = ex:w ex:w = 3",
        "ex:v = ex:f(ex:a) ex:f(ex:a) = 3",
        "ex:v = _w _w = 3",
        "ex:v = External(func:numeric-add(1 2))",
        "List(ex:v) = List(3)",
    ],
)
def test_an_iri_that_the_rules_make_a_value_is_no_individual(rules):
    data = f"{HORN} :size a owl:DatatypeProperty ."
    combination = Combination(*premises(f"{rules} {RULES}", data), profile="owl-dl")
    assert combination.satisfiable().answer != "unsatisfiable"
    assert combination.entails("ex:depot # ex:Known")


def test_a_member_of_a_subclass_of_a_datatype_is_no_individual():
    rules = "ex:n # ex:C ex:C ## ex:D ex:D ## xsd:integer"
    assert Combination(*premises(rules, HORN), profile="owl-dl").satisfiable()
