"""Lets a rule that asks for owl:differentFrom see owl:AllDifferent, with no fact for a pair."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count

from embedding import trees
from embedding.owl import model as owl
from embedding.trees import INNER, blank, conjuncts, head_and_body, hidden, iri, iri_of, triples
from rif import model
from rif.rewriting import replace_nodes
from rif.vocabulary import OWL_DIFFERENT_FROM, PRED, XS

AMONG = "among the different"  # of an axiom's number, an index in it, and the individual there


def seeing_all_different(document: model.Document, axioms: Iterable[owl.Axiom]) -> model.Document:
    """The document, with each owl:differentFrom in a body also matching these axioms.

    It is unchanged if no rule asks for that, or no axiom is a DifferentIndividuals.
    """
    groups = [axiom.individuals for axiom in axioms if isinstance(axiom, owl.DifferentIndividuals)]
    bodies = (head_and_body(rule)[1] for rule in model.rules(document))
    if not (groups and document.group and any(map(_asks, bodies))):
        return document
    numbers = count()

    def widened(slot: model.Formula) -> model.Formula:
        if not isinstance(slot, model.Frame) or not _asks(slot):
            return slot
        number, ((_, other),) = next(numbers), slot.slots
        axiom, i, j = _variables(number)
        apart = trees.call(PRED + "literal-not-identical", i, j)
        listed = hidden(AMONG, axiom, i, slot.object), hidden(AMONG, axiom, j, other), apart
        declared = tuple(replace(variable, annotation=INNER) for variable in (axiom, i, j))
        return model.Or((slot, model.Exists(declared, model.And(listed))))

    def in_condition(node: model.Node) -> model.Node:
        if isinstance(node, model.Frame) and _asks(node):
            return model.And(tuple(map(widened, conjuncts(node))))
        return node

    def in_document(node: model.Node) -> model.Node:
        if isinstance(node, model.Implies):
            return replace(node, body=replace_nodes(node.body, in_condition))
        return node

    facts = (
        hidden(AMONG, _integer(number), _integer(index), _constant(individual))
        for number, group in enumerate(groups)
        for index, individual in enumerate(group)
    )
    group = trees.remembered(document).group
    assert group
    return replace(document, group=model.Group((replace_nodes(group, in_document), *facts)))


def pairs_used(bindings: Mapping[str, model.Term]) -> Iterator[tuple[model.Term, ...]]:
    """The axioms that a match of such a rule used, each as its number and two indexes."""
    for name in bindings:
        number = name.rpartition(" ")[2]
        if number.isdigit() and name == _variables(int(number))[0].name:
            yield tuple(bindings[variable.name] for variable in _variables(int(number)))


def _variables(number: int) -> list[model.Var]:
    return [model.Var(f"{name} {number}") for name in ("axiom", "place", "other place")]


def _asks(formula: model.Formula) -> bool:
    return any(iri_of(key) == OWL_DIFFERENT_FROM for _, key, _ in triples(formula))


def _constant(individual: owl.Individual) -> model.Const:
    return (
        iri(individual)
        if isinstance(individual, str)
        else blank(individual.graph, individual.label)
    )


def _integer(number: int) -> model.Const:
    return model.Const(str(number), XS + "integer")
