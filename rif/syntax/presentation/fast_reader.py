"""The fast path of the presentation syntax: rules and facts that are written plainly.

It reads standard BLD with ASCII names and no annotation, comment, comma, escape or named argument.
It never warns or diagnoses. At any other sentence it stops, and the scanner goes on from there.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate, chain, repeat
from typing import Any

from rif import model
from rif.errors import InputError, Position
from rif.input import iri, lexing
from rif.syntax import normalise
from rif.syntax.normalise import Sentence
from rif.vocabulary import PLAIN_LITERAL, RIF_IRI, RIF_LOCAL, XS, XS_STRING

MAX_DEPTH = 40

_WORD = r"(?:[?:]|-(?=\d))?\w++(?:[-.:]\w++)*+"
_IRI = r"<[!#-;=?-\[\]-~]*+>"
_LITERAL = rf'"[^"\\]*+"(?:@{lexing.LANGUAGE_TAG}|\^\^(?:{_WORD}|{_IRI}))?'
_TERM = rf"(?:{_WORD}|{_IRI}|{_LITERAL})(?=[ \t()\[\]=#]|->|$)"
# Whatever else stands there gives an empty token, for which the grammar has no place.
_TOKEN = re.compile(rf"({_TERM}|\(\*|->|:-|##|=>|[()\[\]=#]|(?=[^ \t]))", re.ASCII)
_END = "\n"
_AT_A_TIME = 512  # characters of a line

_INFIXES: Mapping[str, type[model.Equal | model.Member | model.Subclass]] = {
    "=": model.Equal,
    "#": model.Member,
    "##": model.Subclass,
}
# After a fact, these and constants show that it is complete.
_ENDS = {")", "(*", "Group", "Forall", "Exists", "And", "Or", "External", "List", _END}


class _Unusual(Exception):
    """The sentence is not plain, and is left to the full parser."""


class PlainReader:
    """A recursive-descent parser for plain sentences, which stops at anything unusual.

    `_lexeme` is the next token, and `_at` its position.
    """

    def __init__(self, text: str, base: str, prefixes: Mapping[str, str]) -> None:
        self._text = text
        self._constants = _Constants(base, prefixes)
        self._variable_names: dict[str, str] = {}

    def sentences(self, offset: int, at: Position) -> Iterator[tuple[Sentence, int]]:
        """Each sentence from the token at this offset on, with the offset of what follows it."""
        self._next = chain.from_iterable(self._lines(offset, at)).__next__
        try:
            self._lexeme, self._at = self._next()
            while True:
                sentence = self._sentence()
                yield sentence, self._line_start + self._at.column - 1
        except (_Unusual, InputError):
            return

    def _lines(self, offset: int, at: Position) -> Iterator[Iterator[tuple[str, Position]]]:
        """The tokens of each line, or of each part of a long one. A string that is cut is lost."""
        text, (source, line, column) = self._text, at
        self._line_start = offset - column + 1
        while True:
            limit = offset + _AT_A_TIME
            if (end := text.find("\n", offset, limit)) < 0:
                end = text.rfind(" ", offset, limit) if limit < len(text) else len(text)
            if end < 0:
                raise _Unusual
            parts = _TOKEN.split(text[offset:end])
            lexemes = parts[1::2]
            if lexemes and lexemes[0].startswith("#"):  # which may begin a comment
                lexemes[0] = ""
            if end == len(text):
                lexemes.append(_END)
            columns = list(accumulate(map(len, parts), initial=offset - self._line_start + 1))
            places = zip(repeat(source), repeat(line), columns[1::2])
            yield zip(lexemes, map(tuple.__new__, repeat(Position), places), strict=False)
            if end == len(text):
                raise _Unusual
            offset = end + 1
            if text[end] == "\n":
                self._line_start, line = offset, line + 1

    def _skip(self, lexeme: str) -> Position:
        if self._lexeme != lexeme:
            raise _Unusual
        at = self._at
        self._lexeme, self._at = self._next()
        return at

    def _sentence(self) -> Sentence:
        if self._lexeme == "Forall":
            at, variables = self._skip("Forall"), self._variables()
            clause = self._clause()
            self._skip(")")
            return normalise.forall(variables, clause, at)
        clause = self._clause()
        if self._lexeme not in _ENDS:
            self._constants.read(self._lexeme)
        return clause

    def _variables(self) -> tuple[model.Var, ...]:
        variables: list[Any] = []
        while self._lexeme[:1] == "?" and ":" not in self._lexeme:
            variables.append(self._term(0))
        self._skip("(")
        if not variables:
            raise _Unusual
        return tuple(variables)

    def _clause(self) -> Sentence:
        head = self._formula(MAX_DEPTH)
        if self._lexeme != ":-":
            return head
        self._lexeme, self._at = self._next()
        return normalise.implies(head, self._formula(MAX_DEPTH), head.at)

    def _formula(self, depth: int) -> model.Formula:
        lexeme, at = self._lexeme, self._at
        if lexeme == "And" or lexeme == "Or":
            self._lexeme, self._at = self._next()
            return (model.And if lexeme == "And" else model.Or)(
                self._parts(self._formula, depth), at=at
            )
        if lexeme == "Exists" and depth:
            self._lexeme, self._at = self._next()
            variables, formula = self._variables(), self._formula(depth - 1)
            self._skip(")")
            return model.Exists(variables, formula, at=at)
        left = self._term(depth)
        if self._lexeme == "[":
            return model.Frame(left, self._slots(depth), at=at)
        if infix := _INFIXES.get(self._lexeme):
            self._lexeme, self._at = self._next()
            return infix(left, self._term(depth), at=at)
        if isinstance(left, model.ExternalExpr):
            return model.ExternalAtom(normalise.as_atom(left.content), at=at)
        if isinstance(left, model.Expr):
            return model.Atom(left.op, left.args, at=at)
        raise _Unusual

    def _slots(self, depth: int) -> tuple[tuple[model.Term, model.Term], ...]:
        slots = []
        self._lexeme, self._at = self._next()
        while self._lexeme != "]":
            key = self._term(depth)
            self._skip("->")
            slots.append((key, self._term(depth)))
        self._lexeme, self._at = self._next()
        return tuple(slots)

    def _parts(self, read: Callable[[int], Any], depth: int) -> tuple[Any, ...]:
        """Those in a pair of brackets."""
        if not depth or self._lexeme != "(":
            raise _Unusual
        parts = []
        self._lexeme, self._at = self._next()
        while self._lexeme != ")":
            parts.append(read(depth - 1))
        self._lexeme, self._at = self._next()
        return tuple(parts)

    def _term(self, depth: int) -> model.Term:
        lexeme, at = self._lexeme, self._at
        self._lexeme, self._at = self._next()
        if name := self._variable_names.get(lexeme):
            return model.Var(name, at=at)
        if lexeme[:1] == "?" and ":" not in lexeme:
            return model.Var(self._variable_names.setdefault(lexeme, lexeme[1:]), at=at)
        if lexeme == "List":
            return model.List(self._parts(self._term, depth), at=at)
        if lexeme == "External":
            self._skip("(")
            call = self._call(self._lexeme, self._skip(self._lexeme), depth)
            self._skip(")")
            return model.ExternalExpr(call, at=at)
        if self._lexeme != "(":
            lexical, symspace = self._constants[lexeme]
            return model.Const(lexical, symspace, at=at)
        if normalise.is_bare_call(call := self._call(lexeme, at, depth)):
            raise _Unusual
        return call

    def _call(self, op: str, at: Position, depth: int) -> model.Expr:
        lexical, symspace = self._constants[op]
        return model.Expr(
            model.Const(lexical, symspace, at=at), self._parts(self._term, depth), at=at
        )


class _Constants(dict[str, tuple[str, str]]):
    """By lexeme, the lexical form and the symbol space."""

    def __init__(self, base: str, prefixes: Mapping[str, str]) -> None:
        self._base, self._prefixes = base, prefixes

    def __missing__(self, lexeme: str) -> tuple[str, str]:
        found = self[lexeme] = self.read(lexeme)
        return found

    def read(self, lexeme: str) -> tuple[str, str]:
        if lexeme[:1] == '"':
            lexical, _, suffix = lexeme[1:].partition('"')
            if suffix[:1] == "^":
                return normalise.typed(lexical, self._iri(suffix[2:]), self._base)
            return (lexical + suffix, PLAIN_LITERAL) if suffix else (lexical, XS_STRING)
        if ":" in lexeme or lexeme[:1] == "<":
            return self._iri(lexeme), RIF_IRI
        if len(lexeme) > 1 and lexeme[0] == "_":
            return lexeme[1:], RIF_LOCAL
        if number := re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", lexeme):
            return lexeme, XS + ("decimal" if number[1] else "integer")
        raise _Unusual

    def _iri(self, lexeme: str) -> str:
        if lexeme[0] == "<":
            return iri.resolve(self._base, lexeme[1:-1])
        prefix, _, local = lexeme.partition(":")
        is_name = not prefix or prefix[0].isalpha()
        if not (is_name and prefix in self._prefixes and local) or ":" in local or lexeme == ":-":
            raise _Unusual
        return self._prefixes[prefix] + local
