"""Reads a graph in any syntax of RDF into a table, by the quickest way that is exact."""

from dataclasses import replace
from typing import TYPE_CHECKING

from embedding.rdf.table import TripleTable
from rif.errors import Fault, InputError
from rif.input.formats import TURTLE_FAMILY, Format
from rif.input.source import Source

if TYPE_CHECKING:
    from embedding.rdf.read.json_ld import Contexts


def read_graph(
    source: Source, *, generalized: bool = False, contexts: "Contexts | None" = None
) -> TripleTable:
    """The union of the document's graphs. `generalized` lets N-Triples have any term anywhere.

    Nothing outside the document is loaded, but what `contexts` finds for JSON-LD. The result is
    the same on every run, labels included.
    """
    from embedding.rdf.read.oxigraph import check_base
    from embedding.rdf.read.turtle import read_turtle_family, refuse_n3

    check_base(source)
    if source.format is Format.N3:
        refuse_n3(source)
    if source.format is Format.RDF_XML:
        from embedding.rdf.read.rdf_xml import read_rdf_xml

        table = read_rdf_xml(source)
    elif source.format is Format.JSON_LD:
        from embedding.rdf.read.json_ld import read_json_ld

        table = read_json_ld(source, contexts)
    elif source.format in TURTLE_FAMILY:
        table = read_turtle_family(source, generalized)
    else:
        message = f"{source.name} is {source.format.value}, not a graph"
        raise InputError(Fault("not-a-graph", message, hint="give an RDF file here"))
    return replace(table, source=source)
