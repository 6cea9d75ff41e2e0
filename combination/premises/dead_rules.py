"""Warnings of rules that can never fire, since they are read otherwise than their author meant.

A rule that merely has no data yet gets none. The triples of a graph are read only for a suspect.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import TypeAlias

from combination.premises.dead_calls import CODE, CallLint
from embedding import trees
from embedding.rdf import TripleTable
from embedding.reasoning.unknown_names import values_of
from embedding.regimes import Premises
from embedding.regimes.semantics import Semantics
from embedding.trees import iri_of
from rif import model
from rif.errors import Fault
from rif.model import Const
from rif.support.string_table import indices_of
from rif.syntax import show
from rif.vocabulary import OWL, OWL_SAME_AS, RDF, RDF_TYPE, RDFS, RIF_IRI, RIF_LOCAL, XS

_Triple: TypeAlias = tuple[model.Term, model.Term, model.Term]
_Signature: TypeAlias = tuple[int, frozenset[str]]  # of an atom: its arity and its names

# With these, a profile's axioms may make a literal the subject of a triple.
_TURNING = (RDFS + "range", *(OWL + w for w in ("allValuesFrom", "inverseOf", "SymmetricProperty")))


class DeadRules:
    """A checker of the conditions of all rules, whatever their language."""

    def __init__(self, premises: Premises, semantics: Semantics) -> None:
        self._premises, self._profile = premises, semantics.profile
        self._calls = CallLint(semantics, self._show)
        self._rules = [
            (scope, *trees.head_and_body(rule))
            for scope, document in enumerate(premises.documents)
            for rule in model.rules(document)
        ]

    def faults(self) -> Iterator[Fault]:
        """A warning for each condition that cannot hold."""
        for scope, head, body in self._rules:
            yield from self._calls.uncalled(model.And((head, body)))
            if body == model.And():
                continue
            yield from self._calls.misfits(body, iris_may_be_values=self._equates)
            for atom, is_needed in _atoms(body):
                if isinstance(atom, model.Atom):
                    yield from self._of_atom(atom, scope)
                else:
                    yield from self._of_assertion(atom, is_needed)

    def _of_atom(self, atom: model.Atom, scope: int) -> Iterator[Fault]:
        name, shown = iri_of(atom.op), self._show(atom.op)
        stated = self._signatures.get(atom.op, {})
        own = {s for where, found in stated.items() if name or where == scope for s in found}
        if self._profile.is_direct and name and len(atom.args) in (1, 2) and not atom.names:
            if not own:
                yield from self._of_assertion(_as_assertion(atom), True)
        elif own:
            if _signature(atom) not in own and (atom.names or any(names for _, names in own)):
                cause = f"no fact or conclusion gives {shown} arguments with just these names"
                yield _dead(atom, cause, "name the same arguments in each use, or none")
        elif stated:
            cause = f"{shown} is local to this document, and only another one states it"
            yield _dead(atom, cause, "name it by an IRI in both")
        elif name and (fault := self._calls.as_predicate(name, atom)):
            yield fault
        elif name and len(atom.args) in (1, 2) and not atom.names:
            triple = next(trees.triples(assertion := _as_assertion(atom)))
            if self._is_stated(name, is_class=iri_of(triple[1]) == RDF_TYPE):
                cause = f"{shown} is a predicate here, but the premises have it only in triples"
                yield _dead(atom, cause, f"write {self._show(assertion)}")

    def _of_assertion(self, atom: model.Formula, is_needed: bool) -> Iterator[Fault]:
        if isinstance(atom, model.Subclass) and self._lacks_subclasses:
            cause = "no document states ##, and rdfs:subClassOf does not imply it"
            yield _dead(atom, cause, "write ?sub[rdfs:subClassOf -> ?super]")
        if isinstance(atom, model.Frame | model.Member):
            for triple in trees.triples(atom):
                fault = self._of_literals(atom, triple, is_needed) or self._of_name(atom, triple)
                yield from filter(None, [fault])

    def _of_name(self, atom: model.Formula, triple: _Triple) -> Fault | None:
        _, key, value = triple
        is_class = iri_of(key) == RDF_TYPE
        predicate = value if is_class else key
        if not isinstance(predicate, Const) or not (name := iri_of(predicate)):
            return None
        if name in self._concluded[is_class]:
            return None
        shown = self._show(predicate)
        if self._profile.name == "owl-dl" and name in self._annotations:
            cause = f"{shown} is an annotation property, and under owl-dl rules see no annotations"
            return _dead(atom, cause, 'give `profile="owl-dl-annotation"`')
        fault = self._calls.as_predicate(name, atom)
        return fault if fault and not self._is_in_data(name) else None

    def _of_literals(self, atom: model.Formula, triple: _Triple, is_needed: bool) -> Fault | None:
        subject, key, value = triple
        name, is_class = iri_of(key), iri_of(key) == RDF_TYPE
        if name == OWL_SAME_AS and (_is_literal(subject) or _is_literal(value)):
            if is_needed and not self._profile.knows_owl and not self._is_stated(name, False):
                cause = f"under {self._profile.name}, owl:sameAs is a property like any other"
                return _dead(atom, cause, "compare values with log:equalTo in N3, or = in RIF")
            return None
        for term, position, role in (
            (subject, 0, "subject"),
            (key, 1, "property"),
            (value, 2, "class"),
        ):
            if (
                not isinstance(term, Const)
                or not _is_literal(term)
                or (position == 2 and not is_class)
            ):
                continue
            if position == 0 and _may_be_vocabulary(value if is_class else key):
                continue
            if not self._may_have(triple, position, term):
                cause = (
                    f"the literal {self._show(term)} stands as a {role}, and no triple has it so"
                )
                return _dead(atom, cause, "write an IRI or a variable")
        return None

    def _may_have(self, wanted: _Triple, position: int, literal: Const) -> bool:
        """Whether a graph, a conclusion or an axiom might put the literal in that position."""
        for triple, subjects in self._conclusions:
            pairs = zip(wanted, triple, strict=True)
            is_node = isinstance(triple[position], model.Var) and triple[position] in subjects
            if not is_node and all(_may_be_equal(*pair) for pair in pairs):
                return True
        tables = self._tables
        for table in tables:
            first = len(table.iris) + len(table.blanks)
            terms = values_of(table, RDF_TYPE) if position == 2 else table.triples[position]
            if (terms >= first).any():
                return True
        is_plain = self._profile.name == "simple" or self._profile.is_direct
        may_turn = not is_plain and any(indices_of(table.iris, _TURNING) for table in tables)
        is_text = literal.symspace == XS + "string"
        is_absent = is_text and not any(indices_of(t.strings, [literal.lexical]) for t in tables)
        return self._equates or (position == 0 and may_turn and not is_absent)

    def _is_stated(self, name: str, is_class: bool) -> bool:
        return name in self._concluded[is_class] or self._is_in_data(name)

    def _is_in_data(self, name: str) -> bool:
        """Whether a triple has the IRI, other than those that describe rules."""
        found = ((t, indices_of(t.iris, [name]).get(name)) for t in self._tables)
        return any(number is not None and (t.triples == number).any() for t, number in found)

    @cached_property
    def _tables(self) -> list[TripleTable]:
        return [*self._premises.as_ontologies().tables]

    @cached_property
    def _conclusions(self) -> list[tuple[_Triple, set[model.Term]]]:
        """Each with the subjects of its rule's condition, which are no literals."""
        return [
            (triple, {subject for subject, _, _ in trees.triples(body)})
            for _, head, body in self._rules
            for triple in trees.triples(head)
        ]

    @cached_property
    def _concluded(self) -> tuple[set[str | None], set[str | None]]:
        """The properties and the classes that documents state. A name as a term may become one."""
        properties, classes = set[str | None](), set[str | None]()
        for (subject, key, value), _ in self._conclusions:
            properties.update(map(iri_of, (subject, key, value)))
            classes.update(map(iri_of, (subject, value)))
        for _, head, _ in self._rules:
            subclasses = (node for node in model.walk(head) if isinstance(node, model.Subclass))
            classes.update(iri_of(node.super) for node in subclasses)
        return properties, classes

    @cached_property
    def _signatures(self) -> dict[Const, dict[int, set[_Signature]]]:
        """Those with which facts and conclusions have each predicate, by document."""
        found: dict[Const, dict[int, set[_Signature]]] = {}
        for scope, head, _ in self._rules:
            for atom, _ in _atoms(head):
                if isinstance(atom, model.Atom):
                    found.setdefault(atom.op, defaultdict(set))[scope].add(_signature(atom))
        return found

    @cached_property
    def _equates(self) -> bool:
        """Whether a document concludes an equality of a name, which may so become a value."""
        atoms = (atom for _, head, _ in self._rules for atom, _ in _atoms(head))
        equalities = (atom for atom in atoms if isinstance(atom, model.Equal))
        return any(
            equality != trees.ARE_COLLECTIONS
            and not (_is_literal(equality.left) and _is_literal(equality.right))
            for equality in equalities
        )

    @cached_property
    def _lacks_subclasses(self) -> bool:
        atoms = (atom for _, head, _ in self._rules for atom, _ in _atoms(head))
        is_stated = any(isinstance(atom, model.Subclass) for atom in atoms)
        return not is_stated and self._is_in_data(RDFS + "subClassOf")

    @cached_property
    def _annotations(self) -> set[str]:
        """The standard annotation properties, and those that are declared as nothing else."""
        from embedding.owl.from_rdf import read_ontology
        from embedding.owl.model import Kind
        from embedding.owl.vocabulary import ANNOTATION_PROPERTIES

        if not any(OWL + "AnnotationProperty" in table.iris for table in self._tables):
            return {*ANNOTATION_PROPERTIES}
        kinds = read_ontology(self._tables).kinds
        declared = (name for name, own in kinds.items() if own == {Kind.ANNOTATION_PROPERTY})
        return {*ANNOTATION_PROPERTIES, *declared}

    def _show(self, node: model.Node) -> str:
        return show(node, self._premises.prefixes)


