"""Dates, times and durations (section 8.5)."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any, TypeAlias

from rif.builtins.builtin import Builtin, Direction, Domain
from rif.builtins.dtb.dates import add_months, instant
from rif.builtins.dtb.durations import months_of, seconds_of
from rif.builtins.limits import bounded
from rif.builtins.outcomes import OutsideDomain
from rif.builtins.relations import SAME_NUMBER, Rows, at, one, relation
from rif.builtins.swrl.family import EQUAL, SwrlFamily
from rif.builtins.terms import Term
from rif.datatypes import Date, DateTime, Duration, Moment, Time, Value, decimals
from rif.datatypes.moments import MAX_ZONE, days_in_month, parse_moment, spell_zone
from rif.vocabulary import SWRLB

_Kind: TypeAlias = type[DateTime | Date | Time]

_DATE, _TIME = ("year", "month", "day"), ("hour", "minute", "second")
_ZONE: Domain = (str, Duration)

family = SwrlFamily()

for _unit in ("yearMonthDuration", "dayTimeDuration"):
    _name = _unit[0].upper() + _unit[1:]
    family.add_folded(f"add{_name}s", f"add-{_unit}s")
    family.add_standard(f"subtract{_name}s", f"subtract-{_unit}s")
    for _plural in ("", "s"):  # the Submission has now the one and now the other
        family.add_standard(f"multiply{_name}{_plural}", f"multiply-{_unit}")
        family.add_standard(f"divide{_name}{_plural}", f"divide-{_unit}")
    for _kind in ("dateTime", "date", "time")[: 3 if _unit == "dayTimeDuration" else 2]:
        _to = _kind[0].upper() + _kind[1:]
        family.add_standard(f"add{_name}To{_to}", f"add-{_unit}-to-{_kind}", EQUAL)
        family.add_standard(f"subtract{_name}From{_to}", f"subtract-{_unit}-from-{_kind}", EQUAL)

family.add_standard("subtractDates", "subtract-dates")
family.add_standard("subtractTimes", "subtract-times")
family.add_standard("subtractDateTimesYieldingDayTimeDuration", "subtract-dateTimes")


@family.result("subtractDateTimesYieldingYearMonthDuration")
def _whole_months(later: DateTime, earlier: DateTime) -> Duration:
    """The most months that can be added to the earlier one without passing the later one."""
    if instant(later) < instant(earlier):
        return -_whole_months(earlier, later)
    months = (later.year - earlier.year) * 12 + later.month - earlier.month + 1  # zones may differ
    while instant(add_months(earlier, Duration(months))) > instant(later):
        months -= 1
    return Duration(months)


def _duration_parts(places: slice, given: Sequence[Term], _: int) -> Rows:
    (duration,) = given
    if not isinstance(duration, Duration):
        raise OutsideDomain("the first argument is not a duration")
    (seconds_of if places.start else months_of)(duration)
    parts: tuple[Term, ...] = duration.components()
    return [parts[places]]


_YEARS_AND_MONTHS = Direction(at(1, 2), partial(_duration_parts, slice(0, 2)), SAME_NUMBER)
_DAYS_AND_TIME = Direction(at(1, 2, 3, 4), partial(_duration_parts, slice(2, 6)), SAME_NUMBER)


@family.result("yearMonthDuration", None, _YEARS_AND_MONTHS)
def _year_month_duration(years: int, months: int) -> Duration:
    return Duration(bounded(years * 12 + months))


@family.result("dayTimeDuration", None, _DAYS_AND_TIME)
def _day_time_duration(days: int, hours: int, minutes: int, seconds: int | Decimal) -> Duration:
    return Duration(0, bounded(decimals.add(((days * 24 + hours) * 60 + minutes) * 60, seconds)))


def _zone(zone: Term) -> int | None:
    """From "Z", "+05:30" or a duration. The empty string is no zone."""
    if isinstance(zone, str):
        midnight = parse_moment(Time, "00:00:00" + zone)
        if midnight and not zone.startswith("."):
            return midnight.zone
    elif isinstance(zone, Duration) and not zone.months:
        minutes, seconds = decimals.truncating_divmod(zone.seconds, 60)
        if not seconds and abs(minutes) <= MAX_ZONE:
            return minutes
    raise OutsideDomain('the time zone is not of the form "Z", "+05:30" or ""')


def _moment(kind: _Kind, fields: Sequence[str], *parts: Any) -> Value:
    values = dict(zip(fields, parts, strict=False))
    zone = _zone(parts[-1]) if len(parts) > len(fields) else None
    moment = kind(**values, zone=zone)
    if not (
        1 <= moment.month <= 12
        and 1 <= moment.day <= days_in_month(moment.year, moment.month)
        and 0 <= moment.hour < 24
        and 0 <= moment.minute < 60
        and 0 <= moment.second < 60
    ):
        raise OutsideDomain("there is no such date or time")
    return moment


def _moment_parts(
    kind: type[Moment], fields: Sequence[str], given: Sequence[Term], count: int
) -> Rows:
    (moment,) = given
    if not isinstance(moment, kind):
        raise OutsideDomain("the first argument is of another type")
    return [(*(getattr(moment, name) for name in fields), spell_zone(moment.zone))[:count]]


def _define(name: str, kind: _Kind, fields: Sequence[str]) -> None:
    """A call may leave out the zone. It then makes a value that has none, and takes any apart."""
    count = len(fields)
    domains = (*((int, Decimal) if field == "second" else (int,) for field in fields), _ZONE)
    make = one(
        Builtin(name, False, count, count + 1, domains, partial(_moment, kind, fields)).apply
    )
    parts = partial(_moment_parts, kind, fields)
    directions = (
        Direction(lambda arity: (0,) if arity > count + 1 else (), make, EQUAL),
        Direction(lambda arity: tuple(range(1, arity)), parts, SAME_NUMBER),
        Direction(at(0), make, EQUAL),
    )
    arity = count + 1, count + 2
    family.members.append(relation(SWRLB + name, arity, ((kind,), *domains), directions))


_define("dateTime", DateTime, _DATE + _TIME)
_define("date", Date, _DATE)
_define("time", Time, _TIME)
