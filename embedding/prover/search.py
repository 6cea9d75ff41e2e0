"""A proof and a finite model are sought by turns, with more steps and facts each round."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, islice

import numpy as np

from embedding.prover import logic
from embedding.prover import value_tests as tests
from embedding.prover.budget import Exhausted, SolverBudget
from embedding.prover.logic import Formula, Relation
from embedding.prover.model import Structure
from embedding.prover.model_check import Checker
from embedding.prover.model_extension import extend
from embedding.prover.problem import FirstOrderProblem, Part, Premise, Sentence, Triple
from embedding.prover.slicing import distinct, module, nearest_first
from embedding.prover.solver import Result, Solver
from embedding.prover.value_classes import partition
from rif.builtins.terms import is_value
from rif.terms import Function, Iri

_FIRST_STEPS = 50_000
_STEPS_A_FACT = 500
_FIRST_FACTS = 100  # for a proof; so few are also all shown at once
_FIRST_SHOWN = 16  # of more than that, for a model
_MOST_FACTS = 10_000
_MOST_MISSED = 20  # facts that are shown because a model lacked them, each round
_MOST_LEARNT = 200  # instances of built-ins, each round
_MOST_MINIMISED = 100  # facts
_SIZES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512, 1024)
_X = logic.Variable()
_NO_STRANGE_VALUES = logic.for_all(  # in a structure, which must spell its values
    [_X], logic.implies(logic.atom(tests.LITERAL, _X), logic.atom(tests.KNOWN_VALUE, _X))
)


@dataclass(frozen=True)
class Impasse:
    """The outcome when the search can decide nothing, however long it runs."""

    reason: str


class Refutation:
    """A proof that some of the premises, perhaps with the goal's negation, have no model."""

    def __init__(self, part: "_Part", core: list[int], steps: int) -> None:
        self._part, self._core, self._steps = part, core, steps

    @property
    def uses_goal(self) -> bool:
        """Whether the goal's negation is in the unsatisfiable core."""
        return any(self._part.origins[number] is Part.GOAL for number in self._core)

    def minimal(self) -> tuple[list[Premise], bool]:
        """Shrink the core. Returns its premises, and whether each was shown to be needed."""
        part, needed, is_minimal = self._part, set[int](), True
        try:
            for number in self._core:
                if number in self._core and part.origins[number] is not Part.GOAL:
                    result = part.settle([n for n in self._core if n != number], self._steps)
                    if result.core is not None:
                        self._core = result.core
                    elif result.model is not None:
                        needed.add(number)
        except Exhausted:
            is_minimal = False
        origins = {number: part.origins[number] for number in self._core}
        premises = {n: origin for n, origin in origins.items() if not isinstance(origin, Part)}
        return [*premises.values()], is_minimal and needed >= premises.keys()


class _Part:
    """The solver for some sentences, with one number for those of each origin."""

    def __init__(self, search: "Search", sentences: Sequence[Sentence]) -> None:
        groups: dict[Premise | Part, list[Formula]] = {}
        for formula, origin in sentences:
            groups.setdefault(origin, []).append(formula)
        background = [*groups.pop(Part.SEMANTICS, ()), *search.learnt]
        self.origins = list(groups)
        self.everything = range(len(groups))
        problem, formulas = search.problem, [*map(logic.every, groups.values())]
        semantics = problem.signature.semantics
        conventions = [_NO_STRANGE_VALUES, *problem.conventions]
        self.solver = Solver(
            formulas, background, conventions, search.classes, semantics, search.budget
        )

    def settle(self, among: Sequence[int], steps: int) -> Result:
        """A core, or any model."""
        result = self.solver.refute(2 * steps, among)
        for size in _SIZES[:7] if result.core is None else ():
            if result.model is None:
                result = Result(model=self.solver.satisfy(steps, among, size, strictly=False).model)
        return result


