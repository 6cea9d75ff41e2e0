"""Each limit of the manual, in a process whose memory is capped.

With SIZES=all the largest inputs are tried in every syntax, which takes a minute or two.
"""

import cProfile
import gzip
import json
import os
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from rif.builtins.regex.matcher import python_pattern
from rif.vocabulary import OWL, RDF, RIF, XS
from tests.support import (
    PATIENCE,
    RIF_COMMAND,
    ROOT,
    Result,
    document,
    premises,
    rif,
    turtle,
    write,
)

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.usefixtures("scratch")

MEMORY = 2 << 30
on_request = pytest.mark.skipif(os.environ.get("SIZES") != "all", reason="needs SIZES=all")


def capped(*args):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (PATIENCE, PATIENCE))

    done = subprocess.run(
        [*RIF_COMMAND, *args],
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        preexec_fn=cap,
    )
    assert "Traceback" not in done.stderr
    return Result(done.returncode, done.stdout, done.stderr)


def nest(opening, core, closing, depth=20_000):
    return opening * depth + core + closing * depth


def entities(declarations, used):
    body = f"<rdf:Seq><rdf:li>&{used};</rdf:li></rdf:Seq>"
    return f'<!DOCTYPE r [{"".join(declarations)}]><rdf:RDF xmlns:rdf="{RDF}">{body}</rdf:RDF>'


def context_chain():
    for n in range(40):
        write(f"c{n}.json", json.dumps({"@context": [f"c{n + 1}.json"] * 2}))
    write("c40.json", '{"@context": {}}')
    return '{"@context": "c0.json"}'


PAST = {  # by file: its content, and what the refusal says
    "nest.rifps": (lambda: document(nest("ex:f(", "1", ")")), "deeper than 200"),
    "nest.rif": (
        lambda: (
            f'<Document xmlns="{RIF}"><payload><Group>'
            + nest("<sentence><Group>", "", "</Group></sentence>", 300)
            + "</Group></payload></Document>"
        ),
        "deeper than 200",
    ),
    "nest.n3": (lambda: turtle(f"{{ ?x :p {nest('(', '1', ')')} }} => false ."), "100 levels"),
    "nest.swrl": (lambda: f"({nest('not (', 'C', ')')})(?x) -> D(?x)", "more than 50 deep"),
    "nest.jsonld": (lambda: nest('{"e:p":', "1", "}"), "more than 256 deep"),
    "arrays.jsonld": (lambda: f'{{"e:p": {nest("[", "1", "]")}}}', "more than 256 deep"),
    "contexts.jsonld": (context_chain, "limit of 100"),
    "laughs.rdf": (
        lambda: entities(
            ['<!ENTITY e0 "ha">', *(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))],
            "e12",
        ),
        "100 times",
    ),
    "chain.rdf": (
        lambda: entities((f'<!ENTITY e{n + 1} "&e{n};">' for n in range(9999)), "e9999"),
        "more than 500 entities",
    ),
    "bomb.ttl.gz": (lambda: gzip.compress(b"#" * (1 << 24)) * 17, "500 times its size"),
    "number.rifps": (lambda: f"_p({'7' * 5_000_000})", "limit of 1,000,000 digits"),
    "name.nt": (lambda: f"<e:a> <e:p> <e:{'x' * (17 << 20)}> .", "limit of 16 MiB"),
}


@pytest.mark.parametrize("name", PAST)
def test_past_a_limit_on_input(name):
    content, said = PAST[name]
    assert said in capped("check", write(name, content())).refusal


def test_past_the_nesting_of_a_query():
    query = write("q.rq", f"ASK {nest('{', '', '}', 2000)}")
    assert "[too-deep]" in capped("query", *premises(data=""), "--sparql", query).refusal


def test_past_the_nesting_of_a_class_expression():
    axiom = f"SubClassOf(<e:A> {nest('ObjectComplementOf(', '<e:A>', ')', 2000)})"
    write("deep.ofn", f"Ontology(Declaration(Class(<e:A>)) {axiom})")
    result = capped("satisfiable", "deep.ofn", "--profile", "owl-dl")
    assert "100" in result.out + result.err


