"""Bounds on what built-ins compute, so that rules which square or double without end stop soon.

No budget interrupts a call, so at these sizes one takes about a second at most.
"""

import math
from functools import cache
from typing import TypeVar

from rif.builtins.outcomes import TooLarge
from rif.datatypes import Exact
from rif.datatypes.strings import STRING_DATATYPES
from rif.vocabulary import XML_LITERAL, XS

MAX_DIGITS = 100_000  # of a number, before and after the point together
MAX_LENGTH = 10_000_000  # characters of a string
MAX_ITEMS = 100_000  # of a list

# The bit length of the greatest integer allowed.
_MAX_BITS = math.ceil(MAX_DIGITS * math.log2(10))
_TOO_MANY_DIGITS = f"a number would have more than {MAX_DIGITS:,} digits"

_TEXTS = {*STRING_DATATYPES, XML_LITERAL, XS + "anyURI", XS + "hexBinary", XS + "base64Binary"}

_Number = TypeVar("_Number", bound=Exact)


@cache
def _least_too_large() -> int:
    power: int = 10**MAX_DIGITS
    return power


def bounded(number: _Number) -> _Number:
    """The number itself, unless it has too many digits."""
    if isinstance(number, int):
        fits = number.bit_length() < _MAX_BITS or abs(number) < _least_too_large()
    else:
        fits = len(format(number, "f").lstrip("-0")) - len(".") <= MAX_DIGITS
    if not fits:
        raise TooLarge(_TOO_MANY_DIGITS)
    return number


def check_product(a: Exact, b: Exact) -> None:
    """Refuse a product of integers that is sure to be too large. That of decimals is quick."""
    if isinstance(a, int) and isinstance(b, int) and a and b:
        least_bits = a.bit_length() + b.bit_length() - 1
        if least_bits > _MAX_BITS:
            raise TooLarge(_TOO_MANY_DIGITS)


def check_digits(least: int) -> None:
    """Refuse a number that would have at least this many digits, if that is too many."""
    if least > MAX_DIGITS:
        raise TooLarge(_TOO_MANY_DIGITS)


def check_replacements(count: int) -> None:
    """Refuse to replace more than `MAX_ITEMS` matches of a pattern."""
    if count > MAX_ITEMS:
        raise TooLarge(f"a pattern matches more than {MAX_ITEMS:,} times")


def check_text(text: str, datatype: str) -> None:
    """Refuse a text that would take long to read as a literal of this datatype."""
    if datatype == XML_LITERAL and text.count("<") > MAX_ITEMS:
        raise TooLarge(f"an XML literal would have more than {MAX_ITEMS:,} tags")
    if len(text) > MAX_DIGITS and datatype not in _TEXTS:
        check_digits(sum(map(text.count, "0123456789")))


def check_length(characters: int) -> None:
    """Refuse a string of more than `MAX_LENGTH` characters."""
    if characters > MAX_LENGTH:
        raise TooLarge(f"a string would have more than {MAX_LENGTH:,} characters")


def check_items(items: int) -> None:
    """Refuse a list of more than `MAX_ITEMS` items."""
    if items > MAX_ITEMS:
        raise TooLarge(f"a list would have more than {MAX_ITEMS:,} items")
