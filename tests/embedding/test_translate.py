"""tr, tr_R, tr_Q and sk, and that the reasoner's own ways into a run agree with them."""

import random

import pytest
from rdflib import RDF, RDFS, BNode, Dataset, Graph, Literal, Namespace, URIRef

import rif
from combination import Combination
from embedding import sk, tr, tr_q, tr_r
from rif.model import And, Const, Exists, Frame, Var
from rif.vocabulary import PLAIN_LITERAL, RIF_IRI, RIF_LOCAL, XS
from tests.support import EX, document

ex = Namespace(EX)
A, P = Const(EX + "a", RIF_IRI), Const(EX + "p", RIF_IRI)
NODES = [ex.a, ex.b, ex.C, BNode("x"), BNode("y")]
PROPERTIES = [ex.p, ex.q, RDF.type, RDFS.subClassOf, RDFS.range, URIRef(f"{RDF}_2")]


def typed(lexical, name):
    return Literal(lexical, datatype=URIRef(XS + name), normalize=False)


LITERALS = [
    *(typed("01", "integer"), typed("1.0", "decimal"), typed("1", "double")),
    *(Literal("s"), typed("s", "token"), Literal("s", lang="EN")),
]


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (ex.a, A),
        (BNode("x"), Var("x")),
        (Literal("s"), Const("s", XS + "string")),
        (Literal("s@t", lang="EN"), Const("s@t@en", PLAIN_LITERAL)),
        (typed("01", "integer"), Const("01", XS + "integer")),
        (Literal("s", datatype=ex.type), Const("s", EX + "type")),
        ((ex.a, ex.p, BNode("x")), Frame(A, ((P, Var("x")),))),
    ],
)
def test_tr(term, expected):
    assert tr(term) == expected


def test_an_ill_typed_literal_is_a_local_constant_of_its_own():
    constants = {tr(typed(lexical, name)) for lexical in "xy" for name in ("integer", "decimal")}
    assert [constant.symspace for constant in constants] == [RIF_LOCAL] * 4


def test_a_blank_node_is_a_local_in_tr_r_and_a_variable_in_tr_q():
    graph = [(ex.a, ex.p, BNode("x"))] * 2
    assert tr_r(graph) == rif.parse(document("ex:a[ex:p -> _x]"))
    assert tr_q(graph) == Exists((Var("x"),), And((Frame(A, ((P, Var("x")),)),)))
    assert tr_q([]) == And()


@pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")
@pytest.mark.parametrize("kind", [Graph, Dataset])
@pytest.mark.filterwarnings("ignore:.*appears in no premise")
def test_sk_gives_each_blank_node_a_new_iri(kind):
    graph = kind()
    graph.add((BNode("x"), ex.p, BNode("y")))
    graph.add((BNode("y"), ex.q, LITERALS[0]))
    skolemised = sk(graph)
    ((x, y),) = skolemised.subject_objects(ex.p)
    assert (type(x), type(y), len(skolemised)) == (URIRef, URIRef, 2)
    assert x != y
    assert skolemised.value(y, ex.q) == LITERALS[0]
    assert set(sk(graph)).isdisjoint(skolemised)
    assert Combination(skolemised).entails(graph)
    assert not Combination(graph).entails(skolemised)


def random_triples(rng, count):
    return [tuple(map(rng.choice, (NODES, PROPERTIES, NODES + LITERALS))) for _ in range(count)]


def values(combination):
    """The answers of a query for every frame, less the spellings and the blank nodes' labels."""

    def value(term):
        if isinstance(term, BNode):
            return term[-1]
        if isinstance(term, Literal):
            return str(term.value).removesuffix(".0"), term.language, type(term.value) is float
        return term

    return {tuple(map(value, row)) for row in combination.query("?s[?p -> ?o]")}


@pytest.mark.filterwarnings("ignore::rif.RifWarning")
@pytest.mark.parametrize("profile", ["simple", "rdfs"])
@pytest.mark.parametrize("seed", range(6))
def test_loading_a_graph_is_tr_r_and_asking_for_one_is_tr_q(seed, profile):
    rng = random.Random(seed)
    graph = random_triples(rng, 12)
    text = "".join(f"{s.n3()} {p.n3()} {o.n3()} .\n" for s, p, o in graph)
    loaded, translated = (Combination(g, profile=profile) for g in (text, tr_r(graph)))
    assert values(loaded) == values(translated)
    goals = [rng.sample(graph, 3), [(ex.a, ex.absent, BNode())]]
    goals += (random_triples(rng, rng.randint(1, 2)) for _ in range(8))
    answers = [loaded.entails(goal).answer for goal in goals]
    assert answers[:2] == ["entailed", "not entailed"]
    assert answers == [translated.entails(tr_q(goal)).answer for goal in goals]
