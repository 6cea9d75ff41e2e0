"""XML's names, as the reader and the writer of RDF/XML both need them."""

import re
from functools import cache
from xml.parsers import expat

from rif.vocabulary import RDF

# coreSyntaxTerms and oldTerms (RDF 1.1 XML Syntax, 7.2.2 and 7.2.4)
SYNTAX_NAMES = frozenset(
    RDF + name
    for names in (
        ("RDF", "ID", "about", "parseType", "resource", "nodeID", "datatype"),
        ("aboutEach", "aboutEachPrefix", "bagID"),
    )
    for name in names
)

_ASCII_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")


def is_name(text: str) -> bool:
    """Whether the text is an NCName in every edition of XML 1.0."""
    return bool(_ASCII_NAME.fullmatch(text) or (text and name_suffix(text) == text))


def name_suffix(text: str) -> str:
    """The longest such name that ends the text, or nothing."""
    start = len(text)
    while start and _is_tag(f"_{text[start - 1]}"):
        start -= 1
    while start < len(text) and not _is_tag(text[start]):
        start += 1
    return text[start:]


@cache
def _is_tag(name: str) -> bool:
    """Expat has the long character tables of the fourth edition, which allows the fewest names."""
    try:
        expat.ParserCreate(namespace_separator=" ").Parse(f"<{name}/>", True)
    except (expat.ExpatError, UnicodeError):
        return False
    return not name[-1].isspace()
