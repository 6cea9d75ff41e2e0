"""For a goal that does not follow: the rules that could give it, and where each gets stuck."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, TypeAlias, TypeGuard

from rif import model
from rif.lowering.binding import bound_by
from rif.lowering.pipeline import Flattening
from rif.lowering.program import (
    Argument,
    Atom,
    Call,
    Choice,
    Fixed,
    Origin,
    Part,
    Same,
    Variable,
    variables_of,
)
from rif.proofs.steps import Failure, Obstacle
from rif.reasoning import Answers
from rif.reasoning.terms.decode import Display
from rif.reasoning.terms.dictionary import Node
from rif.rewriting import replace_nodes, replace_variables
from rif.terms import Compound, Nil, as_const
from rif.vocabulary import OWL, RDF, RDFS, RIF_IRI, RIF_LOCAL

_Parts: TypeAlias = Sequence[Part]

_TYPE, *_OF_CELLS = (model.Const(RDF + name, RIF_IRI) for name in ("type", "first", "rest"))
_MOST_RULES = 100
_MOST_EXAMPLES = 100
_DEEPEST = 12  # auxiliary predicates and class expressions, one within another
_APART = 1 << 20  # added to the numbers of the goal's variables


class _Condition(NamedTuple):
    formula: model.Formula
    parts: _Parts


class _Example(NamedTuple):
    """Values for variables: for the reader, and as conditions."""

    shown: dict[str, model.Term]
    equations: _Parts


class _Stuck(NamedTuple):
    missing: _Condition
    before: _Parts
    met: int


class FailureAnalysis:
    """The search for the conditions that keep a goal from following.

    `holds` and `select` put a flat condition to the reasoner. `rules` come with their scopes.
    """

    def __init__(
        self,
        holds: Callable[[_Parts], bool],
        select: Callable[[Sequence[Variable], _Parts], Answers],
        flattening: Callable[[int], Flattening],
        rules: Sequence[tuple[Origin, int]],
    ) -> None:
        self._holds, self._select, self._flattening, self._rules = holds, select, flattening, rules

    def failure(self, goal: model.Formula, scope: int) -> Failure | None:
        """Why the goal has no match, or None if it has one."""
        return self._failure(goal, self._flattening(scope), [])

    def _failure(
        self, goal: model.Formula, flattening: Flattening, given: _Parts
    ) -> Failure | None:
        stuck = self._first_unmet(_conditions(goal, flattening, given), given)
        if stuck is None:
            return None
        missing, before, _ = stuck
        examples, matches = self._examples(missing, before, {})
        failure = Failure(missing.formula, examples[0].shown, matches)
        if isinstance(missing.formula, model.Or):
            cases = (self._failure(case, flattening, before) for case in missing.formula.formulas)
            return replace(failure, cases=tuple(filter(None, cases)))
        if isinstance(missing.formula, model.Exists):
            if not _opens(missing.formula, before):
                return failure
            return self._failure(missing.formula, flattening, before) or failure
        asked = {_shape_of(missing.formula, example.shown) for example in examples}
        obstacles, remote, others = self._obstacles(missing, before, asked, _DEEPEST)
        return replace(failure, obstacles=obstacles, remote=remote, others=others)

    def _obstacles(
        self, missing: _Condition, before: _Parts, asked: set[model.Formula], depth: int
    ) -> tuple[tuple[Obstacle, ...], int, int]:
        """With the number of rules that show nothing, and of those that were not tried."""
        *calls, last = map(_renamed, missing.parts)
        if (wanted := _as_atom(last)) is None:
            return (), 0, 0
        context = [*map(_renamed, before), *calls]
        candidates = (found for rule in self._rules for found in self._concluding(*rule, wanted))
        tried = [
            self._obstacle(*found, context, asked, depth)
            for found in islice(candidates, _MOST_RULES)
        ]
        obstacles: dict[object, Obstacle] = {}
        for found in filter(None, tried):  # of the axioms that need one thing, the first will do
            place = None if found.is_axiom else (found.name, found.at)
            obstacles.setdefault((place, replace_variables(found.condition, found.example)), found)
        return tuple(obstacles.values()), tried.count(None), sum(1 for _ in candidates)

    def _concluding(
        self, origin: Origin, scope: int, wanted: Atom
    ) -> Iterator[tuple[Origin, list[_Condition], _Parts]]:
        """For each head that fits, the rule's conditions, and what makes the head the goal."""
        rule = origin.node
        while isinstance(rule, model.Forall):
            rule = rule.clause
        if not isinstance(rule, model.Implies):
            return
        flattening = self._flattening(scope)
        for _, (*calls, last) in _conditions(rule.head, flattening, ()):
            if (head := _as_atom(last)) and head.predicate == wanted.predicate:
                pairs = list(zip(head.args, wanted.args, strict=True))
                if not any(_clash(*pair) for pair in pairs):
                    fitting = (Call(Same(), args=pair) for pair in pairs)
                    conditions = _conditions(rule.body, flattening, [*calls, head])
                    yield origin, conditions, [*calls, *fitting]

    def _obstacle(
        self,
        origin: Origin,
        conditions: list[_Condition],
        fitting: _Parts,
        context: _Parts,
        asked: set[model.Formula],
        depth: int,
    ) -> Obstacle | None:
        """What the head computes is looked at last, as the conditions give its arguments.

        Any goal fits dozens of axioms. One counts if it gets past a condition, and not only by
        what holds of everything.
        """
        assert origin.node
        known = [part for part in fitting if isinstance(part, Call) and part.operator == Same()]
        if len(known) < len(fitting):
            conditions.append(_Condition(_head_of(origin.node), fitting))
        stuck = self._first_unmet(conditions, [*context, *known])
        if stuck is None or (origin.is_axiom and not stuck.met):
            return None
        missing, before, met = stuck
        if origin.is_axiom and _is_bookkeeping(missing.formula):  # such as the walk along a list
            return self._within(missing, before, asked, depth)
        free = model.free_variables(missing.formula)
        given = {name: term for name, term in _given(known).items() if name in free}
        condition = replace_variables(missing.formula, given)
        examples, matches = self._examples(missing, before, given)
        if origin.is_axiom:
            informative = [e for e in examples if _is_informative(condition, e.shown, asked)]
            examples, matches = informative, matches - len(examples) + len(informative)
        if not examples:
            return None
        shown, equations = examples[0]
        if origin.is_axiom and _is_of_expression(shape := _shape_of(condition, shown)):
            return self._within(missing, [*before, *equations], {*asked, shape}, depth)
        name, at, is_axiom = origin.name, origin.at, origin.is_axiom
        return Obstacle(origin.node, name, at, is_axiom, condition, shown, matches, met)

    def _within(
        self, missing: _Condition, before: _Parts, asked: set[model.Formula], depth: int
    ) -> Obstacle | None:
        """Why a condition fails that would itself tell the reader nothing."""
        inner = self._obstacles(missing, before, asked, depth - 1)[0] if depth else ()
        return next(iter(inner), None)

    def _first_unmet(self, conditions: list[_Condition], given: _Parts) -> _Stuck | None:
        """In the order written, but a call waits for the conditions that bind its arguments."""
        before, waiting = list(given), list(conditions)
        while waiting:
            ready = (c for c in waiting if _can_run(c.parts, before))
            waiting.remove(condition := next(ready, waiting[0]))
            if not self._holds(_runnable([*before, *condition.parts])):
                return _Stuck(condition, before, len(conditions) - len(waiting) - 1)
            before += condition.parts
        return None

    def _examples(
        self, missing: _Condition, before: _Parts, given: Collection[str]
    ) -> tuple[list[_Example], int]:
        """Some of the values with which the condition was tried, and the number of all."""
        bound = bound_by(before)
        variables = [v for v in variables_of(missing.parts) if v in bound and v.name]
        variables = [v for v in variables if v.name not in given]
        if not variables:
            return [_Example({}, ())], 1
        answers = self._select(variables, _runnable(before))
        term = Display(answers.congruence, {}).term
        found = (row for columns, _ in answers.tables() for row in zip(*columns, strict=True))
        examples = []
        for row in islice(found, _MOST_EXAMPLES):
            ids = dict(zip(variables, map(int, row), strict=True))
            entries = ((v, answers.dictionary[own]) for v, own in ids.items())
            equations = [Call(Same(), args=(v, e)) for v, e in entries if not isinstance(e, Node)]
            examples.append(_Example({v.name: term(own) for v, own in ids.items()}, equations))
        return examples or [_Example({}, ())], len(answers)


