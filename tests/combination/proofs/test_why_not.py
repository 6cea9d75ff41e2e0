"""What `rif explain` says of a goal that does not follow."""

import json

import pytest

from tests.support import premises, question, rif

pytestmark = pytest.mark.usefixtures("scratch")

UNCLE = "Forall ?x ?y ?z (?x[ex:uncle -> ?z] :- And(?x[ex:brother -> ?y] ?y[ex:parent -> ?z]))"
FAMILY = ":john :brother :jack . :jack :parent :mary ."


def why_not(goal, *options, rules=None, data=None):
    result = rif("explain", *premises(rules, data), *question(goal), *options)
    assert result.answer != "entailed"
    return result.out.partition("\n\n")[2].splitlines()


def test_each_rule_shows_its_first_condition_without_a_match():
    rules = f"{UNCLE}\nForall ?x ?z (?x[ex:uncle -> ?z] :- ?z[ex:niece -> ?x])\nex:p() :- ex:q()"
    lines = why_not("ex:john[ex:uncle -> ex:jack]", rules=rules, data=FAMILY + ":x :niece :y .")
    assert [line for line in lines if ":-" not in line] == [
        "ex:john[ex:uncle -> ex:jack]  (has no match)",
        "├─ the rule at rules.rifps:2:1 needs ?y[ex:parent -> ex:jack]",
        "│     with ?y = ex:jack",
        "└─ the rule at rules.rifps:3:1 needs ex:jack[ex:niece -> ex:john]",
    ]


def test_a_built_in_waits_for_its_arguments():
    rules = (
        "Forall ?x ?n (ex:old(?x) :- And(External(pred:numeric-less-than(17 ?n)) ex:age(?x ?n)))"
    )
    lines = why_not("ex:old(ex:a)", rules=f"{rules} ex:age(ex:a 12) ex:age(ex:a 13)")
    assert lines[1].endswith("needs External(pred:numeric-less-than(17 ?n))")
    assert lines[3].strip() == "with ?n = 12, or 1 other match"


def test_a_variable_that_is_declared_again_is_another():
    rules = "ex:q(1) Forall ?x (ex:p(?x) :- Exists ?x (And(ex:q(?x) ex:r(?x))))"
    lines = why_not("ex:p(2)", rules=rules)
    assert lines[1].endswith("needs Exists ?x (And(ex:q(?x) ex:r(?x)))")


def test_each_case_of_a_disjunction_has_its_reason():
    lines = why_not("Or(ex:mary[ex:uncle -> ex:jack] 1 = 2)", rules=UNCLE, data=FAMILY)
    assert lines[2].endswith("needs ex:mary[ex:brother -> ?y]")
    assert lines[-1] == "└─ 1 = 2  (does not hold)"


@pytest.mark.parametrize(
    ("goal", "rules", "remark"),
    [
        ("ex:john[ex:unlce -> ex:mary]", UNCLE, "ex:unlce {}; did you mean ex:uncle?"),
        (
            "ex:john[ex:uncle -> ex:mary]",
            UNCLE.replace("parent", "parnet"),
            "ex:parnet {}; did you mean ex:parent?",
        ),
        ("ex:zzz[ex:uncle -> ex:mary]", UNCLE, "ex:zzz {}"),
    ],
)
def test_a_misspelt_name_is_pointed_out(goal, rules, remark):
    lines = why_not(goal, rules=rules, data=FAMILY)
    assert lines[-2:] == ["", remark.format("is in no fact and no conclusion")]


def test_only_the_axioms_that_come_near_are_listed():
    data = FAMILY + ":Baby rdfs:subClassOf :Girl . :ribbon rdfs:domain :Girl ."
    assert why_not(":jack :parent [ a :Girl ] .", "--profile", "rdfs", data=data)[1:] == [
        "│  with ?b1 = :mary",
        "├─ rdfs2 needs :mary[:ribbon -> ?y]",
        "└─ rdfs9 needs :mary # :Baby",
    ]
    assert why_not(":mary :parent :jack .", "--profile", "owl-rl", data=data) == [
        ":mary[:parent -> :jack]  (has no match, and no rule comes near it)"
    ]


def test_a_class_expression_is_followed_to_what_is_missing():
    data = """:b a :Person . [ owl:intersectionOf (:Person [ a owl:Restriction ;
    owl:onProperty :heads ; owl:someValuesFrom :Dept ]) ] rdfs:subClassOf :Chair ."""
    lines = why_not(":b a :Chair .", "--profile", "owl-rl", data=data)
    assert lines[1:] == ["└─ cls-svf1 needs :b[:heads -> ?y]"]


def test_a_schema_goal_shows_the_trial_that_failed():
    data = ":A rdfs:subClassOf :B . :C rdfs:subClassOf :D ."
    assert why_not(":A rdfs:subClassOf :D .", "--profile", "erdfs", data=data) == [
        "_x # :D  (has no match)",
        "│  assuming _x # :A",
        "└─ rdfs9 needs _x # :C",
    ]


def test_dl_safety_is_named_where_it_is_the_obstacle():
    data = ":john :brother [ :parent :mary ] ."
    lines = why_not("ex:john[ex:uncle -> ex:mary]", "--dl-safe", rules=UNCLE, data=data)
    assert lines[1].endswith("needs ?y to have a name, to be DL-safe")


def test_as_json():
    files = premises(UNCLE, FAMILY)
    report = json.loads(rif("explain", *files, "--ask", "ex:john[ex:uncle -> 1]", "--json").out)
    (rule,) = report["why_not"]["rules"]
    assert (report["answer"], report["steps"]) == ("not entailed", None)
    assert (rule["file"], rule["line"], rule["matches"]) == ("rules.rifps", 2, 1)
    assert (rule["condition"], rule["example"]) == ("?y[ex:parent -> 1]", {"y": "ex:jack"})


def test_after_a_budget_there_is_only_the_verdict():
    rules = "ex:p(ex:z) Forall ?x (ex:p(ex:s(?x)) :- ex:p(?x))"
    rules += (
        "Forall ?x (ex:q() :- And(ex:p(?x) ex:r(ex:s(?x)))) Forall ?x (ex:r(?x) :- ex:r(ex:s(?x)))"
    )
    assert why_not("ex:q()", "--max-facts", "50", rules=rules) == []
