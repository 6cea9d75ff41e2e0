"""OWL 2 axioms, after the Structural Specification. A named thing is its IRI, as a `str`.

Object and data constructs of one shape share a class, and their property tells them apart.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import TypeAlias, assert_never

import numpy as np
from numpy.typing import NDArray

from embedding.rdf import RdfLiteral
from rif.errors import Fault
from rif.support.records import record


@record
class Anonymous:
    """An individual that is a blank node of the graph with this number."""

    graph: int
    label: str


@record
class Property:
    iri: str
    is_data: bool = False
    is_inverse: bool = False


@record
class Class:
    iri: str


@record
class Datatype:
    iri: str


@record
class Intersection:
    operands: tuple[Expression, ...]
    is_data: bool = False


@record
class Union:
    operands: tuple[Expression, ...]
    is_data: bool = False


@record
class Complement:
    operand: Expression
    is_data: bool = False


@record
class OneOf:
    members: tuple[Element, ...]
    is_data: bool = False


@record
class DatatypeRestriction:
    datatype: Datatype
    facets: tuple[tuple[str, RdfLiteral], ...]


@record
class Some:
    property: Property
    filler: Expression


@record
class Only:
    property: Property
    filler: Expression


@record
class HasValue:
    property: Property
    value: Element


@record
class HasSelf:
    property: Property


@record
class Cardinality:
    """At least `least` values in the filler, and at most `most`. With no filler, any values."""

    property: Property
    least: int
    most: int | None
    filler: Expression | None = None
    is_exact: bool = False  # written as one number, which at 0 the bounds do not show


@record
class SubClassOf:
    sub: Expression
    super: Expression


@record
class EquivalentClasses:
    """Also a datatype definition, and what owl:intersectionOf and its kin say of a named class."""

    operands: tuple[Expression, ...]


@record
class DisjointClasses:
    operands: tuple[Expression, ...]


@record
class DisjointUnion:
    whole: Class
    parts: tuple[Expression, ...]


@record
class SubPropertyOf:
    """A plain subproperty is a chain of one."""

    chain: tuple[Property, ...]
    super: Property


@record
class EquivalentProperties:
    """Also owl:inverseOf, with the second one inverted."""

    operands: tuple[Property, ...]


@record
class DisjointProperties:
    operands: tuple[Property, ...]


@record
class Domain:
    property: Property
    expression: Expression


@record
class Range:
    property: Property
    expression: Expression


class Trait(Enum):
    """Each value is the start of its class's name in the OWL vocabulary."""

    FUNCTIONAL = "Functional"
    INVERSE_FUNCTIONAL = "InverseFunctional"
    REFLEXIVE = "Reflexive"
    IRREFLEXIVE = "Irreflexive"
    SYMMETRIC = "Symmetric"
    ASYMMETRIC = "Asymmetric"
    TRANSITIVE = "Transitive"


@record
class Characteristic:
    property: Property
    trait: Trait


@record
class HasKey:
    expression: Expression
    properties: tuple[Property, ...]


@record
class ClassAssertion:
    expression: Expression
    individual: Individual


@record
class PropertyAssertion:
    property: Property
    subject: Individual
    value: Element
    is_negative: bool = False


@record
class SameIndividual:
    individuals: tuple[Individual, ...]


@record
class DifferentIndividuals:
    individuals: tuple[Individual, ...]


Individual: TypeAlias = str | Anonymous
Element: TypeAlias = Individual | RdfLiteral
Expression: TypeAlias = (  # a class expression or a data range
    Class
    | Datatype
    | Intersection
    | Union
    | Complement
    | OneOf
    | DatatypeRestriction
    | Some
    | Only
    | HasValue
    | HasSelf
    | Cardinality
)
Axiom: TypeAlias = (
    SubClassOf
    | EquivalentClasses
    | DisjointClasses
    | DisjointUnion
    | SubPropertyOf
    | EquivalentProperties
    | DisjointProperties
    | Domain
    | Range
    | Characteristic
    | HasKey
    | ClassAssertion
    | PropertyAssertion
    | SameIndividual
    | DifferentIndividuals
)

