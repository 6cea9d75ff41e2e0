"""Each of the 78 rules of OWL 2 Profiles, section 4.3."""

import re
from importlib.resources import files

import pytest
from rdflib import RDF, Graph, URIRef

from combination import Combination
from tests.support import EX, premises, rif, turtle

pytestmark = [
    pytest.mark.usefixtures("scratch"),
    pytest.mark.filterwarnings("ignore:.*(outside|appears in no premise)"),
]

TABLES = {
    "eq": "ref sym trans rep-s rep-p rep-o diff1 diff2 diff3",
    "prp": "ap dom rng fp ifp irp symp asyp trp spo1 spo2 eqp1 eqp2 pdw adp inv1 inv2"
    " key npa1 npa2",
    "cls": "thing nothing1 nothing2 int1 int2 uni com svf1 svf2 avf hv1 hv2 maxc1 maxc2"
    " maxqc1 maxqc2 maxqc3 maxqc4 oo",
    "cax": "sco eqc1 eqc2 dw adc",
    "dt": "type1 type2 eq diff not-type",
    "scm": "cls sco eqc1 eqc2 op dp spo eqp1 eqp2 dom1 dom2 rng1 rng2 hv svf1 svf2 avf1 avf2"
    " int uni",
}
NAMES = {f"{table}-{name}" for table, names in TABLES.items() for name in names.split()}
BY_EQUALITY = {"eq-sym", "eq-trans", "eq-rep-s", "eq-rep-p", "eq-rep-o", "dt-eq"}

