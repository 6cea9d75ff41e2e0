"""`rif entails` and `rif satisfiable`: what they print, their goals and their budgets."""

import json

import pytest

from tests import clock
from tests.support import EX, ask, document, premises, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

ONE_AGE = "(* ex:oneAge *) Forall ?x ?m ?n (?m = ?n :- And(?x[ex:age -> ?m] ?x[ex:age -> ?n]))"
COUNTING = "ex:n(0)\nForall ?x (ex:n(External(func:numeric-add(?x 1))) :- ex:n(?x))"
CUBE = "Forall ?x ?y ?z (ex:t(?x ?y ?z) :- And(?x # ex:C ?y # ex:C ?z # ex:C))"


def gaps(result):
    assert result.code == 3
    return json.loads(result.out)["gaps"]


def test_a_plain_verdict_is_all_that_is_printed():
    assert ask("ex:p(1)", rules="ex:p(1)") == (0, "entailed\n", "")
    assert ask("ex:p(2)", rules="ex:p(1)") == (1, "not entailed\n", "")
    assert rif("satisfiable", "rules.rifps") == (0, "satisfiable\n", "")


def test_a_clash_names_its_rule_and_facts():
    result = rif("satisfiable", *premises(ONE_AGE, ":a :age 1, 2 ."))
    assert (result.answer, result.err) == ("unsatisfiable", "")
    for part in ("ex:oneAge", "rules.rifps:2:", "ex:a[ex:age -> 1]", "ex:a[ex:age -> 2]", "1 = 2"):
        assert part in result.out


def test_an_entailment_that_rests_on_a_clash_says_so():
    result = ask("ex:anything()", rules="1 = 2")
    assert result.answer == "entailed"
    assert "the premises have no model" in result.out


def test_verdicts_as_json():
    plain = ask("ex:p(2)", "--json", rules="ex:p(1)")
    assert plain.code == 1
    assert json.loads(plain.out) == {
        "answer": "not entailed",
        "reason": None,
        "clash": None,
        "gaps": [],
    }
    found = json.loads(rif("satisfiable", *premises(ONE_AGE, ":a :age 1, 2 ."), "--json").out)
    clash = found["clash"]
    assert (found["answer"], clash["name"]) == ("unsatisfiable", "ex:oneAge")
    assert (clash["file"], clash["line"], sorted(clash["unequal"])) == (
        "rules.rifps",
        2,
        ["1", "2"],
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("goal.rifps", "ex:a[ex:p -> 1]"),
        ("goal.rifps", f"Prefix(my <{EX}>) my:a[my:p -> 1]"),
        ("goal.nt", f"<{EX}a> <{EX}p> _:x .\n"),
        ("goal.jsonld", json.dumps({"@id": EX + "a", EX + "p": 1})),
        ("goal.ttl", turtle(":a :p 1.0 .")),
    ],
)
def test_a_goal_is_a_condition_or_a_graph(name, text):
    given = premises(data=":a :p 1 .")
    assert rif("entails", *given, "--goal", write(name, text)).answer == "entailed"
    assert rif("entails", *given, "--goal", "-", stdin=text).answer == "entailed"
    assert rif("entails", *premises(data=":b :p 1 ."), "--goal", name).answer == "not entailed"


def test_a_goal_in_xml():
    write("goal.rifps", f"Exists ?x (<{EX}a>[<{EX}p> -> ?x])")
    assert rif("convert", "goal.rifps", "--to", "xml", "-o", "goal.rif").code == 0
    assert rif("entails", *premises(data=":a :p 1 ."), "--goal", "goal.rif").answer == "entailed"


def test_a_goal_uses_the_first_declaration_of_a_prefix_unless_it_has_its_own():
    write("one.ttl", "@prefix my: <urn:one:> . my:a my:p 1 .")
    write("two.ttl", "@prefix my: <urn:two:> . my:a my:p 2 .")

    def answer(goal):
        return rif("entails", "one.ttl", "two.ttl", "--ask", goal).answer

    assert answer("my:a[my:p -> 1]") == "entailed"
    assert answer("my:a[my:p -> 2]") == "not entailed"
    assert answer("Prefix(my <urn:two:>) my:a[my:p -> 2]") == "entailed"


def test_the_standard_prefixes_need_no_declaration():
    goal = (
        'And(rif:a = rif:a owl:b = owl:b rdf:c = rdf:c rdfs:d = rdfs:d "1"^^xs:int = "1"^^xsd:int'
    )
    goal += " External(pred:numeric-equal(2 External(func:numeric-add(1 1)))))"
    assert rif("entails", write("empty.nt", ""), "--ask", goal).answer == "entailed"


def test_relative_iris_in_a_question_resolve_as_in_the_first_premise():
    write("deep/data.ttl", "<a> <p> <#b> .")
    write("based.rifps", f"Document(Base(<{EX}>) Group(<q>(<a>)))")
    assert rif("entails", "deep/data.ttl", "based.rifps", "--ask", "<a>[<p> -> <#b>]").code == 0
    assert rif("entails", "based.rifps", "deep/data.ttl", "--ask", "<q>(<a>)").code == 0
    assert rif("entails", "based.rifps", "--ask", f"<{EX}q>(<{EX}a>)").code == 0


@pytest.mark.parametrize(
    ("goal", "said"),
    [
        ("ex:p(?x)", "--ask:1:6: error: the variable ?x is not declared"),
        ("exx:p(1)", "[undeclared-prefix]"),
        ("ex:p(1", "--ask:1:"),
        ("", "[not-a-condition]"),
        ("ex:q(1) :- ex:p(1)", "[not-a-condition]"),
        ('ex:p("one"^^xsd:integer)', "[ill-typed-literal]"),
    ],
)
def test_a_bad_goal_is_refused(goal, said):
    assert said in ask(goal, rules="ex:p(1)").refusal


