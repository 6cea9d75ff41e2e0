"""Python callables as built-ins."""

import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import partial
from threading import Barrier

import numpy as np
import pytest
from rdflib import BNode, Literal, Namespace, URIRef

from combination import BuiltinError, Combination, InputError, RifError, RifWarning
from rif.vocabulary import XS
from tests.support import EX, PATIENCE, document, turtle, write

ex = Namespace(EX)
DATA = turtle(":a :n 3 . :b :n 4 .")
OWN = {"functions": {ex.twice: lambda n: 2 * n}, "predicates": {ex.above: lambda a, b: a > b}}
SWRL_IN_RDF = """
:x a swrl:Variable . :n_ a swrl:Variable . :m_ a swrl:Variable .
[] a swrl:Imp ; swrl:body (
  [ a swrl:DatavaluedPropertyAtom ; swrl:propertyPredicate :n ;
    swrl:argument1 :x ; swrl:argument2 :n_ ]
  [ a swrl:BuiltinAtom ; swrl:builtin :twice ; swrl:arguments (:m_ :n_) ]
  [ a swrl:BuiltinAtom ; swrl:builtin :above ; swrl:arguments (:m_ 7) ]
) ; swrl:head (
  [ a swrl:DatavaluedPropertyAtom ; swrl:propertyPredicate :m ;
    swrl:argument1 :x ; swrl:argument2 :m_ ]
) ."""
RULES = {
    "term.rifps": document(
        "Forall ?x ?n ?m (?x[ex:m -> ?m] :- "
        "And(?x[ex:n -> ?n] ?m = External(ex:twice(?n)) External(ex:above(?m 7))))"
    ),
    "relation.rifps": document(
        "Forall ?x ?n ?m (?x[ex:m -> ?m] :- "
        "And(?x[ex:n -> ?n] External(ex:twice(?m ?n)) External(ex:above(?m 7))))"
    ),
    "text.swrl": turtle("ex:n(?x, ?n) ^ ex:twice(?m, ?n) ^ ex:above(?m, 7) -> ex:m(?x, ?m)"),
    "swrl.ttl": turtle(SWRL_IN_RDF),
    "lists.n3": turtle("{ ?x :n ?n . (?n) :twice ?m . (?m 7) :above true } => { ?x :m ?m } ."),
    "bare.n3": turtle("{ ?x :n ?n . ?n :twice ?m . ?m :above 7 } => { ?x :m ?m } ."),
}

pytestmark = pytest.mark.usefixtures("scratch")


def value_of(function, *terms):
    c = Combination(document(), functions={ex.f: function})
    ((value,),) = c.query(f"?y = External(ex:f({' '.join(terms)}))")
    return value


@pytest.mark.parametrize("profile", ["simple", "rdfs", "owl-rl", "owl-dl"])
@pytest.mark.parametrize("name", RULES)
def test_each_language_calls_them(name, profile):
    c = Combination(write(name, RULES[name]), DATA, profile=profile, **OWN)
    assert [tuple(row) for row in c.query("?x[ex:m -> ?m]")] == [(ex.b, Literal(8))]
    assert (ex.b, ex.m, Literal(8)) in c.closure()
    assert ":twice(" in str(c.explain("ex:b[ex:m -> 8]"))
    assert ":above(" in str(c.explain("ex:a[ex:m -> 6]"))


def test_they_belong_to_one_combination():
    Combination(RULES["term.rifps"], **OWN)
    with pytest.raises(InputError, match="ex:twice is no built-in"):
        Combination(RULES["term.rifps"])
    with pytest.raises(InputError, match="did you mean ex:twice"):
        Combination(RULES["term.rifps"].replace("twice", "twise"), **OWN)


def test_threads_and_nested_calls_see_their_own():
    barrier = Barrier(2)

    def times(factor, n):
        barrier.wait(PATIENCE)
        return factor * value_of(lambda: n).value

    with ThreadPoolExecutor(2) as pool:
        values = pool.map(lambda k: value_of(partial(times, k), "External(ex:f(1))"), (2, 3))
    assert list(values) == [Literal(4), Literal(9)]


