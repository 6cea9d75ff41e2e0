"""xsd:decimal and the integers: exact at any length.

Nothing here depends on the thread's decimal context or on Python's limit for int/str conversion.
Operators on a `Decimal` round by that context, so use these functions instead.
"""

import decimal
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import TypeAlias

from rif.errors import Fault, InputError
from rif.vocabulary import XS

Exact: TypeAlias = int | Decimal

# The least and greatest member of each integer datatype; None where there is none.
INTEGER_RANGES: Mapping[str, tuple[int | None, int | None]] = {
    XS + "integer": (None, None),
    XS + "nonPositiveInteger": (None, 0),
    XS + "negativeInteger": (None, -1),
    XS + "nonNegativeInteger": (0, None),
    XS + "positiveInteger": (1, None),
    XS + "long": (-(2**63), 2**63 - 1),
    XS + "int": (-(2**31), 2**31 - 1),
    XS + "short": (-(2**15), 2**15 - 1),
    XS + "byte": (-(2**7), 2**7 - 1),
    XS + "unsignedLong": (0, 2**64 - 1),
    XS + "unsignedInt": (0, 2**32 - 1),
    XS + "unsignedShort": (0, 2**16 - 1),
    XS + "unsignedByte": (0, 2**8 - 1),
}

# Python's limit cannot be set below 640 digits. Longer numbers are converted by halves, which also
# avoids quadratic time.
_SHORT_DIGITS = 600
_SHORT_BITS = 1990
MAX_GIVEN_DIGITS = 1_000_000  # which take about a second; ten times as many take forty

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)")


def context(precision: int, rounding: str = decimal.ROUND_HALF_EVEN) -> decimal.Context:
    """A decimal context that takes nothing from the process's defaults."""
    traps = [decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow]
    return decimal.Context(precision, rounding, decimal.MIN_EMIN, decimal.MAX_EMAX, 1, 0, [], traps)


_UNROUNDED = context(decimal.MAX_PREC)


def within(low: int | None, high: int | None, number: int) -> bool:
    """Whether the number is in the inclusive range, where None is no bound."""
    return (low is None or low <= number) and (high is None or number <= high)


def parse_integer(low: int | None, high: int | None, lexical: str) -> int | None:
    """The integer that a lexical form denotes; None if it is ill-formed or out of range."""
    digits = lexical[1:] if lexical.startswith(("+", "-")) else lexical
    if not (digits.isascii() and digits.isdigit()):
        return None
    number = read_integer(lexical)
    return number if within(low, high, number) else None


def parse_decimal(lexical: str) -> Exact | None:
    """The value of a lexical form of xsd:decimal; None if it is ill-formed."""
    return read_decimal(lexical) if _DECIMAL.fullmatch(lexical) else None


def read_integer(numeral: str) -> int:
    """The value of a numeral that is known to be well-formed."""
    if len(numeral) <= _SHORT_DIGITS:
        return int(numeral)
    if len(numeral) > MAX_GIVEN_DIGITS:
        message = f"the number {numeral[:20]}... is past the limit of {MAX_GIVEN_DIGITS:,} digits"
        raise InputError(Fault("too-large", message, hint="give it as a string"))
    if numeral[0] == "-":
        return -read_integer(numeral[1:])
    half = len(numeral) // 2
    scale: int = 10**half
    return read_integer(numeral[:-half]) * scale + read_integer(numeral[-half:])


def read_decimal(numeral: str) -> Exact:
    """The value of a numeral that is known to be well-formed."""
    whole, _, fraction = numeral.partition(".")
    if fraction := fraction.rstrip("0"):
        return Decimal(f"{whole}.{fraction}")
    return read_integer(whole) if whole.lstrip("+-") else 0


def spell_decimal(number: Exact) -> str:
    """The canonical lexical form of a number."""
    if isinstance(number, int) and number.bit_length() <= _SHORT_BITS:
        return str(number)
    return format(_UNROUNDED.normalize(as_decimal(number)), "f")


def as_decimal(number: Exact) -> Decimal:
    """The number as a `Decimal`, exactly."""
    if isinstance(number, Decimal) or number.bit_length() <= _SHORT_BITS:
        return Decimal(number)
    half = number.bit_length() // 2
    high, low = as_decimal(number >> half), as_decimal(number & ((1 << half) - 1))
    return _UNROUNDED.fma(high, _UNROUNDED.power(2, half), low)


def as_value(number: Decimal) -> Exact:
    """A finite number as a value: an `int` if it is whole, else without trailing zeros."""
    return read_decimal(format(number, "f"))


def negate(number: Exact) -> Exact:
    """The exact negation."""
    return -number if isinstance(number, int) else number.copy_negate()


def add(a: Exact, b: Exact) -> Exact:
    """The exact sum, an `int` if it is whole."""
    if isinstance(a, int) and isinstance(b, int):
        return a + b
    return as_value(_UNROUNDED.add(as_decimal(a), as_decimal(b)))


def subtract(a: Exact, b: Exact) -> Exact:
    """The exact difference, an `int` if it is whole."""
    return add(a, negate(b))


def multiply(a: Exact, b: Exact) -> Exact:
    """The exact product, an `int` if it is whole."""
    if isinstance(a, int) and isinstance(b, int):
        return a * b
    return as_value(_UNROUNDED.multiply(as_decimal(a), as_decimal(b)))


def truncating_divmod(a: Exact, b: Exact) -> tuple[int, Exact]:
    """The quotient rounded toward zero, and a remainder with the sign of `a`. `b` is not 0."""
    if isinstance(a, int) and isinstance(b, int):
        whole, rest = divmod(abs(a), abs(b))
        return (whole if (a < 0) == (b < 0) else -whole), (-rest if a < 0 else rest)
    quotient, remainder = _UNROUNDED.divmod(as_decimal(a), as_decimal(b))
    return int(as_value(quotient)), as_value(remainder)


def floor_divmod(a: Exact, b: Exact) -> tuple[int, Exact]:
    """Python's `divmod`, for any two exact numbers. `b` is not 0."""
    quotient, remainder = truncating_divmod(a, b)
    if remainder and (remainder < 0) != (b < 0):
        return quotient - 1, add(remainder, b)
    return quotient, remainder
