"""Axioms as RDF: the mapping must read back what was written."""

from embedding.owl.from_rdf import read_ontology
from embedding.owl.to_rdf import Writer
from embedding.rdf import read_graph
from rif.input.source import Source
from tests.support import turtle

EVERY_KIND = """
:d a owl:DatatypeProperty, owl:FunctionalProperty ; rdfs:range [ owl:oneOf ( 1 2 ) ] .
:e a owl:DatatypeProperty ; rdfs:subPropertyOf :d ; rdfs:range [ owl:datatypeComplementOf :Few ] .
:Few a rdfs:Datatype ; owl:equivalentClass
    [ owl:onDatatype xsd:int ; owl:withRestrictions ( [ xsd:maxInclusive 3 ] ) ] .
:p a owl:TransitiveProperty ; owl:inverseOf :q ; owl:equivalentProperty :r ; rdfs:domain :A ;
    owl:propertyChainAxiom ( :s [ owl:inverseOf :t ] ) ; owl:propertyDisjointWith :u .
:A rdfs:subClassOf [ owl:onProperty :s ; owl:allValuesFrom [ owl:complementOf :B ] ],
    [ owl:onProperty :s ; owl:minCardinality 1 ], [ owl:onProperty :t ; owl:cardinality 2 ],
    [ owl:onProperty :s ; owl:maxQualifiedCardinality 3 ; owl:onClass :B ],
    [ owl:onProperty :d ; owl:qualifiedCardinality 1 ; owl:onDataRange xsd:int ] ;
  owl:disjointUnionOf ( :B :C ) ; owl:hasKey ( :s :d ) ; owl:disjointWith :D .
:D owl:equivalentClass [ owl:unionOf ( [ owl:oneOf ( :a :b ) ] [ owl:intersectionOf (
    [ owl:onProperty :s ; owl:hasSelf true ] [ owl:onProperty :d ; owl:hasValue 1 ] ) ] ) ] .
:a a [ owl:onProperty :s ; owl:someValuesFrom :B ] .
[] a owl:AllDifferent ; owl:members ( :a :b :c ) .
[] a owl:AllDisjointClasses ; owl:members ( :B :C :D ) .
[] a owl:AllDisjointProperties ; owl:members ( :s :t :u ) .
[] a owl:NegativePropertyAssertion ;
    owl:sourceIndividual :a ; owl:assertionProperty :d ; owl:targetValue 2 .
"""


def test_every_kind_of_axiom_comes_back():
    given = read_ontology([read_graph(Source.from_text(turtle(EVERY_KIND)))])
    assert (len(given.axioms), given.faults) == (25, [])
    writer = Writer()
    writer.ontology(given.axioms)
    back = read_ontology([writer.table({})])
    assert (set(back.axioms), back.kinds, back.faults) == (set(given.axioms), given.kinds, [])
