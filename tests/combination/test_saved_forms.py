"""Each example gives the same result however it was saved, as a premise, a goal or an import."""

import bz2
import codecs
import gzip
import io
import lzma
import re
from functools import cache

import pytest

from combination import Combination, InputError
from embedding.languages.reading import read_any_graph
from embedding.rdf import write_graph
from rif.input.source import Format, Source
from tests.support import ROOT, document, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

EXAMPLES = {path.name: path.read_text("utf-8") for path in sorted((ROOT / "examples").glob("*.*"))}
FOLDER = "mes données #1 (100%)"
GRAPH = turtle(':café :name "Zoë, 5 €"@fr ; :size 01 .')
QUERY = 'PREFIX : <http://example.org/>\nSELECT ?x {\n  ?x :name "Zoë, 5 €"@fr\n}\n'


def written(format):
    out = io.BytesIO()
    write_graph(read_any_graph(Source.from_text(GRAPH)), out, format)
    return out.getvalue().decode()


@cache
def samples():
    """The examples, and a text with accents in each format that they lack."""
    rules = document('ex:café[ex:name -> "Zoë, 5 €"]')
    return {
        **{name: text for name, text in EXAMPLES.items() if not name.endswith(".rq")},
        "accents.rifps": rules,
        "accents.rif": rif("convert", "-", "--to", "xml", stdin=rules).out,
        "accents.nt": written(Format.N_TRIPLES),
        "accents.nq": written(Format.N_QUADS).replace(" .\n", " <urn:g> .\n"),
        "accents.trig": GRAPH.replace("\n", "\n:g {\n", 1) + "}\n",
        "accents.rdf": written(Format.RDF_XML),
        "accents.jsonld": written(Format.JSON_LD),
    }


def is_xml(text):
    return text.startswith("<?xml")


def declaring(text, encoding):
    return re.sub(r"\A<\?xml.*?\?>", f'<?xml version="1.0" encoding="{encoding}"?>', text)


def commented(text):
    if is_xml(text):
        return re.sub(r"(?m)\?>$", "?>\n<!-- a note -->", text) + "<!-- the end -->"
    return text if text.startswith("[") else f'# Título: it\'s "a" note (\n{text}# the end'


CONTENTS = {
    "a byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: declaring(text, "UTF-16").encode("utf-16"),
    "UTF-16, big end first": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "a declared encoding": lambda text: (
        declaring(text, "windows-1252").encode("cp1252") if is_xml(text) else text
    ),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last newline": str.rstrip,
    "tabs": lambda text: re.sub(r"(?m)^ +|(?<=>) (?=[<.])|$", "\t", text),
    "blank lines": lambda text: "\n \n" + text.replace("\n", "\n\n"),
    "comments": commented,
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz of UTF-16": lambda text: lzma.compress(text.encode("utf-16"), preset=0),
}
NAMES = {
    "spaces and accents": lambda name: f"{FOLDER}/é {name}",
    "upper case": str.upper,
    "no extension": lambda _: "download",
    "a text's extension": lambda name: f"{name}.txt",
    "a graph's extension": lambda name: "data.rdf" if name.endswith(".ttl") else "data.ttl",
    "a rule's extension": lambda name: "rules.rifps" if name.endswith("rif") else "rules.rif",
}


def saved(name, text):
    """For each way, its name, the argument and standard input."""
    for way, save in CONTENTS.items():
        yield way, write(name, save(text)), ""
    for way, rename in NAMES.items():
        yield way, write(rename(name), text), ""
    yield "standard input", "-", text
    yield "packed standard input", "-", gzip.compress(text.encode())


def essence(result):
    """Less the annotations, which name a rule after its file."""
    text = " ".join(re.sub(r"(?s)\(\*.*?\*\)", "", result.out).split())
    return result.code, text, result.err.count("warning")


def assert_alike(name, text, command):
    """`command` gives the arguments for a file."""
    expected = rif(*command(write(name, text)))
    assert expected.lines
    for way, file, stdin in saved(name, text):
        result = rif(*command(file), stdin=stdin)
        assert essence(result) == essence(expected), (way, result.err)


@pytest.mark.parametrize("name", samples())
def test_a_premise(name):
    """What is read is written out whole, which is a finer test than any verdict."""
    for folder in (".", FOLDER):
        write(f"{folder}/family.ttl", EXAMPLES["family.ttl"])  # which the rules may import
    others = [write("first.ttl", turtle())]
    try:
        is_graph = read_any_graph(Source.from_text(samples()[name], name)) is not None
    except InputError:
        is_graph = False
    if is_graph:
        assert_alike(name, samples()[name], lambda file: ["closure", file, "--profile", "simple"])
    else:
        assert_alike(name, samples()[name], lambda file: ["embed", *others, file])


