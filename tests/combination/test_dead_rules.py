"""A rule fires as its author meant, or a warning says why it cannot."""

import pytest

from combination import Combination
from tests.support import EX, premises, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

DATA = ':a a :P ; :n 7 ; :name "Al" ; :knows :b ; rdfs:label "A" . :P rdfs:subClassOf :R .'
FIRED = "ex:a rdf:type ex:Q ."
SWAP = "www.w3.org/2000/10/swap"


def swrl(rules):
    return write("rules.swrl", f"@prefix : <{EX}> .\n{rules}\n")


def n3(body):
    prefixes = "".join(f"@prefix {p}: <http://{SWAP}/{p}#> . " for p in ("math", "string", "log"))
    return write("rules.n3", turtle(f"{prefixes}{{ {body} }} => {{ ?x a :Q }} ."))


def bld(body, more=""):
    return premises(f"Forall ?x ?n (?x # ex:Q :- And({body})) {more}")[0]


def in_rdf(*atoms):
    head = "[ a swrl:ClassAtom ; swrl:classPredicate :Q ; swrl:argument1 :x ]"
    body = " ".join(f"[ {atom} ]" for atom in atoms)
    rule = f":x a swrl:Variable . [] a swrl:Imp ; swrl:body ({body}) ; swrl:head ({head}) ."
    return write("rules.ttl", turtle(rule))


def link(key, value, kind="Datavalued"):
    arguments = f"swrl:argument1 :x ; swrl:argument2 {value}"
    return f"a swrl:{kind}PropertyAtom ; swrl:propertyPredicate {key} ; {arguments}"


def call(name, arguments):
    return f"a swrl:BuiltinAtom ; swrl:builtin swrlb:{name} ; swrl:arguments ({arguments})"


def closure(rules, *options, data=DATA):
    return rif("closure", rules, *premises(data=data), "--new", *options)


@pytest.mark.parametrize(
    "body",
    [
        "n(?x, ?n), lessThan(?n, 50)",
        "n(?x, ?n), equal(?n, 7)",
        "n(?x, ?n), abs(?m, ?n), greaterThanOrEqual(?m, 7)",
        'name(?x, ?s), startsWith(?s, "A"), contains(?s, "l"), stringLength(2, ?s)',
        "n(?x, ?n), member(?n, (6, 7))",
    ],
)
def test_a_bare_builtin_under_a_default_prefix(body):
    result = closure(swrl(f"{body} -> Q(?x)"))
    assert (result.lines, result.err) == ([FIRED], "")


def test_a_bare_thing_under_a_default_prefix():
    assert FIRED in closure(swrl("Thing(?x) -> Q(?x)"), "--profile", "owl-dl").lines
    assert FIRED in closure(swrl("P(?x) -> Thing(?x)\nThing(?x) -> Q(?x)")).lines


@pytest.mark.parametrize(
    ("rules", "data", "others"),
    [
        ("lessThan(?x, ?y) -> Q(?x)", ":a :lessThan :b .", None),
        ("knows(?x, ?y) -> lessThan(?x, ?y)\nlessThan(?x, ?y) -> Q(?x)", DATA, None),
        ("lessThan(?x, ?y) -> Q(?x)", DATA, "ex:a[ex:lessThan -> ex:b]"),
    ],
)
def test_the_premises_own_name_is_no_builtin(rules, data, others):
    result = closure(swrl(rules), *premises(others), data=data)
    assert (FIRED in result.lines, result.err) == (True, "")


def test_a_name_that_another_text_concludes_is_no_builtin():
    other = write("other.swrl", f"@prefix : <{EX}> .\nknows(?x, ?y) -> lessThan(?x, ?y)")
    assert FIRED in closure(swrl("lessThan(?x, ?y) -> Q(?x)"), other).lines


def test_data_that_is_added_later_can_claim_a_name():
    combination = Combination(swrl("p(?x, ?y), p(?x, ?z), lessThan(?y, ?z) -> Q(?x)"))
    combination.add(turtle(":b :p 1, 2 ."))
    assert combination.entails(turtle(":b a :Q ."))
    combination.add(turtle(":a :p :c, :d . :c :lessThan :d ."))
    assert combination.entails(turtle(":a a :Q ."))


