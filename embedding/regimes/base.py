"""The regime of a profile that is no more than its axioms."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Self

from embedding.rdf import TripleTable
from embedding.reasoning import loading
from embedding.regimes.semantics import Semantics
from embedding.trees import iri, member
from rif import model
from rif.gaps import Gap
from rif.reasoning import Reasoner
from rif.reasoning.verdict import Verdict, with_gaps
from rif.support.records import record
from rif.vocabulary import RDF


@record
class Inputs:
    """`imported` holds the graphs that a RIF `Import` reached, and `gaps` what is not at hand."""

    documents: Sequence[model.Document]
    tables: Sequence[TripleTable]
    imported: Sequence[TripleTable] = ()
    rule_properties: Sequence[str] = ()  # the IRIs in property position in rules over triples
    prefixes: Mapping[str, str] | None = None
    gaps: Sequence[Gap] = ()
    without_rules: Mapping[TripleTable, TripleTable] | None = None  # of the graphs that spell rules

    def as_ontologies(self) -> "Inputs":
        """To OWL, the triples that spell a rule are neither axioms nor facts."""
        bare = self.without_rules or {}
        tables, imported = ([bare.get(t, t) for t in some] for some in (self.tables, self.imported))
        return replace(self, tables=tables, imported=imported)


class Regime:
    """A subclass changes the attributes as it is made, and they are what the reasoner gets.

    `facts` holds tables of triples, each with the scope of its blank nodes. `axioms` adds to the
    profile's files and shares their local constants. `gaps` says why this may entail too little.
    """

    decides_by_rules_alone = True
    reads_assertions = False  # or else it depends only on the triples that use the vocabulary

    def __init__(self, inputs: Inputs, semantics: Semantics) -> None:
        self.semantics = semantics
        self.tables = list(inputs.tables)
        self._spelling_rules = inputs.without_rules or {}
        self.prefixes = inputs.prefixes or {}
        self.documents = list(inputs.documents)
        self.facts = [(loading.scope_of(table, n), table) for n, table in enumerate(inputs.tables)]
        self.axioms: list[model.Rule] = []
        self.gaps = list(inputs.gaps)
        if "rdf" in semantics.profile.axioms:  # ter Horst's R-axiomatic triples
            self.axioms += (member(iri(p), iri(RDF + "Property")) for p in inputs.rule_properties)

    @property
    def data(self) -> Iterator[TripleTable]:
        """The graphs, less those that spell rules."""
        return (table for table in self.tables if table not in self._spelling_rules)

    def with_tables(self, tables: Sequence[TripleTable], prefixes: Mapping[str, str]) -> Self:
        """For tables that differ only in triples that it does not read."""
        other = copy(self)
        other.tables, other.prefixes = list(tables), prefixes
        other.facts = [(loading.scope_of(table, n), table) for n, table in enumerate(tables)]
        return other

    def askable(self, formula: model.Formula) -> model.Formula:
        """The condition with the constants that the reasoner knows its names by."""
        return formula

    def condition(self, formula: model.Formula) -> tuple[model.Formula, list[Gap]]:
        """The condition to put to the reasoner, and why it may have more matches than are found."""
        return formula, []

    def is_for_prover(self, gaps: Sequence[Gap]) -> bool:
        """Whether the prover might close any of these gaps."""
        return any(gap.kind.prover_may_close for gap in gaps)

    def entails(self, reasoner: Reasoner, goal: model.Formula | TripleTable) -> Verdict:
        if isinstance(goal, TripleTable):
            return reasoner.entails_flat(loading.as_goal(goal, self.semantics))
        formula, gaps = self.condition(goal)
        return with_gaps(reasoner.entails(formula), gaps)
