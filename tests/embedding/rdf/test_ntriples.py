"""The fast path gives what the exact parser gives, or else declines."""

import random
from collections import Counter

import pytest

from embedding.rdf.read import turtle as turtle_reader
from embedding.rdf.read.ntriples import read_columns
from embedding.rdf.read.oxigraph import read_exactly
from rif.input.source import Format, Source
from rif.vocabulary import LANG_STRING, XS
from tests.embedding.rdf.support import EX, fault_in, read, rows
from tests.support import document, rif, turtle, write

IRIS = [
    *(f"<{EX}{end}>" for end in ("a", "\\u0061", "é", "\\u00E9", "a%20b", "?q=/#f", "\U0001f600")),
    *("<urn:x:y>", "<e:>", "<file:///a>", "<http://u@[::1]:80/>", "<http://a/b/../c>"),
]
BLANKS = ["_:a", "_:0", "_:a.b", "_:a-", "_:é", "_:" + "a" * 32]
TEXTS = [
    "",
    "a",
    "\\u0061",
    "a b",
    "a\tb",
    "a\\tb",
    " . ",
    "# <a> .",
    '\\"',
    '\\"@en',
    "\\\\",
    "\\n",
]
TEXTS += ["\x00", "\x0c", "\x85\u2028", "é  "]
SUFFIXES = [
    "",
    "",
    "@en",
    "@EN",
    "@en-US",
    "@de-ch-1996",
    " @en",
    f"^^<{XS}string>",
    f"^^<{XS}int>",
]
SUFFIXES += [f" ^^ <{XS}int>", f"^^<{XS}\\u0069nt>"]
LITERALS = [f'"{text}"{suffix}' for text in TEXTS for suffix in SUFFIXES]
DAMAGE = [*' \t\r\n\x0b\x00<>"\\.#@^_:%[{-/?é\ufffe', " . ", "^^", f"^^<{LANG_STRING}>", "--ltr"]


def awkward_line(dice):
    terms = [dice.choice(IRIS + BLANKS), dice.choice(IRIS)]
    terms.append(dice.choice(dice.choice([IRIS, BLANKS, LITERALS])))
    if dice.random() < 0.6:
        return " ".join([*terms, "."])
    if dice.random() < 0.2:
        return dice.choice(["", " ", "#", f"# {' '.join(terms)} ."])
    spaced = "".join(dice.choice(["", " ", " ", "\t", "  "]) + part for part in [*terms, "."])
    return spaced + dice.choice(["", "", " ", "#", " # note"])


def awkward_document(dice, lines):
    ends = dice.choice([["\n"], ["\r\n"], ["\n", "\r", "\r\n"]])
    text = "".join(awkward_line(dice) + dice.choice(ends) for _ in range(lines))
    return text.rstrip() if dice.random() < 0.3 else text


def damaged(dice, text):
    at = dice.randrange(len(text) + 1)
    return text[:at] + dice.choice([*DAMAGE, ""]) + text[at + dice.choice([0, 0, 1, 3]) :]


def outcome(reader, *arguments):
    try:
        return Counter(rows(reader(*arguments)))
    except SyntaxError:
        return None


def both_outcomes(text, chunk_size=1 << 20):
    source = Source.from_text(text)
    fast = outcome(read_columns, source.chunks(chunk_size))
    return fast, outcome(read_exactly, source, Format.N_TRIPLES)


@pytest.mark.parametrize("seed", range(12))
def test_legal_lines_are_read_alike(seed):
    dice = random.Random(seed)
    fast, exact = both_outcomes(awkward_document(dice, 200), dice.choice([61, 1000, 1 << 20]))
    assert exact
    assert fast == exact


@pytest.mark.parametrize("seed", range(2))
def test_a_damaged_line_is_never_misread(seed):
    dice = random.Random(seed)
    for _ in range(150):
        text = damaged(dice, awkward_document(dice, 2))
        fast, exact = both_outcomes(text)
        assert fast in (exact, None), text


