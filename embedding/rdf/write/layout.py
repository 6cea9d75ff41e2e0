"""Turns sorted triples into bytes, by joining pieces of text that were made once for a term."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from embedding.rdf.table import Term
from embedding.rdf.write.order import SortedGraph

_ROWS_AT_A_TIME = 1 << 14
_BYTES_AT_A_TIME = 1 << 22


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The text of a document that groups triples by subject, and then by property.

    The parts of one group have `between_...` between them; the functions spell a term's part.
    """

    open_subject: Callable[[Term], str]
    open_property: Callable[[Term], str]
    object: Callable[[Term], str]
    between_objects: Callable[[Term], str]  # of the property
    close_property: Callable[[Term], str]
    between_properties: str = ""
    close_subject: str
    between_subjects: str = ""


class Pieces:
    """Encoded texts by number, to be strung together with no new object for each use."""

    def __init__(self, texts: Sequence[bytes] = ()) -> None:
        self._texts = [b"", *texts]  # number 0 writes nothing

    def add(self, texts: Sequence[str]) -> int:
        """Add texts, and give the number of the first. The others follow it."""
        self._texts.extend(map(str.encode, texts))
        return len(self._texts) - len(texts)

    def spell(
        self, terms: list[Term], column: NDArray[np.int32], text: Callable[[Term], str]
    ) -> NDArray[np.int32]:
        """Add the text of each term in a column, and give the texts' numbers by term."""
        present = np.flatnonzero(np.bincount(column))
        first = self.add([text(terms[number]) for number in present.tolist()])
        numbers = np.zeros(len(terms), np.int32)
        numbers[present] = np.arange(first, first + len(present))
        return numbers

    def join(
        self, rows: int, columns: Callable[[slice], Sequence[NDArray[np.integer]]]
    ) -> Iterator[bytes]:
        """The rows in bounded chunks. `columns` gives the numbers of the pieces of some rows."""
        texts = np.array(self._texts, object)
        lengths = np.fromiter(map(len, self._texts), np.int64, len(texts))
        for start in range(0, rows, _ROWS_AT_A_TIME):
            numbers = np.stack(columns(slice(start, start + _ROWS_AT_A_TIME)), axis=1).ravel()
            numbers = numbers[numbers != 0]
            cuts = np.flatnonzero(np.diff(lengths[numbers].cumsum() // _BYTES_AT_A_TIME))
            for part in np.split(numbers, cuts + 1):
                yield b"".join(texts[part].tolist())


def lines(graph: SortedGraph) -> Iterator[bytes]:
    """The graph as N-Triples, in chunks."""
    pieces = Pieces(graph.tokens)
    end = pieces.add([".\n"])

    def columns(rows: slice) -> list[NDArray[np.int32]]:
        numbers = graph.triples[:, rows] + 1
        return [*numbers, np.full_like(numbers[0], end)]

    return pieces.join(graph.triples.shape[1], columns)


def groups(graph: SortedGraph, layout: Layout) -> Iterator[bytes]:
    """The graph in a layout, in chunks. All texts are made by this call, so no chunk can fail."""
    subjects, properties, objects = graph.triples
    pieces = Pieces()
    open_subject = pieces.spell(graph.terms, subjects, layout.open_subject)
    open_property = pieces.spell(graph.terms, properties, layout.open_property)
    object_text = pieces.spell(graph.terms, objects, layout.object)
    between_objects = pieces.spell(graph.terms, properties, layout.between_objects)
    close_property = pieces.spell(graph.terms, properties, layout.close_property)
    between_properties = pieces.add([layout.between_properties])
    between_subjects = pieces.add([layout.close_subject + layout.between_subjects])
    close_subject = pieces.add([layout.close_subject])

    # These say whether a row begins a group; the row after the last one does.
    new_subject = np.diff(subjects, prepend=-1, append=-1) != 0
    new_property = new_subject | (np.diff(properties, prepend=-1, append=-1) != 0)
    after = np.where(new_subject[1:], np.int32(between_subjects), np.int32(between_properties))
    after[-1:] = close_subject

    def columns(rows: slice) -> list[NDArray[np.int32]]:
        s, p, o = graph.triples[:, rows]
        ends = new_property[1:][rows]
        return [
            open_subject[s] * new_subject[:-1][rows],
            open_property[p] * new_property[:-1][rows],
            object_text[o],
            np.where(ends, close_property[p], between_objects[p]),
            after[rows] * ends,
        ]

    return pieces.join(len(subjects), columns)
