"""What a proof says to its reader. The checker replays each."""

import sys
from pathlib import Path

import pytest

from combination import Combination, Explanation
from combination.problem import Options, Problem
from rif.input.source import Source
from tests.proofs import checked
from tests.support import document, premises, turtle, write

pytestmark = [
    pytest.mark.usefixtures("scratch"),
    pytest.mark.filterwarnings("ignore::rif.errors.RifWarning"),
]

STAFF = """
:Chair owl:equivalentClass [ owl:intersectionOf (:Person [ a owl:Restriction ;
  owl:onProperty :heads ; owl:someValuesFrom :Dept ]) ] .
:heads a owl:ObjectProperty . :Prof rdfs:subClassOf :Person .
:a a :Prof ; :heads :d . :d a :Dept . :b a :Prof .
[] a owl:AllDifferent ; owl:members (:a :b :d) .
"""
LIST = "@prefix list: <http://www.w3.org/2000/10/swap/list#> .\n"


def proof(goal, *files, rules=None, data=None, trusting=(), **options):
    problem = Problem([*files, *premises(rules, data)], Options(**options))
    if goal:
        is_graph = goal.endswith(" .")
        goal = Source.from_path(
            write(*(("g.ttl", turtle(goal)) if is_graph else ("g.rifps", goal)))
        )
    report, replay = checked(problem, goal)
    assert replay(report) <= {*trusting}
    assert "internal" not in str(report["steps"])
    text = str(Explanation(*problem.explain(goal)))
    assert "urn:rif-combination" not in text
    return text.partition("\n\n")[2]


def test_a_step_has_its_rule_its_place_and_its_bindings():
    rules = "(* ex:grown *) Forall ?x ?n (?x # ex:Adult :- And(?x[ex:age -> ?n]\n"
    rules += "External(pred:numeric-greater-than(External(func:numeric-add(?n 1)) 18))))"
    assert proof("ex:a # ex:Adult", rules=rules, data=":a :age 20 .").splitlines() == [
        "ex:a[rdf:type -> ex:Adult]  (by rule ex:grown at rules.rifps:2:16)",
        "│  ?x # ex:Adult :- And(?x[ex:age -> ?n] "
        "External(pred:numeric-greater-than(External(func:numeric-add(?n 1)) 18)))",
        "│  with ?x = ex:a, ?n = 20",
        "├─ ex:a[ex:age -> 20]  (given in data.ttl)",
        "├─ External(func:numeric-add(20 1)) = 21  (computed)",
        "└─ External(pred:numeric-greater-than(21 18))  (computed)",
    ]


def test_the_shorter_of_two_ways_is_taken_and_no_circle():
    rules = "ex:p() :- ex:q() ex:q() :- ex:p() ex:q() :- ex:r() ex:r() :- ex:s() ex:p() :- ex:s()"
    text = proof("ex:p()", rules=f"{rules} ex:s()")
    assert "ex:q" not in text
    assert "ex:r" not in text


def test_only_the_equations_that_matter_are_cited():
    rules = "ex:a = ex:b ex:b = ex:c ex:c = ex:far ex:p(ex:f(ex:a))"
    text = proof("ex:p(ex:f(ex:c))", rules=rules)
    assert "ex:a = ex:b  (stated at" in text
    assert "ex:far" not in text


@pytest.mark.parametrize(
    ("rules", "goal"),
    [
        ("List(ex:a 1) = List(2 ex:b)", "And(ex:a = 2 ex:b = 1)"),
        ("ex:p(List(1 | ex:t)) ex:t = List(2)", "ex:p(List(1 2))"),
        ("ex:p(External(func:numeric-add(ex:n 1))) ex:q() ex:n = 1 :- ex:q()", "ex:p(2)"),
        ("Forall ?x (ex:p(?x) :- External(pred:is-literal-byte(?x)))", "Exists ?x (ex:p(?x))"),
        ("Forall ?x (ex:p(?x))", "Exists ?x (ex:p(?x))"),
        ("ex:a = ex:b", 'External(pred:iri-string(ex:a "http://example.org/b"))'),
        ("Forall ?x (?x = ex:a :- External(pred:is-literal-byte(?x)))", None),
        ("Forall ?x ?y (?x = ?y)", None),
        ('ex:e = ex:a ex:d # "1" Forall ?x ?y (?y = List(List(?y ?x)) :- ?x = ex:a)', None),
        ("ex:a = List(1) ex:a = List(1 2)", None),
        ("ex:f(ex:a) = 1 ex:f(ex:b) = 2 ex:a = ex:b", None),
    ],
)
def test_equality_and_unnamed_things(rules, goal):
    assert ("a contradiction" in proof(goal, rules=rules)) == (goal is None)


def test_what_holds_of_everything_clashes_for_two_things():
    assert "since 0 = 1, but the two differ" in proof(None, rules="Forall ?x (?x = ex:a)")


def test_a_plain_value_stands_for_all_that_pass_a_guard():
    rules = "Forall ?x (ex:p() :- External(pred:is-literal-not-date(?x)))"
    assert "with ?x = 1\n" in proof("ex:p()", rules=rules)


def test_two_files_do_not_share_a_local_name():
    one, two = write("one.ttl", turtle("_:x :p 1 .")), write("two.ttl", turtle("_:x :p 2 ."))
    text = proof("[] :p 1 . [] :p 2 .", one, two)
    assert "_x[:p -> 1]  (given in one.ttl)" in text
    assert "_x-2[:p -> 2]  (given in two.ttl)" in text


