"""Runs calls.txt, and checks that the table of built-ins is whole."""

import re
from pathlib import Path

import pytest

from embedding.languages.n3.calls import result_guard
from rif import model
from rif.builtins import STANDARD, Individual, OutsideDomain, Undetermined
from rif.datatypes import REGIONS, SUPPORTED_DATATYPES, parse_value, spell
from rif.vocabulary import FUNC, LANG_STRING, PRED, STANDARD_PREFIXES, XS

DOCS = Path(__file__).parents[3] / "docs" / "builtins.md"
CALLS = [
    line
    for line in Path(__file__).with_name("calls.txt").read_text("utf-8").splitlines()
    if line and not line.startswith("#")
]
DATATYPES = {iri.partition("#")[2]: iri for iri in sorted(SUPPORTED_DATATYPES)}
OUTCOMES = {"outside": OutsideDomain, "undetermined": Undetermined}
TRUTHS = {"true": True, "false": False}


def named(name):
    prefix, _, local = name.rpartition(":")
    if prefix:
        return STANDARD.get(STANDARD_PREFIXES[prefix] + local)
    return STANDARD.get(FUNC + name) or STANDARD.get(PRED + name)


def read_term(token):
    if token[0] == "?":
        return Individual(ord(token[1]), (f"urn:{token[1]}",))
    if token[0] == "'":
        return re.sub(r"\{([0-9A-F]+)\}", lambda code: chr(int(code[1], 16)), token[1:-1])
    kind, _, lexical = token.partition(":")
    if not lexical:
        kind, lexical = "double" if "e" in token else "decimal", token
    value = parse_value(lexical, DATATYPES[kind])
    assert value is not None, token
    return value


def read_terms(text):
    lists = [[]]
    for token in re.findall(r"'[^']*'|[\[\]]|[^\s\[\]]+", text):
        if token == "[":
            lists.append([])
        else:
            term = tuple(lists.pop()) if token == "]" else read_term(token)
            lists[-1].append(term)
    return lists[0]


def test_the_guard_that_n3_adds_holds_of_each_result():
    tried = set()
    for line in CALLS:
        call, expected = line.split(" -> ")
        name, _, arguments = call.partition(" ")
        builtin, arguments = named(name), read_terms(arguments)
        if builtin.iri.startswith(FUNC) and expected not in OUTCOMES and arguments:
            terms = {model.Var("first"): arguments[0], model.Var("r"): builtin.apply(*arguments)}
            guard = result_guard(builtin.iri, [model.Var("first")], model.Var("r"), None).content
            assert STANDARD.get(guard.op.lexical).apply(*map(terms.get, guard.args)), line
            tried.add(builtin.iri)
    assert tried == {iri for iri in STANDARD.iris() if iri.startswith(FUNC)}


@pytest.mark.parametrize("line", CALLS)
def test_call(line):
    call, expected = line.split(" -> ")
    name, _, arguments = call.partition(" ")
    builtin, arguments = named(name), read_terms(arguments)
    if expected in OUTCOMES:
        with pytest.raises(OUTCOMES[expected]):
            builtin.apply(*arguments)
    else:
        result = TRUTHS[expected] if builtin.is_predicate else read_terms(expected)[0]
        # Unlike ==, this tells 1 from True and from Decimal(1).
        assert repr(builtin.apply(*arguments)) == repr(result)


def test_every_builtin_is_called_here():
    for_each_datatype = {PRED + f"is-literal-{n}{name}" for name in DATATYPES for n in ("", "not-")}
    called = {named(line.split()[0]).iri for line in CALLS}
    assert set(STANDARD.iris()) - for_each_datatype - SUPPORTED_DATATYPES <= called


@pytest.mark.parametrize(("name", "datatype"), DATATYPES.items(), ids=DATATYPES)
def test_guards_and_cast_of_each_datatype(name, datatype):
    guard, opposite = named(f"is-literal-{name}"), named(f"is-literal-not-{name}")
    for region in REGIONS:
        value, inside = next(region.values()), datatype in region.datatypes
        assert (guard.apply(value), opposite.apply(value)) == (inside, not inside)
        if inside and datatype != LANG_STRING:
            assert STANDARD.get(datatype).apply(value) == value
        if inside and datatype.startswith(XS) and name != "yearMonthDuration":
            assert STANDARD.get(datatype).apply(spell(value)[0]) == value
    assert not guard.apply(Individual(0))
    assert not opposite.apply(Individual(0))


def test_the_builtins_of_the_w3c_test_cases_exist(shared):
    text = "".join(p.read_text("utf-8") for p in (shared / "suites" / "rif").rglob("*.rifps"))
    used = set(re.findall(r"\b(?:func|pred):[\w-]+(?=\s*\()", text))
    assert len(used) > 180
    assert [name for name in used if not named(name)] == []


@pytest.mark.parametrize(
    ("names", "least", "most"),
    [
        ("concat make-list concatenate union", 0, None),
        ("string-join append", 1, None),
        ("PlainLiteral-from-string-lang", 1, 2),
        ("substring sublist matches compare PlainLiteral-compare", 2, 3),
        ("substring-before substring-after contains starts-with ends-with", 2, 3),
        ("replace", 3, 4),
    ],
)
def test_builtins_of_several_arities(names, least, most):
    assert {(named(n).min_arity, named(n).max_arity) for n in names.split()} == {(least, most)}


def test_the_docs_list_exactly_the_builtins_and_datatypes():
    """There, `a-{b,c}` stands for `a-b` and `a-c`, and `T` for each datatype."""

    def expand(name):
        if not (braces := re.search(r"\{(.*?)\}", name)):
            return [name]
        before, after = name[: braces.start()], name[braces.end() :]
        return [full for part in braces[1].split(",") for full in expand(before + part + after)]

    text = DOCS.read_text("utf-8").replace("-T`", "-{" + ",".join(DATATYPES) + "}`")
    listed = {
        STANDARD_PREFIXES[prefix] + name
        for prefix, names in re.findall(r"`(func|pred|xs|rdf):([\w{},-]+)[`(]", text)
        for name in expand(names)
    }
    assert listed == set(STANDARD.iris()) | SUPPORTED_DATATYPES
