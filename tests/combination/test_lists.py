"""Collections as lists, across questions, updates, closures and `rif embed`."""

import pytest
from rdflib import RDF, BNode, Graph, Literal, Namespace
from rdflib.collection import Collection

from combination import Combination
from rif import RifWarning
from tests.support import EX, premises, rif, turtle, write

pytestmark = [
    pytest.mark.usefixtures("scratch"),
    pytest.mark.filterwarnings("ignore::rif.RifWarning"),
]

ex = Namespace(EX)
COUNT = "Forall ?x ?l (?x[ex:size -> External(func:count(?l))] :- ?x[ex:p -> ?l])"
SHARED = "Exists ?l (And(ex:x[ex:p -> ?l] ex:y[ex:p -> ?l]))"


def graph(text):
    return Graph().parse(data=turtle(text), format="turtle")


def sizes(combination):
    return {(s, o.value) for s, o in combination.closure().subject_objects(ex.size)}


def test_a_goal_with_lists_changes_no_later_answer():
    c = Combination(*premises(data=":x :p (1 2) . :y :p (1 2) ."))
    before = len(c.closure())
    assert c.entails(f"And({SHARED} ex:x[ex:p -> List(1 2)])").answer == "entailed"
    assert c.entails("List(7)[rdf:first -> 7]").answer == "entailed"
    assert c.entails(SHARED).answer == "not entailed"
    assert len(c.closure()) == before == 10


@pytest.mark.parametrize("ask", [Combination.entails, Combination.explain])
def test_a_clash_that_only_lists_bring_out_is_traced(ask):
    c = Combination(*premises(data=":c rdf:first 1, 2 ; rdf:rest () ."))
    with pytest.warns(RifWarning, match=r"(?s)contradict.*data\.ttl"):
        ask(c, "ex:c = List()")
    assert c.satisfiable().answer == "satisfiable"


def test_the_lists_of_a_goal_are_not_kept():
    c = Combination(*premises(COUNT, ":x :p (1) ."))
    assert c.entails("List(7)[rdf:first -> 7]").answer == "entailed"
    assert len([*c.query("?l[rdf:first -> ?x]")]) == 1


def test_a_query_with_lists_gives_the_literals_as_written():
    c = Combination(graph(':x :p (:a "07"^^xsd:int) ; :q "z" .'))
    (row,) = c.query("ex:x[ex:p -> List(?a ?b)]")
    assert (row["a"], row["b"].value, row["b"].datatype.fragment) == (ex.a, 7, "int")


def test_rules_that_are_added_may_bring_lists():
    c = Combination(graph(":x :p (1 2) . :y :p (1 2) ."))
    assert c.entails(SHARED).answer == "not entailed"
    c.add(*premises(COUNT))
    assert c.entails(SHARED).answer == "entailed"
    assert sizes(c) == {(ex.x, 2), (ex.y, 2)}


def test_a_graph_that_is_added_to_plain_rules_brings_collections():
    c = Combination(*premises(COUNT))
    assert c.entails("rdf:nil = List()").answer == "not entailed"
    c.add(graph(":x :p () ."))
    assert c.entails("ex:x[ex:size -> 0]").answer == "entailed"


def test_a_goal_with_lists_sees_an_update():
    c = Combination(graph(":x :p (1) ."))
    assert c.entails("ex:y[ex:p -> List(2)]").answer == "not entailed"
    c.add(graph(":y :p (2) ."))
    assert c.entails("ex:y[ex:p -> List(2)]").answer == "entailed"


@pytest.mark.parametrize("profile", ["simple", "rdfs", "owl-rl"])
def test_updates_beside_lists(profile):
    data = graph(":x :p (1 2) ; :n 1 .")
    cell = data.value(ex.x, ex.p)
    c = Combination(data, *premises(COUNT), profile=profile)
    assert sizes(c) == {(ex.x, 2)}
    c.add([(ex.w, ex.n, BNode())])
    c.remove([(ex.x, ex.n, Literal(1))])
    assert c.entails("ex:x[ex:n -> 1]").answer == "not entailed"
    c.add([(ex.y, ex.p, cell)])
    assert sizes(c) == {(ex.x, 2), (ex.y, 2)}
    c.remove([(ex.x, ex.p, cell)])
    assert sizes(c) == {(ex.y, 2)}
    c.remove([(cell, RDF.first, Literal(1))])
    assert c.entails("ex:y[ex:size -> 2]").answer == "not entailed"


def test_the_closure_writes_a_list_as_a_collection_and_is_entailed():
    rules = "Forall ?x ?l (?x[ex:back -> External(func:reverse(?l))] :- ?x[ex:p -> ?l])"
    c = Combination(*premises(rules, ":x :p (1 (2) 3) . :y :p () ."))
    closure = c.closure()
    first, inner, last = Collection(closure, closure.value(ex.x, ex.back))
    assert (first, [*Collection(closure, inner)], last) == (Literal(3), [Literal(2)], Literal(1))
    assert closure.value(ex.y, ex.back) == RDF.nil
    assert c.entails(closure).answer == "entailed"


def test_the_embedding_takes_collections_for_lists():
    assert rif("embed", *premises(COUNT, ":x :p (1 2) ."), "-o", "all.rifps").code == 0
    assert rif("entails", "all.rifps", "--ask", "ex:x[ex:size -> 2]").answer == "entailed"
    assert rif("entails", "all.rifps", "--ask", "ex:x[ex:size -> 1]").answer == "not entailed"


def test_the_arguments_of_an_n3_built_in_are_no_use_of_lists():
    rules = """@prefix math: <http://www.w3.org/2000/10/swap/math#> .
        :x :p (1) ; :n 1 . :y :p (1) . { :x :n ?n . (?n 1) math:sum ?m } => { :x :m ?m } ."""
    c = Combination(write("rules.n3", turtle(rules)))
    assert c.entails("ex:x[ex:m -> 2]").answer == "entailed"
    assert c.entails(SHARED).answer == "not entailed"
