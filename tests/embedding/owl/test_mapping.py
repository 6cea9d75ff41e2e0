"""From triples to axioms (OWL 2 Mapping to RDF Graphs), and the fragments that those are in."""

import pytest

from embedding.owl.from_rdf import read_ontology
from embedding.owl.model import Role
from embedding.owl.printer import show
from embedding.owl.profiles import beyond_dl, outside_rl
from embedding.rdf import read_graph
from rif.input.source import Format, Source
from tests.support import EX, turtle

D = ":d a owl:DatatypeProperty . :e a owl:DatatypeProperty ."
ON = "[ owl:onProperty :p ;"


def read(*graphs, is_direct=True):
    sources = (Source.from_text(turtle(text), "g.ttl", format=Format.TURTLE) for text in graphs)
    return read_ontology([*map(read_graph, sources)], is_direct=is_direct)


def shown(ontology):
    return [show(axiom, {"": EX}) for axiom in ontology.axioms]


# An expression, how it is written, and whether OWL 2 RL has it as a subclass and as a superclass.
EXPRESSIONS = [
    (":A", ":A", True, True),
    ("owl:Thing", "owl:Thing", False, True),
    ("[ owl:intersectionOf (:A :B) ]", "ObjectIntersectionOf(:A :B)", True, True),
    ("[ owl:intersectionOf () ]", "ObjectIntersectionOf()", False, True),
    ("[ owl:unionOf (:A :B) ]", "ObjectUnionOf(:A :B)", True, False),
    ("[ owl:complementOf :A ]", "ObjectComplementOf(:A)", False, True),
    ("[ owl:oneOf (:a :b) ]", "ObjectOneOf(:a :b)", True, False),
    (f"{ON} owl:someValuesFrom owl:Thing ]", "ObjectSomeValuesFrom(:p owl:Thing)", True, False),
    (f"{ON} owl:someValuesFrom xsd:int ]", "DataSomeValuesFrom(:p xsd:int)", True, False),
    (f"{ON} owl:allValuesFrom :A ]", "ObjectAllValuesFrom(:p :A)", False, True),
    (f"{ON} owl:allValuesFrom owl:real ]", "DataAllValuesFrom(:p owl:real)", False, False),
    (f'{ON} owl:hasValue "a"@en ]', 'DataHasValue(:p "a"@en)', True, True),
    (f"{ON} owl:hasSelf true ]", "ObjectHasSelf(:p)", False, False),
    (f"{ON} owl:minCardinality 1 ]", "ObjectMinCardinality(1 :p)", False, False),
    (f"{ON} owl:maxCardinality 1 ]", "ObjectMaxCardinality(1 :p)", False, True),
    (f"{ON} owl:maxCardinality 2 ]", "ObjectMaxCardinality(2 :p)", False, False),
    (f"{ON} owl:cardinality 0 ]", "ObjectExactCardinality(0 :p)", False, False),
    (
        f"{ON} owl:maxQualifiedCardinality 0 ; owl:onClass :A ]",
        "ObjectMaxCardinality(0 :p :A)",
        False,
        True,
    ),
    (
        "[ owl:onProperty [ owl:inverseOf :p ] ; owl:hasValue :a ]",
        "ObjectHasValue(ObjectInverseOf(:p) :a)",
        True,
        True,
    ),
]


@pytest.mark.parametrize(("triples", "text", "as_sub", "as_super"), EXPRESSIONS)
def test_expressions(triples, text, as_sub, as_super):
    ontology = read(f"{triples} rdfs:subClassOf :Z . :Y rdfs:subClassOf {triples} .")
    in_rl = {show(axiom, {"": EX}): not outside_rl(axiom) for axiom in ontology.axioms}
    assert in_rl == {f"SubClassOf({text} :Z)": as_sub, f"SubClassOf(:Y {text})": as_super}
    assert not ontology.faults


# The triples, the axiom, and whether it is in OWL 2 RL.
AXIOMS = [
    (":A owl:equivalentClass :B .", "EquivalentClasses(:A :B)", True),
    (":A owl:unionOf (:B :C) .", "EquivalentClasses(:A ObjectUnionOf(:B :C))", False),
    ("[ a owl:AllDisjointClasses ; owl:members (:A :B :C) ] .", "DisjointClasses(:A :B :C)", True),
    (":A owl:disjointUnionOf (:B :C) .", "DisjointUnion(:A :B :C)", False),
    (f"{D} :p rdfs:subPropertyOf :d .", "SubDataPropertyOf(:p :d)", True),
    (
        ":p owl:propertyChainAxiom (:q :r) .",
        "SubObjectPropertyOf(ObjectPropertyChain(:q :r) :p)",
        True,
    ),
    (":p owl:inverseOf :q .", "InverseObjectProperties(:p :q)", True),
    (f"{D} :d owl:propertyDisjointWith :e .", "DisjointDataProperties(:d :e)", True),
    (":p rdfs:domain :A . :a :p 1 .", "DataPropertyDomain(:p :A)", True),
    (
        ":p rdfs:range [ owl:oneOf (true) ] .",
        'DataPropertyRange(:p DataOneOf("true"^^xsd:boolean))',
        False,
    ),
    (
        """:T owl:equivalentClass [ owl:onDatatype xsd:string ;
            owl:withRestrictions ([ xsd:pattern "a+" ]) ] .""",
        'DatatypeDefinition(:T DatatypeRestriction(xsd:string xsd:pattern "a+"))',
        False,
    ),
    (":p a owl:TransitiveProperty .", "TransitiveObjectProperty(:p)", True),
    (":p a owl:ReflexiveProperty .", "ReflexiveObjectProperty(:p)", False),
    (
        "owl:topObjectProperty rdfs:range :A .",
        "ObjectPropertyRange(owl:topObjectProperty :A)",
        False,
    ),
    (f"{D} :A owl:hasKey (:d :p) .", "HasKey(:A (:p) (:d))", True),
    (":a a [ owl:complementOf :A ] .", "ClassAssertion(ObjectComplementOf(:A) :a)", True),
    ("[ a owl:AllDifferent ; owl:distinctMembers (:a :b) ] .", "DifferentIndividuals(:a :b)", True),
    (
        '[ owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue "v" ] .',
        'NegativeDataPropertyAssertion(:p :a "v")',
        True,
    ),
]


