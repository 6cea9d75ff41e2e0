"""xsd:double and xsd:float: IEEE 754 binary64 and binary32, with one NaN and two zeros."""

import math
import re
import struct
from decimal import Decimal

from rif.datatypes.decimals import Exact, as_decimal
from rif.support.records import record

_LEXICAL = re.compile(r"[+-]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?|INF)|NaN")
_SINGLE = struct.Struct("<f")
_SINGLE_DIGITS = 9  # enough to tell any two binary32 numbers apart


@record(eq=False)
class Floating:
    """A floating-point value. `==` is identity: NaN is itself, and 0 is not -0."""

    value: float

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Floating) or type(other) is not type(self):
            return NotImplemented
        return self.value.hex() == other.value.hex()

    def __hash__(self) -> int:
        return 0 if math.isnan(self.value) else hash(self.value)


class Double(Floating):
    """A value of xsd:double."""

    __slots__ = ()


class Float(Floating):
    """A value of xsd:float, which is rounded to 32 bits."""

    __slots__ = ()

    def __init__(self, value: float) -> None:
        super().__init__(_to_single(value))


def _to_single(double: float) -> float:
    try:
        single: float = _SINGLE.unpack(_SINGLE.pack(double))[0]
    except OverflowError:
        return math.copysign(math.inf, double)
    return single


def nearest_double(number: Exact) -> Double:
    """The double that is nearest to the number, or an infinity if it is too large."""
    try:
        return Double(float(number))
    except OverflowError:
        return Double(math.inf if number > 0 else -math.inf)


def nearest_float(number: Exact) -> Float:
    """The float that is nearest to the number.

    It is rounded once. Going by way of the nearest double would be wrong next to a tie.
    """
    double = nearest_double(number).value
    if math.isfinite(double) and double / math.ulp(double) % 2 == 0:
        # Rounding to the odd neighbour instead keeps the side of the tie that the number is on.
        exact, rounded = as_decimal(number), Decimal.from_float(double)
        if exact != rounded:
            double = math.nextafter(double, math.inf if exact > rounded else -math.inf)
    return Float(double)


def parse_double(lexical: str) -> Double | None:
    """The value of a lexical form of xsd:double; None if it is ill-formed."""
    return Double(float(lexical)) if _LEXICAL.fullmatch(lexical) else None


def parse_float(lexical: str) -> Float | None:
    """The value of a lexical form of xsd:float; None if it is ill-formed."""
    if not _LEXICAL.fullmatch(lexical):
        return None
    double = float(lexical)
    # Decimal has no room for the most extreme exponents, which all end up here.
    if double == 0 or not math.isfinite(double):
        return Float(double)
    return nearest_float(Decimal(lexical))


def shortest_decimal(number: Floating) -> Decimal:
    """The decimal of fewest digits that reads back as this finite number."""
    if isinstance(number, Double):
        return Decimal(repr(number.value))
    candidates = (f"{number.value:.{places}e}" for places in range(_SINGLE_DIGITS))
    return Decimal(next(text for text in candidates if parse_float(text) == number))


def spell_floating(number: Floating) -> str:
    """The canonical lexical form of a float or a double."""
    if math.isnan(number.value):
        return "NaN"
    sign = "-" if math.copysign(1, number.value) < 0 else ""
    if math.isinf(number.value):
        return sign + "INF"
    if number.value == 0:
        return sign + "0.0E0"
    shortest = shortest_decimal(number)
    digits = "".join(map(str, shortest.as_tuple().digits)).rstrip("0")
    return f"{sign}{digits[0]}.{digits[1:] or '0'}E{shortest.adjusted()}"
