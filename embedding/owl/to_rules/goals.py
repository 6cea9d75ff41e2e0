"""An axiom as a goal: assume a fresh instance of what it is about, and ask for what it says.

Horn rules have one least model, so where nothing was left out a failed test gives a countermodel.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, permutations
from typing import NamedTuple, assert_never

from embedding import trees
from embedding.owl import model as owl
from embedding.owl.to_rules.horn import LITERAL, NAMED, THING, Translator
from embedding.trees import FALSITY, NEVER, iri, member, triple
from rif import model
from rif.vocabulary import OWL_DIFFERENT_FROM, PRED

_MOST = 8  # the greatest cardinality that is tried


class EntailmentTest(NamedTuple):
    """A condition that must be entailed once some facts and rules are assumed."""

    assumed: Sequence[model.Rule]
    wanted: model.Formula


def entailment_tests(axiom: owl.Axiom, translator: Translator) -> Iterator[EntailmentTest]:
    """Tests that all succeed if the axiom is entailed. Raises `NotHorn` if there are none."""
    fresh, link, element = translator.constant, translator.link, translator.element
    x, y = fresh(), fresh()
    match axiom:
        case owl.SubClassOf(sub, sup):
            for case in _cases(sub):
                kind = [] if owl.is_data_range(case) else [member(x, THING)]
                assumed = [*kind, *translator.assumed(case, x)]
                yield from _membership(sup, x, assumed, translator)
        case owl.EquivalentClasses(operands):
            for sub, sup in permutations(operands, 2):
                yield from entailment_tests(owl.SubClassOf(sub, sup), translator)
        case owl.DisjointClasses(operands):
            for one, other in combinations(operands, 2):
                yield from entailment_tests(owl.SubClassOf(one, owl.Complement(other)), translator)
        case owl.DisjointUnion(whole, parts):
            yield from entailment_tests(
                owl.EquivalentClasses((whole, owl.Union(parts))), translator
            )
            yield from entailment_tests(owl.DisjointClasses(parts), translator)
        case owl.SubPropertyOf(chain, sup):
            nodes = [x, *(fresh() for _ in chain[1:]), y]
            steps = zip(chain, nodes, nodes[1:], strict=False)
            assumed = [fact for step in steps for fact in _linked(*step, translator)]
            yield EntailmentTest(assumed, link(sup, x, y))
        case owl.EquivalentProperties(properties):
            for p, q in permutations(properties, 2):
                yield EntailmentTest(_linked(p, x, y, translator), link(q, x, y))
        case owl.DisjointProperties(properties):
            for p, q in combinations(properties, 2):
                yield EntailmentTest([*_linked(p, x, y, translator), link(q, x, y)], NEVER)
        case owl.Domain(prop, expression) | owl.Range(prop, expression):
            term = x if isinstance(axiom, owl.Domain) else y
            yield from _membership(expression, term, _linked(prop, x, y, translator), translator)
        case owl.Characteristic(prop, trait):
            z = fresh()
            head, body = translator.characteristic(prop, trait, x, y, z)
            kinds = [member(x, THING), *(member(t, translator.values_of(prop)) for t in (y, z))]
            yield EntailmentTest([*kinds, *body], NEVER if head == FALSITY else head)
        case owl.ClassAssertion(expression, individual):
            yield from _membership(expression, element(individual), [], translator)
        case owl.PropertyAssertion(prop, subject, value, is_negative):
            stated = link(prop, element(subject), element(value))
            yield EntailmentTest([stated], NEVER) if is_negative else EntailmentTest([], stated)
        case owl.SameIndividual(individuals):
            pairs = combinations(map(element, individuals), 2)
            yield from (EntailmentTest([], model.Equal(*pair)) for pair in pairs)
        case owl.DifferentIndividuals(individuals):
            pairs = combinations(map(element, individuals), 2)
            yield from (EntailmentTest([model.Equal(*pair)], NEVER) for pair in pairs)
        case owl.HasKey(expression, properties):
            shared: list[model.Rule] = [member(t, kind) for t in (x, y) for kind in (THING, NAMED)]
            for prop in properties:
                z = fresh()
                shared += *_linked(prop, x, z, translator), link(prop, y, z), member(z, NAMED)
            translator.is_exact &= not translator.is_direct  # where rules may ask for their IRIs
            for one, other in combinations_with_replacement(_cases(expression), 2):
                assumed = [*shared, *translator.assumed(one, x), *translator.assumed(other, y)]
                yield EntailmentTest(assumed, model.Equal(x, y))
        case _:
            assert_never(axiom)


def _membership(
    expression: owl.Expression,
    term: model.Term,
    assumed: Sequence[model.Rule],
    translator: Translator,
) -> Iterator[EntailmentTest]:
    match expression:
        case owl.Intersection(operands) if operands:
            for operand in operands:
                yield from _membership(operand, term, assumed, translator)
        case owl.Complement(operand, is_data):
            if is_data:
                yield EntailmentTest(assumed, member(term, LITERAL))
            for case in _cases(operand):
                yield EntailmentTest([*assumed, *translator.assumed(case, term)], NEVER)
        case owl.Only(prop, filler):
            value = translator.constant()
            more = [*assumed, *_linked(prop, term, value, translator)]
            yield from _membership(filler, value, more, translator)
        case owl.Cardinality(prop, least, int(most), filler) if most <= _MOST:
            if least:
                at_least = owl.Cardinality(prop, least, None, filler)
                yield from _membership(at_least, term, assumed, translator)
            values, more = [translator.constant() for _ in range(most + 1)], [*assumed]
            for value in values:
                more += _linked(prop, term, value, translator)
                more += translator.assumed(filler, value) if filler else []
            yield EntailmentTest(
                more, model.Or(tuple(model.Equal(*p) for p in combinations(values, 2)))
            )
        case owl.Cardinality(prop, least, None, filler) if 1 < least <= _MOST:
            translator.is_exact = False  # things can be apart with no frame to say so
            variables = [translator.variable() for _ in range(least)]
            wanted = [_apart(*pair, prop) for pair in combinations(variables, 2)]
            for other in variables:
                wanted += translator.link(prop, term, other), translator.condition(filler, other)
            yield EntailmentTest(assumed, trees.closed(model.And(tuple(wanted))))
        case _:
            yield EntailmentTest(assumed, trees.closed(translator.condition(expression, term)))


def _apart(one: model.Var, other: model.Var, prop: owl.Property) -> model.Formula:
    if prop.is_data:
        return trees.call(PRED + "literal-not-identical", one, other)
    return triple(one, iri(OWL_DIFFERENT_FROM), other)


def _cases(expression: owl.Expression) -> Iterator[owl.Expression]:
    match expression:
        case owl.Union(operands):
            for operand in operands:
                yield from _cases(operand)
        case owl.OneOf(members, is_data):
            yield from (owl.OneOf((one,), is_data) for one in members)
        case _:
            yield expression


def _linked(
    prop: owl.Property, subject: model.Term, value: model.Term, translator: Translator
) -> list[model.Rule]:
    stated = translator.link(prop, subject, value)
    return [stated, member(subject, THING), member(value, translator.values_of(prop))]
