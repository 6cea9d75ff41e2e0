"""Z3, put to one set of sentences. Each call has a limit in steps, so its result is repeatable."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from concurrent.futures import Future, wait
from functools import partial, reduce
from threading import Thread
from typing import Any, NamedTuple

import numpy as np
import z3
from numpy.typing import NDArray

from embedding.prover import value_tests as tests
from embedding.prover.budget import SolverBudget
from embedding.prover.logic import Call, Formula
from embedding.prover.model import Element, Individual, Structure
from embedding.prover.smtlib import SORT, Script
from embedding.prover.value_classes import ValueClass
from embedding.regimes.semantics import Semantics
from rif.builtins.terms import is_value
from rif.datatypes import Value
from rif.terms import External

_LEAST_STEPS = 5_000  # are charged for any call
_MOST_ENTRIES = 1 << 24  # in the table of one symbol
_SECONDS_BETWEEN_INTERRUPTS = 0.05
_UINT = (1 << 32) - 1
_Table = NDArray[Any]


class Result(NamedTuple):
    """The outcome of a call: the numbers of an unsatisfiable core, a model, or neither."""

    core: list[int] | None = None
    model: Any = None


class _Unreadable(Exception):
    """The model is too large, or in a form that is not expected."""


class Solver:
    """Z3 with one set of formulas loaded.

    `formulas` can be left out by their numbers. `conventions` apply only to finite models.
    """

    def __init__(
        self,
        formulas: Sequence[Formula],
        background: Sequence[Formula],
        conventions: Sequence[Formula],
        classes: Sequence[ValueClass],
        semantics: Semantics,
        budget: SolverBudget,
    ) -> None:
        self._classes, self._budget = classes, budget
        self._script = script = Script(budget.tick)
        texts = [*map(script.formula, (*conventions, *formulas, *background))]
        texts += script.background(classes, semantics)
        text = "\n".join([*script.declarations(), *(f"(assert {text})" for text in texts)])
        self._context = z3.Context()
        self._sort = z3.DeclareSort(SORT, self._context)
        parsed = list(z3.parse_smt2_string(text, ctx=self._context))
        first, last = len(conventions), len(conventions) + len(formulas)
        self._conventions, self._formulas = parsed[:first], parsed[first:last]
        self._background = z3.And(parsed[last:])
        self._steps = 0

    def refute(self, steps: int, among: Collection[int]) -> Result:
        """Seek an unsatisfiable core among these formulas. A model may be found instead."""
        solver = self._solver(steps)
        marks = {z3.Bool(f"s{number}", self._context): number for number in among}
        for mark, number in marks.items():
            solver.add(z3.Implies(mark, self._formulas[number]))
        outcome = self._check(solver, [*marks])
        if outcome == z3.unsat:
            return Result(core=sorted(int(str(mark)[1:]) for mark in solver.unsat_core()))
        return Result(model=solver.model() if outcome == z3.sat else None)

    def satisfy(self, steps: int, among: Collection[int], size: int, *, strictly: bool) -> Result:
        """Seek a model with at most `size` things beside the values that are named."""
        solver = self._solver(steps)
        solver.set("smt.ematching", False)
        solver.add([self._formulas[number] for number in among])
        solver.add(self._conventions if strictly else [])
        names = [*(f"e{number}" for number in range(size)), *self._script.values()]
        x, *things = (z3.Const(name, self._sort) for name in ("x", *names))
        is_one = z3.Or([x == thing for thing in things])
        solver.add(z3.ForAll([x], is_one))
        for constant, name in self._script.constants.items():  # Z3 would find these one by one
            self._budget.tick()
            if not is_value(constant):
                solver.add(z3.substitute(is_one, (x, z3.Const(name, self._sort))))
        outcome = self._check(solver, [])
        if outcome == z3.unsat:
            return Result(core=[*among])
        return Result(model=solver.model() if outcome == z3.sat else None)

    def _solver(self, steps: int) -> Any:
        solver = z3.SimpleSolver(self._context)
        solver.set("rlimit", min(self._budget.allowed(steps), _UINT))
        solver.set("timeout", int(min(max(self._budget.seconds_left, 0) * 1000 + 1, _UINT)))
        solver.set("max_memory", max(self._budget.memory >> 20, 1))
        solver.set("random_seed", 0)
        solver.set("ctrl_c", False)
        solver.add(self._background)
        return solver

    def _check(self, solver: Any, assumptions: Sequence[Any]) -> Any:
        try:
            outcome = self._interruptibly(partial(solver.check, *assumptions))
        except z3.Z3Exception as error:
            outcome, reason = z3.unknown, str(error)
        else:
            reason = solver.reason_unknown() if outcome == z3.unknown else ""
        before, self._steps = self._steps, solver.statistics().get_key_value("rlimit count")
        self._budget.spend(max(self._steps - before, _LEAST_STEPS))
        if "memory" in reason or "memout" in reason:
            raise self._budget.out_of_memory()
        return outcome

    def _interruptibly(self, work: Callable[[], Any]) -> Any:
        """Python handles no signal in a thread that is inside Z3, so this one only waits."""
        result: Future[Any] = Future()

        def run() -> None:
            if result.set_running_or_notify_cancel():
                try:
                    result.set_result(work())
                except Exception as error:
                    result.set_exception(error)

        try:
            Thread(target=run).start()
            return result.result()
        finally:
            while not (result.cancel() or result.done()):
                self._context.interrupt()
                wait([result], _SECONDS_BETWEEN_INTERRUPTS)

    def structure(self, model: Any) -> Structure | None:
        """Z3's model as a structure for `model_check`, or None if no real values fit it."""
        try:
            return self._structure(_Tables(model, self._sort, self._budget))
        except _Unreadable:
            return None

    def _structure(self, tables: "_Tables") -> Structure:
        script = self._script
        indexes = {c: int(tables.of(name, 0)) for c, name in script.constants.items()}
        signs = {
            test: tables.of(name, 1)
            for test, (name, _) in script.predicates.items()
            if isinstance(test, tests.ValueTest)
        }
        values = {index: constant for constant, index in indexes.items() if is_value(constant)}
        taken = set(values.values())
        elements: list[Element] = []
        for index in range(tables.size):
            if signs[tests.LITERAL][index] and index not in values:
                own = {test: bool(table[index]) for test, table in signs.items()}
                values[index] = self._value(own, taken)
                taken.add(values[index])
            elements.append(values.get(index, Individual(index)))
        structure = Structure(dict.fromkeys(sorted(elements, key=is_value)))
        structure.denotations = {c: elements[p] for c, p in indexes.items() if not is_value(c)}
        for predicate, (name, arity) in script.predicates.items():
            if not isinstance(predicate, Call | tests.ValueTest):
                rows = np.argwhere(tables.of(name, arity)).tolist()
                structure.relations[predicate] = {tuple(elements[p] for p in r): None for r in rows}
        for function, (name, arity) in script.functions.items():
            if not isinstance(function, External):
                entries = np.ndenumerate(tables.of(name, arity))
                table = {tuple(elements[p] for p in row): elements[to] for row, to in entries}
                structure.functions[function] = table
        return structure

    def _value(self, signs: Mapping[tests.ValueTest, bool], taken: set[Value]) -> Value:
        """An unused value of which just these tests hold."""
        for value_class in self._classes:
            if all(signs[test] == sign for test, sign in value_class.signs.items()):
                for value in value_class.members(len(taken) + 8):
                    self._budget.tick()
                    if value not in taken and all(t.holds(value) == s for t, s in signs.items()):
                        return value
        raise _Unreadable


