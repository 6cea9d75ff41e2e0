"""From OWL 2 axioms to RDF, by section 2 of OWL 2 Mapping to RDF Graphs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import assert_never

from embedding.owl import model as m
from embedding.owl import vocabulary as v
from embedding.owl.from_rdf import has_header
from embedding.owl.model import Part, walk
from embedding.rdf import RdfLiteral, TripleTable
from embedding.rdf.table import Blank, TableBuilder, Term, fresh_labels, terms_of
from rif.vocabulary import (
    OWL,
    OWL_DIFFERENT_FROM,
    OWL_SAME_AS,
    RDF_FIRST,
    RDF_NIL,
    RDF_REST,
    RDF_TYPE,
    RDFS,
    XS,
)

_TRUE = RdfLiteral("true", XS + "boolean")


class Writer:
    """Adds triples to those of `start`. An anonymous individual is one of its blank nodes."""

    def __init__(self, start: TripleTable | None = None) -> None:
        self._has_header = start is not None and has_header(start)
        self._labels = fresh_labels(set(start.blanks if start else ()))
        self._builder = TableBuilder[Term]()
        if start is not None:
            terms = list(terms_of(start))
            self._builder.extend(map(terms.__getitem__, start.triples.T.ravel().tolist()))

    def table(self, prefixes: Mapping[str, str]) -> TripleTable:
        return replace(self._builder.build(lambda term: term), prefixes=prefixes)

    def add(self, subject: Term, *said: tuple[str, Term]) -> Term:
        """Gives the subject back."""
        for key, value in said:
            self._builder.extend((subject, key, value))
        return subject

    def node(self, *said: tuple[str, Term]) -> Term:
        return self.add(Blank(next(self._labels)), *said)

    def sequence(self, members: Iterable[Term], *said: tuple[str, Term]) -> Term:
        """An RDF list, with `said` of each of its cells."""
        rest: Term = RDF_NIL
        for member in reversed(list(members)):
            rest = self.node(*said, (RDF_FIRST, member), (RDF_REST, rest))
        return rest

    def ontology(self, axioms: Sequence[m.Axiom], imports: Sequence[str] = ()) -> None:
        """The axioms, with the header and the declarations that OWL 2 DL asks for."""
        if imports or not self._has_header:
            self.node((RDF_TYPE, v.ONTOLOGY), *((v.IMPORTS, name) for name in imports))
            self._has_header = True
        for axiom in axioms:
            self._axiom(axiom)
            for part in walk(axiom):
                self._declare(part)

    def term(self, part: m.Expression | m.Property | m.Element) -> Term:
        """The main node of the part, whose triples are added."""
        match part:
            case str() | RdfLiteral():
                return part
            case m.Anonymous(_, label):
                return Blank(label)
            case m.Property(iri, is_inverse=True):
                return self.node((v.INVERSE_OF, iri))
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
                limits = self.sequence(map(self.node, facets))
                return self._class(
                    True, (v.ON_DATATYPE, datatype.iri), (v.WITH_RESTRICTIONS, limits)
                )
            case m.Some(on, filler):
                return self._restriction(on, (v.SOME_VALUES_FROM, self.term(filler)))
            case m.Only(on, filler):
                return self._restriction(on, (v.ALL_VALUES_FROM, self.term(filler)))
            case m.HasValue(on, value):
                return self._restriction(on, (v.HAS_VALUE, self.term(value)))
            case m.HasSelf(on):
                return self._restriction(on, (v.HAS_SELF, _TRUE))
            case m.Cardinality():
                return self._cardinality(part)
        assert_never(part)

    def _list(self, parts: Iterable[m.Expression | m.Property | m.Element]) -> Term:
        return self.sequence(map(self.term, parts))

    def _class(self, is_data: bool, *said: tuple[str, Term]) -> Term:
        return self.node((RDF_TYPE, RDFS + "Datatype" if is_data else OWL + "Class"), *said)

    def _restriction(self, on: m.Property, *said: tuple[str, Term]) -> Term:
        return self.node((RDF_TYPE, v.RESTRICTION), (v.ON_PROPERTY, self.term(on)), *said)

    def _cardinality(self, limits: m.Cardinality) -> Term:
        on, least, most, filler = limits.property, limits.least, limits.most, limits.filler
        if least and most is not None and least != most:
            return self.term(m.Intersection((replace(limits, most=None), replace(limits, least=0))))
        name = "min" if most is None else "" if least else "max"
        name += "QualifiedCardinality" if filler else "Cardinality"
        count = RdfLiteral(str(least if most is None else most), XS + "nonNegativeInteger")
        said: list[tuple[str, Term]] = [(OWL + name[0].lower() + name[1:], count)]
        said += (
            [(v.ON_DATA_RANGE if on.is_data else v.ON_CLASS, self.term(filler))] if filler else []
        )
        return self._restriction(on, *said)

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
            case m.PropertyAssertion():
                self._denial(axiom)
            case m.SameIndividual(individuals):
                self._pairs(OWL_SAME_AS, individuals)
            case m.DifferentIndividuals(individuals):
                self._apart(OWL_DIFFERENT_FROM, v.ALL_DIFFERENT, individuals)
            case _:
                assert_never(axiom)

    def _pairs(self, key: str, parts: Sequence[m.Expression | m.Property | m.Element]) -> None:
        for one, other in pairwise(parts):
            self.add(self.term(one), (key, self.term(other)))

    def _apart(
        self, key: str, group: str, parts: Sequence[m.Expression | m.Property | m.Element]
    ) -> None:
        if len(parts) == 2:
            self._pairs(key, parts)
        else:
            self.node((RDF_TYPE, group), (v.MEMBERS, self._list(parts)))

    def _denial(self, axiom: m.PropertyAssertion) -> None:
        target = v.TARGET_VALUE if axiom.property.is_data else v.TARGET_INDIVIDUAL
        self.node(
            (RDF_TYPE, v.NEGATIVE_PROPERTY_ASSERTION),
            (v.SOURCE_INDIVIDUAL, self.term(axiom.subject)),
            (v.ASSERTION_PROPERTY, self.term(axiom.property)),
            (target, self.term(axiom.value)),
        )
