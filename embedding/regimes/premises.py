"""The rule documents and graphs to reason over, as one value."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from embedding.rdf import TripleTable
from rif import model
from rif.gaps import Gap
from rif.support.records import record


@record(eq=False, kw_only=True)
class Premises:
    """Rule documents and graphs, with all that they import. Nothing changes them once made."""

    documents: Sequence[model.Document] = ()
    tables: Sequence[TripleTable] = ()
    imported: Sequence[TripleTable] = ()  # the graphs that a RIF `Import` reached
    axioms: Sequence[model.Rule] = ()  # to add to the profile's, whose local constants they share
    rule_properties: Sequence[str] = ()  # the IRIs in property position in rules over triples
    prefixes: Mapping[str, str] = field(default_factory=dict)  # the first declaration of each
    gaps: Sequence[Gap] = ()  # what is not at hand, or was translated only in part
    # For each graph that encodes rules, a mask of the triples that do so.
    rule_triples: Mapping[TripleTable, NDArray[np.bool_]] = field(default_factory=dict)

    def as_ontologies(self) -> Self:
        """The same without the triples that encode rules: to OWL, neither axioms nor facts."""
        bare = {t: replace(t, triples=t.triples[:, ~mask]) for t, mask in self.rule_triples.items()}
        tables, imported = ([bare.get(t, t) for t in some] for some in (self.tables, self.imported))
        return replace(self, tables=tables, imported=imported)
