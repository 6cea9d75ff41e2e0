"""The reader of the presentation syntax. The tree is built during the parse."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar, cast

from rif import model
from rif.errors import Fault, InputError
from rif.input.lalr import END, Parser, Token, UnexpectedToken
from rif.input.source import Source
from rif.syntax import normalise
from rif.syntax.normalise import Sentence
from rif.syntax.presentation import errors
from rif.syntax.presentation.lexer import Scanner
from rif.syntax.presentation.printer import leftmost

GRAMMAR = Path(__file__).with_name("grammar.lark")

_N = TypeVar("_N", bound=model.Node)
_Parts = list[Any]  # what the parser hands to a rule; the grammar says what each is


def read_ps(
    source: Source, prefixes: Mapping[str, str]
) -> tuple[model.Document, list[Sentence | model.Import | model.Document]]:
    """An empty document with the text's Base and Prefix directives, and its other members."""
    scanner = Scanner(source, prefixes)
    faults: list[Fault] = []
    try:
        members = _parse(scanner)
    except InputError as error:
        members, faults = [], [*error.faults]
    known = scanner.prefixes
    faults[:0] = [errors.undeclared(name, at, known) for name, at in scanner.undeclared.items()]
    if faults:
        raise InputError(*faults)
    return model.Document(
        base=scanner.base, prefixes=scanner.declared, at=scanner.position(0)
    ), members


def _parse(scanner: Scanner) -> list[Sentence | model.Import | model.Document]:
    parser = Parser(GRAMMAR, _Builder())
    token = previous = Token(END)
    try:
        for token in scanner.tokens(parser.accepts):
            parser.feed(token)
            previous = token
        token = Token(END)
        return cast(list[Sentence | model.Import | model.Document], parser.finish())
    except UnexpectedToken:
        raise _unexpected(scanner, parser, token, previous) from None


def _unexpected(scanner: Scanner, parser: Parser, token: Token, previous: Token) -> InputError:
    start, end = scanner.span
    text = scanner.source.text
    at = scanner.position(start if end > start else len(text.rstrip()))
    if previous.type == "GROUP" and token.type == "CONST":
        return normalise.production_rule("a Group's strategy or priority", at)
    expected = parser.expected() - {"PLAIN"}
    return InputError(errors.unexpected(token.type, text[start:end], expected, at))


def _annotate(node: _N, notes: Sequence[model.Annotation | None]) -> _N:
    """Give the first annotation to the node, and the others to its leftmost parts."""
    first, *others = notes
    changes: dict[str, Any] = {"annotation": first}
    if others:
        part = leftmost(node)
        if part is None:
            hint = "join them into one: (* <id> And(frame frame) *)"
            message = "this has too many annotations"
            raise InputError(Fault("bad-annotation", message, node.at, hint))
        fields: tuple[str, ...] = node.__match_args__  # the leftmost part is the first field
        changes[fields[0]] = _annotate(part, others)
    return replace(node, **changes)


def _members(parts: _Parts) -> list[Sentence | model.Import | model.Document]:
    return [part for part in parts if not isinstance(part, Token)]


class _Builder:
    """One method for each rule or alias of the grammar."""

    def __init__(self) -> None:
        self._calls = normalise.BareCalls()

    def start(self, parts: _Parts) -> list[Sentence | model.Import | model.Document]:
        return _members(parts)

    def document(self, parts: _Parts) -> model.Document:
        return normalise.document(_members(parts), parts[0].value)

    def import_(self, parts: _Parts) -> Any:
        return parts[0].value

    leaf = import_

    def notes(self, parts: _Parts) -> _Parts:
        return parts

    variables = notes

    def annotation(self, parts: _Parts) -> model.Annotation | None:
        name = parts.pop(0).value if parts and isinstance(parts[0], Token) else None
        return normalise.annotation(name, parts[0] if parts else None)

    def annotated(self, parts: _Parts) -> model.Node:
        notes, node = parts
        return _annotate(cast(model.Node, node), notes)

    def annotated_leaf(self, parts: _Parts) -> model.Var:
        notes, token = parts
        return _annotate(cast(model.Var, token.value), notes)

    def group(self, parts: _Parts) -> model.Group:
        return model.Group(normalise.sentences(parts[1:]), at=parts[0].value)

    def forall(self, parts: _Parts) -> Sentence:
        keyword, variables, clause = parts
        return normalise.forall(variables, clause, keyword.value)

    def implies(self, parts: _Parts) -> model.Implies:
        head, body = parts
        return normalise.implies(head, body, head.at)

    def exists(self, parts: _Parts) -> model.Formula:
        keyword, variables, formula = parts
        return normalise.exists(variables, formula, keyword.value)

    def conjunction(self, parts: _Parts) -> model.And:
        return model.And(tuple(parts[1:]), at=parts[0].value)

    def disjunction(self, parts: _Parts) -> model.Or:
        return model.Or(tuple(parts[1:]), at=parts[0].value)

    def atom(self, parts: _Parts) -> model.Formula:
        return self._calls.atom(normalise.as_atom(parts[0]))

    def external_atom(self, parts: _Parts) -> model.ExternalAtom:
        return model.ExternalAtom(normalise.as_atom(parts[1]), at=parts[0].value)

    def equal(self, parts: _Parts) -> model.Equal:
        return model.Equal(*parts, at=parts[0].at)

    def member(self, parts: _Parts) -> model.Member:
        return model.Member(*parts, at=parts[0].at)

    def subclass(self, parts: _Parts) -> model.Subclass:
        return model.Subclass(*parts, at=parts[0].at)

    def frame(self, parts: _Parts) -> model.Frame | model.And:
        return normalise.frame(parts[0], zip(parts[1::2], parts[2::2], strict=True), parts[0].at)

    def function(self, parts: _Parts) -> model.Expr | model.ExternalExpr:
        return self._calls.function(parts[0])

    def external_function(self, parts: _Parts) -> model.ExternalExpr:
        return model.ExternalExpr(parts[1], at=parts[0].value)

    def closed_list(self, parts: _Parts) -> model.List:
        return model.List(tuple(parts[1:]), at=parts[0].value)

    def open_list(self, parts: _Parts) -> model.List:
        return model.List(tuple(parts[1:-1]), parts[-1], at=parts[0].value)

    def positional(self, parts: _Parts) -> model.Expr:
        op: model.Const = parts[0].value
        return model.Expr(op, tuple(parts[1:]), at=op.at)

    def named(self, parts: _Parts) -> model.Expr:
        op: model.Const = parts[0].value
        return model.Expr(
            op, tuple(parts[2::2]), tuple(name.value for name in parts[1::2]), at=op.at
        )
