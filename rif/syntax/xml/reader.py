"""The reader of RIF/XML (RIF-BLD, section 4)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

from lxml.etree import _Element as Element

from rif import model
from rif.errors import Fault, InputError, warn
from rif.input import iri
from rif.input.source import Source
from rif.input.xml import build_tree
from rif.syntax import normalise
from rif.syntax.normalise import Sentence
from rif.syntax.xml.vocabulary import (
    SPACE,
    lexical_form,
    malformed,
    survey,
    symbol_space,
    unwrapped,
)
from rif.vocabulary import PLAIN_LITERAL, RIF_IRI, RIF_TEXT

_Roles: TypeAlias = dict[str, list[Element]]

_XML_BASE = "{http://www.w3.org/XML/1998/namespace}base"
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_PAIRS: dict[str, tuple[type[model.Equal | model.Member | model.Subclass], str, str]] = {
    "Equal": (model.Equal, "left", "right"),
    "Member": (model.Member, "instance", "class"),
    "Subclass": (model.Subclass, "sub", "super"),
}
_RULES = ("Forall", "Implies", "Group", "Ruleset")


def read_xml(
    source: Source,
) -> tuple[model.Document, list[Sentence | model.Import | model.Document]]:
    """An empty document with the root's base and prefixes, and what the root stands for."""
    return _Reader(source).read()


def _name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _prefixes(root: Element) -> dict[str, str]:
    """XML has no Prefix directive: namespace declarations and entities do its job."""
    declared: dict[str, str] = {name: namespace for name, namespace in root.nsmap.items() if name}
    if (dtd := root.getroottree().docinfo.internalDTD) is not None:
        declared |= {str(entity.name): entity.content or "" for entity in dtd.iterentities()}
    return {
        name: namespace
        for name, namespace in declared.items()
        if namespace.endswith(("#", "/", ":")) and "&" not in namespace
        if iri.defect(namespace) is None
    }