@pytest.mark.parametrize(("triples", "text", "in_rl"), AXIOMS)
def test_axioms(triples, text, in_rl):
    ontology = read(triples)
    assert (shown(ontology), ontology.faults) == ([text], [])
    assert (outside_rl(ontology.axioms[0]) is None) == in_rl


@pytest.mark.parametrize(
    ("triple", "role"),
    [
        (":a a :A", Role.CLASS_ASSERTION),
        (":a :p :b", Role.PROPERTY_ASSERTION),
        (":a owl:differentFrom :b", Role.IDENTITY),
        (":a a owl:NamedIndividual", Role.INDIVIDUAL),
        (":a rdfs:seeAlso :b", Role.ANNOTATION),
        (":a :note 1", Role.ANNOTATION),
        (":onto :undeclared 1", Role.ANNOTATION),
        (":A rdfs:subClassOf :B", Role.AXIOM),
        (":note rdfs:range :B", Role.INERT),
        (":a rdf:value 1", Role.UNREAD),
    ],
)
def test_roles_go_by_the_declarations_of_all_graphs(triple, role):
    ontology = read(f":onto a owl:Ontology . {triple} .", ":note a owl:AnnotationProperty .")
    assert sorted(ontology.roles[0]) == sorted([Role.INERT, role])


def test_only_the_direct_semantics_takes_a_reification_for_its_axiom():
    triples = """[ a owl:Axiom ; rdfs:comment "why" ; owl:annotatedSource :A ;
        owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B ] ."""
    assert shown(read(triples)) == ["SubClassOf(:A :B)"]
    assert shown(read(triples, is_direct=False)) == []


SHARED = "".join(f"_:n{n} owl:unionOf (_:n{n + 1} _:n{n + 1}) . " for n in range(40))
DEEP = "".join(f"_:n{n} owl:complementOf _:n{n + 1} . " for n in range(120))


@pytest.mark.parametrize(
    ("triples", "code"),
    [
        (":A rdfs:subClasOf :B .", "owl-reserved-vocabulary"),
        (":p a owl:ObjectProperty, owl:DatatypeProperty .", "owl-two-kinds"),
        (":p a owl:ObjectProperty . :a :p 1 .", "owl-wrong-kind"),
        (":A rdfs:subClassOf [ owl:someValuesFrom :B ] .", "owl-incomplete"),
        (f":A rdfs:subClassOf {ON} owl:someValuesFrom :B, :C ] .", "owl-ambiguous"),
        (f":A rdfs:subClassOf {ON} owl:maxCardinality -1 ] .", "owl-wrong-value"),
        (":A rdfs:subClassOf _:x . _:x owl:complementOf _:x .", "owl-cyclic-expression"),
        (f":A rdfs:subClassOf _:n0 . {SHARED} _:n40 owl:oneOf (:a) .", "owl-too-large"),
        (f":A rdfs:subClassOf _:n0 . {DEEP} _:n120 owl:oneOf (:a) .", "owl-too-deep"),
        ("[] rdf:first :a ; rdf:rest () .", "owl-stray-list"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_no_axiom_is_a_fault(triples, code):
    ontology = read(triples)
    assert ([fault.code for _, fault in ontology.faults], ontology.axioms) == ([code], [])


@pytest.mark.parametrize(
    ("triples", "complaint"),
    [
        (
            ":p a owl:TransitiveProperty ; rdfs:subPropertyOf [ owl:inverseOf :q ] ."
            " :q a owl:FunctionalProperty .",
            "simple",
        ),
        (":p owl:propertyChainAxiom (:q :p :q) .", "irregular"),
        (":p owl:propertyChainAxiom (:q :r) . :q owl:propertyChainAxiom (:p :r) .", "irregular"),
        (":p owl:propertyChainAxiom (:p :q), (:p :p) . :q a owl:FunctionalProperty .", None),
    ],
)
def test_the_restrictions_of_owl_2_dl(triples, complaint):
    messages = [fault.message for fault in beyond_dl(read(triples))]
    assert bool(messages) == bool(complaint)
    assert all(complaint in message for message in messages)
