"""Functions and predicates on rdf:PlainLiteral: strings with or without a language tag."""

import re
from typing import TypeAlias

from rif.builtins.builtin import Family
from rif.builtins.dtb.strings import CODEPOINT_COLLATION, compare
from rif.builtins.outcomes import OutsideDomain
from rif.datatypes import LangString
from rif.datatypes.strings import is_language_tag

_Plain: TypeAlias = str | LangString

_EXTENDED_RANGE = re.compile(r"(?:[a-zA-Z]{1,8}|\*)(?:-(?:[a-zA-Z0-9]{1,8}|\*))*")

family = Family()


@family.function("PlainLiteral-from-string-lang")
def _from_string(text: str, language: str | None = None) -> _Plain:
    if language is None:
        return text
    if not is_language_tag(language):
        raise OutsideDomain("the second argument is not a language tag")
    return LangString(text, language)


@family.function("string-from-PlainLiteral")
def _text(literal: _Plain) -> str:
    return literal if isinstance(literal, str) else literal.text


@family.function("lang-from-PlainLiteral")
def _language(literal: _Plain) -> str:
    return "" if isinstance(literal, str) else literal.language


@family.function("PlainLiteral-length")
def _length(literal: _Plain) -> int:
    return len(_text(literal))


@family.function("PlainLiteral-compare")
def _compare(a: _Plain, b: _Plain, collation: str = CODEPOINT_COLLATION) -> int:
    if _language(a) != _language(b):
        raise OutsideDomain("the language tags differ")
    return compare(_text(a), _text(b), collation)


@family.predicate("matches-language-range")
def _matches_language_range(literal: _Plain, language_range: str) -> bool:
    """Extended filtering: RFC 4647, section 3.3.2."""
    if not _EXTENDED_RANGE.fullmatch(language_range):
        raise OutsideDomain("the second argument is not a language range")
    if isinstance(literal, str):
        return False
    first, *others = language_range.lower().split("-")
    subtags = iter(literal.language.split("-"))
    if next(subtags) != first and first != "*":
        return False
    # A subtag that is not asked for may be passed over, unless it is a singleton.
    return all(
        next((subtag for subtag in subtags if subtag == wanted or len(subtag) == 1), None) == wanted
        for wanted in others
        if wanted != "*"
    )
