"""A basic graph pattern as OWL reads it (Entailment Regimes, sections 7.1.2 and 7.1.3).

A variable is read as a name. What it names is as the pattern declares, or else as it is used.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from combination.sparql.algebra import HIDDEN, Slot, Triple
from embedding.owl import model as owl
from embedding.owl import vocabulary as v
from embedding.owl.from_rdf import assertions, read_ontology
from embedding.owl.model import Kind, Ontology, walk
from embedding.rdf import RdfLiteral
from embedding.rdf.table import Blank, TableBuilder, Term
from rif.gaps import Gap, GapKind
from rif.model import Var
from rif.vocabulary import OWL, OWL_SAME_AS, RDF_FIRST, RDF_REST, RDF_TYPE, RDFS, XS_STRING

VARIABLE = "urn:rif-combination:variable:"

_OBJECT, _DATA = frozenset([Kind.OBJECT_PROPERTY]), frozenset([Kind.DATA_PROPERTY])
_DECLARED: Mapping[Slot, frozenset[Kind]] = {
    OWL + "Class": frozenset([Kind.CLASS]),
    RDFS + "Datatype": frozenset([Kind.DATATYPE]),
    OWL + "ObjectProperty": _OBJECT,
    OWL + "DatatypeProperty": _DATA,
    OWL + "AnnotationProperty": frozenset([Kind.ANNOTATION_PROPERTY]),
    v.NAMED_INDIVIDUAL: frozenset(),
}
# A blank node with one of these properties is part of an axiom, and no individual.
_SYNTAX = {
    *(RDF_FIRST, RDF_REST, v.INVERSE_OF),
    *(v.INTERSECTION_OF, v.UNION_OF, v.COMPLEMENT_OF, v.ONE_OF),
    *(v.DATATYPE_COMPLEMENT_OF, v.ON_DATATYPE, v.ON_PROPERTY, v.ON_PROPERTIES, *v.FACETS),
    *(v.MEMBERS, v.DISTINCT_MEMBERS, v.SOURCE_INDIVIDUAL),
}
_BETWEEN_PROPERTIES = (v.SUB_PROPERTY_OF, v.EQUIVALENT_PROPERTY, v.PROPERTY_DISJOINT_WITH)


@dataclass(frozen=True)
class Statement:
    """Axioms in which VARIABLE and its name stand for a variable.

    `kinds` has the variables for classes and properties, and `values` those for data values.
    """

    axioms: Sequence[owl.Axiom]
    variables: Sequence[str]
    kinds: Mapping[str, frozenset[Kind]]
    values: frozenset[str]

    def shown(self, text: str) -> str:
        """The text with the IRIs that stand for variables written as in the query."""
        for name in self.variables:
            written = "[]" if name.startswith(HIDDEN) else f"?{name}"
            text = text.replace(f"<{VARIABLE}{name}>", written)
        return text


@dataclass
class Parts:
    """A basic graph pattern, sorted by how each part is matched.

    `gaps` says what could not be read as OWL, and is matched as it stands.
    """

    assertions: list[Triple] = field(default_factory=list)
    declarations: list[tuple[Slot, frozenset[Kind]]] = field(default_factory=list)
    as_given: list[Triple] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)


def split(triples: Sequence[Triple], ontology: Ontology) -> Parts:
    """Sort the triples into assertions, declarations, axioms and those matched as given."""
    syntax = {s for s, p, _ in triples if p in _SYNTAX and _is_blank(s)}
    parts, schema = Parts(), []
    for triple in triples:
        subject, key, value = triple
        if key == RDF_TYPE and value in _DECLARED and subject not in syntax:
            parts.declarations.append((subject, _DECLARED[value]))
        elif _is_annotation(key, ontology) or _is_header(key, value):
            parts.as_given.append(triple)
        elif syntax.isdisjoint((subject, value)) and _is_assertion(key, value):
            parts.assertions.append(triple)
        else:
            schema.append(triple)
    declared = dict(parts.declarations)
    for triple in [triple for triple in parts.assertions if isinstance(triple[1], Var)]:
        if Kind.ANNOTATION_PROPERTY in declared.get(key := triple[1], ()):
            parts.assertions.remove(triple)
            parts.as_given.append(triple)
        elif key not in declared and isinstance(key, Var):
            message = f"?{key.name} may stand for any property, and only assertions are matched"
            hint = f"say ?{key.name} a owl:ObjectProperty, or owl:DatatypeProperty"
            parts.gaps.append(Gap(GapKind.PROFILE, message, hint=hint))
    if schema:
        _read(schema, syntax, declared, ontology, parts)
    return parts


def _is_blank(slot: Slot) -> bool:
    return isinstance(slot, Var) and slot.name.startswith(HIDDEN)


def _is_header(key: Slot, value: Slot) -> bool:
    return key in (v.IMPORTS, v.VERSION_IRI) or (key, value) == (RDF_TYPE, v.ONTOLOGY)


def _is_annotation(key: Slot, ontology: Ontology) -> bool:
    kinds = ontology.kinds.get(key, ()) if isinstance(key, str) else ()
    return Kind.ANNOTATION_PROPERTY in kinds or key in v.ANNOTATION_PROPERTIES


def _is_assertion(key: Slot, value: Slot) -> bool:
    """Of a named class or property, or of sameness."""
    name = value if key == RDF_TYPE else key
    is_plain = not (isinstance(name, str) and v.is_reserved(name))
    return is_plain or key == OWL_SAME_AS or v.built_in_kind(str(name)) is not None


def _read(
    triples: Sequence[Triple],
    syntax: set[Slot],
    declared: Mapping[Slot, frozenset[Kind]],
    ontology: Ontology,
    parts: Parts,
) -> None:
    def is_data(key: Slot) -> bool:
        kinds = ontology.kinds.get(key) if isinstance(key, str) else declared.get(key)
        return Kind.DATA_PROPERTY in (kinds or ())

    on_data = {subject for subject, key, on in triples if key == v.ON_PROPERTY and is_data(on)}
    values = frozenset(
        value.name
        for subject, key, value in triples
        if isinstance(value, Var)
        and (key == v.TARGET_VALUE or (key == v.HAS_VALUE and subject in on_data))
    )

    def term(slot: Slot) -> Term:
        if not isinstance(slot, Var):
            return slot
        if slot.name in values:
            return RdfLiteral(VARIABLE + slot.name, XS_STRING)
        return Blank(slot.name) if slot in syntax else VARIABLE + slot.name

    table = TableBuilder(slot for triple in triples for slot in triple).build(term)
    known = {str(term(slot)): kinds for slot, kinds in declared.items() if kinds}
    known |= ontology.kinds
    for subject, key, value in triples:  # the two ends are of one kind
        if key in _BETWEEN_PROPERTIES:
            for one, other in ((subject, value), (value, subject)):
                if kinds := known.get(str(term(other))):
                    known.setdefault(str(term(one)), kinds)
    read = read_ontology([table], known=known, is_direct=True)
    axioms = [*read.axioms, *assertions(table, read.roles[0], 0, read.kinds)]
    names = [iri.removeprefix(VARIABLE) for iri in table.iris if iri.startswith(VARIABLE)]
    nodes = (part for axiom in axioms for part in walk(axiom))
    used = {part if isinstance(part, str) else getattr(part, "iri", "") for part in nodes}
    if read.faults or any(VARIABLE + name not in used for name in names) or not axioms:
        parts.as_given += triples
        message = "a pattern spells no axiom of OWL 2 DL, so it matches only the given triples"
        hint = "or use the profile owl-rl or owl-full"
        parts.gaps.append(Gap(GapKind.PROFILE, message, hint=hint))
        return
    for name in names:
        if VARIABLE + name in read.unsure:
            message = f"?{name} is taken for an object property"
            hint = f"say ?{name} a owl:ObjectProperty, or owl:DatatypeProperty"
            parts.gaps.append(Gap(GapKind.PROFILE, message, hint=hint))
    kinds_of = {name: own for name in names if (own := read.kinds.get(VARIABLE + name))}
    parts.statements.append(Statement(axioms, [*names, *sorted(values)], kinds_of, values))
