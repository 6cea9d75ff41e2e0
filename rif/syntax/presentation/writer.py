"""The writer of the presentation syntax: chooses the prefixes, and lays the text out."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from rif.model import Document, Formula
from rif.syntax.presentation.printer import (
    LOCAL_PART,
    NAME,
    Block,
    Noted,
    Piece,
    Printer,
    Row,
    bracketed,
    joined,
    width,
)
from rif.syntax.writable import checked_nodes, iris
from rif.vocabulary import with_standard_prefixes

WIDTH = 100
_STEP = 2
_MOST_INDENT = 60

_CUSTOMARY = {
    "http://example.org/": "ex",
    "http://example.com/": "ex",
    "http://purl.org/dc/elements/1.1/": "dc",
    "http://purl.org/dc/terms/": "dcterms",
    "http://www.w3.org/2004/02/skos/core#": "skos",
}
_UNTELLING = {"www", "org", "com", "net", "edu", "ns", "owl", "rdf", "ttl", "rif", "rifps", "xml"}


def write_ps(tree: Document | Formula, offered: Mapping[str, str]) -> str:
    """The tree in the presentation syntax, declaring the prefixes that it uses."""
    prefixes = choose_prefixes(
        Counter(iri for n in checked_nodes(tree) for iri in iris(n)), offered
    )
    printer = Printer(prefixes)
    notes, bare = printer.notes(tree), printer.bare(tree)
    directives = [f"Prefix({name} {bracketed(prefixes[name])})" for name in sorted(printer.used)]
    if isinstance(tree, Document):
        assert isinstance(bare, Block)
        base = [] if tree.base is None else [f"Base({bracketed(tree.base)})"]
        bare, directives = bare._replace(parts=[*base, *directives, *bare.parts]), []
    page = _Page()
    page.add(Noted(notes, bare, WIDTH + 1) if notes else bare)
    return "\n".join([*directives, "", page.text()] if directives else [page.text()]) + "\n"


def choose_prefixes(uses: Mapping[str, int], offered: Mapping[str, str]) -> dict[str, str]:
    """The prefixes to write with: offered, standard, and new ones for namespaces that recur."""
    prefixes = {name: namespace for name, namespace in offered.items() if re.fullmatch(NAME, name)}
    prefixes = with_standard_prefixes(prefixes)
    printer = Printer(prefixes)
    namespaces: Counter[str] = Counter()
    for iri, times in uses.items():
        cut = max(map(iri.rfind, "#/:")) + 1
        if re.fullmatch(LOCAL_PART, iri[cut:]) and iri[cut - 2 : cut] != "//":
            namespaces[iri[:cut]] += 0 if printer.prefixed(iri) else times
    numbers: dict[str, Iterator[int]] = {}
    for namespace, times in namespaces.most_common():
        if times > 1:
            name = stem = _CUSTOMARY.get(namespace) or _telling_word(namespace)
            while name in prefixes:
                name = f"{stem}{next(numbers.setdefault(stem, count(2)))}"
            prefixes[name] = namespace
    return prefixes


def _telling_word(namespace: str) -> str:
    words = re.findall(r"[a-z]{2,}", namespace.partition(":")[2].lower())
    return next((word[:12] for word in reversed(words) if word not in _UNTELLING), "ns")


class _Task(NamedTuple):
    piece: Piece
    indent: int
    trail: int  # the width of what must follow on the same line


class _Page:
    """Puts a piece on one line if it fits, and else breaks its outermost blocks first."""

    def __init__(self) -> None:
        self._out: list[str] = []
        self._column = 0

    def text(self) -> str:
        return "".join(self._out)

    def add(self, root: Piece) -> None:
        stack = [_Task(root, 0, 0)]
        while stack:
            piece, indent, trail = stack.pop()
            if isinstance(piece, str):
                self._write(piece)
            elif self._column + piece.width + trail <= WIDTH and not _is_tall(piece):
                self._write(joined(piece))
            elif isinstance(piece, Row):
                for part in reversed(piece.parts):
                    stack.append(_Task(part, indent, trail))
                    trail = _lead(part, trail)
            elif isinstance(piece, Noted):
                stack.append(_Task(piece.piece, indent, trail))
                for note in reversed(piece.notes):
                    stack += _Task(_newline(indent), 0, 0), _Task(note, indent, 0)
            else:
                stack += reversed([*self._broken(piece, indent, trail)])

    def _write(self, text: str) -> None:
        self._out.append(text)
        _, newline, last = text.rpartition("\n")
        self._column = len(last) + (0 if newline else self._column)

    def _broken(self, block: Block, indent: int, trail: int) -> Iterator[_Task]:
        if not block.parts:
            yield _Task(block.opening + block.closing, 0, 0)
            return
        inner = min(indent + _STEP, _MOST_INDENT)
        words = [part for part in block.parts if isinstance(part, str)]
        if len(words) == len(block.parts) and not block.tall:
            first = _newline(inner) if block.closing else " "
            column = inner if block.closing else self._column + len(block.opening)
            yield _Task(block.opening.rstrip() + first + _filled(words, column, inner), 0, 0)
        else:
            yield _Task(block.opening.rstrip(), 0, 0)
            was_long = False
            for index, part in enumerate(block.parts):
                if block.tall and isinstance(part, Noted):  # a rule's annotation gets its own line
                    part = part._replace(width=WIDTH + 1)
                is_long = not isinstance(part, str) and (
                    _is_tall(part) or inner + part.width > WIDTH
                )
                gap = "\n" if block.tall and index and (was_long or is_long) else ""
                yield _Task(gap + _newline(inner), 0, 0)
                yield _Task(part, inner, 0 if block.closing else trail)
                was_long = is_long
        if block.closing:
            yield _Task(_newline(indent) + block.closing, 0, 0)


def _newline(indent: int) -> str:
    return "\n" + " " * indent


def _is_tall(piece: Piece) -> bool:
    return isinstance(piece, Block) and piece.tall


def _lead(piece: Piece, trail: int) -> int:
    """The width from the piece's start to the first place where the line can break."""
    total, stack = 0, [piece]
    while stack:
        part = stack.pop()
        if isinstance(part, Row):
            stack += reversed(part.parts)
        elif isinstance(part, Block) and part.parts:
            return total + len(part.opening)
        elif isinstance(part, Noted):
            stack.append(part.notes[0])
        else:
            total += width(part)
    return total + trail


def _filled(words: Sequence[str], column: int, indent: int) -> str:
    out = [words[0]]
    column += len(words[0])
    for word in words[1:]:
        if column + 1 + len(word) > WIDTH - len(" ("):
            out.append(_newline(indent) + word)
            column = indent + len(word)
        else:
            out.append(" " + word)
            column += 1 + len(word)
    return "".join(out)
