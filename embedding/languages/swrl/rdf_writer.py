"""Writes SWRL's RDF syntax, as the OWL API reads it."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import quote

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl import vocabulary as v
from embedding.owl import model as owl
from embedding.owl.to_rdf import Writer
from embedding.rdf import RdfLiteral
from embedding.rdf.builder import Node, Said
from rif.vocabulary import RDF_TYPE, RDFS, XS_STRING


def write_rules(rules: Iterable[swrl.Rule], out: Writer) -> None:
    """Add the triples of the rules, whose properties must be of known kinds.

    Of several rules that share an IRI, the first keeps it.
    """
    taken = set[str]()
    for rule in rules:
        said: list[Said] = [(RDF_TYPE, v.IMP)]
        said += [(RDFS + "label", RdfLiteral(rule.label, XS_STRING))] if rule.label else []
        for key, side in ((v.BODY, rule.body), (v.HEAD, rule.head)):
            said.append((key, out.sequence([_atom(atom, out) for atom in side], v.ATOM_LIST)))
        if rule.iri and rule.iri not in taken:
            taken.add(rule.iri)
            out.add(rule.iri, *said)
        else:
            out.node(None, *said)


def _atom(atom: swrl.Atom, out: Writer) -> Node:
    args: tuple[swrl.Term | owl.Expression, ...]
    match atom:
        case swrl.Membership(cls, term):
            kind, args = "DataRange" if owl.is_data_range(cls) else "Class", (cls, term)
        case swrl.Link(key, subject, value, is_data):
            kind, args = "DataProperty" if is_data else "ObjectProperty", (key, subject, value)
        case swrl.Identity(left, right, is_same):
            kind, args = "SameIndividual" if is_same else "DifferentIndividuals", (left, right)
        case swrl.Call(builtin, terms):
            kind, args = "BuiltIn", (builtin, *terms)
    node: Node = out.construct(f"{kind}Atom", *(_term(arg, out) for arg in args))
    return node


def _term(term: swrl.Term | owl.Expression, out: Writer) -> Any:
    if isinstance(term, swrl.Variable):
        return out.construct("Variable", v.VARIABLE_SPACE + quote(term.name, safe=""))
    if isinstance(term, swrl.List):
        return out.sequence(_term(item, out) for item in term.items)
    return out.term(term)
