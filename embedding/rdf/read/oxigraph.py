"""The exact parser: pyoxigraph's, which keeps every lexical form. Its store does not."""

import io
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from operator import attrgetter
from typing import Any, TypeAlias

import pyoxigraph as ox

from embedding.rdf.table import Blank, RdfLiteral, TableBuilder, Term, TripleTable, fresh_labels
from rif.errors import Fault, InputError
from rif.input.formats import Format
from rif.input.source import Source
from rif.vocabulary import LANG_STRING, RDF


class Rdf12Error(SyntaxError):
    """Raised for a term of RDF 1.2, for which RIF has no semantics. The message names it."""


# The parser raises MemoryError for a token that outgrows its buffer of 16 MiB.
PARSE_ERRORS = (SyntaxError, MemoryError)

# Sees the chunks of a document on their way to the parser.
Watch: TypeAlias = Callable[[Iterator[bytes]], Iterator[bytes]]

TAGGED_TYPES = (LANG_STRING, RDF + "dirLangString")

_RANDOM = re.compile(r"[a-f][0-9a-f]{15,31}")  # 128 bits, without leading zeros


def stream(source: Source, watch: Watch = iter) -> io.BufferedReader:
    """The document as a binary file of valid UTF-8."""
    return io.BufferedReader(_Stream(watch(source.chunks())))


def parse(source: Source, format: Format, watch: Watch = iter) -> ox.QuadParser:
    """A parser that yields the document's quads."""
    syntax = getattr(ox.RdfFormat, format.name)
    return ox.parse(stream(source, watch), syntax, base_iri=source.base)


def read_exactly(source: Source, format: Format, watch: Watch = iter) -> TripleTable:
    """The graph of a document, by the exact parser. Raises one of PARSE_ERRORS."""
    try:
        return _read(source, format, watch, _term)
    except MemoryError as error:
        from embedding.rdf.read.long_strings import LongStrings

        if "buffer" not in str(error) or not (long := LongStrings(source, format)):
            raise
    return _read(long.source, format, watch, lambda node: long.restore(_term(node)))


def _read(
    source: Source, format: Format, watch: Watch, to_term: Callable[[Any], Term]
) -> TripleTable:
    quads = parse(source, format, watch)
    nodes = chain.from_iterable(map(attrgetter("subject", "predicate", "object"), quads))
    table = TableBuilder(nodes).build(to_term)
    return replace(with_stable_labels(table, format), prefixes=quads.prefixes)


def with_stable_labels(table: TripleTable, format: Format) -> TripleTable:
    """The table with counted labels for the random ones that the parser gives."""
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
    """The quads' triples as N-Triples, with single spaces and no comments."""
    return ox.serialize(map(attrgetter("triple"), quads), format=ox.RdfFormat.N_TRIPLES) or b""


def check_base(source: Source) -> None:
    """Raise InputError if the source's base is no absolute IRI."""
    if cause := iri_defect(source.base):
        message = f"the base of {source.name}, {source.base!r}, is not an IRI: {cause}"
        raise InputError(Fault("invalid-base", message, hint="give an absolute IRI"))


def iri_defect(iri: str) -> str | None:
    """Why the parser would refuse the IRI, or None if it would not."""
    return _defect(ox.NamedNode, iri)


def are_iris(texts: Iterable[str]) -> bool:
    """Whether the parser would accept all of these as IRIs."""
    try:
        deque(map(ox.NamedNode, texts), maxlen=0)
    except ValueError:
        return False
    return True


def label_defect(label: str) -> str | None:
    """Why the parser would refuse the label of a blank node, or None if it would not."""
    return _defect(ox.BlankNode, label)


def literal_defect(datatype: str, language: str) -> str | None:
    """Why no literal can have this datatype or language tag, or None if one can."""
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
