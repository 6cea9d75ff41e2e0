"""Cuts a query into tokens, and gives rdflib a text in which numbers stand for all the terms.

rdflib rewrites numerals and literals, expands tabs in strings, resolves IRIs wrongly and knows no
positions. So it sees only the structure: `<t:7>`, `"7"` and `7` each mean the token at place 7.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

from combination.sparql import algebra
from embedding.languages.n3.lexer import SPACE, TERMS, check_name, unquoted
from embedding.languages.n3.text import Text
from embedding.rdf import RdfLiteral
from embedding.rdf.read.errors import IRI_HINT
from embedding.rdf.read.oxigraph import iri_defect
from rif.errors import Fault, InputError, Position, reject
from rif.input.formats import unsupported
from rif.input.iri import resolve
from rif.input.lexing import LANGUAGE_TAG
from rif.input.source import Source
from rif.model import Var
from rif.syntax.presentation.printer import bracketed
from rif.vocabulary import LANG_STRING, RDF_TYPE, STANDARD_PREFIXES, XS, XS_STRING

MASK = "t:"

_TOKEN = re.compile(
    rf"""{SPACE}(?: {TERMS}
    | (?P<VARIABLE> [?$][\w\xb7\u0300-\u036f\u203f\u2040]++ )
    | (?P<LANGUAGE> @{LANGUAGE_TAG} )
    | (?P<word> [A-Za-z]\w*+ | \^\^ | && | \|\| | [<>!]= | << | . )
    | \Z)""",
    re.VERBOSE | re.DOTALL,
)
_NUMERALS = ("INTEGER", "DECIMAL", "DOUBLE")
_NAMES = ("IRI", "PREFIXED")
_UPDATES = ("INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY", "WITH")
_SHAPES = {"IRI": "i", "a": "i", "^": "^", "!": "!", "(": "(", ")": ")", "|": "|"}
_NEGATED_SET = re.compile(r"!(?:\^i|\((?=[i|]*\^|\))(?:\^?i(?:\|\^?i)*)?\))")


class Remote(NamedTuple):
    """What follows SERVICE."""

    endpoint: str | Var
    is_silent: bool
    text: str


Meaning: TypeAlias = algebra.Path | RdfLiteral | Remote | None


class Token(NamedTuple):
    """`kind` is that of a term, or else the keyword in capitals or the punctuation.

    `text` needs no prologue to be understood.
    """

    kind: str
    text: str
    offset: int
    meaning: Meaning = None


class Scanned:
    """`tokens` are those after the prologue. `prefixes` serve where the query declares none."""

    def __init__(self, source: Source, prefixes: Mapping[str, str]) -> None:
        self.text = Text(source, "SPARQL")
        self.base = source.base
        self.prefixes = {**STANDARD_PREFIXES, **prefixes}
        self.declared: dict[str, str] = {}
        raw = [*self._cut()]
        self.tokens = [*self._terms(raw[self._read_prologue(raw) :])]
        reject(self.text.faults())
        if self.tokens and self.tokens[0].kind in _UPDATES:
            hint = "ask with SELECT, ASK, CONSTRUCT or DESCRIBE; CONSTRUCT gives triples to add"
            message = "this is an update, and a query cannot change the premises"
            raise InputError(Fault("sparql-update", message, self.position(0), hint))
        self._fold_services()
        self._fold_negated_sets()

    def position(self, place: int) -> Position:
        return self.text.position(self.offset(place))

    def offset(self, place: int) -> int:
        is_end = place >= len(self.tokens)
        return len(self.text.characters.rstrip()) if is_end else self.tokens[place].offset

    def masks(self) -> list[str]:
        """What rdflib is to see of each token."""
        return [_mask(token, place) for place, token in enumerate(self.tokens)]

    def _cut(self) -> Iterator[Token]:
        for match in _TOKEN.finditer(self.text.characters):
            if kind := match.lastgroup:
                spelt, offset = match[kind], match.start(kind)
                if not spelt.isascii():
                    check_name(self.text, kind, spelt, offset)
                if spelt == "<<":
                    raise unsupported("an RDF 1.2 triple term", self.text.position(offset))
                if spelt in ('"', "'"):
                    hint = r"close the quotes, or write the line break as \n"
                    raise self.text.syntax_error("this string is not closed", offset, hint)
                keyword = spelt if spelt == "a" else spelt.upper()
                yield Token(f"'{keyword}" if kind == "word" else kind, spelt, offset)

    def _read_prologue(self, raw: list[Token]) -> int:
        """Gives the place of the first token after it."""
        place = 0
        while True:
            match raw[place : place + 3]:
                case [Token("'BASE"), Token("IRI") as iri, *_]:
                    self.base = self._iri(iri)
                    place += 2
                case [Token("'PREFIX"), Token("PREFIXED", name), Token("IRI") as iri] if (
                    name.index(":") == len(name) - 1
                ):
                    self.prefixes[name[:-1]] = self.declared[name[:-1]] = self._iri(iri)
                    place += 3
                case [Token("'BASE" | "'PREFIX" | "LANGUAGE", word, offset), *_]:
                    hint = "write BASE <iri> or PREFIX name: <iri>, with no @ and no full stop"
                    raise self.text.syntax_error(f"this {word} is malformed", offset, hint)
                case _:
                    return place

    def _terms(self, raw: list[Token]) -> Iterator[Token]:
        """A literal becomes one token, and a prefixed name an IRI."""
        place = 0
        while place < len(raw):
            kind, text, offset, _ = token = raw[place]
            place += 1
            if kind in _NAMES:
                iri = self._iri(token)
                yield Token("IRI", bracketed(iri), offset, iri)
            elif kind in _NUMERALS:
                yield Token("NUMERAL", text, offset, RdfLiteral(text, XS + kind.lower()))
            elif kind in ("'TRUE", "'FALSE"):
                yield Token("LITERAL", text, offset, RdfLiteral(text.lower(), XS + "boolean"))
            elif kind == "STRING":
                literal = RdfLiteral(unquoted(self.text, text, offset), XS_STRING)
                match raw[place : place + 2]:
                    case [Token("LANGUAGE", tag), *_]:
                        literal = RdfLiteral(literal.lexical, LANG_STRING, tag[1:].lower())
                        text, place = text + tag, place + 1
                    case [Token("'^^"), Token("IRI" | "PREFIXED") as name]:
                        literal = RdfLiteral(literal.lexical, self._iri(name))
                        text, place = f"{text}^^{bracketed(literal.datatype)}", place + 2
                yield Token("LITERAL", text, offset, literal)
            else:  # the keyword IRI must not pass for the kind
                yield token._replace(kind="URI" if kind == "'IRI" else kind.removeprefix("'"))

    def _iri(self, token: Token) -> str:
        if token.kind == "IRI":
            iri = resolve(self.base, unquoted(self.text, token.text, token.offset))
        else:
            prefix, _, local = token.text.partition(":")
            if prefix not in self.prefixes:
                message = f"the prefix {prefix}: is not declared"
                hint = f"declare it first: PREFIX {prefix}: <...>"
                self.text.refuse("undeclared-prefix", message, token.offset, hint, once=True)
            iri = self.prefixes.get(prefix, "undeclared:") + local.replace("\\", "")
        if cause := iri_defect(iri):
            raise self.text.syntax_error(f"this is no IRI: {cause}", token.offset, IRI_HINT)
        return iri

    def _fold_services(self) -> None:
        """Each becomes a GRAPH, as rdflib keeps the text of only the first, and none may nest."""
        tokens, place = self.tokens, 0
        while (place := place + 1) + 3 < len(tokens):
            is_silent = tokens[place + 1].kind == "SILENT"
            name, opening = tokens[place + 1 + is_silent : place + 3 + is_silent]
            is_named = name.kind in ("IRI", "VARIABLE")
            if tokens[place].kind == "SERVICE" and is_named and opening.kind == "{":
                endpoint = name.meaning if isinstance(name.meaning, str) else Var(name.text[1:])
                group = " ".join(_group(tokens[place + 2 + is_silent :]))
                remote = Remote(endpoint, is_silent, f"BASE <{self.base}> SELECT * WHERE {group}")
                start = tokens[place].offset
                graph = [Token("GRAPH", "GRAPH", start), Token("IRI", name.text, start, remote)]
                tokens[place : place + 2 + is_silent] = graph

    def _fold_negated_sets(self) -> None:
        """rdflib loses the inverse properties in one, so there the set stands as one name."""
        shapes = "".join(_SHAPES.get(token.kind, " ") for token in self.tokens)
        for found in reversed([*_NEGATED_SET.finditer(shapes)]):
            forward, backward = list[str](), list[str]()
            for place in range(*found.span()):
                if shapes[place] == "i":
                    iri = self.tokens[place].meaning
                    side = backward if shapes[place - 1] == "^" else forward
                    side.append(iri if isinstance(iri, str) else RDF_TYPE)
            ways: list[algebra.Path] = []
            ways += [algebra.AllBut(tuple(forward))] if forward or not backward else []
            ways += [algebra.Inverse(algebra.AllBut(tuple(backward)))] if backward else []
            first = self.tokens[found.start()]
            folded = first._replace(kind="IRI", meaning=algebra.Alternative(tuple(ways)))
            self.tokens[slice(*found.span())] = [folded]


def _group(tokens: list[Token]) -> Iterator[str]:
    """Up to the brace that closes the first token."""
    depth = 0
    for token in tokens:
        yield token.text
        depth += (token.kind == "{") - (token.kind == "}")
        if not depth:
            return


def _mask(token: Token, place: int) -> str:
    """A numeral keeps its sign, which may be an operator."""
    if token.kind == "IRI":
        return f"<{MASK}{place}>"
    if token.kind == "NUMERAL":
        return f"{token.text[0] if token.text[0] in '+-' else ''}{place}"
    return f'"{place}"' if token.kind == "LITERAL" else token.text
