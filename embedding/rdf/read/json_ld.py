"""The JSON-LD reader. It inlines named contexts, and reports what the specification drops."""

import json
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from embedding.rdf.read.errors import IRI_HINT, LANGUAGE_HINT, cause_of, diagnose
from embedding.rdf.read.oxigraph import (
    PARSE_ERRORS,
    Rdf12Error,
    iri_defect,
    label_defect,
    literal_defect,
    read_exactly,
)
from embedding.rdf.table import TripleTable
from rif.errors import Fault, InputError, Position, warn
from rif.input.formats import Format
from rif.input.iri import is_absolute, resolve
from rif.input.lexing import advance
from rif.input.source import Source

MAX_CONTEXTS = 100  # that one reference brings in, however often each
MAX_DEPTH = 256  # of objects and arrays; the parser recurses on them, and overflows its stack

_MOST_WARNINGS = 5
_REMOTE_CONTEXT = (
    r'"@(?:context|import)"\s*:\s*'
    r'(?:\[\s*(?:(?:null|\{(?:[^{}]|\{[^{}]*\})*+\})\s*,\s*)*)?"([^"]*)"'  # alone, or in a list
)

# Finds the context at an IRI for the document that names it, or raises InputError.
Contexts: TypeAlias = Callable[[str, Source], Source]


def read_json_ld(source: Source, contexts: Contexts | None) -> TripleTable:
    """The graph of a JSON-LD document, with a warning for what it drops.

    Conversion to RDF silently drops ill-formed terms and undefined keys (JSON-LD 1.1 API, sections
    5.1.2 and 8.1.2). A lenient reading keeps them, so it shows whether there are any.
    """
    whole = source
    try:
        try:
            table = _read_leniently(source)
        except SyntaxError as error:
            if contexts is None or "remote context" not in error.msg:
                raise
            table = _read_leniently(whole := _with_contexts(source, contexts))
        if dropped := list(islice(_dropped(table, source), _MOST_WARNINGS)):
            table = read_exactly(whole, Format.JSON_LD)
    except PARSE_ERRORS as error:
        raise InputError(_fault(error, source)) from None
    for fault in dropped:
        warn(fault)
    return table


def _read_leniently(source: Source) -> TripleTable:
    if _depth(source) > MAX_DEPTH:
        message = f"{source.name} nests JSON more than {MAX_DEPTH} deep"
        raise InputError(Fault("too-deep", message, hint='flatten it: refer to nodes by "@id"'))
    return read_exactly(source, Format.JSON_LD, lenient=True)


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


def _dropped(table: TripleTable, source: Source) -> Iterator[Fault]:
    def fault(text: str, cause: str, hint: str) -> Fault:
        at = source.locate(f'"{text}"')
        place = "" if at else f"{source.name}: "
        message = f"{place}statements with {text!r} are left out: {cause}"
        return Fault("json-ld-dropped", message, at, hint)

    for iri in table.iris:
        if not is_absolute(iri):
            yield fault(iri, "it expands to no IRI", "define the key in @context, or set @vocab")
        elif cause := iri_defect(iri):
            yield fault(iri, cause, IRI_HINT)
    for datatype, language in dict.fromkeys(literal[1:] for literal in table.literals):
        if cause := literal_defect(datatype, language):
            yield fault(language or datatype, cause, LANGUAGE_HINT if language else IRI_HINT)
    for label in table.blanks:
        if cause := label_defect(label):
            yield fault(f"_:{label}", cause, "use letters and digits in a blank node's label")


def _fault(error: SyntaxError | MemoryError, source: Source) -> Fault:
    """The fault for an error of the parser, which has a position only if the JSON is invalid."""
    if isinstance(error, MemoryError | Rdf12Error) or error.lineno:
        return diagnose(error, source, Format.JSON_LD)
    cause, start = cause_of(error), Position(source, 1, 1)
    if "remote context" in cause:
        hint = 'put the context itself in the file, as the value of "@context"'
        if found := re.search(_REMOTE_CONTEXT, source.text):
            at = advance(start, source.text[: found.start(1) - 1])
            return Fault("remote-context", f"the context {found[1]!r} is not loaded here", at, hint)
        return Fault("remote-context", "a context is not loaded here", start, hint)
    for word in re.findall(r"@\w+", cause):
        if place := source.locate(f'"{word}"'):
            hint = f"check each use of {word}, of which this is the first"
            return Fault("graph-syntax", f"invalid JSON-LD: {cause}", place, hint)
    return Fault("graph-syntax", f"invalid JSON-LD: {cause}", start, "check the @context")


