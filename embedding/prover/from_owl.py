"""OWL 2 axioms as formulas (Direct Semantics, sections 2.2 and 2.3)."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from itertools import combinations, count, pairwise
from typing import assert_never

from embedding.owl import facets
from embedding.owl import model as owl
from embedding.prover import logic
from embedding.prover import value_tests as tests
from embedding.prover.logic import (
    Formula,
    Term,
    Variable,
    atom,
    either,
    equal,
    every,
    for_all,
    implies,
    negation,
)
from embedding.prover.signature import OwlSignature, Untranslatable
from embedding.rdf import RdfLiteral
from rif.datatypes import DateTime, Double, Float
from rif.lowering.program import AXIOM_SCOPE
from rif.terms import Blank, Constant, Iri, Local
from rif.vocabulary import PRED, XS

_MOST_PAIRS = 20  # individuals that are told apart two by two


class Axioms:
    """A translator of OWL axioms to first-order formulas.

    An anonymous individual is a constant, unless `variables` has it.
    """

    def __init__(
        self,
        signature: OwlSignature,
        tick: Callable[[], None],
        variables: Mapping[owl.Anonymous, Variable] = {},
    ) -> None:
        self._signature = signature
        self._tick = tick
        self._variables = variables
        self._lists = count()

    def element(self, element: owl.Element) -> Term:
        """The term for an individual or a literal."""
        if isinstance(element, owl.Anonymous):
            return self._variables.get(element) or Blank(element.graph, element.label)
        return self._signature.literal(element) if isinstance(element, RdfLiteral) else Iri(element)

    def premise(self, axiom: owl.Axiom) -> Iterator[Formula]:
        """The formulas for an axiom that is assumed.

        They are those of `formulas`, but a long list of different individuals is told apart by the
        bits of their indexes, and not pair by pair.
        """
        if isinstance(axiom, owl.DifferentIndividuals) and len(axiom.individuals) > _MOST_PAIRS:
            names, number = [*map(self.element, axiom.individuals)], next(self._lists)
            for bit in range((len(names) - 1).bit_length()):
                mark = logic.Relation(Local(AXIOM_SCOPE, f"{number}.{bit}"), 1, in_frames=False)
                for index, name in enumerate(names):
                    yield logic.Atom(mark, (name,), bool(index >> bit & 1))
        else:
            yield from self.formulas(axiom)

    def formulas(self, axiom: owl.Axiom) -> Iterator[Formula]:
        """Formulas that all hold just if the axiom does. Raises `Untranslatable`."""
        x, y, z, link = Variable(), Variable(), Variable(), self._link
        match axiom:
            case owl.SubClassOf(sub, sup):
                yield for_all([x], implies(self._instance(sub, x), self.member(sup, x)))
            case owl.EquivalentClasses(operands):
                for sub, sup in pairwise((*operands, *operands[:1])):
                    yield from self.formulas(owl.SubClassOf(sub, sup))
            case owl.DisjointClasses(operands):
                for one, other in combinations(operands, 2):
                    both = every([self._instance(one, x), self.member(other, x)])
                    yield for_all([x], negation(both))
            case owl.DisjointUnion(whole, parts):
                yield from self.formulas(owl.EquivalentClasses((whole, owl.Union(parts))))
                yield from self.formulas(owl.DisjointClasses(parts))
            case owl.SubPropertyOf(chain, sup):
                nodes = [x, *(Variable() for _ in chain[1:]), y]
                path = every(map(link, chain, nodes, nodes[1:]))
                yield for_all(nodes, implies(path, link(sup, x, y)))
            case owl.EquivalentProperties(properties):
                for p, q in pairwise((*properties, *properties[:1])):
                    yield for_all([x, y], implies(link(p, x, y), link(q, x, y)))
            case owl.DisjointProperties(properties):
                for p, q in combinations(properties, 2):
                    yield for_all([x, y], negation(every([link(p, x, y), link(q, x, y)])))
            case owl.Domain(prop, expression) | owl.Range(prop, expression):
                end = x if isinstance(axiom, owl.Domain) else y
                yield for_all([x, y], implies(link(prop, x, y), self.member(expression, end)))
            case owl.Characteristic(prop, trait):
                yield for_all([x, y, z], self._trait(prop, trait, x, y, z))
            case owl.HasKey(expression, properties):
                named = self._signature.named
                shared = [f for t in (x, y) for f in (self._instance(expression, t), named(t))]
                for prop in properties:
                    z = Variable()
                    value = [link(prop, x, z), link(prop, y, z), *[named(z)] * (not prop.is_data)]
                    shared.append(logic.exists([z], every(value)))
                yield for_all([x, y], implies(every(shared), equal(x, y)))
            case owl.ClassAssertion(expression, individual):
                yield self.member(expression, self.element(individual))
            case owl.PropertyAssertion(prop, subject, target, is_negative):
                stated = link(prop, self.element(subject), self.element(target))
                yield negation(stated) if is_negative else stated
            case owl.SameIndividual(individuals):
                yield from (equal(*pair) for pair in pairwise(map(self.element, individuals)))
            case owl.DifferentIndividuals(individuals):
                pairs = combinations(map(self.element, individuals), 2)
                yield from (negation(equal(*pair)) for pair in pairs)
            case _:
                assert_never(axiom)

    def member(self, expression: owl.Expression | None, term: Term) -> Formula:
        """That the term is a member. For a class, it must be known to be an individual."""
        self._tick()
        y = Variable()
        match expression:
            case None:
                return logic.TRUE
            case owl.Class(name) | owl.Datatype(name):
                return self._signature.member(term, Iri(name))
            case owl.Intersection((), is_data):
                return atom(tests.LITERAL, term) if is_data else self._signature.thing(term)
            case owl.Intersection(operands):
                return every([self.member(operand, term) for operand in operands])
            case owl.Union(operands):
                return either([self.member(operand, term) for operand in operands])
            case owl.Complement(operand, is_data):
                outside = negation(self.member(operand, term))
                return every([atom(tests.LITERAL, term), outside]) if is_data else outside
            case owl.OneOf(members):
                return either([equal(term, self.element(member)) for member in members])
            case owl.DatatypeRestriction(base, stated):
                limits = [(facet, self._signature.literal(limit)) for facet, limit in stated]
                within = [_facet(base.iri, *limit, term) for limit in limits]
                return every([self.member(base, term), *within])
            case owl.Some(prop, filler):
                return logic.exists([y], every([self._link(prop, term, y), self.member(filler, y)]))
            case owl.Only(prop, filler):
                return for_all([y], implies(self._link(prop, term, y), self.member(filler, y)))
            case owl.HasValue(prop, value):
                return self._link(prop, term, self.element(value))
            case owl.HasSelf(prop):
                return self._link(prop, term, term)
            case owl.Cardinality(prop, least, most, filler):

                def at_least(number: int) -> Formula:
                    y = Variable()
                    counted = every([self._link(prop, term, y), self.member(filler, y)])
                    return logic.at_least(number, y, counted)

                upper = logic.TRUE if most is None else negation(at_least(most + 1))
                return every([at_least(least), upper]) if least else upper
        assert_never(expression)

    def _instance(self, expression: owl.Expression, term: Term) -> Formula:
        """As `member`, for a term of any sort."""
        if owl.is_data_range(expression):
            return self.member(expression, term)
        return every([self.member(expression, term), self._signature.thing(term)])

    def _link(self, prop: owl.Property, subject: Term, value: Term) -> Formula:
        subject, value = (value, subject) if prop.is_inverse else (subject, value)
        return self._signature.frame(subject, Iri(prop.iri), value)

    def _trait(self, prop: owl.Property, trait: owl.Trait, x: Term, y: Term, z: Term) -> Formula:
        def link(subject: Term, value: Term) -> Formula:
            return self._link(prop, subject, value)

        conditions, conclusion = {
            owl.Trait.FUNCTIONAL: ([link(x, y), link(x, z)], equal(y, z)),
            owl.Trait.INVERSE_FUNCTIONAL: ([link(y, x), link(z, x)], equal(y, z)),
            owl.Trait.REFLEXIVE: ([self._signature.thing(x)], link(x, x)),
            owl.Trait.IRREFLEXIVE: ([link(x, x)], logic.FALSE),
            owl.Trait.SYMMETRIC: ([link(x, y)], link(y, x)),
            owl.Trait.ASYMMETRIC: ([link(x, y), link(y, x)], logic.FALSE),
            owl.Trait.TRANSITIVE: ([link(x, y), link(y, z)], link(x, z)),
        }[trait]
        return implies(every(conditions), conclusion)


def _facet(base: str, facet: str, limit: Constant, term: Term) -> Formula:
    """That a value of the base datatype satisfies the facet."""
    order = facets.BOUNDS.get(facet)
    match limit if facets.in_facet_space(base, facet, limit) else None:
        case int() | Decimal() | Double() | Float() as number if order:
            return atom(tests.Compares(f"{PRED}numeric-{order}", number), term)
        case DateTime() as moment if order:
            return atom(tests.InTime(order, moment), term)
        case int(length):
            least = atom(tests.LongerThan(length - 1), term)
            most = negation(atom(tests.LongerThan(length), term))
            ends = {XS + "minLength": least, XS + "maxLength": most}
            return ends[facet] if facet in ends else every([least, most])
        case str(text) if facet == facets.LANG_RANGE:
            return atom(tests.InLanguage(text), term)
        case str(text) if pattern := facets.xpath_pattern(text):
            return atom(tests.Matches(pattern), term)
    raise Untranslatable
