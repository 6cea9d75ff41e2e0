"""The fault that reports the triples that one cause leaves unread."""

import numpy as np

from embedding.owl.from_rdf.causes import WORDINGS, Cause
from embedding.owl.from_rdf.graph import Graph
from embedding.owl.model import Element
from embedding.owl.printer import show
from rif.errors import Fault, Position
from rif.input.formats import Format

_MOST_SEARCHED = 200_000  # triples; each search reads the file again
_MOST_CLIMBED = 50


def describe(graph: Graph, cause: Cause, row: int, culprit: Element, count: int) -> Fault:
    """The fault for `count` unread triples, which shows the one in this row."""
    code, complaint, hint = WORDINGS[cause]
    prefixes = graph.table.prefixes
    triple = " ".join(show(graph.term(term), prefixes) for term in graph.triples[:, row].tolist())
    message = f"{show(culprit, prefixes)} {complaint}: {triple}"
    if count > 1:
        message += f" (and {count - 1:,} more {'triple' if count == 2 else 'triples'})"
    return Fault(code, message, _locate(graph, int(graph.triples[0, row])), hint)


def _locate(graph: Graph, subject: int) -> Position | None:
    """Where the file describes the subject, or the name under which a blank one is written."""
    source = graph.table.source
    if source is None or len(graph.table) > _MOST_SEARCHED:
        return None
    if not isinstance(iri := graph.term(_owner(graph, subject)), str):
        return None
    if source.format is Format.RDF_XML:
        local = iri.rpartition("#")[2]
        openings = [f'about="{iri}"', f'about="#{local}"', f'ID="{local}"']
        return next(filter(None, map(source.locate, openings)), None)
    names = dict.fromkeys([show(iri, graph.table.prefixes), f"<{iri}>"])
    for opening in (f"\n{name}{end}" for name in names for end in " \n"):
        if at := source.locate(opening):
            return Position(source, at.line + 1, 1)
    mentions = [*(f"{name} " for name in names), f'"{iri}"']
    return next(filter(None, map(source.locate, mentions)), None)


def _owner(graph: Graph, term: int) -> int:
    subjects, _, values = graph.triples
    for _ in range(_MOST_CLIMBED):
        if term < graph.first_blank or not len(rows := np.flatnonzero(values == term)):
            break
        term = int(subjects[rows].min())  # IRIs have the lowest numbers
    return term
