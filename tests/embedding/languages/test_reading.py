import pytest

from embedding.languages import n3, read_any
from embedding.rdf import read_graph
from rif import model, syntax
from rif.errors import InputError, Position
from rif.input.formats import LOG
from rif.input.sniffing import find_n3
from rif.input.source import Format
from tests.embedding.languages.support import HEAD, source
from tests.embedding.rdf.support import EX

LINES = f'<{EX}a> <{EX}p> "}} => {{" .\n' * 400  # longer than the opening
RULE = "{ ?x <p> ?y } => { ?y <p> ?x } ."


def test_rif_and_graphs_are_read_as_ever():
    _, (document,), table, properties, *_ = read_any(source("Document(Group(_p(1)))", "a"))
    assert (len([*model.rules(document)]), table, properties) == (1, None, ())
    _, documents, table, *_ = read_any(source("_:a _:b _:c .", "a.nt"), generalized=True)
    assert (len(documents), len(table)) == (0, 1)


def test_without_a_rule_the_turtle_reader_does_it_all(monkeypatch):
    monkeypatch.delattr(n3, "read_n3")
    _, documents, table, *_ = read_any(source(HEAD + LINES))
    assert (len(documents), len(table)) == (0, 400)


@pytest.mark.parametrize("name", ["a.n3", "a.ttl", "a.nt", "a"])
@pytest.mark.parametrize(
    "ending",
    [
        RULE,
        f"{{ <a> <p> <b> }} <{LOG}implies> {{ <b> <p> <a> }} .",
        f":a is :p of :b .\n{LINES}{RULE}",
    ],
    ids=["arrow", "implies", "after other N3"],
)
def test_the_first_rule_may_be_far_down(name, ending):
    given = source(LINES + ending, name)
    assert given.format.is_graph
    _, (document,), table, properties, *_ = read_any(given)
    assert (len([*model.rules(document)]), properties) == (1, (EX + "p",))
    assert len(table) >= 400


def test_a_rule_without_its_dot_is_not_taken_for_trig():
    with pytest.raises(InputError, match="invalid N3: expected a dot"):
        read_any(source(f"{HEAD}{LINES}{{ :a :p :b }} log:implies {{ :b :p :a }}", "a"))


@pytest.mark.parametrize("text", [":a :p :b .", "<a> = <b> .", "<a> is <p> of <b> .", "1 <p> 2 ."])
def test_without_a_rule_only_the_name_makes_it_n3(text):
    _, documents, table, *_ = read_any(source(text, "a.N3"))
    assert (len(documents), len(table)) == (0, 1)
    with pytest.raises(InputError, match="invalid Turtle"):
        read_any(source(text, "a.ttl"))


def test_a_given_format_holds():
    assert read_any(source(":a :p :b .", "a.ttl", format=Format.N3)).table
    with pytest.raises(InputError, match="is N3, not a graph"):
        read_any(source(RULE, format=Format.TURTLE))


@pytest.mark.parametrize("read", [read_graph, syntax.read, syntax.read_condition])
def test_rules_are_no_goal(read):
    with pytest.raises(InputError, match=r"(?s)rules\.n3 is N3, not (a graph|RIF).*premise"):
        read(source(RULE))


def test_the_search_for_a_rule_goes_on_across_blocks():
    lines = ['<a> <p> """\n', "} => {\n", '""" . { <a> <p> <b> } # so\n', "\n", "  => false .\n"]
    start = Position(source(""), 1, 1)
    assert find_n3(lines[:4], start) is None
    assert find_n3(lines, start).line == 5
