"""Remove the equalities of a body by substitution. Only those between ground terms remain."""

from collections.abc import Iterator

from rif.lowering.program import Argument, Call, Fixed, Literal, Rule, Same, Variable


def unify_variables(rule: Rule) -> Iterator[Rule]:
    """The rule with its equated variables replaced.

    It gives no rule if all that is left to conclude is that a term equals itself.
    """
    values: dict[Variable, Argument] = {}

    def resolved(arg: Argument) -> Argument:
        while isinstance(arg, Variable) and arg in values:
            arg = values[arg]
        return arg

    body: list[Literal] = []
    for literal in rule.body:
        if isinstance(literal, Call) and isinstance(literal.operator, Same):
            left, right = map(resolved, literal.args)
            if left == right:
                continue
            if isinstance(right, Variable):
                values[right] = left
                continue
            if isinstance(left, Variable):
                values[left] = right
                continue
        body.append(literal)
    heads = rule.heads
    if values:
        final = {variable: resolved(variable) for variable in values}
        heads = tuple(head.substituted(final) for head in heads)
        body = [literal.substituted(final) for literal in body]
    heads = tuple(h for h in heads if h.predicate is not Fixed.EQUAL or h.args[0] != h.args[1])
    if heads:
        yield Rule(heads, tuple(body), rule.origin, rule if values else None)
