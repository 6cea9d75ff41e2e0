import io
import random
from dataclasses import replace

import numpy as np
import pytest

from embedding.rdf import RdfLiteral, write_graph
from embedding.rdf.read.oxigraph import read_exactly
from embedding.rdf.table import Blank
from embedding.rdf.write import layout
from embedding.rdf.write.order import _sorted_distinct
from rif.errors import InputError
from rif.input.source import Format
from rif.vocabulary import LANG_STRING, RDF, RDFS
from tests.embedding.rdf.support import (
    EX,
    FRAGILE_LITERALS,
    GRAPH_FORMATS,
    canonical,
    read,
    rows,
    table_of,
    tagged,
    typed,
    written,
)

A, P = EX + "a", EX + "p"
IRIS = [EX + end for end in ("", "a.", "-a", "1", "a/b", "a%20b", "é", "?a&b='", "x/../y", "a:b")]
BLANKS = [Blank(label) for label in ("", "b1", "1", "a b", "a_b", "a.", "é", "\n", "\ud800")]
AWKWARD = [
    *((A, P, literal) for literal in FRAGILE_LITERALS),
    *((iri, RDF + "type", iri) for iri in IRIS),
    *((blank, P, typed(str(number))) for number, blank in enumerate(BLANKS)),
    *((A, iri, BLANKS[0]) for iri in (EX + "1a", EX + "%20x", EX + "é", RDF + "_1", "urn:p")),
    (A, RDF + "type", typed("a literal")),
]
PREFIXES = {"ex": EX, "": EX + "a/", "rdf": EX + "1", "no good": RDF, "xmlish": "urn:", "ns1": "x"}


@pytest.mark.parametrize("format", GRAPH_FORMATS)
def test_every_term_comes_back_exactly(format):
    data = written(replace(table_of(AWKWARD), prefixes=PREFIXES), format)
    table = read(data)
    assert canonical(rows(table)) == canonical(AWKWARD)
    assert len(read_exactly(table.source, format)) == len(AWKWARD)


@pytest.mark.parametrize("format", GRAPH_FORMATS)
def test_bytes_depend_on_the_triples_alone(format, monkeypatch):
    expected = written(table_of(AWKWARD), format)
    monkeypatch.setattr(layout, "_ROWS_AT_A_TIME", 7)
    monkeypatch.setattr(layout, "_BYTES_AT_A_TIME", 100)
    unused = (Blank("b2"), "no IRI", Blank("!"))
    table = table_of([unused, *random.Random(0).sample(AWKWARD * 2, 2 * len(AWKWARD))])
    assert written(replace(table, triples=table.triples[:, 1:]), format) == expected


@pytest.mark.parametrize("format", GRAPH_FORMATS)
def test_an_empty_graph_comes_back(format):
    assert len(read(written(table_of([]), format))) == 0


def test_n_triples_are_sorted_by_their_bytes():
    lines = written(table_of(AWKWARD), Format.N_TRIPLES).split(b"\n")[:-1]
    assert lines == sorted(set(lines))


def test_n_triples_have_the_canonical_escapes():
    text = written(table_of([(A, P, typed('\0\b\t\n\f\r"\\\x7fé'))]), Format.N_TRIPLES).decode()
    assert text == f'<{A}> <{P}> "\\u0000\\b\\t\\n\\f\\r\\"\\\\\\u007Fé" .\n'


def test_turtle_is_grouped_and_declares_only_what_it_uses():
    triples = [
        (Blank("x"), P, typed("01", "integer")),
        (A, RDFS + "label", tagged("a", "en")),
        (A, P, typed("true", "boolean")),
        (A, P, typed("1", "integer")),
        (A, RDF + "type", EX + "C"),
    ]
    table = replace(table_of(triples), prefixes={"ex": EX, "unused": "urn:"})
    assert written(table, Format.TURTLE).decode().splitlines() == [
        "@prefix ex: <http://example.org/> .",
        "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .",
        "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .",
        "",
        "ex:a a ex:C ;",
        "    ex:p 1 ,",
        "        true ;",
        '    rdfs:label "a"@en .',
        "",
        '_:x ex:p "01"^^xsd:integer .',
    ]


def test_generalized_triples_come_back_from_n_triples():
    triples = {(typed("a b"), Blank("p"), A), (Blank("p"), tagged("b", "en"), typed("1", "int"))}
    assert (
        set(rows(read(written(table_of(triples), Format.N_TRIPLES), generalized=True))) == triples
    )


@pytest.mark.parametrize(
    ("triple", "format"),
    [
        ((A, EX + "1", A), Format.RDF_XML),
        ((A, EX, A), Format.RDF_XML),
        ((A, RDF + "li", A), Format.RDF_XML),
        ((A, RDF + "about", A), Format.RDF_XML),
        ((A, P, typed("\x01")), Format.RDF_XML),
        ((typed("a"), P, A), Format.TURTLE),
        ((A, Blank("p"), A), Format.N_QUADS),
        ((A, P, "relative"), Format.TURTLE),
        ((A, P, EX + "a> <b"), Format.N_TRIPLES),
        ((A, P, EX + "\ud800"), Format.N_TRIPLES),
        ((A, P, typed("\ud800")), Format.JSON_LD),
        ((A, P, tagged("a", "en us")), Format.N_TRIPLES),
        ((A, P, RdfLiteral("a", LANG_STRING)), Format.N_TRIPLES),
    ],
)
def test_what_cannot_be_written_is_refused_before_any_byte(triple, format):
    out = io.BytesIO()
    with pytest.raises(InputError) as caught:
        write_graph(table_of([(A, P, A), triple]), out, format)
    assert (caught.value.faults[0].code, out.getvalue()) == ("unwritable", b"")


@pytest.mark.parametrize("terms", [10, 2**21 + 1])
def test_rows_sort_whether_or_not_they_fit_one_integer(terms):
    triples = np.random.default_rng(0).integers(terms - 10, terms, (3, 500), np.int32)
    expected = sorted(set(map(tuple, triples.T.tolist())))
    assert list(map(tuple, _sorted_distinct(triples, terms).T.tolist())) == expected
