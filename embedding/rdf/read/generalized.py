"""Reads N-Triples with any term in any position (RDF 1.1 Concepts, section 7)."""

import io
import re
from collections.abc import Iterator

from embedding.rdf.read.errors import cause_of, hint_for
from embedding.rdf.read.oxigraph import PARSE_ERRORS, parse_terms, stream
from embedding.rdf.table import TableBuilder, Term, TripleTable
from rif.errors import Fault, InputError, Position
from rif.input.source import Source

# Only the outline of a term: the exact parser judges each distinct one.
_TERM = (
    r'(<[^<>]*+>|_:(?:\.*+[^ \t\n<"#.:])++'
    r'|"(?:[^"\\]|\\.)*+"(?:[ \t]*+(?:@[-\w]++|\^\^[ \t]*+<[^<>]*+>))?+)[ \t]*+'
)
_STATEMENT = re.compile(rf"[ \t]*+(?:{_TERM * 3}\.[ \t]*+)?(?:#.*)?\n?")
_OPENING = re.compile(rf"[ \t]*+(?:{_TERM * 3}(?:\.[ \t]*+)?|(?:{_TERM})*)")


def read_generalized(source: Source) -> TripleTable:
    """The generalized triples of a document. Raises InputError for a bad line."""

    def term(token: str) -> Term:
        try:
            return parse_terms([token.encode()])[0]
        except PARSE_ERRORS as error:
            raise _invalid(cause_of(error), source.locate(token)) from None

    return TableBuilder(_tokens(source)).build(term)


def _tokens(source: Source) -> Iterator[str]:
    for number, line in enumerate(io.TextIOWrapper(stream(source), "utf-8"), 1):
        if not (statement := _STATEMENT.fullmatch(line)):
            understood = _OPENING.match(line)
            assert understood, "every text matches"
            at = Position(source, number, understood.end() + 1)
            raise _invalid("the line is not three terms and a dot", at)
        if statement[1]:
            yield from statement.groups()


def _invalid(cause: str, at: Position | None) -> InputError:
    message = f"invalid generalized N-Triples: {cause}"
    return InputError(Fault("graph-syntax", message, at, hint_for(cause)))
