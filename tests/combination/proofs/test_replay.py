"""The checker accepts the proofs of the suites and cases, and rejects them once altered.

ALL_PROOFS=1 takes every case, in both syntaxes. ALTERED_STEPS=N alters so many steps of each.
"""

import os
import random
from unittest.mock import patch

import pytest

from combination.problem import Problem
from combination.suites.cases import opened
from combination.suites.discovery import discover
from combination.suites.running import problem_of
from rif import syntax
from rif.errors import InputError
from tests.cases.test_cases import CASES, arguments
from tests.proofs import altered, checked, is_rejected
from tests.support import question, rif

EVERYTHING = bool(os.environ.get("ALL_PROOFS"))
ALTERED = int(os.environ.get("ALTERED_STEPS", 1))
PROVABLE = [
    name
    for name, case in CASES.items()
    if "refused" not in case and ("entailed" in case or case.get("satisfiable") is False)
]

pytestmark = pytest.mark.filterwarnings("ignore::rif.errors.RifWarning")


def assert_replays(name, problem, goal):
    """Gives what was taken on trust."""
    report, replay = checked(problem, goal)
    if report.get("core"):  # the prover gives no steps
        return {"prover"}
    trusted, steps = replay(report), report["steps"]
    # The premises of a step that is taken on trust can be anything.
    places = range(len(steps) - (steps[-1]["kind"] == "semantics"))
    for place in random.Random(name).sample(places, min(len(places), ALTERED)):
        for wrong in altered(report, place):
            assert is_rejected(replay, wrong), (name, wrong["steps"][place])
    return trusted


def replay_suite(*paths, but=()):
    trusted = {}
    for number, case in enumerate(c for c in discover(paths).cases if c.name not in but):
        checks = [c for c in case.checks if c.expected in ("entailed", "unsatisfiable")]
        for check in checks if EVERYTHING or not checks else [checks[number % len(checks)]]:
            problem = problem_of(opened(check.premise), check)
            goal = check.goal and opened(check.goal)
            if goal and not goal.format.is_graph:
                prefixes = {**check.prefixes, **problem.premises.prefixes}
                goal = syntax.read_condition(goal, prefixes=prefixes)
            trusted.setdefault(case.name, set()).update(assert_replays(case.name, problem, goal))
    return trusted


def test_the_positive_rif_cases(shared):
    trusted = replay_suite(shared / "suites/rif", shared / "suites/rif-corrected")
    assert len(trusted) == 55
    for name, sorts in trusted.items():  # three that are under OWL DL
        assert sorts == ({"declarations"} if "Separation_Inconsistency" in name else set())


@pytest.mark.conformance
def test_the_cases_of_the_rl_rules(shared):
    """Two expect a clash that XSD 1.1 rules out."""
    wrong = [f"rdfbased-dat-dtype-{name}-illtyped-hi" for name in ("float", "double")]
    trusted = replay_suite(shared / "suites/owl2/rl-rules", but=wrong)
    assert len(trusted) == 125
    assert sum(map(bool, trusted.values())) <= 3  # which need more of owl-full than its rules


@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize("name", PROVABLE if EVERYTHING else PROVABLE[::12])
def test_our_own_cases(name):
    case, asked = CASES[name], []

    def intercept(problem, goal):
        asked.append((problem, goal))
        raise InputError

    for goal in case.get("entailed", []) + [None] * (case.get("satisfiable") is False):
        with patch.object(Problem, "explain", intercept):
            rif("explain", *arguments(case), *(question(goal) if goal else []))
        problem, read = asked.pop()
        trusted = assert_replays(name, problem, read)
        assert trusted <= {"prover"} or problem.semantics.profile.name.startswith(("owl-", "erdfs"))