class _Tables:
    """A model's symbols as arrays. Asking Z3 for each entry would take far longer."""

    def __init__(self, model: Any, sort: Any, budget: SolverBudget) -> None:
        self._model, self._budget = model, budget
        self._index = {thing.get_id(): n for n, thing in enumerate(model.get_universe(sort) or ())}
        self._symbols = {symbol.name(): symbol for symbol in model.decls()}
        self._tables: dict[str, _Table] = {}
        self.size = len(self._index)

    def of(self, name: str, arity: int) -> _Table:
        """Of truth values or indexes. A symbol that the model leaves free gives false or 0."""
        if name not in self._tables:
            if self.size**arity > _MOST_ENTRIES or not self.size:
                raise _Unreadable
            self._budget.check()
            self._tables[name] = self._table(self._symbols.get(name), arity)
        return self._tables[name]

    def _table(self, symbol: Any, arity: int) -> _Table:
        shape = (self.size,) * arity
        if symbol is None:
            return np.zeros(shape, np.intp)
        meaning = self._model[symbol]
        if not arity:
            return self._evaluated(meaning, (), {})
        axes = np.ix_(*map(np.arange, shape))
        table = np.broadcast_to(self._evaluated(meaning.else_value(), axes, {}), shape).copy()
        for *args, result in meaning.as_list()[:-1]:
            index = tuple(self._evaluated(arg, (), {}) for arg in args)
            table[index] = self._evaluated(result, (), {})
        return table

    def _evaluated(self, term: Any, axes: Sequence[_Table], done: dict[int, _Table]) -> _Table:
        if term is None:
            raise _Unreadable
        if (key := term.get_id()) in self._index:
            return np.asarray(self._index[key])
        if z3.is_var(term):
            return axes[int(z3.get_var_index(term))]
        if key not in done:
            self._budget.tick()
            done[key] = np.asarray(self._applied(term, axes, done))
        return done[key]

    def _applied(self, term: Any, axes: Sequence[_Table], done: dict[int, _Table]) -> Any:
        if not z3.is_app(term):
            raise _Unreadable
        if z3.is_app_of(term, z3.Z3_OP_ITE):
            *branches, (_, result) = _branches(term)
            table = self._evaluated(result, axes, done)
            for branch in reversed(branches):
                where, value = (self._evaluated(part, axes, done) for part in branch)
                table = np.where(where, value, table)
            return table
        args = [self._evaluated(part, axes, done) for part in term.children()]
        match term.decl().kind():
            case z3.Z3_OP_TRUE | z3.Z3_OP_AND:
                return reduce(np.logical_and, args, np.asarray(True))
            case z3.Z3_OP_FALSE | z3.Z3_OP_OR:
                return reduce(np.logical_or, args, np.asarray(False))
            case z3.Z3_OP_NOT:
                return np.logical_not(args[0])
            case z3.Z3_OP_EQ:
                return args[0] == args[1]
            case z3.Z3_OP_UNINTERPRETED:
                return self.of(term.decl().name(), len(args))[tuple(args)]
        raise _Unreadable


def _branches(term: Any) -> Iterator[tuple[Any, Any]]:
    """A chain of conditionals can be as long as the domain, so it is not followed by recursion."""
    while z3.is_app_of(term, z3.Z3_OP_ITE):
        condition, result, term = term.children()
        yield condition, result
    yield None, term
