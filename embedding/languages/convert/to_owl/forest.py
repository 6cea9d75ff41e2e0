"""The dependency graph of a rule's body: its variables, joined by its property atoms."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import count
from typing import NamedTuple

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl.text_writer import Printer, rule_fault
from embedding.owl import model as owl
from embedding.owl import vocabulary as v
from embedding.owl.model import Kind, walk
from embedding.rdf import RdfLiteral
from rif.errors import InputError

UNIVERSAL = owl.Property(v.TOP_OBJECT_PROPERTY)
EVERYTHING = owl.Class(v.THING)

_DEEPEST = 40  # restrictions inside one another

Node = swrl.Variable | int  # a number stands for one occurrence of a constant


class Step(NamedTuple):
    """An edge as seen from one end. A data property is inverse too, seen from its value."""

    property: owl.Property
    target: Node
    atom: swrl.Link


class Forest:
    """A rule's body as a forest, with classes at its nodes and properties at its edges.

    Raises InputError, naming the rule, unless the body has no cycle and OWL has its atoms.
    """

    def __init__(self, rule: swrl.Rule) -> None:
        self.classes: defaultdict[Node, list[owl.Expression]] = defaultdict(list)
        self.steps: defaultdict[Node, list[Step]] = defaultdict(list)
        self._rule = rule
        self._same: dict[swrl.Variable, swrl.Variable] = {}
        self._nodes: dict[Node, bool] = {}  # whether each is a data value
        self._occurrences = count()
        for atom in rule.body:
            match atom:
                case swrl.Identity(swrl.Variable() as one, swrl.Variable() as other, True):
                    if (one := self._merged(one)) != (other := self._merged(other)):
                        self._same[other] = one
        for atom in rule.body:
            self._add(atom)
        for node, is_data in self._nodes.items():
            if is_data and len(self.steps[node]) != 1:
                raise self.refusal(f"OWL cannot speak of the data value {node} but by one property")

    def refusal(self, reason: str, hint: str | None = None) -> InputError:
        """The error that says why the rule is no DL Rule."""
        return InputError(rule_fault(self._rule, "no-dl-rule", f"is no DL Rule: {reason}", hint))

    def show(self, *atoms: swrl.Atom) -> str:
        """The atoms in SWRL's readable syntax, for a message."""
        return " ^ ".join(map(Printer(self._rule.prefixes).atom, atoms))

    def node(self, term: swrl.Term, *, is_data: bool = False) -> Node:
        """The node for a term. A constant is a new one, in the class of it alone (step 1)."""
        node: Node
        if isinstance(term, swrl.Variable):
            node = self._merged(term)
        else:
            node = next(self._occurrences)
            self.classes[node].append(owl.OneOf((self._element(term, is_data),), is_data))
        if self._nodes.setdefault(node, is_data) != is_data:
            raise self.refusal(f"{term} is both an individual and a data value")
        return node

    def as_class(self, atom: swrl.Atom) -> tuple[swrl.Term, owl.Expression] | None:
        """The atom as the membership of one of its terms, unless it relates two variables."""
        match atom:
            case swrl.Membership(swrl.Variable() as variable) | swrl.Link(
                swrl.Variable() as variable
            ):
                raise self.refusal(f"{variable} stands for a class or a property")
            case swrl.Membership(expression, term):
                assert not isinstance(expression, swrl.Variable)
                for part in walk(expression):
                    if isinstance(part, owl.Class):
                        self._require(part.iri, Kind.CLASS, atom)
                return term, expression
            case swrl.Link(_, subject, value):
                on = self.property(atom)
                if not isinstance(value, swrl.Variable):
                    return subject, owl.HasValue(on, self._element(value, on.is_data))
                if isinstance(subject, swrl.Variable) and not on.is_data:  # step 2
                    is_loop = self._merged(subject) == self._merged(value)
                    return (subject, owl.HasSelf(on)) if is_loop else None
                if not on.is_data:
                    return value, owl.HasValue(inverse(on), self._element(subject, False))
                return None
            case swrl.Identity(left, right, is_same):
                term, other = (right, left) if isinstance(right, swrl.Variable) else (left, right)
                if not isinstance(other, swrl.Variable):
                    alone = owl.OneOf((self._element(other, False),))
                    return term, alone if is_same else owl.Complement(alone)
                if self.node(term) == self.node(other):
                    return term, EVERYTHING if is_same else owl.Class(v.NOTHING)
                raise self.refusal(f"no class or role says {self.show(atom)}")
        hint = "to bound a value, write a data range such as xsd:integer[> 17](?age)"
        raise self.refusal(f"it calls a built-in, {self.show(atom)}", hint)

    def property(self, atom: swrl.Link) -> owl.Property:
        """The OWL property of a property atom."""
        assert isinstance(atom.property, str)
        kind = Kind.DATA_PROPERTY if atom.is_data else Kind.OBJECT_PROPERTY
        self._require(atom.property, kind, atom)
        return owl.Property(atom.property, bool(atom.is_data))

    def path(self, start: Node, end: Node) -> list[Step] | None:
        """The edges from the start to the end, each turned away from the start (step 4)."""
        return self._reached(start).get(end)

    def rolled(
        self, node: Node, skipped: Collection[swrl.Link] = (), depth: int = 0
    ) -> owl.Expression:
        """Step 5: the class of the node, with all that hangs from it but by the skipped edges."""
        if depth > _DEEPEST:
            raise self.refusal(f"it has a branch of over {_DEEPEST} atoms")
        branches = (
            owl.Some(step.property, self.rolled(step.target, [step.atom], depth + 1))
            for step in self.steps[node]
            if step.atom not in skipped
        )
        parts = [
            part for part in dict.fromkeys([*self.classes[node], *branches]) if part != EVERYTHING
        ]
        if len(parts) > 1:
            return owl.Intersection(tuple(parts), self._nodes[node])
        return parts[0] if parts else owl.Datatype(v.LITERAL) if self._nodes[node] else EVERYTHING

    def connect(self, root: Node, *others: Node) -> None:
        """Step 3: each tree that holds none of these hangs from the root, by the universal role."""
        for node in self._further_trees(root, *others):
            self.classes[root].append(owl.Some(UNIVERSAL, self.rolled(node)))

    def first_individual(self) -> Node:
        """The first node that is no data value, or a new one if there is none."""
        individuals = (node for node, is_data in self._nodes.items() if not is_data)
        found = next(individuals, None)
        return self.node(swrl.Variable("x")) if found is None else found

    def _further_trees(self, *roots: Node) -> Iterator[Node]:
        seen = {node for root in roots for node in self._reached(root)}
        for node, is_data in self._nodes.items():
            if node not in seen and not is_data:
                seen.update(self._reached(node))
                yield node

    def _reached(self, start: Node) -> dict[Node, list[Step]]:
        paths, waiting = {start: list[Step]()}, [start]
        for node in waiting:  # which grows
            for step in self.steps[node]:
                if step.target not in paths:
                    paths[step.target] = [*paths[node], step]
                    waiting.append(step.target)
        return paths

    def _add(self, atom: swrl.Atom) -> None:
        if found := self.as_class(atom):
            term, expression = found
            self.classes[self.node(term, is_data=owl.is_data_range(expression))].append(expression)
            return
        assert isinstance(atom, swrl.Link)
        on = self.property(atom)
        start, end = self.node(atom.subject), self.node(atom.value, is_data=on.is_data)
        if any(step[:2] == (on, end) for step in self.steps[start]):
            return
        if path := self.path(start, end):
            cycle = self.show(*(step.atom for step in path), atom)
            hint = "it can stay a rule; with `dl_safe=True`, reasoning with it is decidable"
            raise self.refusal(f"its body has the cycle {cycle}", hint)
        self.steps[start].append(Step(on, end, atom))
        self.steps[end].append(Step(inverse(on), start, atom))

    def _merged(self, variable: swrl.Variable) -> swrl.Variable:
        while variable in self._same:
            variable = self._same[variable]
        return variable

    def _element(self, term: swrl.Term, is_data: bool) -> owl.Element:
        assert not isinstance(term, swrl.Variable | swrl.List)
        if isinstance(term, RdfLiteral) != is_data:
            raise self.refusal("it mixes individuals with data values")
        return term

    def _require(self, iri: str, kind: Kind, atom: swrl.Atom) -> None:
        if v.is_reserved(iri) and v.built_in_kind(iri) is not kind:
            raise self.refusal(f"{self.show(atom)} uses the vocabulary of RDF or OWL itself")


def inverse(of: owl.Property) -> owl.Property:
    """The inverse of a property."""
    return owl.Property(of.iri, of.is_data, not of.is_inverse)
