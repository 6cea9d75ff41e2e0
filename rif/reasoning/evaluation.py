"""A flat program on the engine: its facts so far, and the way to more."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy

import numpy as np

from rif.datatypes import REGIONS
from rif.engine import rows, rules
from rif.engine.bindings import CHUNK
from rif.engine.chainer import Chainer
from rif.engine.rows import Ids, Mask
from rif.engine.store import WHOLE, Store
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
from rif.reasoning.terms.congruence import CongruenceClosure
from rif.reasoning.terms.dictionary import Node
from rif.reasoning.theory import Theory
from rif.terms import Witness

_SPECIAL: dict[Predicate, rules.Special] = {
    Fixed.EQUAL: rules.Special.EQUAL,
    Fixed.FALSE: rules.Special.FALSE,
}
_FACT = Origin(None)


class Evaluation:
    """Between rounds a run can be read, added to and forked.

    The origin of each of the chainer's rules is the guarded flat rule, whose n-th variable is ~n.
    """

    def __init__(self, theory: Theory, *, tuning: Tuning | None = None) -> None:
        self.theory = theory
        self.chainer = Chainer(CongruenceClosure(theory.builtins), Store(tuning=tuning))
        self._dormancy: LazyRules | None = None
        self.inventing: list[int] = []  # the places of the rules that can make new terms
        self.has_finished = False  # at some time; more may have been added since
        self._round: Iterator[None] | None = None
        witnesses = (Witness(), *map(Witness, REGIONS), *theory.witnesses)
        self.witnesses = rows.ids([self.universe.dictionary.add(w) for w in witnesses])
        # Until a built-in can tell them apart, any two serve as well as all.
        self._admit([*self.witnesses[:2].tolist(), *self.witnesses[len(REGIONS) + 1 :].tolist()])

    @property
    def universe(self) -> CongruenceClosure:
        return self.chainer.universe

    @property
    def between_rounds(self) -> bool:
        return self._round is None

    @property
    def finished(self) -> bool:
        return self.between_rounds and self.chainer.finished

    def fork(self) -> "Evaluation":
        assert self.between_rounds
        fork = copy(self)
        fork.chainer, fork.inventing = self.chainer.fork(), list(self.inventing)
        return fork

    def fork_with_rounds(self) -> "Evaluation":
        """Before any rule is added: a fork in which each fact carries the round that derived it."""
        fork = self.fork()
        fork.chainer.store = self.chainer.store.fork_with_rounds()
        return fork

    def epochs(self) -> list["Evaluation"]:
        """For reading: the run as it was before each round of merges, and as it is."""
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
        self._dormancy = lazy

    def awaken(self, *, axioms: bool) -> None:
        """For a caller who reads the frames, and not through a rule."""
        if self._dormancy:
            self.add(self._dormancy.awakening(axioms=axioms))

    def add(self, program: Program) -> None:
        for table in self.expect(program.facts):
            self.add_rows(*table)
        store, named = self.chainer.store, set[int]()
        linear = store.size >= store.tuning.linear
        for rule in for_engine(program.rules, self._dormancy, linear=linear):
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
            for literal in (*rule.heads, *rule.body):
                for arg in literal.args:
                    if not isinstance(arg, Variable):
                        self._intern(arg, rule.origin, named)
        self._admit(named)

    def expect(self, atoms: Iterable[Atom]) -> list[tuple[Predicate, list[Ids], int]]:
        """Ground atoms as columns, by predicate. Their terms join DOMAIN."""
        named: set[int] = set()
        tables = list(self.intern_atoms(atoms, named))
        self._admit(named)
        return tables

    def add_rows(self, predicate: Predicate, columns: Sequence[Ids], length: int) -> None:
        """Facts by id. The caller sees to it that their terms are in DOMAIN."""
        if length:
            columns = [*map(self.universe.classes.find_all, columns)]
            if is_partitioned(predicate):
                self.chainer.store.add_partitioned(predicate, columns)
            else:
                self.chainer.store.add((predicate, WHOLE), columns, length)

    def intern_atoms(
        self, atoms: Iterable[Atom], named: set[int]
    ) -> Iterator[tuple[Predicate, list[Ids], int]]:
        tables: dict[Predicate, list[list[int]]] = {}
        for atom in atoms:
            row = [self._intern(arg, _FACT, named) for arg in atom.args]
            tables.setdefault(atom.predicate, []).append(row)
        for predicate, table in tables.items():
            yield predicate, list(rows.ids(table).reshape(len(table), len(table[0])).T), len(table)

    def compile(self, rule: Rule, named: set[int]) -> rules.Rule:
        """For a guarded rule. `named` collects its terms."""
        numbers = {variable: ~place for place, variable in enumerate(rule.variables)}

        def args(literal: Literal) -> tuple[int, ...]:
            return tuple(
                numbers[arg] if isinstance(arg, Variable) else self._intern(arg, rule.origin, named)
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
        classes = self.universe.classes
        unions = len(classes)
        yield from self.chainer.round()
        if self._dormancy and len(classes) > unions:
            self.add_rows(MERGED, [rows.ids([*classes.merged])], len(classes.merged))
        if made := self.universe.new_iris:
            self.universe.new_iris = []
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
        columns = [self.universe.classes.find_all(column) for column in columns]
        if not is_partitioned(predicate):
            return store.contains((predicate, WHOLE), rows.pack(columns, length))
        found = np.zeros(length, dtype=np.bool_)
        keys = rows.pack(columns[1:], length)
        for partition, places in rows.split(columns[0]):
            found[places] = store.contains((predicate, partition), keys[places])
        return found

    def _intern(self, arg: Argument, origin: Origin, named: set[int]) -> int:
        assert not isinstance(arg, Variable)
        return self.universe.intern(arg, origin, named)

    def _admit(self, named: Iterable[int]) -> None:
        numbers = sorted(named)
        for predicate in (Fixed.DOMAIN, NOTABLE):
            self.add_rows(predicate, [rows.ids(numbers)], len(numbers))
        self._instantiate_schemas(numbers)

    def _instantiate_schemas(self, numbers: Iterable[int]) -> None:
        entries = map(self.universe.dictionary.__getitem__, numbers)
        constants = (entry for entry in entries if not isinstance(entry, Node))
        facts = [fact for constant in constants for fact in self.theory.facts_about(constant)]
        for predicate, columns, length in self.intern_atoms(facts, set()):
            self.add_rows(predicate, columns, length)


def _engine_atom(predicate: Predicate, args: tuple[int, ...]) -> rules.Atom:
    if is_partitioned(predicate):
        return rules.Atom(predicate, args[1:], args[0])
    return rules.Atom(_SPECIAL.get(predicate, predicate), args)
