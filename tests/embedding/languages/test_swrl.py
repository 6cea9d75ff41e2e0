"""SWRL's two syntaxes, and their faults. What rules mean is in tests/cases/swrl.toml."""

import json
import subprocess
import sys

import pytest
from rdflib import Graph

from combination import Combination
from rif.input.source import Format, Source
from tests.support import EX, ROOT, premises, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

DATA = ':a a :P ; :age 20 ; :name "Al" . :b a :P ; :age 3 . :age rdfs:label "age in years" .'
ADULT = "ex:a rdf:type ex:Adult ."
VARIABLES = ":x a swrl:Variable . :y a swrl:Variable .\n"
ATOM = "[ a swrl:ClassAtom ; swrl:classPredicate :P ; swrl:argument1 :x ]"
HEAD = "swrl:head ( [ a swrl:ClassAtom ; swrl:classPredicate :Q ; swrl:argument1 :x ] )"
RULE = f"{VARIABLES}:r a swrl:Imp ; swrl:body ( {ATOM} ) ; {HEAD} ."


def derived(text, data=DATA, name="rules.swrl"):
    return rif("closure", write(name, text), *premises(data=data), "--new")


@pytest.mark.parametrize("name", ["rules.swrl", "rules.txt"])
@pytest.mark.parametrize(
    "text",
    [
        "P(?p) ^ age(?p, ?a) ^ swrlb:greaterThan(?a, 17) -> Adult(?p)",
        "P(?p) \u2227 age(?p, ?a) \u2227 swrlb:greaterThan(?a, 17.5) \u2192 Adult(?p)",
        "Rule: P(?p), age(?p, ?a), greaterThan(?a, 1.7e1) -> Adult(?p)",
        '# a note\nS1: ex:age(?p,?a)^swrlb:equal(?a,"20"^^xsd:int)->ex:Adult(?p).',
        f"@prefix f: <{EX}> .\nf:r1: f:age(?p, 20)\n  ->\n  <{EX}Adult>(?p)",
        f'PREFIX f: <{EX}>\n"grown up": f:name(?f:p, "Al") -> :Adult(?f:p)',
        "'age in years'(?p, ?a) ^ add(?b, ?a, -20) ^ swrlb:equal(?b, 0) -> Adult(?p)",
        "(P and age some xsd:integer[>17, <=20])(?p) -> Adult(?p)",
        r'name(?p, ?n) ^ swrlb:matches(?n, "^\w\u006C$") -> Adult(?p)',
        "age(?p, ?a) ^ swrlb:member(?a, (19, 20)) -> Adult(?p)",
        "-> Adult(a)",
        "age(?p, 99) ->\nage(?p, 20) -> Adult(?p)\nage(?p, 98) -> false",
    ],
)
def test_ways_to_write_a_rule(text, name):
    result = derived(text, name=name)
    assert (result.lines, result.err) == ([ADULT], "")


@pytest.mark.parametrize(
    ("text", "place", "said"),
    [
        ("P(?x) & Q(?x) -> R(?x)", "1:7", "join atoms with ^"),
        ("P(?x) Q(?x) -> R(?x)", "1:7", "expected ^ or ->"),
        ("P(?x) -> Q(?x) R(?x)", "1:16", "begin each rule on a new line"),
        ("P(?x) -> Q(?x", "1:14", "the end of the file"),
        ("P(?x) ^ not(Q(?x)) -> R(?x)", "1:9", "no negation"),
        ("P(?x) ->\nQ(?x)\n-> R(a)", "2:1", "end each rule with a dot"),
        ("P(?x) -> Q(?x)\nxe:P(?x) -> Q(?x)", "2:1", "[undeclared-prefix]"),
        ("between(?x, ?y, ?z) -> Q(?x)", "1:1", "3 arguments"),
        ("P(?person) -> Q(?persn)", "1:1", "did you mean ?person"),
        ("P(?x) ^ swrlb:abs(?x) -> Q(?x)", "1:1", "too few arguments"),
        ("age(?x, ?a) -> swrlb:add(?a, 1, 2)", "1:1", "move it to the body"),
        ("P(?x) ^ swrlx:makeOWLThing(?y, ?x) -> Q(?y)", "1:1", "no known built-in"),
        ('P(?x) -> age(?x, "old"^^xsd:int)', "1:1", "[ill-typed-literal]"),
        ("'age in yeas'(?x, 1) -> Q(?x)", "1:1", "did you mean 'age in years'"),
        ("(P and xsd:int)(?x) -> Q(?x)", "1:2", "mixes individuals with data values"),
        ("(" * 500 + "P" + ")" * 500 + "(?x) -> Q(?x)", "1:27", "more than 50 deep"),
    ],
    ids=lambda value: value[:30],
)
def test_faults_of_the_text(text, place, said):
    refusal = derived(text).refusal
    assert refusal.startswith(f"rules.swrl:{place}: error:")
    assert said in refusal


def test_each_faulty_rule_is_reported():
    assert derived("a:P(?x)\n  -> Q(?x)\nP(?x) -> b:Q(?x)").refusal.count("error:") == 2


def test_a_bare_name_is_found_in_any_namespace_but_not_in_two():
    other = "<http://other.org/c> a <http://other.org/Cat>"
    assert derived("Cat(?x) -> Pet(?x)", other + " .").lines == [
        "<http://other.org/c> rdf:type <http://other.org/Pet> ."
    ]
    both = other + ", <http://third.org/Cat> . :a a :P ."
    assert "[swrl-ambiguous-name]" in derived("P(?x) ^ Cat(?x) -> Pet(?x)", both).refusal


def test_a_likely_slip_is_pointed_out():
    assert "did you mean name?" in derived("names(?x, ?n) -> Named(?x)").err


