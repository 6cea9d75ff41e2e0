"""The OWL Full combination: the RDF-Based Semantics, complete where the ontology is in OWL 2 RL.

A class expression in a goal is taken to exist, as the comprehension conditions have it and the
W3C tests expect.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from embedding import trees
from embedding.owl import model as owl
from embedding.owl import printer, rdf_based
from embedding.owl.from_rdf.graph import term_of
from embedding.owl.model import Kind, Ontology, Role, walk
from embedding.owl.profiles import outside_rl
from embedding.owl.to_rules.different import seeing_all_different
from embedding.rdf import TripleTable
from embedding.regimes.base import Embedding
from embedding.regimes.owl import Owl
from embedding.regimes.semantics import as_goal
from embedding.trees import iri, member
from rif import model
from rif.errors import warn
from rif.gaps import Gap, GapKind
from rif.reasoning import Reasoner
from rif.reasoning.verdict import Answer, Verdict, entailment_verdict, with_gaps
from rif.vocabulary import RDF, RDFS

_CLASS, _PROPERTY = iri(RDFS + "Class"), iri(RDF + "Property")


class OwlFull(Owl):
    """The regime of the RDF-Based Semantics, with a gap for each axiom outside OWL 2 RL."""

    matched_roles = (Role.CLASS_ASSERTION, Role.PROPERTY_ASSERTION, Role.IDENTITY, Role.ANNOTATION)

    def _embed(self) -> Embedding:
        plain = super()._embed()
        documents = [seeing_all_different(d, self.ontology.axioms) for d in plain.documents]
        for _, fault in self.ontology.faults:
            if fault.code == "malformed-list":
                warn(fault)
        outside = [axiom for axiom in self.ontology.axioms if outside_rl(axiom)]
        gaps = [*plain.gaps, *self.axiom_gaps(outside, "is outside OWL 2 RL")]
        gaps += self._annotation_gaps(self.premises.as_ontologies().tables)
        missed = [axiom for axiom in self.ontology.axioms if _is_missed_by_rl(axiom)]
        translator = self.translator(self.element)
        rules = tuple(rule for axiom in missed for rule in translator.rules(axiom))
        documents.append(model.Document(group=model.Group(rules)))
        return replace(plain, documents=documents, gaps=gaps)

    def entails(self, reasoner: Reasoner, goal: model.Formula | TripleTable) -> Verdict:
        """What the rules derive as it stands needs no reading as OWL."""
        if isinstance(goal, TripleTable):
            found = reasoner.entails_flat(as_goal(goal, self.semantics))
        else:
            found = reasoner.entails(goal)
        if any(gap.kind.stops_the_run for gap in found.gaps):
            return found
        return found if found.answer is Answer.ENTAILED else super().entails(reasoner, goal)

    def further(
        self, reasoner: Reasoner, goal: TripleTable, read: Ontology, matched: model.Formula
    ) -> Iterator[Verdict]:
        """Declarations are triples too, and an axiom's names must be classes and properties."""
        (roles,) = read.roles
        if (stated := rdf_based.only_stated(goal, roles)).any():
            gap = Gap(GapKind.PROFILE, "the goal declares what is not found to be declared")
            whole = trees.closed(model.And((matched, *self.frames(goal, stated))))
            yield with_gaps(reasoner.entails(whole), [gap])
        gap = Gap(GapKind.PROFILE, "a name in the goal is not found to be a class or a property")
        yield with_gaps(
            reasoner.entails(model.And(tuple(dict.fromkeys(_kinds(goal, read))))), [gap]
        )
        if rdf_based.describes_syntax(goal, roles):
            message = "the goal describes an expression, a list or an axiom that is not found"
            yield entailment_verdict(gaps=[Gap(GapKind.PROFILE, message)])

    def beside_axioms(self, reasoner: Reasoner, goal: TripleTable, read: Ontology) -> bool:
        """A blank node that is both declared and described must be one thing in both parts."""
        stated = rdf_based.only_stated(goal, read.roles[0])
        shared = np.intersect1d(goal.triples[::2, stated], goal.triples[::2, ~stated])
        is_blank = (shared >= len(goal.iris)) & (shared < len(goal.iris) + len(goal.blanks))
        return not is_blank.any() and super().beside_axioms(reasoner, goal, read)

    def _annotation_gaps(self, tables: Sequence[TripleTable]) -> Iterator[Gap]:
        has_rules = any(
            rule for document in self.premises.documents for rule in model.rules(document)
        )
        found = rdf_based.telling_annotations(tables, self.ontology.roles, has_rules=has_rules)
        if place := next(found, None):
            number, row = place
            table = tables[number]
            terms = (term_of(table, number, term) for term in table.triples[:, row].tolist())
            triple = " ".join(printer.show(term, self.prefixes) for term in terms)
            yield Gap(GapKind.PROFILE, f"annotations may entail more than is found, given {triple}")


def _kinds(goal: TripleTable, read: Ontology) -> Iterator[model.Member]:
    """What the names in the goal's axioms must be, and those in expressions that none uses."""
    values = np.unique(goal.triples[2, read.roles[0] == Role.AXIOM]).tolist()
    unused = dict.fromkeys(goal.iris[value] for value in values if value < len(goal.iris))
    for part in (part for axiom in read.axioms for part in walk(axiom)):
        if isinstance(part, owl.Class | owl.Property):
            unused.pop(part.iri, None)
            yield member(iri(part.iri), _CLASS if isinstance(part, owl.Class) else _PROPERTY)
        elif isinstance(part, str):
            unused.pop(part, None)
    for name in unused:
        for kind in read.kinds.get(name, ()):
            yield member(iri(name), _CLASS if kind in (Kind.CLASS, Kind.DATATYPE) else _PROPERTY)


def _is_missed_by_rl(axiom: owl.Axiom) -> bool:
    """Whether the axiom may have Horn consequences that the RL rules do not draw.

    They read neither owl:onDataRange nor owl:onProperties.
    """
    return bool(outside_rl(axiom)) or any(
        isinstance(part, owl.Cardinality | owl.Some | owl.Only) and part.property.is_data
        for part in walk(axiom)
    )
