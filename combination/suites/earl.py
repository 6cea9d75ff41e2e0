"""Results in the W3C's Evaluation and Report Language 1.0, as Turtle."""

from collections.abc import Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from typing import BinaryIO
from urllib.parse import quote

from combination.suites.cases import Case
from combination.suites.results import Outcome, Result
from embedding.rdf import RdfLiteral, write_graph
from embedding.rdf.builder import TripleBuilder
from embedding.rdf.read.oxigraph import iri_defect
from embedding.rdf.table import Blank
from rif.errors import printable
from rif.input.source import Format
from rif.vocabulary import RDF_TYPE, XS, XS_STRING

_EARL = "http://www.w3.org/ns/earl#"
_DOAP = "http://usefulinc.com/ns/doap#"
_DCT = "http://purl.org/dc/terms/"
_NAME = "rif-combination"
_SOFTWARE = Blank("software")

_OUTCOMES = {
    Outcome.PASSED: "passed",
    Outcome.WRONG: "failed",
    Outcome.ERROR: "failed",
    Outcome.UNDECIDED: "cantTell",
    Outcome.NOT_RUN: "untested",
}


def write_earl(results: Sequence[Result], out: BinaryIO) -> None:
    """Write an EARL assertion for each case. The software is both subject and assertor."""
    now = RdfLiteral(datetime.now(UTC).isoformat(timespec="seconds"), XS + "dateTime")
    graph = TripleBuilder()
    graph.add(_SOFTWARE, (RDF_TYPE, _EARL + "Software"), (RDF_TYPE, _DOAP + "Project"))
    release = graph.add(Blank("release"), (_DOAP + "revision", _string(version(_NAME))))
    graph.add(_SOFTWARE, (_DOAP + "name", _string(_NAME)), (_DOAP + "release", release))
    for number, result in enumerate(results, 1):
        test = graph.add(_iri(result.case), (_DCT + "title", _string(printable(result.case.name))))
        outcome = graph.add(
            Blank(f"result{number}"),
            (RDF_TYPE, _EARL + "TestResult"),
            (_EARL + "outcome", _EARL + _OUTCOMES[result.outcome]),
            (_EARL + "info", _string(result.details)),
            (_DCT + "date", now),
        )
        graph.add(
            Blank(f"assertion{number}"),
            (RDF_TYPE, _EARL + "Assertion"),
            (_EARL + "assertedBy", _SOFTWARE),
            (_EARL + "subject", _SOFTWARE),
            (_EARL + "test", test),
            (_EARL + "mode", _EARL + "automatic"),
            (_EARL + "result", outcome),
        )
    prefixes = {"earl": _EARL, "doap": _DOAP, "dct": _DCT, "xsd": XS}
    write_graph(graph.table(prefixes), out, Format.TURTLE)


def _iri(case: Case) -> str:
    if case.iri and not iri_defect(case.iri):
        return case.iri
    return f"{case.manifest.resolve().as_uri()}#{quote(printable(case.name), safe='')}"


def _string(text: str) -> RdfLiteral:
    return RdfLiteral(text, XS_STRING)