def _as_atom(part: Part) -> Atom | None:
    """The atom that a rule would have to conclude for this part to hold, if any."""
    if isinstance(part, Call) and isinstance(part.operator, Same):
        return Atom(Fixed.EQUAL, args=part.args)
    return part if isinstance(part, Atom) else None


def _opens(formula: model.Formula, beside: _Parts) -> TypeGuard[model.Exists]:
    """Whether it is an Exists whose variables can be freed without meeting others."""
    taken = {variable.name for variable in variables_of(beside) if not variable.number}
    return isinstance(formula, model.Exists) and taken.isdisjoint(v.name for v in formula.variables)


def _conditions(formula: model.Formula, flattening: Flattening, beside: _Parts) -> list[_Condition]:
    while _opens(formula, beside):
        formula = formula.formula
    found = (_Condition(part, flattening.condition(part)) for part in model.conjuncts(formula))
    return [condition for condition in found if condition.parts]


def _can_run(parts: _Parts, before: _Parts) -> bool:
    return bound_by([*before, *parts]).issuperset(variables_of(parts))


def _runnable(parts: _Parts) -> _Parts:
    """Without the equations between variables that nothing binds yet."""
    bound = bound_by(parts)
    return [
        part
        for part in parts
        if not isinstance(part, Call) or part.operator != Same() or bound >= {*part.variables}
    ]


