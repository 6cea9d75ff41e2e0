"""Writes a table in any graph format: sorted, each triple once, the same bytes on every run."""

from typing import BinaryIO

from embedding.rdf.table import TripleTable
from rif.input.formats import Format


def write_graph(table: TripleTable, out: BinaryIO, format: Format) -> None:
    """Write a graph in a format of RDF. N-Quads and TriG get one default graph.

    Only N-Triples takes generalized triples. Raises InputError, before it writes a byte, for what
    the format cannot hold.
    """
    from embedding.rdf.write.formats import document

    for chunk in document(table, format):
        out.write(chunk)
