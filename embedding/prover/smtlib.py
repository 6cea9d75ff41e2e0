"""Formulas as SMT-LIB text, over one uninterpreted sort."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import count

from embedding.prover import logic
from embedding.prover import value_tests as tests
from embedding.prover.logic import (
    Application,
    Atom,
    Fixed,
    Formula,
    Junction,
    Predicate,
    Quantified,
    Term,
    Variable,
)
from embedding.prover.value_classes import ValueClass
from embedding.regimes.semantics import Semantics
from rif.builtins.terms import is_value
from rif.terms import Constant, Functor, Iri

SORT = "U"

_MOST_COUNTED = 64  # a greater cardinality is weakened


class Script:
    """A writer of SMT-LIB, which gives each symbol a name as it is met."""

    def __init__(self, tick: Callable[[], None]) -> None:
        self.constants: dict[Constant, str] = {}
        self.predicates: dict[Predicate, tuple[str, int]] = {}
        self.functions: dict[Functor, tuple[str, int]] = {}
        self._numbers = count()
        self._tick = tick

    def declarations(self) -> Iterator[str]:
        """The declarations of the sort and of all symbols met so far."""
        yield f"(declare-sort {SORT} 0)"
        yield from (f"(declare-const {name} {SORT})" for name in self.constants.values())
        for symbols, result in ((self.predicates, "Bool"), (self.functions, SORT)):
            for name, arity in symbols.values():
                yield f"(declare-fun {name} ({' '.join([SORT] * arity)}) {result})"

    def background(self, classes: Sequence[ValueClass], semantics: Semantics) -> Iterator[str]:
        """What is known of the values and names. For when all formulas have been written."""
        x = Variable()
        literal = logic.atom(tests.LITERAL, x)
        kinds = []
        for value_class in classes:
            signs = value_class.signs.items()
            kind: list[Formula] = [Atom(test, (x,), sign) for test, sign in signs]
            samples = value_class.samples()
            for sample in samples:
                self._term(sample, {})
            if value_class.is_small:
                kind.append(logic.either(logic.equal(x, sample) for sample in samples))
            kinds.append(logic.every(kind))
        yield self.formula(logic.for_all([x], logic.implies(literal, logic.either(kinds))))
        used = [p for p in self.predicates if isinstance(p, tests.ValueTest)]
        for test in used:
            yield self.formula(logic.for_all([x], logic.implies(logic.atom(test, x), literal)))
        for constant in self.constants:
            if is_value(constant):
                yield from (self.formula(Atom(t, (constant,), t.holds(constant))) for t in used)
            elif isinstance(constant, Iri) and Fixed.NAMED in self.predicates:
                yield self.formula(logic.atom(Fixed.NAMED, constant))
            elif semantics.is_ill_typed(constant):
                yield self.formula(Atom(tests.LITERAL, (constant,), False))
        yield _distinct(self.values())

    def values(self) -> list[str]:
        """The names of the constants that are data values."""
        return [name for constant, name in self.constants.items() if is_value(constant)]

    def formula(self, formula: Formula, scope: Mapping[Variable, str] = {}) -> str:
        """The formula's text. `scope` has the names of its free variables."""
        self._tick()
        if isinstance(formula, Junction):
            return _joined(formula.is_and, [self.formula(part, scope) for part in formula.parts])
        if isinstance(formula, Quantified):
            if formula.slack:
                return self._counting(formula, scope)
            names = self._fresh(len(formula.variables))
            inner = {**scope, **dict(zip(formula.variables, names, strict=True))}
            return _bound(formula.is_universal, names, self.formula(formula.body, inner))
        name = "="
        if formula.predicate is not Fixed.EQUAL:
            entry = f"p{len(self.predicates)}", len(formula.args)
            name, _ = self.predicates.setdefault(formula.predicate, entry)
        text = self._applied(name, formula.args, scope)
        return text if formula.is_positive else f"(not {text})"

    def _counting(self, formula: Quantified, scope: Mapping[Variable, str]) -> str:
        def body(name: str) -> str:
            return self.formula(formula.body, {**scope, formula.variables[0]: name})

        if not formula.is_universal:
            names = self._fresh(min(formula.slack + 1, _MOST_COUNTED))
            return _bound(False, names, _joined(True, [_distinct(names), *map(body, names)]))
        if formula.slack > _MOST_COUNTED:
            return "true"
        names = self._fresh(formula.slack + 1)
        if formula.slack == 1:
            cases = _joined(False, [*map(body, names), f"(= {' '.join(names)})"])
            return _bound(True, names, cases)
        own, *exceptions = names  # naming them keeps the instances linear in number
        cases = _joined(False, [body(own), *(f"(= {own} {name})" for name in exceptions)])
        return _bound(False, exceptions, _bound(True, [own], cases))

    def _fresh(self, number: int) -> list[str]:
        return [f"x{next(self._numbers)}" for _ in range(number)]

    def _applied(self, name: str, args: Iterable[Term], scope: Mapping[Variable, str]) -> str:
        texts = [self._term(arg, scope) for arg in args]
        return f"({name} {' '.join(texts)})" if texts else name

    def _term(self, term: Term, scope: Mapping[Variable, str]) -> str:
        if isinstance(term, Variable):
            return scope[term]
        if isinstance(term, Application):
            entry = f"f{len(self.functions)}", len(term.args)
            name, _ = self.functions.setdefault(term.function, entry)
            return self._applied(name, term.args, scope)
        return self.constants.setdefault(term, f"c{len(self.constants)}")


def _joined(is_and: bool, texts: Sequence[str]) -> str:
    if not texts:
        return "true" if is_and else "false"
    return f"({'and' if is_and else 'or'} {' '.join(texts)})"


def _bound(is_universal: bool, names: Sequence[str], body: str) -> str:
    variables = " ".join(f"({name} {SORT})" for name in names)
    return f"({'forall' if is_universal else 'exists'} ({variables}) {body})"


def _distinct(names: Sequence[str]) -> str:
    return f"(distinct {' '.join(names)})" if len(names) > 1 else "true"
