"""Which built-ins of RIF-DTB, SWRL and N3 do the same, and the kinds of value that they work on."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from rif.vocabulary import FUNC, PRED, SWAP, SWRLB

Language: TypeAlias = Literal["dtb", "swrl", "n3"]

NUMBER, STRING, LIST = "numeric", "string", "list"  # any other kind is the name of a datatype
MOMENTS = ("dateTime", "date", "time")
DURATIONS = ("yearMonthDuration", "dayTimeDuration")


class Operation(NamedTuple):
    """One operation, with its IRI in each language that has it. A test has no `result`.

    `operand` is the kind of all its operands, if they have one. For a comparison, `relation` is the
    end of its name in RIF-DTB.
    """

    iris: Mapping[Language, str]
    operand: str | None = None
    result: str | None = None
    relation: str | None = None


_NUMERIC = """
    numeric-add add math#sum
    numeric-subtract subtract math#difference
    numeric-multiply multiply math#product
    numeric-divide divide math#quotient
    numeric-integer-divide integerDivide math#integerQuotient
    numeric-mod mod -
    numeric-integer-mod mod -
    numeric-mod mod math#remainder
    - pow math#exponentiation
    - unaryMinus math#negation
    - unaryPlus -
    - abs math#absoluteValue
    - round math#rounded
    - floor math#floor
    - ceiling math#ceiling
    - sin math#sin
    - cos math#cos
    - tan math#tan"""
_OTHERS = {  # by the kinds of the operands and of the result
    (None, STRING): "concat stringConcat string#concatenation \n substring substring -",
    (STRING, STRING): """
        upper-case upperCase string#upperCase
        lower-case lowerCase string#lowerCase
        substring-before substringBefore -
        substring-after substringAfter -
        replace replace -""",
    (STRING, NUMBER): "string-length stringLength string#length",
    (STRING, None): """
        contains contains string#contains
        starts-with startsWith string#startsWith
        ends-with endsWith string#endsWith
        matches matches -
        - containsIgnoreCase string#containsIgnoringCase
        - stringEqualIgnoreCase string#equalIgnoringCase""",
    ("boolean", "boolean"): "not booleanNot -",
    (LIST, NUMBER): "count length list#length",
    (LIST, LIST): """
        concatenate listConcat list#append
        intersect listIntersection -
        except listSubtraction -
        - rest list#rest""",
    (LIST, "item"): "- first list#first \n - member list#member",
    (None, "dayTimeDuration"): """
        subtract-dates subtractDates -
        subtract-times subtractTimes -
        subtract-dateTimes subtractDateTimesYieldingDayTimeDuration -
        multiply-dayTimeDuration multiplyDayTimeDurations -
        multiply-dayTimeDuration multiplyDayTimeDuration -
        divide-dayTimeDuration divideDayTimeDuration -
        divide-dayTimeDuration divideDayTimeDurations -""",
    (None, "yearMonthDuration"): """
        multiply-yearMonthDuration multiplyYearMonthDuration -
        multiply-yearMonthDuration multiplyYearMonthDurations -
        divide-yearMonthDuration divideYearMonthDurations -
        divide-yearMonthDuration divideYearMonthDuration -""",
}
_COMPARISONS = {
    "equal": ("equal", "equalTo"),
    "not-equal": ("notEqual", "notEqualTo"),
    "less-than": ("lessThan", "lessThan"),
    "greater-than": ("greaterThan", "greaterThan"),
    "less-than-or-equal": ("lessThanOrEqual", "notGreaterThan"),
    "greater-than-or-equal": ("greaterThanOrEqual", "notLessThan"),
}
# The functions of RIF-DTB that SWRL has as an argument of a relation, with the number of parts.
PARTS: Mapping[str, tuple[str, int, int]] = {
    f"{FUNC}{part}-from-{kind}": (SWRLB + kind, index, len(parts))
    for kind, parts in {
        "dateTime": ("year", "month", "day", "hours", "minutes", "seconds"),
        "date": ("year", "month", "day"),
        "time": ("hours", "minutes", "seconds"),
    }.items()
    for index, part in enumerate(parts)
} | {
    f"{FUNC}{part}-from-duration": (SWRLB + kind, index, len(parts))
    for kind, parts in zip(
        DURATIONS, (("years", "months"), ("days", "hours", "minutes", "seconds")), strict=True
    )
    for index, part in enumerate(parts)
}


def _rows(text: str, operand: str | None, result: str | None) -> Iterator[Operation]:
    starts: dict[Language, str] = {"dtb": FUNC if result else PRED, "swrl": SWRLB, "n3": SWAP}
    for line in text.strip().splitlines():
        names = zip(starts, line.split(), strict=True)
        yield Operation({own: starts[own] + n for own, n in names if n != "-"}, operand, result)


def _upper(name: str) -> str:
    return name[0].upper() + name[1:]


def _of_time() -> Iterator[Operation]:
    """The sums and differences of durations, and of a duration and a date or time."""
    for unit in DURATIONS:
        for verb, word in (("add", "to"), ("subtract", "from")):
            yield from _rows(f"{verb}-{unit}s {verb}{_upper(unit)}s -", unit, unit)
            for kind in MOMENTS if unit == "dayTimeDuration" else MOMENTS[:2]:
                name = verb + "".join(map(_upper, (unit, word, kind)))
                yield from _rows(f"{verb}-{unit}-{word}-{kind} {name} -", None, kind)


def _comparisons() -> Iterator[Operation]:
    """The comparisons of each kind. RIF-DTB has none for strings, but func:compare."""
    for relation, (swrl, n3) in _COMPARISONS.items():
        is_order = "than" in relation
        for kind in (NUMBER, STRING, *MOMENTS, *DURATIONS, "boolean"):
            standard = f"{'duration' if kind in DURATIONS and not is_order else kind}-{relation}"
            if kind == STRING or (kind == "boolean" and relation.endswith("-equal")):
                standard = "-"
            space = "math" if kind == NUMBER else "string" if kind == STRING and is_order else None
            (row,) = _rows(f"{standard} {swrl} {f'{space}#{n3}' if space else '-'}", kind, None)
            yield row._replace(relation=relation)


@cache
def operations(iri: str) -> list[Operation]:
    """The operations with this IRI, the preferred one first.

    There may be several, since SWRL has one name for every kind of value.
    """
    return [operation for operation in _all() if iri in operation.iris.values()]


@cache
def _all() -> list[Operation]:
    others = (row for kinds, text in _OTHERS.items() for row in _rows(text, *kinds))
    return [*_rows(_NUMERIC, NUMBER, NUMBER), *others, *_of_time(), *_comparisons()]


def language_of(iri: str) -> Language:
    """The language in whose namespace a built-in's IRI is."""
    return "swrl" if iri.startswith(SWRLB) else "n3" if iri.startswith(SWAP) else "dtb"