def _dead(atom: model.Formula, cause: str, hint: str) -> Fault:
    return Fault(CODE, f"this never holds: {cause}", atom.at, hint)


def _atoms(formula: model.Formula) -> Iterator[tuple[model.Formula, bool]]:
    """The atomic parts of a formula, each with whether it is outside every Or."""
    waiting = [(formula, True)]
    while waiting:
        part, is_needed = waiting.pop()
        if isinstance(part, model.And | model.Or):
            is_needed &= isinstance(part, model.And)
            waiting += ((inner, is_needed) for inner in reversed(part.formulas))
        elif isinstance(part, model.Exists):
            waiting.append((part.formula, is_needed))
        else:
            yield part, is_needed


def _as_assertion(atom: model.Atom) -> model.Formula:
    subject, *values = atom.args
    if values:
        return model.Frame(subject, ((atom.op, values[0]),), at=atom.at)
    return model.Member(subject, atom.op, at=atom.at)


def _signature(atom: model.Atom) -> _Signature:
    return len(atom.args), frozenset(atom.names)


def _is_literal(term: model.Term) -> bool:
    is_own = isinstance(term, Const) and term.symspace.startswith("urn:rif-combination:")
    return isinstance(term, Const) and term.symspace not in (RIF_IRI, RIF_LOCAL) and not is_own


def _may_be_vocabulary(term: model.Term) -> bool:
    """Whether the class or property may be one that a profile's axioms give to literals."""
    name = iri_of(term)
    return name is None or name.startswith((RDF, RDFS, OWL, XS))


def _may_be_equal(one: model.Term, other: model.Term) -> bool:
    """Two literals may have one value."""
    are_constants = isinstance(one, Const) and isinstance(other, Const)
    return not are_constants or one == other or (_is_literal(one) and _is_literal(other))
