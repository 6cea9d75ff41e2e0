"""On the executors: batches of lines become rows of keys, by the readers of the local engine."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as arrow

from combination.spark.batches import batch_of, columns
from combination.spark.keys import OPAQUE, key_of
from combination.spark.patterns import FRAME, Fact, facts_about, note
from embedding.languages.reading import SWRL_SIGNS
from embedding.rdf import TripleTable, read_graph
from embedding.rdf.read.oxigraph import are_iris
from embedding.rdf.write.order import token
from embedding.reasoning.decoding import LITERAL_KINDS
from embedding.regimes.d_star import literal_types
from embedding.regimes.semantics import CONTAINER_PREFIX, Semantics, meaning
from embedding.translate import SHARED_SCOPE
from rif.errors import Fault, InputError, Position
from rif.input.source import Format, Source
from rif.terms import Blank, Constant, Iri, literal
from rif.vocabulary import RIF, XS_STRING

WIDTH = 4
# A given triple is a FRAME, unless it has a literal whose lexical form is not canonical.
RESPELT, WRITTEN = "respelt", "written"  # then it is one of each: as keys, and as it was spelt
LEXICAL_FORM = "lexical-form"  # of such a literal: its key, its token, and a text to sort by
IMPLIED = "implied"  # a frame that the regime adds
BAD_LINE, RULES = "line", "rules"  # the kinds of notes

_RULE_SIGNS = (*SWRL_SIGNS, RIF + "Document")


def parse_batches(
    semantics: Semantics, blank_prefix: str, is_text: bool, batches: Iterator[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    """Parse batches of lines into rows of keys.

    A row is a file, the offset of a block of it, and a line. The first fault ends the task.

    Unless the lines are those of a text, each must be one triple.
    """
    seen = Counter[tuple[str, int]]()
    for file, offset, lines in _blocks(batches):
        try:
            table = _table(lines, is_text)
        except InputError as error:
            fault = error.faults[0]
            index, column = (fault.at.line - 2, fault.at.column) if fault.at else (0, 1)
            text = lines[min(index, len(lines) - 1)].as_py().decode(errors="replace")
            at = file, offset, seen[file, offset] + index, column, text
            yield batch_of([note(BAD_LINE, *at, fault.code, fault.message, fault.hint)], WIDTH)
            return
        seen[file, offset] += len(lines)
        if any(sign in table.iris for sign in _RULE_SIGNS):
            yield batch_of([note(RULES, file)], WIDTH)
            return
        labels = [blank_prefix + label for label in table.blanks]
        yield from rows_of(replace(table, blanks=labels, source=None), SHARED_SCOPE, semantics)


def rows_of(table: TripleTable, scope: int, semantics: Semantics) -> Iterator[pa.RecordBatch]:
    """The rows for a graph's triples, its lexical forms and the facts that its terms imply."""
    keys, written, notes = _terms(table, scope, semantics)
    is_respelt = arrow.not_equal(keys, written).to_numpy(zero_copy_only=False)
    respelt = is_respelt[table.triples].any(axis=0)
    yield _triples(FRAME, keys, table.triples[:, ~respelt])
    yield _triples(RESPELT, keys, table.triples[:, respelt])
    yield _triples(WRITTEN, written, table.triples[:, respelt])
    yield batch_of(notes, WIDTH)
    if semantics.profile.types_literals:
        types = literal_types(table, semantics)
        yield _triples(IMPLIED, _terms(types, scope, semantics)[0], types.triples)


def _terms(
    table: TripleTable, scope: int, semantics: Semantics
) -> tuple[pa.Array, pa.Array, list[Fact]]:
    """The terms as keys, the same in their given lexical forms, and the rows about each."""
    iris = list(table.iris)
    keys = [f"<{iri}>" for iri in iris] if are_iris(iris) else [key_of(Iri(iri)) for iri in iris]
    keys += (key_of(Blank(scope, label)) for label in table.blanks)
    strings = [literal(text, XS_STRING, ()) for text in table.strings]
    keys += map(key_of, strings)
    written = list(keys)
    special: list[Constant] = [Iri(iri) for iri in iris if iri.startswith(CONTAINER_PREFIX)]
    special += (term for term in strings if not isinstance(term, str))
    rows: list[Fact] = []
    for given in table.literals:
        special.append(term := meaning(given, table, semantics))
        keys.append(key := key_of(term))
        is_respelt = isinstance(term, LITERAL_KINDS) and token(given) != key.removeprefix(OPAQUE)
        written.append(token(given) if is_respelt else key)
        if is_respelt:
            rows.append((LEXICAL_FORM, key, written[-1], "\0".join(given)))
    rows += (fact for term in special for fact in facts_about(term, semantics))
    return pa.array(keys, pa.string()), pa.array(written, pa.string()), rows


def _triples(tag: str, terms: pa.Array, triples: np.typing.NDArray[np.int32]) -> pa.RecordBatch:
    subjects, properties, objects = map(terms.take, triples)
    tags = pa.repeat(tag, len(objects))
    return pa.record_batch([tags, properties, subjects, objects], columns(WIDTH))


def _blocks(batches: Iterator[pa.RecordBatch]) -> Iterator[tuple[str, int, pa.Array]]:
    for batch in batches:
        files, offsets, lines = batch.columns
        numbers = files.dictionary_encode().indices.to_numpy()
        changes = (np.diff(numbers, prepend=-1) != 0) | (np.diff(offsets, prepend=-1) != 0)
        cuts = [*np.flatnonzero(changes).tolist(), len(lines)]
        for start, end in pairwise(cuts):
            yield files[start].as_py(), offsets[start].as_py(), lines[start:end]


def _table(lines: pa.Array, is_text: bool) -> TripleTable:
    """A fault is one line too far down, since a comment keeps the first from being sniffed."""
    data = b"\n".join([b"#", *lines.to_pylist(), b""])
    source = Source.from_bytes(data, "the data", format=Format.N_TRIPLES)
    if not is_text:
        index = arrow.index(arrow.match_substring_regex(lines, r"^\s*#|[\r\n]"), True).as_py()
        if index >= 0:
            message, hint = "the row is not three terms", r"write a line break in a literal as \n"
            raise InputError(Fault("graph-syntax", message, Position(source, index + 2, 1), hint))
        return read_graph(source)
    try:
        return read_graph(source)
    except InputError as error:
        try:
            return read_graph(Source.from_bytes(data, source.name, format=Format.N_QUADS))
        except InputError as wider:
            raise max(
                error, wider, key=lambda e: at[1:] if (at := e.faults[0].at) else ()
            ) from None
