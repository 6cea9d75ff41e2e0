"""Ground terms as the reasoner tells them apart: one object for each thing that is named.

Literals are their values, so two lexical forms of one value are one term.
"""

import re
from collections.abc import Collection
from enum import Enum
from typing import TypeAlias

from rif.datatypes import Region, Value, parse_value, spell
from rif.model import Const
from rif.support.records import record
from rif.vocabulary import PLAIN_LITERAL, RIF_IRI, RIF_LOCAL, RIF_TEXT, XS_STRING


@record
class Iri:
    """A constant that is named by an absolute IRI."""

    text: str


@record
class Symbol:
    """A class or property that shares its IRI with an individual, and is another thing."""

    iri: str


@record
class Local:
    """A rif:local constant of the document with this number."""

    scope: int
    name: str


@record
class Blank:
    """A blank node of the graph with this number. Unlike a Skolem IRI, it has no IRI to leak."""

    scope: int
    label: str


@record
class Opaque:
    """A literal with no known value: it is ill-typed, or its datatype is not recognised."""

    lexical: str
    datatype: str


@record
class Witness:
    """A representative of all unnamed things of a kind: a fact about it holds of each of them.

    The kind is a region of the values, or a `family` of IRIs, or with neither anything at all.
    """

    region: Region | None = None
    family: str = ""

    @property
    def plural(self) -> bool:
        """Whether the kind has two different members in every model."""
        return not self.family and (self.region is None or self.region.size != 1)


class Nil(Enum):
    """The type of `NIL`, the empty list."""

    NIL = "List()"


NIL = Nil.NIL


@record
class Function:
    """An uninterpreted function. `names` is empty, or the sorted names of the arguments."""

    symbol: "Constant"
    arity: int
    names: tuple[str, ...] = ()


@record
class Prepend:
    """The list constructor, `List(item ... | rest)`.

    The rest is its last argument. A closed list ends in NIL.
    """

    arity: int


@record
class External:
    """A built-in function."""

    iri: str
    arity: int


@record
class Compound:
    """A ground term that applies a function or the list constructor to arguments."""

    functor: "Functor"
    args: tuple["Ground", ...]


Functor: TypeAlias = Function | Prepend | External
Constant: TypeAlias = Iri | Symbol | Local | Blank | Opaque | Witness | Nil | Value
Ground: TypeAlias = Constant | Compound


# Symbol spaces for rules that are made from a graph. The first is followed by a scope.
BLANK_SPACE = "urn:rif-combination:blank:"
SYMBOL_SPACE = "urn:rif-combination:symbol"


def constant(lexical: str, symspace: str, scope: int, recognised: Collection[str]) -> Constant:
    """The ground term for a constant of the document whose number is `scope`."""
    if symspace == RIF_IRI:
        return Iri(lexical)
    if symspace == RIF_LOCAL:
        return Local(scope, lexical)
    return internal(lexical, symspace) or literal(lexical, symspace, recognised)


def internal(lexical: str, symspace: str) -> Blank | Symbol | None:
    """The blank node or symbol that a constant in one of the two internal symbol spaces names."""
    if symspace.startswith(BLANK_SPACE):
        scope = symspace.removeprefix(BLANK_SPACE)
        return Blank(int(scope), lexical) if re.fullmatch("-?[0-9]{1,9}", scope) else None
    return Symbol(lexical) if symspace == SYMBOL_SPACE else None


def literal(lexical: str, datatype: str, recognised: Collection[str]) -> Value | Opaque:
    """The value of a literal, or an `Opaque` if it is ill-typed or its datatype unrecognised.

    Strings, with or without a language tag, are always recognised.
    """
    if datatype == RIF_TEXT:
        datatype = PLAIN_LITERAL
    if datatype in recognised or datatype in (XS_STRING, PLAIN_LITERAL):
        value = parse_value(lexical, datatype)
        if value is not None:
            return value
    return Opaque(lexical, datatype)


def as_const(term: Constant) -> Const:
    """The syntax for a constant. A value gets its canonical lexical form."""
    match term:
        case Iri(text) | Symbol(text):
            return Const(text, RIF_IRI)
        case Local(_, name) | Blank(_, name):
            return Const(name, RIF_LOCAL)
        case Opaque(lexical, datatype):
            return Const(lexical, datatype)
        case Witness() | Nil():
            raise AssertionError("no constant names it")
    return Const(*spell(term))
