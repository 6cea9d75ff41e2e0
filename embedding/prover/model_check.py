"""Whether a structure satisfies a formula. No countermodel counts until this has said so.

It errs only towards no. The domain is infinite, so a universal quantifier that no atom confines
also tries a stand-in for each kind of thing outside the structure, and an existential one does not.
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
from embedding.prover.value_classes import Cell
from rif.builtins import Builtin, Individual, OutsideDomain, Registry, TooLarge, Undetermined
from rif.builtins.terms import is_value
from rif.terms import External
from rif.vocabulary import PRED


class _StandIn(NamedTuple):
    """For the unused values of a cell, or with no cell for the lists and whatever else there is."""

    cell: int | None
    number: int


_Thing: TypeAlias = Element | _StandIn
_Scope: TypeAlias = Mapping[Variable, _Thing]


class _InDoubt(Exception):
    """The atom is neither surely true nor surely false."""


class Checker:
    """`learnt` gathers the true instances of built-ins that it has met."""

    def __init__(
        self,
        structure: Structure,
        cells: Sequence[Cell],
        definitions: Mapping[Predicate, Definition],
        builtins: Registry,
        tick: Callable[[], None],
    ) -> None:
        self.learnt: dict[Formula, None] = {}
        self._structure, self._cells, self._tick = structure, cells, tick
        self._builtins = builtins
        self._kinds = [None, *(n for n, cell in enumerate(cells) if not cell.is_small)]
        self._definitions = {
            predicate: (variable, (logic.negation(formula), formula))
            for predicate, (variable, formula, _) in definitions.items()
        }
        self._free: dict[int, tuple[Formula, tuple[Variable, ...]]] = {}
        self._known: dict[tuple[object, ...], bool] = {}
        self._indexes: dict[object, dict[tuple[_Thing, ...], list[Row]]] = {}

    def holds(self, formula: Formula, scope: _Scope = MappingProxyType({})) -> bool:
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
        except _InDoubt:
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
            is_endless = formula.is_universal and (thing is None or isinstance(thing, _StandIn))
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

    def _everything(self, scope: _Scope, with_stand_ins: bool) -> Iterator[_Thing]:
        yield from self._structure.elements
        yield from {thing for thing in scope.values() if thing not in self._structure.elements}
        if with_stand_ins:
            number = 1 + max((t.number for t in scope.values() if type(t) is _StandIn), default=0)
            yield from (_StandIn(kind, number) for kind in self._kinds)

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
                except _InDoubt:
                    continue
        if not options:
            return None
        variables, rows = min(options, key=lambda option: len(option[1]))
        return ({variable: row[place] for place, variable in variables.items()} for row in rows)

    def _matches(
        self, atom: Atom, scope: _Scope
    ) -> tuple[dict[int, Variable], Sequence[Sequence[_Thing]]] | None:
        """The open places of the atom, and all rows that it can match."""
        predicate, given, opened = atom.predicate, {}, {}
        for place, arg in enumerate(atom.args):
            if isinstance(arg, Variable) and arg not in scope:
                opened[place] = arg
            elif all(t in scope for t in logic.subterms([arg]) if isinstance(t, Variable)):
                given[place] = self._value(arg, scope)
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
        self, relation: Relation, places: tuple[int, ...]
    ) -> Mapping[tuple[_Thing, ...], list[Row]]:
        if (relation, places) not in self._indexes:
            index: dict[tuple[_Thing, ...], list[Row]] = {}
            for row in self._structure.relations[relation]:
                self._tick()
                index.setdefault(tuple([row[place] for place in places]), []).append(row)
            self._indexes[relation, places] = index
        return self._indexes[relation, places]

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
                    return [[row[place] for place in range(call.arity)] for row in rows]
        raise _InDoubt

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
            raise _InDoubt
        self.learnt[logic.equal(Application(term.function, args), result)] = None
        return result

    def _truth(self, predicate: Predicate, args: tuple[Any, ...]) -> bool:
        stand_ins = [arg for arg in args if isinstance(arg, _StandIn)]
        if predicate is Fixed.EQUAL:
            if len(stand_ins) == 1 and not any(arg in self._structure.elements for arg in args):
                raise _InDoubt  # a computed value may be among those that it stands for
            return bool(args[0] == args[1])
        if isinstance(predicate, Relation | Fixed):
            if predicate is Fixed.NAMED and stand_ins and stand_ins[0].cell is None:
                raise _InDoubt
            return args in self._structure.relations[predicate]
        if isinstance(predicate, Call):
            if truth := bool(_applied(self._builtins.require(predicate.iri), args)):
                self.learnt[Atom(predicate, args)] = None
            return truth
        if not stand_ins or stand_ins[0].cell is None:
            return is_value(args[0]) and predicate.holds(args[0])
        if (sign := self._cells[stand_ins[0].cell].signs.get(predicate)) is None:
            raise _InDoubt
        return sign


def _applied(builtin: Builtin, args: Sequence[Any]) -> object:
    """None outside the domain, where any result will do."""
    if builtin.by_name or any(isinstance(arg, _StandIn) for arg in args):
        raise _InDoubt
    individuals = [place for place, arg in enumerate(args) if not is_value(arg)]
    if any(Individual not in builtin.accepts(place) for place in individuals):
        return None
    if individuals:
        if builtin.iri == PRED + "is-list":
            return False
        raise _InDoubt
    try:
        return builtin.apply(*args)
    except OutsideDomain:
        return None
    except (Undetermined, TooLarge):
        raise _InDoubt from None
