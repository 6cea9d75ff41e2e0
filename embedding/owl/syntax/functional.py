"""Reads the functional-style syntax of the OWL 2 Structural Specification."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from embedding.owl.syntax.mapper import Item, Mapper
from embedding.rdf.table import TripleTable
from rif.errors import InputError, Position
from rif.input.encoding import hint_for_character
from rif.input.lexing import advance
from rif.input.source import Source
from rif.vocabulary import PLAIN_LITERAL, XS_STRING

_GAP = r"(?:[ \t\n]++|\#[^\n]*+)*+"
_WORD = r"""[^\s()<>"=@^\#\u201c\u201d]"""
_IRI = rf"<[^<>\n]*+> | (?:{_WORD}(?<!:))*+ : {_WORD}*+"
_TOKEN = rf"""(?xs) {_GAP} (?:
    (?P<prefix> Prefix {_GAP} \( {_GAP} (?P<name>(?:{_WORD}(?<!:))*+) :? {_GAP} = {_GAP}
        <(?P<namespace>[^<>\n]*+)> {_GAP} \) )
  | (?P<open> [A-Za-z]*+ {_GAP} \( )
  | (?P<close> \) )
  | (?P<blank> _:{_WORD}++ )
  | (?P<iri> {_IRI} )
  | (?P<number> [0-9]++ (?!{_WORD}) )
  | (?P<literal> "(?P<text>(?:[^"\\]++|\\.)*+)"
        (?: {_GAP} @(?P<tag>[\w-]++) | {_GAP} \^\^ {_GAP} (?P<datatype>{_IRI}) )?+ )
  | (?P<end> \Z )
  | (?P<other> [A-Za-z]++ | . ) )
"""


class _Open(NamedTuple):
    name: str  # empty for a group of keys
    at: Position
    items: list[Item]


def read_functional(source: Source) -> TripleTable:
    """The graph that a document in the functional-style syntax maps to."""
    return _Reader(source).read()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._mapper = Mapper(source)

    def read(self) -> TripleTable:
        mapper, tokens = self._mapper, self._tokens()
        token, at = next(tokens)
        while token["prefix"]:
            namespace = mapper.iri(token["namespace"], self._source.base, at)
            mapper.prefixes[token["name"]] = namespace.value
            token, at = next(tokens)
        if not token["open"] or _name(token) != "Ontology":
            hint = "a document is Prefix(ex:=<IRI>) ... Ontology(...)"
            raise mapper.error("a prefix or the ontology must stand here", at, hint)
        items = self._contents(tokens, at)
        name = items.pop(0) if items and items[0].kind == "IRI" else None
        version = items.pop(0) if name and items and items[0].kind == "IRI" else None
        mapper.ontology(name, version, items)
        token, at = next(tokens)
        if token.lastgroup != "end":
            hint = "look for a ) too many before this"
            raise mapper.error("this follows the end of the ontology", at, hint)
        return mapper.table()

    def _tokens(self) -> Iterator[tuple[re.Match[str], Position]]:
        text = self._source.text
        at, passed = Position(self._source, 1, 1), 0
        for token in re.finditer(_TOKEN, text):
            start = token.start(token.lastgroup or 0)
            at, passed = advance(at, text[passed:start]), start
            yield token, at

    def _contents(
        self, tokens: Iterator[tuple[re.Match[str], Position]], at: Position
    ) -> list[Item]:
        stack = [_Open("Ontology", at, [])]
        while True:
            token, at = next(tokens)
            if token["open"]:
                if (name := _name(token)) or stack[-1].name != "HasKey":
                    self._mapper.check_name(name or "(", at)
                stack.append(_Open(name, at, []))
            elif token.lastgroup == "end":
                hint = "put a ) where it ends; if the file is cut off, get it again"
                raise self._mapper.error(f"{stack[-1].name}( is never closed", stack[-1].at, hint)
            elif not token["close"]:
                stack[-1].items.append(self._leaf(token, at))
            elif len(stack) == 1:
                return stack[0].items
            else:
                closed = stack.pop()
                for item in self._close(closed) if closed.name else closed.items:
                    if item.kind != "axiom" or len(stack) > 1:
                        stack[-1].items.append(item)

    def _close(self, closed: _Open) -> list[Item]:
        name, at, items = closed
        if name == "DatatypeRestriction":  # XML has an element around each facet and its value
            pairs = (items[n : n + 2] for n in range(1, len(items), 2))
            items = [*items[:1], *(self._mapper.close("FacetRestriction", p, at) for p in pairs)]
        return [self._mapper.close(name, items, at)]

    def _leaf(self, token: re.Match[str], at: Position) -> Item:
        match token.lastgroup:
            case "iri":
                return self._iri(token["iri"], at)
            case "blank":
                return self._mapper.anonymous(token["blank"][2:], at)
            case "number":
                return Item("number", token["number"], at)
            case "literal":
                return self._literal(token, at)
        raise self._unexpected(token["other"] or "Prefix", at)

    def _iri(self, written: str, at: Position) -> Item:
        if written.startswith("<"):
            return self._mapper.iri(written[1:-1], self._source.base, at)
        return self._mapper.abbreviated(written, at)

    def _literal(self, token: re.Match[str], at: Position) -> Item:
        text, tag = re.sub(r'\\(["\\])', r"\1", token["text"]), token["tag"] or ""
        datatype = self._iri(token["datatype"], at).value if token["datatype"] else XS_STRING
        if datatype == PLAIN_LITERAL and "@" in text:  # a graph must abbreviate it
            (text, _, tag), datatype = text.rpartition("@"), XS_STRING
        return self._mapper.literal(text, datatype, tag, at)

    def _unexpected(self, text: str, at: Position) -> InputError:
        hints = {
            '"': "close the quotes",
            "<": "close the IRI with >",
            "Prefix": "declare prefixes before Ontology(",
        }
        hint = hints.get(text) or hint_for_character(text[0])
        hint = hint or "a name is written :name, ex:name or <IRI>, and a construct Name(...)"
        return self._mapper.error(f"unexpected {text[:40]!r}", at, hint)


def _name(token: re.Match[str]) -> str:
    return re.split("[^A-Za-z]", token["open"], maxsplit=1)[0]
