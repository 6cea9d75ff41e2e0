"""Reads N-Triples, N-Quads, Turtle and TriG, which a file's opening need not tell apart."""

import io
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from embedding.rdf.read.dot_segments import DotSegments
from embedding.rdf.read.errors import diagnose
from embedding.rdf.read.oxigraph import (
    PARSE_ERRORS,
    Watch,
    canonical_lines,
    parse,
    read_exactly,
    stream,
    with_stable_labels,
)
from embedding.rdf.table import TripleTable
from rif.errors import Fault, InputError, Position, warn
from rif.input.formats import Format, format_named_by
from rif.input.sniffing import find_n3, is_quad
from rif.input.source import Source

LARGE = 1 << 18  # bytes; a smaller file is read sooner by the exact parser

_BYTES_IN_A_BLOCK = 1 << 22
_TRIPLES_IN_A_BLOCK = 1 << 13


def read_turtle_family(source: Source, generalized: bool) -> TripleTable:
    """The graph of a document, by its detected format or a wider one that a fault suggests.

    If all fail, the one that read furthest is taken for what the author meant.
    """
    faults: list[Fault] = []
    format: Format | None = source.format
    while format:
        try:
            table = _read(source, format)
        except PARSE_ERRORS as error:
            if not faults:
                refuse_n3(source)  # before TriG is tried, which reads some rules as graphs
            faults.append(diagnose(error, source, format))
            format = None if source.given_format else _wider(format, faults[-1])
            continue
        if faults and format is Format.TURTLE and format_named_by(source.name) is Format.N_TRIPLES:
            warn(replace(faults[0], message=f"{faults[0].message}; read as Turtle", hint=None))
        return table
    if generalized and source.given_format in (None, Format.N_TRIPLES):
        from embedding.rdf.read.generalized import read_generalized

        try:
            return read_generalized(source)
        except InputError as error:
            faults += error.faults
    raise InputError(max(faults, key=lambda fault: fault.at[1:] if fault.at else ()))


def refuse_n3(source: Source) -> None:
    """Raise InputError if there is a rule or a keyword of N3 anywhere in the source."""
    text = io.TextIOWrapper(stream(source), "utf-8")
    blocks = iter(lambda: "".join(text.readlines(LARGE)), "")
    if at := find_n3(blocks, Position(source, 1, 1)):
        message = f"{source.name} is N3, not a graph"
        hint = "give N3 rules as a premise; only triples can stand here"
        raise InputError(Fault("not-a-graph", message, at, hint))


def _wider(format: Format, fault: Fault) -> Format | None:
    if fault.at is None:
        return None
    line = fault.at.source.line(fault.at.line)
    if format is Format.N_TRIPLES and is_quad(line):
        return Format.N_QUADS
    if format is Format.N_TRIPLES and "Unexpected end" not in fault.message:
        return Format.TURTLE
    if format is Format.TURTLE and ("{" in line or "GRAPH" in line.upper()):
        return Format.TRIG
    return None


def _read(source: Source, format: Format) -> TripleTable:
    if format in (Format.N_TRIPLES, Format.N_QUADS):  # which have no relative IRIs
        return _parse(source, format)
    dots = DotSegments(source)
    table = _parse(source, format, dots.watch)
    return _parse(resolved, format) if (resolved := dots.resolved()) else table


def _parse(source: Source, format: Format, watch: Watch = iter) -> TripleTable:
    if _is_large(source):
        with suppress(*PARSE_ERRORS):  # the exact parser has the last word, and knows the position
            return _read_large(source, format, watch)
    return read_exactly(source, format, watch)


def _is_large(source: Source) -> bool:
    return any(islice(source.chunks(LARGE), 1, 2))


def _read_large(source: Source, format: Format, watch: Watch) -> TripleTable:
    from embedding.rdf.read.ntriples import read_columns

    if format is Format.N_TRIPLES:
        return read_columns(source.chunks(_BYTES_IN_A_BLOCK))
    quads = parse(source, format, watch)

    def blocks() -> Iterator[bytes]:
        while block := canonical_lines(islice(quads, _TRIPLES_IN_A_BLOCK)):
            yield block

    table = read_columns(blocks())
    return replace(with_stable_labels(table, format), prefixes=quads.prefixes)
