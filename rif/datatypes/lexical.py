"""The table of datatypes: the lexical mapping of each, and the canonical forms of values."""

import binascii
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import partial
from typing import assert_never

from rif.datatypes import decimals, durations, floats, moments, strings
from rif.datatypes.c14n import canonical_xml
from rif.datatypes.durations import Duration
from rif.datatypes.floats import Double, Float
from rif.datatypes.moments import Moment
from rif.datatypes.values import (
    AnyURI,
    Base64Binary,
    Boolean,
    HexBinary,
    LangString,
    Value,
    XMLLiteral,
)
from rif.vocabulary import LANG_STRING, PLAIN_LITERAL, XML_LITERAL, XS, XS_STRING

_BOOLEANS = {
    "true": Boolean(True),
    "1": Boolean(True),
    "false": Boolean(False),
    "0": Boolean(False),
}
_HEX_DIGITS = re.compile(r"[0-9a-fA-F]*")
# The bits that padding leaves over must be zero.
_BASE64_DIGITS = re.compile(r"[A-Za-z0-9+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?")
_MOMENT_DATATYPES: Mapping[type, str] = {
    moments.DateTime: XS + "dateTime",
    moments.Date: XS + "date",
    moments.Time: XS + "time",
    moments.GYearMonth: XS + "gYearMonth",
    moments.GYear: XS + "gYear",
    moments.GMonthDay: XS + "gMonthDay",
    moments.GMonth: XS + "gMonth",
    moments.GDay: XS + "gDay",
}


def _parse_plain_literal(lexical: str) -> str | LangString | None:
    text, at_sign, tag = lexical.rpartition("@")
    if not at_sign or not strings.is_string(text):
        return None
    if not tag:
        return text
    return LangString(text, tag) if strings.is_language_tag(tag) else None


def _parse_any_uri(lexical: str) -> AnyURI | None:
    return AnyURI(lexical) if strings.is_string(lexical) else None


def _parse_hex(lexical: str) -> HexBinary | None:
    if len(lexical) % 2 or not _HEX_DIGITS.fullmatch(lexical):
        return None
    return HexBinary(bytes.fromhex(lexical))


def _parse_base64(lexical: str) -> Base64Binary | None:
    """One space may stand between any two characters."""
    if lexical.startswith(" ") or lexical.endswith(" ") or "  " in lexical:
        return None
    digits = lexical.replace(" ", "")
    if len(digits) % 4 or not _BASE64_DIGITS.fullmatch(digits):
        return None
    return Base64Binary(binascii.a2b_base64(digits))


def _parse_xml(lexical: str) -> XMLLiteral | None:
    text = canonical_xml(lexical)
    return None if text is None else XMLLiteral(text)


_PARSERS: Mapping[str, Callable[[str], Value | None]] = {
    XS_STRING: strings.parse_string,
    **{
        datatype: partial(strings.parse_derived_string, index)
        for index, datatype in enumerate(strings.STRING_DATATYPES)
        if datatype != XS_STRING
    },
    PLAIN_LITERAL: _parse_plain_literal,
    LANG_STRING: lambda _: None,  # a lexical form alone has no tag
    XS + "decimal": decimals.parse_decimal,
    **{
        datatype: partial(decimals.parse_integer, low, high)
        for datatype, (low, high) in decimals.INTEGER_RANGES.items()
    },
    XS + "double": floats.parse_double,
    XS + "float": floats.parse_float,
    XS + "boolean": _BOOLEANS.get,
    **{
        datatype: partial(moments.parse_moment, kind)
        for kind, datatype in _MOMENT_DATATYPES.items()
    },
    XS + "dateTimeStamp": moments.parse_date_time_stamp,
    XS + "duration": durations.parse_duration,
    XS + "yearMonthDuration": durations.parse_year_month_duration,
    XS + "dayTimeDuration": durations.parse_day_time_duration,
    XS + "anyURI": _parse_any_uri,
    XS + "hexBinary": _parse_hex,
    XS + "base64Binary": _parse_base64,
    XML_LITERAL: _parse_xml,
}

SUPPORTED_DATATYPES = frozenset(_PARSERS)
RIF_DATATYPES = SUPPORTED_DATATYPES - {
    XS + name for name in ("duration", "gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay")
}


def parse_value(lexical: str, datatype: str) -> Value | None:
    """The value of a literal of a supported datatype; None if it is ill-typed."""
    return _PARSERS[datatype](lexical)


def spell(value: Value) -> tuple[str, str]:
    """The canonical lexical form and its datatype, which is one of RIF's if any of them fits."""
    match value:
        case str():
            return value, XS_STRING
        case int():
            return decimals.spell_decimal(value), XS + "integer"
        case Decimal():
            return decimals.spell_decimal(value), XS + "decimal"
        case LangString(text, language):
            return f"{text}@{language}", PLAIN_LITERAL
        case Boolean(truth):
            return "true" if truth else "false", XS + "boolean"
        case Double():
            return floats.spell_floating(value), XS + "double"
        case Float():
            return floats.spell_floating(value), XS + "float"
        case Moment():
            return moments.spell_moment(value), _MOMENT_DATATYPES[type(value)]
        case Duration(months, seconds):
            name = (
                "dayTimeDuration" if not months else "duration" if seconds else "yearMonthDuration"
            )
            return durations.spell_duration(value), XS + name
        case AnyURI(text):
            return text, XS + "anyURI"
        case HexBinary(octets):
            return octets.hex().upper(), XS + "hexBinary"
        case Base64Binary(octets):
            return binascii.b2a_base64(octets, newline=False).decode(), XS + "base64Binary"
        case XMLLiteral(text):
            return text, XML_LITERAL
        case _:
            assert_never(value)
