"""The prover against two judges. RIF_RANDOM_PROOFS says on how many inputs."""

import os
import warnings

import pytest

from combination.problem import Options, Problem
from embedding.rdf import read_graph
from embedding.reasoning.prover_bridge import ProverBridge
from rif.input.source import Source
from rif.reasoning import Budget
from rif.reasoning.verdict import Answer, entailment_verdict
from tests import clock
from tests.embedding.owl import test_random_ontologies as rl
from tests.embedding.prover import worlds
from tests.support import ask, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

COUNT = int(os.environ.get("RIF_RANDOM_PROOFS", "24"))


@pytest.mark.parametrize("seed", range(COUNT))
def test_against_every_small_interpretation(seed):
    """Where the ontology allows only three individuals, the search is complete."""
    writer, is_bounded, is_dl_safe = worlds.Writer(seed), seed % 3 > 0, seed % 4 == 0
    axioms = [writer.axiom() for _ in range(writer.randint(2, 5))]
    axioms += [writer.key()] * (writer.random() < 0.3)
    rules = [writer.rule(is_dl_safe) for _ in range(writer.randint(0, 2))]
    data = worlds.HEADER + worlds.AT_MOST_THREE * is_bounded + "\n".join(a.text for a in axioms)
    data += "".join(f"\n{n} a owl:NamedIndividual ." for n in (":a", ":b") if f"{n} " not in data)
    text = "\n".join(rule.text for rule in rules)
    models = [
        (w, w.every(said.truth(w) for said in (*axioms, *rules))) for w in worlds.all_worlds()
    ]
    for goal in (writer.axiom(), writer.condition()):
        options = ["--profile", "owl-dl", *["--dl-safe"] * is_dl_safe]
        answer = ask(goal.text, *options, rules=text, data=data).answer
        story = f"{data}\n{text}\n{goal.text}"
        if any(held & w.no(goal.truth(w)) for w, held in models):
            assert answer == "not entailed", story
        elif is_bounded:
            assert answer == "entailed", story


@pytest.mark.parametrize("seed", range(COUNT // 6))
def test_against_the_rules_inside_owl_2_rl(seed):
    writer = rl.Writer(seed)
    text = turtle(writer.ontology())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that a chain breaks a restriction of OWL 2 DL
        problem = Problem([Source.from_path(write("data.ttl", text))], Options(profile="owl-dl"))
    base = problem.knowledge_base()
    reasoner = base.reasoner
    derived = sorted(rl.by_us(text, "owl-dl") or ())
    goals = [writer.fact(), writer.fact()]
    goals += (
        " ".join(term.n3() for term in fact)
        for fact in writer.sample(derived, min(2, len(derived)))
    )
    for goal in (None, *goals):
        table = goal and read_graph(Source.from_path(write("goal.ttl", turtle(f"{goal} ."))))
        expected = problem.regime.entails(reasoner, table) if goal else reasoner.satisfiable()
        bridge = ProverBridge(problem.regime, reasoner, base.graphs, table, entailment_verdict())
        verdict, evidence = bridge.decide(Budget(), clock.now())
        assert expected.answer is not Answer.UNKNOWN
        assert evidence, f"{goal}\n{text}"
        assert verdict.answer is expected.answer, f"{goal}\n{text}"
