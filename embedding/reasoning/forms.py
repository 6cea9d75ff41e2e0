"""The form in which an answer or a derived triple has its literal: that of where it came from.

Only a value with several forms is traced through the rules. Any other has its usual one.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from embedding.rdf import RdfLiteral, TripleTable
from embedding.reasoning import loading
from embedding.reasoning.decoding import TermDecoder, canonical_literal
from embedding.reasoning.loading import GivenGraph
from embedding.regimes import Regime
from rif import model, terms
from rif.datatypes import VALUE_TYPES
from rif.engine import rows
from rif.engine.rows import Ids, Table
from rif.lowering.program import Call, Test, Variable, variables_of
from rif.reasoning import Answers
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.terms.dictionary import Dictionary
from rif.terms import Compound
from rif.vocabulary import (
    DTLIT,
    PLAIN_LITERAL,
    RDF_FIRST,
    RDF_REST,
    RIF_IRI,
    RIF_LOCAL,
    RIF_TEXT,
    XS,
    XS_STRING,
)

_ONE_FORM = (RIF_IRI, RIF_LOCAL, PLAIN_LITERAL, RIF_TEXT)
_INTEGER, _SELDOM_CANONICAL = XS + "integer", (XS + "duration", XS + "dateTimeStamp")


class WrittenLiterals:
    """The literals of the premises as they were written. For a reasoner, its `GivenForms`."""

    def __init__(
        self, regime: Regime, documents: Sequence[model.Document], graphs: Sequence[GivenGraph]
    ) -> None:
        self.documents, self.graphs, self._regime = documents, graphs, regime

    @cached_property
    def in_rules(self) -> list[tuple[terms.Constant, RdfLiteral]]:
        """The literals of the rules with their values, less those that only a built-in gets."""
        found, operands = dict[tuple[str, str], None](), set[int]()
        for tree in (*self.documents, *self._regime.embedding.axioms):
            for node in model.walk(tree):
                if isinstance(node, model.Const):
                    if node.symspace not in _ONE_FORM and id(node) not in operands:
                        found[node.lexical, node.symspace] = None
                    operands.discard(id(node))
                elif isinstance(node, model.ExternalAtom | model.ExternalExpr):
                    operands.update(map(id, node.content.args))
        datatypes = self._regime.semantics.recognised
        return [(terms.literal(*pair, datatypes), RdfLiteral(*pair)) for pair in found]

    def frames(
        self, run: Evaluation, positions: Sequence[int], values: Ids | None
    ) -> Iterator[tuple[int, Table]]:
        """The given frames with the form of the term at each position, if it is among `values`."""
        from rif.builtins.n3 import forms

        regime, add = self._regime, run.dictionary.add
        others = (own for own in regime.embedding.facts if own[1] not in regime.tables)
        embedded = [loading.intern(run, *own, regime.semantics) for own in others]
        for table, ids, *_ in (*self.graphs, *embedded):
            is_wanted = np.ones(len(ids), np.bool_) if values is None else np.isin(ids, values)
            written = np.full(len(ids), add(forms.CANONICAL))
            first = len(ids) - len(table.literals)
            for index in is_wanted[first:].nonzero()[0].tolist():
                lexical, datatype, language = table.literals[index]
                if not language:
                    written[first + index] = add(forms.encode(lexical, datatype))
            for position in positions:
                column = table.triples[0 if position == 1 else 2]
                chosen = is_wanted[column]
                subjects, properties, objects = ids[table.triples[:, chosen]]
                columns = [properties, subjects, objects, written[column[chosen]]]
                yield position, (columns, len(subjects))

    def items(self) -> Iterator[tuple[int, str, str]]:
        """Each cell of a collection that holds a literal, with its text and its datatype."""
        for table, ids, *_ in self.graphs:
            start = len(table.iris) + len(table.blanks)
            for cell, item in _pairs(table, RDF_FIRST):
                if (index := item - start) >= len(table.strings):
                    yield int(ids[cell]), *table.literals[index - len(table.strings)][:2]
                elif index >= 0:
                    yield int(ids[cell]), table.strings[index], XS_STRING

    def anywhere(self, run: Evaluation) -> Iterator[tuple[int, str, str]]:
        """The id of each value with a text and a datatype: of the graphs, or else of the rules."""
        typed: set[int] = set()
        for table, ids, *_ in self.graphs:
            own = ids[len(ids) - len(table.literals) :].tolist()
            typed.update(own)
            for number, (lexical, datatype, language) in zip(own, table.literals, strict=True):
                if not language:
                    yield number, lexical, datatype
        in_rules = [(run.dictionary.get(value), literal) for value, literal in self.in_rules]
        others = rows.ids([*typed, *(number for number, _ in in_rules if number is not None)])
        for table, ids, *_ in self.graphs:  # a string that has no other form needs none
            strings = ids[len(table.iris) + len(table.blanks) :][: len(table.strings)]
            for index in np.isin(strings, others).nonzero()[0].tolist():
                typed.add(int(strings[index]))
                yield int(strings[index]), table.strings[index], XS_STRING
        for found, (lexical, datatype, _) in in_rules:
            if found is not None and found not in typed:
                yield found, lexical, datatype

    def rests(self) -> Iterator[tuple[int, int]]:
        """Each cell of a collection, with the next."""
        for table, ids, *_ in self.graphs:
            yield from ((int(ids[cell]), int(ids[rest])) for cell, rest in _pairs(table, RDF_REST))


class AnswerDecoder(TermDecoder):
    """A decoder that also finds which forms of its values an answer has."""

    def __init__(self, dictionary: Dictionary, written: WrittenLiterals, blank_prefix: str) -> None:
        super().__init__(dictionary, written.graphs, blank_prefix)
        self._written = written

    def forms(self, answers: Answers, positions: Iterable[int]) -> "TracedForms":
        """The forms of the values that the answers have at these positions."""
        computes, makes = _ways_to_values(answers)
        selected = rows.ids([*self._rivals, *(self._retyped if computes else ())])
        if not (len(selected) or makes):
            return TracedForms(self, answers.run, {})
        from rif.reasoning.forms.tracing import Tracer

        run = answers.run.without_rules()
        tracer = Tracer(run, self._written, selected, self._rivals)
        return TracedForms(self, run, tracer.of_answers(answers, positions))

    def as_written(self, answers: Answers, columns: Sequence[Ids], ids: Sequence[Ids]) -> list[Ids]:
        """The columns of some answers as numbers of forms. `ids` has them by our dictionary."""
        positions = literal_columns(answers, columns)
        if not (positions and (forms := self.forms(answers, positions))):
            return [*ids]
        return [forms.first(columns, position, own) for position, own in enumerate(ids)]

    def literal(self, value: int, form: str) -> RdfLiteral:
        """The literal that writes the value with this id in a traced form."""
        from rif.builtins.n3 import forms

        if form == forms.CANONICAL:
            return canonical_literal(self._dictionary[value])
        return RdfLiteral(*forms.decode(form))

    @cached_property
    def _rivals(self) -> Ids:
        """The values that the premises write in several forms, or the rules in an unusual one."""
        rivals = {*self.rivals}
        for value, rdf_literal in self._written.in_rules:
            number = self._dictionary.get(value)
            if number is not None and rdf_literal != self.usual(number):
                rivals.add(number)
        return rows.ids(sorted(rivals))

    @cached_property
    def _retyped(self) -> list[int]:
        """The values whose usual form may not have the datatype that a built-in gives them."""
        kind = self._dictionary.kind
        return [
            number
            for number, (_, datatype, _) in self._chosen.items()
            if datatype in _SELDOM_CANONICAL
            or (datatype not in (_INTEGER, XS_STRING) and kind(number) in (int, str))
        ]


class TracedForms:
    """The forms that tracing found: by position, rows of roots that end in the id of a form."""

    def __init__(self, decoder: AnswerDecoder, run: Evaluation, found: dict[int, Table]) -> None:
        self._decoder, self._run = decoder, run
        self._found: dict[int, tuple[Ids, Ids]] = {}
        for position, ((*columns, forms), length) in found.items():
            keys = rows.pack(columns, length)
            order = keys.argsort()
            self._found[position] = keys[order], forms[order]

    def __bool__(self) -> bool:
        return bool(self._found)

    def every(self, columns: Sequence[Ids], position: int) -> tuple[Ids, Ids]:
        """Indices of answers, one for each form that an answer has, and the forms' numbers."""
        values = columns[position]
        indices, numbers, _ = self._matches(columns, position, values)
        (indices, numbers), _ = _distinct([indices, numbers])
        rest = np.delete(np.arange(len(values)), indices)
        return np.concatenate([rest, indices]), np.concatenate([values[rest], numbers])

    def first(self, columns: Sequence[Ids], position: int, values: Ids) -> Ids:
        """The decoder's ids in `values`, each in its answer's form: the usual one, or the least."""
        indices, numbers, ranks = self._matches(columns, position, values)
        order = np.lexsort((ranks, indices))
        indices, firsts = np.unique(indices[order], return_index=True)
        values = values.copy()
        values[indices] = numbers[order[firsts]]
        return values

    def _matches(self, columns: Sequence[Ids], position: int, values: Ids) -> tuple[Ids, Ids, Ids]:
        """For each form of an answer: the answer's index, the form's number and its rank."""
        nothing, run, decoder = rows.ids([]), self._run, self._decoder
        if position not in self._found:
            return nothing, nothing, nothing
        keys, forms = self._found[position]
        at = (run.dictionary.are(columns[position], *VALUE_TYPES) & (values >= 0)).nonzero()[0]
        sought = rows.pack([run.congruence.classes.find_all(c[at]) for c in columns], len(at))
        starts = keys.searchsorted(sought)
        counts = keys.searchsorted(sought, "right") - starts
        indices = at.repeat(counts)
        forms = forms[np.arange(len(indices)) + (starts - counts.cumsum() + counts).repeat(counts)]
        if not len(indices):
            return nothing, nothing, nothing
        firsts, groups = rows.group([values[indices], forms], len(indices))
        ids, texts = values[indices[firsts]].tolist(), run.dictionary.texts(forms[firsts], str)
        literals = [*map(decoder.literal, ids, texts)]
        numbers = rows.ids([*map(decoder.number, ids, literals)])
        ranks = rows.ids(sorted(range(len(ids)), key=literals.__getitem__)).argsort()
        ranks[numbers == rows.ids(ids)] = -1
        return indices, numbers[groups], ranks[groups]


