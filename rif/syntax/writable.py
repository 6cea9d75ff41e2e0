"""What both writers refuse: trees that no text reads back as. Only a program can make most."""

import re
from collections.abc import Iterator

from rif import model
from rif.errors import Fault, InputError
from rif.input import iri
from rif.syntax import normalise
from rif.syntax.presentation.printer import quoted
from rif.vocabulary import RIF_IRI, RIF_TEXT

_FLAT = (
    model.Const,
    model.Var,
    model.Equal,
    model.Member,
    model.Subclass,
    model.Implies,
    model.Import,
)  # these open no bracket
_SURROGATE = re.compile("[\ud800-\udfff]")


def unwritable(what: str, node: model.Node, hint: str | None = None) -> InputError:
    """The error for a node that cannot be written."""
    return InputError(Fault("unwritable", f"cannot write {what}", node.at, hint))


def checked_nodes(root: model.Node) -> Iterator[model.Node]:
    """Every node, those in annotations too. Raises InputError at one that cannot be written."""
    stack: list[tuple[object, int, bool]] = [(root, 0, False)]
    while stack:
        item, outer, in_external = stack.pop()
        if isinstance(item, tuple):
            stack += [(part, outer, False) for part in reversed(item)]
        elif isinstance(item, model.Node):
            depth = outer + (not isinstance(item, _FLAT))
            if depth > normalise.MAX_DEPTH or (item.annotation and depth == normalise.MAX_DEPTH):
                raise normalise.too_deep(item.at)
            _check(item, in_external)
            yield item
            is_external = isinstance(item, model.ExternalAtom | model.ExternalExpr)
            names: tuple[str, ...] = item.__match_args__
            stack += [(getattr(item, name), depth, is_external) for name in reversed(names)]
            if item.annotation:
                _check_annotation(item)
                stack.append(((item.annotation.id, item.annotation.meta), depth + 1, False))


def texts(node: model.Node) -> tuple[str, ...]:
    """The strings that the node itself holds."""
    match node:
        case model.Const(lexical, symspace):
            return lexical, symspace
        case model.Var(name):
            return (name,)
        case model.Atom(names=names) | model.Expr(names=names):
            return names
    return iris(node)


def iris(node: model.Node) -> tuple[str, ...]:
    """The IRIs that the node itself holds, datatypes included."""
    match node:
        case model.Const(lexical, symspace):
            return (lexical if symspace == RIF_IRI else symspace,)
        case model.Import(location, profile):
            return (location,) if profile is None else (location, profile)
    return ()


def _check(node: model.Node, in_external: bool) -> None:
    for text in texts(node):
        if not text.isascii() and _SURROGATE.search(text):
            raise unwritable("half of a surrogate pair, which is no character", node)
    for reference in iris(node):
        if not iri.is_absolute(reference):
            raise unwritable(f"the relative IRI {quoted(reference)}", node, "resolve it first")
    match node:
        case model.Const(symspace=symspace) if symspace == RIF_TEXT:
            raise unwritable("the drafts' rif:text", node, "use rdf:PlainLiteral")
        case model.Atom(_, args, names) | model.Expr(_, args, names):
            if names and len(names) != len(args):
                raise unwritable(f"{len(args)} arguments with {len(names)} names", node)
            if not in_external and normalise.is_bare_call(node):
                raise unwritable("a built-in outside External", node)
        case model.List((), rest) if rest is not None:
            raise unwritable("an open list without items", node, "use its rest alone")
        case model.Implies(model.Exists()):
            what = "a rule that makes blank nodes: RIF has no Exists in a conclusion"
            raise unwritable(what, node, "keep it in N3, or name each new node by a function term")
        case model.Exists(()) | model.Forall(()):
            raise unwritable("a quantifier without variables", node, "use its formula alone")


def _check_annotation(node: model.Node) -> None:
    assert node.annotation
    name, meta = node.annotation.id, node.annotation.meta
    if name is None and meta is None:
        raise unwritable("an empty annotation", node, "use None")
    if name is not None and (name.symspace != RIF_IRI or name.annotation):
        raise unwritable("an annotation whose name is no plain IRI", node)
    if isinstance(meta, model.And) and meta.annotation:
        raise unwritable("an annotation on the And of an annotation", meta, "annotate a frame")
