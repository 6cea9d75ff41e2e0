"""What every syntax must read alike: relative IRIs, and the base direction that none may drop."""

import json

import pytest

from embedding.rdf import read_graph
from rif.errors import RifWarning
from rif.input.source import Source
from rif.vocabulary import RDF
from tests.embedding.rdf.support import fault_in, objects, read, tagged, typed

SYNTAXES = {
    "turtle": lambda base, iri: f"@base <{base}> . <e:s> <e:p> <{iri}> .",
    "prefix": lambda base, iri: f"BASE # it\n<{base}> PREFIX base: <{iri}> <e:s> <e:p> base: .",
    "trig": lambda base, iri: f"base<{base}> <e:g> {{ <e:s> <e:p> <{iri}> }}",
    "escaped": lambda *iris: SYNTAXES["turtle"](*(i.replace(".", r"\u002E") for i in iris)),
    "large": lambda base, iri: "# filler\n" * 40_000 + SYNTAXES["turtle"](base, iri),
    "json-ld": lambda base, iri: json.dumps({"@context": {"@base": base}, "e:p": {"@id": iri}}),
    "rdf/xml": lambda base, iri: (
        f'<r:Description xmlns:r="{RDF}" xml:base="{base}"><r:value r:resource="{iri}"/>'
        "</r:Description>"
    ),
}


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize(
    ("base", "reference", "expected"),
    [
        ("http://a/b/../c", "s", "http://a/s"),
        ("http://a/b/./c/d", "../s", "http://a/b/s"),
        ("http://a/b/c/../d", "../s", "http://a/s"),
        ("http://a/b/../c", "#s", "http://a/b/../c#s"),
        ("http://a/b", "//h/x/../s", "http://h/s"),
        ("file:/a/b", "../../s", "file:/s"),
        ("http://a/b/../c", "http://h/x/../s", "http://h/x/../s"),
    ],
)
def test_references_resolve_by_rfc_3986(syntax, base, reference, expected):
    assert objects(read(SYNTAXES[syntax](base, reference))) == [expected]


def test_only_iris_are_resolved_and_each_against_its_own_base():
    text = """<s> <p> <o>, "<o>", '''\n@base <x/> .''', "a"@base, <o> . # @base <y/> .
        @base <z/> . <s> <p> <o> ."""
    table = read_graph(Source.from_text(text, base="http://a/b/../c"))
    strings = [typed("<o>"), typed("\n@base <x/> ."), tagged("a", "base")]
    assert objects(table) == ["http://a/o", *strings, "http://a/o", "http://a/z/o"]


def rdf_xml(root, node):
    namespaces = f'xmlns:r="{RDF}" xmlns:its="http://www.w3.org/2005/11/its"'
    return f'<r:RDF {namespaces} xml:lang="ar" {root}><r:Description {node}</r:Description></r:RDF>'


@pytest.mark.parametrize(
    ("root", "node"),
    [
        ('r:version="1.2" its:dir="rtl"', 'r:value="a">'),
        ('r:version="1.2" its:dir="rtl"', "><r:value>a</r:value>"),
        ('its:dir="rtl"', 'r:version="1.2" r:value="a">'),
        ('r:version="1.2"', 'its:dir="rtl" r:value="a">'),
        ("", 'its:dir="rtl" r:value="a">'),
    ],
)
def test_a_base_direction_in_rdf_xml_is_refused(root, node):
    assert "base direction" in fault_in(rdf_xml(root, node)).message


def test_a_direction_that_gives_no_literal_one_is_read():
    text = rdf_xml('r:version="1.2" its:dir="rtl"', 'its:version="2.0" xml:lang="" r:value="a">')
    assert objects(read(text)) == [typed("a")]
    with pytest.warns(RifWarning, match="without rdf:version"):
        assert objects(read(rdf_xml('its:dir="rtl"', 'r:value="a">'))) == [tagged("a", "ar")]
