"""A problem with more premises, or with fewer triples. The old one stays as it was.

What has been derived is kept where that is sound, and else derived again when next asked for.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from combination.premises.loader import Premise
from combination.problem import Problem
from embedding.languages.dl_safety import valueless
from embedding.rdf import TripleTable, from_rdflib
from embedding.rdf.removal import without
from rif.errors import Fault, InputError
from rif.vocabulary import OWL, RDF, RDF_TYPE, RDFS, RIF

_VOCABULARIES = (RDF, RDFS, OWL, RIF, "http://www.w3.org/2003/11/")  # the last has SWRL's
_ASSERTING = frozenset(
    [
        RDF_TYPE,
        *(RDFS + name for name in ("label", "comment", "seeAlso")),
        *(OWL + name for name in ("sameAs", "NamedIndividual", "Thing")),
    ]
)


def with_more(problem: Problem, more: Iterable[Premise], blank_prefix: str) -> Problem:
    old, premises = problem.premises, problem.premises.changed(more, {})
    tables = premises.tables[len(old.tables) :]
    for table in tables:
        if any(label.startswith(blank_prefix) for label in table.blanks):
            message = "a blank node that came from a file or a rule cannot be given more triples"
            hint = "read the file with rdflib, whose blank nodes stay the caller's own"
            raise InputError(Fault("foreign-blank-node", message, hint=hint))
    is_plain = len(premises.documents) == len(old.documents) and problem.is_bridged
    if is_plain and all(_are_assertions(problem, table) for table in tables):
        other = problem.with_premises(premises)
    else:
        other = Problem(premises, problem.options)
    other.carry_on(problem, lambda embedded: embedded.with_more(other.regime))
    return other


def with_fewer(
    problem: Problem, triples: Iterable[tuple[Any, Any, Any]], blank_prefix: str
) -> Problem:
    unwanted, tables = from_rdflib(triples), problem.premises.tables
    found = (
        without(table, _in_terms_of(unwanted, f"{blank_prefix}g{n}-") if table.source else unwanted)
        for n, table in enumerate(tables)
    )
    removals = {number: removal for number, removal in enumerate(found) if removal}
    if not removals:
        return problem
    premises = problem.premises.changed((), {tables[n]: gone for n, gone in removals.items()})
    if not _are_assertions(problem, unwanted):
        return Problem(premises, problem.options)
    other = problem.with_premises(premises)
    other.carry_on(problem, lambda embedded: embedded.without(other.regime, removals))
    return other


def _are_assertions(problem: Problem, table: TripleTable) -> bool:
    """Whether these triples are no part of a schema, a rule or anything that the regime reads."""
    if problem.regime.reads_assertions:
        return False
    if problem.options.dl_safe and any(valueless([table], problem.semantics)):
        return False  # the rules are told of each such literal
    return _ASSERTING.issuperset(iri for iri in table.iris if iri.startswith(_VOCABULARIES))


def _in_terms_of(table: TripleTable, prefix: str) -> TripleTable:
    """A file's blank nodes go by these labels in results. No other label names one."""
    labels = [b.removeprefix(prefix) if b.startswith(prefix) else f" {b}" for b in table.blanks]
    return replace(table, blanks=labels)
