"""Casts, each named by its datatype's IRI (XPath Functions and Operators, Casting).

A string is read as a literal of the target, after the target's whiteSpace facet. Any other value
is converted to the target's primitive type, and must then lie in the target's value space.
"""

import math
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from typing import Any, TypeAlias

from rif.builtins.builtin import Domain, Family, domain_of
from rif.builtins.dtb.numbers import Number, to_double, to_float
from rif.builtins.limits import check_length, check_text
from rif.builtins.outcomes import OutsideDomain
from rif.datatypes import (
    VALUE_TYPES,
    AnyURI,
    Base64Binary,
    Boolean,
    Date,
    DateTime,
    Duration,
    Exact,
    GDay,
    GMonth,
    GMonthDay,
    GYear,
    GYearMonth,
    HexBinary,
    LangString,
    Time,
    Value,
    XMLLiteral,
    contains,
    decimals,
    parse_value,
    spell,
)
from rif.datatypes.floats import Floating, shortest_decimal
from rif.datatypes.strings import STRING_DATATYPES
from rif.vocabulary import PLAIN_LITERAL, XML_LITERAL, XS, XS_STRING

_Convert: TypeAlias = Callable[[Any], Value]

# What can be cast to xsd:string. It would lose the tag of a LangString.
SPELLABLE: Domain = tuple(kind for kind in VALUE_TYPES if kind is not LangString)

_NUMERIC = domain_of(Number | Boolean)
_LINE_SPACE = re.compile(r"[\t\n\r]")
_SPACE_RUN = re.compile(r"[ \t\n\r]+")


def to_string(value: Value) -> str:
    """The canonical form, but for floats of middling size, which XPath writes as decimals."""
    if isinstance(value, Floating) and math.isfinite(value.value):
        if value.value == 0:
            return "-0" if math.copysign(1, value.value) < 0 else "0"
        shortest = shortest_decimal(value)
        if -6 <= shortest.adjusted() < 6:
            return decimals.spell_decimal(shortest)
    text = spell(value)[0]
    check_length(len(text))
    return text


def _number(value: Number | Boolean) -> Number:
    return int(value.value) if isinstance(value, Boolean) else value


def _to_decimal(value: Number | Boolean) -> Exact:
    number = _number(value)
    if not isinstance(number, Floating):
        return number
    if not math.isfinite(number.value):
        raise OutsideDomain("NaN and INF are not decimals")
    return decimals.as_value(Decimal.from_float(number.value))


def _to_integer(value: Number | Boolean) -> int:
    return decimals.truncating_divmod(_to_decimal(value), 1)[0]


def _to_boolean(value: Number | Boolean) -> Boolean:
    if isinstance(value, Floating):
        return Boolean(value.value != 0 and not math.isnan(value.value))
    return Boolean(_number(value) != 0)


def _to_plain_literal(value: Value) -> str | LangString:
    return value if isinstance(value, LangString) else to_string(value)


def _unchanged(value: Value) -> Value:
    return value


def _conversions() -> Iterator[tuple[str, Domain, _Convert]]:
    """Each target, the types other than strings that can be cast to it, and how."""
    for datatype in STRING_DATATYPES:
        yield datatype, SPELLABLE, to_string
    for datatype in decimals.INTEGER_RANGES:
        yield datatype, _NUMERIC, _to_integer
    yield XS + "decimal", _NUMERIC, _to_decimal
    yield XS + "double", _NUMERIC, lambda value: to_double(_number(value))
    yield XS + "float", _NUMERIC, lambda value: to_float(_number(value))
    yield XS + "boolean", _NUMERIC, _to_boolean
    yield XS + "dateTime", (DateTime, Date), DateTime.part_of
    yield XS + "dateTimeStamp", (DateTime, Date), DateTime.part_of
    yield XS + "date", (DateTime, Date), Date.part_of
    yield XS + "time", (DateTime, Time), Time.part_of
    yield XS + "gYearMonth", (DateTime, Date, GYearMonth), GYearMonth.part_of
    yield XS + "gYear", (DateTime, Date, GYear), GYear.part_of
    yield XS + "gMonthDay", (DateTime, Date, GMonthDay), GMonthDay.part_of
    yield XS + "gMonth", (DateTime, Date, GMonth), GMonth.part_of
    yield XS + "gDay", (DateTime, Date, GDay), GDay.part_of
    yield XS + "duration", (Duration,), _unchanged
    yield XS + "yearMonthDuration", (Duration,), lambda value: Duration(value.months, 0)
    yield XS + "dayTimeDuration", (Duration,), lambda value: Duration(0, value.seconds)
    yield XS + "hexBinary", (HexBinary, Base64Binary), lambda value: HexBinary(value.octets)
    yield XS + "base64Binary", (HexBinary, Base64Binary), lambda value: Base64Binary(value.octets)
    yield XS + "anyURI", (AnyURI,), _unchanged
    yield XML_LITERAL, (XMLLiteral,), _unchanged


def _apply_white_space_facet(text: str, datatype: str) -> str:
    if datatype in (XS_STRING, XML_LITERAL):
        return text
    if datatype == XS + "normalizedString":
        return _LINE_SPACE.sub(" ", text)
    return _SPACE_RUN.sub(" ", text).strip(" ")


def _cast(datatype: str, convert: _Convert, value: Value) -> Value:
    converted = value if isinstance(value, str) else convert(value)
    if isinstance(converted, str):
        check_text(converted, datatype)
        parsed = parse_value(_apply_white_space_facet(converted, datatype), datatype)
        if parsed is not None:
            return parsed
    elif contains(datatype, converted):
        return converted
    raise OutsideDomain(f"the value is not a valid {datatype.partition('#')[2]}")


family = Family()
family.add_function(PLAIN_LITERAL, _to_plain_literal, VALUE_TYPES)
for _datatype, _sources, _convert in _conversions():
    _domain = tuple(dict.fromkeys((str, *_sources)))
    family.add_function(_datatype, partial(_cast, _datatype, _convert), _domain)