SUB, SUBP = "rdfs:subClassOf", "rdfs:subPropertyOf"
R, S = ":R owl:onProperty :p ;", ":S owl:onProperty"
SAME, APART = ":b owl:sameAs :c .", ":b owl:sameAs :d ."
# The premises, what follows, and what nearly does.
CONCLUSIONS = {
    "eq-ref": (":a :p :b .", ":a owl:sameAs :a . :p owl:sameAs :p .", ":a owl:sameAs :b ."),
    "eq-sym": (":c owl:sameAs :b .", SAME, APART),
    "eq-trans": (":b owl:sameAs :a . :a owl:sameAs :c .", SAME, APART),
    "eq-rep-s": (f"{SAME} :b :p :a .", ":c :p :a .", ":a :p :c ."),
    "eq-rep-p": (":p owl:sameAs :q . :a :p :b .", ":a :q :b .", ":b :q :a ."),
    "eq-rep-o": (f"{SAME} :a :p :b .", ":a :p :c .", ":c :p :a ."),
    "prp-ap": ("", "owl:versionInfo a owl:AnnotationProperty .", "owl:sameAs a rdf:Property ."),
    "prp-dom": (":p rdfs:domain :C . :a :p :b .", ":a a :C .", ":b a :C ."),
    "prp-rng": (":p rdfs:range :C . :a :p :b .", ":b a :C .", ":a a :C ."),
    "prp-fp": (":p a owl:FunctionalProperty . :a :p :b, :c . :e :p :d .", SAME, APART),
    "prp-ifp": (":p a owl:InverseFunctionalProperty . :b :p 1 . :c :p 01 . :d :p 2 .", SAME, APART),
    "prp-symp": (":p a owl:SymmetricProperty . :a :p :b .", ":b :p :a .", ":a :p :a ."),
    "prp-trp": (
        ":p a owl:TransitiveProperty . :a :p [ :p [ :p :b ] ] .",
        ":a :p :b .",
        ":b :p :a .",
    ),
    "prp-spo1": (f":p {SUBP} :q . :a :p :b ; :q :c .", ":a :q :b .", ":a :p :c ."),
    "prp-spo2": (
        ":r owl:propertyChainAxiom (:p :q :p :q) . :a :p [ :q :b ] . :b :p [ :q :c ] .",
        ":a :r :c .",
        ":b :r :c .",
    ),
    "prp-eqp1": (":p owl:equivalentProperty :q . :a :p :b .", ":a :q :b .", ":b :q :a ."),
    "prp-eqp2": (":p owl:equivalentProperty :q . :a :q :b .", ":a :p :b .", ":b :p :a ."),
    "prp-inv1": (":p owl:inverseOf :q . :a :p :b .", ":b :q :a .", ":a :q :b ."),
    "prp-inv2": (":p owl:inverseOf :q . :a :q :b .", ":b :p :a .", ":a :p :b ."),
    "prp-key": (
        """:C owl:hasKey (:p :q :r) . :b a :C ; :p 1 ; :q :a ; :r "x", "y" .
        :c a :C ; :p 1.0 ; :q :a ; :r "y" . :d a :C ; :p 1 ; :q :a ; :r "z" .""",
        SAME,
        APART,
    ),
    "cls-thing": ("", "owl:Thing a owl:Class .", ":a a owl:Thing ."),
    "cls-nothing1": ("", "owl:Nothing a owl:Class .", ":C a owl:Class ."),
    "cls-int1": (
        ":I owl:intersectionOf (:A :B :C) . :a a :A, :B, :C . :b a :B, :C .",
        ":a a :I .",
        ":b a :I .",
    ),
    "cls-int2": (":I owl:intersectionOf (:A :B :C) . :a a :I .", ":a a :A, :B, :C .", ":a a :D ."),
    "cls-uni": (":U owl:unionOf (:A :B :C) . :a a :C .", ":a a :U .", ":a a :B ."),
    "cls-svf1": (
        f"{R} owl:someValuesFrom :C . :a :p :b . :b a :C ; :p :c .",
        ":a a :R .",
        ":b a :R .",
    ),
    "cls-svf2": (f"{R} owl:someValuesFrom owl:Thing . :a :p :b .", ":a a :R .", ":b a :R ."),
    "cls-avf": (
        f"{R} owl:allValuesFrom :C . :a a :R ; :p :b . :b :p :c .",
        ":b a :C .",
        ":c a :C .",
    ),
    "cls-hv1": (f"{R} owl:hasValue :b . :a a :R .", ":a :p :b .", ":b :p :b ."),
    "cls-hv2": (f"{R} owl:hasValue 1 . :a :p 1.0 . :b :p 1e0 .", ":a a :R .", ":b a :R ."),
    "cls-maxc2": (f"{R} owl:maxCardinality 1 . :a a :R ; :p :b, :c . :e :p :b, :d .", SAME, APART),
    "cls-maxqc3": (
        f"""{R} owl:maxQualifiedCardinality "1"^^xsd:nonNegativeInteger ; owl:onClass :C .
        :a a :R ; :p :b, :c, :d . :b a :C . :c a :C .""",
        SAME,
        APART,
    ),
    "cls-maxqc4": (
        f"{R} owl:maxQualifiedCardinality 1 ; owl:onClass owl:Thing . :a a :R ; :p :b, :c .",
        SAME,
        APART,
    ),
    "cls-oo": (":C owl:oneOf (:a :b :c) .", ":a a :C . :c a :C .", ":d a :C ."),
    "cax-sco": (f":C {SUB} :D . :a a :C . :b a :D .", ":a a :D .", ":b a :C ."),
    "cax-eqc1": (":C owl:equivalentClass :D . :a a :C .", ":a a :D .", ":C a :D ."),
    "cax-eqc2": (":C owl:equivalentClass :D . :a a :D .", ":a a :C .", ":D a :C ."),
    "dt-type1": ("", "xsd:hexBinary a rdfs:Datatype .", ":T a rdfs:Datatype ."),
    "dt-type2": (
        ":a :p 300.0 .",
        ":a :p [ a xsd:short, rdfs:Literal ] .",
        ":a :p [ a xsd:byte ] .",
    ),
    "dt-eq": (':a :p "+1"^^xsd:byte .', ":a :p 1.0 .", ':a :p "1"^^xsd:float .'),
    "dt-diff": (
        ":a :p 1 .",
        ":a :p [ owl:differentFrom 2 ] .",
        ":a :p [ owl:differentFrom 1.0 ] .",
    ),
    "scm-cls": (
        ":C a owl:Class .",
        f":C {SUB} :C, owl:Thing ; owl:equivalentClass :C . owl:Nothing {SUB} :C .",
        f"owl:Thing {SUB} :C .",
    ),
    "scm-sco": (f":A {SUB} :B . :B {SUB} :C .", f":A {SUB} :C .", f":C {SUB} :A ."),
    "scm-eqc1": (
        ":A owl:equivalentClass :B .",
        f":A {SUB} :B . :B {SUB} :A .",
        ":A owl:sameAs :B .",
    ),
    "scm-eqc2": (
        f":A {SUB} :B, :C . :B {SUB} :A .",
        ":A owl:equivalentClass :B .",
        f":C {SUB} :A .",
    ),
    "scm-op": (
        ":p a owl:ObjectProperty .",
        f":p {SUBP} :p ; owl:equivalentProperty :p .",
        f":q {SUBP} :q .",
    ),
    "scm-dp": (
        ":p a owl:DatatypeProperty .",
        f":p {SUBP} :p ; owl:equivalentProperty :p .",
        f":q {SUBP} :q .",
    ),
    "scm-spo": (f":p {SUBP} :q . :q {SUBP} :r .", f":p {SUBP} :r .", f":r {SUBP} :p ."),
    "scm-eqp1": (
        ":p owl:equivalentProperty :q .",
        f":p {SUBP} :q . :q {SUBP} :p .",
        ":p owl:sameAs :q .",
    ),
    "scm-eqp2": (
        f":p {SUBP} :q, :r . :q {SUBP} :p .",
        ":p owl:equivalentProperty :q .",
        f":r {SUBP} :p .",
    ),
    "scm-dom1": (f":p rdfs:domain :C . :C {SUB} :D .", ":p rdfs:domain :D .", ":p rdfs:range :D ."),
    "scm-dom2": (
        f":q rdfs:domain :C ; {SUBP} :r . :p {SUBP} :q .",
        ":p rdfs:domain :C .",
        ":r rdfs:domain :C .",
    ),
    "scm-rng1": (f":p rdfs:range :C . :C {SUB} :D .", ":p rdfs:range :D .", ":p rdfs:domain :D ."),
    "scm-rng2": (
        f":q rdfs:range :C ; {SUBP} :r . :p {SUBP} :q .",
        ":p rdfs:range :C .",
        ":r rdfs:range :C .",
    ),
    "scm-int": (":I owl:intersectionOf (:A :B :C) .", f":I {SUB} :A, :B, :C .", f":A {SUB} :I ."),
    "scm-uni": (":U owl:unionOf (:A :B :C) .", f":A {SUB} :U . :C {SUB} :U .", f":U {SUB} :A ."),
}
R_BELOW_S = f":R {SUB} :S .", f":S {SUB} :R ."
for name, part in [("hv", "hasValue"), ("svf2", "someValuesFrom"), ("avf2", "allValuesFrom")]:
    CONCLUSIONS[f"scm-{name}"] = (
        f"{R} owl:{part} :C . {S} :q ; owl:{part} :C . :p {SUBP} :q .",
        *(reversed(R_BELOW_S) if name == "avf2" else R_BELOW_S),
    )
