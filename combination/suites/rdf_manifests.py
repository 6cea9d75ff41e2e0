"""Reads a manifest of the W3C's RDF 1.1 Semantics or SPARQL tests, and those that it includes."""

from collections import deque
from collections.abc import Iterator
from pathlib import Path

from combination.problem import Options
from combination.suites.cases import Case, Check, Suite, broken
from combination.suites.descriptions import Descriptions, short_name, text_of
from combination.suites.sparql_manifests import with_query
from embedding.rdf import RdfLiteral
from embedding.rdf.table import Term
from rif.input.formats import format_named_by
from rif.input.source import Source
from rif.reasoning.verdict import Answer
from rif.vocabulary import RDF_TYPE, XS

_MF = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
_FALSE = RdfLiteral("false", XS + "boolean")

# The answer if the result is a graph, and if it is `false`, which stands for a contradiction.
_KINDS = {
    "PositiveEntailmentTest": (Answer.ENTAILED, Answer.UNSATISFIABLE),
    "NegativeEntailmentTest": (Answer.NOT_ENTAILED, Answer.SATISFIABLE),
}


def recognises(path: Path, opening: str) -> bool:
    """Whether a file that opens with this text is such a manifest."""
    format = format_named_by(path.name)
    return bool(format and format.is_graph) and (_MF in opening or path.name == "manifest.ttl")


def read(path: Path) -> Iterator[Case]:
    """The cases of the manifest, and then of those that it includes, each manifest once."""
    waiting, seen = deque([path]), set()
    while waiting:
        path = waiting.popleft()
        if path.resolve() in seen:
            continue
        seen.add(path.resolve())
        graph = Descriptions(Source.from_path(path))
        manifests = graph.having(_MF + "entries", _MF + "include")
        if not manifests:
            cause = "the manifest has neither mf:entries nor mf:include"
            raise broken(graph.source, cause, "list the cases that are to run in mf:entries")
        for manifest in manifests:
            entries = graph.members(manifest, _MF + "entries")
            yield from (_case(graph, path, entry) for entry in entries)
            waiting += (graph.file(each) for each in graph.members(manifest, _MF + "include"))


def _case(graph: Descriptions, path: Path, entry: Term) -> Case:
    types = graph.values(entry, RDF_TYPE)
    if not types:
        raise graph.fault(entry, "is listed and has no type", "describe it, or do not list it")
    kinds = [kind for kind in _KINDS if _MF + kind in types]
    iri = entry if isinstance(entry, str) else None
    case = Case(
        suite=Suite.RDF,
        id=iri or f"{graph.source.base} {text_of(entry)}",
        name=text_of(graph.optional(entry, _MF + "name") or short_name(entry)),
        iri=iri,
        manifest=path,
        checks=tuple(_check(graph, entry, kind) for kind in kinds),
        obstacle=None if kinds else f"it is a {short_name(types[0])}, not an entailment test",
    )
    if _MF + "QueryEvaluationTest" in types:
        action, result = (graph.one(entry, _MF + name) for name in ("action", "result"))
        return with_query(case, graph, action, graph.file(result))
    return case


def _check(graph: Descriptions, entry: Term, kind: str) -> Check:
    """Exactly the listed datatypes are recognised, so mf:unrecognizedDatatypes adds nothing."""
    regime = text_of(graph.one(entry, _MF + "entailmentRegime"))
    datatypes = [*map(text_of, graph.members(entry, _MF + "recognizedDatatypes"))]
    result = graph.one(entry, _MF + "result")
    return Check(
        label=regime,
        expected=_KINDS[kind][result == _FALSE],
        premise=graph.file(graph.one(entry, _MF + "action")),
        goal=None if result == _FALSE else graph.file(result),
        options=Options(profile=regime, rdf_version="1.1", datatypes=datatypes),
    )
