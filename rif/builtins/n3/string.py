"""N3's `string:` built-ins. Patterns are Python's, as the report says, and not XPath's."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from rif.builtins.builtin import RELATIONS
from rif.builtins.limits import check_length
from rif.builtins.n3.family import N3Family
from rif.builtins.outcomes import OutsideDomain
from rif.builtins.registry import STANDARD
from rif.builtins.relations import SAME_NUMBER
from rif.builtins.terms import Term
from rif.datatypes import Double, decimals
from rif.vocabulary import FUNC, PRED, XS

if TYPE_CHECKING:
    from rif.builtins.regex.matcher import Matcher

_TAG = re.compile(r"%([-+ 0#]*)([0-9]{0,4})((?:\.[0-9]{0,4})?)(.?)", re.DOTALL)

family = N3Family("string")


@lru_cache(maxsize=512)
def _compiled(pattern: str) -> "Matcher":
    from rif.builtins.regex.matcher import python_pattern

    return python_pattern(pattern)


def _test(name: str, holds: Callable[[Any, Any], bool], key: Callable[[str], str] = str) -> None:
    @family.test(name)
    def _(subject: str, other: str) -> bool:
        return holds(key(subject), key(other))


_test("lessThan", RELATIONS["less-than"])
_test("greaterThan", RELATIONS["greater-than"])
_test("notLessThan", RELATIONS["greater-than-or-equal"])
_test("notGreaterThan", RELATIONS["less-than-or-equal"])
_test("equalIgnoringCase", RELATIONS["equal"], str.casefold)
_test("notEqualIgnoringCase", RELATIONS["not-equal"], str.casefold)
_test("containsIgnoringCase", str.__contains__, str.casefold)
_test("matches", lambda text, pattern: bool(_compiled(pattern).search(text)))
_test("notMatches", lambda text, pattern: not _compiled(pattern).search(text))
family.add_test("contains", STANDARD.require(PRED + "contains"))
family.add_test("startsWith", STANDARD.require(PRED + "starts-with"))
family.add_test("endsWith", STANDARD.require(PRED + "ends-with"))
family.add("length", STANDARD.require(FUNC + "string-length"), SAME_NUMBER)
family.add("upperCase", STANDARD.require(FUNC + "upper-case"))
family.add("lowerCase", STANDARD.require(FUNC + "lower-case"))


@family.result("concatenation")
def _concatenation(*parts: str) -> Term:
    return STANDARD.require(FUNC + "concat").apply(*parts)


@family.result("replace")
def _replace(text: str, pattern: str, replacement: str) -> str:
    from rif.builtins.regex import substituted

    return substituted(text, _compiled(pattern), replacement, is_literal=False)


@family.result("scrape", many=True)
def _scrape(text: str, pattern: str) -> tuple[str, ...]:
    if not _compiled(pattern).groups:
        raise OutsideDomain("the pattern has no group")
    found = _compiled(pattern).search(text)
    return (found[1],) if found and found[1] is not None else ()


@family.result("format")
def _format(template: str, *values: str) -> str:
    """As C's sprintf."""
    unused, length = list(reversed(values)), len(template)

    def filled(tag: re.Match[str]) -> str:
        nonlocal length
        if tag[0] == "%%":
            return "%"
        if not unused:
            raise OutsideDomain("the template has more tags than there are values")
        text: str = tag[0] % _converted(unused.pop(), tag[4])
        check_length(length := length + len(text))
        return text

    result = _TAG.sub(filled, template)
    if unused:
        raise OutsideDomain("the template has fewer tags than there are values")
    return result


def _converted(text: str, conversion: str) -> str | int | float:
    if conversion == "s":
        return text
    if conversion and conversion in "eEfFgG":
        double = STANDARD.require(XS + "double").apply(text)
        assert isinstance(double, Double)
        return double.value
    if conversion and conversion in "dioxX":
        if (whole := decimals.parse_integer(-(2**63), 2**64 - 1, text)) is None:
            raise OutsideDomain(f"%{conversion} takes an integer of 64 bits")
        return whole
    raise OutsideDomain("the template has an unknown tag")
