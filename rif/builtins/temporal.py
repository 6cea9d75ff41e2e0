"""Order and arithmetic on dates, times and durations of any type, for SWRL, N3 and SPARQL.

RIF-DTB has a built-in for each pair of types. These go by the values that they are given.
"""

from typing import TypeVar

from rif.builtins.dtb.dates import add_months, instant
from rif.builtins.limits import bounded
from rif.builtins.outcomes import OutsideDomain
from rif.datatypes import DateTime, Duration, Exact, Moment, decimals

_Moment = TypeVar("_Moment", bound=Moment)


def order_keys(a: object, b: object) -> tuple[Exact, Exact] | None:
    """What to compare of two moments of one type, or two durations of one kind; else None."""
    match a, b:
        case (Moment() as first, Moment() as second) if type(first) is type(second):
            return instant(first), instant(second)
        case (Duration(x, 0), Duration(y, 0)) | (Duration(0, x), Duration(0, y)):
            return x, y
    return None


def shifted(moment: _Moment, duration: Duration) -> _Moment:
    """The moment moved by the months of a duration, and then by its seconds (XSD 1.1, E.3.3)."""
    start = add_months(DateTime.part_of(moment), Duration(duration.months))
    return moment.at(bounded(decimals.add(start.local_seconds(), duration.seconds)), moment.zone)


def elapsed(later: Moment, earlier: Moment) -> Duration:
    """The day-time duration from one moment to another of its type."""
    if type(later) is not type(earlier):
        raise OutsideDomain("the two are not dates or times of one type")
    return Duration(0, bounded(decimals.subtract(instant(later), instant(earlier))))


def total(*durations: Duration) -> Duration:
    """The sum of some durations."""
    months = sum(duration.months for duration in durations)
    seconds: Exact = 0
    for duration in durations:
        seconds = decimals.add(seconds, duration.seconds)
    if months < 0 < seconds or seconds < 0 < months:
        raise OutsideDomain("no duration has months and seconds of opposite signs")
    return Duration(bounded(months), bounded(seconds))
