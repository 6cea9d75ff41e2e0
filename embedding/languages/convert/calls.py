"""Calls of built-ins in one form for all languages, and what is known of their operands."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from embedding.languages.convert.builtin_map import (
    DURATIONS,
    LIST,
    MOMENTS,
    NUMBER,
    PARTS,
    STRING,
    language_of,
    operations,
)
from embedding.trees import conjuncts, iri, iri_of
from rif import model
from rif.builtins import STANDARD
from rif.datatypes import decimals, parse_value, spell
from rif.errors import Position
from rif.vocabulary import PLAIN_LITERAL, PRED, SWAP, XS

_CALLS = (model.ExternalAtom, model.ExternalExpr)
_NUMBERS = {*decimals.INTEGER_RANGES, XS + "decimal", XS + "double", XS + "float"}


class Call(NamedTuple):
    """A call of a built-in, whichever language's argument order it had. A test has no `result`."""

    iri: str
    operands: tuple[model.Term, ...]
    result: model.Term | None
    at: Position | None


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
    return external(name, *args, at=call.at) if STANDARD.require(name).takes(len(args)) else None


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
            self._note(call.result, None if self.temporal_kind(call) else _result_kind(call.iri))
        builtin = STANDARD.get(call.iri)
        if builtin and builtin.guard and builtin.guard[1]:
            self._note(call.operands[0], _kind_of(builtin.guard[0]))
        elif language_of(call.iri) == "swrl" and call.result and operations(call.iri)[0].operand:
            for operand in call.operands:
                self._note(operand, operations(call.iri)[0].operand)

    def _note(self, term: model.Term, kind: str | None) -> None:
        if kind:
            self._kinds.setdefault(term, kind)

    def kind(self, term: model.Term) -> str | None:
        """The kind of value that the term is known to have, or None."""
        match term:
            case model.Const(lexical, symspace):
                if symspace == XS + "duration" and (duration := parse_value(lexical, symspace)):
                    symspace = spell(duration)[1]
                is_plain = symspace == PLAIN_LITERAL and lexical.endswith("@")
                return STRING if is_plain else _kind_of(symspace)
            case model.List():
                return LIST
            case model.ExternalExpr(call):
                return _result_kind(call.op.lexical)
        return self._kinds.get(term)

    def temporal_kind(self, call: Call) -> str | None:
        """For a call of N3's `math:`, the kind of an operand that is known to be no number."""
        kinds = map(self.kind, call.operands if call.iri.startswith(SWAP + "math#") else ())
        return next((kind for kind in kinds if kind in (*MOMENTS, *DURATIONS)), None)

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
    known = name in (STRING, "boolean", *MOMENTS, *DURATIONS)
    return NUMBER if datatype in _NUMBERS else name if known else None
