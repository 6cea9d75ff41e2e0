"""A triple whose property is a built-in, as a condition of RIF."""

import re
from collections.abc import Callable, Sequence

from embedding.languages.n3.builtins import EQUAL_TO, customary_name
from embedding.trees import iri_of
from rif import model
from rif.builtins import STANDARD, Builtin, Registry
from rif.errors import Position
from rif.input.text import Text
from rif.vocabulary import FUNC, PRED, RDF_NIL, RIF_IRI, SWAP, XS

_TRUE = model.Const("true", XS + "boolean")
_MEMBERSHIPS = {SWAP + "list#in": 1, SWAP + "list#member": 0}  # with the list's position
_OF_ANY_TERM = (SWAP + "log#rawType", SWAP + "log#skolem")

# The guard that holds of a function's results, by its name. The other functions give numbers.
_RESULTS = {
    "make-list|sublist|concatenate|append|insert-before|remove|reverse|index-of": "is-list",
    "union|distinct-values|intersect|except": "is-list",
    "concat|string-join|substring.*|.*-case|.*-uri|replace": "is-literal-string",
    "(string|lang)-from-PlainLiteral": "is-literal-string",
    "PlainLiteral-from-string-lang": "is-literal-PlainLiteral",
    "not": "is-literal-boolean",
    "timezone-.*|subtract-(dateTime|date|time)s": "is-literal-dayTimeDuration",
    "[a-z]+-dayTimeDurations?": "is-literal-dayTimeDuration",
    "[a-z]+-yearMonthDurations?": "is-literal-yearMonthDuration",
    **{f"(add|subtract)-.*-{kind}": f"is-literal-{kind}" for kind in ("dateTime", "date", "time")},
}


class Calls:
    """A translator of the built-in triples of one rule. `fresh` declares a new variable."""

    def __init__(self, text: Text, builtins: Registry, fresh: Callable[[], model.Var]) -> None:
        self._text, self._builtins = text, builtins
        self._fresh = fresh

    def conditions(
        self, subject: model.Term, key: model.Const, value: model.Term, offset: int
    ) -> list[model.Formula]:
        """The conditions that the triple stands for. Arguments that do not fit are refused."""
        subject, value = as_list(subject), as_list(value)
        if key.lexical == EQUAL_TO:
            return [model.Equal(subject, value, at=subject.at)]
        if key.lexical.startswith((FUNC, PRED)):
            return self._standard(subject, key, value, offset)
        if key.lexical in self._builtins.own:
            return self._own(subject, key, value, offset)
        builtin = self._builtins.require(key.lexical)  # any other has been refused
        before: list[model.Formula] = []
        operands: tuple[model.Term, ...] = (subject,)
        if builtin.max_arity is None:
            if isinstance(subject, model.List) and len(subject.items) != 1:
                operands = subject.items
        elif (count := builtin.max_arity - 1) > 1:
            if isinstance(subject, model.Var):
                operands = tuple(self._fresh() for _ in range(count))
                before.append(model.Equal(subject, model.List(operands, at=key.at), at=key.at))
            elif isinstance(subject, model.List) and len(subject.items) == count:
                operands = subject.items
            else:
                self._refuse(key, f"a list of {count} items as its subject", offset, count)
        call = model.Atom(key, (*operands, value), at=key.at)
        return [*before, model.ExternalAtom(call, at=key.at)]

    def _standard(
        self, subject: model.Term, key: model.Const, value: model.Term, offset: int
    ) -> list[model.Formula]:
        """As EYE writes RIF's: `(1 2) func:numeric-add ?x` and `(1 2) pred:numeric-equal true`."""
        builtin = self._builtins.require(key.lexical)
        count = len(subject.items) if isinstance(subject, model.List) else -1
        if not builtin.takes(count):
            self._refuse(key, "the list of its arguments as its subject", offset, builtin.min_arity)
        elif builtin.is_predicate and value != _TRUE:
            self._refuse(key, "true as its object", offset, count, "true")
        args = subject.items if isinstance(subject, model.List) else ()
        if builtin.is_predicate:
            return [model.ExternalAtom(model.Atom(key, args, at=key.at), at=key.at)]
        call = model.ExternalExpr(model.Expr(key, args, at=key.at), at=key.at)
        equation = model.Equal(value, call, at=key.at)
        if not isinstance(value, model.Var) or not args:
            return [equation]
        return [equation, result_guard(key.lexical, args, value, key.at)]

    def _own(
        self, subject: model.Term, key: model.Const, value: model.Term, offset: int
    ) -> list[model.Formula]:
        """A call of a user's built-in, whose subject is the list of arguments or the only one.

        The object is a function's result, or a predicate's last argument, or else just `true`.
        """
        builtin = self._builtins.own[key.lexical]
        args = subject.items if isinstance(subject, model.List) else (subject,)
        if builtin.function:
            args = (value, *args)
        elif value != _TRUE or len(args) < builtin.min_arity:
            args = (*args, value)
        if not builtin.takes(len(args)):
            count = (builtin.function or builtin).min_arity
            result = "?result" if builtin.function else "true"
            self._refuse(key, "the list of its arguments as its subject", offset, count, result)
            return []
        return [model.ExternalAtom(model.Atom(key, args, at=key.at), at=key.at)]

    def _refuse(
        self, key: model.Const, what: str, offset: int, count: int, result: str = "?result"
    ) -> None:
        name, operands = customary_name(key.lexical), " ".join(f"?x{n + 1}" for n in range(count))
        hint = f"write ({operands}) {name} {result}"
        self._text.refuse("n3-arguments", f"{name} takes {what}", offset, hint)


