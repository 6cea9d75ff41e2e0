"""Which built-ins of RIF-DTB, SWRL and N3 do the same, and the kinds of value that they work on."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from embedding.trees import conjuncts, iri, iri_of
from rif import model
from rif.builtins import STANDARD
from rif.datatypes import decimals
from rif.errors import Position
from rif.vocabulary import FUNC, PLAIN_LITERAL, PRED, SWAP, SWRLB, XS

Language: TypeAlias = Literal["dtb", "swrl", "n3"]

NUMBER, STRING, LIST = "numeric", "string", "list"  # any other kind is the name of a datatype
MOMENTS = ("dateTime", "date", "time")
DURATIONS = ("yearMonthDuration", "dayTimeDuration")


class Operation(NamedTuple):
    """One operation, with its IRI in each language that has it. A test has no `result`.

    `operand` is the kind of all its operands, if they have one. For a comparison, `relation` is the
    end of its name in RIF-DTB.
    """

    iris: Mapping[Language, str]
    operand: str | None = None
    result: str | None = None
    relation: str | None = None


_NUMERIC = """
    numeric-add add math#sum
    numeric-subtract subtract math#difference
    numeric-multiply multiply math#product
    numeric-divide divide math#quotient
    numeric-integer-divide integerDivide math#integerQuotient
    numeric-mod mod -
    numeric-integer-mod mod -
    numeric-mod mod math#remainder
    - pow math#exponentiation
    - unaryMinus math#negation
    - unaryPlus -
    - abs math#absoluteValue
    - round math#rounded
    - floor math#floor
    - ceiling math#ceiling
    - sin math#sin
    - cos math#cos
    - tan math#tan"""
_OTHERS = {  # by the kinds of the operands and of the result
    (None, STRING): "concat stringConcat string#concatenation \n substring substring -",
    (STRING, STRING): """
        upper-case upperCase string#upperCase
        lower-case lowerCase string#lowerCase
        substring-before substringBefore -
        substring-after substringAfter -
        replace replace -""",
    (STRING, NUMBER): "string-length stringLength string#length",
    (STRING, None): """
        contains contains string#contains
        starts-with startsWith string#startsWith
        ends-with endsWith string#endsWith
        matches matches -
        - containsIgnoreCase string#containsIgnoringCase
        - stringEqualIgnoreCase string#equalIgnoringCase""",
    ("boolean", "boolean"): "not booleanNot -",
    (LIST, NUMBER): "count length list#length",
    (LIST, LIST): """
        concatenate listConcat list#append
        intersect listIntersection -
        except listSubtraction -
        - rest list#rest""",
    (LIST, "item"): "- first list#first \n - member list#member",
    (None, "dayTimeDuration"): """
        subtract-dates subtractDates -
        subtract-times subtractTimes -
        subtract-dateTimes subtractDateTimesYieldingDayTimeDuration -
        multiply-dayTimeDuration multiplyDayTimeDurations -
        multiply-dayTimeDuration multiplyDayTimeDuration -
        divide-dayTimeDuration divideDayTimeDuration -
        divide-dayTimeDuration divideDayTimeDurations -""",
    (None, "yearMonthDuration"): """
        multiply-yearMonthDuration multiplyYearMonthDuration -
        multiply-yearMonthDuration multiplyYearMonthDurations -
        divide-yearMonthDuration divideYearMonthDurations -
        divide-yearMonthDuration divideYearMonthDuration -""",
}
_COMPARISONS = {
    "equal": ("equal", "equalTo"),
    "not-equal": ("notEqual", "notEqualTo"),
    "less-than": ("lessThan", "lessThan"),
    "greater-than": ("greaterThan", "greaterThan"),
    "less-than-or-equal": ("lessThanOrEqual", "notGreaterThan"),
    "greater-than-or-equal": ("greaterThanOrEqual", "notLessThan"),
}
# The functions of RIF-DTB that SWRL has as an argument of a relation, with the number of parts.
PARTS: Mapping[str, tuple[str, int, int]] = {
    f"{FUNC}{part}-from-{kind}": (SWRLB + kind, index, len(parts))
    for kind, parts in {
        "dateTime": ("year", "month", "day", "hours", "minutes", "seconds"),
        "date": ("year", "month", "day"),
        "time": ("hours", "minutes", "seconds"),
    }.items()
    for index, part in enumerate(parts)
} | {
    f"{FUNC}{part}-from-duration": (SWRLB + kind, index, len(parts))
    for kind, parts in zip(
        DURATIONS, (("years", "months"), ("days", "hours", "minutes", "seconds")), strict=True
    )
    for index, part in enumerate(parts)
}


