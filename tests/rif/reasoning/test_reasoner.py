"""Programs on which only one of the two strategies ends."""

import pytest

import rif
from rif.input.source import Source
from rif.reasoning import Budget, Method, Reasoner
from rif.syntax import read_condition
from tests.support import PREFIXES, document

NEXT = "External(func:numeric-add(?x 1))"


def answer(rules, goal, strategy):
    reasoner = Reasoner([rif.parse(document(rules))], budget=Budget(facts=200), strategy=strategy)
    return reasoner.entails(read_condition(Source.from_text(goal), prefixes=PREFIXES)).answer


@pytest.mark.parametrize(
    ("rules", "endless"),
    [
        (f"ex:n(0) Forall ?x (ex:n({NEXT}) :- ex:n(?x)) ex:p(0)", Method.CLOSURE),
        ("ex:p(0) Forall ?x (ex:p(?x) :- ex:p(ex:f(?x)))", Method.DEMAND),
    ],
)
def test_the_race_is_decided_by_whichever_ends(rules, endless):
    for strategy in (Method.CLOSURE, Method.DEMAND, Method.BOTH):
        wanted = "unknown" if strategy is endless else "not entailed"
        assert answer(rules, "ex:p(1)", strategy) == wanted
