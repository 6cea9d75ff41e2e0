"""Takes proofs from the product to the checker, as they are and with one step altered."""

import json
import re

from combination import Explanation
from embedding.languages.reading import read_any_graph
from rif import model, syntax
from tests.checker import Rejected, check

_STRANGER = "<urn:example:stranger>"


def checked(problem, goal):
    """The JSON report, and a function that checks one. The goal is a source, a formula or None."""
    report = json.loads(json.dumps(Explanation(*problem.explain(goal)).to_json()))
    premises, is_graph = problem.premises, False
    if goal is not None and not isinstance(goal, model.Node):
        if is_graph := goal.format.is_graph:
            goal = read_any_graph(goal, generalized=problem.options.generalized)
        else:
            goal = syntax.read_condition(goal, prefixes=premises.prefixes)
    inputs = {"documents": premises.documents, "tables": premises.tables}
    inputs |= {"semantics": problem.semantics, "is_bridged": problem.is_bridged or is_graph}
    return report, lambda report: check(report, goal, **inputs)


def is_rejected(replay, report):
    try:
        replay(report)
    except Rejected:
        return True
    return False


def altered(report, place):
    """Copies in which the step says something else, cites nothing, or names another source."""
    steps, step = report["steps"], report["steps"][place]

    def changed(**fields):
        return report | {"steps": [*steps[:place], step | fields, *steps[place + 1 :]]}

    if step["kind"] == "goal":
        yield changed(kind="given", file="nowhere")
    else:
        yield changed(conclusion=f"{_STRANGER}[{_STRANGER} -> {_STRANGER}]")
    if step["premises"]:
        yield changed(premises=[])
        yield changed(premises=[*step["premises"], place])
    if step["kind"] == "rule":
        yield changed(line=(step["line"] or 0) + 1_000)
        yield changed(rule=re.sub(r"\)?$", " ", step["rule"]))
    if step["kind"] == "given":
        yield changed(file="nowhere")
