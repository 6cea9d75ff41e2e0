"""Rules and regimes. A job is slow to run, so each holds many cases."""

import os
import warnings
from itertools import count

import pytest

from combination import Combination, Incomplete, InputError, Unsatisfiable
from combination.spark import tuning
from combination.spark.schema import Schema
from embedding.regimes.collections import uses_of_lists
from rif import model
from rif.builtins import STANDARD
from rif.rewriting import replace_constants
from rif.syntax import write as text_of
from rif.vocabulary import RIF_IRI
from tests.random_programs import EX, generate
from tests.spark.comparing import ntriples, on_spark, same_closure
from tests.support import premises, shortened, turtle, write

SEEDS = range(int(os.environ.get("SPARK_SEEDS", 1)))

GO = ":go :go :go ."
BUILT_INS = """
Forall ?x ?a (?x[ex:next -> External(func:numeric-add(?a 1))] :- ?x[ex:age -> ?a])
Forall ?x ?a (?x # ex:Adult :- And(?x[ex:age -> ?a] External(pred:numeric-greater-than(?a 17))))
Forall ?x ?y ?a (?x[ex:justBefore -> ?y] :- And(
  ?x[ex:age -> ?a] ?y[ex:age -> External(func:numeric-add(?a 1))]))
Forall ?x ?n (?x[ex:greeting -> External(func:concat("hi\\t" ?n))] :- ?x[ex:name -> ?n])
Forall ?x ?s (?x[ex:iri -> ?s] :- And(?x # ex:Adult External(pred:iri-string(?x ?s))))
Forall ?x ?s ?y (?x[ex:sees -> ?y] :- And(?x[ex:link -> ?s] External(pred:iri-string(?y ?s))))
Forall ?x ?d (?x[ex:year -> External(func:year-from-date(?d))] :- ?x[ex:born -> ?d])
Forall ?x ?v (?x[ex:text -> ?v] :- And(?x[ex:any -> ?v] External(pred:is-literal-string(?v))))
Forall ?x ?a (ex:wide(?x ?a ?a ?x _mine) :- ?x[ex:age -> ?a])
Forall ?x ?a ?m (?x[ex:copy -> ?a  ex:local -> ?m] :- ex:wide(?x ?a ?a ?x ?m))
ex:ann[ex:sum -> External(func:numeric-multiply(6 7))]
"""
PEOPLE = """
:ann :age "017"^^xsd:byte ; :name "Ann \\"é\\"" ; :born "2001-02-03"^^xsd:date .
:bob :age 18.0, "018"^^xsd:int ; :name "Bob"@en ;
  :link "http://www.w3.org/1999/02/22-rdf-syntax-ns#_7" .
:cat :age 19, "+19"^^xsd:long ; :any "a", "b"^^xsd:token, 1e0, "x"^^xsd:integer, "y"^^:unknown .
_:dan :age "old" .
"""
ONTOLOGY = """
:knows rdfs:domain :Person ; rdfs:range :Person ; rdfs:subPropertyOf :meets ;
  a owl:SymmetricProperty .
:kind rdfs:subPropertyOf rdf:type . :below rdfs:subPropertyOf rdfs:subClassOf .
:Person :below :Agent . :Robot :below :Agent . :r2 :kind :Robot .
:partOf a owl:TransitiveProperty ; owl:inverseOf :hasPart . :a :partOf :b . :b :partOf :c .
:mother a owl:FunctionalProperty . :ann :mother :eve, :eva ; :knows :bob . :eve :name "Eve" .
:acquainted owl:sameAs :knows . :eva :acquainted [ rdf:_2 "two" ] .
:Evite owl:hasValue :eve ; owl:onProperty :mother .
:Social owl:someValuesFrom :Agent ; owl:onProperty :meets .
"""


def test_durations_and_years_in_n3(spark):
    rules = """
    @prefix func: <http://www.w3.org/2007/rif-builtin-function#> .
    @prefix math: <http://www.w3.org/2000/10/swap/math#> .
    { ?x :on ?d ; :term ?t . (?d ?t) math:sum ?e } => { ?x :until ?e } .
    { ?x :on ?d . (?d) func:year-from-date ?y } => { ?x a :Dated } .
    { ?x :year ?y . ?y math:lessThan "2000"^^xsd:gYear } => { ?x a :Old } ."""
    data = """
    :a :on "2030-01-31"^^xsd:date ; :term "P1M1D"^^xsd:duration ; :year "1999"^^xsd:gYear .
    :b :on "2030-01-31T00:00:00"^^xsd:dateTime ; :year "2001"^^xsd:gYear ."""
    _, lines = same_closure(write("rules.n3", turtle(rules)), ntriples(data), "--new")
    assert set(map(shortened, lines)) == {
        'ex:a ex:until "2030-03-01"^^xsd:date .',
        "ex:a rdf:type ex:Dated .",
        "ex:a rdf:type ex:Old .",
    }


def test_built_ins_and_spellings(spark):
    files = *premises(BUILT_INS), ntriples(PEOPLE)
    result, lines = same_closure(*files, "--profile", "rdfs", by_value=True)
    assert 'ex:ann ex:next "018"^^xsd:int .' in map(shortened, lines)
    assert "rules.rifps:3:1: warning" in result.err
    assert "[outside-domain]" in result.err


@pytest.mark.parametrize("profile", ["rdf", "rdfs", "pd-star"])
def test_an_ontology_with_what_holds_of_every_graph(spark, profile):
    same_closure(ntriples(ONTOLOGY), "--profile", profile, "--all")


