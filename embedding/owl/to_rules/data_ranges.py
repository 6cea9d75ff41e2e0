"""Data ranges as conditions of rules, for OWL's axioms and SWRL's atoms alike.

Each condition is exact by table 3 of the Direct Semantics. A guard goes with each test of a facet,
so that no built-in is called outside its domain.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace

from embedding.owl import facets
from embedding.owl import model as owl
from embedding.owl.vocabulary import DECIMALS, LITERAL
from embedding.trees import INNER, call, iri, member
from rif import model
from rif.datatypes import (
    Date,
    DateTime,
    Double,
    Duration,
    Float,
    GYear,
    GYearMonth,
    Moment,
    Value,
    contains,
    spell,
)
from rif.datatypes.decimals import add
from rif.datatypes.moments import MAX_ZONE
from rif.datatypes.strings import STRING_DATATYPES
from rif.terms import Opaque, literal
from rif.vocabulary import FUNC, PRED, SWRLB, XS, XS_STRING

_OPPOSITES = {
    "equal": "not-equal",
    "less-than": "greater-than-or-equal",
    "less-than-or-equal": "greater-than",
    "greater-than": "less-than-or-equal",
    "greater-than-or-equal": "less-than",
}
_VALUE = model.Var("value", annotation=INNER)
_ORDERED_DURATIONS = (XS + "yearMonthDuration", XS + "dayTimeDuration")


class NotHorn(Exception):
    """No condition matches just the members of an expression."""


class DataRanges:
    """A translator of data ranges over the `datatypes` that are known. It may raise `NotHorn`.

    With `are_classes`, rules derive the members of datatypes, and a term may be a literal of which
    nothing else is known. No built-in shows that such a term is outside a range, so a complement
    has no condition. `definition` gives the range that defines a datatype of the user's, if any.
    """

    def __init__(
        self,
        element: Callable[[owl.Element], model.Term],
        datatypes: Collection[str],
        definition: Callable[[owl.Datatype], owl.Expression | None] = lambda _: None,
        *,
        are_classes: bool,
    ) -> None:
        self._element = element
        self._datatypes = datatypes
        self._definition = definition
        self._are_classes = are_classes
        self._entered: set[owl.Datatype] = set()

    def membership(self, datatype: owl.Datatype, term: model.Term) -> model.Member:
        """The atom that has the term in the datatype as a class."""
        if datatype.iri != LITERAL and datatype.iri not in self._datatypes:
            raise NotHorn
        return member(term, iri(datatype.iri))

    def test(self, values: owl.Expression, term: model.Term, *, inside: bool) -> model.Formula:
        """A condition that holds just if the term is a data value inside the range, or outside."""
        every, some = (model.And, model.Or) if inside else (model.Or, model.And)

        def each(operands: Iterable[owl.Expression]) -> tuple[model.Formula, ...]:
            return tuple(self.test(operand, term, inside=inside) for operand in operands)

        match values:
            case _ if self._are_classes and not inside:
                raise NotHorn
            case owl.Datatype() if self._are_classes:
                return self.membership(values, term)
            case owl.Datatype(name) if name == LITERAL:
                known = (_guard(XS + "decimal", term, side) for side in (True, False))
                stated = member(term, iri(LITERAL))  # as is one whose datatype is unknown
                return model.Or((*known, stated) if inside else ())
            case owl.Datatype(name) if name in self._datatypes:
                return _guard(name, term, inside)
            case owl.Datatype():
                return self._defined(values, term, inside)
            case owl.Complement(operand):
                return self.test(operand, term, inside=not inside)
            case owl.Intersection(()):
                return self.test(owl.Datatype(LITERAL), term, inside=inside)
            case owl.Union(()) | owl.OneOf(()) if not inside:
                return self.test(owl.Datatype(LITERAL), term, inside=True)
            case owl.Intersection(operands):
                return every(each(operands))
            case owl.Union(operands):
                return some(each(operands))
            case owl.OneOf(members) if inside:
                return model.Or(tuple(model.Equal(term, self._element(m)) for m in members))
            case owl.OneOf(members):
                differs = PRED + "literal-not-identical"
                return model.And(tuple(call(differs, term, self._element(m)) for m in members))
            case owl.DatatypeRestriction(datatype):
                return every((*each([datatype]), *self.facet_tests(values, term, inside=inside)))
        raise NotHorn

    def facet_tests(
        self, restriction: owl.DatatypeRestriction, term: model.Term, *, inside: bool
    ) -> Iterator[model.Formula]:
        """For each facet, that the term is a value of the datatype that satisfies it, or fails."""
        base = restriction.datatype.iri
        # A function of a constant is evaluated before any guard, so a variable stands in for one.
        value = term if isinstance(term, model.Var) else model.Var(_VALUE.name)
        for facet, written in restriction.facets:
            limit = literal(written.lexical, written.datatype, self._datatypes)
            is_legal = facets.in_facet_space(base, facet, limit)
            if not self._are_classes and (not is_legal or isinstance(limit, Moment | Duration)):
                guard = self.test(restriction.datatype, value, inside=True)
                test = _swrl_bound(base, facet, self._element(written), value, inside)
            elif is_legal and not isinstance(limit, Opaque):
                guard, test = _guard(base, value, True), _facet(base, facet, limit, value, inside)
            else:
                raise NotHorn
            test = model.And((guard, test))
            named = model.Exists((_VALUE,), model.And((model.Equal(value, term), test)))
            yield test if value is term else named

    def _defined(self, datatype: owl.Datatype, term: model.Term, inside: bool) -> model.Formula:
        if datatype in self._entered or not (definition := self._definition(datatype)):
            raise NotHorn
        self._entered.add(datatype)
        try:
            return self.test(definition, term, inside=inside)
        finally:
            self._entered.remove(datatype)


def _guard(datatype: str, term: model.Term, inside: bool) -> model.ExternalAtom:
    return call(f"{PRED}is-literal-{'' if inside else 'not-'}{datatype.partition('#')[2]}", term)


def _compared(kind: str, order: str, term: model.Term, limit: Value, holds: bool) -> model.Formula:
    name = f"{PRED}{kind}-{order if holds else _OPPOSITES[order]}"
    return call(name, term, model.Const(*spell(limit)))


def _facet(base: str, facet: str, limit: Value, term: model.Term, inside: bool) -> model.Formula:
    """That a value of the base datatype satisfies the facet, or that it does not."""
    order = facets.BOUNDS.get(facet, "")
    match limit:
        case _ if base in DECIMALS:
            return _compared("numeric", order, term, limit, inside)
        case Double(number) | Float(number) if not math.isnan(number):
            test = _compared("numeric", order, term, limit, inside)
            is_nan = call(PRED + "numeric-not-equal", term, term)  # which satisfies no bound
            return test if inside else model.Or((test, is_nan))
        case Duration() if base in _ORDERED_DURATIONS and contains(base, limit):
            return _compared(base.removeprefix(XS), order, term, limit, inside)
        case DateTime():
            return _time_bound(order, term, limit, inside)
        case Date():  # which is ordered by its first instant
            return _time_bound(order, _applied(XS + "dateTime", term), limit, inside)
        case GYear(zone=None) | GYearMonth(zone=None):
            return _period_bound(order, term, limit, inside)
        case int() if base in STRING_DATATYPES:
            length = _applied(FUNC + "string-length", term)
            return _compared("numeric", facets.LENGTHS[facet], length, limit, inside)
        case str() if base in STRING_DATATYPES and facet == facets.PATTERN and inside:
            if pattern := facets.xpath_pattern(limit):
                return call(PRED + "matches", term, model.Const(pattern, XS_STRING))
    raise NotHorn


def _swrl_bound(
    base: str, facet: str, limit: model.Term, term: model.Term, inside: bool
) -> model.Formula:
    """SWRL's own comparison, for a bound on a time or one to which OWL 2 gives no meaning."""
    order = facets.BOUNDS.get(facet)
    if not order or (not inside and base in (XS + "float", XS + "double")):  # NaN has no order
        raise NotHorn
    return _swrl_compared(order, term, limit, inside)


