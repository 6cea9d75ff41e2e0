"""The order of the passes."""

from collections.abc import Iterable

from rif.lowering.program import Atom, Clause, Fixed, Program, Rule
from rif.lowering.split_disjunctions import split_disjunctions
from rif.lowering.unify_variables import unify_variables


def lower_clauses(clauses: Iterable[Clause]) -> Program:
    """What `flatten` gives, as facts and Horn rules. These may be unsafe.

    `flatten` has applied `restrict_chase`, and its caller `unfold_implicit`. A run then applies
    `restrict_to_demand` if it is directed by a goal and else `leave_dormant`, then
    `linearise_transitivity`, and `guard_variables`.
    """
    facts: list[Atom] = []
    rules: list[Rule] = []
    for clause in clauses:
        if not clause.body and all(map(_is_fact, clause.heads)):
            facts += clause.heads
            continue
        for rule in split_disjunctions(clause):
            rules += unify_variables(rule)
    return Program(tuple(facts), tuple(rules))


def _is_fact(atom: Atom) -> bool:
    return atom.predicate not in (Fixed.EQUAL, Fixed.FALSE) and not atom.variables
