"""Where the RDF-Based Semantics reads more into triples than the axioms that they map to."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from embedding.owl import vocabulary as v
from embedding.owl.from_rdf import patterns
from embedding.owl.model import Role
from embedding.rdf import TripleTable
from embedding.rdf.view import GraphView
from rif.datatypes import SUPPORTED_DATATYPES
from rif.vocabulary import OWL, RDF_TYPE, RDFS

_Rows = NDArray[np.bool_]

# Those whose semantic conditions say what follows from a triple, and not when it holds.
_ONLY_IF = (patterns.STRUCTURE_PARTS | patterns.AXIOM_PARTS) - {
    v.INTERSECTION_OF,
    v.UNION_OF,
    v.COMPLEMENT_OF,
    v.ONE_OF,
    v.INVERSE_OF,
}
# The rules find all that follows from being in one of these.
_HARMLESS = SUPPORTED_DATATYPES | {
    RDFS + "Resource",
    OWL + "Class",
    v.RDFS_CLASS,
    v.RDF_PROPERTY,
    v.ONTOLOGY,
    v.LITERAL,
    v.THING,
}


def only_stated(goal: TripleTable, roles: NDArray[np.uint8]) -> _Rows:
    """A mask of a goal's triples that do not follow from their axioms, or stand for none."""
    is_named: _Rows = goal.triples[0] < len(goal.iris)
    return np.isin(roles, (Role.INDIVIDUAL, Role.INERT)) | (
        is_named & GraphView(goal).rows(_ONLY_IF)
    )


def describes_syntax(goal: TripleTable, roles: NDArray[np.uint8]) -> bool:
    """Whether a goal says more of an expression's or axiom's blank node than that it exists."""
    subjects, _, values = goal.triples
    in_axioms = (roles == Role.AXIOM) & ~only_stated(goal, roles)
    is_assertion = GraphView(goal).rows({RDF_TYPE}) & (values >= len(goal.iris))
    syntax = subjects[in_axioms & ~is_assertion & (subjects >= len(goal.iris))]
    return bool(np.isin(goal.triples[::2, ~in_axioms], syntax).any())


def telling_annotations(
    tables: Sequence[TripleTable], roles: Sequence[NDArray[np.uint8]], *, has_rules: bool
) -> Iterator[tuple[int, int]]:
    """The graph and row of annotations, and axioms on them, whose effects the rules may miss.

    A domain or range may be any class at all. And once an annotation leads to a class of the
    user's, or to a rule, it can equate a name with one of the vocabulary.
    """
    are_used = has_rules
    for number, (table, own) in enumerate(zip(tables, roles, strict=True)):
        for row in np.flatnonzero((own == Role.INERT) & GraphView(table).rows({v.DOMAIN, v.RANGE})):
            value = table.triples[2, row]
            name = table.iris[value] if value < len(table.iris) else None
            if name and not v.is_reserved(name):
                are_used = True
            elif name not in _HARMLESS:
                yield number, int(row)
    for number, (table, own) in enumerate(zip(tables, roles, strict=True)):
        if (
            are_used
            and (annotations := (own == Role.ANNOTATION) & ~GraphView(table).rows({RDF_TYPE})).any()
        ):
            reserved = [n for n, name in enumerate(table.iris) if v.is_reserved(name)]
            rows = np.flatnonzero(annotations & np.isin(table.triples[::2], reserved).any(axis=0))
            yield from ((number, row) for row in rows[:1].tolist())
