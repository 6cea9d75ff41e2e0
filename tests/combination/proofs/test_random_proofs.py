"""The checker replays the proofs of seeded random programs, under each strategy and tuning.

For the long run: RANDOM_PROOFS=3000 pytest tests/combination/proofs/test_random_proofs.py
"""

import os
import random

import pytest

from combination import Explanation
from embedding.reasoning.proofs import ProofResult
from embedding.regimes.profiles import PROFILES
from embedding.regimes.semantics import Semantics
from rif.proofs.explainer import Explainer
from rif.reasoning import Budget, Method
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.theory import Theory
from tests.checker import check
from tests.random_programs import EX, FAMILIES, generate, shrunk
from tests.tunings import TUNINGS

PROGRAMS = int(os.environ.get("RANDOM_PROOFS", 42))
STRATEGIES = list(Method.__members__.values())

pytestmark = pytest.mark.filterwarnings("ignore::rif.errors.RifWarning")


def replay(program, seed):
    """Counts the proofs. Why-not must at least give an answer."""
    rng, proofs = random.Random(seed), 0
    explainer = Explainer(
        program.documents,
        start=Evaluation(Theory(), tuning=rng.choice(TUNINGS)).fork_with_rounds(),
        strategy=STRATEGIES[seed % len(STRATEGIES)],
        budget=Budget(facts=500, seconds=1),
    )
    for goal in program.goals:
        verdict = explainer.entails(goal)
        if verdict.answer == "not entailed":
            assert str(Explanation(ProofResult(verdict, failure=explainer.why_not(goal)), {}))
        elif verdict.answer == "entailed":
            account = ProofResult(verdict, explainer.outcomes[-1].prove())
            inputs = {"tables": [], "semantics": Semantics(PROFILES["simple"]), "is_bridged": False}
            report = Explanation(account, {"ex": EX}).to_json()
            assert check(report, goal, documents=program.documents, **inputs) == set()
            proofs += 1
    return proofs


def fails(program, seed):
    try:
        replay(program, seed)
    except Exception:
        return True
    return False


@pytest.mark.parametrize("family", FAMILIES)
def test_proofs_replay(family):
    proofs, seeds = 0, range(PROGRAMS // len(FAMILIES))
    for seed in seeds:
        program = generate(family, seed)
        try:
            proofs += replay(program, seed)
        except Exception as error:
            error.add_note(f"seed {seed}:\n{shrunk(program, lambda p, s=seed: fails(p, s))}")
            raise
    assert proofs
