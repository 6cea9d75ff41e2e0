"""Built-ins on seeded random arguments, against the standard library, and at their limits."""

import datetime
import decimal
import math
import operator
import random
from contextlib import suppress
from fractions import Fraction
from itertools import islice

import pytest

from rif.builtins import STANDARD, Individual, NewIri, OutsideDomain, TooLarge, Undetermined
from rif.builtins.limits import MAX_DIGITS, MAX_ITEMS, MAX_LENGTH
from rif.datatypes import REGIONS, Double, Duration, Float, parse_value, spell
from rif.vocabulary import FUNC, PRED, XS


def call(name, *args):
    return (STANDARD.get(FUNC + name) or STANDARD.get(PRED + name)).apply(*args)


def random_decimal(rng):
    whole, fraction = (rng.randrange(10 ** rng.choice((0, 1, 3, 45))) for _ in range(2))
    return parse_value(f"{rng.choice('+-')}{whole}.{fraction}", XS + "decimal")


def test_exact_arithmetic_agrees_with_fractions_in_any_decimal_context():
    operations = {
        "add": operator.add,
        "subtract": operator.sub,
        "multiply": operator.mul,
        "integer-divide": lambda x, y: math.trunc(x / y),
        "mod": lambda x, y: x - y * math.trunc(x / y),
        "less-than": operator.lt,
    }
    rng = random.Random(1)
    with decimal.localcontext(prec=2, traps=list(decimal.getcontext().traps)):
        for _ in range(500):
            a, b = random_decimal(rng), random_decimal(rng) or 7
            x, y = Fraction(a), Fraction(b)
            for name, operation in operations.items():
                result = call(f"numeric-{name}", a, b)
                assert Fraction(result) == operation(x, y)
                assert isinstance(result, int) == (Fraction(result).denominator == 1)
            assert abs(Fraction(call("numeric-divide", a, b)) - x / y) <= abs(x / y) / 10**33
            assert call("numeric-divide", call("numeric-multiply", a, b), b) == a


def test_a_quotient_that_ends_is_exact():
    for power in range(0, 400, 7):
        assert Fraction(call("numeric-divide", 3, 2**power)) == Fraction(3, 2**power)


def test_float_arithmetic_agrees_with_numpy():
    import numpy as np

    numbers = np.random.default_rng(2).integers(2**32, size=(500, 2), dtype=np.uint32)
    operations = {"add": np.add, "multiply": np.multiply, "divide": np.divide, "mod": np.fmod}
    with np.errstate(all="ignore"):
        for x, y in numbers.view(np.float32):
            for name, operation in operations.items():
                result = call(f"numeric-{name}", Float(float(x)), Float(float(y)))
                assert result == Float(float(operation(x, y)))


def test_date_arithmetic_agrees_with_datetime():
    rng = random.Random(3)

    def random_moment():
        zone = datetime.timezone(datetime.timedelta(minutes=rng.randint(-840, 840)))
        since = datetime.timedelta(microseconds=rng.randrange(9990 * 365 * 86_400 * 10**6))
        return datetime.datetime(2, 1, 1, tzinfo=zone) + since

    def value(moment):
        return parse_value(moment.isoformat(), XS + "dateTime")

    for _ in range(500):
        a, b = random_moment(), random_moment()
        gap = call("subtract-dateTimes", value(a), value(b))
        assert Fraction(gap.seconds) * 10**6 == (a - b) // datetime.timedelta(microseconds=1)
        assert call("add-dayTimeDuration-to-dateTime", value(b), gap) == value(b + (a - b))
        assert call("dateTime-less-than", value(a), value(b)) == (a < b)


def test_any_arguments_give_a_canonical_result_or_a_stated_outcome():
    rng = random.Random(4)
    terms = [value for region in REGIONS for value in islice(region.values(), 2)]
    terms += [kind(x) for kind in (Double, Float) for x in (math.nan, math.inf, -1e38, 0.3)]
    terms += [10**400, -(10**400), Duration(-5), Duration(0, decimal.Decimal("-0.5"))]
    terms += ["", "(", "\\", "[a-", "$1", "i", (), (1, (2,), Individual(1)), Individual(1)]
    for builtin in map(STANDARD.get, sorted(STANDARD.iris())):
        for _ in range(40):
            arity = rng.randint(builtin.min_arity, builtin.max_arity or 3)
            choices = ([t for t in terms if type(t) in builtin.accepts(i)] for i in range(arity))
            with suppress(OutsideDomain, Undetermined):
                result = builtin.apply(*map(rng.choice, choices))
                assert isinstance(result, bool) == builtin.is_predicate
                if not isinstance(result, bool | tuple | Individual):
                    assert repr(parse_value(*spell(result))) == repr(result)


def test_any_pattern_is_matched_or_refused():
    rng = random.Random(5)
    parts = [*"ab-^$.|?*+()[]{}\\1, ", "(?:", "[^", "-[", "{1,2}", "\\s", "\\p{Zs}", "\\1"]
    valid = 0
    for _ in range(3000):
        pattern = "".join(rng.choices(parts, k=rng.randint(1, 6)))
        with suppress(OutsideDomain):
            call("matches", "ab-1", pattern, rng.choice(("", "x", "ms")))
            valid += 1
    assert valid > 300


def test_binding_patterns():
    iri_string, list_contains = (
        STANDARD.get(PRED + "iri-string"),
        STANDARD.get(PRED + "list-contains"),
    )
    assert list(iri_string.solvers[0]("urn:a")) == [NewIri("urn:a")]
    for text in ("relative", "urn:a b", "urn:100%", "urn:a#b#c", "urn:a[0]"):
        assert list(iri_string.solvers[0](text)) == []
    assert list(iri_string.solvers[1](Individual(0, ("urn:a", "urn:b")))) == ["urn:a", "urn:b"]
    assert list(list_contains.solvers[1]((1, "a"))) == [1, "a"]
    with pytest.raises(OutsideDomain, match="argument 2 cannot be an integer"):
        iri_string.solvers[0](1)


def test_numbers_stop_at_the_limit():
    greatest = 10**MAX_DIGITS - 1
    assert call("numeric-add", greatest - 1, 1) == greatest
    for name, other in (("add", 1), ("multiply", greatest), ("add", decimal.Decimal("0.5"))):
        with pytest.raises(TooLarge):
            call(f"numeric-{name}", greatest, other)


def test_strings_lists_and_patterns_stop_at_their_limits():
    for name, *args in (
        ("concat", *["a" * (MAX_LENGTH // 1000)] * 1001),
        ("concatenate", *[(0,) * (MAX_ITEMS // 1000)] * 1001),
        ("matches", "a", "(" * 5000 + ")" * 5000),
        ("matches", "a", "a{99999999999}"),
    ):
        with pytest.raises(TooLarge):
            call(name, *args)


def test_deep_and_much_shared_lists_are_compared_without_recursion():
    def tower():
        items = (Individual(0),)
        for _ in range(5000):
            items = (items, items)
        return items

    assert call("list-contains", (1, tower()), tower())
    assert call("index-of", (1, tower()), tower()) == (1,)
