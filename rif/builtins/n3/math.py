"""N3's `math:` built-ins, with the functions that cwm and EYE have beyond the report."""

import math
from collections.abc import Callable
from functools import reduce

from rif.builtins import elementary
from rif.builtins.builtin import Builtin
from rif.builtins.dtb.numbers import Number
from rif.builtins.n3.family import N3Family, direction
from rif.builtins.outcomes import OutsideDomain
from rif.builtins.registry import STANDARD
from rif.builtins.relations import SAME_NUMBER, at
from rif.builtins.terms import Term
from rif.datatypes.floats import Floating
from rif.vocabulary import FUNC, PRED, XS

_TESTS = {
    "notEqualTo": "not-equal",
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


def _number(number: Number) -> Number:
    return number


_COPIES = (direction(at(p), _number)._replace(match=family.namespace + "equalTo") for p in (1, 0))
family.add_test("equalTo", STANDARD.require(PRED + "numeric-equal"), *_COPIES)
for _name, _standard in _TESTS.items():
    family.add_test(_name, STANDARD.require(f"{PRED}numeric-{_standard}"))


def _folded(standard: str, unit: int) -> Builtin:
    binary = STANDARD.require(FUNC + standard)

    def compute(*numbers: Term) -> Term:
        return reduce(binary.apply, numbers) if numbers else unit

    return Builtin("", False, 0, None, binary.domains, compute)


family.add("sum", _folded("numeric-add", 0), SAME_NUMBER)
family.add("product", _folded("numeric-multiply", 1), SAME_NUMBER)
family.add("difference", STANDARD.require(FUNC + "numeric-subtract"), SAME_NUMBER)
family.add("quotient", STANDARD.require(FUNC + "numeric-divide"), SAME_NUMBER)
family.add("integerQuotient", STANDARD.require(FUNC + "numeric-integer-divide"), SAME_NUMBER)
family.result("absoluteValue", SAME_NUMBER)(elementary.absolute)
family.result("negation", SAME_NUMBER, direction(at(0), elementary.negation))(elementary.negation)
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


@family.result("max", SAME_NUMBER)
def _greatest(*numbers: Number) -> Number:
    if not numbers or any(isinstance(n, Floating) and math.isnan(n.value) for n in numbers):
        raise OutsideDomain("the list is empty, or holds NaN")
    return reduce(
        lambda a, b: b if STANDARD.require(PRED + "numeric-less-than").apply(a, b) else a, numbers
    )


@family.result("min", SAME_NUMBER)
def _least(*numbers: Number) -> Number:
    return elementary.negation(_greatest(*map(elementary.negation, numbers)))
