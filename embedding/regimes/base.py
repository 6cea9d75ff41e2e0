"""The regime of a profile that is no more than its axioms."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Self

from embedding.rdf import TripleTable
from embedding.regimes.premises import Premises
from embedding.regimes.semantics import Semantics, as_goal
from embedding.translate import scope_of
from embedding.trees import iri, member
from rif import model
from rif.gaps import Gap
from rif.reasoning import Reasoner
from rif.reasoning.verdict import Verdict, with_gaps
from rif.support.records import record
from rif.vocabulary import OWL, RDF, RDF_TYPE, RDFS, RIF

_VOCABULARIES = (RDF, RDFS, OWL, RIF, "http://www.w3.org/2003/11/")  # the last has SWRL's
_ASSERTING = frozenset(
    [
        RDF_TYPE,
        *(RDFS + name for name in ("label", "comment", "seeAlso")),
        *(OWL + name for name in ("sameAs", "NamedIndividual", "Thing")),
    ]
)


@record(eq=False)
class Embedding:
    """The rules and facts that a regime makes of the premises, for the reasoner."""

    documents: Sequence[model.Document]
    facts: Sequence[tuple[int, TripleTable]]  # each table with the scope of its blank nodes
    axioms: Sequence[model.Rule]  # beyond the profile's files, whose local constants they share
    gaps: Sequence[Gap]  # why all this may entail too little


class Regime:
    """An entailment regime applied to premises: their `embedding`, and how goals are decided.

    A subclass extends `_embed`, which raises `InputError` if the profile forbids the premises.
    """

    decides_by_rules_alone = True
    reads_assertions = False  # or else it depends only on the triples that use the vocabulary

    def __init__(self, premises: Premises, semantics: Semantics) -> None:
        self.premises, self.semantics = premises, semantics
        self.embedding = self._embed()

    def _embed(self) -> Embedding:
        premises, axioms = self.premises, [*self.premises.axioms]
        if self.semantics.profile.has_rdf_axioms:  # ter Horst's R-axiomatic triples
            axioms += (member(iri(p), iri(RDF + "Property")) for p in premises.rule_properties)
        return Embedding([*premises.documents], _scoped(premises.tables), axioms, premises.gaps)

    @property
    def tables(self) -> Sequence[TripleTable]:
        """The graphs of the premises."""
        return self.premises.tables

    @property
    def prefixes(self) -> Mapping[str, str]:
        """The prefixes of the premises, for messages."""
        return self.premises.prefixes

    @property
    def data(self) -> Iterator[TripleTable]:
        """The graphs, less those that encode rules."""
        return (table for table in self.tables if table not in self.premises.rule_triples)

    def reads(self, table: TripleTable) -> bool:
        """Whether these triples may be part of a schema, a rule or anything else that it reads."""
        reserved = (name for name in table.iris if name.startswith(_VOCABULARIES))
        return self.reads_assertions or not _ASSERTING.issuperset(reserved)

    def with_graphs(self, premises: Premises) -> Self:
        """The same with the graphs of these premises, which differ in no triple that it `reads`."""
        other = copy(self)
        other.premises = replace(premises, documents=self.premises.documents)
        other.embedding = replace(self.embedding, facts=_scoped(premises.tables))
        return other

    def askable(self, formula: model.Formula) -> model.Formula:
        """The condition with the constants that the reasoner knows its names by."""
        return formula

    def condition(self, formula: model.Formula) -> tuple[model.Formula, list[Gap]]:
        """The condition to put to the reasoner, and why it may have more matches than are found."""
        return formula, []

    def presumed_in(self, condition: model.Formula) -> list[model.Rule]:
        """What holds of the names in a result of `condition`, just by their use in it."""
        return []

    def is_for_prover(self, gaps: Sequence[Gap]) -> bool:
        """Whether the prover might close any of these gaps."""
        return any(gap.kind.prover_may_close for gap in gaps)

    def entails(self, reasoner: Reasoner, goal: model.Formula | TripleTable) -> Verdict:
        """Decide a condition or a graph by putting questions to the reasoner."""
        if isinstance(goal, TripleTable):
            return reasoner.entails_flat(as_goal(goal, self.semantics))
        formula, gaps = self.condition(goal)
        return with_gaps(reasoner.entails(formula, self.presumed_in(formula)), gaps)


def _scoped(tables: Sequence[TripleTable]) -> list[tuple[int, TripleTable]]:
    return [(scope_of(table, number), table) for number, table in enumerate(tables)]
