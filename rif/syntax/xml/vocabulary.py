"""The elements of RIF/XML: which may stand inside which, and what their text means."""

import re
from collections.abc import Mapping

from rif.errors import Fault, InputError, Position, warn
from rif.input.source import Source
from rif.input.suggest import nearest
from rif.input.xml import XmlStream
from rif.syntax import normalise
from rif.vocabulary import RIF, RIF_LOCAL, STANDARD_PREFIXES, XS, XS_STRING

SPACE = " \t\r\n"

_TERM = "Const Var Expr List External Uniterm"
_FORMULA = "And Or Exists Atom Equal Member Subclass Frame External Uniterm"
_SENTENCE = f"Forall Implies Group Ruleset {_FORMULA}"
_ROOT = ""

# Wider than BLD's schema: by the names of the drafts, and by what `normalise` fixes or explains.
_CLASSES = {
    "Document": "directive payload",
    "Import": "location profile",
    "Group Ruleset": "sentence rule",
    "Forall Exists": "declare formula",
    "Implies": "if then",
    "And Or": "formula",
    "Atom Expr Uniterm": "op args slot arg",
    "External": "content",
    "Equal": "left right side",
    "Member": "instance class lower upper",
    "Subclass": "sub super lower upper",
    "Frame": "object slot",
    "List": "items rest",
    "Const Var": "",
}
_ROLES = {
    _ROOT: f"Document {_SENTENCE}",
    "directive": "Import",
    "payload": "Group Ruleset",
    "sentence rule formula": _SENTENCE,
    "if then meta": _FORMULA,
    "declare": "Var",
    "op id": "Const",
    "content": "Atom Expr Uniterm",
    "args arg items rest left right side instance class sub super lower upper object val": _TERM,
    "slot": f"Name {_TERM} Prop",
    "Prop": "key val",
    "key": f"Name {_TERM}",
    "location profile Name": "",
}
_CONTENT: Mapping[str, list[str]] = {
    **{name: f"{inner} id meta".split() for key, inner in _CLASSES.items() for name in key.split()},
    **{name: inner.split() for key, inner in _ROLES.items() for name in key.split(" ")},
}
_DRAFT = {"Uniterm", "Ruleset", "rule", "arg", "side", "lower", "upper", "Prop"}
_PRD = {
    *("Do", "Assert", "Retract", "Modify", "Execute", "New", "actions", "actionVar", "target"),
    *("INeg", "Not", "NmNot", "pattern", "behavior", "ConflictResolution", "Priority"),
}
# Those that open a bracket in the presentation syntax, so that both have one limit of depth.
_NESTING = {
    *("Document", "Group", "Ruleset", "Forall", "Exists", "And", "Or", "Frame", "List"),
    *("Atom", "Expr", "Uniterm", "External", "id", "meta"),
}
_ATTRIBUTES = {("Const", "type"), ("args", "ordered"), ("slot", "ordered"), ("items", "ordered")}


def survey(source: Source) -> list[Position]:
    """The position of each element, in document order. Refuses an unknown or misplaced one."""
    stream = XmlStream(source)
    positions: list[Position] = []
    path = [(_ROOT, 0)]

    def start(tag: str, attributes: Mapping[str, str]) -> None:
        at = stream.position()
        namespace, _, name = tag.rpartition(" ")
        parent, depth = path[-1]
        if namespace != RIF:
            _check_namespace(namespace, name, at, is_root=not positions)
        if name not in _CONTENT[parent]:
            raise _misplaced(name, parent, at)
        for attribute in attributes:
            if (name, attribute) not in _ATTRIBUTES and " " not in attribute:
                raise malformed(f"<{name}> has no attribute '{attribute}'", at, "remove it")
        if (depth := depth + (name in _NESTING)) > normalise.MAX_DEPTH:
            raise normalise.too_deep(at)
        path.append((name, depth))
        positions.append(at)

    stream.parser.StartElementHandler = start
    stream.parser.EndElementHandler = lambda _: path.pop()
    stream.run()
    return positions


def malformed(message: str, at: Position, hint: str | None = None) -> InputError:
    """The error for XML that does not have the structure of RIF."""
    return InputError(Fault("xml-structure", message, at, hint))


def _check_namespace(namespace: str, name: str, at: Position, *, is_root: bool) -> None:
    hint = f'write xmlns="{RIF}"'
    if namespace:
        message = f"<{name}> is in the namespace {namespace}, not in RIF's"
        raise InputError(Fault("unknown-element", message, at, hint))
    if is_root:
        warn(Fault("missing-namespace", f"<{name}> has no namespace; it is read as RIF", at, hint))


def _misplaced(name: str, parent: str, at: Position) -> InputError:
    if name in _PRD:
        return normalise.production_rule(f"<{name}>", at)
    allowed = [child for child in _CONTENT[parent] if child not in _DRAFT]
    place = f"inside <{parent}>" if parent else "at the root"
    hint = f"{place} goes {', '.join(f'<{child}>' for child in allowed) or 'only text'}"
    if name in _CONTENT:
        return malformed(f"<{name}> cannot stand {place}", at, hint)
    if name in ("Naf", "Neg"):
        hint = "RIF-BLD has no negation"
    elif near := nearest(name, allowed):
        hint = f"did you mean <{near}>?"
    return InputError(Fault("unknown-element", f"RIF-BLD has no element <{name}>", at, hint))


def unwrapped(text: str) -> str:
    """A name without the line breaks and indentation that a formatter put around it."""
    core = text.strip(SPACE)
    if len(core) == len(text):
        return text
    before, _, after = text.partition(core) if core else (text, "", "")
    return ("" if "\n" in before else before) + core + ("" if "\n" in after else after)


def lexical_form(text: str, symspace: str) -> str:
    """A literal's or local name's text. It is kept whole wherever a line break could be meant."""
    if symspace == RIF_LOCAL or (symspace.startswith(XS) and symspace != XS_STRING):
        return unwrapped(text)
    return text


def symbol_space(attribute: str) -> str:
    """The IRI reference in a `type`, which the drafts wrote with a prefix: `xsd:integer`."""
    written = attribute.strip(SPACE)
    prefix, _, local = written.partition(":")
    if prefix in STANDARD_PREFIXES and re.fullmatch(r"\w+", local):
        return STANDARD_PREFIXES[prefix] + local
    return written
