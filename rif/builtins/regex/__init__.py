"""fn:matches, fn:replace and fn:tokenize, as in XPath Functions and Operators 3.1."""

import re
from functools import lru_cache

from rif.builtins.limits import MAX_ITEMS, check_items, check_length, check_replacements
from rif.builtins.outcomes import OutsideDomain
from rif.builtins.regex.matcher import Match, Matcher, too_complex
from rif.builtins.regex.translation import translate

_REPLACEMENT_PART = re.compile(r"\\([\\$])|\$([0-9]+)|([^\\$]+)|.", re.DOTALL)


def matches(text: str, pattern: str, flags: str) -> bool:
    """Whether the pattern matches some part of the text."""
    return _compile(pattern, flags).search(text) is not None


def replace(text: str, pattern: str, replacement: str, flags: str) -> str:
    """The text with each match of the pattern replaced."""
    return substituted(text, _nonempty(pattern, flags), replacement, is_literal="q" in flags)


def substituted(text: str, compiled: Matcher, replacement: str, *, is_literal: bool) -> str:
    """The text with each match replaced. Unless `is_literal`, `$N` stands for a group."""
    template = (replacement,) if is_literal else _template(replacement, compiled.groups)
    growth = count = 0

    def substitute(match: Match) -> str:
        nonlocal growth, count
        parts = [part if isinstance(part, str) else match[part] or "" for part in template]
        growth += sum(map(len, parts)) - len(match[0])
        count += 1
        check_length(match.end() + growth)
        check_replacements(count)
        return "".join(parts)

    result = compiled.sub(substitute, text)
    check_length(len(result))
    return result


def tokenize(text: str, pattern: str, flags: str) -> tuple[str, ...]:
    """The parts of the text between the matches of the pattern."""
    separators = _nonempty(pattern, flags).spans(text, MAX_ITEMS)
    check_items(len(separators) + 1)
    starts = [0, *(end for _, end in separators)]
    stops = [*(start for start, _ in separators), len(text)]
    return tuple(text[a:b] for a, b in zip(starts, stops, strict=True)) if text else ()


def _nonempty(pattern: str, flags: str) -> Matcher:
    compiled = _compile(pattern, flags)
    if compiled.search(""):
        raise OutsideDomain("the pattern matches the empty string")
    return compiled


@lru_cache(maxsize=512)
def _compile(pattern: str, flags: str) -> Matcher:
    try:
        return Matcher(translate(pattern, flags))
    except (RecursionError, OverflowError):
        raise too_complex() from None


@lru_cache(maxsize=512)
def _template(replacement: str, groups: int) -> tuple[str | int, ...]:
    """Literal text, and the numbers of the groups to insert."""
    parts: list[str | int] = []
    for escaped, digits, literal in _REPLACEMENT_PART.findall(replacement):
        if digits:
            parts += _group_reference(digits, groups)
        elif escaped or literal:
            parts.append(escaped or literal)
        else:
            raise OutsideDomain(r"in a replacement, write \\ for \ and \$ for $")
    return tuple(parts)


def _group_reference(digits: str, groups: int) -> list[str | int]:
    """Digits that would take the number past both 9 and the last group are literal text."""
    number = used = 0
    while used < len(digits) and (longer := number * 10 + int(digits[used])) <= max(groups, 9):
        number, used = longer, used + 1
    return [number if number <= groups else "", digits[used:]]
