"""HTTP, for imports and SERVICE. Nothing imports this unless the user has allowed the network."""

import re
from contextlib import suppress
from http.client import HTTPException, HTTPResponse
from time import monotonic
from typing import NamedTuple
from urllib.parse import quote, urlencode, urlsplit
from urllib.request import (
    HTTPHandler,
    HTTPSHandler,
    OpenerDirector,
    ProxyHandler,
    Request,
    UnknownHandler,
)

from rif.errors import Fault, InputError, warn
from rif.input.encoding import codec_for
from rif.input.iri import resolve
from rif.input.source import Source

MAX_BYTES = 1 << 30
TIMEOUT = 30  # seconds of silence
MAX_SECONDS = 600  # for one download
MAX_REDIRECTS = 10

_ACCEPTED = {
    "graph": "text/turtle, application/n-triples, application/rdf+xml, application/ld+json;q=0.8, "
    "application/owl+xml;q=0.5, text/owl-functional;q=0.5",
    "rules": "application/rif+xml, text/plain;q=0.8",
    "context": "application/ld+json, application/json;q=0.8",
}
_ALTERNATE = r"""<([^<>]*)>(?=[^<]*rel="?alternate)(?=[^<]*type="?application/ld\+json)"""
_RESULTS = "application/sparql-results+json"
_HANDLERS = (ProxyHandler, HTTPHandler, HTTPSHandler, UnknownHandler)  # none for files or FTP
_REDIRECTS = (301, 302, 303, 307, 308)
_SEE_OTHER = 303
_NOT_IN_IRIS = r'[\x00-\x20<>"{}|\\^`\x7f-\x9f\udc80-\udcff]'


class _Reply(NamedTuple):
    """`location` is the IRI that answered, with its characters as they were asked for."""

    location: str
    data: bytes
    response: HTTPResponse  # closed


def fetch(location: str, kind: str) -> Source:
    """Download a document. `kind` is a key of `_ACCEPTED`."""
    accept = f"{_ACCEPTED[kind]}, */*;q=0.1"
    try:
        reply = _get(location, accept)
        if kind == "context" and (other := _alternate(reply)):
            reply = _get(other, accept)
    except ValueError as error:
        hint = f'download it, and say where it is with `map={{"{location}": FILE}}`'
        message = f"<{location}> could not be fetched: {error}"
        raise InputError(Fault("missing-import", message, hint=hint)) from None
    return _source(reply, location)


def send_query(endpoint: str, query: str) -> str:
    """POST a SPARQL query, and return the text of the results. Raises ValueError with the cause.

    The query goes again to wherever a redirect leads. "See Other" may lead to the results instead.
    """
    form, location = urlencode({"query": query}).encode(), endpoint
    for _ in range(MAX_REDIRECTS + 1):
        reply = _exchange(location, _RESULTS, form)
        if not (location := _redirect(reply)):
            return _text(reply)
        if reply.response.status == _SEE_OTHER:
            with suppress(ValueError):
                if re.match(r'(?s)\s*\{.*"bindings"', text := _text(_get(location, _RESULTS))):
                    return text
    raise _too_many_redirects()


def _get(location: str, accept: str) -> _Reply:
    for _ in range(MAX_REDIRECTS + 1):
        reply = _exchange(location, accept, None)
        if not (location := _redirect(reply)):
            return reply
    raise _too_many_redirects()


def _too_many_redirects() -> ValueError:
    return ValueError(f"it redirects more than the limit of {MAX_REDIRECTS} times")


def _exchange(location: str, accept: str, body: bytes | None) -> _Reply:
    """One request, whose reply is a success or a redirect."""
    opener = OpenerDirector()
    for handler in _HANDLERS:
        opener.add_handler(handler())
    location = re.sub(_NOT_IN_IRIS, lambda found: _escaped(found[0]), location.partition("#")[0])
    try:
        request = Request(_as_uri(location), body, {"Accept": accept})
        with opener.open(request, timeout=TIMEOUT) as response:
            if response.status in _REDIRECTS and response.headers["Location"]:
                return _Reply(location, b"", response)
            if response.status // 100 != 2:
                raise ValueError(f"the server says {response.status} {response.reason}")
            return _Reply(location, _body(response), response)
    except (OSError, HTTPException) as error:
        raise ValueError(getattr(error, "reason", error)) from None


def _as_uri(location: str) -> str:
    """RFC 3987, 3.1."""
    if not (host := urlsplit(location).netloc).isascii():
        name, colon, port = host.partition(":")
        location = location.replace(host, name.encode("idna").decode() + colon + port, 1)
    return _escaped(location)


def _escaped(text: str) -> str:
    return quote(text, safe="%/:?=&@+,;$!*'()[]~", errors="surrogateescape")


def _redirect(reply: _Reply) -> str:
    """Where the reply leads, if anywhere."""
    if reply.response.status not in _REDIRECTS:
        return ""
    return _linked(reply, reply.response.headers["Location"].strip())


def _linked(reply: _Reply, reference: str) -> str:
    """The IRI for a reference in a header, which can hold only the escapes of an IRI's letters.

    Those of the IRI that was asked for become letters again, so that it stays the same IRI.
    """
    reference = reference.encode("latin-1").decode(errors="surrogateescape")
    for letter in set(re.findall(r"[^\x00-\x7f]", reply.location)):
        reference = re.sub(f"(?i){_escaped(letter)}", letter, reference)
    return resolve(reply.location, reference)


def _alternate(reply: _Reply) -> str | None:
    """Where a page says that its JSON-LD is (JSON-LD 1.1, section 6.2), as schema.org's does."""
    link = re.search(_ALTERNATE, ", ".join(reply.response.headers.get_all("Link", [])))
    is_json = reply.response.headers.get_content_type().endswith("json")
    return _linked(reply, link[1]) if link and not is_json else None


def _source(reply: _Reply, name: str) -> Source:
    charset, codec = reply.response.headers.get_content_charset(), None
    if charset and charset != "binary" and not (codec := codec_for(charset)):
        message = f"<{name}> is sent in the unknown charset {charset!r}, which is ignored"
        warn(Fault("encoding", message, hint="check its text beyond ASCII"))
    return Source.from_bytes(reply.data, name, base=reply.location, encoding=codec)


def _text(reply: _Reply) -> str:
    try:
        return _source(reply, reply.location).verbatim()
    except InputError as error:
        raise ValueError(f"its reply cannot be read: {error.faults[0].message}") from None


def _body(response: HTTPResponse) -> bytes:
    data, deadline = bytearray(), monotonic() + MAX_SECONDS
    while len(data) + (response.length or 0) <= MAX_BYTES:
        if not (piece := response.read1(1 << 20)):
            if response.length:
                raise ValueError("the download was cut off")
            return bytes(data)
        if monotonic() > deadline:
            raise ValueError(f"it takes longer than the limit of {MAX_SECONDS} s")
        data += piece
    raise ValueError(f"it is larger than the limit of {MAX_BYTES >> 30} GiB")
