"""The partition of all data values by the tests of one problem.

The solver needs no arithmetic then: a value is in one of a few classes, and a small one is a list.
"""

import math
import struct
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import chain, count, islice, pairwise, product
from typing import NamedTuple

from embedding.prover import value_tests as tests
from embedding.prover.value_tests import ValueTest
from rif.datatypes import (
    REGIONS,
    AnyURI,
    DateTime,
    Double,
    Exact,
    Float,
    LangString,
    Region,
    Value,
    region_of,
)
from rif.datatypes.decimals import INTEGER_RANGES, add, multiply, subtract
from rif.datatypes.floats import Floating, nearest_double, nearest_float

_SMALL = 24  # members, which are then listed
_LONGEST = 10_000  # characters in a sample
_LAYOUTS: Mapping[type, struct.Struct] = {Double: struct.Struct(">d"), Float: struct.Struct(">f")}


class _Piece(NamedTuple):
    """No comparison tells its members apart. `members` may lack some, unless there is a `size`."""

    region: Region
    members: Callable[[], Iterator[Value]]
    size: int | None = None
    length: int = 0  # the least


class ValueClass(NamedTuple):
    """A class of data values on which the tests agree.

    `signs` lacks the tests that may hold of some members only.
    """

    signs: Mapping[ValueTest, bool]
    pieces: Sequence[_Piece] = ()

    @property
    def is_small(self) -> bool:
        """Whether it has few enough members to list."""
        return 0 < sum(piece.size or _SMALL + 1 for piece in self.pieces) <= _SMALL

    def members(self, most: int) -> Iterator[Value]:
        """Some of its values: up to `most` of each piece."""
        return chain.from_iterable(islice(piece.members(), most) for piece in self.pieces)

    def samples(self) -> list[Value]:
        """All members of a small class, and else at most one."""
        return [*self.members(_SMALL)] if self.is_small else [*islice(self.members(1), 1)]


def partition(given: Iterable[ValueTest], tick: Callable[[], None]) -> list[ValueClass]:
    """Partition all values by the tests. The last class has those of no supported datatype."""
    used = list(dict.fromkeys([tests.LITERAL, *given]))
    found: dict[tuple[bool | None, ...], list[_Piece]] = {}
    for region in sorted(REGIONS, key=_oddness):
        for piece in _pieces(region, used):
            tick()
            sample = next(piece.members(), None)
            found.setdefault(tuple(_sign(t, piece, sample) for t in used), []).append(piece)
    rows = [*found.items(), (tuple(map(_sign_beyond, used)), [])]
    return [
        ValueClass(
            {test: sign for test, sign in zip(used, signs, strict=True) if sign is not None},
            sorted(pieces, key=lambda piece: piece.size is None),
        )
        for signs, pieces in rows
    ]


def _oddness(region: Region) -> float:
    """Small integers make the plainest samples."""
    first = next(region.values())
    return abs(first) if isinstance(first, int) else math.inf


def _sign(test: ValueTest, piece: _Piece, sample: Value | None) -> bool | None:
    family = piece.region.family
    if sample is not None and piece.size == 1:
        return test.holds(sample)
    typical = next(piece.region.values())
    match test:
        case tests.LongerThan(length):
            return tests.content_of(typical) is not None and piece.length > length
        case tests.Matches() if isinstance(tests.content_of(typical), str):
            return None
        case tests.InLanguage(wanted) if family is LangString and wanted != "*":
            return None
        case tests.Compares(_, Floating()) if family in (int, Decimal):
            return None  # promotion rounds, so the cut is not at the limit
    return test.holds(typical if sample is None else sample)


def _sign_beyond(test: ValueTest) -> bool | None:
    if isinstance(test, tests.InDatatype) and test.iri not in tests.REALS:
        return False
    return True if test == tests.LITERAL else None


def _pieces(region: Region, used: Sequence[ValueTest]) -> Iterable[_Piece]:
    family, typical = region.family, next(region.values())
    limits = [test.limit for test in used if isinstance(test, tests.Compares)]
    exact = sorted({limit for limit in limits if isinstance(limit, int | Decimal)})
    times = [test for test in used if isinstance(test, tests.InTime)]
    lengths = sorted({test.length + 1 for test in used if isinstance(test, tests.LongerThan)})
    if family is int and exact:
        return _integers(region, exact)
    if family is Decimal and exact:
        return _fractions(region, exact)
    if family in _LAYOUTS and limits:
        return _floats(region, limits)
    if isinstance(typical, DateTime) and times:
        cuts = {cut for test in times for cut in test.cuts(has_zone=typical.zone is not None)}
        return _times(region, sorted(cuts), typical.zone)
    if tests.content_of(typical) is not None and lengths:
        return _texts(region, lengths)
    return [_Piece(region, region.values, region.size)]


