"""The lexical form of rdf:parseType="Literal": Exclusive XML Canonicalization, with comments."""

from collections.abc import Callable
from xml.parsers.expat import XMLParserType

from embedding.rdf.xml_names import attribute, content


class XmlLiteral:
    """Takes a parser's events until the element that has just begun ends, and then gives them back.

    The parser reports a name as its namespace, local part and prefix, with spaces between.
    """

    def __init__(self, parser: XMLParserType, done: Callable[[str], None]) -> None:
        self._parser = parser
        self._done = done
        self._parts: list[str] = []
        self._declared = [{"": "", "xml": "http://www.w3.org/XML/1998/namespace"}]  # by depth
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
        namespace, _, prefix, tag = _parts(name)
        named = sorted((_parts(key), value) for key, value in attributes.items())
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
            self._parts.append(f"</{_parts(name)[3]}>")
            return
        for event, handler in self._outer_handlers.items():
            setattr(self._parser, event, handler)
        self._done("".join(self._parts))

    def _instruction(self, target: str, data: str) -> None:
        self._parts.append(f"<?{target} {data}?>" if data else f"<?{target}?>")


def _parts(name: str) -> tuple[str, str, str, str]:
    """The namespace, the local part, the prefix, and the name as it was written."""
    match name.split(" "):
        case [namespace, local, prefix]:
            return namespace, local, prefix, f"{prefix}:{local}"
        case [namespace, local]:
            return namespace, local, "", local
        case _:
            return "", name, "", name
