"""OWL axioms as rules over frames, by the Direct Semantics, as far as Horn rules can say them."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, count, permutations
from typing import assert_never

from embedding import trees
from embedding.owl import model as owl
from embedding.owl import printer
from embedding.owl.to_rules.data_ranges import DataRanges, NotHorn
from embedding.owl.vocabulary import TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY
from embedding.trees import FALSITY, iri, iri_of, local, member, triple
from rif import model
from rif.reasoning.theory import AXIOM_NAMES
from rif.rewriting import replace_nodes
from rif.vocabulary import OWL, PRED, RDFS

THING, LITERAL = iri(OWL + "Thing"), iri(RDFS + "Literal")
NAMED = iri(AXIOM_NAMES + "Named")  # the class of the fresh individuals that stand for named ones

_TOPS = {TOP_OBJECT_PROPERTY: THING, TOP_DATA_PROPERTY: LITERAL}  # with their values

_Body = tuple[model.Formula, ...]
_Clauses = Iterator[tuple[model.Atomic, _Body]]


def without_tops(condition: model.Formula) -> model.Formula:
    """The condition with memberships for the top properties, whose pairs are not stored."""

    def change(node: model.Node) -> model.Node:
        match node:
            case model.Frame(subject, ((key, value),)) if values := _TOPS.get(iri_of(key) or ""):
                return model.And((member(subject, THING), member(value, values)))
        return node

    uses_top = any(iri_of(node) in _TOPS for node in model.walk(condition))
    return replace_nodes(condition, change) if uses_top else condition


class Translator:
    """A translator of OWL axioms and class expressions to Horn rules over frames.

    `symbol` names a class or property, and `element` an individual or a literal. What cannot be
    said is left out, which is sound, and then `is_exact` becomes false. Unless `is_direct`, keys
    hold of unnamed things too, and only a declaration makes values literals.
    """

    def __init__(
        self,
        symbol: Callable[[str], model.Const],
        element: Callable[[owl.Element], model.Term],
        ranges: DataRanges,
        *,
        is_direct: bool,
    ) -> None:
        self.element = element
        self.is_direct = is_direct
        self.is_exact = True
        self._symbol = symbol
        self._ranges = ranges
        self._variables, self._constants = count(1), count(1)

    def rules(self, axiom: owl.Axiom) -> list[model.Rule]:
        """The rules for an axiom. `is_exact` then tells whether they say all of it."""
        self.is_exact, self._variables = True, count(1)
        name = printer.kind_of(axiom)
        rules, written = [], model.Written(spell=partial(printer.show, axiom), axiom=True)
        try:
            for head, body in self._clauses(axiom):
                rules.append(_rule(head, body, name, written))
        except NotHorn:
            self.is_exact = False
        return rules

    def assumed(self, expression: owl.Expression, term: model.Term) -> list[model.Rule]:
        """Rules that make a ground term a member."""
        return [_rule(*c, "assumption") for c in self._conclusions(expression, term, ())]

    def variable(self) -> model.Var:
        """A fresh variable."""
        return model.Var(f"x{next(self._variables)}")

    def constant(self) -> model.Const:
        """A fresh constant."""
        return local(f"some{next(self._constants)}")

    def link(self, prop: owl.Property, subject: model.Term, value: model.Term) -> model.Frame:
        """The frame that relates a subject to a value by a property or its inverse."""
        subject, value = (value, subject) if prop.is_inverse else (subject, value)
        return triple(subject, self._symbol(prop.iri), value)

    def values_of(self, prop: owl.Property) -> model.Const:
        """The class that the property's values are known to be in."""
        return LITERAL if prop.is_data and self.is_direct else THING

    def condition(self, expression: owl.Expression | None, term: model.Term) -> model.Formula:
        """A condition that holds just if the term is a member. Raises `NotHorn`."""
        match expression:
            case None:
                return model.And()
            case _ if owl.is_data_range(expression):
                return self._ranges.test(expression, term, inside=True)
            case owl.Class(name):
                return member(term, self._symbol(name))
            case owl.Intersection(()):
                return member(term, THING)
            case owl.Intersection(operands):
                return model.And(tuple([self.condition(e, term) for e in operands]))
            case owl.Union(operands):
                return model.Or(tuple([self.condition(e, term) for e in operands]))
            case owl.OneOf(members):
                return model.Or(tuple(model.Equal(term, self.element(m)) for m in members))
            case owl.HasValue(prop, value):
                return self.link(prop, term, self.element(value))
            case owl.HasSelf(prop):
                return self.link(prop, term, term)
            case owl.Cardinality(_, 0, None):
                return member(term, THING)
            case owl.Some(prop, filler) | owl.Cardinality(prop, 1, None, filler):
                other = self.variable()
                return model.And((self.link(prop, term, other), self.condition(filler, other)))
        raise NotHorn

    def _conclusions(self, expression: owl.Expression, term: model.Term, body: _Body) -> _Clauses:
        """What follows if the term is a member wherever the body holds."""
        try:
            yield from self._exact_conclusions(expression, term, body)
        except NotHorn:
            self.is_exact = False

    def _exact_conclusions(
        self, expression: owl.Expression, term: model.Term, body: _Body
    ) -> _Clauses:
        match expression:
            case owl.Class(name):
                yield member(term, self._symbol(name)), body
            case owl.Datatype():
                yield self._ranges.membership(expression, term), body
            case owl.DatatypeRestriction(base):
                yield self._ranges.membership(base, term), body
                for beyond in self._ranges.facet_tests(expression, term, inside=False):
                    yield FALSITY, (*body, beyond)
            case owl.Intersection((), is_data):
                yield member(term, LITERAL if is_data else THING), body
            case owl.Intersection(operands):
                for operand in operands:
                    yield from self._conclusions(operand, term, body)
            case owl.Union((only,)):
                yield from self._conclusions(only, term, body)
            case owl.Union(()) | owl.OneOf(()):
                yield FALSITY, body
            case owl.OneOf((value,)):
                yield model.Equal(term, self.element(value)), body
            case owl.Complement(operand, is_data):
                if is_data:
                    yield member(term, LITERAL), body
                yield FALSITY, (*body, self.condition(operand, term))
            case owl.HasValue(prop, value):
                yield self.link(prop, term, self.element(value)), body
            case owl.HasSelf(prop):
                yield self.link(prop, term, term), body
            case owl.Only(prop, filler):
                other = self.variable()
                yield from self._conclusions(filler, other, (*body, self.link(prop, term, other)))
            case owl.Some(prop, filler):
                yield from self._at_least_one(prop, filler, term, body)
            case owl.Cardinality(prop, least, most, filler):
                if least:
                    yield from self._at_least_one(prop, filler, term, body)
                    self.is_exact &= least == 1
                if most is not None:
                    yield self._at_most(most, prop, filler, term, body)
            case _:
                raise NotHorn

    def _at_least_one(
        self, prop: owl.Property, filler: owl.Expression | None, term: model.Term, body: _Body
    ) -> _Clauses:
        """One new constant serves for one term. For a rule it would take a function."""
        if body:
            self.is_exact = False
            return
        other = self.constant()
        yield self.link(prop, term, other), body
        yield member(other, self.values_of(prop)), body
        if filler:
            yield from self._conclusions(filler, other, body)

    def _at_most(
        self,
        most: int,
        prop: owl.Property,
        filler: owl.Expression | None,
        term: model.Term,
        body: _Body,
    ) -> tuple[model.Atomic, _Body]:
        if most > 1:
            raise NotHorn
        values = [self.variable() for _ in range(most + 1)]
        for value in values:
            body += (self.link(prop, term, value), self.condition(filler, value))
        return model.Equal(*values) if most else FALSITY, body

    def _inclusion(self, sub: owl.Expression, sup: owl.Expression) -> _Clauses:
        for part in sub.operands if isinstance(sub, owl.Union) else (sub,):
            x = self.variable()
            try:
                body = (self.condition(part, x),)
            except NotHorn:
                self.is_exact = False
            else:
                yield from self._conclusions(sup, x, body)

    def _clauses(self, axiom: owl.Axiom) -> _Clauses:
        x, y, link = self.variable(), self.variable(), self.link
        match axiom:
            case owl.SubClassOf(sub, sup):
                yield from self._inclusion(sub, sup)
            case owl.EquivalentClasses(operands):
                for sub, sup in permutations(operands, 2):
                    yield from self._inclusion(sub, sup)
            case owl.DisjointClasses(operands):
                for one, other in combinations(operands, 2):
                    yield from self._inclusion(one, owl.Complement(other))
            case owl.DisjointUnion(whole, parts):
                yield from self._clauses(owl.EquivalentClasses((whole, owl.Union(parts))))
                yield from self._clauses(owl.DisjointClasses(parts))
            case owl.SubPropertyOf(chain, sup):
                nodes = [x, *(self.variable() for _ in chain[1:]), y]
                yield link(sup, x, y), tuple(map(link, chain, nodes, nodes[1:]))
            case owl.EquivalentProperties(properties):
                yield from (
                    (link(q, x, y), (link(p, x, y),)) for p, q in permutations(properties, 2)
                )
            case owl.DisjointProperties(properties):
                for p, q in combinations(properties, 2):
                    yield FALSITY, (link(p, x, y), link(q, x, y))
            case owl.Domain(prop, expression):
                yield from self._conclusions(expression, x, (link(prop, x, y),))
            case owl.Range(prop, expression):
                yield from self._conclusions(expression, y, (link(prop, x, y),))
            case owl.Characteristic(prop, trait):
                yield self.characteristic(prop, trait, x, y, self.variable())
            case owl.HasKey(expression, properties):
                yield model.Equal(x, y), tuple(self._sharing_keys(expression, properties, x, y))
            case owl.ClassAssertion(expression, individual):
                yield from self._conclusions(expression, self.element(individual), ())
            case owl.PropertyAssertion(prop, subject, value, is_negative):
                stated = link(prop, self.element(subject), self.element(value))
                yield (FALSITY, (stated,)) if is_negative else (stated, ())
            case owl.SameIndividual((first, *others)):
                yield from ((model.Equal(self.element(first), self.element(o)), ()) for o in others)
            case owl.SameIndividual() | owl.DifferentIndividuals():
                for pair in combinations(map(self.element, axiom.individuals), 2):
                    yield FALSITY, (model.Equal(*pair),)
            case _:
                assert_never(axiom)

    def characteristic(
        self, prop: owl.Property, trait: owl.Trait, x: model.Term, y: model.Term, z: model.Term
    ) -> tuple[model.Atomic, tuple[model.Atomic, ...]]:
        """The head and body of the rule for a property's characteristic."""

        def link(subject: model.Term, value: model.Term) -> model.Frame:
            return self.link(prop, subject, value)

        table: dict[owl.Trait, tuple[model.Atomic, tuple[model.Atomic, ...]]] = {
            owl.Trait.FUNCTIONAL: (model.Equal(y, z), (link(x, y), link(x, z))),
            owl.Trait.INVERSE_FUNCTIONAL: (model.Equal(y, z), (link(y, x), link(z, x))),
            owl.Trait.REFLEXIVE: (link(x, x), (member(x, THING),)),
            owl.Trait.IRREFLEXIVE: (FALSITY, (link(x, x),)),
            owl.Trait.SYMMETRIC: (link(y, x), (link(x, y),)),
            owl.Trait.ASYMMETRIC: (FALSITY, (link(x, y), link(y, x))),
            owl.Trait.TRANSITIVE: (link(x, z), (link(x, y), link(y, z))),
        }
        return table[trait]

    def _sharing_keys(
        self,
        expression: owl.Expression,
        properties: Sequence[owl.Property],
        x: model.Var,
        y: model.Var,
    ) -> Iterator[model.Formula]:
        """By the Direct Semantics, a key speaks only of named individuals and of data values."""
        named = [x, y]
        yield from (self.condition(expression, x), self.condition(expression, y))
        for prop in properties:
            value = self.variable()
            yield from (self.link(prop, x, value), self.link(prop, y, value))
            named += [] if prop.is_data else [value]
        for term in named if self.is_direct else ():
            text = self.variable()
            has_iri = trees.call(PRED + "iri-string", term, text)
            ways = model.Exists((text,), has_iri), member(term, NAMED), member(term, LITERAL)
            yield model.Or(ways)


def _rule(
    head: model.Atomic, body: _Body, name: str, written: model.Written | None = None
) -> model.Rule:
    return trees.rule(head, [*map(without_tops, body)], name, written)