class Search:
    """The search for a refutation or a finite countermodel of one problem."""

    def __init__(self, problem: FirstOrderProblem, budget: SolverBudget) -> None:
        self.problem, self.budget = problem, budget
        self.learnt: dict[Formula, None] = {}
        self._formulas = [*(sentence.formula for sentence in problem.sentences)]
        self._formulas += problem.conventions
        predicates = {atom.predicate: None for f in self._formulas for atom in logic.atoms(f)}
        predicates[tests.KNOWN_VALUE] = None
        used = (test for test in predicates if isinstance(test, tests.ValueTest))
        self.classes = partition(used, budget.tick)
        self._rows = rows = problem.facts.rows
        self._order = np.arange(rows.shape[1])
        if rows.shape[1] > _FIRST_FACTS:
            both = np.concatenate([rows, problem.facts.derive()], axis=1)
            indexes = distinct(both)
            self._rows = np.concatenate([rows, both[:, indexes[indexes >= rows.shape[1]]]], axis=1)
            self._order = nearest_first(problem, self._rows, budget.tick)[:_MOST_FACTS]
        first = _FIRST_SHOWN if len(self._order) > _FIRST_FACTS else None
        self._shown: dict[int, None] = dict.fromkeys(self._order[:first].tolist())
        self._smallest = 0  # the index in _SIZES below which there is no model
        self._is_seeking = False  # whether more steps might find a model

    def run(self) -> Refutation | Structure | Impasse:
        """Seek a refutation and a checked countermodel by turns.

        Models need a small part, which grows by what they miss. Proofs also get a wider one.

        Raises `Exhausted`.
        """
        steps, known, failures = _FIRST_STEPS, None, 0
        for turn in count():
            if known != (known := (len(self._shown), len(self.learnt))):
                part = self._part(self._shown)
            result = part.solver.refute(steps, part.everything)
            if result.core is not None:
                return Refutation(part, result.core, steps)
            near = self._shown | dict.fromkeys(self._order[: _FIRST_FACTS << turn].tolist())
            has_model = result.model is not None
            for model in self._models(part, result, steps):
                has_model = True
                if (structure := part.solver.structure(model)) and self._satisfies_all(structure):
                    weakening = self.problem.weakening
                    return Impasse(weakening) if weakening else structure
            if len(near) > known[0]:
                wide, more = self._part(near), steps + _STEPS_A_FACT * len(near)
                if (core := wide.solver.refute(more, wide.everything).core) is not None:
                    return Refutation(wide, core, more)
            failures += has_model
            self._shown |= dict.fromkeys(self._order[: _FIRST_SHOWN << failures].tolist())
            is_stuck = known == (len(self._shown), len(self.learnt))
            is_all = len(self._order) <= _FIRST_SHOWN << failures or len(near) == len(self._order)
            is_futile = self.problem.weakening or not self._is_seeking
            if is_stuck and is_all and has_model and is_futile:
                return Impasse(self._why_stuck())
            steps *= 2 if is_stuck or self._is_seeking or not has_model else 1
        raise AssertionError

    def minimised(self, structure: Structure) -> Structure:
        """A small countermodel, less the facts that the solver put in for no reason."""
        relations = [rows for p, rows in structure.relations.items() if isinstance(p, Relation)]
        facts = [(rows, row) for rows in relations for row in rows]
        with suppress(Exhausted):
            for rows, row in facts[::-1] * 2 if len(facts) <= _MOST_MINIMISED else ():
                if row in rows:
                    is_spare = False
                    try:
                        del rows[row]
                        is_spare = self._satisfies_all(structure)
                    finally:
                        rows |= {} if is_spare else {row: None}
        return structure

    def _why_stuck(self) -> str:
        if len(self._shown) < self._rows.shape[1]:
            return f"only the {len(self._shown):,} facts that are nearest to the goal were tried"
        return self.problem.weakening or "no finite countermodel passed the check"

    def _part(self, rows: Iterable[int]) -> _Part:
        problem, facts = self.problem, []
        for row in rows:
            terms = [*map(problem.facts.term, self._rows[:, row].tolist())]
            triple = Triple(terms[0], terms[1], terms[2], row >= problem.facts.rows.shape[1])
            facts.append(Sentence(problem.signature.fact(*terms), triple))
        sentences = [*problem.sentences, *facts]
        seeds = (a.predicate for f in problem.conventions for a in logic.atoms(f) if a.is_positive)
        return _Part(self, module(sentences, seeds, self.budget.tick))

    def _models(self, part: _Part, unbounded: Result, steps: int) -> Iterator[object]:
        """The smallest that is found, which reads best, and then any that came unasked."""
        undecided, self._is_seeking = 0, False
        for index in range(self._smallest, len(_SIZES)):
            result = part.solver.satisfy(steps, part.everything, _SIZES[index], strictly=True)
            if result.model is not None:
                yield result.model
                break
            if result.core is not None:
                self._smallest = index + 1
            elif (undecided := undecided + 1) == 2:
                self._is_seeking = True
                break
        if unbounded.model is not None:
            yield unbounded.model

    def _satisfies_all(self, structure: Structure) -> bool:
        """Whether it satisfies all of the problem. If not, note what the solver must be told."""
        problem, tick = self.problem, self.budget.tick
        constants = (constant for f in self._formulas for constant in logic.constants(f))
        added, unsettled = extend(structure, problem, constants, tick)
        builtins = problem.signature.semantics.builtins
        checker = Checker(structure, self.classes, problem.definitions, builtins, tick)
        false = [row for row, fact in unsettled.items() if not checker.holds(fact)]
        defining = {id(definition.axiom) for definition in problem.definitions.values()}
        wanted = [f for f, origin in problem.sentences if id(origin) not in defining]
        truths = [checker.holds(formula) for formula in (*wanted, *problem.conventions)]
        if all(truths) and not false and self._keeps_symbols_apart(structure):
            return True
        new = (instance for instance in checker.learnt if instance not in self.learnt)
        self.learnt |= dict.fromkeys(islice(new, _MOST_LEARNT))
        if len(self._shown) < _MOST_FACTS:
            spread = added[:: len(added) // _MOST_MISSED + 1]
            self._shown |= dict.fromkeys([*false[:_MOST_MISSED], *spread])
        return False

    def _keeps_symbols_apart(self, structure: Structure) -> bool:
        """Outside OWL's own names, symbols that denote one thing are one predicate or function."""
        relations = (p for p in structure.relations if isinstance(p, Relation))
        symbols = {r.symbol for r in relations if not (r.in_frames and isinstance(r.symbol, Iri))}
        for formula in self._formulas:
            terms = (term for atom in logic.atoms(formula) for term in logic.subterms(atom.args))
            functions = (term.function for term in terms if isinstance(term, logic.Application))
            symbols.update(f.symbol for f in functions if isinstance(f, Function))
        meant = [
            structure.denotation(s) for s in symbols if is_value(s) or s in structure.denotations
        ]
        return len(meant) == len(set(meant))
