"""Premises and a goal, put together as one problem."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from embedding.owl import model as owl
from embedding.owl import printer
from embedding.owl.from_rdf.graph import term_of
from embedding.owl.model import Kind, Ontology, Role, walk
from embedding.owl.vocabulary import is_reserved
from embedding.prover import logic
from embedding.prover import value_tests as tests
from embedding.prover.from_owl import Axioms
from embedding.prover.from_rules import Rules
from embedding.prover.logic import Formula, Predicate, Relation, Term, Variable
from embedding.prover.problem import Definition, Facts, FirstOrderProblem, Part, Sentence
from embedding.prover.signature import DIFFERENT, OwlSignature, Signature, Untranslatable
from embedding.rdf import TripleTable
from embedding.regimes.semantics import TYPE
from rif import model
from rif.lowering.program import AXIOM_SCOPE
from rif.terms import Iri, Opaque
from rif.vocabulary import OWL

_GOAL_SCOPE = AXIOM_SCOPE - 1


class Encoder:
    """A builder of the first-order problem for some premises and a goal.

    `is_whole_goal` becomes false if a part of the goal is left out, so that a proof is void.
    """

    def __init__(self, signature: Signature, tick: Callable[[], None]) -> None:
        self.signature = signature
        self.is_whole_goal = True
        self._tick = tick
        self._sentences: list[Sentence] = []
        self._goal: list[Formula] = []
        self._conventions: list[Formula] = []
        self._definitions: dict[Predicate, Definition] = {}

    def problem(self, facts: Facts, *, has_goal: bool) -> FirstOrderProblem:
        """The finished problem: the premises and, with `has_goal`, the goal's negation."""
        signature, conventions = self.signature, self._conventions
        goal = [Sentence(logic.negation(logic.every(self._goal)), Part.GOAL)] * has_goal
        sentences = [*self._sentences, *goal]
        for formula, _ in sentences:
            for constant in logic.constants(formula):
                if isinstance(constant, Opaque) and constant.datatype == OWL + "rational":
                    signature.weaken("literals of owl:rational are not given their values")
        sentences += map(Sentence, self._meaning_of_names([formula for formula, _ in sentences]))
        return FirstOrderProblem(
            signature, sentences, facts, conventions, self._definitions, signature.weakening
        )

    def add_rules(self, rules: Iterable[model.Rule], scope: int) -> None:
        """Add a document's rules as premises. One that is not first-order weakens the problem."""
        translator = Rules(self.signature, scope)
        for rule in rules:
            self._tick()
            try:
                origin = Part.SEMANTICS if scope == AXIOM_SCOPE else rule
                self._sentences.append(Sentence(translator.rule(rule), origin))
            except Untranslatable:
                self.signature.weaken(f"the rule at {rule.at} is not first-order")

    def add_datatypes(self, names: Iterable[str]) -> None:
        """State that each of these datatypes is the class of just its values."""
        for name in names:
            x = Variable()
            sides = logic.atom(tests.InDatatype(name), x), self.signature.frame(x, TYPE, Iri(name))
            for one, other in (sides, sides[::-1]):
                self._sentences.append(Sentence(logic.for_all([x], logic.implies(one, other))))

    def ask_condition(self, formula: model.Formula) -> None:
        """Add a RIF condition to the goal."""
        for part in model.conjuncts(formula):
            try:
                self._goal.append(Rules(self.signature, _GOAL_SCOPE).condition(part))
            except Untranslatable:
                self.is_whole_goal = False

    def ask_graph(self, table: TripleTable) -> None:
        """Add a graph to the goal, with its blank nodes as existential variables."""
        variables: dict[owl.Anonymous, Variable] = {}
        triples = self._triples(table, np.ones(len(table), np.bool_), variables)
        facts = [self.signature.fact(*triple) for triple in triples]
        self._goal.append(logic.exists(variables.values(), logic.every(facts)))

    def _triples(
        self, table: TripleTable, rows: NDArray[np.bool_], variables: dict[owl.Anonymous, Variable]
    ) -> Iterator[list[Term]]:
        def term(number: int) -> Term:
            self._tick()
            if isinstance(element := term_of(table, 0, number), owl.Anonymous):
                return variables.setdefault(element, Variable())
            return Iri(element) if isinstance(element, str) else self.signature.literal(element)

        return ([*map(term, triple)] for triple in table.triples[:, rows].T.tolist())

    def _meaning_of_names(self, formulas: Sequence[Formula]) -> Iterable[Formula]:
        return ()


