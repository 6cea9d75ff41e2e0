"""The reserved vocabulary, grouped by the part that it plays in the mapping."""

from embedding.owl import vocabulary as v
from embedding.owl.model import Kind, Trait
from rif.vocabulary import OWL, RDF_FIRST, RDF_REST, RDFS

DECLARATIONS = {  # Tables 6, 7, 12 and 14
    OWL + "Class": Kind.CLASS,
    v.RESTRICTION: Kind.CLASS,
    RDFS + "Datatype": Kind.DATATYPE,
    OWL + "DataRange": Kind.DATATYPE,
    OWL + "ObjectProperty": Kind.OBJECT_PROPERTY,
    OWL + "DatatypeProperty": Kind.DATA_PROPERTY,
    OWL + "AnnotationProperty": Kind.ANNOTATION_PROPERTY,
    OWL + "OntologyProperty": Kind.ANNOTATION_PROPERTY,
}
CLASS_KINDS = frozenset({Kind.CLASS, Kind.DATATYPE})
PROPERTY_KINDS = frozenset(Kind) - CLASS_KINDS
CLASS_TYPES = {v.RDFS_CLASS, *(t for t, kind in DECLARATIONS.items() if kind in CLASS_KINDS)}
PROPERTY_TYPES = {v.RDF_PROPERTY, *DECLARATIONS} - CLASS_TYPES
TRAITS = {f"{OWL}{trait.value}Property": trait for trait in Trait}

# Whether each is a lower bound, and whether an upper one.
UNQUALIFIED = {
    OWL + "minCardinality": (True, False),
    OWL + "maxCardinality": (False, True),
    OWL + "cardinality": (True, True),
}
QUALIFIED = {
    OWL + "minQualifiedCardinality": (True, False),
    OWL + "maxQualifiedCardinality": (False, True),
    OWL + "qualifiedCardinality": (True, True),
}
CARDINALITIES = UNQUALIFIED | QUALIFIED
RESTRICTIONS = {v.SOME_VALUES_FROM, v.ALL_VALUES_FROM, v.HAS_VALUE, v.HAS_SELF, *CARDINALITIES}

# An expression is one constructor, with the modifiers that this needs.
CONSTRUCTORS = RESTRICTIONS | {
    v.INTERSECTION_OF,
    v.UNION_OF,
    v.COMPLEMENT_OF,
    v.ONE_OF,
    v.DATATYPE_COMPLEMENT_OF,
    v.WITH_RESTRICTIONS,
}
MODIFIERS = {v.ON_PROPERTY, v.ON_PROPERTIES, v.ON_CLASS, v.ON_DATA_RANGE, v.ON_DATATYPE}
EXPRESSION_PARTS = CONSTRUCTORS | MODIFIERS

GROUP_TYPES = {v.ALL_DIFFERENT, v.ALL_DISJOINT_CLASSES, v.ALL_DISJOINT_PROPERTIES}
DENIAL_PARTS = {v.SOURCE_INDIVIDUAL, v.ASSERTION_PROPERTY, v.TARGET_INDIVIDUAL, v.TARGET_VALUE}
REIFICATION_PARTS = (v.ANNOTATED_SOURCE, v.ANNOTATED_PROPERTY, v.ANNOTATED_TARGET)

# A blank node with one of these properties or types is syntax, and no individual.
STRUCTURE_PARTS = EXPRESSION_PARTS | v.FACETS | {RDF_FIRST, RDF_REST, v.INVERSE_OF}
STRUCTURE_TYPES = CLASS_TYPES | PROPERTY_TYPES | {v.LIST}
AXIOM_PARTS = {v.MEMBERS, v.DISTINCT_MEMBERS, *DENIAL_PARTS, *REIFICATION_PARTS}
AXIOM_TYPES = {v.NEGATIVE_PROPERTY_ASSERTION, v.AXIOM, v.ANNOTATION, *GROUP_TYPES}

SWRL_LISTS = {v.SWRL + "body", v.SWRL + "head", v.SWRL + "arguments"}
OWL_LISTS = {
    v.INTERSECTION_OF,
    v.UNION_OF,
    v.ONE_OF,
    v.WITH_RESTRICTIONS,
    v.ON_PROPERTIES,
    v.DISJOINT_UNION_OF,
    v.PROPERTY_CHAIN_AXIOM,
    v.HAS_KEY,
    v.MEMBERS,
    v.DISTINCT_MEMBERS,
}

# A triple is schema if it has one of these properties, or one of these types or a blank one.
SCHEMA_PROPERTIES = {
    *STRUCTURE_PARTS,
    *AXIOM_PARTS,
    *OWL_LISTS,
    *SWRL_LISTS,
    v.SUB_CLASS_OF,
    v.EQUIVALENT_CLASS,
    v.DISJOINT_WITH,
    v.SUB_PROPERTY_OF,
    v.EQUIVALENT_PROPERTY,
    v.PROPERTY_DISJOINT_WITH,
    v.DOMAIN,
    v.RANGE,
    v.IMPORTS,
    v.VERSION_IRI,
}
SCHEMA_TYPES = {
    *STRUCTURE_TYPES,
    *AXIOM_TYPES,
    *TRAITS,
    v.ONTOLOGY,
    v.DEPRECATED_CLASS,
    v.DEPRECATED_PROPERTY,
}
