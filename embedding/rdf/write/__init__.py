"""Writes a table in any graph format: sorted, each triple once, the same bytes on every run."""

from typing import BinaryIO

from embedding.rdf.table import TripleTable
from rif.input.formats import Format


def write_graph(table: TripleTable, out: BinaryIO, format: Format) -> None:
    """Only N-Triples takes generalized triples. N-Quads and TriG get one default graph.

    Raises InputError, before it writes a byte, for what the format cannot hold.
    """
    from embedding.rdf.write.formats import document

    for chunk in document(table, format):
        out.write(chunk)
