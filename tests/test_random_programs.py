"""The reasoner against the naive evaluator, on seeded random programs.

For the long run: RANDOM_PROGRAMS=10000 pytest -n 2 tests/test_random_programs.py
"""

import math
import os
import random
from collections import Counter
from itertools import islice, product

import pytest

from rif import model as m
from rif.checks import check_condition, check_documents
from rif.reasoning import Budget, Method, Reasoner
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.theory import Theory
from tests import naive
from tests.random_programs import FAMILIES, generate, shrunk, shuffled
from tests.support import terms_of
from tests.tunings import TUNINGS

PROGRAMS = int(os.environ.get("RANDOM_PROGRAMS", 120))
STRATEGIES = list(Method.__members__.values())

# A run that need not end uses up whatever it is given.
AMPLE, SCANT = Budget(facts=20_000), Budget(facts=500, seconds=0.25)

# Each family's percentage of the programs, and of its questions that both sides must decide.
SHARES = {
    "datalog": (15, 90),
    "equality": (20, 95),
    "terms": (15, 85),
    "builtins": (20, 85),
    "unsafe": (15, 85),
    "unsafe-terms": (5, 25),
    "mixed": (10, 60),
}
TRUTH = {
    "entailed": True,
    "not entailed": False,
    "satisfiable": True,
    "unsatisfiable": False,
    "unknown": None,
}

pytestmark = pytest.mark.filterwarnings("ignore::rif.errors.RifWarning")


class Disagreement(Exception):
    pass


def require(holds, message):
    if not holds:
        raise Disagreement(message)


def must_decide(family, strategy, model):
    """Whether the program is safe and finite. Demand alone can still ask for ever larger terms."""
    families = ["datalog", "equality"] + ["terms"] * (strategy is not Method.DEMAND)
    return family in families and not model.guessed and (model.exact or family != "terms")


def start(tuning):
    return Evaluation(Theory(), tuning=tuning)


def ask(reasoner, kind, formula):
    if kind == "query":
        answers = reasoner.query(formula)
        return answers.verdict, answers
    return reasoner.satisfiable() if kind == "satisfiable" else reasoner.entails(formula), None


def check_answers(documents, query, model, answers):
    require(sorted(answers.variables) == sorted(model.variables), "the variables differ")
    columns = [list(answers.variables).index(variable) for variable in model.variables]
    rows = [tuple(row[column] for column in columns) for row in terms_of(answers)]
    # Shared subterms can make a term of an endless program too large to walk.
    rows = [row for row in rows if not any(islice(m.walk(m.List(row)), 500, None))]
    require(len(rows) == len(set(rows)), "an answer is repeated")

    found = {tuple(map(model.element, row)): row for row in rows}
    for row in [row for elements, row in found.items() if elements not in model.answers][:5]:
        instance = m.And((query, *map(m.Equal, map(m.Var, model.variables), row)))
        require(naive.entails(documents, instance) is not False, "an answer is wrong")

    named = {row for row in model.answers if model.unnamed.isdisjoint(row)}
    is_infinite = named != model.answers
    require(is_infinite or not (answers.has_unnamed and model.exact), "the answers are finite")

    if answers.verdict.answer != "satisfiable":
        return
    require(answers.has_unnamed or not is_infinite, "the answers are infinite")
    require(rows or answers.has_unnamed or not named, "there is an answer")
    if model.exact and not is_infinite:
        require(named <= found.keys(), "an answer is missing")
        spelled = {tuple(naive.translate(term, "goal", {}) for term in row) for row in rows}
        for answer in named:
            names = product(*map(model.names, answer))
            require(spelled.issuperset(names), "an equal name is missing")


def compare(family, seed, program):
    """Counts the verdicts that both sides gave, with None for any other."""
    documents, rng, tally = program.documents, random.Random(seed), Counter()
    questions = [
        ("satisfiable", m.And()),
        *(("entails", goal) for goal in program.goals),
        *(("query", query) for query in program.queries),
    ]
    cases = [(kind, formula, naive.Model(documents, formula)) for kind, formula in questions]

    for strategy in STRATEGIES:
        given = [shuffled(document, rng) for document in documents]
        must_end = family == "unsafe" or must_decide(family, strategy, cases[0][2])
        budget = AMPLE if must_end else SCANT
        tuning = rng.choice(TUNINGS)
        reasoner = Reasoner(given, start=start(tuning), budget=budget, strategy=strategy)
        for kind, formula, model in rng.sample(cases, len(cases)):
            asked = shuffled(formula, rng)
            verdict, answers = ask(reasoner, kind, asked)
            found = TRUTH[verdict.answer]
            expected = model.entailed if kind == "entails" else model.satisfiable
            said = f"{kind} with {strategy.name} gives {verdict.answer}"
            require({found, expected} != {True, False}, said)
            require(found is not None or not must_decide(family, strategy, model), said)
            if answers is not None and found is not False and not model.clash:
                check_answers(documents, formula, model, answers)
            tally[str(verdict.answer) if found == expected is not None else None] += 1

        if strategy is STRATEGIES[seed % len(STRATEGIES)]:
            anew = Reasoner(given, start=start(tuning), budget=budget, strategy=strategy)
            first, _ = ask(anew, kind, asked)
            was_stopped = any(gap.code == "budget" for gap in first.gaps + verdict.gaps)
            require(first.answer == verdict.answer or was_stopped, f"{said}, unless asked first")
    return tally


def complaint(family, seed, program):
    try:
        compare(family, seed, program)
    except Disagreement as disagreement:
        return str(disagreement)
    return None


def report(family, seed, message):
    small = shrunk(generate(family, seed), lambda other: complaint(family, seed, other) == message)
    return f"{family} {seed}: {message}\n{small}"


def blocks():
    for family in FAMILIES:
        seeds = range(math.ceil(PROGRAMS * SHARES[family][0] / 100))
        count = math.ceil(len(seeds) / 250)
        yield from (pytest.param(family, seeds[n::count], id=f"{family}-{n}") for n in range(count))


@pytest.mark.parametrize(("family", "seeds"), list(blocks()))
def test_the_reasoner_agrees_with_the_naive_evaluator(family, seeds):
    tally = Counter()
    for seed in seeds:
        try:
            tally += compare(family, seed, generate(family, seed))
        except Disagreement as disagreement:
            pytest.fail(report(family, seed, str(disagreement)), pytrace=False)
    assert 100 * (1 - tally[None] / tally.total()) >= SHARES[family][1], tally
    if len(seeds) > 10:
        assert min(tally["entailed"], tally["not entailed"]) >= tally.total() / 20, tally
        assert tally["unsatisfiable"] or not FAMILIES[family].equality, tally


@pytest.mark.parametrize("family", FAMILIES)
def test_the_programs_are_well_formed(family):
    for seed in range(50):
        program = generate(family, seed)
        check_documents(program.documents)
        for question in program.goals + program.queries:
            check_condition(question, free_variables=question in program.queries)