class _Reader:
    """Descends through a tree in which `survey` has found every element under a fit parent."""

    def __init__(self, source: Source) -> None:
        positions = survey(source)
        self._root = build_tree(source)
        self._at = dict(zip(self._root.iter(), positions, strict=True))
        self._location = source.base
        self._calls = normalise.BareCalls()

    def read(self) -> tuple[model.Document, list[Sentence | model.Import | model.Document]]:
        root = self._root
        base = None if root.get(_XML_BASE) is None else self._base(root)
        content = self._document(root) if _name(root) == "Document" else self._sentence(root)
        return model.Document(base=base, prefixes=_prefixes(root), at=self._at[root]), [content]

    def _document(self, element: Element) -> model.Document:
        roles = self._roles(element)
        note = self._annotation(roles)
        imports = tuple(map(self._import, self._each(roles, "directive")))
        payload = self._optional(roles, "payload")
        group = None if payload is None else self._group(self._only(payload))
        return model.Document(imports, group, annotation=note, at=self._at[element])

    def _import(self, element: Element) -> model.Import:
        roles = self._roles(element)
        location, profile = self._role(element, roles, "location"), self._optional(roles, "profile")
        return model.Import(
            self._iri(location.text or "", location),
            None if profile is None else self._iri(profile.text or "", profile),
            annotation=self._annotation(roles),
            at=self._at[element],
        )

    def _group(self, element: Element) -> model.Group:
        roles = self._roles(element)
        note = self._annotation(roles)
        members = [*map(self._sentence, self._each(roles, "sentence"))]
        return model.Group(normalise.sentences(members), annotation=note, at=self._at[element])

    def _sentence(self, element: Element) -> Sentence:
        name, at = _name(element), self._at[element]
        if name not in _RULES:
            return self._formula(element)
        if name in ("Group", "Ruleset"):
            return self._group(element)
        roles = self._roles(element)
        note = self._annotation(roles)
        if name == "Forall":
            variables = [*map(self._variable, self._each(roles, "declare"))]
            clause = self._sentence(self._one(element, roles, "formula"))
            rule = normalise.forall(variables, clause, at)
        else:
            body = self._formula(self._one(element, roles, "if"))
            rule = normalise.implies(self._formula(self._one(element, roles, "then")), body, at)
        return replace(rule, annotation=note) if note else rule

    def _formula(self, element: Element) -> model.Formula:
        name, at = _name(element), self._at[element]
        if name in ("Atom", "Uniterm"):
            return self._calls.atom(normalise.as_atom(self._uniterm(element)))
        if name in _RULES:
            raise malformed(f"<{name}> cannot stand inside a formula", at, "give it a <sentence>")
        roles = self._roles(element)
        note = self._annotation(roles)
        match name:
            case "And" | "Or":
                parts = tuple(map(self._formula, self._each(roles, "formula")))
                return (model.And if name == "And" else model.Or)(parts, annotation=note, at=at)
            case "Exists":
                variables = [*map(self._variable, self._each(roles, "declare"))]
                inner = self._formula(self._one(element, roles, "formula"))
                formula = normalise.exists(variables, inner, at)
                return replace(formula, annotation=note) if note else formula
            case "External":
                content = self._uniterm(self._content(element, roles, "Atom"))
                return model.ExternalAtom(normalise.as_atom(content), annotation=note, at=at)
            case "Frame":
                owner = self._term(self._one(element, roles, "object"))
                terms = [*map(self._term, self._slots(roles))]
                slots = tuple(zip(terms[::2], terms[1::2], strict=True))
                return model.Frame(owner, slots, annotation=note, at=at)
        kind, first, second = _PAIRS[name]
        left, right = map(self._term, self._pair(element, roles, first, second))
        return kind(left, right, annotation=note, at=at)

    def _term(self, element: Element) -> model.Term:
        name, at = _name(element), self._at[element]
        match name:
            case "Const":
                return self._constant(element)
            case "Var":
                return self._variable(element)
            case "Expr" | "Uniterm":
                return self._calls.function(self._uniterm(element))
            case "Name" | "Prop":
                hint = "<Name> comes first in a <slot> of an <Atom> or <Expr>"
                raise malformed(f"expected a term, but found <{name}>", at, hint)
        roles = self._roles(element)
        note = self._annotation(roles)
        if name == "External":
            content = self._uniterm(self._content(element, roles, "Expr"))
            return model.ExternalExpr(content, annotation=note, at=at)
        items = tuple(map(self._term, self._sequence(roles, "items")))
        rest = self._optional(roles, "rest")
        if rest is not None and not items:
            raise malformed("a <List> with a <rest> needs <items>", at, "write the rest alone")
        tail = None if rest is None else self._term(self._only(rest))
        return model.List(items, tail, annotation=note, at=at)

    def _uniterm(self, element: Element) -> model.Expr:
        roles, at = self._roles(element), self._at[element]
        note = self._annotation(roles)
        op = self._constant(self._one(element, roles, "op"))
        if len(roles.keys() & {"args", "arg", "slot"}) > 1:
            message = f"<{_name(element)}> mixes ways of giving its arguments"
            raise malformed(message, at, "write one <args>, or a <slot> for each named argument")
        slots = self._slots(roles)
        args = slots[1::2] or self._sequence(roles, "args") or self._each(roles, "arg")
        names = tuple(map(self._argument_name, slots[::2]))
        return model.Expr(op, tuple(map(self._term, args)), names, annotation=note, at=at)

    def _argument_name(self, element: Element) -> str:
        if _name(element) != "Name":
            message = f"an argument is named by a <Name>, not by <{_name(element)}>"
            raise malformed(message, self._at[element], "write <Name>size</Name>")
        return unwrapped(element.text or "")

    def _variable(self, element: Element) -> model.Var:
        text, roles = self._mixed(element)
        return model.Var(unwrapped(text), annotation=self._annotation(roles), at=self._at[element])

    def _constant(self, element: Element) -> model.Const:
        text, roles = self._mixed(element)
        at, written, language = self._at[element], element.get("type"), element.get(_XML_LANG)
        if written is None:
            raise malformed("<Const> has no type", at, f'for an IRI write type="{RIF_IRI}"')
        symspace = self._iri(symbol_space(written), element)
        if symspace in (PLAIN_LITERAL, RIF_TEXT):
            symspace, text = PLAIN_LITERAL, text if language is None else f"{text}@{language}"
        elif language:
            message = "xml:lang is ignored, since the constant is no rdf:PlainLiteral"
            warn(Fault("language-ignored", message, at, f'write type="{PLAIN_LITERAL}"'))
        lexical = self._iri(text, element) if symspace == RIF_IRI else lexical_form(text, symspace)
        return model.Const(lexical, symspace, annotation=self._annotation(roles), at=at)

    def _annotation(self, roles: _Roles) -> model.Annotation | None:
        if "id" not in roles and "meta" not in roles:
            return None
        name, meta = self._optional(roles, "id"), self._optional(roles, "meta")
        return normalise.annotation(
            None if name is None else self._constant(self._only(name)),
            None if meta is None else self._formula(self._only(meta)),
        )

    def _iri(self, text: str, element: Element) -> str:
        text = text.strip(SPACE)
        return text if iri.is_absolute(text) else iri.resolve(self._base(element), text)

    def _base(self, element: Element) -> str:
        base = self._location
        for outer in reversed([element, *element.iterancestors()]):
            if (reference := outer.get(_XML_BASE)) is not None:
                base = iri.resolve(base, reference.strip(SPACE))
        return base

    def _mixed(self, element: Element) -> tuple[str, _Roles]:
        """The text of a Const or Var, which follows any annotation, and the annotation's parts."""
        if not len(element):
            return element.text or "", {}
        *before, last = [element.text or "", *(child.tail or "" for child in element)]
        written = [text for text in before if text.strip(SPACE)]
        if written and not last.strip(SPACE):
            last = ""
        return "".join(written) + last, _by_role([*element])

    def _children(self, element: Element) -> list[Element]:
        children = [*element]
        for text in (element.text, *[child.tail for child in children]):
            if text and (stray := text.strip(SPACE)):
                message = f"<{_name(element)}> holds the text {stray[:40]!r}"
                raise malformed(message, self._at[element], "text belongs in a <Const> or <Var>")
        return children

    def _roles(self, element: Element) -> _Roles:
        return _by_role(self._children(element))

    def _optional(self, roles: _Roles, role: str) -> Element | None:
        found = roles.get(role, ())
        if len(found) > 1:
            raise malformed(f"this is a second <{role}>, where one is allowed", self._at[found[1]])
        return found[0] if found else None

    def _role(self, element: Element, roles: _Roles, role: str) -> Element:
        found = self._optional(roles, role)
        if found is None:
            raise malformed(f"<{_name(element)}> has no <{role}>", self._at[element])
        return found

    def _only(self, role: Element) -> Element:
        children = self._children(role)
        if len(children) != 1:
            raise self._miscounted(role, "one element", len(children))
        return children[0]

    def _one(self, element: Element, roles: _Roles, role: str) -> Element:
        return self._only(self._role(element, roles, role))

    def _each(self, roles: _Roles, role: str) -> list[Element]:
        return [*map(self._only, roles.get(role, ()))]

    def _sequence(self, roles: _Roles, role: str) -> list[Element]:
        found = self._optional(roles, role)
        return [] if found is None else self._children(found)

    def _content(self, external: Element, roles: _Roles, kind: str) -> Element:
        content = self._one(external, roles, "content")
        if _name(content) not in (kind, "Uniterm"):
            place = "a formula" if kind == "Atom" else "a term"
            message = f"this <External> stands for {place}, so it holds an <{kind}>"
            raise malformed(message, self._at[content], f"write <{kind}> for <{_name(content)}>")
        return content

    def _pair(self, element: Element, roles: _Roles, first: str, second: str) -> list[Element]:
        """The two terms of an Equal, Member, Subclass or Prop, under either generation of names."""
        given = roles.keys() - {"id", "meta"}
        if given == {"side"} and len(roles["side"]) == 2:
            return self._each(roles, "side")
        if given == {"lower", "upper"}:
            first, second = "lower", "upper"
        if extra := sorted(given - {first, second}):
            message = f"<{_name(element)}> holds <{first}> and <{second}>, not <{extra[0]}>"
            raise malformed(message, self._at[roles[extra[0]][0]])
        return [self._one(element, roles, first), self._one(element, roles, second)]

    def _slots(self, roles: _Roles) -> list[Element]:
        """Keys and values by turns."""
        found: list[Element] = []
        for slot in roles.get("slot", ()):
            pair = self._children(slot)
            if len(pair) == 1 and _name(pair[0]) == "Prop":
                pair = self._pair(pair[0], self._roles(pair[0]), "key", "val")
            if len(pair) != 2:
                raise self._miscounted(slot, "a key and a value", len(pair))
            found += pair
        return found

    def _miscounted(self, role: Element, wanted: str, count: int) -> InputError:
        name = _name(role)
        hint = f"give each its own <{name}>" if name in ("formula", "sentence", "declare") else None
        message = f"<{name}> holds {wanted}, but this one has {count or 'none'}"
        return malformed(message, self._at[role], hint if count else None)


def _by_role(children: Sequence[Element]) -> _Roles:
    roles: _Roles = {}
    for child in children:
        name = _name(child)
        roles.setdefault("sentence" if name == "rule" else name, []).append(child)
    return roles