def _swrl_compared(order: str, term: model.Term, limit: model.Term, holds: bool) -> model.Formula:
    first, *rest = (order if holds else _OPPOSITES[order]).split("-")
    return call(SWRLB + first + "".join(map(str.title, rest)), term, limit)


def _period_bound(
    order: str, term: model.Term, limit: GYear | GYearMonth, inside: bool
) -> model.Formula:
    """A bound by a year or a month with no zone, which has no order with itself in any zone."""
    strict = order.removesuffix("-or-equal")
    furthest = replace(limit, zone=-MAX_ZONE if strict == "greater-than" else MAX_ZONE)
    test = _swrl_compared(strict, term, model.Const(*spell(furthest)), inside)
    if strict == order:
        return test
    own = model.Const(*spell(limit))
    if inside:
        return model.Or((test, model.Equal(term, own)))
    return model.And((test, call(PRED + "literal-not-identical", term, own)))


def _time_bound(order: str, term: model.Term, limit: DateTime | Date, inside: bool) -> model.Or:
    """A bound by the partial order of XML Schema, which knows no implicit time zone.

    If only one of two times has a zone, they are in order when they are more than 14 hours apart.
    """
    cases, instant = [], add(limit.local_seconds(), -60 * (limit.zone or 0))
    for has_zone in (True, False):
        own, margin = order, 0
        if has_zone != (limit.zone is not None):
            own = order.removesuffix("-or-equal")
            margin = 60 * (MAX_ZONE if own == "greater-than" else -MAX_ZONE)
        cut = DateTime.at(add(instant, margin), 0 if has_zone else None)
        test = _compared("dateTime", own, term, cut, inside)
        cases.append(model.And((_guard(XS + "dateTimeStamp", term, has_zone), test)))
    return model.Or(tuple(cases))


def _applied(function: str, term: model.Term) -> model.ExternalExpr:
    return model.ExternalExpr(model.Expr(iri(function), (term,)))
