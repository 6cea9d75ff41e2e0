"""The evaluation of a flat program on the engine."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import Any

import numpy as np

from rif.datatypes import REGIONS
from rif.engine import rows, rules
from rif.engine.chainer import Chainer
from rif.engine.rows import CHUNK, WHOLE, Ids, Mask, Row, Table
from rif.engine.store import Store
from rif.engine.tuning import Tuning
from rif.lowering.pipeline import LazyRules, for_closure, for_engine
from rif.lowering.program import (
    MERGED,
    NOTABLE,
    Absent,
    Argument,
    Atom,
    Call,
    Fixed,
    Literal,
    Origin,
    Predicate,
    Program,
    Rule,
    Test,
    Variable,
    is_partitioned,
)
from rif.reasoning.calls.compile import compile_call
from rif.reasoning.calls.failures import CallFailures
from rif.reasoning.frames import FrameSet
from rif.reasoning.terms.congruence import CongruenceClosure
from rif.reasoning.terms.dictionary import Dictionary, Node
from rif.reasoning.theory import Theory
from rif.terms import Witness

_SPECIAL: dict[Predicate, rules.Special] = {
    Fixed.EQUAL: rules.Special.EQUAL,
    Fixed.FALSE: rules.Special.FALSE,
}
_FACT = Origin(None)


class Evaluation:
    """A bottom-up evaluation, or run, of flat rules: the facts so far, and the rules for more.

    Between rounds it can be read, added to and forked. The origin of each of the chainer's rules is
    the guarded flat rule, whose n-th variable is ~n.
    """

    def __init__(self, theory: Theory, *, tuning: Tuning | None = None) -> None:
        self.theory = theory
        self.chainer = Chainer(CongruenceClosure(theory.builtins), Store(tuning=tuning))
        self._lazy_rules: LazyRules | None = None
        self.inventing: list[int] = []  # the indices of the rules that can make new terms
        self.has_finished = False  # at some time; more may have been added since
        self._round: Iterator[None] | None = None
        witnesses = (Witness(), *map(Witness, REGIONS), *theory.witnesses)
        self.witnesses = rows.ids([self.dictionary.add(w) for w in witnesses])
        # Until a built-in can tell them apart, any two serve as well as all.
        self._admit([*self.witnesses[:2].tolist(), *self.witnesses[len(REGIONS) + 1 :].tolist()])

    @property
    def congruence(self) -> CongruenceClosure:
        """What the ids denote, and which are equal."""
        return self.chainer.interpretation

    @property
    def dictionary(self) -> Dictionary:
        """The terms of this evaluation, by id."""
        return self.congruence.dictionary

    @property
    def failures(self) -> CallFailures:
        """The calls of built-ins that have given no result."""
        return self.congruence.failures

    @property
    def size(self) -> int:
        """The number of facts."""
        return self.chainer.store.size

    @property
    def between_rounds(self) -> bool:
        """Whether no round has been left at a pause."""
        return self._round is None

    @property
    def finished(self) -> bool:
        """Whether it has reached a fixpoint or a clash."""
        return self.between_rounds and self.chainer.finished

    def fork(self) -> "Evaluation":
        """A copy that goes on independently, and shares the rows so far."""
        assert self.between_rounds
        fork = copy(self)
        fork.chainer, fork.inventing = self.chainer.fork(), list(self.inventing)
        return fork

    def fork_with_rounds(self) -> "Evaluation":
        """A fork in which each fact carries the round that derived it. No rule may be added yet."""
        fork = self.fork()
        fork.chainer.store = self.chainer.store.fork_with_rounds()
        return fork

    def without_rules(self) -> "Evaluation":
        """A copy of the facts so far, for other rules to run on."""
        fork = copy(self)
        fork.chainer = Chainer(self.congruence.fork(), self.chainer.store.fork())
        fork.inventing, fork._lazy_rules, fork._round = [], None, None
        return fork

    def epochs(self) -> list["Evaluation"]:
        """Copies for reading: the run as it was before each round of merges, and as it is."""
        runs = [copy(self) for _ in range(len(self.chainer.earlier) + 1)]
        for run, chainer in zip(runs, (*self.chainer.earlier, self.chainer), strict=True):
            run.chainer = chainer.fork()
        return runs

    def begin(self, flat_rules: tuple[Rule, ...]) -> None:
        """Add the first rules. Among many facts, those of them that are trivial lie dormant."""
        store = self.chainer.store
        is_large = store.size >= store.tuning.dormant
        program, lazy = for_closure(flat_rules) if is_large else (Program((), flat_rules), None)
        self.add(program)
        self._lazy_rules = lazy

    def awaken(self, *, axioms: bool) -> None:
        """Wake the dormant rules, for a caller who reads the frames and not through a rule.

        The axioms among them are woken only with `axioms`.
        """
        if self._lazy_rules:
            self.add(self._lazy_rules.awakening(axioms=axioms))

    def add(self, program: Program) -> None:
        """Add lowered facts and rules. Their terms join DOMAIN."""
        for table in self.intern_facts(program.facts):
            self.add_rows(*table)
        store, named = self.chainer.store, set[int]()
        linear = store.size >= store.tuning.linear
        for rule in for_engine(program.rules, self._lazy_rules, linear=linear):
            if rule.invents:
                self.inventing.append(len(self.chainer.rules))
            if any(isinstance(call.operator, Test) for call in rule.calls()):
                named.update(self.witnesses.tolist())
            self.chainer.add_rule(self.compile(rule, named))
        self._admit(named)

    def admit_terms_of(self, flat_rules: Iterable[Rule]) -> None:
        """Put the rules' ground terms in DOMAIN, whether or not the rules will ever be added."""
        named: set[int] = set()
        for rule in flat_rules:
            for arg in rule.arguments:
                if not isinstance(arg, Variable):
                    self.intern(arg, rule.origin, named)
        self._admit(named)

    def intern_facts(self, atoms: Iterable[Atom]) -> list[tuple[Predicate, list[Ids], int]]:
        """Ground atoms as columns of ids, by predicate. Only their terms are added, to DOMAIN."""
        named: set[int] = set()
        tables = list(self._intern_atoms(atoms, named))
        self._admit(named)
        return tables

    def add_rows(self, predicate: Predicate, columns: Sequence[Ids], length: int) -> None:
        """Add facts by id. The caller sees to it that their terms are in DOMAIN."""
        if length:
            columns = [*map(self.congruence.classes.find_all, columns)]
            if is_partitioned(predicate):
                self.chainer.store.add_partitioned(predicate, columns)
            else:
                self.chainer.store.add((predicate, WHOLE), columns, length)

    def load_frames(self, tables: Iterable[Table]) -> None:
        """Add frames by the ids of property, subject and value, as `add_rows` does."""
        for table in tables:
            self.add_rows(Fixed.FRAME, *table)

    def has_fact(self, predicate: Predicate, row: Row) -> bool:
        """Whether the run has this fact, by the ids of its terms."""
        key, rest = (row[0], row[1:]) if is_partitioned(predicate) else (WHOLE, row)
        return bool(self.chainer.store.contains((predicate, key), rows.pack(rest, 1))[0])

    def frames(self) -> FrameSet:
        """A snapshot of the frames so far, which shares their rows."""
        return FrameSet(store=self.chainer.store.fork())

    def predicates(self) -> Iterator[Any]:
        """At least the predicates that have facts, perhaps with repeats."""
        return (predicate for predicate, _ in self.chainer.store.addresses())

    def intern(self, arg: Argument, origin: Origin = _FACT, named: set[int] | None = None) -> int:
        """The id of a ground term, after any calls in it. `named` collects it and its parts."""
        assert not isinstance(arg, Variable)
        return self.congruence.intern(arg, origin, named)

    def _intern_atoms(
        self, atoms: Iterable[Atom], named: set[int]
    ) -> Iterator[tuple[Predicate, list[Ids], int]]:
        tables: dict[Predicate, list[list[int]]] = {}
        for atom in atoms:
            row = [self.intern(arg, _FACT, named) for arg in atom.args]
            tables.setdefault(atom.predicate, []).append(row)
        for predicate, table in tables.items():
            yield predicate, list(rows.ids(table).reshape(len(table), len(table[0])).T), len(table)

    def compile(self, rule: Rule, named: set[int]) -> rules.Rule:
        """The engine's form of a guarded rule. `named` collects its terms."""
        numbers = {variable: ~index for index, variable in enumerate(rule.variables)}

        def args(literal: Literal) -> tuple[int, ...]:
            return tuple(
                numbers[arg] if isinstance(arg, Variable) else self.intern(arg, rule.origin, named)
                for arg in literal.args
            )

        def condition(literal: Literal) -> rules.Literal:
            if isinstance(literal, Call):
                return compile_call(literal, args(literal), rule.origin, self.chainer.store.tuning)
            atom = _engine_atom(literal.predicate, args(literal))
            return rules.Absent(atom, literal.deferred) if isinstance(literal, Absent) else atom

        heads = tuple(_engine_atom(head.predicate, args(head)) for head in rule.heads)
        return rules.Rule(heads, tuple(map(condition, rule.body)), rule)

    def advance(self) -> Iterator[None]:
        """Run one round, pausing often. A round that was left at a pause is taken up again."""
        if self._round is None:
            self._round = self._one_round()
        for _ in self._round:
            yield
        self._round = None

    def _one_round(self) -> Iterator[None]:
        classes = self.congruence.classes
        unions = len(classes)
        yield from self.chainer.round()
        if self._lazy_rules and len(classes) > unions:
            self.add_rows(MERGED, [rows.ids([*classes.merged])], len(classes.merged))
        if made := self.congruence.new_iris:
            self.congruence.new_iris = []
            self._instantiate_schemas(set(made))
        self.has_finished |= self.chainer.finished

    def facts(self, predicate: Predicate) -> Iterator[tuple[list[Ids], int]]:
        """All the facts of a predicate, as tables of columns with their lengths."""
        store, partitioned = self.chainer.store, is_partitioned(predicate)
        for address in store.addresses():
            for run in store.known(address) if address[0] == predicate else ():
                for start in range(0, len(run), CHUNK):
                    keys = run.keys[start : start + CHUNK]
                    first = [rows.spread(address[1], len(keys))] if partitioned else []
                    yield [*first, *rows.unpack(keys, run.arity)], len(keys)

    def holds(self, predicate: Predicate, columns: Sequence[Ids], length: int) -> Mask:
        """Which of these rows are facts. Their ids need not be roots."""
        store = self.chainer.store
        columns = [self.congruence.classes.find_all(column) for column in columns]
        if not is_partitioned(predicate):
            return store.contains((predicate, WHOLE), rows.pack(columns, length))
        found = np.zeros(length, dtype=np.bool_)
        keys = rows.pack(columns[1:], length)
        for partition, indices in rows.split(columns[0]):
            found[indices] = store.contains((predicate, partition), keys[indices])
        return found

    def _admit(self, named: Iterable[int]) -> None:
        numbers = sorted(named)
        for predicate in (Fixed.DOMAIN, NOTABLE):
            self.add_rows(predicate, [rows.ids(numbers)], len(numbers))
        self._instantiate_schemas(numbers)

    def _instantiate_schemas(self, numbers: Iterable[int]) -> None:
        for table in self.schema_instances(numbers):
            self.add_rows(*table)

    def schema_instances(self, numbers: Iterable[int]) -> list[tuple[Predicate, list[Ids], int]]:
        """The facts that the theory's axiom schemas state of these terms, by predicate."""
        entries = map(self.dictionary.__getitem__, numbers)
        constants = (entry for entry in entries if not isinstance(entry, Node))
        facts = [fact for constant in constants for fact in self.theory.facts_about(constant)]
        return [*self._intern_atoms(facts, set())]


def _engine_atom(predicate: Predicate, args: tuple[int, ...]) -> rules.Atom:
    if is_partitioned(predicate):
        return rules.Atom(predicate, args[1:], args[0])
    return rules.Atom(_SPECIAL.get(predicate, predicate), args)
