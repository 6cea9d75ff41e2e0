"""RIF's values as the ordinary types of Python, and back."""

import math
import reprlib
from collections.abc import Callable, Mapping
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np
from rdflib import Literal, URIRef

from embedding.rdf.rdflib import rdflib_literals
from embedding.reasoning.decoding import canonical_literal
from rif import datatypes, terms
from rif.builtins import Individual, NewIri, OutsideDomain, Term, Undetermined
from rif.builtins.limits import bounded, check_digits, check_items, check_length
from rif.datatypes.floats import nearest_double
from rif.input import iri
from rif.vocabulary import XS, XS_STRING

# For each type that a parameter may ask for, the kinds of term that can be given as one.
SOURCES: Mapping[type, tuple[type, ...]] = {
    str: (str,),
    bool: (datatypes.Boolean,),
    int: (int,),
    Decimal: (int, Decimal),
    float: (int, Decimal, datatypes.Double, datatypes.Float),
    bytes: (datatypes.HexBinary, datatypes.Base64Binary),
    datetime: (datatypes.DateTime,),
    date: (datatypes.Date,),
    time: (datatypes.Time,),
    timedelta: (datatypes.Duration,),
    tuple: (tuple,),
    list: (tuple,),
    Literal: datatypes.VALUE_TYPES,
}
_MICROSECONDS = 10**6
_DATATYPES = ((datetime, "dateTime"), (date, "date"), (time, "time"))  # a datetime is a date


def to_python(term: Term, wanted: tuple[type, ...] = tuple(SOURCES)) -> object:
    """Convert a term to the first of these types, in the order of `SOURCES`, that can hold it."""
    if isinstance(term, Individual):
        raise OutsideDomain("an item of the list is no value")
    for kind, sources in SOURCES.items():
        if kind in wanted and type(term) in sources:
            try:
                return _CONVERTERS.get(kind, kind)(term)
            except (ValueError, OverflowError):
                continue
    raise Undetermined(f"a {wanted[0].__name__} of Python cannot hold an argument exactly")


def from_python(value: object) -> Term:
    """Convert a Python value to a RIF term.

    Raises `ValueError`, with words that follow "it returned", for what RIF has no term for.
    """
    match value:
        case Literal() if value.language:
            return datatypes.LangString(str(value), value.language)
        case Literal():
            return terms.literal(
                str(value), str(value.datatype or XS_STRING), datatypes.SUPPORTED_DATATYPES
            )
        case URIRef() if not iri.defect(value):
            return NewIri(str(value))
        case str() if not hasattr(value, "n3"):  # rdflib's other terms are strings too
            check_length(len(value))
            return terms.literal(str.__str__(value), XS_STRING, ())
        case bool() | np.bool_():
            return datatypes.Boolean(bool(value))
        case Integral():
            return bounded(int(value))
        case Decimal() if value.is_finite():
            check_digits(abs(value.adjusted()))
            return bounded(datatypes.decimals.as_value(value))
        case float() | np.floating():
            return datatypes.Double(math.nan if math.isnan(value) else float(value))
        case bytes():
            return datatypes.Base64Binary(bytes(value))
        case timedelta():
            microseconds = value // timedelta(microseconds=1)
            return datatypes.Duration(0, datatypes.decimals.as_value(Decimal(f"{microseconds}e-6")))
        case date() | time():
            name = next(name for kind, name in _DATATYPES if isinstance(value, kind))
            if moment := datatypes.parse_value(value.isoformat(), XS + name):
                return moment
        case tuple() | list():
            check_items(len(value))
            return tuple(map(from_python, value))
    raise ValueError(f"{reprlib.repr(value)}, for which RIF has no term")


def _in_microseconds(seconds: datatypes.Exact) -> int:
    exact = Fraction(seconds) * _MICROSECONDS
    if exact.denominator != 1:
        raise ValueError
    return exact.numerator


def _time(moment: datatypes.Moment) -> time:
    zone = None if moment.zone is None else timezone(timedelta(minutes=moment.zone))
    second, microsecond = divmod(_in_microseconds(moment.second), _MICROSECONDS)
    return time(moment.hour, moment.minute, second, microsecond, zone)


def _datetime(moment: datatypes.Moment) -> datetime:
    return datetime.combine(date(moment.year, moment.month, moment.day), _time(moment))


def _date(moment: datatypes.Moment) -> date:
    if moment.zone is not None:
        raise ValueError
    return date(moment.year, moment.month, moment.day)


def _timedelta(duration: datatypes.Duration) -> timedelta:
    if duration.months:
        raise ValueError
    return timedelta(microseconds=_in_microseconds(duration.seconds))


def _float(number: datatypes.Exact | datatypes.Double | datatypes.Float) -> float:
    return (nearest_double(number) if isinstance(number, int | Decimal) else number).value


_CONVERTERS: Mapping[type, Callable[[Any], object]] = {
    bool: lambda boolean: boolean.value,
    float: _float,
    bytes: lambda binary: binary.octets,
    datetime: _datetime,
    date: _date,
    time: _time,
    timedelta: _timedelta,
    tuple: lambda items: tuple(map(to_python, items)),
    list: lambda items: list(map(to_python, items)),
    Literal: lambda value: next(rdflib_literals([canonical_literal(value)])),
}
