"""Data ranges as conditions of built-ins, which mean the same under every profile."""

import re
from collections.abc import Callable, Iterable

from embedding.owl import model as owl
from embedding.owl.to_rules.horn import NotHorn
from embedding.owl.vocabulary import LITERAL
from embedding.rdf import RdfLiteral
from embedding.trees import iri, member
from rif import model
from rif.datatypes import SUPPORTED_DATATYPES
from rif.vocabulary import FUNC, PRED, SWRLB, XS, XS_STRING

_BOUNDS = {
    XS + "minInclusive": SWRLB + "greaterThanOrEqual",
    XS + "minExclusive": SWRLB + "greaterThan",
    XS + "maxInclusive": SWRLB + "lessThanOrEqual",
    XS + "maxExclusive": SWRLB + "lessThan",
}
_LENGTHS = {
    XS + "length": PRED + "numeric-equal",
    XS + "minLength": PRED + "numeric-greater-than-or-equal",
    XS + "maxLength": PRED + "numeric-less-than-or-equal",
}
_OPPOSITES = {
    SWRLB + "greaterThanOrEqual": SWRLB + "lessThan",
    SWRLB + "greaterThan": SWRLB + "lessThanOrEqual",
    SWRLB + "lessThanOrEqual": SWRLB + "greaterThan",
    SWRLB + "lessThan": SWRLB + "greaterThanOrEqual",
    PRED + "numeric-equal": PRED + "numeric-not-equal",
    PRED + "numeric-greater-than-or-equal": PRED + "numeric-less-than",
    PRED + "numeric-less-than-or-equal": PRED + "numeric-greater-than",
}
_STRINGS = {
    XS + name
    for name in ["string", "normalizedString", "token", "language", "Name", "NCName", "NMTOKEN"]
}
_PARTLY_ORDERED = (XS + "float", XS + "double")  # NaN is on neither side of a bound


class Ranges:
    """Each method raises NotHorn for a range that the built-ins cannot test."""

    def __init__(
        self,
        element: Callable[[owl.Element], model.Term],
        definition: Callable[[owl.Datatype], owl.Expression | None],
    ) -> None:
        self._element = element
        self._definition = definition
        self._entered: set[owl.Datatype] = set()

    def test(self, values: owl.Expression, term: model.Term, *, inside: bool) -> model.Formula:
        """Holds just if the term is a data value inside the range, or one outside it."""
        every, some = (model.And, model.Or) if inside else (model.Or, model.And)

        def each(operands: Iterable[owl.Expression]) -> tuple[model.Formula, ...]:
            return tuple(self.test(operand, term, inside=inside) for operand in operands)

        match values:
            case owl.Datatype(name) if name == LITERAL:
                stated = member(term, iri(LITERAL))  # as is one whose datatype is unknown
                return model.Or((*is_value(term), stated) if inside else ())
            case owl.Datatype(name) if name in SUPPORTED_DATATYPES:
                return call(
                    f"{PRED}is-literal-{'' if inside else 'not-'}{name.split('#')[1]}", term
                )
            case owl.Datatype():
                return self._defined(values, term, inside)
            case owl.Complement(operand):
                return self.test(operand, term, inside=not inside)
            case owl.Intersection(operands):
                return every(each(operands))
            case owl.Union(operands):
                return some(each(operands))
            case owl.OneOf(members) if inside:
                return model.Or(tuple(model.Equal(term, self._element(m)) for m in members))
            case owl.OneOf(members):
                differs = PRED + "literal-not-identical"
                return model.And(tuple(call(differs, term, self._element(m)) for m in members))
            case owl.DatatypeRestriction(datatype, facets):
                limits = (self._facet(datatype.iri, *facet, term, inside) for facet in facets)
                return every((*each([datatype]), *limits))
        raise NotHorn

    def _defined(self, datatype: owl.Datatype, term: model.Term, inside: bool) -> model.Formula:
        if datatype in self._entered or not (definition := self._definition(datatype)):
            raise NotHorn
        self._entered.add(datatype)
        try:
            return self.test(definition, term, inside=inside)
        finally:
            self._entered.remove(datatype)

    def _facet(
        self, datatype: str, facet: str, limit: RdfLiteral, term: model.Term, inside: bool
    ) -> model.Formula:
        is_string = datatype in _STRINGS
        if facet in _BOUNDS and (inside or datatype not in _PARTLY_ORDERED):
            test = _BOUNDS[facet]
        elif facet in _LENGTHS and is_string:
            test = _LENGTHS[facet]
            term = model.ExternalExpr(model.Expr(iri(FUNC + "string-length"), (term,)))
        elif facet == XS + "pattern" and is_string and inside:
            return call(PRED + "matches", term, model.Const(_anchored(limit.lexical), XS_STRING))
        else:
            raise NotHorn
        return call(test if inside else _OPPOSITES[test], term, self._element(limit))


def call(builtin: str, *args: model.Term) -> model.ExternalAtom:
    return model.ExternalAtom(model.Atom(iri(builtin), args))


def is_value(term: model.Term) -> tuple[model.Formula, ...]:
    """One of these holds of each data value."""
    return call(PRED + "is-literal-decimal", term), call(PRED + "is-literal-not-decimal", term)


def _anchored(pattern: str) -> str:
    """XML Schema matches the whole string, and has ^ and $ as ordinary characters."""
    plain = re.sub(r"(\\.|\[\^)|[$^]", lambda found: found[1] or f"\\{found[0]}", pattern)
    return f"^({plain})$"
