"""HTTP, for imports and SERVICE. Nothing imports this unless the user has allowed the network."""

import re
from collections.abc import Mapping
from http.client import HTTPException, HTTPResponse
from time import monotonic
from urllib.parse import quote, urlencode, urljoin
from urllib.request import (
    HTTPDefaultErrorHandler,
    HTTPErrorProcessor,
    HTTPHandler,
    HTTPRedirectHandler,
    HTTPSHandler,
    OpenerDirector,
    ProxyHandler,
    Request,
    UnknownHandler,
)

from rif.errors import Fault, InputError
from rif.input.source import Source

MAX_BYTES = 1 << 30
TIMEOUT = 30  # seconds of silence
MAX_SECONDS = 600  # for one download

_ACCEPTED = {
    "graph": "text/turtle, application/n-triples, application/rdf+xml, application/ld+json;q=0.8, "
    "application/owl+xml;q=0.5, text/owl-functional;q=0.5",
    "rules": "application/rif+xml, text/plain;q=0.8",
    "context": "application/ld+json, application/json;q=0.8",
}
_ALTERNATE = r"""<([^<>]*)>(?=[^<]*rel="?alternate)(?=[^<]*type="?application/ld\+json)"""
_HANDLERS = (  # none for files or FTP, so that no redirect can lead there
    ProxyHandler,
    HTTPHandler,
    HTTPSHandler,
    HTTPRedirectHandler,
    HTTPErrorProcessor,
    HTTPDefaultErrorHandler,
    UnknownHandler,
)


def fetch(location: str, kind: str) -> Source:
    """Download a document. `kind` is a key of `_ACCEPTED`."""
    accept = f"{_ACCEPTED[kind]}, */*;q=0.1"
    try:
        data, response = _exchange(location, accept, None)
        if kind == "context" and (other := _alternate(response)):
            data, response = _exchange(other, accept, None)
    except ValueError as error:
        hint = f'download it, and say where it is with `map={{"{location}": FILE}}`'
        message = f"<{location}> could not be fetched: {error}"
        raise InputError(Fault("missing-import", message, hint=hint)) from None
    return Source.from_bytes(data, location, base=response.url)


def post(location: str, form: Mapping[str, str], accept: str) -> bytes:
    """Send a form by POST, and return the response. Raises ValueError with the cause."""
    return _exchange(location, accept, urlencode(form).encode())[0]


def _exchange(location: str, accept: str, body: bytes | None) -> tuple[bytes, HTTPResponse]:
    """The reply, and the closed response with its URL and headers."""
    opener = OpenerDirector()
    for handler in _HANDLERS:
        opener.add_handler(handler())
    url = quote(location.partition("#")[0], safe="%/:?=&@+,;$!*'()[]~")
    try:
        with opener.open(Request(url, body, {"Accept": accept}), timeout=TIMEOUT) as response:
            return _body(response), response
    except (OSError, HTTPException) as error:
        raise ValueError(getattr(error, "reason", error)) from None


def _alternate(response: HTTPResponse) -> str | None:
    """Where a page says that its JSON-LD is (JSON-LD 1.1, section 6.2), as schema.org's does."""
    link = re.search(_ALTERNATE, ", ".join(response.headers.get_all("Link", [])))
    is_json = response.headers.get_content_type().endswith("json")
    return urljoin(response.url, link[1]) if link and not is_json else None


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
