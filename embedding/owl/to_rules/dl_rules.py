"""Rules and conditions in an OWL DL combination, where classes and properties are predicates."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple, TypeVar

from embedding import trees
from embedding.trees import iri_of
from rif import model
from rif.builtins import Registry
from rif.errors import Fault
from rif.rewriting import replace_nodes
from rif.syntax import show
from rif.vocabulary import RDF_TYPE

_Tree = TypeVar("_Tree", bound=model.Node)


class Names(NamedTuple):
    """The IRIs of a rule or a condition, by the part that they play."""

    symbols: set[str]  # of classes and properties
    individuals: set[str]


def as_frames(tree: _Tree, builtins: Registry) -> _Tree:
    """`C(x)` is `x # C`, and `p(x y)` is `x[p -> y]`."""

    def change(node: model.Node) -> model.Node:
        if isinstance(node, model.Atom) and (name := iri_of(node.op)) and not node.names:
            if len(node.args) == 1 and not builtins.get(name):
                return model.Member(node.args[0], node.op, at=node.at)
            if len(node.args) == 2 and not builtins.get(name):
                return model.Frame(node.args[0], ((node.op, node.args[1]),), at=node.at)
        return node

    return replace_nodes(tree, change)


def faults(tree: model.Node) -> Iterator[Fault]:
    """What keeps these from being DL rules (RIF RDF and OWL Compatibility, section 4.1)."""
    for term, role in _predicates(tree):
        if not isinstance(term, model.Const):
            message = f"{show(term)} stands for a {role}, which OWL DL does not allow"
            hint = f"name the {role}, or use the profile owl-full"
            yield Fault("not-dl-rule", message, term.at, hint)


def names_in(tree: model.Node) -> Names:
    """The IRIs that a tree uses as classes or properties, and those that it uses as individuals."""
    predicates = [term for term, _ in _predicates(tree)]
    placed = set(map(id, predicates))
    others = (node for node in model.walk(tree) if id(node) not in placed)
    return Names({*filter(None, map(iri_of, predicates))}, {*filter(None, map(iri_of, others))})


def with_symbols(tree: _Tree, symbol: Callable[[str], model.Const]) -> _Tree:
    """With `symbol` applied to each IRI that names a class or a property."""

    def named(term: model.Term) -> model.Term:
        return replace(symbol(name), at=term.at) if (name := iri_of(term)) else term

    def change(node: model.Node) -> model.Node:
        match node:
            case model.Frame(_, slots):
                pairs = ((named(k), named(v) if iri_of(k) == RDF_TYPE else v) for k, v in slots)
                return replace(node, slots=tuple(pairs))
            case model.Member(_, cls):
                return replace(node, cls=named(cls))
            case model.Subclass(sub, sup):
                return replace(node, sub=named(sub), super=named(sup))
        return node

    return replace_nodes(tree, change)


def _predicates(tree: model.Node) -> Iterator[tuple[model.Term, str]]:
    for _, key, value in trees.triples(tree):
        yield key, "property"
        if iri_of(key) == RDF_TYPE:
            yield value, "class"
    for node in model.walk(tree):
        if isinstance(node, model.Subclass):
            yield from ((node.sub, "class"), (node.super, "class"))
