"""The fast N-Triples reader: lines become columns of numbers, with no object for a triple."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np
import pyoxigraph as ox
from numpy.typing import NDArray

from embedding.rdf.read.oxigraph import canonical_lines, iri_defect, parse_terms
from embedding.rdf.table import Blank, RdfLiteral, Term, TripleTable
from rif.support.string_table import Batch, Indices, StringTable
from rif.support.threads import map_ahead
from rif.vocabulary import XS_STRING

_KINDS = _IRI, _BLANK, _STRING, _OTHER = range(4)  # in the order of a table's terms
_DELIMITERS = ((1, 1), (2, 0), (1, 1), (0, 0))  # their lengths, before and after

_PATH = rb"[-\w.~!$&'()*+,;=:@/?]*+(?:%[0-9A-Fa-f]{2}[-\w.~!$&'()*+,;=:@/?]*+)*+"
_PLAIN_IRI = rb"[A-Za-z][-A-Za-z0-9+.]*+:(?://[-\w.]*+(?::\d*+)?(?![^/?#\xff])|(?!//))%b(?:#%b)?"
_PLAIN_LABEL = rb"\w[-\w]*+"
_ONE_TERM = r'<[^<>]*>|_:[^\s#<"]*[^\s#<".]|"(?:[^"\\]++|\\.)*+"(?: *@[-\w]+| *\^\^ *<[^<>]*>)?'

_TOKENS_AT_A_TIME = 1 << 15
_LONGEST_LINE = 1 << 24  # which is also the exact parser's limit on a term
_SLACK = b"~" * 256  # saves a `Batch` the copy that would make room for its last rows


def read_columns(chunks: Iterable[bytes]) -> TripleTable:
    """The table of the N-Triples that the chunks of valid UTF-8 hold, in no particular order."""
    vocabulary = Vocabulary()
    blocks = map_ahead(_tokens, _blocks(chunks))
    return vocabulary.table([vocabulary.add(tokens) for block in blocks for tokens in block])


def _blocks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Whole lines, each ended by a line feed, and then slack. No term holds a raw line end."""
    rest = b""
    for chunk in chunks:
        if b"\r" in chunk:
            chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if end := chunk.rfind(b"\n") + 1:
            yield b"".join((rest, memoryview(chunk)[:end], _SLACK))
            rest = b""
        rest += chunk[end:]
        if len(rest) > _LONGEST_LINE:
            raise SyntaxError("a line is too long")
    if rest:
        yield rest + b"\n"


def _tokens(block: bytes) -> "list[Tokens]":
    lines, regular, starts, ends = _cut(block)
    if regular.all():
        return [Tokens(block, starts.ravel(), ends.ravel())]
    data = np.frombuffer(block, np.uint8, lines[-1])
    others = data[np.repeat(~regular, np.diff(lines))].tobytes()
    rewritten = canonical_lines(ox.parse(others, ox.RdfFormat.N_TRIPLES))
    found = Tokens(block, starts[regular].ravel(), ends[regular].ravel())
    return [found, Tokens(rewritten, *map(np.ravel, _cut(rewritten)[2:]))]


def _cut(block: bytes) -> tuple[Indices, NDArray[np.bool_], Indices, Indices]:
    """Where the lines begin and the last one ends; which are regular; and for each of those, where
    its three tokens start and end.
    """
    data = np.frombuffer(block, np.uint8)
    gaps = np.flatnonzero(data <= ord(" "))
    marks = data.take(gaps)
    last_gaps = np.flatnonzero(marks == ord("\n"))
    first_gaps = np.concatenate(([0], last_gaps + 1))[:-1]
    lines = np.concatenate(([0], gaps[last_gaps] + 1))
    ends = np.stack([gaps[first_gaps], gaps.take(first_gaps + 1, mode="clip"), lines[1:] - 3], 1)
    starts = np.stack([lines[:-1], ends[:, 0] + 1, ends[:, 1] + 1], 1)

    subject, property, value = data.take(starts, mode="clip").T
    gap_counts = last_gaps - first_gaps + 1
    regular = (gap_counts == 4) | ((gap_counts > 4) & (value == ord('"')))
    regular &= ((subject == ord("<")) | (subject == ord("_"))) & (property == ord("<"))
    for separator in data.take(ends, mode="clip").T:
        regular &= separator == ord(" ")
    regular &= data.take(ends[:, 2] + 1, mode="clip") == ord(".")
    regular &= data.take(ends[:, 2] - 1, mode="clip") > ord(" ")
    return lines, regular, starts, ends


