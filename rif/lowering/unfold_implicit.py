"""Unfold the rules whose conclusions are too many to store, where a condition asks for one."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rif.lowering.program import Argument, Atom, Choice, Part, Rule, Variable


def unfold_implicit(body: Sequence[Part], implicit: Sequence[Rule]) -> tuple[Part, ...]:
    """Give each atom that is a rule's head the rule's body as an alternative.

    A rule has one head, which holds all its variables once each. An atom that names none of them
    and shares none is left alone: it would ask for every conclusion.
    """
    uses = Counter(variable for part in body for variable in set(part.variables))

    def unfolded(part: Part) -> Part:
        if isinstance(part, Choice):
            return Choice(tuple([tuple(map(unfolded, branch)) for branch in part.branches]))
        if not isinstance(part, Atom):
            return part
        branches = [
            tuple(literal.substituted(values) for literal in rule.body)
            for rule, values in instances(part, implicit)
            if any(not isinstance(arg, Variable) or uses[arg] > 1 for arg in values.values())
        ]
        return Choice(((part,), *branches)) if branches else part

    return tuple(map(unfolded, body)) if implicit else tuple(body)


def instances(
    atom: Atom, implicit: Sequence[Rule]
) -> Iterator[tuple[Rule, dict[Variable, Argument]]]:
    """Each rule whose head can be the atom, with the values that make it so."""
    for rule in implicit:
        (head,) = rule.heads
        if head.predicate == atom.predicate:
            pairs = zip(head.args, atom.args, strict=True)
            values = {own: arg for own, arg in pairs if isinstance(own, Variable)}
            if head.substituted(values) == atom:
                yield rule, values
