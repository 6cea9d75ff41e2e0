"""The presentation syntax of a node, as nested pieces that can be joined or laid out."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from rif import model
from rif.input import lexing
from rif.vocabulary import PLAIN_LITERAL, RIF_IRI, RIF_LOCAL, XS, XS_STRING, with_standard_prefixes

# Written names are those that every reader takes, which are fewer than those read here.
_LETTER = r"A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0391-\u04ff"
_TAIL = rf"(?:[{_LETTER}0-9_.\-]*[{_LETTER}0-9_])?"
NAME = rf"[{_LETTER}_]{_TAIL}"
LOCAL_PART = rf"[{_LETTER}0-9_]{_TAIL}"

_NUMERALS = {
    XS + "integer": lexing.INTEGER,
    XS + "decimal": lexing.DECIMAL,
    XS + "double": lexing.DOUBLE,
}
_ESCAPED = {character: "\\" + key for key, character in lexing.ESCAPES.items() if key != "'"}
_NOT_IN_IRIS = re.compile(r'[\s<>"\\]')


class Row(NamedTuple):
    """Pieces that follow one another on a line."""

    parts: Sequence["Piece"]
    width: int


class Block(NamedTuple):
    """Pieces between two ends: on one line with spaces between, or on lines of their own."""

    opening: str
    parts: Sequence["Piece"]
    closing: str
    width: int
    tall: bool  # never on one line


class Noted(NamedTuple):
    """A piece after its annotations."""

    notes: Sequence["Piece"]
    piece: "Piece"
    width: int


Piece: TypeAlias = str | Row | Block | Noted


def width(piece: Piece) -> int:
    """The length of the piece on one line."""
    return len(piece) if isinstance(piece, str) else piece.width


def _row(*parts: Piece) -> Row:
    return Row(parts, sum(map(width, parts)))


def _block(opening: str, parts: Sequence[Piece], closing: str, *, tall: bool = False) -> Block:
    inner = sum(map(width, parts)) + max(len(parts) - 1, 0)
    return Block(opening, parts, closing, len(opening) + inner + len(closing), tall)


def joined(piece: Piece) -> str:
    """The piece on one line."""
    out: list[str] = []
    stack = [piece]
    while stack:
        match stack.pop():
            case str() as text:
                out.append(text)
            case Row(parts):
                stack.extend(reversed(parts))
            case Block(opening, parts, closing):
                out.append(opening)
                stack.append(closing)
                stack.extend(_spaced(parts)[::-1])
            case Noted(notes, inner):
                stack.extend(_spaced([*notes, inner])[::-1])
    return "".join(out)


def _spaced(parts: Sequence[Piece]) -> list[Piece]:
    return [piece for part in parts for piece in (" ", part)][1:]


def show(node: model.Node, prefixes: Mapping[str, str] = {}) -> str:
    """The node on one line, with prefixed names and without annotations, for a message."""
    return joined(Printer(with_standard_prefixes(prefixes), annotations=False).piece(node))


def quoted(text: str) -> str:
    """The text as a string literal, in double quotes and with escapes."""
    if text.isprintable():
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return '"' + "".join(_ESCAPED.get(c) or _visible(c) for c in text) + '"'


def bracketed(iri: str) -> str:
    """The IRI in angle brackets, with escapes for the characters that cannot stand there."""
    text = _NOT_IN_IRIS.sub(lambda found: _code_point(found.group()), iri)
    return f"<{text if text.isprintable() else ''.join(map(_visible, text))}>"


def _visible(character: str) -> str:
    return character if character.isprintable() else _code_point(character)


def _code_point(character: str) -> str:
    code = ord(character)
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"


def _name(name: str) -> str:
    return name if re.fullmatch(NAME, name) else quoted(name)


def leftmost(node: model.Node) -> model.Node | None:
    """The largest part whose text begins where the node's does."""
    match node:
        case (
            model.Implies(part)
            | model.Equal(part)
            | model.Member(part)
            | model.Subclass(part)
            | model.Frame(part)
        ):
            return part
        case model.Atom(op) | model.Expr(op):
            return op
    return None