@pytest.mark.parametrize(
    ("constant", "value"),
    [
        ('"a"', "a"),
        ("1.0", 1),
        ("1.50", Decimal("1.5")),
        ("1.5e0", 1.5),
        ('"-INF"^^xs:double', -math.inf),
        ('"1"^^xs:boolean', True),
        ('"YQ=="^^xs:base64Binary', b"a"),
        ('"2020-02-29"^^xs:date', date(2020, 2, 29)),
        ('"2020-01-01T24:00:00Z"^^xs:dateTime', datetime(2020, 1, 2, tzinfo=UTC)),
        ('"01:02:03.5-02:00"^^xs:time', time(1, 2, 3, 500_000, timezone(timedelta(hours=-2)))),
        ('"-P1DT0.25S"^^xs:dayTimeDuration', -timedelta(1, 0.25)),
        ('List(1 List("a"))', (1, ("a",))),
        ('"a@en"^^rdf:PlainLiteral', Literal("a", "en")),
        ('"P1M"^^xs:yearMonthDuration', Literal("P1M", datatype=XS + "yearMonthDuration")),
        ('"2020-01-01Z"^^xs:date', Literal("2020-01-01Z", datatype=XS + "date", normalize=False)),
    ],
)
def test_values_go_both_ways(constant, value):
    seen = []
    c = Combination(document(), functions={ex.f: lambda x: seen.append(x) or x})
    assert c.entails(f"{constant} = External(ex:f({constant}))")
    assert [(type(x), x) for x in seen] == [(type(value), value)]


def test_annotations_convert():
    def kinds(a: float, b: "Decimal", c: list[int], d: Literal, e: int | str = 0):
        return " ".join(type(x).__name__ for x in (a, b, c, d, e))

    assert value_of(kinds, "1", "1", "List()", "1", '"a"') == Literal(
        "float Decimal list Literal str"
    )


@pytest.mark.parametrize(
    ("result", "term"),
    [
        (np.int8(3), Literal(3)),
        (np.True_, Literal(True)),
        (ex.a, ex.a),
        (Decimal("2.0"), Literal(2)),
    ],
)
def test_other_results(result, term):
    assert value_of(lambda: result) == term


def test_an_argument_of_another_type_is_outside_the_domain():
    def is_short(text: str):
        return len(text) < 2

    c = Combination(turtle(':a :n "x" . :b :n 4 . :c :n :d .'), predicates={ex.p: is_short})
    with pytest.warns(RifWarning, match="outside the built-in's domain"):
        assert [row.x for row in c.query("And(?x[ex:n -> ?n] External(ex:p(?n)))")] == [ex.a]


def test_a_value_that_python_cannot_hold_is_a_gap():
    def is_old(day: date):
        return day.year < 1900

    c = Combination(document(), predicates={ex.p: is_old})
    assert c.entails('External(ex:p("-0044-03-15"^^xs:date))').answer == "unknown"


def test_none_is_no_value():
    own = {ex.twice: lambda n: {3: 8}.get(n)}
    c = Combination(RULES["relation.rifps"], DATA, **{**OWN, "functions": own})
    assert [row.x for row in c.query("?x[ex:m -> ?m]")] == [ex.a]


def test_iris_come_by_annotation_and_with_all_their_equals():
    def is_b(thing: URIRef):
        return thing == ex.b

    def name(thing: URIRef):
        return thing.removeprefix(EX)

    rules = document("ex:p(ex:a) ex:p(ex:c) Forall ?x (?x = ex:b :- And(ex:p(?x) ?x = ex:a))")
    c = Combination(rules, predicates={ex.q: is_b, ex.r: lambda _: True}, functions={ex.f: name})
    assert [row.x for row in c.query("And(ex:p(?x) External(ex:q(?x)))")] == [ex.a, ex.b]
    with pytest.raises(InputError, match="with the result first"):
        c.entails('"c" = External(ex:f(ex:c))')
    assert [row.n.value for row in c.query("External(ex:f(?n ex:a))")] == ["a", "b"]
    assert "ex:f(" in str(c.explain('External(ex:f("b" ex:a))'))
    with pytest.warns(RifWarning, match="annotated as URIRef"):
        assert not c.entails("External(ex:r(ex:c))")


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("r.n3", "{ ?x :n ?l . ?l :f ?m } => { ?x :m ?m } ."),
        ("r.swrl", "ex:n(?x, ?l) ^ ex:f(?m, ?l) -> ex:m(?x, ?m)"),
    ],
)
def test_a_collection_is_a_tuple(name, rule):
    def total(items: tuple):
        return sum(items)

    c = Combination(write(name, turtle(rule)), turtle(":a :n (1 2 3) ."), functions={ex.f: total})
    assert c.entails("ex:a[ex:m -> 6]")


