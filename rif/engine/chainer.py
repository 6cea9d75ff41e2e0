"""Forward chaining in fair rounds: every rule whose inputs changed gets one turn in each."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from time import perf_counter
from typing import Any, Generic, NamedTuple, Protocol, Self, TypeAlias, TypeVar

from rif.engine import rows
from rif.engine.bindings import UNIT, Bindings
from rif.engine.join import join
from rif.engine.plan import Plan
from rif.engine.rows import Ids
from rif.engine.rule_index import RuleIndex
from rif.engine.rules import Atom, Call, Rule, Special, without_tautologies
from rif.engine.store import Address, Store, View
from rif.engine.tuples.evaluator import MOST_ROWS, TupleEvaluator
from rif.support.union_find import UnionFind

_MAX_VARIANTS = 16  # with more changed atoms than this, one whole join is cheaper than one for each
_FIRST_DEFERRED_TURN = 64  # and again in each round twice as late, in case the others never rest
_PLAN_LIFE = 64  # rounds
_MOST_ROWS_FOR_OLD_PLANS = 1 << 12
_EQUATIONS_AT_ONCE = 1 << 12

_Equations: TypeAlias = list[tuple[int, Ids, Ids]]  # by the index of their rule


class Interpretation(Protocol):
    """The caller's knowledge of what the ids denote. The modes of calls receive it too."""

    @property
    def classes(self) -> UnionFind:
        """The classes of equal ids."""

    def fork(self) -> Self:
        """An independent copy."""

    def equate(self, left: int, right: int, origin: Any, in_round: int) -> tuple[int, int] | None:
        """Merge the two with all that follows, or give two ids that this would wrongly merge."""


class Conflict(NamedTuple):
    """A match of a rule that shows that there is no model.

    `unequal` is set if the rule would equate two ids that differ. `bindings` is empty if merges
    earlier in the round have changed what the rule's calls give.
    """

    rule: Rule
    bindings: dict[int, int]
    unequal: tuple[int, int] | None = None


class Activity(NamedTuple):
    """How many facts a rule has derived, in how many rounds, and in which round last."""

    facts: int = 0
    rounds: int = 0
    last_round: int = -1


_I = TypeVar("_I", bound=Interpretation)


