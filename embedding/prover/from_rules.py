"""Rules and conditions as formulas."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TypeAlias, assert_never

from embedding.prover import logic
from embedding.prover import value_tests as tests
from embedding.prover.logic import Formula, Term, Variable, atom, equal, every, negation
from embedding.prover.signature import Signature
from embedding.regimes.semantics import TYPE
from embedding.trees import head_and_body, iri_of
from rif import model, terms
from rif.builtins import STANDARD
from rif.builtins.builtin import RELATIONS
from rif.datatypes import Double, Float
from rif.lowering.flatten import in_order
from rif.terms import NIL, Constant, External, Function, Prepend
from rif.vocabulary import PRED, SWRLB

_COMPARISONS = {
    *(f"{PRED}numeric-{name}" for name in RELATIONS),
    *(f"{SWRLB}{way}Than{end}" for way in ("less", "greater") for end in ("", "OrEqual")),
}

_Scope: TypeAlias = Mapping[str, Variable]


class Rules:
    """A translator of one document's rules and conditions to first-order formulas.

    `scope` is that of its local constants. Raises `Untranslatable`.
    """

    def __init__(self, signature: Signature, scope: int) -> None:
        self._signature = signature
        self._scope = scope

    def rule(self, rule: model.Rule) -> Formula:
        """The rule as a universally quantified implication."""
        head, body = head_and_body(rule)
        scope = {name: Variable() for name in model.free_variables(model.And((body, head)))}
        conclusion = self._formula(head, scope, is_concluded=True)
        return logic.for_all(scope.values(), logic.implies(self._formula(body, scope), conclusion))

    def condition(self, formula: model.Formula) -> Formula:
        """The condition as a sentence, with its free variables existential."""
        scope = {name: Variable() for name in model.free_variables(formula)}
        return logic.exists(scope.values(), self._formula(formula, scope))

    def _formula(
        self, formula: model.Formula, scope: _Scope, *, is_concluded: bool = False
    ) -> Formula:
        def inner(part: model.Formula, scope: _Scope = scope) -> Formula:
            return self._formula(part, scope, is_concluded=is_concluded)

        def read(*items: model.Term) -> list[Term]:
            return [self._term(item, scope) for item in items]

        match formula:
            case model.And(formulas):
                return every([*map(inner, formulas)])
            case model.Or(formulas):
                return logic.either([*map(inner, formulas)])
            case model.Exists(
                (text,), model.ExternalAtom(model.Atom(op, (named, model.Var(name))))
            ):
                is_naming = iri_of(op) == PRED + "iri-string" and name == text.name
                if is_naming and name not in model.free_variables(model.Equal(named, named)):
                    return atom(logic.Fixed.NAMED, *read(named))
            case model.Equal(left, right):
                return equal(*read(left, right))
            case model.Member(instance, cls):
                subject, value = read(instance, cls)
                return self._signature.frame(subject, TYPE, value)
            case model.Subclass(sub, sup):
                return self._signature.subclass(*read(sub, sup), is_concluded=is_concluded)
            case model.Frame(owner, slots):
                return every([self._signature.frame(*read(owner, *slot)) for slot in slots])
            case model.Atom(op, args, names):
                args, names = in_order(args, names)
                relation = logic.Relation(self._constant(op), len(args), names, in_frames=False)
                return atom(relation, *read(*args))
            case model.ExternalAtom(model.Atom(op, args)):
                return _call(op.lexical, read(*args))
        assert isinstance(formula, model.Exists)
        bound = {variable.name: Variable() for variable in formula.variables}
        return logic.exists(bound.values(), inner(formula.formula, {**scope, **bound}))

    def _term(self, term: model.Term, scope: _Scope) -> Term:
        function: terms.Functor
        match term:
            case model.Const():
                return self._constant(term)
            case model.Var(name):
                return scope[name]
            case model.ExternalExpr(model.Expr(op, args)):
                function = External(op.lexical, len(args))
            case model.Expr(op, args, names):
                args, names = in_order(args, names)
                function = Function(self._constant(op), len(args), names)
            case model.List(items, rest):
                self._signature.weaken("lists are read as function terms")
                if not items and rest is None:
                    return NIL
                function, args = Prepend(len(items) + 1), (*items, rest or model.List())
            case _:
                assert_never(term)
        return logic.Application(function, tuple([self._term(arg, scope) for arg in args]))

    def _constant(self, const: model.Const) -> Constant:
        recognised = self._signature.semantics.recognised
        return terms.constant(const.lexical, const.symspace, self._scope, recognised)


def _call(iri: str, args: Sequence[Term]) -> Formula:
    """Calls occur only in conditions, where an unspecified truth value is as good as false."""
    builtin = STANDARD.get(iri)
    if builtin and builtin.guard:
        datatype, is_member = builtin.guard
        test = atom(tests.InDatatype(datatype), *args)
        return test if is_member else every([atom(tests.KNOWN_VALUE, *args), negation(test)])
    if iri == PRED + "literal-not-identical":
        return every([*(atom(tests.KNOWN_VALUE, arg) for arg in args), negation(equal(*args))])
    if iri in _COMPARISONS and len(args) == 2:
        for limit, other, is_flipped in ((args[1], args[0], False), (args[0], args[1], True)):
            if isinstance(limit, int | Decimal | Double | Float):
                return atom(tests.Compares(iri, limit, is_flipped), other)
    return atom(logic.Call(iri, len(args)), *args)
