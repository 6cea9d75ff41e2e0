"""SPARQL's operators and functions on single terms (section 17), over the values of RIF-DTB.

A function raises `OutsideDomain` where SPARQL has an error.
"""

import hashlib
import math
import operator
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any, TypeVar

from embedding.rdf import RdfLiteral
from embedding.rdf.table import Blank, Term
from rif.builtins import STANDARD, OutsideDomain, Registry, temporal
from rif.builtins.dtb.dates import instant
from rif.builtins.dtb.numbers import Number, comparable
from rif.builtins.limits import check_length
from rif.datatypes import (
    SUPPORTED_DATATYPES,
    VALUE_TYPES,
    Boolean,
    Date,
    DateTime,
    Duration,
    LangString,
    Moment,
    Time,
    Value,
    decimals,
    parse_value,
    spell,
)
from rif.datatypes.floats import Floating
from rif.datatypes.moments import spell_zone
from rif.datatypes.strings import is_language_tag
from rif.errors import Fault, Position
from rif.input.suggest import nearest_iri
from rif.vocabulary import FUNC, LANG_STRING, PRED, XS, XS_STRING

TRUE, FALSE = RdfLiteral("true", XS + "boolean"), RdfLiteral("false", XS + "boolean")

_DECIMAL = XS + "decimal"
_NUMERIC = frozenset([*decimals.INTEGER_RANGES, _DECIMAL, XS + "float", XS + "double"])
_Kind = TypeVar("_Kind")


@lru_cache(maxsize=1 << 12)
def value_of(term: Term) -> Value | None:
    """A literal's value. None for other terms, ill-typed literals and unsupported datatypes."""
    if not isinstance(term, RdfLiteral):
        return None
    if term.language:
        return LangString(term.lexical, term.language)
    if term.datatype == XS_STRING:
        return term.lexical
    is_known = term.datatype in SUPPORTED_DATATYPES and term.datatype != LANG_STRING
    return parse_value(term.lexical, term.datatype) if is_known else None


def literal_of(value: Value | bool) -> RdfLiteral:
    """The canonical literal of a value."""
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, LangString):
        return RdfLiteral(value.text, LANG_STRING, value.language)
    return RdfLiteral(*spell(value))


def truth(term: Term) -> bool:
    """The effective boolean value."""
    literal, value = _literal(term), value_of(term)
    if literal.datatype in (XS_STRING, LANG_STRING):
        return bool(literal.lexical)
    if literal.datatype not in (*_NUMERIC, TRUE.datatype):
        raise OutsideDomain("it has no truth value")
    number = value.value if isinstance(value, Floating | Boolean) else value
    return bool(number) and number == number


def _only(thing: object, kind: type[_Kind]) -> _Kind:
    if not isinstance(thing, kind):
        raise OutsideDomain("an argument has the wrong type")
    return thing


def _literal(term: Term) -> RdfLiteral:
    return _only(term, RdfLiteral)


def _string(term: Term) -> RdfLiteral:
    """With or without a language tag."""
    literal = _literal(term)
    _only(value_of(literal), LangString if literal.language else str)
    return literal if literal.language else RdfLiteral(literal.lexical, XS_STRING)


def _simple(term: Term) -> str:
    return _only(value_of(term), str)


def _number(term: Term) -> Number:
    if not isinstance(value := value_of(term), Number):
        raise OutsideDomain("it is no number")
    return value


def _builtin(iri: str, *args: Any) -> Any:
    return STANDARD.require(iri).apply(*args)


def _keys(one: Value | None, other: Value | None) -> tuple[Any, Any] | None:
    """What to compare, if the two values are ordered."""
    if isinstance(one, Number) and isinstance(other, Number):
        return comparable(one, other)
    match one, other:
        case (str(), str()):
            return one, other
        case Boolean(a), Boolean(b):
            return a, b
    return temporal.order_keys(one, other)


def _equal(one: Term, other: Term) -> bool:
    """Literals whose values are known to differ are unequal, as section 17.3.1 allows."""
    a, b = value_of(one), value_of(other)
    if keys := _keys(a, b):
        return bool(keys[0] == keys[1])
    if a is not None and b is not None:
        return a == b
    if one != other and all(
        isinstance(term, RdfLiteral) and not term.language for term in (one, other)
    ):
        raise OutsideDomain("the values are not known")
    return one == other


def _compare(relation: Callable[[Any, Any], bool], one: Term, other: Term) -> bool:
    return relation(*_only(_keys(value_of(one), value_of(other)), tuple))


def _numeric(result: Number, *operands: Term) -> RdfLiteral:
    """A whole number is an integer only if all the operands are."""
    literal = literal_of(result)
    if isinstance(result, int) and any(_literal(term).datatype == _DECIMAL for term in operands):
        return RdfLiteral(f"{literal.lexical}.0", _DECIMAL)
    return literal


