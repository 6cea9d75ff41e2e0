"""The order and the arithmetic of `math:`, on numbers and on dates, times and durations."""

from collections.abc import Callable
from decimal import Decimal
from functools import reduce
from typing import Any, TypeAlias

from rif.builtins import elementary, temporal
from rif.builtins.dtb.numbers import Number, comparable
from rif.builtins.outcomes import OutsideDomain
from rif.builtins.registry import STANDARD
from rif.datatypes import (
    Date,
    DateTime,
    Double,
    Duration,
    Float,
    GDay,
    GMonth,
    GMonthDay,
    GYear,
    GYearMonth,
    Moment,
    Time,
)
from rif.vocabulary import FUNC

Scalable: TypeAlias = Number | Duration
Addable: TypeAlias = Scalable | DateTime | Date | Time | GYearMonth | GYear
Ordered: TypeAlias = Addable | GMonthDay | GMonth | GDay

_NUMBERS = (int, Decimal, Double, Float)


def _standard(name: str) -> Callable[..., Any]:
    return STANDARD.require(FUNC + name).apply


_ADD, _SUBTRACT, _MULTIPLY, _DIVIDE = (
    _standard(f"numeric-{name}") for name in ("add", "subtract", "multiply", "divide")
)


def _alike(a: Ordered, b: Ordered) -> tuple[Any, Any]:
    """The two, with a date that meets a dateTime cast to one."""
    if isinstance(a, Date) and isinstance(b, DateTime):
        return DateTime.part_of(a), b
    if isinstance(a, DateTime) and isinstance(b, Date):
        return a, DateTime.part_of(b)
    return a, b


def order_keys(a: Ordered, b: Ordered) -> tuple[Any, Any]:
    """What to compare. Raises `OutsideDomain` if the two have no order."""
    if isinstance(a, _NUMBERS) and isinstance(b, _NUMBERS):
        return comparable(a, b)
    if keys := temporal.order_keys(*_alike(a, b)):
        return keys
    raise OutsideDomain("the two values have no common order")


def equal(a: Ordered, b: Ordered) -> bool:
    """Whether the two compare as equal. Durations that have no order are unequal."""
    x, y = (a, b) if isinstance(a, Duration) and isinstance(b, Duration) else order_keys(a, b)
    return bool(x == y)


def add(*terms: Addable) -> Addable:
    """The sum of numbers, or of durations and at most one moment, which they move in turn."""
    if all(isinstance(term, _NUMBERS) for term in terms):
        return reduce(_ADD, terms) if terms else 0
    durations = [term for term in terms if isinstance(term, Duration)]
    match [term for term in terms if not isinstance(term, Duration)]:
        case []:
            return temporal.total(*durations)
        case [Moment() as moment]:
            for duration in durations:
                moment = temporal.shifted(moment, duration)
            return moment
    raise OutsideDomain("only durations can be added to a date, a time or a duration")


def subtract(a: Addable, b: Addable) -> Addable:
    """The difference. That of two moments is a day-time duration."""
    if isinstance(b, Duration):
        return add(a, -b)
    if isinstance(a, Moment) and isinstance(b, Moment):
        return temporal.elapsed(*_alike(a, b))
    difference: Number = _SUBTRACT(a, b)
    return difference


def _unit(*durations: Duration) -> str:
    return "yearMonthDuration" if any(each.months for each in durations) else "dayTimeDuration"


def multiply(*factors: Scalable) -> Scalable:
    """The product of numbers and at most one duration."""
    numbers = [factor for factor in factors if not isinstance(factor, Duration)]
    product: Scalable = reduce(_MULTIPLY, numbers) if numbers else 1
    for duration in (factor for factor in factors if isinstance(factor, Duration)):
        product = _standard(f"multiply-{_unit(duration)}")(duration, product)
    return product


def divide(a: Scalable, b: Scalable) -> Scalable:
    """The quotient. That of two durations is a number."""
    compute = _DIVIDE
    if isinstance(a, Duration) and isinstance(b, Duration):
        compute = _standard(f"divide-{_unit(a, b)}-by-{_unit(a, b)}")
    elif isinstance(a, Duration):
        compute = _standard(f"divide-{_unit(a)}")
    quotient: Scalable = compute(a, b)
    return quotient


def negation(amount: Scalable) -> Scalable:
    """The number or the duration with the opposite sign."""
    return -amount if isinstance(amount, Duration) else elementary.negation(amount)


def absolute(amount: Scalable) -> Scalable:
    """The number or the duration without its sign."""
    if isinstance(amount, Duration):
        return -amount if amount.months < 0 or amount.seconds < 0 else amount
    return elementary.absolute(amount)
