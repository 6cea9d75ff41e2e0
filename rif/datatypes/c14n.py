"""The canonical form of XML content: Exclusive XML Canonicalization 1.0, with comments."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from rif.datatypes.strings import is_string

if TYPE_CHECKING:
    from xml.parsers.expat import XMLParserType

_SEPARATOR = "\x01"  # cannot occur in XML

# Canonical XML 1.0, section 2.3.
_TEXT_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#xD;"})
_ATTRIBUTE_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", '"': "&quot;", "\t": "&#x9;", "\n": "&#xA;", "\r": "&#xD;"}
)


def content(text: str) -> str:
    """The text, escaped as the content of an element."""
    return text.translate(_TEXT_ESCAPES)


def attribute(text: str) -> str:
    """The text, escaped and quoted as the value of an attribute."""
    return f'"{text.translate(_ATTRIBUTE_ESCAPES)}"'


def canonical_xml(xml: str) -> str | None:
    """The canonical form of XML content; None if it is ill-formed or uses an undeclared prefix."""
    from xml.parsers import expat

    if not is_string(xml):
        return None
    found: list[str] = []
    parser = expat.ParserCreate(namespace_separator=_SEPARATOR)
    parser.namespace_prefixes = True
    parser.StartElementHandler = lambda *_: Canonicalizer(parser, _SEPARATOR, found.append)
    try:
        # A DOCTYPE is ill-formed inside an element, so no entity can be declared or loaded.
        parser.Parse(f"<w>{xml}</w>", True)
    except expat.ExpatError:
        return None
    return found[0]


class Canonicalizer:
    """A writer of the canonical form of the content of the element that a parser has just begun.

    It takes over the parser's events. When the element ends, it gives them back and calls `done`.
    The parser must report a name as its namespace, local part and prefix, joined by `separator`.
    """

    def __init__(
        self, parser: "XMLParserType", separator: str, done: Callable[[str], None]
    ) -> None:
        self._parser = parser
        self._separator = separator
        self._done = done
        self._parts: list[str] = []
        # For each open element, the namespace that the output so far binds to each prefix.
        self._declared = [{"": "", "xml": "http://www.w3.org/XML/1998/namespace"}]
        handlers = {
            "StartElementHandler": self._start,
            "EndElementHandler": self._end,
            "CharacterDataHandler": lambda text: self._parts.append(content(text)),
            "CommentHandler": lambda text: self._parts.append(f"<!--{text}-->"),
            "ProcessingInstructionHandler": self._instruction,
            "StartNamespaceDeclHandler": None,
        }
        self._outer_handlers = {name: getattr(parser, name) for name in handlers}
        for name, handler in handlers.items():
            setattr(parser, name, handler)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        namespace, _, prefix, tag = self._split(name)
        named = sorted((self._split(key), value) for key, value in attributes.items())
        in_use = {prefix: namespace} | {p: iri for (iri, _, p, _), _ in named if p}
        new = {p: iri for p, iri in sorted(in_use.items()) if self._declared[-1].get(p) != iri}
        self._declared.append(self._declared[-1] | new if new else self._declared[-1])
        self._parts += [
            f"<{tag}",
            *(f" xmlns{':' * bool(p)}{p}={attribute(iri)}" for p, iri in new.items()),
            *(f" {key}={attribute(value)}" for (*_, key), value in named),
            ">",
        ]

    def _end(self, name: str) -> None:
        self._declared.pop()
        if self._declared:
            self._parts.append(f"</{self._split(name)[3]}>")
            return
        for event, handler in self._outer_handlers.items():
            setattr(self._parser, event, handler)
        self._done("".join(self._parts))

    def _instruction(self, target: str, data: str) -> None:
        self._parts.append(f"<?{target} {data}?>" if data else f"<?{target}?>")

    def _split(self, name: str) -> tuple[str, str, str, str]:
        """The namespace, the local part, the prefix, and the name as it was written."""
        match name.split(self._separator):
            case [namespace, local, prefix]:
                return namespace, local, prefix, f"{prefix}:{local}"
            case [namespace, local]:
                return namespace, local, "", local
        return "", name, "", name
