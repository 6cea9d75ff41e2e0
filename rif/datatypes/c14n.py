"""The canonical form of XML content: Exclusive XML Canonicalization 1.0, with comments."""

from rif.datatypes.strings import is_string

_SEPARATOR = "\x01"  # cannot occur in XML
_TEXT_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#xD;"})
_ATTRIBUTE_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", '"': "&quot;", "\t": "&#x9;", "\n": "&#xA;", "\r": "&#xD;"}
)


def canonical_xml(content: str) -> str | None:
    """None unless the content is well-formed and declares every prefix that it uses."""
    from xml.parsers import expat

    if not is_string(content):
        return None
    writer = _Writer()
    parser = expat.ParserCreate(namespace_separator=_SEPARATOR)
    parser.namespace_prefixes = True
    parser.StartElementHandler = writer.start
    parser.EndElementHandler = writer.end
    parser.CharacterDataHandler = writer.text
    parser.CommentHandler = writer.comment
    parser.ProcessingInstructionHandler = writer.instruction
    try:
        # A DOCTYPE is ill-formed inside an element, so no entity can be declared or loaded.
        parser.Parse(f"<w>{content}</w>", True)
    except expat.ExpatError:
        return None
    return "".join(writer.parts[1:-1])


def _split(name: str) -> tuple[str, str, str]:
    """The namespace, local name and prefix of a name as expat reports it."""
    parts = name.split(_SEPARATOR)
    if len(parts) == 1:
        return "", name, ""
    return parts[0], parts[1], parts[2] if len(parts) == 3 else ""


def _qualified(local: str, prefix: str) -> str:
    return f"{prefix}:{local}" if prefix else local


class _Writer:
    """Adds one part for each event of the parser."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        # For each open element, the namespace that the output so far binds to each prefix.
        self._scopes: list[dict[str, str]] = [{"": ""}]

    def start(self, name: str, attributes: dict[str, str]) -> None:
        namespace, local, prefix = _split(name)
        ordered = sorted((*_split(key), value) for key, value in attributes.items())
        used = {prefix: namespace} | {p: uri for uri, _, p, _ in ordered if p}
        scope = self._scopes[-1]
        new = {p: uri for p, uri in sorted(used.items()) if p != "xml" and scope.get(p) != uri}
        self._scopes.append(scope | new if new else scope)
        pairs = [(f"xmlns:{p}" if p else "xmlns", uri) for p, uri in new.items()]
        pairs += [(_qualified(key, p), value) for _, key, p, value in ordered]
        written = "".join(f' {key}="{value.translate(_ATTRIBUTE_ESCAPES)}"' for key, value in pairs)
        self.parts.append(f"<{_qualified(local, prefix)}{written}>")

    def end(self, name: str) -> None:
        _, local, prefix = _split(name)
        self._scopes.pop()
        self.parts.append(f"</{_qualified(local, prefix)}>")

    def text(self, data: str) -> None:
        self.parts.append(data.translate(_TEXT_ESCAPES))

    def comment(self, data: str) -> None:
        self.parts.append(f"<!--{data}-->")

    def instruction(self, target: str, data: str) -> None:
        self.parts.append(f"<?{target} {data}?>" if data else f"<?{target}?>")
