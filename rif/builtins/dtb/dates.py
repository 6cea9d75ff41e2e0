"""Components, arithmetic and comparison of dateTimes, dates and times."""

from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import TypeAlias

from rif.builtins.builtin import EQUALITIES, ORDERINGS, Family
from rif.builtins.dtb.durations import months_of, seconds_of
from rif.builtins.limits import bounded
from rif.builtins.outcomes import OutsideDomain
from rif.datatypes import Date, DateTime, Duration, Exact, Moment, Time, decimals
from rif.datatypes.moments import days_in_month
from rif.vocabulary import FUNC

_Moment: TypeAlias = DateTime | Date | Time

# XPath leaves this zone to the implementation. A fixed one gives the same verdict on any machine.
_IMPLICIT_ZONE = 0

_DATE_COMPONENTS = {"year": "year", "month": "month", "day": "day"}
_TIME_COMPONENTS = {"hours": "hour", "minutes": "minute", "seconds": "second"}

family = Family()


def instant(moment: Moment) -> Exact:
    """The moment in seconds on the time line.

    A date counts by its start, and all times are of one local day.
    """
    zone = _IMPLICIT_ZONE if moment.zone is None else moment.zone
    return decimals.subtract(moment.local_seconds(), zone * 60)


def _timezone(moment: _Moment) -> Duration:
    if moment.zone is None:
        raise OutsideDomain("the value has no time zone")
    return Duration(0, moment.zone * 60)


def _difference(a: _Moment, b: _Moment) -> Duration:
    return Duration(0, bounded(decimals.subtract(instant(a), instant(b))))


def _add_seconds(moment: _Moment, duration: Duration) -> _Moment:
    seconds = bounded(decimals.add(moment.local_seconds(), seconds_of(duration)))
    return moment.at(seconds, moment.zone)


def add_months(moment: _Moment, duration: Duration) -> _Moment:
    """The moment moved by a number of months. A day that the new month lacks becomes its last."""
    year, month = divmod(moment.year * 12 + moment.month - 1 + months_of(duration), 12)
    day = min(moment.day, days_in_month(year, month + 1))
    return replace(moment, year=bounded(year), month=month + 1, day=day)


def _define_shifts(
    name: str, kind: type[_Moment], unit: str, add: Callable[[_Moment, Duration], _Moment]
) -> None:
    domains = (kind,), (Duration,)
    family.add_function(f"{FUNC}add-{unit}-to-{name}", add, *domains)
    family.add_function(f"{FUNC}subtract-{unit}-from-{name}", lambda m, d: add(m, -d), *domains)


def _define(name: str, kind: type[_Moment], components: dict[str, str]) -> None:
    for component, attribute in components.items():
        family.add_function(f"{FUNC}{component}-from-{name}", attrgetter(attribute), (kind,))
    family.add_function(f"{FUNC}timezone-from-{name}", _timezone, (kind,))
    family.add_function(f"{FUNC}subtract-{name}s", _difference, (kind,), (kind,))
    family.add_comparisons(
        name, EQUALITIES + ORDERINGS, (kind,), lambda a, b: (instant(a), instant(b))
    )
    _define_shifts(name, kind, "dayTimeDuration", _add_seconds)
    if "month" in components:
        _define_shifts(name, kind, "yearMonthDuration", add_months)


_define("dateTime", DateTime, _DATE_COMPONENTS | _TIME_COMPONENTS)
_define("date", Date, _DATE_COMPONENTS)
_define("time", Time, _TIME_COMPONENTS)
