"""Basic graph patterns under the OWL 2 Direct Semantics (Entailment Regimes, section 7).

There a pattern is a set of axioms with variables. Assertions are matched against the frames, and
any other axiom is put to the entailment tests that decide it as a goal. Declarations and
annotations have no consequences, so they match what the ontology has.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, reduce
from typing import TypeVar

import numpy as np

from combination.sparql.algebra import Slot, Triple
from combination.sparql.regimes.owl_existentials import ExistentialRewriter
from combination.sparql.regimes.owl_patterns import VARIABLE, Statement, split
from combination.sparql.regimes.simple import Matcher, profile_gaps
from combination.sparql.solutions import EMPTY, UNIT, Rows, distinct, union
from embedding import trees
from embedding.owl import model as owl
from embedding.owl import vocabulary as v
from embedding.owl.model import Kind
from embedding.owl.to_rules.data_ranges import NotHorn
from embedding.owl.to_rules.goals import EntailmentTest, entailment_tests
from embedding.owl.to_rules.horn import THING, Translator, without_tops
from embedding.reasoning.decoding import LITERAL_KINDS
from embedding.regimes.owl import Owl
from rif import model
from rif.engine import rows
from rif.model import Var
from rif.reasoning.terms.dictionary import Node
from rif.reasoning.verdict import Answer
from rif.rewriting import replace_nodes
from rif.terms import BLANK_SPACE, Blank, Iri, as_const
from rif.vocabulary import OWL_SAME_AS, RDF_TYPE

_Tree = TypeVar("_Tree", bound=model.Node)

_BUILT_IN = {Kind.CLASS: (v.THING, v.NOTHING), Kind.DATATYPE: (v.LITERAL,)}


class DirectMatcher(Matcher):
    """A matcher that reads basic graph patterns as OWL axioms."""

    @cached_property
    def _regime(self) -> Owl:
        regime = self.problem.regime
        assert isinstance(regime, Owl)
        return regime

    def _solve(self, triples: tuple[Triple, ...]) -> Rows:
        self.require_model()  # so that any later clash is the doing of a test
        parts = split(triples, self._regime.ontology)
        found = self._asserted(parts.assertions) if parts.assertions else UNIT
        for triple in parts.as_given:
            found = self.joiner.join(found, self._given(triple))
        for slot, kinds in parts.declarations:
            if isinstance(slot, Var):
                found = self.joiner.join(found, self._entities(slot.name, kinds))
            elif self.terms.number(slot) not in self._entities("", kinds)[""]:
                found = EMPTY.only(found.columns)
        for statement in parts.statements:
            found = self._holding(statement, found)
        return found.lacking(profile_gaps(parts.gaps))

    def _asserted(self, triples: Sequence[Triple]) -> Rows:
        """With named classes and properties, or variables for them. All is one question."""
        parts: list[model.Formula] = []
        for subject, key, value in triples:
            individual = self._element(subject)
            other = self._symbol(value) if key == RDF_TYPE else self._element(value)
            parts.append(trees.triple(individual, self._symbol(key), other))
            if isinstance(key, Var) or key == OWL_SAME_AS:  # which the frames give to any term
                parts.append(trees.member(individual, THING))
        return self._ask(without_tops(model.And(tuple(parts))))

    def _symbol(self, slot: Slot) -> model.Term:
        return self._regime.symbol(slot) if isinstance(slot, str) else self._term(slot)

    def _element(self, slot: Slot) -> model.Term:
        return slot if isinstance(slot, Var) else self._regime.goal_element(slot)

    def _given(self, triple: Triple) -> Rows:
        parts = [EMPTY]
        for graph in self.terms.graphs:
            stated = graph.ids[graph.table.triples]
            columns: dict[str, rows.Ids] = {}
            holds = np.ones(len(graph.table), np.bool_)
            for slot, column in zip(triple, stated, strict=True):
                if isinstance(slot, Var):
                    holds &= columns.setdefault(slot.name, column) == column
                else:
                    holds &= column == self.terms.dictionary.add(self.terms.entry(slot))
            parts.append(Rows(columns, len(holds)).where(holds))
        return distinct(union(parts), self.terms.identity)

    def _entities(self, name: str, kinds: frozenset[Kind]) -> Rows:
        """A column of the names of these kinds; with none, of the named individuals."""
        if not kinds:
            found = self.match(((Var("x"), RDF_TYPE, v.THING),))
            found = found.where(self.terms.are(found["x"], Iri))
            return Rows({name: found["x"]}, found.length)
        names = [iri for iri, own in self._regime.ontology.kinds.items() if own & kinds]
        names += (iri for kind in kinds for iri in _BUILT_IN.get(kind, ()))
        names += sorted(self.problem.semantics.interpreted) if Kind.DATATYPE in kinds else []
        names = [*dict.fromkeys(names)]
        return Rows({name: self.terms.numbers(names)}, len(names))

    def _candidates(self, name: str, statement: Statement) -> Rows:
        if kinds := statement.kinds.get(name):
            return self._entities(name, kinds)
        if name in statement.values:
            ids = np.arange(self.terms.shared)
            literals = ids[self.terms.are(ids, *LITERAL_KINDS) & ~self._of_the_axioms]
            return Rows({name: literals}, len(literals))
        found = self.match(((Var("x"), RDF_TYPE, v.THING),))
        return Rows({name: found["x"]}, found.length)

    def _holding(self, statement: Statement, outer: Rows) -> Rows:
        """The extensions of the rows under which the statement's axioms are entailed."""
        for axiom in statement.axioms:
            translator = self._translator()
            beyond = profile_gaps(self._regime.axiom_gaps([axiom], "in the query is not Horn"))
            beyond = [replace(gap, message=statement.shown(gap.message)) for gap in beyond]
            try:
                found = [*entailment_tests(self._rewriter.axiom(axiom), translator)]
            except NotHorn:
                return EMPTY.only({*outer.columns, *statement.variables}).lacking(beyond)
            outer = outer.lacking(() if translator.is_exact and self._rewriter.is_exact else beyond)
            for test in found:
                outer = self._passing(test, statement, outer)
        for name in statement.variables:
            outer = self.joiner.join(outer, self._candidates(name, statement))
        return outer

    def _translator(self) -> Translator:
        return self._regime.translator(self._regime.goal_element)

    @cached_property
    def _rewriter(self) -> ExistentialRewriter:
        def is_horn(expression: owl.Expression) -> bool:
            with suppress(NotHorn):
                return bool(self._translator().condition(expression, Var("x")))
            return False

        def is_below(sub: owl.Expression, sup: owl.Expression) -> bool:
            """A variable in either is a name of which nothing is known, and so stands for any."""
            with suppress(NotHorn):
                found = entailment_tests(owl.SubClassOf(sub, sup), self._translator())
                entails = self.knowledge_base.reasoner.entails
                verdicts = (entails(without_tops(wanted), assumed) for assumed, wanted in found)
                return all(verdict.answer is Answer.ENTAILED for verdict in verdicts)
            return False

        return ExistentialRewriter(self._regime.ontology.axioms, is_horn, is_below)

    def _passing(self, test: EntailmentTest, statement: Statement, outer: Rows) -> Rows:
        """A variable in what is assumed takes a question for each of its values."""
        tried = [*dict.fromkeys(name for rule in test.assumed for name in _variables(rule))]
        for name in tried:
            outer = self.joiner.join(outer, self._candidates(name, statement))
        cases = distinct(outer.only(tried), self.terms.identity)
        free = [name for name in dict.fromkeys(_variables(test.wanted)) if name not in tried]
        parts = [EMPTY.only([*tried, *free])]
        for index in range(cases.length):
            self.joiner.check()
            case = replace(cases.take(rows.ids([index])), gaps=())
            values: dict[str, model.Term] = {name: Var(VARIABLE + name) for name in free}
            values |= {name: self._value(int(case[name][0]), name, statement) for name in tried}
            wanted = without_tops(_filled(test.wanted, values))
            assumed = [_filled(rule, values) for rule in test.assumed]
            assumed += self._regime.presumed_in(wanted)
            answers = self.knowledge_base.reasoner.query(wanted, assumed)
            if answers.verdict.clash:  # nothing is as assumed, so the axiom holds for any values
                every = (self._candidates(name, statement) for name in free)
                parts.append(reduce(self.joiner.join, every, case))
            else:
                found = self._rows(answers, wanted)
                found = replace(found, columns={name: found[VARIABLE + name] for name in free})
                is_whole = found.length and not free
                parts.append(self.joiner.join(case, UNIT if is_whole else found))
        return self.joiner.join(outer, union(parts))

    def _value(self, number: int, name: str, statement: Statement) -> model.Term:
        entry = self.terms.dictionary[int(self.terms.identity(rows.ids([number]))[0])]
        assert not isinstance(entry, Node)
        if isinstance(entry, Blank):
            return model.Const(entry.label, f"{BLANK_SPACE}{entry.scope}")
        if isinstance(entry, Iri) and name in statement.kinds:
            return self._regime.symbol(entry.text)
        return as_const(entry)


def _variables(tree: model.Node) -> Iterator[str]:
    constants = (node for node in model.walk(tree) if isinstance(node, model.Const))
    return (c.lexical.removeprefix(VARIABLE) for c in constants if c.lexical.startswith(VARIABLE))


def _filled(tree: _Tree, values: Mapping[str, model.Term]) -> _Tree:
    by_iri = {VARIABLE + name: value for name, value in values.items()}
    return replace_nodes(tree, lambda n: by_iri.get(n.lexical, n) if type(n) is model.Const else n)
