"""The reserved vocabulary of OWL 2 (Structural Specification, sections 2.4, 4 and 5)."""

from embedding.owl.model import Kind
from rif.datatypes import REGIONS
from rif.vocabulary import LANG_STRING, OWL, PLAIN_LITERAL, RDF, RDFS, XML_LITERAL, XS

SWRL = "http://www.w3.org/2003/11/swrl#"

LIST = RDF + "List"

THING = OWL + "Thing"
NOTHING = OWL + "Nothing"
LITERAL = RDFS + "Literal"
TOP_OBJECT_PROPERTY = OWL + "topObjectProperty"
BOTTOM_OBJECT_PROPERTY = OWL + "bottomObjectProperty"
TOP_DATA_PROPERTY = OWL + "topDataProperty"
BOTTOM_DATA_PROPERTY = OWL + "bottomDataProperty"

ONTOLOGY = OWL + "Ontology"
IMPORTS = OWL + "imports"
VERSION_IRI = OWL + "versionIRI"

RDFS_CLASS = RDFS + "Class"
RDF_PROPERTY = RDF + "Property"
RESTRICTION = OWL + "Restriction"
NAMED_INDIVIDUAL = OWL + "NamedIndividual"
DEPRECATED_CLASS = OWL + "DeprecatedClass"
DEPRECATED_PROPERTY = OWL + "DeprecatedProperty"

INTERSECTION_OF = OWL + "intersectionOf"
UNION_OF = OWL + "unionOf"
COMPLEMENT_OF = OWL + "complementOf"
ONE_OF = OWL + "oneOf"
DATATYPE_COMPLEMENT_OF = OWL + "datatypeComplementOf"
ON_DATATYPE = OWL + "onDatatype"
WITH_RESTRICTIONS = OWL + "withRestrictions"
ON_PROPERTY = OWL + "onProperty"
ON_PROPERTIES = OWL + "onProperties"
ON_CLASS = OWL + "onClass"
ON_DATA_RANGE = OWL + "onDataRange"
SOME_VALUES_FROM = OWL + "someValuesFrom"
ALL_VALUES_FROM = OWL + "allValuesFrom"
HAS_VALUE = OWL + "hasValue"
HAS_SELF = OWL + "hasSelf"

SUB_CLASS_OF = RDFS + "subClassOf"
EQUIVALENT_CLASS = OWL + "equivalentClass"
DISJOINT_WITH = OWL + "disjointWith"
DISJOINT_UNION_OF = OWL + "disjointUnionOf"
SUB_PROPERTY_OF = RDFS + "subPropertyOf"
PROPERTY_CHAIN_AXIOM = OWL + "propertyChainAxiom"
EQUIVALENT_PROPERTY = OWL + "equivalentProperty"
PROPERTY_DISJOINT_WITH = OWL + "propertyDisjointWith"
INVERSE_OF = OWL + "inverseOf"
DOMAIN = RDFS + "domain"
RANGE = RDFS + "range"
HAS_KEY = OWL + "hasKey"

ALL_DIFFERENT = OWL + "AllDifferent"
ALL_DISJOINT_CLASSES = OWL + "AllDisjointClasses"
ALL_DISJOINT_PROPERTIES = OWL + "AllDisjointProperties"
MEMBERS = OWL + "members"
DISTINCT_MEMBERS = OWL + "distinctMembers"
NEGATIVE_PROPERTY_ASSERTION = OWL + "NegativePropertyAssertion"
SOURCE_INDIVIDUAL = OWL + "sourceIndividual"
ASSERTION_PROPERTY = OWL + "assertionProperty"
TARGET_INDIVIDUAL = OWL + "targetIndividual"
TARGET_VALUE = OWL + "targetValue"

AXIOM = OWL + "Axiom"
ANNOTATION = OWL + "Annotation"
ANNOTATED_SOURCE = OWL + "annotatedSource"
ANNOTATED_PROPERTY = OWL + "annotatedProperty"
ANNOTATED_TARGET = OWL + "annotatedTarget"

ANNOTATION_PROPERTIES = frozenset(
    {
        RDFS + "label",
        RDFS + "comment",
        RDFS + "seeAlso",
        RDFS + "isDefinedBy",
        OWL + "deprecated",
        OWL + "versionInfo",
        OWL + "priorVersion",
        OWL + "backwardCompatibleWith",
        OWL + "incompatibleWith",
    }
)
FACETS = frozenset(
    {
        *(XS + end + how for end in ("min", "max") for how in ("Inclusive", "Exclusive", "Length")),
        XS + "length",
        XS + "pattern",
        XS + "totalDigits",
        XS + "fractionDigits",
        RDF + "langRange",
    }
)
DECIMALS = frozenset(d for r in REGIONS if XS + "decimal" in r.datatypes for d in r.datatypes)

_DATATYPES = (LITERAL, PLAIN_LITERAL, XML_LITERAL, LANG_STRING, RDF + "HTML", RDF + "JSON")
_BUILT_IN = {
    THING: Kind.CLASS,
    NOTHING: Kind.CLASS,
    TOP_OBJECT_PROPERTY: Kind.OBJECT_PROPERTY,
    BOTTOM_OBJECT_PROPERTY: Kind.OBJECT_PROPERTY,
    TOP_DATA_PROPERTY: Kind.DATA_PROPERTY,
    BOTTOM_DATA_PROPERTY: Kind.DATA_PROPERTY,
    **dict.fromkeys((*_DATATYPES, OWL + "real", OWL + "rational"), Kind.DATATYPE),
    **dict.fromkeys(ANNOTATION_PROPERTIES, Kind.ANNOTATION_PROPERTY),
}


def is_reserved(iri: str) -> bool:
    """Whether the IRI is in the namespace of RDF, RDFS, OWL or XML Schema."""
    return iri.startswith((RDF, RDFS, OWL, XS))


def built_in_kind(iri: str) -> Kind | None:
    """The kind of a built-in entity, or None if the IRI is none.

    Every name of XML Schema but a facet counts as a datatype, known to a reasoner or not.
    """
    return Kind.DATATYPE if iri.startswith(XS) and iri not in FACETS else _BUILT_IN.get(iri)
