"""The partition of all values into classes that no datatype tells apart.

A value space is a union of regions, so one member of a region can stand for all the others in any
question about datatypes alone.
"""

import math
import struct
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import field
from decimal import Decimal
from functools import partial
from itertools import count
from typing import TypeAlias

from rif.datatypes import moments
from rif.datatypes.decimals import INTEGER_RANGES, within
from rif.datatypes.durations import Duration
from rif.datatypes.floats import Double, Float
from rif.datatypes.strings import STRING_DATATYPES, narrowest
from rif.datatypes.values import (
    AnyURI,
    Base64Binary,
    Boolean,
    HexBinary,
    LangString,
    Value,
    XMLLiteral,
)
from rif.support.records import record
from rif.vocabulary import LANG_STRING, PLAIN_LITERAL, XML_LITERAL, XS


@record
class Region:
    """A set of values that are in the same datatypes.

    `index` is its index in `REGIONS`. `size` is None if it is infinite.
    """

    index: int
    family: type = field(compare=False)
    datatypes: frozenset[str] = field(compare=False)
    size: int | None = field(compare=False)
    _member: Callable[[int], Value] = field(compare=False, repr=False)

    def values(self) -> Iterator[Value]:
        """Distinct members, without end or until all of them have been given."""
        return map(self._member, count() if self.size is None else range(self.size))


# A region's datatypes, its size, and a one-to-one map from the numbers below that size into it.
_Row: TypeAlias = tuple[Iterable[str], int | None, Callable[[int], Value]]

# The least member of each integer region but the first.
_INTEGER_CUTS = sorted(
    {low for low, _ in INTEGER_RANGES.values() if low is not None}
    | {high + 1 for _, high in INTEGER_RANGES.values() if high is not None}
)
_ZONES = (None, *range(-moments.MAX_ZONE, moments.MAX_ZONE + 1))
_MONTH_DAYS = [(m, d + 1) for m in range(1, 13) for d in range(moments.days_in_month(1972, m))]


def _xs(*names: str) -> list[str]:
    return [XS + name for name in names]


def _string_rows() -> Iterator[_Row]:
    """In the order of `STRING_DATATYPES`."""
    members: list[Callable[[int], str]] = [
        "a\n{}".format,
        " a{}".format,
        "a {}".format,
        "{}".format,
        "a:{}".format,
        "a{}".format,
        lambda n: "-".join(["x", *str(n)]),
    ]
    for index, member in enumerate(members):
        yield (PLAIN_LITERAL, *STRING_DATATYPES[: index + 1]), None, member


def _integer_rows() -> Iterator[_Row]:
    """In ascending order. Members come nearest to zero first."""
    for low, stop in zip([None, *_INTEGER_CUTS], [*_INTEGER_CUTS, None], strict=True):
        size = None if low is None or stop is None else stop - low
        first, step = (stop - 1, -1) if stop is not None and stop <= 0 else (low or 0, 1)
        datatypes = [iri for iri, bounds in INTEGER_RANGES.items() if within(*bounds, first)]
        yield (XS + "decimal", *datatypes), size, partial(_nth_integer, first, step)


def _nth_integer(first: int, step: int, n: int) -> int:
    return first + step * n


def _floating_row(kind: type[Double | Float], name: str, layout: str) -> _Row:
    """Both signs of every bit pattern from zero to infinity, and then NaN."""
    coding = struct.Struct(layout)
    signed = 2 * (int.from_bytes(coding.pack(math.inf)) + 1)

    def member(n: int) -> Value:
        if n == signed:
            return kind(math.nan)
        (magnitude,) = coding.unpack((n // 2).to_bytes(coding.size))
        return kind(-magnitude if n % 2 else magnitude)

    return _xs(name), signed + 1, member


def _recurring_row(
    kind: type[moments.GMonthDay | moments.GMonth | moments.GDay],
    name: str,
    month_days: list[tuple[int, int]],
) -> _Row:
    def member(n: int) -> Value:
        zone, index = divmod(n, len(month_days))
        month, day = month_days[index]
        return kind(month=month, day=day, zone=_ZONES[zone])

    return _xs(name), len(month_days) * len(_ZONES), member


def _rows() -> Iterator[_Row]:
    yield from _string_rows()
    yield from _integer_rows()
    yield _xs("decimal"), None, lambda n: Decimal(f"{n}.5")
    yield (PLAIN_LITERAL, LANG_STRING), None, lambda n: LangString(f"a{n}", "en")
    yield _xs("boolean"), 2, lambda n: Boolean(n == 1)
    yield _floating_row(Double, "double", ">d")
    yield _floating_row(Float, "float", ">f")
    yield _xs("dateTime"), None, lambda n: moments.DateTime(2000 + n)
    yield _xs("dateTime", "dateTimeStamp"), None, lambda n: moments.DateTime(2000 + n, zone=0)
    yield _xs("date"), None, lambda n: moments.Date(2000 + n)
    yield _xs("time"), None, lambda n: moments.Time(second=Decimal(f"0.{n}5"))
    yield _xs("gYearMonth"), None, lambda n: moments.GYearMonth(2000 + n)
    yield _xs("gYear"), None, lambda n: moments.GYear(2000 + n)
    yield _recurring_row(moments.GMonthDay, "gMonthDay", _MONTH_DAYS)
    yield _recurring_row(moments.GMonth, "gMonth", [(month, 1) for month in range(1, 13)])
    yield _recurring_row(moments.GDay, "gDay", _MONTH_DAYS[:31])
    yield _xs("duration", "yearMonthDuration", "dayTimeDuration"), 1, lambda _: Duration()
    yield _xs("duration", "dayTimeDuration"), None, lambda n: Duration(0, n + 1)
    yield _xs("duration", "yearMonthDuration"), None, lambda n: Duration(n + 1, 0)
    yield _xs("duration"), None, lambda n: Duration(1, n + 1)
    yield _xs("anyURI"), None, lambda n: AnyURI(f"urn:example:{n}")
    yield _xs("hexBinary"), None, lambda n: HexBinary(b"%d" % n)
    yield _xs("base64Binary"), None, lambda n: Base64Binary(b"%d" % n)
    yield (XML_LITERAL,), None, lambda n: XMLLiteral(f"<a>{n}</a>")


REGIONS = tuple(
    Region(index, type(member(0)), frozenset(datatypes), size, member)
    for index, (datatypes, size, member) in enumerate(_rows())
)
_BY_FAMILY = {
    family: tuple(region for region in REGIONS if region.family is family)
    for family in {region.family for region in REGIONS}
}


def region_of(value: Value) -> Region:
    """The region that holds the value."""
    if isinstance(value, str):
        index = narrowest(value)
    elif isinstance(value, int):
        index = bisect_right(_INTEGER_CUTS, value)
    elif isinstance(value, moments.DateTime):
        index = value.zone is not None
    elif isinstance(value, Duration):
        index = 2 * bool(value.months) + bool(value.seconds)
    else:
        index = 0
    return _BY_FAMILY[type(value)][index]


def contains(datatype: str, value: Value) -> bool:
    """Whether the value is in the datatype's value space, whatever literal it came from."""
    return datatype in region_of(value).datatypes