Part: TypeAlias = Axiom | Expression | Property | Element


def walk(whole: Axiom | Expression) -> Iterator[Part]:
    """The whole and then every part at any depth, in the order of the functional syntax."""
    waiting: list[Part] = [whole]
    while waiting:
        yield (part := waiting.pop())
        waiting += reversed(parts(part))


def parts(whole: Part) -> tuple[Part, ...]:
    """The immediate parts. The IRI of an entity or a facet is none, so a `str` is an individual."""
    match whole:
        case Class() | Property() | Datatype() | str() | Anonymous() | RdfLiteral():
            return ()
        case SubClassOf(sub, super_class):
            return sub, super_class
        case (
            Intersection(operands)
            | Union(operands)
            | EquivalentClasses(operands)
            | DisjointClasses(operands)
        ):
            return operands
        case EquivalentProperties(properties) | DisjointProperties(properties):
            return properties
        case OneOf(members) | SameIndividual(members) | DifferentIndividuals(members):
            return members
        case Complement(operand):
            return (operand,)
        case DatatypeRestriction(datatype, facets):
            return datatype, *(value for _, value in facets)
        case Some(on, filler) | Only(on, filler) | Domain(on, filler) | Range(on, filler):
            return on, filler
        case HasValue(on, value):
            return on, value
        case HasSelf(on) | Characteristic(on):
            return (on,)
        case Cardinality(on, _, _, qualifier):
            return (on,) if qualifier is None else (on, qualifier)
        case DisjointUnion(union, pieces):
            return union, *pieces
        case SubPropertyOf(chain, super_property):
            return *chain, super_property
        case HasKey(expression, properties):
            return expression, *properties
        case ClassAssertion(expression, individual):
            return expression, individual
        case PropertyAssertion(on, subject, value):
            return on, subject, value
    assert_never(whole)


def is_data_range(part: object) -> bool:
    """Whether it is a data range, as opposed to a class expression or anything else."""
    if isinstance(part, Intersection | Union | Complement | OneOf):
        return part.is_data
    return isinstance(part, Datatype | DatatypeRestriction)


class Kind(Enum):
    CLASS = auto()
    DATATYPE = auto()
    OBJECT_PROPERTY = auto()
    DATA_PROPERTY = auto()
    ANNOTATION_PROPERTY = auto()


class Role(IntEnum):
    """What a triple is in an ontology."""

    CLASS_ASSERTION = 0  # of a named class, owl:Thing and owl:Nothing included
    PROPERTY_ASSERTION = 1  # of a named object or data property
    IDENTITY = 2  # owl:sameAs or owl:differentFrom, between individuals
    INDIVIDUAL = 3  # the declaration of a named individual
    ANNOTATION = 4  # an annotation of an IRI, an anonymous individual or the ontology
    AXIOM = 5  # part of one of `Ontology.axioms`, or of an expression that none uses
    INERT = 6  # any other declaration, the header, an axiom's annotation, an annotation axiom
    UNREAD = 7  # no part of any OWL 2 construct


@dataclass(frozen=True)
class Ontology:
    """The union of some graphs.

    There may be millions of triples in the first five roles, so those are in no axiom. `kinds`
    covers all but the reserved vocabulary, and goes by use where a declaration is missing.
    """

    axioms: Sequence[Axiom]
    roles: Sequence[NDArray[np.uint8]]  # for each graph, the `Role` of each of its triples
    kinds: Mapping[str, frozenset[Kind]]
    faults: Sequence[tuple[int, Fault]]  # why triples are UNREAD, with the number of their graph
    unsure: frozenset[str]  # taken for object properties only for want of any sign of their kind
