"""The messages for syntax errors in N3: what was expected instead of a token."""

from collections.abc import Set

from embedding.languages.n3.lexer import tokens
from rif.errors import InputError
from rif.input.lalr import Token
from rif.input.text import Text

_CLOSERS = ("_CLOSE_LIST", "_CLOSE_NODE", "_CLOSE_FORMULA")
_STATEMENT = "a statement is a subject, a property and an object, and ends with a dot"
_EXPECTATIONS = (  # the first whose terminal could come next holds
    ("_OF", "'of'", "write: object is property of subject"),
    ("_AT_PREFIX", "a statement", _STATEMENT),
    ("_CLOSE_LIST", "a term or ')'", "a list has only spaces between its items"),
    ("SHORT_VERB", "a property", _STATEMENT),
    ("VARIABLE", "a term", _STATEMENT),
    ("_CLOSE_NODE", "',', ';' or ']'", "close the '[', or put a ';' before the next property"),
    ("_CLOSE_FORMULA", "'.' or '}'", "close the '{', or put a dot before the next triple"),
    ("_DOT", "a dot", "put a dot before this, to end the statement"),
    ("PREFIXED", "a name", "write ex:name or <IRI> here, and a prefix as ex: with its colon"),
    ("IRI", "an IRI", "write it in full, in < and >"),
)


def unexpected(text: Text, token: Token | None, expected: Set[str]) -> InputError:
    """The error for a token that the grammar does not allow, or with None for the text's end."""
    _, wanted, hint = next(row for row in _EXPECTATIONS if row[0] in expected)
    if token:
        lexeme, offset = token.value
        return text.syntax_error(f"expected {wanted}, not {lexeme[:40]!r}", offset, hint)
    unclosed: list[tuple[str, int]] = []
    end = 0
    for each in tokens(text):
        end = each.value[1] + len(each.value[0])
        if each.type.startswith("OPEN_"):
            unclosed.append(each.value)
        elif each.type in _CLOSERS:
            unclosed.pop()
    if unclosed:
        bracket, offset = unclosed[-1]
        hint = "close it; if the file is cut off, get it again"
        return text.syntax_error(f"this {bracket!r} is not closed", offset, hint)
    hint = "finish the last statement; if the file is cut off, get it again"
    return text.syntax_error(f"expected {wanted}, but the text ends", end, hint)
