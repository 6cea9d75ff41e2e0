"""The check that a call inside External fits the schema of a built-in."""

from collections.abc import Callable, Iterator
from functools import cache

from rif.builtins import Builtin, Registry
from rif.checks.contexts import arguments
from rif.errors import Fault
from rif.input.suggest import nearest_iri
from rif.model import Atom, Const, Expr, Node
from rif.vocabulary import RIF_IRI


def builtin_of(call: Atom | Expr, builtins: Registry) -> Builtin | None:
    """The built-in that a call names, or None. A relation used as a term gives its function."""
    found = builtins.get(call.op.lexical) if call.op.symspace == RIF_IRI else None
    return found.function if found and found.function and isinstance(call, Expr) else found


class Calls:
    """A checker of calls against the built-ins of a registry."""

    def __init__(self, builtins: Registry) -> None:
        self._builtins = builtins
        self._nearest = cache(lambda name: nearest_iri(name, builtins.iris(name)))

    def faults(self, call: Atom | Expr, show: Callable[[Node], str]) -> Iterator[Fault]:
        """The faults of a call: an unknown name, the wrong kind, named arguments or the arity."""
        builtin, count = builtin_of(call, self._builtins), len(call.args)
        if builtin is None:
            hint = "External calls the built-ins of RIF-DTB; write other symbols without it"
            if near := self._nearest(call.op.lexical):
                hint = f"did you mean {show(Const(near, RIF_IRI))}?"
            yield Fault("unknown-builtin", f"{show(call.op)} is no built-in", call.at, hint)
            return
        if builtin.is_predicate != isinstance(call, Atom):
            yield _wrong_kind(call, show(call.op))
        elif builtin.by_name and not builtin.is_predicate:
            message = f"{show(call.op)} takes an IRI, of which a thing may have several"
            hint = f"make it a condition, with the result first: External({show(call.op)}(?y ?x))"
            yield Fault("builtin-kind", message, call.at, hint)
        if call.names:
            message = f"the built-in {show(call.op)} takes no named arguments"
            yield Fault("builtin-named-arguments", message, call.at, "give them by position")
        most = count if builtin.max_arity is None else builtin.max_arity
        if not builtin.min_arity <= count <= most:
            message = f"{show(call.op)} takes {_arity(builtin)}, not {count}"
            yield Fault("builtin-arity", message, call.at)


def _wrong_kind(call: Atom | Expr, name: str) -> Fault:
    if isinstance(call, Atom):
        message = f"{name} is a function, so it cannot stand as a formula"
        hint = f"use its value: ?value = External({name}(...))"
    else:
        message = f"{name} is a predicate, so it cannot stand as a term"
        hint = f"test it in a condition: And(... External({name}(...)))"
    return Fault("builtin-kind", message, call.at, hint)


def _arity(builtin: Builtin) -> str:
    least, most = builtin.min_arity, builtin.max_arity
    if most is None:
        return f"at least {arguments(least)}"
    if most == least:
        return arguments(least)
    return f"{least} {'or' if most == least + 1 else 'to'} {arguments(most)}"
