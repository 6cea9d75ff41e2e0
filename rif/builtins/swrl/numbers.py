"""Arithmetic (section 8.2)."""

import math

from rif.builtins import elementary
from rif.builtins.dtb.numbers import Number
from rif.builtins.relations import SAME_NUMBER
from rif.builtins.swrl.family import SwrlFamily

family = SwrlFamily()

family.add_folded("add", "numeric-add", SAME_NUMBER)
family.add_folded("multiply", "numeric-multiply", SAME_NUMBER)
family.add_standard("subtract", "numeric-subtract", SAME_NUMBER)
family.add_standard("divide", "numeric-divide", SAME_NUMBER)
family.add_standard("integerDivide", "numeric-integer-divide", SAME_NUMBER)
family.add_standard("mod", "numeric-mod", SAME_NUMBER)

family.result("pow", SAME_NUMBER)(elementary.power)
family.result("unaryMinus", SAME_NUMBER)(elementary.negation)
family.result("abs", SAME_NUMBER)(elementary.absolute)
family.result("ceiling", SAME_NUMBER)(elementary.ceiling)
family.result("floor", SAME_NUMBER)(elementary.floor)
family.result("round", SAME_NUMBER)(elementary.round_half_up)
family.result("roundHalfToEven", SAME_NUMBER)(elementary.round_half_to_even)
for _function in (math.sin, math.cos, math.tan):
    family.result(_function.__name__, SAME_NUMBER)(elementary.in_doubles(_function))


@family.result("unaryPlus", SAME_NUMBER)
def _plus(number: Number) -> Number:
    return number
