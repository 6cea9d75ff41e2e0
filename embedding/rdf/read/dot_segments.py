"""Relative IRIs in Turtle and TriG that pyoxigraph does not resolve as RFC 3986, 5.2, says.

It keeps the dot segments of a base and those of a reference with a host, and drops the root of a
base that has no host. Such a document is read again, with its IRIs resolved beforehand.
"""

import re
from collections.abc import Iterable, Iterator

from rif.input.iri import resolve
from rif.input.lexing import ESCAPE, SPACE, TERMS, escaped_character
from rif.input.source import Source

_OVERLAP = 1 << 12  # bytes
_DOT_SEGMENT = rb"\.(?<=[/<.:]\.)[/>?#]"
_ESCAPED_DOT = rb"\\(?:u|U0000)002[EeFf]"
_PLAIN_BASE = r"[A-Za-z][\w+.-]*+://(?:[^<>\\/]++|/(?!\.\.?/))*+>"
_AT_RISK = rf"(?i:base){SPACE}<(?!{_PLAIN_BASE})|<(?://|/?\\)"
_TOKEN = rf"(?xs) \#[^\r\n]*+ | (?:{TERMS}) (?:(?<=[\"'])@[\w-]++)? | (?P<word> @?[A-Za-z]++ )"


class DotSegments:
    """Notes whether a document has a dot segment while it is parsed, and resolves it if it must."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._is_seen = _has_dots(f"{source.base}>".encode())

    def watch(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """The chunks, unchanged."""
        tail = b""
        for chunk in chunks:
            self._is_seen = self._is_seen or _has_dots(tail + chunk[:10]) or _has_dots(chunk)
            tail = chunk[-10:]
            yield chunk

    def resolved(self) -> Source | None:
        """The valid document with only absolute IRIs, or None if the parser has it right."""
        source = self._source
        if not (self._is_seen and self._is_at_risk()):
            return None
        base, is_base = source.base, False

        def rewritten(token: re.Match[str]) -> str:
            nonlocal base, is_base
            if token["word"]:
                is_base = token["word"].lower() in ("base", "@base")
            if not token["IRI"]:
                return token[0]
            reference = re.sub(ESCAPE, lambda e: escaped_character(e[1]) or "", token[0][1:-1])
            iri = resolve(base, reference)
            base, is_base = iri if is_base else base, False
            return f"<{iri}>"

        text = re.sub(_TOKEN, rewritten, source.verbatim())
        return Source.from_text(text, source.name, source.base)

    def _is_at_risk(self) -> bool:
        if not re.match(_PLAIN_BASE, f"{self._source.base}>"):
            return True
        tail = b""
        for chunk in self._source.chunks():
            if re.search(_AT_RISK.encode(), tail + chunk):
                return True
            tail = chunk[-_OVERLAP:]
        return False


def _has_dots(data: bytes) -> bool:
    return bool(re.search(_DOT_SEGMENT, data) or (b"\\" in data and re.search(_ESCAPED_DOT, data)))