def growing(start, step):
    """A rule that takes the step 25 times."""
    variables = " ".join(f"?x{n}" for n in range(26))
    steps = " ".join(f"?x{n + 1} = External({step.replace('?x', f'?x{n}')})" for n in range(25))
    return f"ex:p({start}) Forall {variables} (ex:q() :- And(ex:p(?x0) {steps} ex:p(?x25)))"


def matching(text, pattern):
    return f'ex:q() :- External(pred:matches("{text}" "{pattern}"))'


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        (growing("2", "func:numeric-multiply(?x ?x)"), "more than 100,000 digits"),
        (growing('"ab"', "func:concat(?x ?x)"), "more than 10,000,000 characters"),
        (growing("List(1)", "func:concatenate(?x ?x)"), "more than 100,000 items"),
        (matching("a" * 80 + "b", "^(a|aa)+$"), "the limit of 2 s"),
        (matching("a", "((a{1000}){1000}){1000}"), "repeats too often"),
    ],
    ids=["number", "string", "list", "backtracking", "repeats"],
)
def test_past_a_limit_on_built_ins(rules, said):
    result = capped("satisfiable", *premises(f"{rules} 1 = 2 :- ex:q()"))
    assert (result.answer, said in result.out) == ("unknown", True)


def test_many_texts_that_make_a_pattern_backtrack(monkeypatch):
    """Only the first is given the whole time limit."""
    limits = []

    def search(text, timeout):
        limits.append(timeout)
        raise TimeoutError

    monkeypatch.setattr("regex.compile", lambda *_, **__: SimpleNamespace(search=search, groups=1))
    data = "".join(f':a :p "{"a" * 80}{n}" .' for n in range(40))
    rule = (
        '{ ?x :p ?t . ?t <http://www.w3.org/2000/10/swap/string#matches> "^(aa|a)+$" } => false .'
    )
    try:
        assert rif("satisfiable", write("a.n3", turtle(data + rule))).answer == "unknown"
    finally:
        python_pattern.cache_clear()
    assert len(limits) >= 40
    assert 2 < sum(limits) < 2.1 + 0.02 * len(limits)


def test_running_out_of_the_memory_budget():
    rules = "ex:p(ex:a) Forall ?x ?y (ex:p(ex:f(?x ?y)) :- And(ex:p(?x) ex:p(?y)))"
    result = capped(
        "closure",
        *premises(f"{rules} Forall ?x (?x # ex:C :- ex:p(?x))"),
        "--count",
        "--max-memory",
        "30M",
    )
    assert (result.code, "the memory limit of 30 MiB" in result.err) == (3, True)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("deep.ttl", turtle(f":a :p {nest('[ :p ', '1', ']')} .")),
        (
            "deep.rdf",
            f'<rdf:RDF xmlns:rdf="{RDF}"><rdf:Description>'
            + nest('<rdf:value rdf:parseType="Resource">', "<rdf:value/>", "</rdf:value>")
            + "</rdf:Description></rdf:RDF>",
        ),
        (
            "deep.owx",
            f'<Ontology xmlns="{OWL}"><SubClassOf><Class IRI="e:A"/>'
            + nest("<ObjectComplementOf>", '<Class IRI="e:A"/>', "</ObjectComplementOf>", 10_000)
            + "</SubClassOf></Ontology>",
        ),
    ],
    ids=["Turtle", "RDF/XML", "OWL/XML"],
)
def test_graphs_nest_without_limit(name, text):
    assert int(capped("closure", write(name, text), "--count").out) > 20_000


def test_imports_nest_without_limit():
    for n in range(1100):  # deeper than Python's stack
        write(f"{n}.ttl", f"<{n}.ttl> a <{OWL}Ontology> ; <{OWL}imports> <{n + 1}.ttl> .")
    write("1100.ttl", turtle(":a :p :b ."))
    goal = "ex:a[ex:p -> ex:b]"
    assert capped("entails", "0.ttl", "--ask", goal, "--profile", "owl-rl").answer == "entailed"


IN = "<http://www.w3.org/2000/10/swap/list#in>"
LISTS = {  # each makes the last member an ex:C
    "oneOf": (turtle(":C owl:oneOf (MEMBERS) ."), "owl-rl"),
    "unionOf": (turtle(":C owl:unionOf (MEMBERS) . :last a :last ."), "owl-rl"),
    "N3": (turtle(f":a :p (MEMBERS) . {{ :a :p ?l . ?x {IN} ?l }} => {{ ?x a :C }} ."), "simple"),
    "RIF": (
        document("ex:p(List(MEMBERS)) Forall ?l (External(func:get(?l -1)) # ex:C :- ex:p(?l))"),
        "simple",
    ),
}