class Tokens:
    """The tokens of a block, sorted by kind and hashed. Making them touches nothing shared."""

    def __init__(self, block: bytes, starts: Indices, ends: Indices) -> None:
        data = np.frombuffer(block, np.uint8)
        first, last, lengths = data.take(starts), data.take(ends - 1), ends - starts
        kinds = np.full(len(starts), _OTHER, np.uint8)
        kinds[(first == ord("<")) & (last == ord(">"))] = _IRI
        kinds[(first == ord('"')) & (last == ord('"')) & (lengths > 1)] = _STRING
        blanks = np.flatnonzero(first == ord("_"))
        kinds[blanks[data[starts[blanks] + 1] == ord(":")]] = _BLANK
        if b"\\" in block:
            escapes = np.flatnonzero(data == ord("\\"))
            kinds[escapes.searchsorted(starts) < escapes.searchsorted(ends)] = _OTHER
        self.count = len(starts)
        self.batches: dict[int, tuple[Indices, Batch]] = {}
        for kind, (before, after) in enumerate(_DELIMITERS):
            if len(indexes := np.flatnonzero(kinds == kind)):
                batch = Batch(block, starts[indexes] + before, lengths[indexes] - (before + after))
                self.batches[kind] = indexes, batch


class Vocabulary:
    """The distinct tokens of a document, each with a code.

    The code is four times the token's index among those of its kind, plus its kind.
    """

    def __init__(self) -> None:
        self._texts = [StringTable() for _ in _KINDS]

    def add(self, tokens: Tokens) -> NDArray[np.int32]:
        """The codes of the tokens, of which the new ones are added."""
        codes = np.empty(tokens.count, np.int32)
        for kind, (indexes, batch) in tokens.batches.items():
            codes[indexes] = 4 * self._texts[kind].add(batch) + kind
        return codes

    def table(self, parts: list[NDArray[np.int32]]) -> TripleTable:
        """The table for the codes of subjects, properties and objects in turn. Empties `parts`."""
        iris, blanks, strings, others = self._texts
        self._check()
        literals: dict[RdfLiteral, int] = {}
        decoded = [np.empty(0, np.int64)]
        for start in range(0, len(others), _TOKENS_AT_A_TIME):
            terms = _decoded(others[start : start + _TOKENS_AT_A_TIME])
            decoded.append(self._codes(terms, literals))

        firsts = np.cumsum([0, len(iris), len(blanks), len(strings)], dtype=np.int32)
        numbers = np.arange(max(map(len, self._texts)), dtype=np.int32)[:, None] + firsts
        numbers[: len(others), _OTHER] = numbers.take(np.concatenate(decoded))
        triples = np.empty((3, sum(map(len, parts)) // 3), np.int32)
        end = triples.shape[1]
        while parts:
            part = numbers.take(parts.pop()).reshape(-1, 3)
            triples[:, end - len(part) : end] = part.T
            end -= len(part)
        return TripleTable(triples, iris, list(blanks), strings, list(literals))

    def _check(self) -> None:
        iris, blanks, strings, _ = self._texts
        if any(map(iri_defect, iris.unlike(_PLAIN_IRI % (_PATH, _PATH)))):
            raise SyntaxError("a token is no IRI")
        if '"' in strings.characters():
            raise SyntaxError("a token is not one string")
        _parsed([f"_:{label}" for label in blanks.unlike(_PLAIN_LABEL)])

    def _codes(self, terms: list[Term], literals: dict[RdfLiteral, int]) -> Indices:
        """Those of the terms themselves, where `literals` stands for the other tokens."""
        codes = np.empty(len(terms), np.int64)
        texts: dict[int, dict[int, str]] = {_IRI: {}, _BLANK: {}, _STRING: {}}
        for index, term in enumerate(terms):
            if isinstance(term, str):
                texts[_IRI][index] = term
            elif isinstance(term, Blank):
                texts[_BLANK][index] = term.label
            elif term.datatype == XS_STRING:
                texts[_STRING][index] = term.lexical
            else:
                codes[index] = 4 * literals.setdefault(term, len(literals)) + _OTHER
        for kind, found in texts.items():
            codes[list(found)] = 4 * self._texts[kind].add(Batch.of(found.values())) + kind
        return codes


def _decoded(tokens: list[str]) -> list[Term]:
    """The exact parser reads what follows a lexical form once, and whole tokens if it must."""

    @cache
    def type_of(suffix: str) -> tuple[str, str]:
        (empty,) = _parsed([f'""{suffix}'])
        assert isinstance(empty, RdfLiteral)
        return empty[1:]

    def plain(token: str) -> RdfLiteral | None:
        parts = token.split('"')
        if len(parts) != 3 or parts[0] or "\\" in token:
            return None
        return RdfLiteral(parts[1], *type_of(parts[2]))

    terms = list(map(plain, tokens))
    others = iter(_parsed([token for token, term in zip(tokens, terms, strict=True) if not term]))
    return [term or next(others) for term in terms]


def _parsed(tokens: list[str]) -> list[Term]:
    if tokens and not all(map(re.compile(_ONE_TERM, re.ASCII).fullmatch, tokens)):
        raise SyntaxError("a token is not one term")
    return parse_terms(map(str.encode, tokens))
