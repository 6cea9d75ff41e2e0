"""Each head of a DL Rule as a class or role inclusion, and what those do to the ontology."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import count

from embedding.languages.convert.to_owl.forest import EVERYTHING, UNIVERSAL, Forest, Node
from embedding.languages.swrl import model as swrl
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.text_writer import rule_fault
from embedding.owl import model as owl
from embedding.owl.model import walk
from embedding.owl.printer import show
from embedding.owl.profiles import beyond_dl
from embedding.owl.vocabulary import LITERAL, NOTHING, is_reserved
from rif.errors import Fault, InputError, reject, warn

_AUXILIARY = "urn:rif-combination:role#"


def as_axioms(rules: Sequence[swrl.Rule], context: Context) -> list[owl.Axiom]:
    """The OWL axioms that say the same as the rules.

    Raises InputError for each rule that is no DL Rule. The kinds of properties must be known.

    Warns where the axioms, with those of the context, leave OWL 2 DL.
    """
    transformation, faults = _Transformation(rules, context), list[Fault]()
    results = []
    for rule in rules:
        try:
            results.append((rule, [*transformation.axioms(rule)]))
        except InputError as error:
            faults += error.faults
    reject(faults)
    for fault in _breaches(results, context):
        warn(fault)
    return list(dict.fromkeys(axiom for _, axioms in results for axiom in axioms))


class _Transformation:
    def __init__(self, rules: Sequence[swrl.Rule], context: Context) -> None:
        self._tables = context.tables
        self._taken = {name for rule in rules for name in _names(rule)}
        self._roles: dict[owl.Expression, owl.Property] = {}

    def axioms(self, rule: swrl.Rule) -> Iterator[owl.Axiom]:
        if not rule.head:
            forest = Forest(rule)
            yield _inclusion(forest, forest.first_individual(), owl.Class(NOTHING))
        for head in rule.head:
            forest = Forest(rule)
            if found := forest.as_class(head):
                yield _of_class(forest, rule, *found)
            else:
                assert isinstance(head, swrl.Link)
                yield from self._of_role(forest, head)

    def _of_role(self, forest: Forest, head: swrl.Link) -> Iterator[owl.Axiom]:
        """Step 6b: a class on the path is a new role, which relates each member to itself."""
        role = forest.property(head)
        start, end = forest.node(head.subject), forest.node(head.value, is_data=role.is_data)
        path = forest.path(start, end)
        forest.connect(start, end)
        links = [step[:2] for step in path] if path else [(UNIVERSAL, end)]
        chain: list[owl.Property] = []
        for link, node in [(None, start), *links]:
            chain += [link] if link else []
            members = forest.rolled(node, [step.atom for step in path or ()])
            if members not in (EVERYTHING, owl.Datatype(LITERAL)):
                chain.append(own := self._role_for(members, role))
                yield owl.SubClassOf(members, owl.HasSelf(own))
        if role.is_data and (len(chain) > 1 or not path):
            reason = f"it concludes {forest.show(head)}, and no chain may end in a data property"
            raise forest.refusal(reason)
        yield owl.SubPropertyOf(tuple(chain), role)

    def _role_for(self, members: owl.Expression, concluded: owl.Property) -> owl.Property:
        if members not in self._roles:
            namespace, local = _split(concluded.iri)
            stem = _split(members.iri)[1] if isinstance(members, owl.Class) else local
            stem = f"{_AUXILIARY if is_reserved(namespace) else namespace}R_{stem}"
            names = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
            self._taken.add(name := next(filter(self._is_free, names)))
            self._roles[members] = owl.Property(name)
        return self._roles[members]

    def _is_free(self, name: str) -> bool:
        return name not in self._taken and not any(name in table.iris for table in self._tables)


def _of_class(forest: Forest, rule: swrl.Rule, term: swrl.Term, cls: owl.Expression) -> owl.Axiom:
    if owl.is_data_range(cls):
        return _of_data_range(forest, term, cls)
    node = forest.node(term)
    if rule.body or not isinstance(term, str | owl.Anonymous):
        return _inclusion(forest, node, cls)
    match cls:  # a fact needs none of the steps
        case owl.HasValue(on, value):
            return owl.PropertyAssertion(on, term, value)
        case owl.OneOf((str(other),)):
            return owl.SameIndividual((term, other))
        case owl.Complement(owl.OneOf((str(other),))):
            return owl.DifferentIndividuals((term, other))
    return owl.ClassAssertion(cls, term)


def _inclusion(forest: Forest, node: Node, cls: owl.Expression) -> owl.SubClassOf:
    """Step 6a."""
    forest.connect(node)
    return owl.SubClassOf(forest.rolled(node), cls)


def _of_data_range(forest: Forest, term: swrl.Term, values: owl.Expression) -> owl.SubClassOf:
    """What is concluded of a data value is said of the individual that has it."""
    node = forest.node(term, is_data=True)
    if not forest.steps[node]:
        raise forest.refusal("its head is about a data value that nothing in its body has")
    ((_, owner, atom),) = forest.steps[node]
    forest.connect(owner)
    if (matched := forest.rolled(node, [atom])) != owl.Datatype(LITERAL):
        values = owl.Union((owl.Complement(matched, is_data=True), values), is_data=True)
    return owl.SubClassOf(forest.rolled(owner, [atom]), owl.Only(forest.property(atom), values))


def _breaches(
    results: Sequence[tuple[swrl.Rule, list[owl.Axiom]]], context: Context
) -> Iterator[Fault]:
    """Each is laid to the first rule with which it appears."""

    @cache
    def faults(some: int) -> dict[Fault, None]:
        added = dict.fromkeys(axiom for _, axioms in results[:some] for axiom in axioms)
        ontology = replace(context.ontology, axioms=[*context.ontology.axioms, *added])
        return dict.fromkeys(beyond_dl(ontology))

    for fault in faults(len(results)):
        if first := bisect_left(range(len(results)), True, key=lambda some: fault in faults(some)):
            rule = results[first - 1][0]
            complaint = f"takes the ontology out of OWL 2 DL: {_shortened(fault.message, rule)}"
            yield rule_fault(rule, "not-dl", complaint, fault.hint)


def _shortened(message: str, rule: swrl.Rule) -> str:
    return re.sub(r"<([^<>\s]+)>", lambda found: show(found[1], rule.prefixes), message)


def _names(rule: swrl.Rule) -> Iterator[str]:
    for atom in (*rule.body, *rule.head):
        yield from (term for term in swrl.terms_of(atom) if isinstance(term, str))
        match atom:
            case swrl.Link(str(name)):
                yield name
            case swrl.Membership(cls) if not isinstance(cls, swrl.Variable):
                yield from (p.iri for p in walk(cls) if isinstance(p, owl.Class | owl.Property))


def _split(iri: str) -> tuple[str, str]:
    cut = max(map(iri.rfind, "#/:")) + 1
    return iri[:cut], iri[cut:]
