"""`rif convert --to owl`, on the examples of Hitzler, Krötzsch and Rudolph, section 6.3.3."""

import os
import random

import pytest

from embedding.owl.from_rdf import assertions, read_ontology
from embedding.owl.printer import show
from embedding.rdf import read_graph
from rif.input.source import Source
from tests.support import EX, document, premises, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

TOP = "owl:topObjectProperty"


def convert(rules, *options):
    write("rules.swrl", f"@prefix : <{EX}> .\n{rules}")
    return rif("convert", "rules.swrl", "--to", "owl", *options)


def axioms_of(text):
    """As the mapping reads them back. It must find nothing that is not OWL 2."""
    table = read_graph(Source.from_text(text))
    ontology = read_ontology([table])
    assert not ontology.faults
    found = (*ontology.axioms, *assertions(table, ontology.roles[0], 0, ontology.kinds))
    return {show(axiom, {"": EX}).replace("(:", "(").replace(" :", " ") for axiom in found}


@pytest.mark.parametrize(
    ("rule", "axioms"),
    {
        "Person(?x) ^ authorOf(?x, ?y) ^ Book(?y) -> Bookauthor(?x)": {
            "SubClassOf(ObjectIntersectionOf(Person ObjectSomeValuesFrom(authorOf Book))"
            " Bookauthor)"
        },
        "Vegetarian(?x) ^ FishProduct(?y) -> dislikes(?x, ?y)": {
            "SubClassOf(Vegetarian ObjectHasSelf(R_Vegetarian))",
            "SubClassOf(FishProduct ObjectHasSelf(R_FishProduct))",
            f"SubObjectPropertyOf(ObjectPropertyChain(R_Vegetarian {TOP} R_FishProduct) dislikes)",
        },
        "orderedDish(?x, ?y) -> Dish(?y)": {
            "SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(orderedDish) owl:Thing) Dish)"
        },
        "dislikes(?x, ?z) ^ Dish(?y) ^ contains(?y, ?z) -> dislikes(?x, ?y)": {
            "SubClassOf(Dish ObjectHasSelf(R_Dish))",
            "SubObjectPropertyOf(ObjectPropertyChain(dislikes ObjectInverseOf(contains) R_Dish)"
            " dislikes)",
        },
        "-> Vegetarian(markus) ^ p(a, b)": {
            "ClassAssertion(Vegetarian markus)",
            "ObjectPropertyAssertion(p a b)",
        },
        "Happy(?x) ^ Unhappy(?x) -> false": {
            "SubClassOf(ObjectIntersectionOf(Happy Unhappy) owl:Nothing)"
        },
        "-> p(?x, a)": {"SubClassOf(owl:Thing ObjectHasValue(p a))"},
        "C(?x) ^ D(?y) -> false": {
            f"SubClassOf(ObjectIntersectionOf(C ObjectSomeValuesFrom({TOP} D)) owl:Nothing)"
        },
        "p(?x, ?y) ^ q(a, ?z) -> t(?y, ?z)": {
            "SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(p) owl:Thing) ObjectHasSelf(R_t))",
            "SubClassOf(ObjectHasValue(ObjectInverseOf(q) a) ObjectHasSelf(R_t_2))",
            f"SubObjectPropertyOf(ObjectPropertyChain(R_t {TOP} R_t_2) t)",
        },
        "p(?x, ?x) -> q(?x, ?x)": {"SubClassOf(ObjectHasSelf(p) ObjectHasSelf(q))"},
        "p(?x, ?y) ^ sameAs(?y, ?z) ^ p(?x, ?z) -> q(?z, ?x)": {
            "SubObjectPropertyOf(ObjectInverseOf(p) q)"
        },
        "age(?x, ?a) ^ xsd:integer[> 17](?a) -> rank(?x, 1)": {
            "SubClassOf(DataSomeValuesFrom(age DatatypeRestriction(xsd:integer"
            ' xsd:minExclusive "17"^^xsd:integer)) DataHasValue(rank "1"^^xsd:integer))'
        },
        "age(?x, ?a) -> xsd:int(?a) ^ years(?x, ?a)": {
            "SubClassOf(owl:Thing DataAllValuesFrom(age xsd:int))",
            "SubDataPropertyOf(age years)",
        },
    }.items(),
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_transformation(rule, axioms):
    result = convert(rule)
    assert (axioms_of(result.out), result.err) == (axioms, "")


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        (
            "orderedDish(?x, ?y) ^ dislikes(?x, ?y) -> Unhappy(?x)",
            "the cycle :orderedDish(?x, ?y) ^ :dislikes(?x, ?y)",
        ),
        (
            "s(?w, ?x) ^ p(?x, ?y) ^ q(?z, ?y) ^ r(?x, ?z) -> A(?w)",
            "the cycle :p(?x, ?y) ^ :q(?z, ?y) ^ :r(?x, ?z)",
        ),
        ("age(?x, ?a) ^ swrlb:lessThan(?a, 3) -> A(?x)", "calls a built-in"),
        ("A(?x) ^ age(?x, ?a) ^ xsd:int(?a) -> years(?x, ?a)", "no chain may end in a data"),
        ("age(?x, ?a) ^ age(?y, ?a) ^ xsd:int(?a) -> p(?x, ?y)", "the data value ?a"),
        ("p(?x, ?y) ^ differentFrom(?x, ?y) -> A(?x)", "differentFrom(?x, ?y)"),
        ("?c(?x) -> A(?x)", "?c stands for a class"),
        ("rdfs:subClassOf(?x, ?y) -> A(?x)", "vocabulary"),
    ],
)
def test_what_is_no_dl_rule(rule, reason):
    refusal = convert(f"A(?x) -> B(?x)\nbad: {rule}").refusal
    assert refusal.startswith("rules.swrl:3:1: error: the rule bad is no DL Rule: ")
    assert reason in refusal


