"""A term's key is a text that only it has, so no dictionary is built and no two terms collide.

The first character tells the kind. An IRI, a blank node of the data and a value go by their token
in N-Triples, a value in its canonical form. No key is empty or holds a tab. Values sort first
and pending calls last, so the least key of a class of equal terms is the one to represent it.
"""

import json
from collections.abc import Sequence
from typing import Any

from embedding.rdf import RdfLiteral
from embedding.rdf.read.oxigraph import iri_defect, label_defect
from embedding.rdf.write.order import quoted, token
from embedding.translate import SHARED_SCOPE
from rif.datatypes import REGIONS, LangString, parse_value, spell
from rif.engine.rows import Ids
from rif.reasoning.terms.dictionary import Dictionary, Node
from rif.terms import Blank, Compound, External, Ground, Iri, Local, Nil, Opaque, Symbol, Witness
from rif.vocabulary import LANG_STRING, XS_STRING

VALUE = '"'
OPAQUE = "'"  # before the token of a literal with no value
SCOPED_BLANK = "*"  # of a graph or document that the driver has read
IRI = "<"
WITNESS = "?"
ILLEGAL_IRI = "["
BLANK = "_"
LOCAL = "{"
PENDING = "~"  # a built-in call with no value

_DECODER = json.JSONDecoder()  # whose escapes include those of canonical N-Triples


class NoKey(Exception):
    """Raised for a list or a function term, which has no key."""


def key_of(term: Ground) -> str:
    """The key of a ground term. Raises `NoKey`."""
    match term:
        case str():
            return quoted(term)
        case Iri(text):
            return _packed(ILLEGAL_IRI, text) if iri_defect(text) else token(text)
        case Blank(scope, label):
            is_plain = scope == SHARED_SCOPE and not label_defect(label)
            return f"_:{label}" if is_plain else _packed(SCOPED_BLANK, scope, label)
        case Opaque(lexical, datatype):
            return OPAQUE + token(RdfLiteral(lexical, datatype))
        case Local(scope, name):
            return _packed(LOCAL, scope, name)
        case Symbol(iri):
            return _packed(LOCAL, None, iri)
        case Witness(region, family):
            return _packed(WITNESS, region.index if region else None, family)
        case Compound(External(iri), args):
            return _packed(PENDING, iri, *map(key_of, args))
        case Compound() | Nil():
            raise NoKey
        case LangString(text, language):
            return token(RdfLiteral(text, LANG_STRING, language))
    return token(RdfLiteral(*spell(term)))


def term_of(key: str) -> Ground:
    """The ground term that has this key."""
    kind = key[0]
    if kind == IRI:
        return Iri(key[1:-1])
    if kind == BLANK:
        return Blank(SHARED_SCOPE, key[2:])
    if kind in (VALUE, OPAQUE):
        return _literal(key)
    first, *rest = json.loads(key[1:])
    if kind == ILLEGAL_IRI:
        return Iri(first)
    if kind == SCOPED_BLANK:
        return Blank(first, rest[0])
    if kind == LOCAL:
        return Symbol(rest[0]) if first is None else Local(first, rest[0])
    if kind == WITNESS:
        return Witness(None if first is None else REGIONS[first], rest[0])
    return Compound(External(first, len(rest)), tuple(map(term_of, rest)))


class Keys(dict[int, str]):
    """A cache of keys, by the ids of a dictionary of the local engine."""

    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary

    def __missing__(self, number: int) -> str:
        entry = self._dictionary[number]
        if not isinstance(entry, Node):
            return self.setdefault(number, key_of(entry))
        if not isinstance(entry.functor, External):
            raise NoKey
        args = map(self.__getitem__, entry.args)
        return self.setdefault(number, _packed(PENDING, entry.functor.iri, *args))

    def rows(self, columns: Sequence[Ids], length: int) -> list[tuple[str, ...]]:
        """Columns of ids as rows of keys."""
        keys = [map(self.__getitem__, column.tolist()) for column in columns]
        return list(zip(*keys, strict=True)) if columns else [()] * length


def _packed(kind: str, *parts: Any) -> str:
    return kind + json.dumps(parts)


def _literal(key: str) -> Ground:
    lexical, end = _DECODER.raw_decode(key, key.index('"'))
    if key.startswith("@", end):
        return LangString(lexical, key[end + 1 :])
    datatype = key[end + len("^^<") : -1] or XS_STRING
    if key[0] == OPAQUE:
        return Opaque(lexical, datatype)
    value = lexical if datatype == XS_STRING else parse_value(lexical, datatype)
    assert value is not None, "a canonical form is well-typed"
    return value
