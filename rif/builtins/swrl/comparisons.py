"""Comparisons of values of any one kind (section 8.1), and booleans (section 8.3)."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from rif.builtins.builtin import RELATIONS, Builtin, Direction
from rif.builtins.dtb.numbers import comparable
from rif.builtins.outcomes import OutsideDomain
from rif.builtins.registry import STANDARD
from rif.builtins.relations import at, one
from rif.builtins.swrl.family import EQUAL, SwrlFamily
from rif.builtins.temporal import order_keys
from rif.builtins.terms import Term
from rif.datatypes import VALUE_TYPES, Boolean, Double, Float, LangString, Value
from rif.vocabulary import FUNC, SWRLB

_NUMBERS = (int, Decimal, Double, Float)
_ORDERINGS = {
    "lessThan": "less-than",
    "lessThanOrEqual": "less-than-or-equal",
    "greaterThan": "greater-than",
    "greaterThanOrEqual": "greater-than-or-equal",
}

family = SwrlFamily()


def _keys(a: Term, b: Term) -> tuple[Any, Any] | None:
    """What to compare, if the two have an order."""
    if isinstance(a, _NUMBERS) and isinstance(b, _NUMBERS):
        return comparable(a, b)
    match a, b:
        case str(), str():
            return a, b
        case LangString(text, tag), LangString(other, other_tag) if tag == other_tag:
            return text, other
        case Boolean(truth), Boolean(other_truth):
            return truth, other_truth
    return order_keys(a, b)


def _equal(a: Term, b: Term) -> bool:
    keys = _keys(a, b) or (a, b)
    return bool(keys[0] == keys[1])


def _ordered(relation: Callable[[Any, Any], bool], a: Value, b: Value) -> bool:
    if keys := _keys(a, b):
        return relation(*keys)
    raise OutsideDomain("the two values have no common order")


def _comparison(name: str, compute: Callable[..., bool]) -> Builtin:
    return Builtin(SWRLB + name, True, 2, 2, (VALUE_TYPES,), compute)


_COPIES = tuple(Direction(at(position), one(lambda term: term), EQUAL) for position in (0, 1))
family.members += [
    replace(_comparison("equal", _equal), directions=_COPIES),
    _comparison("notEqual", lambda a, b: not _equal(a, b)),
    *(_comparison(name, partial(_ordered, RELATIONS[own])) for name, own in _ORDERINGS.items()),
]

_NOT = STANDARD.require(FUNC + "not")
family.add("booleanNot", _NOT, None, Direction(at(1), one(_NOT.apply)))
