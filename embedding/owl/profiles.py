"""Whether axioms are in OWL 2 RL (Profiles, 4.2) and in OWL 2 DL (Structure, 11)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from embedding.owl import model as m
from embedding.owl.model import Ontology, walk
from embedding.owl.printer import kind_of, show
from embedding.owl.vocabulary import BOTTOM_OBJECT_PROPERTY, LITERAL, THING, TOP_OBJECT_PROPERTY
from rif.datatypes import SUPPORTED_DATATYPES
from rif.errors import Fault
from rif.vocabulary import OWL

_EVERYTHING = m.Class(THING)
_NEED_SIMPLE = (
    m.Trait.FUNCTIONAL,
    m.Trait.INVERSE_FUNCTIONAL,
    m.Trait.IRREFLEXIVE,
    m.Trait.ASYMMETRIC,
)


def outside_rl(axiom: m.Axiom) -> str | None:
    """The first construct that takes the axiom out of OWL 2 RL, such as "DataOneOf".

    The grammar has no owl:Thing as a superclass, but that says nothing and so is let pass.
    """
    for part in walk(axiom):
        if isinstance(part, m.Property) and part.iri.startswith(OWL):
            return show(part.iri)
    return next(_offences(axiom), None)


def _offences(axiom: m.Axiom) -> Iterator[str]:
    match axiom:
        case m.SubClassOf(sub, sup):
            yield from _as_subclass(sub)
            yield from _as_superclass(sup)
        case m.EquivalentClasses((m.Datatype(), _)):
            yield kind_of(axiom)
        case m.EquivalentClasses(operands):
            for operand in operands:
                yield from _as_subclass(operand)
                yield from _as_superclass(operand)
        case m.DisjointClasses(operands):
            for operand in operands:
                yield from _as_subclass(operand)
        case m.Domain(_, expression) | m.Range(_, expression) | m.ClassAssertion(expression):
            yield from _as_superclass(expression)
        case m.HasKey(expression):
            yield from _as_subclass(expression)
        case m.DisjointUnion() | m.Characteristic(_, m.Trait.REFLEXIVE):
            yield kind_of(axiom)


def _as_subclass(expression: m.Expression) -> Iterator[str]:
    match expression:
        case m.Class(iri):
            if iri == THING:
                yield "owl:Thing as a subclass"
        case m.Intersection(()):
            yield f"an empty {kind_of(expression)} as a subclass"
        case m.Intersection(operands) | m.Union(operands, is_data=False):
            for operand in operands:
                yield from _as_subclass(operand)
        case m.Some(_, filler):
            yield from _as_filler(filler)
        case m.HasValue() | m.OneOf(is_data=False):
            pass
        case _:
            yield from _as_data_range(expression, "subclass")


def _as_superclass(expression: m.Expression) -> Iterator[str]:
    match expression:
        case m.Intersection(operands):
            for operand in operands:
                yield from _as_superclass(operand)
        case m.Complement(operand, is_data=False):
            yield from _as_subclass(operand)
        case m.Only(_, filler):
            yield from _as_superclass(filler)
        case m.Cardinality(_, 0, 0 | 1, qualifier, is_exact=False):
            yield from _as_filler(qualifier or _EVERYTHING)
        case m.Class() | m.HasValue():
            pass
        case _:
            yield from _as_data_range(expression, "superclass")


def _as_filler(expression: m.Expression) -> Iterator[str]:
    if expression != _EVERYTHING:
        yield from _as_subclass(expression)


def _as_data_range(expression: m.Expression, side: str) -> Iterator[str]:
    if isinstance(expression, m.Datatype):
        if expression.iri != LITERAL and expression.iri not in SUPPORTED_DATATYPES:
            yield f"the datatype {show(expression)}"
    elif m.is_data_range(expression):
        yield kind_of(expression)
    else:
        yield f"{kind_of(expression)} as a {side}"


def beyond_dl(ontology: Ontology, prefixes: Mapping[str, str] = {}) -> Iterator[Fault]:
    """The breaches of the restrictions on simple properties and on the property hierarchy."""
    above: defaultdict[str, set[str]] = defaultdict(set)
    composite = {TOP_OBJECT_PROPERTY, BOTTOM_OBJECT_PROPERTY}
    chains = []
    for axiom in ontology.axioms:
        match axiom:
            case m.SubPropertyOf((sub,), sup):
                above[sub.iri].add(sup.iri)
            case m.SubPropertyOf(_, sup):
                composite.add(sup.iri)
                chains.append(axiom)
            case m.EquivalentProperties(operands):
                for one in operands:
                    above[one.iri].update(other.iri for other in operands)
            case m.Characteristic(prop, m.Trait.TRANSITIVE):
                composite.add(prop.iri)
    complex_ones = _reached(composite, above)
    for axiom in ontology.axioms:
        for prop in _must_be_simple(axiom):
            if prop.iri in complex_ones:
                message = f"{show(axiom, prefixes)} needs a simple property"
                message += f", and {show(prop.iri, prefixes)} is none"
                hint = "a property is not simple if it or a subproperty is transitive or a chain"
                yield Fault("not-dl", message, hint=hint)
    for chain in chains:
        for link in _must_be_lower(chain):
            above[link].add(chain.super.iri)
    for chain in chains:
        if not _reached([chain.super.iri], above).isdisjoint(_must_be_lower(chain)):
            message = f"{show(chain, prefixes)} makes the property hierarchy irregular"
            hint = "a property may depend on itself only at one end of its own chain"
            yield Fault("not-dl", message, hint=hint)


def _must_be_simple(axiom: m.Axiom) -> Iterator[m.Property]:
    for part in walk(axiom):
        match part:
            case m.Cardinality(prop) | m.HasSelf(prop):
                yield prop
            case m.Characteristic(prop, trait) if trait in _NEED_SIMPLE:
                yield prop
            case m.DisjointProperties(operands):
                yield from operands


def _must_be_lower(axiom: m.SubPropertyOf) -> list[str]:
    """The links that must come before the chain's superproperty in some strict order."""
    chain, sup = axiom.chain, axiom.super
    if sup.iri == TOP_OBJECT_PROPERTY or chain == (sup, sup):
        return []
    links = chain[1:] if chain[0] == sup else chain[:-1] if chain[-1] == sup else chain
    return [link.iri for link in links]


def _reached(start: Iterable[str], edges: Mapping[str, set[str]]) -> set[str]:
    waiting = list(start)
    reached = set(waiting)
    while waiting:
        new = edges.get(waiting.pop(), set()) - reached
        reached |= new
        waiting += new
    return reached
