"""The SPARQL lexer. It also masks the terms, so that rdflib parses only a query's structure.

rdflib rewrites numerals and literals, expands tabs in strings, resolves IRIs wrongly and knows no
positions. In the text that it is given, `<t:7>`, `"7"` and `7` each mean the token at index 7.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

from combination.sparql import algebra
from embedding.languages.n3.lexer import check_name, unquoted
from embedding.rdf import RdfLiteral
from embedding.rdf.read.errors import IRI_HINT
from embedding.rdf.read.oxigraph import iri_defect
from rif.errors import Fault, InputError, Position, reject
from rif.input.formats import unsupported
from rif.input.iri import resolve
from rif.input.lexing import LANGUAGE_TAG, SPACE, TERMS
from rif.input.source import Source
from rif.input.text import Text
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
    """A SERVICE clause: its endpoint, whether it is SILENT, and the query to send there."""

    endpoint: str | Var
    is_silent: bool
    text: str


Meaning: TypeAlias = algebra.Path | RdfLiteral | Remote | None


class Token(NamedTuple):
    """A token of a query, with its offset in the text and the term, path or service it denotes.

    `kind` is that of a term, or else the keyword in capitals or the punctuation. `text` needs no
    prologue to be understood.
    """

    kind: str
    text: str
    offset: int
    meaning: Meaning = None


class TokenizedQuery:
    """A query split into tokens, with its base and prefixes applied.

    `tokens` are those after the prologue. `prefixes` serve where the query declares none.
    """

    def __init__(self, source: Source, prefixes: Mapping[str, str]) -> None:
        self.text = Text(source, "SPARQL")
        self.base = source.base
        self.prefixes = {**STANDARD_PREFIXES, **prefixes}
        self.declared: dict[str, str] = {}
        raw = [*self._raw_tokens()]
        self.tokens = [*self._terms(raw[self._read_prologue(raw) :])]
        reject(self.text.faults())
        if self.tokens and self.tokens[0].kind in _UPDATES:
            hint = "ask with SELECT, ASK, CONSTRUCT or DESCRIBE; CONSTRUCT gives triples to add"
            message = "this is an update, and a query cannot change the premises"
            raise InputError(Fault("sparql-update", message, self.position(0), hint))
        self._fold_services()
        self._fold_negated_sets()

    def position(self, index: int) -> Position:
        """The line and column of the token at this index."""
        return self.text.position(self.offset(index))

    def offset(self, index: int) -> int:
        """The character offset of the token at this index, or past the last, of the query's end."""
        is_end = index >= len(self.tokens)
        return len(self.text.characters.rstrip()) if is_end else self.tokens[index].offset

    def masks(self) -> list[str]:
        """The text that rdflib is given for each token, with an index in place of each constant."""
        return [_mask(token, index) for index, token in enumerate(self.tokens)]

    def _raw_tokens(self) -> Iterator[Token]:
        for match in _TOKEN.finditer(self.text.characters):
            if kind := match.lastgroup:
                text, offset = match[kind], match.start(kind)
                if not text.isascii():
                    check_name(self.text, kind, text, offset)
                if text == "<<":
                    raise unsupported("an RDF 1.2 triple term", self.text.position(offset))
                if text in ('"', "'"):
                    hint = r"close the quotes, or write the line break as \n"
                    raise self.text.syntax_error("this string is not closed", offset, hint)
                keyword = text if text == "a" else text.upper()
                yield Token(f"'{keyword}" if kind == "word" else kind, text, offset)

    def _read_prologue(self, raw: list[Token]) -> int:
        """Read the BASE and PREFIX declarations, and give the index of the next token."""
        index = 0
        while True:
            match raw[index : index + 3]:
                case [Token("'BASE"), Token("IRI") as iri, *_]:
                    self.base = self._iri(iri)
                    index += 2
                case [Token("'PREFIX"), Token("PREFIXED", name), Token("IRI") as iri] if (
                    name.index(":") == len(name) - 1
                ):
                    self.prefixes[name[:-1]] = self.declared[name[:-1]] = self._iri(iri)
                    index += 3
                case [Token("'BASE" | "'PREFIX" | "LANGUAGE", word, offset), *_]:
                    hint = "write BASE <iri> or PREFIX name: <iri>, with no @ and no full stop"
                    raise self.text.syntax_error(f"this {word} is malformed", offset, hint)
                case _:
                    return index

    def _terms(self, raw: list[Token]) -> Iterator[Token]:
        """Make each literal one token, and each prefixed name an IRI."""
        index = 0
        while index < len(raw):
            kind, text, offset, _ = token = raw[index]
            index += 1
            if kind in _NAMES:
                iri = self._iri(token)
                yield Token("IRI", bracketed(iri), offset, iri)
            elif kind in _NUMERALS:
                yield Token("NUMERAL", text, offset, RdfLiteral(text, XS + kind.lower()))
            elif kind in ("'TRUE", "'FALSE"):
                yield Token("LITERAL", text, offset, RdfLiteral(text.lower(), XS + "boolean"))
            elif kind == "STRING":
                literal = RdfLiteral(unquoted(self.text, text, offset), XS_STRING)
                match raw[index : index + 2]:
                    case [Token("LANGUAGE", tag), *_]:
                        literal = RdfLiteral(literal.lexical, LANG_STRING, tag[1:].lower())
                        text, index = text + tag, index + 1
                    case [Token("'^^"), Token("IRI" | "PREFIXED") as name]:
                        literal = RdfLiteral(literal.lexical, self._iri(name))
                        text, index = f"{text}^^{bracketed(literal.datatype)}", index + 2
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
        """Turn each SERVICE into a GRAPH whose name denotes a `Remote`.

        rdflib keeps the text of only the first SERVICE, and lets none nest.
        """
        tokens, index = self.tokens, 0
        while (index := index + 1) + 3 < len(tokens):
            is_silent = tokens[index + 1].kind == "SILENT"
            name, opening = tokens[index + 1 + is_silent : index + 3 + is_silent]
            is_named = name.kind in ("IRI", "VARIABLE")
            if tokens[index].kind == "SERVICE" and is_named and opening.kind == "{":
                endpoint = name.meaning if isinstance(name.meaning, str) else Var(name.text[1:])
                group = " ".join(_group(tokens[index + 2 + is_silent :]))
                remote = Remote(endpoint, is_silent, f"BASE <{self.base}> SELECT * WHERE {group}")
                start = tokens[index].offset
                graph = [Token("GRAPH", "GRAPH", start), Token("IRI", name.text, start, remote)]
                tokens[index : index + 2 + is_silent] = graph

    def _fold_negated_sets(self) -> None:
        """Make one token of a negated property set that is empty or has an inverse property.

        rdflib loses the inverse properties in such a set.
        """
        shapes = "".join(_SHAPES.get(token.kind, " ") for token in self.tokens)
        for found in reversed([*_NEGATED_SET.finditer(shapes)]):
            forward, backward = list[str](), list[str]()
            for index in range(*found.span()):
                if shapes[index] == "i":
                    iri = self.tokens[index].meaning
                    side = backward if shapes[index - 1] == "^" else forward
                    side.append(iri if isinstance(iri, str) else RDF_TYPE)
            ways: list[algebra.Path] = []
            ways += [algebra.AllBut(tuple(forward))] if forward or not backward else []
            ways += [algebra.Inverse(algebra.AllBut(tuple(backward)))] if backward else []
            first = self.tokens[found.start()]
            folded = first._replace(kind="IRI", meaning=algebra.Alternative(tuple(ways)))
            self.tokens[slice(*found.span())] = [folded]


def _group(tokens: list[Token]) -> Iterator[str]:
    """The texts of the tokens up to the brace that closes the first."""
    depth = 0
    for token in tokens:
        yield token.text
        depth += (token.kind == "{") - (token.kind == "}")
        if not depth:
            return


def _mask(token: Token, index: int) -> str:
    """The text that stands for a token. A numeral keeps its sign, which may be an operator."""
    if token.kind == "IRI":
        return f"<{MASK}{index}>"
    if token.kind == "NUMERAL":
        return f"{token.text[0] if token.text[0] in '+-' else ''}{index}"
    return f'"{index}"' if token.kind == "LITERAL" else token.text
