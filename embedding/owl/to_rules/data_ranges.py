"""Datatype restrictions as calls of built-ins. Only bounds on decimals and integers have any."""

from collections.abc import Collection

from embedding.owl.model import DatatypeRestriction
from embedding.owl.vocabulary import DECIMALS
from embedding.trees import iri
from rif import model
from rif.terms import Opaque, literal
from rif.vocabulary import PRED, XS

_COMPARISONS = {  # that a value within the bound passes, and that one beyond it does
    XS + "minInclusive": ("greater-than-or-equal", "less-than"),
    XS + "minExclusive": ("greater-than", "less-than-or-equal"),
    XS + "maxInclusive": ("less-than-or-equal", "greater-than"),
    XS + "maxExclusive": ("less-than", "greater-than-or-equal"),
}


def are_bounds(restriction: DatatypeRestriction, known: Collection[str]) -> bool:
    return restriction.datatype.iri in DECIMALS and all(
        facet in _COMPARISONS
        and bound.datatype in DECIMALS
        and not isinstance(literal(bound.lexical, bound.datatype, known), Opaque)
        for facet, bound in restriction.facets
    )


def tests(restriction: DatatypeRestriction, term: model.Term, *, beyond: bool) -> list[model.And]:
    """For each bound, that the term is a number within it, or one beyond it."""
    found = []
    for facet, bound in restriction.facets:
        name, limit = _COMPARISONS[facet][beyond], model.Const(bound.lexical, bound.datatype)
        calls = _call("is-literal-decimal", term), _call(f"numeric-{name}", term, limit)
        found.append(model.And(calls))
    return found


def _call(name: str, *args: model.Term) -> model.ExternalAtom:
    return model.ExternalAtom(model.Atom(iri(PRED + name), args))