def test_updates_and_sparql_see_them():
    c = Combination(DATA, turtle(':b :label "x" .'), **OWN)
    c.add(RULES["lists.n3"])
    c.closure()
    c.remove([(ex.b, ex.label, Literal("x"))])  # which is no reason to call ex:above on it
    assert [row.x for row in c.sparql("SELECT ?x { ?x ex:m 8 }")] == [ex.b]
    with pytest.raises(InputError, match="only rules and conditions"):
        c.sparql("ASK { FILTER(ex:above(2, 1)) }")


def test_the_prover_evaluates_them():
    pytest.importorskip("z3")
    ontology = """:n a owl:DatatypeProperty . :m a owl:DatatypeProperty .
        :A a owl:Class . :B a owl:Class . :b :n 4 ; a [ owl:unionOf (:A :B) ] ."""
    c = Combination(RULES["term.rifps"], turtle(ontology), profile="owl-dl", **OWN)
    assert c.entails("ex:b[ex:m -> 9]").answer == "not entailed"


def test_goals_and_queries_call_them():
    c = Combination(DATA, **OWN)
    assert c.entails("And(External(ex:above(2 1)) 6 = External(ex:twice(3)))")
    assert [row.m for row in c.query("External(ex:twice(?m 21))")] == [Literal(42)]


def test_a_goal_that_the_prover_gets_may_call_them():
    pytest.importorskip("z3")
    ontology = """:n a owl:DatatypeProperty . :C a owl:Class . :b :n 4 ; a [ owl:unionOf (:A :B) ] .
        :A a owl:Class ; rdfs:subClassOf :C . :B a owl:Class ; rdfs:subClassOf :C ."""
    c = Combination(turtle(ontology), profile="owl-dl", **OWN)
    goal = "Exists ?n (And(ex:b # ex:C ex:b[ex:n -> ?n] External(ex:above(?n {}))))".format
    assert [c.entails(goal(limit)).answer for limit in (3, 4)] == ["entailed", "not entailed"]


@pytest.mark.parametrize("name", RULES)
def test_a_proof_cites_them(name):
    c = Combination(write(name, RULES[name]), DATA, **OWN)
    assert "above(8 7)" in str(c.explain("ex:b[ex:m -> 8]"))


def test_a_failure_does_not_take_them_for_unknown_names():
    c = Combination(RULES["relation.rifps"], DATA, turtle(":a :abode :b ."), **OWN)
    text = str(c.explain("ex:a[ex:m -> 6]"))
    assert "ex:above" in text
    assert "abode" not in text


def test_dl_safety_leaves_their_results_free():
    rule = "Forall ?x ?y (ex:made(?y) :- And(?x[ex:n -> 3] External(ex:tag(?y 3))))"
    new = Literal("new", datatype=ex.unknown)  # which no premise names, and no guard knows
    c = Combination(document(rule), DATA, dl_safe=True, functions={ex.tag: lambda _: new})
    assert [row.y for row in c.query("ex:made(?y)")] == [new]


def test_an_n3_rule_is_safe_if_they_bind_its_variables(recwarn):
    Combination(write("r.n3", RULES["bare.n3"]), **OWN)
    assert not recwarn.list


def test_a_list_parameter_in_a_goal_takes_a_collection():
    def total(items: tuple):
        return sum(items)

    c = Combination(turtle(":a :n (1 2 3) ."), functions={ex.total: total})
    verdict = c.entails("Exists ?l (And(ex:a[ex:n -> ?l] 6 = External(ex:total(?l))))")
    assert verdict.answer == "entailed"


