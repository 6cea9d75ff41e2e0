"""Sets of characters, and those that regular expressions can name."""

import sys
import unicodedata
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from itertools import chain, groupby
from typing import TypeAlias

from rif.datatypes.strings import NAME_RANGES, NAME_START_RANGES

# Ranges of code points, ends included: ascending, and neither overlapping nor adjacent.
Charset: TypeAlias = tuple[tuple[int, int], ...]

_CASED_PLANES_END = 0x20000


def union(*parts: Iterable[tuple[int, int]]) -> Charset:
    """The set of the code points in any of these ranges."""
    merged: list[tuple[int, int]] = []
    for first, last in sorted(chain.from_iterable(parts)):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(merged[-1][1], last)
        else:
            merged.append((first, last))
    return tuple(merged)


def complement(charset: Charset) -> Charset:
    """The set of all other code points."""
    starts = [0, *(last + 1 for _, last in charset)]
    ends = [*(first - 1 for first, _ in charset), sys.maxunicode]
    return tuple((first, last) for first, last in zip(starts, ends, strict=True) if first <= last)


def difference(charset: Charset, removed: Charset) -> Charset:
    """The set without the removed code points."""
    return complement(union(complement(charset), removed))


def of(characters: str) -> Charset:
    """The set of a string's characters."""
    return union((ord(c), ord(c)) for c in characters)


def to_pattern(charset: Charset) -> str:
    """One atom of Python's `re`. It compiles each code point of a range, so fewer are better."""
    rest = complement(charset)
    if not charset or (rest and sum(b - a for a, b in charset) > sys.maxunicode // 2):
        return f"[^{_ranges(rest)}]"
    return f"[{_ranges(charset)}]" if rest else "(?s:.)"


def _ranges(charset: Charset) -> str:
    return "".join(rf"\U{a:08x}" if a == b else rf"\U{a:08x}-\U{b:08x}" for a, b in charset)


@cache
def multi_character_escape(letter: str) -> Charset | None:
    r"""The set that `\s`, `\i`, `\c`, `\d` or `\w` means. A capital means the complement."""
    match letter:
        case "s":
            return of(" \t\n\r")
        case "i":
            return union(NAME_START_RANGES)
        case "c":
            return union(NAME_RANGES)
        case "d":
            return _categories()["Nd"]
        case "w":
            return complement(union(*(_categories()[name] for name in "PZC")))
        case "S" | "I" | "C" | "D" | "W":
            return complement(multi_character_escape(letter.lower()) or ())
    return None


def named(name: str) -> Charset | None:
    r"""The general category or the block that `\p{name}` means."""
    return _blocks().get(name[2:]) if name.startswith("Is") else _categories().get(name)


@cache
def _categories() -> dict[str, Charset]:
    ranges = defaultdict(list)
    first = 0
    for name, run in groupby(map(unicodedata.category, map(chr, range(sys.maxunicode + 1)))):
        stop = first + len(list(run))
        if name != "Cs":  # surrogates are not characters, and XSD has no name for them
            ranges[name].append((first, stop - 1))
            ranges[name[0]].append((first, stop - 1))
        first = stop
    return {name: union(found) for name, found in ranges.items()}


@cache
def _blocks() -> dict[str, Charset]:
    blocks: dict[str, Charset] = {}
    for line in files("rif.builtins.regex").joinpath("blocks.txt").read_text("ascii").splitlines():
        if not line.startswith("#"):
            first, last, name = line.split()
            blocks[name] = (*blocks.get(name, ()), (int(first, 16), int(last, 16)))
    return blocks


def with_case_variants(first: int, last: int) -> Charset:
    """The range, and each character whose lower or upper case is that of one in the range."""
    cased, variants = _case_variants()
    inside = cased[bisect_left(cased, first) : bisect_right(cased, last)]
    return union([(first, last)], of("".join(variants[point] for point in inside)))


@cache
def _case_variants() -> tuple[list[int], dict[int, str]]:
    cased = [c for c in map(chr, range(_CASED_PLANES_END)) if c.lower() != c or c.upper() != c]
    by_lower: dict[str, str] = defaultdict(str)
    by_upper: dict[str, str] = defaultdict(str)
    for c in cased:
        by_lower[c.lower()] += c
        by_upper[c.upper()] += c
    variants = {ord(c): by_lower[c.lower()] + by_upper[c.upper()] for c in cased}
    return list(variants), variants
