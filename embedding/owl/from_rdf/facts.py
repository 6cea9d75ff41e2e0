"""Assertions and annotations, with no Python step for each triple.

The role of such a triple follows from three small numbers: the sorts of its subject and value, and
the verb that its property is. `judge` decides once for each combination that occurs.
"""

from collections.abc import Iterator, Mapping
from enum import IntEnum
from functools import cache

import numpy as np
from numpy.typing import NDArray

from embedding.owl import model as m
from embedding.owl import vocabulary as v
from embedding.owl.from_rdf.causes import Cause, Mark
from embedding.owl.from_rdf.graph import Graph, Sort, term_of
from embedding.owl.from_rdf.kinds import Evidence, Kinds, Use
from embedding.owl.model import Kind, Role
from embedding.rdf import RdfLiteral, TripleTable
from rif.vocabulary import OWL_DIFFERENT_FROM, OWL_SAME_AS, RDF_TYPE

_SUBJECT, _PROPERTY, _VALUE = range(3)


class Verb(IntEnum):
    """The kind of a triple's property, as far as the triple's role depends on it."""

    GENERALIZED = 0
    TYPE = 1
    IDENTITY = 2
    OBJECT = 3
    DATA = 4
    ANNOTATION = 5
    GUESSED_OBJECT = 6  # no declaration or axiom mentions it
    GUESSED_DATA = 7
    TWO_KINDS = 8
    RESERVED = 9
    SWRL = 10


_VERBS = {RDF_TYPE: Verb.TYPE, OWL_SAME_AS: Verb.IDENTITY, OWL_DIFFERENT_FROM: Verb.IDENTITY}
_GUESSES = {  # by whether the subject is an ontology or an axiom, and whether the value a literal
    0b00: (Kind.OBJECT_PROPERTY, Evidence.INDIVIDUAL_VALUE),
    0b01: (Kind.DATA_PROPERTY, Evidence.LITERAL_VALUE),
    0b10: (Kind.ANNOTATION_PROPERTY, Evidence.ANNOTATING),
    0b11: (Kind.ANNOTATION_PROPERTY, Evidence.ANNOTATING),
}


class Facts:
    """A classifier of one graph's assertions and annotations.

    The graph's sorts must already tell the blank nodes that are syntax.
    """

    def __init__(self, graph: Graph, ontologies: list[int]) -> None:
        self._graph = graph
        subjects, properties, values = graph.triples
        is_annotated = graph.sorts == Sort.AXIOM
        is_annotated[ontologies] = True
        usages = properties.astype(np.intp) << 2
        usages |= values >= graph.first_literal
        if is_annotated.any():
            usages[is_annotated[subjects]] |= 0b10
        self._usages = _distinct(usages, graph.first_blank << 2)
        self._classes = _distinct(values[graph.having(RDF_TYPE)], graph.first_blank)
        self._verbs = np.zeros(len(graph.sorts), np.uint8)

    def uses(self) -> Iterator[Use]:
        """The evidence that the graph's triples give on the kinds of its classes and properties."""
        iris, sorts = self._graph.table.iris, self._graph.sorts
        for number in self._classes:
            if sorts[number] == Sort.NAME:
                yield Use(iris[number], Kind.CLASS, Evidence.AXIOM)
        for usage in self._usages:
            if sorts[usage >> 2] != Sort.SWRL:
                yield Use(iris[usage >> 2], *_GUESSES[usage & 0b11])

    def marks(self, kinds: Kinds) -> NDArray[np.uint8]:
        """The `Role` or `Cause` of each triple. Those of the schema are to be overwritten."""
        iris, sorts = self._graph.table.iris, self._graph.sorts
        for number in self._classes:
            own = kinds.of_class(iris[number])
            if sorts[number] == Sort.NAME and Kind.DATATYPE in own:
                sorts[number] = Sort.CLASS_AND_DATATYPE if len(own) > 1 else Sort.DATATYPE
        for number in {usage >> 2 for usage in self._usages}:
            self._verbs[number] = _verb(iris[number], kinds)
        subjects, properties, values = self._graph.triples
        cases = self._verbs[properties].astype(np.uint16) << 8
        cases |= (sorts << 4)[subjects] | sorts[values]
        judged: NDArray[np.uint8] = _judgements()[cases]
        return judged

    def culprit(self, row: int) -> m.Element:
        """The term that makes the triple in this row unreadable."""
        triple = subject, name, value = self._graph.triples[:, row].tolist()
        sorts = self._graph.sorts
        _, position = judge(Sort(sorts[subject]), Verb(self._verbs[name]), Sort(sorts[value]))
        return self._graph.term(triple[position])


def _distinct(numbers: NDArray[np.integer], limit: int) -> list[int]:
    seen = np.zeros(limit + 1, np.bool_)
    seen[np.minimum(numbers, limit)] = True
    return np.flatnonzero(seen[:limit]).tolist()


