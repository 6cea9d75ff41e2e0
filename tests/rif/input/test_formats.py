import pytest

from rif.errors import InputError
from rif.input.formats import LOG, Format, format_named_by
from rif.input.source import Source
from rif.vocabulary import OWL, RDF, RIF

LINE = '<http://e/~a,b> <http://e/p> "a; { => <<" .\n'
OPENINGS = {
    Format.RIF_PS: [
        "Document(Group())",
        "(* a *) Document()",
        "ex:a[ex:p -> 1]",
        "<http://e/p>(1)",
        "ex:a # ex:C",
        "<http://e/a> ## <http://e/b>",
        "Exists ?x (?x = 1)",
        '"a" = "b"',
    ],
    Format.RIF_XML: [f'<Document xmlns="{RIF}"/>', '<?xml version="1.0"?><Frame></Frame>'],
    Format.TURTLE: [
        "@prefix : <e:> .",
        "prefix ex: <e:>",
        "BASE <e:>",
        "<a> <b> <c> .",
        "<e:a> # note\n <e:b> 1, 2 .",
        "[] a <C> .",
        "( 1 ) <p> 2 .",
        f"{LINE}<e:a> a <e:C> .",
    ],
    Format.N3: [
        "@prefix : <e:> . { ?a :p ?b } => { ?b :p ?a } .",
        "{?a :p ?b}<={?b :p ?a}.",
        '{ "a" :p ?b } # why\n => false .',
        "true => { :a :p :b } .",
        ":a = :b . {} => {} .",
        "@forAll :x .",
        f"@prefix l: <{LOG}> . {{ :a :p :b }} l:implies {{ :b :p :a }}",
        f"{{ :a :p :b }} <{LOG}implies> false .",
    ],
    Format.TRIG: [
        "<g> { <a> <b> <c> }",
        "{ <a> <b> <c> }",
        "PREFIX : <e:> GRAPH :g { }",
        "PREFIX : <e:> :g { } :implies { } <=g> { }",
        f"PREFIX log: <{LOG}> <g> {{ <g> log:implies <h> }}",
        '{ <a> <b> """\\""" } => {\n""", "} => {" } # => {',
    ],
    Format.N_QUADS: [f"{LINE}_:a <e:b> <e:c> <e:g> ."],
    Format.RDF_XML: [
        f'<!DOCTYPE r:RDF [<!ENTITY r "{RDF}">]><r:RDF xmlns:r="&r;"/>',
        f'<!--{" " * 100_000}--><e:C xmlns:e="e:" xmlns:rdf="{RDF}"/>',
        "<rdf:RDF><unclosed>",
    ],
    Format.JSON_LD: ['{"@id": "a"}', "[\n{}]", "[]", "{}"],
}


def format_of(text, name="data"):
    return Source.from_text(text, name).format


@pytest.mark.parametrize("name", ["data", "data.owl", "data.rif"])
@pytest.mark.parametrize("format", OPENINGS)
def test_content_decides(format, name):
    for text in OPENINGS[format]:
        assert format_of(text, name) is format, text[:80]


def test_comments_of_any_length_are_skipped():
    assert format_of("# Document(\n\n" * 20_000 + LINE) is Format.N_TRIPLES


def test_the_opening_may_end_anywhere_in_a_line():
    for shift in range(len(LINE)):
        assert format_of(f"<e:{'a' * shift}> <e:b> <e:c> .\n{LINE * 400}") is Format.N_TRIPLES


@pytest.mark.parametrize(
    ("text", "name", "format"),
    [
        (LINE, "a.ttl", Format.TURTLE),
        (LINE, "a.nq", Format.N_QUADS),
        (LINE, "a.rdf", Format.N_TRIPLES),
        ("", "a.rifps", Format.RIF_PS),
        ("", "a", Format.TURTLE),
        (f'<Ontology xmlns="{OWL}" xmlns:rdf="{RDF}"/>', "a.owl", Format.OWL_XML),
        ("Prefix(:=<e:>)\nOntology()", "a.owl", Format.OWL_FUNCTIONAL),
    ],
)
def test_the_name_breaks_ties(text, name, format):
    assert format_of(text, name) is format


def test_an_extension_is_read_past_compression_and_case():
    names = ["a.b/C.NT.gz", "a.ttl", "a.gz", "ttl"]
    assert list(map(format_named_by, names)) == [Format.N_TRIPLES, Format.TURTLE, None, None]


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("<!DOCTYPE html>\n<html><body>Not found", "HTML"),
        ("Prefix: : <e:>\nOntology:", "Manchester"),
        ("<< <a> <b> <c> >> <d> <e> .", "RDF 1.2"),
        (f'<case xmlns="e:"><text>{RDF}</text></case>', "neither RIF nor RDF"),
        ("%PDF-1.7", "binary"),
    ],
)
def test_other_languages_are_refused_by_name(text, what):
    with pytest.raises(InputError, match=f"data:1:.*{what}.*unsupported-format"):
        format_of(text)
