"""What the premises, taken together, tell the readers and writers of rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from embedding.owl.model import Kind, Ontology
from embedding.rdf import TripleTable
from rif.builtins import STANDARD, Registry


@dataclass
class Context:
    """The premises' graphs, prefixes and built-ins, as readers and writers of SWRL need them."""

    tables: Sequence[TripleTable] = ()
    prefixes: Mapping[str, str] = field(default_factory=dict)
    builtins: Registry = STANDARD

    @cached_property
    def ontology(self) -> Ontology:
        """The graphs read as OWL, which is done only when a rule calls for it."""
        from embedding.owl.from_rdf import read_ontology

        return read_ontology(self.tables)

    def is_data_property(self, iri: str) -> bool | None:
        """Whether the IRI is a data or an object property, or None if the graphs do not tell."""
        kinds = self.ontology.kinds.get(iri, ())
        if Kind.DATA_PROPERTY in kinds:
            return True
        return False if Kind.OBJECT_PROPERTY in kinds else None