def test_owl_rl_with_lists_and_equal_vocabulary(spark):
    more = """
    :uncle owl:propertyChainAxiom (:mother :brother) . :eva :brother :ulf .
    :Person owl:hasKey (:id) . :bob :id 7 . :rob a :Person ; :id 7.0 .
    [] a owl:AllDifferent ; owl:members (:ann :bob _:x) .
    :alpha owl:sameAs rdfs:subClassOf . :Agent :alpha :Being . :seven owl:sameAs 7 .
    """
    rules = """
    Forall ?x ?y (?x[ex:other -> ?y] :- And(?x[ex:knows -> ?y] ?x[owl:differentFrom -> ?y]))
    Forall ?x ?s (?x[ex:called -> ?s] :- And(?x[ex:id -> 7] External(pred:iri-string(?x ?s))))
    """
    files = *premises(rules), ntriples(ONTOLOGY + more)
    _, lines = same_closure(*files, "--profile", "owl-rl", by_value=True)
    assert {"ex:ann ex:other ex:rob .", "ex:r2 rdf:type ex:Being ."} <= {*map(shortened, lines)}


def test_the_ways_for_large_tables(spark, as_if_large, monkeypatch):
    monkeypatch.setattr(tuning, "SCHEMA_FACTS", 2)
    rules = """
    Forall ?x ?y (?x = ?y :- ?x[ex:same -> ?y])
    Forall ?x ?c ?d (?x # ?d :- And(?x # ?c ?c[rdfs:subClassOf -> ?d]))
    """
    chain = " ".join(f":n{n} :same :n{n + 1} ." for n in range(12))
    classes = ":n3 a :A . :A rdfs:subClassOf :B . :B rdfs:subClassOf :C, :D . :x :same :y ."
    same_closure(*premises(rules), ntriples(chain + classes), "--new")


def test_n3_and_swrl(spark):
    n3 = """@prefix : <http://example.org/> . @prefix math: <http://www.w3.org/2000/10/swap/math#> .
    { ?x :age ?a . (?a 2) math:product ?b . ?b math:greaterThan 35 } => { ?x :double ?b } ."""
    swrl = """@prefix ex: <http://example.org/> .
    ex:double(?x, ?d) ^ swrlb:subtract(?e, ?d, 1) -> ex:odd(?x, ?e)"""
    files = write("rules.n3", n3), write("rules.swrl", swrl), ntriples(":a :age 17 . :b :age 18 .")
    _, lines = same_closure(*files, "--new")
    assert 'ex:b ex:odd "35"^^xsd:integer .' in map(shortened, lines)


def own_names(rule, number):
    def renamed(const):
        is_own = const.lexical.startswith(EX)
        return model.Const(f"{const.lexical}{number}", const.symspace) if is_own else const

    return replace_constants(rule, renamed)


def shown(rules):
    """Rules that make triples of the atoms, so that a closure shows them."""
    atoms = (node for rule in rules for node in model.walk(rule) if isinstance(node, model.Atom))
    for op, arity, names in {(a.op, len(a.args), a.names): None for a in atoms}:
        if op.lexical.startswith(EX):
            args = tuple(model.Var(f"x{place}") for place in range(arity))
            keys = (model.Const(f"{op.lexical}-{place}", op.symspace) for place in range(arity))
            head = model.Frame(op, ((op, op), *zip(keys, args, strict=True)))
            clause = model.Implies(head, model.Atom(op, args, names))
            yield model.Forall(args, clause) if args else clause


def is_fit(rules):
    """Whether the local engine closes them in full, with no list and no call outside its domain."""
    if any(any(uses_of_lists(rule, STANDARD)) for rule in rules):
        return False
    with warnings.catch_warnings(action="error"):
        try:
            document = model.Document(group=model.Group(tuple(rules)))
            Combination(document, turtle(GO), max_facts=3000).closure()
        except (Incomplete, InputError, Unsatisfiable, Warning):
            return False
    return True


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("family", ["datalog", "equality", "builtins", "unsafe"])
def test_random_programs(spark, monkeypatch, family, seed):
    """Several at once, each with IRIs of its own. With no schema, Spark joins all their atoms."""
    if seed % 2 == 0:
        monkeypatch.setattr("combination.spark.closing.choose_schema", lambda *_: Schema())
    rules, numbers = [], count(1000 * seed)
    for _ in range(2 if family == "unsafe" else 4):
        while not is_fit(more := [*rules, *own_rules(family, next(numbers))]):
            pass
        rules = more
    write("rules.rifps", text_of(model.Document(group=model.Group(tuple(rules))), "ps"))
    _, lines = same_closure("rules.rifps", ntriples(GO), "--all", by_value=True)
    assert len(lines) > 5


def own_rules(family, number):
    rules = [own_names(rule, number) for rule in generate(family, number).rules]
    return [*map(waiting_for_the_data, rules), *shown(rules)]


def waiting_for_the_data(rule):
    """A fact comes to need a triple of the data, or the driver would do all the work."""
    if isinstance(rule, model.Forall | model.Implies):
        return rule
    go, one = model.Const(EX + "go", RIF_IRI), model.Var("one")
    body = model.Frame(one, ((go, go),))
    return model.Forall((one,), model.Implies(rule, body))


def test_literals_are_taken_apart_only_if_all_are_canonical(spark):
    rule = "{ ?x :p ?v . (?s ?t) <http://www.w3.org/2000/10/swap/log#dtlit> ?v } => { ?x :q ?t } ."
    rules = write("rules.n3", turtle(rule))
    _, lines = same_closure(rules, ntriples(":a :p 7 ."), "--new")
    assert len(lines) == 1
    result, _ = on_spark(rules, ntriples(':a :p "7"^^xsd:int .'))
    assert "in which a literal was written" in result.refusal
