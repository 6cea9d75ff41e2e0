"""Matching within a time limit. Python's `re` cannot be stopped, and the `regex` package can."""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import islice
from typing import TypeAlias

import regex

from rif.builtins.outcomes import OutsideDomain, TooLarge

MAX_SECONDS = 2.0  # of the process's CPU time, for one call
SECONDS_PER_CHARACTER = 1e-6  # on top of that
MAX_UNROLLED = 1_000_000  # atoms; compiling writes out every repetition that is required

_SECONDS_AFTER_AN_OVERRUN = 0.02  # or a column of such texts would take hours
_TOKEN = re.compile(r"(?s)\\.|\[\^?\]?(?:\\.|[^\]\\])*+\]|\{([0-9]{1,18})(?:,[0-9]*)?\}|.")

Match: TypeAlias = "regex.Match[str]"


def too_complex() -> TooLarge:
    """The error for a pattern that is too large to compile."""
    return TooLarge("the regular expression nests too deeply or repeats too often")


class Matcher:
    """A compiled pattern in Python's syntax. Each method raises TooLarge past the time limit."""

    def __init__(self, pattern: str) -> None:
        if _is_too_long_unrolled(pattern):
            raise too_complex()
        self._compiled = regex.compile(pattern, regex.VERSION0, cache_pattern=False)
        self._seconds = MAX_SECONDS
        self.groups = self._compiled.groups

    def search(self, text: str) -> "Match | None":
        """The first match in the text, or None."""
        try:
            return self._compiled.search(text, timeout=self._limit(text))
        except (TimeoutError, MemoryError):
            raise self._overrun() from None

    def sub(self, replace: Callable[[Match], str], text: str) -> str:
        """The text with each match replaced by what `replace` gives for it."""
        try:
            return self._compiled.sub(replace, text, timeout=self._limit(text))
        except (TimeoutError, MemoryError):
            raise self._overrun() from None

    def spans(self, text: str, most: int) -> list[tuple[int, int]]:
        """The start and end offsets of the first `most` matches."""
        try:
            matches = self._compiled.finditer(text, timeout=self._limit(text))
            return [match.span() for match in islice(matches, most)]
        except (TimeoutError, MemoryError):
            raise self._overrun() from None

    def _limit(self, text: str) -> float:
        return self._seconds + SECONDS_PER_CHARACTER * len(text)

    def _overrun(self) -> TooLarge:
        self._seconds = _SECONDS_AFTER_AN_OVERRUN
        return TooLarge(
            f"a regular expression backtracks for more than the limit of {MAX_SECONDS:g} s; "
            "avoid repeating parts that can match the same text, as in (a|aa)+"
        )


@lru_cache(maxsize=512)
def python_pattern(pattern: str) -> Matcher:
    """The matcher for a pattern in Python's syntax, as `re` judges it: `regex` allows more."""
    try:
        re.compile(pattern)
        return Matcher(pattern)
    except (re.error, regex.error) as error:
        raise OutsideDomain(f"the pattern is invalid: {error.args[0]}") from None
    except (RecursionError, OverflowError):
        raise too_complex() from None


def _is_too_long_unrolled(pattern: str) -> bool:
    sizes, last = [0], 0  # of each open group so far, and of what a quantifier would repeat
    for token in _TOKEN.finditer(pattern):
        if token[0] == "(":
            sizes.append(0)
        elif token[1] or token[0] == "+":
            sizes[-1] += last * int(token[1] or 1)
        else:
            last = sizes.pop() if token[0] == ")" and len(sizes) > 1 else 1
            sizes[-1] += last
        if sizes[-1] > MAX_UNROLLED:
            return True
    return False