@pytest.mark.parametrize(
    "text",
    [
        "<e:a><e:b><e:c>.#c <e:x> <e:y> .",
        '<e:a> <e:b> "c" . # "d" .',
        '<e:a> <e:b> "c" <e:g> .',
        "<e:a> <e:b> _:c. .",
        "<e:a> <e:b> .",
        "<e:a> <e:b>\n<e:c> .",
        "<e:a> <e:b> <e:c>\x0b.",
        "<e:a> <e:b> <c> .",
        "<e:a> <e:b> <http://a:b/> .",
        "<e:a> <e:b> <e:%zz> .",
        "<e:a> <e:b> <e:a#b#c> .",
    ],
)
def test_lines_that_only_look_regular_are_never_misread(text):
    fast, exact = both_outcomes(text)
    assert fast in (exact, None)


@pytest.mark.parametrize("text", ["", "\n", "# nothing\n\n"])
def test_no_triples(text):
    assert both_outcomes(text) == (Counter(), Counter())


@pytest.fixture
def all_files_are_large(monkeypatch):
    monkeypatch.setattr(turtle_reader, "LARGE", 16)
    monkeypatch.setattr(turtle_reader, "_TRIPLES_IN_A_BLOCK", 2)


@pytest.mark.parametrize(
    "text",
    [
        '<e:a> <e:b> "c" . # ends like a triple .\n',
        '<e:a> <e:b> "c" <e:g> .\n_:a <e:b> "\\n"@EN .\n',
        f"@prefix : <{EX}> . :a :p [ :q (1 2.0 '''a\r\"b''') ], _:b1 .",
        f'@prefix : <{EX}> . :g {{ :a :p [], "\\u0000" }}',
    ],
)
def test_size_changes_nothing(text, request):
    small = read(text)
    request.getfixturevalue("all_files_are_large")
    large = read(text)
    assert (rows(large), large.prefixes) == (rows(small), small.prefixes)


@pytest.mark.usefixtures("all_files_are_large")
def test_a_fault_in_a_large_file_has_its_place():
    lines = "<e:a> <e:b> <e:c> .\n" * 5
    assert str(fault_in(f"{lines}<e:a> <e:b> <e:%> .\n{lines}", "a.nt").at) == "a.nt:6:13"


def test_an_iri_is_admitted_only_if_the_exact_parser_admits_it():
    dice = random.Random(0)
    parts = [*"//::@??##%[]a1.-_~+é{", "%41", "//", "e:"]
    for _ in range(400):
        iri = dice.choice(["e:", "e://", ""]) + "".join(dice.choices(parts, k=dice.randrange(6)))
        fast, exact = both_outcomes(f"<e:a> <e:b> <{iri}> .")
        assert fast == exact, iri


@pytest.mark.parametrize("profile", ["simple", "rdfs", "owl-rl"])
@pytest.mark.parametrize("large", ["ab", "a", "b"])
def test_terms_are_shared_by_graphs_of_any_size_and_rules(large, profile, monkeypatch, tmp_path):
    rules = """Forall ?x ?y (?x[ex:q -> External(func:concat(?y "b"))] :- ?x[ex:p -> ?y])
        Forall ?x ?y ?z (?x[ex:like -> ?z] :- And(?x[ex:q -> ?y] ?z[ex:p -> ?y])) ex:a # ex:C"""
    data = {
        "a": ':a :p "a", "a b" ; rdf:_2 :b . :p rdfs:range xsd:token .',
        "b": ':b :p "ab", "a" . :c :p "\\u0061", "é" ; :r :a, "\\u0000"^^xsd:hexBinary .',
        "c": ':c :p "ab", "c" ; :r :d .',
    }
    files = [write(tmp_path / f"{name}.ttl", turtle(text)) for name, text in data.items()]
    command = ["closure", *files, write(tmp_path / "r.rifps", document(rules)), "--all"]
    expected = rif(*command, "--profile", profile).lines
    assert "ex:a ex:like ex:b ." in expected
    monkeypatch.setattr(turtle_reader, "_is_large", lambda source: source.path.stem in large)
    assert rif(*command, "--profile", profile).lines == expected