def _arithmetic(name: str, one: Term, other: Term) -> RdfLiteral:
    a, b = value_of(one), value_of(other)
    if isinstance(a, Number) and isinstance(b, Number):
        kind = RdfLiteral("", _DECIMAL) if name == "divide" else one
        return _numeric(_builtin(f"{FUNC}numeric-{name}", a, b), kind, other)
    if isinstance(a, DateTime | Date | Time) and name == "subtract" and isinstance(b, Moment):
        return literal_of(temporal.elapsed(a, b))
    if name in ("add", "subtract") and isinstance(b, Duration):
        shift = b if name == "add" else -b
        if isinstance(a, DateTime | Date | Time):
            return literal_of(temporal.shifted(a, shift))
        if isinstance(a, Duration):
            return literal_of(temporal.total(a, shift))
    raise OutsideDomain("the operands are not numbers")


def _unary(
    exact: Callable[[Any], Any], floating: Callable[[float], float], term: Term
) -> RdfLiteral:
    number = _number(term)
    if isinstance(number, Floating):
        return literal_of(type(number)(floating(number.value)))
    return _numeric(exact(number), term)


def _rounding(to_whole: Callable[[Any], int], term: Term) -> RdfLiteral:
    def floating(x: float) -> float:
        return math.copysign(to_whole(Decimal(x)), x) if math.isfinite(x) else x

    return _unary(to_whole, floating, term)


def _plus(*terms: Term) -> RdfLiteral:
    return _arithmetic("add", *terms) if terms[1:] else _numeric(_number(terms[0]), *terms)


def _minus(*terms: Term) -> RdfLiteral:
    if terms[1:]:
        return _arithmetic("subtract", *terms)
    return _unary(decimals.negate, operator.neg, *terms)


def _str(term: Term) -> RdfLiteral:
    return RdfLiteral(term if isinstance(term, str) else _literal(term).lexical, XS_STRING)


def _changed(name: str, term: Term, *args: Value) -> RdfLiteral:
    """The result keeps the language."""
    literal = _string(term)
    return literal._replace(lexical=_builtin(FUNC + name, literal.lexical, *args))


def _compatible(one: Term, other: Term) -> tuple[str, str]:
    a, b = _string(one), _string(other)
    if b.language not in ("", a.language):
        raise OutsideDomain("the languages differ")
    return a.lexical, b.lexical


def _beside(name: str, one: Term, other: Term) -> Term | Value:
    text, part = _compatible(one, other)
    return _changed(name, one, part) if part in text else RdfLiteral("", XS_STRING)


def concatenated(*terms: Term) -> RdfLiteral:
    """CONCAT. The result has a language tag only if all the arguments have that one."""
    strings = [*map(_string, terms)]
    check_length(sum(len(string.lexical) for string in strings))
    text = "".join(string.lexical for string in strings)
    is_one_kind = len({string.language for string in strings}) == 1
    return strings[0]._replace(lexical=text) if is_one_kind else RdfLiteral(text, XS_STRING)


def _language_matches(tag: Term, pattern: Term) -> bool:
    language, wanted = _simple(tag).lower(), _simple(pattern).lower()
    return bool(language) if wanted == "*" else f"{language}-".startswith(f"{wanted}-")


def _with_language(text: Term, tag: Term) -> RdfLiteral:
    if not is_language_tag(_simple(tag)):
        raise OutsideDomain("it is no language tag")
    return RdfLiteral(_simple(text), LANG_STRING, _simple(tag).lower())


def _with_datatype(text: Term, datatype: Term) -> RdfLiteral:
    if datatype == LANG_STRING:
        raise OutsideDomain("the language is missing")
    return RdfLiteral(_simple(text), _only(datatype, str))


def _moment(term: Term, *kinds: type[Moment]) -> Moment:
    if type(value := _only(value_of(term), Moment)) not in (DateTime, *kinds):
        raise OutsideDomain("it lacks this component")
    return value


def _timezone(term: Term) -> RdfLiteral:
    return literal_of(Duration(0, _only(_moment(term, Date, Time).zone, int) * 60))


def _digest(name: str, term: Term) -> RdfLiteral:
    data = _simple(term).encode(errors="surrogatepass")
    return literal_of(hashlib.new(name, data, usedforsecurity=False).hexdigest())


def _cast(datatype: str, term: Term) -> RdfLiteral:
    if datatype == XS_STRING and (value_of(term) is None or _literal(term).language):
        return _str(term)
    value = _builtin(datatype, value_of(term))
    if datatype == _DECIMAL:
        return _numeric(value, RdfLiteral("", _DECIMAL))
    return literal_of(value)._replace(datatype=datatype)


def _of_rif(iri: str, *terms: Term) -> RdfLiteral:
    result = _builtin(iri, *map(value_of, terms))
    if not isinstance(result, (bool, *VALUE_TYPES)):
        raise OutsideDomain("the result is no literal")
    return literal_of(result)  # type: ignore[arg-type]


