"""What the premises, taken together, tell the readers and writers of rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from embedding.owl.model import Kind, Ontology
from embedding.owl.vocabulary import NAMED_INDIVIDUAL, SWRL, THING, is_reserved
from embedding.rdf import TripleTable
from embedding.trees import iri_of
from rif import model
from rif.builtins import STANDARD, Registry
from rif.support.string_table import indices_of
from rif.vocabulary import OWL_SAME_AS, RDF_TYPE


@dataclass
class Context:
    """The premises' graphs, prefixes, built-ins and other rules, as SWRL needs them."""

    tables: Sequence[TripleTable] = ()
    prefixes: Mapping[str, str] = field(default_factory=dict)
    builtins: Registry = STANDARD
    documents: Sequence[model.Document] = ()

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

    @cached_property
    def in_documents(self) -> set[str]:
        """The IRIs in the rules of other languages."""
        nodes = (node for document in self.documents for node in model.walk(document))
        return {*filter(None, map(iri_of, nodes))}

    def has_individual(self, iri: str) -> bool:
        """Whether an assertion of a graph, or a rule of another language, has it as a term."""
        from embedding.owl.to_rules.individuals import in_term_position

        for table in self.tables:
            if (number := indices_of(table.iris, [iri]).get(iri)) is not None:
                subjects, properties, objects = table.triples
                is_typing = properties == indices_of(table.iris, [RDF_TYPE]).get(RDF_TYPE, -1)
                classes = objects[is_typing & (subjects == number)]
                keys = properties[(subjects == number) | (objects == number)]
                used = {*classes.tolist(), *keys.tolist()}
                if any(_is_about_individuals(table.iris[n]) for n in used if n < len(table.iris)):
                    return True
        rules = (rule for document in self.documents for rule in model.rules(document))
        terms = (term for rule in rules for term in in_term_position(rule))
        return iri in self.in_documents and iri in map(iri_of, terms)

    def has_predicate(self, iri: str) -> bool:
        """Whether a graph uses the IRI as a class or a property."""
        for table in self.tables:
            if (number := indices_of(table.iris, [iri]).get(iri)) is not None:
                _, properties, objects = table.triples
                uses = {*properties[objects == number].tolist()}
                keys = (table.iris[key] for key in uses if key < len(table.iris))
                if number in properties or any(is_reserved(k) or k.startswith(SWRL) for k in keys):
                    return True
        return iri in self.ontology.kinds

    def has_individuals_as_values(self, key: str) -> bool:
        """Whether a graph gives the property an IRI or a blank node, or declares that it may."""
        for table in self.tables:
            if (number := indices_of(table.iris, [key]).get(key)) is not None:
                values = table.triples[2, table.triples[1] == number]
                if (values < len(table.iris) + len(table.blanks)).any():
                    return True
        return self.is_data_property(key) is False and key not in self.ontology.unsure


def _is_about_individuals(predicate: str) -> bool:
    is_standard = is_reserved(predicate) or predicate.startswith(SWRL)
    return not is_standard or predicate in (NAMED_INDIVIDUAL, THING, OWL_SAME_AS)