def test_a_swrl_rule_is_shown_as_written():
    swrl = write("r.swrl", "sum: age(?p,?a) ^ # note\n  swrlb:add(3.0e0, ?a, 1) -> Young(?p)")
    text = proof(":a a :Young .", swrl, data=":a :age 2 . :Young a owl:Class .")
    assert "(by rule sum at r.swrl:1:1)" in text
    assert "age(?p,?a) ^ swrlb:add(3.0e0, ?a, 1) -> Young(?p)" in text
    assert "same-number" not in text


def test_an_n3_rule_is_shown_as_written_and_makes_new_nodes():
    n3 = write("r.n3", turtle(':a :p "}" . {?x :p "}"} # {\n => {?x :has [ a :Toy ]} .'))
    text = proof(":a :has [ a :Toy ] .", n3)
    assert '{?x :p "}"} => {?x :has [ a :Toy ]}' in text
    assert ":a[:has -> _new]" in text


@pytest.mark.parametrize(
    "n3",
    [
        ":a :l (1) . {:a :l ?l . (?l (2)) list:append ?m} => {:a :m ?m} ."
        "{:a :m [ rdf:rest [ rdf:first ?n ] ]} => {:a :n ?n} .",
        "{((1) (2)) list:append ?m . ?m rdf:rest ?r . ?r rdf:first ?n} => {:a :n ?n} .",
        ":l rdf:first 2 ; rdf:rest () . {:l list:last ?n} => {:a :n ?n} .",
    ],
)
def test_collections_are_lists_by_two_axioms(n3):
    text = proof(":a :n 2 .", write("r.n3", LIST + turtle(n3)))
    assert "list-is-collection" in text or "collection-is-list" in text


def test_a_built_in_may_compute_an_iri():
    n3 = "@prefix log: <http://www.w3.org/2000/10/swap/log#> .\n"
    n3 += turtle("{:a log:rawType ?t} => {:a :kind ?t} .")
    assert "log:rawType(:a log:Other)" in proof(":a :kind [] .", write("r.n3", n3))


@pytest.mark.parametrize("profile", ["owl-rl", "owl-dl"])
def test_the_rewrites_for_dl_safety_and_all_different_do_not_show(profile):
    clause = "?x[ex:rival -> ?y] :- And(?x # ex:Prof ?x[owl:differentFrom -> ?y])"
    rules, goal = f"Forall ?x ?y ({clause})", "ex:a[ex:rival -> ex:b]"
    assert proof(goal, rules=rules, data=STAFF, profile=profile, dl_safe=True).splitlines()[1:] == [
        f"│  {clause}",
        "│  with ?x = ex:a, ?y = ex:b",
        "├─ ex:a[rdf:type -> ex:Prof]  (given in data.ttl)",
        "└─ ex:a[owl:differentFrom -> ex:b]  (by owl:AllDifferent)",
    ]


def test_an_rl_rule_goes_by_its_w3c_name():
    text = proof(":a a :Chair .", data=STAFF, profile="owl-rl")
    assert all(f"(by {name})" in text for name in ("cls-int1", "cls-svf1", "cax-sco"))


def test_under_owl_dl_a_step_shows_its_axiom():
    trusting = "translation", "declarations"
    text = proof(":a a :Chair .", data=STAFF, profile="owl-dl", trusting=trusting)
    assert "EquivalentClasses(:Chair ObjectIntersectionOf(:Person ObjectSomeValuesFrom(" in text
    assert "SubClassOf(:Prof :Person)" in text


def test_a_schema_goal_says_how_it_was_tried():
    data, options = STAFF + ":Person owl:disjointWith :Dept .", {"profile": "owl-dl"}
    options["trusting"] = "translation", "declarations", "trials"
    text = proof(":Chair rdfs:subClassOf :Person .", data=data, **options)
    assert "as it holds of a fresh instance" in text
    assert "[rdf:type -> :Chair]  (assumed)" in text
    text = proof(":Prof owl:disjointWith :Dept .", data=data, **options)
    assert "as the opposite leads to a contradiction" in text


def test_a_graph_with_no_prefixes_gets_short_names():
    schema = "<http://www.w3.org/2000/01/rdf-schema#subPropertyOf>"
    a, p, q = (f"<http://e.org/shop#{name}>" for name in "apq")
    graph = write("d.nt", f"{a} {p} {a} .\n{p} {schema} {q} .\n")
    lines = proof(f"{a}[{q} -> {a}]", graph, profile="rdfs").splitlines()
    assert lines[0] == "shop:a[shop:q -> shop:a]  (by rdfs7)"
    assert lines[-1] == "shop: is <http://e.org/shop#>"


def test_control_characters_do_not_reach_the_terminal():
    n3 = write("\x1b[2J.n3", turtle(':a :p "\x9b31m" . {?x :p "\x9b31m"} => {?x :q "\u202e"} .'))
    text = proof(':a :q "\u202e" .', n3)
    assert all(map(str.isprintable, text.split("\n")))
    assert r"given in \x1b[2J.n3" in text


def test_a_proof_may_be_deeper_than_the_stack():
    depth = sys.getrecursionlimit() + 100
    Path("chain.ttl").write_text(turtle("".join(f":c{n} :next :c{n + 1} ." for n in range(depth))))
    rules = "ex:at(ex:c0) Forall ?x ?y (ex:at(?y) :- And(ex:at(?x) ?x[ex:next -> ?y]))"
    explanation = Combination(document(rules), "chain.ttl").explain(f"ex:at(ex:c{depth})")
    assert len(explanation.to_json()["steps"]) == 2 * depth + 2
    assert max(map(len, str(explanation).splitlines())) < 120
    assert explanation.to_html().count("<details") == depth


def test_an_explanation_has_the_truth_of_its_verdict():
    combination = Combination(document("ex:p()"))
    assert [bool(combination.explain(goal)) for goal in ("ex:p()", "ex:q()", None)] == [1, 0, 1]
    assert str(combination.explain()) == "satisfiable"
