"""First-order formulas with counting, in negation normal form, over one domain."""

from collections.abc import Iterable, Iterator
from enum import Enum
from typing import TypeAlias

from embedding.prover.value_tests import ValueTest
from rif.support.records import record
from rif.terms import Constant, Functor


class Variable:
    """A variable. It is equal only to itself, so that no quantifier captures another's."""

    __slots__ = ()


@record
class Application:
    """A function applied to terms."""

    function: Functor
    args: tuple["Term", ...]


@record
class Relation:
    """A predicate that a model chooses. Classes and properties are `in_frames`."""

    symbol: Constant
    arity: int
    names: tuple[str, ...] = ()
    in_frames: bool = True


@record
class Call:
    """A built-in predicate of which the solver knows only the instances that it is told."""

    iri: str
    arity: int


class Fixed(Enum):
    """The predicates of the logic itself."""

    EQUAL = "="
    NAMED = "named"  # some IRI denotes it


Term: TypeAlias = Variable | Application | Constant
Predicate: TypeAlias = Relation | Call | Fixed | ValueTest


@record
class Atom:
    """An atomic formula, or its negation."""

    predicate: Predicate
    args: tuple[Term, ...]
    is_positive: bool = True


@record
class Junction:
    """A conjunction or a disjunction. With no parts it is true or false."""

    is_and: bool
    parts: tuple["Formula", ...]


@record
class Quantified:
    """A quantified formula, perhaps with counting.

    For all but `slack` things, or for more than `slack`. With slack there is one variable.
    """

    is_universal: bool
    variables: tuple[Variable, ...]
    body: "Formula"
    slack: int = 0


Formula: TypeAlias = Atom | Junction | Quantified

TRUE, FALSE = Junction(True, ()), Junction(False, ())


def atom(predicate: Predicate, *args: Term) -> Atom:
    """The positive atom of a predicate and its arguments."""
    return Atom(predicate, args)


def equal(left: Term, right: Term) -> Atom:
    """The equation between two terms."""
    return Atom(Fixed.EQUAL, (left, right))


def negation(formula: Formula) -> Formula:
    """The formula's negation, pushed down to the atoms."""
    if isinstance(formula, Atom):
        return Atom(formula.predicate, formula.args, not formula.is_positive)
    if isinstance(formula, Junction):
        return Junction(not formula.is_and, tuple(map(negation, formula.parts)))
    body = negation(formula.body)
    return Quantified(not formula.is_universal, formula.variables, body, formula.slack)


def parts_of(formula: Formula, *, is_and: bool) -> tuple[Formula, ...]:
    """The conjuncts of a formula if `is_and`, and else its disjuncts."""
    if isinstance(formula, Junction) and formula.is_and == is_and:
        return formula.parts
    return (formula,)


def _junction(is_and: bool, formulas: Iterable[Formula]) -> Formula:
    parts = tuple(part for formula in formulas for part in parts_of(formula, is_and=is_and))
    if any(isinstance(part, Junction) and not part.parts for part in parts):
        return Junction(not is_and, ())
    return parts[0] if len(parts) == 1 else Junction(is_and, parts)


def every(formulas: Iterable[Formula]) -> Formula:
    """The conjunction, flattened and simplified."""
    return _junction(True, formulas)


def either(formulas: Iterable[Formula]) -> Formula:
    """The disjunction, flattened and simplified."""
    return _junction(False, formulas)


def implies(condition: Formula, conclusion: Formula) -> Formula:
    """The implication, as a disjunction."""
    return either([negation(condition), conclusion])


def _quantified(is_universal: bool, variables: Iterable[Variable], body: Formula) -> Formula:
    """Takes in the like quantifiers among the body's parts, so that one join serves them all."""
    bound, parts = list(variables), []
    for part in parts_of(body, is_and=not is_universal):
        if isinstance(part, Quantified) and part.is_universal == is_universal and not part.slack:
            bound += part.variables
            part = part.body
        parts.append(part)
    body = _junction(not is_universal, parts)
    free = set(free_variables(body))
    used = tuple(variable for variable in bound if variable in free)
    return Quantified(is_universal, used, body) if used else body


def for_all(variables: Iterable[Variable], body: Formula) -> Formula:
    """The universal quantification over those of the variables that occur."""
    return _quantified(True, variables, body)


def exists(variables: Iterable[Variable], body: Formula) -> Formula:
    """The existential quantification over those of the variables that occur."""
    return _quantified(False, variables, body)


def at_least(number: int, variable: Variable, body: Formula) -> Formula:
    """The formula that the body holds of at least `number` things."""
    if number > 1:
        return Quantified(False, (variable,), body, number - 1)
    return exists([variable], body) if number else TRUE


def atoms(formula: Formula) -> Iterator[Atom]:
    """The formula's atoms, from left to right."""
    waiting = [formula]
    while waiting:
        if isinstance(part := waiting.pop(), Atom):
            yield part
        else:
            waiting += reversed(part.parts) if isinstance(part, Junction) else [part.body]


def subterms(terms: Iterable[Term]) -> Iterator[Term]:
    """The terms, each followed by all the terms within it."""
    for term in terms:
        yield term
        if isinstance(term, Application):
            yield from subterms(term.args)


def constants(formula: Formula) -> Iterator[Constant]:
    """Each occurrence of a constant in the formula."""
    terms = (term for found in atoms(formula) for term in subterms(found.args))
    return (term for term in terms if not isinstance(term, Variable | Application))


def free_variables(formula: Formula) -> Iterator[Variable]:
    """Each free occurrence of a variable in the formula."""
    if isinstance(formula, Atom):
        yield from (term for term in subterms(formula.args) if isinstance(term, Variable))
    elif isinstance(formula, Junction):
        for part in formula.parts:
            yield from free_variables(part)
    else:
        yield from (v for v in free_variables(formula.body) if v not in formula.variables)
