"""The part of a problem that the solver is shown.

Any part will do for a proof. A model of a part is tried on the whole, and what it misses is shown
next time.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from embedding.prover import logic
from embedding.prover.logic import Atom, Fixed, Formula, Junction, Predicate, Relation
from embedding.prover.problem import Facts, FirstOrderProblem, Part, Rows, Sentence
from embedding.regimes.semantics import TYPE
from rif.terms import Constant

_FARTHEST = 8  # links from the goal, beyond which facts are alike


def module(
    sentences: Sequence[Sentence], seeds: Iterable[Predicate], tick: Callable[[], None]
) -> list[Sentence]:
    """The sentences, less those that hold once each relation that none can fill is empty."""
    filled, readers = set(seeds), defaultdict(list)
    for number, sentence in enumerate(sentences):
        tick()
        for predicate in {atom.predicate for atom in logic.atoms(sentence.formula)}:
            readers[predicate].append(number)
    waiting, kept = list(range(len(sentences))), set()
    while waiting:
        tick()
        number = waiting.pop()
        if number not in kept and not _is_vacuous(formula := sentences[number].formula, filled):
            kept.add(number)
            for atom in logic.atoms(formula):
                if atom.is_positive and atom.predicate not in filled:
                    filled.add(atom.predicate)
                    waiting += readers[atom.predicate]
    return [sentences[number] for number in sorted(kept)]


def _is_vacuous(formula: Formula, filled: Collection[Predicate]) -> bool:
    if isinstance(formula, Atom):
        is_empty = isinstance(formula.predicate, Relation) and formula.predicate not in filled
        return is_empty and not formula.is_positive
    if isinstance(formula, Junction):
        return (all if formula.is_and else any)(_is_vacuous(part, filled) for part in formula.parts)
    return formula.is_universal and _is_vacuous(formula.body, filled)


def are_memberships(facts: Facts, rows: Rows) -> NDArray[np.bool_]:
    """Which rows are rdf:type triples."""
    marks: NDArray[np.bool_] = rows[1] == (-1 if (key := facts.number(TYPE)) is None else key)
    return marks


def distinct(rows: Rows) -> NDArray[np.intp]:
    """The index of the first of each set of equal rows."""
    order = np.lexsort(rows)
    return np.sort(order[np.diff(rows[:, order], prepend=-1).any(axis=0)])


def shapes(facts: Facts, rows: Rows) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """A row for each class and each property, and for each row the index of its own among them."""
    kinds = np.where(are_memberships(facts, rows), ~rows[2], rows[1])
    _, firsts, indexes = np.unique(kinds, return_index=True, return_inverse=True)
    return firsts, indexes


def nearest_first(
    problem: FirstOrderProblem, rows: Rows, tick: Callable[[], None]
) -> NDArray[np.intp]:
    """The order of the rows by distance from what the goal names, or else from what axioms do.

    One that no axiom, rule or goal reads counts as further off.
    """
    facts, read = problem.facts, set[Predicate]([Fixed.EQUAL])
    in_goal, elsewhere = list[Constant](), list[Constant]()
    for formula, origin in problem.sentences:
        tick()
        if origin is not Part.SEMANTICS:
            read.update(atom.predicate for atom in logic.atoms(formula) if not atom.is_positive)
            (in_goal if origin is Part.GOAL else elsewhere).extend(logic.constants(formula))
    firsts, kinds = shapes(facts, rows)
    samples = (problem.signature.fact(*map(facts.term, row)) for row in rows[:, firsts].T.tolist())
    are_read = np.array([any(a.predicate in read for a in logic.atoms(f)) for f in samples])[kinds]
    subjects, ends = rows[0], np.where(are_memberships(facts, rows), rows[0], rows[2])
    size = int(rows.max()) + 1
    distances = np.full(size, _FARTHEST, np.int8)
    for distance, constants in ((2, elsewhere), (0, in_goal)):
        numbers = map(facts.number, constants)
        distances[[n for n in numbers if n is not None and n < size]] = distance
    links = are_read & ~facts.are_values(ends)
    pairs = [(subjects[links], ends[links]), (ends[links], subjects[links])]
    for distance in range(_FARTHEST - 1):
        for here, there in pairs:
            reached = there[distances[here] == distance]
            distances[reached] = np.minimum(distances[reached], distance + 1)
    near, far = distances[subjects], distances[ends]
    return np.argsort(2 * np.minimum(near, far) + (near > far) + 3 * ~are_read, kind="stable")