def test_an_impure_callable_is_one_function():
    c = Combination(DATA, functions={ex.f: lambda _: random.random()})
    assert c.entails("External(ex:f(1)) = External(ex:f(1.0))")
    assert c.query("?y = External(ex:f(1))") == c.query("?y = External(ex:f(1))")


def test_nothing_is_denied_of_arguments_that_were_not_tried():
    c = Combination(document(), predicates={ex.p: lambda n: n == 1234})
    assert c.entails("Exists ?x (External(ex:p(?x)))").answer == "unknown"


@pytest.mark.parametrize("name", RULES)
def test_an_exception_names_the_rule_and_the_arguments_and_spoils_nothing(name):
    divisors = {3: 1, 4: 0}
    own = {ex.twice: lambda n: 2 * n // divisors[n]}
    c = Combination(write(name, RULES[name]), DATA, **{**OWN, "functions": own})
    with pytest.raises(BuiltinError, match=r"twice>\(4\) raised ZeroDivisionError") as caught:
        c.closure()
    error = caught.value
    assert (error.arguments, type(error.__cause__)) == ((4,), ZeroDivisionError)
    assert str(error).startswith(f"{name}:")
    assert isinstance(error, RifError)
    divisors[4] = 1
    assert c.entails("ex:b[ex:m -> 8]")


def test_an_exception_gives_the_name_of_a_rule():
    rules = document("ex:q(1) (* ex:halve *) Forall ?x (ex:p(External(ex:f(?x))) :- ex:q(?x))")
    with pytest.raises(BuiltinError, match="when called by the rule ex:halve") as caught:
        Combination(rules, functions={ex.f: lambda _: next(iter(()))}).satisfiable()
    assert pickle.loads(pickle.dumps(caught.value)).arguments == (1,)


@pytest.mark.parametrize("result", [{}, BNode("b"), URIRef("a"), Decimal("NaN"), [None], iter(())])
def test_a_result_that_is_no_term_is_an_error(result):
    with pytest.raises(BuiltinError, match="RIF has no term"):
        value_of(lambda: result)


@pytest.mark.parametrize("result", [None, 0, "no"])
def test_a_predicate_must_say_true_or_false(result):
    with pytest.raises(BuiltinError, match="not True or False"):
        Combination(DATA, predicates={ex.p: lambda: result}).entails("External(ex:p())")


def _of_a_dict(table: dict): ...
async def _later(x): ...


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"functions": {"twice": abs}}, "not named by an IRI"),
        ({"functions": {XS + "integer": abs}}, "standard's namespace"),
        ({"functions": {ex.f: abs}, "predicates": {EX + "f": bool}}, "both"),
        ({"functions": {ex.f: lambda *, k: k}}, "needs the keyword k"),
        ({"functions": {ex.f: _of_a_dict}}, "table: dict"),
        ({"predicates": {ex.f: _later}}, "coroutine"),
    ],
)
def test_what_cannot_be_a_built_in(options, complaint):
    with pytest.raises(InputError, match=complaint):
        Combination(**options)


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        ("r.rifps", document("ex:p(External(ex:twice(1 2)))"), "takes 1 argument, not 2"),
        ("r.rifps", document("ex:p(External(ex:above(1 2)))"), "is a predicate"),
        ("r.rifps", document("ex:p(External(ex:twise(1)))"), "did you mean ex:twice"),
        ("r.n3", turtle("{ (1 2) :twice ?y } => { :a :p ?y } ."), r"write \(\?x1\)"),
        ("r.n3", turtle("{ :a :p ?y } => { ?y :twice 2 } ."), "cannot be stated or concluded"),
        ("r.swrl", turtle("ex:p(?x, ?y) ^ ex:twice(?y) -> ex:C(?x)"), "too few"),
    ],
)
@pytest.mark.filterwarnings("ignore::rif.RifWarning")
def test_calls_are_checked(name, text, complaint):
    with pytest.raises(InputError, match=complaint):
        Combination(write(name, text), **OWN)
