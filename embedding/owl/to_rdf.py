"""From OWL 2 axioms to RDF, by section 2 of OWL 2 Mapping to RDF Graphs."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeAlias, assert_never

from embedding.owl import model as m
from embedding.owl import vocabulary as v
from embedding.owl.from_rdf import has_header
from embedding.owl.model import Part, walk
from embedding.owl.triples import Node, Said, TripleBuilder
from embedding.rdf import RdfLiteral, TripleTable
from embedding.rdf.table import Blank
from rif.vocabulary import (
    OWL,
    OWL_DIFFERENT_FROM,
    OWL_SAME_AS,
    RDF_TYPE,
    RDFS,
)

_Named: TypeAlias = m.Expression | m.Property | m.Element  # what has a main node


class Writer(TripleBuilder):
    """A writer of axioms as triples. An anonymous individual is a blank node of `start`."""

    def __init__(self, start: TripleTable | None = None) -> None:
        super().__init__(start)
        self._has_header = start is not None and has_header(start)

    def ontology(self, axioms: Sequence[m.Axiom], imports: Sequence[str] = ()) -> None:
        """The axioms, with the header and the declarations that OWL 2 DL asks for."""
        if imports or not self._has_header:
            self.node(v.ONTOLOGY, *((v.IMPORTS, name) for name in imports))
            self._has_header = True
        for axiom in axioms:
            self._axiom(axiom)
            for part in walk(axiom):
                self._declare(part)

    def term(self, part: _Named) -> Node:
        """The main node of the part, whose triples are added."""
        match part:
            case str() | RdfLiteral():
                return part
            case m.Anonymous(_, label):
                return Blank(label)
            case m.Property(iri, is_inverse=True):
                return self.node(None, (v.INVERSE_OF, iri))
            case m.Class() | m.Datatype() | m.Property():
                return part.iri
            case m.Intersection(operands, is_data):
                return self._class(is_data, (v.INTERSECTION_OF, self._list(operands)))
            case m.Union(operands, is_data):
                return self._class(is_data, (v.UNION_OF, self._list(operands)))
            case m.OneOf(members, is_data):
                return self._class(is_data, (v.ONE_OF, self._list(members)))
            case m.Complement(operand, is_data):
                key = v.DATATYPE_COMPLEMENT_OF if is_data else v.COMPLEMENT_OF
                return self._class(is_data, (key, self.term(operand)))
            case m.DatatypeRestriction(datatype, facets):
                return self.datatype_restriction(datatype.iri, facets)
            case m.Some(on, filler):
                return self.restriction(self.term(on), (v.SOME_VALUES_FROM, self.term(filler)))
            case m.Only(on, filler):
                return self.restriction(self.term(on), (v.ALL_VALUES_FROM, self.term(filler)))
            case m.HasValue(on, value):
                return self.restriction(self.term(on), (v.HAS_VALUE, self.term(value)))
            case m.HasSelf(on):
                return self.has_self(self.term(on))
            case m.Cardinality():
                return self._cardinality(part)
        assert_never(part)

    def _list(self, parts: Iterable[_Named]) -> Node:
        return self.sequence(map(self.term, parts))

    def _class(self, is_data: bool, *said: Said) -> Node:
        return self.node(RDFS + "Datatype" if is_data else OWL + "Class", *said)

    def _cardinality(self, limits: m.Cardinality) -> Node:
        on, least, most, filler = limits.property, limits.least, limits.most, limits.filler
        if least and most is not None and least != most:
            return self.term(m.Intersection((replace(limits, most=None), replace(limits, least=0))))
        bound = "min" if most is None else "" if least else "max"
        key = v.ON_DATA_RANGE if on.is_data else v.ON_CLASS
        said = [(key, self.term(filler))] if filler else []
        return self.cardinality(self.term(on), bound, str(least if most is None else most), *said)

    def _declare(self, part: Part) -> None:
        match part:
            case m.Class(iri):
                kind = OWL + "Class"
            case m.Datatype(iri):
                kind = RDFS + "Datatype"
            case m.Property(iri, is_data):
                kind = OWL + ("DatatypeProperty" if is_data else "ObjectProperty")
            case str(iri):
                kind = v.NAMED_INDIVIDUAL
            case _:
                return
        if not v.is_reserved(iri):
            self.add(iri, (RDF_TYPE, kind))

    def _axiom(self, axiom: m.Axiom) -> None:
        match axiom:
            case m.SubClassOf(sub, sup):
                self._pairs(v.SUB_CLASS_OF, (sub, sup))
            case m.EquivalentClasses(operands):
                self._pairs(v.EQUIVALENT_CLASS, operands)
            case m.DisjointClasses(operands):
                self._apart(v.DISJOINT_WITH, v.ALL_DISJOINT_CLASSES, operands)
            case m.DisjointUnion(whole, parts):
                self.add(whole.iri, (v.DISJOINT_UNION_OF, self._list(parts)))
            case m.SubPropertyOf((below,), above):
                self._pairs(v.SUB_PROPERTY_OF, (below, above))
            case m.SubPropertyOf(chain, above):
                self.add(self.term(above), (v.PROPERTY_CHAIN_AXIOM, self._list(chain)))
            case m.EquivalentProperties((one, m.Property(iri, is_inverse=True))):
                self._pairs(v.INVERSE_OF, (one, iri))
            case m.EquivalentProperties(properties):
                self._pairs(v.EQUIVALENT_PROPERTY, properties)
            case m.DisjointProperties(properties):
                self._apart(v.PROPERTY_DISJOINT_WITH, v.ALL_DISJOINT_PROPERTIES, properties)
            case m.Domain(on, expression):
                self._pairs(v.DOMAIN, (on, expression))
            case m.Range(on, expression):
                self._pairs(v.RANGE, (on, expression))
            case m.Characteristic(on, trait):
                self.add(self.term(on), (RDF_TYPE, f"{OWL}{trait.value}Property"))
            case m.HasKey(expression, properties):
                self.add(self.term(expression), (v.HAS_KEY, self._list(properties)))
            case m.ClassAssertion(expression, individual):
                self._pairs(RDF_TYPE, (individual, expression))
            case m.PropertyAssertion(on, subject, value, is_negative=False):
                self._pairs(on.iri, (value, subject) if on.is_inverse else (subject, value))
            case m.PropertyAssertion(on, subject, value):
                self.negative_assertion(self.term(on), self.term(subject), self.term(value))
            case m.SameIndividual(individuals):
                self._pairs(OWL_SAME_AS, individuals)
            case m.DifferentIndividuals(individuals):
                self._apart(OWL_DIFFERENT_FROM, v.ALL_DIFFERENT, individuals)
            case _:
                assert_never(axiom)

    def _pairs(self, key: str, parts: Sequence[_Named]) -> None:
        for one, other in pairwise(parts):
            self.add(self.term(one), (key, self.term(other)))

    def _apart(self, key: str, group: str, parts: Sequence[_Named]) -> None:
        if len(parts) == 2:
            self._pairs(key, parts)
        else:
            self.node(group, (v.MEMBERS, self._list(parts)))
