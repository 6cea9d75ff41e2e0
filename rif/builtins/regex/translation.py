"""XPath regular expressions as patterns for Python's `re`.

The grammar is that of XSD 1.1, appendix G, with XPath's anchors, reluctant quantifiers,
back-references and non-capturing groups. Every character class is worked out as a set, and no flag
is passed on, because the two languages give the same spellings different meanings.
"""

import re

from rif.builtins.outcomes import OutsideDomain
from rif.builtins.regex import charsets
from rif.builtins.regex.charsets import Charset
from rif.datatypes.decimals import read_integer

_SINGLE_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"} | {c: c for c in "\\|.?*+(){}-[]^$"}
_QUANTIFIER = re.compile(r"(?:[?*+]|\{([0-9]+)(?:,([0-9]*))?\})\??")
_PROPERTY = re.compile(r"\{([A-Za-z0-9-]+)\}")
_DIGITS = frozenset("0123456789")
_MAX_REPEAT = 2**31 - 1

# A newline at the very end does not start another line.
_LINE_START = r"(?:\A|(?<=\n)(?!\Z))"
_LINE_END = r"(?:(?=\n)|(?<!\n)\Z)"


def translate(pattern: str, flags: str) -> str:
    """An XPath regular expression with its flags, as a pattern in Python's syntax."""
    if not set(flags) <= set("smixq"):
        raise OutsideDomain("the flags of a regular expression are s, m, i, x and q")
    if "q" in flags:
        return "".join(_literal(character, "i" in flags) for character in pattern)
    return _Translator(_without_spaces(pattern) if "x" in flags else pattern, flags).translate()


def _invalid(reason: str) -> OutsideDomain:
    return OutsideDomain(f"the regular expression is not valid: {reason}")


def _without_spaces(pattern: str) -> str:
    """The flag x removes white space before the pattern is read, except in character classes."""
    kept = []
    depth, escaped = 0, False
    for character in pattern:
        if depth <= 0 and character in " \t\n\r":
            continue
        kept.append(character)
        if not escaped:
            depth += (character == "[") - (character == "]")
        escaped = not escaped and character == "\\"
    return "".join(kept)


def _range(first: str, last: str, ignore_case: bool) -> Charset:
    if ignore_case:
        return charsets.with_case_variants(ord(first), ord(last))
    return ((ord(first), ord(last)),)


def _literal(character: str, ignore_case: bool) -> str:
    if ignore_case:
        return charsets.to_pattern(_range(character, character, ignore_case))
    return re.escape(character)


