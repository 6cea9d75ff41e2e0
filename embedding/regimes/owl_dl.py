"""The OWL DL combination: the Direct Semantics, complete where the axioms are Horn.

Assertions are frames, and every other axiom becomes rules. An IRI that names both an individual
and a class or property means two things, so there the class or property is a `Symbol`.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from embedding.owl import model as owl
from embedding.owl.from_rdf import has_header
from embedding.owl.model import Kind, Ontology, Role, walk
from embedding.owl.profiles import beyond_dl
from embedding.owl.to_rules import dl_rules
from embedding.owl.to_rules.different import seeing_all_different
from embedding.owl.to_rules.horn import THING
from embedding.owl.to_rules.individuals import in_term_position, names_in_rules
from embedding.owl.vocabulary import is_reserved
from embedding.rdf import RdfLiteral, TripleTable
from embedding.regimes.base import Embedding
from embedding.regimes.owl import Owl
from embedding.regimes.premises import Premises
from embedding.regimes.semantics import Semantics
from embedding.trees import fact, iri, iri_of, local, member, remembered
from rif import model
from rif.errors import Fault, reject, warn
from rif.gaps import Gap
from rif.rewriting import replace_nodes
from rif.support.string_table import indices_of
from rif.terms import SYMBOL_SPACE
from rif.vocabulary import RDF_TYPE, RIF_LOCAL, XS

_ASSERTIONS = (Role.CLASS_ASSERTION, Role.PROPERTY_ASSERTION, Role.IDENTITY)
_PREDICATES = {
    Kind.CLASS: "class",
    Kind.OBJECT_PROPERTY: "object-property",
    Kind.DATA_PROPERTY: "data-property",
}


class OwlDl(Owl):
    """The regime of the Direct Semantics: axioms become Horn rules, and assertions facts."""

    matched_roles: tuple[Role, ...] = _ASSERTIONS

    def __init__(self, premises: Premises, semantics: Semantics) -> None:
        premises = premises.as_ontologies()
        documents = [
            dl_rules.as_frames(remembered(d), semantics.builtins) for d in premises.documents
        ]
        super().__init__(replace(premises, documents=documents), semantics)

    def _embed(self) -> Embedding:
        plain, documents = super()._embed(), self.premises.documents
        self._check()
        graphs = list(zip(plain.facts, self.ontology.roles, strict=True))
        in_axioms = dict.fromkeys(_individuals_of(self.ontology))
        in_rules = [dl_rules.names_in(document) for document in documents]
        self._in_rules, self._in_axioms = names_in_rules(documents, self.ontology.kinds), in_axioms
        self._in_graphs = [(table, _individuals(table, roles)) for (_, table), roles in graphs]
        individuals = {*(name for names in in_rules for name in names.individuals), *in_axioms}
        for (_, table), roles in graphs:
            individuals.update(compress(table.iris, self._seen(table, roles).tolist()))
        symbols = {*self.ontology.kinds, *(name for names in in_rules for name in names.symbols)}
        self._unpunned = symbols - individuals
        documents = [dl_rules.with_symbols(document, self.symbol) for document in documents]
        documents = [seeing_all_different(d, self.ontology.axioms) for d in documents]
        facts = [(scope, self._frames(table, roles)) for (scope, table), roles in graphs]
        facts += ((scope, _as_things(table, roles)) for (scope, table), roles in graphs)
        named = dict.fromkeys((*in_axioms, *self.individuals(None)))
        things = (member(self.element(individual), THING) for individual in named)
        axioms = [*plain.axioms, *things, *self._kinds()]
        return self._with_axioms(Embedding(documents, facts, axioms, plain.gaps))

    def symbol(self, name: str) -> model.Const:
        is_plain = name in self._unpunned or is_reserved(name)
        return iri(name) if is_plain else model.Const(name, SYMBOL_SPACE)

    def goal_element(self, element: owl.Element) -> model.Term:
        """Of an individual that has the name of a class or property, the premises say nothing."""
        if isinstance(element, str) and element in self._unpunned:
            return local(element)
        return super().goal_element(element)

    def presumed(self, goal: TripleTable, read: Ontology) -> list[model.Rule]:
        """Its individuals are individuals. Of those in the rules, the embedding has said so."""
        used = compress(goal.iris, _individuals(goal, read.roles[0]).tolist())
        names = [n for n in (*used, *_individuals_of(read)) if isinstance(n, str)]
        terms = (self.goal_element(name) for name in names if name not in self._in_rules)
        return [member(term, THING) for term in dict.fromkeys(terms)]

    def presumed_in(self, condition: model.Formula) -> list[model.Rule]:
        """As `presumed`, but only for the individuals that no premise has."""
        terms = dict.fromkeys(in_term_position(condition))
        punned = (t for t in terms if t.symspace == RIF_LOCAL and t.lexical in self._unpunned)
        strangers = map(iri, self._strangers(condition))
        return [member(term, THING) for term in (*strangers, *punned)]

    def individuals(self, condition: model.Formula | None) -> list[str]:
        """All of them, but for those that the rules might make data values."""
        in_rules = compress(self._in_rules, self._in_rules.values())
        return [*in_rules, *(self._strangers(condition) if condition else ())]

    def _strangers(self, condition: model.Formula) -> list[str]:
        """The IRIs that the condition uses as terms, and no premise does."""
        names = dict.fromkeys(filter(None, map(iri_of, in_term_position(condition))))
        for table, used in self._in_graphs:
            for name, number in indices_of(table.iris, names).items():
                if used[number]:
                    del names[name]
        others = (name for name in names if not is_reserved(name))
        return [n for n in others if n not in self._in_rules and n not in self._in_axioms]

    def _unpunning(self, formula: model.Formula) -> model.Formula:
        """The condition with each individual of an assertion as a goal graph has it."""

        def own(term: model.Term) -> model.Term:
            name = iri_of(term)
            return self.goal_element(name) if name and name in self._unpunned else term

        def change(node: model.Node) -> model.Node:
            match node:
                case model.Member(instance):
                    return replace(node, instance=own(instance))
                case model.Frame(subject, slots):
                    pairs = tuple((k, v if iri_of(k) == RDF_TYPE else own(v)) for k, v in slots)
                    return replace(node, object=own(subject), slots=pairs)
                case model.Equal(model.Const() as left, model.Const() as right):
                    return replace(node, left=own(left), right=own(right))
            return node

        return replace_nodes(formula, change)

    def askable(self, formula: model.Formula) -> model.Formula:
        formula = dl_rules.as_frames(formula, self.semantics.builtins)
        return dl_rules.with_symbols(formula, self.symbol)

    def condition(self, formula: model.Formula) -> tuple[model.Formula, list[Gap]]:
        formula = dl_rules.as_frames(formula, self.semantics.builtins)
        reject(dl_rules.faults(formula))
        return self.askable(self._unpunning(formula)), super().condition(formula)[1]

    def _check(self) -> None:
        """An import must be OWL 2 DL. Of a graph that is given directly, what is DL is used."""
        premises = self.premises
        faults = [fault for document in premises.documents for fault in dl_rules.faults(document)]
        for table in premises.imported:
            if table.source and not has_header(table):
                message = f"{table.source.name} has no ontology header, so it is not OWL 2 DL"
                faults.append(Fault("not-dl", message, hint="add the triple <> a owl:Ontology"))
        for number, fault in self.ontology.faults:
            if premises.tables[number] in premises.imported:
                faults.append(fault)
            else:
                warn(fault)
        for fault in beyond_dl(self.ontology, self.prefixes):
            if premises.tables and all(table in premises.imported for table in premises.tables):
                faults.append(fault)
            else:
                warn(fault)
        reject(faults)

    def _seen(self, table: TripleTable, roles: NDArray[np.uint8]) -> NDArray[np.bool_]:
        """Marks the terms that are subjects or values in the triples that rules see."""
        used = _individuals(table, roles)
        if Role.ANNOTATION in self.matched_roles:
            used[table.triples[::2, roles == Role.ANNOTATION]] = True
        return used

    def _frames(self, table: TripleTable, roles: NDArray[np.uint8]) -> TripleTable:
        kinds = self.ontology.kinds
        punned = [n for n, t in enumerate(table.iris) if t in kinds and t not in self._unpunned]
        symbols = np.arange(_term_count(table), dtype=np.int32)
        symbols[punned] = np.arange(len(punned)) + len(symbols)
        seen = np.isin(roles, self.matched_roles)
        subjects, properties, objects = table.triples[:, seen]
        objects = np.where(roles[seen] == Role.CLASS_ASSERTION, symbols[objects], objects)
        literals = [*table.literals, *(RdfLiteral(table.iris[n], SYMBOL_SPACE) for n in punned)]
        triples = np.stack([subjects, symbols[properties], objects])
        return replace(table, triples=triples, literals=literals)

    def _kinds(self) -> Iterator[model.Atom]:
        for name, kinds in self.ontology.kinds.items():
            for kind in filter(kinds.__contains__, _PREDICATES):
                is_sure = kind is Kind.CLASS or name not in self.ontology.unsure
                yield fact(_PREDICATES[kind] if is_sure else "property", self.symbol(name))

    def _with_axioms(self, embedding: Embedding) -> Embedding:
        """The embedding with the axioms of the ontology as rules and facts."""
        translator, axioms = self.translator(self.element), [*embedding.axioms]
        rules: list[model.Rule] = []
        inexact = []
        for number, axiom in enumerate(self.ontology.axioms):
            match axiom:  # the two kinds that come by the thousand are facts for one rule
                case owl.SubClassOf(owl.Class(sub), owl.Class(sup)):
                    axioms.append(fact("subclass", self.symbol(sub), self.symbol(sup)))
                case owl.DifferentIndividuals(individuals):
                    for index, term in enumerate(map(self.element, individuals)):
                        axioms.append(fact("among", _integer(number), _integer(index), term))
                case _:
                    rules += translator.rules(axiom)
                    inexact += [] if translator.is_exact else [axiom]
        documents = [*embedding.documents, model.Document(group=model.Group(tuple(rules)))]
        gaps = [*embedding.gaps, *self.axiom_gaps(inexact, "cannot be said in Horn rules")]
        return Embedding(documents, embedding.facts, axioms, gaps)


class OwlDlAnnotation(OwlDl):
    """The regime of the Direct Semantics in which rules also see annotations."""

    matched_roles = (*_ASSERTIONS, Role.ANNOTATION)


def _integer(number: int) -> model.Const:
    return model.Const(str(number), XS + "integer")


def _term_count(table: TripleTable) -> int:
    return len(table.iris) + len(table.blanks) + len(table.strings) + len(table.literals)


def _individuals(table: TripleTable, roles: NDArray[np.uint8]) -> NDArray[np.bool_]:
    """Marks the terms that are individuals or values in assertions and declarations."""
    used = np.zeros(_term_count(table), dtype=np.bool_)
    used[table.triples[0, roles <= Role.INDIVIDUAL]] = True
    used[table.triples[2, (roles == Role.PROPERTY_ASSERTION) | (roles == Role.IDENTITY)]] = True
    return used


def _individuals_of(ontology: Ontology) -> Iterator[owl.Individual]:
    parts = (part for axiom in ontology.axioms for part in walk(axiom))
    return (part for part in parts if isinstance(part, str | owl.Anonymous))


def _as_things(table: TripleTable, roles: NDArray[np.uint8]) -> TripleTable:
    """A table that says of each of the graph's individuals that it is an owl:Thing."""
    used = _individuals(table, roles)
    vocabulary = [RDF_TYPE, THING.lexical]
    iris = [name for name in compress(table.iris, used.tolist()) if name not in vocabulary]
    blanks = list(compress(table.blanks, used[len(table.iris) :].tolist()))
    subjects = np.arange(len(iris) + len(blanks), dtype=np.int32) + len(vocabulary)
    triples = np.stack([subjects, np.zeros_like(subjects), np.ones_like(subjects)])
    return TripleTable(triples, [*vocabulary, *iris], blanks)
