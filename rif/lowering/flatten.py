"""From the syntax tree to flat clauses: each nested term with variables becomes a call."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count
from typing import TypeAlias, assert_never

from rif import model, terms
from rif.builtins import Registry
from rif.datatypes import VALUE_TYPES
from rif.lowering.choose_directions import choose_directions
from rif.lowering.program import (
    AXIOM_SCOPE,
    Apart,
    Argument,
    Atom,
    Call,
    Choice,
    Clause,
    Fixed,
    Literal,
    Origin,
    Relation,
    Same,
    Test,
    Variable,
    frame,
    variables_of,
)
from rif.lowering.restrict_chase import restrict_chase
from rif.terms import NIL, Compound, Constant, External, Function, Functor, Iri, Local, Prepend

Parts: TypeAlias = list[Literal | Choice]
_Scope: TypeAlias = dict[str, Variable]  # the variables that an Exists has renamed

_APART = Local(AXIOM_SCOPE, "apart")


class Flattener:
    """For one document: `scope` is its number. With `member`, `#` is read as that property."""

    def __init__(
        self, scope: int, datatypes: Collection[str], member: Iri | None, builtins: Registry
    ) -> None:
        self._builtins = builtins
        self._scope = scope
        self._datatypes = datatypes
        self._member = member
        self._numbers = count(1)
        self._chases = count(1)
        self.symbols: dict[Iri, None] = {}  # of the predicates and functions met so far

    def rule(self, rule: model.Rule, origin: Origin) -> Iterator[Clause]:
        """Heads share a clause unless one needs something that the condition does not bind."""
        self._numbers = count(1)
        while isinstance(rule, model.Forall):
            rule = rule.clause
        head, body = (rule.head, rule.body) if isinstance(rule, model.Implies) else (rule, None)
        condition = () if body is None else tuple(self.condition(body))
        if isinstance(head, model.Exists):
            yield from self._existential(head, condition, origin)
            return
        known = set(variables_of(condition))
        together: list[Atom] = []
        for atomic in head.formulas if isinstance(head, model.And) else (head,):
            calls: Parts = []
            for atom in self._conclusion(atomic, calls):
                if known.issuperset(atom.variables):
                    together.append(atom)
                else:
                    yield Clause((atom,), (*condition, *_computing(atom, calls)), origin)
        if together:
            yield Clause(tuple(together), condition, origin)

    def condition(self, formula: model.Formula) -> Parts:
        parts: Parts = []
        self._add(formula, {}, parts)
        return choose_directions(parts, lambda: Variable("", next(self._numbers)))

    def _existential(
        self, head: model.Exists, condition: Sequence[Literal | Choice], origin: Origin
    ) -> Iterator[Clause]:
        scope = {v.name: Variable(v.name, next(self._numbers)) for v in head.variables}
        parts: Parts = []
        self._add(head.formula, scope, parts)
        atoms = tuple(part for part in parts if isinstance(part, Atom))
        assert len(atoms) == len(parts), "the heads of N3 rules hold only triple patterns"
        name = f"made{self._scope}-{next(self._chases)}"
        return restrict_chase(Clause(atoms, tuple(condition), origin), [*scope.values()], name)

    def _add(self, formula: model.Formula, scope: _Scope, parts: Parts) -> None:
        match formula:
            case model.And(formulas):
                for conjunct in formulas:
                    self._add(conjunct, scope, parts)
            case model.Or(formulas):
                branches: list[Parts] = [[] for _ in formulas]
                for disjunct, branch in zip(formulas, branches, strict=True):
                    self._add(disjunct, scope, branch)
                parts.append(Choice(tuple(map(tuple, branches))))
            case model.Exists(variables, inner):
                renamed = {v.name: Variable(v.name, next(self._numbers)) for v in variables}
                self._add(inner, scope | renamed, parts)
            case model.ExternalAtom(model.Atom(op, args)):
                test = Test(self._builtins.require(op.lexical))
                parts.append(Call(test, args=self._terms(args, scope, parts)))
            case model.Atom(op, args) if self._constant(op) == _APART:
                parts.append(Call(Apart(), args=self._terms(args, scope, parts)))
            case model.Equal(left, right):
                parts.append(Call(Same(), args=self._terms((left, right), scope, parts)))
            case _:
                parts.extend(self._atoms(formula, scope, parts))

    def _conclusion(self, formula: model.Formula, calls: Parts) -> list[Atom]:
        if not isinstance(formula, model.Equal):
            return self._atoms(formula, {}, calls)
        left, right = self._terms((formula.left, formula.right), {}, calls)
        if type(left) in VALUE_TYPES and type(right) in VALUE_TYPES and left != right:
            return [Atom(Fixed.FALSE, args=())]
        return [Atom(Fixed.EQUAL, args=(left, right))]

    def _atoms(self, formula: model.Formula, scope: _Scope, calls: Parts) -> list[Atom]:
        match formula:
            case model.Atom(op, args, names):
                args, names = in_order(args, names)
                relation = Relation(self._symbol(op), len(args), names)
                return [Atom(relation, args=self._terms(args, scope, calls))]
            case model.Frame(owner, slots):
                subject = self._term(owner, scope, calls)
                return [frame(subject, *self._terms(slot, scope, calls)) for slot in slots]
            case model.Member(instance, cls):
                pair = self._terms((instance, cls), scope, calls)
                if self._member:
                    return [frame(pair[0], self._member, pair[1])]
                return [Atom(Fixed.MEMBER, args=pair)]
            case model.Subclass(sub, sup):
                return [Atom(Fixed.SUBCLASS, args=self._terms((sub, sup), scope, calls))]
        raise AssertionError("the checks allow only atomic formulas here")

    def _terms(
        self, items: Iterable[model.Term], scope: _Scope, calls: Parts
    ) -> tuple[Argument, ...]:
        return tuple([self._term(item, scope, calls) for item in items])

    def _term(self, term: model.Term, scope: _Scope, calls: Parts) -> Argument:
        functor: Functor
        match term:
            case model.Const():
                return self._constant(term)
            case model.Var(name):
                return scope.get(name) or Variable(name)
            case model.ExternalExpr(model.Expr(op, operands)):
                functor = External(op.lexical, len(operands))
            case model.Expr(op, operands, names):
                operands, names = in_order(operands, names)
                functor = Function(self._symbol(op), len(operands), names)
            case model.List(items, rest):
                if not items and rest is None:
                    return NIL
                functor, operands = Prepend(len(items) + 1), (*items, rest or model.List())
            case _:
                assert_never(term)
        args = self._terms(operands, scope, calls)
        ground = tuple(arg for arg in args if not isinstance(arg, Variable))
        if len(ground) == len(args):
            return Compound(functor, ground)
        result = Variable("", next(self._numbers))
        calls.append(Call(functor, args=(*args, result)))
        return result

    def _symbol(self, op: model.Const) -> Constant:
        if isinstance(symbol := self._constant(op), Iri):
            self.symbols[symbol] = None
        return symbol

    def _constant(self, const: model.Const) -> Constant:
        return terms.constant(const.lexical, const.symspace, self._scope, self._datatypes)


def in_order(
    args: tuple[model.Term, ...], names: tuple[str, ...]
) -> tuple[tuple[model.Term, ...], tuple[str, ...]]:
    if not names:
        return args, names
    order = sorted(range(len(names)), key=names.__getitem__)
    return tuple(args[place] for place in order), tuple(names[place] for place in order)


def _computing(atom: Atom, calls: Sequence[Literal | Choice]) -> Parts:
    """Those of the calls, which come innermost first, that compute the atom's arguments."""
    needed = set(atom.variables)
    kept: Parts = []
    for call in reversed(calls):
        if call.variables[-1] in needed:
            needed.update(call.variables)
            kept.append(call)
    return kept[::-1]
