"""A core or a model, put into words."""

from collections.abc import Iterator, Mapping
from itertools import count, islice

from embedding import trees
from embedding.owl import printer
from embedding.prover import logic
from embedding.prover.model import Element, Structure
from embedding.prover.problem import FirstOrderProblem, Part, Premise, Triple
from embedding.prover.results import CorePremise, ModelExcerpt
from embedding.prover.signature import THING
from embedding.regimes.semantics import TYPE
from rif import model
from rif.builtins.terms import is_value
from rif.lowering.program import AXIOM_SCOPE
from rif.syntax import show
from rif.terms import Constant, Function, Local, as_const

_MOST_FACTS = 20


def core_premise(premise: Premise, prefixes: Mapping[str, str]) -> CorePremise:
    """A premise of an unsatisfiable core, as text."""
    if isinstance(premise, Triple):
        fact = _frame(*map(as_const, premise[:3]))
        kind = "derived" if premise.is_derived else "triple"
        return CorePremise(kind, show(fact, prefixes), fact=fact)
    if isinstance(premise, model.Node):
        return CorePremise("rule", show(premise, prefixes), premise.at)
    return CorePremise("axiom", printer.show(premise, prefixes))


def model_excerpt(
    structure: Structure, problem: FirstOrderProblem, prefixes: Mapping[str, str]
) -> ModelExcerpt:
    """The first facts of a model, as text. Those about what the goal names come first."""
    goals = (formula for formula, origin in problem.sentences if origin is Part.GOAL)
    asked = dict.fromkeys(constant for goal in goals for constant in logic.constants(goal))
    facts = _facts(structure, problem, asked)
    shown = tuple(show(fact, prefixes) for fact in islice(facts, _MOST_FACTS))
    return ModelExcerpt(shown, sum(1 for _ in facts))


def _facts(
    structure: Structure, problem: FirstOrderProblem, asked: Mapping[Constant, None]
) -> Iterator[model.Formula]:
    names: dict[Element, model.Const] = {}
    equations = []
    for constant in dict.fromkeys((*asked, *structure.denotations)):
        element = structure.denotation(constant)
        if is_value(element):
            names[element] = as_const(element)
        if (name := names.setdefault(element, as_const(constant))) != as_const(constant):
            equations.append((constant not in asked, model.Equal(as_const(constant), name)))
    numbers, near = count(1), {*map(structure.denotation, asked)}

    def term(element: Element) -> model.Const:
        if element not in names:
            fresh = Local(AXIOM_SCOPE, f"some{next(numbers)}") if not is_value(element) else element
            names[element] = as_const(fresh)
        return names[element]

    rows = [
        (relation, row)
        for relation, found in structure.relations.items()
        if isinstance(relation, logic.Relation) and relation not in problem.definitions
        if not (isinstance(relation.symbol, Local) and relation.symbol.scope == AXIOM_SCOPE)
        for row in found
    ]
    described = {element for relation, row in rows if relation != THING for element in row}
    yield from (equation for is_remote, equation in equations if not is_remote)
    for relation, row in sorted(rows, key=lambda entry: near.isdisjoint(entry[1])):
        if relation == THING and row[0] in described:
            continue
        symbol, args = as_const(relation.symbol), tuple(map(term, row))
        if not relation.in_frames:
            yield model.Atom(symbol, args, relation.names)
        else:
            yield _frame(args[0], *((symbol, args[1]) if args[1:] else (as_const(TYPE), symbol)))
    yield from (equation for is_remote, equation in equations if is_remote)
    for function, table in structure.functions.items():
        assert isinstance(function, Function), "with lists, no countermodel counts"
        for row, value in table.items():
            applied = model.Expr(as_const(function.symbol), tuple(map(term, row)), function.names)
            yield model.Equal(applied, term(value))


def _frame(subject: model.Term, key: model.Term, value: model.Term) -> model.Formula:
    is_type = key == as_const(TYPE)
    return trees.member(subject, value) if is_type else trees.triple(subject, key, value)
