"""The constructs of OWL 2, each with its arguments and the triples that it maps to.

They follow table 1 of OWL 2 Mapping to RDF Graphs. The DL-safe rules of Glimm and others, "A Syntax
for Rules in OWL 2", map to SWRL's RDF syntax. The readers of OWL's syntaxes and the writer of
axioms all go by this table.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

from embedding.owl.vocabulary import SWRL
from embedding.rdf.builder import Node, Said, Triple, TripleBuilder
from embedding.rdf.table import RdfLiteral
from rif.vocabulary import OWL, OWL_DIFFERENT_FROM, OWL_SAME_AS, RDF_TYPE, RDFS, XS


class Inverse(NamedTuple):
    """The inverse of a property. Its node is made late, since an assertion swaps its ends."""

    property: Node


class Construct(NamedTuple):
    """A construct's kind, its arguments, and the function that adds its triples.

    `slots` are keys of `SLOTS`. One may end in ?, * or +, and is then given as a list. `build`
    takes the `TripleBuilder` and the arguments. For an axiom it gives the main triples, or the node
    that stands for the axiom.
    """

    kind: str
    slots: tuple[str, ...]
    build: Callable[..., Any]


# What each slot takes, and how a message names that. An IRI of the functional syntax has no kind
# of its own; in XML, and in a declaration, its kind is the name of the entity.
SLOTS = {
    "iri": ("an IRI", {"IRI"}),
    "class": ("a class expression", {"IRI", "Class", "class"}),
    "named": ("a named class", {"IRI", "Class"}),
    "object": ("an object property", {"IRI", "ObjectProperty", "inverse"}),
    "direct": ("a named object property", {"IRI", "ObjectProperty"}),
    "sub": ("an object property or a chain", {"IRI", "ObjectProperty", "inverse", "chain"}),
    "data": ("a data property", {"IRI", "DataProperty"}),
    "key": ("a property", {"IRI", "ObjectProperty", "inverse", "DataProperty"}),
    "note": ("an annotation property", {"IRI", "AnnotationProperty"}),
    "range": ("a data range", {"IRI", "Datatype", "range"}),
    "datatype": ("a datatype", {"IRI", "Datatype"}),
    "facet": ("a facet and a literal", {"facet"}),
    "individual": ("an individual", {"IRI", "NamedIndividual", "blank"}),
    "literal": ("a literal", {"literal"}),
    "number": ("a whole number", {"number"}),
    "subject": ("an IRI or an anonymous individual", {"IRI", "blank"}),
    "value": ("an IRI, an anonymous individual or a literal", {"IRI", "blank", "literal"}),
    "body": ("Body", {"Body"}),
    "head": ("Head", {"Head"}),
    "atom": ("an atom", {"atom"}),
    "i": ("an individual or a variable", {"IRI", "NamedIndividual", "blank", "variable"}),
    "d": ("a literal or a variable", {"literal", "variable"}),
}
ENTITIES = {
    "Class": OWL + "Class",
    "Datatype": RDFS + "Datatype",
    "ObjectProperty": OWL + "ObjectProperty",
    "DataProperty": OWL + "DatatypeProperty",
    "AnnotationProperty": OWL + "AnnotationProperty",
    "NamedIndividual": OWL + "NamedIndividual",
}
SLOTS["entity"] = ("an entity, such as Class", {*ENTITIES})
CONSTRUCTS: dict[str, Construct] = {}


def _define(name: str, kind: str, slots: str, build: Callable[..., Any]) -> None:
    CONSTRUCTS[name] = Construct(kind, tuple(slots.split()), build)


def named(out: TripleBuilder, node: Node | Inverse) -> Node:
    """The node itself, or a new blank node for an inverse property."""
    return out.node(None, (OWL + "inverseOf", node.property)) if isinstance(node, Inverse) else node


def _listed(out: TripleBuilder, members: list[Any]) -> Node:
    return out.sequence([named(out, member) for member in members])


def _restriction(out: TripleBuilder, on: Node | Inverse, *said: Said) -> Node:
    return out.node(OWL + "Restriction", (OWL + "onProperty", named(out, on)), *said)


def _connective(name: str, kind: str, slots: str, key: str) -> None:
    def build(out: TripleBuilder, operands: Any) -> Node:
        value = out.sequence(operands) if isinstance(operands, list) else operands
        return out.node(ENTITIES["Class" if kind == "class" else "Datatype"], (OWL + key, value))

    _define(name, kind, slots, build)


def _values(name: str, slots: str, key: str) -> None:
    def build(out: TripleBuilder, on: Any, filler: Node) -> Node:
        if isinstance(on, list) and len(on) > 1:
            said = (OWL + "onProperties", out.sequence(on)), (OWL + key, filler)
            return out.node(OWL + "Restriction", *said)
        return _restriction(out, on[0] if isinstance(on, list) else on, (OWL + key, filler))

    _define(name, "class", slots, build)


def _cardinality(name: str, slots: str, bound: str, qualifier: str) -> None:
    def build(out: TripleBuilder, digits: str, on: Node | Inverse, fillers: list[Node]) -> Node:
        key = bound + "Qualified" * bool(fillers) + "Cardinality"
        limit = OWL + key[0].lower() + key[1:], RdfLiteral(digits, XS + "nonNegativeInteger")
        return _restriction(out, on, limit, *((OWL + qualifier, filler) for filler in fillers))

    _define(name, "class", slots, build)


def _datatype_restriction(out: TripleBuilder, datatype: Node, facets: list[Said]) -> Node:
    limits = out.sequence([out.node(None, facet) for facet in facets])
    said = (OWL + "onDatatype", datatype), (OWL + "withRestrictions", limits)
    return out.node(ENTITIES["Datatype"], *said)


def _relation(name: str, slots: str, key: str, group: str | None = None) -> None:
    """Define an axiom that relates each member to the next; with `group`, every two."""

    def build(out: TripleBuilder, one: Any, other: Any, more: list[Any] | None = None) -> Any:
        members = [named(out, member) for member in (one, other, *(more or ()))]
        if group and more:
            return out.node(OWL + group, (OWL + "members", out.sequence(members)))
        return [(left, key, right) for left, right in pairwise(members)]

    _define(name, "axiom", slots, build)


def _characteristic(name: str, slot: str, trait: str) -> None:
    _define(
        name, "axiom", slot, lambda out, on: [(named(out, on), RDF_TYPE, f"{OWL}{trait}Property")]
    )


def _sub_property(out: TripleBuilder, below: Any, above: Node | Inverse) -> list[Triple]:
    if isinstance(below, list):
        return [(named(out, above), OWL + "propertyChainAxiom", _listed(out, below))]
    return [(named(out, below), RDFS + "subPropertyOf", named(out, above))]


def _assertion(_: TripleBuilder, on: Node | Inverse, subject: Node, value: Node) -> list[Triple]:
    return [(value, on.property, subject) if isinstance(on, Inverse) else (subject, on, value)]


def _denial(out: TripleBuilder, on: Node | Inverse, subject: Node, value: Node) -> Node:
    return out.node(
        OWL + "NegativePropertyAssertion",
        (OWL + "sourceIndividual", subject),
        (OWL + "assertionProperty", named(out, on)),
        (OWL + ("targetValue" if isinstance(value, RdfLiteral) else "targetIndividual"), value),
    )


def _atom(name: str, slots: str, kind: str, predicate: str | None = None) -> None:
    keys = [SWRL + key for key in (predicate, "argument1", "argument2") if key]

    def build(out: TripleBuilder, *args: Any) -> Node:
        if isinstance(args[0], Inverse):
            args = (args[0].property, args[2], args[1])
        return out.node(SWRL + kind, *zip(keys, args, strict=False))

    _define(name, "atom", slots, build)


def _built_in(out: TripleBuilder, iri: Node, args: list[Node]) -> Node:
    said = (SWRL + "builtin", iri), (SWRL + "arguments", out.sequence(args))
    return out.node(SWRL + "BuiltinAtom", *said)


def _rule(out: TripleBuilder, body: Node, head: Node) -> Node:
    return out.node(SWRL + "Imp", (SWRL + "body", body), (SWRL + "head", head))


for _name in ENTITIES:
    _define(_name, _name, "iri", lambda _, iri: iri)
for _name in ("Body", "Head"):
    _define(_name, _name, "atom*", lambda out, atoms: out.sequence(atoms, SWRL + "AtomList"))

for _sort, _on, _kind, _member, _complement, _qualifier in (
    ("Object", "object", "class", "individual", "complementOf", "onClass"),
    ("Data", "data", "range", "literal", "datatypeComplementOf", "onDataRange"),
):
    # The specification asks for two operands, but the OWL API also writes one.
    _connective(f"{_sort}IntersectionOf", _kind, f"{_kind}+", "intersectionOf")
    _connective(f"{_sort}UnionOf", _kind, f"{_kind}+", "unionOf")
    _connective(f"{_sort}OneOf", _kind, f"{_member}+", "oneOf")
    _connective(f"{_sort}ComplementOf", _kind, _kind, _complement)
    _several = "data+" if _sort == "Data" else _on
    _values(f"{_sort}SomeValuesFrom", f"{_several} {_kind}", "someValuesFrom")
    _values(f"{_sort}AllValuesFrom", f"{_several} {_kind}", "allValuesFrom")
    _values(f"{_sort}HasValue", f"{_on} {_member}", "hasValue")
    for _name, _bound in (("Min", "min"), ("Max", "max"), ("Exact", "")):
        _cardinality(f"{_sort}{_name}Cardinality", f"number {_on} {_kind}?", _bound, _qualifier)
    _many = f"{_on} {_on} {_on}*"
    _relation(f"Equivalent{_sort}Properties", _many, OWL + "equivalentProperty")
    _relation(
        f"Disjoint{_sort}Properties", _many, OWL + "propertyDisjointWith", "AllDisjointProperties"
    )
    _relation(f"{_sort}PropertyDomain", f"{_on} class", RDFS + "domain")
    _relation(f"{_sort}PropertyRange", f"{_on} {_kind}", RDFS + "range")
    _characteristic(f"Functional{_sort}Property", _on, "Functional")
    _define(f"{_sort}PropertyAssertion", "axiom", f"{_on} individual {_member}", _assertion)
    _define(f"Negative{_sort}PropertyAssertion", "axiom", f"{_on} individual {_member}", _denial)

_TRUE = RdfLiteral("true", XS + "boolean")
_define("ObjectInverseOf", "inverse", "direct", lambda _, iri: Inverse(iri))
_define("ObjectPropertyChain", "chain", "object+", lambda _, links: links)
_define(
    "ObjectHasSelf", "class", "object", lambda o, p: _restriction(o, p, (OWL + "hasSelf", _TRUE))
)
_define("DatatypeRestriction", "range", "datatype facet+", _datatype_restriction)
_define("FacetRestriction", "facet", "iri literal", lambda _, *said: said)

_relation("SubClassOf", "class class", RDFS + "subClassOf")
_relation("EquivalentClasses", "class class class*", OWL + "equivalentClass")
_relation("DisjointClasses", "class class class*", OWL + "disjointWith", "AllDisjointClasses")
_relation("SubDataPropertyOf", "data data", RDFS + "subPropertyOf")
_relation("InverseObjectProperties", "object object", OWL + "inverseOf")
_relation("DatatypeDefinition", "datatype range", OWL + "equivalentClass")
_relation("SubAnnotationPropertyOf", "note note", RDFS + "subPropertyOf")
_relation("AnnotationPropertyDomain", "note iri", RDFS + "domain")
_relation("AnnotationPropertyRange", "note iri", RDFS + "range")
_INDIVIDUALS = "individual individual individual*"
_relation("SameIndividual", _INDIVIDUALS, OWL_SAME_AS)
_relation("DifferentIndividuals", _INDIVIDUALS, OWL_DIFFERENT_FROM, "AllDifferent")
for _name in ("Reflexive", "Irreflexive", "Symmetric", "Asymmetric", "Transitive"):
    _characteristic(f"{_name}ObjectProperty", "object", _name)
_characteristic("InverseFunctionalObjectProperty", "object", "InverseFunctional")
_define("SubObjectPropertyOf", "axiom", "sub object", _sub_property)
_define("ClassAssertion", "axiom", "class individual", lambda _, c, member: [(member, RDF_TYPE, c)])
_define("AnnotationAssertion", "axiom", "note subject value", _assertion)
_define("HasKey", "axiom", "class key*", lambda o, c, keys: [(c, OWL + "hasKey", _listed(o, keys))])
_define(
    "DisjointUnion",
    "axiom",
    "named class+",
    lambda out, whole, parts: [(whole, OWL + "disjointUnionOf", out.sequence(parts))],
)

_define("DLSafeRule", "axiom", "body head", _rule)
_define("Variable", "variable", "iri", lambda out, iri: out.add(iri, (RDF_TYPE, SWRL + "Variable")))
_define("BuiltInAtom", "atom", "iri d*", _built_in)
_atom("ClassAtom", "class i", "ClassAtom", "classPredicate")
_atom("DataRangeAtom", "range d", "DataRangeAtom", "dataRange")
_atom("ObjectPropertyAtom", "object i i", "IndividualPropertyAtom", "propertyPredicate")
_atom("DataPropertyAtom", "data i d", "DatavaluedPropertyAtom", "propertyPredicate")
_atom("SameIndividualAtom", "i i", "SameIndividualAtom")
_atom("DifferentIndividualsAtom", "i i", "DifferentIndividualsAtom")

# These need more than their arguments' values, so `syntax.mapper` finishes them.
_define("Declaration", "axiom", "entity", lambda _, iri: iri)
_define("Annotation", "Annotation", "note value", lambda _, *said: said)
_define("Import", "Import", "iri", lambda _, iri: iri)
