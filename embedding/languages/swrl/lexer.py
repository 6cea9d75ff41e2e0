"""The tokens of SWRL's readable syntax."""

import re
from itertools import pairwise
from typing import NamedTuple

from rif.errors import Fault, InputError, Position
from rif.input.lexing import LANGUAGE_TAG, advance
from rif.input.source import Source

LOCAL_NAME = r"\w(?:\w|[.-]++(?=\w))*+"
_TOKEN = re.compile(
    rf"""(?x)
    (?P<space> (?: \s | \#[^\n]* | //[^\n]* )++ )
  | (?P<iri> <(?![=\d+-])[^<>"\s]*> | <> )
  | (?P<string> "(?:[^"\\\n]|\\.)*+" )
  | (?P<quoted> '(?:[^'\\\n]|\\.)*+' )
  | (?P<variable> \?(?:(?:{LOCAL_NAME})?:)?{LOCAL_NAME} | \?<[^<>"\s]+> )
  | (?P<number> [+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?[fF]?(?![\w:]) )
  | (?P<name> (?:{LOCAL_NAME})?:(?:{LOCAL_NAME})? | {LOCAL_NAME} )
  | (?P<tag> @{LANGUAGE_TAG} )
  | (?P<mark> -> | \^\^ | [<>]= | [()\[\]{{}},.^<>\u2227\u2192\u02da\u00b0] )
"""
)
_SYNONYMS = {"\u2227": "^", "\u2192": "->", "\u02da": "^", "\u00b0": "^"}  # the last two: SQWRL
_HINTS = {
    '"': "close the string on the same line",
    "'": "close the name on the same line",
    "&": "join atoms with ^",
    "=": "write body -> head, and compare with swrlb:equal(?x, ?y)",
    "-": "write the arrow as ->",
    "?": "a variable is a ? with a name right after it",
    **dict.fromkeys("\u201c\u201d", 'write plain quotes, "'),
    **dict.fromkeys("|\u2228", "SWRL has no disjunction; write a rule for each case"),
    **dict.fromkeys("!~\u00ac", "SWRL has no negation"),
}


class Token(NamedTuple):
    """A token with its position. A mark's kind is the mark itself, and the last token's "end"."""

    kind: str
    text: str
    at: Position


def syntax_error(message: str, at: Position, hint: str | None = None) -> InputError:
    """The error for invalid syntax at a position."""
    return InputError(Fault("swrl-syntax", message, at, hint))


def on_one_line(some: list[Token]) -> str:
    """The tokens' text, with one space for whatever stood between two of them."""
    gaps = (advance(one.at, one.text) != other.at for one, other in pairwise(some))
    return "".join(" " * gap + token.text for gap, token in zip((False, *gaps), some, strict=True))


def tokens(source: Source) -> list[Token]:
    """All the tokens of the source, without white space and comments, and then "end"."""
    text, found, offset, at = source.text, [], 0, Position(source, 1, 1)
    after_last = at
    while offset < len(text):
        if not (match := _TOKEN.match(text, offset)):
            raise syntax_error(f"unexpected {text[offset]!r}", at, _HINTS.get(text[offset]))
        start, offset, at = at, match.end(), advance(at, match[0])
        if match.lastgroup != "space":
            kind = _SYNONYMS.get(match[0], match[0]) if match["mark"] else str(match.lastgroup)
            found.append(Token(kind, match[0], start))
            after_last = at
    return [*found, Token("end", "", after_last)]
