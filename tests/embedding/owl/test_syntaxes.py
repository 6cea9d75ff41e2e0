"""OWL's functional and XML syntaxes. The triples are those of OWL 2 Mapping to RDF Graphs."""

import re

import pytest

from combination.suites.descriptions import Descriptions
from embedding.owl.constructs import CONSTRUCTS
from rif.input.source import Source
from rif.vocabulary import OWL, RDF
from tests.embedding.rdf.support import (
    EX,
    canonical,
    fault_in,
    objects,
    read,
    rows,
    tagged,
    typed,
)
from tests.support import ROOT, rif, turtle, write

RESTRICTION = "a owl:Restriction ; owl:onProperty"
TWO = '"2"^^xsd:nonNegativeInteger'
EXPRESSIONS = {
    "ObjectIntersectionOf(:A :B)": "a owl:Class ; owl:intersectionOf (:A :B)",
    "ObjectUnionOf(:A :B :C)": "a owl:Class ; owl:unionOf (:A :B :C)",
    "ObjectComplementOf(:A)": "a owl:Class ; owl:complementOf :A",
    "ObjectOneOf(:a _:b)": "a owl:Class ; owl:oneOf (:a _:b)",
    "ObjectSomeValuesFrom(:p :A)": f"{RESTRICTION} :p ; owl:someValuesFrom :A",
    "ObjectAllValuesFrom(ObjectInverseOf(:p) :A)": (
        f"{RESTRICTION} [ owl:inverseOf :p ] ; owl:allValuesFrom :A"
    ),
    "ObjectHasValue(:p :a)": f"{RESTRICTION} :p ; owl:hasValue :a",
    "ObjectHasSelf(:p)": f"{RESTRICTION} :p ; owl:hasSelf true",
    "DataSomeValuesFrom(:d xsd:int)": f"{RESTRICTION} :d ; owl:someValuesFrom xsd:int",
    "DataAllValuesFrom(:d :e :R)": (
        "a owl:Restriction ; owl:onProperties (:d :e) ; owl:allValuesFrom :R"
    ),
    'DataHasValue(:d "01"^^xsd:integer)': f"{RESTRICTION} :d ; owl:hasValue 01",
    "ObjectMinCardinality(2 :p)": f"{RESTRICTION} :p ; owl:minCardinality {TWO}",
    "DataMaxCardinality(2 :d)": f"{RESTRICTION} :d ; owl:maxCardinality {TWO}",
    "ObjectExactCardinality(2 :p)": f"{RESTRICTION} :p ; owl:cardinality {TWO}",
    "ObjectMaxCardinality(2 :p :A)": (
        f"{RESTRICTION} :p ; owl:maxQualifiedCardinality {TWO} ; owl:onClass :A"
    ),
    "DataMinCardinality(2 :d :R)": (
        f"{RESTRICTION} :d ; owl:minQualifiedCardinality {TWO} ; owl:onDataRange :R"
    ),
    "DataExactCardinality(2 :d :R)": (
        f"{RESTRICTION} :d ; owl:qualifiedCardinality {TWO} ; owl:onDataRange :R"
    ),
}
RANGES = {
    "DataIntersectionOf(:R :S)": "owl:intersectionOf (:R :S)",
    "DataUnionOf(:R :S)": "owl:unionOf (:R :S)",
    "DataComplementOf(:R)": "owl:datatypeComplementOf :R",
    'DataOneOf("" "b"@en)': 'owl:oneOf ("" "b"@en)',
    'DatatypeRestriction(:R xsd:length "1"^^xsd:integer xsd:pattern "a")': (
        'owl:onDatatype :R ; owl:withRestrictions ([ xsd:length 1 ] [ xsd:pattern "a" ])'
    ),
}
DENIAL = "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty"
REIFIED = "owl:annotatedSource {} ; owl:annotatedProperty {} ; owl:annotatedTarget {}".format
TRAITS = "Functional InverseFunctional Reflexive Irreflexive Symmetric Asymmetric Transitive"
ATOMS = {
    "ClassAtom(:A :a)": "a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :a",
    'DataRangeAtom(:R "1")': 'a swrl:DataRangeAtom ; swrl:dataRange :R ; swrl:argument1 "1"',
    "ObjectPropertyAtom(ObjectInverseOf(:p) :a :b)": (
        "a swrl:IndividualPropertyAtom ; swrl:propertyPredicate :p ;"
        "swrl:argument1 :b ; swrl:argument2 :a"
    ),
    'DataPropertyAtom(:d :a "1")': (
        "a swrl:DatavaluedPropertyAtom ; swrl:propertyPredicate :d ;"
        'swrl:argument1 :a ; swrl:argument2 "1"'
    ),
    'BuiltInAtom(:f "1" "2")': 'a swrl:BuiltinAtom ; swrl:builtin :f ; swrl:arguments ("1" "2")',
    **{
        f"{name}(:a :b)": f"a swrl:{name} ; swrl:argument1 :a ; swrl:argument2 :b"
        for name in ("SameIndividualAtom", "DifferentIndividualsAtom")
    },
}
AXIOMS = {
    **{f"SubClassOf(:X {c})": f":X rdfs:subClassOf [ {t} ]" for c, t in EXPRESSIONS.items()},
    **{
        f"DatatypeDefinition(:X {r})": f":X owl:equivalentClass [ a rdfs:Datatype ; {t} ]"
        for r, t in RANGES.items()
    },
    **{f"{t}ObjectProperty(:p)": f":p a owl:{t}Property" for t in TRAITS.split()},
    **{
        f"DLSafeRule(Body({atom}) Head())": "[] a swrl:Imp ; swrl:head () ; swrl:body "
        f"[ a swrl:AtomList ; rdf:first [ {t} ] ; rdf:rest () ]"
        for atom, t in ATOMS.items()
    },
    **{
        f"Declaration({name}(:x))": f":x a owl:{name.replace('Data', 'Datatype')}"
        for name in "Class ObjectProperty DataProperty AnnotationProperty NamedIndividual".split()  # noqa: SIM905
    },
    "Declaration(Datatype(:x))": ":x a rdfs:Datatype",
    "EquivalentClasses(:A :B :C)": ":A owl:equivalentClass :B . :B owl:equivalentClass :C",
    "DisjointClasses(:A :B)": ":A owl:disjointWith :B",
    "DisjointClasses(:A :B :C)": "[] a owl:AllDisjointClasses ; owl:members (:A :B :C)",
    "DisjointUnion(:A :B :C)": ":A owl:disjointUnionOf (:B :C)",
    "SubObjectPropertyOf(:p :q)": ":p rdfs:subPropertyOf :q",
    "SubDataPropertyOf(:d :e)": ":d rdfs:subPropertyOf :e",
    "SubObjectPropertyOf(ObjectPropertyChain(:p ObjectInverseOf(:q)) :r)": (
        ":r owl:propertyChainAxiom (:p [ owl:inverseOf :q ])"
    ),
    "EquivalentObjectProperties(:p :q)": ":p owl:equivalentProperty :q",
    "EquivalentDataProperties(:d :e)": ":d owl:equivalentProperty :e",
    "DisjointObjectProperties(:p :q)": ":p owl:propertyDisjointWith :q",
    "DisjointDataProperties(:d :e :f)": "[] a owl:AllDisjointProperties ; owl:members (:d :e :f)",
    "InverseObjectProperties(:p :q)": ":p owl:inverseOf :q",
    "ObjectPropertyDomain(:p :A) ObjectPropertyRange(:p :B)": ":p rdfs:domain :A ; rdfs:range :B",
    "DataPropertyDomain(:d :A) DataPropertyRange(:d :R)": ":d rdfs:domain :A ; rdfs:range :R",
    "FunctionalDataProperty(:d)": ":d a owl:FunctionalProperty",
    "HasKey(:A (:p) (:d :e))": ":A owl:hasKey (:p :d :e)",
    "SameIndividual(:a :b :c)": ":a owl:sameAs :b . :b owl:sameAs :c",
    "DifferentIndividuals(:a :b)": ":a owl:differentFrom :b",
    "DifferentIndividuals(:a :b :c)": "[] a owl:AllDifferent ; owl:members (:a :b :c)",
    "ClassAssertion(:A _:b1) ObjectPropertyAssertion(:p _:b1 :a)": "[] a :A ; :p :a",
    "ObjectPropertyAssertion(ObjectInverseOf(:p) :a :b)": ":b :p :a",
    r'DataPropertyAssertion(:d :a "\"\\ # )")': r':a :d "\"\\ # )"',
    'DataPropertyAssertion(:d :a "a@b@EN"^^rdf:PlainLiteral)': ':a :d "a@b"@en',
    "NegativeObjectPropertyAssertion(:p :a :b)": f"{DENIAL} :p ; owl:targetIndividual :b",
    'NegativeDataPropertyAssertion(:d :a "1")': f'{DENIAL} :d ; owl:targetValue "1"',
    "AnnotationAssertion(:n :a :b) SubAnnotationPropertyOf(:n :m)": (
        ":a :n :b . :n rdfs:subPropertyOf :m"
    ),
    "AnnotationPropertyDomain(:n :A) AnnotationPropertyRange(:n :B)": (
        ":n rdfs:domain :A ; rdfs:range :B"
    ),
    'SubClassOf(Annotation(Annotation(:m "2") :n "1") :A :B)': (
        f':A rdfs:subClassOf :B . _:x a owl:Axiom; :n "1"; {REIFIED(":A", "rdfs:subClassOf", ":B")}'
        f""". [] a owl:Annotation ; :m "2" ; {REIFIED("_:x", ":n", '"1"')}"""
    ),
    'DisjointClasses(Annotation(:n "1") :A :B :C)': (
        '[] a owl:AllDisjointClasses ; owl:members (:A :B :C) ; :n "1"'
    ),
    ':v Import(:other) Annotation(:n "1")': ':o owl:versionIRI :v ; owl:imports :other ; :n "1"',
}


