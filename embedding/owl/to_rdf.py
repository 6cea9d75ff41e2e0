"""From OWL 2 axioms to RDF, by section 2 of OWL 2 Mapping to RDF Graphs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from embedding.owl import model as m
from embedding.owl import vocabulary as v
from embedding.owl.constructs import CONSTRUCTS, ENTITIES, Inverse
from embedding.owl.from_rdf import has_header
from embedding.owl.model import Part, parts, walk
from embedding.owl.printer import kind_of
from embedding.rdf import RdfLiteral, TripleTable
from embedding.rdf.builder import TripleBuilder
from embedding.rdf.table import Blank
from rif.vocabulary import RDF_TYPE


class Writer(TripleBuilder):
    """A writer of axioms as triples. An anonymous individual is a blank node of `start`."""

    def __init__(self, start: TripleTable | None = None) -> None:
        super().__init__(start)
        self._has_header = start is not None and has_header(start)

    def ontology(self, axioms: Sequence[m.Axiom], imports: Sequence[str] = ()) -> None:
        """Add the axioms, with the header and the declarations that OWL 2 DL asks for."""
        if imports or not self._has_header:
            self.node(v.ONTOLOGY, *((v.IMPORTS, name) for name in imports))
            self._has_header = True
        for axiom in axioms:
            built = self.term(axiom)
            for triple in built if isinstance(built, list) else ():
                self.extend(triple)
            for part in walk(axiom):
                self._declare(part)

    def term(self, part: Part) -> Any:
        """The main node of an expression or an element, whose triples are added.

        For an axiom, what its `Construct` builds. An inverse property has no node yet.
        """
        match part:
            case str() | RdfLiteral():
                return part
            case m.Anonymous(_, label):
                return Blank(label)
            case m.Property(iri, is_inverse=True):
                return Inverse(iri)
            case m.Class() | m.Datatype() | m.Property():
                return part.iri
            case m.Cardinality(_, least, int(most)) if least not in (0, most):
                return self.term(m.Intersection((replace(part, most=None), replace(part, least=0))))
            case m.Cardinality(_, least, most):
                name = kind_of(replace(part, is_exact=bool(least)))
                digits = str(least if most is None else most)
                return self.construct(name, digits, *map(self.term, parts(part)))
            case m.DatatypeRestriction(datatype, facets):
                return self.construct(kind_of(part), datatype.iri, *facets)
            case m.SubPropertyOf(chain, above) if len(chain) != 1:
                links = [*map(self.term, chain)]
                return self.construct("SubObjectPropertyOf", links, self.term(above))
            case m.EquivalentProperties((one, m.Property(iri, is_inverse=True))):
                return self.construct(kind_of(part), self.term(one), iri)
        return self.construct(kind_of(part), *map(self.term, parts(part)))

    def construct(self, name: str, *args: Any) -> Any:
        """Build the construct that has this name in the functional syntax."""
        _, slots, build = CONSTRUCTS[name]
        if slots[-1].endswith(("?", "*", "+")):
            return build(self, *args[: len(slots) - 1], [*args[len(slots) - 1 :]])
        return build(self, *args)

    def _declare(self, part: Part) -> None:
        match part:
            case m.Class(iri) | m.Datatype(iri):
                kind = type(part).__name__
            case m.Property(iri, is_data):
                kind = "DataProperty" if is_data else "ObjectProperty"
            case str(iri):
                kind = "NamedIndividual"
            case _:
                return
        if not v.is_reserved(iri):
            self.add(iri, (RDF_TYPE, ENTITIES[kind]))
