"""What the tests of graphs share."""

import io

import pyoxigraph as ox
import pytest

from embedding.languages.reading import read_any_graph
from embedding.rdf import RdfLiteral, write_graph
from embedding.rdf.table import Blank, TableBuilder, terms_of
from rif.errors import InputError
from rif.input.formats import TURTLE_FAMILY
from rif.input.source import Format, Source
from rif.vocabulary import LANG_STRING, RDF, XS

EX = "http://example.org/"
GRAPH_FORMATS = [*TURTLE_FAMILY, Format.RDF_XML, Format.JSON_LD]  # those that are written


def typed(lexical, datatype="string"):
    return RdfLiteral(lexical, XS + datatype)


def tagged(lexical, language):
    return RdfLiteral(lexical, LANG_STRING, language)


# Forms that one library or another respells, merges or chokes on.
FRAGILE_LITERALS = [
    *(typed(form, "integer") for form in ("1", "01", "+1", "-0", "1_000", "\u0661", "9" * 5000)),
    *(typed(form, "decimal") for form in ("1", "1.0", ".5", "1.", "0.0000001", "1e3", "NaN")),
    *(typed(form, "double") for form in ("INF", "NaN", "1.2345678901234567e0", "1", "-0.0")),
    *(typed(form, "boolean") for form in ("true", "1", "yes", "TRUE", "")),
    *(typed(form, "dateTime") for form in ("2020-01-01T24:00:00Z", "2020-01-01", "-0044-03-15")),
    typed("2020-01-01T00:00:00.123456789Z", "dateTime"),
    typed("2020-01-01+02:00", "date"),
    typed("16777217", "float"),
    typed("300", "byte"),
    typed("P1W", "duration"),
    typed(" a  b ", "token"),
    typed("a\tb", "normalizedString"),
    RdfLiteral("<b  x='1'/>", RDF + "XMLLiteral"),
    RdfLiteral('{"b": 1.0,  "a": 2}', RDF + "JSON"),
    RdfLiteral("a@EN", RDF + "PlainLiteral"),
    *map(typed, ("", " ", "a", "a\r\nb\rc\n", '"""', "\\", "]]> <&amp;", "\x85\u2028\U0001f600")),
    typed('a"@en'),
    tagged("a", "en"),
    tagged("", "en-us"),
]


def read(text, name="data", format=None, generalized=False):
    data = text.encode() if isinstance(text, str) else text
    source = Source.from_bytes(data, name, base=EX + "doc", format=format)
    return read_any_graph(source, generalized=generalized)


def fault_in(text, name="data", **options):
    with pytest.raises(InputError) as caught:
        read(text, name, **options)
    (fault,) = caught.value.faults
    return fault


def written(table, format):
    out = io.BytesIO()
    write_graph(table, out, format)
    return out.getvalue()


def table_of(triples):
    return TableBuilder(term for triple in triples for term in triple).build(lambda term: term)


def rows(table):
    terms = list(terms_of(table))
    assert len(set(terms)) == len(terms), "a term is listed twice"
    assert (table.triples.dtype, len(table.triples)) == ("int32", 3)
    return [tuple(terms[number] for number in row) for row in table.triples.T.tolist()]


def objects(table):
    return [row[2] for row in rows(table)]


def canonical(triples):
    """Equal for graphs that differ only in their blank labels."""

    def node(term):
        if isinstance(term, Blank):
            return ox.BlankNode("b" + ascii(term.label).encode().hex())
        return ox.NamedNode("term:" + repr(term).encode().hex())

    dataset = ox.Dataset(ox.Quad(*map(node, triple)) for triple in triples)
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)