def test_the_counterexample_to_regularity():
    rules = "A(?x) -> B(?x)\nmothers: Woman(?x) ^ hasChild(?x, ?y) -> motherOf(?x, ?y)"
    assert convert(rules).err == ""
    result = convert(rules, "--with", *premises(data=":motherOf rdfs:subPropertyOf :hasChild ."))
    assert result.code == 0
    assert result.err.startswith("rules.swrl:3:1: warning: the rule mothers takes the ontology out")
    assert "irregular" in result.err
    assert "irregular" in convert(f"{rules}\nmotherOf(?x, ?y) -> hasChild(?x, ?y)").err


def test_imports_are_checked_and_kept():
    premises(data="<> a owl:Ontology . :q rdfs:subPropertyOf :p . :a a :A ; :p :b .")
    rule = "Forall ?x ?y (ex:q(?x ?y) :- And(ex:A(?x) ex:p(?x ?y)))"
    write("main.rifps", document(rule, "data.ttl OWL-Direct"))
    assert "irregular" in rif("convert", "main.rifps", "--to", "owl", "-o", "out.ttl").err
    goal = "ex:a[ex:q -> ex:b]"
    assert rif("entails", "out.ttl", "--profile", "owl-dl", "--ask", goal).answer == "entailed"


def test_a_role_that_is_simple_no_more():
    rule = "uncles: parent(?x, ?y) ^ brother(?y, ?z) -> uncle(?x, ?z)"
    data = (
        ":uncle a owl:IrreflexiveProperty . :t a owl:TransitiveProperty, owl:FunctionalProperty ."
    )
    (warning,) = convert(rule, "--with", *premises(data=data)).err.split("warning: ")[1:]
    assert "the rule uncles" in warning
    assert "IrreflexiveObjectProperty(:uncle) needs a simple property" in warning


def test_a_new_role_has_a_new_name():
    data = premises(data=":a :R_A :b .")
    assert ":R_A_2" in convert("A(?x) ^ p(?x, ?y) -> q(?x, ?y)", "--with", *data).out


def test_an_ontology_keeps_its_axioms_and_loses_its_rules():
    rule = """:A rdfs:subClassOf :Z . :x a swrl:Variable .
    [] swrl:body ( [ swrl:classPredicate :A ; swrl:argument1 :x ] ) ;
       swrl:head ( [ swrl:classPredicate :B ; swrl:argument1 :x ] ) ."""
    rif("convert", *premises(data=rule), "--to", "owl", "-o", "out.owl")
    assert Source.from_path("out.owl").format.value == "RDF/XML"
    assert axioms_of(Source.from_path("out.owl").text) == {"SubClassOf(A Z)", "SubClassOf(A B)"}


def test_rif_atoms_are_classes_and_roles():
    given = premises("Forall ?x ?y (ex:A(?x) :- And(ex:p(?x ?y) Or(ex:B(?y) ?y # ex:C)))")
    assert axioms_of(rif("convert", *given, "--to", "owl").out) == {
        "SubClassOf(ObjectSomeValuesFrom(p B) A)",
        "SubClassOf(ObjectSomeValuesFrom(p C) A)",
    }


def random_rule(draw):
    """Its body is a forest, since each new variable is joined to at most one earlier one."""
    atoms, names = [], [f"?v{n}" for n in range(draw.randint(1, 4))]
    for place, name in enumerate(names):
        other = draw.choice([*names[:place] * 4, name, draw.choice("abc"), None])
        if other:
            atoms.append("{}({}, {})".format(draw.choice("pq"), *draw.sample([name, other], 2)))
        if not other or draw.random() < 0.3:
            atoms.append(f"{draw.choice('AB')}({name})")
    x, y = (draw.choice([*names * 4, "a"]) for _ in range(2))
    head = (
        f"{draw.choice('BCD')}({x})" if draw.random() < 0.4 else f"{draw.choice('qrs')}({x}, {y})"
    )
    return f"{' ^ '.join(atoms)} -> {head}"


@pytest.mark.parametrize("seed", range(int(os.environ.get("CONVERSIONS", 12))))
def test_the_axioms_entail_what_the_rules_do(seed):
    draw = random.Random(seed)
    facts = [f":{draw.choice('abcd')} :{p} :{draw.choice('abcd')} ." for p in "pppqqq"]
    facts += (f":{draw.choice('abcd')} a :{c} ." for c in "AABB")
    write("data.ttl", turtle("\n".join(facts)))
    assert convert("\n".join(random_rule(draw) for _ in range(4)), "-o", "out.ttl").code == 0

    def closure(name):
        lines = rif("closure", name, "data.ttl", "--profile", "owl-dl", "--new").lines
        return {line for line in lines if "ex:R_" not in line and "owl:" not in line}

    assert closure("out.ttl") == closure("rules.swrl")