def _rows(text: str, operand: str | None, result: str | None) -> Iterator[Operation]:
    starts: dict[Language, str] = {"dtb": FUNC if result else PRED, "swrl": SWRLB, "n3": SWAP}
    for line in text.strip().splitlines():
        names = zip(starts, line.split(), strict=True)
        yield Operation({own: starts[own] + n for own, n in names if n != "-"}, operand, result)


def _upper(name: str) -> str:
    return name[0].upper() + name[1:]


def _of_time() -> Iterator[Operation]:
    """The sums and differences of durations, and of a duration and a date or time."""
    for unit in DURATIONS:
        for verb, word in (("add", "to"), ("subtract", "from")):
            yield from _rows(f"{verb}-{unit}s {verb}{_upper(unit)}s -", unit, unit)
            for kind in MOMENTS if unit == "dayTimeDuration" else MOMENTS[:2]:
                name = verb + "".join(map(_upper, (unit, word, kind)))
                yield from _rows(f"{verb}-{unit}-{word}-{kind} {name} -", None, kind)


def _comparisons() -> Iterator[Operation]:
    """The comparisons of each kind. RIF-DTB has none for strings, but func:compare."""
    for relation, (swrl, n3) in _COMPARISONS.items():
        is_order = "than" in relation
        for kind in (NUMBER, STRING, *MOMENTS, *DURATIONS, "boolean"):
            standard = f"{'duration' if kind in DURATIONS and not is_order else kind}-{relation}"
            if kind == STRING or (kind == "boolean" and relation.endswith("-equal")):
                standard = "-"
            space = "math" if kind == NUMBER else "string" if kind == STRING and is_order else None
            (row,) = _rows(f"{standard} {swrl} {f'{space}#{n3}' if space else '-'}", kind, None)
            yield row._replace(relation=relation)


@cache
def operations(iri: str) -> list[Operation]:
    """The operations with this IRI, the preferred one first.

    There may be several, since SWRL has one name for every kind of value.
    """
    return [operation for operation in _all() if iri in operation.iris.values()]


@cache
def _all() -> list[Operation]:
    others = (row for kinds, text in _OTHERS.items() for row in _rows(text, *kinds))
    return [*_rows(_NUMERIC, NUMBER, NUMBER), *others, *_of_time(), *_comparisons()]


def language_of(iri: str) -> Language:
    """The language in whose namespace a built-in's IRI is."""
    return "swrl" if iri.startswith(SWRLB) else "n3" if iri.startswith(SWAP) else "dtb"


_CALLS = (model.ExternalAtom, model.ExternalExpr)
_NUMBERS = {*decimals.INTEGER_RANGES, XS + "decimal", XS + "double", XS + "float"}


class Call(NamedTuple):
    """A call of a built-in, whichever language's argument order it had. A test has no `result`."""

    iri: str
    operands: tuple[model.Term, ...]
    result: model.Term | None
    at: Position | None

    @property
    def operations(self) -> list[Operation]:
        """The operations that the call may mean, the preferred one first."""
        return operations(self.iri)


def call_in(formula: model.Formula) -> Call | None:
    """The call that a formula makes, or None if it is none or its operands are not known."""
    match formula:
        case model.Equal(result, model.ExternalExpr(call)) | model.Equal(
            model.ExternalExpr(call), result
        ):
            return Call(call.op.lexical, call.args, result, formula.at)
        case model.ExternalAtom(model.Atom(op, args)):
            name, at = op.lexical, formula.at
            if name == PRED + "list-contains":
                return Call(name, args[:1], args[1], at)
            if not any(operation.result for operation in operations(name)):
                return Call(name, args, None, at)
            if language_of(name) == "swrl":
                return Call(name, args[1:], args[0], at)
            if not _is_variadic(name) or len(args) != 2:
                return Call(name, args[:-1], args[-1], at)
            if isinstance(args[0], model.List) and args[0].rest is None:
                return Call(name, args[0].items, args[1], at)
    return None


