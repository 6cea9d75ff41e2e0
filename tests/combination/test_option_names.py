"""A hint names an option as its reader would give it: a keyword in Python, a flag in a shell."""

import ast
import inspect
import re

import pytest

from combination import Combination, InputError, RifWarning
from tests.support import EX, ROOT, ask, document, premises, rif, turtle

pytestmark = pytest.mark.usefixtures("scratch")

COUNTING = "ex:n(0) Forall ?x (ex:n(External(func:numeric-add(?x 1))) :- ex:n(?x))"


def texts_outside_the_command():
    for package in ("rif", "embedding", "combination"):
        for path in (ROOT / package).rglob("*.py"):
            if "cli" not in path.relative_to(ROOT).parts:
                nodes = [*ast.walk(ast.parse(path.read_text("utf-8")))]
                docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
                constants = (n for n in nodes if isinstance(n, ast.Constant))
                yield from (str(n.value) for n in constants if n not in docstrings)


def test_no_message_of_the_library_has_a_flag():
    flags = {f"--{name.replace('_', '-')}" for name in inspect.signature(Combination).parameters}
    flags |= {"--ask", "--format", "--spark"}
    found = {flag for text in texts_outside_the_command() for flag in re.findall(r"--[\w-]+", text)}
    assert found & flags == set()


def test_a_gap():
    verdict = Combination(document(COUNTING), max_facts=50).entails("ex:n(-1)")
    assert verdict.gaps[0].hint == "raise it with `max_facts`"
    for command in ("entails", "explain", "query"):
        for form in ([], ["--json"]):
            arguments = "--ask", "ex:n(-1)", "--max-facts", "50", *form
            _, out, err = rif(command, *premises(COUNTING), *arguments)
            assert "raise it with --max-facts" in out + err
            assert "max_facts" not in out + err


def test_an_error():
    rules = document("", f"{EX}zoo Simple")
    with pytest.raises(InputError) as raised:
        Combination(rules)
    assert f'''`map={{"{EX}zoo": FILE}}`''' in str(raised.value)
    assert "`allow_network=True`" in str(raised.value)
    refusal = rif("closure", "-", stdin=rules).refusal
    assert f"with --map {EX}zoo=FILE, or" in refusal
    assert "with --allow-network\n" in refusal


def test_a_warning():
    data = ":p rdfs:domain :B . :a :p :b ."
    with pytest.warns(RifWarning, match='give `profile="rdfs"`, or'):
        Combination(turtle(data)).entails("ex:a # ex:B")
    assert "give --profile rdfs, or" in ask("ex:a # ex:B", data=data).err
