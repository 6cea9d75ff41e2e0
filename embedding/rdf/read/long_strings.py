"""Strings that outgrow the exact parser's buffer, which are set aside while it parses."""

import os
import re
from collections.abc import Iterator

import pyoxigraph as ox

from embedding.rdf.table import RdfLiteral, Term
from rif.errors import Position
from rif.input.formats import Format
from rif.input.lexing import advance
from rif.input.source import Source

_LONG = 1 << 20  # characters
_PIECE = r"(?s)(?:[^\\]{1,4096}+|\\(?:u.{4}|U.{8}|.)){1,256}+"  # which cuts no escape
_TOKEN = r"""(?xs) \#[^\r\n]*+ | <[^<>\s]*+> | \\.
  | (?P<long> "{3} (?:[^"\\]++|\\.|"(?!""))*+ "{3} | '{3} (?:[^'\\]++|\\.|'(?!''))*+ '{3} )
  | (?P<short> "(?:[^"\\\r\n]++|\\.)*+" | '(?:[^'\\\r\n]++|\\.)*+' )
  | (?P<unclosed> ["'] )
"""


class LongStrings:
    """The very long strings of a document; false if it has none.

    `source` is the document with a marker for each, and every line where it was.
    """

    def __init__(self, source: Source, format: Format) -> None:
        self._marker = f"long-{os.urandom(16).hex()}-"
        self._texts: dict[str, str] = {}
        shortened = "".join(self._parts(source))
        self.source = Source.from_text(shortened, source.name, source.base, format)

    def __bool__(self) -> bool:
        return bool(self._texts)

    def restore(self, term: Term) -> Term:
        """The term with its string in place of a marker."""
        if isinstance(term, RdfLiteral) and term.lexical in self._texts:
            term = term._replace(lexical=self._texts[term.lexical])
        if any(self._marker in part for part in ([term] if isinstance(term, str) else term)):
            raise MemoryError("only a literal may outgrow the buffer")
        return term

    def _parts(self, source: Source) -> Iterator[str]:
        text, done = source.verbatim(), 0
        for token in re.finditer(_TOKEN, text):
            if token.lastgroup == "unclosed":
                break
            if token.lastgroup and token.end() - token.start() > _LONG:
                marker = f"{self._marker}{len(self._texts)}"
                try:
                    self._texts[marker] = self._decoded(token)
                except (SyntaxError, ValueError) as error:
                    at = advance(Position(source, 1, 1), text[: token.start()])
                    cause = f"Parser error in a string: {error.args[0].rpartition(': ')[2]}"
                    raise SyntaxError(cause, (None, at.line, at.column, None)) from None
                yield f'{text[done : token.start()]}"{marker}"'
                yield "\n" * text.count("\n", *token.span())
                done = token.end()
        yield text[done:]

    def _decoded(self, token: re.Match[str]) -> str:
        quotes = token[0][: 3 if token.lastgroup == "long" else 1]
        body = token[0][len(quotes) : -len(quotes)]
        if "\\" not in body:
            return body
        # The space keeps a quote at the end of a piece apart from those that close it.
        pieces = (f"[] a {quotes}{piece[0]} {quotes} ." for piece in re.finditer(_PIECE, body))
        literals = (
            quad.object for piece in pieces for quad in ox.parse(piece, ox.RdfFormat.TURTLE)
        )
        return "".join(text.value[:-1] for text in literals if isinstance(text, ox.Literal))
