"""The naive evaluator on cases that follow directly from the semantics of RIF-BLD."""

import ast
from pathlib import Path

import pytest

from rif.input.source import Source
from rif.syntax import read_condition, read_document
from tests import naive

PREFIXES = {"e": "http://example.org/"}

# Rules, and goals that are entailed (True), are not (False), or are beyond the evaluator (None).
CASES = {
    "transitive closure": (
        """e:p(1 2) e:p(2 3) e:p(3 4)
        Forall ?x ?y ?z (e:p(?x ?z) :- And(e:p(?x ?y) e:p(?y ?z)))""",
        {"e:p(1.0 04)": True, "e:p(1.0e0 4)": False, "Exists ?x (e:p(?x ?x))": False},
    ),
    "classes and frames": (
        "e:i # e:A  e:A ## e:B  e:B ## e:C  e:i[e:k -> 1  e:k -> 2]",
        {
            "And(e:i # e:C  e:A ## e:C  e:i[e:k -> 2]  e:j[])": True,
            "Or(e:A ## e:A  e:A # e:B  e:i ## e:B  e:i[e:k -> 1  e:k -> 3]  Or())": False,
        },
    ),
    "scopes": (
        "e:p(1) e:q(2) e:r(_k)",
        {
            "Exists ?x (And(e:p(?x) Exists ?x (e:q(?x))))": True,
            "Exists ?x (And(e:p(?x) Or(e:q(?x) e:r(?x))))": False,
            "e:r(_k)": False,
        },
    ),
    "named arguments": (
        "e:p(a -> 1  b -> e:f(x -> 2  y -> 3))",
        {
            "e:p(b -> e:f(y -> 3  x -> 2) a -> 1)": True,
            "e:p(b -> 1  a -> e:f(x -> 2  y -> 3))": False,
        },
    ),
    "congruence": (
        "e:a = e:f(e:a)  e:p(e:a)  e:g(e:b) = e:g(e:c)  List(e:d 1) = List(2 e:e)",
        {
            "And(e:p(e:f(e:f(e:a)))  List(e:d) = List(2)  e:e = 1)": True,
            "Exists ?x (And(e:p(e:f(?x)) ?x = e:a))": True,
            "Or(e:p(e:g(e:a))  e:b = e:c)": False,
        },
    ),
    "open lists": (
        "e:p(List(1 2 3))  e:q(List(0 | e:t))  e:t = List(5) :- e:p(List(1 | List(2 3)))"
        "  List(e:a | e:u) = List(e:b | e:u)",
        {
            "Exists ?r (And(e:p(List(1 2 3 | ?r)) ?r = List()))": True,
            "e:q(List(0 5))": True,
            "Or(e:a = e:b  List(1 2 | e:u) = List(1 | List(2 | e:u)))": False,
        },
    ),
    "late equality": (
        """e:p(e:a) e:q(External(func:numeric-add(e:a 1))) e:a = 5 :- e:p(e:a)
        Forall ?x (e:big(?x) :- And(External(pred:numeric-less-than(3 ?x)) e:p(?x)))""",
        {"And(e:big(e:a) e:q(6))": True, "e:big(6)": False},
    ),
    "outside a domain": (
        'e:p(External(func:numeric-add("a" 1))) e:q(List(e:a 2))',
        {
            "Exists ?x (e:p(?x))": True,
            "Exists ?x (And(e:p(?x) External(pred:is-literal-not-integer(?x))))": False,
            "Exists ?l ?x (And(External(pred:list-contains(?l ?x)) e:q(?l) ?x = 2))": True,
            "External(func:numeric-mod(-7 2)) = -1": True,
            "External(pred:numeric-less-than(1 1.5))": None,
        },
    ),
    "unsafe rules": (
        "Forall ?x (e:p(?x ?x))  Forall ?x ?y (e:q(?y) :- e:p(1 ?x))",
        {
            "And(e:p(e:f(e:new) e:f(e:new)) e:q(7))": True,
            "e:p(1 2)": False,
            "Exists ?x (And(e:q(?x) External(pred:numeric-less-than(1000 ?x))))": None,
        },
    ),
    "no finite model": (
        "e:n(0)  Forall ?x (e:n(External(func:numeric-add(?x 1))) :- e:n(?x))",
        {"e:n(10)": True, "e:n(-1)": None, "e:n(500)": None},
    ),
}


def documents(rules):
    text = f"Document(Prefix(e <{PREFIXES['e']}>) Group({rules}))"
    return [read_document(Source.from_text(text))]


def condition(text):
    return read_condition(Source.from_text(text), prefixes=PREFIXES)


@pytest.mark.parametrize(("rules", "goals"), CASES.values(), ids=CASES)
def test_entailment(rules, goals):
    assert naive.satisfiable(documents(rules)) is True
    assert {goal: naive.entails(documents(rules), condition(goal)) for goal in goals} == goals


@pytest.mark.parametrize(
    "rules",
    [
        "e:a = 1  e:a = 1.0e0",
        "e:f(e:a) = 1  e:f(e:b) = 2  e:a = e:b",
        "List() = 0",
        "List(1) = List(1 1)",
        "List(List(1)) = List(List(2))",
        "e:a = List(1 | e:a)  e:a = List(1)",
        "e:a = External(func:numeric-add(e:a 1))  e:a = 1",
        "Forall ?x (?x = e:a)",
    ],
)
def test_an_unsatisfiable_document_entails_everything(rules):
    assert naive.satisfiable(documents(rules)) is False
    assert naive.entails(documents(rules), condition("Or()")) is True


def test_answers():
    model = naive.Model(
        documents("e:p(1 e:a) e:p(2 e:b) e:a = e:b Forall ?x (e:q(?x))"),
        condition("Exists ?z (And(e:p(?y ?z) e:p(1 ?z) e:q(?x)))"),
    )
    assert model.exact
    assert model.variables == ["y", "x"]
    assert {y for y, _ in model.answers} == set(map(model.element, condition("e:p(1 2)").args))
    assert {x for _, x in model.answers} > model.unnamed


def test_it_is_independent_of_the_reasoner():
    tree = ast.parse(Path(naive.__file__).read_text("utf-8"))
    imported = {
        f"{getattr(node, 'module', '')}.{alias.name}".lstrip(".")
        for node in ast.walk(tree)
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    }
    allowed = ("rif.model", "rif.vocabulary", "rif.datatypes")
    assert all(name.startswith(allowed) for name in imported if name.startswith("rif"))
