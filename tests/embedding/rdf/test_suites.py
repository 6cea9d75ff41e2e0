"""Every graph of the public suites, against other parsers and through each writer."""

import pytest

from embedding.languages.reading import read_any_graph
from embedding.rdf.read.oxigraph import read_exactly
from rif.input.source import Format, Source
from tests.embedding.rdf.support import GRAPH_FORMATS, canonical, read, rows, written


@pytest.fixture(scope="module")
def tables(shared):
    patterns = ("*.ttl", "*.nt", "*.rdf", "*.swrl.owl")
    paths = sorted(path for pattern in patterns for path in (shared / "suites").rglob(pattern))
    assert len(paths) > 400
    return [read_any_graph(Source.from_path(path)) for path in paths]


def test_rdf_xml_is_read_as_another_parser_reads_it(tables):
    documents = [table for table in tables if table.source.format is Format.RDF_XML]
    assert len(documents) > 30
    for table in documents:
        theirs = read_exactly(table.source, Format.RDF_XML)
        assert canonical(rows(table)) == canonical(rows(theirs)), table.source


@pytest.mark.parametrize("format", [f for f in GRAPH_FORMATS if f.name not in ("TRIG", "N_QUADS")])
def test_each_graph_comes_back(tables, format):
    for table in tables:
        if format is not Format.RDF_XML or "\\x00" not in repr(rows(table)):  # not in XML
            back = read(written(table, format))
            given, found = set(rows(table)), set(rows(back))
            assert found == given or canonical(found) == canonical(given), table.source
