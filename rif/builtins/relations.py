"""Built-ins as SWRL and N3 have them: relations, which are false where a function has no value."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import TypeAlias

from rif.builtins.builtin import Builtin, Direction, Domain, Family
from rif.builtins.dtb.dates import instant
from rif.builtins.dtb.numbers import Number, to_double, to_float
from rif.builtins.registry import STANDARD
from rif.builtins.terms import ARGUMENT_TYPES, Term
from rif.datatypes import Date, DateTime, Double, Float, Time, decimals
from rif.datatypes.floats import Floating, shortest_decimal
from rif.datatypes.moments import MAX_ZONE

Rows: TypeAlias = Iterable[tuple[Term, ...]]
Outputs: TypeAlias = Callable[[int], tuple[int, ...]]

SAME_NUMBER = "urn:rif-combination:same-number"

_USUAL_ZONES = (None, *range(-MAX_ZONE, MAX_ZONE + 1, 15))


def at(*positions: int) -> Outputs:
    """The outputs of a direction at these positions. A negative one counts from the end."""
    return lambda arity: tuple(position % arity for position in positions)


def one(compute: Callable[..., Term]) -> Callable[[Sequence[Term], int], Rows]:
    """The solver of a direction that has a single output with a single value."""
    return lambda given, _: [(compute(*given),)]


def relation(
    iri: str,
    arity: tuple[int, int | None],
    domains: tuple[Domain, ...],
    directions: Sequence[Direction],
) -> Builtin:
    """A predicate that holds if its first applicable direction computes the other arguments."""
    holds = partial(_holds, tuple(directions))
    return Builtin(iri, True, *arity, domains, holds, directions=tuple(directions))


def _holds(directions: Sequence[Direction], *args: Term) -> bool:
    direction = next(direction for direction in directions if direction.outputs(len(args)))
    outputs = direction.outputs(len(args))
    given = [arg for position, arg in enumerate(args) if position not in outputs]
    same = STANDARD.require(direction.match).compute if direction.match else lambda a, b: a == b
    return any(
        all(same(result, args[position]) for position, result in zip(outputs, row, strict=True))
        for row in direction.solve(given, len(outputs))
    )


def _equal_terms(term: Term) -> Iterable[Term]:
    if isinstance(term, DateTime | Date | Time):
        return _equal_moments(term)
    return _equal_numbers(term)


def _equal_moments(moment: DateTime | Date | Time) -> Iterator[Term]:
    """The same instant with no zone, in its own, and in each of whole quarters of an hour."""
    wanted = instant(moment)
    for zone in dict.fromkeys([moment.zone, *_USUAL_ZONES]):
        other = moment.at(decimals.add(wanted, 60 * (zone or 0)), zone)
        if instant(other) == wanted:
            yield other


def _equal_numbers(term: Term) -> list[Term]:
    """The term, and the numbers of other types that equal it once they are promoted.

    Endlessly many decimals round to one float. They count only in their shortest and their exact
    form, so that a join can look a result up instead of comparing it with every candidate.
    """
    if not isinstance(term, int | Decimal | Floating):
        return [term]
    return list(dict.fromkeys(_promotions(term)))


def _promotions(number: Number) -> Iterator[Number]:
    yield number
    double, single = to_double(number), to_float(number)
    if not isinstance(number, Floating):
        yield from (rounded for rounded in (double, single) if math.isfinite(rounded.value))
    else:
        yield from (other for other in (double, single) if other.value == number.value)
        if math.isfinite(number.value):
            yield decimals.as_value(shortest_decimal(number))
            yield decimals.as_value(Decimal.from_float(number.value))
    if double.value == 0:
        yield from (kind(zero) for kind in (Double, Float) for zero in (0.0, -0.0))


def _same_number(result: Term, other: Term) -> bool:
    if isinstance(result, DateTime | Date | Time) and isinstance(other, type(result)):
        is_listed = other.zone == result.zone or other.zone in _USUAL_ZONES
        return is_listed and instant(other) == instant(result)
    return other in _equal_numbers(result)


family = Family()
family.members.append(
    Builtin(SAME_NUMBER, True, 2, 2, (ARGUMENT_TYPES,), _same_number, {1: _equal_terms})
)