for name, part in [("svf1", "someValuesFrom"), ("avf1", "allValuesFrom")]:
    fillers = f"{R} owl:{part} :C . {S} :p ; owl:{part} :D . :C {SUB} :D ."
    CONCLUSIONS[f"scm-{name}"] = fillers, *R_BELOW_S

DENIAL = "[ owl:sourceIndividual :a ; owl:assertionProperty :p ;"
NONE_OF = f":a a :R ; :p :b . {R} owl:maxQualifiedCardinality 0 ; owl:onClass"
# Premises that are consistent, and the triple that makes them clash.
CLASHES = {
    "eq-diff1": (":b owl:differentFrom :c .", SAME),
    "eq-diff2": ("[ a owl:AllDifferent ; owl:members (:b :a :c) ] .", SAME),
    "eq-diff3": ("[ a owl:AllDifferent ; owl:distinctMembers (:a :b :c) ] .", SAME),
    "prp-irp": (":p a owl:IrreflexiveProperty . :a :p :b .", ":b :p :b ."),
    "prp-asyp": (":p a owl:AsymmetricProperty . :a :p :b .", ":b :p :a ."),
    "prp-pdw": (":p owl:propertyDisjointWith :q . :a :p :b . :b :q :a .", ":a :q :b ."),
    "prp-adp": (
        "[ a owl:AllDisjointProperties ; owl:members (:p :r :q) ] . :a :p 1 .",
        ":a :q 1 .",
    ),
    "prp-npa1": (f"{DENIAL} owl:targetIndividual :b ] . :b :p :a .", ":a :p :b ."),
    "prp-npa2": (f"{DENIAL} owl:targetValue 1 ] . :a :p 2 .", ":a :p 1.0 ."),
    "cls-nothing2": (f":C {SUB} owl:Nothing .", ":a a :C ."),
    "cls-com": (":C owl:complementOf :D . :a a :C . :b a :D .", ":a a :D ."),
    "cls-maxc1": (f"{R} owl:maxCardinality 0 . :a a :R . :b :p :a .", ":a :p :b ."),
    "cls-maxqc1": (f"{NONE_OF} :C .", ":b a :C ."),
    "cls-maxqc2": (f"{NONE_OF} :C .", ":R owl:onClass owl:Thing ."),
    "cax-dw": (":C owl:disjointWith :D . :a a :C . :b a :D .", ":a a :D ."),
    "cax-adc": ("[ a owl:AllDisjointClasses ; owl:members (:C :E :D) ] . :a a :C .", ":a a :D ."),
    "dt-not-type": (":p rdfs:range xsd:byte . :a :p 127 .", ":a :p 128 ."),
}


