"""The tokens of the presentation syntax.

Constants leave here whole, with their IRIs absolute, so the parser needs no state of its own.
The value of a keyword's token is its position.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache

from rif.errors import Fault, InputError, Position, warn
from rif.input import iri, lexing
from rif.input.lalr import Token
from rif.input.lexing import NAME
from rif.input.source import Source
from rif.model import Const, Import, Var
from rif.syntax import normalise
from rif.syntax.presentation import errors
from rif.syntax.presentation.fast_reader import PlainReader
from rif.vocabulary import PLAIN_LITERAL, RIF_IRI, RIF_LOCAL, STANDARD_PREFIXES, XS, XS_STRING

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_IRI = r'<[^<>"\s]*+>'
_CURIE = rf"(?:{NAME})?:(?!-(?!>))(?:{NAME}|%[0-9A-Fa-f]{{2}}|(?<=[0-9A-Fa-f])[.\-]+(?=[\w%]))*+"
_LOCATOR = rf'{_IRI}|"[^"]*+"(?:\^\^rif:iri)?|[^\s()<>"]++'

# A name or number may not touch the one before it: 2020-01-01 and ?x+1 are not several terms.
_TOKEN = rf"""[ \t\n]*+(?:
      (?P<mark>\(\*|\*\)|[()\[\],|]|->|:-|=(?!>))
    | (?P<variable>\?(?:{NAME}|{_STRING}))
    | (?<![\w.])(?:
          (?P<number>(?P<double>{lexing.DOUBLE})|(?P<decimal>{lexing.DECIMAL})|{lexing.INTEGER})
        | (?P<url>[A-Za-z][A-Za-z0-9+.\-]*+://(?:[^\s()\[\]<>",*\-]|-(?!>))*+)
        | (?P<curie>{_CURIE})
        | (?P<prefix>Prefix\s*\(\s*(?P<label>[^\s:<(),]*+):?[\s,]*(?P<namespace>{_LOCATOR})\s*\))
        | (?P<base>Base\s*\(\s*(?P<root>{_LOCATOR})\s*\))
        | (?P<import>Import\s*\(\s*(?P<location>{_LOCATOR})[\s,]*(?P<profile>{_LOCATOR})?\s*\))
        | (?P<word>{NAME}))
    | (?P<iri>{_IRI})
    | (?P<literal>(?P<string>{_STRING})
        (?:@(?P<tag>{lexing.LANGUAGE_TAG})|\s*\^\^\s*(?P<type>{_IRI}|{_CURIE}))?)
    | (?P<hash>\#\#?)
    | (?P<end>\Z)
    | (?P<stray>.))"""
_ESCAPE = re.compile(lexing.ESCAPE)
_ARROW = re.compile(r"\s*->")
_COMMENT_LINES = re.compile(r"(?:\s*+#[^\n]*+)++")

_KEYWORDS = frozenset(errors.KEYWORDS)
_CLOSERS = {"(": ")", "[": "]", "(*": "*)"}
_OPENINGS = {"word", "curie", "iri"}  # the kinds of token at which plain sentences are looked for
_PROLOGUE = {"Document", "(", "*)"}


_MARKS = {
    mark: Token(terminal)
    for mark, terminal in {
        "(": "_LPAR",
        ")": "_RPAR",
        "[": "_LSQB",
        "]": "_RSQB",
        "(*": "_LNOTE",
        "*)": "_RNOTE",
        ":-": "_IF",
        "->": "_ARROW",
        "=": "_EQUAL",
        "#": "_MEMBER",
        "##": "_SUBCLASS",
        "|": "_BAR",
        ",": "_COMMA",
    }.items()
}


@cache
def _token_pattern(is_ascii: bool) -> re.Pattern[str]:
    """The regular expression for a token. That for ASCII text compiles several times sooner."""
    names = lexing.ASCII_NAME_CHARACTER if is_ascii else lexing.NAME_CHARACTER
    return re.compile(_TOKEN.replace(lexing.NAME_CHARACTER, names), re.VERBOSE | re.DOTALL)


class Scanner:
    """The lexer for one text. `base` and `declared` are what its directives say."""

    def __init__(self, source: Source, inherited: Mapping[str, str]) -> None:
        self.source = source
        self.base: str | None = None
        self.declared: dict[str, str] = {}
        self.brackets: list[tuple[str, int]] = []  # those open, with their offsets
        self.span = (0, 0)  # of the last token
        self.undeclared: dict[str, Position] = {}
        self._text = source.text
        self._pattern = _token_pattern(self._text.isascii())
        self._base = source.base
        self._curies: dict[str, str] = {}
        self._line, self._line_start, self._next_line = 0, 0, 0
        self._prologue_end = self._read_directives()
        self.prefixes = {**STANDARD_PREFIXES, **inherited, **self.declared}

    def position(self, offset: int) -> Position:
        """The line and column of an offset. It is cheap as long as the offsets ascend."""
        if offset < self._line_start:
            self._line, self._line_start, self._next_line = 0, 0, 0
        while offset >= self._next_line:
            self._line, self._line_start = self._line + 1, self._next_line
            self._next_line = self._text.find("\n", self._line_start) + 1 or len(self._text) + 1
        return Position(self.source, self._line, offset - self._line_start + 1)

    def tokens(self, accepts: Callable[[str], bool]) -> Iterator[Token]:
        """The tokens in order. `accepts` tells whether the parser could take a terminal next."""
        text, position, curies, match = self._text, self.position, self._curies, self._pattern.match
        plain = PlainReader(text, self._base, self.prefixes)
        end, lexeme, groups = 0, "", set[int]()  # the offsets of the brackets of groups
        while found := match(text, end):
            kind, previous = found.lastgroup or "", lexeme
            start, end = self.span = found.span(kind)
            lexeme = text[start:end]
            if kind in _OPENINGS and self._is_among_sentences(groups) and accepts("PLAIN"):
                resumed = start
                for sentence, resumed in plain.sentences(start, position(start)):  # noqa: B007
                    yield Token("PLAIN", sentence)
                if resumed > start:
                    end, lexeme = self._after_token(resumed), ""
                    continue
            if kind == "mark":
                self._balance(lexeme, start)
                if previous == "Group":
                    groups.add(start)
                yield _MARKS[lexeme]
            elif kind == "curie":
                name = curies.get(lexeme) or self._expand(lexeme, start)
                yield Token("CONST", Const(name, RIF_IRI, at=position(start)))
            elif kind == "variable":
                name = self._string(lexeme[1:], start + 1) if lexeme[1] == '"' else lexeme[1:]
                yield Token("VAR", Var(name, at=position(start)))
            elif kind == "end":
                break
            elif kind != "hash":
                yield self._token(kind, found, start)
            elif self._is_operator(lexeme, found, accepts):
                yield _MARKS[lexeme]
            else:
                end = self._comment_end(start)
        if self.brackets:
            mark, offset = self.brackets[-1]
            raise InputError(errors.unclosed(mark, _CLOSERS[mark], position(offset)))

    def _match(self, offset: int) -> tuple[str, re.Match[str]]:
        found = self._pattern.match(self._text, offset)
        assert found, "any character, and the end, is a token"
        return found.lastgroup or "", found

    def _is_among_sentences(self, groups: set[int]) -> bool:
        if not self.brackets:
            return True
        return self.brackets[-1][1] in groups and len(self.brackets) < normalise.MAX_DEPTH // 4

    def _after_token(self, offset: int) -> int:
        """Where the white space before the offset begins, since it bears on a '#'."""
        while self._text[offset - 1] in " \t\n":
            offset -= 1
        return offset

    def _token(self, kind: str, found: re.Match[str], start: int) -> Token:
        lexeme, at = found[kind], self.position(start)
        match kind:
            case "iri":
                return Token("CONST", Const(self._iri(lexeme, start), RIF_IRI, at=at))
            case "number":
                datatype = "double" if found["double"] else "decimal" if found["decimal"] else ""
                return Token("CONST", Const(lexeme, XS + (datatype or "integer"), at=at))
            case "literal":
                return self._literal(found, start, at)
            case "word" if self._names_an_argument(found):
                return Token("NAME", lexeme)
            case "word" if lexeme in _KEYWORDS:
                return Token(lexeme.upper(), at)
            case "word" if lexeme.startswith("_") and lexeme != "_":
                return Token("CONST", Const(lexeme[1:], RIF_LOCAL, at=at))
            case "word":
                raise errors.bare_word(lexeme, at, self._in_annotation())
            case "url":
                message = f"an IRI without angle brackets is read as <{lexeme}>"
                warn(Fault("bare-iri", message, at, "put it between < and >"))
                return Token("CONST", Const(lexeme, RIF_IRI, at=at))
            case "import":
                location = self._locator(found, "location", self.prefixes)
                profile = found["profile"] and self._locator(found, "profile", self.prefixes)
                return Token("IMPORT", Import(location, profile, at=at))
            case "prefix" | "base" if start < self._prologue_end:
                return Token(kind.upper())
            case "prefix" | "base":
                message = f"{kind.title()} comes after the rules have begun"
                raise InputError(
                    Fault("syntax", message, at, "move it before the first Group or rule")
                )
        raise InputError(errors.stray(self._text, start, at))

    def _literal(self, found: re.Match[str], start: int, at: Position) -> Token:
        lexical = self._string(found["string"], start)
        if found["tag"]:
            return Token("CONST", Const(f"{lexical}@{found['tag']}", PLAIN_LITERAL, at=at))
        if written := found["type"]:
            read = self._iri if written.startswith("<") else self._expand
            symspace = self._curies.get(written) or read(written, found.start("type"))
            return Token("CONST", Const(*normalise.typed(lexical, symspace, self._base), at=at))
        if self._names_an_argument(found):
            return Token("NAME", lexical)
        return Token("CONST", Const(lexical, XS_STRING, at=at))

    def _names_an_argument(self, found: re.Match[str]) -> bool:
        return self._inside("(") and _ARROW.match(self._text, found.end()) is not None

    def _inside(self, bracket: str) -> bool:
        return bool(self.brackets) and self.brackets[-1][0] == bracket

    def _in_annotation(self) -> bool:
        return any(mark == "(*" for mark, _ in self.brackets)

    def _balance(self, mark: str, offset: int) -> None:
        if mark in _CLOSERS:
            self.brackets.append((mark, offset))
            if len(self.brackets) > normalise.MAX_DEPTH:
                raise normalise.too_deep(self.position(offset))
        elif mark in (")", "]", "*)"):
            if not self.brackets:
                raise InputError(errors.unopened(mark, self.position(offset)))
            opener, start = self.brackets.pop()
            if _CLOSERS[opener] != mark:
                opened, at = self.position(start), self.position(offset)
                raise InputError(errors.mismatched(opener, _CLOSERS[opener], opened, mark, at))

    def _expand(self, curie: str, offset: int) -> str:
        prefix, _, local = curie.partition(":")
        if prefix in self.prefixes:
            self._curies[curie] = self.prefixes[prefix] + local
            return self._curies[curie]
        if self._in_annotation() and iri.is_absolute(curie):
            message = f"the prefix '{prefix}' is not declared; the annotation keeps <{curie}>"
            warn(Fault("undeclared-prefix", message, self.position(offset)))
        elif prefix not in self.undeclared:
            self.undeclared[prefix] = self.position(offset)
        return curie

    def _iri(self, lexeme: str, offset: int) -> str:
        return iri.resolve(self._base, self._string(lexeme, offset))

    def _string(self, lexeme: str, offset: int) -> str:
        """What stands between the delimiters, with its escapes read."""
        text = lexeme[1:-1]
        if "\\" not in text:
            return text
        text = _ESCAPE.sub(lambda found: self._escape(found[0], offset + 1 + found.start()), text)
        try:
            return text.encode("utf-16", "surrogatepass").decode("utf-16")
        except UnicodeError:
            message = "an escape names half of a surrogate pair, which is no character"
            hint = "write the character as \\U and eight hexadecimal digits"
            raise InputError(Fault("bad-escape", message, self.position(offset), hint)) from None

    def _escape(self, escape: str, offset: int) -> str:
        if escape[1:] in lexing.ESCAPES:
            return lexing.ESCAPES[escape[1:]]
        if len(escape) <= 2:
            message = f"'{escape}' is no escape, so the backslash is kept"
            warn(Fault("bad-escape", message, self.position(offset), "write a backslash as \\\\"))
            return escape
        if (code := int(escape[2:], 16)) > 0x10FFFF:
            message = f"'{escape}' is beyond the last character of Unicode"
            raise InputError(Fault("bad-escape", message, self.position(offset)))
        return chr(code)

    def _is_operator(self, mark: str, found: re.Match[str], accepts: Callable[[str], bool]) -> bool:
        """A '#' that begins a line begins a comment, unless standard BLD has a reading for it."""
        if not self._begins_line(found):
            return True
        if self._inside("[") or not self._reads_as_rif(found.end()):
            return False
        if not accepts(_MARKS[mark].type):
            return False
        if self._text[found.start() - 1] == ")":
            message = f"'{mark}' is read as an operator that continues the line before it"
            hint = "if it begins a comment, put a word after it; if not, join the two lines"
            warn(Fault("ambiguous-comment", message, self.position(found.start("hash")), hint))
        return True

    def _begins_line(self, found: re.Match[str]) -> bool:
        return (
            found.start() == 0
            or "\n" in self._text[found.start() : found.start(found.lastgroup or 0)]
        )

    def _reads_as_rif(self, offset: int) -> bool:
        """Whether a term comes next, with no prose after it on its line."""
        kind, found = self._match(offset)
        if kind in ("hash", "end") or found["mark"] not in (None, "(*"):
            return False
        if found["word"] in _KEYWORDS - {"List", "External"}:
            return False
        while True:
            word = found["word"]
            if word and word not in _KEYWORDS and word[0] != "_":
                if not _ARROW.match(self._text, found.end()):
                    return False
            elif kind in ("stray", "url") or self._is_label(found["curie"]):
                return False
            kind, found = self._match(found.end())
            if kind == "end" or self._begins_line(found):
                return True

    def _is_label(self, curie: str | None) -> bool:
        return curie is not None and curie.endswith(":") and curie[:-1] not in self.prefixes

    def _comment_end(self, offset: int) -> int:
        comment = _COMMENT_LINES.match(self._text, offset)
        assert comment, "a '#' stands at the offset"
        return comment.end()

    def _read_directives(self) -> int:
        """Read Base and Prefix ahead, since a document's annotation stands before them.

        Returns the offset at which the rules begin.
        """
        prefixes: list[re.Match[str]] = []
        offset = notes = 0
        while True:
            kind, found = self._match(offset)
            lexeme, offset = found[kind], found.end()
            notes += (lexeme == "(*") - (lexeme == "*)")
            if kind == "prefix":
                prefixes.append(found)
            elif kind == "base":
                self._declare_base(found)
            elif kind == "hash" and self._begins_line(found):
                offset = self._comment_end(found.start(kind))
            elif kind == "end" or not (notes or kind == "import" or lexeme in _PROLOGUE):
                break
        for found in prefixes:
            self._declare_prefix(found)
        if bare := next((f for f in prefixes if not f["namespace"].startswith("<")), None):
            message = "a Prefix without angle brackets is the syntax of the drafts"
            at = self.position(bare.start("namespace"))
            warn(Fault("bare-iri", message, at, "put each namespace between < and >"))
        return offset

    def _declare_base(self, found: re.Match[str]) -> None:
        if self.base is not None:
            at = self.position(found.start("base"))
            raise InputError(Fault("syntax", "a document has one Base", at, "remove one of them"))
        self.base = self._base = self._locator(found, "root", {})

    def _declare_prefix(self, found: re.Match[str]) -> None:
        name, namespace = found["label"], self._locator(found, "namespace", {})
        at = self.position(found.start("prefix"))
        if not (name or found[0][found.end("label") - found.start()] == ":"):
            raise errors.bare_word("Prefix", at, in_annotation=False)
        if found["namespace"].startswith("//"):  # the IRI's scheme was taken for the name
            raise errors.bare_word("Prefix", at, in_annotation=False)
        if self.declared.setdefault(name, namespace) != namespace:
            message = f"the prefix '{name}' is declared already, as <{self.declared[name]}>"
            raise InputError(Fault("duplicate-prefix", message, at, "rename one of them"))

    def _locator(self, found: re.Match[str], group: str, prefixes: Mapping[str, str]) -> str:
        """The IRI in a directive, where the drafts also wrote it bare, quoted or prefixed."""
        written = found[group]
        if written.startswith("<"):
            return self._iri(written, found.start(group))
        if written.startswith('"'):
            return self._iri(written[: written.index('"', 1) + 1], found.start(group))
        prefix, colon, local = written.partition(":")
        if colon and prefix in prefixes and not local.startswith("//"):
            return prefixes[prefix] + local
        return iri.resolve(self._base, written)