def result_guard(
    function: str, args: Sequence[model.Term], result: model.Term, at: Position | None
) -> model.ExternalAtom:
    """The test that a function of RIF-DTB was called inside its domain.

    Outside it, RIF gives the call a value of which nothing is known, and N3 makes it false.
    """
    name = function.removeprefix(FUNC)
    operands: tuple[model.Term, ...]
    if name == "get":
        guard, operands = "list-contains", (args[0], result)
    else:
        guards = (guard for pattern, guard in _RESULTS.items() if re.fullmatch(pattern, name))
        guard, operands = next(guards, "is-literal-not-string"), (result,)  # as any number is
    test = model.Const(PRED + guard, RIF_IRI, at=at)
    return model.ExternalAtom(model.Atom(test, operands, at=at), at=at)


def as_list(term: model.Term) -> model.Term:
    """The term, with rdf:nil as the empty list."""
    return model.List(at=term.at) if iri_of(term) == RDF_NIL else term


def uses_lists(part: model.Formula, builtins: Registry) -> bool:
    """Whether a list can pass between this part of a rule and a triple."""
    if isinstance(part, model.ExternalAtom):
        name, args = part.content.op.lexical, part.content.args
        builtin = builtins.require(name)
        if name in _MEMBERSHIPS and isinstance(whole := args[_MEMBERSHIPS[name]], model.List):
            args = (*whole.items, args[1 - _MEMBERSHIPS[name]])
        elif name in _OF_ANY_TERM or any(_is_for_lists(builtin, p) for p in range(len(args))):
            return True
        elif builtin.max_arity is None and len(args) == 2 and name not in builtins.own:
            if not isinstance(args[0], model.List):
                return True
            args = (*args[0].items, args[1])
        return any(isinstance(node, model.List) for arg in args for node in model.walk(arg))
    return any(
        isinstance(node, model.List) or (isinstance(node, model.Expr) and _is_on_lists(node))
        for node in model.walk(part)
    )


def _is_for_lists(builtin: Builtin, position: int) -> bool:
    return builtin.iri.startswith(SWAP + "list#") or builtin.accepts(position) == (tuple,)


def _is_on_lists(call: model.Expr) -> bool:
    """Whether the function takes a list. Only RIF's own are read as terms."""
    builtin = STANDARD.get(call.op.lexical)
    return builtin is not None and any(tuple in domain for domain in builtin.domains)
