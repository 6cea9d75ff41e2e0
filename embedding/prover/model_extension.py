"""From a model of a part to a candidate for the whole.

Different names may denote one thing. So each individual that the solver has not seen is taken for
the element that is most like it, and a small structure can serve for a large graph.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from embedding.prover import logic
from embedding.prover.logic import Atom, Fixed, Formula, Relation
from embedding.prover.model import Element, Structure
from embedding.prover.problem import FirstOrderProblem
from embedding.prover.signature import THING
from embedding.prover.slicing import are_memberships, distinct, shapes
from rif.builtins.terms import is_value
from rif.terms import Constant, Iri, Opaque

_MOST_TRIED = 32  # elements


class Extension(NamedTuple):
    """What extending a structure by the facts did.

    `added` has the rows that were made true, and `unsettled` what adding could not make so.
    """

    added: list[int]
    unsettled: dict[int, Formula]


def extend(
    structure: Structure,
    problem: FirstOrderProblem,
    constants: Iterable[Constant],
    tick: Callable[[], None],
) -> Extension:
    """Give the facts' terms and these constants their denotations, and add the facts."""
    facts, rows = problem.facts, problem.facts.rows
    things = [thing for (thing,) in structure.relations[THING]][:_MOST_TRIED] or [structure.default]
    most_similar = _most_similar(structure, problem, things)

    def denote(constant: Constant, guess: Element) -> Element:
        tick()
        if isinstance(constant, Opaque) and not problem.signature.semantics.is_ill_typed(constant):
            guess = constant.lexical
        if not is_value(constant):
            structure.denotations.setdefault(constant, guess)
        found = structure.denotation(constant)
        structure.elements[found] = None
        if isinstance(constant, Iri):
            structure.relations[Fixed.NAMED][found,] = None
        return found

    memberships = are_memberships(facts, rows)
    images, indexes = np.zeros(len(most_similar), np.intp), dict[Element, int]()
    for number in np.union1d(rows[0], rows[2, ~memberships]).tolist():
        element = denote(facts.term(number), things[most_similar[number]])
        images[number] = indexes.setdefault(element, len(indexes))
    for constant in (*constants, *structure.denotations):
        denote(constant, things[0])
    mapped = np.stack([images[rows[0]], rows[1], np.where(memberships, rows[2], images[rows[2]])])
    extension = Extension([], {})
    for row in distinct(mapped).tolist():
        tick()
        fact = problem.signature.fact(*map(facts.term, rows[:, row].tolist()))
        if not isinstance(fact, Atom) or not isinstance(fact.predicate, Relation):
            extension.unsettled[row] = fact
            continue
        args = tuple(map(structure.denotation, logic.constants(fact)))
        if args not in structure.relations[fact.predicate]:
            structure.relations[fact.predicate][args] = None
            extension.added.append(row)
    return extension


def _most_similar(
    structure: Structure, problem: FirstOrderProblem, things: list[Element]
) -> NDArray[np.intp]:
    """For each term's number, the index of the thing that lacks the fewest of its roles."""
    facts, rows = problem.facts, problem.facts.rows
    size = int(rows.max(initial=0)) + 1
    firsts, kinds = shapes(facts, rows)
    lacks = np.zeros((2, len(things), len(firsts)))
    for kind, row in enumerate(rows[:, firsts].T.tolist()):
        fact = problem.signature.fact(*map(facts.term, row))
        if isinstance(fact, Atom) and isinstance(fact.predicate, Relation):
            for side in range(min(fact.predicate.arity, 2)):
                players = {found[side] for found in structure.relations[fact.predicate]}
                lacks[side, :, kind] = [thing not in players for thing in things]
    best, least = np.zeros(size, np.intp), np.full(size, np.inf)
    for index in range(len(things)):
        count = sum(np.bincount(rows[2 * s], lacks[s, index, kinds], size) for s in (0, 1))
        best[count < least] = index
        least = np.minimum(least, count)
    return best