class _Translator:
    def __init__(self, pattern: str, flags: str) -> None:
        self._pattern = pattern
        self._flags = flags
        self._ignore_case = "i" in flags
        self._at = 0
        self._groups = 0
        self._open: list[int] = []  # the numbers of the unclosed groups; 0 if one does not capture

    def translate(self) -> str:
        parts = []
        while self._peek():
            if self._skip("|"):
                parts.append("|")
            elif self._skip("("):
                parts.append(self._open_group())
            else:
                parts += self._atom(), self._quantifier()
        if self._open:
            raise _invalid("a ( is not closed")
        return "".join(parts)

    def _peek(self) -> str:
        return self._pattern[self._at : self._at + 1]

    def _sees(self, *texts: str) -> bool:
        return self._pattern.startswith(texts, self._at)

    def _skip(self, text: str) -> bool:
        if found := self._sees(text):
            self._at += len(text)
        return found

    def _take(self) -> str:
        if not (character := self._peek()):
            raise _invalid("it ends in the middle of a class or an escape")
        self._at += 1
        return character

    def _open_group(self) -> str:
        if self._skip("?:"):
            self._open.append(0)
            return "(?:"
        self._groups += 1
        self._open.append(self._groups)
        return f"(?P<g{self._groups}>"

    def _atom(self) -> str:
        """An atom, or the end of a group: whatever a quantifier may follow."""
        match character := self._take():
            case ")":
                if not self._open:
                    raise _invalid("a ) closes nothing")
                self._open.pop()
                return ")"
            case "^":
                return _LINE_START if "m" in self._flags else r"(?:\A)"
            case "$":
                return _LINE_END if "m" in self._flags else r"(?:\Z)"
            case ".":
                return "(?s:.)" if "s" in self._flags else r"[^\n\r]"
            case "[":
                return charsets.to_pattern(self._class())
            case "\\" if self._peek() in _DIGITS:
                return self._back_reference()
            case "\\":
                escaped = self._escape()
                return (
                    re.escape(escaped) if isinstance(escaped, str) else charsets.to_pattern(escaped)
                )
            case "?" | "*" | "+" | "{" | "}" | "]":
                raise _invalid(f"{character} is out of place; write \\{character} to match it")
        return _literal(character, self._ignore_case)

    def _quantifier(self) -> str:
        match = _QUANTIFIER.match(self._pattern, self._at)
        if not match:
            return ""
        self._at = match.end()
        counts = [read_integer(digits) for digits in match.groups() if digits]
        if counts != sorted(counts):
            raise _invalid("the bounds of a quantifier are out of order")
        if counts and counts[-1] > _MAX_REPEAT:
            raise OverflowError
        return re.sub("[0-9]+", lambda digits: digits[0].lstrip("0") or "0", match[0])

    def _back_reference(self) -> str:
        """Further digits belong to the number as long as that many groups have been opened."""
        number = int(self._take())
        while (
            number and self._peek() in _DIGITS and number * 10 + int(self._peek()) <= self._groups
        ):
            number = number * 10 + int(self._take())
        if not 1 <= number <= self._groups or number in self._open:
            raise _invalid(f"\\{number} does not follow the end of such a group")
        # A group that took no part in the match counts as empty.
        return f"(?{'i' if self._ignore_case else ''}:(?(g{number})(?P=g{number})))"

    def _escape(self) -> str | Charset:
        """What follows a backslash: one character, or a set."""
        letter = self._take()
        if letter in _SINGLE_ESCAPES:
            return _SINGLE_ESCAPES[letter]
        if letter in "pP":
            charset = self._property()
            return charset if letter == "p" else charsets.complement(charset)
        if (escaped := charsets.multi_character_escape(letter)) is None:
            raise _invalid(f"there is no escape \\{letter}")
        return escaped

    def _property(self) -> Charset:
        match = _PROPERTY.match(self._pattern, self._at)
        if not match or (charset := charsets.named(match[1])) is None:
            raise _invalid(r"\p needs a category or a block, as in \p{Lu} or \p{IsBasicLatin}")
        self._at = match.end()
        return charset

    def _class(self) -> Charset:
        """What follows a `[`, up to and with its `]`."""
        negated = self._skip("^")
        parts = []
        while not self._sees("]", "-["):
            parts.append(self._class_part())
        if not parts:
            raise _invalid("a character class is empty")
        charset = charsets.union(*parts)
        if negated:
            charset = charsets.complement(charset)
        if self._skip("-["):
            charset = charsets.difference(charset, self._class())
        if not self._skip("]"):
            raise _invalid("a subtraction must end its character class")
        return charset

    def _class_part(self) -> Charset:
        starts_with_hyphen = self._sees("-")
        first = self._class_member()
        if not isinstance(first, str):
            return first
        if self._sees("-]", "-[", "--[") or not self._skip("-"):
            return _range(first, first, self._ignore_case)
        if starts_with_hyphen or self._sees("-"):
            raise _invalid(r"write \- for a hyphen at either end of a range")
        last = self._class_member()
        if not isinstance(last, str) or last < first:
            raise _invalid("a range must run from one character up to another")
        return _range(first, last, self._ignore_case)

    def _class_member(self) -> str | Charset:
        character = self._take()
        if character == "[":
            raise _invalid(r"write \[ for a [ in a character class")
        return self._escape() if character == "\\" else character
