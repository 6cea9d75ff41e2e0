"""The JSON of a document or a context, and the faults that point into it."""

import json
import re
from decimal import Decimal
from typing import Any, NoReturn

import numpy as np

from rif.errors import Fault, InputError, Position, printable, warn
from rif.input.encoding import hint_for_character
from rif.input.lexing import advance
from rif.input.source import Source

MAX_DEPTH = 256  # of objects and arrays; the algorithms recurse on them

_MOST_WARNINGS = 5
_LONGEST_SHOWN = 1000
_JSON_HINT = "JSON has double quotes, commas only between items, and no comments"
_ESCAPE = r"(?i)\\(?:ud[89ab]..\\ud[c-f]..|(?P<lone>ud[89a-f]..)|.)"


class _RepeatedKeys(dict[str, Any]):
    """An object that has a key twice. `items` gives every entry, so that none is lost."""

    def __init__(self, entries: list[tuple[str, Any]]) -> None:
        super().__init__(entries)
        self._entries = entries

    def items(self) -> Any:
        return self._entries


def load(source: Source) -> Any:
    """The source's JSON, with each number as a Decimal, which keeps all its digits."""
    text = source.verbatim()
    if _depth(source) > MAX_DEPTH:
        message = f"{source.name} nests JSON more than {MAX_DEPTH} deep"
        raise InputError(Fault("too-deep", message, hint='flatten it: refer to nodes by "@id"'))

    def refuse(cause: str, offset: int, hint: str) -> NoReturn:
        at = advance(Position(source, 1, 1), re.sub(r"\r\n?", "\n", text[:offset]))
        raise InputError(Fault("graph-syntax", f"invalid JSON-LD: {cause}", at, hint)) from None

    def refuse_number(word: str) -> NoReturn:
        tokens = re.finditer(rf'"(?:[^"\\]++|\\.)*+"|({re.escape(word)})', text)
        offset = next(token.start() for token in tokens if token[1])
        refuse(f"{word[:40]} is no number", offset, "write it as a string, with a datatype")

    def number(word: str) -> Decimal:
        try:
            return Decimal(word)
        except ArithmeticError:
            refuse_number(word)

    try:
        value = json.loads(
            text,
            object_pairs_hook=_object,
            parse_float=number,
            parse_int=Decimal,
            parse_constant=refuse_number,
        )
    except json.JSONDecodeError as error:
        if error.pos >= len(text) or error.msg.startswith("Unterminated"):
            refuse("Unexpected end of file", error.pos, "if the file is cut off, get it again")
        hint = hint_for_character(text[error.pos].strip("\r\n\t")) or _JSON_HINT
        refuse(error.msg.removesuffix(" at"), error.pos, hint)
    for escape in re.finditer(_ESCAPE, text) if re.search(r"\\u[dD]", text) else ():
        if escape["lone"]:
            refuse(f"{escape[0]} is half a surrogate pair", escape.start(), "write both halves")
    return value


def _object(entries: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(entries)
    return found if len(found) == len(entries) else _RepeatedKeys(entries)


def _depth(source: Source) -> int:
    unmarked = bytes(set(range(256)) - set(b'"{}[]'))
    marks, escape = bytearray(), b""
    for chunk in source.chunks():
        text = (escape + chunk).replace(b"\\\\", b"").replace(b'\\"', b"")
        escape = b"\\" * text.endswith(b"\\")
        marks += text.translate(None, unmarked)
    data = np.frombuffer(marks, np.uint8)
    is_quote = data == ord('"')
    braces = data[~is_quote & ~np.logical_xor.accumulate(is_quote)]
    return int(np.where(np.isin(braces, [*b"{["]), 1, -1).cumsum().max(initial=0))


def as_list(value: Any) -> list[Any]:
    """The value if it is an array, and otherwise an array of it."""
    return value if isinstance(value, list) else [value]


def place_of(source: Source, word: str) -> Position | None:
    """The first key that is this word, or else the first string."""
    quoted = json.dumps(word, ensure_ascii=False)
    return source.locate(f"{quoted}:") or source.locate(quoted)


def invalid(source: Source, word: str, cause: str) -> InputError:
    """The error for JSON that is wrong as JSON-LD, at the key or the string concerned."""
    at = place_of(source, word)
    hint = f"check each use of {word}, of which this is the first" if at else "check the @context"
    message = printable(f"invalid JSON-LD: {cause}")
    return InputError(Fault("graph-syntax", message, at or Position(source, 1, 1), printable(hint)))


class Omissions:
    """What conversion to RDF drops in silence: undefined keys and ill-formed terms (5.1, 8.1)."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._found: dict[str, tuple[str, str]] = {}

    def note(self, text: str, cause: str, hint: str) -> None:
        """Record that the statements with this key or term are left out."""
        if len(self._found) < _MOST_WARNINGS:
            self._found.setdefault(text, (cause, hint))

    def report(self) -> None:
        """Warn of the first few."""
        for text, (cause, hint) in self._found.items():
            at = place_of(self._source, text) if len(text) <= _LONGEST_SHOWN else None
            place = "" if at else f"{self._source.name}: "
            message = f"{place}statements with {text[:_LONGEST_SHOWN]!r} are left out: {cause}"
            warn(Fault("json-ld-dropped", message, at, hint))
