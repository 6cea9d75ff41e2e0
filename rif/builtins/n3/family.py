"""How a function or a test becomes a built-in of N3, which casts its arguments."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from rif.builtins.builtin import (
    Builtin,
    Decorator,
    Direction,
    Domain,
    Family,
    from_signature,
    registering,
)
from rif.builtins.dtb.casts import to_string
from rif.builtins.limits import check_text
from rif.builtins.outcomes import OutsideDomain
from rif.builtins.relations import Outputs, Rows, at, relation
from rif.builtins.terms import ARGUMENT_TYPES, Individual, Term, is_value
from rif.datatypes import DateTime, Duration, LangString, Time, parse_value
from rif.vocabulary import SWAP, XS

_FROM_STRINGS: dict[type, tuple[str, ...]] = {
    int: ("decimal", "double"),
    DateTime: ("dateTime", "date"),
    Time: ("time",),
    Duration: ("duration",),
}


class N3Family(Family):
    """The built-ins of one N3 namespace. Arguments are cast to the parameters' annotated types."""

    def __init__(self, prefix: str) -> None:
        super().__init__()
        self.namespace = f"{SWAP}{prefix}#"

    def test(self, name: str, *directions: Direction) -> Decorator:
        """A decorator that registers a test of a triple's subject and object."""

        return registering(lambda test: self.add_test(name, test, *directions))

    def add_test(self, name: str, test: Builtin, *directions: Direction) -> None:
        """Register a test that holds if it does for some cast of the subject and the object."""

        def holds(*args: Term) -> bool:
            return any(test.apply(*cast) for cast in _casts(test, args))

        predicate = Builtin(self.namespace + name, True, 2, 2, _castable(test), holds)
        self.keep(replace(predicate, directions=directions))

    def result(
        self, name: str, match: str | None = None, *others: Direction, many: bool = False
    ) -> Decorator:
        """A decorator that registers a function of the subject, as `add` does."""

        return registering(lambda function: self.add(name, function, match, *others, many=many))

    def add(
        self,
        name: str,
        function: Builtin,
        match: str | None = None,
        *others: Direction,
        many: bool = False,
    ) -> None:
        """Register a relation whose object is a function's value, or with `many` each item.

        `match` is as in `Direction`, and `others` are further directions.
        """
        forward = Direction(at(-1), partial(_solve, function, many), match)
        most = None if function.max_arity is None else function.max_arity + 1
        domains = (*(_castable(function) if most else ()), ARGUMENT_TYPES)
        self.keep(relation(self.namespace + name, (most or 1, most), domains, (forward, *others)))

    def keep(self, builtin: Builtin) -> None:
        """Register a built-in that is given the names of individuals, to cast them to strings."""
        self.members.append(replace(builtin, reads_names=True))


def direction(outputs: Outputs, compute: Callable[..., Term], *, many: bool = False) -> Direction:
    """A direction that computes a single argument from the others."""
    return Direction(outputs, partial(_solve, from_signature(compute), many))


def _solve(function: Builtin, many: bool, given: Sequence[Term], _: int) -> Rows:
    if function.max_arity is None and len(given) == 1:
        if not isinstance(given[0], tuple):
            raise OutsideDomain("the subject is not a list")
        given = given[0]
    for cast in _casts(function, given):
        value = function.apply(*cast)
        yield from ((item,) for item in value) if many and isinstance(value, tuple) else [(value,)]


def _castable(function: Builtin) -> tuple[Domain, ...]:
    domains = function.domains
    return tuple(ARGUMENT_TYPES if own == (str,) else (*own, str, LangString) for own in domains)


def _casts(function: Builtin, args: Sequence[Term]) -> Iterator[tuple[Term, ...]]:
    """The arguments cast to the domains, in several ways if a thing has several IRIs."""
    return product(
        *(_cast(arg, function.accepts(index)) or [arg] for index, arg in enumerate(args))
    )


def _cast(term: Term, domain: Domain) -> Sequence[Term]:
    if type(term) in domain:
        return [term]
    if isinstance(term, LangString):
        return _cast(term.text, domain)
    if domain == (str,):
        if isinstance(term, Individual):
            return [term.literal.lexical] if term.literal else term.iris
        return [to_string(term)] if is_value(term) else []
    if isinstance(term, str):
        check_text(term, XS + "decimal")
        names = (name for kind in domain for name in _FROM_STRINGS.get(kind, ()))
        values = (parse_value(term.strip(" \t\n\r"), XS + name) for name in names)
        return [value for value in values if value is not None][:1]
    return []
