"""The answers to a query, as terms."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from embedding.rdf import TripleTable
from embedding.reasoning.forms import AnswerDecoder
from rif import model
from rif.engine import rows
from rif.engine.rows import Mask, Table
from rif.errors import Fault, warn
from rif.reasoning import Answers
from rif.reasoning.terms.decode import MAX_DEPTH, Display
from rif.reasoning.terms.dictionary import Node
from rif.terms import Local, Nil
from rif.vocabulary import RIF_LOCAL

_Cell = TypeVar("_Cell")

_AT_A_TIME = 1 << 16  # rows; Ctrl-C is not seen within one call of Python's own


@dataclass(frozen=True)
class _Listed(Answers):
    """Without the rows that hold an `internal` id."""

    internal: Mask

    @property
    def has_unnamed(self) -> bool:
        return super().has_unnamed or len(self) < super().__len__()

    def __len__(self) -> int:
        return sum(length for _, length in self.tables())

    def tables(self) -> Iterator[Table]:
        for columns, length in super().tables():
            is_internal = np.zeros(length, np.bool_)
            for column in columns:
                is_internal |= self.internal.take(column, mode="clip")
            yield rows.where((columns, length), ~is_internal)


def listed(answers: Answers, trees: Iterable[model.Node]) -> Answers:
    """The answers less those with a local constant that none of the user's trees has.

    Such a constant is a profile's own, and names nothing.
    """
    dictionary = answers.dictionary
    internal = np.append(dictionary.are(np.arange(len(dictionary)), Local), False)
    if internal.any():
        nodes = (node for tree in trees for node in model.walk(tree))
        written = {
            n.lexical for n in nodes if isinstance(n, model.Const) and n.symspace == RIF_LOCAL
        }
        entries = map(dictionary.__getitem__, internal.nonzero()[0].tolist())
        internal[internal] = [isinstance(e, Local) and e.name not in written for e in entries]
    if not internal.any():
        return answers
    return _Listed(answers.verdict, answers.run, answers.atom, answers.rules, internal)


def note_unnamed(answers: Answers) -> None:
    """Warn if the query also holds of things that no term names."""
    if answers.has_unnamed:
        message = "the query also holds of things that no term names, which are not listed"
        warn(Fault("unnamed-answers", message))


def solutions(
    answers: Answers,
    decoder: AnswerDecoder,
    rdf_terms: Callable[[TripleTable], Sequence[_Cell]],
    other: Callable[[model.Term], _Cell],
) -> list[tuple[_Cell, ...]]:
    """A row for each answer. `other` makes the cell for a list or a function term."""
    note_unnamed(answers)
    tables = list(answers.tables())
    if not answers.variables or not tables:
        return [()] * sum(length for _, length in tables)
    columns = [np.concatenate(parts) for parts in zip(*(c for c, _ in tables), strict=True)]
    congruence = answers.congruence
    columns = decoder.as_written(answers, columns, columns)
    used = rows.distinct([np.concatenate(columns)], len(columns) * len(columns[0]))
    is_compound = congruence.dictionary.are(decoder.ids(used), Node, Nil)
    table = decoder.table([used[~is_compound]])
    terms = rdf_terms(table)
    cells: dict[int, Any] = {
        number: terms[place]
        for number, place in zip(
            used[~is_compound].tolist(), table.triples[0].tolist(), strict=True
        )
    }
    display = Display(congruence, {})
    cells |= {number: other(display.term(number)) for number in used[is_compound].tolist()}
    if display.abridged:
        message = f"some answers are nested more than {MAX_DEPTH} deep or are very large"
        warn(Fault("abridged", message, hint="their inner parts are shown as local constants"))
    found: list[tuple[_Cell, ...]] = []
    for start in range(0, len(columns[0]), _AT_A_TIME):
        parts = (column[start : start + _AT_A_TIME].tolist() for column in columns)
        found += zip(*(map(cells.__getitem__, part) for part in parts), strict=True)
    return found
