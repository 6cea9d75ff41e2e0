"""xsd:string and the datatypes derived from it."""

import re
from collections.abc import Iterable
from functools import cache

from rif.vocabulary import XS

# Each of these contains the next.
STRING_DATATYPES = tuple(
    XS + name
    for name in ("string", "normalizedString", "token", "NMTOKEN", "Name", "NCName", "language")
)
_STRING, _NORMALIZED, _TOKEN, _NMTOKEN, _NAME, _NCNAME, _LANGUAGE = range(len(STRING_DATATYPES))

# The code points of NameStartChar and NameChar in XML 1.0, fifth edition.
NAME_START_RANGES = (
    (0x3A, 0x3A),
    (0x41, 0x5A),
    (0x5F, 0x5F),
    (0x61, 0x7A),
    (0xC0, 0xD6),
    (0xD8, 0xF6),
    (0xF8, 0x2FF),
    (0x370, 0x37D),
    (0x37F, 0x1FFF),
    (0x200C, 0x200D),
    (0x2070, 0x218F),
    (0x2C00, 0x2FEF),
    (0x3001, 0xD7FF),
    (0xF900, 0xFDCF),
    (0xFDF0, 0xFFFD),
    (0x10000, 0xEFFFF),
)
NAME_RANGES = (
    *NAME_START_RANGES,
    (0x2D, 0x2E),
    (0x30, 0x39),
    (0xB7, 0xB7),
    (0x300, 0x36F),
    (0x203F, 0x2040),
)

_NOT_A_CHAR = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LANGUAGE_TAG = re.compile(r"[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*")


def is_string(text: str) -> bool:
    """Whether every character matches Char of XML 1.0."""
    return text.isprintable() or not _NOT_A_CHAR.search(text)


def is_language_tag(text: str) -> bool:
    """Whether the text is in the lexical space of xsd:language."""
    return _LANGUAGE_TAG.fullmatch(text) is not None


def narrowest(text: str) -> int:
    """The index in `STRING_DATATYPES` of the last datatype that contains this string."""
    if "\n" in text or "\t" in text or "\r" in text:
        return _STRING
    if " " in text:
        return _NORMALIZED if text[0] == " " or text[-1] == " " or "  " in text else _TOKEN
    if _LANGUAGE_TAG.fullmatch(text):
        return _LANGUAGE
    name_token = _name_token(text.isascii()).fullmatch(text)
    if not name_token:
        return _TOKEN
    if not name_token["start"]:
        return _NMTOKEN
    return _NAME if ":" in text else _NCNAME


@cache
def _name_token(ascii_only: bool) -> re.Pattern[str]:
    """The full pattern takes milliseconds to compile, so ASCII text gets one of its own."""

    def one_of(ranges: Iterable[tuple[int, int]]) -> str:
        kept = (rf"\U{a:08x}-\U{b:08x}" for a, b in ranges if b < 0x80 or not ascii_only)
        return f"[{''.join(kept)}]"

    return re.compile(f"(?=(?P<start>{one_of(NAME_START_RANGES)})?){one_of(NAME_RANGES)}++")


def parse_string(lexical: str) -> str | None:
    """The value of a lexical form of xsd:string; None if XML forbids a character."""
    return lexical if is_string(lexical) else None


def parse_derived_string(index: int, lexical: str) -> str | None:
    """As `parse_string`, for the datatype at this index in `STRING_DATATYPES`."""
    return lexical if is_string(lexical) and narrowest(lexical) >= index else None
