"""The checker is independent of the reasoner, and rejects proofs that are subtly wrong."""

import ast

import pytest

from combination.problem import Options, Problem
from rif.input.source import Source
from tests.proofs import checked, is_rejected
from tests.support import ROOT, premises, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

ALLOWED = (
    *(
        f"rif.{name}"
        for name in [
            "model",
            "syntax",
            "input.source",
            "errors",
            "vocabulary",
            "terms",
            "datatypes",
            "builtins",
        ]
    ),
    "embedding.axioms",
)


def test_it_imports_only_parsers_datatypes_and_built_ins():
    for path in (ROOT / "tests/checker").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                module = getattr(node, "module", None)
                for name in (f"{module}.{a.name}" if module else a.name for a in node.names):
                    is_ours = name.startswith(("rif", "embedding", "combination"))
                    assert not is_ours or name.startswith(ALLOWED), (path.name, name)


def forged(files, goal, old, new, *, for_goal=None):
    """Whether the proof is rejected with one text put for another throughout."""
    problem = Problem(files, Options())
    report, replay = checked(problem, Source.from_text(goal))
    assert not is_rejected(replay, report)
    if for_goal:
        _, replay = checked(problem, Source.from_text(for_goal))
    for step in report["steps"]:
        step["conclusion"] = step["conclusion"].replace(old, new)
        step["bindings"] = {name: v.replace(old, new) for name, v in step["bindings"].items()}
    return is_rejected(replay, report)


def test_a_wrong_sum_that_is_used_consistently():
    rules = "Forall ?y (ex:p(?y) :- ?y = External(func:numeric-add(1 1)))"
    assert forged(premises(rules), "Exists ?y (ex:p(?y))", "2", "3")


def test_a_test_that_fails():
    rules = "Forall ?x (ex:p(?x) :- External(pred:numeric-less-than(?x 5)))"
    assert forged(premises(rules), "ex:p(4)", "4", "6", for_goal="ex:p(6)")


def test_a_triple_that_is_not_given():
    assert forged(premises(data=":a :p 1 ."), "Exists ?x (ex:a[ex:p -> ?x])", "1", "2")


def test_the_proof_of_another_goal():
    assert forged(premises("ex:p(1)"), "ex:p(1)", "", "", for_goal="ex:p(2)")


def test_the_blank_nodes_of_two_graphs_taken_for_one():
    files = write("one.ttl", turtle("_:x :p 1 .")), write("two.ttl", turtle("_:x :q 1 ."))
    assert forged(files, "Exists ?a ?b (And(?a[ex:p -> 1] ?b[ex:q -> 1]))", "_x-2", "_x")


def test_a_new_node_that_is_not_new():
    n3 = write("r.n3", turtle(":a :p 1 . :b :p 1 . {?x :p 1} => {?x :has []} ."))
    goal = "Exists ?y ?z (And(ex:a[ex:has -> ?y] ex:b[ex:has -> ?z]))"
    assert forged([n3], goal, "_new-2", "_new")
    assert forged([n3], goal, "_new-2", "ex:a")


def test_functions_are_not_injective_though_lists_are():
    problem = Problem(premises("ex:f(ex:a) = ex:f(ex:b) List(ex:a) = List(ex:b)"), Options())
    report, replay = checked(problem, Source.from_text("ex:a = ex:b"))
    assert not is_rejected(replay, report)
    equation = "ex:f(ex:a) = ex:f(ex:b)"
    report["steps"][0] |= {"conclusion": equation, "rule": equation, "column": 1}
    with pytest.raises(Exception, match="the goal is not met"):
        replay(report)


def test_an_assumption_that_is_never_discharged():
    report, replay = checked(Problem(premises("ex:p(1)"), Options()), Source.from_text("ex:p(1)"))
    for kind in ("assumption", "semantics", "axiom", "ontology"):
        report["steps"][0]["kind"] = kind
        assert is_rejected(replay, report)
