"""The partition of the values: whatever is claimed of a cell must hold of each value in it."""

import math
import random
from decimal import Decimal
from itertools import islice

import pytest

from embedding.prover import value_tests as tests
from embedding.prover.value_classes import partition
from rif.datatypes import REGIONS, SUPPORTED_DATATYPES, DateTime, Double, Float, LangString
from rif.vocabulary import PRED

ORDERS = ["less-than", "less-than-or-equal", "greater-than", "greater-than-or-equal"]
NUMBERS = [
    *range(-3, 4),
    *(127, 128, 2**24 + 1, 2**53 + 1, 10**400),
    *map(Decimal, ("-0.5", "0.1", "2.5", "2.55")),
    *(
        kind(number)
        for kind in (Double, Float)
        for number in (0.0, -0.0, 0.1, 2.5, -3.0, 2.0**24, 2.0**53, 1e-45, math.inf, math.nan)
    ),
]
TIMES = [
    DateTime(2020, 1, day, hour, zone=zone)
    for day in (1, 2)
    for hour in (0, 1, 14)
    for zone in (None, 0, 60)
]
VALUES = [
    *(*NUMBERS, *TIMES, "", "a", "ab", " b", "12", "abc", LangString("", "de-ch")),
    *(value for region in REGIONS for value in islice(region.values(), 2)),
]


def random_test(choose):
    return choose(
        [
            tests.InDatatype(choose(sorted(SUPPORTED_DATATYPES))),
            *(
                tests.Compares(
                    f"{PRED}numeric-{choose([*ORDERS, 'equal', 'not-equal'])}",
                    choose(NUMBERS),
                    choose([False, True]),
                )
                for _ in range(3)
            ),
            tests.InTime(choose(ORDERS), choose(TIMES)),
            tests.LongerThan(choose(range(-1, 3))),
            choose([tests.Matches("^(a+)$"), tests.InLanguage("de"), tests.InLanguage("*")]),
        ]
    )


@pytest.mark.parametrize("seed", range(30))
def test_each_value_has_a_cell_and_each_member_its_signs(seed):
    choose = random.Random(seed).choice
    *cells, _ = partition([random_test(choose) for _ in range(5)], lambda: None)

    def fits(value, cell):
        return all(test.holds(value) == sign for test, sign in cell.signs.items())

    for value in VALUES:
        assert any(fits(value, c) and (not c.is_small or value in c.samples()) for c in cells), (
            value
        )
    for cell in cells:
        assert all(fits(value, cell) for value in cell.members(3))
