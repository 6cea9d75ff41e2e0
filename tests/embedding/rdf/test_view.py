import pytest

from embedding.rdf import RdfLiteral, read_graph
from embedding.rdf.table import Blank
from embedding.rdf.view import GraphView, ListDefect, MalformedList
from rif.input.source import Format, Source
from rif.vocabulary import RDF, XS_STRING


def view(text):
    text = f"@prefix : <urn:> . @prefix rdf: <{RDF}> . {text}"
    return GraphView(read_graph(Source.from_text(text, format=Format.TURTLE)))


def test_values_are_distinct_and_in_the_order_of_the_document():
    graph = view(':b :p :z . :a :p :y, "x", :y ; :q :z ; a :C .')
    assert graph.values("urn:a", "urn:p") == ["urn:y", RdfLiteral("x", XS_STRING)]
    assert graph.values("urn:absent", "urn:p") == graph.values("urn:a", "urn:absent") == []
    assert graph.subjects(graph.rows(["urn:p"])) == ["urn:b", "urn:a"]
    assert graph.subjects(graph.rows((), ["urn:C", "urn:z"])) == ["urn:a"]


@pytest.mark.parametrize(("key", "count"), [("urn:p", "2"), ("urn:q", "no")])
def test_one_says_how_many_there_are(key, count):
    with pytest.raises(ValueError, match=f"^{count}$"):
        view(":a :p :x, :y .").one("urn:a", key, error=ValueError)


def test_a_list_may_repeat_a_member():
    graph = view(":a :p (:x :y :x) .")
    members = graph.members(graph.one("urn:a", "urn:p", error=ValueError))
    assert [*members.values()] == ["urn:x", "urn:y", "urn:x"]
    assert all(isinstance(cell, Blank) for cell in members)


@pytest.mark.parametrize(
    ("second", "defect"),
    [
        ("rdf:first :y ; rdf:rest :b", ListDefect.CYCLIC),
        ("rdf:first :y", ListDefect.BROKEN),
        ("rdf:rest rdf:nil", ListDefect.BROKEN),
        ("rdf:first :y, :z ; rdf:rest rdf:nil", ListDefect.FORKED),
    ],
)
def test_a_malformed_list_names_its_cell(second, defect):
    with pytest.raises(MalformedList) as caught:
        view(f":a rdf:first :x ; rdf:rest :b . :b {second} .").members("urn:a")
    assert caught.value.args == (defect, "urn:b")
