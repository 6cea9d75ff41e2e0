"""RDF terms, and a graph as columns of their numbers. Every lexical form is kept as given."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import field
from itertools import count
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from rif.input.source import Source
from rif.support.records import record
from rif.vocabulary import XS_STRING


class RdfLiteral(NamedTuple):
    """A literal as written. `language` is in lower case, and set only for rdf:langString."""

    lexical: str
    datatype: str
    language: str = ""


@record(eq=False)
class TripleTable:
    """A graph as three columns of term numbers, with the terms that they stand for.

    Any term may stand in any position, and a row may repeat. Terms are numbered from 0 through
    `iris`, `blanks`, `strings` and `literals`, in this order, and no term is listed twice.
    `strings` are the literals of xsd:string, `literals` all others.
    """

    triples: NDArray[np.int32]  # shape (3, n): subjects, properties, objects
    iris: Sequence[str] = ()
    blanks: Sequence[str] = ()  # labels
    strings: Sequence[str] = ()
    literals: Sequence[RdfLiteral] = ()
    prefixes: Mapping[str, str] = field(default_factory=dict)
    source: Source | None = None  # None if no file was read
    # The rdflib literals that say more than their `RdfLiteral`: xsd:string, or a tag with capitals.
    originals: Mapping[RdfLiteral, Any] = field(default_factory=dict)

    def __len__(self) -> int:
        return int(self.triples.shape[1])


class Blank(NamedTuple):
    """A blank node, by its label within one table."""

    label: str


Term: TypeAlias = str | Blank | RdfLiteral  # a str is an IRI

_Key = TypeVar("_Key", bound=Hashable)


class TableBuilder(Generic[_Key]):
    """A builder of a table from keys, which stand for terms until `build` converts them."""

    def __init__(self, keys: Iterable[_Key] = ()) -> None:
        self._numbers: defaultdict[_Key, int] = defaultdict(count().__next__)
        self._cells = array("i")
        self.extend(keys)

    def extend(self, keys: Iterable[_Key]) -> None:
        """Add the triples whose subjects, properties and objects the keys name in turn."""
        self._cells.extend(map(self._numbers.__getitem__, keys))

    def build(self, to_term: Callable[[_Key], Term]) -> TripleTable:
        """The table of the triples, with `to_term` called once for each distinct key.

        Several keys may give one term. The terms of a kind are numbered in the order in which they
        first occur.
        """
        iris: dict[str, int] = {}
        blanks: dict[str, int] = {}
        strings: dict[str, int] = {}
        literals: dict[RdfLiteral, int] = {}
        kinds, indexes = array("b"), array("i")
        for term in map(to_term, self._numbers):
            if isinstance(term, str):
                kind, index = 0, iris.setdefault(term, len(iris))
            elif isinstance(term, Blank):
                kind, index = 1, blanks.setdefault(term.label, len(blanks))
            elif term.datatype == XS_STRING:
                kind, index = 2, strings.setdefault(term.lexical, len(strings))
            else:
                kind, index = 3, literals.setdefault(term, len(literals))
            kinds.append(kind)
            indexes.append(index)

        starts = np.cumsum([0, len(iris), len(blanks), len(strings)], dtype=np.int32)
        numbers = starts[np.frombuffer(kinds, np.int8)] + np.frombuffer(indexes, np.int32)
        cells = np.frombuffer(self._cells, np.int32).reshape(-1, 3)
        triples = np.ascontiguousarray(numbers[cells].T)
        return TripleTable(triples, list(iris), list(blanks), list(strings), list(literals))


def term_at(table: TripleTable, number: int) -> Term:
    """The term that has this number in the table."""
    if number < len(table.iris):
        return table.iris[number]
    if (number := number - len(table.iris)) < len(table.blanks):
        return Blank(table.blanks[number])
    if (number := number - len(table.blanks)) < len(table.strings):
        return RdfLiteral(table.strings[number], XS_STRING)
    return table.literals[number - len(table.strings)]


def terms_of(table: TripleTable) -> Iterator[Term]:
    """The table's terms, by number."""
    yield from table.iris
    yield from map(Blank, table.blanks)
    yield from (RdfLiteral(lexical, XS_STRING) for lexical in table.strings)
    yield from table.literals


def fresh_labels(taken: Container[str]) -> Iterator[str]:
    """The labels b1, b2 and so on, without those that are taken."""
    return (label for number in count(1) if (label := f"b{number}") not in taken)
