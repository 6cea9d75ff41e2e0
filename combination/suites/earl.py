"""Results in the W3C's Evaluation and Report Language 1.0, as Turtle."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from importlib.metadata import version
from typing import BinaryIO
from urllib.parse import quote

from combination.suites.cases import Case
from combination.suites.results import Outcome, Result
from embedding.rdf import RdfLiteral, write_graph
from embedding.rdf.read.oxigraph import iri_defect
from embedding.rdf.table import Blank, TableBuilder, Term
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
    """One assertion for each case. The software is both the subject and the assertor."""
    now = RdfLiteral(datetime.now(UTC).isoformat(timespec="seconds"), XS + "dateTime")
    builder: TableBuilder[Term] = TableBuilder()
    for triple in _software():
        builder.extend(triple)
    for number, result in enumerate(results, 1):
        for triple in _assertion(result, number, now):
            builder.extend(triple)
    prefixes = {"earl": _EARL, "doap": _DOAP, "dct": _DCT, "xsd": XS}
    write_graph(replace(builder.build(lambda term: term), prefixes=prefixes), out, Format.TURTLE)


def _software() -> Iterator[tuple[Term, str, Term]]:
    release = Blank("release")
    yield _SOFTWARE, RDF_TYPE, _EARL + "Software"
    yield _SOFTWARE, RDF_TYPE, _DOAP + "Project"
    yield _SOFTWARE, _DOAP + "name", _string(_NAME)
    yield _SOFTWARE, _DOAP + "release", release
    yield release, _DOAP + "revision", _string(version(_NAME))


def _assertion(result: Result, number: int, now: RdfLiteral) -> Iterator[tuple[Term, str, Term]]:
    assertion, outcome = Blank(f"assertion{number}"), Blank(f"result{number}")
    test = _iri(result.case)
    yield assertion, RDF_TYPE, _EARL + "Assertion"
    yield assertion, _EARL + "assertedBy", _SOFTWARE
    yield assertion, _EARL + "subject", _SOFTWARE
    yield assertion, _EARL + "test", test
    yield assertion, _EARL + "mode", _EARL + "automatic"
    yield assertion, _EARL + "result", outcome
    yield outcome, RDF_TYPE, _EARL + "TestResult"
    yield outcome, _EARL + "outcome", _EARL + _OUTCOMES[result.outcome]
    yield outcome, _EARL + "info", _string(result.details)
    yield outcome, _DCT + "date", now
    yield test, _DCT + "title", _string(printable(result.case.name))


def _iri(case: Case) -> str:
    if case.iri and not iri_defect(case.iri):
        return case.iri
    return f"{case.manifest.resolve().as_uri()}#{quote(printable(case.name), safe='')}"


def _string(text: str) -> RdfLiteral:
    return RdfLiteral(text, XS_STRING)