class Printer:
    """A converter from nodes to pieces of text, which abbreviates IRIs by the given prefixes.

    Of two prefixes for one namespace it takes the first. `used` collects those that it has taken.
    """

    def __init__(self, prefixes: Mapping[str, str], *, annotations: bool = True) -> None:
        self._annotations = annotations
        self._prefixes = {namespace: name for name, namespace in reversed([*prefixes.items()])}
        self._spelt: dict[str, str] = {}
        self.used: set[str] = set()

    def piece(self, node: model.Node) -> Piece:
        """The node's text, after its annotations."""
        notes = self.notes(node)
        bare = self.bare(node)
        if not notes:
            return bare
        return Noted(notes, bare, sum(map(width, notes)) + len(notes) + width(bare))

    def notes(self, node: model.Node) -> list[Piece]:
        """The annotations before a node: its own, then those of its leftmost parts.

        An empty one keeps the place of a larger construct that has none.
        """
        found: list[model.Annotation | None] = []
        part: model.Node | None = node if self._annotations else None
        while part is not None:
            found.append(part.annotation)
            part = leftmost(part)
        while found and found[-1] is None:
            found.pop()
        return [*map(self._annotation, found)]

    def bare(self, node: model.Node) -> Piece:
        """The node without the annotations that stand before it."""
        piece = self.piece
        match node:
            case model.Const(lexical, symspace):
                return self._constant(lexical, symspace)
            case model.Var(name):
                return "?" + _name(name)
            case model.Atom(op, args, names) | model.Expr(op, args, names):
                parts = [*map(piece, args)]
                if names:
                    parts = [_row(_name(n), " -> ", p) for n, p in zip(names, parts, strict=True)]
                return _block(self._constant(op.lexical, op.symspace) + "(", parts, ")")
            case model.Frame(owner, slots):
                parts = [_row(piece(key), " -> ", piece(value)) for key, value in slots]
                return _row(self.bare(owner), _block("[", parts, "]"))
            case model.ExternalAtom(content) | model.ExternalExpr(content):
                return _row("External(", piece(content), ")")
            case model.List(items, rest):
                parts = [*map(piece, items)]
                return _block("List(", [*parts, _row("| ", piece(rest))] if rest else parts, ")")
            case model.Equal(left, right):
                return _row(self.bare(left), " = ", piece(right))
            case model.Member(left, right):
                return _row(self.bare(left), " # ", piece(right))
            case model.Subclass(left, right):
                return _row(self.bare(left), " ## ", piece(right))
            case model.And(formulas) | model.Or(formulas):
                return _block(f"{type(node).__name__}(", [*map(piece, formulas)], ")")
            case model.Exists(variables, inner) | model.Forall(variables, inner):
                declared = _block(f"{type(node).__name__} ", [*map(piece, variables)], "")
                return _row(declared, _block(" (", [piece(inner)], ")"))
            case model.Implies(head, body):
                if isinstance(body, model.And | model.Or | model.Exists):
                    return _row(self.bare(head), " :- ", piece(body))
                return _row(self.bare(head), _block(" :- ", [piece(body)], ""))
            case model.Group(sentences):
                return _block("Group(", [*map(piece, sentences)], ")", tall=True)
            case model.Import(location, profile):
                iris = [location] if profile is None else [location, profile]
                return _block("Import(", [*map(bracketed, iris)], ")")
        assert isinstance(node, model.Document)
        members = [*node.imports, node.group] if node.group else node.imports
        return _block("Document(", [*map(piece, members)], ")", tall=True)

    def _annotation(self, annotation: model.Annotation | None) -> Piece:
        nodes = [annotation.id, annotation.meta] if annotation else []
        parts = _spaced([*map(self.piece, filter(None, nodes))])
        return _row("(* ", *parts, " *)") if parts else "(* *)"

    def _constant(self, lexical: str, symspace: str) -> str:
        if symspace == RIF_IRI:
            return self._iri(lexical)
        if symspace == XS_STRING:
            return quoted(lexical)
        if symspace in _NUMERALS and re.fullmatch(_NUMERALS[symspace], lexical):
            return lexical
        if symspace == RIF_LOCAL and re.fullmatch(NAME, lexical):
            return "_" + lexical
        if symspace == PLAIN_LITERAL:
            text, at_sign, tag = lexical.rpartition("@")
            if at_sign and re.fullmatch(lexing.LANGUAGE_TAG, tag):
                return f"{quoted(text)}@{tag}"
        return f"{quoted(lexical)}^^{self._iri(symspace)}"

    def _iri(self, iri: str) -> str:
        if iri not in self._spelt:
            self._spelt[iri] = self.prefixed(iri) or bracketed(iri)
        return self._spelt[iri]

    def prefixed(self, iri: str) -> str | None:
        """The IRI as a prefixed name, by the longest namespace that fits, or None."""
        for length in self._lengths:
            name = self._prefixes.get(iri[:length])
            if name is not None and re.fullmatch(LOCAL_PART, iri[length:]):
                self.used.add(name)
                return f"{name}:{iri[length:]}"
        return None

    @cached_property
    def _lengths(self) -> list[int]:
        return sorted(set(map(len, self._prefixes)), reverse=True)