def _renamed(part: Part) -> Part:
    if isinstance(part, Choice):
        return Choice(tuple(tuple(map(_renamed, branch)) for branch in part.branches))
    return part.substituted({v: Variable(v.name, v.number + _APART) for v in part.variables})


def _clash(one: Argument, other: Argument) -> bool:
    return one != other and not any(isinstance(arg, Variable | Compound) for arg in (one, other))


def _given(equations: Iterable[Call]) -> Mapping[str, model.Term]:
    """The goal's constants, by the variables of the head that they stand for."""
    pairs = (equation.args for equation in equations)
    return {
        own.name: as_const(term)
        for own, term in pairs
        if isinstance(own, Variable) and not isinstance(term, Variable | Compound | Nil)
    }


def _head_of(rule: model.Node) -> model.Formula:
    return next(node.head for node in model.walk(rule) if isinstance(node, model.Implies))


def _is_bookkeeping(formula: model.Formula) -> bool:
    """Whether it is an atom of a local predicate, as the axioms use for their own ends."""
    return isinstance(formula, model.Atom) and formula.op.symspace == RIF_LOCAL


def _shape_of(formula: model.Formula, values: Mapping[str, model.Term]) -> model.Formula:
    """A normal form of a condition. Axioms come with graphs, so `#` is rdf:type."""
    if isinstance(formula, model.Member):
        formula = model.Frame(formula.instance, ((_TYPE, formula.cls),))
    anything = model.Var("")
    return replace_nodes(
        formula, lambda n: values.get(n.name, anything) if isinstance(n, model.Var) else n
    )


def _is_informative(
    condition: model.Formula, example: Mapping[str, model.Term], asked: set[model.Formula]
) -> bool:
    """False of the goal again, a longer list, or what is reached through a name of RDFS or OWL."""
    names = (t.lexical for t in example.values() if isinstance(t, model.Const))
    is_trivial = any(name.startswith((RDF, RDFS, OWL)) for name in names)
    is_of_cells = isinstance(condition, model.Frame) and condition.slots[0][0] in _OF_CELLS
    return not (is_trivial or is_of_cells or _shape_of(condition, example) in asked)


def _is_of_expression(shape: model.Formula) -> bool:
    """Whether it asks for a member of a class that has no name."""
    match shape:
        case model.Frame(_, ((key, model.Const(_, symspace)),)):
            return key == _TYPE and symspace == RIF_LOCAL
    return False