_ORDERS = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}

# Each gives a term, or a `bool` for a boolean.
KEYWORDS: Mapping[str, Callable[..., Any]] = {
    "=": _equal,
    "!=": lambda a, b: not _equal(a, b),
    **{sign: partial(_compare, relation) for sign, relation in _ORDERS.items()},
    "+": _plus,
    "-": _minus,
    "*": partial(_arithmetic, "multiply"),
    "/": partial(_arithmetic, "divide"),
    "ISIRI": lambda term: isinstance(term, str),
    "ISBLANK": lambda term: isinstance(term, Blank),
    "ISLITERAL": lambda term: isinstance(term, RdfLiteral),
    "ISNUMERIC": lambda term: isinstance(value_of(term), Number),
    "STR": _str,
    "LANG": lambda term: literal_of(_literal(term).language),
    "DATATYPE": lambda term: _literal(term).datatype,
    "STRDT": _with_datatype,
    "STRLANG": _with_language,
    "STRLEN": lambda term: literal_of(len(_string(term).lexical)),
    "SUBSTR": lambda term, *bounds: _changed("substring", term, *map(_number, bounds)),
    "UCASE": partial(_changed, "upper-case"),
    "LCASE": partial(_changed, "lower-case"),
    "STRSTARTS": lambda a, b: str.startswith(*_compatible(a, b)),
    "STRENDS": lambda a, b: str.endswith(*_compatible(a, b)),
    "CONTAINS": lambda a, b: operator.contains(*_compatible(a, b)),
    "STRBEFORE": partial(_beside, "substring-before"),
    "STRAFTER": partial(_beside, "substring-after"),
    "ENCODE_FOR_URI": lambda term: _str(_changed("encode-for-uri", term)),
    "CONCAT": concatenated,
    "LANGMATCHES": _language_matches,
    "REGEX": lambda t, *more: _builtin(PRED + "matches", _string(t).lexical, *map(_simple, more)),
    "REPLACE": lambda term, *more: _changed("replace", term, *map(_simple, more)),
    "ABS": partial(_unary, lambda x: decimals.negate(x) if x < 0 else x, abs),
    "CEIL": partial(_rounding, math.ceil),
    "FLOOR": partial(_rounding, math.floor),
    "ROUND": partial(_rounding, lambda x: math.floor(decimals.add(x, Decimal("0.5")))),
    "YEAR": lambda term: literal_of(_moment(term, Date).year),
    "MONTH": lambda term: literal_of(_moment(term, Date).month),
    "DAY": lambda term: literal_of(_moment(term, Date).day),
    "HOURS": lambda term: literal_of(_moment(term, Time).hour),
    "MINUTES": lambda term: literal_of(_moment(term, Time).minute),
    "SECONDS": lambda term: _numeric(_moment(term, Time).second, RdfLiteral("", _DECIMAL)),
    "TIMEZONE": _timezone,
    "TZ": lambda term: literal_of(spell_zone(_moment(term, Date, Time).zone)),
    **{n: partial(_digest, n.lower()) for n in ("MD5", "SHA1", "SHA256", "SHA384", "SHA512")},
}


def function(name: str) -> Callable[..., Any]:
    """Look a function up by its keyword, or by the IRI of a cast or of a RIF built-in."""
    return KEYWORDS.get(name) or partial(_cast if name.startswith(XS) else _of_rif, name)


def call_defect(iri: str, arity: int, at: Position, builtins: Registry) -> Fault | None:
    """The fault of a call to an unknown function or with the wrong arity, if any.

    SPARQL would make an unknown function false in every filter, and say nothing.
    """
    builtin = builtins.get(iri) if iri.startswith((XS, FUNC, PRED)) else None
    if builtin is None:
        meant = nearest_iri(iri, builtins.iris())
        hint = f"did you mean <{meant}>?" if meant else "use a cast, or one of RIF's built-ins"
        if iri in builtins.own:
            hint = "only rules and conditions can call a built-in of your own"
        return Fault("unknown-function", f"the function <{iri}> is not known", at, hint)
    if not builtin.min_arity <= arity <= (builtin.max_arity or arity):
        return Fault("arity", f"<{iri}> does not take {arity} arguments", at)
    return None


def sort_key(term: Term | None) -> tuple[Any, ...]:
    """The order of ORDER BY (section 15.1), made total but for equal values."""
    if not isinstance(term, RdfLiteral):
        return (0,) if term is None else (1, term.label) if isinstance(term, Blank) else (2, term)
    match value := value_of(term):
        case int() | Decimal():
            return 3, value
        case Floating(number) if number == number:
            return 3, Decimal(number)
        case Boolean(flag):
            return 4, flag
        case Moment():
            return 5, value.layout, instant(value)
        case Duration(months, seconds):
            return 6, months, seconds
    return 7, term.lexical, term.language, "" if isinstance(value, str) else term.datatype
