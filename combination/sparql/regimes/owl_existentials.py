"""Existential restrictions in a query, rewritten to the named classes that imply them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from embedding.owl import model as owl
from embedding.owl.vocabulary import THING


class ExistentialRewriter:
    """A rewriter that adds to an existential restriction the classes stated to be below it.

    `is_horn` tells the expressions that a condition can match, and `is_below` entailment.
    """

    def __init__(
        self,
        axioms: Sequence[owl.Axiom],
        is_horn: Callable[[owl.Expression], bool],
        is_below: Callable[[owl.Expression, owl.Expression], bool],
    ) -> None:
        self.is_exact = True  # whether the last result is equivalent, and not only sufficient
        self._is_horn, self._is_below = is_horn, is_below
        self._told: dict[owl.Property, dict[owl.Expression, list[owl.Class]]] = {}
        for sub, sup in (pair for axiom in axioms for pair in _inclusions(axiom)):
            for part in sup.operands if isinstance(sup, owl.Intersection) else (sup,):
                if isinstance(sub, owl.Class) and isinstance(some := _as_some(part), owl.Some):
                    self._told.setdefault(some.property, {}).setdefault(some.filler, []).append(sub)

    def axiom(self, axiom: owl.Axiom) -> owl.Axiom:
        """An axiom that implies this one, with its existential restrictions rewritten."""
        self.is_exact = True
        if isinstance(axiom, owl.SubClassOf):
            return replace(axiom, super=self._rewritten(axiom.super))
        if isinstance(axiom, owl.ClassAssertion | owl.Domain | owl.Range):
            return replace(axiom, expression=self._rewritten(axiom.expression))
        return axiom

    def _rewritten(self, expression: owl.Expression) -> owl.Expression:
        match some := _as_some(expression):
            case owl.Intersection(operands) | owl.Union(operands):
                return replace(some, operands=tuple(map(self._rewritten, operands)))
            case owl.Some(key, filler):
                told = self._told.get(key, {}).items()
                named = [c for own, subs in told if self._covers(filler, own) for c in subs]
                itself = owl.Some(key, self._rewritten(filler))
                if named and not self._is_horn(itself):
                    self.is_exact = False
                    return owl.Union(tuple(named))
                return owl.Union((itself, *named)) if named else itself
        return expression

    def _covers(self, filler: owl.Expression, told: owl.Expression) -> bool:
        return filler in (told, owl.Class(THING)) or self._is_below(told, filler)


def _inclusions(axiom: owl.Axiom) -> Iterator[tuple[owl.Expression, owl.Expression]]:
    if isinstance(axiom, owl.SubClassOf):
        yield axiom.sub, axiom.super
    elif isinstance(axiom, owl.EquivalentClasses):
        yield from product(axiom.operands, axiom.operands)


def _as_some(expression: owl.Expression) -> owl.Expression:
    match expression:
        case owl.Cardinality(key, 1, None, filler) if filler or not key.is_data:
            return owl.Some(key, filler or owl.Class(THING))
    return expression
