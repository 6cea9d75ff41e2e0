"""Every variable is declared, and once in its quantifier. An inner Exists may reuse a name."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal

from rif.errors import Fault
from rif.input.suggest import nearest
from rif.model import And, Exists, Forall, Formula, Implies, Node, Or, Rule, Var, walk
from rif.syntax import show

_MOST_SUGGESTIONS = 10  # for one rule: each is a search through all its variables


def variable_faults(
    root: Rule | Formula, quantifier: Literal["Forall", "Exists"] | None
) -> Iterator[Fault]:
    """The faults of variables that are free, or declared twice in one quantifier.

    `quantifier` is the one that a free variable lacks; with none, variables may be free.
    """
    scope: Counter[str] = Counter()
    reported: set[str] = set()
    stack: list[Node | list[str]] = [root]  # a list holds the names whose scope ends there
    while stack:
        match item := stack.pop():
            case list():
                scope.subtract(item)
            case Forall(variables, inner) | Exists(variables, inner):
                yield from _declared_twice(item)
                names = [variable.name for variable in variables]
                scope.update(names)
                stack += names, inner
            case Implies(head, body):
                stack += body, head
            case And(formulas) | Or(formulas):
                stack += reversed(formulas)
            case _ if quantifier:
                for node in walk(item):
                    if isinstance(node, Var) and not scope[node.name] and node.name not in reported:
                        reported.add(node.name)
                        declared = +scope if len(reported) <= _MOST_SUGGESTIONS else {}
                        yield _free(node, quantifier, nearest(node.name, declared, cutoff=0.7))


def plainly_declared(rule: Rule, nodes: Sequence[Node]) -> bool:
    """A quick test that passes most rules with no such fault. `nodes` are all of the rule's."""
    if Exists in map(type, nodes):
        return False
    declared = [variable.name for variable in rule.variables] if isinstance(rule, Forall) else []
    used = {node.name for node in nodes if isinstance(node, Var)}
    return len(used) == len(set(declared)) == len(declared)


def _declared_twice(quantified: Forall | Exists) -> Iterator[Fault]:
    seen: set[str] = set()
    for variable in quantified.variables:
        if variable.name in seen:
            message = f"{show(variable)} is declared twice in one {type(quantified).__name__}"
            yield Fault("duplicate-variable", message, variable.at, "remove or rename one of them")
        seen.add(variable.name)


def _free(variable: Var, quantifier: str, near: str | None) -> Fault:
    name = show(variable)
    hint = f"declare it: {quantifier} {name} (...)"
    if near is not None:
        hint = f"did you mean {show(Var(near))}? If not, {hint}"
    return Fault("free-variable", f"the variable {name} is not declared", variable.at, hint)
