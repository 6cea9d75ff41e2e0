"""From RDF graphs to OWL 2 axioms, by section 3 of OWL 2 Mapping to RDF Graphs.

Triples go one of two ways. The schema, which is small, is read a triple at a time. Assertions and
annotations, which may be millions, are classified as columns.
"""

from embedding.owl.from_rdf.facts import assertions
from embedding.owl.from_rdf.header import has_header, imports_of, ontology_iris
from embedding.owl.from_rdf.reading import read_ontology

__all__ = ["assertions", "has_header", "imports_of", "ontology_iris", "read_ontology"]