class OwlEncoder(Encoder):
    """An encoder for OWL. Add the rules first, then the ontology, then the goal."""

    signature: OwlSignature

    def add_ontology(self, ontology: Ontology, prefixes: Mapping[str, str]) -> None:
        """Add the axioms as premises, with the sorts of the names that they use."""
        formulas = [sentence.formula for sentence in self._sentences]
        self._in_rules = {*(c for formula in formulas for c in logic.constants(formula))}
        predicates = (atom.predicate for formula in formulas for atom in logic.atoms(formula))
        self._used = {p.symbol for p in predicates if isinstance(p, Relation)}
        self._kinds = dict(ontology.kinds)
        self._unsure: dict[str, Formula] = {}
        self._sentences += map(Sentence, self.signature.domain())
        self._sentences += map(Sentence, self._sorts(ontology, ontology.kinds))
        translator = Axioms(self.signature, self._tick)
        individuals = map(translator.element, _individuals(ontology))
        self._sentences += map(Sentence, map(self.signature.thing, individuals))
        for axiom in ontology.axioms:
            try:
                for formula in translator.premise(axiom):
                    self._tick()
                    self._sentences.append(Sentence(formula, axiom))
                self._define(axiom, translator)
            except Untranslatable:
                self.signature.weaken(f"{printer.show(axiom, prefixes)} has an unknown facet")
            self._note_literals(axiom, translator)

    def add_individuals(self, names: Iterable[str]) -> None:
        """Add that these IRIs name individuals."""
        self._sentences += (Sentence(self.signature.thing(Iri(name))) for name in names)

    def ask_ontology(self, table: TripleTable, read: Ontology, matched: Sequence[Role]) -> None:
        """Add an ontology to the goal. An anonymous individual is the same throughout."""
        signature, (roles,) = self.signature, read.roles
        individuals = _individuals(read)
        variables = {part: Variable() for part in individuals if isinstance(part, owl.Anonymous)}
        wanted = [*map(signature.thing, variables.values())]
        translator = Axioms(signature, self._tick, variables)
        for axiom in read.axioms:
            self._note_literals(axiom, translator)
            try:
                for formula in translator.formulas(axiom):
                    self._tick()
                    wanted.append(formula)
            except Untranslatable:
                self.is_whole_goal = False
        triples = self._triples(table, np.isin(roles, matched), variables)
        wanted += (signature.fact(*triple) for triple in triples)
        self._goal += _scoped([*variables.values()], wanted)
        names: list[Term] = [Iri(name) for name in individuals if isinstance(name, str)]
        for subject, key, value in self._triples(table, roles <= Role.INDIVIDUAL, variables):
            names += [subject] if key == TYPE else [subject, value]
        self._presume(read, [name for name in dict.fromkeys(names) if isinstance(name, Iri)])

    def _presume(self, read: Ontology, individuals: Sequence[Iri]) -> None:
        """The goal's names are what it uses them as, unless the premises might say otherwise."""
        for name in individuals:
            self._assume([self.signature.thing(name)], is_safe=name not in self._in_rules)
        for text, kinds in read.kinds.items():
            if Kind.DATA_PROPERTY in kinds:
                self._unsure.pop(text, None)
            sorts = self._sorts(read, {text: kinds.difference(self._kinds.get(text, ()))})
            self._assume(sorts, is_safe=Iri(text) not in self._used and text not in self._kinds)

    def _assume(self, formulas: Iterable[Formula], *, is_safe: bool) -> None:
        if is_safe:
            self._sentences += (Sentence(formula, Part.GOAL) for formula in formulas)
        else:
            self._conventions += formulas

    def _sorts(self, read: Ontology, kinds: Mapping[str, frozenset[Kind]]) -> Iterator[Formula]:
        for name, kind in product(kinds if self.signature.is_direct else (), Kind):
            if kind in kinds[name]:
                self._tick()
                formulas = [*self.signature.sorts(name, kind)]
                if kind is Kind.OBJECT_PROPERTY and name in read.unsure:
                    self._unsure[name] = formulas.pop()
                yield from formulas

    def _note_literals(self, axiom: owl.Axiom, translator: Axioms) -> None:
        """One whose value is not known still has one."""
        members = (m for part in walk(axiom) if isinstance(part, owl.OneOf) for m in part.members)
        for term in map(translator.element, members):
            if isinstance(term, Opaque):
                self._conventions.append(logic.atom(tests.LITERAL, term))

    def _define(self, axiom: owl.Axiom, translator: Axioms) -> None:
        """A defined datatype may be infinite, so a structure cannot list it."""
        match axiom:
            case owl.EquivalentClasses((owl.Datatype(name), meaning)) if not is_reserved(name):
                x, defined = Variable(), Relation(Iri(name), 1)
                formula = translator.member(meaning, x)
                if defined not in self._definitions and not self._depends(formula, defined):
                    self._definitions[defined] = Definition(x, formula, axiom)

    def _depends(self, formula: Formula, predicate: Predicate) -> bool:
        used = {atom.predicate for atom in logic.atoms(formula)}
        inner = (self._definitions[p].formula for p in used if p in self._definitions)
        return predicate in used or any(self._depends(other, predicate) for other in inner)

    def problem(self, facts: Facts, *, has_goal: bool) -> FirstOrderProblem:
        self._conventions += self._unsure.values()
        return super().problem(facts, has_goal=has_goal)

    def _meaning_of_names(self, formulas: Sequence[Formula]) -> Iterable[Formula]:
        uses = [a for formula in formulas for a in logic.atoms(formula) if a.predicate == DIFFERENT]
        is_read = any(not atom.is_positive for atom in uses)
        return self.signature.difference(is_read=is_read) if uses else ()


def _individuals(ontology: Ontology) -> list[owl.Individual]:
    parts = (part for axiom in ontology.axioms for part in walk(axiom))
    return [*dict.fromkeys(part for part in parts if isinstance(part, str | owl.Anonymous))]


def _scoped(variables: Sequence[Variable], formulas: Sequence[Formula]) -> list[Formula]:
    """The conjunction, with only the parts that have the variables under their quantifier."""
    closed = [formula for formula in formulas if not any(logic.free_variables(formula))]
    opened = [formula for formula in formulas if any(logic.free_variables(formula))]
    return [*closed, logic.exists(variables, logic.every(opened))]
