"""What a graph says about itself as an ontology (Table 4)."""

from embedding.owl import vocabulary as v
from embedding.rdf import TripleTable
from embedding.rdf.view import GraphView


def has_header(table: TripleTable) -> bool:
    """Whether the graph says of anything that it is an owl:Ontology."""
    return bool(GraphView(table).rows((), [v.ONTOLOGY]).any())


def ontology_iris(table: TripleTable) -> set[str]:
    """The ontology IRIs and version IRIs, under which the graph can be imported."""
    graph = GraphView(table)
    if not (ontologies := {*graph.subjects(graph.rows((), [v.ONTOLOGY]))}):
        return set()
    versions = (o for s, _, o in graph.triples(graph.rows([v.VERSION_IRI])) if s in ontologies)
    return {name for name in (*ontologies, *versions) if isinstance(name, str)}


def imports_of(table: TripleTable) -> list[str]:
    """The IRIs that the graph imports, in order and each once, whatever the type of the subject."""
    graph = GraphView(table)
    return [*{o: None for *_, o in graph.triples(graph.rows([v.IMPORTS])) if isinstance(o, str)}]
