"""Basic graph patterns as questions to the reasoner, by SPARQL 1.1 Entailment Regimes.

A solution makes each pattern a legal, entailed triple, and binds only terms of the premises and of
the vocabulary, or those that rules compute (conditions C1 and C2). A blank node is a variable.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from combination.output.solutions import listed
from combination.problem import Problem
from combination.sparql.algebra import Slot, Triple
from combination.sparql.outcomes import BudgetCheck, Contradiction
from combination.sparql.solutions import EMPTY, UNIT, Joiner, Rows, union
from combination.sparql.terms import Terms
from embedding import trees
from embedding.rdf import RdfLiteral
from embedding.reasoning.decoding import FURTHER, LITERAL_KINDS
from embedding.reasoning.forms import literal_columns
from embedding.regimes import collections
from rif import model
from rif.engine import rows
from rif.engine.rows import Ids, Mask
from rif.errors import Fault, warn
from rif.gaps import Gap, GapKind
from rif.model import Var
from rif.reasoning import Answers
from rif.reasoning.terms.dictionary import Node
from rif.terms import Blank, Iri, Local, Nil, as_const
from rif.vocabulary import RIF_IRI

_OWN_IRIS = "urn:rif-combination:"


class Matcher:
    """A matcher of basic graph patterns in one graph. It caches answers, for one query only."""

    def __init__(self, problem: Problem, blank_prefix: str, budget_check: BudgetCheck) -> None:
        self.problem = problem
        self.knowledge_base = problem.knowledge_base(about_graphs=True)
        self.terms = Terms(self.knowledge_base, problem.semantics, blank_prefix)
        self.joiner = Joiner(self.terms.identity, budget_check.check)
        self._budget_check = budget_check
        self._matches: dict[tuple[Triple, ...], Rows] = {}
        self._has_asked = self._has_warned = False

    def match(self, triples: tuple[Triple, ...]) -> Rows:
        """The solutions of a basic graph pattern. Raises `Contradiction`."""
        if triples not in self._matches:
            found = self._legal(self._solve(triples), triples) if triples else UNIT
            self._matches[triples] = self._as_spelt(found, triples)
        return self._matches[triples]

    def given_nodes(self) -> Rows:
        """In the column `node`, the subjects and objects of the given triples."""
        is_node = np.zeros(self.terms.shared, np.bool_)
        for graph in self.terms.graphs:
            is_node[graph.ids[graph.table.triples[::2]]] = True
        nodes = is_node.nonzero()[0]
        return Rows({"node": nodes}, len(nodes))

    def require_model(self) -> None:
        """Raise `Contradiction` if the premises have no model, as any plain question would."""
        if not self._has_asked and (verdict := self.knowledge_base.satisfiable()).clash:
            raise Contradiction(verdict)
        self._has_asked = True

    def _solve(self, triples: tuple[Triple, ...]) -> Rows:
        frames = (trees.triple(*map(self._term, triple)) for triple in triples)
        formula, gaps = self.problem.regime.condition(model.And(tuple(frames)))
        return self._ask(formula).lacking(profile_gaps(gaps))

    def _term(self, slot: Slot) -> model.Term:
        return slot if isinstance(slot, Var) else as_const(self.terms.entry(slot))

    def _ask(self, formula: model.Formula) -> Rows:
        presumed = self.problem.regime.presumed_in(formula)
        answers = self.knowledge_base.reasoner.query(formula, presumed)
        if answers.verdict.clash:
            raise Contradiction(answers.verdict)
        self._has_asked = True
        self._budget_check.restart()
        return self._rows(answers, formula)

    def _rows(self, answers: Answers, formula: model.Formula) -> Rows:
        answers, names = listed(answers, self.problem.premises.documents), answers.variables
        parts = [Rows(dict(zip(names, c, strict=True)), n) for c, n in answers.tables()]
        found = union([EMPTY.only(names), *parts])
        numbers = self._numbers(answers, formula, found.columns.values())
        theirs = [found[name] for name in names]
        ours = [numbers[column] for column in theirs]
        if literal_columns(answers, theirs):
            ours = self.terms.decoder.as_written(answers, theirs, ours)
        found = replace(found, columns=dict(zip(names, ours, strict=True)))
        for name in names:
            found = found.where(found[name] >= 0)
        return found.lacking([*answers.verdict.gaps, *profile_gaps(self.knowledge_base.gaps)])

    def _numbers(self, answers: Answers, formula: model.Formula, columns: Iterable[Ids]) -> Ids:
        """For each id of the run, our number; or -1 if no variable may be bound to it."""
        congruence, shared = answers.congruence, self.terms.shared
        theirs = congruence.dictionary
        ids, used = np.arange(len(theirs)), np.zeros(len(theirs), np.bool_)
        for column in columns:
            used[column] = True
        foreign = ids[used & theirs.are(ids, Local, Node, Nil)].tolist()
        find, merged = congruence.classes.find, congruence.classes.merged
        compound = foreign if collections.are_identified(congruence) else ()
        nameless = [number for number in compound if collections.is_nameless(congruence, number)]
        foreign = [*{*foreign}.difference(nameless)]
        if not self._has_warned and any(find(number) not in merged for number in foreign):
            self._has_warned = True
            message = "a pattern also holds of local constants, lists or function terms"
            hint = "SPARQL binds only RDF terms, so these are left out; a RIF query shows them"
            warn(Fault("no-rdf-term", message, hint=hint))
        allowed = used & theirs.are(ids, Iri, Blank, *LITERAL_KINDS)
        allowed[:shared] &= ~self._of_the_axioms
        numbers = np.where(allowed, ids, -1)
        asked = set() if self._computes else {*model.walk(formula)}
        for number in (allowed[shared:].nonzero()[0] + shared).tolist():
            entry = theirs[number]
            assert not isinstance(entry, Node)
            is_asked = bool(asked) and as_const(entry) in asked
            numbers[number] = -1 if is_asked else self.terms.dictionary.add(entry)
        numbers[nameless] = self.terms.adopted(congruence, nameless)
        return numbers

    @cached_property
    def _computes(self) -> bool:
        """Whether rules call built-ins, which may give any term."""
        return any(isinstance(n, model.ExternalAtom | model.ExternalExpr) for n in self._in_rules())

    @cached_property
    def _of_the_axioms(self) -> Mask:
        """The terms that neither a premise nor the vocabulary has."""
        dictionary = self.terms.dictionary
        marks = dictionary.are(np.arange(len(dictionary)), *LITERAL_KINDS) & (not self._computes)
        marks[[*map(dictionary.add, dictionary.iris_starting_with(_OWN_IRIS))]] = True
        for graph in self.terms.graphs:
            marks[graph.ids] = False
        constants = {node for node in self._in_rules() if isinstance(node, model.Const)}
        literals = (RdfLiteral(c.lexical, c.symspace) for c in constants if c.symspace != RIF_IRI)
        for literal in literals:
            if (number := dictionary.get(self.terms.entry(literal))) is not None:
                marks[number] = False
        return marks[: self.terms.shared]

    def _in_rules(self) -> Iterator[model.Node]:
        return (node for tree in self.problem.premises.documents for node in model.walk(tree))

    def _legal(self, found: Rows, triples: Sequence[Triple]) -> Rows:
        """No literal is a subject, and only an IRI is a property."""
        if self.problem.options.generalized:
            return found
        if any(isinstance(subject, RdfLiteral) for subject, _, _ in triples):
            return EMPTY.only(found.columns)
        for position, kinds in enumerate([(Iri, Blank), (Iri,)]):
            for slot in {triple[position] for triple in triples}:
                if isinstance(slot, Var) and slot.name in found.columns:
                    found = found.where(self.terms.are(found[slot.name], *kinds))
        return found

    def _as_spelt(self, found: Rows, triples: Sequence[Triple]) -> Rows:
        """Where a row matches a given triple, its literal has the lexical form it has there."""
        for triple in reversed(triples):
            value = triple[2]
            if not isinstance(value, Var) or value.name not in found.columns:
                continue
            is_literal = self.terms.are(found[value.name], *LITERAL_KINDS)
            if is_literal.any() and self._respelt.length:
                columns = (
                    found[slot.name]
                    if isinstance(slot, Var)
                    else rows.spread(self.terms.number(slot), found.length)
                    for slot in triple
                )
                sought = Rows(dict(zip("spo", columns, strict=True)), found.length)
                indexes, hits = self.joiner.origins_and_join(sought, self._respelt)
                spelt = found[value.name].copy()
                spelt[indexes] = hits["spelt"]
                found = found.plus(value.name, spelt)
        return found

    @cached_property
    def _respelt(self) -> Rows:
        """The given triples whose object lacks the usual lexical form of its value."""
        parts = [EMPTY]
        for graph in () if self.terms.decoder.are_unique else self.terms.graphs:
            spelt = self.terms.decoder.numbers(graph)[graph.table.triples[2]]
            s, p, o = graph.ids[graph.table.triples[:, spelt >= FURTHER]]
            parts.append(Rows({"s": s, "p": p, "o": o, "spelt": spelt[spelt >= FURTHER]}, len(s)))
        return union(parts)


def profile_gaps(gaps: Iterable[Gap]) -> list[Gap]:
    """The gaps, recast as limits of the profile."""
    return [Gap.of(GapKind.PROFILE, gap) for gap in gaps]
