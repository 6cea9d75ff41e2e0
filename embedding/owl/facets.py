"""Which facets each datatype has, and what they test (OWL 2 Structure, section 4).

Both the translation to rules and the prover's go by this table.
"""

import re
from decimal import Decimal

from rif.builtins import OutsideDomain, TooLarge
from rif.datatypes import (
    REGIONS,
    AnyURI,
    Base64Binary,
    Double,
    Duration,
    Float,
    HexBinary,
    LangString,
    Moment,
)
from rif.vocabulary import OWL, RDF, XS

# For each facet, how a value or its length compares with the limit, in the words of RIF-DTB.
BOUNDS = {
    XS + "minInclusive": "greater-than-or-equal",
    XS + "minExclusive": "greater-than",
    XS + "maxInclusive": "less-than-or-equal",
    XS + "maxExclusive": "less-than",
}
LENGTHS = {
    XS + "length": "equal",
    XS + "minLength": "greater-than-or-equal",
    XS + "maxLength": "less-than-or-equal",
}
PATTERN = XS + "pattern"
LANG_RANGE = RDF + "langRange"

_TEXTS = {str, LangString, AnyURI}


def in_facet_space(datatype: str, facet: str, limit: object) -> bool:
    """Whether the datatype has the facet with this value as its limit. No other pair has a meaning.

    Decimals, floats and doubles are disjoint, so none of them bounds another.
    """
    if datatype in (OWL + "real", OWL + "rational"):
        datatype = XS + "decimal"
    if not (families := {region.family for region in REGIONS if datatype in region.datatypes}):
        return False
    if facet in BOUNDS and isinstance(limit, int | Decimal):
        return families <= {int, Decimal}
    if facet in BOUNDS:
        return isinstance(limit, Double | Float | Moment | Duration) and families == {type(limit)}
    if facet in LENGTHS:
        is_length = isinstance(limit, int) and limit >= 0
        return is_length and families <= {*_TEXTS, HexBinary, Base64Binary}
    return facet in (PATTERN, LANG_RANGE) and isinstance(limit, str) and families <= _TEXTS


def xpath_pattern(pattern: str) -> str | None:
    """The XPath regular expression that matches what one of XML Schema does; None if it is invalid.

    XML Schema matches the whole string, has ^ and $ as plain characters and has no back-references.
    """
    from rif.builtins.regex import matches

    plain = re.sub(r"(\\.|\[\^)|[$^]", lambda found: found[1] or f"\\{found[0]}", pattern)
    try:
        matches("", plain, "")  # before brackets around it could balance a stray one
    except (OutsideDomain, TooLarge):
        return None
    return None if any(map(str.isdigit, re.findall(r"\\(.)", plain))) else f"^({plain})$"
