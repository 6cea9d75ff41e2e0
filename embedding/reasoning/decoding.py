"""From ids back to RDF terms.

A value has one id and may have been given in several forms. Its id stands for the usual one:
the canonical one, unless only others were given, and then the least of those.
Each further lexical form has a number of its own, from FURTHER on.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress

import numpy as np

from embedding.rdf import RdfLiteral, TripleTable
from embedding.reasoning.loading import GivenGraph, blanks_of_lists
from embedding.translate import SHARED_SCOPE
from rif.datatypes import VALUE_TYPES, LangString, spell
from rif.engine import rows
from rif.engine.rows import Ids
from rif.reasoning.terms.dictionary import Dictionary, Entry, Node
from rif.terms import Blank, Iri, Local, Nil, Opaque, Symbol, Witness
from rif.vocabulary import LANG_STRING, XS_STRING

FURTHER = 3 << 29
LITERAL_KINDS = (*VALUE_TYPES, Opaque)


class TermDecoder:
    """A decoder from term ids to RDF terms, which keeps the lexical forms of the given graphs.

    `blank_prefix` goes before the label of each blank node that is not the caller's own.

    The number of the node's document follows it, so that a label means one node in all results.
    """

    def __init__(
        self, dictionary: Dictionary, graphs: Sequence[GivenGraph], blank_prefix: str = ""
    ) -> None:
        self._dictionary = dictionary
        self._blank_prefix = blank_prefix
        self._originals = {k: v for graph in graphs for k, v in graph.table.originals.items()}
        self._blanks = {number: blank for blank, number in blanks_of_lists(graphs, dictionary)}
        self._further: dict[RdfLiteral, int] = {}
        self._values: list[int] = []  # the id of each further lexical form
        self._chosen, rivals = _given_forms(dictionary, graphs)
        self.rivals = [number for number, given in rivals.items() if len(given) > 1]
        for number, given in rivals.items():
            if len(given) > 1 and (canonical := canonical_literal(dictionary[number])) in given:
                self._chosen[number] = canonical
            else:
                self._chosen[number] = min(given)
            for rdf_literal in sorted(given - {self._chosen[number]}):
                self.number(number, rdf_literal)

    @property
    def are_unique(self) -> bool:
        """Whether no value has more than one lexical form."""
        return not self._further

    def usual(self, value: int) -> RdfLiteral:
        """The lexical form for which the id of a value stands."""
        return self._chosen.get(value) or canonical_literal(self._dictionary[value])

    def number(self, value: int, rdf_literal: RdfLiteral) -> int:
        """The number of this lexical form of the value with this id."""
        if rdf_literal == self.usual(value):
            return value
        if rdf_literal not in self._further:
            self._further[rdf_literal] = FURTHER + len(self._values)
            self._values.append(value)
        return self._further[rdf_literal]

    def ids(self, numbers: Ids) -> Ids:
        """The ids for these numbers: each further lexical form becomes the id of its value."""
        if (is_further := numbers >= FURTHER).any():
            numbers = numbers.copy()
            numbers[is_further] = rows.ids(self._values)[numbers[is_further] - FURTHER]
        return numbers

    def numbers(self, graph: GivenGraph) -> Ids:
        """For each of the graph's terms, the number of its lexical form."""
        numbers = graph.ids.copy()
        for index, rdf_literal in enumerate(graph.table.literals, -len(graph.table.literals)):
            numbers[index] = self._further.get(rdf_literal, numbers[index])
        return numbers

    def table(self, columns: Sequence[Ids], prefixes: Mapping[str, str] = {}) -> TripleTable:
        """The columns as a table. What RDF has no term for becomes a blank node."""
        dictionary = self._dictionary
        further = list(self._further)
        shift = FURTHER - len(dictionary)
        columns = [np.where(c < FURTHER, c, c - shift) for c in columns] if further else columns
        used = np.zeros(len(dictionary) + len(further), dtype=np.bool_)
        for column in columns:
            used[column] = True
        ids, more = used[: len(dictionary)].nonzero()[0], used[len(dictionary) :].nonzero()[0]
        is_iri, is_literal = dictionary.are(ids, Iri), dictionary.are(ids, *LITERAL_KINDS)
        other_forms = [
            n for n, rdf_literal in self._chosen.items() if rdf_literal.datatype != XS_STRING
        ]
        is_string = dictionary.are(ids, str) & ~np.isin(ids, other_forms)
        others = ids[is_literal & ~is_string].tolist()
        literal_of = {n: self._chosen.get(n) or canonical_literal(dictionary[n]) for n in others}
        literal_of |= {len(dictionary) + index: further[index] for index in more.tolist()}
        odd_strings = {n: s.lexical for n, s in literal_of.items() if s.datatype == XS_STRING}
        literals = {n: s for n, s in literal_of.items() if n not in odd_strings}
        blanks = ids[~is_iri & ~is_literal]
        order = [ids[is_iri], blanks, ids[is_string], rows.ids([*odd_strings, *literals])]
        renumbered = np.zeros(len(used), dtype=np.int32)
        renumbered[np.concatenate(order)] = np.arange(len(ids) + len(more))
        return TripleTable(
            np.stack([renumbered[column] for column in columns]),
            iris=dictionary.texts(ids[is_iri], Iri),
            blanks=self._labels(self._blanks.get(n) or dictionary[n] for n in blanks.tolist()),
            strings=[*dictionary.texts(ids[is_string], str), *odd_strings.values()],
            literals=list(literals.values()),
            prefixes=prefixes,
            originals=self._originals,
        )

    def _labels(self, entries: Iterable[Entry]) -> list[str]:
        """A label is kept if no other node has it."""
        wanted = [self._label(entry) for entry in entries]
        taken, seen = set(wanted), Counter[str]()
        labels = []
        for label in wanted:
            free = label
            while seen[label] and free in taken:
                free = f"{label}_{seen[label]}"
                seen[label] += free in taken
            seen[label] += 1
            taken.add(free)
            labels.append(free)
        return labels

    def _label(self, entry: Entry) -> str:
        if isinstance(entry, Blank):
            if entry.scope == SHARED_SCOPE:
                return entry.label
            scope, name = f"g{entry.scope}-", entry.label
        else:
            scope, name = (
                (f"r{entry.scope}-", entry.name) if isinstance(entry, Local) else ("", "term")
            )
        return self._blank_prefix + scope + name if self._blank_prefix else name


