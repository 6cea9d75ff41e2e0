import gzip
import json
import subprocess
import sys

import pytest

from embedding.rdf import read_graph
from embedding.rdf.table import Blank
from rif.errors import InputError, RifWarning
from rif.input.source import Format, Source
from rif.vocabulary import RDF
from tests.embedding.rdf.support import EX, fault_in, objects, read, rows, tagged, typed

A, P, B = EX + "a", EX + "p", EX + "b"
LINE = f"<{A}> <{P}> <{B}> .\n"
MANY_LINES = LINE * 300  # more than detection looks at
DOCUMENTS = {
    Format.N_TRIPLES: f'<{A}> <{P}> "café" .\n',
    Format.N_QUADS: f'<{A}> <{P}> "café" <{EX}g> .\n',
    Format.TURTLE: f'PREFIX ex: <{EX}>\nex:a ex:p "café" .\n',
    Format.TRIG: f'PREFIX ex: <{EX}>\nex:g {{ ex:a ex:p "café" }}\n',
    Format.JSON_LD: f'{{"@context": {{"ex": "{EX}"}},\n"@id": "ex:g",\n'
    '"@graph": {"@id": "ex:a", "ex:p": "café"}}',
    Format.RDF_XML: f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:ex="{EX}">\n'
    '<rdf:Description rdf:about="a" ex:p="café"/></rdf:RDF>',
}
WAYS_TO_SAVE = {
    "plain": str.encode,
    "mark": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
@pytest.mark.parametrize("format", DOCUMENTS)
def test_each_format_is_read_however_it_was_saved(format, way):
    table = read(WAYS_TO_SAVE[way](DOCUMENTS[format]))
    assert rows(table) == [(A, P, typed("café"))]
    assert table.source.format is format
    assert table.prefixes.get("ex") == (None if format.value.startswith("N-") else EX)


def test_importing_and_reading_a_small_file_load_no_heavy_library():
    program = f"""if True:
        import sys
        from embedding.rdf import read_graph
        from rif.input.source import Source
        assert not {{"pyoxigraph", "rdflib"}} & sys.modules.keys()
        assert len(read_graph(Source.from_text({LINE!r}))) == 1
        assert not {{"embedding.rdf.read.ntriples", "rdflib"}} & sys.modules.keys()
    """
    subprocess.run([sys.executable, "-c", program], check=True)


def test_an_empty_file_is_an_empty_graph():
    assert rows(read("", "empty.ttl")) == rows(read("# nothing", "empty.nt")) == []


@pytest.mark.parametrize("name", ["empty.rdf", "empty.jsonld"])
def test_an_empty_file_is_neither_xml_nor_json(name):
    assert "cut off" in fault_in("", name).hint


def test_bare_numbers_and_long_strings_keep_their_spelling():
    table = read('<a> <p> 01, +1, .5, 0.0000001, 1E+0, """a\r\nb""" .')
    assert objects(table) == [
        *(typed("01", "integer"), typed("+1", "integer"), typed(".5", "decimal")),
        *(typed("0.0000001", "decimal"), typed("1E+0", "double"), typed("a\r\nb")),
    ]


def test_spellings_of_one_term_share_a_number():
    table = read(f'<a> <p> "a", "a"^^<{typed("").datatype}>, "a"@EN-us, "a"@en-US .')
    assert (table.strings, table.literals) == (["a"], [tagged("a", "en-us")])


def test_relative_iris_resolve_as_in_rfc_3986():
    table = read("@base <http://a/b/c/d;p?q> . <s> <p> <?y>, <g/../h>, <u#a:b> .")
    assert objects(table) == ["http://a/b/c/d;p?y", "http://a/b/c/h", "http://a/b/c/u#a:b"]


def test_the_base_of_a_file_is_its_location(tmp_path):
    path = tmp_path / "my données [1].ttl"
    path.write_text("<#s> <p> <> .")
    assert objects(read_graph(Source.from_path(path))) == [path.as_uri()]


def test_the_base_must_be_an_iri():
    with pytest.raises(InputError, match="invalid-base"):
        read_graph(Source.from_text(LINE, base="no base"))


def test_anonymous_nodes_are_counted_past_the_given_labels():
    assert read("_:b1 <p> [], _:x, [] .").blanks == ["b1", "b2", "x", "b3"]
    assert read(json.dumps({P: {"@id": "_:b1", P: {}}})).blanks == ["b2", "b1", "b3"]


@pytest.mark.parametrize(
    "ending", [f"<{B}> <{P}> 1 .", f"<{B}> <{P}> <{A}> <{A}> .", f"GRAPH <g>\n{{ <{B}> <{P}> 1 }}"]
)
def test_a_wider_format_may_show_only_after_the_opening(ending):
    assert rows(read(MANY_LINES + ending))[-1][:2] == (B, P)
    assert fault_in(MANY_LINES + ending, format=Format.N_TRIPLES).at.line == 301


def test_turtle_late_in_a_file_named_as_n_triples_is_read_with_a_warning():
    with pytest.warns(RifWarning, match=r"data.nt:301:.*read as Turtle"):
        assert objects(read(f"{MANY_LINES}<{A}> <{P}> <b> .", "data.nt"))[-1] == B


def test_the_fault_is_that_of_the_format_which_read_furthest():
    fault = fault_in(f"{MANY_LINES}<{A}> <{P}> 1 .\n<{A}> <{P}> ex:b .")
    assert (fault.at.line, fault.message[:14]) == (302, "invalid Turtle")


@pytest.mark.parametrize(
    ("name", "text", "line", "column", "fix"),
    [
        ("a.nt", f"{LINE}<{A}> <http://exam", 2, 24, "cut off"),
        ("a.nt", f"{LINE}<{A}> <{P}> <{EX}a b> .", 2, 47, "%20"),
        ("a.nt", f'{LINE}"a" <{P}> <{B}> .', 2, 1, "`generalized=True`"),
        ("a.nt", f"{LINE}<{A}> _:p <{B}> .", 2, 24, "`generalized=True`"),
        ("a.nt", f"{LINE}<{A}> <{P}> \u201cb\u201d .\n", 2, 47, "straight quotes"),
        ("a.nt", f"{LINE}<{A}>\xa0<{P}> <{B}> .\n", 2, 23, "U+00A0"),
        ("a.ttl", '<a> <p> "é", rdfs:b .', 1, 14, "@prefix rdfs: <http://www.w3.org/2000/01/"),
        ("a.ttl", "PREFIX : <e:> :a :p :b/c .", 1, 23, "in full"),
        ("a.ttl", "<a> <p> 1 .\n\x1a", 2, 1, "U+001A"),
        ("a.ttl", "<a> <p> 1\r\n<a> <p> 2 .", 2, 1, "put a dot"),
        ("a.ttl", '<a> <p> "C:\\data" .', 1, 12, "backslash"),
        ("a.ttl", '<a> <p> "\\uD83D\\uDE00" .', 1, 10, "\\UXXXXXXXX"),
        ("a.ttl", '<a> <p> "a"@abcdefghi .', 1, 13, "BCP 47"),
        ("a.json", '{"@id": "a",\n "p": 1,}', 2, 9, "commas"),
        ("a.json", '{"@id": "a",\n "e:p": {"@value": 1, "@id": "b"}}', 2, 10, "@value"),
    ],
)
def test_a_syntax_error_has_a_place_and_a_fix(name, text, line, column, fix):
    fault = fault_in(text, name)
    assert (fault.code, str(fault.at)) == ("graph-syntax", f"{name}:{line}:{column}")
    assert fix in fault.hint


@pytest.mark.parametrize(
    ("ending", "what"),
    [
        (f"<{A}> <{P}> <<( <{A}> <{P}> <{B}> )>> .", "RDF 1.2 triple term"),
        ("<< <a> <p> <b> >> <p> 1 .", "RDF 1.2 triple term"),
        ("<a> <p> <b> {| <p> 1 |} .", "RDF 1.2 triple term"),
        ("<a> <p> <b> ~ <r> .", "RDF 1.2 triple term"),
        ('<a> <p> "b"@ar--rtl .', "RDF 1.2 base direction"),
    ],
)
@pytest.mark.parametrize("opening", [f'<{A}> <{P}> "<< ~" .\n', MANY_LINES])
def test_extensions_are_refused_by_name(opening, ending, what):
    fault = fault_in(opening + ending)
    assert (fault.code, fault.at.line) == ("unsupported-format", opening.count("\n") + 1)
    assert what in fault.message


@pytest.mark.parametrize("opening", ["", MANY_LINES])
def test_n3_rules_are_not_a_graph(opening):
    fault = fault_in(opening + "{ ?x <p> ?y } => { ?y <p> ?x } .")
    assert (fault.code, fault.message) == ("not-a-graph", "data is N3, not a graph")
    assert fault.at[1:] == (opening.count("\n") + 1, 13)


def test_a_rule_document_is_not_a_graph():
    assert fault_in("Document(Group())").code == "not-a-graph"


def test_an_undecodable_byte_is_reported_through_the_parser():
    fault = fault_in(f'{MANY_LINES}<{A}> <{P}> "café" .'.encode("cp1252"))
    assert (fault.code, fault.at.line) == ("encoding", 301)


def test_generalized_triples_have_any_term_anywhere():
    text = f'"a"@EN _:p.q "1"^^<{A}>. # note\r\n\n_:p.q"\\u0041 ."<{B}>.\n{LINE}'
    assert rows(read(text, generalized=True)) == [
        (tagged("a", "en"), Blank("p.q"), ("1", A, "")),
        (Blank("p.q"), typed("A ."), B),
        (A, P, B),
    ]


def test_generalized_leaves_other_formats_as_they_are():
    assert len(read(DOCUMENTS[Format.TURTLE], generalized=True)) == 1


@pytest.mark.parametrize(
    ("line", "column"), [('"a" "b" .', 9), ('"a" "b" "c" "d" .', 13), ('"a" <e:a b> "c" .', 5)]
)
def test_a_bad_generalized_line_has_its_place(line, column):
    fault = fault_in(f'"a" "b" "c" .\n{line}\n', "a.nt", generalized=True)
    assert str(fault.at) == f"a.nt:2:{column}"


@pytest.mark.parametrize(
    "context",
    [
        lambda iri: iri,
        lambda iri: [{"ex": EX}, iri],
        lambda iri: {"@import": iri},
        lambda iri: {"p": {"@id": P, "@context": iri}},
    ],
)
def test_the_reader_alone_loads_no_json_ld_context(context, tmp_path):
    path = tmp_path / "context.json"
    path.write_text('{"@context": {}}')
    fault = fault_in(json.dumps({"@context": context(path.as_uri()), "p": {"@id": B}}))
    assert fault.code == "remote-context"
    assert path.as_uri() in fault.message


@pytest.mark.parametrize(
    "dropped",
    [
        {"name": {P: "nested"}},
        {EX + "q": {"@id": "http://a b"}},
        {EX + "q": {"@value": "a", "@language": "en US"}},
        {EX + "q": {"@id": "_:a b"}},
    ],
)
def test_what_json_ld_drops_is_a_warning(dropped):
    with pytest.warns(RifWarning, match="left out"):
        table = read(json.dumps({"@id": A, P: {"@value": "a", "@language": "EN"}, **dropped}))
    assert rows(table) == [(A, P, tagged("a", "en"))]


@pytest.mark.filterwarnings("error")
def test_a_key_that_is_defined_as_null_is_dropped_silently():
    assert len(read(json.dumps({"@context": {"name": None}, "name": "a", P: 1}))) == 1


def test_deep_nesting_is_read_or_refused():
    assert len(read("<a> <p> " + "[ <p> " * 5000 + "1" + "]" * 5000 + " .")) == 5001
    assert fault_in('{"e:p":' * 5000 + "1" + "}" * 5000).code == "too-deep"
    assert len(read(json.dumps({P: ["\\", '"' + "{" * 5000]}))) == 2
