"""What a built-in is, and how a Python function becomes one."""

import inspect
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import field, replace
from decimal import Decimal
from functools import partial
from types import UnionType
from typing import Any, NamedTuple, Protocol, TypeAlias, TypeVar, get_args, get_origin

from rif.builtins.outcomes import OutsideDomain
from rif.builtins.terms import ARGUMENT_TYPES, Individual, Term
from rif.datatypes import XMLLiteral
from rif.support.records import record
from rif.vocabulary import FUNC, PRED

Domain: TypeAlias = tuple[type, ...]
Solver: TypeAlias = Callable[..., Iterable[Term]]

_Compute = TypeVar("_Compute", bound=Callable[..., Term])

RELATIONS = {
    "equal": operator.eq,
    "not-equal": operator.ne,
    "less-than": operator.lt,
    "less-than-or-equal": operator.le,
    "greater-than": operator.gt,
    "greater-than-or-equal": operator.ge,
}
EQUALITIES = ("equal", "not-equal")
ORDERINGS = tuple(name for name in RELATIONS if name not in EQUALITIES)

_TYPE_NAMES: Mapping[type, str] = {
    str: "a string",
    int: "an integer",
    Decimal: "a decimal",
    XMLLiteral: "an XML literal",
    tuple: "a list",
    Individual: "an IRI, a node or a literal with no known value",
}


class Decorator(Protocol):
    """A decorator that gives back the function that it is given."""

    def __call__(self, compute: _Compute, /) -> _Compute: ...


class Direction(NamedTuple):
    """A way in which a relation of SWRL or N3 computes some of its arguments from the others.

    `outputs` gives their positions for a number of arguments; none, if the direction needs another
    number. `solve` takes the other arguments and the number of outputs. The solutions are only the
    canonical ones: 15, and not 15.0e0. Where a result meets a term that is already there, the
    predicate `match` compares the two; with None they must be one term.
    """

    outputs: Callable[[int], tuple[int, ...]]
    solve: Callable[[Sequence[Term], int], Iterable[tuple[Term, ...]]]
    match: str | None = None


@record(eq=False)
class Builtin:
    """One function or predicate.

    `domains` has the Python types allowed at each position; the last serves all further ones.
    `solvers` has the binding patterns of RIF-Core: for a free position, a callable that takes the
    other arguments and gives every solution. `guard` is the datatype that the predicate tests, and
    whether for membership or against. At the positions in `by_name` the caller passes an
    `Individual` with the term's IRIs, even if it denotes a value or a list. With `reads_names`,
    every `Individual` has its names, also inside a list. Of the `directions`, a call takes the
    first that can run. A relation with a `function` is that function where it stands as a term.
    """

    iri: str
    is_predicate: bool
    min_arity: int
    max_arity: int | None
    domains: tuple[Domain, ...] = field(repr=False)
    compute: Callable[..., Term] = field(repr=False)
    solvers: Mapping[int, Solver] = field(default_factory=dict, repr=False)
    guard: tuple[str, bool] | None = None
    by_name: frozenset[int] = frozenset()
    reads_names: bool = False
    directions: tuple[Direction, ...] = field(default=(), repr=False)
    function: "Builtin | None" = field(default=None, repr=False)

    def accepts(self, position: int) -> Domain:
        """The Python types allowed for the argument at this position."""
        return self.domains[position if position < len(self.domains) else -1]

    def takes(self, count: int) -> bool:
        """Whether a call may have this number of arguments."""
        return self.min_arity <= count <= (self.max_arity or count)

    def apply(self, *args: Term) -> Term:
        """The function's result, or the predicate's truth as a `bool`.

        Raises `OutsideDomain`, `Undetermined` or `TooLarge`.
        """
        self.check(args)
        return self.compute(*args)

    def check(self, args: Sequence[Term]) -> None:
        """Raises `OutsideDomain` unless the number and the types of the arguments fit."""
        if len(args) < self.min_arity or (self.max_arity and len(args) > self.max_arity):
            raise OutsideDomain("the number of arguments is wrong")
        for position, argument in enumerate(args):
            if type(argument) not in self.accepts(position):
                raise _wrong_type(position, argument)


