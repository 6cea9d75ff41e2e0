"""Questions about a set of rule documents."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from enum import Flag, auto
from functools import cached_property
from typing import Self, TypeAlias

from rif import model
from rif.engine.rows import Ids, Row
from rif.engine.store import Store
from rif.gaps import Gap
from rif.lowering.pipeline import Flattening, boolean_query, lower, select_query
from rif.lowering.program import (
    AXIOM_SCOPE,
    Absent,
    Atom,
    Clause,
    Fixed,
    Goal,
    Origin,
    Part,
    Predicate,
    Program,
    Question,
    Relation,
    Rule,
    Variable,
)
from rif.reasoning import updates
from rif.reasoning.answers import Answers
from rif.reasoning.budget import Budget, Meter
from rif.reasoning.completeness import equal_symbols
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.forms.given import GivenForms
from rif.reasoning.frames import FrameSet
from rif.reasoning.messages import clash_of, domain_warnings, warn_once
from rif.reasoning.monitor import Monitor
from rif.reasoning.strategies import HEAD_START, HEAD_START_FOR_A_LIST, Strategy, Work, interleave
from rif.reasoning.terms.dictionary import Dictionary
from rif.reasoning.theory import AXIOM_NAMES, CLASS_AXIOMS, Theory
from rif.reasoning.verdict import Verdict, entailment_verdict, satisfiability_verdict
from rif.syntax import show
from rif.terms import Iri, Local

Provenance: TypeAlias = Callable[[Predicate, Row], str | None]  # the graph that has a fact


class Method(Flag):
    """The strategies that a reasoner may use. Whichever decides one gives the same answer."""

    CLOSURE = auto()
    DEMAND = auto()
    BOTH = CLOSURE | DEMAND


class Reasoner:
    """A decider of entailment, satisfiability and queries for a set of RIF documents.

    They are well-formed, and come with all that they import. No question changes a later answer.
    `start` brings a theory and facts from elsewhere, and the reasoner takes it over.
    `provenance` knows those of them that a graph gives.
    With `forms`, `log:dtlit` reads literals as they were written. Once a rule or a goal does so,
    the reasoner `reads_forms`, and cannot be updated.
    """

    def __init__(
        self,
        documents: Sequence[model.Document],
        *,
        start: Evaluation | None = None,
        budget: Budget = Budget(),  # noqa: B008
        strategy: Method = Method.BOTH,
        prefixes: Mapping[str, str] = {},
        monitor: Monitor | None = None,
        provenance: Provenance = lambda *_: None,
        forms: GivenForms | None = None,
    ) -> None:
        self.provenance = provenance
        self._monitor = monitor or Monitor()
        self.start = start or Evaluation(Theory())  # the given facts
        self._theory = self.start.theory
        self._budget, self._method, self._prefixes = budget, strategy, prefixes
        self._symbols: dict[Iri, None] = {}
        self._goal_scope = 0  # the next after those of the documents
        self._warned: set[object] = set()
        self._implicit = lower(self._flatten(self._theory.implicit, AXIOM_SCOPE)).rules
        self._rules: tuple[Rule, ...] = ()
        self._stated = Store()  # the frames that are facts of the documents or the axioms
        self._has_subclasses = self.reads_forms = False
        self._closure: Evaluation | None = None
        axioms = self._flatten(self._theory.axioms, AXIOM_SCOPE)
        self._axiomatic = [clause.heads for clause in axioms if not clause.body]
        self._add_documents(axioms, documents)
        self._forms = forms
        self._rules = self._reading(self._rules)

    def _reading(self, rules: tuple[Rule, ...], others: Sequence[Rule] = ()) -> tuple[Rule, ...]:
        """The rules with what their `log:dtlit` needs to read forms, which may pass `others`."""
        if not (self._forms and any(call.reads_form for rule in rules for call in rule.calls())):
            return rules
        from rif.reasoning.forms.tracing import Tracer

        self.reads_forms, self._closure = True, None
        return Tracer(self.start, self._forms).for_reading(rules, others)

    def _prepared(self, question: Question) -> Question:
        facts, rules = question.program
        return question._replace(program=Program(facts, self._reading(rules, self._rules)))

    def with_more(
        self,
        documents: Sequence[model.Document],
        load: Callable[[Evaluation], object],
        gaps: Sequence[Gap],
        prefixes: Mapping[str, str],
    ) -> Self:
        """A new reasoner with more documents and facts, which keeps what has been derived.

        `load` adds the facts to a run. `gaps` replace the old ones.
        """
        other = self._fork()
        other._theory = other.start.theory = replace(self._theory, gaps=tuple(gaps))
        other._prefixes = prefixes
        updates.extend(other.start, other._closure, load)
        other._add_documents([], documents)
        return other

    def without(self, frames: FrameSet, terms: Ids) -> Self:
        """A new reasoner without these frames and terms, which the caller had put in `start`."""
        other = self._fork()
        closure, other._closure = other._closure, None
        gone = updates.forget(other.start, frames.store, terms, self._stated)
        meter = Meter(self._budget, self.start.size)
        with self._monitor.phase("reason"):
            if closure and updates.reduce(closure, gone, other.start, meter, self._monitor):
                other._closure = closure
        return other

    def _fork(self) -> Self:
        other, closure = copy(self), self._closure
        other.start, other._stated = self.start.fork(), self._stated.fork()
        other._symbols, other._warned = dict(self._symbols), set(self._warned)
        other._closure = closure.fork() if closure and closure.between_rounds else None
        return other

    def _add_documents(self, clauses: list[Clause], documents: Sequence[model.Document]) -> None:
        for scope, document in enumerate(documents, self._goal_scope):
            clauses += self._flatten(model.rules(document), scope)
        self._goal_scope += len(documents)
        predicates = (head.predicate for clause in clauses for head in clause.heads)
        if not self._has_subclasses and Fixed.SUBCLASS in predicates:
            self._has_subclasses = True
            clauses += self._flatten(CLASS_AXIOMS, AXIOM_SCOPE)
        facts, rules = lower(clauses, self._implicit)
        self._rules += rules

        def load(run: Evaluation) -> None:
            for predicate, columns, length in run.intern_facts(facts):
                run.add_rows(predicate, columns, length)
                if run is self.start and predicate is Fixed.FRAME:
                    self._stated.add_partitioned(predicate, columns)
            run.admit_terms_of(rules)

        updates.extend(self.start, self._closure, load)
        if self._closure:
            self._closure.add(Program(rules=rules))

    def entails(self, goal: model.Formula, assuming: Iterable[model.Rule] = ()) -> Verdict:
        """The verdict on whether a closed condition follows.

        The rules in `assuming` hold for this question only, and share the goal's locals.
        """
        flat = self._flatten_goal(goal, assuming)
        verdict = self._decide(flat)
        if verdict.clash and flat.assuming:  # which may be the assumptions' doing
            return entailment_verdict(proved=True, clash=self.satisfiable().clash)
        return verdict

    def entails_flat(self, goal: Sequence[Part]) -> Verdict:
        """The verdict on a flat condition, whose variables are all existential."""
        return self._decide(Goal(goal, Origin(None)))

    def satisfiable(self) -> Verdict:
        """The verdict on whether the premises have a model."""
        return self._solve(Question())[0]

    @property
    def lowered(self) -> tuple[Evaluation, tuple[Rule, ...], list[Iri]]:
        """The facts, the flat rules and the symbols that these apply, for another back end."""
        return self.start.fork(), self._rules, [*self._symbols]

    @property
    def dictionary(self) -> Dictionary:
        """The terms of the premises and axioms, which have these ids in every run."""
        return self.start.dictionary

    def query(self, formula: model.Formula, assuming: Iterable[model.Rule] = ()) -> Answers:
        """The values of the condition's free variables for which it follows.

        `assuming` is as in `entails`, but a clash may be its doing.
        """
        variables = [Variable(name) for name in model.free_variables(formula)]
        goal = self._flatten_goal(formula, assuming)
        question = select_query(variables, goal, self._implicit)
        # Goal direction would make blank nodes that the closure does without.
        chases = any(isinstance(part, Absent) for rule in self._rules for part in rule.body)
        return self._answers(question, goal.symbols, Method.CLOSURE if chases else None)

    def frames(self, *, brief: bool = False) -> Answers:
        """Every entailed frame, as property, object and value.

        If `brief`, those may be lacking that an axiom gives to every term, or to every value of
        a datatype.
        """
        atom = Atom(Fixed.FRAME, args=tuple(map(Variable, ("property", "object", "value"))))
        return self._answers(Question(select=atom, brief=brief), (), Method.CLOSURE)

    def _decide(self, goal: Goal) -> Verdict:
        return self._solve(self._prepared(boolean_query(goal, self._implicit)), goal.symbols)[0]

    def _answers(
        self, question: Question, symbols: Iterable[Iri] = (), method: Method | None = None
    ) -> Answers:
        question = self._prepared(question)
        assert question.select
        rules = (*self._rules, *question.program.rules)
        return Answers(*self._solve(question, symbols, method), question.select, rules)

    def _flatten_goal(self, formula: model.Formula, assuming: Iterable[model.Rule]) -> Goal:
        flattening = self._flattening(self._goal_scope)
        clauses = [c for rule in assuming for c in flattening.rule(rule, Origin(rule))]
        return Goal(flattening.condition(formula), Origin(formula), clauses, flattening.symbols)

    def _flattening(self, scope: int) -> Flattening:
        return Flattening(scope, self._theory.datatypes, self._theory.member, self._theory.builtins)

    def _flatten(self, rules: Iterable[model.Rule], scope: int) -> list[Clause]:
        flattening, is_axiom = self._flattening(scope), scope == AXIOM_SCOPE
        clauses: list[Clause] = []
        for rule in rules:
            name = ""
            if label := rule.annotation and rule.annotation.id:
                short = label.lexical.removeprefix(AXIOM_NAMES)
                name = show(label, self._prefixes) if short == label.lexical else short
            clauses += flattening.rule(rule, Origin(rule, name, is_axiom))
        self._symbols |= flattening.symbols
        return clauses

    def _run_strategies(self, question: Question, method: Method | None) -> list[Strategy]:
        """Run the strategies in turns, and give the one that was decisive, or else all."""
        meter = Meter(self._budget, self.start.size)
        # A closure that is stopped by a budget or an exception is not kept.
        closure, self._closure = self._closure or self._fresh_closure(), None
        ended: list[Strategy] = []
        running = self._strategies(question, closure, method or self._method)
        with self._monitor.phase("reason"):
            for strategy in interleave(running, meter, self._monitor):
                ended.append(strategy)
                if strategy.decisive:
                    break
        if not any(strategy.run is closure for strategy in ended):
            self._closure = closure
        return ended[-1:] if ended[-1].decisive else ended

    def _solve(
        self, question: Question, symbols: Iterable[Iri] = (), method: Method | None = None
    ) -> tuple[Verdict, Evaluation]:
        ended = self._run_strategies(question, method)
        run = ended[0].run
        self._warn_of(run)
        gaps = [
            *(() if question.select else self._theory.gaps),
            *_gaps_of(ended),
            *equal_symbols(run, [*self._symbols, *symbols]),
        ]
        clash = clash_of(run, self._prefixes, self._is_given)
        if question.goal is None:
            return satisfiability_verdict(clash=clash, gaps=gaps), run
        return entailment_verdict(proved=ended[0].proved, clash=clash, gaps=gaps), run

    def _warn_of(self, run: Evaluation) -> None:
        warn_once(domain_warnings(run, self._prefixes), self._warned)

    def _is_given(self, predicate: Predicate, row: Row) -> bool:
        """Whether a graph or a document states the fact, as opposed to a rule or an axiom."""
        if self.provenance(predicate, row):
            return True
        if predicate is Fixed.FRAME:
            return row in FrameSet(store=self._stated) and row not in self._axiomatic_frames
        symbol = predicate.symbol if isinstance(predicate, Relation) else None
        is_internal = isinstance(symbol, Local) and symbol.scope == AXIOM_SCOPE
        return not is_internal and self.start.has_fact(predicate, row)

    @cached_property
    def _axiomatic_frames(self) -> set[Row]:
        heads = (head for heads in self._axiomatic for head in heads if not head.variables)
        return {(*map(self.start.intern, h.args),) for h in heads if h.predicate is Fixed.FRAME}

    def _fresh_closure(self) -> Evaluation:
        with self._monitor.phase("lower"):
            closure = self.start.fork()
            closure.begin(self._rules)
        return closure

    def _strategies(
        self, question: Question, closure: Evaluation, method: Method
    ) -> dict[Strategy, Work]:
        running = {}
        if Method.CLOSURE in method:
            # A list of answers tends to need most of the closure, so turns would double the work.
            given = self.start.size if question.select else 0
            head_start = HEAD_START + HEAD_START_FOR_A_LIST * given
            strategy = Strategy(question, closure, seconds=-head_start)
            running[strategy] = strategy.by_closure()
        if Method.DEMAND in method:
            strategy = Strategy(question, self.start)
            running[strategy] = strategy.by_demand(self._rules)
        return running


def _gaps_of(ended: Sequence[Strategy]) -> list[Gap]:
    """The gaps of all the strategies, with one budget among them: the first that was reached."""
    gaps = [gap for strategy in ended for gap in strategy.gaps]
    budgets = [gap for gap in gaps if gap.kind.stops_the_run]
    return [*budgets[:1], *(gap for gap in gaps if not gap.kind.stops_the_run)]
