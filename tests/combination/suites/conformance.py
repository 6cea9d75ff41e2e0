"""Runs the public suites, and writes the tables of docs/conformance.md from the results.

python -m tests.combination.suites.conformance FOLDER_OF_THE_SUITES
"""

import sys
from collections import Counter
from pathlib import Path

from combination.suites.discovery import discover
from combination.suites.results import Outcome
from combination.suites.running import run_case
from tests import clock

PAGE = Path(__file__).resolve().parents[3] / "docs/conformance.md"

_START, _END = "<!-- generated -->\n", "<!-- end of generated -->\n"
_COLUMNS = (Outcome.PASSED, Outcome.WRONG, Outcome.UNDECIDED, Outcome.ERROR, Outcome.NOT_RUN)
_done = {}


def results(suites, *names, profile=None):
    """Of `rif test` on these paths in the folder. No case runs twice in one process."""
    return [_result(case, profile) for case in discover(suites / name for name in names).cases]


def _result(case, profile):
    if all(check.options.profile == profile for check in case.checks):
        profile = None
    if (key := (case.manifest, case.id, profile)) not in _done:
        _done[key] = run_case(case, owl_profile=profile)
    return _done[key]


def tables(suites):
    owl = results(suites, "owl2/w3c-conformance.rdf")
    full = results(suites, "owl2/w3c-conformance.rdf", profile="owl-full")
    sparql = results(suites, "sparql-entailment")
    dl = [result for result in owl if result.case.checks[0].options.profile == "owl-dl"]
    left = [[f"`{r.case.name}`", _unmet(r)] for r in dl if r.outcome is Outcome.UNDECIDED]
    rows = {
        "W3C RIF Core and BLD 1.22, as published": results(suites, "rif"),
        "the same, with five cases corrected": results(suites, "rif", "rif-corrected"),
        "W3C RDF 1.1 Semantics": results(suites, "rdf-mt"),
        "OWL 2 RL/RDF rules": results(suites, "owl2/rl-rules"),
        "W3C OWL 2, approved cases": owl,
        "of those, the ones marked RL": [result for result in owl if "RL" in result.case.marks],
        "W3C OWL 2, the OWL 2 DL cases": dl,
        "W3C OWL 2, all under `owl-full`": full,
        "of those, marked RL": [result for result in full if "RL" in result.case.marks],
        "W3C SPARQL 1.1 entailment regimes": sparql,
        "of those, the ones for OWL alone": [r for r in sparql if "OWL" in r.case.marks],
    }
    totals, misses = [], {}
    for title, members in rows.items():
        counts = Counter(result.outcome for result in members)
        totals.append([title, len(members), *(counts[outcome] for outcome in _COLUMNS)])
        for result in members:
            if result.outcome in (Outcome.WRONG, Outcome.ERROR):
                worst = next(f for f in result.findings if f.outcome is result.outcome)
                misses[f"`{result.case.name}`"] = (worst.check.expected, worst.actual)
    return "\n".join(
        [
            _table(["suite", "cases", *_COLUMNS], totals),
            "Every case that ends in a wrong verdict or an error:\n",
            _table(["case", "expected", "got"], [[name, *miss] for name, miss in misses.items()]),
            "Every OWL 2 DL case that is undecided:\n",
            _table(["case", "expected"], left),
        ]
    )


def _unmet(result):
    return ", ".join(f.check.expected for f in result.findings if f.outcome is Outcome.UNDECIDED)


def page(suites):
    """The page as it should be."""
    before, rest = PAGE.read_text(encoding="utf-8").split(_START)
    return f"{before}{_START}\n{tables(suites)}\n{_END}{rest.split(_END)[1]}"


def _table(head, rows):
    lines = (head, ["---"] * len(head), *rows)
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


if __name__ == "__main__":
    clock.install()
    clock.install_in_solver()
    PAGE.write_text(page(Path(sys.argv[1])), encoding="utf-8")
