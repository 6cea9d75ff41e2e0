"""N3's `time:` built-ins: the parts of a dateTime, and those that a date has."""

from rif.builtins.n3.family import N3Family
from rif.builtins.relations import SAME_NUMBER
from rif.datatypes import Date, DateTime, decimals
from rif.datatypes.moments import spell_zone

family = N3Family("time")


def _define(name: str) -> None:
    def of_date(moment: DateTime | Date) -> int:
        return int(getattr(moment, name))

    def of_time(moment: DateTime) -> int:
        return decimals.floor_divmod(getattr(moment, name), 1)[0]

    family.result(name, SAME_NUMBER)(of_date if name in ("year", "month", "day") else of_time)


for _name in ("year", "month", "day", "hour", "minute", "second"):
    _define(_name)


@family.result("timeZone", many=True)
def _zone(moment: DateTime | Date) -> tuple[str, ...]:
    return () if moment.zone is None else (spell_zone(moment.zone),)
