"""Reads the query evaluation tests of a W3C manifest, with their entailment regimes."""

from dataclasses import replace
from pathlib import Path

from combination.problem import Options
from combination.suites.cases import Case, Check, Solutions, Suite
from combination.suites.descriptions import Descriptions, short_name
from embedding.rdf.table import Blank, Term
from rif.input.source import Format, Source

_QT = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"
_REGIME = "http://www.w3.org/ns/sparql-service-description#entailmentRegime"

# The profile for each regime. Under RIF the graph names it.
_OF_RDF = {"Simple": "simple", "RDF": "rdf", "RDFS": "rdfs", "D": "d", "RIF": None}
_OF_OWL = {"OWL-Direct": "owl-dl", "OWL-RDF-Based": "owl-full"}


def with_query(case: Case, graph: Descriptions, action: Term, result: Path) -> Case:
    """The case with a check of its query under each regime that it lists.

    OWL-RDF-Based is a last resort, since some results lack what only that semantics entails.
    """
    case = replace(case, suite=Suite.SPARQL, name=short_name(case.iri or case.name))
    listed = graph.values(action, _REGIME)
    is_list = any(isinstance(term, Blank) for term in listed)
    names = [*map(short_name, graph.members(action, _REGIME) if is_list else listed)] or ["Simple"]
    regimes = [name for name in _OF_RDF if name in names]
    marks = frozenset([] if regimes else ["OWL"])
    regimes += ["OWL-Direct"] if "OWL-Direct" in names else []
    regimes = regimes or [name for name in _OF_OWL if name in names]
    data = graph.values(action, _QT + "data")
    if not regimes:
        return replace(case, obstacle=f"its regime is {names[0]}")
    if (
        data[1:]
        or graph.values(action, _QT + "graphData")
        or graph.values(action, _QT + "serviceData")
    ):
        return replace(case, obstacle="it needs a dataset of several graphs")
    premise = graph.file(data[0]) if data else Source.from_text("", format=Format.TURTLE)
    checks = (
        Check(
            label=regime,
            expected=Solutions(result),
            premise=premise,
            goal=graph.file(graph.one(action, _QT + "query")),
            options=Options(profile={**_OF_RDF, **_OF_OWL}[regime]),
        )
        for regime in regimes
    )
    return replace(case, checks=tuple(checks), obstacle=None, marks=marks)
