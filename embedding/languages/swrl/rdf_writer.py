"""Writes SWRL's RDF syntax, as the OWL API reads it."""

from collections.abc import Iterable
from urllib.parse import quote

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl import vocabulary as v
from embedding.owl import model as owl
from embedding.owl.to_rdf import Writer
from embedding.owl.triples import Node, Said
from embedding.rdf import RdfLiteral
from rif.vocabulary import RDF_TYPE, RDFS, XS_STRING


def write_rules(rules: Iterable[swrl.Rule], out: Writer) -> None:
    """The kinds of the properties must be known. Of rules that share an IRI, the first keeps it."""
    taken = set[str]()
    for rule in rules:
        said: list[Said] = [(RDF_TYPE, v.IMP)]
        said += [(RDFS + "label", RdfLiteral(rule.label, XS_STRING))] if rule.label else []
        for key, side in ((v.BODY, rule.body), (v.HEAD, rule.head)):
            atoms = [_atom(atom, out) for atom in side]
            said.append((key, out.sequence(atoms, v.ATOM_LIST)))
        if rule.iri and rule.iri not in taken:
            taken.add(rule.iri)
            out.add(rule.iri, *said)
        else:
            out.node(None, *said)


def _atom(atom: swrl.Atom, out: Writer) -> Node:
    def node(kind: str, said: list[Said], *args: swrl.Term) -> Node:
        arguments = zip((v.ARGUMENT_1, v.ARGUMENT_2), args, strict=False)
        return out.node(kind, *said, *((key, _term(arg, out)) for key, arg in arguments))

    match atom:
        case swrl.Membership(cls, term):
            predicate = _term(cls, out) if isinstance(cls, swrl.Variable) else out.term(cls)
            if owl.is_data_range(cls):
                return node(v.DATA_RANGE_ATOM, [(v.DATA_RANGE, predicate)], term)
            return node(v.CLASS_ATOM, [(v.CLASS_PREDICATE, predicate)], term)
        case swrl.Link(key, subject, value, is_data):
            kind = v.DATA_PROPERTY_ATOM if is_data else v.INDIVIDUAL_PROPERTY_ATOM
            return node(kind, [(v.PROPERTY_PREDICATE, _term(key, out))], subject, value)
        case swrl.Identity(left, right, is_same):
            return node(v.SAME_ATOM if is_same else v.DIFFERENT_ATOM, [], left, right)
    arguments = _term(swrl.List(atom.args), out)
    return node(v.BUILTIN_ATOM, [(v.BUILTIN, atom.builtin), (v.ARGUMENTS, arguments)])


def _term(term: swrl.Term, out: Writer) -> Node:
    if isinstance(term, swrl.Variable):
        return out.add(v.VARIABLE_SPACE + quote(term.name, safe=""), (RDF_TYPE, v.VARIABLE))
    if isinstance(term, swrl.List):
        return out.sequence(_term(item, out) for item in term.items)
    return out.term(term)
