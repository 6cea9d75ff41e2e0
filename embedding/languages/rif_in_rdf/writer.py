"""A RIF document as Turtle, nested as the document is."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias, assert_never

from embedding.languages.convert.turtle import Printer
from embedding.rdf import RdfLiteral
from rif import model
from rif.errors import Fault, warn
from rif.syntax.writable import checked_nodes
from rif.vocabulary import RIF, RIF_IRI, RIF_LOCAL, XS, XS_STRING

_Any: TypeAlias = (
    model.Term | model.Formula | model.Rule | model.Group | model.Import | model.Document
)
_Said: TypeAlias = Iterable[tuple[str, str]]  # names of properties, with the texts of their values

_WIDTH = 80  # of a node or a list on one line


def write_rif_in_rdf(document: model.Document) -> str:
    """The document as Turtle. Raises InputError for what RIF's own syntaxes cannot write."""
    for _ in checked_nodes(document):
        pass
    writer = _Writer(Printer({"rif": RIF, **document.prefixes}))
    root = writer.node(document)
    statements = [*([root] if root.startswith("[") else []), *reversed(writer.named.values())]
    return writer.printer.prologue() + "\n".join(f"{statement} .\n" for statement in statements)


class _Writer:
    """A writer of nodes. `named` holds the descriptions of those with an identifier, by IRI."""

    def __init__(self, printer: Printer) -> None:
        self.printer = printer
        self.named: dict[str, str] = {}

    def node(self, node: _Any) -> str:
        name, meta = (node.annotation.id, node.annotation.meta) if node.annotation else (None, None)
        kind = "External" if isinstance(node, model.ExternalAtom | model.ExternalExpr) else None
        said = [*([("meta", self.node(meta))] if meta else []), *self._properties(node)]
        parts = self._described(kind or type(node).__name__, said)
        if name and name.lexical not in self.named:
            subject = self.printer.spell(name.lexical)
            self.named[name.lexical] = f"{subject} {_indented(parts, ' ;').lstrip()}"
            return subject
        if name:
            message = f"<{name.lexical}> names two parts, and in RDF it can name only one of them"
            warn(Fault("annotation-dropped", message, node.at, "give each its own identifier"))
        return _bracketed("[", parts, " ;", "]")

    def _described(self, kind: str, said: _Said) -> list[str]:
        spell = self.printer.spell
        return [f"a {spell(RIF + kind)}", *(f"{spell(RIF + key)} {text}" for key, text in said)]

    def _properties(self, node: _Any) -> Iterator[tuple[str, str]]:
        match node:
            case model.Const(lexical, symspace):
                if symspace == RIF_IRI:
                    yield "constIRI", self.printer.spell(RdfLiteral(lexical, XS + "anyURI"))
                elif symspace == RIF_LOCAL:
                    yield "constname", self._string(lexical)
                else:
                    yield "value", self.printer.constant(node)
            case model.Var(name):
                yield "varname", self._string(name)
            case model.Atom(op, args, names) | model.Expr(op, args, names):
                yield "op", self.node(op)
                if names:
                    pairs = zip(map(self._string, names), map(self.node, args), strict=True)
                    yield "namedargs", self._pairs("NamedArg", "argname", "argvalue", pairs)
                else:
                    yield "args", self._list(args)
            case model.List(items, rest):
                yield "items", self._list(items)
                yield from [("rest", self.node(rest))] if rest else ()
            case model.ExternalAtom(content) | model.ExternalExpr(content):
                yield "content", self.node(content)
            case model.Equal(left, right):
                yield from (("left", self.node(left)), ("right", self.node(right)))
            case model.Member(instance, cls):
                yield from (("instance", self.node(instance)), ("class", self.node(cls)))
            case model.Subclass(sub, sup):
                yield from (("sub", self.node(sub)), ("super", self.node(sup)))
            case model.Frame(owner, slots):
                yield "object", self.node(owner)
                texts = ((self.node(key), self.node(value)) for key, value in slots)
                yield "slots", self._pairs("Slot", "slotkey", "slotvalue", texts)
            case model.And(formulas) | model.Or(formulas):
                yield "formulas", self._list(formulas)
            case model.Exists(variables, inner) | model.Forall(variables, inner):
                yield from (("vars", self._list(variables)), ("formula", self.node(inner)))
            case model.Implies(head, body):
                yield from (("if", self.node(body)), ("then", self.node(head)))
            case model.Group(sentences):
                yield "sentences", self._list(sentences)
            case model.Import(location, profile):
                yield "location", self._string(location)
                yield from [("profile", self._string(profile))] if profile else ()
            case model.Document(imports, group):
                yield "directives", self._list(imports)
                yield from [("payload", self.node(group))] if group else ()
            case _:
                assert_never(node)

    def _string(self, text: str) -> str:
        return self.printer.spell(RdfLiteral(text, XS_STRING))

    def _list(self, nodes: Iterable[_Any]) -> str:
        return _bracketed("(", [*map(self.node, nodes)], "", ")")

    def _pairs(self, kind: str, first: str, second: str, pairs: Iterable[tuple[str, str]]) -> str:
        parts = (self._described(kind, zip((first, second), pair, strict=True)) for pair in pairs)
        return _bracketed("(", [_bracketed("[", own, " ;", "]") for own in parts], "", ")")


def _bracketed(opening: str, parts: Sequence[str], separator: str, closing: str) -> str:
    if sum(map(len, parts)) <= _WIDTH and not any("\n" in part for part in parts):
        return f"{opening} {f'{separator} '.join(parts)} {closing}" if parts else opening + closing
    return f"{opening}\n{_indented(parts, separator)}\n{closing}"


def _indented(parts: Sequence[str], separator: str) -> str:
    return "  " + f"{separator}\n".join(parts).replace("\n", "\n  ")
