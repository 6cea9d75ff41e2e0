"""The terms of one query's solutions, by number.

A number is an id of the reasoner's dictionary or a further lexical form of a literal, as in
`embedding.reasoning.decoding`. So numbers tell terms apart, and `identity` tells values apart.
"""

import re
from collections.abc import Iterable
from functools import cached_property
from itertools import count

import numpy as np

from combination.sparql.solutions import UNBOUND
from embedding.rdf import RdfLiteral, TripleTable
from embedding.rdf.table import Term, terms_of
from embedding.reasoning import loading
from embedding.reasoning.decoding import FURTHER, LITERAL_KINDS
from embedding.reasoning.forms import AnswerDecoder
from embedding.reasoning.knowledge_base import KnowledgeBase
from embedding.regimes.semantics import Semantics, meaning
from embedding.translate import SHARED_SCOPE
from rif import terms
from rif.engine import rows
from rif.engine.rows import Ids, Mask
from rif.reasoning.terms.congruence import CongruenceClosure
from rif.reasoning.terms.dictionary import Node

_MADE = -2  # the scope of the blank nodes that a query makes


class Terms:
    """The term dictionary of one query.

    The ids below `shared` are the same in every run of the reasoner.
    """

    def __init__(
        self, knowledge_base: KnowledgeBase, semantics: Semantics, blank_prefix: str
    ) -> None:
        self.dictionary = knowledge_base.reasoner.dictionary.fork()
        self.shared = len(self.dictionary)
        self.graphs = knowledge_base.graphs
        self.blank_prefix = blank_prefix
        self._semantics, self._written = semantics, knowledge_base.written
        self._numbers: dict[Term | None, int] = {None: UNBOUND}
        self._lists: dict[terms.Constant, int] = dict(
            loading.blanks_of_lists(self.graphs, self.dictionary)
        )
        self._labels = (f"b{number}" for number in count(1))

    @cached_property
    def decoder(self) -> AnswerDecoder:
        """The numbering of the literals' lexical forms."""
        return AnswerDecoder(self.dictionary, self._written, self.blank_prefix)

    def identity(self, numbers: Ids) -> Ids:
        """The dictionary id of each number, which all lexical forms of a value share."""
        return self.decoder.ids(numbers) if (numbers >= FURTHER).any() else numbers

    def entry(self, term: Term) -> terms.Constant:
        """The reasoner's constant for an RDF term."""
        if isinstance(term, RdfLiteral):
            return meaning(term, None, self._semantics)
        if isinstance(term, str):
            return terms.Iri(term)
        own = self.blank_prefix and re.fullmatch(rf"{self.blank_prefix}g(\d+)-(.*)", term.label)
        return terms.Blank(int(own[1]), own[2]) if own else terms.Blank(SHARED_SCOPE, *term)

    def number(self, term: Term | None) -> int:
        """The number of a term, assigned at first use. None is UNBOUND."""
        if (number := self._numbers.get(term)) is None:
            assert term is not None
            entry = self.entry(term)
            number = self._lists[entry] if entry in self._lists else self.dictionary.add(entry)
            if isinstance(term, RdfLiteral) and self.dictionary.kind(number) in LITERAL_KINDS:
                number = self.decoder.number(number, term)
            self._numbers[term] = number
        return number

    def numbers(self, some: Iterable[Term | None]) -> Ids:
        """The numbers of several terms, as a column."""
        return rows.ids([*map(self.number, some)])

    def adopted(self, congruence: CongruenceClosure, ids: Iterable[int]) -> list[int]:
        """Our numbers for terms of a run. A compound one is known by its parts."""
        ids = [*ids]
        waiting, found = ids.copy(), dict[int, int]()
        while waiting:
            number = waiting.pop()
            entry = congruence.dictionary[number]
            if number < self.shared or number in found:
                found.setdefault(number, number)
            elif not isinstance(entry, Node):
                found[number] = self.dictionary.add(entry)
            elif parts := [part for part in entry.args if part not in found]:
                waiting += [number, *parts]
            else:
                args = tuple(found[part] for part in entry.args)
                found[number] = self.dictionary.add(Node(entry.functor, args))
        return [found[number] for number in ids]

    def fresh_blanks(self, length: int) -> Ids:
        """A column of new blank nodes."""
        add = self.dictionary.add
        return rows.ids([add(terms.Blank(_MADE, next(self._labels))) for _ in range(length)])

    def are(self, numbers: Ids, *kinds: type) -> Mask:
        """Which terms are of one of these kinds.

        False where unbound. A collection that is kept as a list is a blank node.
        """
        kinds += (Node,) if terms.Blank in kinds else ()
        return (numbers >= 0) & self.dictionary.are(self.identity(numbers), *kinds)

    def cells(self, numbers: Ids) -> list[Term | None]:
        """The RDF terms that have these numbers.

        A blank node's label holds among these terms only.
        """
        table, indexes = self.listing(numbers)
        return [*map([*terms_of(table), None].__getitem__, indexes.tolist())]

    def listing(self, numbers: Ids) -> tuple[TripleTable, Ids]:
        """A table with these terms, and the number of each in it, or UNBOUND."""
        is_bound = numbers >= 0
        table = self.decoder.table([numbers[is_bound]], {})
        indexes = np.full(len(numbers), UNBOUND)
        indexes[is_bound] = table.triples[0]
        return table, indexes
