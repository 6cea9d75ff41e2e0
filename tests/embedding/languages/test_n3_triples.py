"""The plain triples of N3, held against the Turtle reader."""

import random

import pytest

from embedding.languages.n3 import read_n3
from embedding.rdf import read_graph
from embedding.rdf.table import Blank
from rif.errors import InputError
from rif.input.source import Format, Source
from rif.vocabulary import OWL
from tests.embedding.languages.support import HEAD, n3, source
from tests.embedding.rdf.support import (
    EX,
    FRAGILE_LITERALS,
    canonical,
    objects,
    rows,
    table_of,
    typed,
    written,
)

IRIS = [
    *(":a", ":", "e:b.c", "e:1", r"e:\~x\.", "e:%41", "e:a:b", "e.f:é·", "a:a", "true:x", "is:of"),
    *("<>", "<#f>", "<?q>", "<x/../y>", "<//h/p>", "<../up>", "<u:a/../b>", r"<\u00e9>", "<=>"),
]
LITERALS = [
    *("1", "-01", "+.5", "1.50", "1.e3", "-1E-0", ".1e+2", "true", "false", '""', "''", "'#\"'"),
    *(r'"\t\"\\\u00e9\U0001F600"', '"""a\r\n""b"\r"c"""', "'''it's {'''", '""""""', '"} => {"'),
    *('"a"@EN-us', '"a" @is', '"a"@base', '"x"^^e:t', "'1' ^^ <t>"),
]
DIRECTIVES = ["@prefix e: <n/> .", "prefix e:<#>", "@base <sub/> .", "BaSe <http://b/c/d?q>"]
OPENING = "".join(f"@prefix {p}: <{EX}{p}#> .\n" for p in ("", "e", "e.f", "a", "true", "is"))


def random_turtle(seed):
    chance = random.Random(seed)

    def some(make, least, most):
        return [make() for _ in range(chance.randint(least, most))]

    def spaced(*parts):
        return "".join(p + chance.choice([" ", " ", "\t", "\r\n", " # => ' \n"]) for p in parts)

    def node(depth, literals):
        kind = chance.randrange(5 if depth else 3)
        if kind == 3:
            return spaced("[", properties(depth - 1), "]")
        if kind == 4:
            return spaced("(", *some(lambda: node(depth - 1, literals=True), 0, 3), ")")
        blanks = ["_:b1", "_:b2", "_:0.a", "[]"]
        return chance.choice([IRIS, blanks, LITERALS if literals else IRIS][kind])

    def properties(depth):
        def one():
            values = ", ".join(some(lambda: node(depth, literals=True), 1, 2))
            return spaced(chance.choice([*IRIS, "a"]), values)

        return chance.choice([";", "; ;"]).join(some(one, 1, 2)) + chance.choice(["", ";"])

    def statement():
        if chance.random() < 0.2:
            return spaced(chance.choice(DIRECTIVES))
        return spaced(node(2, literals=False), properties(2), ".")

    return OPENING + "".join(some(statement, 1, 5))


def assert_reads_as_turtle(given):
    ours, theirs = read_n3(given).table, read_graph(given)
    assert canonical(rows(ours)) == canonical(rows(theirs))
    assert (len(ours), ours.prefixes) == (len(theirs), theirs.prefixes)


def test_seeded_turtle():
    for seed in range(200):
        assert_reads_as_turtle(source(random_turtle(seed), format=Format.TURTLE))


@pytest.mark.filterwarnings("ignore")
def test_damaged_turtle_is_read_alike_or_refused():
    chance = random.Random(0)
    for seed in range(400):
        text = random_turtle(seed)
        at = chance.randrange(len(OPENING), len(text))
        text = text[:at] + chance.choice(["", *"\"'<>\\.:;,@^!?{}[]()#é\xa0"]) + text[at + 1 :]
        given = source(text, format=Format.TURTLE)
        try:
            read_graph(given)
        except InputError:
            try:
                read_n3(given)
            except InputError as error:
                assert all(fault.at and fault.hint for fault in error.faults)  # noqa: PT017
        else:
            assert_reads_as_turtle(given)


def test_the_turtle_of_the_public_suites(shared):
    paths = sorted((shared / "suites").rglob("*.ttl"))
    assert len(paths) > 100
    for path in paths:
        assert_reads_as_turtle(Source.from_path(path, format=Format.TURTLE))


def test_every_literal_stays_exact():
    table = table_of((EX + "a", EX + "p", literal) for literal in FRAGILE_LITERALS)
    text = written(table, Format.TURTLE).decode()
    assert set(objects(read_n3(source(text)).table)) == set(FRAGILE_LITERALS)


@pytest.mark.parametrize(
    ("text", "turtle"),
    [
        (":a = :b .", f":a <{OWL}sameAs> :b ."),
        (":a is :p of :b, :c ; has :q :d ; <- :r :e .", ":b :p :a. :c :p :a. :a :q :d. :e :r :a."),
        (":a @a :C ; :p @true .", ":a a :C ; :p true ."),
        (":a!:p!:q :r :b^:s .", ":a :p [ :q [ :r [ :s :b ] ] ] ."),
        (":a!:p .", ":a :p [] ."),
        (":a :p [ id :b :q 1 ] .", ":a :p :b . :b :q 1 ."),
        (":x :p 1 . @forSome :x . :x :p :x .", ":x :p 1 . _:x :p _:x ."),
    ],
)
def test_abbreviations(text, turtle):
    assert canonical(rows(n3(text).table)) == canonical(rows(read_graph(source(HEAD + turtle))))


def test_any_term_stands_anywhere():
    assert rows(n3("1 _:p 'a' .").table) == [(typed("1", "integer"), Blank("p"), typed("a"))]


def test_anonymous_nodes_avoid_the_labels_given():
    assert n3("[] :p _:b1, [] .").table.blanks == ["b2", "b1", "b3"]


def test_the_empty_prefix_needs_no_declaration():
    table = read_n3(source(":a :p :b . @base <other> . :a :p :b .")).table
    assert [row[0] for row in rows(table)] == [EX + "doc#a", EX + "other#a"]
    assert table.prefixes == {}


def test_depth_and_length_have_no_limit():
    size = 5000
    for text, triples in [
        (f":a :p {'[ :p ' * size}1{']' * size} .", size + 1),
        (f":a :p {'(' * size}1{')' * size} .", 2 * size + 1),
        (f":a :p ({' 1' * size}) .", 2 * size + 1),
        (f":a{'!:p' * size} .", size),
    ]:
        assert len(n3(text).table) == triples
