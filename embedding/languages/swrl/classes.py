"""Translates the class expression of a SWRL atom, in a rule's body or in its head."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from embedding import trees
from embedding.languages.swrl.context import Context
from embedding.owl import model as owl
from embedding.owl import vocabulary
from embedding.owl.model import is_data_range, walk
from embedding.owl.to_rules.data_ranges import DataRanges, NotHorn
from embedding.owl.to_rules.horn import Translator
from rif import model
from rif.datatypes import SUPPORTED_DATATYPES

Head: TypeAlias = model.Atomic | model.Exists
Body: TypeAlias = tuple[model.Formula, ...]


class Classes(Translator):
    """A translator of the class atoms and data range atoms of one SWRL rule.

    `missed` collects the expressions that Horn rules cover only in part. `inner` has the variables
    that the expressions bring, whose names differ from those `taken`.
    """

    def __init__(
        self, element: Callable[[owl.Element], model.Term], context: Context, taken: set[str]
    ) -> None:
        ranges = DataRanges(element, SUPPORTED_DATATYPES, self._definition, are_classes=False)
        super().__init__(trees.iri, element, ranges, is_direct=True)
        self.missed: dict[owl.Expression, None] = {}
        self.inner: dict[str, model.Var] = {}
        self._context = context
        self._taken = taken

    def variable(self) -> model.Var:
        while (variable := super().variable()).name in self._taken:
            pass
        self.inner[variable.name] = model.Var(variable.name, annotation=trees.INNER)
        return variable

    def condition(self, expression: owl.Expression | None, term: model.Term) -> model.Formula:
        """A condition for the term's membership. If none is exact, that for stated members.

        The caller must see to it that the term is an individual.
        """
        match expression:
            case owl.Cardinality(_, 0, None) | owl.Class(vocabulary.THING):
                return model.And()
        try:
            return super().condition(expression, term)
        except NotHorn:
            assert expression
            self.missed[expression] = None
            return model.Or(tuple(self._stated_members(expression, term)))

    def consequences(
        self, expression: owl.Expression, term: model.Term, body: Body
    ) -> Iterator[tuple[Head, Body]]:
        """What follows if the term is a member wherever the body, which is not empty, holds."""
        try:
            match expression:
                case _ if is_data_range(expression):
                    yield trees.FALSITY, (*body, self._ranges.test(expression, term, inside=False))
                case owl.Intersection(operands):
                    for operand in operands:
                        yield from self.consequences(operand, term, body)
                case owl.Only(on, filler):
                    value = self.variable()
                    yield from self.consequences(filler, value, (*body, self.link(on, term, value)))
                case owl.Some() | owl.Cardinality(_, 1, None):
                    yield self._existence(expression, term), body
                case _:
                    self.is_exact = True
                    yield from self._conclusions(expression, term, body)
                    if not self.is_exact:
                        raise NotHorn
        except NotHorn:
            self.missed[expression] = None

    def _existence(self, expression: owl.Expression, term: model.Term) -> model.Exists:
        known = set(self.inner)
        parts = tuple(trees.conjuncts(self.condition(expression, term)))
        is_data = any(getattr(part, "is_data", False) for part in walk(expression))
        if is_data or not all(isinstance(part, model.Frame | model.Member) for part in parts):
            raise NotHorn
        made = (self.inner.pop(name) for name in [*self.inner] if name not in known)
        return model.Exists(tuple(made), model.And(parts))

    def _stated_members(
        self, expression: owl.Expression, term: model.Term
    ) -> Iterator[model.Formula]:
        """Those that an axiom puts in this very expression, or keeps out of its complement."""

        def implies(stated: owl.Expression) -> bool:
            parts = stated.operands if isinstance(stated, owl.Intersection) else ()
            return expression == stated or any(map(implies, parts))

        excluded = expression.operand if isinstance(expression, owl.Complement) else None
        for axiom in self._context.ontology.axioms:
            below: tuple[owl.Expression, ...] = ()
            match axiom:
                case owl.ClassAssertion(stated, individual) if implies(stated):
                    yield model.Equal(term, self.element(individual))
                case owl.SubClassOf(sub, sup) if implies(sup):
                    below = (sub,)
                case owl.EquivalentClasses(operands) if any(map(implies, operands)):
                    below = operands
                case owl.DisjointClasses(operands) if excluded in operands:
                    below = tuple(operand for operand in operands if operand != excluded)
            named = (cls.iri for cls in below if isinstance(cls, owl.Class))
            yield from (trees.member(term, trees.iri(name)) for name in named)

    def _definition(self, datatype: owl.Datatype) -> owl.Expression | None:
        for axiom in self._context.ontology.axioms:
            if isinstance(axiom, owl.EquivalentClasses) and axiom.operands[0] == datatype:
                return axiom.operands[1]
        return None
