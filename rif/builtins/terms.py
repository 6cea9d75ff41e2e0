"""What built-ins take and give. A closed list is a tuple."""

from dataclasses import field
from typing import TypeAlias, TypeGuard

from rif.datatypes import VALUE_TYPES, Value
from rif.support.records import record
from rif.terms import Opaque


@record
class Individual:
    """Something not known to be a value or a closed list, with all the IRIs known to denote it.

    Equal keys mean the same thing. Different keys mean nothing: the two may yet be one.
    `names` counts its constants, blank nodes included, and `literal` is one that has no value.
    """

    key: int
    iris: tuple[str, ...] = field(default=(), compare=False)
    names: int = field(default=1, compare=False)
    literal: Opaque | None = field(default=None, compare=False)


@record
class NewIri:
    """Whatever this IRI denotes. It is only ever a result."""

    iri: str


Term: TypeAlias = Value | tuple["Term", ...] | Individual | NewIri | Opaque

ARGUMENT_TYPES: tuple[type, ...] = (*VALUE_TYPES, tuple, Individual)


def is_value(term: object) -> TypeGuard[Value]:
    """Whether the term is a data value, and not a list or an individual."""
    return type(term) in VALUE_TYPES
