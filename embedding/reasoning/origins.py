"""Which graph each given triple of a proof comes from."""

from collections.abc import Sequence

from embedding.reasoning.loading import GivenGraph
from rif.engine.rows import Row
from rif.lowering.program import Fixed, Predicate
from rif.reasoning.frames import FrameSet
from rif.reasoning.terms.dictionary import Dictionary
from rif.terms import Iri, Symbol


class Origins:
    """A function from a fact to the name of its graph. `together` has the triples of all."""

    def __init__(
        self, graphs: Sequence[GivenGraph], together: FrameSet, dictionary: Dictionary
    ) -> None:
        self._graphs, self._together, self._dictionary = graphs, together, dictionary
        self._frames: dict[int, FrameSet] = {}

    def __call__(self, predicate: Predicate, row: Row) -> str | None:
        if predicate is not Fixed.FRAME:
            return None
        row = tuple(map(self._as_written, row))
        if row not in self._together:
            return None
        number = next(n for n in range(len(self._graphs)) if self._is_in(n, row))
        source = self._graphs[number].table.source
        return source.name if source else f"graph {number + 1}"

    def _as_written(self, term: int) -> int:
        """A graph has the IRI where OWL DL sees a class or property of that name."""
        dictionary = self._dictionary
        if term < len(dictionary) and isinstance(symbol := dictionary[term], Symbol):
            return term if (found := dictionary.get(Iri(symbol.iri))) is None else found
        return term

    def _is_in(self, number: int, row: Row) -> bool:
        if number == len(self._graphs) - 1:
            return True
        if number not in self._frames:
            self._frames[number] = FrameSet(self._graphs[number].slices())
        return row in self._frames[number]