def functional(axioms):
    return f"Prefix(:=<{EX}>) Ontology(:o\n{axioms}\n)"


def xml(axioms, base=EX + "o"):
    root = f'<Ontology xmlns="{OWL}" xml:base="{base}"><Prefix name="" IRI="{EX}"/>'
    return f"{root}\n{axioms}</Ontology>"


def graph(text):
    return canonical(rows(read(text)))


@pytest.mark.parametrize("axiom", AXIOMS)
def test_the_mapping(axiom):
    assert graph(functional(axiom)) == graph(turtle(f":o a owl:Ontology . {AXIOMS[axiom]} ."))


def test_every_construct_is_tested():
    tested = {*re.findall(r"(\w+)\(", " ".join(AXIOMS)), "Variable", "FacetRestriction"}
    assert tested == set(CONSTRUCTS)


def test_the_w3c_ontologies_that_are_given_in_two_syntaxes(shared):
    cases = Descriptions(Source.from_path(shared / "suites/owl2/w3c-conformance.rdf"))
    test, pairs = "http://www.w3.org/2007/OWL/testOntology#", []
    for role in ("Premise", "Conclusion", "NonConclusion"):
        for case in cases.having(f"{test}fs{role}Ontology"):
            texts = [cases.one(case, f"{test}{s}{role}Ontology").lexical for s in ("fs", "rdfXml")]
            pairs.append((texts[0], texts[1].replace("owl:distinctMembers", "owl:members")))
    differing = [own for own, theirs in pairs if graph(own) != graph(theirs)]
    assert len(pairs) == 28
    assert len(differing) == 1
    assert "DifferentIndividuals( :Chris :Stewie )" in differing[0]  # the other has it reversed


