"""Cuts N3 into the terminals of notation3.lark. A token's value is its text and its offset."""

import re
from collections.abc import Iterator

from embedding.rdf.read.errors import IRI_HINT
from embedding.rdf.read.oxigraph import label_defect
from rif.errors import InputError
from rif.input import lexing
from rif.input.encoding import hint_for_character
from rif.input.formats import unsupported
from rif.input.lalr import Token
from rif.input.lexing import LANGUAGE_TAG, PN_INNER, PN_LETTER, PN_START, SPACE, TERMS
from rif.input.text import Text

_TOKEN = re.compile(
    rf"""{SPACE}(?: {TERMS}
    | (?P<VARIABLE> \?{PN_START}{PN_INNER}*+ )
    | (?P<word> @{LANGUAGE_TAG} | {PN_LETTER}{PN_INNER}*+ | => | <[-=<] | \^\^ | \{{\| | . )
    | \Z)""",
    re.VERBOSE | re.DOTALL,
)
_NAMES = ("PREFIXED", "LABEL", "VARIABLE", "word")

_KEYWORDS = {
    "a": "SHORT_VERB",
    "has": "_HAS",
    "is": "_IS",
    "of": "_OF",
    "true": "BOOLEAN",
    "false": "BOOLEAN",
}
_WORDS = {
    **_KEYWORDS,
    **{f"@{word}": terminal for word, terminal in _KEYWORDS.items()},
    **dict.fromkeys(("=", "=>", "<="), "SHORT_VERB"),
    "@prefix": "_AT_PREFIX",
    "@base": "_AT_BASE",
    "@forAll": "_FOR_ALL",
    "@forSome": "_FOR_SOME",
    "id": "_ID",
    "<-": "_BACK",
    "^^": "_TYPED",
    "!": "FORWARD",
    "^": "BACKWARD",
    ".": "_DOT",
    ",": "_COMMA",
    ";": "_SEMICOLON",
    "(": "OPEN_LIST",
    ")": "_CLOSE_LIST",
    "[": "OPEN_NODE",
    "]": "_CLOSE_NODE",
    "{": "OPEN_FORMULA",
    "}": "_CLOSE_FORMULA",
}
_WORDS_IN_ANY_CASE = {"prefix": "_PREFIX", "base": "_BASE"}


def tokens(text: Text) -> Iterator[Token]:
    """The tokens of the text. Raises InputError at a character or word that begins none."""
    previous = ""
    for match in _TOKEN.finditer(text.characters):
        if (kind := match.lastgroup) is None:
            return
        lexeme, offset = match[kind], match.start(kind)
        if not lexeme.isascii():
            check_name(text, kind, lexeme, offset)
        if kind == "word":
            if previous == "STRING" and lexeme[0] == "@" and lexeme != "@":
                kind = "LANGUAGE"
            elif not (kind := _WORDS.get(lexeme) or _WORDS_IN_ANY_CASE.get(lexeme.lower())):
                raise _stray(text, lexeme, offset)
        previous = kind
        yield Token(kind, (lexeme, offset))


def rule_at(text: Text, start: int, last: int) -> str:
    """A rule's text on one line, given the offsets of its first and last sides."""
    words, depth = [], 0
    for match in _TOKEN.finditer(text.characters, start):
        word = match[match.lastgroup or 0]
        words.append(word if match[0] == word else f" {word}")
        depth += (word == "{") - (word == "}")
        if match.end() > last and not depth:
            break
    return "".join(words)


def unquoted(text: Text, lexeme: str, offset: int) -> str:
    """What a STRING or an IRI says, without its delimiters and escapes."""
    width = 3 if lexeme.startswith(('"""', "'''")) else 1
    content = lexeme[width:-width]
    if "\\" not in content:
        return content

    def character(escape: re.Match[str]) -> str:
        body, at = escape[1], offset + width + escape.start()
        if len(body) > 1:
            if found := lexing.escaped_character(body):
                return found
            hint = r"write a character beyond U+FFFF as one \UXXXXXXXX"
            raise text.syntax_error(f"{escape[0]} is no character", at, hint)
        if lexeme[0] == "<":
            raise text.syntax_error("an IRI cannot hold a backslash", at, IRI_HINT)
        if body not in lexing.ESCAPES:
            raise text.syntax_error("this is no escape", at, r"write a backslash as \\")
        return lexing.ESCAPES[body]

    return re.sub(lexing.ESCAPE, character, content)


def check_name(text: Text, kind: str, name: str, offset: int) -> None:
    """Refuse a name with a character beyond ASCII that a blank node's label cannot have."""
    for place, character in enumerate(name if kind in _NAMES else "", offset):
        if not character.isascii() and label_defect("a" + character):
            raise _stray(text, character, place)


def _stray(text: Text, lexeme: str, offset: int) -> InputError:
    if lexeme in ("<<", "{|", "~"):
        return unsupported("an RDF 1.2 triple term", text.position(offset))
    cause = f"unexpected {lexeme[:40]!r}"
    if lexeme == "@keywords":
        cause, hint = "@keywords is not supported", "remove it, and write each name with a colon"
    elif lexeme == "this":
        cause, hint = "'this' is no longer N3", "declare variables with @forAll, or write ?x"
    elif lexeme in "\"'":
        cause = "this string is not closed"
        hint = r"close the quotes, or write the line break as \n"
    elif lexeme == "<":
        cause, hint = "this IRI is not closed, or holds a character that no IRI can", IRI_HINT
    elif fix := hint_for_character(lexeme[0]):
        hint = fix
    elif lexeme[0] == "@":
        hint = "the directives are @prefix, @base, @forAll and @forSome"
    elif lexeme[0].isalpha():
        hint = f"a name has a colon, as in :{lexeme[:40]}, and a variable a question mark"
    elif text.characters.startswith("->", offset):
        cause, hint = "unexpected '->'", "a rule is { body } => { head } ."
    else:
        hint = "write an IRI that has this character in full, in < and >"
    return text.syntax_error(cause, offset, hint)
