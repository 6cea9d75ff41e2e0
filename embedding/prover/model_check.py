"""Whether a structure satisfies a formula. No countermodel counts until this has said so.

It errs only towards no. The domain is infinite, so a universal quantifier that no atom confines
also tries a generic element of each kind outside the structure; an existential one does not.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias

from embedding.prover import logic
from embedding.prover.logic import (
    Application,
    Atom,
    Call,
    Fixed,
    Formula,
    Junction,
    Predicate,
    Quantified,
    Relation,
    Term,
    Variable,
)
from embedding.prover.model import Element, Row, Structure
from embedding.prover.problem import Definition
from embedding.prover.value_classes import ValueClass
from rif.builtins import Builtin, Individual, OutsideDomain, Registry, TooLarge, Undetermined
from rif.builtins.terms import is_value
from rif.terms import External
from rif.vocabulary import PRED


class _Generic(NamedTuple):
    """Any unused value of the value class `kind`, or with None any list or other thing."""

    kind: int | None
    number: int


_Thing: TypeAlias = Element | _Generic
_Scope: TypeAlias = Mapping[Variable, _Thing]


class _Undecided(Exception):
    """The atom is neither surely true nor surely false."""


class Checker:
    """A model checker for one structure.

    `learnt` gathers the true instances of built-ins that it has met.
    """

    def __init__(
        self,
        structure: Structure,
        classes: Sequence[ValueClass],
        definitions: Mapping[Predicate, Definition],
        builtins: Registry,
        tick: Callable[[], None],
    ) -> None:
        self.learnt: dict[Formula, None] = {}
        self._structure, self._classes, self._tick = structure, classes, tick
        self._builtins = builtins
        self._kinds = [None, *(n for n, own in enumerate(classes) if not own.is_small)]
        self._definitions = {
            predicate: (variable, (logic.negation(formula), formula))
            for predicate, (variable, formula, _) in definitions.items()
        }
        self._free: dict[int, tuple[Formula, tuple[Variable, ...]]] = {}
        self._known: dict[tuple[object, ...], bool] = {}
        self._indexes: dict[object, dict[tuple[_Thing, ...], list[Row]]] = {}

    def holds(self, formula: Formula, scope: _Scope = MappingProxyType({})) -> bool:
        """Whether the formula is surely true under these bindings."""
        self._tick()
        if isinstance(formula, Junction):
            truths = (self.holds(part, scope) for part in formula.parts)
            return all(truths) if formula.is_and else any(truths)
        if isinstance(formula, Quantified):
            scope = {variable: scope[variable] for variable in self._variables(formula)}
            if (key := (id(formula), *scope.values())) not in self._known:
                self._known[key] = self._quantified(formula, scope)
            return self._known[key]
        try:
            args = tuple([self._value(arg, scope) for arg in formula.args])
            if definition := self._definitions.get(formula.predicate):
                variable, formulas = definition
                return self.holds(formulas[formula.is_positive], {variable: args[0]})
            return self._truth(formula.predicate, args) == formula.is_positive
        except _Undecided:
            return False

    def _variables(self, formula: Formula) -> tuple[Variable, ...]:
        if id(formula) not in self._free:
            self._free[id(formula)] = formula, tuple(dict.fromkeys(logic.free_variables(formula)))
        return self._free[id(formula)][1]

    def _quantified(self, formula: Quantified, scope: _Scope) -> bool:
        found = set()
        for case in self._cases([formula.body], scope, formula.is_universal):
            thing = case.get(formula.variables[0])
            found.add(thing)
            is_endless = formula.is_universal and (thing is None or isinstance(thing, _Generic))
            if is_endless or len(found) > formula.slack:
                return not formula.is_universal
        return formula.is_universal

    def _cases(self, parts: Iterable[Formula], scope: _Scope, universal: bool) -> Iterator[_Scope]:
        """The bindings under which all parts hold or, if `universal`, none surely does."""
        unread, waiting = list(parts)[::-1], []
        while unread:
            part = unread.pop()
            if all(variable in scope for variable in self._variables(part)):
                if self.holds(part, scope) == universal:
                    return
            elif isinstance(part, Junction) and part.is_and != universal:
                unread += reversed(part.parts)
            elif isinstance(part, Quantified) and part.is_universal == universal and not part.slack:
                unread.append(part.body)
            else:
                waiting.append(part)
        if not waiting:
            yield scope
            return
        bindings = self._confined(waiting, scope, universal)
        choice = next((part for part in waiting if isinstance(part, Junction)), None)
        if bindings is None and choice:
            others = [part for part in waiting if part is not choice]
            for branch in choice.parts:
                yield from self._cases([branch, *others], scope, universal)
            return
        if bindings is None:
            variable = next(v for v in self._variables(waiting[0]) if v not in scope)
            bindings = ({variable: thing} for thing in self._everything(scope, universal))
        for binding in bindings:
            yield from self._cases(waiting, {**scope, **binding}, universal)

    def _everything(self, scope: _Scope, with_generic: bool) -> Iterator[_Thing]:
        yield from self._structure.elements
        yield from {thing for thing in scope.values() if thing not in self._structure.elements}
        if with_generic:
            number = 1 + max((t.number for t in scope.values() if type(t) is _Generic), default=0)
            yield from (_Generic(kind, number) for kind in self._kinds)

    def _confined(
        self, parts: Sequence[Formula], scope: _Scope, universal: bool
    ) -> Iterable[_Scope] | None:
        """Values for some variables, from the atom that leaves the fewest."""
        options = []
        for part in parts:
            if isinstance(part, Atom) and part.is_positive != universal:
                try:
                    if option := self._matches(part, scope):
                        options.append(option)
                except _Undecided:
                    continue
        if not options:
            return None
        variables, rows = min(options, key=lambda option: len(option[1]))
        return ({variable: row[column] for column, variable in variables.items()} for row in rows)

    def _matches(
        self, atom: Atom, scope: _Scope
    ) -> tuple[dict[int, Variable], Sequence[Sequence[_Thing]]] | None:
        """The open columns of the atom, and all rows that it can match."""
        predicate, given, opened = atom.predicate, {}, {}
        for column, arg in enumerate(atom.args):
            if isinstance(arg, Variable) and arg not in scope:
                opened[column] = arg
            elif all(t in scope for t in logic.subterms([arg]) if isinstance(t, Variable)):
                given[column] = self._value(arg, scope)
        known = tuple(given.values())
        if not opened or predicate in self._definitions:
            return None
        if isinstance(predicate, Relation):
            return opened, self._index(predicate, tuple(given)).get(known, ())
        if predicate is Fixed.EQUAL and known:
            return opened, [known * 2]
        if isinstance(predicate, Call) and len(given) + len(opened) == predicate.arity:
            return opened, self._solutions(predicate, given)
        return None

    def _index(
        self, relation: Relation, columns: tuple[int, ...]
    ) -> Mapping[tuple[_Thing, ...], list[Row]]:
        if (relation, columns) not in self._indexes:
            index: dict[tuple[_Thing, ...], list[Row]] = {}
            for row in self._structure.relations[relation]:
                self._tick()
                index.setdefault(tuple([row[column] for column in columns]), []).append(row)
            self._indexes[relation, columns] = index
        return self._indexes[relation, columns]

    def _solutions(self, call: Call, given: Mapping[int, Any]) -> list[Sequence[_Thing]]:
        """Of a built-in of SWRL or N3, which computes its other arguments."""
        wanted = [p for p in range(call.arity) if p not in given]
        for direction in self._builtins.require(call.iri).directions:
            if [*direction.outputs(call.arity)] == wanted and all(map(is_value, given.values())):
                try:
                    solutions = list(direction.solve([*given.values()], len(wanted)))
                except OutsideDomain:
                    return []
                except (Undetermined, TooLarge):
                    break
                if all(is_value(term) for solution in solutions for term in solution):
                    rows = ({**given, **dict(zip(wanted, s, strict=True))} for s in solutions)
                    return [[row[column] for column in range(call.arity)] for row in rows]
        raise _Undecided

    def _value(self, term: Term, scope: _Scope) -> _Thing:
        if isinstance(term, Variable):
            return scope[term]
        if not isinstance(term, Application):
            return self._structure.denotation(term)
        args: tuple[Any, ...] = tuple([self._value(arg, scope) for arg in term.args])
        if not isinstance(term.function, External):
            table = self._structure.functions.get(term.function, {})
            return table.get(args, self._structure.default)
        called = self._builtins.require(term.function.iri)
        if not is_value(result := _applied(called.function or called, args)):
            raise _Undecided
        self.learnt[logic.equal(Application(term.function, args), result)] = None
        return result

    def _truth(self, predicate: Predicate, args: tuple[Any, ...]) -> bool:
        generic = [arg for arg in args if isinstance(arg, _Generic)]
        if predicate is Fixed.EQUAL:
            if len(generic) == 1 and not any(arg in self._structure.elements for arg in args):
                raise _Undecided  # a computed value may be among those that it stands for
            return bool(args[0] == args[1])
        if isinstance(predicate, Relation | Fixed):
            if predicate is Fixed.NAMED and generic and generic[0].kind is None:
                raise _Undecided
            return args in self._structure.relations[predicate]
        if isinstance(predicate, Call):
            if truth := bool(_applied(self._builtins.require(predicate.iri), args)):
                self.learnt[Atom(predicate, args)] = None
            return truth
        if not generic or generic[0].kind is None:
            return is_value(args[0]) and predicate.holds(args[0])
        if (sign := self._classes[generic[0].kind].signs.get(predicate)) is None:
            raise _Undecided
        return sign


def _applied(builtin: Builtin, args: Sequence[Any]) -> object:
    """None outside the domain, where any result will do."""
    if builtin.by_name or any(isinstance(arg, _Generic) for arg in args):
        raise _Undecided
    individuals = [column for column, arg in enumerate(args) if not is_value(arg)]
    if any(Individual not in builtin.accepts(column) for column in individuals):
        return None
    if individuals:
        if builtin.iri == PRED + "is-list":
            return False
        raise _Undecided
    try:
        return builtin.apply(*args)
    except OutsideDomain:
        return None
    except (Undetermined, TooLarge):
        raise _Undecided from None