def test_the_example_is_one_graph_in_both_syntaxes():
    texts = [(ROOT / f"examples/pets.{ending}").read_text() for ending in ("ofn", "owx")]
    assert graph(texts[0]) == graph(texts[1])


@pytest.mark.parametrize("profile", ["simple", "owl-rl", "owl-dl", "owl-full"])
def test_a_rule_fires(profile):
    result = rif("query", ROOT / "examples/pets.owx", "--ask", "?x # :Puppy", "--profile", profile)
    assert result.lines[1:] == [":rex"]


@pytest.mark.usefixtures("scratch")
def test_a_rule_that_protege_has_disabled_is_skipped():
    switch = (
        '<http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled> "false"^^xsd:boolean'
    )
    rule = f"DLSafeRule(Annotation({switch}) Body() Head(ClassAtom(:A :a)))"
    result = rif("entails", write("o.owl", functional(rule)), "--ask", ":a # :A")
    assert (result.answer, "swrl-disabled" in result.err) == ("not entailed", True)


@pytest.mark.usefixtures("scratch")
def test_an_expression_among_equivalent_classes_is_owl_dl():
    declared = "Declaration(Class(:A)) Declaration(Class(:B)) Declaration(ObjectProperty(:p))"
    axioms = f"{declared} EquivalentClasses(:A ObjectHasValue(:p :v) :B) ClassAssertion(:A :a)"
    write("o.owl", functional(axioms))
    result = rif("entails", "o.owl", "--ask", "And(:a # :B :a[:p -> :v])", "--profile", "owl-dl")
    assert (result.answer, result.err) == ("entailed", "")


