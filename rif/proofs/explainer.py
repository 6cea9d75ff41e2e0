"""A reasoner that keeps what it takes to explain each of its verdicts."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, NamedTuple

from rif import model
from rif.engine.rows import Row
from rif.lowering.pipeline import boolean_query, select_query
from rif.lowering.program import (
    AXIOM_SCOPE,
    Argument,
    Atom,
    Call,
    Choice,
    Clause,
    Goal,
    Origin,
    Part,
    Predicate,
    Question,
    Relation,
    Rule,
    Variable,
    variables_of,
)
from rif.lowering.unfold_implicit import instances
from rif.proofs.builder import Builder, Sources
from rif.proofs.steps import Failure, Step
from rif.proofs.why_not import FailureAnalysis
from rif.reasoning import Answers, Reasoner
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.verdict import Answer, Verdict
from rif.terms import Compound, Constant, Function, Iri, Symbol, Witness, as_const


class Outcome(NamedTuple):
    """A question that was settled by a proof or a clash."""

    assuming: bool
    is_clash: bool
    prove: Callable[[], Step]


class _Stopped(Exception):
    pass


class Explainer(Reasoner):
    """A reasoner that records how to prove its verdicts.

    `start` must keep rounds. `examples` has a member of each family of witnesses.
    While it `is_quiet`, it does not warn: another reasoner has, of the same run.
    """

    def __init__(
        self,
        documents: Sequence[model.Document],
        *,
        examples: Mapping[Witness, Constant] = {},
        **options: Any,
    ) -> None:
        self.outcomes: list[Outcome] = []
        self.unmet: list[tuple[model.Formula, Sequence[Clause]]] = []  # with their assumptions
        self._examples, self.is_quiet = examples, False
        self._clauses: dict[Origin, list[Clause]] = {}  # before any is unfolded
        self._scopes: dict[Origin, int] = {}
        super().__init__(documents, **options)

    def forget(self) -> None:
        """Drop the records of the questions so far."""
        self.outcomes, self.unmet = [], []

    def satisfiable(self) -> Verdict:
        verdict, run = self._solve(Question())
        if verdict.clash:
            self.outcomes.append(Outcome(False, True, partial(self._proof, run, Question(), None)))
        return verdict

    def why_not(self, goal: model.Formula, assuming: Sequence[Clause] = ()) -> Failure | None:
        """Find why a goal does not follow, trying the documents' rules before the axioms.

        None if it follows, or if a budget stops the analysis.
        """

        def holds(parts: Sequence[Part]) -> bool:
            question = boolean_query(Goal(parts, Origin(None), assuming), self._implicit)
            ended = self._run_strategies(self._prepared(question), None)
            if not ended[0].proved and any(g.kind.stops_the_run for a in ended for g in a.gaps):
                raise _Stopped
            return ended[0].proved

        def select(variables: Sequence[Variable], parts: Sequence[Part]) -> Answers:
            goal = Goal(parts, Origin(None), assuming)
            return self._answers(select_query(variables, goal, self._implicit))

        rules = sorted(self._scopes.items(), key=lambda rule: rule[1] == AXIOM_SCOPE)
        analysis = FailureAnalysis(holds, select, self._flattening, rules)
        try:
            failure = analysis.failure(goal, self._goal_scope)
        except _Stopped:
            return None
        assumed = {node: None for clause in assuming if (node := clause.origin.node)}
        return failure and replace(failure, assumed=tuple(assumed))

    def concluded_names(self) -> set[str]:
        """The IRIs in the facts and conclusions of the documents and axioms."""
        clauses = [clause for own in self._clauses.values() for clause in own]
        heads = (head for clause in clauses for head in clause.heads)
        waiting: list[object] = [part for head in heads for part in (head.predicate, *head.args)]
        waiting += (p.operator for clause in clauses for p in clause.body if isinstance(p, Call))
        for part in waiting:  # which grows
            waiting += (part.functor, *part.args) if isinstance(part, Compound) else ()
            waiting += (part.symbol,) if isinstance(part, Relation | Function) else ()
        return {as_const(part).lexical for part in waiting if isinstance(part, Iri | Symbol)}

    def _warn_of(self, run: Evaluation) -> None:
        if not self.is_quiet:
            super()._warn_of(run)

    def _flatten(self, rules: Iterable[model.Rule], scope: int) -> list[Clause]:
        clauses = super()._flatten(rules, scope)
        for clause in clauses:
            self._clauses.setdefault(clause.origin, []).append(clause)
            self._scopes[clause.origin] = scope
        return clauses

    def _decide(self, goal: Goal) -> Verdict:
        formula = goal.origin.node or as_formula(goal.condition)
        assert isinstance(formula, model.Formula)
        goal = goal._replace(origin=Origin(formula))
        question = self._prepared(boolean_query(goal, self._implicit))
        verdict, run = self._solve(question, goal.symbols)
        if verdict.answer is Answer.ENTAILED:
            prove = partial(self._proof, run, question, goal)
            self.outcomes.append(Outcome(bool(goal.assuming), bool(verdict.clash), prove))
        else:
            self.unmet.append((formula, goal.assuming))
        return verdict

    def _proof(self, run: Evaluation, question: Question, goal: Goal | None) -> Step:
        assuming = goal.assuming if goal else ()
        assumed = (Rule(c.heads, (), c.origin) for c in assuming if not c.body)
        sources = Sources(
            rules=(*self._rules, *question.program.rules, *assumed),
            stated=lambda predicate, row: self._facts.get((predicate, row)),
            provenance=self.provenance,
            unfolded=partial(self._unfolded, goal),
            assumed=frozenset(clause.origin for clause in assuming),
            examples=self._examples,
        )
        builder = Builder(run, sources)
        if goal is None or run.chainer.conflict:
            return builder.clash()
        return builder.goal(question.goal or (), goal.origin)

    @cached_property
    def _facts(self) -> Mapping[tuple[Predicate, Row], Rule]:
        """By the ids that they had before any rule fired. The documents' go before the axioms'."""
        intern = self.start.intern
        return {
            (head.predicate, tuple(intern(a, origin) for a in head.args)): Rule((head,), (), origin)
            for origin, clauses in self._clauses.items()
            for head in (head for clause in clauses if not clause.body for head in clause.heads)
            if not head.variables
        }

    def _unfolded(
        self, goal: Goal | None, origin: Origin
    ) -> Iterator[tuple[Rule, Mapping[Variable, Argument]]]:
        is_goal = goal is not None and origin is goal.origin
        bodies = [goal.condition] if goal and is_goal else []
        bodies += (clause.body for clause in self._clauses.get(origin, ()) if not origin.is_axiom)
        waiting = [part for body in bodies for part in body] if self._implicit else []
        while waiting:
            if isinstance(part := waiting.pop(), Choice):
                waiting += (inner for branch in part.branches for inner in branch)
            elif isinstance(part, Atom):
                yield from instances(part, self._implicit)


def as_formula(frames: Sequence[Part]) -> model.Formula:
    """A goal that was a graph, as a RIF condition. Anything but a frame in it is false."""

    def term(arg: Argument) -> model.Term:
        assert not isinstance(arg, Compound)
        return model.Var(arg.name) if isinstance(arg, Variable) else as_const(arg)

    parts: list[model.Frame] = []
    for frame in frames:
        if not isinstance(frame, Atom):
            return model.Or()
        key, subject, value = map(term, frame.args)
        parts.append(model.Frame(subject, ((key, value),)))
    parts.sort(key=lambda part: isinstance(part.object, model.Var))  # from the named things on
    whole = parts[0] if len(parts) == 1 else model.And(tuple(parts))
    variables = tuple(model.Var(variable.name) for variable in variables_of(frames))
    return model.Exists(variables, whole) if variables else whole