@pytest.mark.parametrize("profile", ["simple", "owl-dl"])
@pytest.mark.parametrize(
    "rules",
    [
        lambda: in_rdf(link(":n", ":v")),
        lambda: in_rdf(link(":n", ":v"), call("lessThan", ":v 8")),
        lambda: in_rdf(link(":n", ":v"), call("add", ":w :v 1"), call("equal", ":w 8")),
        lambda: swrl("n(?x, v) ^ lessThan(v, 8) -> Q(?x)"),
    ],
)
def test_an_iri_that_can_only_be_a_variable(rules, profile):
    result = closure(rules(), "--profile", profile)
    assert FIRED in result.lines
    assert "v where only a data value can stand" in result.err
    assert "[dead-rule]" not in result.err


@pytest.mark.parametrize(("value", "lines"), [(":b", [FIRED]), (":P", [])])
def test_an_iri_stays_where_the_property_has_individuals(value, lines):
    result = closure(in_rdf(link(":knows", value)))
    assert (result.lines, result.err) == (lines, "")


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        (lambda: bld("?x[ex:n -> ?n] swrlb:lessThan(?n 9)"), "not computed"),
        (lambda: bld("?x[ex:n -> ?n] 7 = swrlb:abs(?n)"), "equals no value"),
        (lambda: bld('?x[ex:n -> ?n] External(pred:numeric-equal(?n "7"))'), 'cannot take "7"'),
        (lambda: bld("?x[ex:n -> ?n] External(pred:numeric-equal(?n ex:b))"), "as argument 2"),
        (lambda: bld("ex:P(?x)"), "write ?x # ex:P"),
        (lambda: bld("ex:n(?x ?n)"), "write ?x[ex:n -> ?n]"),
        (lambda: bld("ex:s(nme -> ?x)", "ex:s(name -> ex:a)"), "just these names"),
        (lambda: bld("?x # ?n ?n ## ex:R"), "rdfs:subClassOf does not imply"),
        (lambda: n3("?x :n ?n . ?n swrlb:lessThan 9"), "not computed"),
        (
            lambda: n3(f"?x :n ?n . ?n <https://{SWAP}/math#lessThan> 9"),
            f"not <http://{SWAP}/math#",
        ),
        (lambda: n3(f"?x :n ?n . (?n 1) <http://{SWAP}/math/sum> 8"), "math#sum>"),
        (lambda: n3(f"?x :n ?n . (?n 1) <http://{SWAP}/mathsum> 8"), "math#sum>"),
        (lambda: n3("?x <https://www.w3.org/1999/02/22-rdf-syntax-ns#type> :P"), "ns#type>"),
        (lambda: n3("?x :n ?n . ?n math:lessThan :limit"), "as argument 2"),
        (lambda: n3("?x :n ?n . ?n = 7"), "log:equalTo"),
        (lambda: n3('?x a "P"'), "stands as a class"),
        (lambda: n3('?x "n" 7'), "stands as a property"),
        (lambda: swrl("n(?x, ?n) ^ :lessThan(?n, 9) -> Q(?x)"), "check its namespace"),
        (lambda: swrl("n(?x, ?n) ^ lessThen(?n, 9) -> Q(?x)"), "did you mean swrlb:lessThan?"),
        (lambda: swrl("n(?x, ?n) ^ integer(?n) -> Q(?x)"), "did you mean xsd:integer?"),
        (lambda: swrl('n(?x, ?n) ^ add("8", ?n, 1) -> Q(?x)'), "as argument 1"),
        (lambda: swrl('n(?x, ?n) ^ equal(?n, "7") -> Q(?x)'), "[lookalike]"),
        (lambda: swrl('n(?x, ?n) ^ lessThan(?n, "9"^^:int) -> Q(?x)'), "are not known"),
        (lambda: swrl('P(?x) ^ P("Al") -> Q(?x)'), "stands as a subject"),
        (lambda: swrl("n(?x) -> Q(?x)"), "a property takes two arguments"),
        (lambda: swrl("P(?x, ?y) -> Q(?x)"), "a class takes one argument"),
        (lambda: swrl("P(x) -> Q(x)"), "write ?x"),
        (lambda: in_rdf(link("swrlb:lessThan", "9")), "swrl:BuiltinAtom"),
        (lambda: in_rdf(link(":n", "7"), call("lessThan", ":v 9")), "as argument 1"),
        (
            lambda: in_rdf(link(":knows", ":y", "Individual"), link(":likes", ":y", "Individual")),
            "y a swrl:Variable",
        ),
    ],
)
def test_a_rule_that_cannot_fire_is_pointed_out(rules, said):
    result = closure(rules())
    assert FIRED not in result.lines
    assert said in result.err


