"""Reads a manifest of the W3C's OWL 2 test cases, in which each ontology is a string."""

from collections.abc import Iterator
from pathlib import Path

from combination.problem import Options
from combination.suites.cases import Case, Check, Suite
from combination.suites.descriptions import Descriptions, short_name, text_of
from embedding.rdf.table import Term
from rif.input.formats import Format, format_named_by
from rif.input.source import Source
from rif.reasoning.verdict import Answer
from rif.vocabulary import RDF_TYPE

_TEST = "http://www.w3.org/2007/OWL/testOntology#"

# The check's label, the answer, and the role of the ontology that is the goal.
_KINDS = {
    "ConsistencyTest": ("consistency", Answer.SATISFIABLE, None),
    "InconsistencyTest": ("inconsistency", Answer.UNSATISFIABLE, None),
    "PositiveEntailmentTest": ("positive entailment", Answer.ENTAILED, "Conclusion"),
    "NegativeEntailmentTest": ("negative entailment", Answer.NOT_ENTAILED, "NonConclusion"),
}


class _CannotRun(Exception):
    """Raised for a case that cannot be run. Its argument is the reason."""


def recognises(path: Path, opening: str) -> bool:
    """Whether a file that opens with this text is a manifest of OWL 2 test cases."""
    format = format_named_by(path.name)
    return bool(format and format.is_graph) and _TEST in opening


def read(path: Path) -> Iterator[Case]:
    """The cases of the manifest, in its order."""
    graph = Descriptions(Source.from_path(path))
    for subject in graph.having(RDF_TYPE):
        if not {"TestCase", *_KINDS}.isdisjoint(graph.names(subject, RDF_TYPE, _TEST)):
            yield _case(graph, path, subject)


def _case(graph: Descriptions, path: Path, subject: Term) -> Case:
    name = text_of(graph.optional(subject, _TEST + "identifier") or short_name(subject))
    try:
        checks, obstacle = tuple(_checks(graph, subject, name)), None
    except _CannotRun as reason:
        checks, obstacle = (), str(reason)
    return Case(
        suite=Suite.OWL,
        id=name,
        name=name,
        iri=subject if isinstance(subject, str) else None,
        manifest=path,
        checks=checks,
        obstacle=obstacle,
        marks=frozenset(graph.names(subject, _TEST + "profile", _TEST)),
        foreign_profiles=frozenset(_foreign_profiles(graph, subject)),
    )


def _foreign_profiles(graph: Descriptions, case: Term) -> Iterator[str]:
    """The profiles whose semantics the case does not claim to hold for."""
    semantics = set(graph.names(case, _TEST + "semantics", _TEST))
    species = set(graph.names(case, _TEST + "species", _TEST))
    if semantics and "RDF-BASED" not in semantics:
        yield "owl-full"
    if (semantics and "DIRECT" not in semantics) or (species and "DL" not in species):
        yield from ("owl-dl", "owl-dl-annotation")


def _checks(graph: Descriptions, case: Term, name: str) -> Iterator[Check]:
    def says(property: str, value: str) -> bool:
        return _TEST + value in graph.values(case, _TEST + property)

    def ontology(holder: Term, role: str, iri: str | None = None) -> Source:
        text = graph.optional(holder, f"{_TEST}rdfXml{role}Ontology")
        if text is None:
            raise _CannotRun(f"it offers no RDF/XML for its {role.lower()} ontology")
        title = iri or f"{name} ({role.lower()})"
        return Source.from_text(text_of(text), title, iri or graph.source.base, Format.RDF_XML)

    kinds = [kind for kind in _KINDS if _TEST + kind in graph.values(case, RDF_TYPE)]
    if not kinds:
        raise _CannotRun("it asks for neither consistency nor entailment")
    if says("status", "Rejected"):
        raise _CannotRun("its status is Rejected")
    imports = {}
    for imported in graph.values(case, _TEST + "importedOntology"):
        iri = text_of(graph.one(imported, _TEST + "importedOntologyIRI"))
        imports[iri] = ontology(imported, "Input", iri)
    profile = "owl-dl" if says("species", "DL") and says("semantics", "DIRECT") else "owl-full"
    for label, expected, goal in map(_KINDS.__getitem__, kinds):
        yield Check(
            label=label,
            expected=expected,
            premise=ontology(case, "Premise"),
            goal=ontology(case, goal) if goal else None,
            options=Options(profile=profile),
            inline_imports=imports,
        )
