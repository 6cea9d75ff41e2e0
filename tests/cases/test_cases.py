"""Runs each `[[case]]` of every TOML file beside this one. A new test is a new entry.

name, why                 what the case is called, and the reason for its verdicts
rules, data               the sentences of a Group, and Turtle; the prefixes are added
files                     further premises, by file name, written as they are
beside                    files that are written but not named on the command line
profile, flags            options

entailed, not_entailed    goals with that verdict; one that ends in " ." is Turtle
never_refuted             true goals that may be out of reach
never_proved              false goals that may be out of reach
satisfiable               true or false
refused                   the premises are bad input, and the message holds this text
beyond_embedding          a text that marks the goals of which `rif embed` promises nothing
"""

import tomllib
from pathlib import Path

import pytest
from rdflib import Graph

from embedding import tr_q
from rif import serialize
from tests.support import PREFIXES, premises, question, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

ALLOWED = {
    "entailed": {"entailed"},
    "not_entailed": {"not entailed"},
    "never_refuted": {"entailed", "unknown"},
    "never_proved": {"not entailed", "unknown"},
}
EXPECTATIONS = {*ALLOWED, "satisfiable", "refused"}
INPUTS = {"name", "why", "rules", "data", "files", "beside", "profile", "flags"}
CASES = {
    f"{path.stem}/{case['name']}": case
    for path in sorted(Path(__file__).parent.glob("*.toml"))
    for case in tomllib.loads(path.read_text("utf-8"))["case"]
}
EMBEDDABLE = [
    name
    for name, case in CASES.items()
    if name.startswith(("combinations/", "profiles/")) and "refused" not in case
]


def arguments(case):
    for name, text in case.get("beside", {}).items():
        write(name, text)
    files = [write(name, text) for name, text in case.get("files", {}).items()]
    profile = ["--profile", case["profile"]] if "profile" in case else []
    return [
        *files,
        *premises(case.get("rules"), case.get("data")),
        *case.get("flags", []),
        *profile,
    ]


def assert_verdicts(case, args, put, unless=None):
    if "satisfiable" in case:
        wanted = "satisfiable" if case["satisfiable"] else "unsatisfiable"
        assert rif("satisfiable", *args).answer == wanted
    for key, allowed in ALLOWED.items():
        for goal in case.get(key, []):
            if unless is None or unless not in goal:
                assert rif("entails", *args, *put(goal)).answer in allowed, goal


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    case = CASES[name]
    assert case.keys() <= {*INPUTS, *EXPECTATIONS, "beyond_embedding"}
    assert case.keys() & EXPECTATIONS
    args = arguments(case)
    if "refused" in case:
        assert case["refused"].lower() in rif("satisfiable", *args).refusal.lower()
    assert_verdicts(case, args, question)


@pytest.mark.parametrize("syntax", ["ps", "xml"])
@pytest.mark.parametrize("name", EMBEDDABLE)
def test_the_embedding_alone_gives_the_same_verdicts(name, syntax, scratch):
    """A graph as a goal would bring the bridges back, so each is put as a condition."""

    def as_condition(goal):
        if goal.rstrip().endswith(" ."):
            graph = Graph().parse(data=turtle(goal), publicID=(scratch / "goal.ttl").as_uri())
            return ["--ask", serialize(tr_q(graph))]
        return ["--ask", "".join(f"Prefix({n} <{iri}>) " for n, iri in PREFIXES.items()) + goal]

    case = CASES[name]
    assert rif("embed", *arguments(case), "--to", syntax, "-o", "embedded").code == 0
    assert "Import" not in Path("embedded").read_text("utf-8")
    assert_verdicts(case, ["embedded"], as_condition, case.get("beyond_embedding"))


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith("data-ranges/")])
def test_data_ranges_need_no_prover_and_guard_their_calls(name, without_prover):
    args = arguments(CASES[name])
    assert_verdicts(CASES[name], args, question)
    assert "outside-domain" not in rif("satisfiable", *args).err
