"""Class expressions and data ranges (Tables 12 to 15)."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from embedding.owl import model as m
from embedding.owl import vocabulary as v
from embedding.owl.from_rdf import patterns
from embedding.owl.from_rdf.causes import MAX_DEPTH, Cause, Unreadable
from embedding.owl.from_rdf.entities import Entities, literal
from embedding.owl.from_rdf.graph import Triple
from embedding.owl.from_rdf.schema import Schema, single
from embedding.owl.model import Kind
from embedding.rdf import RdfLiteral
from rif.vocabulary import XS

_NATURAL = re.compile(r"\s*(?:\+?0*(?P<digits>[1-9][0-9]{0,999})|[+-]?0+)(?:\.0*)?\s*")


class _Built(NamedTuple):
    expression: m.Expression
    size: int  # with every shared part counted each time
    depth: int


class Expressions:
    """The expressions of a schema's blank nodes, each built once and its triples marked."""

    def __init__(self, schema: Schema, entities: Entities) -> None:
        self._schema = schema
        self._entities = entities
        self._built: dict[m.Element, _Built] = {}
        self._faults: dict[m.Element, Unreadable] = {}
        parts: dict[m.Element, list[Triple]] = {
            node: found
            for node in schema.syntax
            if (found := schema.about(node, patterns.EXPRESSION_PARTS))
        }
        self._nodes = parts.keys()
        for node in self._innermost_first(parts):
            triples = parts[node] + schema.typings(node, patterns.CLASS_TYPES)
            try:
                self._built[node] = self._build(node, parts[node])
            except Unreadable as fault:
                self._faults[node] = fault
                schema.blame(triples, fault)
            else:
                schema.claim(triples)

    def read(self, term: m.Element, is_data: bool) -> m.Expression:
        """The data range or the class expression that the term is. Raises Unreadable."""
        if term in self._faults:
            raise Unreadable(self._faults[term].cause, self._faults[term].culprit)
        if isinstance(term, m.Anonymous) and term not in self._built:
            raise Unreadable(Cause.CYCLIC if term in self._nodes else Cause.INCOMPLETE, term)
        if isinstance(term, RdfLiteral) or self.is_data(term) != is_data:
            raise Unreadable(Cause.NOT_DATA_RANGE if is_data else Cause.NOT_CLASS, term)
        return self._entities.named(term) if isinstance(term, str) else self._built[term].expression

    def is_data(self, term: m.Element) -> bool:
        """Whether the term is a data range, and not a class expression."""
        return self._entities.class_kind(term) is Kind.DATATYPE

    def size(self, terms: Iterable[m.Element]) -> int:
        """How many parts the terms have, with each shared part counted every time."""
        return sum(self._built[term].size if term in self._built else 1 for term in terms)

    def _innermost_first(self, parts: dict[m.Element, list[Triple]]) -> Iterator[m.Element]:
        """The nodes, each after those within it. Those that contain a cycle come last."""
        inner = {node: [t for t in self._terms(parts[node]) if t in parts] for node in parts}
        sorter = TopologicalSorter(inner)
        with suppress(CycleError):
            sorter.prepare()
        while ready := sorter.get_ready():
            yield from ready
            sorter.done(*ready)
            for node in ready:
                del inner[node]
        yield from inner

    def _terms(self, triples: Iterable[Triple]) -> list[m.Element]:
        return [term for triple in triples for term in self._schema.values(triple)]

    def _build(self, node: m.Element, parts: Sequence[Triple]) -> _Built:
        constructor = single([t for t in parts if t.property in patterns.CONSTRUCTORS], node)
        modifiers = [triple for triple in parts if triple is not constructor]
        if len(self.modifiers(constructor)) < len(modifiers):
            raise Unreadable(Cause.AMBIGUOUS, node)
        expression = self.construct(constructor)
        terms = self._terms(parts)
        depth = 1 + max((self._built[t].depth for t in terms if t in self._built), default=0)
        if depth > MAX_DEPTH:
            raise Unreadable(Cause.TOO_DEEP, node)
        return _Built(expression, 1 + self.size(terms), depth)

    def modifiers(self, constructor: Triple) -> list[Triple]:
        """The other triples that the constructor needs."""
        node, name, _ = constructor
        wanted: list[tuple[str, ...]] = []
        if name in patterns.RESTRICTIONS:
            wanted.append((v.ON_PROPERTY, v.ON_PROPERTIES))
        if name in patterns.QUALIFIED:
            wanted.append((v.ON_CLASS, v.ON_DATA_RANGE))
        if name == v.WITH_RESTRICTIONS:
            wanted.append((v.ON_DATATYPE,))
        return [
            single([t for name in names for t in self._schema.having(node, name)[:2]], node)
            for names in wanted
        ]

    def construct(self, constructor: Triple) -> m.Expression:
        """The expression that a constructor triple, such as of owl:unionOf, defines."""
        node, name, value = constructor
        modifiers = self.modifiers(constructor)
        is_data = self.is_data(node)
        if name in (v.INTERSECTION_OF, v.UNION_OF, v.ONE_OF):
            return self._of_list(name, self._schema.members(constructor), is_data)
        if is_data != (name in (v.DATATYPE_COMPLEMENT_OF, v.WITH_RESTRICTIONS)):
            raise Unreadable(Cause.NOT_CLASS if is_data else Cause.NOT_DATA_RANGE, node)
        if name == v.WITH_RESTRICTIONS:
            return self._restricted_datatype(constructor, modifiers[0].value)
        if name in patterns.RESTRICTIONS:
            return self._restriction(constructor, *modifiers)
        return m.Complement(self.read(value, is_data), is_data)

    def _of_list(self, name: str, members: Sequence[m.Element], is_data: bool) -> m.Expression:
        """OWL 1 allows lists of no or one operand. They stay so, as the RL rules see them."""
        if name == v.ONE_OF:
            return m.OneOf(tuple(self._entities.element(t, is_data) for t in members), is_data)
        operands = tuple(self.read(term, is_data) for term in members)
        return (m.Union if name == v.UNION_OF else m.Intersection)(operands, is_data)

    def _restricted_datatype(self, constructor: Triple, base: m.Element) -> m.Expression:
        datatype = self._entities.named(base)
        if not isinstance(datatype, m.Datatype):
            raise Unreadable(Cause.NOT_DATA_RANGE, base)
        triples = [
            single([t for facet in v.FACETS for t in self._schema.having(node, facet)[:2]], node)
            for node in self._schema.members(constructor)
        ]
        facets = tuple((facet, literal(value)) for _, facet, value in triples)
        self._schema.claim(triples)
        return m.DatatypeRestriction(datatype, facets)

    def _restriction(
        self, constructor: Triple, restricted: Triple, qualifier: Triple | None = None
    ) -> m.Expression:
        node, name, value = constructor
        if restricted.property == v.ON_PROPERTY:
            on = self._entities.property(restricted.value, False if name == v.HAS_SELF else None)
        elif len(properties := self._schema.members(restricted)) != 1:
            raise Unreadable(Cause.N_ARY if properties else Cause.INCOMPLETE, node)
        elif name in (v.SOME_VALUES_FROM, v.ALL_VALUES_FROM):
            on = self._entities.property(properties[0], is_data=True)
        else:
            raise Unreadable(Cause.INCOMPLETE, node)
        match name:
            case v.SOME_VALUES_FROM:
                return m.Some(on, self.read(value, on.is_data))
            case v.ALL_VALUES_FROM:
                return m.Only(on, self.read(value, on.is_data))
            case v.HAS_VALUE:
                return m.HasValue(on, self._entities.element(value, on.is_data))
            case v.HAS_SELF:
                if _lexical(value, {XS + "boolean"}) not in ("true", "1"):
                    raise Unreadable(Cause.NOT_TRUE, value)
                return m.HasSelf(on)
        if qualifier and on.is_data != (qualifier.property == v.ON_DATA_RANGE):
            raise Unreadable(Cause.WRONG_PROPERTY_KIND, restricted.value)
        filler = self.read(qualifier.value, on.is_data) if qualifier else None
        if not (number := _NATURAL.fullmatch(_lexical(value, v.DECIMALS))):
            raise Unreadable(Cause.NOT_CARDINALITY, value)
        count = int(number["digits"] or 0)
        is_lower, is_upper = patterns.CARDINALITIES[name]
        least, most = count if is_lower else 0, count if is_upper else None
        return m.Cardinality(on, least, most, filler, is_exact=is_lower and is_upper)


def _lexical(term: m.Element, datatypes: Container[str]) -> str:
    return term.lexical if isinstance(term, RdfLiteral) and term.datatype in datatypes else ""
