"""Strings (section 8.4) and URIs (section 8.6)."""

import re
from collections.abc import Sequence

from rif.builtins.builtin import Direction
from rif.builtins.limits import check_length
from rif.builtins.outcomes import OutsideDomain
from rif.builtins.relations import SAME_NUMBER, Rows, at
from rif.builtins.swrl.family import SwrlFamily
from rif.builtins.terms import Term
from rif.datatypes import AnyURI, decimals
from rif.input import iri

# RFC 3986, appendix B, with the port apart. User information stays with the host.
_URI_PARTS = re.compile(
    r"(?:([^:/?#]+):)?(?://([^/?#]*?)(?::([0-9]*))?(?=[/?#]|\Z))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?",
    re.DOTALL,
)

family = SwrlFamily()

family.add_standard("stringConcat", "concat")
family.add_standard("substring", "substring")
family.add_standard("stringLength", "string-length", SAME_NUMBER)
family.add_standard("upperCase", "upper-case")
family.add_standard("lowerCase", "lower-case")
family.add_standard("substringBefore", "substring-before")
family.add_standard("substringAfter", "substring-after")
family.add_standard("replace", "replace")
family.add_standard_test("contains", "contains")
family.add_standard_test("startsWith", "starts-with")
family.add_standard_test("endsWith", "ends-with")
family.add_standard_test("matches", "matches")


@family.test("stringEqualIgnoreCase")
def _equal_ignoring_case(a: str, b: str) -> bool:
    return a.casefold() == b.casefold()


@family.test("containsIgnoreCase")
def _contains_ignoring_case(text: str, part: str) -> bool:
    return part.casefold() in text.casefold()


@family.result("normalizeSpace")
def _normalize_space(text: str) -> str:
    return re.sub(r"[ \t\n\r]+", " ", text).strip(" ")


@family.result("translate")
def _translate(text: str, old: str, new: str) -> str:
    table = {ord(c): new[index : index + 1] for index, c in reversed(list(enumerate(old)))}
    return text.translate(table)


@family.results("tokenize")
def _tokenize(text: str, pattern: str, flags: str = "") -> tuple[str, ...]:
    from rif.builtins.regex import tokenize

    return tokenize(text, pattern, flags)


def _text(uri: str | AnyURI) -> str:
    return uri if isinstance(uri, str) else uri.text


@family.result("resolveURI")
def _resolve(reference: str | AnyURI, base: str | AnyURI) -> AnyURI:
    if not iri.is_absolute(_text(base)) and not iri.is_absolute(_text(reference)):
        raise OutsideDomain("the base is not absolute")
    check_length(len(_text(base)) + len(_text(reference)))
    return AnyURI(iri.resolve(_text(base), _text(reference)))


def _uri_parts(given: Sequence[Term], _: int) -> Rows:
    """An absent part is the empty string, and a port is an integer."""
    (uri,) = given
    if not isinstance(uri, AnyURI):
        raise OutsideDomain("the first argument is not an xsd:anyURI")
    parts = _URI_PARTS.fullmatch(uri.text)
    assert parts, "every text matches"
    scheme, host, port, *others = parts.groups("")
    return [(scheme, host, decimals.read_integer(port) if port else "", *others)]


@family.result("anyURI", None, Direction(at(*range(1, 7)), _uri_parts))
def _uri(scheme: str, host: str, port: str | int, path: str, query: str, fragment: str) -> AnyURI:
    digits = port if isinstance(port, str) else decimals.spell_decimal(port)
    if not re.fullmatch("[0-9]*", digits):
        raise OutsideDomain("the port is not a number")
    authority = f"//{host}{digits and ':'}{digits}" if host or digits else ""
    if authority and path and not path.startswith("/"):
        authority += "/"
    text = f"{scheme}{scheme and ':'}{authority}{path}{query and '?'}{query}"
    check_length(len(text) + len(fragment))
    return AnyURI(f"{text}#{fragment}" if fragment else text)