def relation(name: str, call: Call) -> model.ExternalAtom | None:
    """The call by a name of SWRL or N3, or a test of RIF-DTB. None if the arguments do not fit."""
    args = call.operands
    if call.result and language_of(name) == "swrl":
        args = call.result, *args
    elif call.result:
        args = (
            *((model.List(args),) if _is_variadic(name) and len(args) == 1 else args),
            call.result,
        )
    builtin = STANDARD.require(name)
    fits = builtin.min_arity <= len(args) <= (builtin.max_arity or len(args))
    return external(name, *args, at=call.at) if fits else None


def external(name: str, *args: model.Term, at: Position | None) -> model.ExternalAtom:
    """The formula `External(name(args))`."""
    return model.ExternalAtom(model.Atom(iri(name), args, at=at), at=at)


def function(name: str, *args: model.Term, at: Position | None) -> model.ExternalExpr:
    """The term `External(name(args))`."""
    return model.ExternalExpr(model.Expr(iri(name), args, at=at), at=at)


def _is_variadic(name: str) -> bool:
    builtin = STANDARD.get(name)
    return builtin is not None and builtin.max_arity is None


class Knowledge:
    """What holds in every match of a condition: the variables that are bound, and their kinds."""

    def __init__(self, formula: model.Formula, outer: "Knowledge | None" = None) -> None:
        self.bound: set[model.Term] = set(outer.bound) if outer else set()
        self.computed: dict[model.Term, Call] = dict(outer.computed) if outer else {}
        self._kinds: dict[model.Term, str] = dict(outer._kinds) if outer else {}
        self.learn(conjuncts(formula))

    def learn(self, parts: Iterable[model.Formula]) -> None:
        """Record the variables that these conjuncts bind or compute, and the kinds they imply."""
        for part in parts:
            if call := call_in(part):
                self._learn_call(call)
            elif not any(isinstance(node, _CALLS) for node in model.walk(part)) or isinstance(
                part, model.Atomic
            ):
                self.bound.update(map(model.Var, model.free_variables(part)))
            if isinstance(part, model.Member) and (name := iri_of(part.cls)):
                self._note(part.instance, _kind_of(name))

    def _learn_call(self, call: Call) -> None:
        if isinstance(call.result, model.Var):
            self.computed.setdefault(call.result, call)
            self._note(call.result, _result_kind(call.iri))
        builtin = STANDARD.get(call.iri)
        if builtin and builtin.guard and builtin.guard[1]:
            self._note(call.operands[0], _kind_of(builtin.guard[0]))
        elif language_of(call.iri) == "swrl" and call.result and call.operations[0].operand:
            for operand in call.operands:
                self._note(operand, call.operations[0].operand)

    def _note(self, term: model.Term, kind: str | None) -> None:
        if kind:
            self._kinds.setdefault(term, kind)

    def kind(self, term: model.Term) -> str | None:
        """The kind of value that the term is known to have, or None."""
        match term:
            case model.Const(lexical, symspace):
                is_plain = symspace == PLAIN_LITERAL and lexical.endswith("@")
                return STRING if is_plain else _kind_of(symspace)
            case model.List():
                return LIST
            case model.ExternalExpr(call):
                return _result_kind(call.op.lexical)
        return self._kinds.get(term)

    def can_run(self, part: model.Formula) -> bool:
        """Whether the conjunct is no call, or a call whose unbound operands it can solve for."""
        call = call_in(part)
        if call is None:
            return True
        free = {
            p for p, arg in enumerate(call.operands) if any(map(self.is_free, variables_in([arg])))
        }
        builtin = None if call.result else STANDARD.get(call.iri)
        ways = (way.outputs(len(call.operands)) for way in (builtin.directions if builtin else ()))
        is_computed = any(call.operands[position] in self.computed for position in free)
        return not free or (not is_computed and any(map(free.issubset, ways)))

    def is_free(self, term: model.Term) -> bool:
        """Whether it is a variable that is still waiting for its value."""
        return isinstance(term, model.Var) and term not in self.bound


def variables_in(trees: Sequence[model.Node]) -> Iterator[model.Var]:
    """Each occurrence of a variable in the trees."""
    return (node for tree in trees for node in model.walk(tree) if isinstance(node, model.Var))


def _result_kind(name: str) -> str | None:
    return NUMBER if name in PARTS else next((own.result for own in operations(name)), None)


def _kind_of(datatype: str) -> str | None:
    name = datatype.removeprefix(XS)
    known = name in (STRING, "boolean", "dateTime", "date", "time", *DURATIONS)
    return NUMBER if datatype in _NUMBERS else name if known else None
