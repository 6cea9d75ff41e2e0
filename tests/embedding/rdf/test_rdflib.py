import pytest
import rdflib
from rdflib import BNode, Dataset, Graph, Literal, URIRef, Variable

from embedding.rdf import from_rdflib, rdflib_terms, to_rdflib
from embedding.rdf.table import Blank
from rif.errors import InputError
from rif.vocabulary import XS_STRING
from tests.embedding.rdf.support import (
    EX,
    FRAGILE_LITERALS,
    objects,
    rows,
    table_of,
    tagged,
    typed,
)

A, P = URIRef(EX + "a"), URIRef(EX + "p")


@pytest.mark.filterwarnings("error")
def test_every_term_comes_back_exactly_and_silently(caplog):
    triples = {(Blank("a b"), EX + "p q", literal) for literal in FRAGILE_LITERALS}
    assert set(rows(from_rdflib(to_rdflib(table_of(triples))))) == triples
    assert not caplog.records
    assert rdflib.NORMALIZE_LITERALS


@pytest.mark.filterwarnings("ignore:Parsing weird boolean")
@pytest.mark.parametrize(
    "literal",
    [typed("01", "int"), typed("x", "int"), typed("300", "byte"), typed("0", "boolean"),
     typed("a", "anyURI"), typed("a", "unknown"), typed("2020-01-01", "date")],
)  # fmt: skip
def test_literals_are_as_rdflib_makes_them(literal):
    ours = rdflib_terms(table_of([(literal,) * 3]))[0]
    theirs = Literal(literal.lexical, datatype=literal.datatype, normalize=False)
    assert (ours, ours.value, ours.ill_typed) == (theirs, theirs.value, theirs.ill_typed)


def test_terms_are_listed_by_number():
    table = table_of([(tagged("b", "en"), typed("a"), Blank("x")), (str(A), str(A), str(A))])
    assert rdflib_terms(table) == [A, BNode("x"), Literal("a"), Literal("b", lang="en")]


def test_forms_of_one_term_share_a_number():
    nodes = [
        Literal("a"),
        Literal("a", datatype=XS_STRING),
        Literal("a", "EN"),
        Literal("a", "en"),
    ]
    table = from_rdflib((A, P, node) for node in nodes)
    assert (table.strings, table.literals) == (["a"], [tagged("a", "en")])


def test_false_literals_are_kept():
    table = from_rdflib((A, P, Literal(value)) for value in (0, False, ""))
    assert objects(table) == [typed("0", "integer"), typed("false", "boolean"), typed("")]


def test_one_text_may_be_three_terms_in_any_position():
    table = from_rdflib([(Literal("a:b"), BNode("a:b"), URIRef("a:b"))])
    assert rows(table) == [(typed("a:b"), Blank("a:b"), "a:b")]


@pytest.mark.filterwarnings("ignore:Dataset.default_context")  # from within Dataset.add
def test_a_dataset_is_its_union_and_a_named_graph_only_itself():
    dataset = Dataset()
    dataset.add((A, P, A))
    dataset.graph(P).add((A, P, P))
    assert set(objects(from_rdflib(dataset))) == {str(A), str(P)}
    assert objects(from_rdflib(dataset.graph(P))) == [str(P)]


def test_prefixes_go_both_ways():
    graph = Graph()
    graph.bind("ex", EX)
    assert dict(to_rdflib(from_rdflib(graph)).namespaces())["ex"] == URIRef(EX)


def test_the_graph_is_not_changed():
    graph = Graph().add((A, P, A))
    from_rdflib(graph)
    assert (list(graph), list(graph.store.namespaces())) == ([(A, P, A)], [])


@pytest.mark.parametrize(
    ("item", "code"),
    [
        ((A, P, "text"), "not-a-term"),
        ((A, P, Variable("x")), "not-a-term"),
        ((Graph(), P, []), "not-a-term"),
        ((A, P, A, A), "not-a-triple"),
        (A, "not-a-triple"),
    ],
)
def test_anything_else_is_refused(item, code):
    with pytest.raises(InputError) as caught:
        from_rdflib([item])
    assert caught.value.faults[0].code == code
