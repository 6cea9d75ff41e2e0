"""What the lexers and writers share: terminals, string escapes, and counting lines and columns."""

from rif.errors import Position

# The presentation syntax has XML's name characters. They are told by what they exclude, since the
# list of those included is slow to compile.
_NOT_IN_NAMES = (
    r"\x00-/:-@\[-^`{-\xb6\xb8-\xbf\xd7\xf7"
    r"\u2000-\u200b\u200e-\u203e\u2041-\u206f\u2190-\u2bff\u3000\ufeff"
)
NAME_CHARACTER = rf"[^{_NOT_IN_NAMES}]"
ASCII_NAME_CHARACTER = r"\w"  # those among them

# A name does not end in a full stop, nor take the hyphen of an arrow.
NAME = rf"{NAME_CHARACTER}++(?:\.*+(?:{NAME_CHARACTER}++|-(?!>)))*+"

INTEGER = r"[+-]?[0-9]+"
DECIMAL = r"[+-]?(?:[0-9]++\.[0-9]*|\.[0-9]+)"
DOUBLE = r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)[eE][+-]?[0-9]+"
LANGUAGE_TAG = r"[A-Za-z]+(?:-[A-Za-z0-9]+)*"

# The characters of Turtle's prefixed names. All beyond ASCII pass for letters here, and the lexer
# checks them later: the exact list compiles slowly.
PN_LETTER = r"[^\x00-@\[-`{-\x7f]"
PN_START = r"[^\x00-/:-@\[-^`{-\x7f]"  # also digits and _
PN_INNER = r"[^\x00-,./:-@\[-^`{-\x7f]"  # also -
_ESCAPED = r"%[0-9A-Fa-f]{2}|\\[-_~.!$&'()*+,;=/?\#@%]"
SPACE = r"(?:[ \t\r\n]++|\#[^\r\n]*+)*+"
# The terms of Turtle, which N3 and SPARQL share, as named groups of a verbose pattern.
TERMS = rf"""
      (?P<PREFIXED> (?:{PN_LETTER}(?:\.*+{PN_INNER}++)*+)? :
        (?:(?:{PN_START}|:|{_ESCAPED})(?:\.*+(?:{PN_INNER}++|:|{_ESCAPED}))*+)? )
    | (?P<IRI> <[^\x00-\x20<>"{{}}|^`]*+> )
    | (?P<LABEL> _:{PN_START}(?:\.*+{PN_INNER}++)*+ )
    | (?P<STRING> "{{3}}(?:"{{0,2}}(?:[^"\\]++|\\.))*+"{{3}} | (?!"{{3}})"(?:[^"\\\r\n]++|\\.)*+"
        | '{{3}}(?:'{{0,2}}(?:[^'\\]++|\\.))*+'{{3}} | (?!'{{3}})'(?:[^'\\\r\n]++|\\.)*+' )
    | (?P<DOUBLE> {DOUBLE} ) | (?P<DECIMAL> [+-]?[0-9]*+\.[0-9]++ ) | (?P<INTEGER> {INTEGER} )
"""

ESCAPE = r"(?s)\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.?)"  # its group is what follows the backslash
ESCAPES = {"t": "\t", "n": "\n", "r": "\r", "b": "\b", "f": "\f", '"': '"', "'": "'", "\\": "\\"}


def escaped_character(escape: str) -> str | None:
    """The character for an escape such as `u00E9`, or None for a surrogate or beyond Unicode."""
    code = int(escape[1:], 16)
    return None if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF else chr(code)


def advance(at: Position, text: str) -> Position:
    """The position after `text`, which begins at `at`."""
    if ends := text.count("\n"):
        return Position(at.source, at.line + ends, len(text) - text.rfind("\n"))
    return at._replace(column=at.column + len(text))