def _given_forms(
    dictionary: Dictionary, graphs: Sequence[GivenGraph]
) -> tuple[dict[int, RdfLiteral], dict[int, set[RdfLiteral]]]:
    """A form for each id of the tables' `literals`, and all where there may be several."""
    literals = [rdf_literal for graph in graphs for rdf_literal in graph.table.literals]
    parts = (graph.ids[len(graph.ids) - len(graph.table.literals) :] for graph in graphs)
    numbers = np.concatenate([rows.ids([]), *parts])
    is_literal = ~dictionary.are(numbers, Iri)
    one = dict(compress(zip(numbers.tolist(), literals, strict=True), is_literal.tolist()))
    has_rival = (np.bincount(numbers)[numbers] > 1) | dictionary.are(numbers, str)
    given: dict[int, set[RdfLiteral]] = {}
    for index in np.flatnonzero(is_literal & has_rival).tolist():
        given.setdefault(int(numbers[index]), set()).add(literals[index])
    texts = [number for number in given if dictionary.kind(number) is str]
    for table, ids, _ in graphs if texts else ():
        strings = ids[len(table.iris) + len(table.blanks) :][: len(table.strings)]
        for number in strings[np.isin(strings, texts)].tolist():
            given[number].add(canonical_literal(dictionary[number]))
    return one, given


def canonical_literal(entry: Entry) -> RdfLiteral:
    """The RDF literal that writes a value in its canonical form."""
    assert not isinstance(entry, Iri | Symbol | Blank | Local | Witness | Nil | Node)
    if isinstance(entry, LangString):
        return RdfLiteral(entry.text, LANG_STRING, entry.language)
    if isinstance(entry, Opaque):
        return RdfLiteral(entry.lexical, entry.datatype)
    return RdfLiteral(*spell(entry))
