"""The writer of RIF/XML, as BLD's schema has it. IRIs are written in full, with no entities."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rif import model
from rif.syntax.presentation.printer import quoted
from rif.syntax.writable import checked_nodes, iris, texts, unwritable
from rif.syntax.xml.vocabulary import SPACE, lexical_form, symbol_space, unwrapped
from rif.vocabulary import RIF, RIF_IRI

_ORDERED = ' ordered="yes"'
_MOST_INDENT = 60
_USE_PS = "the presentation syntax can hold it"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_IN_TEXT = {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;", ord("\r"): "&#13;"}
_IN_ATTRIBUTES = {**_IN_TEXT, ord('"'): "&quot;", ord("\t"): "&#9;", ord("\n"): "&#10;"}

# Prefixes are kept as namespace declarations, where every XML parser would take them.
_PREFIX = re.compile(r"(?!(?i:xml))[A-Za-z_][\w.-]*", re.ASCII)
_NAMESPACE = re.compile(
    r"(?!.*/xmlns/)[a-z]+:(?://[\w.-]*(?::\d{1,5})?(?=[/#])|(?!//))[\w.~/:,@-]*[#/:]", re.ASCII
)


class _Element(NamedTuple):
    """An XML element. One with `text` is written on one line, since white space would count."""

    tag: str
    children: Sequence["_Element | model.Node"] = ()
    attributes: str = ""
    text: str | None = None


def write_xml(tree: model.Document | model.Formula, prefixes: Mapping[str, str]) -> str:
    """The tree as a RIF/XML document, with the prefixes as namespace declarations."""
    for node in checked_nodes(tree):
        _check(node)
    declarations = "".join(
        f'\n    xmlns:{name}="{namespace}"'
        for name, namespace in prefixes.items()
        if _PREFIX.fullmatch(name) and _NAMESPACE.fullmatch(namespace)
    )
    root = _element(tree)._replace(attributes=f' xmlns="{RIF}"{declarations}')
    return f'<?xml version="1.0" encoding="UTF-8"?>{_serialized(root)}\n'


def _check(node: model.Node) -> None:
    for text in texts(node):
        if found := _NOT_IN_XML.search(text):
            what = f"the character U+{ord(found[0]):04X} in XML 1.0"
            raise unwritable(what, node, _USE_PS)
    readings = [(iri, iri.strip(SPACE)) for iri in iris(node)]
    match node:
        case model.Const(lexical, symspace) if symspace != RIF_IRI:
            readings += (
                (lexical, lexical_form(lexical, symspace)),
                (symspace, symbol_space(symspace)),
            )
        case model.Var() | model.Atom() | model.Expr():
            readings += [(name, unwrapped(name)) for name in texts(node)]
        case model.Implies(model.And() as head) if head.annotation:
            what = "an annotation on the And of a conclusion in XML, whose schema has none there"
            raise unwritable(what, head, "annotate the rule, or one of the conjuncts")
    for written, read in readings:
        if written != read:
            what = f"{quoted(written)} in XML, where it would be read as {quoted(read)}"
            raise unwritable(what, node, _USE_PS)


def _element(node: model.Node) -> _Element:
    note = node.annotation
    notes = [*_each("id", [note.id]), *_each("meta", [note.meta])] if note else []
    match node:
        case model.Const(lexical, symspace):
            attribute = f' type="{symspace.translate(_IN_ATTRIBUTES)}"'
            return _Element("Const", notes, attribute, lexical)
        case model.Var(name):
            return _Element("Var", notes, text=name)
        case model.ExternalAtom() | model.ExternalExpr():
            return _Element("External", [*notes, _Element("content", [node.content])])
    return _Element(type(node).__name__, [*notes, *_roles(node)])


def _roles(node: model.Node) -> list[_Element]:
    match node:
        case model.Atom(op, args, names) | model.Expr(op, args, names):
            named = [[_Element("Name", text=n), arg] for n, arg in zip(names, args, strict=False)]
            return _each("op", [op]) + (_slots(named) or _sequence("args", args))
        case model.Frame(owner, slots):
            return _each("object", [owner]) + _slots(slots)
        case model.List(items, rest):
            return _sequence("items", items) + _each("rest", [rest])
        case model.Equal(left, right):
            return _each("left", [left]) + _each("right", [right])
        case model.Member(instance, cls):
            return _each("instance", [instance]) + _each("class", [cls])
        case model.Subclass(sub, super_):
            return _each("sub", [sub]) + _each("super", [super_])
        case model.And(formulas) | model.Or(formulas):
            return _each("formula", formulas)
        case model.Exists(variables, inner) | model.Forall(variables, inner):
            return _each("declare", variables) + _each("formula", [inner])
        case model.Implies(head, body):
            return _each("if", [body]) + _each("then", [head])
        case model.Group(sentences):
            return _each("sentence", sentences)
        case model.Import():
            roles = zip(("location", "profile"), iris(node), strict=False)
            return [_Element(role, text=iri) for role, iri in roles]
    assert isinstance(node, model.Document)
    return _each("directive", node.imports) + _each("payload", [node.group])


def _each(role: str, nodes: Iterable[model.Node | None]) -> list[_Element]:
    return [_Element(role, [node]) for node in nodes if node is not None]


def _sequence(role: str, terms: Sequence[model.Node]) -> list[_Element]:
    return [_Element(role, terms, _ORDERED)] if terms else []


def _slots(pairs: Iterable[Sequence[_Element | model.Node]]) -> list[_Element]:
    return [_Element("slot", pair, _ORDERED) for pair in pairs]


def _serialized(root: _Element) -> str:
    out: list[str] = []
    stack: list[tuple[_Element | model.Node | str, str]] = [
        (root, "\n")
    ]  # each with what precedes it
    while stack:
        item, margin = stack.pop()
        if isinstance(item, str):
            out.append(margin + item)
            continue
        tag, children, attributes, text = _element(item) if isinstance(item, model.Node) else item
        if not children and text is None:
            out.append(f"{margin}<{tag}{attributes}/>")
            continue
        out.append(f"{margin}<{tag}{attributes}>")
        if text is not None or (
            len(children) == 1 and isinstance(children[0], model.Const | model.Var)
        ):
            margin = ""
        stack.append((f"{(text or '').translate(_IN_TEXT)}</{tag}>", margin))
        inner = margin + "  " if 0 < len(margin) <= _MOST_INDENT else margin
        stack += [(child, inner) for child in reversed(children)]
    return "".join(out)
