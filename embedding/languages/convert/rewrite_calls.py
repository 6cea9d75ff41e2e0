"""A rule with the built-ins of another language: RIF-DTB's functions, or SWRL's or N3's relations.

The two rules agree wherever the first calls its built-ins inside their domains. Where that cannot
be had, there is a warning or an error.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import reduce
from itertools import count
from typing import TypeVar

from embedding import trees
from embedding.languages import rule_names
from embedding.languages.convert.builtin_map import (
    LIST,
    MOMENTS,
    NUMBER,
    PARTS,
    STRING,
    Language,
    Operation,
    language_of,
    operations,
)
from embedding.languages.convert.calls import (
    Call,
    Knowledge,
    call_in,
    external,
    function,
    relation,
    variables_in,
)
from embedding.languages.n3.calls import result_guard
from rif import model
from rif.builtins import STANDARD
from rif.errors import Fault, InputError, Position, warn
from rif.rewriting import replace_nodes
from rif.syntax import show
from rif.vocabulary import FUNC, PRED, SWAP, SWRLB, XS

_Tree = TypeVar("_Tree", bound=model.Node)
_Parts = list[model.Formula]

_TITLES = {"dtb": "RIF-DTB", "swrl": "SWRL", "n3": "N3"}
_PREFIXES = {"swrlb": SWRLB} | {n: f"{SWAP}{n}#" for n in ("math", "string", "list", "log", "time")}
_ZERO, _ONE = (model.Const(digit, XS + "integer") for digit in "01")
_ALWAYS_DEFINED = {FUNC + name for name in ("numeric-add", "numeric-subtract", "numeric-multiply")}


class _Lacking(Exception):
    """The target has nothing for the call, which is the argument."""


def standard(document: model.Document) -> model.Document:
    """The document with the built-ins of RIF-DTB in place of others, wherever it has them."""

    def change(node: model.Node) -> model.Node:
        if not isinstance(node, model.Group):
            return node
        sentences = (
            s if isinstance(s, model.Group) else with_calls_of("dtb", s, document.prefixes)
            for s in node.sentences
        )
        return replace(node, sentences=tuple(sentences))

    return replace_nodes(document, change)


def with_calls_of(
    language: Language, rule: model.Rule, prefixes: Mapping[str, str] = {}
) -> model.Rule:
    """The rule with its calls rewritten to the built-ins of this language.

    Raises InputError if SWRL or N3 lacks a call. One that RIF-DTB lacks stays, with a warning.

    For SWRL and N3, no call stays inside a term. N3 keeps those of RIF-DTB that it has no name for,
    a function as `?x = External(...)`, since it can spell them.
    """
    calls = (n for n in model.walk(rule) if isinstance(n, model.ExternalAtom | model.ExternalExpr))
    if all(language_of(call.content.op.lexical) == language for call in calls):
        return rule
    head, body = trees.head_and_body(rule)
    rewriter = _Rewriter(language, rule, {**_PREFIXES, **prefixes})
    parts: _Parts = []
    if language != "dtb":
        head = rewriter.flat(head, parts)
    body = rewriter.condition(model.And((body, *parts), at=body.at), None)
    assert isinstance(head, model.Atomic | model.And | model.Exists)
    variables = (*(rule.variables if isinstance(rule, model.Forall) else ()), *rewriter.added)
    clause = model.Implies(head, body, at=rule.at)
    whole = model.Forall(variables, clause, at=rule.at) if variables else clause
    return replace(whole, annotation=rule.annotation)


class _Rewriter:
    def __init__(self, target: Language, rule: model.Rule, prefixes: Mapping[str, str]) -> None:
        self.added: list[model.Var] = []
        self._target, self._rule, self._prefixes = target, rule, prefixes
        taken = {variable.name for variable in variables_in([rule])}
        self._names = (name for number in count(1) if (name := f"v{number}") not in taken)
        self._warned: set[str] = set()

    def condition(self, formula: model.Formula, outer: Knowledge | None) -> model.Formula:
        known = Knowledge(formula, outer)
        waiting, done = dict(enumerate(_conjuncts(formula))), dict[int, _Parts]()
        while waiting:  # of two calls with one result, the first that can run computes it
            index = next((p for p, part in waiting.items() if known.can_run(part)), min(waiting))
            done[index] = self._part(part := waiting.pop(index), known)
            known.bound.update(map(model.Var, model.free_variables(part)))
        parts = [new for index in sorted(done) for new in done[index]]
        return parts[0] if len(parts) == 1 else model.And(tuple(parts), at=formula.at)

    def flat(self, tree: _Tree, parts: _Parts) -> _Tree:
        """With a variable for each call in a term, and an equation for it among the parts."""

        def change(node: model.Node) -> model.Node:
            if not isinstance(node, model.ExternalExpr):
                return node
            parts.append(model.Equal(variable := self._fresh(), node, at=node.at))
            return variable

        return replace_nodes(tree, change)

    def _part(self, part: model.Formula, known: Knowledge) -> _Parts:
        if isinstance(part, model.Or):
            return [replace(part, formulas=tuple(self.condition(f, known) for f in part.formulas))]
        if isinstance(part, model.Exists):
            outer = known if known.bound.isdisjoint(part.variables) else None
            return [replace(part, formula=self.condition(part.formula, outer))]
        try:
            return list(self._converted(part, known))
        except _Lacking as lack:
            name = show(trees.iri(lack.args[0]), self._prefixes)
            message = (
                f"calls {name}, for which {_TITLES[self._target]} has nothing that is the same"
            )
            if self._target != "dtb":
                raise InputError(self._fault("cannot-convert", message, part.at)) from None
            self._warn("nonstandard-builtin", message, "it stays, and other reasoners may lack it")
            return [part]

    def _converted(self, part: model.Formula, known: Knowledge) -> Iterator[model.Formula]:
        if self._target != "dtb" and (simpler := _compared_strings(part, self._target)):
            yield from (new for own in simpler for new in self._part(own, known))
            return
        call = call_in(part)
        if call is None and isinstance(part, model.ExternalAtom) and self._target != "n3":
            raise _Lacking(part.content.op.lexical)
        if self._target == "dtb":
            is_foreign = call and language_of(call.iri) != "dtb"
            yield from self._standard(call, known) if call and is_foreign else [part]
            return
        inner: _Parts = []
        if call:
            operands = tuple(self.flat(operand, inner) for operand in call.operands)
            call = call._replace(
                operands=operands, result=call.result and self.flat(call.result, inner)
            )
        else:
            part = self.flat(part, inner)
        known.learn(inner)
        for equation in inner:
            yield from self._part(equation, known)
        yield from self._relations(call, known) if call else [part]

    def _relations(self, call: Call, known: Knowledge) -> _Parts:
        """The target's conditions for a call that has no call inside."""
        source, target = language_of(call.iri), self._target
        if source == target and (same := relation(call.iri, call)):
            return [same]
        if self._guards_result(call, known):
            return []
        parts: _Parts = []
        if source == "dtb" and call.result:
            if not known.is_free(call.result):  # an equation is identity, and no comparison
                parts.append(model.Equal(call.result, fresh := self._fresh(), at=call.at))
                call = call._replace(result=fresh)
            known.bound.update(variables_in([call.result] if call.result else []))
        if call.iri == PRED + "list-contains":
            call = call._replace(iri=SWRLB + "member")
        operation = self._operation(call, known)
        own = operation.iris.get(target) if operation else None
        if operation and own and (converted := relation(own, call)):
            return [*self._narrowing(call, operation, known), converted, *parts]
        if target == "swrl" and call.iri in PARTS and call.result:
            name, index, size = PARTS[call.iri]
            values = (call.result if p == index else self._fresh() for p in range(size))
            return [external(name, *call.operands, *values, at=call.at), *parts]
        if target == "swrl" or (source == "dtb" and not call.iri.startswith((FUNC, PRED))):
            raise _Lacking(call.iri)
        if source == "swrl":
            return [new for part in self._standard(call, known) for new in self._part(part, known)]
        if call.result is None:
            return [external(call.iri, *call.operands, at=call.at)]
        return [model.Equal(call.result, function(call.iri, *call.operands, at=call.at)), *parts]

    def _guards_result(self, call: Call, known: Knowledge) -> bool:
        """Whether it only tests that a function has a value, which a relation does by itself."""
        origin = known.computed.get(call.operands[0]) if len(call.operands) == 1 else None
        for own in (origin, call.result and known.computed.get(call.result)):
            if own and own.result and own.iri.startswith(FUNC) and own.operands:
                guard = call_in(result_guard(own.iri, own.operands, own.result, call.at))
                if guard == call:
                    return True
        operation = origin and next(iter(operations(origin.iri)), None)
        if not operation or not operation.result or self._target not in operation.iris:
            return False
        return call.iri == _guard(operation.result)

    def _operation(self, call: Call, known: Knowledge) -> Operation | None:
        """Of SWRL's comparisons, the one for the kind of the operands, if that is known."""
        kinds = [known.kind(operand) for operand in call.operands]
        found = operations(call.iri)
        if found and (temporal := known.temporal_kind(call)):
            if not found[0].relation or len({*kinds} - {None}) > 1:
                return None
            if None in kinds:
                self._warn("lossy-conversion", f"will compare only values that are {temporal}")
            return next(own for own in operations(found[0].iris["swrl"]) if own.operand == temporal)
        if language_of(call.iri) == "swrl" and found and found[0].relation:
            kind = kinds[0] or kinds[1]
            is_negation = found[0].relation == "not-equal"  # which holds across kinds
            if not kind or (is_negation and kinds[0] != kinds[1]):
                if self._target == "dtb":
                    return None
                self._warn(
                    "lossy-conversion", f"will compare only values that are {kind or NUMBER}"
                )
            return next((own for own in found if own.operand == (kind or NUMBER)), None)
        if language_of(call.iri) == "n3" and found and found[0].operand != LIST:
            is_converted = self._target in found[0].iris or found[0].relation
            if is_converted and any(not k or k != (found[0].operand or k) for k in kinds):
                message = "will no longer cast the arguments of its built-ins, as N3 does"
                hint = 'this matters for numbers written as "7", for dates, and for IRIs as strings'
                self._warn("lossy-conversion", message, hint)
        return found[0] if found else None

    def _narrowing(self, call: Call, operation: Operation, known: Knowledge) -> _Parts:
        """SWRL compares values of every kind, so it is told which kind RIF-DTB was comparing."""
        if self._target != "swrl" or not operation.relation:
            return []
        unknown = [term for term in call.operands if not known.kind(term)]
        needed = unknown if operation.relation == "not-equal" else unknown[1:]
        if operation.operand == NUMBER:
            return [external(SWRLB + "unaryPlus", self._fresh(), t, at=call.at) for t in needed]
        is_any_duration = operation.iris.get("dtb", "").startswith(PRED + "duration")
        datatype = trees.iri(f"{XS}{'duration' if is_any_duration else operation.operand}")
        return [model.Member(term, datatype, at=call.at) for term in needed]

    def _standard(self, call: Call, known: Knowledge) -> _Parts:
        """A relation's call as one of RIF-DTB."""
        at, operands = call.at, call.operands
        if call.iri == SWAP + "log#uri":
            return [external(PRED + "iri-string", *operands, at=at)]
        waiting = [
            v for v in variables_in(operands) if known.is_free(v) and v not in known.computed
        ]
        if waiting and (found := operations(call.iri)) and found[0].relation == "equal":
            return [model.Equal(*operands, at=at)]
        if parts := self._taken_apart(call, known):
            return parts
        operation = self._operation(call, known)
        if operation and operation.relation and operation.operand == STRING:
            order = function(FUNC + "compare", *operands, at=at)
            return [external(f"{PRED}numeric-{operation.relation}", order, _ZERO, at=at)]
        if call.iri == SWRLB + "unaryPlus" and call.result:
            operation, operands = operations(FUNC + "numeric-multiply")[0], (*operands, _ONE)
        if not operation or "dtb" not in operation.iris or operation.operand == LIST or waiting:
            raise _Lacking(call.iri)
        name = operation.iris["dtb"]
        if call.result is None:
            return [external(name, *operands, at=at)]
        builtin = STANDARD.require(name)
        assert operation.result
        if len(operands) < builtin.min_arity:
            raise _Lacking(call.iri)
        value: model.Term = function(name, *operands, at=at)
        if builtin.max_arity == 2 and len(operands) > 2:
            value = reduce(lambda a, b: function(name, a, b, at=at), operands)
        is_sure = name in _ALWAYS_DEFINED and all(
            known.kind(term) == NUMBER and (isinstance(term, model.Const) or term in known.computed)
            for term in operands
        )
        return _giving(call.result, value, None if is_sure else operation.result, known, at)

    def _taken_apart(self, call: Call, known: Knowledge) -> _Parts:
        """For a relation between a date, a time or a duration that is known, and its parts."""
        names = [name for name, (own, *_) in PARTS.items() if own == call.iri]
        if not names or len(call.operands) != len(names) + 1:
            return []
        whole, *values = call.operands
        if known.is_free(whole) and whole not in known.computed:
            return []
        parts: _Parts = [external(_guard(call.iri.removeprefix(SWRLB)), whole, at=call.at)]
        for name, value in zip(names, values, strict=True):
            parts += _giving(value, function(name, whole, at=call.at), None, known, call.at)
        return parts

    def _fresh(self) -> model.Var:
        self.added.append(model.Var(next(self._names)))
        return self.added[-1]

    def _fault(
        self, code: str, message: str, at: Position | None, hint: str | None = None
    ) -> Fault:
        title = rule_names.title(self._rule, self._prefixes)
        return Fault(code, f"{title} {message}", at or self._rule.at, hint)

    def _warn(self, code: str, message: str, hint: str | None = None) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warn(self._fault(code, message, None, hint))


