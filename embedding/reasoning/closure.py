"""The entailed frames as an RDF graph: the given triples as they were written, and the others."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from embedding.rdf import TripleTable
from embedding.reasoning.axiomatic_triples import SAME_AS, holds_of_anything, universal_classes
from embedding.reasoning.decoding import LITERAL_KINDS
from embedding.reasoning.forms import AnswerDecoder, TracedForms, WrittenLiterals
from embedding.regimes.collections import are_identified, is_nameless
from embedding.regimes.semantics import TYPE
from rif.engine import rows
from rif.engine.rows import Mask, Table
from rif.errors import Fault, warn
from rif.reasoning import Answers
from rif.reasoning.frames import FrameSet
from rif.reasoning.terms.dictionary import Node
from rif.terms import Iri, Local, Nil
from rif.vocabulary import RDF_FIRST

_Part: TypeAlias = tuple[int, Table]  # a property, with subjects and objects


@dataclass(frozen=True)
class Closure:
    """The entailed triples, to be counted or made a table. `asserted` has the given ones by id."""

    frames: Answers
    written: WrittenLiterals
    asserted: FrameSet
    axiomatic: Answers | None
    new: bool
    generalized: bool
    blank_prefix: str = ""

    def __len__(self) -> int:
        return sum(length for _, (_, length) in self._parts())

    def table(self, prefixes: Mapping[str, str]) -> TripleTable:
        """The triples as a table with these prefixes."""
        parts = [(s, rows.spread(key, length), o) for key, ((s, o), length) in self._parts()]
        columns = [np.concatenate([rows.ids([]), *(part[p] for part in parts)]) for p in range(3)]
        return self._decoder.table(columns, prefixes)

    @cached_property
    def _decoder(self) -> AnswerDecoder:
        return AnswerDecoder(self.frames.dictionary, self.written, self.blank_prefix)

    @cached_property
    def _forms(self) -> TracedForms:
        return self._decoder.forms(self.frames, [1, 2] if self.generalized else [2])

    def _in_every_form(self, key: int, pairs: Table) -> Table:
        """Derived pairs, each once for every form in which it is derived."""
        (subjects, objects), length = pairs
        if not (length and self._forms):
            return pairs
        columns = [rows.spread(key, length), subjects, objects]
        if self.frames.dictionary[key] == Iri(RDF_FIRST):  # a second one would spoil a collection
            return [self._forms.first(columns, n, columns[n]) for n in (1, 2)], length
        indices, spelt = self._forms.every(columns, 2)
        columns = [rows.spread(key, len(indices)), subjects[indices], objects[indices]]
        return [self._forms.first(columns, 1, columns[1]), spelt], len(indices)

    def _parts(self) -> Iterator[_Part]:
        if not self.new:
            yield from self._as_given()
        axiomatic = FrameSet(self._axiomatic_tables())
        tables, unwritable = self.frames.tables(), 0
        subjects, properties, objects, foreign = self._sorts_of_terms()
        for key, pairs in _by_property(tables):
            if properties[key]:
                (s, o), _ = pairs
                wanted = subjects.take(s) & objects.take(o)
                pairs = rows.where(pairs, self._less_axiomatic(key, pairs, wanted))
                pairs = axiomatic.lacking(key, self.asserted.lacking(key, pairs))
                if foreign is not None:
                    (s, o), _ = pairs
                    unwritable += int((foreign[s] | foreign[o] | foreign[key]).sum())
                yield key, self._in_every_form(key, pairs)
        if unwritable:
            message = f"{unwritable:,} of the triples hold a local constant, list or function term"
            hint = "RDF has no such terms, so each is written as a blank node; `query` shows them"
            warn(Fault("no-rdf-term", message, hint=hint))

    def _sorts_of_terms(self) -> tuple[Mask, Mask, Mask, Mask | None]:
        """By id, which may be subjects, properties and objects, and which have no RDF term."""
        congruence, dictionary = self.frames.congruence, self.frames.dictionary
        ids = np.arange(len(dictionary))
        objects, foreign = np.ones(len(ids), np.bool_), dictionary.are(ids, Local, Node, Nil)
        if are_identified(congruence):
            for number in filter(congruence.is_list, ids[foreign].tolist()):
                # A list that has a node already, as the empty one has rdf:nil, goes by that.
                objects[number], foreign[number] = is_nameless(congruence, number), False
        subjects = objects & (self.generalized | ~dictionary.are(ids, *LITERAL_KINDS))
        properties = self.generalized | dictionary.are(ids, Iri)
        return subjects, properties, objects, foreign if foreign.any() else None

    def _as_given(self) -> Iterator[_Part]:
        if self._decoder.are_unique:
            return self.asserted.by_property()
        numbered = (graph.slices(self._decoder.numbers(graph)) for graph in self.written.graphs)
        return FrameSet(table for tables in numbered for table in tables).by_property()

    def _less_axiomatic(self, key: int, pairs: Table, wanted: Mask) -> Mask:
        (subjects, objects), _ = pairs
        if self.axiomatic is not None and key == self.frames.dictionary.get(TYPE):
            for universal in self._universal_classes:
                wanted &= objects != universal
        if self.axiomatic is not None and key == self._reflexive_same_as:
            wanted &= subjects != objects
        return wanted

    @cached_property
    def _universal_classes(self) -> list[int]:
        assert self.axiomatic is not None
        return [*map(self.frames.dictionary.add, universal_classes(self.axiomatic))]

    @cached_property
    def _reflexive_same_as(self) -> int:
        assert self.axiomatic is not None
        is_reflexive = holds_of_anything(self.axiomatic, SAME_AS, None)
        return self.frames.dictionary.add(SAME_AS) if is_reflexive else -1

    def _axiomatic_tables(self) -> Iterator[Table]:
        if self.axiomatic is not None:
            theirs = self.axiomatic.dictionary
            found = (self.frames.dictionary.get(theirs[number]) for number in range(len(theirs)))
            ours = rows.ids([-1 if number is None else number for number in found])
            for columns, length in self.axiomatic.tables():
                columns = [ours[column] for column in columns]
                yield rows.where((columns, length), np.minimum.reduce(columns) >= 0)


def _by_property(tables: Iterable[Table]) -> Iterator[_Part]:
    for (properties, subjects, objects), length in tables:
        for key, places in rows.split(properties) if length else ():
            yield key, ([part := subjects[places], objects[places]], len(part))
