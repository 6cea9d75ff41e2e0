"""Dates and times, in the seven-property model of XSD 1.1 (appendix D.2).

The calendar is the proleptic Gregorian one, with a year 0 and no bound on years.
"""

import re
from functools import cache
from typing import ClassVar, Self, TypeVar

from rif.datatypes.decimals import (
    Exact,
    add,
    floor_divmod,
    read_decimal,
    read_integer,
    spell_decimal,
)
from rif.support.records import record

SECONDS_A_DAY = 86_400
MAX_ZONE = 14 * 60

_DAYS_IN_400_YEARS = 146_097
_MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_PROPERTY_PATTERNS = {
    "year": r"-?(?:[1-9][0-9]{3,}|0[0-9]{3})",
    "month": r"0[1-9]|1[0-2]",
    "day": r"0[1-9]|[12][0-9]|3[01]",
    "hour": r"[01][0-9]|2[0-4]",
    "minute": r"[0-5][0-9]",
    "second": r"[0-5][0-9](?:\.[0-9]+)?",
}
_ZONE_PATTERN = r"(Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"


@record
class Moment:
    """A local date and time, and perhaps a zone in minutes east of UTC.

    A property that is not in the datatype's `layout` keeps its default. The default year is a leap
    year and the default month a long one, so that every gMonthDay and gDay is a date.
    """

    layout: ClassVar[str]

    year: int = 1972
    month: int = 1
    day: int = 1
    hour: int = 0
    minute: int = 0
    second: Exact = 0
    zone: int | None = None

    def local_seconds(self) -> Exact:
        """The time since the start of 1 March of the year 0, by the moment's own clock."""
        days = _day_number(self.year, self.month, self.day)
        return add(days * SECONDS_A_DAY + self.hour * 3600 + self.minute * 60, self.second)

    @classmethod
    def at(cls, local_seconds: Exact, zone: int | None) -> Self:
        """The moment at these `local_seconds`, less the properties that this datatype lacks."""
        minutes, second = floor_divmod(local_seconds, 60)
        hours, minute = divmod(minutes, 60)
        days, hour = divmod(hours, 24)
        return cls.part_of(Moment(*_calendar_date(days), hour, minute, second, zone))

    @classmethod
    def part_of(cls, moment: "Moment") -> Self:
        """The properties of a moment that this datatype has, with its zone."""
        kept = {name: getattr(moment, name) for name in _properties(cls.layout)}
        return cls(**kept, zone=moment.zone)


class DateTime(Moment):
    """A value of xsd:dateTime."""

    __slots__ = ()
    layout = "{year}-{month}-{day}T{hour}:{minute}:{second}"


class Date(Moment):
    """A value of xsd:date."""

    __slots__ = ()
    layout = "{year}-{month}-{day}"


class Time(Moment):
    """A value of xsd:time."""

    __slots__ = ()
    layout = "{hour}:{minute}:{second}"


class GYearMonth(Moment):
    """A value of xsd:gYearMonth."""

    __slots__ = ()
    layout = "{year}-{month}"


class GYear(Moment):
    """A value of xsd:gYear."""

    __slots__ = ()
    layout = "{year}"


class GMonthDay(Moment):
    """A value of xsd:gMonthDay."""

    __slots__ = ()
    layout = "--{month}-{day}"


class GMonth(Moment):
    """A value of xsd:gMonth."""

    __slots__ = ()
    layout = "--{month}"


class GDay(Moment):
    """A value of xsd:gDay."""

    __slots__ = ()
    layout = "---{day}"


AnyMoment = TypeVar("AnyMoment", bound=Moment)


def days_in_month(year: int, month: int) -> int:
    """The length of a month, counted from 1, in this year."""
    if month == 2 and year % 4 == 0 and (year % 100 != 0 or year % 400 == 0):
        return 29
    return _MONTH_LENGTHS[month - 1]


# Years are counted from March in these two, which puts the leap day last. Five months from March
# or from August are 153 days.
def _day_number(year: int, month: int, day: int) -> int:
    year, month = divmod(year * 12 + month - 3, 12)
    return year * 365 + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day - 1


def _calendar_date(day_number: int) -> tuple[int, int, int]:
    year = (day_number + 2) * 400 // _DAYS_IN_400_YEARS  # right, or one too many
    if _day_number(year, 3, 1) > day_number:
        year -= 1
    months = (5 * (day_number - _day_number(year, 3, 1)) + 2) // 153
    year, month = divmod(year * 12 + months + 2, 12)
    return year, month + 1, day_number - _day_number(year, month + 1, 1) + 1


@cache
def _properties(layout: str) -> tuple[str, ...]:
    return tuple(name for name in _PROPERTY_PATTERNS if f"{{{name}}}" in layout)


@cache
def _pattern(layout: str) -> re.Pattern[str]:
    """Seven groups, one for each property. That of an absent property is empty."""
    groups = {name: f"({pattern})" for name, pattern in _PROPERTY_PATTERNS.items()}
    present = _properties(layout)
    before = list(groups).index(present[0])
    after = len(groups) - before - len(present)
    return re.compile("()" * before + layout.format_map(groups) + "()" * after + _ZONE_PATTERN)


def parse_moment(kind: type[AnyMoment], lexical: str) -> AnyMoment | None:
    """The value of a lexical form of this kind of moment; None if it is ill-formed."""
    match = _pattern(kind.layout).fullmatch(lexical)
    if not match:
        return None
    year, month, day, hour, minute, second, zone = match.groups()
    moment = kind(
        read_integer(year or "1972"),
        int(month or 1),
        int(day or 1),
        int(hour or 0),
        int(minute or 0),
        read_decimal(second) if len(second) > 2 else int(second or 0),
        _read_zone(zone) if zone else None,
    )
    if moment.day > 28 and moment.day > days_in_month(moment.year, moment.month):
        return None
    if moment.hour == 24:
        is_end_of_day = moment.minute == 0 and moment.second == 0
        return kind.at(moment.local_seconds(), moment.zone) if is_end_of_day else None
    return moment


def parse_date_time_stamp(lexical: str) -> DateTime | None:
    """The value of a lexical form of xsd:dateTime that has a zone; else None."""
    moment = parse_moment(DateTime, lexical)
    return moment if moment and moment.zone is not None else None


def _read_zone(text: str) -> int:
    if text == "Z":
        return 0
    minutes = int(text[1:3]) * 60 + int(text[4:])
    return -minutes if text[0] == "-" else minutes


def spell_moment(moment: Moment) -> str:
    """The canonical lexical form of a moment."""
    local = moment.layout.format(
        year=("-" if moment.year < 0 else "") + spell_decimal(abs(moment.year)).zfill(4),
        month=f"{moment.month:02}",
        day=f"{moment.day:02}",
        hour=f"{moment.hour:02}",
        minute=f"{moment.minute:02}",
        second=("0" if moment.second < 10 else "") + spell_decimal(moment.second),
    )
    return local + spell_zone(moment.zone)


def spell_zone(zone: int | None) -> str:
    """The canonical form of a zone in minutes east of UTC; empty for None."""
    if zone is None:
        return ""
    if zone == 0:
        return "Z"
    hours, minutes = divmod(abs(zone), 60)
    return f"{'-' if zone < 0 else '+'}{hours:02}:{minutes:02}"
