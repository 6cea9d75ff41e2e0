"""XML, read so that a document can neither reach outside itself nor expand without bound."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING
from xml.parsers import expat

from rif.errors import Fault, InputError, Position
from rif.input.encoding import hint_for_character
from rif.input.guarded_expat import Refusal, guarded_parser
from rif.input.source import Source

if TYPE_CHECKING:
    from lxml.etree import _Element

_LAST_EXACT_LINE = 65534  # libxml2 keeps an element's line in 16 bits

# In a standalone document every undeclared entity is an error. In one with an external DTD,
# parsers that do not load the DTD drop such a reference from an attribute without a word.
_DECLARATION = b'<?xml version="1.0" standalone="yes"?>'

_CLOSE_TAGS = "close every element, innermost first; if the file is cut off, get it again"
_HINTS = {
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: (
        "declare the entity in the DOCTYPE, or write the character; an external DTD is not loaded"
    ),
    expat.errors.XML_ERROR_UNBOUND_PREFIX: "declare the prefix with an xmlns attribute",
    expat.errors.XML_ERROR_INVALID_TOKEN: (
        "write & as &amp; and < as &lt;, and put attribute values in straight quotes"
    ),
    expat.errors.XML_ERROR_TAG_MISMATCH: _CLOSE_TAGS,
    expat.errors.XML_ERROR_NO_ELEMENTS: _CLOSE_TAGS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN: _CLOSE_TAGS,
    expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT: "keep one root element to a file",
}


class XmlStream:
    """One pass over a source. Set handlers on `parser`, then call `run`."""

    def __init__(self, source: Source) -> None:
        self.parser = guarded_parser()
        self._source = source
        self._first_line_shift = 0

    def position(self) -> Position:
        """Where the event being handled begins."""
        line, column = self.parser.CurrentLineNumber, self.parser.CurrentColumnNumber + 1
        shift = self._first_line_shift if line == 1 else 0
        return Position(self._source, line, max(1, column - shift))

    def chunks(self) -> Iterator[bytes]:
        """The document under our own XML declaration, with every line where it was."""
        chunks = self._source.chunks()
        first = next(chunks, b"")
        declared = re.match(rb"\s*<\?xml\s[^<>]*\?>", first)
        old = declared[0] if declared else b""
        blanked = re.sub(rb"[^\r\n]", b" ", old)
        self._first_line_shift = len(_DECLARATION)
        yield _DECLARATION + blanked + first[len(old) :]
        yield from chunks

    def run(self) -> None:
        """Parse the whole document. Raises InputError if it is ill-formed or refused."""
        try:
            for chunk in self.chunks():
                self.parser.Parse(chunk)
            self.parser.Parse(b"", True)
        except Refusal as refusal:
            code, message, hint = refusal.args
            raise InputError(Fault(code, message, self.position(), hint)) from None
        except expat.ExpatError as error:
            raise InputError(self._fault(expat.errors.messages[error.code])) from None

    def _fault(self, cause: str) -> Fault:
        at = self.position()
        if "amplification" in cause:
            message = "entities expand to over 100 times the size of the document"
            return Fault("entity-expansion", message, at, "write their text in place")
        if "external entity" in cause:
            message = "an external entity is never loaded"
            return Fault("external-entity", message, at, "write its text in place")
        character = self._source.line(at.line)[at.column - 1 : at.column].strip("\t")
        hint = hint_for_character(character) or _HINTS.get(cause)
        cause = cause.replace("not well-formed (invalid token)", "unexpected character")
        cause = cause.replace("no element found", "the document ends early")
        return Fault("xml-syntax", f"ill-formed XML: {cause}", at, hint)


def parse_xml(source: Source) -> "_Element":
    """The root element, with entities expanded, and without comments or processing instructions.

    An element's `sourceline` is the line on which its start tag begins.
    """
    stream = XmlStream(source)
    lines: list[int] = []
    stream.parser.StartElementHandler = lambda *_: lines.append(stream.parser.CurrentLineNumber)
    stream.run()
    root = build_tree(source)
    for element, line in zip(root.iter("*"), lines, strict=False):
        if line <= _LAST_EXACT_LINE:
            element.sourceline = line  # type: ignore[misc]
    return root


def build_tree(source: Source) -> "_Element":
    """The root element, without exact lines, of a source that an `XmlStream` has checked."""
    from lxml import etree

    parser = etree.XMLParser(
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        huge_tree=True,
        remove_comments=True,
        remove_pis=True,
    )
    data = b"".join(XmlStream(source).chunks()).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    try:
        return etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise InputError(_tree_fault(error.msg, Position(source, *error.position))) from None


def _tree_fault(cause: str, at: Position) -> Fault:
    """What libxml2 refuses in a document that expat accepts."""
    if "depth" in cause.lower():
        return Fault("too-deep", "the XML is nested too deeply", at, "flatten the nesting")
    if "amplification" in cause:
        message = "entities expand to many times the size of the document"
        return Fault("entity-expansion", message, at, "write their text in place")
    return Fault("xml-syntax", f"ill-formed XML: {cause.partition(', line ')[0]}", at)