@pytest.mark.parametrize(
    ("data", "others"),
    [
        (":v a owl:NamedIndividual .", None),
        (":v a :P .", None),
        (":b :knows :v .", None),
        ("", "ex:v = 8"),
        ("", "ex:b[ex:n -> ex:v]"),
    ],
)
def test_an_individual_of_the_premises_is_no_variable(data, others):
    result = closure(in_rdf(link(":n", ":v")), *premises(others), data=DATA + data)
    assert FIRED not in result.lines
    assert "the premises use it as an individual" in result.err


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("later", [":b :n :v .", ":b :n :c .", ":v a :P ."])
def test_data_that_is_added_later_decides_what_is_a_variable(later):
    combination = Combination(swrl("n(?x, v) -> Q(?x) ^ m(?x, v)"), turtle(":a a :P ."))
    goal = turtle(":a a :Q .")
    assert not combination.entails(goal)
    combination.add(turtle(":a :n 7 ."))
    assert combination.entails(goal)
    combination.add(turtle(later))
    assert not combination.entails(goal)


def test_a_variable_may_have_the_name_of_a_property():
    assert FIRED in closure(swrl("n(?x, n) ^ lessThan(n, 8) -> Q(?x)")).lines


def test_a_name_that_is_given_an_individual_is_no_builtin():
    result = closure(swrl("P(?x) ^ endsWith(?x, ?y) -> Q(?y)"))
    assert (result.code, result.lines) == (0, [])


def test_a_property_that_hides_a_builtin_is_pointed_out():
    data = DATA + ":a :contains :b ."
    hidden = swrl('name(?x, ?s) ^ contains(?s, "A") -> Q(?x)')
    assert "write swrlb:contains" in closure(hidden, data=data).err
    assert closure(swrl("knows(?x, ?y) ^ contains(?y, ?z) -> Q(?x)"), data=data).err == ""


def test_annotations_are_not_seen_under_owl_dl():
    rules = swrl("rdfs:label(?x, ?l) -> Q(?x)")
    assert "--profile owl-dl-annotation" in closure(rules, "--profile", "owl-dl").err
    assert "[dead-rule]" not in closure(rules, "--profile", "owl-dl-annotation").err


@pytest.mark.parametrize(
    ("rules", "options"),
    [
        (lambda: bld("?x # ex:NoDataYet ex:neither(?x ?n)"), []),
        (lambda: bld("ex:P(?x) ex:n(?x ?n)"), ["--profile", "owl-dl"]),
        (lambda: bld("?x[ex:n -> ?n] External(pred:numeric-equal(?n ex:k))", "ex:k = 7"), []),
        (lambda: bld('?x # ex:P "Al" # ex:S', '"Al" # ex:S'), []),
        (lambda: bld("?x # ex:P 7 # xsd:integer"), ["--profile", "d"]),
        (lambda: bld("?x[ex:lessThan -> ?n]", "ex:a[ex:lessThan -> 1]"), []),
        (lambda: n3('?x :n ?n . ?n math:lessThan "9" . :b string:contains "b"'), []),
        (lambda: n3("?x :n ?n . ?x log:notEqualTo :b"), []),
        (lambda: swrl("P(a) ^ knows(a, b) -> Q(a)"), []),
        (lambda: n3("?x <http://www.w3.org/2006/time#year> ?n"), []),
        (lambda: n3("?x <http://www.w3.org/2004/02/skos/core#member> ?n"), []),
        (lambda: n3("?x <http://www.w3.org/ns/shacl#lessThan> ?n"), []),
    ],
)
def test_a_rule_that_may_fire_is_left_alone(rules, options):
    assert "[dead-rule]" not in closure(rules(), *options).err


def test_check_takes_the_files_together():
    rules = bld("?x[ex:lessThan -> ?n]")
    assert "rules.rifps:2:" in rif("check", rules).err
    assert rif("check", rules, *premises(data=":a :lessThan :b .")).err == ""


def test_published_rules_raise_no_alarm(shared):
    names = "swrl/family.swrl.owl", "swrl/time-with-swrl.ttl", "n3/gedcom-relations.n3"
    for name in names:
        result = rif("check", shared / "suites/wild" / name)
        assert result.code == 0
        assert "[dead-rule]" not in result.err
        assert "[swrl-undeclared-variable]" not in result.err
