"""Functions and predicates on strings. Positions and lengths count code points."""

import math
from functools import cache

from rif.builtins.builtin import Builtin, Family
from rif.builtins.dtb.casts import SPELLABLE, to_string
from rif.builtins.dtb.numbers import Number, to_double
from rif.builtins.limits import check_length
from rif.builtins.outcomes import OutsideDomain
from rif.datatypes import Value
from rif.vocabulary import FUNC

CODEPOINT_COLLATION = "http://www.w3.org/2005/xpath-functions/collation/codepoint"

_PRINTABLE = bytes(range(0x20, 0x7F))
_URI_CHARACTERS = _PRINTABLE.translate(None, b' <>"{}|\\^`')
_UNRESERVED = bytes(c for c in _PRINTABLE if chr(c).isalnum()) + b"-_.~"

family = Family()


def _check_collation(collation: str) -> None:
    if collation != CODEPOINT_COLLATION:
        raise OutsideDomain("the only collation is that by code points")


def _join(parts: list[str], separator: str) -> str:
    check_length(sum(map(len, parts)) + len(separator) * (len(parts) - 1))
    return separator.join(parts)


def _concat(*values: Value) -> str:
    return _join([to_string(value) for value in values], "")


family.members.append(Builtin(FUNC + "concat", False, 0, None, (SPELLABLE,), _concat))


@family.function("string-join")
def _string_join(first: str, *others: str) -> str:
    *parts, separator = first, *others
    return _join(parts, separator)


@family.function("compare")
def compare(a: str, b: str, collation: str = CODEPOINT_COLLATION) -> int:
    """The order of two strings by code points, as -1, 0 or 1."""
    _check_collation(collation)
    return (a > b) - (a < b)


@family.function("string-length")
def _string_length(text: str) -> int:
    return len(text)


def _rounded(number: Number) -> float:
    """fn:round of the number as a double: a half goes up."""
    double = to_double(number).value
    if not math.isfinite(double):
        return double
    floor = float(math.floor(double))
    return floor + 1 if double - floor >= 0.5 else floor


@family.function("substring")
def _substring(text: str, start: Number, length: Number | None = None) -> str:
    """The characters at the positions p, counted from 1, with start <= p < start + length."""
    first = _rounded(start)
    stop = math.inf if length is None else first + _rounded(length)
    if not first < stop:  # also if either is NaN
        return ""
    begin, end = (int(min(max(bound - 1, 0), len(text))) for bound in (first, stop))
    return text[begin:end]


@family.function("substring-before")
def _substring_before(text: str, part: str, collation: str = CODEPOINT_COLLATION) -> str:
    _check_collation(collation)
    return text[: max(text.find(part), 0)]


@family.function("substring-after")
def _substring_after(text: str, part: str, collation: str = CODEPOINT_COLLATION) -> str:
    _check_collation(collation)
    return text.partition(part)[2] if part else text


@family.predicate("contains")
def _contains(text: str, part: str, collation: str = CODEPOINT_COLLATION) -> bool:
    _check_collation(collation)
    return part in text


@family.predicate("starts-with")
def _starts_with(text: str, part: str, collation: str = CODEPOINT_COLLATION) -> bool:
    _check_collation(collation)
    return text.startswith(part)


@family.predicate("ends-with")
def _ends_with(text: str, part: str, collation: str = CODEPOINT_COLLATION) -> bool:
    _check_collation(collation)
    return text.endswith(part)


@family.function("upper-case")
def _upper_case(text: str) -> str:
    upper = text.upper()
    check_length(len(upper))
    return upper


@family.function("lower-case")
def _lower_case(text: str) -> str:
    lower = text.lower()
    check_length(len(lower))
    return lower


@cache
def _escapes(kept: bytes) -> list[str]:
    return [chr(octet) if octet in kept else f"%{octet:02X}" for octet in range(256)]


def _percent_encode(text: str, kept: bytes) -> str:
    octets = text.encode()
    check_length(len(octets) + 2 * len(octets.translate(None, kept)))
    return octets.decode("latin-1").translate(_escapes(kept))


@family.function("encode-for-uri")
def _encode_for_uri(text: str) -> str:
    return _percent_encode(text, _UNRESERVED)


@family.function("iri-to-uri")
def _iri_to_uri(text: str) -> str:
    return _percent_encode(text, _URI_CHARACTERS)


@family.function("escape-html-uri")
def _escape_html_uri(text: str) -> str:
    return _percent_encode(text, _PRINTABLE)


@family.predicate("matches")
def _matches(text: str, pattern: str, flags: str = "") -> bool:
    from rif.builtins.regex import matches

    return matches(text, pattern, flags)


@family.function("replace")
def _replace(text: str, pattern: str, replacement: str, flags: str = "") -> str:
    from rif.builtins.regex import replace

    return replace(text, pattern, replacement, flags)
