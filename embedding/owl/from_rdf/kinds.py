"""What kind of entity each name is (section 3.2.1), going by use where nothing is declared.

A term may be a property and a class at once, so it is a separate node as each. Axioms link the
nodes whose kinds must agree. Kinds spread over these links from the strongest evidence first,
and a node keeps the first that reaches it. Evidence to the contrary is then an unreadable triple.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from embedding.owl import vocabulary as v
from embedding.owl.from_rdf import patterns
from embedding.owl.from_rdf.graph import Triple
from embedding.owl.from_rdf.schema import Schema
from embedding.owl.model import Element, Kind, Trait
from embedding.rdf import RdfLiteral
from rif import vocabulary

_Node: TypeAlias = tuple[bool, Element]  # whether it is the term as a property, and the term

_ACROSS = {  # between a property and its range
    Kind.OBJECT_PROPERTY: Kind.CLASS,
    Kind.CLASS: Kind.OBJECT_PROPERTY,
    Kind.DATA_PROPERTY: Kind.DATATYPE,
    Kind.DATATYPE: Kind.DATA_PROPERTY,
}


class Evidence(IntEnum):
    """What suggests the kind of a name that is not declared, strongest first."""

    AXIOM = 0
    INDIVIDUAL_VALUE = 1
    LITERAL_VALUE = 2
    MENTION = 3
    ANNOTATING = 4  # the property is used on an ontology or an axiom


class Use(NamedTuple):
    """A use of a term that suggests its kind."""

    term: Element
    kind: Kind
    evidence: Evidence


class Kinds:
    """The kinds of all classes and properties, as declared or as inferred from their use."""

    def __init__(
        self, schema: Schema, uses: Iterable[Use], known: Mapping[str, frozenset[Kind]]
    ) -> None:
        self._schema = schema
        self._kinds: dict[_Node, frozenset[Kind]] = {}
        self._links: defaultdict[_Node, list[_Node]] = defaultdict(list)
        self._hints: list[list[tuple[_Node, Kind]]] = [[] for _ in Evidence]
        self._mentioned: dict[_Node, None] = {}
        self.unsure: frozenset[str] = frozenset()  # as `Ontology.unsure`
        for iri, kinds in known.items():
            for kind in kinds:
                self._declare(iri, kind)
        for triple in schema.triples:
            self._study(triple)
        for use in uses:
            self._hint(*use)
        self._infer()

    def of_property(self, term: Element) -> frozenset[Kind]:
        """The kinds that the term has as a property."""
        return self._kinds.get((True, term), frozenset())

    def of_class(self, term: Element) -> frozenset[Kind]:
        """The kinds that the term has as a class or a datatype."""
        return self._kinds.get((False, term), frozenset())

    def is_in_schema(self, iri: str) -> bool:
        """Whether more is known of the property than what values it has."""
        return (True, iri) in self._mentioned

    def by_name(self) -> dict[str, frozenset[Kind]]:
        """All the kinds of each IRI that is not reserved."""
        found: dict[str, frozenset[Kind]] = {}
        for (_, term), kinds in self._kinds.items():
            if isinstance(term, str) and not v.is_reserved(term):
                found[term] = found[term] | kinds if term in found else kinds
        return found

    def _node(self, is_property: bool, term: Element) -> _Node:
        """A literal or a reserved IRI has its kinds from the start, which are mostly none."""
        node = is_property, term
        if isinstance(term, RdfLiteral):
            self._kinds[node] = frozenset()
        elif isinstance(term, str) and node not in self._kinds and v.is_reserved(term):
            allowed = patterns.PROPERTY_KINDS if is_property else patterns.CLASS_KINDS
            self._kinds[node] = allowed & {v.built_in_kind(term)}
        return node

    def _mention(self, is_property: bool, term: Element) -> _Node:
        self._mentioned[node := self._node(is_property, term)] = None
        return node

    def _declare(self, term: Element, kind: Kind) -> None:
        node = self._mention(kind in patterns.PROPERTY_KINDS, term)
        if not (isinstance(term, str) and v.is_reserved(term)):
            self._kinds[node] = self._kinds.get(node, frozenset()) | {kind}

    def _hint(self, term: Element, kind: Kind, evidence: Evidence) -> None:
        self._hints[evidence].append((self._node(kind in patterns.PROPERTY_KINDS, term), kind))

    def _need(self, kind: Kind, *terms: Element) -> None:
        for term in terms:
            node = self._mention(kind in patterns.PROPERTY_KINDS, term)
            self._hints[Evidence.AXIOM].append((node, kind))

    def _link(self, one: _Node, other: _Node) -> None:
        one, other = self._mention(*one), self._mention(*other)
        self._links[one].append(other)
        self._links[other].append(one)

    def _study(self, triple: Triple) -> None:
        subject, name, value = triple
        values = self._schema.values(triple)
        match name:
            case vocabulary.RDF_FIRST | vocabulary.RDF_REST:
                pass
            case vocabulary.RDF_TYPE:
                self._study_typing(subject, value)
            case v.SUB_CLASS_OF | v.DISJOINT_WITH | v.COMPLEMENT_OF | v.DISJOINT_UNION_OF:
                self._need(Kind.CLASS, subject, *values)
            case v.EQUIVALENT_CLASS | v.INTERSECTION_OF | v.UNION_OF:
                self._mention(False, subject)
                for operand in values:
                    self._link((False, subject), (False, operand))
            case v.ONE_OF:
                self._mention(False, subject)
                for member in values[:1]:
                    is_data = isinstance(member, RdfLiteral)
                    self._need(Kind.DATATYPE if is_data else Kind.CLASS, subject)
            case v.DATATYPE_COMPLEMENT_OF | v.ON_DATATYPE:
                self._need(Kind.DATATYPE, subject, value)
            case v.SUB_PROPERTY_OF | v.EQUIVALENT_PROPERTY | v.PROPERTY_DISJOINT_WITH:
                self._link((True, subject), (True, value))
            case v.INVERSE_OF | v.PROPERTY_CHAIN_AXIOM:
                self._need(Kind.OBJECT_PROPERTY, subject, *values)
            case v.DOMAIN:
                self._mention(True, subject)
                self._need(Kind.CLASS, value)
            case v.RANGE:
                self._link((True, subject), (False, value))
            case v.HAS_KEY | v.ON_PROPERTY | v.ON_PROPERTIES:
                self._need(Kind.CLASS, subject)
                for on in values:
                    self._mention(True, on)
            case v.MEMBERS if self._schema.typings(subject, (v.ALL_DISJOINT_CLASSES,)):
                self._need(Kind.CLASS, *values)
            case v.MEMBERS if self._schema.typings(subject, (v.ALL_DISJOINT_PROPERTIES,)):
                for member in values:
                    self._link((True, values[0]), (True, member))
            case v.TARGET_INDIVIDUAL | v.TARGET_VALUE:
                for denied in self._schema.having(subject, v.ASSERTION_PROPERTY)[:1]:
                    self._need(_having_value(value), denied.value)
            case _ if name in patterns.EXPRESSION_PARTS:
                for on_what in (v.ON_PROPERTY, v.ON_PROPERTIES):
                    for restricted in self._schema.having(subject, on_what)[:1]:
                        for on in self._schema.values(restricted)[:1]:
                            self._study_restriction(on, name, value)
                if name == v.ON_CLASS:
                    self._need(Kind.CLASS, value)
                elif name == v.ON_DATA_RANGE:
                    self._need(Kind.DATATYPE, value)

    def _study_typing(self, subject: Element, value: Element) -> None:
        if not isinstance(value, str):
            self._need(Kind.CLASS, value)
        elif value in patterns.DECLARATIONS:
            self._declare(subject, patterns.DECLARATIONS[value])
        elif patterns.TRAITS.get(value) is Trait.FUNCTIONAL or value == v.RDF_PROPERTY:
            self._mention(True, subject)
        elif value in patterns.TRAITS:
            self._need(Kind.OBJECT_PROPERTY, subject)
        elif value in (v.RDFS_CLASS, v.DEPRECATED_CLASS, v.DEPRECATED_PROPERTY):
            self._mention(value == v.DEPRECATED_PROPERTY, subject)

    def _study_restriction(self, on: Element, name: str, value: Element) -> None:
        match name:
            case v.SOME_VALUES_FROM | v.ALL_VALUES_FROM | v.ON_CLASS | v.ON_DATA_RANGE:
                self._link((True, on), (False, value))
            case v.HAS_VALUE:
                self._need(_having_value(value), on)
            case v.HAS_SELF:
                self._need(Kind.OBJECT_PROPERTY, on)

    def _infer(self) -> None:
        self._hints[Evidence.MENTION] += (
            (node, Kind.OBJECT_PROPERTY if node[0] else Kind.CLASS) for node in self._mentioned
        )
        # An annotation property may have any range, so its subproperties do not go by theirs.
        annotating = {Kind.ANNOTATION_PROPERTY}
        self._spread(node for node, kinds in self._kinds.items() if kinds == annotating)
        self._spread(node for node, kinds in self._kinds.items() if len(kinds) == 1)
        for evidence, hints in zip(Evidence, self._hints, strict=True):
            if evidence is Evidence.MENTION:
                left = (node for node in self._mentioned if node[0] and node not in self._kinds)
                self.unsure = frozenset(term for _, term in left if isinstance(term, str))
            self._spread([node for node, kind in hints if self._give(node, kind)])

    def _give(self, node: _Node, kind: Kind) -> bool:
        if is_new := node not in self._kinds:
            self._kinds[node] = _JUST[kind]
        return is_new

    def _spread(self, sources: Iterable[_Node]) -> None:
        waiting = deque(sources)
        while waiting:
            (kind,) = self._kinds[node := waiting.popleft()]
            for other in self._links.get(node, ()):
                agreeing = kind if other[0] == node[0] else _ACROSS.get(kind)
                if agreeing and self._give(other, agreeing):
                    waiting.append(other)


_JUST = {kind: frozenset({kind}) for kind in Kind}


def _having_value(value: Element) -> Kind:
    return Kind.DATA_PROPERTY if isinstance(value, RdfLiteral) else Kind.OBJECT_PROPERTY