def graph(name, triples):
    """In a namespace of the rule's own, so that one run can hold the premises of all."""
    return Graph().parse(data=turtle(f"@prefix : <{EX}{name}/> . {triples}"), format="turtle")


@pytest.fixture(scope="module")
def everything():
    given = {name: triples for name, (triples, *_) in (CONCLUSIONS | CLASHES).items()}
    return Combination(*(graph(*item) for item in given.items()), profile="owl-rl")


def test_every_rule_is_accounted_for():
    assert len(NAMES) == 78
    assert CONCLUSIONS.keys() | CLASHES.keys() == NAMES
    axioms = files("embedding.axioms")
    text = "".join(
        (axioms / f"{n}.rifps").read_text() for n in ("owl-rl", "owl-datatype", "dt-diff")
    )
    assert NAMES - set(re.findall(r"\(\* rule:([\w-]+)", text)) == BY_EQUALITY


@pytest.mark.parametrize("name", CONCLUSIONS)
def test_conclusion(name, everything):
    _, follows, does_not = CONCLUSIONS[name]
    assert everything.entails(graph(name, follows)).answer == "entailed"
    assert everything.entails(graph(name, does_not)).answer == "not entailed"


@pytest.mark.parametrize("name", CLASHES)
def test_clash(name):
    clash = Combination(graph(name, " ".join(CLASHES[name])), profile="owl-rl").satisfiable().clash
    assert clash.name == name
    assert clash.facts


def test_a_clash_gives_its_facts_and_no_graph():
    data = premises(data=f":C owl:disjointWith :D . :B {SUB} :C . :a a :B, :D .")
    result = rif("satisfiable", *data, "--profile", "owl-rl")
    assert result.out.splitlines()[3:] == [
        "  given :C[owl:disjointWith -> :D]",
        "  derived :a[rdf:type -> :C]",
        "  given :a[rdf:type -> :D]",
    ]
    result = rif("closure", *data, "--profile", "owl-rl")
    assert (result.code, result.out) == (1, "")
    assert "cax-dw" in result.err


def test_a_clash_leaves_the_given_graph_alone():
    given = graph("x", ":a a owl:Nothing .")
    assert Combination(given, profile="owl-rl").satisfiable().answer == "unsatisfiable"
    assert len(given) == 1


def test_lists_of_any_length():
    length = 60
    classes, keys = ([f":{letter}{n}" for n in range(length)] for letter in "Cp")
    values = "".join(f"; {key} 1 " for key in keys)
    given = f"""
        :I owl:intersectionOf ({" ".join(classes)}) ; owl:hasKey ({" ".join(keys)}) .
        :far owl:propertyChainAxiom ({":next " * length}) .
        :a a {", ".join(classes)} {values}. :b a :I {values}.
        :c a {", ".join(classes[1:])} {values}.
        :a :next {"[ :next " * (length - 1)} :z {"]" * (length - 1)} ."""
    closure = Combination(graph("x", given), profile="owl-rl").closure()
    a, b, z, far, members = (URIRef(f"{EX}x/{name}") for name in ("a", "b", "z", "far", "I"))
    assert set(closure.subject_objects(far)) == {(a, z), (b, z)}
    assert set(closure.subjects(RDF.type, members)) == {a, b}
