"""The text of a graph in each format."""

import json
import re
import reprlib
from collections.abc import Iterable, Mapping
from itertools import chain, count
from operator import itemgetter

import numpy as np

from embedding.rdf.read.oxigraph import iri_defect
from embedding.rdf.table import Blank, Term, TripleTable
from embedding.rdf.write.layout import Layout, groups, lines
from embedding.rdf.write.order import SortedGraph, quoted, sort_graph, token, unwritable
from embedding.rdf.xml_names import SYNTAX_NAMES, is_name, name_suffix
from rif.datatypes.c14n import attribute, content
from rif.input.formats import Format
from rif.vocabulary import RDF, RDF_TYPE, XS, XS_STRING, with_standard_prefixes

# Turtle's PN_CHARS_BASE and PN_CHARS. A local name that would need a backslash is not used.
_LETTERS = (
    "A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
_NAME_REST = f"[{_LETTERS}_0-9\xb7\u0300-\u036f\u203f\u2040.-]*+(?<![.])"
_PREFIX_NAME = f"(?:[{_LETTERS}]{_NAME_REST})?"
_LOCAL_NAME = f"(?:[{_LETTERS}_0-9]{_NAME_REST})?"

# Turtle allows more forms without quotes, but some readers rewrite those.
_BARE = {
    XS + "integer": re.compile(r"0|-?[1-9][0-9]{0,17}"),
    XS + "decimal": re.compile(r"-?(?:[1-9][0-9]*\.[0-9]+|0\.[0-9]{1,6})"),
    XS + "boolean": re.compile(r"true|false"),
}

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_RESERVED_NAMESPACE = "http://www.w3.org/2000/xmlns/"


def document(table: TripleTable, format: Format) -> Iterable[bytes]:
    """The bytes of a graph, in chunks. Whatever cannot be written is refused by this call."""
    if not format.is_graph or format in (Format.OWL_XML, Format.OWL_FUNCTIONAL):
        raise ValueError(f"{format.value} is not a graph format that is written")
    by_line = format in (Format.N_TRIPLES, Format.N_QUADS)
    graph = sort_graph(table, leading=None if by_line else RDF_TYPE)
    if format is not Format.N_TRIPLES:
        _refuse_generalized(graph, format)
    if by_line:
        return lines(graph)
    if format is Format.JSON_LD:
        return _json_ld(graph)
    prefixes = with_standard_prefixes(table.prefixes)
    return _rdf_xml(graph, prefixes) if format is Format.RDF_XML else _turtle(graph, prefixes)


def _refuse_generalized(graph: SortedGraph, format: Format) -> None:
    subjects, properties, _ = graph.triples
    marks = np.fromiter(map(itemgetter(0), graph.tokens), np.uint8, len(graph.tokens))
    if (illegal := (marks[subjects] == ord('"')) | (marks[properties] != ord("<"))).any():
        triple = " ".join(token(graph.terms[n]) for n in graph.triples[:, illegal.argmax()])
        message = f"{format.value} cannot hold the generalized triple {triple}"
        raise unwritable(message, "write N-Triples")


class TurtleTerms:
    """A writer of terms in Turtle, which declares the prefixes that it has used."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        legal = {name: iri for name, iri in prefixes.items() if re.fullmatch(_PREFIX_NAME, name)}
        self._names = _first_names(legal)
        longest_first = "|".join(map(re.escape, sorted(self._names, key=len, reverse=True)))
        self._prefixed = re.compile(f"({longest_first or '(?!)'})({_LOCAL_NAME})")
        self._used: set[str] = set()

    def spell(self, term: Term) -> str:
        """The text of a term, with a prefix or without quotes where that is safe."""
        if isinstance(term, str):
            if not (match := self._prefixed.fullmatch(term)):
                return token(term)
            self._used.add(match[1])
            return f"{self._names[match[1]]}:{match[2]}"
        if isinstance(term, Blank) or term.language or term.datatype == XS_STRING:
            return token(term)
        if term.datatype in _BARE and _BARE[term.datatype].fullmatch(term.lexical):
            return term.lexical
        return f"{quoted(term.lexical)}^^{self.spell(term.datatype)}"

    def prologue(self) -> str:
        """The declarations of the prefixes that were used so far."""
        used = sorted((self._names[iri], iri) for iri in self._used)
        return "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in used) + "\n" * bool(used)


def _turtle(graph: SortedGraph, prefixes: Mapping[str, str]) -> Iterable[bytes]:
    terms = TurtleTerms(prefixes)
    spell = terms.spell
    layout = Layout(
        open_subject=lambda term: f"{spell(term)} ",
        open_property=lambda term: "a " if term == RDF_TYPE else f"{spell(term)} ",
        object=spell,
        between_objects=lambda _: " ,\n        ",
        close_property=lambda _: "",
        between_properties=" ;\n    ",
        close_subject=" .\n",
        between_subjects="\n",
    )
    body = groups(graph, layout)
    return chain([head.encode()] if (head := terms.prologue()) else [], body)


def _rdf_xml(graph: SortedGraph, prefixes: Mapping[str, str]) -> Iterable[bytes]:
    legal = {p: iri for p, iri in prefixes.items() if is_name(p) and p[:3].lower() != "xml"}
    names = _first_names({"rdf": RDF} | {p: iri for p, iri in legal.items() if p != "rdf"})
    fresh = (name for number in count(1) if (name := f"ns{number}") not in legal)
    used = {RDF: "rdf"}
    tags: dict[Term, str] = {}
    for number in np.flatnonzero(np.bincount(graph.triples[1])).tolist():
        namespace, local = _split_property(str(graph.terms[number]))
        if namespace not in used:
            used[namespace] = names.get(namespace) or next(fresh)
        tags[graph.terms[number]] = f"{used[namespace]}:{local}"

    def node(term: Term, role: str) -> str:
        if isinstance(term, Blank):
            return f' rdf:nodeID="{term.label}"'
        return f" rdf:{role}={attribute(str(term))}"

    def value(term: Term) -> str:
        if isinstance(term, str | Blank):
            return f"{node(term, 'resource')}>"
        if found := _NOT_IN_XML.search(term.lexical):
            message = f"XML cannot hold U+{ord(found[0]):04X}, as in {reprlib.repr(term.lexical)}"
            raise unwritable(message, "write Turtle or N-Triples")
        if term.language:
            return f' xml:lang="{term.language}">{content(term.lexical)}'
        if term.datatype == XS_STRING:
            return f">{content(term.lexical)}"
        return f" rdf:datatype={attribute(term.datatype)}>{content(term.lexical)}"

    layout = Layout(
        open_subject=lambda term: f"  <rdf:Description{node(term, 'about')}>\n",
        open_property=lambda term: f"    <{tags[term]}",
        object=value,
        between_objects=lambda term: f"</{tags[term]}>\n    <{tags[term]}",
        close_property=lambda term: f"</{tags[term]}>\n",
        close_subject="  </rdf:Description>\n",
    )
    declared = sorted(f"\n    xmlns:{name}={attribute(iri)}" for iri, name in used.items())
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{"".join(declared)}>\n'
    return chain([head.encode()], groups(graph, layout), [b"</rdf:RDF>\n"])


def _json_ld(graph: SortedGraph) -> Iterable[bytes]:
    """The expanded form, where every value is a string and no context can change an IRI."""
    string = json.JSONEncoder(ensure_ascii=False).encode

    def identifier(term: Term) -> str:
        return f'"@id": {string(term if isinstance(term, str) else token(term))}'

    def value(term: Term) -> str:
        if isinstance(term, str | Blank):
            return f"{{{identifier(term)}}}"
        if term.language:
            return f'{{"@value": {string(term.lexical)}, "@language": "{term.language}"}}'
        if term.datatype == XS_STRING:
            return f'{{"@value": {string(term.lexical)}}}'
        return f'{{"@value": {string(term.lexical)}, "@type": {string(term.datatype)}}}'

    layout = Layout(
        open_subject=lambda term: f"\n  {{\n    {identifier(term)},\n",
        open_property=lambda term: f"    {string(term)}: [\n      ",
        object=value,
        between_objects=lambda _: ",\n      ",
        close_property=lambda _: "\n    ]",
        between_properties=",\n",
        close_subject="\n  }",
        between_subjects=",",
    )
    return chain([b"["], groups(graph, layout), [b"\n]\n"])


def _first_names(prefixes: Mapping[str, str]) -> dict[str, str]:
    """By namespace, the first prefix that names it."""
    return {iri: name for name, iri in reversed(list(prefixes.items())) if not iri_defect(iri)}


def _split_property(iri: str) -> tuple[str, str]:
    """A namespace and the longest XML name that ends the IRI."""
    local = name_suffix(iri)
    namespace = iri[: len(iri) - len(local)]
    if not local or namespace == _RESERVED_NAMESPACE:
        cause = "it cannot be split into a namespace and an XML name"
    elif iri in SYNTAX_NAMES or iri in (RDF + "li", RDF + "Description"):
        cause = "its name is part of the syntax"
    else:
        return namespace, local
    message = f"RDF/XML cannot hold the property <{iri}>: {cause}"
    raise unwritable(message, "write Turtle or N-Triples")
