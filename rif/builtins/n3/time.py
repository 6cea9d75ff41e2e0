"""N3's `time:` built-ins: the parts of a date or a time of any type that has them."""

from typing import Any

from rif.builtins.builtin import Builtin
from rif.builtins.n3.family import N3Family
from rif.builtins.relations import SAME_NUMBER
from rif.datatypes import VALUE_TYPES, Moment, decimals
from rif.datatypes.moments import spell_zone

_MOMENTS = tuple(kind for kind in VALUE_TYPES if issubclass(kind, Moment))

family = N3Family("time")


def _define(name: str) -> None:
    def part(moment: Any) -> int:
        return decimals.floor_divmod(getattr(moment, name), 1)[0]

    having = tuple(kind for kind in _MOMENTS if f"{{{name}}}" in kind.layout)
    family.add(name, Builtin(name, False, 1, 1, (having,), part), SAME_NUMBER)


for _name in ("year", "month", "day", "hour", "minute", "second"):
    _define(_name)


def _zone(moment: Any) -> tuple[str, ...]:
    return () if moment.zone is None else (spell_zone(moment.zone),)


family.add("timeZone", Builtin("timeZone", False, 1, 1, (_MOMENTS,), _zone), many=True)
