"""Rule documents on their own: the functions that `rif` exports."""

import os
import re
from pathlib import Path
from typing import Literal

from rif import syntax
from rif.checks import check_documents
from rif.errors import Fault, InputError
from rif.input import iri
from rif.input.source import Source
from rif.model import Document, Formula, Node

_NOT_IN_PATHS = re.compile(r"[\n(\[<=#{]|\s\.\s*$|^\s*$")
_EXTENSION = re.compile(r"[^\n:#]*(:[\\/][^\n:#]*)?\.[A-Za-z]\w*")


def source_of(given: str | os.PathLike[str], name: str, base: str | None = None) -> Source:
    """A string is the text itself, unless it names a file or could only be meant to."""
    if isinstance(given, str) and _NOT_IN_PATHS.search(given) and not _is_file(given):
        return Source.from_text(given, name, base)
    return Source.from_path(given)


def _is_file(text: str) -> bool:
    try:
        return _EXTENSION.fullmatch(text) is not None or Path(text).is_file()
    except (OSError, ValueError):
        return False


def parse(source: str | os.PathLike[str], *, base: str | None = None) -> Document:
    """Read a RIF-BLD document in either syntax, from a path or from its text.

    Imports are not followed. Raises `InputError` with every fault if it is not well-formed.
    """
    found = source_of(source, "<text>")
    if base:
        if cause := iri.defect(base):
            raise InputError(Fault("invalid-base", f"the base {base!r} is not an IRI: {cause}"))
        found.base = str(base)
    document = syntax.read_document(found)
    check_documents([document])
    return document


def serialize(tree: Document | Formula, to: Literal["ps", "xml"] = "ps") -> str:
    """Write a document or a condition in the presentation syntax or in XML, losing nothing."""
    if not isinstance(tree, Node):
        raise TypeError(f"expected a tree of rif.model, not {type(tree).__name__}")
    return syntax.write(tree, to)