@pytest.mark.parametrize(
    ("elements", "axiom"),
    [
        (
            '<SubClassOf><Class abbreviatedIRI=":A"/><DataMinCardinality cardinality="2">'
            '<DataProperty IRI="d"/><DatatypeRestriction><Datatype abbreviatedIRI="xsd:int"/>'
            '<FacetRestriction facet="f"><Literal>1</Literal></FacetRestriction>'
            "</DatatypeRestriction></DataMinCardinality></SubClassOf>",
            'SubClassOf(:A DataMinCardinality(2 :d DatatypeRestriction(xsd:int :f "1")))',
        ),
        (
            '<HasKey><Class IRI="A"/><ObjectProperty IRI="p"/><DataProperty IRI="d"/></HasKey>',
            "HasKey(:A (:p) (:d))",
        ),
        (
            '<Import> other </Import><AnnotationAssertion><Annotation><AnnotationProperty IRI="m"/>'
            '<AnonymousIndividual nodeID="x"/></Annotation><AnnotationProperty IRI="n"/>'
            "<IRI>a</IRI><AbbreviatedIRI>:b</AbbreviatedIRI></AnnotationAssertion>",
            "Import(:other) AnnotationAssertion(Annotation(:m _:x) :n :a :b)",
        ),
    ],
)
def test_xml_spells_the_same_tree(elements, axiom):
    assert graph(xml(elements)) == graph(functional(axiom).replace("Ontology(:o", "Ontology("))


@pytest.mark.parametrize(
    ("element", "literal"),
    [
        ("<Literal/>", typed("")),
        ("<Literal> a &amp; <![CDATA[<b>]]> &#233;</Literal>", typed(" a & <b> é")),
        (f'<Literal datatypeIRI="{RDF}PlainLiteral">a@b</Literal>', typed("a@b")),
        (f'<Literal datatypeIRI="{RDF}PlainLiteral" xml:lang="EN">a</Literal>', tagged("a", "en")),
    ],
)
def test_literals_in_xml(element, literal):
    table = read(xml(f'<Annotation><AnnotationProperty IRI="n"/>{element}</Annotation>'))
    assert objects(table)[-1] == literal


@pytest.mark.parametrize(
    ("base", "reference", "ending", "meant"),
    [
        ("o", "/A", "", "A"),
        ("o", "/A", "<!-- Generated by the OWL API (version 4.5.9) -->", "o/A"),
        ("o#", "A", "", "o#A"),
        ("o#", "#A", "", "o#A"),
    ],
)
def test_relative_iris_as_their_writer_meant_them(base, reference, ending, meant):
    text = xml(f'<Declaration><Class IRI="{reference}"/></Declaration>', EX + base) + ending
    assert rows(read(text))[0][0] == EX + meant


@pytest.mark.parametrize(
    ("text", "column", "said"),
    [
        (functional("SubClassof(:A :B)"), 1, "did you mean SubClassOf?"),
        (functional("SubClassOf(:A)"), 1, "lacks a class expression"),
        (functional("SubClassOf(:A :B :C)"), 18, "too many"),
        (functional('SubClassOf(:A "B")'), 15, "needs a class expression"),
        (functional("SubClassOf(:A owll:B)"), 15, "owll: is not declared"),
        (functional("SubClassOf(:A B)"), 15, "a name is written"),
        (functional("SubClassOf(:A <e:a b>)"), 15, "%20"),
        (functional("SubClassOf(:A\xa0:B)"), 14, "U+00A0"),
        (functional("Annotation(:n \u201ca\u201d)"), 15, "straight quotes"),
        (functional('Annotation(:n "a)'), 15, "close the quotes"),
        (functional('Annotation(:n "a"@e_n)'), 15, "BCP 47"),
        (functional("SubClassOf(:A ObjectComplementOf(:B"), 1, "SubClassOf( is never closed"),
        (functional("Import(:a)) Import(:b)"), 13, "a ) too many"),
        (functional("ObjectUnionOf(:A :B)"), 1, "no axiom"),
        (xml('<SubClassOf><Class IRI="A"/><Datatype IRI="B"/></SubClassOf>'), 29, "needs a class"),
        (xml('<Declaration><Class iri="A"/></Declaration>'), 14, "no attribute iri"),
        (xml("<Declaration><Class>A</Class></Declaration>"), 14, "holds the text"),
        (xml("<Literal><b/></Literal>"), 10, "can hold no element"),
        (xml('<ObjectMinCardinality cardinality="-1"/>'), 1, "no whole number"),
    ],
)
def test_faults(text, column, said):
    fault = fault_in(text)
    assert fault.at[1:] == (2, column)
    assert said in fault.describe()


def test_nesting_has_no_limit():
    nest = "ObjectComplementOf(" * 3000 + ":A" + ")" * 3000
    assert len(read(functional(f"SubClassOf(:X {nest})"))) == 2 + 2 * 3000
