"""A symbol is an individual, a function or a predicate, and only one of them.

An IRI has one context in the whole import closure, and a local symbol one in its document. A call
of a built-in counts as none: a datatype's IRI names both its cast and, as an individual, its class.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from rif.errors import Fault, warn
from rif.model import Atom, Const, Expr, Node, Var
from rif.vocabulary import RIF_IRI, RIF_LOCAL

_INDIVIDUAL, _FUNCTION, _PREDICATE = "an individual", "a function", "a predicate"


@dataclass(slots=True)
class _Uses:
    first: Const
    contexts: list[str]  # the first is the symbol's own; the others have been reported
    arities: list[int] = field(default_factory=list)


class Contexts:
    """A checker that records the context in which each symbol is used, and reports a second."""

    def __init__(self) -> None:
        self._uses: dict[str, dict[str, _Uses]] = {RIF_IRI: {}, RIF_LOCAL: {}}

    def forget_locals(self) -> None:
        """Forget the local symbols, between two documents."""
        self._uses[RIF_LOCAL].clear()

    def individual(self, symbol: Const, show: Callable[[Node], str]) -> Fault | None:
        """Record a use as an individual, and give the fault if that conflicts."""
        return self._use(symbol, _INDIVIDUAL, show) if symbol.symspace in self._uses else None

    def applied(self, node: Atom | Expr, show: Callable[[Node], str]) -> Iterator[Fault]:
        """Record a use as a predicate or a function, and give its faults."""
        op, context = node.op, _PREDICATE if isinstance(node, Atom) else _FUNCTION
        if node.names:
            yield from _repeated_names(node, show)
        if op.symspace not in self._uses:
            message = f"the literal {show(op)} cannot be {context}"
            yield Fault("literal-as-symbol", message, op.at, "use an IRI or a _local name")
            return
        if fault := self._use(op, context, show):
            yield fault
        uses = self._uses[op.symspace][op.lexical]
        if not node.names and context == uses.contexts[0]:
            _note_arity(node, uses, show)

    def _use(self, symbol: Const, context: str, show: Callable[[Node], str]) -> Fault | None:
        symbols = self._uses[symbol.symspace]
        uses = symbols.get(symbol.lexical)
        if uses is None:
            symbols[symbol.lexical] = _Uses(symbol, [context])
        elif context not in uses.contexts:
            uses.contexts.append(context)
            place = f"at {uses.first.at}" if uses.first.at else "elsewhere"
            message = f"{show(symbol)} is {context} here, but {uses.contexts[0]} {place}"
            hint = "a symbol has one context: rename one of the two"
            if {context, uses.contexts[0]} == {_INDIVIDUAL, _PREDICATE}:
                hint += ", or write the predicate as a frame, s[p -> o], or a class, s # C"
            return Fault("multiple-contexts", message, symbol.at, hint)
        return None


def _note_arity(node: Atom | Expr, uses: _Uses, show: Callable[[Node], str]) -> None:
    """BLD lets a symbol take any number of arguments, but a second number is most often a slip."""
    count = len(node.args)
    if len(uses.arities) < 2 and count not in uses.arities:
        uses.arities.append(count)
        if count != (first := uses.arities[0]):
            message = f"{show(node.op)} has {arguments(count)} here, but {first} in an earlier use"
            hint = "this is legal, but the two never match each other"
            warn(Fault("mixed-arity", message, node.at, hint))


def arguments(count: int) -> str:
    """The count in words for a message: "1 argument", "2 arguments"."""
    return f"{count} argument{'' if count == 1 else 's'}"


def _repeated_names(node: Atom | Expr, show: Callable[[Node], str]) -> Iterator[Fault]:
    for name, count in Counter(node.names).items():
        if count > 1:
            spelt = show(Var(name)).removeprefix("?")
            message = f"{show(node.op)} has {count} arguments named {spelt}"
            yield Fault("duplicate-argument", message, node.at, "give each its own name")