def _wrong_type(position: int, argument: Term) -> OutsideDomain:
    name = type(argument).__name__
    kind = _TYPE_NAMES.get(type(argument)) or f"of type {name[0].lower()}{name[1:]}"
    return OutsideDomain(f"argument {position + 1} cannot be {kind}")


def _solve(builtin: Builtin, free: int, solver: Solver, *args: Term) -> Iterable[Term]:
    for index, argument in enumerate(args):
        position = index if index < free else index + 1
        if type(argument) not in builtin.accepts(position):
            raise _wrong_type(position, argument)
    return solver(*args)


def domain_of(annotation: object) -> Domain:
    """The argument types in a type annotation."""
    options = get_args(annotation) if isinstance(annotation, UnionType) else (annotation,)
    named = {get_origin(option) or option for option in options}
    return tuple(kind for kind in ARGUMENT_TYPES if kind in named)


def from_signature(compute: Callable[..., Term]) -> Builtin:
    """A nameless built-in for a Python function, with the arity and domains of its parameters."""
    parameters = inspect.signature(compute).parameters.values()
    single = [p for p in parameters if p.kind is not p.VAR_POSITIONAL]
    return Builtin(
        iri="",
        is_predicate=False,
        min_arity=sum(p.default is p.empty for p in single),
        max_arity=len(single) if len(single) == len(parameters) else None,
        domains=tuple(domain_of(p.annotation) for p in parameters),
        compute=compute,
    )


def as_predicate(iri: str, test: Builtin) -> Builtin:
    """A test as a predicate with this IRI."""
    return replace(test, iri=iri, is_predicate=True)


def registering(add: Callable[[Builtin], None]) -> Decorator:
    """A decorator that passes a function's built-in to `add`, and leaves the function as it is."""

    def register(compute: _Compute) -> _Compute:
        add(from_signature(compute))
        return compute

    return register


class Family:
    """The built-ins of one module.

    The decorators read the arity from the function's parameters and the domain from their
    annotations, so the function itself sees only arguments of those types.
    """

    def __init__(self) -> None:
        self.members: list[Builtin] = []

    def function(self, name: str) -> Decorator:
        """A decorator that registers the function `func:NAME`."""

        return registering(lambda plain: self.members.append(replace(plain, iri=FUNC + name)))

    def predicate(
        self, name: str, solvers: Mapping[int, Solver] | None = None, by_name: Iterable[int] = ()
    ) -> Decorator:
        """A decorator that registers the predicate `pred:NAME`. See `Builtin` for the options."""

        def add(function: Builtin) -> None:
            plain = as_predicate(PRED + name, function)
            checked = {
                free: partial(_solve, plain, free, solver)
                for free, solver in (solvers or {}).items()
            }
            self.members.append(replace(plain, solvers=checked, by_name=frozenset(by_name)))

        return registering(add)

    def add_function(self, iri: str, compute: Callable[..., Term], *domains: Domain) -> None:
        """Register a function that is made from a table, and so has no annotations of its own."""
        self.members.append(Builtin(iri, False, len(domains), len(domains), domains, compute))

    def add_comparisons(
        self,
        prefix: str,
        relations: Iterable[str],
        domain: Domain,
        keys: Callable[[Any, Any], tuple[Any, Any]],
    ) -> None:
        """Register each `pred:PREFIX-RELATION`, which compares the `keys` of its arguments."""
        for name in relations:
            compute = partial(_compare, RELATIONS[name], keys)
            self.members.append(Builtin(f"{PRED}{prefix}-{name}", True, 2, 2, (domain,), compute))


def _compare(
    relation: Callable[..., bool], keys: Callable[[Term, Term], tuple[Any, Any]], a: Term, b: Term
) -> bool:
    return relation(*keys(a, b))