@pytest.mark.parametrize("text", [document("ex:a[ex:p -> 1]"), turtle(":a :p 1 .")])
def test_a_premise_from_standard_input(text):
    assert rif("entails", "-", "--ask", "ex:a[ex:p -> 1]", stdin=text).answer == "entailed"


def test_a_warning_goes_beside_the_verdict():
    rules = 'ex:p("a") Forall ?x (ex:q(?x) :- And(ex:p(?x) External(pred:numeric-equal(?x 1))))'
    result = ask('ex:q("a")', rules=rules)
    assert result[:2] == (1, "not entailed\n")
    assert result.err.startswith("rules.rifps:2:11: warning:")
    assert result.err.count("[outside-domain]") == 1


@pytest.mark.parametrize(("option", "value"), [("--timeout", "0.2"), ("--max-facts", "50")])
def test_a_budget_names_the_busy_rule_and_its_option(option, value):
    result = ask("ex:n(-1)", option, value, rules=COUNTING)
    assert result.answer == "unknown"
    assert result.out.startswith("unknown: rules.rifps:3:1: stopped at")
    assert f"raise it with {option}" in result.out


@pytest.mark.usefixtures("growing_memory")
def test_the_memory_budget(monkeypatch):
    monkeypatch.setattr("rif.reasoning.strategies._TURN", 0)  # it is checked between turns
    data = "\n".join(f":n{n} a :C ." for n in range(300))
    result = rif("closure", *premises(CUBE, data), "--count", "--max-memory", "1M")
    assert result.code == 3
    assert "raise it with --max-memory" in result.err


@pytest.mark.parametrize("seconds", [0.25, 1])
def test_a_run_stops_soon_after_its_time_limit(seconds):
    started = clock.now()
    assert ask("ex:n(-1)", "--timeout", seconds, rules=COUNTING).answer == "unknown"
    assert seconds < clock.now() - started < seconds + 0.1


def test_an_endless_run_stops_under_the_default_budget(monkeypatch):
    monkeypatch.setattr("rif.reasoning.budget.DEFAULT_SECONDS", 1)
    assert [gap["code"] for gap in gaps(ask("ex:n(-1)", "--json", rules=COUNTING))] == ["budget"]


def test_a_run_that_must_end_has_no_default_time_limit(monkeypatch):
    monkeypatch.setattr("rif.reasoning.budget.DEFAULT_SECONDS", 0)
    assert ask(":a a :D .", "--profile", "rdfs", data=":a a :C .").answer == "not entailed"


@pytest.mark.parametrize(
    ("code", "goal", "rules", "options"),
    [
        ("unnamed", "Exists ?x (External(pred:numeric-greater-than(?x 1)))", "", []),
        ("undetermined", "List(1) = External(func:distinct-values(List(1 ex:b)))", "", []),
        ("datatypes", "ex:p()", "ex:p() :- External(pred:is-list(1))", ["--datatypes", "none"]),
        (
            "cases",
            "Exists ?x (And(?x # ex:C ex:p(?x)))",
            'ex:p("0"^^xsd:boolean) ex:p("1"^^xsd:boolean) _b # ex:C _b # xsd:boolean',
            ["--profile", "d"],
        ),
    ],
)
@pytest.mark.usefixtures("without_prover")
def test_unknown_gives_its_reason(code, goal, rules, options):
    assert code in [gap["code"] for gap in gaps(ask(goal, "--json", *options, rules=rules))]


@pytest.mark.parametrize(
    "profile",
    [
        "simple",
        "rdf",
        "rdfs",
    ],
)
def test_a_narrow_question_does_not_pay_for_the_closure(profile):
    """The chain's closure has two million triples."""
    data = "\n".join(f":n{n} :next :n{n + 1} ." for n in range(2000))
    rules = """
        Forall ?x ?y (?x[ex:before -> ?y] :- ?x[ex:next -> ?y])
        Forall ?x ?y ?z (?x[ex:before -> ?z] :- And(?x[ex:before -> ?y] ?y[ex:next -> ?z]))"""
    given = [*premises(rules, data), "--max-facts", "20000", "--profile", profile]
    assert rif("closure", *given, "--count").code == 3
    for goal, answer in [("n1999", "entailed"), ("n0", "not entailed")]:
        assert rif("entails", *given, "--ask", f"ex:n1950[ex:before -> ex:{goal}]").answer == answer
    assert rif("query", *given, "--ask", "ex:n1950[ex:before -> ?y]", "--count")[:2] == (0, "50\n")


@pytest.mark.parametrize(("others", "warnings"), [("", 0), ("ex:p(ex:b)", 1)])
def test_no_warning_of_a_call_that_an_equality_has_mended(others, warnings):
    rules = f"""ex:p(ex:a) {others} ex:s(ex:a) Forall ?x (?x = 1 :- ex:s(?x))
        Forall ?x (ex:q(External(func:numeric-add(?x 1))) :- ex:p(?x))"""
    result = rif("query", *premises(rules), "--ask", "ex:q(2)")
    assert result.lines == ["yes"]
    assert "ex:a" not in result.err.partition("\n")[0]
    assert result.err.count("[outside-domain]") == warnings


def test_a_result_that_is_too_large_ends_the_recursion():
    rules = "ex:p(2) Forall ?x (ex:p(External(func:numeric-multiply(?x ?x))) :- ex:p(?x))"
    result = rif("closure", *premises(rules), "--count", "--json", "--max-facts", "1000")
    assert [gap["code"] for gap in gaps(result)] == ["too-large"]
    assert "outside-domain" not in result.err
