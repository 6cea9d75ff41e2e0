"""Make every rule safe, and keep the active domain `dom` complete. This pass comes last.

A variable that nothing binds ranges over `dom`. A rule that computes a term for its head adds that
term to `dom`, so that what holds of everything comes to hold of it too.
"""

from rif.lowering.binding import bound_by, results
from rif.lowering.program import Atom, Auxiliary, Fixed, Predicate, Rule, Variable, variables_of
from rif.terms import Functor


def guard_variables(rule: Rule) -> Rule:
    """The rule with `dom` atoms for its unbound variables, and `dom` heads for its new terms."""
    body = list(rule.body)
    needed = variables_of((*rule.heads, *rule.calls()))
    computed = {result for call in rule.calls() for result in results(call)}
    bound = bound_by(body)
    for variable in sorted(needed, key=computed.__contains__):  # arguments before results
        if variable not in bound:
            body.append(Atom(Fixed.DOMAIN, args=(variable,)))
            bound = bound_by(body)
    guarded = Rule(rule.heads, tuple(body), rule.origin)
    new = (Atom(Fixed.DOMAIN, args=(variable,)) for variable in _computed(guarded))
    return Rule((*rule.heads, *new), guarded.body, rule.origin)


def _computed(rule: Rule) -> list[Variable]:
    """The variables of the heads, and of the terms in them, that no stored fact binds."""
    stored = set(variables_of(rule.atoms()))
    sources: dict[object, list[Variable]] = {}
    for call in rule.calls():
        if isinstance(call.operator, Functor):
            sources.setdefault(call.args[-1], []).extend(call.variables)
    found: dict[Variable, None] = {}
    waiting = variables_of(head for head in rule.heads if _is_read(head.predicate))
    while waiting:
        variable = waiting.pop()
        if variable not in stored and variable not in found:
            found[variable] = None
            waiting += sources.get(variable, ())
    return list(found)


def _is_read(predicate: Predicate) -> bool:
    return not isinstance(predicate, Auxiliary) or predicate.is_read
