"""Results as JUnit XML, which build servers show."""

from collections import Counter
from collections.abc import Sequence
from typing import BinaryIO
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from combination.suites.cases import Suite
from combination.suites.results import Outcome, Result
from rif.errors import printable

_ELEMENTS = {
    Outcome.WRONG: "failure",
    Outcome.UNDECIDED: "failure",
    Outcome.ERROR: "error",
    Outcome.NOT_RUN: "skipped",
}


def write_junit(results: Sequence[Result], out: BinaryIO) -> None:
    """Write the results as JUnit XML, with a test suite for each format.

    A failure's `type` tells a wrong verdict from none.
    """
    root = Element("testsuites", _totals(results))
    for suite in Suite:
        if members := [result for result in results if result.case.suite is suite]:
            element = SubElement(root, "testsuite", {"name": suite.value, **_totals(members)})
            element.extend(map(_testcase, members))
    indent(root)
    ElementTree(root).write(out, encoding="utf-8", xml_declaration=True)
    out.write(b"\n")


def _totals(results: Sequence[Result]) -> dict[str, str]:
    counts = Counter(_ELEMENTS.get(result.outcome) for result in results)
    return {
        "tests": str(len(results)),
        "failures": str(counts["failure"]),
        "errors": str(counts["error"]),
        "skipped": str(counts["skipped"]),
        "time": f"{sum(result.seconds for result in results):.3f}",
    }


def _testcase(result: Result) -> Element:
    element = Element(
        "testcase",
        name=printable(result.case.name),
        classname=result.case.suite.value,
        file=printable(str(result.case.manifest)),
        time=f"{result.seconds:.3f}",
    )
    if tag := _ELEMENTS.get(result.outcome):
        detail = SubElement(element, tag, message=result.headline)
        if result.outcome.is_failure:
            detail.set("type", result.outcome.value)
            detail.text = result.details
    return element