@pytest.mark.parametrize(
    ("text", "format"),
    [
        (turtle(RULE), Format.TURTLE),
        (f"<{EX}a> <{EX}p> (1 2) .", Format.TURTLE),
        ('<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>', Format.RDF_XML),
        ("# nothing yet", Format.SWRL),
    ],
    ids=["Turtle", "a list", "RDF/XML", "empty"],
)
def test_a_file_named_swrl_may_be_rdf(text, format):
    assert Source.from_text(text, "a.swrl").format is format


@pytest.mark.parametrize("text", ["_p(a -> 1)", "_a[_f(1) -> 2]", "_p(1) :- _a[_b -> _c]"])
def test_the_arrows_of_rif_are_not_taken_for_swrl(text):
    assert Source.from_text(text, "a").format is Format.RIF_PS


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("[ rdf:first :atom ]", "no well-formed list"),
        ("( [ a swrl:ClassAtom ; swrl:classPredicate :P ] )", "no swrl:argument1"),
        ("( [ a swrl:ClassAtom ; swrl:classPredicate :P, :R ; swrl:argument1 :x ] )", "2 swrl:"),
        ("( [ swrl:argument1 :x ] )", "no known kind"),
        ("( [ swrl:classPredicate [ owl:onProperty :p ] ; swrl:argument1 :x ] )", "not one of OWL"),
        ('( [ swrl:propertyPredicate "p" ; swrl:argument1 :x ; swrl:argument2 :y ] )', "property"),
        ("( [ swrl:builtin :mine ; swrl:arguments ( :x ) ] )", "no known built-in"),
        ("( [ swrl:builtin swrlb:empty ; swrl:arguments _:l ] )", "holds itself"),
        ("_:ring", "no well-formed list"),
    ],
)
def test_faults_in_rdf_name_the_rule(body, said):
    rings = f"_:l rdf:first _:l ; rdf:rest rdf:nil . _:ring rdf:first {ATOM} ; rdf:rest _:ring ."
    rule = f'[] a swrl:Imp ; rdfs:label "second" ; swrl:body {body} ; {HEAD} .'
    refusal = rif("check", *premises(data=f"{RULE}\n{rule} {rings}")).refusal
    assert refusal.startswith("data.ttl:4:6: error: the rule second ")
    assert said in refusal


def test_a_clash_names_the_rule_by_its_label():
    rule = f'[] a swrl:Imp ; rdfs:label "no-P" ; swrl:body ( {ATOM} ) ; swrl:head () .'
    result = rif("satisfiable", *premises(data=f"{VARIABLES}{rule} :a a :P ."), "--json")
    assert json.loads(result.out)["clash"]["name"] == "no-P"


def test_what_is_skipped_is_said():
    off = f"{RULE} :r <http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled> false ."
    assert "the rule :r is disabled" in rif("satisfiable", *premises(data=off)).err
    assert "[swrl-query]" in derived("P(?x) -> sqwrl:select(?x)").err
    assert "[swrl-not-horn]" in derived("(age max 1)(?x) -> Q(?x)").err


def test_another_premise_can_disable_a_rule():
    off = turtle(":r <http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled> false .")
    given = [*premises(data=f"{RULE} :a a :P ."), write("off.ttl", off)]
    result = rif("entails", *given, "--ask", "ex:a # ex:Q")
    assert (result.answer, "[swrl-disabled]" in result.err) == ("not entailed", True)


def test_rules_are_found_in_imports_and_in_rdflib_graphs():
    goal = "ex:a # ex:Q"
    graph = Graph().parse(data=turtle(RULE))
    assert Combination(graph, turtle(":a a :P .")).entails(goal)
    write("variables.ttl", turtle(VARIABLES))
    write("rule.ttl", turtle(RULE.removeprefix(VARIABLES) + " <> owl:imports <variables.ttl> ."))
    main = write("main.ttl", turtle("<> owl:imports <rule.ttl> . :a a :P ."))
    assert rif("entails", main, "--profile", "owl-rl", "--ask", goal).answer == "entailed"
    write("rules.swrl", "P(?x) -> Q(?x)")
    importer = write("main.rifps", "Document(Import(<rules.swrl>))")
    assert rif("entails", importer, main, "--ask", goal).answer == "entailed"


def test_a_plain_graph_loads_no_code_for_swrl():
    script = (
        "import sys; from combination import Combination;"
        "assert Combination('examples/ages.ttl', profile='owl-rl').satisfiable();"
        "assert not [name for name in sys.modules if 'swrl' in name]"
    )
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_the_family_of_mei_and_boley(shared):
    given = shared / "suites/wild/swrl/family.swrl.owl", shared / "cases/family-extra.n3"
    result = rif("closure", *given, "--profile", "owl-rl")
    properties = [line.split()[1].rpartition("#")[2] for line in result.lines]
    counts = [
        properties.count(f"has{name}>") for name in ("Parent", "Uncle", "Niece", "Descendent")
    ]
    assert counts == [24, 4, 6, 54]
    assert result.err.count("[swrl-query]") == 2


def test_the_time_ontology_orders_two_intervals(shared):
    data = """@prefix t: <http://www.w3.org/2006/time#> .
    :a t:hasBeginning :a1 ; t:hasEnd :a2 . :b t:hasBeginning :b1 ; t:hasEnd :b2 .
    :a1 t:before :b1 . :b1 t:before :a2 . :a2 t:before :b2 ."""
    given = shared / "suites/wild/swrl/time-with-swrl.ttl", *premises(data=data)
    goal = "ex:a[<http://www.w3.org/2006/time#intervalOverlaps> -> ex:b]"
    assert rif("entails", *given, "--ask", goal).answer == "entailed"
