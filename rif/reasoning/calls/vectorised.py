"""Comparisons and arithmetic on whole columns, for the rows where NumPy's result is exact."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rif.datatypes import Double
from rif.engine import rows
from rif.engine.rows import Ids, Mask
from rif.reasoning.terms.dictionary import Dictionary
from rif.vocabulary import FUNC, PRED, SWRLB

_MATH = "http://www.w3.org/2000/10/swap/math#"
_EXACT_IN_A_DOUBLE = 1 << 53


class Operation(NamedTuple):
    """The NumPy function for a built-in.

    It takes the integers that are smaller than `bound`, and doubles unless it `divides`.
    """

    compute: Callable[[Any, Any], NDArray[Any]]
    is_test: bool = False
    bound: int = _EXACT_IN_A_DOUBLE
    divides: bool = False


def _quotient(x: Ids, y: Ids) -> Ids:
    quotient: Ids = (x - np.fmod(x, y)) // y  # towards zero, as XPath has it
    return quotient


def _named(operation: Operation, standard: str, relation: str = "") -> dict[str, Operation]:
    """The operation by its IRI in RIF-DTB, and by that in SWRL."""
    iris = [f"{PRED if operation.is_test else FUNC}numeric-{standard}"]
    return dict.fromkeys([*iris, SWRLB + relation] if relation else iris, operation)


OPERATIONS: Mapping[str, Operation] = {
    **_named(Operation(np.add), "add", "add"),
    **_named(Operation(np.subtract), "subtract", "subtract"),
    **_named(Operation(np.multiply, bound=1 << 31), "multiply", "multiply"),
    **_named(Operation(_quotient, divides=True), "integer-divide", "integerDivide"),
    **_named(Operation(np.fmod, divides=True), "mod", "mod"),
    **_named(Operation(np.fmod, divides=True), "integer-mod"),
    **_named(Operation(np.equal, is_test=True), "equal"),
    **_named(Operation(np.not_equal, is_test=True), "not-equal", "notEqual"),
    **_named(Operation(np.less, is_test=True), "less-than", "lessThan"),
    **_named(Operation(np.less_equal, is_test=True), "less-than-or-equal", "lessThanOrEqual"),
    **_named(Operation(np.greater, is_test=True), "greater-than", "greaterThan"),
    **_named(
        Operation(np.greater_equal, is_test=True), "greater-than-or-equal", "greaterThanOrEqual"
    ),
    _MATH + "lessThan": Operation(np.less, is_test=True),
    _MATH + "greaterThan": Operation(np.greater, is_test=True),
}


class _Operand:
    """A column of ids as numbers. Each array means something only where its mask says so."""

    def __init__(self, dictionary: Dictionary, ids: Ids, bound: int) -> None:
        firsts, numbers = rows.group([ids], len(ids))
        distinct = ids[firsts]
        is_exact, is_double = (dictionary.are(distinct, *k) for k in ((int, Decimal), (Double,)))
        exact = np.zeros(len(distinct), dtype=object)
        exact[is_exact] = dictionary.values(distinct[is_exact])
        is_small = dictionary.are(distinct, int)
        is_small[is_small] = np.abs(exact[is_small]) < bound
        integers = np.where(is_small, exact, 0).astype(np.int64)
        doubles = integers.astype(np.float64)
        doubles[is_double] = [double.value for double in dictionary.values(distinct[is_double])]
        self.exact, self.is_exact = exact[numbers], is_exact[numbers]
        self.integers, self.is_small = integers[numbers], is_small[numbers]
        self.doubles, self.is_double = doubles[numbers], is_double[numbers]


def calculate(
    operation: Operation, dictionary: Dictionary, columns: Sequence[Ids]
) -> Iterator[tuple[Mask, NDArray[Any]]]:
    """Apply the operation to the rows where it is exact, each once.

    It yields masks of rows, with their truth values or with the ids of their results.
    """
    x, y = (_Operand(dictionary, column, operation.bound) for column in columns)
    compute, small = operation.compute, x.is_small & y.is_small
    if operation.divides:
        small &= y.integers != 0
    found = compute(x.integers[small], y.integers[small])
    yield small, found if operation.is_test else _ids(dictionary, found, int)
    if operation.is_test:
        exact = x.is_exact & y.is_exact & ~small
        yield exact, compute(x.exact[exact], y.exact[exact])
    if not operation.divides:
        doubles = (x.is_double | x.is_small) & (y.is_double | y.is_small) & ~small
        with np.errstate(all="ignore"):
            found = compute(x.doubles[doubles], y.doubles[doubles])
        yield doubles, found if operation.is_test else _ids(dictionary, found, Double)


def _ids(dictionary: Dictionary, results: NDArray[Any], kind: type[int | Double]) -> Ids:
    if kind is Double:
        results[np.isnan(results)] = np.nan  # one pattern of bits for them all
    bits, numbers = np.unique(results.view(np.int64), return_inverse=True)
    values = bits.tolist() if kind is int else [*map(Double, bits.view(np.float64).tolist())]
    return dictionary.add_values(values, kind)[numbers]
