"""Reads RDF/XML. Section numbers are those of RDF 1.1 XML Syntax.

The grammar runs on the events of the guarded XML parser, so entities, line ends and CDATA are as
XML defines them, and every fault has a position.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeAlias

from embedding.rdf.builder import Node, TripleBuilder
from embedding.rdf.read.errors import IRI_HINT, LANGUAGE_HINT
from embedding.rdf.read.oxigraph import iri_defect, literal_defect
from embedding.rdf.table import Blank, RdfLiteral, TripleTable
from embedding.rdf.xml_names import SYNTAX_NAMES, is_name
from rif.datatypes.c14n import Canonicalizer
from rif.errors import Fault, InputError, Position, warn
from rif.input.formats import unsupported
from rif.input.iri import resolve
from rif.input.source import Source
from rif.input.xml import XmlStream
from rif.vocabulary import (
    LANG_STRING,
    RDF,
    RDF_FIRST,
    RDF_NIL,
    RDF_REST,
    RDF_TYPE,
    XML_LITERAL,
    XS_STRING,
)

_Arc: TypeAlias = tuple[Node, str, str | None]  # a subject, a property, and the IRI that reifies

_XML = "http://www.w3.org/XML/1998/namespace"
_BASE, _LANG = _XML + "base", _XML + "lang"
_ROOT, _DESCRIPTION, _LI = (RDF + name for name in ("RDF", "Description", "li"))
_ID, _ABOUT, _NODE_ID = (RDF + name for name in ("ID", "about", "nodeID"))
_RESOURCE, _DATATYPE, _PARSE_TYPE = (RDF + name for name in ("resource", "datatype", "parseType"))
_NO_NODE = SYNTAX_NAMES | {_LI}
_NO_PROPERTY = SYNTAX_NAMES | {_DESCRIPTION}
_NO_ATTRIBUTE = _NO_NODE | _NO_PROPERTY
_MAY_LACK_A_PREFIX = ("ID", "about", "resource", "parseType", "type")  # 6.1.4
_ITS = "http://www.w3.org/2005/11/its"
_DIRECTION, _VERSION = _ITS + "dir", RDF + "version"
_INHERITED = frozenset((_BASE, _LANG, _DIRECTION, _VERSION))
_RDF_12 = {
    RDF + "annotation": "an RDF 1.2 triple term",
    RDF + "annotationNodeID": "an RDF 1.2 triple term",
}
_BASE_DIRECTION = "an RDF 1.2 base direction"
_STRIPES = 'nodes and properties alternate; for markup in a value, use rdf:parseType="Literal"'


# What an element may hold. A value is text or one node.
_NODES, _PROPERTIES, _VALUE, _ITEMS, _NOTHING = range(5)


class _Scope(NamedTuple):
    base: str
    language: str
    iris: dict[str, str]  # by reference, those that were resolved against this base and checked
    direction: Position | None = None  # where the base direction is set, if there is one
    is_rdf_12: bool = False


@dataclass(slots=True)
class _Element:
    """An open element, with what its children need."""

    holds: int
    scope: _Scope
    node: Node = 0  # of PROPERTIES
    members: int = 0  # of PROPERTIES: the rdf:li so far
    arc: _Arc | None = None  # of VALUE and ITEMS
    datatype: str | None = None  # of VALUE


def read_rdf_xml(source: Source) -> TripleTable:
    """The graph of an RDF/XML document. Raises InputError at its first fault."""
    return _Reader(source).read()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._stream = XmlStream(source)
        self._open = [_Element(_NODES, _Scope(source.base, "", {}))]
        self._text: list[str] = []
        self._builder = TripleBuilder()
        self._add = self._builder.extend
        self._new_blank = self._builder.new_blank
        self._has_ignored_direction = False
        self._ids: set[str] = set()
        self._prefixes: dict[str, str] = {}
        self._element_iri = cache(self._expand_element)
        self._attribute_iri = cache(self._expand_attribute)
        self._literal_defect = cache(literal_defect)

    def read(self) -> TripleTable:
        parser = self._stream.parser
        parser.namespace_prefixes = parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.StartNamespaceDeclHandler = self._declare
        self._stream.run()
        return self._builder.table(self._prefixes)

    def _declare(self, prefix: str | None, namespace: str | None) -> None:
        if namespace:
            self._prefixes.setdefault(prefix or "", namespace)

    def _start(self, name: str, given: dict[str, str]) -> None:
        self._skip_space()
        parent = self._open[-1]
        iri, scope = self._element_iri(name), parent.scope
        if iri == _ROOT and len(self._open) == 1:
            given = {key: value for key, value in given.items() if _is_inherited(key)}
        attributes = {}
        for key in given:
            if known := self._attribute_iri(key):
                attributes[known] = given[key]
        if not _INHERITED.isdisjoint(attributes):
            scope = self._inner(scope, attributes)

        if parent.holds == _PROPERTIES:
            self._start_property(parent, iri, attributes, scope)
        elif iri == _ROOT and len(self._open) == 1:
            self._open.append(_Element(_NODES, scope))
        elif parent.holds == _NOTHING or parent.datatype:
            raise self._invalid("this property already has its value", _STRIPES)
        else:
            self._start_node(parent, iri, attributes, scope)

    def _inner(self, scope: _Scope, attributes: dict[str, str]) -> _Scope:
        """The scope within an element. The attributes that set it are removed."""
        if _BASE in attributes:
            scope = scope._replace(base=resolve(scope.base, attributes.pop(_BASE)), iris={})
        if _LANG in attributes:
            scope = scope._replace(language=attributes.pop(_LANG).lower())
        if _VERSION in attributes:
            scope = scope._replace(is_rdf_12=attributes.pop(_VERSION) not in ("1.0", "1.1"))
        if _DIRECTION in attributes:
            at = self._stream.position()
            if len(self._open) > 1 and not scope.is_rdf_12:  # RDF 1.1 would make it a property
                raise unsupported(_BASE_DIRECTION, at)
            scope = scope._replace(direction=at if attributes.pop(_DIRECTION) else None)
        return scope

    def _start_node(
        self, parent: _Element, iri: str, attributes: dict[str, str], scope: _Scope
    ) -> None:
        """7.2.11, as the child of 7.2.9, 7.2.15 or 7.2.19."""
        if iri in _NO_NODE:
            raise self._invalid(f"{_shown(iri)} cannot be a node", _STRIPES)
        node: Node
        if _ID in attributes:
            node = self._identify(attributes.pop(_ID), scope)
        else:
            node = self._node(attributes, _ABOUT, scope)
        if parent.arc and parent.holds == _ITEMS:
            cell = self._new_blank()
            self._close(parent.arc, cell)
            self._add((cell, RDF_FIRST, node))
            parent.arc = (cell, RDF_REST, None)
        elif parent.arc:
            self._close(parent.arc, node)
            parent.holds, parent.arc = _NOTHING, None
        if iri != _DESCRIPTION:
            self._add((node, RDF_TYPE, iri))
        self._describe(node, attributes, scope)
        self._open.append(_Element(_PROPERTIES, scope, node))

    def _start_property(
        self, parent: _Element, iri: str, attributes: dict[str, str], scope: _Scope
    ) -> None:
        """7.2.14 to 7.2.21."""
        if iri in _NO_PROPERTY:
            raise self._invalid(f"{_shown(iri)} cannot be a property", _STRIPES)
        if iri == _LI:
            parent.members += 1
            iri = f"{RDF}_{parent.members}"
        name = self._identify(attributes.pop(_ID), scope) if _ID in attributes else None
        arc = (parent.node, iri, name)
        if _PARSE_TYPE in attributes:
            self._start_parse_type(arc, attributes, scope)
        elif not attributes:
            self._open.append(_Element(_VALUE, scope, arc=arc))
        elif len(attributes) == 1 and _DATATYPE in attributes:
            datatype = self._iri(attributes[_DATATYPE], scope)
            self._open.append(_Element(_VALUE, scope, arc=arc, datatype=datatype))
        else:
            node = self._node(attributes, _RESOURCE, scope)
            self._close(arc, node)
            self._describe(node, attributes, scope)
            self._open.append(_Element(_NOTHING, scope))

    def _start_parse_type(self, arc: _Arc, attributes: dict[str, str], scope: _Scope) -> None:
        parse_type = attributes.pop(_PARSE_TYPE)
        if parse_type == "Triple":
            raise unsupported("an RDF 1.2 triple term", self._stream.position())
        for iri in attributes:
            raise self._invalid(f"{_shown(iri)} cannot go with rdf:parseType", "remove one of them")
        if parse_type == "Resource":
            node = self._new_blank()
            self._close(arc, node)
            self._open.append(_Element(_PROPERTIES, scope, node))
        elif parse_type == "Collection":
            self._open.append(_Element(_ITEMS, scope, arc=arc))
        else:  # 7.2.20: any other value means "Literal"
            Canonicalizer(
                self._stream.parser, " ", lambda xml: self._close(arc, RdfLiteral(xml, XML_LITERAL))
            )

    def _end(self, _: str) -> None:
        element = self._open.pop()
        if element.arc and element.holds == _VALUE:
            text = "".join(self._text)
            self._text.clear()
            self._close(element.arc, self._literal(text, element.datatype, element.scope))
            return
        self._skip_space()
        if element.arc:
            self._close(element.arc, RDF_NIL)

    def _skip_space(self) -> None:
        if self._text:
            if text := "".join(self._text).strip(" \t\r\n"):
                raise self._invalid(f"the text {text[:40]!r} before this tag is no value", _STRIPES)
            self._text.clear()

    def _close(self, arc: _Arc, value: Node) -> None:
        subject, property, name = arc
        self._add((subject, property, value))
        if name:  # 7.3
            self._add((name, RDF_TYPE, RDF + "Statement", name, RDF + "subject", subject))
            self._add((name, RDF + "predicate", property, name, RDF + "object", value))

    def _describe(self, node: Node, attributes: dict[str, str], scope: _Scope) -> None:
        """The attributes that are left must all be properties."""
        for iri, text in attributes.items():
            if iri in _NO_ATTRIBUTE:
                hint = (
                    "a node takes one of rdf:about, rdf:ID and rdf:nodeID; a property takes one of "
                    "rdf:resource, rdf:nodeID, rdf:datatype and rdf:parseType"
                )
                raise self._invalid(f"{_shown(iri)} is not allowed here", hint)
            value = self._iri(text, scope) if iri == RDF_TYPE else self._literal(text, None, scope)
            self._add((node, iri, value))

    def _node(self, attributes: dict[str, str], naming: str, scope: _Scope) -> Node:
        if naming in attributes:
            return self._iri(attributes.pop(naming), scope)
        if _NODE_ID not in attributes:
            return self._new_blank()
        label = attributes.pop(_NODE_ID)
        if label not in self._builder.labels:
            self._builder.labels.add(self._name(label))
        return Blank(label)

    def _identify(self, name: str, scope: _Scope) -> str:
        iri = self._iri(f"#{self._name(name)}", scope)
        if iri in self._ids:
            hint = f'write rdf:about="#{name}" to say more about it'
            raise self._invalid(f"the rdf:ID {name!r} is used twice", hint)
        self._ids.add(iri)
        return iri

    def _name(self, text: str) -> str:
        if not is_name(text):
            hint = "begin it with a letter, and use no space or colon; or use rdf:about"
            raise self._invalid(f"{text!r} is not an XML name", hint)
        return text

    def _iri(self, reference: str, scope: _Scope) -> str:
        if (iri := scope.iris.get(reference)) is None:
            iri = scope.iris[reference] = self._checked(resolve(scope.base, reference))
        return iri

    def _checked(self, iri: str) -> str:
        if cause := iri_defect(iri):
            raise self._invalid(f"{iri!r} is not an IRI: {cause}", IRI_HINT)
        return iri

    def _literal(self, text: str, datatype: str | None, scope: _Scope) -> RdfLiteral:
        language = "" if datatype else scope.language
        if language and scope.direction:
            self._check_direction(scope.direction, scope.is_rdf_12)
        datatype = datatype or (LANG_STRING if language else XS_STRING)
        if cause := self._literal_defect(datatype, language):
            message = f"no literal can be of {language or datatype!r}: {cause}"
            raise self._invalid(message, f"in xml:lang, {LANGUAGE_HINT}")
        return RdfLiteral(text, datatype, language)

    def _check_direction(self, at: Position, is_rdf_12: bool) -> None:
        if is_rdf_12:
            raise unsupported(_BASE_DIRECTION, at)
        if not self._has_ignored_direction:
            self._has_ignored_direction = True
            message = "its:dir gives no base direction without rdf:version, and is ignored"
            warn(Fault("ignored-direction", message, at, "remove it"))

    def _expand_element(self, name: str) -> str:
        if " " not in name:
            hint = "give it a prefix, and declare that with an xmlns attribute"
            raise self._invalid(f"{name!r} is in no namespace", hint)
        namespace, local, *_ = name.split(" ")
        return self._checked(namespace + local)

    def _expand_attribute(self, name: str) -> str | None:
        """None for one that means nothing to RDF (6.1.2)."""
        if name in _MAY_LACK_A_PREFIX:
            return RDF + name
        prefix = name.rpartition(" ")[2]
        if prefix.lower().startswith("xml") and not name.endswith((" base xml", " lang xml")):
            return None
        iri = self._expand_element(name)
        if iri in _RDF_12:
            raise unsupported(_RDF_12[iri], self._stream.position())
        return None if iri == _ITS + "version" else iri

    def _invalid(self, cause: str, hint: str) -> InputError:
        at = self._stream.position()
        return InputError(Fault("graph-syntax", f"invalid RDF/XML: {cause}", at, hint))


def _is_inherited(name: str) -> bool:
    return "".join(name.split(" ")[:2]) in _INHERITED


def _shown(iri: str) -> str:
    return iri.replace(RDF, "rdf:")