def _giving(
    result: model.Term,
    value: model.Term,
    guarded: str | None,
    known: Knowledge,
    at: Position | None,
) -> _Parts:
    """The conditions that give a result its value, with a guard for the kind `guarded`.

    Outside its domain a function has a value that is no known literal, so the guard fails.
    """
    kind = known.kind(value)
    if not known.is_free(result):
        if kind in (NUMBER, *MOMENTS):
            return [external(f"{PRED}{kind}-equal", result, value, at=at)]
        return [model.Equal(result, value, at=at)]
    known.bound.add(result)
    guards = [external(_guard(guarded), result, at=at)] if guarded else []
    return [model.Equal(result, value, at=at), *guards]


def _guard(kind: str) -> str:
    """No one guard holds of just the numbers, but a result that is a value at all is one."""
    return f"{PRED}is-literal-{'not-string' if kind == NUMBER else kind}"


def _compared_strings(part: model.Formula, target: Language) -> _Parts | None:
    """`func:compare(a b)` against 0, as the target's own comparison of strings."""
    match call := call_in(part):
        case Call(name, (model.ExternalExpr(inner), zero), None) if zero == _ZERO:
            is_compare = inner.op.lexical == FUNC + "compare" and len(inner.args) == 2
            if is_compare and name.startswith(PRED + NUMBER):
                same = operations(operations(call.iri)[0].iris["swrl"])
                iris = next(own.iris for own in same if own.operand == STRING)
                if target in iris:
                    variables = (a for a in inner.args if not isinstance(a, model.Const))
                    guards = [model.Member(a, trees.iri(XS + STRING)) for a in variables]
                    comparison = external(iris[target], *inner.args, at=call.at)
                    return [*(guards if target == "swrl" else []), comparison]
    return None


def _conjuncts(formula: model.Formula) -> Iterator[model.Formula]:
    """The parts of a conjunction. Unlike `trees.conjuncts`, it leaves frames whole."""
    if isinstance(formula, model.And):
        for part in formula.formulas:
            yield from _conjuncts(part)
    else:
        yield formula
