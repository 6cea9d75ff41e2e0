"""Axioms and declarations from the schema (Tables 5 to 7, 16 and 18)."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from embedding.owl import model as m
from embedding.owl import vocabulary as v
from embedding.owl.from_rdf import patterns
from embedding.owl.from_rdf.causes import Cause, Unreadable
from embedding.owl.from_rdf.entities import Entities
from embedding.owl.from_rdf.expressions import Expressions
from embedding.owl.from_rdf.graph import Triple
from embedding.owl.from_rdf.kinds import Kinds
from embedding.owl.from_rdf.schema import Allowance, Schema, single
from embedding.owl.model import Kind, Role
from embedding.rdf import RdfLiteral
from rif import vocabulary
from rif.vocabulary import RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE


def read_axioms(schema: Schema, kinds: Kinds) -> list[m.Axiom]:
    """The axioms of a schema. Every one of its triples is left with a mark."""
    reader = _Reader(schema, Entities(schema, kinds))
    for triple in schema.triples:
        if triple not in schema.marks:
            try:
                reader.read(triple)
            except Unreadable as fault:
                schema.blame([triple], fault)
    for triple in schema.triples:
        if triple not in schema.marks:
            is_cell = triple.property in (RDF_FIRST, RDF_REST) or triple[1:] == (RDF_TYPE, v.LIST)
            cause = Cause.STRAY_LIST if is_cell else Cause.INCOMPLETE
            schema.blame([triple], Unreadable(cause, triple.subject))
    return reader.axioms


class _Reader:
    def __init__(self, schema: Schema, entities: Entities) -> None:
        self.axioms: list[m.Axiom] = []
        self._schema = schema
        self._entities = entities
        self._expressions = Expressions(schema, entities)
        self._allowance = Allowance(len(schema.triples))
        for node, triple in entities.inverses.items():
            with schema.reading([triple, *schema.typings(node, patterns.PROPERTY_TYPES)]):
                entities.property(node)

    def read(self, triple: Triple) -> None:
        """Reads the construct that the triple heads. One that heads none is left unmarked."""
        subject, name, value = triple
        if name == RDF_TYPE and isinstance(value, str) and value not in patterns.TRAITS:
            if role := self._declaration(subject, value):
                self._schema.claim([triple], role)
        elif name in patterns.SWRL_LISTS:
            raise Unreadable(Cause.SWRL, name)
        elif name in (v.IMPORTS, v.VERSION_IRI):
            if not isinstance(value, str):
                raise Unreadable(Cause.NOT_NAME, value)
            self._schema.claim([triple], Role.INERT)
        elif name in patterns.CONSTRUCTORS:
            self._read_definition(triple)
        elif name in (v.MEMBERS, v.DISTINCT_MEMBERS):
            self._read_group(triple)
        elif name in patterns.DENIAL_PARTS:
            self._read_denial(subject)
        elif self._is_annotation_axiom(triple):
            self._schema.claim([triple], Role.INERT)
        elif axiom := self._axiom(triple):
            self._add(axiom, [triple])
            self._schema.claim([triple])

    def _add(self, axiom: m.Axiom, triples: Sequence[Triple]) -> None:
        subject = triples[0].subject
        terms = [subject, *(term for triple in triples for term in self._schema.values(triple))]
        size = self._expressions.size(terms)
        if not self._allowance.covers(size):
            largest = max(terms, key=lambda term: self._expressions.size([term]))
            raise Unreadable(Cause.TOO_LARGE, largest)
        self._allowance.left -= size
        self.axioms.append(axiom)

    def _declaration(self, subject: m.Element, declared: str) -> Role | None:
        if declared == v.ONTOLOGY or (subject, declared) == (RDF_NIL, v.LIST):
            return Role.INERT
        if declared in (v.DEPRECATED_CLASS, v.DEPRECATED_PROPERTY):
            return Role.ANNOTATION
        if not isinstance(subject, str) or declared == v.RESTRICTION:
            return None
        if declared in patterns.CLASS_TYPES:
            kind = self._entities.class_kind(subject)
        elif declared in patterns.PROPERTY_TYPES:
            kind = self._entities.property_kind(subject)
        else:
            return None
        if patterns.DECLARATIONS.get(declared, kind) is not kind:
            raise Unreadable(Cause.RESERVED, subject)  # no other name can lack a declared kind
        return Role.INERT

    def _is_annotation_axiom(self, triple: Triple) -> bool:
        subject, name, value = triple
        if name not in (v.SUB_PROPERTY_OF, v.DOMAIN, v.RANGE) or isinstance(value, RdfLiteral):
            return False
        ends = (subject, value) if name == v.SUB_PROPERTY_OF else (subject,)
        return all(self._entities.property_kind(end) is Kind.ANNOTATION_PROPERTY for end in ends)

    def _axiom(self, triple: Triple) -> m.Axiom | None:
        subject, name, value = triple
        entities = self._entities
        match name:
            case vocabulary.RDF_TYPE if isinstance(value, str):
                trait = patterns.TRAITS[value]
                on = entities.property(subject, None if trait is m.Trait.FUNCTIONAL else False)
                return m.Characteristic(on, trait)
            case vocabulary.RDF_TYPE:
                return m.ClassAssertion(self._class(value), entities.individual(subject))
            case v.SUB_CLASS_OF:
                return m.SubClassOf(self._class(subject), self._class(value))
            case v.EQUIVALENT_CLASS if self._expressions.is_data(subject):
                left, right = (self._expressions.read(t, is_data=True) for t in (subject, value))
                if _is_own_name(value) and not _is_own_name(subject):
                    return m.EquivalentClasses((right, left))
                return m.EquivalentClasses((self._definable(subject), right))
            case v.EQUIVALENT_CLASS:
                return m.EquivalentClasses((self._class(subject), self._class(value)))
            case v.DISJOINT_WITH:
                return m.DisjointClasses((self._class(subject), self._class(value)))
            case v.DISJOINT_UNION_OF:
                if not isinstance(whole := entities.named(subject), m.Class):
                    raise Unreadable(Cause.NOT_CLASS, subject)
                return m.DisjointUnion(whole, tuple(map(self._class, self._some_members(triple))))
            case v.SUB_PROPERTY_OF:
                sub, above = self._alike((subject, value))
                return m.SubPropertyOf((sub,), above)
            case v.PROPERTY_CHAIN_AXIOM:
                chain = tuple(entities.property(t, False) for t in self._some_members(triple))
                return m.SubPropertyOf(chain, entities.property(subject, False))
            case v.EQUIVALENT_PROPERTY:
                return m.EquivalentProperties(self._alike((subject, value)))
            case v.PROPERTY_DISJOINT_WITH:
                return m.DisjointProperties(self._alike((subject, value)))
            case v.INVERSE_OF:
                one, other = entities.property(subject, False), entities.property(value, False)
                return m.EquivalentProperties(
                    (one, replace(other, is_inverse=not other.is_inverse))
                )
            case v.DOMAIN:
                return m.Domain(entities.property(subject), self._class(value))
            case v.RANGE:
                on = entities.property(subject)
                return m.Range(on, self._expressions.read(value, on.is_data))
            case v.HAS_KEY:
                keys = tuple(map(entities.property, self._some_members(triple)))
                return m.HasKey(self._class(subject), keys)
        return None

    def _read_definition(self, constructor: Triple) -> None:
        """A constructor on a name makes an equivalence."""
        name = constructor.subject
        triples = [constructor, *self._expressions.modifiers(constructor)]
        is_restriction = constructor.property in patterns.RESTRICTIONS
        typings = self._schema.typings(name, (v.RESTRICTION,)) if is_restriction else []
        with self._schema.reading(triples + typings):
            expression = self._expressions.construct(constructor)
            self._add(m.EquivalentClasses((self._definable(name), expression)), triples)

    def _read_group(self, triple: Triple) -> None:
        node, members = triple.subject, self._schema.members(triple)
        typings = self._schema.typings(node, patterns.GROUP_TYPES)
        with self._schema.reading([triple, *typings]):
            is_typed = typings or triple.property == v.MEMBERS
            group = single(typings, node).value if is_typed else v.ALL_DIFFERENT
            axiom: m.Axiom
            if group == v.ALL_DIFFERENT:
                axiom = m.DifferentIndividuals(tuple(map(self._entities.individual, members)))
            elif triple.property == v.DISTINCT_MEMBERS:
                raise Unreadable(Cause.RESERVED, v.DISTINCT_MEMBERS)
            elif group == v.ALL_DISJOINT_CLASSES:
                axiom = m.DisjointClasses(tuple(map(self._class, members)))
            else:
                axiom = m.DisjointProperties(self._alike(members))
            if len(members) > 1:
                self._add(axiom, [triple])

    def _read_denial(self, node: m.Element) -> None:
        schema = self._schema
        typings = schema.typings(node, (v.NEGATIVE_PROPERTY_ASSERTION,))
        with schema.reading(schema.about(node, patterns.DENIAL_PARTS) + typings):
            source = single(schema.having(node, v.SOURCE_INDIVIDUAL), node)
            denied = single(schema.having(node, v.ASSERTION_PROPERTY), node)
            target = single(schema.about(node, (v.TARGET_INDIVIDUAL, v.TARGET_VALUE)), node)
            is_data = target.property == v.TARGET_VALUE
            value = self._entities.element(target.value, is_data)
            on = self._entities.property(denied.value, is_data)
            subject = self._entities.individual(source.value)
            self.axioms.append(m.PropertyAssertion(on, subject, value, is_negative=True))

    def _class(self, term: m.Element) -> m.Expression:
        return self._expressions.read(term, is_data=False)

    def _definable(self, term: m.Element) -> m.Class | m.Datatype:
        named = self._entities.named(term)
        if isinstance(named, m.Datatype) and v.is_reserved(named.iri):
            raise Unreadable(Cause.RESERVED, term)
        return named

    def _alike(self, terms: Iterable[m.Element]) -> tuple[m.Property, ...]:
        """All object properties, or all data properties."""
        found: list[m.Property] = []
        for term in terms:
            found.append(self._entities.property(term, found[0].is_data if found else None))
        return tuple(found)

    def _some_members(self, triple: Triple) -> Sequence[m.Element]:
        if not (members := self._schema.members(triple)):
            raise Unreadable(Cause.INCOMPLETE, triple.subject)
        return members


def _is_own_name(term: m.Element) -> bool:
    return isinstance(term, str) and not v.is_reserved(term)
