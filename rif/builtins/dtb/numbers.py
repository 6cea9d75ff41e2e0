"""Arithmetic and comparison of numbers (XPath Functions and Operators, op:numeric-*)."""

import decimal
import math
import operator
from collections.abc import Callable
from typing import TypeAlias

from rif.builtins.builtin import EQUALITIES, ORDERINGS, Family, domain_of
from rif.builtins.limits import bounded, check_product
from rif.builtins.outcomes import OutsideDomain
from rif.datatypes import Double, Exact, Float, decimals
from rif.datatypes.floats import Floating, nearest_double, nearest_float

Number: TypeAlias = Exact | Double | Float

# The places after the point, or the significant digits below 1, of a quotient that does not end.
_QUOTIENT_DIGITS = 34

family = Family()


def to_double(number: Number) -> Double:
    """The xsd:double nearest to the number."""
    return Double(number.value) if isinstance(number, Floating) else nearest_double(number)


def to_float(number: Number) -> Float:
    """The xsd:float nearest to the number."""
    return Float(number.value) if isinstance(number, Floating) else nearest_float(number)


def _promote(a: Number, b: Number) -> tuple[type[Double | Float], float, float]:
    """The wider type of two numbers that are not both exact, and the two in that type."""
    if isinstance(a, Double) or isinstance(b, Double):
        return Double, to_double(a).value, to_double(b).value
    return Float, to_float(a).value, to_float(b).value


def comparable(a: Number, b: Number) -> tuple[Number | float, Number | float]:
    """The two numbers after type promotion, ready for Python's comparisons."""
    if isinstance(a, Floating) or isinstance(b, Floating):
        return _promote(a, b)[1:]
    return a, b


family.add_comparisons("numeric", EQUALITIES + ORDERINGS, domain_of(Number), comparable)


def _calculate(
    exact: Callable[[Exact, Exact], Exact],
    floating: Callable[[float, float], float],
    a: Number,
    b: Number,
) -> Number:
    if isinstance(a, Floating) or isinstance(b, Floating):
        # A double has over twice the bits of a float, so rounding its result again is harmless.
        kind, x, y = _promote(a, b)
        return kind(floating(x, y))
    return bounded(exact(a, b))


def nonzero(divisor: Exact) -> Exact:
    """The divisor itself. Raises `OutsideDomain` if it is zero."""
    if divisor == 0:
        raise OutsideDomain("division by zero")
    return divisor


def exact_product(a: Exact, b: Exact) -> Exact:
    """The product of two integers or decimals, unless it is sure to be too large."""
    check_product(a, b)
    return decimals.multiply(a, b)


def exact_quotient(a: Exact, b: Exact) -> Exact:
    """The quotient of two integers or decimals, rounded only if it does not end."""
    x, y = decimals.as_decimal(a), decimals.as_decimal(nonzero(b))
    # The longest quotient that ends comes from a power of two: under 3 digits for each of its own.
    enough = len(x.as_tuple().digits) + 3 * len(y.as_tuple().digits)
    trial = decimals.context(enough, decimal.ROUND_DOWN)
    quotient = trial.divide(x, y)
    if trial.flags[decimal.Inexact]:
        whole_digits = max(0, quotient.adjusted() + 1)
        quotient = decimals.context(whole_digits + _QUOTIENT_DIGITS).divide(x, y)
    return decimals.as_value(quotient)


def _floating_quotient(x: float, y: float) -> float:
    return x / y if y != 0 else x * math.copysign(math.inf, y)


def _exact_remainder(a: Exact, b: Exact) -> Exact:
    return decimals.truncating_divmod(a, nonzero(b))[1]


def _floating_remainder(x: float, y: float) -> float:
    return math.nan if math.isinf(x) or y == 0 else math.fmod(x, y)


@family.function("numeric-add")
def _add(a: Number, b: Number) -> Number:
    return _calculate(decimals.add, operator.add, a, b)


@family.function("numeric-subtract")
def _subtract(a: Number, b: Number) -> Number:
    return _calculate(decimals.subtract, operator.sub, a, b)


@family.function("numeric-multiply")
def _multiply(a: Number, b: Number) -> Number:
    return _calculate(exact_product, operator.mul, a, b)


@family.function("numeric-divide")
def _divide(a: Number, b: Number) -> Number:
    return _calculate(exact_quotient, _floating_quotient, a, b)


@family.function("numeric-integer-divide")
def _integer_divide(a: Number, b: Number) -> int:
    if isinstance(a, Floating) or isinstance(b, Floating):
        kind, x, y = _promote(a, b)
        quotient = kind(_floating_quotient(x, y)).value
        if not math.isfinite(quotient):
            raise OutsideDomain("the quotient is not finite")
        return int(quotient)
    return bounded(decimals.truncating_divmod(a, nonzero(b))[0])


@family.function("numeric-mod")
@family.function("numeric-integer-mod")  # the name in the W3C test cases
def _mod(a: Number, b: Number) -> Number:
    return _calculate(_exact_remainder, _floating_remainder, a, b)