def premise_with_a_list(kind, length):
    text, profile = LISTS[kind]
    members = " ".join(f"ex:m{n}" for n in range(1, length)) + " ex:last"
    return write("list", text.replace("MEMBERS", members)), "--profile", profile


def calls_to_close(arguments):
    """How many functions the command calls, Python's and C's: a measure of its work."""
    with cProfile.Profile() as profile:
        assert "ex:last rdf:type ex:C ." in rif("closure", *arguments, "--new").lines
    return sum(entry.callcount for entry in profile.getstats())


@pytest.mark.parametrize(
    "kind", [pytest.param(kind, marks=() if kind == "oneOf" else on_request) for kind in LISTS]
)
def test_a_list_of_100_000_members(kind):
    result = capped("entails", *premise_with_a_list(kind, 100_000), "--ask", "ex:last # ex:C")
    assert result.answer == "entailed"


@pytest.mark.parametrize("kind", LISTS)
def test_the_work_on_a_list_is_linear_in_its_length(kind):
    calls_to_close(premise_with_a_list(kind, 2))  # so that no import is counted
    short, long = (calls_to_close(premise_with_a_list(kind, length)) for length in (200, 800))
    assert long < 5 * short


def path_of(link, between=" "):
    return between.join(link.format(f"?x{n}", f"?x{n + 1}") for n in range(500))


@pytest.mark.parametrize(
    "text",
    [
        document(
            f"Forall {path_of('{}')} ?x500 "
            f"(?x0[ex:far -> ?x500] :- And({path_of('{}[ex:next -> {}]')}))"
        ),
        pytest.param(
            turtle(f"{{ {path_of('{} :next {} .')} }} => {{ ?x0 :far ?x500 }} ."), marks=on_request
        ),
        pytest.param(
            f"{path_of('ex:next({}, {})', ' ^ ')} -> ex:far(?x0, ?x500)", marks=on_request
        ),
    ],
    ids=["RIF", "N3", "SWRL"],
)
def test_a_rule_of_500_atoms(text):
    data = premises(data=path_of("{} :next {} .").replace("?", ":"))
    result = capped(
        "query", write("rule", text), *data, "--ask", "?a[ex:far -> ?b]", "--format", "tsv"
    )
    assert result.lines[1:] == ["ex:x0\tex:x500"]


@pytest.mark.parametrize(
    "frame",
    [
        pytest.param('<e:a> <e:p> "%s" .', id="N-Triples"),
        pytest.param('BASE <e:> <e:a> <e:p> """%s""" .', id="Turtle", marks=on_request),
        pytest.param('{"@id": "e:a", "e:p": "%s"}', id="JSON-LD", marks=on_request),
        pytest.param('{} => {} . <e:a> <e:p> "%s" .', id="N3", marks=on_request),
        pytest.param('<e:a>[<e:p> -> "%s"]', id="RIF", marks=on_request),
        pytest.param(
            f'<Document xmlns="{RIF}"><payload><Group><sentence><Frame>'
            f'<object><Const type="{RIF}iri">e:a</Const></object><slot ordered="yes">'
            f'<Const type="{RIF}iri">e:p</Const><Const type="{XS}string">%s</Const>'
            "</slot></Frame></sentence></Group></payload></Document>",
            id="RIF/XML",
            marks=on_request,
        ),
        pytest.param(
            f'<r:Description xmlns:r="{RDF}" r:about="e:a"><p xmlns="e:">%s</p></r:Description>',
            id="RDF/XML",
            marks=on_request,
        ),
    ],
)
def test_a_literal_of_50_mb(frame):
    line = "Größe " * 12 + "xx"
    text = (line + ("\n" if "xmlns" in frame else r"\n")) * 500_000
    assert capped("closure", write("long", frame % text), "-o", "out.nt").code == 0
    is_same = Path("out.nt").read_text("utf-8") == '<e:a> <e:p> "%s" .\n' % (
        (line + r"\n") * 500_000
    )
    assert is_same
