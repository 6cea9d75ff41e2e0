"""Flatten syntax trees: each nested term with variables becomes a call."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count
from typing import TypeAlias, assert_never

from rif import model, terms
from rif.builtins import Registry
from rif.datatypes import VALUE_TYPES
from rif.lowering.program import (
    AXIOM_SCOPE,
    Apart,
    Argument,
    Atom,
    Call,
    Choice,
    Clause,
    Fixed,
    Origin,
    Part,
    Relation,
    Same,
    Test,
    Variable,
    frame,
    variables_of,
)
from rif.terms import NIL, Compound, Constant, External, Function, Functor, Iri, Local, Prepend

Parts: TypeAlias = list[Part]
_Scope: TypeAlias = dict[str, Variable]  # the variables that an Exists has renamed

_APART = Local(AXIOM_SCOPE, "apart")


class Flattener:
    """A translator from the formulas of one document to flat literals.

    `scope` is the document's number, and `datatypes` are those whose literals get values. With
    `member`, `#` is read as that property.
    """

    def __init__(
        self, scope: int, datatypes: Collection[str], member: Iri | None, builtins: Registry
    ) -> None:
        self._builtins = builtins
        self._scope = scope
        self._datatypes = datatypes
        self._member = member
        self._numbers = count(1)
        self.symbols: dict[Iri, None] = {}  # of the predicates and functions met so far

    def begin_rule(self) -> None:
        """Number the variables from 1 again."""
        self._numbers = count(1)

    def fresh(self, name: str = "") -> Variable:
        """A variable that the rule does not have yet."""
        return Variable(name, next(self._numbers))

    def conclusion(
        self, head: model.Formula, condition: tuple[Part, ...], origin: Origin
    ) -> Iterator[Clause]:
        """The clauses that conclude a head from a flat condition.

        Its atoms share a clause unless one needs something that the condition does not bind.
        """
        known = set(variables_of(condition))
        together: list[Atom] = []
        for atomic in head.formulas if isinstance(head, model.And) else (head,):
            calls: Parts = []
            for atom in self._head_atoms(atomic, calls):
                if known.issuperset(atom.variables):
                    together.append(atom)
                else:
                    yield Clause((atom,), (*condition, *_computing(atom, calls)), origin)
        if together:
            yield Clause(tuple(together), condition, origin)

    def condition(self, formula: model.Formula) -> Parts:
        """The literals and disjunctions whose conjunction is the formula."""
        parts: Parts = []
        self._add(formula, {}, parts)
        return parts

    def existential(self, head: model.Exists) -> tuple[tuple[Atom, ...], list[Variable]]:
        """The atoms of a head that says that things exist, and the variables for those things."""
        scope = {v.name: self.fresh(v.name) for v in head.variables}
        parts: Parts = []
        self._add(head.formula, scope, parts)
        atoms = tuple(part for part in parts if isinstance(part, Atom))
        assert len(atoms) == len(parts), "the heads of N3 rules hold only triple patterns"
        return atoms, [*scope.values()]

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
                renamed = {v.name: self.fresh(v.name) for v in variables}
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

    def _head_atoms(self, formula: model.Formula, calls: Parts) -> list[Atom]:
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
        result = self.fresh()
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
    """Named arguments and their names, sorted by name. Positional ones stay as they are."""
    if not names:
        return args, names
    order = sorted(range(len(names)), key=names.__getitem__)
    return tuple(args[index] for index in order), tuple(names[index] for index in order)


def _computing(atom: Atom, calls: Sequence[Part]) -> Parts:
    """Those of the calls, which come innermost first, that compute the atom's arguments."""
    needed = set(atom.variables)
    kept: Parts = []
    for call in reversed(calls):
        if call.variables[-1] in needed:
            needed.update(call.variables)
            kept.append(call)
    return kept[::-1]
