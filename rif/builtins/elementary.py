"""Functions of numbers that SWRL and N3 have and RIF-DTB lacks, as XPath defines them."""

import decimal
import math
from collections.abc import Callable
from decimal import Decimal

from rif.builtins.dtb.numbers import Number, exact_quotient, to_double
from rif.builtins.limits import MAX_DIGITS, bounded, check_digits
from rif.builtins.outcomes import OutsideDomain
from rif.datatypes import Double, Exact, Float, decimals
from rif.datatypes.floats import Floating, nearest_double, nearest_float


def negation(number: Number) -> Number:
    """The number with the opposite sign, in the same type."""
    return type(number)(-number.value) if isinstance(number, Floating) else decimals.negate(number)


def absolute(number: Number) -> Number:
    """The absolute value, in the same type."""
    if isinstance(number, Floating):
        return type(number)(abs(number.value))
    return decimals.negate(number) if number < 0 else number


def floor(number: Number) -> Number:
    """The greatest whole number that is not above this one."""
    return _rounded(number, lambda exact: decimals.floor_divmod(exact, 1)[0])


def ceiling(number: Number) -> Number:
    """The least whole number that is not below this one."""
    return negation(floor(negation(number)))


def round_half_up(number: Number) -> Number:
    """The nearest whole number, with ties towards positive infinity, as fn:round has it."""
    return _rounded(number, lambda x: decimals.floor_divmod(decimals.add(x, Decimal("0.5")), 1)[0])


def round_half_to_even(number: Number, places: int = 0) -> Number:
    """The number rounded to so many decimal places, with ties to the even digit."""

    def rounding(exact: Exact) -> Exact:
        whole = decimals.as_decimal(exact)
        if -places <= int(whole.as_tuple().exponent):
            return exact
        if -places > whole.adjusted() + 1:
            return 0
        unit = Decimal((0, (1,), -places))
        return decimals.as_value(decimals.context(decimal.MAX_PREC).quantize(whole, unit))

    return _rounded(number, rounding)


def _rounded(number: Number, rounding: Callable[[Exact], Exact]) -> Number:
    """A float keeps its type and its sign, and is rounded as the number that it exactly is."""
    if not isinstance(number, Floating):
        return rounding(number)
    if not math.isfinite(number.value):
        return number
    exact = rounding(decimals.as_value(Decimal.from_float(number.value)))
    nearest = nearest_float(exact) if isinstance(number, Float) else nearest_double(exact)
    return type(number)(math.copysign(nearest.value, number.value))


def power(base: Number, exponent: Number) -> Number:
    """The base raised to the exponent. It is exact for an exact base and a whole exponent."""
    if isinstance(base, Floating) or not isinstance(exponent, int):
        result = _real(math.pow, base, exponent)
        kinds = type(base), type(exponent)
        return Float(result.value) if Float in kinds and Double not in kinds else result
    if exponent < 0:
        return bounded(exact_quotient(1, _exact_power(base, -exponent)))
    return _exact_power(base, exponent)


def _exact_power(base: Exact, exponent: int) -> Exact:
    if base in (-1, 0, 1):
        exponent = min(exponent, 2 + exponent % 2)
    whole = decimals.as_decimal(base)
    context = decimals.context(20)
    digits = max(float(context.log10(context.abs(whole))), -int(whole.as_tuple().exponent))
    check_digits(int(digits * min(exponent, 10 * MAX_DIGITS)))
    if isinstance(base, int):
        return bounded(int(base**exponent))
    return bounded(decimals.as_value(decimals.context(decimal.MAX_PREC).power(whole, exponent)))


def in_doubles(function: Callable[[float], float]) -> Callable[[Number], Double]:
    """A function of Python floats as one from any number to an xsd:double."""

    def compute(number: Number) -> Double:
        return _real(function, number)

    return compute


def logarithm(base: Number, number: Number) -> Double:
    """The logarithm of the number to the base, as an xsd:double."""
    return _real(math.log, number, base)


def _real(function: Callable[..., float], *numbers: Number) -> Double:
    try:
        return Double(function(*(to_double(number).value for number in numbers)))
    except (ValueError, ZeroDivisionError):
        raise OutsideDomain("the result is no real number") from None
    except OverflowError:
        raise OutsideDomain("the result is beyond the range of xsd:double") from None