def _with_contexts(source: Source, find: Contexts) -> Source:
    """The same document, with no reference to a context."""
    try:
        text = json.dumps(_Inliner(find).document(_load(source), source), ensure_ascii=False)
    except RecursionError:
        message = f"{source.name} nests too deeply, with its contexts"
        raise InputError(Fault("too-deep", message, hint="flatten it")) from None
    return Source.from_text(text, source.name, source.base, Format.JSON_LD)


def _load(source: Source) -> Any:
    try:
        return json.loads(source.text)
    except ValueError as error:
        at = Position(source, getattr(error, "lineno", 1), getattr(error, "colno", 1))
        message = f"invalid JSON: {getattr(error, 'msg', error)}"
        raise InputError(Fault("graph-syntax", message, at)) from None


class _Inliner:
    def __init__(self, find: Contexts) -> None:
        self._find = find
        self._done: dict[str, tuple[list[Any], int]] = {}  # with how many contexts each holds
        self._open: list[str] = []
        self._brought = 0

    def document(self, value: Any, source: Source) -> Any:
        """Changes the value in place. What "@value" holds is data."""
        waiting = [value]
        while waiting:
            if isinstance(part := waiting.pop(), list):
                waiting += part
            elif isinstance(part, dict):
                waiting += (
                    inner for key, inner in part.items() if key not in ("@context", "@value")
                )
                if "@context" in part:
                    part["@context"] = self._context(part["@context"], source)
        return value

    def _context(self, given: Any, source: Source) -> list[Any]:
        parts: list[Any] = []
        for part in given if isinstance(given, list) else [given]:
            if isinstance(part, str):
                parts += self._remote(part, source)
                continue
            part = self.document(part, source)
            if isinstance(part, dict) and isinstance(reference := part.get("@import"), str):
                imported = self._remote(reference, source)
                if len(imported) != 1 or not isinstance(imported[0], dict):
                    raise _invalid(reference, source, "must be one object to be imported")
                del part["@import"]
                part = imported[0] | part
            parts.append(part)
        return parts

    def _remote(self, reference: str, source: Source) -> list[Any]:
        location = resolve(source.base, reference)
        if location in self._open:
            raise _invalid(reference, source, "includes itself")
        before = self._brought = self._brought if self._open else 0
        self._brought += self._done[location][1] if location in self._done else 1
        if self._brought > MAX_CONTEXTS:
            raise _invalid(reference, source, f"is past the limit of {MAX_CONTEXTS} in one another")
        if location not in self._done:
            self._open.append(location)
            parts = self._read(location, reference, source)
            self._done[self._open.pop()] = parts, self._brought - before
        return self._done[location][0]

    def _read(self, location: str, reference: str, source: Source) -> list[Any]:
        try:
            found = self._find(location, source)
        except InputError as error:
            message, hint = error.faults[0].message, error.faults[0].hint
            at = source.locate(f'"{reference}"')
            raise InputError(Fault("remote-context", message, at, hint)) from None
        loaded = _load(found)
        if not isinstance(loaded, dict) or "@context" not in loaded:
            raise _invalid(reference, source, 'is no object with the key "@context"')
        parts = self._context(loaded["@context"], found)
        return [  # the base of a remote context does not count
            {key: part[key] for key in part if key != "@base"} if isinstance(part, dict) else part
            for part in parts
        ]


def _invalid(reference: str, source: Source, complaint: str) -> InputError:
    message = f"the context {reference!r} {complaint}"
    hint = 'put the context itself in the file, as the value of "@context"'
    return InputError(Fault("remote-context", message, source.locate(f'"{reference}"'), hint))