@pytest.mark.parametrize(
    ("name", "text"), [("goal.ttl", GRAPH), ("goal.rifps", 'ex:café[\nex:name -> "Zoë, 5 €"@fr]\n')]
)
def test_a_goal(name, text):
    assert_alike(name, text, lambda file: ["entails", write("given", GRAPH), "--goal", file])


def test_a_query():
    assert_alike("q.rq", QUERY, lambda file: ["query", write("given", GRAPH), "--sparql", file])


@pytest.mark.parametrize("way", CONTENTS)
def test_an_import_and_its_catalog(way):
    catalog = """<?xml version="1.0"?>
    <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
      <uri name="urn:graph" uri="mes%20données/g.owl"/>
    </catalog>\n"""
    write("catalog-v001.xml", CONTENTS[way](catalog))
    write("mes données/g.owl", CONTENTS[way](GRAPH))
    result = rif("closure", write("main.rifps", document("", "urn:graph Simple")))
    assert (result.out, result.err) == (written(Format.N_TRIPLES), "")


def spoilt(name, old, new):
    """The sample with a change to its last such text, and where that is."""
    before, _, after = {**samples(), "q.rq": QUERY}[name].rpartition(old)
    line, column = before.count("\n") + 1, len(before) - before.rfind("\n")
    file = write(name, before.encode() + new + after.encode())
    command = ["query", write("given", GRAPH), "--sparql"] if name == "q.rq" else ["check"]
    return rif(*command, file).refusal, f"{name}:{line}:{column}: "


ACCENTED = [name for name in samples() if name.startswith("accents")] + ["q.rq"]


@pytest.mark.parametrize("name", ACCENTED)
def test_a_byte_that_is_not_utf_8_is_named(name):
    refusal, place = spoilt(name, "ë", b"\xeb")
    assert refusal.startswith(f"{place}error: byte 0xEB is not valid UTF-8")


@pytest.mark.parametrize("name", [*ACCENTED, "pets.ofn", "pets.owx"])
def test_a_curly_quote_is_named(name):
    old = {"accents.rif": '"http', "accents.rdf": '"fr', "pets.owx": '"#d', "pets.ofn": '"2'}
    text = old.get(name, '"Zo')
    refusal, place = spoilt(name, text, text.replace('"', "\u201c").encode())
    assert refusal.startswith(place)
    assert "straight" in refusal


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *((name, ' "Zo') for name in ACCENTED if not name.endswith((".rif", ".rdf"))),
        ("accents.rif", " type="),
        ("accents.rdf", " xml:lang"),
        ("pets.ofn", " :rex"),
        ("orders.n3", " =>"),
    ],
)
def test_a_no_break_space_is_named(name, text):
    refusal, place = spoilt(name, text, text.replace(" ", "\xa0").encode())
    assert refusal.startswith(place)
    assert re.search("U.00A0|no-break space", refusal, re.IGNORECASE)


def test_a_flag_overrides_the_content():
    write("data", GRAPH)
    assert "invalid N-Triples" in rif("closure", "data", "--input-format", "N-Triples").refusal
    assert "invalid N-Triples" in rif("check", "-", "--input-format", "nt", stdin=GRAPH).refusal
    assert "[xml-syntax]" in rif("convert", "data", "--to", "ps", "--input-format", "rif").refusal
    with pytest.raises(InputError, match="invalid N-Triples"):
        Combination("data", input_format="ntriples")


def test_a_flag_for_one_file():
    files = ["entails", write("a", GRAPH), write("b", "_p()"), "--goal", write("c", GRAPH)]
    formats = ["--input-format", "a=ttl", "--input-format", "ps"]
    assert rif(*files, *formats).answer == "entailed"
    assert rif(*files, *formats, "--input-format", "c=nt").refusal.startswith("c:1:1")
    assert "not among the files" in rif(*files, "--input-format", "d=nt").refusal
    assert "the formats are" in rif(*files, "--input-format", "csv").refusal


def test_a_no_break_space_is_a_space_in_swrl():
    text = EXAMPLES["mothers.swrl"]
    plain, pasted = (rif("embed", "-", stdin=text.replace(" ", space)) for space in " \xa0")
    assert plain.lines == pasted.lines


def test_an_empty_file_is_remarked_on():
    result = rif("satisfiable", write("export.ttl", ""))
    assert (result.answer, "export.ttl is empty" in result.err) == ("satisfiable", True)


def test_a_space_in_an_import():
    write("my data.ttl", GRAPH)
    rules = document("", "my%20data.ttl Simple")
    assert len(rif("closure", write("a.rifps", rules)).lines) == 2
    assert "%20" in rif("closure", write("b.rifps", rules.replace("%20", " "))).refusal
