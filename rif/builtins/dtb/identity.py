"""Predicates on what a term is: its IRIs, and whether two literals are the same value."""

from rif.builtins.builtin import EQUALITIES, Family
from rif.builtins.terms import Individual, NewIri, Term, is_value
from rif.datatypes import XMLLiteral
from rif.input import iri

family = Family()

family.add_comparisons("XMLLiteral", EQUALITIES, (XMLLiteral,), lambda a, b: (a, b))


@family.predicate("literal-not-identical")
def _literal_not_identical(a: Term, b: Term) -> bool:
    return is_value(a) and is_value(b) and a != b


def _named_by(text: str) -> list[NewIri]:
    return [] if iri.defect(text) else [NewIri(text)]


def _names_of(individual: Individual) -> tuple[str, ...]:
    return individual.iris


@family.predicate("iri-string", solvers={0: _named_by, 1: _names_of}, by_name=[0])
def _iri_string(individual: Individual, text: str) -> bool:
    return text in individual.iris
