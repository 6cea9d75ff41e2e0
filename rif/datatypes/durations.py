"""xsd:duration, and the year-month and day-time durations within it."""

import re

from rif.datatypes.decimals import (
    Exact,
    add,
    negate,
    read_decimal,
    read_integer,
    spell_decimal,
    truncating_divmod,
)
from rif.support.records import record

_LEXICAL = re.compile(
    r"(-?)P(?=.)(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)D)?"
    r"(?:T(?=.)(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+(?:\.[0-9]+)?)S)?)?"
)


@record
class Duration:
    """A value of xsd:duration: months and seconds, which never have opposite signs."""

    months: int = 0
    seconds: Exact = 0

    def __neg__(self) -> "Duration":
        return Duration(-self.months, negate(self.seconds))

    def components(self) -> tuple[int, int, int, int, int, Exact]:
        """Years, months, days, hours, minutes and seconds, each with the duration's sign."""
        years, months = truncating_divmod(self.months, 12)
        minutes, second = truncating_divmod(self.seconds, 60)
        hours, minute = truncating_divmod(minutes, 60)
        days, hour = truncating_divmod(hours, 24)
        return years, int(months), days, int(hour), int(minute), second


def parse_duration(lexical: str) -> Duration | None:
    """The value of a lexical form of xsd:duration; None if it is ill-formed."""
    match = _LEXICAL.fullmatch(lexical)
    if not match:
        return None
    sign, *whole, seconds = match.groups("0")
    years, months, days, hours, minutes = map(read_integer, whole)
    duration = Duration(
        years * 12 + months, add(((days * 24 + hours) * 60 + minutes) * 60, read_decimal(seconds))
    )
    return -duration if sign else duration


def parse_year_month_duration(lexical: str) -> Duration | None:
    """As `parse_duration`, for a form with only years and months."""
    return None if "D" in lexical or "T" in lexical else parse_duration(lexical)


def parse_day_time_duration(lexical: str) -> Duration | None:
    """As `parse_duration`, for a form with no years or months."""
    date_part = lexical.partition("T")[0]
    return None if "Y" in date_part or "M" in date_part else parse_duration(lexical)


def spell_duration(duration: Duration) -> str:
    """The canonical lexical form of a duration."""
    if duration.months < 0 or duration.seconds < 0:
        return "-" + spell_duration(-duration)
    parts = [
        spell_decimal(amount) + unit if amount else ""
        for amount, unit in zip(duration.components(), "YMDHMS", strict=True)
    ]
    date_part, time_part = "".join(parts[:3]), "".join(parts[3:])
    if date_part and not time_part:
        return f"P{date_part}"
    return f"P{date_part}T{time_part or '0S'}"
