"""IRI references: resolution (RFC 3986, section 5) and well-formedness (RFC 3987)."""

import re
from functools import cache

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.\-]*:")
_PLAIN = re.compile(r"[a-z]++:[-\w./:]*+#?[-\w./:]*+", re.ASCII)
_PARTS = re.compile(r"(//[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?", re.DOTALL)


def is_absolute(reference: str) -> bool:
    """Whether the reference has a scheme. It may have a fragment."""
    return _SCHEME.match(reference) is not None


def resolve(base: str, reference: str) -> str:
    """The IRI that the reference names, for a base of any scheme.

    An absolute reference is returned as it is, since IRIs are compared by their characters.
    """
    if is_absolute(reference):
        return reference
    scheme = found.group() if (found := _SCHEME.match(base)) else ""
    base_authority, base_path, base_query, _ = _split(base[len(scheme) :])
    authority, path, query, fragment = _split(reference)
    if authority:
        return scheme + authority + _without_dots(path) + query + fragment
    if not path:
        return scheme + base_authority + base_path + (query or base_query) + fragment
    if not path.startswith("/"):
        folder = base_path[: base_path.rfind("/") + 1]
        path = (folder or ("/" if base_authority else "")) + path
    return scheme + base_authority + _without_dots(path) + query + fragment


def defect(iri: str) -> str | None:
    """Why the text is no absolute IRI, or None if it is one."""
    if _PLAIN.fullmatch(iri):
        return None
    scheme = _SCHEME.match(iri)
    if scheme is None:
        return "it has no scheme"
    if found := _forbidden().search(iri):
        character = found.group()
        if character == "%":
            return "'%' is not followed by two hexadecimal digits"
        return "it holds a space" if character == " " else f"it holds {character!r}"
    _, path, query, fragment = _split(iri[scheme.end() :])
    if "#" in fragment[1:]:
        return "it holds a second '#'"
    if any(bracket in path + query + fragment for bracket in "[]"):
        return "it holds a square bracket outside its host"
    return None


@cache
def _forbidden() -> re.Pattern[str]:
    return re.compile(
        r'[\x00-\x20<>"{}|\\^`\x7f-\x9f\ud800-\udfff\ufffe\uffff]|%(?![0-9A-Fa-f]{2})'
    )


def _split(reference: str) -> tuple[str, ...]:
    """Authority, path, query and fragment, each with its delimiter, so that absent is not empty."""
    parts = _PARTS.fullmatch(reference)
    assert parts, "every text matches"
    return parts.groups("")


def _without_dots(path: str) -> str:
    """RFC 3986, section 5.2.4."""
    segments = path.split("/")
    start = 0
    while start < len(segments) and segments[start] in (".", ".."):
        start += 1
    kept = segments[start : start + 1]
    rest = segments[start + 1 :]
    for segment in rest:
        if segment == "..":
            del kept[-1:]
        elif segment != ".":
            kept.append("/" + segment)
    if rest and rest[-1] in (".", ".."):
        kept.append("/")
    return "".join(kept)