class Chainer(Generic[_I]):
    """A semi-naive evaluator of rules over a store of facts.

    Between rounds, all ids in the store and the rules are roots, and the chainer can fork.
    """

    def __init__(self, interpretation: _I, store: Store) -> None:
        self.interpretation = interpretation
        self.store = store
        self.conflict: Conflict | None = None
        self.rules: list[Rule] = []
        self.activity: dict[int, Activity] = {}  # here and below, rules go by their index
        self.seconds: dict[int, float] = {}
        self.earlier: tuple[Chainer[_I], ...] = ()  # if rounds are kept: as before each merging
        self.rule_index = RuleIndex()
        self._fresh: set[int] = set()  # have yet to see the stable facts
        self._overdue: set[int] = set()  # deferred, and their inputs changed
        self._spent: set[int] = set()  # have fired, and have ground heads
        self._deferred_turn = _FIRST_DEFERRED_TURN
        self._plans: dict[tuple[int, tuple[View, ...]], Plan] = {}
        self._tuple_evaluator: TupleEvaluator | None = None
        self._small_rounds = 0  # in a row
        self._small_rounds_needed = store.tuning.tuples  # before tuples are tried

    def fork(self) -> "Chainer[_I]":
        """A copy that goes on independently."""
        fork = Chainer(self.interpretation.fork(), self.store.fork())
        fork.conflict, fork.rules, fork.earlier = self.conflict, list(self.rules), self.earlier
        fork.activity, fork.seconds = dict(self.activity), dict(self.seconds)
        fork.rule_index, fork._deferred_turn = self.rule_index.fork(), self._deferred_turn
        fork._fresh, fork._overdue, fork._spent = {*self._fresh}, {*self._overdue}, {*self._spent}
        return fork

    @property
    def finished(self) -> bool:
        """Whether there is a conflict, or no rule can add anything."""
        return self.conflict is not None or (self._resting and not self._overdue)

    @property
    def _resting(self) -> bool:
        return self.store.settled and not self._fresh

    def add_rule(self, rule: Rule) -> None:
        """Add a rule, which sees all the facts at its first turn."""
        index = len(self.rules)
        self.rules.append(without_tautologies(rule))
        self.rule_index.add(index, self.rules[index])
        self._fresh.add(index)

    def add_facts(self, atom: Atom, table: Bindings) -> int:
        """Add the atom for each row of a non-empty table, and count the new facts."""
        return sum(self.store.add(*part) for part in instances(atom, table))

    def after_removal(self) -> None:
        """Forget what assumed that facts stay, once some have been removed."""
        self._spent.clear()
        self._tuple_evaluator = None

    def matches(
        self, rule: Rule, wanted: frozenset[int], start: Bindings = UNIT
    ) -> Iterator[Bindings]:
        """Match the rule's body against all the facts, as `join` does."""
        plan = Plan(self.store, rule, [View.ALL] * len(rule.body), start.columns, wanted)
        return join(self.store, self.interpretation, plan, start)

    def round(self) -> Iterator[None]:
        """Run one round, pausing often; or at once many that are small."""
        store = self.store
        overdue = self._resting or store.round >= self._deferred_turn
        if store.round >= self._deferred_turn:
            self._deferred_turn = 2 * store.round
        store.advance()
        is_small = store.recent <= MOST_ROWS and not self._fresh and not (overdue and self._overdue)
        self._small_rounds = self._small_rounds + 1 if is_small else 0
        if self._small_rounds > self._small_rounds_needed and self._run_small_rounds():
            return
        self._tuple_evaluator = None
        is_early = store.round < store.tuning.plan_reuse
        if is_early or store.recent > _MOST_ROWS_FOR_OLD_PLANS or not store.round % _PLAN_LIFE:
            self._plans.clear()
        equations: _Equations = []
        for index, changed in self._turns(overdue):
            yield from self._timed(index, self._fire(index, changed, equations))
            if self.conflict:
                return
        if equations:
            yield from self._equate(equations)

    def _run_small_rounds(self) -> bool:
        """Run rounds on Python tuples, and say whether any was completed.

        They are at most as many as have gone before, so that a goal is found at most twice as late.
        """
        store, started = self.store, perf_counter()
        evaluator = self._tuple_evaluator or TupleEvaluator(
            store, self.interpretation, self.rules, self.rule_index
        )
        rounds = evaluator.run(self._small_rounds)
        self._overdue |= evaluator.deferred
        self._small_rounds += len(rounds)
        self._tuple_evaluator = evaluator if evaluator.is_valid else None
        if not evaluator.is_valid:
            self._small_rounds_needed, self._small_rounds = 2 * self._small_rounds_needed + 1, 0
        facts = Counter([fact[2] for derived in rounds for fact in derived])
        share = (perf_counter() - started) / max(1, facts.total())
        for index, new in facts.items():
            before = self.activity.get(index, Activity())
            turns = before.rounds + min(new, len(rounds))  # or fewer, which is not worth counting
            self.activity[index] = Activity(before.facts + new, turns, store.round)
            self.seconds[index] = self.seconds.get(index, 0) + share * new
        return bool(rounds)

    def _turns(self, overdue: bool) -> Iterator[tuple[int, Collection[int] | None]]:
        """Whose turn it is, and at which atoms recent facts enter; None to look at all facts."""
        turns: dict[int, Collection[int] | None] = {}
        turns |= self.rule_index.woken(self.store)
        turns |= dict.fromkeys(self._fresh)
        self._fresh = set()
        for index in [index for index in turns if self.rules[index].deferred]:
            self._overdue.add(index)
            del turns[index]
        if overdue:
            turns |= dict.fromkeys(self._overdue)
            self._overdue = set()
        return ((index, turns[index]) for index in sorted(turns.keys() - self._spent))

    def _timed(self, index: int, work: Iterator[None]) -> Iterator[None]:
        seconds, resumed = self.seconds, perf_counter()
        for _ in work:
            seconds[index] = seconds.get(index, 0) + perf_counter() - resumed
            yield
            resumed = perf_counter()

    def _fire(
        self, index: int, changed: Collection[int] | None, equations: _Equations
    ) -> Iterator[None]:
        rule = self.rules[index]
        for views in self._variants(rule, changed):
            if (plan := self._plans.get((index, views))) is None:
                plan = Plan(self.store, rule, views, (), rule.head_variables)
                self._plans[index, views] = plan
            for table in join(self.store, self.interpretation, plan):
                if table.length:
                    self._conclude(index, table, equations)
                    if not rule.head_variables:
                        self._spent.add(index)
                        return
                yield
            yield

    def _variants(self, rule: Rule, changed: Collection[int] | None) -> Iterator[tuple[View, ...]]:
        """Views of the body that between them cover each match with a recent fact once."""
        if not all(self.store.may_match(atom, View.ALL) for atom in rule.atoms.values()):
            return
        views = [View.ALL] * len(rule.body)
        if changed is None or len(changed) > _MAX_VARIANTS:
            yield tuple(views)
            return
        for index in sorted(changed):
            views[index] = View.RECENT
            yield tuple(views)
            if not self.store.may_match(rule.atoms[index], View.STABLE):
                return
            views[index] = View.STABLE

    def _conclude(self, index: int, table: Bindings, equations: _Equations) -> None:
        rule = self.rules[index]
        new = 0
        for head in rule.heads:
            if head.predicate is Special.FALSE:
                self.conflict = Conflict(rule, self._example(rule, UNIT))
            elif head.predicate is Special.EQUAL:
                keys = rows.distinct([table.of(arg) for arg in head.args], table.length)
                left, right = rows.unpack(keys, 2)
                if (differ := left != right).any():
                    equations.append((index, left[differ], right[differ]))
                    new += int(differ.sum())
            else:
                new += self.add_facts(head, table)
        if new:
            facts, rounds, last = self.activity.get(index, Activity())
            now = self.store.round
            self.activity[index] = Activity(facts + new, rounds + (last != now), now)

    def _equate(self, equations: Iterable[tuple[int, Ids, Ids]]) -> Iterator[None]:
        classes = self.interpretation.classes
        before = len(classes)
        if self.store.keep_rounds:
            self.earlier += (self.fork(),)
        for index, lefts, rights in equations:
            yield from self._timed(index, self._merge(self.rules[index], lefts, rights))
            if self.conflict:
                return
        if len(classes) > before:
            self.store.rewrite(classes.find_all)
            self._rewrite_rules()

    def _merge(self, rule: Rule, lefts: Ids, rights: Ids) -> Iterator[None]:
        find_all = self.interpretation.classes.find_all
        for start in range(0, len(lefts), _EQUATIONS_AT_ONCE):
            sides = [side[start : start + _EQUATIONS_AT_ONCE] for side in (lefts, rights)]
            apart = find_all(sides[0]) != find_all(sides[1])
            for left, right in zip(*(side[apart].tolist() for side in sides), strict=True):
                if unequal := self.interpretation.equate(
                    left, right, rule.origin, self.store.round
                ):
                    self.conflict = Conflict(rule, self._equating(rule, (left, right)), unequal)
                    return
            yield

    def _rewrite_rules(self) -> None:
        find, has_renamed = self.interpretation.classes.find, False
        for index, rule in enumerate(self.rules):
            if any(find(constant) != constant for constant in rule.constants):
                self.rules[index], has_renamed = rule.renamed(find), True
                self._fresh.add(index)
            elif any(isinstance(call, Call) and call.volatile for call in rule.body):
                self._fresh.add(index)
        if has_renamed:
            self.rule_index, self._plans = RuleIndex(), {}
            for index, rule in enumerate(self.rules):
                self.rule_index.add(index, rule)

    def _equating(self, rule: Rule, sides: Sequence[int]) -> dict[int, int]:
        """A match of the rule that equates these two."""
        for head in rule.heads:
            if head.predicate is Special.EQUAL:
                columns = [rows.ids([side]) for side in sides]
                start = Bindings.from_columns(head.args, columns, head.variables)
                if start.length and (example := self._example(rule, start)):
                    return example
        return {}

    def _example(self, rule: Rule, start: Bindings) -> dict[int, int]:
        variables = frozenset().union(*(literal.variables for literal in rule.body))
        for table in self.matches(rule, variables, start):
            if table.length:
                return {v: int(column[0]) for v, column in table.columns.items()}
        return {}


def instances(atom: Atom, table: Bindings) -> Iterator[tuple[Address, list[Ids | int], int]]:
    """The atom for each row of a non-empty table, by partition."""
    if atom.partition >= 0:
        yield (atom.predicate, atom.partition), [*map(table.of, atom.args)], table.length
        return
    for partition, indices in rows.split(table.columns[atom.partition]):
        part = table.take(indices, atom.args)
        yield (atom.predicate, partition), [*map(part.of, atom.args)], part.length