def _runs(
    region: Region, low: int | None, high: int | None, cuts: set[int], make: Callable[[int], Value]
) -> Iterator[_Piece]:
    """Of the numbers from `low` to `high`, with a new piece from each cut on."""
    inner = [cut for cut in cuts if (low is None or cut > low) and (high is None or cut <= high)]
    for start, stop in pairwise([low, *sorted(inner), None if high is None else high + 1]):
        size = None if start is None or stop is None else stop - start
        yield _Piece(region, partial(_run, start, stop, make), size)


def _run(start: int | None, stop: int | None, make: Callable[[int], Value]) -> Iterator[Value]:
    if start is None:
        return map(make, count((stop or 0) - 1, -1))
    return map(make, count(start) if stop is None else range(start, stop))


def _integers(region: Region, limits: Sequence[Exact]) -> Iterator[_Piece]:
    first = next(region.values())
    assert isinstance(first, int)
    ends = INTEGER_RANGES.values()
    starts = {low for low, _ in ends if low is not None}
    starts |= {high + 1 for _, high in ends if high is not None}
    low = max((start for start in starts if start <= first), default=None)
    high = min((start - 1 for start in starts if start > first), default=None)
    cuts = {math.floor(limit) + step for limit in limits for step in (0, 1)}
    return _runs(region, low, high, cuts, int)


def _floats(region: Region, limits: Sequence[Value]) -> Iterator[_Piece]:
    """In order, -0 has the number -1 and each float the number after its neighbour's."""
    kind, layout = region.family, _LAYOUTS[region.family]

    def number_of(value: Floating) -> int:
        bits = int.from_bytes(layout.pack(abs(value.value)))
        return ~bits if math.copysign(1, value.value) < 0 else bits

    def make(number: int) -> Value:
        (size,) = layout.unpack(max(number, ~number).to_bytes(layout.size))
        made: Value = kind(-size if number < 0 else size)
        return made

    nearest = nearest_double if kind is Double else nearest_float
    points = [kind(limit.value) for limit in limits if isinstance(limit, Floating)]
    points += [nearest(limit) for limit in limits if isinstance(limit, int | Decimal)]
    cuts = {-1, 0, 1} | {number_of(point) + step for point in points for step in (0, 1)}
    top = number_of(kind(math.inf))
    yield from _runs(region, ~top, top, cuts, make)
    yield _Piece(region, partial(iter, [kind(math.nan)]), 1)


def _between(low: Exact | None, high: Exact | None) -> Iterator[Exact]:
    """Without end, and all different."""
    if low is None:
        low = subtract(high or 0, 1)
    step = 1 if high is None else subtract(high, low)
    while True:
        step = multiply(step, Decimal("0.5"))
        yield add(low, step)


def _fractions(region: Region, limits: Sequence[Exact]) -> Iterator[_Piece]:
    def members(low: Exact | None, high: Exact | None) -> Iterator[Value]:
        return (number for number in _between(low, high) if isinstance(number, Decimal))

    for low, high in pairwise([None, *limits, None]):
        yield _Piece(region, partial(members, low, high))
        if isinstance(high, Decimal):
            yield _Piece(region, partial(iter, [high]), 1)


def _times(region: Region, cuts: Sequence[Exact], zone: int | None) -> Iterator[_Piece]:
    def members(low: Exact | None, high: Exact | None) -> Iterator[Value]:
        return (DateTime.at(instant, zone) for instant in _between(low, high))

    for low, high in pairwise([None, *cuts, None]):
        yield _Piece(region, partial(members, low, high))
        if high is not None:  # an instant has a value in every zone
            size = 1 if zone is None else None
            yield _Piece(region, partial(iter, [DateTime.at(high, zone)]), size)


def _texts(region: Region, cuts: Sequence[int]) -> Iterator[_Piece]:
    """A piece may be empty, which costs proofs and no more."""

    def make(text: str) -> Value:
        if region.family is LangString:
            return LangString(text, "en")
        made: Value = region.family(text if region.family in (str, AnyURI) else text.encode())
        return made

    def members(length: int) -> Iterator[Value]:
        letters = product("abcdefgh", repeat=min(length, 3)) if length <= _LONGEST else ()
        texts = ["".join(some) for some in letters]
        for start in ("", "_", ":", "1", "!", " ", "\n"):
            made = (make((start + text).ljust(length, "a")[:length]) for text in texts)
            yield from (value for value in made if region_of(value) == region)

    if region_of(make("")) == region:
        yield _Piece(region, partial(iter, [make("")]), None if region.family is LangString else 1)
    for length in sorted({1, *cuts} - {0}):
        yield _Piece(region, partial(members, length), length=length)
