"""Finds a name in a document's text, for the faults that are found after it is parsed."""

import re
from collections.abc import Iterable, Iterator

from rif.errors import Position
from rif.input.formats import Format
from rif.input.lexing import advance

_COMMENT, _TEXT = "\0", "\1"  # what `masked` writes over each

_STRINGS = r"""(?P<text> "{3}(?:[^"\\]++|\\.|"(?!""))*+(?:"{3})? | "(?:[^"\\\n]++|\\.)*+"?
    | '{3}(?:[^'\\]++|\\.|'(?!''))*+(?:'{3})? | '(?:[^'\\\n]++|\\.)*+'? )"""
_TURTLE = rf"(?xs) <[^<>\s]*+> | \\. | (?P<comment> \#[^\n]*+ ) | {_STRINGS}"
_XML = r"""(?xs) (?P<comment> <!--.*?(?:-->|\Z) | <\?.*?(?:\?>|\Z) )
    | (?P<text> <!\[CDATA\[.*?(?:\]\](?=>)|\Z) | >\s*+[^<\s]++\s++[^<\s][^<]*+ )
    | =\s*+(?:"[^"<]*+"|'[^'<]*+')"""  # a single word between tags may be a name
_TOKENS = {
    Format.RDF_XML: _XML,
    Format.OWL_XML: _XML,
    Format.RIF_XML: _XML,
    Format.JSON_LD: r"\A",  # it has no comments, and its names are strings
    Format.SWRL: rf"{_TURTLE} | (?P<slashes> //[^\n]*+ )",
    Format.OWL_FUNCTIONAL: r"""(?xs) <[^<>\s]*+> | (?P<comment> \#[^\n]*+ )
        | (?P<text> "(?:[^"\\]++|\\.)*+"? )""",
}


def masked(text: str, format: Format | None) -> str:
    """The text with its comments and literals written over, but for the first character of each."""

    def mask(token: re.Match[str]) -> str:
        if not token.lastgroup:
            return token[0]
        return token[0][0].ljust(len(token[0]), _TEXT if token.lastgroup == "text" else _COMMENT)

    return re.sub(_TOKENS.get(format, _TURTLE) if format else _TURTLE, mask, text)


def find(
    fragment: str, pieces: Iterable[str], format: Format | None, at: Position, *, in_literals: bool
) -> Position | None:
    """The first occurrence that is in no comment, and is no part of a longer name."""
    hidden = _COMMENT if in_literals else _COMMENT + _TEXT
    for block, ahead in _blocks(pieces, format, len(fragment) + 2):
        if fragment in (text := block + ahead):
            mask = masked(block, format)
            for start in _whole_names(fragment, text):
                if start < len(block) and mask[start] not in hidden:
                    return advance(at, block[:start])
        at = advance(at, block)
    return None


def _whole_names(fragment: str, text: str) -> Iterator[int]:
    opens_name, ends_name = re.match(r"[\w:]", fragment), re.match(r"\w", fragment[-1:])
    start = -1
    while (start := text.find(fragment, start + 1)) >= 0:
        end = start + len(fragment)
        if opens_name and start and re.match(r"[\w-]", text[start - 1]):
            continue
        if not (ends_name and re.match(r"[\w/-]|\.\w", text[end : end + 2])):
            yield start


def _blocks(pieces: Iterable[str], format: Format | None, margin: int) -> Iterator[tuple[str, str]]:
    """Whole lines that end in no comment or literal, each with `margin` or more of the rest."""
    is_turtle = format not in _TOKENS
    held, size, enough = list[str](), 0, 0
    for piece in pieces:
        held.append(piece)
        if (size := size + len(piece)) < enough:
            continue
        text = "".join(held)
        block = text[: text.rfind("\n", 0, max(0, size - margin)) + 1]
        may_be_open = not is_turtle or '"""' in block or "'''" in block
        if block and not (may_be_open and masked(block, format)[-1] != "\n"):
            yield block, (text := text[len(block) :])
        held, size, enough = [text], len(text), 2 * len(text)
    yield "".join(held), ""
