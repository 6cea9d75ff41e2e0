"""Input that is legal but likely a slip gets its fix, and input that may be meant gets nothing."""

import pytest

from combination import Combination, RifWarning
from tests.support import EX, ask, document, premises, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

FIVE = "Forall ?x (?x # ex:Five :- ?x[ex:age -> 5])"
FILLER = "".join(f":thing{n} :next :thing{n + 1} .\n" for n in range(12_000))  # a packed table


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ("exx:p(1)", "did you mean 'ex'"),
        ("ex:p(ex:f(1) ex:q(2)", "never closed"),
        ("ex:p(External(func:numeric-ad(1 2)))", "func:numeric-add"),
    ],
)
def test_a_slip_in_the_rules(rules, said):
    assert said in rif("check", *premises(rules)).refusal


def test_a_misspelt_profile():
    assert "did you mean owl-rl?" in ask("ex:p()", "--profile", "owlrl", data="").refusal


@pytest.mark.parametrize("filler", ["", FILLER], ids=["small", "large"])
@pytest.mark.parametrize(
    ("goal", "place", "meant"),
    [
        ("ex:ann[ex:freind -> ex:bob]", "--ask:1:8", "ex:friend"),
        ("ex:ann[<https://example.org/friend> -> ex:bob]", "--ask:1:8", "ex:friend"),
        (":ann a :person .", "goal.ttl:2:8", "ex:Person"),
        ("ex:ann # ex:Frendly", "--ask:1:10", "ex:Friendly"),
    ],
)
def test_a_goal_with_a_name_that_no_premise_has(goal, place, meant, filler):
    rules = "Forall ?x (?x # ex:Friendly :- ?x # ex:Person)"
    result = ask(goal, rules=rules, data=f":ann a :Person ; :friend :bob . {filler}")
    assert result.answer == "not entailed"
    assert result.err.startswith(f"{place}: warning: ")
    assert result.err.count("[unknown-name]") == 1
    assert f"did you mean {meant}?" in result.err


def test_a_query_with_a_name_that_no_premise_has():
    combination = Combination(turtle(":ann :friend :bob ."))
    with pytest.warns(RifWarning, match="freind appears in no premise"):
        assert not combination.query("?x[ex:freind -> ?y]")


@pytest.mark.parametrize(
    "goal", ["ex:bob[ex:friend -> ex:ann]", "ex:ann # owl:Thing", "Or(ex:new() 1 = 1)"]
)
def test_known_names_and_proved_goals_pass(goal):
    assert ask(goal, data=":ann :friend :bob .").err == ""


def test_owl_under_the_default_profile():
    result = rif("closure", *premises(data=":p a owl:TransitiveProperty ; owl:inverseOf :q ."))
    assert result.err.startswith("data.ttl:2:6: warning: data.ttl uses owl:TransitiveProperty")
    assert result.err.count("[idle-vocabulary]") == 1
    assert "--profile owl-rl" in result.err


def test_rdfs_is_named_only_when_the_answer_is_no():
    data = ":p rdfs:domain :C . :a :p :b ."
    assert "--profile rdfs" in ask("ex:a # ex:C", data=data).err
    assert rif("closure", "data.ttl").err == ""


def test_owl_that_may_be_meant_to_be_idle():
    data = ":a owl:sameAs :b ."
    rules = "Forall ?x ?y (?x = ?y :- ?x[owl:sameAs -> ?y])"
    assert ask(":a owl:sameAs :b .", data=data).err == ""
    assert rif("closure", "data.ttl", "--profile", "simple").err == ""
    assert rif("closure", write("main.rifps", document("", "data.ttl Simple"))).err == ""
    assert rif("closure", *premises(rules, data)).err == ""
    assert rif("closure", *premises(data=":o a owl:Ontology . :C a owl:Class .")).err == ""


@pytest.mark.parametrize(
    ("rules", "data", "said"),
    [
        (FIVE, ':a :age "5" . :b :legs 5 .', 'ex:age "5", which is not 5'),
        (FIVE, f':a :age "5" . {FILLER}', 'ex:age "5", which is not 5'),
        (f'{FIVE} ex:a[ex:age -> "5"]', "", 'ex:age "5", which is not 5'),
        (FIVE.replace("5", '"5"'), ":a :age 5 .", 'ex:age 5, which is not "5"'),
        (FIVE, ':a :age "5"^^xsd:double .', "which is not 5"),
        (FIVE.replace("5", '"five"'), ':a :age "five"@en .', '"five"@en, which is not "five"'),
        (FIVE.replace("5", f'"{EX}b"'), ":a :age :b .", "ex:age ex:b, which is not"),
        ("Forall ?x ?n (?x # ex:F :- And(?x[ex:age -> ?n] ?n = 5))", ':a :age "5" .', "is not 5"),
        ('ex:age(ex:a "5") Forall ?x (ex:five(?x) :- ex:age(?x 5))', "", 'ex:age "5", which'),
    ],
    ids=range(9),
)
def test_a_rule_that_never_fires_for_the_type_of_a_literal(rules, data, said):
    result = rif("closure", *premises(rules, data), "--count")
    assert result.err.startswith("rules.rifps:2:")
    assert said in result.err


def test_a_goal_with_a_literal_of_the_wrong_type():
    assert 'hint: write "5" here, or 5 in' in ask("ex:a[ex:age -> 5]", data=':a :age "5" .').err


def test_swrl_with_a_literal_of_the_wrong_type():
    write("rule.swrl", "ex:age(?x, 5) -> ex:Five(?x)")
    assert "[lookalike]" in rif("closure", "rule.swrl", *premises(data=':a :age "5" .')).err


def test_a_built_in_that_gets_a_string_for_a_number():
    test = "External(pred:numeric-greater-than(?n 1))"
    rules = f"Forall ?x ?n (?x # ex:Old :- And(?x[ex:age -> ?n] {test}))"
    assert '"5"' in rif("closure", *premises(rules, ':a :age "5" .')).err


@pytest.mark.parametrize(
    ("rules", "data", "profile"),
    [
        ("", ':a :age "6" . :b :name "5" .', "simple"),
        ("", ':a :age "5" . :b :age 05 .', "simple"),
        ("", ':a :age "5"^^xsd:byte .', "simple"),
        (FIVE.replace("5", '"6"^^xsd:token'), ':a :age 6 . :b :age "6" .', "simple"),
        ("ex:b[ex:age -> 5.0]", ':a :age "5" .', "simple"),
        (
            "Forall ?x ?n (?x[ex:age -> External(xsd:integer(?n))] :- ?x[ex:age -> ?n])",
            ':a :age "5" .',
            "simple",
        ),
        ("", ':a :age "5" . :b :years 5 . :years rdfs:subPropertyOf :age .', "rdfs"),
    ],
)
def test_a_rule_that_may_fire_passes(rules, data, profile):
    result = rif("closure", *premises(f"{FIVE} {rules}", data), "--profile", profile)
    assert (result.code, result.err) == (0, "")
