"""Namespaces, their standard prefixes, and the IRIs that several packages give a meaning."""

from collections.abc import Mapping
from types import MappingProxyType

RIF = "http://www.w3.org/2007/rif#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XS = "http://www.w3.org/2001/XMLSchema#"
FUNC = "http://www.w3.org/2007/rif-builtin-function#"
PRED = "http://www.w3.org/2007/rif-builtin-predicate#"
SWRLB = "http://www.w3.org/2003/11/swrlb#"
SWAP = "http://www.w3.org/2000/10/swap/"  # N3's built-ins lie below this
DTLIT = SWAP + "log#dtlit"

RDF_TYPE = RDF + "type"
RDF_FIRST = RDF + "first"
RDF_REST = RDF + "rest"
RDF_NIL = RDF + "nil"
OWL_SAME_AS = OWL + "sameAs"
OWL_DIFFERENT_FROM = OWL + "differentFrom"
RIF_IRI = RIF + "iri"
RIF_LOCAL = RIF + "local"
RIF_TEXT = RIF + "text"  # the drafts' name for rdf:PlainLiteral
PLAIN_LITERAL = RDF + "PlainLiteral"
LANG_STRING = RDF + "langString"
XML_LITERAL = RDF + "XMLLiteral"
XS_STRING = XS + "string"

# These need no declaration. Where two name one namespace, output uses the first.
STANDARD_PREFIXES: Mapping[str, str] = MappingProxyType(
    {
        "rif": RIF,
        "rdf": RDF,
        "rdfs": RDFS,
        "owl": OWL,
        "xsd": XS,
        "xs": XS,
        "func": FUNC,
        "pred": PRED,
    }
)


def with_standard_prefixes(prefixes: Mapping[str, str]) -> dict[str, str]:
    """These prefixes, followed by the standard ones whose names they leave free."""
    return {**prefixes, **STANDARD_PREFIXES, **prefixes}
