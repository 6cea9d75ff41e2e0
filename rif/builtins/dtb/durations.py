"""Components, arithmetic and comparison of durations."""

import math
from functools import partial

from rif.builtins.builtin import EQUALITIES, ORDERINGS, Family
from rif.builtins.dtb.numbers import Number, exact_product, exact_quotient, nonzero
from rif.builtins.limits import bounded
from rif.builtins.outcomes import OutsideDomain
from rif.datatypes import Duration, Exact, decimals
from rif.datatypes.floats import Floating, shortest_decimal
from rif.vocabulary import FUNC

family = Family()


def months_of(duration: Duration) -> int:
    """The length of a yearMonthDuration in months."""
    if duration.seconds:
        raise OutsideDomain("the duration is not a yearMonthDuration")
    return duration.months


def seconds_of(duration: Duration) -> Exact:
    """The length of a dayTimeDuration in seconds."""
    if duration.months:
        raise OutsideDomain("the duration is not a dayTimeDuration")
    return duration.seconds


def _component(index: int, duration: Duration) -> Exact:
    return duration.components()[index]


for _index, _unit in enumerate(("years", "months", "days", "hours", "minutes", "seconds")):
    family.add_function(f"{FUNC}{_unit}-from-duration", partial(_component, _index), (Duration,))

family.add_comparisons("duration", EQUALITIES, (Duration,), lambda a, b: (a, b))
family.add_comparisons(
    "yearMonthDuration", ORDERINGS, (Duration,), lambda a, b: (months_of(a), months_of(b))
)
family.add_comparisons(
    "dayTimeDuration", ORDERINGS, (Duration,), lambda a, b: (seconds_of(a), seconds_of(b))
)


def _factor(number: Number) -> Exact:
    """A float counts as its shortest decimal, so that 2.1e0 scales a duration as 2.1 does."""
    if not isinstance(number, Floating):
        return number
    if not math.isfinite(number.value):
        raise OutsideDomain("a duration cannot be scaled by NaN or INF")
    return decimals.as_value(shortest_decimal(number))


def _is_infinite(number: Number) -> bool:
    return isinstance(number, Floating) and math.isinf(number.value)


def _nearest_months(months: Exact, divisor: Exact) -> Duration:
    """The quotient as fn:round has it: a half goes up."""
    doubled = decimals.add(decimals.multiply(months, 2), divisor)
    return Duration(bounded(decimals.floor_divmod(doubled, decimals.multiply(divisor, 2))[0]))


@family.function("add-yearMonthDurations")
def _add_months(a: Duration, b: Duration) -> Duration:
    return Duration(bounded(months_of(a) + months_of(b)))


@family.function("subtract-yearMonthDurations")
def _subtract_months(a: Duration, b: Duration) -> Duration:
    return _add_months(a, -b)


@family.function("multiply-yearMonthDuration")
def _multiply_months(duration: Duration, factor: Number) -> Duration:
    return _nearest_months(exact_product(months_of(duration), _factor(factor)), 1)


@family.function("divide-yearMonthDuration")
def _divide_months(duration: Duration, divisor: Number) -> Duration:
    months = months_of(duration)
    if _is_infinite(divisor):
        return Duration()
    return _nearest_months(months, nonzero(_factor(divisor)))


@family.function("divide-yearMonthDuration-by-yearMonthDuration")
def _ratio_of_months(a: Duration, b: Duration) -> Exact:
    return bounded(exact_quotient(months_of(a), months_of(b)))


@family.function("add-dayTimeDurations")
def _add_seconds(a: Duration, b: Duration) -> Duration:
    return Duration(0, bounded(decimals.add(seconds_of(a), seconds_of(b))))


@family.function("subtract-dayTimeDurations")
def _subtract_seconds(a: Duration, b: Duration) -> Duration:
    return _add_seconds(a, -b)


@family.function("multiply-dayTimeDuration")
def _multiply_seconds(duration: Duration, factor: Number) -> Duration:
    return Duration(0, bounded(exact_product(seconds_of(duration), _factor(factor))))


@family.function("divide-dayTimeDuration")
def _divide_seconds(duration: Duration, divisor: Number) -> Duration:
    seconds = seconds_of(duration)
    if _is_infinite(divisor):
        return Duration()
    return Duration(0, bounded(exact_quotient(seconds, _factor(divisor))))


@family.function("divide-dayTimeDuration-by-dayTimeDuration")
def _ratio_of_seconds(a: Duration, b: Duration) -> Exact:
    return bounded(exact_quotient(seconds_of(a), seconds_of(b)))
