"""Why a triple is no part of any OWL 2 construct."""

from enum import IntEnum, auto
from typing import NamedTuple, TypeAlias

from embedding.owl.model import Element, Role

MAX_DEPTH = 100


class Cause(IntEnum):
    """A reason why a triple is unread. Numbered from `Role.UNREAD` on, so a byte holds either."""

    GENERALIZED = Role.UNREAD.value
    SWRL = auto()
    RESERVED = auto()
    TWO_PROPERTY_KINDS = auto()
    CLASS_AND_DATATYPE = auto()
    NOT_INDIVIDUAL = auto()
    NOT_LITERAL = auto()
    NOT_NAME = auto()
    NOT_CLASS = auto()
    NOT_DATA_RANGE = auto()
    WRONG_PROPERTY_KIND = auto()
    STRUCTURE_AS_INDIVIDUAL = auto()
    INCOMPLETE = auto()
    AMBIGUOUS = auto()
    CYCLIC = auto()
    TOO_DEEP = auto()
    TOO_LARGE = auto()
    N_ARY = auto()
    NOT_CARDINALITY = auto()
    NOT_TRUE = auto()
    BROKEN_LIST = auto()
    FORKED_LIST = auto()
    CYCLIC_LIST = auto()
    STRAY_LIST = auto()


Mark: TypeAlias = Role | Cause


class Unreadable(Exception):
    """Raised for triples that form no OWL 2 construct, with the term that is at fault."""

    def __init__(self, cause: Cause, culprit: Element) -> None:
        super().__init__(cause, culprit)
        self.cause = cause
        self.culprit = culprit


class Wording(NamedTuple):
    """The fault code, the message and the hint for a cause."""

    code: str
    complaint: str  # follows the culprit
    hint: str | None = None


_LIST_HINT = "give each node one rdf:first and one rdf:rest, and end with rdf:nil"

WORDINGS = {
    Cause.GENERALIZED: Wording("owl-generalized-triple", "cannot stand in this place of a triple"),
    Cause.SWRL: Wording("owl-swrl", "is part of SWRL, not of OWL"),
    Cause.RESERVED: Wording(
        "owl-reserved-vocabulary",
        "is reserved vocabulary, which OWL 2 DL does not allow here",
        "check its spelling, or use a name of your own",
    ),
    Cause.TWO_PROPERTY_KINDS: Wording(
        "owl-two-kinds",
        "is a property of two kinds",
        "declare it as just one of object, data and annotation property",
    ),
    Cause.CLASS_AND_DATATYPE: Wording(
        "owl-two-kinds", "is both a class and a datatype", "declare it as just one of them"
    ),
    Cause.NOT_INDIVIDUAL: Wording(
        "owl-wrong-kind",
        "is a literal where an individual is needed",
        "only data and annotation properties have literal values",
    ),
    Cause.NOT_LITERAL: Wording(
        "owl-wrong-kind",
        "is not a literal, and one is needed",
        "only object and annotation properties have other values",
    ),
    Cause.NOT_NAME: Wording("owl-wrong-kind", "is not an IRI, and one is needed"),
    Cause.NOT_CLASS: Wording("owl-wrong-kind", "is not a class, and one is needed"),
    Cause.NOT_DATA_RANGE: Wording("owl-wrong-kind", "is not a data range, and one is needed"),
    Cause.WRONG_PROPERTY_KIND: Wording(
        "owl-wrong-kind",
        "is not a property of the kind that is needed",
        "object, data and annotation properties do not mix; check the declarations",
    ),
    Cause.STRUCTURE_AS_INDIVIDUAL: Wording(
        "owl-wrong-kind", "is an expression, a list or an axiom, and so cannot be an individual"
    ),
    Cause.INCOMPLETE: Wording(
        "owl-incomplete", "lacks a part of its expression or axiom", "add the missing triple"
    ),
    Cause.AMBIGUOUS: Wording(
        "owl-ambiguous",
        "has more parts than one expression or axiom can have",
        "give each its own blank node",
    ),
    Cause.CYCLIC: Wording(
        "owl-cyclic-expression", "is an endless expression", "name the class that contains itself"
    ),
    Cause.TOO_DEEP: Wording(
        "owl-too-deep", f"nests expressions more than {MAX_DEPTH} deep", "name some of them"
    ),
    Cause.TOO_LARGE: Wording(
        "owl-too-large",
        "is too large once its shared blank nodes are written out",
        "name the expressions that are shared",
    ),
    Cause.N_ARY: Wording(
        "owl-n-ary-restriction", "restricts several properties, and no data range of OWL 2 can"
    ),
    Cause.NOT_CARDINALITY: Wording("owl-wrong-value", "is not a non-negative integer"),
    Cause.NOT_TRUE: Wording("owl-wrong-value", "is not true, the only value of owl:hasSelf"),
    Cause.BROKEN_LIST: Wording(
        "malformed-list", "is a list node without rdf:first or without rdf:rest", _LIST_HINT
    ),
    Cause.FORKED_LIST: Wording(
        "malformed-list", "is a list node with more than one rdf:first or rdf:rest", _LIST_HINT
    ),
    Cause.CYCLIC_LIST: Wording("malformed-list", "is a node of a cyclic list", _LIST_HINT),
    Cause.STRAY_LIST: Wording("owl-stray-list", "is a list that belongs to no OWL construct"),
}