def literal_columns(answers: Answers, columns: Sequence[Ids]) -> list[int]:
    """The positions of the columns that hold a data value."""
    return [p for p, c in enumerate(columns) if answers.dictionary.are(c, *VALUE_TYPES).any()]


def _pairs(table: TripleTable, key: str) -> Iterator[list[int]]:
    if key in table.iris:
        yield from table.triples[::2, table.triples[1] == table.iris.index(key)].T.tolist()


def _distinct(columns: list[Ids]) -> Table:
    length = len(columns[0])
    firsts = rows.group(columns, length)[0] if length else columns[0]
    return [column[firsts] for column in columns], len(firsts)


def _ways_to_values(answers: Answers) -> tuple[bool, bool]:
    """Whether a rule may conclude a value that it computes, and whether any calls `log:dtlit`."""
    computes = makes = False
    for rule in answers.rules:
        if not rule.origin.is_axiom:
            calls = [part for part in rule.body if isinstance(part, Call)]
            args = [arg for head in rule.heads for arg in head.args]
            results = {*variables_of(calls)}.difference(variables_of(rule.atoms()))
            computes |= any(
                arg in results if isinstance(arg, Variable) else isinstance(arg, Compound)
                for arg in args
            )
            makes |= any(isinstance(c.operator, Test) and c.operator.iri == DTLIT for c in calls)
    return computes, makes