def _verb(iri: str, kinds: Kinds) -> Verb:
    if iri.startswith(v.SWRL):
        return Verb.SWRL
    is_guessed = not kinds.is_in_schema(iri) and not v.is_reserved(iri)
    match tuple(kinds.of_property(iri)):
        case ():
            return _VERBS.get(iri, Verb.RESERVED)
        case (Kind.OBJECT_PROPERTY,):
            return Verb.GUESSED_OBJECT if is_guessed else Verb.OBJECT
        case (Kind.DATA_PROPERTY,):
            return Verb.GUESSED_DATA if is_guessed else Verb.DATA
        case (Kind.ANNOTATION_PROPERTY,):
            return Verb.ANNOTATION
    return Verb.TWO_KINDS


@cache
def _judgements() -> NDArray[np.uint8]:
    marks = np.zeros((16, 16, 16), np.uint8)
    marks[: len(Verb), : len(Sort), : len(Sort)] = [
        [[judge(subject, verb, value)[0] for value in Sort] for subject in Sort] for verb in Verb
    ]
    return marks.ravel()


_BAD_VERBS = {
    Verb.GENERALIZED: Cause.GENERALIZED,
    Verb.TWO_KINDS: Cause.TWO_PROPERTY_KINDS,
    Verb.RESERVED: Cause.RESERVED,
    Verb.SWRL: Cause.SWRL,
}
_BAD_INDIVIDUALS = {
    Sort.RESERVED: Cause.RESERVED,
    Sort.BUILT_IN_CLASS: Cause.RESERVED,
    Sort.NAMED_INDIVIDUAL: Cause.RESERVED,
    Sort.STRUCTURE: Cause.STRUCTURE_AS_INDIVIDUAL,
    Sort.AXIOM: Cause.STRUCTURE_AS_INDIVIDUAL,
    Sort.LITERAL: Cause.NOT_INDIVIDUAL,
}
_BAD_CLASSES = {
    Sort.DATATYPE: Cause.NOT_CLASS,
    Sort.CLASS_AND_DATATYPE: Cause.CLASS_AND_DATATYPE,
    Sort.RESERVED: Cause.RESERVED,
    Sort.SWRL: Cause.SWRL,
    Sort.LITERAL: Cause.NOT_CLASS,
}


def judge(subject: Sort, verb: Verb, value: Sort) -> tuple[Mark, int]:
    """The mark of a triple that is not schema, and the position of the term that decides it."""
    if subject is Sort.LITERAL:
        return Cause.GENERALIZED, _SUBJECT
    if verb in _BAD_VERBS:
        return _BAD_VERBS[verb], _PROPERTY
    if subject is Sort.AXIOM and verb in (Verb.ANNOTATION, Verb.GUESSED_OBJECT, Verb.GUESSED_DATA):
        return Role.INERT, _SUBJECT
    if verb is Verb.ANNOTATION:
        return Role.ANNOTATION, _PROPERTY
    if verb is Verb.TYPE and value in _BAD_CLASSES:
        return _BAD_CLASSES[value], _VALUE
    if subject in _BAD_INDIVIDUALS:
        return _BAD_INDIVIDUALS[subject], _SUBJECT
    if verb is Verb.TYPE and value is Sort.NAMED_INDIVIDUAL:
        return Role.INERT if subject is Sort.ANONYMOUS else Role.INDIVIDUAL, _VALUE
    if verb is Verb.TYPE:
        return Role.CLASS_ASSERTION, _VALUE
    if verb in (Verb.DATA, Verb.GUESSED_DATA):
        return Role.PROPERTY_ASSERTION if value is Sort.LITERAL else Cause.NOT_LITERAL, _VALUE
    if value in _BAD_INDIVIDUALS:
        return _BAD_INDIVIDUALS[value], _VALUE
    return Role.IDENTITY if verb is Verb.IDENTITY else Role.PROPERTY_ASSERTION, _PROPERTY


def assertions(
    table: TripleTable, roles: NDArray[np.uint8], number: int, kinds: Mapping[str, frozenset[Kind]]
) -> Iterator[m.Axiom]:
    """The class, property and identity assertions of the graph with this number, as axioms."""
    for s, p, o in table.triples[:, roles <= Role.IDENTITY].T.tolist():
        subject, name, value = term_of(table, number, s), table.iris[p], term_of(table, number, o)
        assert not isinstance(subject, RdfLiteral)
        if name == RDF_TYPE:
            yield m.ClassAssertion(m.Class(table.iris[o]), subject)
        elif name in (OWL_SAME_AS, OWL_DIFFERENT_FROM):
            assert not isinstance(value, RdfLiteral)
            identity = m.SameIndividual if name == OWL_SAME_AS else m.DifferentIndividuals
            yield identity((subject, value))
        else:
            is_data = Kind.DATA_PROPERTY in kinds.get(name, (v.built_in_kind(name),))
            yield m.PropertyAssertion(m.Property(name, is_data), subject, value)
