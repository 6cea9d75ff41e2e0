"""Reads the OWL 2 XML Serialization."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from embedding.owl.syntax.mapper import Item, Mapper
from embedding.rdf.table import TripleTable
from rif.errors import Position
from rif.input.iri import is_absolute, resolve
from rif.input.source import Source
from rif.input.xml import XmlStream
from rif.vocabulary import OWL, PLAIN_LITERAL, XS_STRING

_XML = "http://www.w3.org/XML/1998/namespace "
_TEXTS = ("Literal", "IRI", "AbbreviatedIRI", "Import")
_EMPTY = ("Prefix", "AnonymousIndividual")
_ATTRIBUTES = {
    "Ontology": ("ontologyIRI", "versionIRI"),
    "Prefix": ("name", "IRI"),
    "AnonymousIndividual": ("nodeID",),
    "Literal": ("datatypeIRI",),
    **dict.fromkeys(("IRI", "AbbreviatedIRI", "Import"), ()),
}
_ARGUMENTS = ("IRI", "abbreviatedIRI", "facet", "cardinality")  # of any other element


@dataclass(slots=True)
class _Element:
    name: str
    attributes: dict[str, str]
    base: str
    at: Position
    items: list[Item] = field(default_factory=list)
    text: list[str] = field(default_factory=list)


def read_owl_xml(source: Source) -> TripleTable:
    """The graph that an OWL/XML document maps to."""
    return _Reader(source).read()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._stream = XmlStream(source)
        self._mapper = Mapper(source)
        self._open: list[_Element] = []

    def read(self) -> TripleTable:
        parser = self._stream.parser
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters
        self._stream.run()
        return self._mapper.table()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        at, error = self._stream.position(), self._mapper.error
        namespace, _, name = tag.rpartition(" ")
        if namespace != OWL:
            raise error(f"<{name}> is not in OWL's namespace", at, f'write xmlns="{OWL}"')
        if not self._open:
            if name != "Ontology":
                raise error(f"the root is <{name}>", at, "the root must be <Ontology>")
        elif self._open[-1].name in (*_TEXTS, *_EMPTY):
            hint = "in a literal, write < as &lt;"
            raise error(f"<{self._open[-1].name}> can hold no element", at, hint)
        elif name not in (*_TEXTS, *_EMPTY):
            self._mapper.check_name(name, at)
        for key in attributes:
            if " " not in key and key not in _ATTRIBUTES.get(name, _ARGUMENTS):
                raise error(f"<{name}> has no attribute {key}", at, "check its spelling and case")
        base = self._open[-1].base if self._open else self._source.base
        if _XML + "base" in attributes:
            given = attributes[_XML + "base"]
            base = given if is_absolute(given) else resolve(base, given)
        self._open.append(_Element(name, attributes, base, at))

    def _characters(self, text: str) -> None:
        element = self._open[-1]
        if element.name in _TEXTS:
            element.text.append(text)
        elif text.strip(" \t\r\n"):
            message = f"<{element.name}> holds the text {text.strip()[:40]!r}"
            raise self._mapper.error(message, element.at, "a value stands in <Literal>")

    def _end(self, _: str) -> None:
        element = self._open.pop()
        if element.name == "Ontology":
            name, version = (self._attribute(element, key) for key in _ATTRIBUTES["Ontology"])
            self._mapper.ontology(name, version, element.items)
        elif element.name == "Prefix":
            namespace = self._iri(element, self._required(element, "IRI"))
            self._mapper.prefixes[self._required(element, "name")] = namespace.value
        elif (item := self._item(element)).kind != "axiom" or len(self._open) > 1:
            self._open[-1].items.append(item)

    def _item(self, element: _Element) -> Item:
        mapper, at, text = self._mapper, element.at, "".join(element.text)
        match element.name:
            case "IRI":
                return self._iri(element, text)
            case "AbbreviatedIRI":
                return mapper.abbreviated(text.strip(), at)
            case "Import":
                return mapper.close("Import", [self._iri(element, text)], at)
            case "AnonymousIndividual":
                return mapper.anonymous(self._required(element, "nodeID").removeprefix("_:"), at)
            case "Literal":
                return self._literal(element, text)
        leading = filter(None, (self._attribute(element, key) for key in _ARGUMENTS))
        return mapper.close(element.name, [*leading, *element.items], at)

    def _literal(self, element: _Element, text: str) -> Item:
        """The text of an rdf:PlainLiteral has no @tag here (section 2.2)."""
        given = self._attribute(element, "datatypeIRI")
        datatype = given.value if given and given.value != PLAIN_LITERAL else XS_STRING
        is_text = datatype == XS_STRING or datatype.endswith("#langString")
        language = element.attributes.get(_XML + "lang", "") if is_text else ""
        return self._mapper.literal(text, datatype, language, element.at)

    def _attribute(self, element: _Element, key: str) -> Item | None:
        if (text := element.attributes.get(key)) is None:
            return None
        if key == "abbreviatedIRI":
            return self._mapper.abbreviated(text.strip(), element.at)
        if key != "cardinality":
            return self._iri(element, text)
        if not re.fullmatch(r"\+?[0-9]+", text.strip()):
            raise self._mapper.error(
                f"the cardinality {text[:40]!r} is no whole number", element.at
            )
        return Item("number", text.strip(), element.at)

    def _iri(self, element: _Element, reference: str) -> Item:
        """The OWL API cuts the base off an IRI as text, so `/A` may continue the base's path."""
        reference, base = reference.strip(), element.base
        may_be_cut = not (is_absolute(reference) or "#" in reference or base == self._source.base)
        if may_be_cut and (base.endswith("#") or self._is_from_owl_api):
            reference = base + reference
        return self._mapper.iri(reference, base, element.at)

    @cached_property
    def _is_from_owl_api(self) -> bool:
        return self._source.locate("<!-- Generated by the OWL API") is not None

    def _required(self, element: _Element, key: str) -> str:
        if key not in element.attributes:
            raise self._mapper.error(f"<{element.name}> lacks the attribute {key}", element.at)
        return element.attributes[key]
