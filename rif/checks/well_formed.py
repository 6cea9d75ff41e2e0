"""Runs every check of well-formedness, and reports what they find together."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial

from rif import model
from rif.builtins import STANDARD, Registry
from rif.checks.calls import Calls
from rif.checks.constants import Constants
from rif.checks.contexts import Contexts
from rif.checks.variables import plainly_declared, variable_faults
from rif.datatypes import SUPPORTED_DATATYPES
from rif.errors import Fault, reject
from rif.syntax import show
from rif.syntax.normalise import BareCalls, builtin_asserted, is_bare_call


def check_documents(
    documents: Sequence[model.Document],
    *,
    datatypes: Collection[str] = SUPPORTED_DATATYPES,
    builtins: Registry = STANDARD,
) -> None:
    """Raise one InputError with all the faults of an import closure, if it has any.

    An ill-typed literal is a fault if its datatype is among `datatypes`.
    """
    checker = _Checker(datatypes, builtins)
    faults: list[Fault] = []
    for document in documents:
        found: list[Fault] = []
        checker.begin(document.prefixes)
        for rule in model.rules(document):
            nodes = list(model.walk(rule))
            if not plainly_declared(rule, nodes):
                found += variable_faults(rule, "Forall")
            found += _asserted_builtins(rule)
            found += checker.faults(nodes)
        faults += in_order(found)
    reject(faults)


def check_condition(
    formula: model.Formula,
    *,
    free_variables: bool,
    datatypes: Collection[str] = SUPPORTED_DATATYPES,
    builtins: Registry = STANDARD,
) -> None:
    """Raise one InputError with all the faults of a goal, or with `free_variables` a query."""
    faults = [*variable_faults(formula, None if free_variables else "Exists")]
    reject(in_order([*faults, *_Checker(datatypes, builtins).faults(model.walk(formula))]))


def in_order(faults: Iterable[Fault]) -> list[Fault]:
    """The faults of one file, from its top down."""
    return sorted(faults, key=lambda fault: fault.at[1:] if fault.at else (0, 0))


def _asserted_builtins(rule: model.Rule) -> Iterator[Fault]:
    """The readers refuse these, but a tree may come from a program."""
    clause = getattr(rule, "clause", rule)
    head = clause.head if isinstance(clause, model.Implies) else clause
    head = head.formula if isinstance(head, model.Exists) else head
    for part in getattr(head, "formulas", (head,)):
        if isinstance(part, model.ExternalAtom) or (
            isinstance(part, model.Atom) and is_bare_call(part)
        ):
            yield builtin_asserted(part, "a conclusion")


class _Checker:
    """Hands each symbol and each call to the check that it concerns."""

    def __init__(self, datatypes: Collection[str], builtins: Registry) -> None:
        self._constants = Constants(datatypes)
        self._contexts = Contexts()
        self._calls = Calls(builtins)
        self._bare_calls = BareCalls()
        self._show: Callable[[model.Node], str] = show

    def begin(self, prefixes: Mapping[str, str]) -> None:
        """Go on to the next document."""
        self._show = partial(show, prefixes=prefixes)
        self._contexts.forget_locals()

    def faults(self, nodes: Iterable[model.Node]) -> Iterator[Fault]:
        """The faults of the nodes, which must be in the order of `walk`.

        There the content of an External and the symbol of a call come right after it.
        """
        previous: type | None = None
        show = self._show
        for node in nodes:
            if isinstance(node, model.Const):
                if fault := self._constants.fault(node, show):
                    yield fault
                is_applied = previous is model.Atom or previous is model.Expr
                if not is_applied and (fault := self._contexts.individual(node, show)):
                    yield fault
            elif isinstance(node, (model.Atom, model.Expr)):
                is_external = previous is model.ExternalAtom or previous is model.ExternalExpr
                if is_external or self._bare_calls.lacks_external(node):
                    yield from self._calls.faults(node, show)
                else:
                    yield from self._contexts.applied(node, show)
            previous = type(node)
