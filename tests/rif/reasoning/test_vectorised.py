"""Built-ins on arrays give what they give one call at a time."""

import pytest

from rif import model, parse
from rif.reasoning import Method, Reasoner
from rif.reasoning.calls.vectorised import OPERATIONS
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.theory import Theory
from rif.syntax import show
from rif.vocabulary import RIF_IRI
from tests.support import EX, document, terms_of
from tests.tunings import ALL_OFF, ALL_ON

EDGES = [2**31 - 1, 2**31, 2**53 - 1, 2**53 + 1, 2**63, 10**30]
DOUBLES = ["0", "-0", "0.1", "7", "-7.5", "9007199254740992", "1e308", "INF", "-INF", "NaN"]
TERMS = [
    *map(str, [0, 2, 7, -2, -7, *EDGES, -(2**53 + 1), "0.1", "-7.5"]),
    *(f'"{lexical}"^^xsd:double' for lexical in DOUBLES),
    '"0.1"^^xsd:float',
    '"7"',
    "ex:a",
]


@pytest.mark.filterwarnings("ignore::rif.errors.RifWarning")
@pytest.mark.parametrize("iri", OPERATIONS, ids=lambda iri: iri.rpartition("/")[2])
def test_every_pair_of_awkward_numbers(iri):
    if OPERATIONS[iri].is_test:
        call = f"External(<{iri}>(?x ?y)) ?z = 1"
    else:
        call = f"External(<{iri}>(?z ?x ?y))" if "swrl" in iri else f"?z = External(<{iri}>(?x ?y))"
    rule = f"Forall ?x ?y ?z (ex:r(?x ?y ?z) :- And(ex:n(?x) ex:n(?y) {call}))"
    rules = parse(document(rule + "".join(f" ex:n({term})" for term in TERMS)))
    query = model.Atom(model.Const(EX + "r", RIF_IRI), tuple(map(model.Var, "xyz")))

    def answers(tuning):
        reasoner = Reasoner(
            [rules], start=Evaluation(Theory(), tuning=tuning), strategy=Method.CLOSURE
        )
        return {tuple(map(show, row)) for row in terms_of(reasoner.query(query))}

    expected = answers(ALL_OFF)
    assert len(expected) > 20
    assert answers(ALL_ON) == expected
