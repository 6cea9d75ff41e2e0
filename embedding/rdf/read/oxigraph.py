"""The exact parser: pyoxigraph's, which keeps every lexical form. Its store does not."""

import io
import json
import os
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from operator import attrgetter
from typing import Any

import pyoxigraph as ox

from embedding.rdf.table import Blank, RdfLiteral, TableBuilder, Term, TripleTable, fresh_labels
from rif.errors import Fault, InputError, Position
from rif.input.formats import Format
from rif.input.sniffing import advance
from rif.input.source import Source
from rif.vocabulary import LANG_STRING, RDF


class Rdf12Error(SyntaxError):
    """The parser accepts RDF 1.2, for which RIF has no semantics. The message names the term."""


# The parser raises MemoryError for a token that outgrows its buffer of 16 MiB.
PARSE_ERRORS = (SyntaxError, MemoryError)

TAGGED_TYPES = (LANG_STRING, RDF + "dirLangString")

_RANDOM = re.compile(r"[a-f][0-9a-f]{15,31}")  # 128 bits, without leading zeros


def stream(source: Source) -> io.BufferedReader:
    return io.BufferedReader(_Stream(source.chunks()))


def parse(source: Source, format: Format, *, lenient: bool = False) -> ox.QuadParser:
    syntax = getattr(ox.RdfFormat, format.name)
    return ox.parse(stream(source), syntax, base_iri=source.base, lenient=lenient)


def read_exactly(source: Source, format: Format, *, lenient: bool = False) -> TripleTable:
    """Raises one of PARSE_ERRORS."""
    try:
        return _read(source, format, lenient, _term)
    except MemoryError as error:
        from embedding.rdf.read.oxigraph import LongStrings

        if "buffer" not in str(error) or not (long := LongStrings(source, format)):
            raise
    return _read(long.source, format, lenient, lambda node: long.restore(_term(node)))


def _read(
    source: Source, format: Format, lenient: bool, to_term: Callable[[Any], Term]
) -> TripleTable:
    quads = parse(source, format, lenient=lenient)
    nodes = chain.from_iterable(map(attrgetter("subject", "predicate", "object"), quads))
    table = TableBuilder(nodes).build(to_term)
    return replace(with_stable_labels(table, format), prefixes=quads.prefixes)


def with_stable_labels(table: TripleTable, format: Format) -> TripleTable:
    """The parser labels an anonymous node with a random number. Count them instead."""
    if format in (Format.N_TRIPLES, Format.N_QUADS):
        return table
    fresh = fresh_labels(set(table.blanks))
    labels = [next(fresh) if _RANDOM.fullmatch(label) else label for label in table.blanks]
    return replace(table, blanks=labels)


def parse_terms(tokens: Iterable[bytes]) -> list[Term]:
    """The term of each token, which has the outline of one term of N-Triples."""
    document = b"".join(b"_:s <p:> %b .\n" % token for token in tokens)
    return [_term(quad.object) for quad in ox.parse(document, ox.RdfFormat.N_TRIPLES)]


def canonical_lines(quads: Iterable[ox.Quad]) -> bytes:
    """N-Triples with single spaces and no comments."""
    return ox.serialize(map(attrgetter("triple"), quads), format=ox.RdfFormat.N_TRIPLES) or b""


def check_base(source: Source) -> None:
    if cause := iri_defect(source.base):
        message = f"the base of {source.name}, {source.base!r}, is not an IRI: {cause}"
        raise InputError(Fault("invalid-base", message, hint="give an absolute IRI"))


def iri_defect(iri: str) -> str | None:
    """Why the parser would refuse the IRI, or None if it would not."""
    return _defect(ox.NamedNode, iri)


def are_iris(texts: Iterable[str]) -> bool:
    try:
        deque(map(ox.NamedNode, texts), maxlen=0)
    except ValueError:
        return False
    return True


def label_defect(label: str) -> str | None:
    return _defect(ox.BlankNode, label)


def literal_defect(datatype: str, language: str) -> str | None:
    if language:
        return _defect(lambda tag: ox.Literal("", language=tag), language)
    if datatype in TAGGED_TYPES:
        return "a literal of this datatype needs a language tag"
    return iri_defect(datatype)


def _defect(make: Callable[[str], object], text: str) -> str | None:
    try:
        make(text)
    except ValueError as error:
        return str(error)
    return None


def _term(node: ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple) -> Term:
    if isinstance(node, ox.NamedNode):
        return node.value
    if isinstance(node, ox.BlankNode):
        return Blank(node.value)
    if isinstance(node, ox.Triple):
        raise Rdf12Error("an RDF 1.2 triple term")
    if node.direction:
        raise Rdf12Error("an RDF 1.2 base direction")
    return RdfLiteral(node.value, node.datatype.value, (node.language or "").lower())


class _Stream(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        self._rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(self._rest))
        buffer[:size], self._rest = self._rest[:size], self._rest[size:]
        return size


_LONG = 1 << 20  # characters
_PIECE = r"(?s)(?:[^\\]{1,4096}+|\\(?:u.{4}|U.{8}|.)){1,256}+"  # which cuts no escape
_TOKEN = r"""(?xs) \#[^\r\n]*+ | <[^<>\s]*+> | \\.
  | (?P<long> "{3} (?:[^"\\]++|\\.|"(?!""))*+ "{3} | '{3} (?:[^'\\]++|\\.|'(?!''))*+ '{3} )
  | (?P<short> "(?:[^"\\\r\n]++|\\.)*+" | '(?:[^'\\\r\n]++|\\.)*+' )
  | (?P<unclosed> ["'] )
"""


class LongStrings:
    """`source` is the document with a marker for each, and every line where it was."""

    def __init__(self, source: Source, format: Format) -> None:
        self._marker = f"long-{os.urandom(16).hex()}-"
        self._texts: dict[str, str] = {}
        self._format = format
        shortened = "".join(self._parts(source))
        self.source = Source.from_text(shortened, source.name, source.base, format)

    def __bool__(self) -> bool:
        return bool(self._texts)

    def restore(self, term: Term) -> Term:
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
        if self._format is Format.JSON_LD:
            decoded: str = json.loads(token[0])
            decoded.encode()  # which refuses a lone surrogate
            return decoded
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
