"""Reading and writing RDF graphs. No literal changes on the way, but for the case of its tag."""

from embedding.rdf.rdflib import from_rdflib, rdflib_terms, to_rdflib
from embedding.rdf.read.graph import read_graph
from embedding.rdf.table import RdfLiteral, TripleTable
from embedding.rdf.write import write_graph

__all__ = [
    "RdfLiteral",
    "TripleTable",
    "from_rdflib",
    "rdflib_terms",
    "read_graph",
    "to_rdflib",
    "write_graph",
]
