"""The parts of an atom in the readable syntax: terms, and classes in the Manchester syntax."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.lexer import Token, syntax_error
from embedding.languages.swrl.names import Names
from embedding.languages.swrl.vocabulary import FACET_NAMES
from embedding.owl import model as owl
from embedding.owl.model import Kind
from embedding.owl.vocabulary import built_in_kind
from embedding.rdf import RdfLiteral
from rif.errors import InputError
from rif.input.lexing import ESCAPE, ESCAPES, escaped_character
from rif.vocabulary import LANG_STRING, XS, XS_STRING

NAMES = ("name", "iri", "quoted")
_RESTRICTIONS = ("some", "only", "value", "Self", "min", "max", "exactly")
_DEEPEST = 50

_Item = TypeVar("_Item")


class TermsReader:
    """A cursor over the tokens, with a method for each thing that may come next."""

    def __init__(self, tokens: Sequence[Token], names: Names, context: Context) -> None:
        self.index = 0
        self.names = names
        self._tokens = tokens
        self._context = context
        self._depth = 0

    def peek(self, ahead: int = 0) -> Token:
        """The next token, or one further ahead, without consuming it."""
        return self._tokens[min(self.index + ahead, len(self._tokens) - 1)]

    def accept(self, *kinds: str) -> Token | None:
        """Consume the next token if it is of one of these kinds."""
        if (token := self.peek()).kind not in kinds:
            return None
        self.index += 1
        return token

    def accept_word(self, *words: str) -> Token | None:
        """Consume the next token if it is one of these words."""
        return self.accept("name") if self.peek().text in words else None

    def expect(self, what: str, *kinds: str, hint: str | None = None) -> Token:
        """Consume a token of one of these kinds, or raise an error that names `what`."""
        if not (token := self.accept(*kinds)):
            raise self.unexpected(what, hint)
        return token

    def unexpected(self, what: str, hint: str | None = None) -> InputError:
        """The syntax error for finding the next token where `what` should be."""
        token = self.peek()
        found = "the end of the file" if token.kind == "end" else token.text
        return syntax_error(f"expected {what}, but found {found}", token.at, hint)

    def items(self, item: Callable[[], _Item], closing: str) -> tuple[_Item, ...]:
        """Read items with commas between them, up to and with the closing bracket."""
        found: list[_Item] = []
        with self._nested():
            while not self.accept(closing):
                if found:
                    self.expect(f"a comma or {closing}", ",")
                found.append(item())
        return tuple(found)

    def variable(self) -> swrl.Variable | None:
        """Read a variable, if one comes next."""
        token = self.accept("variable")
        return token and swrl.Variable(token.text[1:].strip("<>"))

    def term(self) -> swrl.Term:
        """Read an argument: a list, a variable, a literal or a name."""
        if self.accept("("):
            return swrl.List(self.items(self.term, ")"))
        return self.variable() or self._element()

    def named_class(self, iri: str) -> owl.Class | owl.Datatype:
        """The datatype with this IRI if it is known to be one, or else the class."""
        kinds = self._context.ontology.kinds.get(iri, (built_in_kind(iri),))
        return owl.Datatype(iri) if Kind.DATATYPE in kinds else owl.Class(iri)

    def primary(self) -> owl.Expression:
        """Read a name, a restricted datatype, an enumeration, or any expression in brackets."""
        opening = self.peek()
        if self.accept("{"):
            members = self.items(self._element, "}")
            return owl.OneOf(
                members, _agreed([isinstance(m, RdfLiteral) for m in members], opening)
            )
        if self.accept("("):
            with self._nested():
                expression = self._joined("or", owl.Union, self._conjunction)
            self.expect("and, or, or )", ")")
            return expression
        iri = self.names.resolve(self.expect("a class or a data range", *NAMES))
        if self.accept("["):
            return owl.DatatypeRestriction(
                owl.Datatype(iri), self.items(lambda: self._facet(), "]")
            )
        return self.named_class(iri)

    def _conjunction(self) -> owl.Expression:
        return self._joined("and", owl.Intersection, self._operand)

    def _joined(
        self,
        word: str,
        kind: type[owl.Union | owl.Intersection],
        operand: Callable[[], owl.Expression],
    ) -> owl.Expression:
        first, operands = self.peek(), [operand()]
        while self.accept_word(word):
            operands.append(operand())
        is_data = _agreed([*map(owl.is_data_range, operands)], first)
        return kind(tuple(operands), is_data) if len(operands) > 1 else operands[0]

    def _operand(self) -> owl.Expression:
        with self._nested():
            if self.accept_word("not"):
                operand = self._operand()
                return owl.Complement(operand, owl.is_data_range(operand))
            if self.peek().text == "inverse" or self.peek(1).text in _RESTRICTIONS:
                return self._restriction()
            return self.primary()

    def _restriction(self) -> owl.Expression:
        is_inverse = bool(self.accept_word("inverse"))
        is_bracketed = is_inverse and self.accept("(")
        iri = self.names.resolve(self.expect("a property", *NAMES))
        if is_bracketed:
            self.expect(")", ")")
        if not (word := self.accept_word(*_RESTRICTIONS)):
            raise self.unexpected(f"one of {', '.join(_RESTRICTIONS)}")

        def on(is_data: bool) -> owl.Property:
            return owl.Property(iri, is_data, is_inverse)

        if word.text == "Self":
            return owl.HasSelf(on(False))
        if word.text == "value":
            value = self._element()
            return owl.HasValue(on(isinstance(value, RdfLiteral)), value)
        if word.text in ("some", "only"):
            filler = self._operand()
            kind = owl.Some if word.text == "some" else owl.Only
            return kind(on(owl.is_data_range(filler)), filler)
        if not re.fullmatch("[0-9]{1,18}", self.peek().text):
            raise self.unexpected("a whole number")
        count = int(self.expect("a whole number", "number").text)
        least, most = 0 if word.text == "max" else count, None if word.text == "min" else count
        if self.peek().kind == ")" or self.peek().text in ("and", "or"):
            return owl.Cardinality(on(bool(self._context.is_data_property(iri))), least, most)
        filler = self._operand()
        return owl.Cardinality(on(owl.is_data_range(filler)), least, most, filler)

    def _facet(self) -> tuple[str, RdfLiteral]:
        if not (facet := FACET_NAMES.get(self.peek().text)):
            raise self.unexpected("a facet, such as >= or maxLength")
        self.index += 1
        if not (value := self._literal()):
            raise self.unexpected("a literal")
        return facet, value

    def _element(self) -> owl.Element:
        return self._literal() or self.names.resolve(self.expect("an argument", *NAMES))

    def _literal(self) -> RdfLiteral | None:
        if token := self.accept_word("true", "false"):
            return RdfLiteral(token.text, XS + "boolean")
        if token := self.accept("number"):
            text = token.text.lower()
            marks = {"f": "float", "e": "double", ".": "decimal"}
            name = next((marks[mark] for mark in marks if mark in text), "integer")
            return RdfLiteral(token.text.rstrip("fF"), XS + name)
        if not (token := self.accept("string")):
            return None
        if tag := self.accept("tag"):
            return RdfLiteral(_unescaped(token), LANG_STRING, tag.text[1:].lower())
        if self.accept("^^"):
            return RdfLiteral(_unescaped(token), self._datatype())
        return RdfLiteral(_unescaped(token), XS_STRING)

    def _datatype(self) -> str:
        """Protégé leaves out the prefix of these too."""
        token = self.expect("a datatype", "name", "iri")
        is_bare = token.kind == "name" and ":" not in token.text
        return XS + token.text if is_bare else self.names.resolve(token)

    @contextmanager
    def _nested(self) -> Iterator[None]:
        if self._depth == _DEEPEST:
            raise syntax_error(f"this is nested more than {_DEEPEST} deep", self.peek().at)
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1


def _agreed(are_data: Sequence[bool], first: Token) -> bool:
    if len(set(are_data)) > 1:
        raise syntax_error("this mixes individuals with data values", first.at)
    return any(are_data)


def _unescaped(token: Token) -> str:
    """An unknown escape stays as it is, since regular expressions are written that way."""

    def character(found: re.Match[str]) -> str:
        if len(found[1]) == 1:
            return ESCAPES.get(found[1], found[0])
        if decoded := escaped_character(found[1]):
            return decoded
        raise syntax_error(f"{found[0]} is no character", token.at)

    return re.sub(ESCAPE, character, token.text[1:-1])
