"""What the tracing of forms needs to know of the premises."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from rif import model
from rif.engine.rows import Ids, Table
from rif.reasoning.evaluation import Evaluation


class GivenForms(Protocol):
    """The forms in which the literals of the premises were written."""

    documents: Sequence[model.Document]

    def frames(
        self, run: Evaluation, positions: Sequence[int], values: Ids | None
    ) -> Iterable[tuple[int, Table]]:
        """For each position, the frames that have one of these values there, and its form."""

    def items(self) -> Iterable[tuple[int, str, str]]:
        """Each cell of a collection that holds a literal, with its text and its datatype."""

    def anywhere(self, run: Evaluation) -> Iterable[tuple[int, str, str]]:
        """The id of each value with a text and a datatype: of the graphs, or else of the rules."""

    def rests(self) -> Iterable[tuple[int, int]]:
        """Each cell of a collection, with the next."""
