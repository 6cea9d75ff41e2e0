"""OWL 2 axioms, after the Structural Specification. A named thing is its IRI, as a `str`.

Object and data constructs of one shape share a class, and their property tells them apart.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import TypeAlias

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
    """A data property, an object property or the inverse of one."""

    iri: str
    is_data: bool = False
    is_inverse: bool = False


@record
class Class:
    """A named class."""

    iri: str


@record
class Datatype:
    """A named datatype."""

    iri: str


@record
class Intersection:
    """The intersection of class expressions, or of data ranges."""

    operands: tuple[Expression, ...]
    is_data: bool = False


@record
class Union:
    """The union of class expressions, or of data ranges."""

    operands: tuple[Expression, ...]
    is_data: bool = False


@record
class Complement:
    """The complement of a class expression, or of a data range."""

    operand: Expression
    is_data: bool = False


@record
class OneOf:
    """An enumeration of individuals, or of literals."""

    members: tuple[Element, ...]
    is_data: bool = False


@record
class DatatypeRestriction:
    """The values of a datatype that satisfy all the facets, each an IRI with its limit."""

    datatype: Datatype
    facets: tuple[tuple[str, RdfLiteral], ...]


@record
class Some:
    """An existential restriction: what has some value of the property in the filler."""

    property: Property
    filler: Expression


@record
class Only:
    """A universal restriction: what has all its values of the property in the filler."""

    property: Property
    filler: Expression


@record
class HasValue:
    """The class of what has this value for the property."""

    property: Property
    value: Element


@record
class HasSelf:
    """The class of what the property relates to itself."""

    property: Property


@record
class Cardinality:
    """A cardinality restriction: from `least` to `most` values, in the filler if it has one."""

    property: Property
    least: int
    most: int | None
    filler: Expression | None = None
    is_exact: bool = False  # written as one number, which at 0 the bounds do not show


@record
class SubClassOf:
    """The axiom that every member of `sub` is a member of `super`."""

    sub: Expression
    super: Expression


@record
class EquivalentClasses:
    """The axiom that classes have the same members.

    It also stands for a datatype definition, and for what owl:intersectionOf and its kin say of a
    named class.
    """

    operands: tuple[Expression, ...]


@record
class DisjointClasses:
    """The axiom that no two of the classes share a member."""

    operands: tuple[Expression, ...]


@record
class DisjointUnion:
    """The axiom that a class is the union of some disjoint classes."""

    whole: Class
    parts: tuple[Expression, ...]


@record
class SubPropertyOf:
    """The axiom that a chain of properties implies another. A subproperty is a chain of one."""

    chain: tuple[Property, ...]
    super: Property


@record
class EquivalentProperties:
    """The axiom that properties are equivalent. For owl:inverseOf the second is inverted."""

    operands: tuple[Property, ...]


@record
class DisjointProperties:
    """The axiom that no two of the properties share a pair."""

    operands: tuple[Property, ...]


@record
class Domain:
    """The axiom that the subjects of a property are in a class."""

    property: Property
    expression: Expression


@record
class Range:
    """The axiom that the values of a property are in a class or a data range."""

    property: Property
    expression: Expression


class Trait(Enum):
    """A characteristic of a property. Its value begins its class's name in the OWL vocabulary."""

    FUNCTIONAL = "Functional"
    INVERSE_FUNCTIONAL = "InverseFunctional"
    REFLEXIVE = "Reflexive"
    IRREFLEXIVE = "Irreflexive"
    SYMMETRIC = "Symmetric"
    ASYMMETRIC = "Asymmetric"
    TRANSITIVE = "Transitive"


@record
class Characteristic:
    """The axiom that a property has a characteristic, such as being transitive."""

    property: Property
    trait: Trait


@record
class HasKey:
    """The axiom that named members of a class are the same if they agree on these properties."""

    expression: Expression
    properties: tuple[Property, ...]


@record
class ClassAssertion:
    """The axiom that an individual is a member of a class."""

    expression: Expression
    individual: Individual


@record
class PropertyAssertion:
    """The axiom that an individual has a value for a property, or that it has not."""

    property: Property
    subject: Individual
    value: Element
    is_negative: bool = False


@record
class SameIndividual:
    """The axiom that the individuals are one and the same."""

    individuals: tuple[Individual, ...]


@record
class DifferentIndividuals:
    """The axiom that no two of the individuals are the same."""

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
    if isinstance(whole, Class | Property | Datatype | str | Anonymous | RdfLiteral):
        return ()
    if isinstance(whole, DatatypeRestriction):
        return whole.datatype, *(value for _, value in whole.facets)
    found: list[Part] = []
    for name in whole.__match_args__:  # the fields, which are in the functional syntax's order
        if type(value := getattr(whole, name)) is tuple:
            found += value
        elif not isinstance(value, int | Trait | None):
            found.append(value)
    return tuple(found)


def is_data_range(part: object) -> bool:
    """Whether it is a data range, as opposed to a class expression or anything else."""
    if isinstance(part, Intersection | Union | Complement | OneOf):
        return part.is_data
    return isinstance(part, Datatype | DatatypeRestriction)


class Kind(Enum):
    """A kind of entity, other than an individual."""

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
    """The axioms of some graphs, with the role of each triple and the kinds of the names.

    There may be millions of triples in the first five roles, so those are in no axiom. `kinds`
    covers all but the reserved vocabulary, and goes by use where a declaration is missing.
    """

    axioms: Sequence[Axiom]
    roles: Sequence[NDArray[np.uint8]]  # for each graph, the `Role` of each of its triples
    kinds: Mapping[str, frozenset[Kind]]
    faults: Sequence[tuple[int, Fault]]  # why triples are UNREAD, with the number of their graph
    unsure: frozenset[str]  # taken for object properties only for want of any sign of their kind
