"""Which property atoms are about data values, where the syntax that they came in did not say."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl.context import Context
from embedding.owl import model as owl
from embedding.owl.model import walk
from embedding.rdf import RdfLiteral


def with_kinds(rules: Sequence[swrl.Rule], context: Context) -> list[swrl.Rule]:
    """The rules with each property atom marked as a data or an object property.

    It goes by the graphs, and else by the values that any of the rules gives the property.
    """
    links = (a for rule in rules for a in (*rule.body, *rule.head) if isinstance(a, swrl.Link))
    names = {link.property for link in links if isinstance(link.property, str)}
    data = {name for name in names if context.is_data_property(name)}
    while more := {name for rule in rules for name in _with_values(rule, data)} - data:
        data |= more

    def told(atom: swrl.Atom) -> swrl.Atom:
        if isinstance(atom, swrl.Link) and atom.is_data is None:
            return replace(
                atom, is_data=atom.property in data or isinstance(atom.value, RdfLiteral)
            )
        return atom

    return [replace(r, body=(*map(told, r.body),), head=(*map(told, r.head),)) for r in rules]


def _with_values(rule: swrl.Rule, data: set[str]) -> Iterator[str]:
    values: set[swrl.Term] = set()
    for atom in (*rule.body, *rule.head):
        match atom:
            case swrl.Call():
                values.update(swrl.variables_of([atom]))
            case swrl.Link(key, _, value, is_data) if is_data or key in data:
                values.add(value)
            case swrl.Membership(cls, term) if owl.is_data_range(cls):
                values.add(term)
            case swrl.Membership(cls) if not isinstance(cls, swrl.Variable):
                yield from (p.iri for p in walk(cls) if isinstance(p, owl.Property) and p.is_data)
    for atom in (*rule.body, *rule.head):
        match atom:
            case swrl.Link(str(key), _, value) if value in values or isinstance(value, RdfLiteral):
                yield key
