"""Reading and writing RIF-BLD, in the presentation syntax and in XML."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Literal

from rif.errors import Fault, InputError
from rif.input.source import Format, Source
from rif.model import And, Document, Forall, Formula, Implies, Import, Node
from rif.syntax import normalise
from rif.syntax.normalise import Sentence
from rif.syntax.presentation.printer import show

__all__ = ["read", "read_condition", "read_document", "show", "write"]

_Members = Sequence[Sentence | Import | Document]


def read(source: Source, *, prefixes: Mapping[str, str] = {}) -> Document | Formula:
    """The one condition that the source holds, or else its document.

    `prefixes` override the standard ones, and the text's own override them.
    """
    directives, members = _read(source, prefixes)
    if len(members) == 1 and isinstance(members[0], Formula):
        return members[0]
    return _document(directives, members)


def read_document(source: Source) -> Document:
    """The source's document. Bare rules and facts are wrapped in one."""
    return _document(*_read(source, {}))


def read_condition(source: Source, *, prefixes: Mapping[str, str] = {}) -> Formula:
    """The source's condition. Several formulas in a row are their conjunction."""
    directives, members = _read(source, prefixes)
    if not members:
        raise _not_a_condition("the text is empty", directives)
    formulas: list[Formula] = []
    for member in members:
        if not isinstance(member, Formula):
            kind = "rule" if isinstance(member, Forall | Implies) else type(member).__name__
            raise _not_a_condition(f"this is {'an' if kind == 'Import' else 'a'} {kind}", member)
        formulas.append(member)
    return formulas[0] if len(formulas) == 1 else And(tuple(formulas), at=formulas[0].at)


def write(
    tree: Document | Formula, syntax: Literal["ps", "xml"], *, prefixes: Mapping[str, str] = {}
) -> str:
    """A text that reads back as the same tree. Raises InputError if the syntax has none.

    `prefixes` are preferred to the document's own.
    """
    own = tree.prefixes if isinstance(tree, Document) else {}
    offered = {**prefixes, **{name: own[name] for name in own if name not in prefixes}}
    if syntax == "ps":
        from rif.syntax.presentation.writer import write_ps

        return write_ps(tree, offered)
    if syntax == "xml":
        from rif.syntax.xml.writer import write_xml

        return write_xml(tree, offered)
    raise ValueError(f"the syntax is 'ps' or 'xml', not {syntax!r}")


def _read(source: Source, prefixes: Mapping[str, str]) -> tuple[Document, _Members]:
    if source.format is Format.RIF_XML:
        from rif.syntax.xml.reader import read_xml

        return read_xml(source)
    from rif.syntax.presentation.reader import read_ps

    if source.format is Format.RIF_PS:
        return read_ps(source, prefixes)
    if source.given_format is None and source.format in (Format.TURTLE, Format.N_TRIPLES):
        with suppress(InputError):  # some RIF opens as Turtle does: an empty text, or `a # b`
            return read_ps(source, prefixes)
    message = f"{source.name} is {source.format.value}, not RIF"
    hint = "give a RIF document or condition here"
    if source.format in (Format.N3, Format.SWRL):
        hint += f"; {source.format.value} rules can only be a premise"
    raise InputError(Fault("not-rif", message, hint=hint))


def _document(directives: Document, members: _Members) -> Document:
    if len(members) == 1 and isinstance(members[0], Document):
        document = members[0]
    else:
        document = normalise.document(members, directives.at)
    return replace(document, base=directives.base, prefixes=directives.prefixes)


def _not_a_condition(reason: str, node: Node) -> InputError:
    message = f"a goal must be a condition, but {reason}"
    hint = "ask for a formula such as ex:a[ex:p -> ex:b] or Exists ?x (ex:p(?x))"
    return InputError(Fault("not-a-condition", message, node.at, hint))
