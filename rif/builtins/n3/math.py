"""N3's `math:` built-ins, with the functions that cwm and EYE have beyond the report."""

import math
from collections.abc import Callable
from functools import reduce
from typing import Any

from rif.builtins import elementary
from rif.builtins.builtin import RELATIONS
from rif.builtins.dtb.numbers import Number
from rif.builtins.n3 import quantities
from rif.builtins.n3.family import N3Family, direction
from rif.builtins.n3.quantities import Ordered
from rif.builtins.outcomes import OutsideDomain
from rif.builtins.registry import STANDARD
from rif.builtins.relations import SAME_NUMBER, at
from rif.builtins.terms import Term
from rif.datatypes.floats import Floating
from rif.vocabulary import FUNC, XS

_ORDERINGS = {
    "lessThan": "less-than",
    "greaterThan": "greater-than",
    "notLessThan": "greater-than-or-equal",
    "notGreaterThan": "less-than-or-equal",
}
_INVERSES: dict[Callable[[float], float], Callable[[float], float]] = {
    math.sin: math.asin,
    math.cos: math.acos,
    math.tan: math.atan,
    math.asin: math.sin,
    math.acos: math.cos,
    math.atan: math.tan,
    math.sinh: math.asinh,
    math.cosh: math.acosh,
    math.tanh: math.atanh,
}

family = N3Family("math")


def _itself(quantity: Ordered) -> Ordered:
    return quantity


def _comparison(name: str, relation: Callable[[Any, Any], bool]) -> None:
    @family.test(name)
    def _(a: Ordered, b: Ordered) -> bool:
        return relation(*quantities.order_keys(a, b))


_COPIES = (direction(at(p), _itself)._replace(match=family.namespace + "equalTo") for p in (1, 0))
family.test("equalTo", *_COPIES)(quantities.equal)
for _name, _relation in _ORDERINGS.items():
    _comparison(_name, RELATIONS[_relation])


@family.test("notEqualTo")
def _unequal(a: Ordered, b: Ordered) -> bool:
    return not quantities.equal(a, b)


family.result("sum", SAME_NUMBER)(quantities.add)
family.result("product", SAME_NUMBER)(quantities.multiply)
family.result("difference", SAME_NUMBER)(quantities.subtract)
family.result("quotient", SAME_NUMBER)(quantities.divide)
family.add("integerQuotient", STANDARD.require(FUNC + "numeric-integer-divide"), SAME_NUMBER)
family.result("absoluteValue", SAME_NUMBER)(quantities.absolute)
family.result("negation", SAME_NUMBER, direction(at(0), quantities.negation))(quantities.negation)
family.result("exponentiation", SAME_NUMBER, direction(at(1), elementary.logarithm))(
    elementary.power
)
for _function, _inverse in _INVERSES.items():
    _backward = direction(at(0), elementary.in_doubles(_inverse))
    family.result(_function.__name__, SAME_NUMBER, _backward)(elementary.in_doubles(_function))
family.result("degrees", SAME_NUMBER, direction(at(0), elementary.in_doubles(math.radians)))(
    elementary.in_doubles(lambda radians: radians * 180 / math.pi)
)


@family.result("remainder", SAME_NUMBER)
def _remainder(dividend: int, divisor: int) -> Term:
    return STANDARD.require(FUNC + "numeric-mod").apply(dividend, divisor)


def _whole(rounding: Callable[[Number], Number]) -> Callable[[Number], Term]:
    def compute(number: Number) -> Term:
        return STANDARD.require(XS + "integer").apply(rounding(number))

    return compute


family.result("rounded", SAME_NUMBER)(_whole(elementary.round_half_up))
family.result("floor", SAME_NUMBER)(_whole(elementary.floor))
family.result("ceiling", SAME_NUMBER)(_whole(elementary.ceiling))


def _extreme(name: str, beats: Callable[[Any, Any], bool]) -> None:
    @family.result(name, SAME_NUMBER)
    def _(*items: Ordered) -> Ordered:
        if not items or any(isinstance(n, Floating) and math.isnan(n.value) for n in items):
            raise OutsideDomain("the list is empty, or holds NaN")
        return reduce(lambda a, b: b if beats(*quantities.order_keys(b, a)) else a, items)


_extreme("max", RELATIONS["greater-than"])
_extreme("min", RELATIONS["less-than"])
