"""The terminals that reading and writing the presentation syntax must agree on."""

# XML's name characters, told by what they exclude: the list of those included is slow to compile.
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

ESCAPES = {"t": "\t", "n": "\n", "r": "\r", "b": "\b", "f": "\f", '"': '"', "'": "'", "\\": "\\"}
